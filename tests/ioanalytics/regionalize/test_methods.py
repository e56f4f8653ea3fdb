from functools import cache

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from ioanalytics.regionalize.domestic_rows import domestic_rows
from ioanalytics.regionalize.inputs import Inputs, ras_to_official
from ioanalytics.regionalize.options import Options
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table.block import Block
from tests.helpers import (
    accounts,
    assert_balanced,
    assert_same_cells,
    frame,
    nation,
    real,
    sample,
    series,
)

METHODS = io.list_methods()["method"].tolist()
KEEPS_VALUE_ADDED = ("auto", "-ras", "-scaled")


def published_case(method, **options):
    flows = frame([[40, 5, 5], [5, 15, 10], [5, 5, 25]], "abc")
    national = io.table_from_frames(
        "N", 2020, origin="domestic", intermediate=flows, output=series([100, 50, 80])
    )
    return io.regionalize_table(national, accounts((70, 20, 10), None), method, **options)


def known(*cells):
    return pd.DataFrame(cells, columns=["block", "origin", "row_code", "col_code", "value"])


@pytest.mark.parametrize(
    ("method", "bought"), [("slq", [0, 0.860, 6.145]), ("acilq", [0, 1.980, 6.477])]
)
def test_the_published_case(method, bought):
    found = published_case(method).frame("intermediate", "regions").sum(axis=1)
    assert found.tolist() == pytest.approx(bought, abs=5e-4)


# The simple quotients are 1.61, 0.92 and 0.2875, and lambda is log2(1 + 100/230)^0.25 = 0.84953.
@pytest.mark.parametrize(
    ("method", "b_to_a", "b_to_b", "c_to_b"),
    [
        ("slq", 0.92, 0.92, 0.2875),
        ("slq-purchasing", 1, 0.92, 0.92),
        ("cilq", 0.57143, 1, 0.3125),
        ("acilq", 0.57143, 0.92, 0.3125),
        ("rlq", 0.66472, 0.97757, 0.30549),
        ("mrlq", 0.58454, 1, 0.39627),
        ("flq", 0.48545, 0.78157, 0.26548),
        ("aflq", 0.67188, 0.78157, 0.26548),
        ("sflq", 0.57143, 0.66397, 0.22553),
    ],
)
def test_each_quotient_by_hand(method, b_to_a, b_to_b, c_to_b):
    options = {"delta": {"a": 0, "b": 0.5, "c": 0.9}} if method == "sflq" else {}
    local = published_case(method, **options).frame("intermediate", "domestic")
    found = [local.loc["b", "a"] / 3.5, local.loc["b", "b"] / 6, local.loc["c", "b"] / 2]
    assert found == pytest.approx([b_to_a, b_to_b, c_to_b], abs=2e-5)


@pytest.mark.parametrize(
    ("method", "exports"), [("cb", 3.75), ("charm", 9.375), ("charm-modified", 9)]
)
def test_the_commodity_balance_by_hand(method, exports):
    # Product a: use is 6 + 1 + 1.25 + 18 = 26.25 of an output of 30; the nation cross-hauls 40.
    table = io.regionalize_table(nation(), accounts(), method)
    assert table.frame("exports").loc["a", "outside"] == pytest.approx(exports)
    assert table.frame("imports").loc["a", "outside"] == pytest.approx(exports - 3.75)


def test_gilans_printed_hybrid_table_from_its_printed_flq_table():
    first, official, expected = (
        sample(f"gilan_1381_{name}") for name in ("flq", "accounts", "flq_ras")
    )
    setting = Setting(first, official, official.by_sector("output"), Options(), ())
    local, imported = (
        first.part("intermediate").values,
        {("imported_inputs", ""): first.part("imported_inputs")},
    )
    inputs = ras_to_official(setting, Inputs("domestic", local, local < 0, imported))
    blocks, _ = domestic_rows(setting, inputs, first.part("final"))
    for key in (("intermediate", "domestic"), ("exports", "domestic")):
        assert blocks[key].values == pytest.approx(expected.part(*key).values, abs=4)


@cache
def estimated(country, method):
    nations = {year: table for (_, year), table in real(f"{country}/national.parquet").items()}
    return {
        key: io.regionalize_table(nations[key[1]], province, method)
        for key, province in real(f"{country}/accounts.parquet").items()
    }


def mean_error(tables, truths, year):
    return np.mean(
        [io.compare(table, truths[key]).error() for key, table in tables.items() if key[1] == year]
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("country", "year", "method", "reference"),
    [
        *(
            ("china", 2012, *pair)
            for pair in zip(
                ("flq", "flq-ras", "charm", "charm-ras"), (20.17, 22.09, 24.06, 19.34), strict=True
            )
        ),
        *(
            ("china", 2017, *pair)
            for pair in zip(
                ("flq", "flq-ras", "charm", "charm-ras"), (19.18, 19.21, 25.72, 24.43), strict=True
            )
        ),
        ("mexico", 2018, "flq", 3.82),
        ("mexico", 2018, "flq-ras", 4.15),
    ],
)
def test_the_reference_errors(country, year, method, reference):
    truths = real("china/survey.parquet" if country == "china" else "mexico/official.parquet")
    tables = estimated(country, method)
    assert mean_error(tables, truths, year) == pytest.approx(reference, abs=0.05)
    for key in (key for key in tables if key[1] == year):
        assert_balanced(tables[key])
        if method.endswith("-ras"):
            assert tables[key].value_added.tolist() == pytest.approx(
                real(f"{country}/accounts.parquet")[key].value_added.tolist(), rel=1e-12
            )


def test_where_ras_has_no_solution_columns_are_scaled_with_a_note():
    official = real("china/accounts.parquet")["CN-SN", 2017]
    table = io.regionalize_table(real("china/national.parquet")["CN", 2017], official, "rlq-ras")
    assert_balanced(table)
    assert table.value_added.tolist() == pytest.approx(official.value_added.tolist())
    assert "no-ras-solution" in {note.topic for note in table.notes}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [1, 2])
def test_properties_of_every_method(method, seed):
    economy = io.SyntheticEconomy(regions=6, sectors=9, seed=seed)
    national = economy.national(2020)
    official = max(economy.accounts(2020), key=lambda table: (table.output == 0).sum())
    absent = official.output == 0
    assert absent.any()
    table = io.regionalize_table(national, official, method)
    assert_balanced(table)
    assert io.multipliers(table)["output_multiplier"][absent].tolist() == [1] * absent.sum()
    assert io.input_coefficients(table)[absent].to_numpy() == pytest.approx(0, abs=1e-12)
    if method.endswith(KEEPS_VALUE_ADDED):
        assert table.value_added.tolist() == pytest.approx(official.value_added.tolist())
    if method.startswith("charm-modified"):
        assert (table.frame("exports").sum(axis=1) <= table.output * (1 + 1e-12)).all()

    order = tuple(np.random.default_rng(seed).permutation(national.sectors))
    other = io.convert_unit(national, "thousand synthetic crowns").replace(
        sectors=order, products=order
    )
    again = io.regionalize_table(other, official.replace(sectors=order[::-1]), method)
    assert_same_cells(again, table, rtol=1e-7, atol=1e-9 * table.output.max())

    whole = io.regionalize_table(national, national.replace(region="all of it"), method)
    basis = "total" if method.startswith(("cb", "charm")) else "domestic"
    assert io.input_coefficients(whole, basis).to_numpy() == pytest.approx(
        io.input_coefficients(national, basis).to_numpy(), abs=1e-10
    )


@pytest.mark.parametrize("method", ["flq", "flq-ras", "flq-scaled", "charm", "charm-ras", "auto"])
def test_known_cells_and_trade_are_held_fixed(method):
    origin = "total" if method.startswith("charm") else "domestic"
    cells = known(
        ("intermediate", origin, "a", "c", 2.5),
        ("intermediate", origin, "b", "a", 0),
        ("exports", "total", "a", "outside", 12),
        ("imports", "", "c", "outside", 7),
    )
    table = io.regionalize_table(nation(), accounts(), method, known=cells)
    assert_balanced(table)
    flows = table.frame("intermediate", origin)
    assert (flows.loc["a", "c"], flows.loc["b", "a"]) == (2.5, 0)
    assert table.frame("exports").loc["a"].sum() == pytest.approx(12)
    assert table.imports().to_frame().loc["c"].sum() == pytest.approx(7)


@pytest.mark.parametrize("method", ["flq-ras", "charm-ras", "auto"])
def test_trade_in_the_accounts_is_held_fixed(method):
    trade = {
        "exports": frame([[4, 6], [0, 0], [1, 11]], "abc", ["abroad", "regions"]),
        "imports": frame([[2, 5], [0, 3], [6, 8]], "abc", ["abroad", "regions"]),
    }
    table = io.regionalize_table(nation(), accounts(**trade), method)
    assert_balanced(table)
    assert table.frame("exports").to_numpy() == pytest.approx(trade["exports"].to_numpy())
    assert table.imports().to_frame().to_numpy() == pytest.approx(trade["imports"].to_numpy())


def test_accounts_with_only_value_added_or_only_employment():
    by_income = io.regionalize_table(nation(), accounts(None, (30, 5, 7)), "flq")
    assert by_income.output.tolist() == pytest.approx([50, 10, 16])
    national = nation(satellite=series([10, 20, 40]))
    by_jobs = io.regionalize_table(
        national, accounts(None, None, satellite=series([1, 5, 0])), "slq"
    )
    assert by_jobs.output.tolist() == pytest.approx([10, 12.5, 0])


def test_size_may_be_measured_by_value_added():
    table = io.regionalize_table(nation(), accounts(), "slq", size="value_added")
    quotient = (3 / 23) / (25 / 120)
    assert table.frame("intermediate", "domestic").loc["b", "a"] == pytest.approx(3 * quotient)


@pytest.mark.parametrize(
    ("rule", "households"),
    [("output", 48 * 0.3), ("gdp", 48 * 23 / 120), ("totals", 48 * 26 / 130), ("residual", 0)],
)
def test_the_rules_for_final_demand(rule, households):
    official = accounts(final=frame([[26]], ["all"], ["households"]))
    table = io.regionalize_table(nation(), official, "flq", final_demand=rule)
    assert_balanced(table)
    assert table.part("final").on(cols=("households",)).values[0, 0] == pytest.approx(households)
    assert table.has("exports") == (rule != "residual")


@pytest.mark.parametrize(
    ("official", "options", "message"),
    [
        (accounts(), {"delta": 1}, "below 1"),
        (accounts(), {"delta": -0.1}, "at least 0"),
        (accounts(), {"delta": {"a": 0.1}}, "Only sflq"),
        (accounts(), {"method": "magic"}, "no method 'magic'"),
        (accounts(added=None), {}, "accounts give none"),
        (accounts(added=(31, 3, 4)), {}, "exceeds output in a"),
        (accounts((3e4, 5e3, 1e4)), {}, "`unit=`"),
        (accounts((-1, 5, 10)), {}, "negative output in a"),
        (
            io.table_from_frames("N-1", 2020, output=series([1, 2, 3], "abz")),
            {},
            "missing: c; unknown: z",
        ),
        (accounts(), {"known": known(("intermediate", "domestic", "b", "a", 6))}, "row b"),
        (accounts(), {"known": known(("intermediate", "domestic", "a", "b", 4))}, "column b"),
        (accounts(), {"known": known(("intermediate", "total", "a", "b", 1))}, "origin 'domestic'"),
    ],
)
def test_a_faulty_input_gets_a_clear_error(official, options, message):
    with pytest.raises(io.InputError, match=message):
        io.regionalize_table(nation(), official, **({"method": "flq-ras"} | options))


def test_charm_needs_imports_by_product():
    lumped = nation().replace(
        blocks={
            ("intermediate", "domestic"): nation().part("intermediate"),
            ("imported_inputs", ""): Block.row("abroad", tuple("abc"), np.ones(3)),
            ("output", ""): nation().part("output"),
        }
    )
    with pytest.raises(io.InputError, match="no imports by product"):
        io.regionalize_table(lumped, accounts(), "charm")


def made_with(deltas, method="flq"):
    economy = io.SyntheticEconomy(regions=len(deltas), sectors=5, seed=2)
    national = economy.national(2020)
    return [
        (national, province, io.regionalize_table(national, province, method, delta=delta))
        for province, delta in zip(economy.accounts(2020), deltas, strict=True)
    ]


def test_calibration_recovers_delta_and_leaves_each_region_out():
    cases = made_with([0.2, 0.2, 0.6])
    found = io.calibrate(cases, step=0.1)
    by_region = found.deltas.iloc[:3]
    assert by_region["delta"].tolist() == [0.2, 0.2, 0.6]
    assert by_region["error"].tolist() == pytest.approx([0, 0, 0], abs=1e-12)
    assert by_region["held_out_delta"].iloc[2] == 0.2
    national, official, truth = cases[2]
    missed = io.compare(io.regionalize_table(national, official, "flq", delta=0.2), truth).error()
    assert by_region["held_out_error"].iloc[2] == pytest.approx(missed)
    assert found.delta(truth.region, 2020) == 0.6
    assert len(found.curves) == 30


@pytest.mark.parametrize("target", ["multipliers", "coefficients"])
def test_calibration_recovers_a_delta_for_each_sector(target):
    deltas = {"S01": 0.1, "S02": 0.7, "S03": 0.3, "S04": 0.5, "S05": 0.2}
    assert (
        io.calibrate(made_with([deltas] * 4, "sflq"), "sflq", target=target, step=0.1).delta()
        == deltas
    )


def test_a_method_without_delta_cannot_be_calibrated():
    with pytest.raises(io.InputError, match="no delta"):
        io.calibrate(made_with([0.2]), "slq")
