"""A table as rows of `cells` and `sectors`, and back."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ioanalytics.arrays import Codes, Columns
from ioanalytics.block import Block
from ioanalytics.long_format import stated_cells
from ioanalytics.table import Label, Table
from ioanalytics.validation import BlockKey
from warehouse.store.entry import Entry
from warehouse.store.writers import ROW_GROUP, Picked

_NO_LABEL = Label()
CELL_COLUMNS = ["block", "origin", "row_code", "col_code", "value"]


def table_rows(table: Table) -> Iterator[tuple[str, Columns]]:
    """The table's rows by content, in pieces small enough for any table."""
    sides = [("sector", table.sectors, table.sector_labels)]
    if table.kind != "symmetric":
        sides.append(("product", table.products, table.product_labels))
    for side, codes, labels in sides:
        names, local = names_of(codes, labels)
        place = np.arange(1, len(codes) + 1)
        columns = {"side": side, "code": codes, "name": names, "name_local": local}
        yield "sectors", columns | {"position": place}
    for (name, origin), block, stated in stated_cells(table):
        step = max(ROW_GROUP // len(block.cols), 1)
        for start in range(0, len(block.rows), step):
            part = stated[start : start + step]
            row_at, col_at = np.nonzero(part)
            yield (
                "cells",
                {
                    "block": name,
                    "origin": origin or None,
                    "row_code": Picked(block.rows[start : start + step], row_at),
                    "col_code": Picked(block.cols, col_at),
                    "value": block.values[start : start + step][part],
                },
            )


def names_of(
    codes: Sequence[str], labels: Mapping[str, Label]
) -> tuple[list[str | None], list[str | None]]:
    """The English and the local name of each code."""
    found = [labels.get(code, _NO_LABEL) for code in codes]
    return [label.name for label in found], [label.name_local for label in found]


def table_digest(table: Table) -> str:
    """Equal for two tables exactly if their figures, codes, names and unit are."""
    names = (
        names_of(table.sectors, table.sector_labels),
        names_of(table.products, table.product_labels),
    )
    digest = hashlib.sha256(repr((table.unit, table.axis, names)).encode())
    for key, block in table.blocks.items():
        digest.update("\0".join((*key, *block.rows, "", *block.cols)).encode())
        digest.update(block.values + 0.0)
    return digest.hexdigest()[:32]


def table_from_rows(
    entry: Entry, sectors: Sequence[pa.RecordBatch], cells: Sequence[pa.RecordBatch]
) -> Table:
    sides: dict[str, dict[str, Label]] = {"sector": {}, "product": {}}
    for batch in sectors:
        columns = (batch[name].to_pylist() for name in ("side", "code", "name", "name_local"))
        for side, code, name, local in zip(*columns, strict=True):
            sides[side][code] = Label(name, local)
    sector_codes = tuple(sides["sector"])
    named = {
        side: {code: label for code, label in labels.items() if label != _NO_LABEL}
        for side, labels in sides.items()
    }
    runs: dict[BlockKey, list[pa.RecordBatch]] = {}
    for batch in cells:
        for key, run in _runs(batch):
            runs.setdefault(key, []).append(run)
    return Table(
        region=entry.region,
        year=entry.year,
        sectors=sector_codes,
        products=sector_codes if entry.kind == "symmetric" else tuple(sides["product"]),
        blocks={key: _block(own) for key, own in runs.items()},
        unit=entry.unit,
        axis=entry.axis,
        sector_labels=named["sector"],
        product_labels=named["product"],
        iterations=entry.iterations,
        margin_error=entry.margin_error,
    )


def _runs(batch: pa.RecordBatch) -> Iterator[tuple[BlockKey, pa.RecordBatch]]:
    """The stretches of one block and origin."""
    names, origins = batch["block"], batch["origin"]
    at = origins.indices.fill_null(-1).to_numpy() * 64 + names.indices.to_numpy()
    starts = [0, *(np.flatnonzero(at[1:] != at[:-1]) + 1).tolist(), len(at)]
    for start, end in zip(starts, starts[1:], strict=False):  # noqa: RUF007
        yield (names[start].as_py(), origins[start].as_py() or ""), batch.slice(start, end - start)


def _block(runs: Sequence[pa.RecordBatch]) -> Block:
    rows, row_at = _positions([run["row_code"] for run in runs])
    cols, col_at = _positions([run["col_code"] for run in runs])
    values = np.zeros((len(rows), len(cols)))
    for run, own_rows, own_cols in zip(runs, row_at, col_at, strict=True):
        values[own_rows, own_cols] = run["value"].to_numpy()
    return Block(rows, cols, values)


def _positions(columns: Sequence[pa.DictionaryArray]) -> tuple[Codes, list[NDArray[Any]]]:
    """The codes that some dictionary columns use, and each row's position among them."""
    place: dict[str, int] = {}
    positions = []
    for column in columns:
        at = column.indices.to_numpy()
        codes = column.dictionary.to_numpy(zero_copy_only=False)
        used = np.flatnonzero(np.bincount(at))
        lookup = np.zeros(len(codes), dtype=np.int32)
        lookup[used] = [place.setdefault(code, len(place)) for code in codes[used]]
        positions.append(lookup[at])
    return tuple(place), positions
