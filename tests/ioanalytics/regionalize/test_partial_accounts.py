import pytest

import ioanalytics as io
from tests.helpers import accounts, assert_same_cells, frame, nation, series, topics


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
        (accounts(exports=series([31], "a")), "exports-above-output", "of a are above"),
        (accounts(exports=frame([[9]], ["all"], ["regions"])), "unused-figures", "total exports"),
        (
            accounts(final=frame([[-1]], ["all"], ["inventories"])),
            "final-use",
            "inventories has the opposite sign",
        ),
    ],
)
def test_doubtful_accounts_get_a_note(given, topic, words):
    assert words in topics(io.regionalize_table(nation(), given))[topic]
    assert words not in topics(io.regionalize_table(nation(), accounts())).get(topic, "")


def test_a_target_that_ignores_delta_is_named():
    truth = io.regionalize_table(nation(), accounts(), "flq", delta=0.4)
    cases = [(nation(), accounts(), truth)]
    assert "flat-curve" in topics(io.calibrate(cases, target="value_added", step=0.2))
    fitted = io.calibrate(cases, step=0.2)
    assert "flat-curve" not in topics(fitted)
    assert_same_cells(
        io.regionalize_table(nation(), accounts(), "flq", delta=fitted.delta()), truth
    )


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
