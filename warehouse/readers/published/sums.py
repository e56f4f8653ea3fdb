"""Arithmetic that works in any language: which lines are sums, and which close an identity."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array

Sums = dict[int, list[int]]
"""The parts of each line that is a sum. No part is itself a sum."""

_SAMPLE = 200
"""So many rows and columns show how a table was rounded."""
_ROUNDED_SHARE = 0.99
_FLOAT_ERROR = 1e-5
"""Offices add up figures that were saved with seven digits or so."""
_DUST = 1e-7
"""Beside a line's largest figure, this much is nothing."""
_MOST_SUM_GAP = 0.02
"""Small whole numbers agree with anything but for rounding, so a sum must also be this close."""
_MISPRINTED_SHARE = 0.2
_MANY_PARTS = 5
"""A sum of so many lines is no coincidence, even if some of its cells are off."""
_LONG_TWIN = 4
"""Two lines that agree in so many figures are one line printed twice."""
_MOST_RUNS = 2
"""Of the runs that fit a line's largest figures, so many of the closest are tried."""
_BEAM, _MOST_CHANGES = 24, 14
"""The search for signs follows this many sets of changes, to this depth."""
_PATIENCE = 2
"""A change may pay only with the next, as when a total gives way to another's parts."""
_NOISE = 0.3
"""The standard deviation of an error of rounding, in units of the last place."""


def rounding_unit(values: Array) -> float:
    """The last decimal place that was printed, or 0 for figures in full precision."""
    corner = values[:_SAMPLE, :_SAMPLE]
    sample = corner[np.isfinite(corner) & (corner != 0)]
    for unit in (1, 0.1, 0.01, 0.001) if sample.size else ():
        if np.isclose(sample / unit, np.round(sample / unit), 0, 1e-6).mean() > _ROUNDED_SHARE:
            return unit
    return 0.0


def misses(line: Array, total: Array, unit: float, parts: int) -> Array:
    """By how much each cell differs from a sum beyond what rounding explains; else 0."""
    gap, size = abs(line - total), abs(line)
    allowed = unit * (0.5 + np.sqrt(parts)) + _FLOAT_ERROR * size + _DUST * size.max(initial=0)
    return np.where(gap > allowed, gap, 0.0)


def find_sums(
    lines: Array, unit: float, is_total: Sequence[bool], elementary: Collection[int] = ()
) -> Sums:
    """The lines that add up a run of their neighbours, before or after them.

    NaN is a cell that is not printed. `is_total` has the lines that are called a total; these may
    have one part only, and a few misprints. The `elementary` lines are known to be no sums.
    """
    figures = np.nan_to_num(lines)
    is_free = np.ones(len(lines), dtype=bool)
    sums: Sums = {}
    used = [at for at in np.flatnonzero(figures.any(axis=1)).tolist() if at not in elementary]
    probes = {at: _probes(figures[at]) for at in used}

    def scan(step: int, is_strict: bool) -> bool:
        known = len(sums)
        for at in used[::-step]:
            if at in sums:
                continue
            free = np.flatnonzero(is_free)
            run = free[free > at] if step > 0 else free[free < at][::-1]
            for count in _likely_counts(figures, at, run, probes[at], unit):
                parts = figures[run[:count]]
                filled = np.flatnonzero(parts.any(axis=1))
                if len(filled) == 1 and not _repeats(at, run[filled[0]], figures, is_total):
                    continue
                is_lenient = not is_strict and (is_total[at] or len(filled) >= _MANY_PARTS)
                if _is_sum(lines[at], parts.sum(axis=0), unit, count, is_lenient):
                    sums[at], is_free[at] = sorted(run[:count].tolist()), False
                    break
        return len(sums) > known

    # Exact sums are settled first, so that a near miss cannot claim their parts.
    for is_strict in (True, False):
        scan(-1, is_strict)
        while scan(1, is_strict) and scan(-1, is_strict):
            pass
    return {at: _elementary(at, sums) for at in sums}


def _probes(line: Array) -> list[int]:
    """Three cells to try a sum on: the largest, and two that are smaller."""
    ranked = np.argsort(-abs(line))[: np.count_nonzero(line)]
    return list(dict.fromkeys(ranked[[0, len(ranked) // 4, len(ranked) // 2]].tolist()))


def _likely_counts(
    figures: Array, at: int, run: np.ndarray, probes: list[int], unit: float
) -> list[int]:
    """How many lines of a run may add up to a line, going by a few of its cells."""
    wanted = figures[at, probes]
    running = np.cumsum(figures[run[:, None], probes], axis=0)
    allowed = unit * (0.5 + np.sqrt(len(run))) + 2 * _FLOAT_ERROR * abs(wanted)
    hits = (abs(running - wanted) <= allowed).sum(axis=1)
    ends = np.flatnonzero(2 * hits > len(probes))
    if len(ends) > _MOST_RUNS:
        cells = np.flatnonzero(figures[at])
        totals = np.cumsum(figures[run[: ends[-1] + 1, None], cells], axis=0)[ends]
        gaps = abs(totals - figures[at, cells]).sum(axis=1)
        ends = np.sort(ends[np.argsort(gaps, kind="stable")[:_MOST_RUNS]])
    return [int(end) + 1 for end in ends]


def _repeats(at: int, part: int, figures: Array, is_total: Sequence[bool]) -> bool:
    """Of two equal lines the total is the one so called, or else the first."""
    if is_total[at] != is_total[part]:
        return is_total[at]
    return at + 1 == part and bool(np.count_nonzero(figures[at]) >= _LONG_TWIN)


def _is_sum(line: Array, total: Array, unit: float, parts: int, is_lenient: bool) -> bool:
    is_printed = ~np.isnan(line)
    if 2 * np.count_nonzero(total[is_printed]) < np.count_nonzero(total):
        return False
    line, total = line[is_printed], total[is_printed]
    fits = misses(line, total, unit, parts) == 0
    if np.count_nonzero(~fits) > _MISPRINTED_SHARE * np.count_nonzero(line) * is_lenient:
        return False
    return bool(abs(line - total)[fits].sum() <= _MOST_SUM_GAP * abs(line[fits]).sum())


def _elementary(at: int, sums: Sums) -> list[int]:
    return sorted({leaf for part in sums[at] for leaf in _leaves(part, sums)})


def _leaves(at: int, sums: Sums) -> list[int]:
    return _elementary(at, sums) if at in sums else [at]


class Term(NamedTuple):
    """A line that may enter an identity: the sign that its words suggest, and the others it may
    take. The sign 0 leaves it out."""

    values: Array
    sign: int
    others: tuple[int, ...]


class Closing(NamedTuple):
    """The sign of each term, and what they leave of the target."""

    signs: list[int]
    residual: Array

    @property
    def gap(self) -> float:
        return float(abs(self.residual).sum())


def noise(target: Array, unit: float, parts: int) -> float:
    """How far rounding alone lets a sum of some parts miss, over all cells."""
    return float(_NOISE * unit * np.sqrt(parts) * len(target) + _DUST * abs(target).sum())


def closing(terms: Sequence[Term], target: Array, floor: float) -> Closing:
    """The signs with which some lines add up to a target.

    Each departure from the suggested signs must at least halve the gap, of which `floor` is
    rounding. So a line that is counted twice is left out, and noise changes nothing.
    """
    start = target - sum(term.sign * term.values for term in terms)
    # Among equal choices the later line changes: a total or a copy follows what it repeats.
    moves = [
        (at, sign)
        for at, term in reversed(list(enumerate(terms)))
        for sign in term.others
        if term.values.any()
    ]
    shifts = np.array([(sign - terms[at].sign) * terms[at].values for at, sign in moves])
    best: tuple[frozenset[int], Array] = frozenset(), start
    best_cost = least_gap = abs(start).sum() + floor
    beam, idle = [best], 0
    for depth in range(1, min(len(moves), _MOST_CHANGES) + 1):
        if floor * 2**depth >= best_cost or idle > _PATIENCE:
            break
        if not (beam := _next_beam(beam, moves, shifts)):
            break
        gap = abs(beam[0][1]).sum() + floor
        idle, least_gap = (0, gap) if gap < least_gap else (idle + 1, least_gap)
        if gap * 2**depth < best_cost:
            best, best_cost = beam[0], gap * 2**depth
    changed = dict(moves[move] for move in best[0])
    return Closing([changed.get(at, term.sign) for at, term in enumerate(terms)], best[1])


def _next_beam(
    beam: list[tuple[frozenset[int], Array]], moves: list[tuple[int, int]], shifts: Array
) -> list[tuple[frozenset[int], Array]]:
    """The sets of one more change that leave the least."""
    gaps = np.array([abs(residual - shifts).sum(axis=1) for _, residual in beam])
    found: dict[frozenset[int], Array] = {}
    # Single precision makes ties of gaps that differ in their last digits only.
    for place in np.argsort(gaps.astype(np.float32), axis=None, kind="stable").tolist():
        state, move = divmod(place, len(moves))
        made, residual = beam[state]
        if all(moves[earlier][0] != moves[move][0] for earlier in made):
            found.setdefault(made | {move}, residual - shifts[move])
        if len(found) == _BEAM:
            break
    return list(found.items())
