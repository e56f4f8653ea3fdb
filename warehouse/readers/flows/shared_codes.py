"""Neighbouring lines under one code, such as a sector's foreign and domestic firms, as one."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from ioanalytics.table import Note
from warehouse.readers.files.cell_names import as_ranges
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.model import Axis, Panel


def with_shared_codes_added(panel: Panel, grid: Grid, notes: list[Note]) -> tuple[Panel, Grid]:
    """The first line of each code gets the figures of all, and the others leave the panel."""
    for axis in Axis:
        groups = [lines for lines in _by_code(panel, grid, axis) if len(lines) > 1]
        if not groups:
            continue
        grid.require_inside(panel.rows, panel.columns)
        grid = replace(grid, numbers=grid.numbers.copy())
        figures = grid.numbers if axis is Axis.ROW else grid.numbers.T
        across = [*panel.lines(axis.other), *panel.borders[axis.other]]
        for first, *others in groups:
            figures[first, across] = np.nansum(figures[np.ix_([first, *others], across)], axis=0)
            figures[np.ix_(others, across)] = 0
        added = {line for _, *others in groups for line in others}
        kept = [line for line in panel.lines(axis) if line not in added]
        panel = replace(panel, rows=kept) if axis is Axis.ROW else replace(panel, columns=kept)
        example = as_ranges(groups[0], axis.name_of)
        text = (
            f"{len(groups)} codes have several {axis}s each, such as {example}. These were added."
        )
        notes.append(Note("lines-added", text))
    return panel, grid


def _by_code(panel: Panel, grid: Grid, axis: Axis) -> list[list[int]]:
    """Runs of lines with one code. Under two different names, a code is mistyped, and no run."""

    def label(line: int, codes: int | None) -> str:
        if codes is None:
            return ""
        return grid.text(line, codes) if axis is Axis.ROW else grid.text(codes, line)

    codes, names = (panel.row_codes, panel.row_names)
    if axis is Axis.COLUMN:
        codes, names = panel.column_codes, panel.column_names
    runs = [
        list(run) for code, run in groupby(panel.lines(axis), lambda at: label(at, codes)) if code
    ]
    # One repeated code among many is more likely a slip, unless the names say otherwise.
    is_systematic = sum(len(run) > 1 for run in runs) > 1
    return [
        run
        for run in runs
        if len({label(line, names) for line in run} - {""}) <= 1
        and (is_systematic or names is not None)
    ]
