import numpy as np
import pytest

import ioanalytics as io
from benchmarks import accuracy
from tests.helpers import accounts, assert_balanced, nation, shared


def test_two_step_charm_meets_the_reference():
    cases = accuracy.read_cases(shared("china").parent, ["china"])
    errors = accuracy.mean_errors(accuracy.estimates(cases, "charm-two-step"))
    assert errors.tolist() == pytest.approx([18.04, 20.57], abs=0.01)


def test_two_step_charm_by_hand():
    table = io.regionalize_table(nation(), accounts(), "charm-two-step")
    assert_balanced(table)
    # Of a, the region makes 30 and uses 6 + 1 + 1.25 + 18. In the nation h = 40 / 200.
    sold_abroad, bought_abroad = 20 * 0.3, 20 * 0.2625
    both_ways = 0.4 * (26.25 - bought_abroad)
    assert table.frame("exports").loc["a"].tolist() == pytest.approx(
        [sold_abroad, both_ways / 2 + 3]
    )
    assert table.frame("imports").loc["a"].tolist() == pytest.approx([bought_abroad, both_ways / 2])


def ghosh_output(table, primary):
    allocation = (
        table.frame("intermediate", "domestic").to_numpy() / table.output.to_numpy()[:, None]
    )
    return primary @ np.linalg.inv(np.eye(3) - allocation)


def test_the_one_year_form_ends_on_the_boundary_and_says_so():
    found = io.calibrate_by_ghosh([(nation(), accounts())], step=0.1)
    predicted = ghosh_output(io.regionalize_table(nation(), accounts(), "flq", delta=0), [16, 3, 4])
    assert found.delta() == 0
    assert found.deltas["error"][0] == pytest.approx(
        100 * np.mean(abs(predicted / [30, 5, 10] - 1))
    )
    assert {"boundary-delta", "ghosh-delta"} == {
        n.topic for n in found.notes if n.level == "warning"
    }


def test_the_two_year_form_finds_the_delta_that_made_the_second_year():
    table = io.regionalize_table(nation(), accounts(), "flq", delta=0.3)
    growth = np.array([1.0, 1.5, 2.0])
    primary = (table.output - table.frame("intermediate", "domestic").sum()).to_numpy() * growth
    later = accounts(ghosh_output(table, primary), growth * [16, 3, 4], year=2021)
    found = io.calibrate_by_ghosh([(nation(), accounts(), later)], step=0.1)
    assert found.delta() == 0.3
    assert "boundary-delta" not in {note.topic for note in found.notes}
