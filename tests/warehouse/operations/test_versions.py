import pytest

from tests.helpers import nation, series
from warehouse import InputError


def test_drop_hides_a_table_and_its_results_and_keeps_its_history(loaded, economy):
    loaded.analyze("survey")
    loaded.drop("survey/SYN-01")
    for view in ("tables", "cells", "multipliers"):
        assert loaded.sql(f"from {view} where dataset = 'survey' and region = 'SYN-01'").empty
    assert loaded.history("survey/SYN-01/2020")["method"].tolist() == ["load", "drop"]
    with pytest.raises(InputError, match="was dropped"):
        loaded.get("survey/SYN-01/2020")
    loaded.load(loaded.get("survey/SYN-01/2020@1"), "survey")
    assert loaded.sql("select version from tables where dataset = 'survey' and region = 'SYN-01'")[
        "version"
    ].tolist() == [2]
    assert loaded.sql("from multipliers where region = 'SYN-01'").empty


def test_a_dropped_scenario_leaves_all_else_and_can_be_made_again(iow, empty):
    empty.load(nation(), "national")
    empty.analyze("national")
    for name in ("plan", "other"):
        empty.impact("national", {"a": 1}, name=name)
        empty.shock("national", prices={"a": 10}, name=name)
    iow("drop national --scenario plan")
    for view in ("impacts", "price_effects", "cost_of_living"):
        assert set(empty.sql(f"from {view}")["scenario"]) == {"other"}
    assert len(empty.sql("from multipliers join tables using (dataset)")) == 3
    assert "plan" not in empty.history("national")["results"][0]
    assert "Stored: other" in iow.error("drop national --scenario plan")
    empty.impact("national", {"a": 1}, name="plan")
    assert set(empty.sql("from impacts where scenario = 'plan'")["result_version"]) == {2}
    empty.load(nation(exports=series([21, 5, 30])), "national")
    empty.drop("national", scenario="other")
    empty.refresh()
    assert set(empty.sql("from impacts")["scenario"]) == {"plan"}
    assert empty.sql("from price_effects").empty


def test_single_results_and_groupings_can_be_dropped(iow, empty):
    empty.load(nation(), "national")
    empty.analyze("national", matrices=True)
    empty.analyze("national", "total")
    empty.group("goods", {"a": "goods"})
    iow("drop national --result matrices")
    iow("drop national --result 'multipliers (total)'")
    iow("drop --grouping goods")
    assert empty.sql("from matrices").empty
    assert empty.sql("from sector_group_accounts").empty
    assert set(empty.sql("from multipliers")["basis"]) == {"domestic"}
    assert "Stored: none" in iow.error("drop --grouping goods")
    assert "Stored: multipliers (domestic)" in iow.error("drop national --result matrix")
    assert "Name the tables" in iow.error("drop")
    empty.group("goods", {"a": "goods"})
    assert empty.sql("from groupings")["version"].tolist() == [2]
