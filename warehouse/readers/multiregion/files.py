"""Which sources hold multi-region tables, and those tables one at a time, since each is large."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.multiregion.flows import MEANING, MultiRegionTable
from ioanalytics.table import Label, Note
from ioanalytics.table.errors import InputError
from ioanalytics.table.regions import ParentOf, parent_by_code
from warehouse.readers.files.archives import members_of, unpacked
from warehouse.readers.files.errors import located_in
from warehouse.readers.files.parquet import stored_description
from warehouse.readers.files.source import Reading, Sheet, file_kind, read_once
from warehouse.readers.layout.metadata import read_metadata, region_and_year
from warehouse.readers.layout.model import Field, Metadata
from warehouse.readers.layout.records import header_of, read_records, sheet_records
from warehouse.readers.layout.titles_above import titled_unit, titles_of
from warehouse.readers.layout.years import years_in
from warehouse.readers.multiregion.labels import HEAD_ROWS
from warehouse.readers.multiregion.long_form import (
    LONG_WITH_PARTNER,
    has_bilateral_flows,
    tables_with_partners,
)
from warehouse.readers.multiregion.matrix import (
    MultiRegionSheet,
    find_matrix,
    read_multiregion_sheet,
)
from warehouse.writers.multiregion_files import METADATA
from warehouse.writers.workbooks import ABOUT

_LONG_WIDTH = 30
"""The long format has nine columns; this leaves room for names beside them."""
_FIGARO_FLAT = frozenset({"refArea", "counterpartArea", "obsValue"})

Read = Callable[[Metadata, ParentOf], Iterator[MultiRegionTable]]
"""Gives the tables of one sheet or frame, from the user's flags."""


class MultiRegionSource:
    """A file or frame, with all that an archive or a workbook holds."""

    def __init__(
        self, source: Path | pd.DataFrame, reading: Reading, sheets: Sequence[str]
    ) -> None:
        self._source, self._reading, self._sheets = source, reading, sheets
        self.name = source.name if isinstance(source, Path) else "The frame"
        self.path = source if isinstance(source, Path) else None
        self._members = members_of(source) if isinstance(source, Path) else []
        self._found: list[Read] | None = None

    def is_multiregion(self) -> bool:
        """An archive is judged by its first table. Other faults are for the other readers."""
        try:
            if self._members:
                with self._unpacked(self._members[0]) as path:
                    return bool(_readers(path, self._fresh_reading(), self._sheets))
            self._found = _readers(self._source, self._reading, self._sheets)
        except InputError:
            if self._members or _names_a_partner(self._source, self._reading):
                raise
        return bool(self._found)

    def count(self) -> int:
        """About how many tables there are."""
        return max(len(self._members), 1)

    def tables(
        self, flags: Metadata, parent_of: ParentOf = parent_by_code
    ) -> Iterator[MultiRegionTable]:
        _, year = region_and_year(flags)
        if not self._members:
            found, self._found = self._found, None
            found = found or _readers(self._source, self._fresh_reading(), self._sheets)
            yield from _tables(self.name, found, flags, parent_of)
            return
        named = [name for name in self._members if year in years_in(name.replace(".", " "))]
        if year and len(self._members) > 1 and not named:
            raise InputError(f"{self.name} has no file of the year {year}.")
        for member in named or self._members:
            with self._unpacked(member) as path:
                found = _readers(path, self._fresh_reading(), self._sheets)
                yield from _tables(path.name, found, flags, parent_of)

    def _fresh_reading(self) -> Reading:
        """One that keeps no workbook in memory."""
        return Reading(self._reading.encoding, self._reading.decimal, self._reading.notes)

    def _unpacked(self, member: str) -> AbstractContextManager[Path]:
        assert isinstance(self._source, Path)
        return unpacked(self._source, member)


def _tables(
    name: str,
    found: Sequence[Read],
    flags: Metadata,
    parent_of: ParentOf,
) -> Iterator[MultiRegionTable]:
    if not found:
        raise InputError(f"{name} holds no multi-region table. Load it in a separate command.")
    with located_in(name):
        for read in found:
            yield from read(flags, parent_of)


def _readers(source: Path | pd.DataFrame, reading: Reading, wanted: Sequence[str]) -> list[Read]:
    if isinstance(source, pd.DataFrame) or file_kind(source) == "parquet":
        if not _names_a_partner(source, reading):
            return []
        cells = read_records(source, LONG_WITH_PARTNER, reading).lines
        described = _described(source) if isinstance(source, Path) else {}
        return [partial(_from_cells, cells, described, None)] if has_bilateral_flows(cells) else []
    found: list[Read] = []
    others = []
    for sheet in map(read_once, reading.sheets(source, wanted)):
        if _is_long(sheet):
            cells = sheet_records(sheet, LONG_WITH_PARTNER, reading).lines
            found += [partial(_from_cells, cells, {}, sheet)] if has_bilateral_flows(cells) else []
        elif _FIGARO_FLAT.issubset(next(iter(sheet.rows()), ())):
            found.append(_refuse_flat_file)
        elif matrix := find_matrix(sheet, reading):
            found.append(partial(_from_matrix, matrix, reading))
        elif sheet.name != ABOUT:
            others.append(f"'{sheet.name}'")
    if found and others:
        text = f"{source.name}: no multi-region table is on the sheet {', '.join(others)}."
        reading.notes.append(Note("unread-sheets", text))
    return found


def _refuse_flat_file(*_: object) -> Iterator[MultiRegionTable]:
    raise InputError(
        "It is a flat file of FIGARO, which is not read. Download the input-output table as a "
        "matrix, ind-by-ind or prod-by-prod."
    )


def _is_long(sheet: Sheet) -> bool:
    """The word is looked for first, since searching every sheet for a whole header is slow."""
    corner = (cell for row in islice(sheet.rows(), HEAD_ROWS) for cell in row[:_LONG_WIDTH])
    has_word = any("partner" in str(cell).lower() for cell in corner)
    return has_word and header_of(sheet, LONG_WITH_PARTNER) is not None


def _names_a_partner(source: Path | pd.DataFrame, reading: Reading) -> bool:
    try:
        if isinstance(source, pd.DataFrame):
            names = list(source.columns)
        elif file_kind(source) == "parquet":
            names = pq.read_schema(source).names
        else:
            sheets = reading.sheets(source)
            return any(map(_is_long, sheets))
    except (InputError, OSError, pa.ArrowException):
        return False
    return set(LONG_WITH_PARTNER.required) <= set(LONG_WITH_PARTNER.recognize(names))


def _described(path: Path) -> dict[int, dict[str, Any]]:
    """The meaning that `export` put into a Parquet file, by year."""
    described = {}
    with stored_description(path, METADATA) as stored:
        for year, meaning in stored.items():
            labels = {code: Label(*names) for code, names in meaning["sector_labels"].items()}
            described[int(year)] = {name: meaning[name] for name in MEANING} | {
                "sector_labels": labels
            }
    return described


def _from_cells(
    cells: pd.DataFrame,
    described: Mapping[int, dict[str, Any]],
    sheet: Sheet | None,
    flags: Metadata,
    parent_of: ParentOf,
) -> Iterator[MultiRegionTable]:
    _, year = region_and_year(flags)
    if sheet is not None:
        found = read_metadata(sheet, titles_of(sheet))
        meaning = {name: found.get(name) for name in (Field.AXIS, Field.VALUATION, Field.PRICES)}
        meaning[Field.UNIT] = None if flags.unit else titled_unit(sheet)
        years = cells["year"].unique().tolist() if "year" in cells else [year or 0]
        described = {at: {name.value: said for name, said in meaning.items()} for at in years}
    return tables_with_partners(cells, year, parent_of, described)


def _from_matrix(
    matrix: MultiRegionSheet,
    reading: Reading,
    flags: Metadata,
    parent_of: ParentOf,
) -> Iterator[MultiRegionTable]:
    yield read_multiregion_sheet(matrix, reading, flags, parent_of)
