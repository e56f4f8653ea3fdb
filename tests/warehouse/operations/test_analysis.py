import pytest

import ioanalytics as io
from tests.helpers import nation


def test_intervals_come_from_other_regions_surveys_or_a_stated_default(loaded):
    loaded.regionalize("accounts", "national")
    query = "select distinct dataset, interval_source from multipliers order by 1"
    loaded.analyze(["auto", "national"])
    assert loaded.sql(query)["interval_source"].fillna("").str[:7].tolist() == ["default", ""]
    loaded.analyze("auto", truth="survey")
    assert loaded.sql(query)["interval_source"][0] == "errors on 6 survey tables of other regions"
    assert loaded.sql("from multipliers where output_multiplier_low > output_multiplier_high").empty


def test_household_income_is_by_table_and_keeps_its_unit(empty, tmp_path):
    empty.load([nation(), nation(year=2021)], "national", unit="million euros")
    with pytest.raises(io.InputError, match="cannot hold for several"):
        empty.analyze("national", household_income=150)
    file = tmp_path / "income.csv"
    file.write_text("Income (thousand euros)\nregion,year,value\nN,2020,150000\nN,2021,200000\n")
    empty.analyze("national", household_income=file)
    empty.load(io.convert_unit(empty.get("national/N/2021"), "euros"), "national")
    empty.refresh()
    found = empty.sql("select type_ii_output_multiplier from multipliers order by year, sector")
    expected = [
        io.multipliers(nation(), household_income=income)["type_ii_output_multiplier"]
        for income in (150, 200)
    ]
    assert found.iloc[:, 0].tolist() == pytest.approx([*expected[0], *expected[1]])
