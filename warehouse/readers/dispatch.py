"""Telling the kinds of file apart. No other module does.

The questions come in this order: do the sources hold multi-region tables; what is each source;
what is each of its sheets. A published sheet holds accounts if no table of flows is found in it.
"""

from collections.abc import Sequence
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from warehouse.readers.eurostat.downloads import is_naio
from warehouse.readers.files.grid import Grid, read_grid
from warehouse.readers.files.source import Reading, Sheet, file_kind, read_once
from warehouse.readers.flows.lists import pivot_to_matrices
from warehouse.readers.layout.long_format import LONG
from warehouse.readers.layout.records import header_of
from warehouse.readers.marked.frames import is_marked_file
from warehouse.readers.multiregion.files import MultiRegionSource
from warehouse.readers.native.wide import is_wide


class SourceKind(Enum):
    RECORDS = auto()
    """A frame or a Parquet file, in the long format."""
    MARKED = auto()
    SHEETS = auto()


class SheetKind(Enum):
    LONG = auto()
    WIDE = auto()
    EUROSTAT = auto()
    FLOW_LIST = auto()
    """Flows a cell a line, under an office's own headings."""
    PUBLISHED = auto()


class SortedSheet(NamedTuple):
    """`grids` has the sheet's cells if they had to be read, or the matrices of a list of flows."""

    kind: SheetKind
    sheet: Sheet
    grids: Sequence[Grid] = ()


def multiregion_sources(
    sources: Sequence[Path | pd.DataFrame], reading: Reading, sheets: Sequence[str]
) -> list[MultiRegionSource]:
    """All the sources if any holds a multi-region table, and else none."""
    found = [MultiRegionSource(source, reading, sheets) for source in sources]
    return found if any(source.is_multiregion() for source in found) else []


def kind_of_source(
    source: Path | pd.DataFrame, reading: Reading, sheets: Sequence[str]
) -> SourceKind:
    if isinstance(source, pd.DataFrame) or file_kind(source) == "parquet":
        return SourceKind.RECORDS
    return SourceKind.MARKED if is_marked_file(source, reading, sheets) else SourceKind.SHEETS


def kind_of_sheet(sheet: Sheet, reading: Reading) -> SortedSheet:
    sheet = read_once(sheet)
    if header_of(sheet, LONG) is not None or _is_meant_as_long(sheet):
        return SortedSheet(SheetKind.LONG, sheet)
    if is_naio(sheet):
        return SortedSheet(SheetKind.EUROSTAT, sheet)
    grid = read_grid(sheet, reading, may_choose=True)
    if is_wide(grid):
        grid.require_settled()
        return SortedSheet(SheetKind.WIDE, sheet, [grid])
    if matrices := pivot_to_matrices(grid, reading.notes):
        grid.require_settled()
        return SortedSheet(SheetKind.FLOW_LIST, sheet, matrices)
    return SortedSheet(SheetKind.PUBLISHED, sheet, [grid])


def _is_meant_as_long(sheet: Sheet) -> bool:
    """A long file with a faulty header deserves an error about that header."""
    parts = (
        ("row_code", "value"),
        ("col_code", "value"),
        ("row_code", "col_code"),
        ("block", "value"),
    )
    return any(
        header_of(sheet, LONG._replace(required=part, optional=())) is not None for part in parts
    )
