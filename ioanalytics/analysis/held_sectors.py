"""Leontief's model with some sectors' prices or outputs held, as shocks need it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, Codes, marked
from ioanalytics.table.errors import InputError, listed
from ioanalytics.transform.coverage import coverage_notes, members_of, narrowest, require_known

Solve = Callable[[Array], Array]
"""Multiplies a stack of arrays by region and sector with the Leontief inverse, from one side."""

_BATCH = 128
"""Held sectors are solved for this many at a time, which bounds the memory of a large model."""


class Held(NamedTuple):
    """The `solution`, and the `impulse` that the held sectors need to stay where they are held."""

    solution: Array
    impulse: Array


def solve_holding(solve: Solve, impulse: Array, held: Array) -> Held:
    """`solve(impulse)`, where the sectors with a number in `held` take that value instead.

    They get the further impulse `μ` that solves `L_KK μ = held_K - (L impulse)_K`. That equals the
    partitioned model with `(I - A_UU)^-1`, and needs no second factorization.
    """
    free = solve(impulse[None])[0]
    fixed = np.flatnonzero(~np.isnan(held))
    further = np.zeros(held.shape)
    if not fixed.size:
        return Held(free, further)
    responses = []
    for start in range(0, len(fixed), _BATCH):
        batch = fixed[start : start + _BATCH]
        units = np.zeros((len(batch), held.size))
        units[np.arange(len(batch)), batch] = 1
        responses.append(solve(units.reshape(-1, *held.shape)).reshape(len(batch), -1)[:, fixed])
    further.flat[fixed] = np.linalg.solve(np.vstack(responses).T, (held - free).flat[fixed])
    solution = solve((impulse + further)[None])[0]
    return Held(np.where(np.isnan(held), solution, held), further)


def percent_changes(changes: ByCode, what: str) -> dict[str, float]:
    """A caller's changes in percent by code; an error for what cannot be one."""
    codes = tuple(str(code) for code, _ in changes.items()) if hasattr(changes, "items") else ()
    found = dict(zip(codes, vector_on(changes, codes, what).tolist(), strict=True))
    # Net taxes may turn into subsidies, and a surplus into a loss.
    may_turn = ("taxes", "product_taxes", "surplus", "value_added")
    too_low = [c for c, v in found.items() if v < -100 and not c.lower().startswith(may_turn)]
    if too_low:
        raise InputError(
            f"In {what}, {listed(too_low)} falls by more than 100. Give changes in percent."
        )
    return found


def by_sector(
    changes: dict[str, float], table: Table, what: str, advice: str
) -> tuple[Array, list[Note]]:
    """Each sector's change by the narrowest code that stands for it, and NaN without one."""
    sectors: Codes = table.sectors
    members = members_of(list(changes), sectors)
    require_known(members, sectors, what, table.title, advice)
    chosen = narrowest(members)
    values = np.array([changes[chosen[code]] if code in chosen else np.nan for code in sectors])
    return values, coverage_notes(members)


def industry_advice(table: Table) -> str:
    """What to add to the error for an unknown code, if the table was one of supply and use."""
    if table.kind != "supply-use":
        return ""
    return (
        " A shock to a supply-use table is by industry. For a shock by product, first run "
        "`symmetrize()` with model B."
    )


def idle_notes(where: str, sectors: Codes, is_idle: ArrayLike) -> list[Note]:
    """A warning if a shock sets the price or output of sectors that make nothing."""
    idle = marked(sectors, is_idle)
    text = (
        f"There is no output of {listed(idle)} in {where}, so that line of the shock has no "
        "effect on other sectors."
    )
    return [Note("partial-shock", text)] if idle else []
