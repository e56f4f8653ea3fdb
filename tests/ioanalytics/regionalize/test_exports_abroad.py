"""Exports abroad, tradability and their intervals."""

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from benchmarks import accuracy
from tests.helpers import accounts, assert_balanced, frame, nation, series, shared, topics

METHODS = ["auto", "flq", "slq-ras", "cb", "charm-ras", "charm-two-step"]
# The nation exports 20% of a, 10% of b and 37.5% of c.
OUTPUT = (30, 5, 10)


def abroad(table):
    content = io.value_added_in_exports(table)
    return content.groupby("sector")["exports_abroad"].sum(min_count=1)


def total(value):
    return series([value], ["all"])


@pytest.mark.parametrize("method", METHODS)
def test_without_figures_a_region_exports_the_nations_share_of_its_output(method):
    table = io.regionalize_table(nation(), accounts(), method)
    outside = io.value_added_in_exports(table).groupby("sector")["gross_exports"].sum()
    assert abroad(table).tolist() == pytest.approx(np.minimum([6, 0.5, 3.75], outside.clip(0)))
    assert table.estimate.abroad_basis == "estimated"


def test_a_total_shifts_the_odds_of_all_products_alike():
    table = io.regionalize_table(nation(), accounts(exports=total(5)))
    share = abroad(table) / np.array(OUTPUT)
    assert abroad(table).sum() == pytest.approx(5)
    shifts = share / (1 - share) / [20 / 80, 5 / 45, 30 / 50]
    assert shifts.tolist() == pytest.approx([shifts["a"]] * 3)
    assert table.estimate.abroad_basis == "total"


@pytest.mark.parametrize("method", METHODS[1:])
def test_the_papers_methods_meet_a_total_and_keep_their_flows(method):
    plain = io.regionalize_table(nation(), accounts(), method)
    told = io.regionalize_table(nation(), accounts(exports=total(2)), method)
    assert abroad(told).sum() == pytest.approx(2)
    for block in ("intermediate", "final", "exports"):
        assert told.by_product(block) == pytest.approx(plain.by_product(block))


def test_auto_sells_more_outside_to_meet_a_large_total_and_keeps_its_multipliers():
    plain = io.regionalize_table(nation(), accounts())
    large = plain.frame("exports").sum(axis=None) + 1
    told = io.regionalize_table(nation(), accounts(exports=total(large)))
    assert abroad(told).sum() == pytest.approx(large)
    assert told.frame("intermediate", "domestic").equals(plain.frame("intermediate", "domestic"))
    assert_balanced(told)


@pytest.mark.parametrize("method", METHODS)
def test_a_product_without_a_line_is_unknown_and_a_zero_is_zero(method):
    given = accounts(exports=series([3, 0], "ab"))
    (stored,) = io.tables_from_long(io.to_long(given))
    for listed in (given, stored):
        table = io.regionalize_table(nation(), listed, method)
        outside = io.value_added_in_exports(table).groupby("sector")["gross_exports"].sum()
        assert abroad(table).tolist() == pytest.approx([3, 0, np.clip(outside["c"], 0, 3.75)])
        assert_balanced(table)


def test_a_total_beside_a_list_gives_the_rest():
    table = io.regionalize_table(nation(), accounts(exports=series([3, 0, 4], ["a", "b", "all"])))
    assert abroad(table).tolist() == pytest.approx([3, 0, 1])


@pytest.mark.parametrize("method", METHODS)
def test_exports_above_output_are_re_exports(method):
    table = io.regionalize_table(nation(), accounts(exports=series([42], "a")), method)
    content = io.value_added_in_exports(table).query("sector == 'a' and destination == 'abroad'")
    assert (content["gross_exports"] + content["re_exports"]).sum() == pytest.approx(42)
    assert content["re_exports"].sum() >= 12 - 1e-9
    assert "re-exports" in topics(table)["exports-above-output"]
    assert_balanced(table)


def test_a_total_above_output_does_not_stop_the_run():
    table = io.regionalize_table(nation(), accounts(exports=total(50)))
    assert io.value_added_in_exports(table)["re_exports"].sum() == pytest.approx(50 - 45)
    assert "re-exports" in topics(table)["exports-total-unmet"]
    assert_balanced(table)


def test_imports_from_abroad_alone_are_not_taken_for_all_imports_in_silence():
    for value, warns in ((5, True), (30, False)):
        given = accounts(imports=frame([[value]], ["all"], ["outside"]))
        assert ("imports-too-low" in topics(io.regionalize_table(nation(), given))) == warns


def test_exports_abroad_follow_a_table_through_sums_and_units():
    tables = [
        io.regionalize_table(
            nation(), accounts(region=name, unit="million euros", exports=total(v))
        )
        for name, v in (("N-1", 5), ("N-2", 8))
    ]
    merged = io.aggregate_sectors(tables[0], {"a": "x", "b": "x", "c": "y"})
    assert abroad(merged).sum() == pytest.approx(5)
    assert abroad(io.aggregate_regions(tables, "both")).sum() == pytest.approx(13)
    assert abroad(io.convert_unit(tables[1], "thousand euros")).sum() == pytest.approx(8000)


def test_a_published_table_that_does_not_divide_its_exports_has_none_abroad():
    table = nation(exports=frame([[20], [5], [30]], "abc", ["outside"]))
    assert abroad(table).isna().all()


def test_a_loss_leaves_wages_paid():
    table = io.regionalize_table(nation(), accounts(added=(16, -1, 4)))
    assert table.frame("value_added")["b"].to_dict() == pytest.approx({"wages": 1, "surplus": -2})
    assert io.multipliers(table)["type_ii_wage_multiplier"].notna().all()


def two_provinces(first, second):
    return [
        accounts(region="N-1", **first),
        accounts((70, 45, 70), (44, 22, 31), region="N-2", **second),
    ]


def test_a_joint_model_meets_the_totals_scaled_to_the_nation():
    model = io.estimate_interregional(
        nation(), two_provinces({"exports": total(5.2)}, {"exports": total(52)})
    )
    assert [abroad(table).sum() for table in model.tables] == pytest.approx([5, 50])
    assert sum(map(abroad, model.tables)).tolist() == pytest.approx([20, 5, 30])


def test_a_joint_model_holds_the_one_total_that_is_given():
    model = io.estimate_interregional(nation(), two_provinces({"exports": total(4)}, {}))
    assert [abroad(table).sum() for table in model.tables] == pytest.approx([4, 51])
    assert [table.estimate.abroad_basis for table in model.tables] == ["total", "estimated"]


def test_a_joint_model_is_more_open_with_larger_imports():
    def local(value):
        given = {"imports": frame([[value]], ["all"], ["outside"])}
        first = io.estimate_interregional(nation(), two_provinces(given, {})).tables[0]
        return first.frame("intermediate", "domestic").sum(axis=None)

    assert local(35) < local(15)


def test_the_reference_errors_of_canada():
    folder = shared("canada").parent
    alone = accuracy.read_cases(folder, ["canada"])
    told = accuracy.with_totals(alone, folder, "exports", "imports")
    errors = [pd.DataFrame(map(accuracy._export_errors, cases)).median() for cases in (alone, told)]
    names = ["error: value added in outside sales", "error: value added abroad"]
    assert [100 * found[name] for found in errors for name in names] == pytest.approx(
        [9.7, 9.2, 6.0, 3.2], abs=0.06
    )
    joint = accuracy._joint_errors(accuracy.with_totals(alone, folder, "imports"))
    assert list(joint.values()) == pytest.approx([2.8, 19.8], abs=0.06)
