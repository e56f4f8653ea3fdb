"""Cutting an area that holds several matrices under one header, or beside one list of rows."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from warehouse.readers.flows.areas import Area, parted
from warehouse.readers.flows.pairing import stems
from warehouse.readers.layout.vocabulary import is_total, meaning
from warehouse.readers.layout.years import years_in

_REPEATED = 0.25
"""The labels that repeat are at least this share of a block; final use fills the rest."""
_LEAD = 12
"""The first sector stands within so many lines; totals of supply may come before it."""
_ORIGINS = 3
"""Even the smallest table may be printed so often: domestic, from regions, from abroad."""
_OFTEN = 5
"""A heading that stands over so many columns divides them, and names none."""


def cut(area: Area) -> list[Area]:
    """The matrices of an area: by its key columns, and wherever the labels start again."""
    return [
        stacked
        for keyed in _by_keys(_without_breakdowns(area))
        for beside in _by_repeated_columns(keyed)
        for stacked in _by_repeated_rows(beside)
    ]


def regions_of(area: Area) -> int:
    """How many times the same sectors run both down and across, as in a multi-region table."""
    down = _repeated_lists(map(area.row_labels, area.stub))
    across = _repeated_lists(map(area.column_labels, area.headers))
    return max((min(down[sectors], across[sectors]) for sectors in down.keys() & across), default=1)


def _repeated_lists(lines: Iterable[list[str]]) -> dict[tuple[str, ...], int]:
    """How often each list of labels stands in its line, with or without a region before them."""
    found = {}
    for line in lines:
        labels = [_without_region(label) for label in line]
        starts, length = _runs(labels)
        if starts and not _are_divisions(starts, length):
            found[tuple(labels[starts[0] : starts[0] + length])] = len(starts)
    return found


def _without_region(label: str) -> str:
    return re.sub(r"^[A-Z]{2}[A-Z\d]*[_.]", "", label)


def _runs(labels: Sequence[str]) -> tuple[list[int], int]:
    """Where a list of distinct labels starts each time, and how long it is; nowhere if once."""
    plain = [stems(label)[0] for label in labels]
    for first, stem in enumerate(plain[:_LEAD]):
        opening = plain[first : first + 2]
        starts = [at for at in range(first, len(plain)) if plain[at : at + 2] == opening]
        if not (stem and opening[-1]) or stem == opening[-1] or len(starts) < 2:
            continue
        period = starts[1] - first
        pairs = zip(plain[first : starts[1]], plain[starts[1] :], strict=False)
        length = next((at for at, (a, b) in enumerate(pairs) if a != b), None)
        length = min(period, len(plain) - starts[1]) if length is None else length
        if (
            length > 1
            and 2 * len(set(plain[first : first + length])) > length >= _REPEATED * period
        ):
            return starts, length
    return [], 0


def _longest_runs(lines: Sequence[Sequence[str]]) -> tuple[list[int], int]:
    starts, length = max(map(_runs, lines), key=lambda run: run[1], default=([], 0))
    return ([], 0) if _are_divisions(starts, length) else (starts, length)


def _are_divisions(starts: list[int], length: int) -> bool:
    """Many short runs are the same few divisions of each sector, such as by owner."""
    return len(starts) > max(length, _ORIGINS)


def _without_breakdowns(area: Area) -> Area:
    """Where many columns are divided alike, by owner or by layer of price, keep the wholes."""
    headings = {
        col: {text for row in area.headers if (text := area.grid.text(row, col))}
        for col in area.cols
    }
    counts = Counter(text for texts in headings.values() for text in texts)
    repeated = {text for text, count in counts.items() if count >= _OFTEN and not text.isdecimal()}
    wholes = {t for t in repeated if is_total([t]) or meaning("valuations", [t]) == "purchasers"}
    if not wholes:
        return area
    groups = max(counts[text] for text in wholes)
    parts = {text for text in repeated - wholes if groups / 2 <= counts[text] <= groups + 1}
    kept = [col for col in area.cols if headings[col] & wholes or not headings[col] & parts]
    return replace(area, cols=kept)


def _by_keys(area: Area) -> list[Area]:
    """A key column, such as the year, has few values, and each heads the same list of rows."""
    labels = {col: area.row_labels(col) for col in area.stub}
    for col in sorted(area.stub, key=lambda col: len(set(labels[col]))):
        groups: dict[str, list[int]] = {}
        value = ""
        for at, label in enumerate(labels[col]):
            value = label or value
            groups.setdefault(value, []).append(at)
        others = [other for other in area.stub if other != col and len(set(labels[other])) > 1]
        if others and _is_key(groups, [labels[other] for other in others]):
            stub = [other for other in area.stub if other != col]
            keyed = (
                replace(
                    area, rows=[area.rows[at] for at in places], stub=stub, keys=[*area.keys, key]
                )
                for key, places in groups.items()
            )
            return [part for one in keyed for part in _by_keys(one)]
    return [area]


def _is_key(groups: dict[str, list[int]], others: list[list[str]]) -> bool:
    """`groups` are the rows under each value of a column, and `others` the other labels."""
    if not all(groups) or len(groups) == 1:
        return all(groups)
    lists = list(groups.values())
    is_even = len(set(map(len, lists))) == 1 and len(groups) <= 2 * len(lists[0])
    is_regular = is_even or all(map(years_in, groups))
    return is_regular and any(_start_alike(labels, lists) for labels in others)


def _start_alike(labels: list[str], groups: list[list[int]]) -> bool:
    openings = {tuple(labels[at] for at in places[:2]) for places in groups}
    return len(openings) == 1 and len(set(openings.pop()) - {""}) == 2


def _by_repeated_columns(area: Area) -> list[Area]:
    starts, _ = _longest_runs([area.column_labels(row) for row in area.headers])
    if not starts:
        return [area]
    bounds = [0, *starts[1:], len(area.cols)]
    return parted([replace(area, cols=area.cols[start:end]) for start, end in pairwise(bounds)])


def _by_repeated_rows(area: Area) -> list[Area]:
    """Stacked blocks, such as domestic and imported flows. The rows after the last go with each."""
    starts, length = _longest_runs([area.row_labels(col) for col in area.stub])
    if not starts:
        return [area]
    grid, rows = area.grid, area.rows
    is_bare = np.isfinite(grid.numbers[np.ix_(rows, area.cols)]).sum(axis=1) == 0
    openings = [{grid.text(rows[start], col) for col in area.stub} for start in starts]
    shared = set.intersection(*openings)
    tail = rows[starts[-1] + length :]
    blocks = []
    for start, end, opening in zip(starts, [*starts[1:], None], openings, strict=True):
        keys = sorted(opening - shared - {""})
        if start and is_bare[start - 1]:
            keys += [text for col in area.stub if (text := grid.text(rows[start - 1], col))]
        if end is None:
            block = rows[start:]
        else:
            block = rows[start : max(start + length, end - int(is_bare[end - 1]))] + tail
        blocks.append(replace(area, rows=block, keys=[*keys, *area.keys]))
    return blocks
