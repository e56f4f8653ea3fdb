"""A table of flows that is printed as a list, a cell a line, laid out as matrices again."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import permutations

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.accounts.columns import heading_kind
from warehouse.readers.accounts.words import money_unit
from warehouse.readers.grid import Grid, read_grid
from warehouse.readers.published.senses import ALSO_SECTORS, column_sense, row_sense
from warehouse.readers.source import Reading

Key = tuple[str, ...]
Cells = dict[tuple[Key, Key], str | float]

_WIDEST, _ROWS_A_COLUMN = 40, 3
"""A list has no more columns than the one, and at least so many lines for each of them."""
_HEAD_ROWS = 10
_FEWEST_LABELS, _MOST_LABELS = 5, 2000
"""The rows, and the columns, of a table of flows have between so many labels."""


def unlisted(grid: Grid, notes: list[Note]) -> list[Grid]:
    """A sheet for each matrix in a list of flows; none for any other sheet. Adds to `notes`."""
    height, width = grid.shape
    heads = np.flatnonzero(grid.is_text[:_HEAD_ROWS].sum(axis=1) > max(2, width / 2))
    if width > _WIDEST or height < _ROWS_A_COLUMN * width or not heads.size:
        return []
    top = int(heads[0])
    headings = [grid.text(top, col) for col in range(width)]
    kinds = list(map(heading_kind, headings))
    value = width - 1 - kinds[::-1].index("value") if "value" in kinds else width - 1
    rows = [row for row in range(top + 1, height) if grid.filled[row, value]]
    # Only a column whose labels repeat can be a dimension; others number the series.
    labels = {
        col: found
        for col in range(width)
        if col != value and kinds[col] != "flag" and (found := _repeated_labels(grid, rows, col))
    }
    pairs = list(_axes(labels))
    fields = {col: [grid.text(row, col) for row in rows] for col in labels if pairs}
    axes = next((pair for pair in pairs if not _are_twins(*(fields[col] for col in pair))), None)
    if axes is None:
        return []
    down, across = ([col for col in fields if _are_twins(fields[col], fields[a])] for a in axes)
    keys = [col for col in fields if col not in down + across]
    notes += _stray_notes(grid, rows, [fields[col] for col in keys])
    tables: dict[Key, Cells] = {}
    for at, row in enumerate(rows):
        key, *cell = (tuple(fields[col][at] for col in cols) for cols in (keys, down, across))
        cells = tables.setdefault(key, {})
        if (cell[0], cell[1]) in cells:
            raise InputError(
                f"{grid.sheet.title} lists flows a cell a line, and line {row + 1} repeats the row "
                "and column of an earlier one. Download it as a matrix instead."
            )
        figure = float(grid.numbers[row, value])
        cells[cell[0], cell[1]] = grid.text(row, value) if np.isnan(figure) else figure
    titles = [text for row in range(top) for col in range(width) if (text := grid.text(row, col))]
    grids = []
    for number, (key, cells) in enumerate(tables.items(), 1):
        said = [
            f"Year {text}" if kinds[col] == "year" else text
            for col, text in zip(keys, key, strict=True)
            if any(map(str.isalpha, text)) or kinds[col] == "year"
        ]
        lines = [[text] for text in (*_with_whole_unit(said), *titles, headings[value])]
        laid_out: list[Sequence[str | float]] = [*lines, *_matrix(cells)]
        sheet = grid.sheet._replace(name=f"matrix {number}", rows=laid_out.copy)
        grids.append(read_grid(sheet, Reading(decimal=".")))
    return grids


def _stray_notes(grid: Grid, rows: list[int], keys: list[list[str]]) -> list[Note]:
    """A mistyped key, such as a year or a table's name, takes its cell out of its matrix."""
    strays = []
    for labels in keys:
        counts = Counter(labels)
        lines = zip(rows, labels, strict=True)
        strays += [f"{row + 1} ('{text}')" for row, text in lines if counts[text] < _FEWEST_LABELS]
    text = (
        f"{grid.sheet.title}: too few lines for a matrix share the key of line {listed(strays)}. "
        "If it is mistyped, the table lacks that figure."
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
        uses = {column_sense([label], []) or "" for label in distinct[across]} - {*ALSO_SECTORS}
        if "exports" not in uses or not any(use.startswith("final") for use in uses):
            continue
        has_costs = any("value_added" in (row_sense([label]) or "") for label in distinct[down])
        if has_costs:
            yield down, across


def _are_twins(labels: list[str], others: list[str]) -> bool:
    """As codes and their names are."""
    return len(set(zip(labels, others, strict=True))) == len(set(labels)) == len(set(others))


def _with_whole_unit(texts: list[str]) -> list[str]:
    """A list has the currency in one field and the scale in another."""
    return [*filter(None, [money_unit(texts)]), *texts]


def _matrix(cells: Cells) -> list[list[str | float]]:
    rows, columns = (_in_order(list(cells), side) for side in (0, 1))
    corner: list[str | float] = [""] * len(rows[0])
    head = [[*corner, *labels] for labels in zip(*columns, strict=True)]
    return [*head, *([*row, *(cells.get((row, col), "") for col in columns)] for row in rows)]


def _in_order(cells: list[tuple[Key, Key]], side: int) -> list[Key]:
    """The labels of one side. Zeros are not listed, so each line shows only part of their order."""
    before: dict[Key, set[Key]] = {}
    last: dict[Key, Key] = {}
    for cell in cells:
        earlier = before.setdefault(cell[side], set())
        if cell[1 - side] in last:
            earlier.add(last[cell[1 - side]])
        last[cell[1 - side]] = cell[side]
    try:
        return list(TopologicalSorter(before).static_order())
    except CycleError:
        sense = partial(column_sense, groups=[]) if side else row_sense
        return sorted(
            before, key=lambda labels: (sense(labels) not in (None, *ALSO_SECTORS), labels)
        )
