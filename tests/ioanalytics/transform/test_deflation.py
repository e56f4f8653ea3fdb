import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import (
    accounts,
    assert_balanced,
    assert_same_cells,
    frame,
    nation,
    only,
    real,
    sample,
    series,
    topics,
)


def indices(relatives, year=2021, base=2020, **columns):
    lines = [(base, code, 80.0) for code in relatives]
    lines += [(year, code, 80.0 * relative) for code, relative in relatives.items()]
    return pd.DataFrame(lines, columns=["year", "code", "value"]).assign(**columns)


def open_economy():
    return io.table_from_frames(
        "X",
        2021,
        intermediate={
            "domestic": frame([[20, 40], [10, 25]], "ab"),
            "abroad": frame([[8, 0], [0, 20]], "ab"),
        },
        final={"domestic": series([30, 115], "ab"), "abroad": series([4, 12], "ab")},
        exports={"domestic": series([10, 50], "ab")},
        product_taxes=series([3.8, 0], "ab"),
        value_added=frame([[30, 50], [28.2, 65]], ["wages", "surplus"], "ab"),
        output=series([100, 200], "ab"),
        satellite=series([7, 9], "ab"),
    )


def supply_use():
    return io.table_from_frames(
        "X",
        2021,
        supply=frame([[80, 20], [0, 50], [20, 30]], "pqr", "ab"),
        intermediate=frame([[20, 10], [10, 5], [0, 25]], "pqr", "ab"),
        final=series([70, 45, 25], "pqr"),
        imports=series([0, 10, 0], "pqr"),
        value_added=series([70, 60], "ab"),
        output=series([100, 100], "ab"),
    )


def test_double_deflation_by_hand():
    prices = pd.concat([indices({"a": 2, "b": 1.25}), indices({"all": 4}, origin="abroad")])
    table = io.deflate(open_economy(), prices, 2020)
    assert table.prices == "2020"
    assert table.output.tolist() == [50, 160]
    assert table.frame("intermediate", "domestic").to_numpy().tolist() == [[10, 20], [8, 20]]
    assert table.frame("intermediate", "abroad").to_numpy().tolist() == [[2, 0], [0, 5]]
    assert table.by_sector("product_taxes") == pytest.approx([2, 0])  # A tenth of 20.
    assert table.frame("value_added").to_numpy() == pytest.approx(np.array([[15, 40], [13, 75]]))
    assert table.by_sector("satellite").tolist() == [7, 9]
    assert_balanced(table)


def test_a_total_table_keeps_its_form_and_balances_with_an_import_index():
    prices = pd.concat([indices({"all": 2}), indices({"imports": 4})])
    table = io.deflate(nation(year=2021), prices, 2020)
    assert not table.is_split
    assert table.by_product("imports").tolist() == [5, 0, 12.5]
    assert table.by_product("exports").tolist() == [10, 2.5, 15]
    # A fifth of a is imported: 16 / 2 + 4 / 4.
    assert table.frame("intermediate").loc["a", "a"] == pytest.approx(9)
    assert_balanced(table)


def test_supply_use_by_product_or_by_industry():
    table = io.deflate(supply_use(), indices({"p": 2, "q": 1, "r": 5}), 2020)
    assert table.output.tolist() == pytest.approx([44, 66])
    assert table.value_added.tolist() == pytest.approx([24, 51])
    assert_balanced(table)
    table = io.deflate(supply_use(), indices({"a": 2, "b": 1}), 2020)
    assert table.product_output() == pytest.approx([60, 50, 40])
    assert_balanced(table)


@pytest.mark.parametrize(
    "table",
    [
        lambda: sample("national_1395"),
        open_economy,
        supply_use,
        lambda: only(real("uk/symmetric.parquet")),
    ],
)
def test_one_index_for_everything_changes_no_coefficient(table):
    table = table()
    deflated = io.deflate(table, indices({"all": 2.5}, table.year, table.year - 3), table.year - 3)
    assert np.allclose(io.input_coefficients(deflated), io.input_coefficients(table), atol=1e-12)
    cells = io.to_long(table)
    cells["value"] /= np.where(cells["block"] == "satellite", 1, 2.5)
    assert_same_cells(deflated, cells, rtol=1e-9, atol=1e-7 * table.output.max())


def test_iran_balances_under_any_indices_and_comes_back():
    table = sample("national_1395")
    random = np.random.default_rng(1)
    relatives = dict(zip(table.sectors, random.uniform(1.5, 2.5, 89), strict=True))
    prices = indices(relatives, 1395, 1390)
    with_imports = pd.concat([prices, indices({"imports": 3}, 1395, 1390)])
    assert_balanced(io.deflate(table, with_imports, 1390), 1e-6)
    back = io.deflate(io.deflate(table, prices, 1390), prices, 1395)
    assert back.frame("intermediate").to_numpy() == pytest.approx(table.part("intermediate").values)


def test_coarser_indices_yield_to_finer_ones():
    codes = ["A01", "C10T12", "C19", "F"]
    table = io.table_from_frames("X", 2021, output=series([60] * 4, codes))
    deflated = io.deflate(table, indices({"all": 2, "C": 3, "C19": 6}), 2020)
    assert deflated.output.tolist() == pytest.approx([30, 20, 10, 30])
    with pytest.raises(io.InputError, match="stand for C10T12"):
        io.deflate(table, indices({"A-C": 2, "C-F": 3}), 2020)


def test_accounts_keep_their_gaps_or_borrow_the_nations_inputs():
    prices = indices({"a": 2, "b": 1, "c": 1})
    table = io.deflate(accounts((30, np.nan, 10), (16, 3, 4), year=2021), prices, 2020)
    assert table.output.tolist() == pytest.approx([15, np.nan, 10], nan_ok=True)
    assert table.value_added.tolist() == [8, 3, 4]
    table = io.deflate(accounts(year=2021), prices, 2020, national=nation(year=2021))
    # At base prices the nation's columns cost 30 for 40, 20 for 25 and 40 for 45.
    assert table.value_added.tolist() == pytest.approx([15 - 10.5, 5 - 1.6, 10 - 6 * 40 / 45])


def test_previous_year_prices_move_from_that_year():
    table = accounts(year=2022).replace(prices="previous year")
    assert io.deflate(table, indices({"all": 2}), 2020).output.tolist() == [15, 2.5, 5]


def test_negative_real_value_added_is_a_warning():
    table = io.deflate(nation(year=2021), indices({"a": 5, "b": 1, "c": 1}), 2020)
    assert table.value_added["a"] == pytest.approx(20 - 4 - 20)
    assert "negative in a" in topics(table)["negative-value-added"]


@pytest.mark.parametrize(
    ("prices", "message"),
    [
        (indices({"a": 2, "b": 2}), "missing for c in 2021"),
        (indices({"all": 2}, base=2019), "missing for a in 2020"),
        (indices({"all": 2, "c": np.nan}), "missing for c in 2021"),
        (indices({"all": 2, "b": 0}), "of b for 2021 is 0, and must be positive"),
        (indices({"all": -1}), "must be positive"),
        (indices({"all": 2, "z": 2}), "Unknown code in the price indices: z"),
        (indices({"all": 2}, origin="mars"), "not 'mars'"),
        (pd.concat([indices({"all": 2}), indices({"all": 3})]), "given twice"),
        (pd.concat([indices({"all": 2}), indices({"imports": 3}, base=2019)]), "imports of a in"),
    ],
)
def test_faulty_indices_are_named(prices, message):
    with pytest.raises(io.InputError, match=message):
        io.deflate(nation(year=2021), prices, 2020)


def test_imports_known_only_by_user_take_the_import_index():
    table = io.table_from_frames(
        "X",
        2021,
        origin="domestic",
        intermediate=frame([[20]], "a"),
        final=series([80], "a"),
        imported_inputs=series([40], "a"),
        value_added=series([40], "a"),
        output=series([100], "a"),
    )
    assert io.deflate(table, indices({"a": 2, "imports": 4}), 2020).value_added["a"] == 30
    with pytest.raises(io.InputError, match="imports of a in 2021"):
        io.deflate(table, indices({"a": 2, "imports": np.nan}), 2020)


@pytest.mark.parametrize("name", ["supply_use", "supply_use_unsplit"])
def test_swedens_supply_and_use_balance_at_other_prices(name):
    table = next(table for table in real(f"sweden/{name}.parquet").values() if table.year == 2015)
    relatives = dict(zip(table.products, np.linspace(0.9, 1.3, len(table.products)), strict=True))
    assert_balanced(
        io.deflate(table, indices(relatives | {"imports": 1.5}, 2015, 2010), 2010), 1e-6
    )
