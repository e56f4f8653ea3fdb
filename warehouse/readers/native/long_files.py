"""Files in the long format. Our own Parquet files also carry each table's unit and names."""

import dataclasses
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from ioanalytics.table import Label, Note, PrintedTotal
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.units import count_unit_in, parse_unit
from warehouse.readers.files.errors import Location
from warehouse.readers.files.numbers import is_empty
from warehouse.readers.files.parquet import stored_description
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.captions import axis_of, prices_of, unit_of, valuation_of
from warehouse.readers.layout.errors import missing_metadata
from warehouse.readers.layout.long_format import in_first_units
from warehouse.readers.layout.model import Field
from warehouse.readers.layout.pieces import Piece, pieces_from_cells
from warehouse.readers.layout.records import Captions
from warehouse.writers.long_files import METADATA


def long_pieces(
    cells: pd.DataFrame, path: Path | None, region: str | None, year: int | None, reading: Reading
) -> Iterator[Piece]:
    """The tables in long records. `region` and `year` fill a missing column, or else select."""
    name = path.name if path else "The frame"
    for column, given in (("region", region), ("year", year)):
        if column not in cells and given is None:
            raise (
                missing_metadata([Field(column)])
                .at(Location(name))
                .with_remedy(f"Or add a column {column}.")
            )
        if column not in cells:
            cells = cells.assign(**{column: given})
        elif given is not None:
            cells = cells[cells[column] == given]
            if cells.empty:
                raise InputError(f"{name} has no cells of the {column} {given}.")
    for column in ("block", "origin"):
        cells = cells.assign(**{column: cells[column].map(str.lower) if column in cells else ""})
    try:
        if path and path.suffix != ".parquet":
            cells = _without_gaps_in_flows(cells, name, reading)
        if "unit" not in cells:
            yield from pieces_from_cells(cells, path)
            return
        for _, of_table in cells.groupby(["region", "year"], observed=True, dropna=False):
            converted, money, satellite_units = in_first_units(of_table)
            for piece in pieces_from_cells(converted, path):
                piece.unit, piece.satellite_units = money, satellite_units
                yield piece
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def titled(pieces: Iterable[Piece], captions: Captions, unit: str | None) -> Iterator[Piece]:
    """The pieces of a long sheet with what its titles and footnotes say. `unit` is the user's."""
    titles = captions.titles
    money = None if unit else unit_of(titles)
    counted = next(filter(None, map(count_unit_in, titles)), None)
    for piece in pieces:
        piece.unit = piece.unit or money
        piece.valuation, piece.prices = valuation_of(titles), prices_of(titles)
        piece.axis = axis_of(titles)
        if counted and parse_unit(counted).measure == "persons":
            jobs = piece.blocks.get(("satellite", ""))
            rows = jobs.rows_with("employment").rows if jobs else ()
            piece.satellite_units = dict.fromkeys(rows, counted) | piece.satellite_units
        yield piece


def _without_gaps_in_flows(cells: pd.DataFrame, name: str, reading: Reading) -> pd.DataFrame:
    """In accounts an empty or withheld value stays missing. A table of flows needs every one."""
    if not cells["value"].isna().any():
        return cells
    tables = [cells["region"], cells["year"]]
    is_flow = cells["block"].isin(["intermediate", "supply"])
    gaps = cells["value"].isna() & is_flow.groupby(tables, observed=True).transform("any")
    marks = cells["mark"][gaps] if "mark" in cells else pd.Series()
    for line, mark in marks.items():
        if not is_empty(mark):
            raise InputError(
                f"In line {line}, the value '{mark}' is not a number. Only accounts may have "
                "withheld cells; enter an estimate."
            )
    if gaps.any():
        text = (
            f"{name}: {gaps.sum()} values are empty, the first in line {gaps.idxmax()}; they are 0."
        )
        reading.notes.append(Note("empty-values", text))
    return cells.assign(value=cells["value"].mask(gaps, 0.0))


def described(pieces: Iterable[Piece], path: Path) -> Iterator[Piece]:
    """The pieces of a Parquet file, with the units and names that `write_parquet` put there."""
    with stored_description(path, METADATA) as stored:
        by_title = {title: _fields(of_table) for title, of_table in stored.items()}
    for piece in pieces:
        yield dataclasses.replace(piece, **by_title.get(f"{piece.region}/{piece.year}", {}))


def _fields(stored: dict[str, Any]) -> dict[str, Any]:
    """The first release stored fewer."""
    labels = {
        side: {code: Label(*names) for code, names in stored[side].items()}
        for side in ("sector_labels", "product_labels")
    }
    totals = [
        PrintedTotal(block, row, tuple(sectors), value)
        for block, row, sectors, value in stored.get("printed_totals", ())
    ]
    return labels | {
        "unit": stored["unit"],
        "axis": stored["axis"],
        "products": tuple(stored["products"]),
        "valuation": stored.get("valuation"),
        "prices": stored.get("prices"),
        "satellite_units": dict(stored.get("satellite_units", {})),
        "printed_totals": totals,
        "detail": stored.get("detail", {}),
        "sales": Block(*stored["sales"]) if "sales" in stored else None,
        "estimate": Estimate(*stored["estimate"]) if stored.get("estimate") else None,
    }
