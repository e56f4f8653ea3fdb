"""Matrices of figures, with labelled rows and columns."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from statistics import median_low

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.precision import LAST_DIGIT
from warehouse.readers.files.cell_names import cell_name
from warehouse.readers.flows.areas import Area
from warehouse.readers.flows.pairing import matches
from warehouse.readers.flows.suggestions import suggested_column_role, suggested_row_role
from warehouse.readers.flows.totals import find_totals
from warehouse.readers.layout.captions import first_said
from warehouse.readers.layout.labels import is_running
from warehouse.readers.layout.model import Content
from warehouse.readers.layout.roles import Kind, Role, kind_of
from warehouse.readers.layout.rounding import rounding_unit
from warehouse.readers.layout.subtotals import Sums
from warehouse.readers.layout.vocabulary import is_total, meaning

_LARGEST_RATIO, _NEARLY_ALL = 10, 0.95
"""No coefficient or cell of an inverse is larger, though a few lines beside them may be."""
_MANY = 8
"""No kind of final use is divided into so many columns under one heading."""
_WIDEST_GROUP = 60
"""A merged heading spans no more columns than this."""


@dataclass(eq=False)
class LineLabel:
    """A row's or column's label. `cells` has its cell in each line of labels, the nearest
    first.

    `texts` are those of them that are its own, `groups` the merged headings above it, and `places`
    its row or column in each area.
    """

    cells: list[str]
    texts: list[str]
    groups: list[str]
    places: dict[Area, int]
    is_marked_sector: bool = False
    marked_role: Role | None = None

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
    def row_role(self) -> Role | None:
        return suggested_row_role(self.texts)

    @cached_property
    def column_role(self) -> Role | None:
        return suggested_column_role(self.texts, self.groups)


@dataclass(eq=False)
class MatrixAxis:
    """The rows or the columns of a matrix, with a line of `figures` for each."""

    labels: list[LineLabel]
    figures: Array
    unit: float
    _pairings: dict["MatrixAxis", list[dict[int, int]]] = field(default_factory=dict)

    @cached_property
    def sums(self) -> Sums:
        return find_totals(self.figures, self.unit, [line.is_total for line in self.labels])

    @cached_property
    def is_empty(self) -> list[bool]:
        return [not (abs(line) > 0).any() for line in self.figures]

    @cached_property
    def leaves(self) -> list[int]:
        """The lines that repeat no others."""
        return [
            at
            for at, line in enumerate(self.labels)
            if at not in self.sums and not line.is_part and at not in self.spacers
        ]

    @cached_property
    def spacers(self) -> set[int]:
        """The lines without figures that are no absent sectors: they have fewer labels."""
        usual = max(1, median_low(len(line.texts) for line in self.labels))
        empty = ((at, line) for at, line in enumerate(self.labels) if self.is_empty[at])
        spacers = {at for at, line in empty if line.is_total or len(line.texts) < usual}
        # An analyst's checks have no label, and differ from nothing by a rounding error.
        bare = [at for at, line in enumerate(self.labels) if not line.texts]
        dust = LAST_DIGIT * np.nanmax(abs(self.figures), initial=0) if bare else 0
        return spacers | {at for at in bare if not (abs(self.figures[at]) > dust).any()}

    @cached_property
    def marked_sectors(self) -> tuple[int, ...]:
        """The lines from the first to the last that the user marked, less the totals between."""
        marked = [at for at, label in enumerate(self.labels) if label.is_marked_sector]
        leaves = (at for at in self.leaves if not self.labels[at].marked_role)
        between = [at for at in leaves if marked and marked[0] < at < marked[-1]]
        return tuple(sorted({*marked, *between})) if len(marked) > 1 else ()

    @cached_property
    def filled_leaves(self) -> set[int]:
        return {at for at in self.leaves if not self.is_empty[at] and self.labels[at].texts}

    @cached_property
    def label_lines(self) -> list[tuple[list[str], bool]]:
        """Each line of labels, and whether it merely counts."""
        depth = max(len(line.cells) for line in self.labels)
        padded = [line.cells + [""] * (depth - len(line.cells)) for line in self.labels]
        return [(list(labels), is_running(labels)) for labels in zip(*padded, strict=True)]

    def pairings(self, other: "MatrixAxis") -> list[dict[int, int]]:
        """Where its lines stand in another axis: by codes or names, and by running numbers."""
        if other not in self._pairings:
            best: list[dict[int, int]] = [{}, {}]
            for labels, counts in self.label_lines:
                for others, other_counts in other.label_lines:
                    kind, found = counts and other_counts, matches(labels, others)
                    best[kind] = max(best[kind], found, key=len)
            names = matches(*([line.name for line in axis.labels] for axis in (self, other)))
            taken = set(best[0].values())
            best[0] = {at: to for at, to in names.items() if to not in taken} | best[0]
            self._pairings[other] = best
        return self._pairings[other]


@dataclass(eq=False)
class Matrix:
    """`printed` is NaN where a cell has no figure. `scales` brings each area to a common unit."""

    scales: dict[Area, float]
    row_labels: list[LineLabel]
    column_labels: list[LineLabel]
    printed: Array
    unit: float

    @cached_property
    def rows(self) -> MatrixAxis:
        return MatrixAxis(self.row_labels, self.printed, self.unit)

    @cached_property
    def columns(self) -> MatrixAxis:
        return MatrixAxis(self.column_labels, np.ascontiguousarray(self.printed.T), self.unit)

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

    def by_titles(self, read: Callable[[Sequence[str]], str | None]) -> str | None:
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
        return any(kind_of(label.row_role) is Kind.VALUE_ADDED for label in self.row_labels)

    @cached_property
    def column_roles(self) -> set[Role]:
        """The roles that the columns' labels suggest."""
        return {label.column_role for label in self.column_labels if label.column_role}

    @cached_property
    def origin(self) -> Content | None:
        """Domestic, from other regions or from abroad, by its titles."""
        origin = self.by_titles(partial(meaning, "origins"))
        return Content(origin) if origin else None

    @cached_property
    def kind(self) -> str | None:
        """`symmetric`, `use` or `supply`."""
        return self.by_titles(partial(meaning, "tables"))

    @property
    def place(self) -> str:
        area, sheet = self.area, self.area.grid.sheet.name
        corners = (cell_name(area.rows[end], area.cols[end]) for end in (0, -1))
        return (f"'{sheet}'!" if sheet else "") + ":".join(corners)


def matrix_of(area: Area, scale: float) -> Matrix:
    text, kept = area.grid.text, {*area.cols, *area.stub}
    labels = [[text(row, col) for col in area.stub] for row in area.rows]
    rows = _lines(area, area.rows, labels, [[] for _ in labels])
    headings = [[area.grid.heading(r, col, kept) for r in area.headers] for col in area.cols]
    columns = _lines(area, area.cols, headings, [_groups(area, col) for col in area.cols])
    # A lone line may be named by its title alone.
    for lines in (rows, columns):
        if len(lines) == 1 and not any(map(str.isalpha, lines[0].name)):
            lines[0].texts = list(filter(None, [*area.titles[:1], area.grid.sheet.name]))
    printed = area.grid.numbers[np.ix_(area.rows, area.cols)]
    unit = rounding_unit(printed) * scale
    printed *= scale
    return Matrix({area: scale}, rows, columns, printed, unit)


def _lines(
    area: Area, places: list[int], labels: list[list[str]], groups: list[list[str]]
) -> list[LineLabel]:
    """A label that most lines share, such as P2 over every industry, says nothing of any."""
    counts = Counter(label for line in (*labels, *groups) for label in set(line))
    common = {label for label, count in counts.items() if count >= max(_MANY, len(labels) / 3)}

    def telling(texts: list[str]) -> list[str]:
        return [text for text in dict.fromkeys(texts) if text and text not in common]

    return [
        LineLabel(line, telling(line), telling(above), {area: place})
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
