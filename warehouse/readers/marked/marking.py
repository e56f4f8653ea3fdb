"""A reading, as far as it got, as the sheets of a marked workbook: one for each panel."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN, tidy
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.numbers import without_flag
from warehouse.readers.files.sheets import grids_named
from warehouse.readers.files.source import cell_text
from warehouse.readers.layout.model import GLOSSARY, Axis, Content, Field, FromName, Metadata, Panel
from warehouse.readers.marked import words
from warehouse.writers.marks import FIGURES, GUESS, NOT_READ, OPEN, SECTOR, MarkedSheet

_MOST_COPIED = 200_000
"""If a sheet's copies had more cells than this, each shows only the rows around its panel."""
_MOST_CELLS = 5_000_000
"""Excel is too slow to colour more, and nobody could check them."""
_MOST_ROWS, _MOST_COLUMNS = 1_048_000, 16_380
"""Excel's limits, less room for the marks."""

RolesInWords = dict[int, list[str]]


def marked_sheets(
    grids: Sequence[Grid],
    panels: Sequence[Panel],
    flags: Metadata,
    problem: str | None,
    decimal: str | None,
) -> list[MarkedSheet]:
    """`problem` is why the reading was refused; without one, the identities have proved it."""
    grids = [grid for grid in grids if grid.filled.any()]
    if not grids:
        raise InputError("There is nothing to mark: every sheet is empty.")
    _require_markable(grids)
    panels = _with_flags(panels, flags)
    marked, spare = [], []
    for grid in grids:
        here = [panel for panel in panels if grid in grids_named(grids, panel.sheet)]
        marked += [_marked(panel, here, grid, problem, decimal) for panel in here]
        if not here:
            empty = Panel(Content.UNCLEAR, [], [], metadata=flags)
            sheet = _marked(empty, [], grid, problem, decimal)
            spare.append(_as_unused(sheet) if panels else sheet)
    return marked + spare


def _require_markable(grids: Sequence[Grid]) -> None:
    for grid in grids:
        if grid.shape[0] > _MOST_ROWS or grid.shape[1] > _MOST_COLUMNS:
            raise InputError(f"{grid.sheet.title} is too large for Excel. Use a layout instead.")
    if (cells := sum(int(grid.filled.sum()) for grid in grids)) > _MOST_CELLS:
        raise InputError(
            f"These sheets have {cells:,} cells, too many to mark. Name one table's with --sheet."
        )


def _as_unused(sheet: MarkedSheet) -> MarkedSheet:
    answered = {label: "" if text == OPEN else text for label, text in sheet.facts.items()}
    return replace(sheet, holds=words.NOTHING, message="", facts=answered)


def _with_flags(panels: Sequence[Panel], flags: Metadata) -> list[Panel]:
    """The user's flags go into the workbook, so that it loads without them."""
    if len({panel.metadata.unit for panel in panels} - {None}) > 1:
        # The parts must keep their own units to be converted to one.
        flags = flags.without(Field.UNIT)
    return [replace(panel, metadata=_metadata_with(flags, panel)) for panel in panels]


def _metadata_with(flags: Metadata, panel: Panel) -> Metadata:
    if panel.metadata.figure == GLOSSARY:
        return panel.metadata
    # Among accounts, two of the flags only choose from what the file has.
    choosing = (Field.FIGURE, Field.PRICES) if panel.content is Content.ACCOUNTS else ()
    return panel.metadata.just(*choosing).over(flags.without(*panel.places), panel.metadata)


def _marked(
    panel: Panel, neighbours: Sequence[Panel], grid: Grid, problem: str | None, decimal: str | None
) -> MarkedSheet:
    down, across = (_roles(panel, axis) for axis in Axis)
    shown = _shown_rows(panel, neighbours, grid, down)
    for roles, axis in ((down, Axis.ROW), (across, Axis.COLUMN)):
        others = _figure_lines(neighbours, axis)
        # A reading that holds has proved that the other lines are not needed.
        for line in _crossing_lines(panel, grid, axis):
            if problem is None or line in others:
                roles.setdefault(line, [NOT_READ])
    holds = words.CONTENTS.get(panel.content, OPEN)
    is_proved = problem is None and not panel.is_guess
    is_backwards = len(panel.columns) > 1 and panel.columns[0] > panel.columns[-1]
    figure_rows, figure_columns = (_figure_lines([panel], axis) for axis in Axis)
    rows = {
        row: _cells(grid, row, figure_columns if row in figure_rows else set()) for row in shown
    }
    return MarkedSheet(
        name=grid.sheet.name or grid.sheet.path.stem,
        holds=holds if is_proved or holds == OPEN else GUESS + holds,
        facts=_facts(panel, grid, decimal, is_backwards),
        rows=rows,
        row_roles={line: words.joined(roles) for line, roles in down.items()},
        column_roles={line: words.joined(roles) for line, roles in across.items()},
        message=problem or "",
        is_right_to_left=_is_persian(rows.values()) and not is_backwards,
    )


def _is_persian(rows: Iterable[list[Any]]) -> bool:
    labels = [cell for cells in rows for cell in cells if isinstance(cell, str) and cell]
    return 2 * sum(bool(PERSIAN.search(label)) for label in labels) > len(set(labels))


def _crossing_lines(panel: Panel, grid: Grid, axis: Axis) -> list[int]:
    """The rows with a figure under the panel's columns, or the columns with one in its rows."""
    numbers = grid.numbers if axis is Axis.ROW else grid.numbers.T
    has_figure = np.nan_to_num(numbers[:, panel.lines(axis.other)]).any(axis=1)
    return list(np.flatnonzero(has_figure).tolist())


def _roles(panel: Panel, axis: Axis) -> RolesInWords:
    """The roles of the rows, or of the columns, in words."""
    matrix = FIGURES if panel.content is Content.ACCOUNTS else SECTOR
    roles = {line: [matrix] for line in panel.lines(axis)}
    labels = (panel.row_codes, panel.row_names)
    if axis is Axis.ROW:
        labels = (panel.column_codes, panel.column_names)
    for line, role in zip(labels, (words.CODES, words.NAMES), strict=True):
        if line is not None:
            roles.setdefault(line, []).append(role)
    for line, border in panel.borders[axis].items():
        roles.setdefault(line, []).extend(words.border_words(border, axis))
        if border.is_guess and roles[line] != [OPEN]:
            roles[line] = [GUESS + words.joined(roles[line])]
    for name, role in words.PLACES.items():
        for place in (place for place in panel.places.get(name, ()) if place.axis is axis):
            for line in place.lines:
                roles.setdefault(line, []).append(role + f", part {place.part}" * bool(place.part))
    return roles


def _figure_lines(panels: Sequence[Panel], axis: Axis) -> set[int]:
    return {line for panel in panels for line in (*panel.lines(axis), *panel.borders[axis])}


def _shown_rows(
    panel: Panel, neighbours: Sequence[Panel], grid: Grid, roles: RolesInWords
) -> list[int]:
    """All rows; or of a long stack of panels, the titles and what lies between the next two."""
    height = int(np.flatnonzero(grid.filled.any(axis=1))[-1]) + 1
    height = max(height, max(roles, default=0) + 1)
    mine = _figure_lines([panel], Axis.ROW)
    if len(neighbours) * grid.numbers.size <= _MOST_COPIED or not mine:
        return list(range(height))
    taken = _figure_lines(neighbours, Axis.ROW)
    first, last = min(mine), max(mine)
    start = max((row + 1 for row in taken if row < first), default=0)
    end = min((row for row in taken if row > last), default=height)
    return sorted({*range(min(taken)), *range(start, end), *roles})


def _cells(grid: Grid, row: int, figure_columns: set[int]) -> list[Any]:
    """Texts stay texts, but for figures, and for a text file's numbers that lose nothing."""
    raw = grid.raw[row] if row < grid.shape[0] else ()
    cells: list[Any] = []
    for col, number in enumerate(grid.numbers[row].tolist() if raw else ()):
        is_number = math.isfinite(number)
        cell = raw[col] if col < len(raw) else number if is_number else ""
        if isinstance(cell, str) and is_number:
            other = grid.other_reading
            is_settled = other is None or other.numbers[row, col] == number
            is_figure = col in figure_columns and without_flag(cell) == tidy(cell)
            is_same = grid.sheet.delimiter is not None and cell_text(number) == cell
            is_number = is_settled and (is_figure or is_same)
        cells.append(number if is_number else cell_text(cell))
    return cells


def _facts(panel: Panel, grid: Grid, decimal: str | None, is_backwards: bool) -> dict[str, str]:
    """Every cell at the top, by its label. What a line of labels gives has none."""
    values = dict.fromkeys(panel.lacking(), OPEN) | {
        name: words.TEMPLATES.get(value, str(value)) if isinstance(value, FromName) else str(value)
        for name, value in panel.metadata.known().items()
    }
    mark = words.DECIMALS[decimal or grid.decimal]
    return (
        {label: values.pop(name, "") for name, label in words.FACTS.items()}
        | {name.value: text for name, text in values.items()}
        | {
            words.DECIMAL: GUESS + mark if grid.other_reading else mark,
            words.ORDER: words.BACKWARDS if is_backwards else words.FORWARDS,
            words.PADDING: str(panel.pad_codes or ""),
            words.FILE: grid.sheet.path.name,
            words.SHEET: grid.sheet.name or "",
        }
    )
