"""A table laid out as it is printed: products down, users across, with names and totals.

Every row and column states its block and code, so the layout reads back without guessing.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.arrays import Array
from ioanalytics.block import Block, require_distinct
from ioanalytics.categories import (
    BLOCKS,
    PRODUCT_ROW_BLOCKS,
    USE_BLOCKS,
    USER_BLOCKS,
    in_order,
    role,
)
from ioanalytics.errors import InputError, require_choice
from ioanalytics.table import Label, Table
from ioanalytics.validation import Blocks
from warehouse.files.grid import Grid
from warehouse.files.pieces import Piece

CORNER = ["block", "origin", "code", "name", "name_local"]
_FACTS = ("region", "year", "unit", "axis")
_SECTOR, _TOTAL = "sector", "total"


class Line(NamedTuple):
    """A row or column. Use rows have the block `use`, and sector columns the block `sector`."""

    block: str
    origin: str
    code: str
    label: Label = Label()


class Wide(NamedTuple):
    """`values` is NaN where a row and a column have no cell in common."""

    rows: list[Line]
    cols: list[Line]
    values: Array


def wide(table: Table) -> Wide:
    cols = _columns(table)
    place = {(line.block, line.code): at for at, line in enumerate(cols)}
    count = len(table.sectors)
    signs = np.array([{"imports": -1.0, _TOTAL: 0.0}.get(line.block, 1.0) for line in cols])
    if table.is_split:
        signs = np.maximum(signs, 0)
    rows: list[Line] = []
    bands: list[Array] = []

    def add(
        name: str, origin: str, parts: Mapping[str, Block], labels: Mapping[str, Label]
    ) -> None:
        codes = next(iter(parts.values())).rows
        band = np.full((len(codes), len(cols)), np.nan)
        for block_name, block in parts.items():
            for at, code in enumerate(block.cols):
                own = block_name or (_SECTOR if at < count else _user_block(code))
                band[:, place[own, code]] = block.values[:, at]
        band[:, place[_TOTAL, "sectors"]] = np.nansum(band[:, :count], axis=1)
        if (_TOTAL, "all") in place and name in ("use", *USER_BLOCKS):
            band[:, -1] = np.nan_to_num(band) @ signs
        rows.extend(Line(name, origin, code, labels.get(code, Label())) for code in codes)
        bands.append(band)

    def add_total(code: str, since: int) -> None:
        figures = np.vstack(bands[since:])
        rows.append(Line(_TOTAL, "", code))
        bands.append(
            np.where(np.isnan(figures).all(axis=0), np.nan, np.nansum(figures, axis=0))[None]
        )

    for at, origin in enumerate(table.origins or (("total",) if table.has("imports") else ())):
        parts = {name: table.part(name, origin) for name in USE_BLOCKS if table.has(name, origin)}
        parts = {_SECTOR if name == "intermediate" else name: own for name, own in parts.items()}
        if table.has("imports") and not at:
            parts["imports"] = table.part("imports")
        add("use", origin, parts, table.product_labels)
    for name in (*USER_BLOCKS, "value_added", "output", "satellite", "supply"):
        if name == "value_added" and table.kind != "accounts":
            add_total("inputs", 0)
        if table.has(name):
            add(name, "", {"": table.part(name)}, table.product_labels if name == "supply" else {})
            if name == "value_added" and len(bands[-1]) > 1:
                add_total("value added", len(bands) - 1)
    return Wide(rows, cols, np.vstack(bands))


def printed_rows(table: Table, title: str) -> Iterator[list[Any]]:
    """The rows of a sheet: a title, the table's facts, four header rows, and the figures."""
    rows, cols, values = wide(table)
    yield [title]
    yield from ([fact, getattr(table, fact)] for fact in _FACTS)
    yield [*[None] * len(CORNER), *(line.block for line in cols)]
    yield [*[None] * len(CORNER), *(line.label.name for line in cols)]
    yield [*[None] * len(CORNER), *(line.label.name_local for line in cols)]
    yield [*CORNER, *(line.code for line in cols)]
    for line, figures in zip(rows, values, strict=True):
        yield [*line[:3], *line.label, *(None if np.isnan(v) else v for v in figures.tolist())]


HEADER_ROWS = len(_FACTS) + 5


def is_wide(grid: Grid) -> bool:
    return [grid.text(HEADER_ROWS - 1, col) for col in range(len(CORNER))] == CORNER


def read_wide(grid: Grid) -> Piece:
    """The table of a sheet that `printed_rows` laid out."""
    facts = {fact: grid.text(1 + at, 1) or None for at, fact in enumerate(_FACTS)}
    if not (facts["region"] and (facts["year"] or "").isdecimal()):
        raise InputError(f"{grid.sheet.title} needs its region in B2 and its year in B3.")
    top, left = HEADER_ROWS, len(CORNER)
    cols: dict[str, list[int]] = {}
    for col in range(left, grid.shape[1]):
        cols.setdefault(grid.text(top - 4, col), []).append(col)
    bands: dict[tuple[str, str], list[int]] = {}
    for row in range(top, grid.shape[0]):
        bands.setdefault((grid.text(row, 0), grid.text(row, 1)), []).append(row)
    sectors = cols.get(_SECTOR, [])
    users = [col for name in (_SECTOR, "final", "exports") for col in cols.get(name, [])]
    piece = Piece(
        grid.sheet.path, facts["region"], int(str(facts["year"])), {}, facts["unit"], facts["axis"]
    )
    piece.sector_labels = _labels(
        (grid.text(top - 1, c), grid.text(top - 3, c), grid.text(top - 2, c)) for c in sectors
    )
    blocks: Blocks = piece.blocks

    def cut(rows: list[int], among: list[int]) -> Block:
        filled = ~np.isnan(grid.numbers[np.ix_(rows, among)]) | grid.is_text[np.ix_(rows, among)]
        kept = [among[at] for at in np.flatnonzero(filled.any(axis=0)).tolist()]
        codes = tuple(grid.text(row, 2) for row in rows), tuple(grid.text(top - 1, c) for c in kept)
        for side in codes:
            require_distinct(side)
        return Block(*codes, grid.values(rows, kept))

    for (name, origin), rows in bands.items():
        if name == "use":
            parts = {("intermediate", origin): _SECTOR, ("imports", ""): "imports"}
            parts |= {(own, origin): own for own in USE_BLOCKS[1:]}
            found = {key: cut(rows, cols.get(own, [])) for key, own in parts.items()}
            blocks |= {key: block for key, block in found.items() if block.cols}
            piece.products = tuple(grid.text(row, 2) for row in rows)
            piece.product_labels = _labels(tuple(grid.text(r, c) for c in (2, 3, 4)) for r in rows)
        elif name != _TOTAL and (name or cut(rows, users).values.any()):
            require_choice("block", name, BLOCKS)
            blocks[name, ""] = cut(rows, users if name in USER_BLOCKS else sectors)
    return piece


def readable_frame(
    table: Table, block: str | None, origin: str | None, local: bool
) -> pd.DataFrame:
    """The table, or one block, with a name on every row and column."""

    def name(label: Label) -> str:
        return (label.name_local if local else None) or label.name or label.name_local or ""

    def heading(line: Line) -> str:
        own = (
            f"{line.code} {name(line.label)}"
            if line.block == _SECTOR
            else f"{line.block}: {line.code}"
        )
        return own.strip()

    if block is not None:
        require_choice("block", block, BLOCKS)
        frame = table.frame(block, origin)
        labels = table.product_labels if block in PRODUCT_ROW_BLOCKS else {}
        names = [name(labels.get(code, Label())) for code in frame.index]
        frame.columns = [
            f"{c} {name(table.sector_labels.get(str(c), Label()))}".strip() for c in frame
        ]
        frame = pd.concat([frame, frame.sum().to_frame(_TOTAL).T]) if len(frame) > 1 else frame
        frame = frame.assign(**{"total: all": frame.sum(axis=1)})
        frame.insert(0, "name", [*names, ""][: len(frame)], allow_duplicates=True)
        return frame.reset_index(names="code", allow_duplicates=True)
    if origin is not None:
        require_choice(f"origin in {table.title} named", origin, table.origins)
    rows, cols, values = wide(table)
    heads = pd.DataFrame(
        [(f"{line.block} {line.origin}".strip(), line.code, name(line.label)) for line in rows],
        columns=["block", "code", "name"],
    )
    frame = pd.concat([heads, pd.DataFrame(values, columns=list(map(heading, cols)))], axis=1)
    if table.kind == "accounts" and not table.products:
        figures = pd.DataFrame(values.T, columns=[f"{r.block}: {r.code}" for r in rows])
        sectors = pd.DataFrame([(c.code, name(c.label)) for c in cols[:-1]] + [(_TOTAL, "")])
        return pd.concat([sectors.set_axis(["code", "name"], axis=1), figures], axis=1)
    return frame[[origin in (None, line.origin) for line in rows]].reset_index(drop=True)


def _user_block(code: str) -> str:
    return "exports" if role(code) == "exports" else "final"


def _columns(table: Table) -> list[Line]:
    users = [code for name in USER_BLOCKS for code in table.part(name).cols[len(table.sectors) :]]
    lines = [
        Line(_SECTOR, "", code, table.sector_labels.get(code, Label())) for code in table.sectors
    ]
    lines.append(Line(_TOTAL, "", "sectors"))
    for name in ("final", "exports", "imports"):
        codes = {*table.part(name).cols, *(code for code in users if _user_block(code) == name)}
        lines += [Line(name, "", code) for code in in_order(codes)]
    return lines if lines[-1].block == _TOTAL else [*lines, Line(_TOTAL, "", "all")]


def _labels(named: Iterator[tuple[str, ...]]) -> dict[str, Label]:
    return {
        code: Label(name or None, local or None) for code, name, local in named if name or local
    }
