"""The default method on real tables. Every estimate here is made without its own survey."""

import numpy as np
import pytest

import ioanalytics as io
from benchmarks import accuracy
from tests.helpers import accounts, assert_balanced, assert_same_cells, frame, nation, shared


@pytest.fixture(scope="module")
def cases():
    return accuracy.read_cases(shared("china").parent)


@pytest.mark.slow
def test_its_errors_meet_the_targets(cases):
    errors = accuracy.auto(cases, shared("china").parent)
    china = errors[["China 2012", "China 2017"]].mean(axis=1)
    assert china["accounts alone"] <= 15.0
    assert errors.loc["accounts alone", "Mexico 2018"] <= 5.5
    assert china["with trade by product"] <= 8
    assert china["with the other provinces' tables"] < china["accounts alone"]
    assert errors.loc["with its own table of the other year", "China 2017"] <= 12


@pytest.mark.slow
def test_it_keeps_value_added_and_gives_no_negative_flow(cases):
    for case, table in accuracy.estimates(cases, "auto"):
        assert_balanced(table)
        assert table.value_added.tolist() == pytest.approx(case.accounts.value_added.tolist())
        cells = io.to_long(table)
        assert (
            cells.loc[cells["block"].isin(["intermediate", "final", "exports"]), "value"].min() >= 0
        )
        assert (table.frame("exports").sum(axis=1) <= table.output * (1 + 1e-12)).all()


@pytest.mark.parametrize("method", ["auto", "flq-ras", "charm"])
def test_the_default_band_holds_four_in_five_true_multipliers(cases, method):
    inside = []
    for case, table in accuracy.estimates(cases, method):
        ours, true = (
            io.multipliers(side)["output_multiplier"][case.truth.output > 0]
            for side in (table, case.truth)
        )
        low, high = io.default_error_band(method).interval(ours.to_numpy())
        inside += list((low <= true) & (true <= high))
    assert np.mean(inside) == pytest.approx(0.8, abs=0.02)


def test_every_method_has_a_default_band():
    assert all(io.default_error_band(method) for method in io.list_methods()["method"])


def test_a_regions_band_is_measured_without_it():
    economy = io.SyntheticEconomy(regions=3, sectors=8)
    truths = economy.surveys(2020)
    wrong = io.regionalize_table(economy.national(2020), economy.accounts(2020)[0], "cb")
    bands = io.error_bands([(wrong, truths[0]), (truths[1], truths[1]), (truths[2], truths[2])])
    assert bands.iloc[0][["low", "high"]].tolist() == pytest.approx([1, 1])
    assert bands.iloc[1]["low"] < 0.95


def test_the_local_share_by_hand():
    # Product c: the region makes 1/8 of the nation's and uses (0.05·30·14/12 + 0.1·5·0.8 +
    # 0.125·10·6/5.625 + 30·23/120) / 50 of it. Its specialization is 30/45 - 100/230.
    pooled = 0.125 / (9.23333 / 50) * (1 - 0.23188 / 2)
    flq = np.log2(1 + 45 / 230) ** 0.25 * 0.125 / 0.3
    local = io.regionalize_table(nation(), accounts()).frame("intermediate", "domestic")
    assert local.loc["c", "a"] == pytest.approx(1.75 * (flq / 3 + 2 * pooled / 3), rel=1e-4)


def test_a_survey_of_the_same_region_and_year_is_not_used():
    economy = io.SyntheticEconomy(regions=2, sectors=5)
    national, official = economy.national(2020), economy.accounts(2020)[0]
    peeking = io.regionalize_table(national, official, surveys=economy.surveys(2020)[:1])
    assert_same_cells(peeking, io.regionalize_table(national, official))


@pytest.mark.slow
def test_total_imports_meet_the_reference_and_their_interval_holds():
    found = accuracy.imports([], shared("japan").parent)
    errors = found.loc["auto with total imports"].tolist()
    assert errors == pytest.approx([9.3, 4.5, 4.4, 3.2, 8.9], abs=0.3)
    assert found.loc["auto with total imports: coverage, narrowed"].min() >= 75


def test_total_exports_and_final_use_imply_total_imports():
    def local_inputs(**totals):
        given = {name: frame([list(row.values())], ["all"], row) for name, row in totals.items()}
        table = io.regionalize_table(nation(), accounts(**given))
        return table.frame("intermediate", "domestic").to_numpy().sum()

    final = {"households": 20, "capital": 0}
    implied = local_inputs(exports={"outside": 30}, final=final)
    assert implied == pytest.approx(local_inputs(imports={"outside": 30 + 20 - 23}))
    assert implied < local_inputs(imports={"outside": 15})
    assert local_inputs(exports={"outside": 30}) == pytest.approx(local_inputs())
