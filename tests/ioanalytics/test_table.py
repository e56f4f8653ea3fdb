import pickle

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from ioanalytics.units import conversion_factor
from tests.helpers import accounts, assert_balanced, assert_same_cells, frame, nation, series


def test_a_table_cannot_be_changed_and_does_not_share_its_input():
    flows = frame([[20, 10, 10], [10, 5, 15], [10, 10, 20]], "abc")
    table = nation(intermediate=flows)
    flows.iloc[0, 0] = 999
    copy = table.frame("intermediate")
    copy.iloc[0, 0] = 999
    assert table.frame("intermediate").iloc[0, 0] == 20
    with pytest.raises(ValueError, match="read-only"):
        table.part("intermediate").values[0, 0] = 1
    with pytest.raises(AttributeError):
        table.year = 1


def test_blocks_are_aligned_by_code():
    shuffled = nation().frame("intermediate").loc[list("cab"), list("bca")]
    assert_same_cells(nation(intermediate=shuffled), nation())


def test_the_long_format_and_pickle_give_a_table_back():
    table = nation(output=series([80, 100, 50], "cab"))
    for back in (io.tables_from_long(io.to_long(table))[0], pickle.loads(pickle.dumps(table))):
        assert back.sectors == ("c", "a", "b")
        assert_same_cells(back, table)


def test_an_absent_sector_survives_in_accounts_without_output():
    back = io.tables_from_long(io.to_long(accounts(output=None, added=(4, 0, 2))))[0]
    assert back.value_added.to_dict() == {"a": 4, "b": 0, "c": 2}


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (("intermediate", "total", "a", "a", 1), "Duplicate cell a / a"),
        (("intermediate", "total", "z", "a", 1), "unknown row code z"),
        (("intermediate", "domestic", "a", "a", 1), "count twice"),
        (("value_added", None, "gross", "a", 60), "count twice"),
        (("intermediate", None, "a", "a", 1), "needs an origin"),
        (("output", "total", "output", "d", 1), "has no origin"),
        (("exports", "total", "a", "mars", 1), "partner 'mars'"),
        (("final", "total", "a", "exports", 1), "no final category"),
        (("product_taxes", None, "net", "z", 1), "unknown column code z"),
        (("profit", None, "a", "a", 1), "no block 'profit'"),
        (("final", "total", "a", "capital", "many"), "not a number"),
        (("final", "total", "a", "capital", np.inf), "not a number"),
        (("final", "total", None, "capital", 1), "no row_code"),
    ],
)
def test_a_faulty_cell_is_named(cell, message):
    cells = io.to_long(nation())
    faulty = pd.concat([cells, pd.DataFrame([("N", 2020, *cell)], columns=cells.columns)])
    with pytest.raises(io.InputError, match=message):
        io.tables_from_long(faulty)


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("billion rials", "million rials", 1000),
        ("میلیارد ریال", "Million Rial", 1000),
        ("هزار میلیارد تومان", "billion IRR", 10_000),
        ("亿元", "10,000 yuan", 10_000),
        ("000 kunas", "HRK million", 0.001),
    ],
)
def test_units_convert(source, target, factor):
    assert conversion_factor(source, target) == pytest.approx(factor)


def test_currencies_do_not_convert():
    with pytest.raises(io.InputError, match="cannot be converted"):
        conversion_factor("million euro", "million rials")


def test_check_reports_residuals_negatives_and_absent_sectors():
    assert io.check_table(nation()).empty
    broken = nation(exports=series([30, -5, 30]))
    found = io.check_table(broken)[["check", "code", "value"]].to_numpy().tolist()
    assert found == [["row identity", "a", -10], ["row identity", "b", 10], ["negative", "b", -5]]
    assert io.check_table(accounts((30, 0, 10), (16, 0, 4)))["check"].tolist() == ["absent sector"]


def test_provinces_are_checked_against_the_nation():
    provinces = [accounts((60, 30, 40), None), accounts((40, 25, 40), None, region="N-2")]
    found = io.check_against_nation(provinces, nation())
    assert found[["code", "value"]].to_numpy().tolist() == [["b", 5]]


def test_sectors_merge():
    merged = io.aggregate_sectors(nation(), {"a": "ab", "b": "ab", "c": "c"})
    assert merged.frame("intermediate").to_numpy().tolist() == [[45, 25], [20, 20]]
    assert_balanced(merged)
    with pytest.raises(io.InputError, match="no group for c"):
        io.aggregate_sectors(nation(), {"a": "ab", "b": "ab"})
    kept = io.aggregate_sectors(nation(), {"a": "ab", "b": "ab"}, keep_unmapped=True)
    assert_same_cells(kept, merged)
    assert "c" in kept.notes[0].text


def test_regions_add_up_in_one_unit():
    small = accounts().replace(unit="million rials")
    large = accounts((1, 2, 3), (1, 1, 1), region="N-2").replace(unit="billion rials")
    assert io.aggregate_regions([small, large], "G").output.tolist() == [1030, 2005, 3010]
    with pytest.raises(io.InputError, match="lacks value_added"):
        io.aggregate_regions([accounts(), accounts(added=None, region="N-2")], "G")


@pytest.mark.parametrize(("regions", "sectors"), [(1, 2), (5, 9), (31, 72)])
def test_the_synthetic_economy_balances_and_repeats(regions, sectors):
    economy = io.SyntheticEconomy(regions, sectors, years=(2000, 2024), seed=sectors)
    for table in (economy.national(2024), *economy.surveys(2024)[:4]):
        assert_balanced(table)
        assert io.to_long(table)["value"].min() >= 0
    assert_same_cells(
        economy.national(2000),
        io.SyntheticEconomy(regions, sectors, (2000,), sectors).national(2000),
    )


def test_the_synthetic_economy_is_skewed_sparse_and_says_what_it_is():
    economy = io.SyntheticEconomy(31, 72)
    output = np.array([table.output for table in economy.accounts(2020)])
    assert output.mean() > 2 * np.median(output)
    assert (output == 0).any()
    assert 0.2 < (economy.coefficients() == 0).mean() < 0.8
    assert economy.region_names()["name"].str.contains("ynthetic").all()
