"""Law 3: names do not matter. Law 4: nothing changes by itself."""

import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ioanalytics import decompose, split_imports, symmetrize, tables_from_long
from tests.laws.chains import (
    Names,
    assert_same,
    chains,
    estimate,
    figures,
    load_inputs,
    run_chain,
    warehouses,
)
from tests.laws.economies import AWKWARD, MONEY, SECTORS, YEAR, Economy, economies, with_money_times

PROVINCIAL = st.sampled_from(["build", "joint", "flq", "charm"])


@given(economies, PROVINCIAL, chains, st.permutations(["D10", "کشت", "07", "Other things"]))
@example(AWKWARD, "joint", ["merge_sectors"], ["2", "1", "4", "3"])
def test_other_codes_order_case_and_scale_give_the_same_results(economy, start, chain, codes):
    renamed = dict(zip(SECTORS, codes, strict=True))

    def restated(cells, codes):
        cells = with_money_times(cells, 1000).replace({"unit": {MONEY: "thousand euros"}})
        return cells.replace({"row_code": codes, "col_code": codes}).iloc[::-1]

    with warehouses(2) as (plain, other):
        load_inputs(plain, economy, start)
        estimate(plain, economy.groups(), start)
        expected = figures(plain, run_chain(plain, "result", chain))
        other.load(restated(economy.nation(), renamed), "nation")
        other.load(restated(economy.accounts(), {}), "accounts")
        groups = {renamed[code].lower(): line.upper() for code, line in economy.groups().items()}
        estimate(other, groups, start)
        found = figures(other, run_chain(other, "result", chain, Names(tuple(codes))), money=1000)
    assert_same(found, expected.rename(renamed, level="code"))


@given(economies, PROVINCIAL)
@example(AWKWARD, "joint")
def test_the_same_figures_in_two_years_give_no_change(economy, start):
    with warehouses() as (warehouse,):
        load_inputs(warehouse, economy, start, years=(YEAR, YEAR + 1))
        estimate(warehouse, economy.groups(), start)
        warehouse.decompose("result", YEAR, YEAR + 1)
        found = figures(warehouse, "result")
        moved = warehouse.sql(
            "select max(abs(value)) from structural_change union all "
            "select max(abs(value_added_growth)) from sector_growth where dataset = 'result'"
        )
    assert_same(found.xs(YEAR, level="year"), found.xs(YEAR + 1, level="year"))
    assert moved.iloc[:, 0].tolist() == pytest.approx([0, 0], abs=1e-5)


@given(economies, PROVINCIAL)
@example(Economy(), "build")
def test_tripling_all_prices_changes_nothing_real_or_physical(economy, start):
    later = with_money_times(economy.accounts(), 3, year=YEAR + 1)
    prices = pd.DataFrame({"year": [YEAR, YEAR + 1], "code": "all", "value": [100, 300]})
    with warehouses() as (warehouse,):
        load_inputs(warehouse, economy, start)
        warehouse.load(later, "accounts")
        estimate(warehouse, economy.groups(), start)
        warehouse.deflate("result", prices, YEAR, into="real")
        warehouse.analyze("real")
        found = figures(warehouse, "real")
        jobs = [
            warehouse.get(f"real/N-2/{year}").by_sector("satellite") for year in (YEAR, YEAR + 1)
        ]
        warned = warehouse.notes(f"result/N-2/{YEAR + 1}").query("level == 'warning'")
    assert_same(found.xs(YEAR, level="year"), found.xs(YEAR + 1, level="year"))
    assert jobs[1] == pytest.approx(jobs[0]) or "satellites-follow-prices" in set(warned["topic"])


@given(economies)
def test_more_exports_change_no_import_share_and_no_technology(economy):
    (table,) = tables_from_long(economy.nation())
    before = split_imports(table)
    before = symmetrize(before, "D") if economy.is_supply_use else before
    blocks = dict(before.blocks)
    coefficients = before.frame("intermediate", "domestic") / before.output
    # All inputs grow with output, and what is left of the growth is exported.
    growth = 0.2 * (before.output - coefficients @ before.output).to_numpy()
    blocks = {
        key: block if key[0] in ("final", "exports") else block * 1.2
        for key, block in blocks.items()
    }
    exports = blocks["exports", "domestic"]
    blocks["exports", "domestic"] = exports.with_values(exports.values + growth[:, None])
    by_factor = decompose(before, before.replace(blocks=blocks, year=YEAR + 1)).groupby("factor")[
        "value"
    ]
    unchanged = by_factor.sum()[["import_share", "final_import_share", "technology", "intensity"]]
    assert unchanged.tolist() == pytest.approx([0] * 4, abs=1e-8)
