"""Chains of commands, and everything that a dataset then shows."""

import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from tests.laws.economies import MONEY, SECTORS, YEAR
from warehouse import Warehouse

STARTS = ("build", "joint", "flq", "charm", "nation", "world")
"""How the first dataset comes about."""


@contextmanager
def warehouses(count=1):
    with tempfile.TemporaryDirectory() as folder:
        yield [Warehouse(Path(folder) / str(number)) for number in range(count)]


@dataclass(frozen=True)
class Names:
    """The codes that the user's files have for the sectors."""

    codes: tuple = SECTORS

    def __call__(self, sector):
        return self.codes[SECTORS.index(sector)]


def load_inputs(warehouse, economy, start, years=(YEAR,)):
    if start == "world":
        warehouse.load([economy.world(year) for year in years], "result")
    elif start == "nation":
        warehouse.load(pd.concat(map(economy.nation, years)), "result")
    else:
        warehouse.load(economy.nation(), "nation")
        warehouse.load(pd.concat(map(economy.accounts, years)), "accounts")


def estimate(warehouse, groups, start):
    """Makes the dataset `result`, unless it was loaded."""
    if start not in ("nation", "world"):
        method = start if start in ("flq", "charm") else "auto"
        return warehouse.build(
            "accounts", "nation", map=groups, method=method, joint=start == "joint", into="result"
        )
    return None


def indices(names, year=YEAR):
    lines = [(at, "all", level) for at, level in ((2015, 100), (year, 120))]
    lines += [(at, names("fuel"), level) for at, level in ((2015, 100), (year, 125))]
    return pd.DataFrame(lines, columns=["year", "code", "value"])


def regions_of(warehouse, ref):
    return sorted(set(warehouse.list(ref)["region"]))


def _deflate(warehouse, ref, names):
    warehouse.deflate(ref, indices(names), 2015, into=f"{ref}-d")
    return f"{ref}-d"


def _merge_sectors(warehouse, ref, names):
    groups = {names(code): names("farm" if code == "trade" else code) for code in SECTORS}
    warehouse.aggregate(ref, groups, by="sectors", into=f"{ref}-s")
    return f"{ref}-s"


def _merge_regions(warehouse, ref, names):
    first, *others = regions_of(warehouse, ref)
    groups = {first: first} | dict.fromkeys(others, others[-1] if others else first)
    warehouse.aggregate(ref, groups, by="regions", into=f"{ref}-r")
    return f"{ref}-r"


def _balance(warehouse, ref, names):
    warehouse.balance(ref, into=f"{ref}-b")
    return f"{ref}-b"


def _satellite(warehouse, ref, names):
    lines = [(region, names("mill"), 7.0) for region in regions_of(warehouse, ref)]
    values = pd.DataFrame(lines, columns=["region", "code", "value"])
    warehouse.satellite(ref, values, name="water", unit="million m3")
    return ref


TRANSFORMS = {
    function.__name__.strip("_"): function
    for function in (_deflate, _merge_sectors, _merge_regions, _balance, _satellite)
}
chains = st.lists(st.sampled_from(sorted(TRANSFORMS)), max_size=2, unique=True)


def run_chain(warehouse, ref, chain, names=None):
    """Some commands that make tables, and then all that make results. Returns the last dataset."""
    names = names or Names()
    for name in chain:
        ref = TRANSFORMS[name](warehouse, ref, names)
    warehouse.analyze(ref)
    warehouse.shock(ref, prices={names("fuel"): 50, "imports": 10}, name="prices")
    warehouse.shock(ref, supply={names("fuel"): -10}, name="supply")
    warehouse.impact(ref, {names("mill"): 10}, name="order", unit=MONEY)
    return ref


_MONEY_FIGURES = {
    "sector_accounts": ("sector", "output value_added"),
    "export_summary": ("''", "gross_exports value_added_abroad value_added_abroad_low"),
    "impact_totals": ("''", "output value_added output_high"),
}
_OTHER_FIGURES = {
    "multipliers": ("sector", "output_multiplier type_ii_output_multiplier output_multiplier_low"),
    "price_effects": ("sector", "price_change"),
    "cost_of_living": ("category", "price_change"),
    "supply_effects": ("sector", "output_change_percent employment_change"),
}


def figures(warehouse, dataset, money=1.0):
    """By view, figure, region, year and sector. Money is divided by `money`."""
    selects = [
        f"select '{view}' as view, region, year, {key} as code, "
        f"unnest({columns.split()}) as figure, "
        f"unnest([{', '.join(f'{name} / {scale}' for name in columns.split())}]) as value "
        f"from {view} where dataset = '{dataset}'"
        for views, scale in ((_MONEY_FIGURES, money), (_OTHER_FIGURES, 1))
        for view, (key, columns) in views.items()
    ]
    found = warehouse.sql(" union all ".join(selects))
    return found.set_index(["view", "figure", "region", "year", "code"])["value"].sort_index()


def differences(first, second):
    ours, theirs = first.align(second)
    is_same = np.isclose(ours, theirs, rtol=1e-6, atol=1e-7, equal_nan=True)
    return pd.DataFrame({"first": ours, "second": theirs})[~is_same]


def assert_same(first, second):
    assert first.notna().any()
    found = differences(first, second)
    assert found.empty, found.head(8).to_string()


def warnings_of(outcome):
    return outcome.notes[outcome.notes["level"] == "warning"]
