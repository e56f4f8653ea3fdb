"""Law 1: change any given figure, and a result changes or a warning names it as unused."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ioanalytics as io
from tests.helpers import cell_values
from tests.laws.chains import Names, differences, figures, indices, warehouses
from tests.laws.economies import SECTORS, YEAR, Economy, economies, long

FURTHER_FIGURES = [
    ("exports", "total", "all", "abroad", 60.0),
    ("exports", "total", "all", "regions", 90.0),
    ("exports", "total", "mill", "abroad", 10.0),
    ("exports", "total", "mill", "regions", 10.0),
    ("imports", "", "all", "outside", 200.0),
    ("imports", "", "all", "abroad", 50.0),
    ("imports", "", "mill", "outside", 40.0),
    ("final", "total", "all", "households", 150.0),
    ("final", "total", "all", "capital.housing", 20.0),
    ("product_taxes", "", "net", "mill", 2.0),
    ("satellite", "", "water", "mill", 5.0),
]


def estimated(economy, cells, method):
    (nation,), accounts = io.tables_from_long(economy.nation()), io.tables_from_long(cells)
    if method == "joint":
        return io.estimate_interregional(nation, accounts).tables[0]
    return io.regionalize_table(nation, accounts[0], method)


@pytest.mark.parametrize("method", ["auto", "flq", "slq-ras", "charm", "joint"])
@given(economies)
def test_each_figure_of_the_accounts_counts(method, economy):
    plain = {"has_withheld_cell": False, "is_coarse": False, "gives_trade": False}
    economy = dataclasses.replace(economy, **plain)
    given_cells = economy.accounts()
    cases = [
        (given_cells, at)
        for at in given_cells.query("region == 'N-1' and col_code == 'mill'").index
    ]
    for cell in FURTHER_FIGURES:
        cells = pd.concat([given_cells, long("N-1", YEAR, [cell])], ignore_index=True)
        cases.append((cells, cells.index[-1]))
    for cells, at in cases:
        changed = cells.assign(value=cells["value"].mask(cells.index == at, cells["value"] * 0.9))
        before, after = (estimated(economy, side, method) for side in (cells, changed))
        moved = len(differences(cell_values(before), cell_values(after)))
        is_named = any(note.level == "warning" and "not used" in note.text for note in after.notes)
        is_named |= "exports-total-unmet" in {note.topic for note in after.notes}
        assert moved or before.estimate != after.estimate or is_named, cells.loc[at].tolist()


def _deflate(warehouse, value):
    prices = indices(Names())
    warehouse.deflate(
        "nation", prices.assign(value=prices["value"] * [1, 1, 1, value]), 2015, into="made"
    )


def _deflate_by_accounts(warehouse, value):
    current = Economy(gives_output=True).accounts().query("region == 'N-1'")
    real = current["value"] * np.where(current["block"] == "value_added", value, 1) / 2
    warehouse.load(current, "current")
    warehouse.load(current.assign(value=real), "constant", prices=2015)
    warehouse.deflate("current", base=2015, constant="constant", into="made")


def _project(warehouse, value):
    accounts = Economy().nation(2022).query("block == 'output'")
    warehouse.load(accounts.assign(value=accounts["value"] * [1, 1, value, 1]), "later")
    warehouse.project("nation", "later", into="made")


def _balance(warehouse, value):
    fixed = pd.DataFrame([("farm", "mill", 30 * value)], columns=["row_code", "col_code", "value"])
    warehouse.balance("nation", fixed=fixed, into="made")


def _split_imports(warehouse, value):
    warehouse.split_imports("nation", matrix=pd.DataFrame(value, SECTORS, SECTORS), into="made")


def _embed(warehouse, value):
    economy = Economy()
    nation = economy.nation()
    jobs = nation["value"].mask(nation["block"] == "satellite", nation["value"] * value)
    warehouse.load(nation.assign(value=jobs), "nation")
    warehouse.load(economy.world(), "world")
    lines = [(region, "all", 500.0) for region in ("DE", "FR", "ROW")]
    values = pd.DataFrame(lines, columns=["region", "code", "value"])
    warehouse.satellite("world", values, name="employment", unit="thousand persons")
    trade = pd.DataFrame({"partner": ["DE", "ROW"], "exports": [50, 150], "imports": [50, 150]})
    warehouse.embed("nation", "world", trade, into="made")


@pytest.mark.parametrize(
    "command", [_deflate, _deflate_by_accounts, _project, _balance, _split_imports, _embed]
)
def test_each_side_file_counts(command):
    found = []
    with warehouses(2) as both:
        for warehouse, value in zip(both, (1.0, 1.05), strict=True):
            warehouse.load(Economy().nation(), "nation")
            command(warehouse, value)
            found.append(cell_values(warehouse.cells("made")))
    assert len(differences(*found))


@given(economies, st.sampled_from(["N", "N-1", ""]))
def test_a_line_of_a_shock_counts_for_the_region_and_for_those_in_it(economy, region):
    economy = dataclasses.replace(economy, is_coarse=False, has_withheld_cell=False)
    with warehouses() as (warehouse,):
        warehouse.load(economy.nation(), "nation")
        warehouse.load(economy.accounts(), "accounts")
        warehouse.regionalize("accounts", "nation")
        lines = [(region, "mill", 20.0), ("N-2", "fuel", 5.0)]
        warehouse.shock("auto", prices=pd.DataFrame(lines, columns=["region", "code", "value"]))
        assert (
            figures(warehouse, "auto")["price_effects", "price_change", "N-1", YEAR, "mill"] == 20
        )
