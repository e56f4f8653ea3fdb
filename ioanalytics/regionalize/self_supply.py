"""How much of each product a region buys from itself: the estimate behind `auto`."""

import dataclasses
from weakref import WeakKeyDictionary

import numpy as np

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.balance.tables import project_table
from ioanalytics.regionalize.options import Options
from ioanalytics.regionalize.quotients import local_shares
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_accounts
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, ratio, shares
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of

FLQ_WEIGHT = 1 / 3
"""Chosen on China's and Mexico's surveys, like the three constants below."""
CROSS_HAULING = 1 / 2
"""The share of local supply traded away both ways, per unit of Krugman's specialization index."""
OWN_SURVEY_WEIGHT = 3 / 4
"""The weight of the region's own survey of another year, against the first estimate."""
PRIOR_PEERS = 10
"""Other regions' surveys count as much as the first estimate when there are this many."""

_LESSONS: WeakKeyDictionary[Table, WeakKeyDictionary[Table, tuple[Array, Array]]]
_LESSONS = WeakKeyDictionary()


def cost_factors(setting: Setting) -> Array:
    """Official over implied intermediate cost; 1 where the accounts give no value added."""
    if not setting.accounts.has("value_added"):
        return np.ones(len(setting.sectors))
    names = ("intermediate", "imported_inputs", "product_taxes")
    implied = np.sum([setting.inputs(name).col_sums() for name in names], axis=0)
    return ratio(setting.official_cost(), implied)


def income_share(setting: Setting) -> float:
    """The region's share of national value added, or else of output."""
    for name in ("value_added", "output"):
        whole = setting.nation.by_sector(name)
        if whole.sum() > 0:
            regional = setting.accounts.by_sector(name).sum() or whole @ setting.share
            return max(float(regional / whole.sum()), 0.0)
    return 0.0


def covered_shares(setting: Setting, used: Array, exported: Array | None = None) -> Array:
    """Each product's supply over its demand, at most 1. The arguments are as in `first_shares`."""
    nation = setting.nation
    final = np.maximum(nation.part("final", "domestic").cols_without("discrepancy").row_sums(), 0)
    demand = ratio(
        used.sum(axis=1) + income_share(setting) * final,
        nation.by_product("intermediate", "domestic") + final,
    )
    supply = setting.share
    if exported is not None:
        stays = nation.by_sector("output") - nation.by_product("exports", "domestic")
        left_at_home = ratio(np.maximum(setting.output - exported, 0), np.maximum(stays, 0))
        supply = np.where(np.isnan(exported), supply, left_at_home)
    return np.asarray(np.clip(ratio(supply, demand, 1.0), 0, 1) * (setting.output > 0))


def first_shares(setting: Setting, used: Array, exported: Array | None = None) -> Array:
    """The local share of each cell of `used`, the region's use of nationally made inputs.

    One third is FLQ. Two thirds are supply over demand, at most 1, lowered for cross-hauling in
    proportion to how specialized the region is. `exported` is known exports abroad, or NaN.
    """
    nation, covered = setting.nation, covered_shares(setting, used, exported)
    mix, national_mix = (shares(x, axis=0) for x in (setting.output, nation.by_sector("output")))
    specialization = abs(mix - national_mix).sum() / 2
    pooled: Array = covered * (1 - CROSS_HAULING * specialization)
    flq = local_shares(
        dataclasses.replace(setting, options=Options(size=setting.options.size)), "flq"
    )
    return FLQ_WEIGHT * flq + (1 - FLQ_WEIGHT) * pooled[:, None]


def with_surveys(setting: Setting, local: Array) -> tuple[Array, list[Note]]:
    """Local flows corrected by other regions' surveys, and by the region's own of other years."""
    accounts = setting.accounts
    usable, notes = _usable_surveys(setting)
    peers = [table for table in usable if table.region != accounts.region]
    if peers:
        year = min(
            (table.year for table in peers), key=lambda y: (years_apart(y, accounts.year), y)
        )
        lessons = [_lesson(setting, table) for table in peers if table.year == year]
        true, estimated = np.sum(lessons, axis=0)
        weight = len(lessons) / (len(lessons) + PRIOR_PEERS)
        local = local * (1 + weight * (ratio(true, estimated, 1.0) - 1))
        text = f"Local inputs were corrected by {len(lessons)} other regions' surveys of {year}."
        notes.append(Note("peer-surveys", text))
    if own := [table for table in usable if table.region == accounts.region]:
        projected = system_of(project_table(own, sector_accounts(accounts)))
        flows = in_order_of(projected.table, setting.nation)[0].part("intermediate", "domestic")
        local = OWN_SURVEY_WEIGHT * flows.values + (1 - OWN_SURVEY_WEIGHT) * local
        years = listed(table.year for table in own)
        text = (
            f"Three quarters of local inputs come from the region's survey of {years}, projected."
        )
        notes.append(Note("own-survey", text))
    return local, notes


def _usable_surveys(setting: Setting) -> tuple[list[Table], list[Note]]:
    accounts = setting.accounts
    named = setting.nation if setting.nation.sector_labels else accounts
    usable, notes = [], []
    for table in setting.options.surveys:
        table.require("Learning from surveys", "symmetric")
        if (table.region, table.year) == (accounts.region, accounts.year):
            text = (
                "The survey of this same region and year was not used, so that it can still test "
                "the estimate."
            )
            notes.append(Note("survey-left-out", text))
        elif table.year != accounts.year and in_order_of(table, named)[1]:
            text = (
                f"Surveys of {table.year} were not used: their sectors have other names. Bring "
                "the years to common sectors with `aggregate_sectors()`."
            )
            notes.append(Note("survey-on-other-sectors", text))
        else:
            usable.append(table)
    return usable, notes


def _lesson(setting: Setting, survey: Table) -> tuple[Array, Array]:
    """A survey's local coefficients, and what the first estimate would have made of them."""
    known = _LESSONS.setdefault(setting.nation, WeakKeyDictionary())
    if survey not in known:
        nation = setting.nation
        table = in_unit_of(in_order_of(survey, nation)[0], nation)[0]
        output = table.by_sector("output")
        surveyed = Setting(nation, sector_accounts(table), output, Options(), ())
        try:
            used = surveyed.inputs("intermediate", "domestic").values * cost_factors(surveyed)
            estimated = ratio(used * first_shares(surveyed, used), output)
        except InputError as error:
            raise InputError(f"The survey {survey.title}: {error}") from None
        known[survey] = system_of(table).coefficients, estimated
    return known[survey]
