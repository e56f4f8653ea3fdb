"""A table of flows that is printed as a list, a cell a line, laid out as matrices again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.files.grid import Grid, read_grid
from warehouse.readers.files.source import Reading
from warehouse.readers.files.unseen import notes_on_unseen
from warehouse.readers.files.workbooks.survey import Survey
from warehouse.readers.flows.suggestions import (
    ALSO_SECTORS,
    suggested_column_role,
    suggested_row_role,
)
from warehouse.readers.layout.captions import heading_kind, money_unit
from warehouse.readers.layout.labels import go_together
from warehouse.readers.layout.roles import EXPORTS, Kind, kind_of

Key = tuple[str, ...]
_Figures = dict[tuple[Key, Key], str | float]

_WIDEST = 40
"""A list has at most so many columns."""
_ROWS_A_COLUMN = 3
"""A list has at least so many lines for each column."""
_HEAD_ROWS = 10
_FEWEST_LABELS, _MOST_LABELS = 5, 2000
"""The rows, and the columns, of a table of flows have between so many labels."""


class _FlowList(NamedTuple):
    """A list's lines below its header row `top`, and what its columns hold.

    `down` and `across` label the rows and the columns of a matrix, and `keys` tell matrices apart.
    """

    grid: Grid
    top: int
    rows: list[int]
    value: int
    down: list[int]
    across: list[int]
    keys: list[int]

    def labels(self, row: int, cols: list[int]) -> Key:
        return tuple(self.grid.text(row, col) for col in cols)


def pivot_to_matrices(grid: Grid, notes: list[Note]) -> list[Grid]:
    """A sheet for each matrix in a list of flows; none for any other sheet. Adds to `notes`."""
    found = _as_list(grid)
    if found is None:
        return []
    keys = [[grid.text(row, col) for row in found.rows] for col in found.keys]
    notes += _stray_notes(grid, found.rows, keys)
    notes += notes_on_unseen(grid.sheet, found.rows, [found.value])
    grids = []
    for number, (key, cells) in enumerate(_cells_by_key(found).items(), 1):
        titles = [[text] for text in _titles(found, key)]
        laid_out: list[Sequence[str | float]] = [*titles, *_matrix(cells)]
        sheet = grid.sheet._replace(name=f"matrix {number}", rows=laid_out.copy, survey=Survey)
        grids.append(read_grid(sheet, Reading(decimal=".")))
    return grids


def _as_list(grid: Grid) -> _FlowList | None:
    height, width = grid.shape
    heads = np.flatnonzero(grid.is_text[:_HEAD_ROWS].sum(axis=1) > max(2, width / 2))
    if width > _WIDEST or height < _ROWS_A_COLUMN * width or not heads.size:
        return None
    top = int(heads[0])
    kinds = [heading_kind(grid.text(top, col)) for col in range(width)]
    value = width - 1 - kinds[::-1].index("value") if "value" in kinds else width - 1
    rows = [row for row in range(top + 1, height) if grid.filled[row, value]]
    others = [col for col in range(width) if col != value and kinds[col] != "flag"]
    dimensions = _dimensions(grid, rows, others)
    return _FlowList(grid, top, rows, value, *dimensions) if dimensions else None


def _dimensions(
    grid: Grid, rows: list[int], cols: list[int]
) -> tuple[list[int], list[int], list[int]] | None:
    """Only a column whose labels repeat can be a dimension; others number the series."""
    labels = {col: found for col in cols if (found := _repeated_labels(grid, rows, col))}
    if not (pairs := list(_axes(labels))):
        return None
    texts = {col: [grid.text(row, col) for row in rows] for col in labels}
    for pair in pairs:
        down, across = ([col for col in texts if go_together(texts[col], texts[at])] for at in pair)
        if down != across:
            return down, across, [col for col in texts if col not in down + across]
    return None


def _cells_by_key(found: _FlowList) -> dict[Key, _Figures]:
    grid = found.grid
    tables: dict[Key, _Figures] = {}
    for row in found.rows:
        cells = tables.setdefault(found.labels(row, found.keys), {})
        cell = found.labels(row, found.down), found.labels(row, found.across)
        if cell in cells:
            raise InputError(
                f"{grid.sheet.title} lists flows with one cell in each line, and line {row + 1} "
                "repeats the row and column of an earlier one. Download it as a matrix instead."
            )
        figure = float(grid.numbers[row, found.value])
        cells[cell] = grid.text(row, found.value) if np.isnan(figure) else figure
    return tables


def _titles(found: _FlowList, key: Key) -> list[str]:
    """One matrix's keys, the list's own titles, and the heading of its values."""
    grid, keys = found.grid, []
    for col, text in zip(found.keys, key, strict=True):
        if heading_kind(grid.text(found.top, col)) == "year":
            keys.append(f"Year {text}")
        elif any(map(str.isalpha, text)):
            keys.append(text)
    above = (grid.text(row, col) for row in range(found.top) for col in range(grid.shape[1]))
    return [*_with_whole_unit(keys), *filter(None, above), grid.text(found.top, found.value)]


def _stray_notes(grid: Grid, rows: list[int], keys: list[list[str]]) -> list[Note]:
    """A mistyped key, such as a year or a table's name, takes its cell out of its matrix."""
    strays = []
    for labels in keys:
        counts = Counter(labels)
        lines = zip(rows, labels, strict=True)
        strays += [f"{row + 1} ('{text}')" for row, text in lines if counts[text] < _FEWEST_LABELS]
    text = (
        f"{grid.sheet.title}: line {listed(strays)} has a key (such as a region, year or unit) "
        "that too few other lines have, and was not used. If the key is mistyped, the table "
        "lacks that figure."
    )
    return [Note("unread-figures", text)] if strays else []


def _repeated_labels(grid: Grid, rows: list[int], col: int) -> set[str]:
    places = {grid.raw[row][col]: row for row in rows if col < len(grid.raw[row])}
    if len(places) > min(_MOST_LABELS, len(rows) / 2):
        return set()
    return {grid.text(row, col) for row in places.values()}


def _axes(distinct: dict[int, set[str]]) -> Iterator[tuple[int, int]]:
    """The column that names the rows, with value added, and the one with the final uses."""
    many = [
        col
        for col, labels in distinct.items()
        if sum(any(map(str.isalpha, label)) for label in labels) >= _FEWEST_LABELS
    ]
    for down, across in permutations(many, 2):
        uses = {suggested_column_role([label], []) for label in distinct[across]} - {*ALSO_SECTORS}
        if EXPORTS not in uses or Kind.FINAL not in map(kind_of, uses):
            continue
        if Kind.VALUE_ADDED in (kind_of(suggested_row_role([label])) for label in distinct[down]):
            yield down, across


def _with_whole_unit(texts: list[str]) -> list[str]:
    """A list has the currency in one field and the scale in another."""
    return [*filter(None, [money_unit(texts)]), *texts]


def _matrix(cells: _Figures) -> list[list[str | float]]:
    rows, columns = (_in_order(list(cells), line) for line in (0, 1))
    corner: list[str | float] = [""] * len(rows[0])
    head = [[*corner, *labels] for labels in zip(*columns, strict=True)]
    return [*head, *([*row, *(cells.get((row, col), "") for col in columns)] for row in rows)]


def _in_order(cells: list[tuple[Key, Key]], axis: int) -> list[Key]:
    """The labels of one axis. Zeros are not listed, so each line shows only part of their order."""
    before: dict[Key, set[Key]] = {}
    last: dict[Key, Key] = {}
    for cell in cells:
        earlier = before.setdefault(cell[axis], set())
        if cell[1 - axis] in last:
            earlier.add(last[cell[1 - axis]])
        last[cell[1 - axis]] = cell[axis]
    try:
        return list(TopologicalSorter(before).static_order())
    except CycleError:
        role_of = partial(suggested_column_role, groups=[]) if axis else suggested_row_role
        return sorted(
            before, key=lambda labels: (role_of(labels) not in (None, *ALSO_SECTORS), labels)
        )
