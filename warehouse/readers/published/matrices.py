"""Labelled matrices of figures, each from one area or from several that continue each other."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from statistics import median_low

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.spelling import key
from warehouse.readers.grid import cell_name
from warehouse.readers.published.areas import Area
from warehouse.readers.published.labels import is_running, matches, with_gaps_filled
from warehouse.readers.published.layout import heading
from warehouse.readers.published.senses import column_sense, first_said, row_sense
from warehouse.readers.published.sums import Sums, find_sums, rounding_unit
from warehouse.readers.vocabulary import is_total, meaning

_MOSTLY = 0.7
"""Two pieces of one matrix share at least this much of the shorter side's labels."""
_LARGEST_RATIO, _NEARLY_ALL = 10, 0.95
"""No coefficient or cell of an inverse is larger, though a few lines beside them may be."""
_MANY = 8
"""No kind of final use is divided into so many columns under one heading."""
_WIDEST_GROUP = 60
"""A merged heading spans no more columns than this."""


@dataclass(eq=False)
class Line:
    """A row or a column. `labels` has its cell in each line of labels, the nearest first.

    `texts` are those of them that are its own, `groups` the merged headings above it, and `places`
    its row or column in each area.
    """

    labels: list[str]
    texts: list[str]
    groups: list[str]
    places: dict[Area, int]

    @cached_property
    def name(self) -> str:
        return max(self.texts, key=len, default="")

    @cached_property
    def is_total(self) -> bool:
        return is_total(self.texts)

    @cached_property
    def is_part(self) -> bool:
        """Whether it is marked "of which"."""
        return meaning("asides", self.texts) == "part"

    @cached_property
    def as_row(self) -> str | None:
        return row_sense(self.texts)

    @cached_property
    def as_column(self) -> str | None:
        return column_sense(self.texts, self.groups)


@dataclass(eq=False)
class Axis:
    """The rows or the columns of a matrix, with a line of `figures` for each."""

    lines: list[Line]
    figures: Array
    unit: float
    _pairings: dict["Axis", list[dict[int, int]]] = field(default_factory=dict)

    @cached_property
    def sums(self) -> Sums:
        return find_sums(self.figures, self.unit, [line.is_total for line in self.lines])

    @cached_property
    def is_empty(self) -> list[bool]:
        return list(~np.nan_to_num(self.figures).any(axis=1))

    @cached_property
    def leaves(self) -> list[int]:
        """The lines that repeat no others."""
        return [
            at
            for at, line in enumerate(self.lines)
            if at not in self.sums and not line.is_part and at not in self.spacers
        ]

    @cached_property
    def spacers(self) -> set[int]:
        """The lines without figures that are no absent sectors: they have fewer labels."""
        usual = max(1, median_low(len(line.texts) for line in self.lines))
        empty = ((at, line) for at, line in enumerate(self.lines) if self.is_empty[at])
        return {at for at, line in empty if line.is_total or len(line.texts) < usual}

    @cached_property
    def filled_leaves(self) -> set[int]:
        return {at for at in self.leaves if not self.is_empty[at] and self.lines[at].texts}

    @cached_property
    def label_lines(self) -> list[tuple[list[str], bool]]:
        """Each line of labels, and whether it merely counts."""
        depth = max(len(line.labels) for line in self.lines)
        padded = [line.labels + [""] * (depth - len(line.labels)) for line in self.lines]
        return [(list(labels), is_running(labels)) for labels in zip(*padded, strict=True)]

    def pairings(self, other: "Axis") -> list[dict[int, int]]:
        """Where its lines stand in another axis: by codes or names, and by running numbers."""
        if other not in self._pairings:
            best: list[dict[int, int]] = [{}, {}]
            for labels, counts in self.label_lines:
                for others, other_counts in other.label_lines:
                    kind, found = counts and other_counts, matches(labels, others)
                    best[kind] = max(best[kind], found, key=len)
            names = matches(*([line.name for line in axis.lines] for axis in (self, other)))
            taken = set(best[0].values())
            best[0] = {at: to for at, to in names.items() if to not in taken} | best[0]
            self._pairings[other] = best
        return self._pairings[other]


@dataclass(eq=False)
class Matrix:
    """`printed` is NaN where a cell has no figure. `scales` brings each area to a common unit."""

    scales: dict[Area, float]
    row_lines: list[Line]
    column_lines: list[Line]
    printed: Array
    unit: float

    @cached_property
    def rows(self) -> Axis:
        return Axis(self.row_lines, self.printed, self.unit)

    @cached_property
    def columns(self) -> Axis:
        return Axis(self.column_lines, np.ascontiguousarray(self.printed.T), self.unit)

    @cached_property
    def values(self) -> Array:
        return np.nan_to_num(self.printed)

    @property
    def area(self) -> Area:
        return next(iter(self.scales))

    @cached_property
    def titles(self) -> list[str]:
        sheet = self.area.grid.sheet
        return [*self.area.titles, sheet.name or "", sheet.path.stem]

    def said(self, read: Callable[[Sequence[str]], str | None]) -> str | None:
        """What the first title says that says anything."""
        return first_said(read, self.titles)

    @cached_property
    def size(self) -> float:
        return float(abs(self.values).sum())

    @cached_property
    def holds_coefficients(self) -> bool:
        """By the size of its figures, most of which are fractions."""
        figures = abs(self.values[self.values != 0])
        if not figures.size:
            return False
        return bool(np.median(figures) < 1 and np.quantile(figures, _NEARLY_ALL) <= _LARGEST_RATIO)

    @cached_property
    def has_value_added(self) -> bool:
        return any((line.as_row or "").startswith("value_added") for line in self.row_lines)

    @cached_property
    def origin(self) -> str | None:
        """`domestic`, `regions` or `abroad`."""
        return self.said(partial(meaning, "origins"))

    @cached_property
    def kind(self) -> str | None:
        """`symmetric`, `use` or `supply`."""
        return self.said(partial(meaning, "tables"))

    @property
    def place(self) -> str:
        area, sheet = self.area, self.area.grid.sheet.name
        corners = (cell_name(area.rows[end], area.cols[end]) for end in (0, -1))
        return (f"'{sheet}'!" if sheet else "") + ":".join(corners)


def matrix_of(area: Area, scale: float = 1.0) -> Matrix:
    text, kept = area.grid.text, {*area.cols, *area.stub}
    labels = [[text(row, col) for col in area.stub] for row in area.rows]
    rows = _lines(area, area.rows, labels, [[] for _ in labels])
    headings = [[heading(area.grid, r, col, kept) for r in area.headers] for col in area.cols]
    columns = _lines(area, area.cols, headings, [_groups(area, col) for col in area.cols])
    # A lone line may be named by its title alone.
    for lines in (rows, columns):
        if len(lines) == 1 and not any(map(str.isalpha, lines[0].name)):
            lines[0].texts = list(filter(None, [*area.titles[:1], area.grid.sheet.name]))
    printed = area.grid.numbers[np.ix_(area.rows, area.cols)]
    return Matrix({area: scale}, rows, columns, printed * scale, rounding_unit(printed) * scale)


def _lines(
    area: Area, places: list[int], labels: list[list[str]], groups: list[list[str]]
) -> list[Line]:
    """A label that most lines share, such as P2 over every industry, says nothing of any."""
    counts = Counter(label for line in (*labels, *groups) for label in set(line))
    common = {label for label, count in counts.items() if count >= max(_MANY, len(labels) / 3)}

    def telling(texts: list[str]) -> list[str]:
        return [text for text in dict.fromkeys(texts) if text and text not in common]

    return [
        Line(line, telling(line), telling(above), {area: place})
        for place, line, above in zip(places, labels, groups, strict=True)
    ]


def _groups(area: Area, col: int) -> list[str]:
    """The merged headings above a column, which a file keeps in their first column alone."""
    grid = area.grid
    filled = [row for row in area.headers if grid.is_text[row, col]]
    found: list[str] = []
    start = max(min(area.cols), col - _WIDEST_GROUP)
    for row in reversed([row for row in area.headers if row < max(filled, default=-1)]):
        cells = np.flatnonzero(grid.filled[row, start : col + 1])
        if cells.size:
            start += int(cells[-1])
            is_over_others = any(grid.filled[below, start] for below in area.headers if below > row)
            found += [grid.text(row, start)] if start < col and is_over_others else []
    return found[::-1]


def with_continuations(matrices: Sequence[Matrix]) -> Iterator[Matrix]:
    """Each matrix alone, and then with more and more of those that continue it.

    A matrix may be folded into pieces, or have final use or value added on sheets of their own.
    """
    matrices = _fused(matrices)
    for at, matrix in enumerate(matrices):
        yield matrix
        if min(matrix.printed.shape) < 2:
            continue
        grown = shown = matrix
        others = [*matrices[at + 1 :], *(m for m in matrices[:at] if _is_strip(m, matrix))]
        others.sort(key=partial(_is_elsewhere, matrix))
        for other in others:
            agrees = None in (matrix.origin, other.origin) or matrix.origin == other.origin
            if agrees and (joined := _joined(grown, other)):
                added = (
                    *(line.as_row for line in joined.row_lines[len(grown.row_lines) :]),
                    *(line.as_column for line in joined.column_lines[len(grown.column_lines) :]),
                )
                grown = joined
                # A piece with nothing but further sectors cannot complete a table.
                if any(added):
                    yield (shown := grown)
        if grown is not shown:
            yield grown


def _fused(matrices: Sequence[Matrix]) -> list[Matrix]:
    """Pieces that stand side by side on the same rows are one matrix from the start."""
    fused: list[Matrix] = []
    for matrix in matrices:
        left = fused[-1].area if fused else None
        is_beside = left and (left.grid, left.rows) == (matrix.area.grid, matrix.area.rows)
        if is_beside and (joined := _joined(fused[-1], matrix)):
            fused[-1] = joined
        else:
            fused.append(matrix)
    return fused


def _is_elsewhere(matrix: Matrix, other: Matrix) -> bool:
    return other.area.grid is not matrix.area.grid


def _is_strip(other: Matrix, matrix: Matrix) -> bool:
    return 2 * other.printed.size < matrix.printed.size


def _joined(matrix: Matrix, other: Matrix) -> Matrix | None:
    """Both as one, if they share their rows and not their columns, or the other way round."""
    axes = (matrix.rows, other.rows), (matrix.columns, other.columns)
    are_new = [_are_new(*pair) for pair in axes]
    for shared in (0, 1):
        if are_new[1 - shared] and (places := _shared_places(*axes[shared])):
            break
    else:
        return None
    if shared == 0:
        places = _level_rows(matrix, other, set(places.values())) | places
    rows, row_places = _extended(*axes[0], places if shared == 0 else {})
    columns, column_places = _extended(*axes[1], places if shared == 1 else {})
    printed = np.full((len(rows), len(columns)), np.nan)
    printed[: len(matrix.row_lines), : len(matrix.column_lines)] = matrix.printed
    printed[np.ix_(row_places, column_places)] = other.printed
    return Matrix(
        matrix.scales | other.scales, rows, columns, printed, max(matrix.unit, other.unit)
    )


def _level_rows(matrix: Matrix, other: Matrix, taken: set[int]) -> dict[int, int]:
    """Side by side, a row that only one of the two labels is the same row in both."""
    if (matrix.area.grid, matrix.area.rows) != (other.area.grid, other.area.rows):
        return {}
    pairs = enumerate(zip(matrix.row_lines, other.row_lines, strict=False))
    return {at: at for at, (a, b) in pairs if at not in taken and not (a.texts and b.texts)}


def _are_new(axis: Axis, other: Axis) -> bool:
    known = {key(line.name) for line in axis.lines if not line.is_total} - {""}
    by_name = {at for at, line in enumerate(other.lines) if key(line.name) in known}
    by_code = {at for at in other.pairings(axis)[0] if not other.lines[at].is_total}
    repeated = len(by_name | by_code)
    return repeated <= (1 - _MOSTLY) * min(len(axis.lines), len(other.lines))


def _shared_places(axis: Axis, other: Axis) -> dict[int, int]:
    """Where each line of the other axis stands in this one, if the two list the same."""
    shorter, longer = sorted(sum(bool(line.texts) for line in x.lines) for x in (axis, other))
    for found in other.pairings(axis):
        if len(found) >= max(2, _MOSTLY * shorter, longer / 3):
            inner = range(min(found), max(found) + 1)
            return with_gaps_filled(found, inner, range(len(axis.lines)))
    return {}


def _extended(axis: Axis, other: Axis, shared: dict[int, int]) -> tuple[list[Line], list[int]]:
    """The lines of both axes, and the place of each of the other's among them."""
    lines, places = list(axis.lines), []
    for at, line in enumerate(other.lines):
        if at in shared:
            known = lines[shared[at]]
            lines[shared[at]] = replace(known if known.texts else line, places=known.places | line.places)
        else:
            lines.append(line)
        places.append(shared.get(at, len(lines) - 1))
    return lines, places
