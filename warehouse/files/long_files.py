"""Files in the long format. Our own Parquet files also carry each table's unit and names."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.errors import InputError
from ioanalytics.long_format import LONG_COLUMNS, to_long
from ioanalytics.table import Label, Note, Table
from warehouse.files.pieces import Piece, pieces_from_cells
from warehouse.files.records import Fields
from warehouse.files.source import Reading

LONG = Fields(
    "the long format",
    ("block", "row_code", "col_code", "value"),
    ("region", "year", "origin"),
    numbers=("year", "value"),
)
_METADATA = b"iowarehouse"
_SCHEMA = pa.schema(
    (name, {"year": pa.int32(), "value": pa.float64()}.get(name, pa.string()))
    for name in LONG_COLUMNS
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
    stored = json.loads((pq.read_metadata(path).metadata or {}).get(_METADATA, "{}"))
    for piece in pieces:
        if own := stored.get(f"{piece.region}/{piece.year}"):
            piece.unit, piece.axis, piece.products = (
                own["unit"],
                own["axis"],
                tuple(own["products"]),
            )
            for side in ("sector_labels", "product_labels"):
                setattr(piece, side, {code: Label(*names) for code, names in own[side].items()})
        yield piece


def write_parquet(tables: Iterable[Table], path: Path) -> None:
    descriptions = {}
    with pq.ParquetWriter(path, _SCHEMA, compression="zstd", store_schema=False) as file:
        for table in tables:
            file.write_table(pa.Table.from_pandas(to_long(table), _SCHEMA, preserve_index=False))
            descriptions[table.title] = {
                "unit": table.unit,
                "axis": table.axis,
                "products": table.products,
                "sector_labels": dict(table.sector_labels),
                "product_labels": dict(table.product_labels),
            }
        file.add_key_value_metadata({_METADATA: json.dumps(descriptions)})


def write_long_csv(tables: Iterable[Table], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        for at, table in enumerate(tables):
            to_long(table).to_csv(file, header=not at, index=False, lineterminator="\n")
