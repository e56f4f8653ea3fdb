"""Law 6: the path does not matter. Law 7: what is exported loads back."""

import dataclasses

import pandas as pd
from hypothesis import example, given
from hypothesis import strategies as st

from tests.laws.chains import (
    STARTS,
    assert_same,
    chains,
    estimate,
    figures,
    load_inputs,
    run_chain,
    warehouses,
    warnings_of,
)
from tests.laws.economies import AWKWARD, Economy, economies

starts = st.sampled_from(STARTS)


def made(warehouse, economy, start, chain):
    load_inputs(warehouse, economy, start)
    estimate(warehouse, economy.groups(), start)
    return run_chain(warehouse, "result", chain)


@given(economies, starts, chains, st.booleans())
@example(AWKWARD, "build", ["satellite", "deflate"], True)
def test_after_a_revision_refresh_or_a_second_run_gives_what_a_new_warehouse_would(
    economy, start, chain, by_refresh
):
    with warehouses(2) as (old, new):
        dataset = made(old, economy, start, chain)
        if by_refresh:
            load_inputs(old, economy.revised(), start)
            old.refresh()
        else:
            made(old, economy.revised(), start, chain)
        made(new, economy.revised(), start, chain)
        assert_same(figures(old, dataset), figures(new, dataset))
        assert old.status().empty


@given(economies, st.sampled_from(STARTS[:3]), st.sampled_from(STARTS[:3]))
@example(Economy(), "build", "build")
def test_a_second_build_with_other_provinces_leaves_none_of_the_first(economy, first, second):
    economy = dataclasses.replace(economy, has_withheld_cell=False)
    cells = economy.accounts()
    half = cells.query("region == 'N-3'").eval("value = value / 2")
    divided = pd.concat(
        [cells.query("region != 'N-3'"), *(half.assign(region=r) for r in ("N-4", "N-5"))]
    )
    with warehouses(2) as (old, new):
        load_inputs(old, economy, first)
        estimate(old, economy.groups(), first)
        for warehouse in (old, new):
            warehouse.load(economy.nation(), "nation")
            warehouse.load(divided, "divided")
            options = {"joint": second == "joint", "method": "flq" if second == "flq" else "auto"}
            warehouse.build("divided", "nation", map=economy.groups(), into="result", **options)
        assert_same(figures(old, "result"), figures(new, "result"))


@given(economies, st.sampled_from(["build", "joint", "world"]), st.booleans())
@example(Economy(), "build", False)
def test_a_scenario_that_is_run_again_leaves_no_old_rows(economy, start, own_region):
    regions = ("DE", "FR") if start == "world" else ("N-1", "N-2")
    lines = pd.DataFrame({"region": regions, "code": "mill", "value": 10.0})
    with warehouses(2) as (old, new):
        for warehouse in (old, new):
            load_inputs(warehouse, economy, start)
            estimate(warehouse, economy.groups(), start)
        old.shock("result", prices=lines)
        old.impact("result", lines)
        for warehouse in (old, new):
            warehouse.shock("result", prices=lines[:1], own_region=own_region)
            warehouse.impact("result", lines[:1], own_region=own_region)
        assert_same(figures(old, "result"), figures(new, "result"))


@given(economies, starts, chains, st.sampled_from(["xlsx", "parquet"]))
@example(AWKWARD, "joint", [], "xlsx")
def test_every_later_command_gives_the_same_on_a_copy(economy, start, chain, ending):
    with warehouses() as (warehouse,):
        load_inputs(warehouse, economy, start)
        estimate(warehouse, economy.groups(), start)
        file = warehouse.path.parent / f"copy.{ending}"
        assert warnings_of(warehouse.export("result", file)).empty
        warehouse.load(file, "copy")
        original, copy = (
            figures(warehouse, run_chain(warehouse, dataset, chain))
            for dataset in ("result", "copy")
        )
        notes = warehouse.notes("copy*")
    # A copy lacks the national table, so a shock to all provinces takes their sum for it.
    if "provinces-for-nation" in set(notes["topic"]):
        views = ["price_effects", "cost_of_living"]
        original, copy = original.drop(views, level="view"), copy.drop(views, level="view")
    assert_same(original, copy)
