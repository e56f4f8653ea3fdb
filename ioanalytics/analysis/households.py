"""Closing the model on households: wages are spent, and the spending induces output."""

from functools import lru_cache
from typing import NamedTuple

from ioanalytics.analysis.coefficients import System
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block
from ioanalytics.table.categories import USER_BLOCKS, falls_under
from ioanalytics.table.errors import InputError, NotProductiveError, amount, listed
from ioanalytics.table.precision import LAST_DIGIT

_MOST_INCOME = 10
"""Wages are from a quarter to nearly all of household income, in any economy."""


class Closure(NamedTuple):
    """`wage_multipliers[j] * induced_output` is the output induced by a unit of demand for `j`.

    `paid_by_households` is the wages that households pay themselves, per unit of first wages.
    """

    wage_multipliers: Array
    induced_output: Array
    paid_by_households: float
    notes: list[Note]


class Budget(NamedTuple):
    """Households' `income`, and the share of it that they pay as wages themselves."""

    income: float
    wage_share: float
    notes: list[Note]


def wage_coefficients(system: System) -> Array | None:
    """Wages per unit of output; None if any sector's value added is not divided."""
    added, count = system.table.part("value_added"), len(system.base)
    wages = _lines_of(added, "wages")[:, :count]
    if not wages.any() or _lines_of(added, "gross")[:, :count].any():
        return None
    return system.per_unit(wages.sum(axis=0))


def spent_by(final: Block, category: str) -> Block:
    """The columns of one final category, with its refinements such as `households.urban`."""
    return final.on(cols=tuple(final.cols[at] for at in _places(final.cols, category)))


@lru_cache(maxsize=64)
def _places(codes: Codes, category: str) -> list[int]:
    """Where a category and its refinements stand. The tables of a bulk job share their codes."""
    return [at for at, code in enumerate(codes) if falls_under(code.lower(), category.lower())]


def _lines_of(block: Block, category: str) -> Array:
    return block.values.take(_places(block.rows, category), axis=0)


def _spending(table: Table, households: str) -> float:
    """On products of every origin, on the taxes on them, and on the wages that households pay."""
    spent = 0.0
    for (name, _), block in table.blocks.items():
        if name == "final" or name in USER_BLOCKS:
            first = 0 if name == "final" else len(table.sectors)
            spent += block.values[:, first:].take(_places(block.cols[first:], households), 1).sum()
    return float(spent)


def household_budget(table: Table, households: str, income: float | None) -> Budget:
    """Without a given `income`, it is all wages, or all household consumption if that is more."""
    added, count = table.part("value_added"), len(table.sectors)
    wages = _lines_of(added, "wages")
    paid = float(wages[:, count:].take(_places(added.cols[count:], households), axis=1).sum())
    if income is not None:
        text = f"Type II effects take household income to be {amount(income)}."
        notes = [Note("household-income", text)]
        if not 1 / _MOST_INCOME < income / wages.sum() < _MOST_INCOME:
            text = (
                f"Household income ({amount(income)}) is far from the wages of {table.title} "
                f"({amount(wages.sum())}). The likely cause is a wrong unit."
            )
            notes.append(Note("implausible-size", text))
        return Budget(income, paid / income, notes)
    earned, spent = float(wages.sum()), _spending(table, households)
    if spent <= earned * (1 + LAST_DIGIT):
        return Budget(earned, paid / earned, [])
    text = (
        "Households consume more than all wages, so type II effects use their consumption as "
        "their income. If households save, the true effects are smaller. To correct that, give "
        "their income with `household_income=`."
    )
    return Budget(spent, paid / spent, [Note("income-from-consumption", text)])


def require_income(income: float | None) -> None:
    if income is not None and not 0 < income < float("inf"):
        raise InputError(f"Household income must be a number above 0, not {income}.")


def close_on_households(
    system: System, households: str = "households", income: float | None = None
) -> Closure:
    """Type II effects, in which each unit of wages buys `consumption / household income`.

    With `w` the wage coefficients, `c` that consumption column and `h` the wages that households
    pay, a unit of wages induces the output `L c / (1 - h - w L c)`: the bordered inverse of the
    closed model, without forming it.
    """
    table = system.table
    wages = wage_coefficients(system)
    if wages is None:
        raise InputError(f"{table.title} does not give wages for all sectors.")
    final = table.part("final", system.origin)
    consumption = final.values.take(_places(final.cols, households), axis=1)
    if not consumption.any():
        raise InputError(
            f"{table.title} has no final category '{households}'; name the one that wages are "
            f"spent on with `households=`. It has: {listed(final.used_cols().cols) or 'none'}."
        )
    budget = household_budget(table, households, income)
    first_round = system.inverse @ consumption.sum(axis=1) / budget.income
    respent = float(wages @ first_round) + budget.wage_share
    if respent >= 1:
        raise NotProductiveError(
            f"In {table.title}, spending one unit of wages creates {respent:.3g} units of new "
            "wages, so the closed (type II) model has no solution. Give all income of households "
            "with `household_income=`."
        )
    induced, paid = first_round / (1 - respent), budget.wage_share / (1 - respent)
    return Closure(wages @ system.inverse, induced, paid, budget.notes)
