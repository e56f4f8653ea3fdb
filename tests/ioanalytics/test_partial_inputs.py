"""Inputs that say less, or more, than a method takes: none may pass without a word."""

import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import accounts, assert_same_cells, frame, nation, real, series


def topics(table):
    return {note.topic: note.text for note in table.notes}


def test_wages_alone_are_not_taken_for_value_added():
    partial = accounts(added=None, value_added=frame([[8, 1, 2]], ["wages"], "abc"))
    table = io.regionalize_table(nation(), partial)
    assert table.value_added.tolist() == pytest.approx([30 * 0.6, 5 * 0.5, 10 * 35 / 80])
    assert "wages were not used" in topics(table)["partial-value-added"]
    moved = io.project_table(nation(), partial)
    assert moved.value_added.tolist() == pytest.approx(table.value_added.tolist())
    assert "partial-value-added" in topics(moved)
    with pytest.raises(io.InputError, match="keeps official value added"):
        io.regionalize_table(nation(), partial, "flq-ras")


def test_final_use_without_a_total_follows_value_added():
    given = accounts(final=frame([[13]], ["all"], ["households"]))
    table = io.regionalize_table(nation(), given)
    final = table.frame("final").sum()
    assert final["households"] == pytest.approx(13)
    assert final["inventories"] == pytest.approx(5 * 23 / 120)
    strict = io.regionalize_table(nation(), given, final_demand="totals")
    assert "no inventories, which is therefore 0" in topics(strict)["final-use"]


@pytest.mark.parametrize(
    ("given", "topic", "words"),
    [
        (accounts(added=(16, 0, 4)), "gaps-in-accounts", "no value added for b"),
        (accounts((30, 60, 10), (16, 30, 4)), "larger-than-nation", "nation in b"),
        (accounts(exports=series([9], "a")), "few-exports", "of a only"),
        (accounts(exports=series([9], ["all"])), "unused-figures", "total exports"),
        (
            accounts(final=frame([[-1]], ["all"], ["inventories"])),
            "final-use",
            "sign of inventories",
        ),
    ],
)
def test_doubtful_accounts_get_a_note(given, topic, words):
    assert words in topics(io.regionalize_table(nation(), given))[topic]
    assert words not in topics(io.regionalize_table(nation(), accounts())).get(topic, "")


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


def test_croatias_official_table_can_be_the_truth():
    (official,) = real("croatia/official_symmetric.parquet").values()
    (tables,) = real("croatia/supply_use.parquet").values()
    assert io.compare(io.symmetrize(tables, "B"), official).error("flows", "stpe") < 1e-6


def test_a_fault_of_the_known_table_is_laid_at_its_door():
    spent = nation(intermediate=frame([[200, 10, 10], [10, 5, 15], [10, 10, 20]], "abc"))
    with pytest.raises(io.InputError, match="In the known table"):
        io.compare(nation(), spent, "total")


def test_demand_for_what_a_province_lacks_goes_to_its_suppliers():
    provinces = [accounts((30, 0, 10), (16, 0, 4)), accounts((70, 50, 70), (30, 25, 31), "N-2")]
    model = io.estimate_interregional(nation(), provinces)
    there, here = (model.impact(region, {"b": 10}) for region in ("N-2", "N-1"))
    assert here["output"].tolist() == pytest.approx(there["output"].tolist())
    assert here.attrs["notes"][0].topic == "demand-from-regions"
    assert "0.883 of the nation's" in topics(model.tables[0])["value-added-scaled-to-nation"]


def test_a_target_that_ignores_delta_is_named():
    truth = io.regionalize_table(nation(), accounts(), "flq", delta=0.4)
    cases = [(nation(), accounts(), truth)]
    assert "flat-curve" in topics(io.calibrate(cases, target="value_added", step=0.2))
    fitted = io.calibrate(cases, step=0.2)
    assert "flat-curve" not in topics(fitted)
    assert_same_cells(
        io.regionalize_table(nation(), accounts(), "flq", delta=fitted.delta()), truth
    )


def test_a_part_of_a_column_is_not_imposed_on_the_whole():
    benchmark = io.regionalize_table(nation(), accounts())
    later = {"output": (33, 6, 12), "added": (17, 4, 5), "year": 2021}
    plain = io.project_table(benchmark, accounts(**later))
    for part in (
        {"exports": series([1], ["all"])},
        {"final": frame([[1]], ["all"], ["households.urban"])},
    ):
        moved = io.project_table(benchmark, accounts(**later, **part))
        assert_same_cells(moved, plain)
        assert "partial-totals" in topics(moved)
    both = accounts(**later, exports=frame([[9, 20]], ["all"], ["abroad", "regions"]))
    assert io.project_table(benchmark, both).frame("exports").sum(axis=None) == pytest.approx(29)


def test_the_sibling_of_a_stated_category_is_estimated():
    columns = ["households.urban", "households.rural", "inventories"]
    refined = nation(final=frame([[40, 20, 0], [10, 0, 5], [10, 50, 0]], "abc", columns))
    table = io.regionalize_table(refined, accounts(final=frame([[9]], ["all"], columns[:1])))
    assert table.frame("final").sum()[columns[:2]].tolist() == pytest.approx([9, 70 * 23 / 120])


def test_auto_keeps_totals_beside_trade_and_owns_up_to_a_negative_one():
    totals = frame([[13, -1]], ["all"], ["households", "inventories"])
    given = accounts(final=totals, exports=series([5, 1, 2]))
    table = io.regionalize_table(nation(), given)
    assert "accounts' totals" in topics(table)["final-use"]
    assert "inventories is 0" in topics(table)["negative-final-use"]


def test_assumed_taxes_close_the_gap_of_complete_accounts():
    taxed = nation(
        value_added=frame([[56, 23, 31]], ["gross"], "abc"), product_taxes=series([4, 2, 4])
    )
    complete = io.table_from_frames(
        "N",
        2021,
        output=series([100, 50, 80]),
        value_added=series([56, 23, 31]),
        final=frame([[132, 5]], ["all"], ["households", "inventories"]),
        exports=series([55], ["all"]),
        imports=series([70], ["all"]),
    )
    moved = io.project_table(taxed, complete)
    assert moved.by_sector("product_taxes").tolist() == pytest.approx([4.8, 2.4, 4.8])
    assert "taxes-as-residual" in topics(moved)


def test_one_province_without_exports_does_not_silence_the_others():
    first = accounts((50, 25, 40), (30, 12, 17), exports=series([18, 2.5, 15]))
    second = accounts((50, 25, 40), (30, 13, 18), "N-2")
    one, other = io.estimate_interregional(nation(), [first, second]).tables
    assert one.frame("exports").loc["a", "abroad"] > 1.5 * other.frame("exports").loc["a", "abroad"]
    assert "N-2 give none" in topics(one)["exports-from-accounts"]


def test_rounding_is_reconciled_within_the_parts_of_a_matrix():
    apart = io.ras([[1, 1, 0], [1, 1, 0], [0, 0, 1]], [3e4, 70_001, 5e4], [4e4, 6e4, 5e4])
    assert apart.matrix.sum(axis=0).tolist() == pytest.approx([40_000.4, 60_000.6, 5e4], rel=1e-9)
    held = io.ras([[1, 1], [1, 1]], [3e4, 69_999], [4e4, 6e4], fixed={(0, 0): 1e4, (1, 0): 3e4})
    assert held.matrix.ravel().tolist() == pytest.approx([1e4, 2e4, 3e4, 39_999], rel=1e-9)
    assert [note.topic for note in (*apart.notes, *held.notes)] == ["reconciled"] * 2
    with pytest.raises(io.InfeasibleError, match="block of zeros"):
        io.ras([[1, 1, 0], [1, 1, 0], [0, 0, 1]], [3e4, 70_100, 49_900], [4e4, 6e4, 5e4])


def test_totals_may_be_column_vectors_and_series_keep_their_labels():
    expected = [[1.5, 1.5], [0.5, 0.5]]
    assert io.ras(np.ones((2, 2)), [[3], [1]], [[2, 2]]).matrix.tolist() == expected
    assert io.ras(np.ones((2, 2)), series([1, 3], [1, 0]), [2, 2]).matrix.tolist() == expected
