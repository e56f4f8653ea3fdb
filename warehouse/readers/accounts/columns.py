"""Which columns hold figures, and which hold labels, even if these are numbers."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ioanalytics.table.arrays import Array, Mask
from ioanalytics.table.spelling import tidy
from warehouse.readers.accounts.labels import MOSTLY
from warehouse.readers.accounts.words import figures_in, money_unit, period_of
from warehouse.readers.grid import Grid
from warehouse.readers.vocabulary import meaning, meanings

_SAMPLE = 400
"""So many rows tell what a column holds."""
_HEADING_ROWS = 4
"""A column's own heading lies within so many rows above the figures."""
_LONGEST_HEADING = 80
_LONGEST_FLAG = 3
_WIDEST_YEARS = 80
"""No series of accounts spans more years."""
LONGEST_STEP = 10
"""Benchmark years lie at most a decade apart."""
COUNTING = 5
"""So many numbers in turn are running numbers, and no figures."""


@lru_cache(maxsize=4096)
def heading_kind(heading: str) -> str | None:
    """What a heading says its line holds. One that names two things says nothing.

    That is `year`, `region`, `sector`, a `code`, the `value`, its `scale`, or a `flag`.
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    if not heading or len(heading) > _LONGEST_HEADING:
        return None
    kinds = [*meanings("headings", [heading, spaced]), *meanings("dimensions", [spaced])]
    if kinds[:1] in (["flag"], ["scale"], ["value"]):
        return kinds[0]
    named = {kind for kind in kinds if kind != "code"}
    if len(named) > 1:
        return None
    return named.pop() if named else "code" if kinds else None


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


def side_by_side(
    grid: Grid, is_figure: Mask, rows: list[int], head: list[int]
) -> list[tuple[list[int], list[int]]]:
    """The columns of labels and of figures of each block in a band of rows."""
    numbers = (~np.isnan(grid.numbers[rows])).sum(axis=0)
    words = (grid.is_text[rows] & ~is_figure[rows]).sum(axis=0)
    marks = is_figure[rows].sum(axis=0) - numbers
    width = int(np.count_nonzero(numbers))
    headed = [r for r in head if grid.filled[r].sum() > 1 and not is_unit_line(grid, r, width)]
    headed = headed[-_HEADING_ROWS:] or head[-1:]
    is_headed = grid.filled[headed].any(axis=0)
    used = np.flatnonzero(numbers + words + marks + is_headed).tolist()
    headings = {col: [text for row in headed if (text := grid.text(row, col))] for col in used}
    worded = [col for col in used if words[col] > numbers[col] + marks[col] / 2]
    others = [col for col in used if col not in worded]
    kinds = {col: heading_kind("".join(headings[col][-1:])) for col in others if numbers[col]}
    values = [col for col, kind in kinds.items() if kind == "value"]
    dated = [col for col in others if _is_dated(grid, headed, col)]
    if len(values) == 1 and not dated and _are_records(grid, rows, worded, values[0]):
        return [([col for col in used if col != values[0] and numbers[col] + words[col]], values)]
    sample = rows[:_SAMPLE]
    flags = [
        col for col in worded if _holds_flags(grid, sample, col) and col > min(others, default=0)
    ]
    names = [col for col in worded if col not in flags]
    coded = [
        col
        for col in others
        if numbers[col]
        and col not in dated
        and (
            _holds_labels(grid, sample, col, headings[col], names)
            or (dated and col < dated[0] and _stands_before(grid, rows, col, names, dated[0]))
        )
    ]
    labels = sorted(names + coded)
    start = min((col for col in others if col not in coded and numbers[col]), default=grid.shape[1])
    figures = [
        col
        for col in others
        if col not in coded
        and (
            numbers[col]
            or col in dated
            or (
                col > min([start, *labels])
                and _is_blank_figure(
                    grid, rows, col, headings[col], col > start or col > max(labels, default=0)
                )
            )
        )
    ]
    return _grouped(labels, figures)


def _is_dated(grid: Grid, headed: list[int], col: int) -> bool:
    periods = (period_of(grid.text(row, col)) for row in headed)
    return any(year and not rest for year, rest in periods)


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


def _is_blank_figure(
    grid: Grid, rows: list[int], col: int, headings: list[str], is_among_figures: bool
) -> bool:
    """Whether a column without a number is one of figures, all withheld or nil."""
    if any(heading_kind(heading) == "flag" for heading in headings) or not is_among_figures:
        return False
    is_marked = any(grid.text(row, col) for row in rows[:_SAMPLE])
    is_merged = col + 1 < grid.shape[1] and not grid.text(rows[0] - 1, col + 1)
    return is_marked or (bool(headings) and not is_merged)


def _holds_labels(
    grid: Grid, rows: list[int], col: int, headings: list[str], names: list[int]
) -> bool:
    """Whether a column of numbers holds codes or years."""
    texts = [tidy(grid.text(row, col)) for row in rows if not np.isnan(grid.numbers[row, col])]
    numbers = grid.numbers[rows, col]
    numbers = numbers[~np.isnan(numbers)]
    heading = "".join(headings[-1:])
    kind = heading_kind(heading)
    if not texts or kind == "value" or (figures_in(heading) and kind != "code"):
        return False
    is_whole = not (numbers % 1).any()
    if kind in ("scale", "flag") or (
        meaning("dimensions", [heading]) == "code" and len(heading) < 30
    ):
        return True
    if are_years(texts) and (kind == "year" or len(set(texts)) < len(texts) or _count(numbers)):
        return True
    is_first = bool(names) and col < names[0] and not grid.is_text[rows, :col].any()
    if is_first and np.isfinite(grid.numbers[rows, names[0] + 1 :]).any():
        return True
    is_padded = any(re.fullmatch(r"0\d+", text) for text in texts)
    is_named = is_whole and col + 1 in names and _go_together(grid, rows, col, col + 1)
    is_leading = not any(name < col for name in names) or any(name > col for name in names)
    is_headed = (
        is_whole and kind is not None and is_leading and not meaning("sector_names", [heading])
    )
    repeats = len(set(texts)) < MOSTLY * len(texts)
    is_running = len(numbers) >= COUNTING and _count(numbers)
    return is_padded or is_running or (is_named and repeats) or (is_headed and (repeats or not col))


def _stands_before(grid: Grid, rows: list[int], col: int, names: list[int], dated: int) -> bool:
    """Before the first year, a column of numbers labels the rows unless it is a series too."""
    is_whole = not (np.nan_to_num(grid.numbers[rows, col]) % 1).any()
    return is_whole or any(col < name < dated for name in names)


def _count(numbers: Array) -> bool:
    return len(numbers) > 1 and bool((abs(np.diff(numbers[: 2 * COUNTING])) == 1).all())


def _go_together(grid: Grid, rows: list[int], first: int, second: int) -> bool:
    pairs = {(grid.text(row, first), grid.text(row, second)) for row in rows}
    return len(pairs) == len({code for code, _ in pairs}) == len({name for _, name in pairs})


def _grouped(labels: list[int], figures: list[int]) -> list[tuple[list[int], list[int]]]:
    """Labels after figures start a new block if figures follow; else they belong to the last."""
    groups: list[tuple[list[int], list[int]]] = [([], [])]
    for col in sorted(labels + figures):
        if col in figures:
            groups[-1][1].append(col)
        elif groups[-1][0] and groups[-1][1] and col < figures[-1]:
            groups.append(([col], []))
        else:
            groups[-1][0].append(col)
    return [group for group in groups if group[1]]
