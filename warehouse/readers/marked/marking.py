"""A reading, as far as it got, as the sheets of a marked workbook: one for each panel."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import PERSIAN, tidy
from warehouse.readers.accounts.keys import NAMES as LIST_OF_NAMES
from warehouse.readers.accounts.places import places_of
from warehouse.readers.grid import Grid
from warehouse.readers.marked import words
from warehouse.readers.numbers import without_flag
from warehouse.readers.published.layout import UNCLEAR, Panel
from warehouse.readers.records import cell_text
from warehouse.readers.source import select_sheets
from warehouse.writers.marks import FIGURES, GUESS, NOT_READ, OPEN, SECTOR, MarkedSheet

_MOST_COPIED = 200_000
"""If a sheet's copies had more cells than this, each shows only the rows around its panel."""
_MOST_CELLS = 5_000_000
"""Excel is too slow to colour more, and nobody could check them."""
_MOST_ROWS, _MOST_COLUMNS = 1_048_000, 16_380
"""Excel's limits, less room for the marks."""

Roles = dict[int, list[str]]


def marked_sheets(
    grids: Sequence[Grid],
    panels: Sequence[Panel],
    stated: Mapping[str, str],
    problem: str | None,
    decimal: str | None,
) -> list[MarkedSheet]:
    """`problem` is why the reading was refused; without one, the identities have proved it."""
    grids = [grid for grid in grids if grid.filled.any()]
    if not grids:
        raise InputError("There is nothing to mark: every sheet is empty.")
    _require_markable(grids)
    panels = _with_stated(panels, stated)
    marked, spare = [], []
    for grid in grids:
        here = [panel for panel in panels if _lies_on(panel, grid, grids)]
        marked += [_marked(panel, here, grid, problem, decimal) for panel in here]
        if not here:
            needed = {} if panels else {"region": UNCLEAR, "year": UNCLEAR}
            facts = needed | dict(stated)
            sheet = _marked(Panel(UNCLEAR, [], [], facts=facts), [], grid, problem, decimal)
            spare.append(replace(sheet, holds=words.NOTHING, message="") if panels else sheet)
    return marked + spare


def _require_markable(grids: Sequence[Grid]) -> None:
    for grid in grids:
        if grid.shape[0] > _MOST_ROWS or grid.shape[1] > _MOST_COLUMNS:
            raise InputError(f"{grid.sheet.title} is too large for Excel. Use a layout instead.")
    if (cells := sum(int(grid.filled.sum()) for grid in grids)) > _MOST_CELLS:
        raise InputError(
            f"These sheets have {cells:,} cells, too many to mark. Name one table's with --sheet."
        )


def _lies_on(panel: Panel, grid: Grid, grids: Sequence[Grid]) -> bool:
    wanted = [panel.facts["sheet"]] if "sheet" in panel.facts else []
    chosen = select_sheets([other.sheet for other in grids], wanted)
    return any(sheet is grid.sheet for sheet in chosen)


def _with_stated(panels: Sequence[Panel], stated: Mapping[str, str]) -> list[Panel]:
    """The user's flags go into the workbook, so that it loads without them."""
    if len({panel.facts["unit"] for panel in panels if "unit" in panel.facts}) > 1:
        # The parts must keep their own units to be converted to one.
        stated = {name: value for name, value in stated.items() if name != "unit"}
    return [replace(panel, facts=_facts_with(stated, panel)) for panel in panels]


def _facts_with(stated: Mapping[str, str], panel: Panel) -> dict[str, str]:
    if panel.facts.get("figure") == LIST_OF_NAMES:
        return panel.facts
    facts = {"region": UNCLEAR, "year": UNCLEAR} | panel.facts
    for name, value in stated.items():
        found = facts.get(name, UNCLEAR)
        # Among accounts, these two flags choose from what the file has.
        only_chooses = panel.content == "accounts" and name in ("figure", "prices")
        if found == UNCLEAR or not (only_chooses or places_of(found)):
            facts[name] = value
    return facts


def _marked(
    panel: Panel, neighbours: Sequence[Panel], grid: Grid, problem: str | None, decimal: str | None
) -> MarkedSheet:
    down, across = _roles(panel)
    shown = _shown_rows(panel, neighbours, grid, down)
    has_figure = np.nan_to_num(grid.numbers) != 0
    for roles, side, others, crossing in (
        (down, "rows", _figure_lines(neighbours, "rows"), has_figure[:, panel.columns].any(axis=1)),
        (
            across,
            "columns",
            _figure_lines(neighbours, "columns"),
            has_figure[panel.rows].any(axis=0),
        ),
    ):
        for line in np.flatnonzero(crossing).tolist():
            if problem is None or line in others:
                roles.setdefault(line, [NOT_READ])
        for line in (line for guessed, line in panel.guesses if guessed == side):
            if roles.get(line, [OPEN]) != [OPEN]:
                roles[line] = [GUESS + words.joined(roles[line])]
    holds = words.CONTENTS.get(panel.content, OPEN)
    is_proved = problem is None and ("content", 0) not in panel.guesses
    is_backwards = len(panel.columns) > 1 and panel.columns[0] > panel.columns[-1]
    figure_rows, figure_columns = (_figure_lines([panel], side) for side in ("rows", "columns"))
    rows = {
        row: _cells(grid, row, figure_columns if row in figure_rows else set()) for row in shown
    }
    labels = [cell for cells in rows.values() for cell in cells if isinstance(cell, str) and cell]
    is_persian = 2 * sum(bool(PERSIAN.search(label)) for label in labels) > len(set(labels))
    return MarkedSheet(
        name=grid.sheet.name or grid.sheet.path.stem,
        holds=holds if is_proved or holds == OPEN else GUESS + holds,
        facts=_facts(panel, grid, decimal, is_backwards),
        rows=rows,
        row_roles={line: words.joined(roles) for line, roles in down.items()},
        column_roles={line: words.joined(roles) for line, roles in across.items()},
        message=problem or "",
        is_right_to_left=is_persian and not is_backwards,
    )


def _roles(panel: Panel) -> tuple[Roles, Roles]:
    """The roles of the rows and of the columns, in words."""
    matrix = FIGURES if panel.content == "accounts" else SECTOR
    down = {row: [matrix] for row in panel.rows}
    across = {col: [matrix] for col in panel.columns}
    for roles, codes, names, others in (
        (down, panel.column_codes, panel.column_names, panel.other_rows),
        (across, panel.row_codes, panel.row_names, panel.other_columns),
    ):
        for line, role in ((codes, words.CODES), (names, words.NAMES)):
            if line is not None:
                roles.setdefault(line, []).append(role)
        for line, given in others.items():
            roles.setdefault(line, []).extend(map(words.in_words, given))
    for fact, role in words.PLACES.items() if panel.content == "accounts" else ():
        for place in places_of(panel.facts.get(fact, "")):
            for line in place.lines:
                part = f", part {place.part}" if place.part else ""
                (down if place.side == "row" else across).setdefault(line, []).append(role + part)
    return down, across


def _figure_lines(panels: Sequence[Panel], side: str) -> set[int]:
    return {
        line
        for panel in panels
        for line in (*getattr(panel, side), *getattr(panel, f"other_{side}"))
    }


def _shown_rows(panel: Panel, neighbours: Sequence[Panel], grid: Grid, roles: Roles) -> list[int]:
    """All rows; or of a long stack of panels, the titles and what lies between the next two."""
    height = int(np.flatnonzero(grid.filled.any(axis=1))[-1]) + 1
    height = max(height, max(roles, default=0) + 1)
    mine = _figure_lines([panel], "rows")
    if len(neighbours) * grid.numbers.size <= _MOST_COPIED or not mine:
        return list(range(height))
    taken = _figure_lines(neighbours, "rows")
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
    values = {
        name: words.TEMPLATES.get(value, value)
        for name, value in panel.facts.items()
        if name != "sheet" and not (name in words.PLACES and places_of(value))
    }
    mark = words.DECIMALS[decimal or grid.decimal]
    return (
        {label: values.pop(name, "") for name, label in words.FACTS.items()}
        | values
        | {
            words.DECIMAL: GUESS + mark if grid.other_reading else mark,
            words.ORDER: words.BACKWARDS if is_backwards else words.FORWARDS,
            words.PADDING: str(panel.pad_codes or ""),
            words.FILE: grid.sheet.path.name,
            words.SHEET: grid.sheet.name or "",
        }
    )
