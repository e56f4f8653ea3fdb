"""A table as rows of `cells` and `sectors`, and back."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise, repeat
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ioanalytics.table import Label, Note, PrintedTotal, Table
from ioanalytics.table.arrays import Codes, Columns
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    CATEGORY_COLUMN_BLOCKS,
    PRODUCT_ROW_BLOCKS,
    USER_BLOCKS,
    in_order,
)
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.long_format import stated_cells
from ioanalytics.table.rules import BlockKey
from ioanalytics.table.units import parse_unit
from warehouse.flags import with_flags
from warehouse.store.entry import Entry
from warehouse.store.schema import CELL_COLUMNS
from warehouse.store.writers import ROW_GROUP, Picked

_NO_LABEL = Label()
SectorColumns = tuple[tuple[Any, ...], ...]
"""One table's `side`, `code`, `name` and `name_local`."""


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
    yield from _meaning_rows(table)
    for (name, origin), block, stated in stated_cells(table):
        step = max(ROW_GROUP // len(block.cols), 1)
        for start in range(0, len(block.rows), step):
            flat = stated[start : start + step].ravel().nonzero()[0]
            row_at = flat // len(block.cols)
            col_at = flat - row_at * len(block.cols)
            yield (
                "cells",
                {
                    "block": name,
                    "origin": origin or None,
                    "row_code": Picked(block.rows[start : start + step], row_at),
                    "col_code": Picked(block.cols, col_at),
                    "value": block.values[start : start + step].take(flat),
                },
            )


def _meaning_rows(table: Table) -> Iterator[tuple[str, Columns]]:
    """Units are stored parsed too, so that SQL can convert between their scales."""
    money = parse_unit(table.unit) if table.unit else None
    jobs = parse_unit(table.employment_unit) if table.employment_unit else None
    yield (
        "facts",
        {
            "valuation": table.valuation,
            "prices": table.prices,
            "money_unit": table.unit,
            "currency": money.kind if money else None,
            "scale": [money.scale if money else np.nan],
            "employment_unit": table.employment_unit,
            "employment_measure": jobs.kind if jobs else None,
            "employment_scale": [jobs.scale if jobs else np.nan],
        },
    )
    units = table.satellite_units
    yield "satellite_units", {"satellite": list(units), "satellite_unit": list(units.values())}
    if estimate := table.estimate:
        yield (
            "table_estimates",
            {
                "method": estimate.method,
                "abroad_basis": estimate.abroad_basis,
                "abroad_shares": json.dumps(dict(estimate.abroad_shares), ensure_ascii=False),
                "knows_imports": [int(estimate.knows_imports)],
                "unsupported_share": [estimate.unsupported_share],
            },
        )
    if table.detail:
        yield (
            "sector_details",
            {"sector": list(table.detail), "detail": list(table.detail.values())},
        )
    if table.printed_totals:
        blocks, rows, sectors, values = zip(*table.printed_totals, strict=True)
        members = [json.dumps(codes, ensure_ascii=False) for codes in sectors]
        yield "totals", {"block": blocks, "row_code": rows, "sectors": members, "value": values}


def meaning_from_rows(rows: Callable[[str], list[dict[str, Any]]]) -> dict[str, Any]:
    """The fields of a table that `_meaning_rows` stored; `rows` gives those of a content."""
    facts = {name: row[name] for row in rows("facts") for name in ("valuation", "prices")}
    units = {row["satellite"]: row["satellite_unit"] for row in rows("satellite_units")}
    totals = [
        PrintedTotal(row["block"], row["row_code"], tuple(json.loads(row["sectors"])), row["value"])
        for row in rows("totals")
    ]
    for row in rows("table_estimates"):
        facts["estimate"] = Estimate(
            row["method"],
            bool(row["knows_imports"]),
            row["abroad_basis"],
            row["unsupported_share"],
            json.loads(row["abroad_shares"]),
        )
    facts["detail"] = {row["sector"]: row["detail"] for row in rows("sector_details")}
    return facts | {"satellite_units": units, "printed_totals": totals}


def note_rows(notes: Iterable[Note]) -> Iterator[tuple[str, Columns]]:
    if distinct := list(dict.fromkeys(notes)):
        topics, texts = zip(*distinct, strict=True)
        places = np.arange(1, len(distinct) + 1)
        yield "notes", {"topic": topics, "text": list(map(with_flags, texts)), "position": places}
        if sized := [at for at, note in enumerate(distinct) if note.share is not None]:
            sizes = [distinct[at].share for at in sized]
            yield "note_shares", {"position": places[sized], "share": sizes}


def names_of(
    codes: Sequence[str], labels: Mapping[str, Label]
) -> tuple[list[str | None], list[str | None]]:
    """The English and the local name of each code."""
    found = list(map(labels.get, codes, repeat(_NO_LABEL)))
    return [name for name, _ in found], [local for _, local in found]


def table_digest(table: Table) -> str:
    """Equal for two tables exactly if their figures, codes, names and meaning are."""
    sectors = names_of(table.sectors, table.sector_labels)
    is_square = table.kind == "symmetric"
    products = sectors if is_square else names_of(table.products, table.product_labels)
    digest = hashlib.sha256(repr((table.unit, table.axis, (sectors, products))).encode())
    meaning = table.valuation, table.prices, dict(table.satellite_units), table.printed_totals
    # A table that says nothing more than format 1 could keeps the digest that it had there.
    if any(meaning):
        digest.update(repr(meaning).encode())
    if table.estimate:
        digest.update(repr(table.estimate[:-1]).encode())
        digest.update(np.array(list(table.estimate.abroad_shares.values())).data)
    if table.detail:
        digest.update(repr(dict(table.detail)).encode())
    may_have_gaps = table.kind == "accounts"
    for key, block in table.blocks.items():
        digest.update("\0".join((*key, *block.rows, "", *block.cols)).encode())
        values = block.values + 0.0
        digest.update((np.nan_to_num(values, nan=np.inf) if may_have_gaps else values).data)
    return digest.hexdigest()[:32]


class CellGroup:
    """One row group of `cells` as arrays, cut into the stretches of each entry's blocks."""

    def __init__(self, rows: pa.Table) -> None:
        batch = rows.combine_chunks().to_batches()[0]
        ids, self.values = batch["entry_id"].to_numpy(), batch["value"].to_numpy(False)
        names, origins, self.rows, self.cols = (_Codes(batch[name]) for name in CELL_COLUMNS[:-1])
        changes = [column[1:] != column[:-1] for column in (ids, names.at, origins.at)]
        cuts = [0, *(np.flatnonzero(changes[0] | changes[1] | changes[2]) + 1).tolist(), len(ids)]
        self.stretches: dict[int, list[tuple[BlockKey, slice]]] = {}
        for start, end in pairwise(cuts):
            key = names.codes[names.at[start]], origins.codes[origins.at[start]]
            self.stretches.setdefault(int(ids[start]), []).append((key, slice(start, end)))


class _Codes:
    """A dictionary column: `codes[at]` are its texts, with "" for a gap."""

    def __init__(self, column: pa.DictionaryArray) -> None:
        self.codes: list[str] = [*column.dictionary.to_pylist(), ""]
        indices = column.indices.fill_null(-1) if column.null_count else column.indices
        self.at = indices.to_numpy()
        self._places: dict[Codes, NDArray[np.intp]] = {}

    def used(self, stretch: slice) -> list[str]:
        return [self.codes[at] for at in set(self.at[stretch].tolist())]

    def positions(self, stretch: slice, among: Codes) -> NDArray[np.intp]:
        if (places := self._places.get(among)) is None:
            place = {code: at for at, code in enumerate(among)}
            # A code that is not among them points outside, so that it cannot land in another cell.
            outside = np.iinfo(np.int32).max
            places = self._places[among] = np.array([place.get(c, outside) for c in self.codes])
        return np.asarray(places.take(self.at[stretch]))


def table_from_rows(
    entry: Entry, sectors: SectorColumns, groups: Iterable[CellGroup], meaning: Mapping[str, Any]
) -> Table:
    """A table from its rows of `sectors` and the groups that hold its cells."""
    codes, labels = _codes_and_labels(sectors)
    sector_codes = codes["sector"]
    products = sector_codes if entry.kind == "symmetric" else codes["product"]
    stretches: dict[BlockKey, list[tuple[CellGroup, slice]]] = {}
    for group in groups:
        for key, stretch in group.stretches.get(entry.entry_id, ()):
            stretches.setdefault(key, []).append((group, stretch))
    return Table(
        region=entry.region,
        year=entry.year,
        sectors=sector_codes,
        products=products,
        blocks={
            key: _block(key[0], parts, sector_codes, products) for key, parts in stretches.items()
        },
        unit=entry.unit,
        axis=entry.axis,
        sector_labels=labels["sector"],
        product_labels=labels["product"],
        iterations=entry.iterations,
        margin_error=entry.margin_error,
        **meaning,
    )


@lru_cache(maxsize=8)
def _codes_and_labels(
    sectors: SectorColumns,
) -> tuple[dict[str, Codes], dict[str, dict[str, Label]]]:
    """Both by side. Neighbouring tables mostly have the same."""
    codes: dict[str, list[str]] = {"sector": [], "product": []}
    labels: dict[str, dict[str, Label]] = {"sector": {}, "product": {}}
    for side, code, name, local in zip(*sectors, strict=True):
        codes[side].append(code)
        if name is not None or local is not None:
            labels[side][code] = Label(name, local)
    return {side: tuple(of_side) for side, of_side in codes.items()}, labels


def _block(
    name: str, stretches: Sequence[tuple[CellGroup, slice]], sectors: Codes, products: Codes
) -> Block:
    rows, cols = products, sectors
    if name not in PRODUCT_ROW_BLOCKS:
        rows = in_order({code for group, part in stretches for code in group.rows.used(part)})
    if name in (*CATEGORY_COLUMN_BLOCKS, *USER_BLOCKS):
        used = {code for group, part in stretches for code in group.cols.used(part)}
        cols = (
            sectors + in_order(used.difference(sectors)) if name in USER_BLOCKS else in_order(used)
        )
    values = np.zeros(len(rows) * len(cols))
    for group, part in stretches:
        flat = group.rows.positions(part, rows) * len(cols) + group.cols.positions(part, cols)
        values[flat] = group.values[part]
    return Block(rows, cols, values.reshape(len(rows), len(cols)))
