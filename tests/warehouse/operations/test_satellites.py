import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import nation, series, texts
from warehouse import InputError

WATER = {"name": "water", "unit": "million m3"}


def water_of(warehouse, ref):
    return warehouse.get(ref).frame("satellite").loc["water"].tolist()


def test_a_coarse_file_becomes_a_new_version_with_footprints(iow, empty, tmp_path):
    empty.load(nation(), "national")
    empty.analyze("national")
    (tmp_path / "water.csv").write_text("code,value (million m3)\ngoods,30\nc,4\nTotal,34\n")
    (tmp_path / "map.csv").write_text("code,group\na,goods\nb,goods\n")
    line = "satellite national --values water.csv --map map.csv"
    assert "iow refresh" in iow(line).stderr
    assert water_of(empty, "national") == [20, 10, 4]
    assert not empty.get("national@1").has("satellite")
    assert "No version was added" in iow(line).stderr
    assert "table" not in set(empty.status()["item"])
    empty.refresh()
    assert empty.status().empty
    assert empty.sql("from outdated").empty
    total = empty.sql("select unit, sum(value) from footprints where figure = 'water' group by 1")
    assert total.to_numpy().tolist() == [["million m3", pytest.approx(34)]]
    assert "added satellites: water" in empty.history("national")["results"][1]


def test_it_outlasts_a_new_load_until_it_is_taken_off(empty):
    empty.load(nation(), "national")
    empty.satellite("national", {"a": 5, "b": 1, "c": 0}, **WATER)
    outcome = empty.satellite("national", {"a": 9}, name="co2", unit="tonnes")
    assert "no line for b, c" in texts(outcome, "missing-figures")
    assert empty.load(nation(), "national").commit is None
    outcome = empty.load(nation(exports=series([21, 5, 30])), "national")
    assert "water was added to an earlier version" in texts(outcome, "added-satellite")
    assert not texts(outcome, "replaced-whole")
    assert water_of(empty, "national") == [5, 1, 0]
    empty.drop("national", satellite="water")
    empty.load(nation(), "national")
    assert dict(empty.get("national").satellite_units) == {"co2": "tonnes"}
    assert empty.sql("from added_satellites")["satellite"].tolist() == ["co2"]


def test_one_that_cannot_be_carried_over_is_a_warning(empty):
    merged = io.aggregate_sectors(nation(), {"a": "a", "b": "rest", "c": "rest"})
    with_water = io.add_satellite(nation(), "water", {"a": 7}, "million m3")
    for later, reason in ((merged, "has no sector b"), (with_water, "other figures of that name")):
        empty.load(nation(), "national")
        empty.satellite("national", {"b": 5}, **WATER)
        assert reason in texts(empty.load(later, "national"), "satellite-lost")
        assert empty.sql("from added_satellites").empty
    assert water_of(empty, "national") == [7, 0, 0]


def test_an_estimate_keeps_its_recipe_its_intervals_and_the_satellite(loaded):
    loaded.regionalize("accounts/SYN-01/2020", "national")
    loaded.satellite("auto", {"all": 100}, **WATER)
    loaded.analyze("auto")
    assert loaded.sql("from multipliers")["output_multiplier_low"].notna().all()
    assert loaded.regionalize("accounts/SYN-01/2020", "national").commit is None
    loaded.load(loaded.get("accounts/SYN-02/2020").replace(region="SYN-01"), "accounts")
    assert "table" in set(loaded.status()["item"])
    loaded.refresh()
    assert loaded.status().empty
    output = loaded.get("accounts/SYN-02/2020").output
    assert water_of(loaded, "auto") == pytest.approx(100 * output / output.sum())
    assert len(loaded.sql("from satellite_multipliers where satellite = 'water'")) == 6


def test_a_province_stays_in_its_model(loaded):
    loaded.interregional("accounts/*/2020", "national")
    trade = loaded.sql("select sum(value) as v from interregional_trade")["v"][0]
    loaded.satellite("interregional/SYN-01", {"all": 100}, **WATER)
    assert loaded.status().empty
    after = loaded.sql("select sum(value) as v from interregional_trade")["v"][0]
    assert after == pytest.approx(trade)
    loaded.impact("interregional/SYN-01", {"S01": 1})
    assert loaded.sql("from impacts")["affected_region"].nunique() == 4


def test_many_tables_need_a_line_each_and_faults_are_named(empty):
    empty.load([nation(), nation(year=2021)], "national")
    lines = pd.DataFrame({"year": [2020, 2021], "code": "a", "value": [1, 2]})
    empty.satellite("national", lines, **WATER)
    assert [water_of(empty, f"national/N/{year}")[0] for year in (2020, 2021)] == [1, 2]
    for ref, values, message in (
        ("national", {"a": 1}, "Give each line its year"),
        ("national/N/2020", {"z": 1}, "Unknown code in the satellite water: z"),
        ("national/N/2020", {"a": 1, "b": 1, "Total": 5}, "add up to 2"),
        ("national/N/2020@1", {"a": 3}, "Leave out the @version"),
        ("national/N/2021", lines[:1], "no figures"),
    ):
        with pytest.raises(io.InputError, match=message):
            empty.satellite(ref, values, **WATER)
    with pytest.raises(io.InputError, match="--unit"):
        empty.satellite("national", lines, name="water")


def test_the_regions_of_a_model_keep_one_unit(loaded):
    loaded.interregional("accounts/*/2020", "national", into="joint")
    loaded.satellite("joint/SYN-01", {"all": 2}, name="co2", unit="kt")
    loaded.satellite("joint/SYN-02", {"all": 3000}, name="co2", unit="tonnes")
    second = loaded.get("joint/SYN-02")
    assert second.satellite_units["co2"] == "kt"
    assert second.frame("satellite").loc["co2"].sum() == pytest.approx(3)
    with pytest.raises(InputError, match="cannot be converted"):
        loaded.satellite("joint/SYN-03", {"all": 1}, name="co2", unit="m3")
