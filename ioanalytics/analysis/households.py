"""Closing the model on households: wages are spent, and the spending induces output."""

from typing import NamedTuple

from ioanalytics.analysis.coefficients import System
from ioanalytics.table.arrays import Array
from ioanalytics.table.block import Block
from ioanalytics.table.categories import falls_under
from ioanalytics.table.errors import InputError, NotProductiveError, listed


class Closure(NamedTuple):
    """`wage_multipliers[j] * induced_output` is the output induced by a unit of demand for `j`."""

    wage_multipliers: Array
    induced_output: Array


def wage_coefficients(system: System) -> Array | None:
    """Wages per unit of output; None if any sector's value added is not divided."""
    added = system.table.part("value_added")
    wages = added.rows_with("wages")
    if not wages.values.any() or added.rows_with("gross").values.any():
        return None
    return system.per_unit(wages.col_sums())


def spent_by(final: Block, category: str) -> Block:
    """The columns of one final category, with its refinements such as `households.urban`."""
    whole = category.lower()
    return final.on(cols=tuple(code for code in final.cols if falls_under(code.lower(), whole)))


def close_on_households(system: System, households: str = "households") -> Closure:
    """Type II effects, in which each unit of wages buys `consumption / total wages`.

    With `w` the wage coefficients and `c` that consumption column, a unit of wages induces the
    output `L c / (1 - w L c)`: the bordered inverse of the closed model, without forming it.
    """
    table = system.table
    wages = wage_coefficients(system)
    if wages is None:
        raise InputError(f"{table.title} does not give wages for all sectors.")
    final = table.part("final", system.origin)
    consumption = spent_by(final, households)
    if not consumption.values.any():
        raise InputError(
            f"{table.title} has no final category '{households}'; name the one that wages are "
            f"spent on with --households. It has: {listed(final.used_cols().cols) or 'none'}."
        )
    first_round = system.inverse @ consumption.row_sums() / (wages @ system.base)
    respent = wages @ first_round
    if respent >= 1:
        raise NotProductiveError(
            f"In {table.title}, a unit of wages spent brings {respent:.3g} of wages back, so the "
            "closed model has no solution."
        )
    return Closure(wages @ system.inverse, first_round / (1 - respent))
