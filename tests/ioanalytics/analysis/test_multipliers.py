import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import frame, nation, only, real, sample, series, shared

DOMESTIC = np.array([[16, 8, 8], [10, 5, 15], [5, 5, 10]]) / [100, 50, 80]


def test_irans_printed_multipliers_of_1380():
    printed = [1.6359, 1.0353, 1.3789, 1.6957, 2.2909, 1.8793, 2.1525, 1.3696]
    found = io.multipliers(sample("national_1380"), "total")["output_multiplier"]
    assert found.tolist() == pytest.approx(printed, abs=2e-4)


def test_value_added_in_irans_exports_of_1395():
    found = io.value_added_in_exports(sample("national_1395")).sum(numeric_only=True)
    assert 100 * found["domestic_value_added"] / found["gross_exports"] == pytest.approx(
        93.28, abs=0.005
    )
    assert found["value_added_origin"] == pytest.approx(found["domestic_value_added"])


def test_the_uks_published_content_of_exports():
    found = io.value_added_in_exports(only(real("uk/symmetric.parquet")))
    names = ["gross_exports", "domestic_value_added", "import_content", "tax_content"]
    assert found[names].sum().tolist() == pytest.approx([540_471, 423_117, 104_675, 12_678], abs=1)
    assert set(found["destination"]) == {"abroad"}


def test_each_basis_against_the_power_series():
    flows = nation().frame("intermediate").to_numpy()
    bases = {"domestic": DOMESTIC, "total": flows / [100, 50, 80], "supply": flows / [120, 50, 130]}
    for basis, coefficients in bases.items():
        series_sum = sum(np.linalg.matrix_power(coefficients, power) for power in range(80))
        found = io.multipliers(nation(), basis)["output_multiplier"]
        assert found.tolist() == pytest.approx(series_sum.sum(axis=0))


def test_type_ii_against_the_bordered_matrix():
    """Households consume 130 and earn wages of 60, so their income is taken to be 130."""
    wages, jobs = np.array([0.3, 0.2, 0.25]), np.array([2.0, 1.0, 0.5])
    closed = np.block([[DOMESTIC, np.array([[48], [10], [30]]) / 130], [wages, 0]])
    inverse = np.linalg.inv(np.eye(4) - closed)[:3, :3]
    table = nation(satellite=series(jobs * [100, 50, 80]))
    found = io.multipliers(table)
    assert found["type_ii_output_multiplier"].tolist() == pytest.approx(inverse.sum(axis=0))
    assert found["type_ii_employment_multiplier"].tolist() == pytest.approx(jobs @ inverse)
    assert found["wage_multiplier"].tolist() == pytest.approx(
        wages @ np.linalg.inv(np.eye(3) - DOMESTIC)
    )
    assert io.satellite_multipliers(table)["type_ii_multiplier"].tolist() == pytest.approx(
        jobs @ inverse
    )
    effects = io.impact(table, {"b": 10}).groupby("effect")[["output", "employment"]].sum()
    assert effects.loc["direct"].tolist() == [10, 10]
    assert effects.sum().tolist() == pytest.approx(
        [10 * inverse[:, 1].sum(), 10 * jobs @ inverse[:, 1]]
    )


def test_linkages_ranks_and_key_sectors():
    output = np.array([100, 50, 80])
    inverse = np.linalg.inv(np.eye(3) - DOMESTIC)
    ghosh = inverse * output / output[:, None]
    found = io.multipliers(nation())
    assert io.ghosh_inverse(nation()).to_numpy() == pytest.approx(ghosh)
    assert found["forward_linkage"].tolist() == pytest.approx(ghosh.sum(axis=1) / ghosh.sum() * 3)
    assert found["backward_linkage"].tolist() == pytest.approx(
        inverse.sum(axis=0) / inverse.sum() * 3
    )
    assert found["output_multiplier_rank"].tolist() == [3, 2, 1]
    assert (inverse.sum(axis=0) > inverse.sum() / 3).tolist() == [False, False, True]
    assert (ghosh.sum(axis=1) > ghosh.sum() / 3).tolist() == [False, True, False]
    assert found["linkage_class"].tolist() == ["weak", "forward", "backward"]
    both = nation(intermediate=frame([[40, 0, 0], [0, 5, 0], [0, 0, 8]], "abc"))
    assert io.multipliers(both, "total")["linkage_class"].tolist() == ["key", "weak", "weak"]


@pytest.mark.parametrize(
    ("flows", "row_sums"),
    [
        # By hand from g = 1 + B g, with output 100, 40 and 0.
        ([[50, 10, 0], [0, 20, 0], [0, 0, 0]], [2.4, 2, 1]),
        ([[50, 10, 0], [0, 20, 0], [5, 0, 0]], [2.4, 2, 1]),
        ([[50, 10, 10], [0, 20, 0], [0, 0, 0]], [2.6, 2, 1]),
    ],
)
def test_forward_linkages_beside_a_sector_without_output(flows, row_sums):
    table = io.table_from_frames(
        "X", 2020, intermediate=frame(flows, "abc"), output=series([100, 40, 0]), origin="domestic"
    )
    found = io.multipliers(table)["forward_linkage"]
    assert found.tolist() == pytest.approx(np.array(row_sums) / np.mean(row_sums[:2]))


def test_a_first_order_impact_is_all_value_added_and_imports():
    found = io.impact(nation(), {"a": 7, "c": 3})
    simple = found[found["effect"] != "induced"]
    assert simple[["value_added", "imports"]].to_numpy().sum() == pytest.approx(10)
    with pytest.raises(io.InputError, match="unknown: z"):
        io.impact(nation(), {"z": 1})


def test_figures_without_data_are_missing_and_say_why():
    found = io.multipliers(nation(value_added=series([60, 25, 35])))
    assert found[["wage_multiplier", "type_ii_output_multiplier"]].isna().all(axis=None)
    assert any("does not give wages" in note.text for note in found.attrs["notes"])


@pytest.mark.parametrize("own_use", [50, 60])
def test_a_table_that_is_not_productive_is_refused_by_sector(own_use):
    flows = frame([[20, 0, 10], [0, own_use, 0], [10, 0, 20]], "abc")
    with pytest.raises(io.NotProductiveError, match=r"at least 1 in b \("):
        io.multipliers(nation(intermediate=flows))


def test_negative_value_added_alone_is_no_reason_to_refuse():
    assert io.output_multipliers([[0.1, 1.2], [0.1, 0.0]]) == pytest.approx(
        [1.1 / 0.78, 2.1 / 0.78]
    )


@pytest.mark.parametrize("negative", [False, True])
def test_a_large_system_agrees_with_a_direct_solve(negative):
    coefficients = io.SyntheticEconomy(sectors=400).coefficients()
    coefficients[0, 1] = -0.01 if negative else 0.01
    expected = np.linalg.solve(np.eye(400) - coefficients.T, np.ones(400))
    assert io.output_multipliers(coefficients) == pytest.approx(expected, rel=1e-11)
    with pytest.raises(io.NotProductiveError):
        io.output_multipliers(3 * coefficients)


def test_labelled_coefficients_are_aligned():
    matrix = frame(DOMESTIC, "abc")
    pd.testing.assert_series_equal(
        io.output_multipliers(matrix.loc[list("cab")]), io.output_multipliers(matrix)
    )
    with pytest.raises(io.InputError, match="missing: c"):
        io.output_multipliers(matrix.loc[list("ab")])


def test_wages_may_be_spent_on_one_refined_category():
    columns = ["households.urban", "households.rural", "inventories"]
    refined = nation(final=frame([[40, 20, 0], [10, 0, 5], [10, 50, 0]], "abc", columns))
    plain = nation(final=frame([[40, 20], [10, 5], [10, 50]], "abc", ["households", "government"]))

    def closed(table, households):
        return io.multipliers(table, households=households)["type_ii_output_multiplier"].tolist()

    assert closed(refined, "households.urban") == pytest.approx(closed(plain, "households"))
    assert closed(refined, "households") == pytest.approx(closed(nation(), "households"))
    assert np.isnan(closed(refined, "households.none")).all()


def test_a_sector_of_rounding_dust_counts_as_absent():
    flows = frame([[50, 0], [0, 1e-14]], "ab")
    table = io.table_from_frames(
        "X", 2020, intermediate=flows, output=series([100, 1e-14], "ab"), origin="domestic"
    )
    found = io.multipliers(table)
    assert found["output_multiplier"].tolist() == [2, 1]
    assert "negligible-sectors" in {note.topic for note in found.attrs["notes"]}


def test_scotlands_published_type_ii_multipliers():
    table = only(real("known/scotland_2019_long.csv"))
    published = pd.read_csv(shared("known/scotland_2019_multipliers.csv")).query("table == 'Mult2'")
    found = io.multipliers(table, household_income=156_241)
    produces = found["output"].to_numpy() > 0
    for ours, theirs in (("output", "Output_M"), ("value_added", "GVA_E"), ("wage", "Income_E")):
        figures = found[f"type_ii_{ours}_multiplier"].to_numpy()
        assert figures[produces] == pytest.approx(published[theirs][produces].to_numpy(), abs=1e-5)
    assert "consumption-above-wages" not in {note.topic for note in found.attrs["notes"]}


def test_income_is_wages_or_consumption_whichever_is_more():
    notes = {note.topic: note for note in io.multipliers(sample("national_1395")).attrs["notes"]}
    assert notes["income-from-consumption"].level == "assumption"
    thrifty = nation(final=frame([[20, 40], [10, 5], [20, 40]], "abc", ["households", "capital"]))
    found = io.multipliers(thrifty)
    assert "income-from-consumption" not in {note.topic for note in found.attrs["notes"]}
    assert found.equals(io.multipliers(thrifty, household_income=60))


def test_wages_that_households_pay_against_the_bordered_matrix():
    users = [*"abc", "households"]
    table = nation(
        value_added=frame([[30, 10, 20, 15], [30, 15, 15, 0]], ["wages", "surplus"], users)
    )
    consumption, wages = np.array([48, 10, 30, 15]) / 150, np.array([0.3, 0.2, 0.25])
    inverse = np.linalg.inv(
        np.eye(4) - np.column_stack([np.vstack([DOMESTIC, wages]), consumption])
    )
    found = io.multipliers(table, household_income=150)
    assert found["type_ii_output_multiplier"].tolist() == pytest.approx(inverse[:3, :3].sum(axis=0))
    assert found["type_ii_wage_multiplier"].tolist() == pytest.approx(inverse[3, :3])
    effects = io.impact(table, {"a": 1}, household_income=150)
    assert effects["wages"].sum() == pytest.approx(inverse[3, 0])
