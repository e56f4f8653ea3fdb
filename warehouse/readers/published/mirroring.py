"""Sheets typed from right to left, with their labels in the last columns."""

import dataclasses
import re

import numpy as np

from warehouse.readers.grid import Grid, column_name, column_number
from warehouse.readers.published.layout import Panel

_LARGEST = 2_000_000


def is_mirrored(grid: Grid) -> bool:
    """Whether nearly every row of figures has its text after them, and none before."""
    is_number = ~np.isnan(grid.numbers)
    rows = np.flatnonzero(is_number.sum(axis=1) > 1) if grid.numbers.size <= _LARGEST else ()
    if len(rows) < 2:
        return False
    to_the_left = np.cumsum(is_number[rows], axis=1)
    to_the_right = to_the_left[:, -1:] - to_the_left
    before, after = (
        (grid.is_text[rows] & (n > 1)).any(axis=1).mean() for n in (to_the_right, to_the_left)
    )
    return bool(after > 0.7 and before < 0.3)


def mirrored(grid: Grid) -> Grid:
    width = grid.shape[1]
    raw = [[*row, *[""] * (width - len(row))][::-1] for row in grid.raw]
    return Grid(grid.sheet, grid.numbers[:, ::-1], grid.is_text[:, ::-1], list(raw))


def on_original(panel: Panel, width: int) -> Panel:
    """A panel that was detected on the mirrored sheet, with the columns of the sheet as it is."""

    def turned(col: int | None) -> int | None:
        return None if col is None else width - 1 - col

    def renamed(text: str) -> str:
        if not text.startswith(("sum of ", "column ")):
            return text
        return re.sub("[A-Z]+", lambda name: column_name(width - 1 - column_number(name[0])), text)

    return dataclasses.replace(
        panel,
        columns=[width - 1 - col for col in panel.columns],
        row_codes=turned(panel.row_codes),
        row_names=turned(panel.row_names),
        facts={name: renamed(value) for name, value in panel.facts.items()},
        other_columns={
            width - 1 - col: list(map(renamed, roles)) for col, roles in panel.other_columns.items()
        },
        remarks={
            (side, width - 1 - at if side == "columns" else at): text
            for (side, at), text in panel.remarks.items()
        },
    )
