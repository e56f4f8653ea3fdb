"""Which lines of figures are sums of other lines. Every reader asks here.

The search is the same for all. What differs is the proof that a reader asks for: accounts have only
their sums to go by, while a table of flows is checked by its identities afterwards.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.layout.lines import PRECISION, Lines
from warehouse.readers.layout.rounding import allowance

Sums = dict[int, list[int]]
"""The lines that are sums, each with the lines that it is made of. These may be sums in turn."""

IsSum = Callable[[int, list[int]], bool]
"""Whether a line is accepted as the sum of some others."""

SURE = 9.0
"""In bits, beyond those that trying many lines uses up: chance gives such a sum once in 512."""
FAINT = 2.0
"""In bits. Such a sum counts only if the printed total is met with it."""

_MISPRINTS = 0.25
"""The share of its figures in which a sum may fail, if it is near on the whole."""
_NEAR = 0.01
"""Misprints may move a sum by this share."""
_OVERSHOOT = 1.15
"""A run of parts may pass its sum by so much, and come back with a negative line."""
_MOST_CANDIDATES = 200
"""Among more lines than this, only neighbours are tried as the parts of a sum."""
_MOST_PROPOSALS = 40
"""If more sets of lines than this come near a sum, its figures cannot tell them apart."""
_MOST_RUNS = 4
"""Of the runs that pass the pre-filter, so many of the closest are tested in full."""
_FIRST_STRIDE = 32
"""A run is lengthened by so many lines at first, and then doubled."""
_LEAST_COLUMNS_TO_SOLVE = 3


def leaves_of(line: int, sums: Sums) -> list[int]:
    """The lines under a line that are no sums; the line itself if it is none."""
    if line not in sums:
        return [line]
    return [leaf for part in sums[line] for leaf in leaves_of(part, sums)]


def lies_under(line: int, other: int, sums: Sums) -> bool:
    return line == other or any(lies_under(line, part, sums) for part in sums.get(other, ()))


def sure_bits(count: int) -> float:
    """The evidence that a sum of neighbours needs, among so many lines."""
    return SURE + float(np.log2(max(count, 1)))


def find_sums(lines: Lines, order: Sequence[int], totals: Sequence[int] = ()) -> Sums:
    """The sums beyond doubt among the lines of `order`. Those of `totals` are worded as sums."""
    sums: Sums = {}
    for misprints in (0.0, _MISPRINTS):
        while True:
            sums = with_runs(lines, order, sums, sure_bits(len(order)), totals, misprints)
            count = len(sums)
            _add_scattered(lines, order, sums, misprints)
            if len(sums) == count:
                break
    return sums


def with_runs(
    lines: Lines,
    order: Sequence[int],
    known: Sums,
    least_bits: float,
    totals: Sequence[int] = (),
    misprints: float = 0.0,
) -> Sums:
    """The known sums, and the sums of neighbours that have more evidence than `least_bits`."""

    def is_evident(line: int, parts: list[int]) -> bool:
        # Of two equal lines, the one worded as a total is the sum.
        if len(parts) == 1 and parts[0] in totals:
            return False
        return _holds(lines, line, parts, least_bits, misprints)

    return sums_of_neighbours(lines, order, is_evident, known)


def sums_of_neighbours(
    lines: Lines, order: Sequence[int], is_sum: IsSum, known: Sums | None = None
) -> Sums:
    """The known sums, and the lines that add up a run of lines right after or right before them."""
    sums, count = dict(known or {}), -1
    while len(sums) > count:
        count = len(sums)
        for way in (list(order), list(order)[::-1]):
            for at in reversed(range(len(way))):
                line = way[at]
                if line in sums or not lines.probes[line]:
                    continue
                runs = _likely_runs(lines, line, _ahead(lines, line, way[at + 1 :], sums))
                if parts := next((run for run in runs if is_sum(line, run)), None):
                    sums[line] = parts
    return sums


def subsets_near(lines: Lines, total: Array, candidates: Sequence[int]) -> Iterator[list[int]]:
    """Sets of lines that may add up to a total: runs, pairs, and a least-squares solution."""
    if not 0 < len(candidates) <= _MOST_CANDIDATES or np.isnan(total).all():
        return
    among = np.array(candidates)
    unknown = np.isnan(lines.values[among]).sum(axis=0) + np.isnan(total) * (len(among) + 1)
    best = np.flatnonzero(unknown == unknown.min())
    sizes, wanted = lines.known[np.ix_(among, best)].sum(axis=1), total[best].sum()
    allowed = lines.allowed(total, len(among))[best].sum()
    running = np.append(0, np.cumsum(sizes))
    for first, end in _closest(running[None, :] - running[:, None] - wanted, allowed):
        yield among[first:end].tolist()
    for first, second in _closest(sizes[None, :] + sizes[:, None] - wanted, allowed):
        yield among[[first, second]].tolist()
    if len(best) < _LEAST_COLUMNS_TO_SOLVE:
        best = np.flatnonzero(unknown <= min(np.median(unknown), len(among)))
    if len(best) >= _LEAST_COLUMNS_TO_SOLVE:
        chosen = _solved(lines.known[np.ix_(among, best)], total[best])
        if chosen.any():
            yield among[chosen > 0].tolist()


def search_bits(count: int, chosen: int) -> float:
    """The evidence that a sum needs when its parts were picked from anywhere among the lines."""
    return sure_bits(count) + min(count, chosen * float(np.log2(max(count, 2))))


def _ahead(lines: Lines, line: int, others: Sequence[int], sums: Sums) -> list[int]:
    """The lines that a run may take in turn, of which no two overlap.

    Where parts may be withheld, a known sum stands for them, and the run ends once it is too large.
    """
    if lines.blanks_are_zero:
        return _while_within_reach(lines, line, (other for other in others if other not in sums))
    total, is_telling = lines.values[line], lines.known[line] != 0
    limit = abs(total) * _OVERSHOOT + lines.allowed(total, len(others))
    added = np.zeros(len(total))
    run, covered = [], {line}
    for other in others:
        leaves = leaves_of(other, sums)
        if not covered.isdisjoint(leaves):
            continue
        covered.update(leaves)
        added += lines.known[other]
        if 2 * np.count_nonzero((added > limit) & is_telling) > is_telling.sum():
            break
        run.append(other)
    return run


def _while_within_reach(lines: Lines, line: int, others: Iterator[int]) -> list[int]:
    """Enough of the others that no longer run fits, even if every negative figure were to follow.

    Without this end, the search in a table of n lines would take n² steps.
    """
    probes = lines.probes[line]
    wanted = lines.known[line, probes]
    allowed = allowance(lines.step[probes], len(lines.known)) + 2 * lines.slack * abs(wanted)
    limit = wanted + allowed - lines.negative_sums[probes]
    run: list[int] = []
    while more := list(islice(others, max(len(run), _FIRST_STRIDE))):
        run += more
        is_over = lines.known[np.ix_(run, probes)].sum(axis=0) > limit
        if 2 * np.count_nonzero(is_over) > len(probes):
            break
    return run


def _likely_runs(lines: Lines, line: int, ahead: list[int]) -> list[list[int]]:
    """The pre-filter: the starts of `ahead` that fit most of a line's probes, the closest first."""
    if not ahead:
        return []
    probes = lines.probes[line]
    cells, wanted = np.ix_(ahead, probes), lines.known[line, probes]
    gaps = np.cumsum(lines.known[cells], axis=0) - wanted
    allowed = allowance(lines.step[probes], len(ahead)) + 2 * lines.slack * abs(wanted)
    may_fill = (gaps < 0) & np.logical_or.accumulate(lines.is_withheld[cells], axis=0)
    fits = (abs(gaps) <= allowed) | may_fill
    ends = np.flatnonzero(2 * fits.sum(axis=1) > len(probes))
    if len(ends) > 1:
        totals = np.cumsum(lines.known[ahead[: ends[-1] + 1]], axis=0)[ends]
        errors = np.nansum(abs(totals - lines.values[line]), axis=1)
        ends = ends[np.argsort(errors, kind="stable")[:_MOST_RUNS]]
    return [ahead[: end + 1] for end in ends.tolist()]


def _holds(lines: Lines, line: int, parts: list[int], least_bits: float, misprints: float) -> bool:
    fit = lines.fit(lines.values[line], parts)
    return fit.missed <= misprints and fit.gap <= _NEAR and fit.bits > least_bits


def _add_scattered(lines: Lines, order: Sequence[int], sums: Sums, misprints: float) -> None:
    """Add the sums whose parts stand anywhere. Of two equal lines, the later one is the sum."""
    in_a_sum = {part for parts in sums.values() for part in parts}
    few = len(order) <= _MOST_CANDIDATES
    among = [line for line in order if few or line not in in_a_sum]
    if len(among) > _MOST_CANDIDATES:
        return
    for line in sorted(among, key=lambda line: (lines.sizes[line], -line)):
        if line in sums or not lines.known[line].any():
            continue
        proven = [
            parts
            for parts in _scattered_parts(lines, line, among, sums, misprints)
            if _holds(lines, line, parts, search_bits(len(among), len(parts)), misprints)
        ]
        errors = [abs(lines.known[parts].sum(axis=0) - lines.values[line]) for parts in proven]
        if proven:
            sums[line] = proven[int(np.nansum(errors, axis=1).argmin())]


def _scattered_parts(
    lines: Lines, line: int, among: list[int], sums: Sums, misprints: float
) -> Iterator[list[int]]:
    """Sets of smaller lines that may add up to a line: elementary ones, or the widest sums."""
    total = lines.values[line]
    is_over = lines.known[among] > abs(total) * _OVERSHOOT + lines.allowed(total, 1)
    smaller = [
        other
        for other, share in zip(among, is_over.mean(axis=1), strict=True)
        if share <= misprints and lines.sizes[other] and not lies_under(line, other, sums)
    ]
    inner = {part for other in smaller for part in sums.get(other, ())}
    coarse = [other for other in smaller if other not in inner]
    fine = [other for other in smaller if other not in sums]
    for candidates in [fine] if fine == coarse else [fine, coarse]:
        yield from (p for p in subsets_near(lines, total, candidates) if _are_apart(p, sums))


def _are_apart(parts: list[int], sums: Sums) -> bool:
    leaves = [leaf for part in parts for leaf in leaves_of(part, sums)]
    return len(leaves) == len(set(leaves))


def _closest(errors: Array, allowed: float) -> list[list[int]]:
    """The places above the diagonal whose error is allowed, the smallest first."""
    places = np.argwhere(np.triu(abs(errors) <= allowed, 1))
    ranks = np.argsort(abs(errors[places[:, 0], places[:, 1]]), kind="stable")
    return list(places[ranks[:_MOST_PROPOSALS]].tolist())


def _solved(parts: Array, total: Array) -> Array:
    """1 for each line that is in the sum: least squares, rounded, then mended line by line."""
    from scipy.optimize import nnls

    weights = 1 / np.maximum(abs(total), abs(total).mean() * _NEAR + PRECISION)
    parts, total = parts * weights, total * weights
    try:
        chosen = (nnls(parts.T, total)[0] > 0.5).astype(float)
    except RuntimeError:
        return np.zeros(len(parts))
    for _ in parts:
        rest = total - chosen @ parts
        errors = abs(rest - (1 - 2 * chosen)[:, None] * parts).sum(axis=1)
        if errors.min() >= abs(rest).sum():
            break
        chosen[errors.argmin()] = 1 - chosen[errors.argmin()]
    return np.asarray(chosen)
