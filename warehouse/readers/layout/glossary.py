"""A sheet without figures that lists the sectors' codes beside their names."""

from collections.abc import Iterable
from typing import NamedTuple

from ioanalytics.table.spelling import key
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.labels import MOSTLY, are_codes

_WIDEST = 10
"""A list of codes with their names has at most so many columns."""


class Glossary(NamedTuple):
    grid: Grid
    rows: list[int]
    codes: int
    names: int

    def names_by_key(self) -> dict[str, str]:
        text = self.grid.text
        return {key(text(row, self.codes)): text(row, self.names) for row in self.rows}


def find_glossary(grids: Iterable[Grid], codes: Iterable[str]) -> Glossary | None:
    """The first sheet that has most of the codes once each, with different names beside them."""
    keys = set(map(key, codes))
    for grid in (grid for grid in grids if keys and grid.shape[1] <= _WIDEST):
        for col in range(grid.shape[1]):
            rows = [row for row in range(grid.shape[0]) if key(grid.text(row, col)) in keys]
            if MOSTLY * len(keys) < len(rows) <= len(keys):
                beside = (other for other in (col + 1, col - 1) if _has_names(grid, rows, other))
                if (names := next(beside, None)) is not None:
                    return Glossary(grid, rows, col, names)
    return None


def _has_names(grid: Grid, rows: list[int], col: int) -> bool:
    if not (0 <= col < grid.shape[1] and grid.is_text[rows, col].all()):
        return False
    names = [grid.text(row, col) for row in rows]
    return len(set(names)) > MOSTLY * len(names) and not are_codes(names)
