"""Which columns hold figures, and which hold labels, even if these are numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.spelling import tidy
from warehouse.readers.accounts.words import figures_in, period_of
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.captions import heading_kind, money_unit
from warehouse.readers.layout.labels import MOSTLY, go_together
from warehouse.readers.layout.vocabulary import meaning

_SAMPLE = 400
"""So many rows tell what a column holds."""
_HEADING_ROWS = 4
"""A column's own heading lies within so many rows above the figures."""
_SHORT_HEADING = 30
_LONGEST_FLAG = 3
_WIDEST_YEARS = 80
"""No series of accounts spans more years."""
LONGEST_STEP = 10
"""Benchmark years lie at most a decade apart."""
COUNTING = 5
"""So many numbers in turn are running numbers, and no figures."""
_SPOILT = re.compile(r"[^\w\s]{0,2}\d[\d., ]*\D{0,5}")


def are_years(texts: Sequence[str]) -> bool:
    """Whether some numbers are years, and not figures that happen to look like them."""
    years = {period_of(text)[0] for text in set(texts)}
    if not years or None in years:
        return False
    steps = np.diff(sorted(filter(None, years)))
    return bool(steps.sum() <= _WIDEST_YEARS and (steps <= LONGEST_STEP).all())


def is_unit_line(grid: Grid, row: int, width: int) -> bool:
    """Whether a row is a title that ends with the unit in brackets, above `width` figures."""
    cols = np.flatnonzero(grid.filled[row]).tolist()
    if not 0 < len(cols) <= 2 < width:
        return False
    last = grid.text(row, cols[-1])
    is_set_off = last.startswith(("(", "（", "[")) or meaning("remarks", [last]) == "unit"
    return is_set_off and bool(money_unit([last])) and (len(cols) == 1 or cols[0] <= 1)


@dataclass
class _Band:
    """The columns of some rows of figures. The arrays count each column's cells of one kind."""

    grid: Grid
    rows: list[int]
    header_rows: list[int]
    numbers: Array
    words: Array
    marks: Array

    @cached_property
    def used(self) -> list[int]:
        is_headed = self.grid.filled[self.header_rows].any(axis=0)
        return list(np.flatnonzero(self.numbers + self.words + self.marks + is_headed).tolist())

    @property
    def sample(self) -> list[int]:
        return self.rows[:_SAMPLE]

    def headings(self, col: int) -> list[str]:
        return [text for row in self.header_rows if (text := self.grid.text(row, col))]

    def heading(self, col: int) -> str:
        return "".join(self.headings(col)[-1:])


def side_by_side(
    grid: Grid, is_figure: Mask, rows: list[int], head: list[int]
) -> list[tuple[list[int], list[int]]]:
    """The columns of labels and of figures of each block in a band of rows."""
    band = _band(grid, is_figure, rows, head)
    worded = [col for col in band.used if _is_worded(band, col)]
    others = [col for col in band.used if col not in worded]
    dated = [col for col in others if _is_dated(grid, band.header_rows, col)]
    if not dated and (value := _value_column(band, worded, others)) is not None:
        filled = [col for col in band.used if band.numbers[col] + band.words[col]]
        return [([col for col in filled if col != value], [value])]
    names = _name_columns(band, worded, min(others, default=0))
    coded = _code_columns(band, others, names, dated)
    labels = sorted(names + coded)
    rest = [col for col in others if col not in coded]
    return _grouped(labels, _figure_columns(band, rest, labels, dated))


def _band(grid: Grid, is_figure: Mask, rows: list[int], head: list[int]) -> _Band:
    numbers = (~np.isnan(grid.numbers[rows])).sum(axis=0)
    words = (grid.is_text[rows] & ~is_figure[rows]).sum(axis=0)
    width = int(np.count_nonzero(numbers))
    headed = [r for r in head if grid.filled[r].sum() > 1 and not is_unit_line(grid, r, width)]
    header_rows = headed[-_HEADING_ROWS:] or head[-1:]
    return _Band(grid, rows, header_rows, numbers, words, is_figure[rows].sum(axis=0) - numbers)


def _is_worded(band: _Band, col: int) -> bool:
    is_mostly_text = band.words[col] > band.numbers[col] + band.marks[col] / 2
    return bool(is_mostly_text) and not _holds_spoilt_figures(band, col)


def _value_column(band: _Band, worded: list[int], others: list[int]) -> int | None:
    """The one column of figures, where each row is a record."""
    values = [c for c in others if band.numbers[c] and heading_kind(band.heading(c)) == "value"]
    is_one = len(values) == 1 and _are_records(band.grid, band.rows, worded, values[0])
    return values[0] if is_one else None


def _name_columns(band: _Band, worded: list[int], first_figures: int) -> list[int]:
    """The columns of words, but for flags, which stand right beside their figures."""
    beside = [col for col in worded if col > first_figures and col - 1 in band.used]
    flags = [col for col in beside if _holds_flags(band.grid, band.sample, col)]
    return [col for col in worded if col not in flags]


def _code_columns(band: _Band, others: list[int], names: list[int], dated: list[int]) -> list[int]:
    """The columns of numbers that label the rows."""

    def is_before_years(col: int) -> bool:
        is_before = bool(dated) and col < dated[0]
        return is_before and _stands_before(band.grid, band.rows, col, names, dated[0])

    numeric = [col for col in others if band.numbers[col] and col not in dated]
    return [col for col in numeric if _holds_labels(band, col, names) or is_before_years(col)]


def _figure_columns(band: _Band, rest: list[int], labels: list[int], dated: list[int]) -> list[int]:
    """A column without numbers counts if it has a year, or stands among the figures."""
    start = min((col for col in rest if band.numbers[col]), default=band.grid.shape[1])
    after = min(start, max(labels, default=0))
    return [
        col
        for col in rest
        if band.numbers[col] + band.words[col]
        or col in dated
        or (col > max(after, min([start, *labels])) and _is_blank_figure(band, col))
    ]


def _is_dated(grid: Grid, headed: list[int], col: int) -> bool:
    periods = (period_of(grid.text(row, col)) for row in headed)
    return any(year and not rest for year, rest in periods)


def _holds_spoilt_figures(band: _Band, col: int) -> bool:
    """Texts such as `12 kg` under a year are figures, to be refused by cell, and no labels."""
    texts = (band.grid.text(row, col) for row in band.rows[:COUNTING])
    return period_of(band.heading(col))[0] is not None and all(map(_SPOILT.fullmatch, texts))


def _are_records(grid: Grid, rows: list[int], worded: list[int], value: int) -> bool:
    """A column headed "Value" may also stand beside others, such as "Share"."""
    return len(worded) > 1 or any(
        are_years([grid.text(row, col) for row in rows[:_SAMPLE]]) for col in range(value)
    )


def _holds_flags(grid: Grid, rows: list[int], col: int) -> bool:
    texts = [grid.text(row, col) for row in rows if grid.is_text[row, col]]
    distinct = set(texts)
    is_short = all(len(text) <= _LONGEST_FLAG and text.isascii() for text in distinct)
    is_sparse = len(texts) < len(rows) or len(distinct) <= len(rows) / COUNTING
    is_sparse |= len(distinct) == 1
    return is_short and is_sparse and len(distinct) <= COUNTING


def _is_blank_figure(band: _Band, col: int) -> bool:
    """Whether a column without a number is one of figures, all withheld or nil."""
    grid, headings = band.grid, band.headings(col)
    if "flag" in map(heading_kind, headings):
        return False
    is_marked = any(grid.text(row, col) for row in band.sample)
    is_merged = col + 1 < grid.shape[1] and not grid.text(band.rows[0] - 1, col + 1)
    return is_marked or (bool(headings) and not is_merged)


def _holds_labels(band: _Band, col: int, names: list[int]) -> bool:
    """Whether a column of numbers holds codes or years. `names` are the columns of text."""
    grid, heading = band.grid, band.heading(col)
    rows = [row for row in band.sample if not np.isnan(grid.numbers[row, col])]
    texts, numbers = [tidy(grid.text(row, col)) for row in rows], grid.numbers[rows, col]
    kind = heading_kind(heading)
    if not texts or kind == "value" or (figures_in(heading) and kind != "code"):
        return False
    is_headed_as_code = meaning("dimensions", [heading]) == "code" and len(heading) < _SHORT_HEADING
    return (
        kind in ("scale", "flag")
        or is_headed_as_code
        or _look_like_labels(texts, numbers, kind)
        or _stands_before_names(band, col, names)
        or (not (numbers % 1).any() and _are_whole_codes(band, col, texts, names))
    )


def _look_like_labels(texts: list[str], numbers: Array, kind: str | None) -> bool:
    """Years that repeat or count up, numbers with a leading zero, and running numbers."""
    if are_years(texts) and (kind == "year" or len(set(texts)) < len(texts) or _count(numbers)):
        return True
    is_padded = any(re.fullmatch(r"0\d+", text) for text in texts)
    return is_padded or (len(numbers) >= COUNTING and _count(numbers))


def _stands_before_names(band: _Band, col: int, names: list[int]) -> bool:
    """Whether it comes before all text, and the figures follow the text."""
    is_first = bool(names) and col < names[0] and not band.grid.is_text[band.sample, :col].any()
    return is_first and bool(np.isfinite(band.grid.numbers[band.sample, names[0] + 1 :]).any())


def _are_whole_codes(band: _Band, col: int, texts: list[str], names: list[int]) -> bool:
    """Whole numbers that repeat with the names beside them, or under the heading of a dimension."""
    repeats = len(set(texts)) < MOSTLY * len(texts)
    if repeats and col + 1 in names:
        codes, beside = ([band.grid.text(row, at) for row in band.sample] for at in (col, col + 1))
        if go_together(codes, beside):
            return True
    heading = band.heading(col)
    is_leading = not names or max(names) > col
    is_headed = heading_kind(heading) is not None and not meaning("sector_names", [heading])
    return is_leading and is_headed and (repeats or not col)


def _stands_before(grid: Grid, rows: list[int], col: int, names: list[int], dated: int) -> bool:
    """Before the first year, a column of numbers labels the rows unless it is a series too."""
    is_whole = not (np.nan_to_num(grid.numbers[rows, col]) % 1).any()
    return is_whole or any(col < name < dated for name in names)


def _count(numbers: Array) -> bool:
    return len(numbers) > 1 and bool((abs(np.diff(numbers[: 2 * COUNTING])) == 1).all())


def _grouped(labels: list[int], figures: list[int]) -> list[tuple[list[int], list[int]]]:
    """Labels after figures start a new block if figures follow; else they belong to the
    last."""
    groups: list[tuple[list[int], list[int]]] = [([], [])]
    for col in sorted(labels + figures):
        if col in figures:
            groups[-1][1].append(col)
        elif groups[-1][0] and groups[-1][1] and col < figures[-1]:
            groups.append(([col], []))
        else:
            groups[-1][0].append(col)
    return [group for group in groups if group[1]]
