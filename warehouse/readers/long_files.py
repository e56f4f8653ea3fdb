"""Files in the long format. Our own Parquet files also carry each table's unit and names."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

from ioanalytics.table import Label, Note
from ioanalytics.table.errors import InputError
from warehouse.readers.pieces import Piece, pieces_from_cells
from warehouse.readers.records import Fields
from warehouse.readers.source import Reading
from warehouse.writers.long_files import METADATA

LONG = Fields(
    "the long format",
    ("block", "row_code", "col_code", "value"),
    ("region", "year", "origin"),
    numbers=("year", "value"),
)


def long_pieces(
    cells: pd.DataFrame, path: Path | None, region: str | None, year: int | None, reading: Reading
) -> Iterator[Piece]:
    """The tables in long records. `region` and `year` fill a missing column, or else select."""
    name = path.name if path else "The frame"
    for column, given in (("region", region), ("year", year)):
        if column not in cells and given is None:
            raise InputError(f"{name} has no column {column}. Add it, or give --{column}.")
        if column not in cells:
            cells = cells.assign(**{column: given})
        elif given is not None:
            cells = cells[cells[column] == given]
            if cells.empty:
                raise InputError(f"{name} has no cells of the {column} {given}.")
    for column in ("block", "origin"):
        cells = cells.assign(**{column: cells[column].map(str.lower) if column in cells else ""})
    if path and path.suffix != ".parquet" and (gaps := cells["value"].isna()).any():
        text = (
            f"{name}: {gaps.sum()} values are empty, the first in line {gaps.idxmax()}; they are 0."
        )
        reading.notes.append(Note("empty-values", text))
        cells = cells.fillna({"value": 0.0})
    try:
        yield from pieces_from_cells(cells, path)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def described(pieces: Iterable[Piece], path: Path) -> Iterator[Piece]:
    """The pieces of a Parquet file, with the units and names that `write_parquet` put there."""
    stored = json.loads((pq.read_metadata(path).metadata or {}).get(METADATA, "{}"))
    for piece in pieces:
        if described_as := stored.get(f"{piece.region}/{piece.year}"):
            piece.unit, piece.axis, piece.products = (
                described_as["unit"],
                described_as["axis"],
                tuple(described_as["products"]),
            )
            for side in ("sector_labels", "product_labels"):
                setattr(
                    piece, side, {code: Label(*names) for code, names in described_as[side].items()}
                )
        yield piece
