"""Inputs that say less, or more, than a method takes: none may pass without a word."""

import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import accounts, assert_same_cells, frame, nation, real, series


def topics(table):
    return {note.topic: note.text for note in table.notes}


def accounts_with(**blocks):
    return io.table_from_frames("N-1", 2020, output=series([30, 5, 10]), **blocks)


def test_wages_alone_are_not_taken_for_value_added():
    partial = accounts_with(value_added=frame([[8, 1, 2]], ["wages"], "abc"))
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
