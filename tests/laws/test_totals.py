"""Law 2: nothing is lost or doubled. Law 5: the parts make the whole."""

import dataclasses

import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import ioanalytics as io
from tests.laws.chains import estimate, load_inputs, warehouses, warnings_of
from tests.laws.economies import AWKWARD, PROVINCES, SECTORS, Economy, economies


def tables_of(warehouse, dataset):
    return io.tables_from_long(warehouse.cells(dataset))


@given(economies)
@example(AWKWARD)
def test_provinces_have_the_accounts_value_added_and_make_what_the_nation_does(economy):
    published = dataclasses.replace(economy, has_withheld_cell=False).accounts()
    added = published.query("block == 'value_added'").set_index(["region", "col_code"])["value"]
    with warehouses() as (warehouse,):
        load_inputs(warehouse, economy, "build")
        estimate(warehouse, economy.groups(), "build")
        tables = tables_of(warehouse, "result")
    assert [table.region for table in tables] == list(PROVINCES)
    for table in tables:
        ours = table.value_added.groupby(economy.groups()).sum()
        assert ours.to_dict() == pytest.approx(added[table.region].to_dict())
    national = economy.nation().query("block == 'output'")["value"].to_numpy()
    assert sum(table.output for table in tables).tolist() == pytest.approx(
        national * [economy.overstated, 1, 1, 1]
    )


@given(economies, st.booleans())
def test_halving_a_province_or_a_sector_changes_no_total(economy, joint):
    economy = dataclasses.replace(economy, has_withheld_cell=False, is_coarse=False)
    (nation,), cells = io.tables_from_long(economy.nation()), economy.accounts()
    half = cells.query("region == 'N-1'").eval("value = value / 2")
    halved = pd.concat([cells.query("region != 'N-1'"), half, half.assign(region="N-4")])
    split = {code: code for code in SECTORS} | {"mill": {"mill": 0.5, "other mill": 0.5}}

    def totals(nation, accounts):
        if joint:
            tables = io.estimate_interregional(nation, accounts).tables
        else:
            tables = [io.regionalize_table(nation, table) for table in accounts]
        blocks = ("output", "value_added", "intermediate", "satellite")
        return [sum(table.frame(name).sum(axis=None) for table in tables) for name in blocks]

    accounts = io.tables_from_long(cells)
    whole = totals(nation, accounts)
    assert totals(nation, io.tables_from_long(halved)) == pytest.approx(whole)
    finer = [io.aggregate_sectors(table, split) for table in (nation, *accounts)]
    assert totals(finer[0], finer[1:]) == pytest.approx(whole)


def living(warehouse, ref, lines):
    """Households' cost of living and their purchases, by region."""
    prices = pd.DataFrame(lines, columns=["region", "code", "value"])
    rows = warehouse.shock(ref, prices=prices, by="category").summary
    rows = rows[rows["category"] == "households"]
    return rows.set_index("region") if "region" in rows else rows


@given(
    economies,
    st.sampled_from(["build", "joint", "charm"]),
    st.sampled_from(["fuel", "wages", "imports", "exchange_rate"]),
)
@example(Economy(), "build", "fuel")
def test_a_shock_to_all_provinces_is_near_the_nations(economy, start, code):
    economy = dataclasses.replace(economy, overstated=1.0)
    with warehouses() as (warehouse,):
        load_inputs(warehouse, economy, start)
        outcome = estimate(warehouse, economy.groups(), start)
        national = living(warehouse, "nation", [("", code, 50)])["price_change"].item()
        provinces = living(warehouse, "result", [("", code, 50)])
        abroad = warehouse.sql("select sum(exports_abroad) from export_summary").iloc[0, 0]
    mean = provinces["price_change"] @ provinces["purchases"] / provinces["purchases"].sum()
    assert mean == pytest.approx(national, rel=0.15)
    exports = economy.nation().query("block == 'exports'")["value"].sum()
    is_warned = "exports-differ-from-nation" in set(warnings_of(outcome)["topic"])
    assert abroad == pytest.approx(exports, rel=0.1) or is_warned


@given(
    economies,
    st.sampled_from(["world", "joint"]),
    st.lists(st.sampled_from(["imports", "imports:mill", "value_added"]), min_size=2, max_size=2),
)
@example(Economy(), "world", ["imports", "imports:mill"])
def test_two_shocks_together_are_the_sum_of_each(economy, start, codes):
    regions = ("DE", "FR") if start == "world" else PROVINCES[:2]
    first, second = zip(regions, codes, (25, 10), strict=True)
    with warehouses() as (warehouse,):
        load_inputs(warehouse, economy, start)
        estimate(warehouse, economy.groups(), start)
        one, other, both = (
            living(warehouse, "result", lines)["price_change"]
            for lines in ([first], [second], [first, second])
        )
    assert both.min() > 0
    assert both.tolist() == pytest.approx((one + other).tolist())
