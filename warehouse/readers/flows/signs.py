"""The signs with which some lines close an identity."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array

_BEAM, _MOST_CHANGES = 24, 14
"""The search for signs follows this many sets of changes, to this depth."""
_PATIENCE = 2
"""A change may pay only with the next, as when a total gives way to another's parts."""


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
