"""Marks that do not describe a whole table, as hints to the search. Guesses count as no marks."""

from collections.abc import Sequence
from itertools import product

from warehouse.readers.files.grid import Grid
from warehouse.readers.files.source import Reading, Sheet
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.hints import Hints
from warehouse.readers.layout.model import Axis, Border, Content
from warehouse.readers.marked import words
from warehouse.readers.marked.frames import MarkedFrame, MarkedLine, read_frame
from warehouse.readers.marked.panels import mark_border, marked_metadata
from warehouse.readers.marked.reader import PlacedCopy, originals
from warehouse.writers.marks import ACCOUNTS, NOT_READ, SECTOR


def read_hints(
    sheets: Sequence[Sheet], reading: Reading, given: Given
) -> tuple[list[Grid], Given] | None:
    """The original sheets, and what is given with the marks added. None if they are of accounts."""
    frames = [read_frame(sheet) for sheet in sheets]
    frames = [frame for frame in frames if frame.holds.text.lower() != words.NOTHING]
    if not frames or any(ACCOUNTS in frame.holds.text.lower() for frame in frames):
        return None
    hints = {grid: _hints(copies) for grid, copies in originals(frames, reading)}
    first, *others = (marked_metadata(frame, Content.TOTAL) for frame in frames)
    agreed = (n for n, value in first.known().items() if all(o.get(n) == value for o in others))
    metadata = given.metadata.over(first.just(*agreed))
    return list(hints), given._replace(metadata=metadata, hints=hints)


def _hints(copies: list[PlacedCopy]) -> Hints:
    hints = Hints()
    for copy, axis in product(copies, Axis):
        for line, place in (copy.rows if axis is Axis.ROW else copy.columns).items():
            if not line.role.is_doubt:
                _add(hints, copy.frame, line, axis, place)
    for axis in Axis:
        hints.ignored[axis] -= {*hints.sectors[axis], *(at for a, at in hints.roles if a is axis)}
    content = words.CONTENTS_BY_NAME.get(copies[0].frame.holds.text.lower())
    if len(copies) == 1 and content and content.is_use and content is not Content.TOTAL:
        hints.origin = content
    return hints


def _add(hints: Hints, frame: MarkedFrame, line: MarkedLine, axis: Axis, place: int) -> None:
    border = Border()
    for text in words.split(line.role.text):
        if text.lower() == SECTOR:
            hints.sectors[axis].add(place)
        elif text.lower() == NOT_READ:
            hints.ignored[axis].add(place)
        elif text.lower() not in (words.CODES, words.NAMES):
            mark_border(frame, border, text, line, axis)
    if border.roles:
        hints.roles[axis, place] = border.roles[0]
