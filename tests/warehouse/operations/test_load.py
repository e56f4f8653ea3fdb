import pytest

import ioanalytics as io
from tests.helpers import (
    accounts,
    nation,
    series,
    texts,
)


def test_provinces_in_different_currencies_are_named(empty, economy):
    first, second, *_ = economy.accounts(2020)
    assert not texts(empty.load(first, "accounts", unit="million rials"), "mixed-units")
    assert not texts(empty.load(second, "accounts", unit="billion rials"), "mixed-units")
    in_euros = empty.load(second, "accounts", unit="million euros")
    assert "'million euros'" in texts(in_euros, "mixed-units")


def test_a_reload_is_a_new_version_only_if_something_differs(empty, tmp_path):
    cells = io.to_long(nation())
    for name in ("a.csv", "renamed.csv"):
        cells.to_csv(tmp_path / name, index=False)
        empty.load(tmp_path / name, "n")
    assert empty.list()["version"].tolist() == [1]
    empty.load(cells.assign(value=cells["value"] * (1 + 1e-15)), "n")
    assert empty.list()["version"].tolist() == [2]


def test_a_long_file_may_state_a_unit_by_row_and_withhold_cells(empty, tmp_path):
    lines = [
        "block,row_code,col_code,value,unit",
        "output,output,a,3,million euros",
        "output,output,b,500,thousand euros",
        "output,output,c,(D),million euros",
        "output,output,d,-,million euros",
        "satellite,employment,a,2,thousand persons",
        "satellite,employment,b,300,persons",
    ]
    (tmp_path / "a.csv").write_text("\n".join(["Accounts at 2015 prices", *lines]))
    empty.load(tmp_path / "a.csv", "accounts", region="N", year=2020)
    table = empty.get("accounts")
    assert table.output.fillna(-1).tolist() == [3, 0.5, -1, 0]
    assert table.by_sector("satellite").tolist() == [2, 0.3, 0, 0]
    assert (table.unit, table.employment_unit, table.prices) == (
        "million euros",
        "thousand persons",
        "2015",
    )


@pytest.mark.parametrize("name", ["t.xlsx", "t.parquet"])
def test_missing_cells_and_meaning_survive_an_export(empty, tmp_path, name):
    meaning = {"prices": "2015", "valuation": "basic", "satellite_units": {"employment": "jobs"}}
    table = accounts((30, float("nan"), 10), satellite=series([1, 2, 3]), **meaning)
    empty.load(table, "first")
    empty.export("first", tmp_path / name)
    empty.load(tmp_path / name, "second")
    again = empty.get("second")
    assert empty.diff("first", "second").empty
    assert again.has_missing
    assert {name: getattr(again, name) for name in meaning} == meaning
