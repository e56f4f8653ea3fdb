"""A sheet without figures that lists the sectors' codes beside their names."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ioanalytics.table.spelling import key
from ioanalytics.transform.matching.isic import share_of_activities
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.labels import MOSTLY, are_codes

_WIDEST = 10
"""A list of codes with their names has at most so many columns."""


class Glossary(NamedTuple):
    grid: Grid
    rows: list[int]
    codes: int
    names: int

    def name_of(self, code: str) -> str | None:
        rows = (row for row in self.rows if _key(self.grid.text(row, self.codes)) == _key(code))
        return next((self.grid.text(row, self.names) for row in rows), None)


def find_glossary(grids: Iterable[Grid], codes: Iterable[str]) -> Glossary | None:
    """The sheet that has most of the codes once each, beside the names likeliest to be sectors'.

    Contents, notes and regions are numbered too, so mere numbers need names of activities.
    """
    keys = set(map(_key, codes))
    narrow = (grid for grid in grids if keys and grid.shape[1] <= _WIDEST)
    scored = [
        (share_of_activities([grid.text(row, found.names) for row in found.rows]), found)
        for grid in narrow
        for found in _lists_of(grid, keys)
    ]
    share, best = max(scored, key=lambda pair: pair[0], default=(0.0, None))
    are_numbers = sum(map(str.isdecimal, keys)) > MOSTLY * len(keys)
    return best if share > MOSTLY or not are_numbers else None


def _lists_of(grid: Grid, keys: set[str]) -> Iterator[Glossary]:
    for col in range(grid.shape[1]):
        rows = [row for row in range(grid.shape[0]) if _key(grid.text(row, col)) in keys]
        if MOSTLY * len(keys) < len(rows) <= len(keys):
            beside = (other for other in (col + 1, col - 1) if _has_names(grid, rows, other))
            if (names := next(beside, None)) is not None:
                yield Glossary(grid, rows, col, names)


def _key(code: str) -> str:
    """A spreadsheet drops the zero of 01."""
    return key(code).lstrip("0") or key(code)


def _has_names(grid: Grid, rows: list[int], col: int) -> bool:
    if not (0 <= col < grid.shape[1] and grid.is_text[rows, col].all()):
        return False
    names = [grid.text(row, col) for row in rows]
    return len(set(names)) > MOSTLY * len(names) and not are_codes(names)
