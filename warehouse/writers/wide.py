"""A table laid out as it is printed: products down, users across, with names and totals.

Every row and column states its block and code, so the layout reads back without guessing.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Label, Table
from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    BLOCKS,
    CATEGORY_COLUMN_BLOCKS,
    PRODUCT_ROW_BLOCKS,
    USE_BLOCKS,
    USER_BLOCKS,
    in_order,
    role,
)
from ioanalytics.table.errors import require_choice

CORNER = ["block", "origin", "code", "name", "name_local"]
FACTS = ("region", "year", "unit", "axis")
FACTS_BESIDE = {"unit": "prices", "axis": "valuation"}
WITHHELD = ".."
SECTOR, TOTAL, ESTIMATE, SALES = "sector", "total", "estimate", "sales to"


class PrintedLine(NamedTuple):
    """A row or column. Use rows have the block `use`, and sector columns the block `sector`."""

    block: str
    origin: str
    code: str
    label: Label = Label()


class Wide(NamedTuple):
    """`values` is NaN where a row and a column share no cell, or the cell is `withheld`."""

    rows: list[PrintedLine]
    cols: list[PrintedLine]
    values: Array
    withheld: Mask


def wide(table: Table) -> Wide:
    cols = _columns(table)
    place = {(line.block, line.code): at for at, line in enumerate(cols)}
    count = len(table.sectors)
    signs = np.array(
        [{"imports": -1.0, "valuation": -1.0, TOTAL: 0.0}.get(line.block, 1.0) for line in cols]
    )
    if table.is_split:
        signs = np.where([line.block == "imports" for line in cols], 0.0, signs)
    rows: list[PrintedLine] = []
    # A withheld cell is infinite in these, so that every total over it is too.
    bands: list[Array] = []

    def add(
        name: str, origin: str, parts: Mapping[str, Block], labels: Mapping[str, Label]
    ) -> None:
        codes = next(iter(parts.values())).rows
        band = np.full((len(codes), len(cols)), np.nan)
        for block_name, block in parts.items():
            for at, code in enumerate(block.cols):
                column_block = block_name or (SECTOR if at < count else _user_block(code))
                band[:, place[column_block, code]] = np.nan_to_num(block.values[:, at], nan=np.inf)
        band[:, place[TOTAL, "sectors"]] = np.nansum(band[:, :count], axis=1)
        if (TOTAL, "all") in place and name in ("use", *USER_BLOCKS):
            known = np.where(np.isfinite(band), band, 0.0)
            band[:, -1] = np.where(np.isinf(band).any(axis=1), np.inf, known @ signs)
        rows.extend(PrintedLine(name, origin, code, labels.get(code, Label())) for code in codes)
        bands.append(band)

    def add_total(code: str, since: int) -> None:
        figures = np.vstack(bands[since:])
        rows.append(PrintedLine(TOTAL, "", code))
        bands.append(
            np.where(np.isnan(figures).all(axis=0), np.nan, np.nansum(figures, axis=0))[None]
        )

    for at, origin in enumerate(table.origins or (("total",) if table.has("imports") else ())):
        parts = {name: table.part(name, origin) for name in USE_BLOCKS if table.has(name, origin)}
        parts = {SECTOR if name == "intermediate" else name: part for name, part in parts.items()}
        if not at:
            parts |= {
                name: table.part(name) for name in ("imports", "valuation") if table.has(name)
            }
        add("use", origin, parts, table.product_labels)
    units = {code: Label(unit) for code, unit in table.satellite_units.items()}
    labels = {"supply": table.product_labels, "satellite": units}
    for name in (*USER_BLOCKS, "output", "satellite", "supply"):
        if name == "value_added" and table.kind != "accounts":
            add_total("inputs", 0)
        if table.has(name):
            add(name, "", {"": table.part(name)}, labels.get(name, {}))
            if name == "value_added" and len(bands[-1]) > 1:
                add_total("value added", len(bands) - 1)
    values = np.vstack(bands)
    return Wide(rows, cols, np.where(np.isinf(values), np.nan, values), np.isinf(values))


def printed_rows(table: Table, title: str, sales: Block | None = None) -> Iterator[list[Any]]:
    """The rows of a sheet: a title, the table's facts, four header rows, and the figures.

    `sales` are those of a joint model's province, by buying province and product.
    """
    rows, cols, values, withheld = wide(table)
    yield [title]
    for fact in FACTS:
        beside = FACTS_BESIDE.get(fact)
        more = [beside, getattr(table, beside)] if beside and getattr(table, beside) else []
        yield [fact, getattr(table, fact), *more]
    yield [*[None] * len(CORNER), *(line.block for line in cols)]
    yield [*[None] * len(CORNER), *(line.label.name for line in cols)]
    yield [*[None] * len(CORNER), *(line.label.name_local for line in cols)]
    yield [*CORNER, *(line.code for line in cols)]
    cells = np.where(
        np.isnan(values), np.array([None, WITHHELD])[1 * withheld], values.astype(object)
    )
    for line, figures in zip(rows, cells.tolist(), strict=True):
        yield [*line[:3], *line.label, *figures]
    blank = [None] * len(cols)
    for buyer, sold in zip(sales.rows, sales.values.tolist(), strict=True) if sales else ():
        yield [SALES, "", buyer, None, None, *sold, *blank[len(sold) :]]
    if table.estimate:
        *facts, shares = table.estimate._asdict().items()
        yield from ([ESTIMATE, "", name, str(value), None, *blank] for name, value in facts)
        by_sector = [shares[1].get(code) for code in table.sectors]
        yield [ESTIMATE, "", shares[0], None, None, *by_sector, *blank[len(by_sector) :]]


HEADER_ROWS = len(FACTS) + 5


def readable_frame(
    table: Table, block: str | None, origin: str | None, local: bool
) -> pd.DataFrame:
    """The table, or one block, with a name on every row and column."""

    def name(label: Label) -> str:
        return (label.name_local if local else None) or label.name or label.name_local or ""

    def heading(line: PrintedLine) -> str:
        text = (
            f"{line.code} {name(line.label)}"
            if line.block == SECTOR
            else f"{line.block}: {line.code}"
        )
        return text.strip()

    if block is not None:
        require_choice("block", block, BLOCKS)
        frame = table.frame(block, origin)
        labels = table.product_labels if block in PRODUCT_ROW_BLOCKS else {}
        names = [name(labels.get(code, Label())) for code in frame.index]
        frame.columns = [
            f"{c} {name(table.sector_labels.get(str(c), Label()))}".strip() for c in frame
        ]
        frame = (
            pd.concat([frame, frame.sum(skipna=False).to_frame(TOTAL).T])
            if len(frame) > 1
            else frame
        )
        frame = frame.assign(**{"total: all": frame.sum(axis=1, skipna=False)})
        frame.insert(0, "name", [*names, ""][: len(frame)], allow_duplicates=True)
        return frame.reset_index(names="code", allow_duplicates=True)
    if origin is not None:
        require_choice(f"origin in {table.title} named", origin, table.origins)
    rows, cols, values, _ = wide(table)
    heads = pd.DataFrame(
        [(f"{line.block} {line.origin}".strip(), line.code, name(line.label)) for line in rows],
        columns=["block", "code", "name"],
    )
    frame = pd.concat([heads, pd.DataFrame(values, columns=list(map(heading, cols)))], axis=1)
    if table.kind == "accounts" and not table.products:
        figures = pd.DataFrame(values.T, columns=[f"{r.block}: {r.code}" for r in rows])
        sectors = pd.DataFrame([(c.code, name(c.label)) for c in cols[:-1]] + [(TOTAL, "")])
        return pd.concat([sectors.set_axis(["code", "name"], axis=1), figures], axis=1)
    return frame[[origin in (None, line.origin) for line in rows]].reset_index(drop=True)


def _user_block(code: str) -> str:
    return "exports" if role(code) == "exports" else "final"


def _columns(table: Table) -> list[PrintedLine]:
    users = [code for name in USER_BLOCKS for code in table.part(name).cols[len(table.sectors) :]]
    lines = [
        PrintedLine(SECTOR, "", code, table.sector_labels.get(code, Label()))
        for code in table.sectors
    ]
    lines.append(PrintedLine(TOTAL, "", "sectors"))
    for name in CATEGORY_COLUMN_BLOCKS:
        codes = {*table.part(name).cols, *(code for code in users if _user_block(code) == name)}
        lines += [PrintedLine(name, "", code) for code in in_order(codes)]
    return lines if lines[-1].block == TOTAL else [*lines, PrintedLine(TOTAL, "", "all")]
