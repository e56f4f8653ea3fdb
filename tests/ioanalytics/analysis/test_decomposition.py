import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import frame, nation, series
from tests.ioanalytics.analysis.known import brazil, known


def by_factor(change, figure):
    return change[change["figure"] == figure].groupby("factor")["value"].sum()


def one_sector(year, *, inputs=(40, 0), final=(60, 0), jobs=10):
    """Inputs and final use are each made here, and imported."""
    output = inputs[0] + final[0]
    origins = ("domestic", "abroad")
    return io.table_from_frames(
        "X",
        year,
        prices="2010",
        intermediate={o: frame([[value]], "a") for o, value in zip(origins, inputs, strict=True)},
        final={o: series([value], "a") for o, value in zip(origins, final, strict=True)},
        output=series([output], "a"),
        satellite=series([jobs], "a"),
    )


def test_the_figures_for_brazil():
    expected = known("brazil_extraction_sda")["expected"]
    change = io.decompose(brazil(2010), brazil(2015)).query("figure == 'output'")
    effects = change.groupby(["factor", "sector"], sort=False)["value"].sum()
    assert effects["technology"].tolist() == pytest.approx(expected["sda_technology"], rel=1e-8)
    demand = effects["mix"] + effects["level"]
    assert demand.tolist() == pytest.approx(expected["sda_final_demand"], rel=1e-8)
    total = change.groupby("sector", sort=False)["value"].sum()
    assert total.tolist() == pytest.approx(expected["sda_output_change"], rel=1e-8)


@pytest.mark.parametrize(
    ("factor", "later", "change"),
    [
        ("intensity", {"jobs": 7}, -3),
        ("import_share", {"inputs": (15, 15), "jobs": 7.5}, -2.5),
        ("technology", {"inputs": (60, 0), "jobs": 12}, 2),
        ("final_import_share", {"inputs": (20, 0), "final": (30, 30), "jobs": 5}, -5),
        ("level", {"inputs": (80, 0), "final": (120, 0), "jobs": 20}, 10),
    ],
)
def test_a_factor_that_changes_alone_takes_the_whole_change(factor, later, change):
    found = io.decompose(one_sector(2010), one_sector(2020, **later))
    effects = by_factor(found, "employment")
    assert effects.to_dict() == pytest.approx(dict.fromkeys(effects.index, 0) | {factor: change})
    assert [note for note in found.attrs["notes"] if "prices" in note.topic] == []


def test_the_factors_add_up_in_every_sector_and_change_sign_with_the_direction(economy):
    before, after = (economy.surveys(year)[0] for year in economy.years)
    change = io.decompose(before, after)
    sums = change.groupby(["figure", "sector"])["value"].sum()

    def figures(table):
        exported = io.value_added_in_exports(table).groupby("sector")["value_added_origin"].sum()
        return {
            "output": table.by_sector("output"),
            "value_added": table.by_sector("value_added"),
            "employment": table.by_sector("satellite"),
            "value_added_in_exports": exported.to_numpy(),
        }

    for figure, last in figures(after).items():
        assert sums[figure].to_numpy() == pytest.approx(last - figures(before)[figure], rel=1e-9)
    assert io.decompose(after, before)["value"].tolist() == pytest.approx(-change["value"])
    assert "current-prices" in {note.topic for note in change.attrs["notes"]}


def test_they_add_up_with_unbalanced_rows_a_new_sector_and_another_unit():
    before = nation(
        intermediate=frame([[20, 0, 10], [0, 0, 0], [10, 0, 20]], "abc"),
        output=series([100, 0, 70]),
        value_added=series([70, 1, 40]),
        unit="million rials",
    )
    after = io.convert_unit(nation(year=2021, unit="million rials"), "thousand rials")
    sums = io.decompose(before, after).groupby(["figure", "sector"])["value"].sum()
    assert sums["output"].to_numpy() == pytest.approx(1000 * np.array([0, 50, 10]), abs=1e-6)
    assert sums["value_added"].tolist() == pytest.approx([-10_000, 24_000, -5_000])


def test_two_years_on_different_sectors_are_refused():
    merged = io.aggregate_sectors(nation(year=2021), {"a": "a", "b": "rest", "c": "rest"})
    with pytest.raises(io.InputError, match=r"not on the sectors of N/2021 \(missing: rest"):
        io.decompose(nation(), merged)
