"""Sizes so far from what is usual that a wrong unit is the likely cause."""

from collections.abc import Sequence

from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note

_SMALLEST_SHARE = 6e-4
"""Tibet has 0.07% of China's output, and any province but a dominant one has less than this when
its thousands are taken for ones."""

_LARGEST_SHARE = 2 / 3
"""Few regions are larger, and tomans taken for rials put a large province here."""

_LARGEST_SUM = 1.5
"""China's provinces report 1.1 times the nation, and no country's much more."""

_LARGEST_FACTOR = 50
"""Neither output per job within a country, nor growth between benchmarks, differs this much; one
step of scale is a thousand."""


def share_notes(output: Array, accounts: Table, nation: Table) -> list[Note]:
    """A warning if a region with this `output` is implausibly small or large beside its nation."""
    share = float(ratio(output.sum(), nation.by_sector("output").sum()))
    notes = []
    if accounts.region != nation.region and not _SMALLEST_SHARE <= share <= _LARGEST_SHARE:
        text = (
            f"{accounts.title} is {100 * share:.3g}% of {nation.title}. If it is not that "
            f"{'small' if share < _SMALLEST_SHARE else 'large'}, the likely cause is a wrong "
            f"unit: {_units(accounts, nation)}."
        )
        notes.append(Note("implausible-size", text))
    jobs = float(ratio(accounts.employment().values.sum(), nation.employment().values.sum()))
    if jobs and _is_far(float(ratio(jobs, share, 1.0))):
        text = (
            f"{accounts.title} has {100 * jobs:.3g}% of the nation's employment and "
            f"{100 * share:.3g}% of its output. The likely cause is a wrong unit of one of them."
        )
        notes.append(Note("implausible-size", text))
    return notes


def sum_notes(shares: Sequence[float], nation: Table) -> list[Note]:
    """A warning if provinces with these shares of the nation's output are far more than it."""
    text = (
        f"The provinces together are {sum(shares):.3g} times {nation.title}. The likely cause is a "
        "wrong unit, or a region that contains others."
    )
    return [Note("implausible-size", text)] if sum(shares) > _LARGEST_SUM else []


def growth_notes(accounts: Table, benchmark: Table) -> list[Note]:
    """A warning if accounts are implausibly far from the same region's table of another year."""
    name = "output" if accounts.has("output") else "value_added"
    growth = float(ratio(accounts.by_sector(name).sum(), benchmark.by_sector(name).sum(), 1.0))
    text = (
        f"{accounts.title} is {growth:.3g} times {benchmark.title}. Unless prices changed that "
        f"much, the likely cause is a wrong unit: {_units(accounts, benchmark)}."
    )
    return [Note("implausible-size", text)] if growth and _is_far(growth) else []


def demand_size_notes(change: Array, table: Table) -> list[Note]:
    """A warning if a change in demand is more than all that the region makes."""
    share = float(ratio(abs(change).sum(), table.by_sector("output").sum()))
    text = (
        f"The demand is {share:.3g} times all output of {table.title}. The likely cause is a wrong "
        "unit. Check that the demand and the table are in the same one (`unit=`)."
    )
    return [Note("implausible-size", text)] if share > 1 else []


def _is_far(factor: float) -> bool:
    return not 1 / _LARGEST_FACTOR < factor < _LARGEST_FACTOR


def _units(table: Table, other: Table) -> str:
    unit = table.unit or other.unit
    if table.has("output") or table.has("value_added"):
        return f"both were taken to be in {unit}" if unit else "neither states one"
    return f"employment was taken to be in {table.employment_unit or 'the same one'}"
