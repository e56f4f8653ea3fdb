import pytest

import ioanalytics as io
from tests.helpers import frame, nation, real, series


def test_each_measure_by_hand():
    # The differences are 1, 2, 1 and 0, against true values 2, 4, 0 and 4.
    found = io.error_measures([3, 2, 1, 4], [2, 4, 0, 4])
    assert found == pytest.approx(
        {
            "mad": 1,
            "rmse": 1.5**0.5,
            "stpe": 40,
            "theil": (6 / 36) ** 0.5,
            "wad": 10 / 20,
            "wmad": 10 / 10,
            "swad": 10 / 36,
            "smad": 1 / 4,
            "mape": 100 / 3,
            "bias": 0,
        }
    )
    assert io.error_measures([3, 5], [2, 4])["bias"] == pytest.approx(37.5)


def test_compare_brings_both_sides_to_one_basis_unit_and_order():
    truth = nation().replace(unit="billion rials")
    same = io.convert_unit(io.split_imports(truth), "million rials")
    same = same.replace(sectors=tuple("cab"), products=tuple("cab"))
    found = io.compare(same, truth)
    assert len(found.errors) == 60
    assert found.errors["value"].abs().max() < 1e-10
    with pytest.raises(io.InputError, match="missing: a, b; unknown: ab"):
        io.compare(io.aggregate_sectors(truth, {"a": "ab", "b": "ab", "c": "c"}), truth)


def test_differences_come_largest_first():
    found = io.differences(nation(), nation(exports=series([21, 5, 20])))
    assert found[["row_code", "first", "second", "percent"]].to_numpy().tolist() == [
        ["c", 30, 20, pytest.approx(-100 / 3)],
        ["a", 20, 21, 5],
    ]


def test_croatias_official_table_can_be_the_truth():
    (official,) = real("croatia/official_symmetric.parquet").values()
    (tables,) = real("croatia/supply_use.parquet").values()
    assert io.compare(io.symmetrize(tables, "B"), official).error("flows", "stpe") < 1e-6


def test_a_fault_of_the_known_table_is_laid_at_its_door():
    spent = nation(intermediate=frame([[200, 10, 10], [10, 5, 15], [10, 10, 20]], "abc"))
    with pytest.raises(io.InputError, match="In the known table"):
        io.compare(nation(), spent, "total")
