import pytest

import ioanalytics as io
from tests.helpers import accounts, nation


@pytest.mark.parametrize("name", ["map.xlsx", "map.csv"])
def test_a_proposed_map_is_taken_back(iow, empty, name):
    detailed = io.aggregate_sectors(nation(), {"a": "A01", "b": "C10", "c": "C11T12"})
    coarse = io.aggregate_sectors(accounts(), {"a": "A", "b": "C", "c": "C"})
    empty.load(detailed, "national")
    empty.load(coarse, "accounts")
    pairs = iow.rows(f"match national accounts -o {name}")
    assert pairs[["code", "group", "value_added", "group_value_added"]].to_numpy().tolist() == [
        ["A01", "A", 60, 16],
        ["C10", "C", 25, 7],
        ["C11T12", "C", 35, 7],
    ]
    iow(f"aggregate national --map {name}")
    assert empty.get("national-aggregated").output.to_dict() == {"A": 100, "C": 130}
    iow(f"aggregate accounts --map {name} --onto national")
    assert empty.get("accounts-aggregated").value_added.tolist() == pytest.approx(
        [16, 35 / 12, 49 / 12]
    )


def test_each_years_classification_gets_its_lines(empty):
    empty.load(io.aggregate_sectors(nation(), {"a": "A01", "b": "C10", "c": "G45"}), "national")
    older = io.aggregate_sectors(accounts(year=2010), {"a": "A", "b": "C-G", "c": "C-G"})
    empty.load(
        [older, io.aggregate_sectors(accounts(), {"a": "A", "b": "C", "c": "G"})], "accounts"
    )
    pairs = empty.match("accounts", "national").summary
    assert pairs.groupby("year")["code"].agg(" ".join).to_dict() == {
        2010: "A C-G C-G",
        2020: "A C G",
    }
