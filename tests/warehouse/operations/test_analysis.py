import shutil

import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import ROOT, frame, nation
from warehouse import Warehouse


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


def test_the_views_show_the_footprints_and_extraction_of_the_functions(empty):
    lumped = frame([[9, 7, 9, 25, 3]], ["abroad"], [*"abc", "households", "exports"])
    parts = frame(
        [[1, 2, 3], [4, 5, 6], [7, 8, 9]], ["employment.m", "employment.f", "wages"], "abc"
    )
    tables = {
        "parts": nation(satellite=parts, satellite_units={"employment.m": "persons"}),
        "total": io.add_satellite(nation(), "water", {"a": 5}, "m3"),
        "lumped": nation(origin="domestic", imported_inputs=lumped),
    }
    columns = ["figure", "category", "sector"]
    for name, table in tables.items():
        empty.load(table, name, unit="euros")
        empty.analyze(name)
        stored = empty.sql("from footprints where dataset = ?", [name]).sort_values(columns)
        expected = io.footprints(empty.get(name)).sort_values(columns)
        shown = [*columns, "unit"]
        assert np.array_equal(stored[shown].fillna(""), expected[shown].fillna(""))
        assert stored["value"].tolist() == pytest.approx(expected["value"].tolist())
        found = empty.sql("from multipliers where dataset = ? order by sector", [name])
        for column, values in io.extraction(table).items():
            assert found[column].tolist() == pytest.approx(values.tolist())


def test_an_older_warehouse_gains_them_by_analyzing_again(tmp_path):
    old = Warehouse(shutil.copytree(ROOT / "tests" / "format_1", tmp_path / "old"))
    before = old.sql("from multipliers where basis = 'domestic'")
    assert before["backward_extraction"].isna().all()
    assert old.sql("from footprints").empty
    ref = "/".join(map(str, before[["dataset", "region", "year"]].iloc[0]))
    old.analyze(ref)
    assert old.sql("from multipliers")["backward_extraction"].notna().any()
    assert not old.sql("from footprints").empty
    assert old.analyze(ref).commit is None
