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
from ioanalytics.table.rules import Blocks
from warehouse.readers.grid import Grid
from warehouse.readers.pieces import Piece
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
    facts = {fact: grid.text(1 + at, 1) or None for at, fact in enumerate(FACTS)}
    if not (facts["region"] and (facts["year"] or "").isdecimal()):
        raise InputError(f"{grid.sheet.title} needs its region in B2 and its year in B3.")
    top, left = HEADER_ROWS, len(CORNER)
    cols: dict[str, list[int]] = {}
    for col in range(left, grid.shape[1]):
        cols.setdefault(grid.text(top - 4, col), []).append(col)
    bands: dict[tuple[str, str], list[int]] = {}
    for row in range(top, grid.shape[0]):
        bands.setdefault((grid.text(row, 0), grid.text(row, 1)), []).append(row)
    sectors = cols.get(SECTOR, [])
    users = [col for name in (SECTOR, "final", "exports") for col in cols.get(name, [])]
    piece = Piece(
        grid.sheet.path, facts["region"], int(str(facts["year"])), {}, facts["unit"], facts["axis"]
    )
    piece.sector_labels = _labels(
        (grid.text(top - 1, c), grid.text(top - 3, c), grid.text(top - 2, c)) for c in sectors
    )
    for fact, beside in FACTS_BESIDE.items():
        setattr(piece, beside, grid.text(1 + FACTS.index(fact), 3) or None)
    for row in bands.get(("satellite", ""), ()):
        piece.satellite_units[grid.text(row, 2)] = grid.text(row, 3)
    blocks: Blocks = piece.blocks

    def cut(rows: list[int], among: list[int]) -> Block:
        filled = (grid.filled | grid.withheld)[np.ix_(rows, among)]
        kept = [among[at] for at in np.flatnonzero(filled.any(axis=0)).tolist()]
        codes = tuple(grid.text(row, 2) for row in rows), tuple(grid.text(top - 1, c) for c in kept)
        for side in codes:
            require_distinct(side)
        return Block(
            *codes, np.where(grid.withheld[np.ix_(rows, kept)], np.nan, grid.values(rows, kept))
        )

    for (name, origin), rows in bands.items():
        if name == "use":
            parts = {
                ("intermediate", origin): SECTOR,
                ("imports", ""): "imports",
                ("valuation", ""): "valuation",
            }
            parts |= {(block, origin): block for block in USE_BLOCKS[1:]}
            found = {
                key: cut(rows, cols.get(column_block, [])) for key, column_block in parts.items()
            }
            blocks |= {key: block for key, block in found.items() if block.cols}
            piece.products = tuple(grid.text(row, 2) for row in rows)
            piece.product_labels = _labels(tuple(grid.text(r, c) for c in (2, 3, 4)) for r in rows)
        elif name == SALES:
            piece.sales = cut(rows, sectors)
        elif name == ESTIMATE:
            piece.estimate = _estimate(grid, rows, sectors)
        elif name != TOTAL and (name or cut(rows, users).values.any()):
            require_choice("block", name, BLOCKS)
            blocks[name, ""] = cut(rows, users if name in USER_BLOCKS else sectors)
    return piece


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
