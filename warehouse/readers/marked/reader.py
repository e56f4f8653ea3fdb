"""A corrected marked workbook as a layout, and the original sheets as she left them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.files.errors import Location
from warehouse.readers.files.grid import Grid, read_grid
from warehouse.readers.files.limits import require_dense
from warehouse.readers.files.sheets import unused_name
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.layout.model import Axis, Metadata, Panel
from warehouse.readers.marked import words
from warehouse.readers.marked.frames import MarkedFrame, MarkedLine, read_frame
from warehouse.readers.marked.panels import is_unused, panel_of
from warehouse.writers.marks import NOT_READ


class Marks(NamedTuple):
    """The grids bear the originals' names, and `panels` count their lines as the originals do.

    `inserted` names the lines with a role that the originals lack. `addresses` has where some
    cells of the originals lie in the marked workbook, and `unmarked` warns of lines with figures
    and no role.
    """

    panels: list[Panel]
    grids: list[Grid]
    notes: list[Note]
    inserted: list[str]
    addresses: dict[Location, Location]
    unmarked: list[Note]


class PlacedCopy(NamedTuple):
    """A sheet with the place of each of its lines in the grid."""

    frame: MarkedFrame
    rows: dict[MarkedLine, int]
    columns: dict[MarkedLine, int]


def read_marks(sheets: Sequence[Sheet], reading: Reading, flags: Metadata) -> Marks:
    frames = [read_frame(sheet) for sheet in sheets]
    is_dropped = {frame: frame.holds.text.lower() == words.NOTHING for frame in frames}
    used = [frame for frame in frames if not (is_unused(frame) or is_dropped[frame])]
    if not used:
        problem = "nothing is marked yet. Choose what the sheet holds, and the role of each line."
        raise frames[0].error(frames[0].holds, problem)
    stated = [*flags.known(), *(["decimal"] if reading.decimal else [])]
    marks = Marks([], [], list(_unused_notes(frames, used)), [], {}, [])
    for grid, placed in originals(used, reading):
        panels = [panel_of(*copy, stated) for copy in placed]
        for copy, panel in zip(placed, panels, strict=True):
            panel.sheet = grid.sheet.name
            marks.addresses.update(_addresses(copy, grid))
            marks.unmarked.extend(_unmarked(copy, panel, grid, placed))
            marks.inserted.extend(_inserted(copy.frame))
        marks.panels.extend(panels)
        marks.grids.append(grid)
    return marks


def originals(frames: list[MarkedFrame], reading: Reading) -> list[tuple[Grid, list[PlacedCopy]]]:
    """Each original sheet as the user left it, with its marked copies."""
    by_original: dict[tuple[str, str], list[MarkedFrame]] = {}
    for frame in frames:
        original = frame.facts[words.FILE].text, frame.facts[words.SHEET].text
        by_original.setdefault(original, []).append(frame)
    found: list[tuple[Grid, list[PlacedCopy]]] = []
    for (file, name), copies in by_original.items():
        placed, is_named = _placed(copies), bool(name) or len(by_original) > 1
        distinct = unused_name(name or Path(file).stem, [grid.sheet.name for grid, _ in found])
        sheet = Sheet(Path(file), distinct if is_named else None, _merged(placed).copy)
        decimal = reading.decimal or _decimal(copies)
        found.append((read_grid(sheet, replace(reading, decimal=decimal)), placed))
    return found


def _unused_notes(frames: list[MarkedFrame], used: list[MarkedFrame]) -> Iterator[Note]:
    unused = [frame for frame in frames if frame not in used]
    for frame in (frame for frame in unused if not is_unused(frame)):
        text = f"{frame.sheet.title} has roles, but was not read: A2 says '{words.NOTHING}'."
        yield Note("unread-figures", text)
    if unused:
        names = listed((f"'{frame.sheet.name}'" for frame in unused), 12)
        yield Note("unused-sheets", f"Nothing was read from the sheets {names}.")


def _placed(copies: list[MarkedFrame]) -> list[PlacedCopy]:
    """Inserted lines are given places beyond the original's."""

    def places(axis: Axis) -> list[dict[MarkedLine, int]]:
        lines = [frame.lines(axis) for frame in copies]
        last = max(line.original or 0 for of_copy in lines for line in of_copy)
        found: list[dict[MarkedLine, int]] = []
        for of_copy in lines:
            found.append({})
            for line in of_copy:
                if line.original is not None:
                    found[-1][line] = line.original
                elif line.role.text:
                    last += 1
                    found[-1][line] = last
        return found

    return list(map(PlacedCopy, copies, places(Axis.ROW), places(Axis.COLUMN)))


def _is_read(line: MarkedLine) -> bool:
    return line.role.text.lower() not in ("", NOT_READ)


def _merged(copies: list[PlacedCopy]) -> list[list[Any]]:
    """One sheet from its copies. A cell counts as it is in the copy where it is read."""
    height = max(max(copy.rows.values()) for copy in copies) + 1
    width = max(max(copy.columns.values()) for copy in copies) + 1
    count = sum(len(copy.rows) * len(copy.columns) for copy in copies)
    require_dense(copies[0].frame.sheet.title, (height, width, count))
    cells: list[list[Any]] = [[""] * width for _ in range(height)]
    read_in: dict[tuple[int, int], MarkedFrame] = {}
    for frame, rows, columns in copies:
        across = [(col, place, _is_read(col)) for col, place in columns.items()]
        for row, down in rows.items():
            is_row_read = _is_read(row)
            for col, place, is_column_read in across:
                cell, earlier = frame.cell(row, col), read_in.get((down, place))
                if earlier is None:
                    cells[down][place] = cell
                if not (is_row_read and is_column_read):
                    continue
                if earlier and cell != cells[down][place]:
                    raise InputError(
                        f"{frame.sheet.title}, cell {cell_name(row.at, col.at)}, differs from its "
                        f"copy on the sheet '{earlier.sheet.name}'. Make the two alike."
                    )
                read_in[down, place] = frame
    return cells


def _decimal(copies: list[MarkedFrame]) -> str:
    marks = {shown: mark for mark, shown in words.DECIMALS.items()}
    first = copies[0].facts[words.DECIMAL].text.lower()
    for frame in copies:
        entry = frame.facts[words.DECIMAL]
        if first not in marks or entry.text.lower() != first:
            problem = f"choose the decimal mark, alike on all copies of a sheet: {listed(marks)}."
            raise frame.error(entry, problem)
    return marks[first]


def _addresses(copy: PlacedCopy, grid: Grid) -> dict[Location, Location]:
    """The cells that are read and hold no number, since a refusal may name one of them."""
    rows = {place: line.at for line, place in copy.rows.items() if _is_read(line)}
    columns = {place: line.at for line, place in copy.columns.items() if _is_read(line)}
    return {
        grid.location(row, col): Location(
            copy.frame.sheet.title, cell_name(rows[row], columns[col])
        )
        for row, col in np.argwhere(grid.filled & np.isnan(grid.numbers)).tolist()
        if row in rows and col in columns
    }


def _unmarked(
    copy: PlacedCopy, panel: Panel, grid: Grid, copies: list[PlacedCopy]
) -> Iterator[Note]:
    """Lines with figures beside the matrix that have no role on any copy of the sheet."""
    frame = copy.frame
    names = []
    for axis, lines, crossing in (
        (Axis.ROW, frame.rows, [col for col, at in copy.columns.items() if at in panel.columns]),
        (Axis.COLUMN, frame.columns, [row for row, at in copy.rows.items() if at in panel.rows]),
    ):
        marked = {
            line.original for other in copies for line in other.frame.lines(axis) if _is_read(line)
        }
        for line in lines:
            if line.role.text or (line.original is not None and line.original in marked):
                continue
            pairs = [(line, other) if axis is Axis.ROW else (other, line) for other in crossing]
            if any(_has_figure(copy, grid, *pair) for pair in pairs):
                names.append(f"{axis} {axis.name_of(line.at)}")
    if names:
        text = (
            f"{frame.sheet.title} has figures without a role in {listed(names, 8)}, which were "
            f"left out. Give them one, or mark them as '{NOT_READ}'."
        )
        yield Note("unread-figures", text)


def _has_figure(copy: PlacedCopy, grid: Grid, row: MarkedLine, col: MarkedLine) -> bool:
    if row in copy.rows and col in copy.columns:
        return bool(abs(grid.numbers[copy.rows[row], copy.columns[col]]) > 0)
    return copy.frame.cell(row, col) not in ("", 0)


def _inserted(frame: MarkedFrame) -> list[str]:
    return [
        f"{line.role.cell} of '{frame.sheet.name}'"
        for line in (*frame.rows, *frame.columns)
        if line.original is None and _is_read(line)
    ]
