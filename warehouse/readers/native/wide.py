"""A table in the layout that `export` writes, where every line states its block and code."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ioanalytics.table import Label
from ioanalytics.table.block import Block, require_distinct
from ioanalytics.table.categories import (
    BLOCKS,
    USE_BLOCKS,
    USER_BLOCKS,
)
from ioanalytics.table.errors import InputError, require_choice
from ioanalytics.table.estimate import Estimate
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.pieces import Piece
from warehouse.writers.wide import (
    CORNER,
    ESTIMATE,
    FACTS,
    FACTS_BESIDE,
    HEADER_ROWS,
    SALES,
    SECTOR,
    TOTAL,
)


def is_wide(grid: Grid) -> bool:
    return [grid.text(HEADER_ROWS - 1, col) for col in range(len(CORNER))] == CORNER


def read_wide(grid: Grid) -> Piece:
    """The table of a sheet that `printed_rows` laid out."""
    piece = _described(grid)
    columns: dict[str, list[int]] = {}
    for col in range(len(CORNER), grid.shape[1]):
        columns.setdefault(grid.text(HEADER_ROWS - 4, col), []).append(col)
    bands: dict[tuple[str, str], list[int]] = {}
    for row in range(HEADER_ROWS, grid.shape[0]):
        bands.setdefault((grid.text(row, 0), grid.text(row, 1)), []).append(row)
    sectors = columns.get(SECTOR, [])
    users = [*sectors, *columns.get("final", []), *columns.get("exports", [])]
    piece.sector_labels = _labels(
        tuple(grid.text(HEADER_ROWS - up, col) for up in (1, 3, 2)) for col in sectors
    )
    for row in bands.get(("satellite", ""), ()):
        piece.satellite_units[grid.text(row, 2)] = grid.text(row, 3)
    for (name, origin), rows in bands.items():
        if name == "use":
            _add_use(piece, grid, origin, rows, columns)
        elif name == SALES:
            piece.sales = _cut(grid, rows, sectors)
        elif name == ESTIMATE:
            piece.estimate = _estimate(grid, rows, sectors)
        elif name != TOTAL and (name or _cut(grid, rows, users).values.any()):
            require_choice("block", name, BLOCKS)
            piece.blocks[name, ""] = _cut(grid, rows, users if name in USER_BLOCKS else sectors)
    return piece


def _described(grid: Grid) -> Piece:
    """A piece without blocks, from the cells above the header."""
    said = {fact: grid.text(1 + at, 1) or None for at, fact in enumerate(FACTS)}
    region, year = said["region"], said["year"] or ""
    if not (region and year.isdecimal()):
        raise InputError(f"{grid.sheet.title} needs its region in B2 and its year in B3.")
    piece = Piece(grid.sheet.path, region, int(year), {}, said["unit"], said["axis"])
    for fact, beside in FACTS_BESIDE.items():
        setattr(piece, beside, grid.text(1 + FACTS.index(fact), 3) or None)
    return piece


def _add_use(
    piece: Piece, grid: Grid, origin: str, rows: list[int], columns: dict[str, list[int]]
) -> None:
    headings = {("intermediate", origin): SECTOR}
    headings |= {(block, ""): block for block in ("imports", "valuation")}
    headings |= {(block, origin): block for block in USE_BLOCKS[1:]}
    for key, heading in headings.items():
        if (block := _cut(grid, rows, columns.get(heading, []))).cols:
            piece.blocks[key] = block
    piece.products = tuple(grid.text(row, 2) for row in rows)
    piece.product_labels = _labels(tuple(grid.text(r, c) for c in (2, 3, 4)) for r in rows)


def _cut(grid: Grid, rows: list[int], among: list[int]) -> Block:
    """Some rows, in those of some columns that have any figure there."""
    filled = (grid.filled | grid.withheld)[np.ix_(rows, among)]
    kept = [among[at] for at in np.flatnonzero(filled.any(axis=0)).tolist()]
    down = tuple(grid.text(row, 2) for row in rows)
    across = tuple(grid.text(HEADER_ROWS - 1, col) for col in kept)
    require_distinct(down)
    require_distinct(across)
    values = np.where(grid.withheld[np.ix_(rows, kept)], np.nan, grid.values(rows, kept))
    return Block(down, across, values)


def _labels(named: Iterator[tuple[str, ...]]) -> dict[str, Label]:
    return {
        code: Label(name or None, local or None) for code, name, local in named if name or local
    }


def _estimate(grid: Grid, rows: list[int], sectors: list[int]) -> Estimate:
    """A row for each field. The last has a figure for each sector, and the others a text."""
    fields: dict[str, Any] = {grid.text(row, 2): grid.text(row, 3) for row in rows}
    try:
        stated = [col for col in sectors if grid.filled[rows[-1], col]]
        codes = [grid.text(HEADER_ROWS - 1, col) for col in stated]
        return Estimate(
            fields["method"],
            fields["knows_imports"].lower() == "true",
            fields["abroad_basis"],
            float(fields["unsupported_share"]),
            dict(zip(codes, grid.values(rows[-1:], stated)[0].tolist(), strict=True)),
        )
    except (KeyError, ValueError):
        raise InputError(
            f"{grid.sheet.title}: the rows of the block {ESTIMATE} are damaged. Export the table "
            "again, or delete those rows to load it without intervals and exports abroad."
        ) from None
