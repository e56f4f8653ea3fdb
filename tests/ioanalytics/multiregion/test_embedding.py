import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ioanalytics as io
from tests.helpers import assert_balanced, nation, topics
from tests.worlds import world


@pytest.fixture
def parts():
    """A world without TUR, TUR's table, its trade, and the world as it was."""
    whole = world(("AUS", "DEU", "TUR", "ROW")).table(unit="million US dollars")
    merged = io.aggregate_multiregion(whole, regions={"TUR": "ROW"}, keep_unmapped=True)
    return merged, whole.tables[2].replace(notes=()), trade_of(whole, "TUR"), whole


def trade_of(table, region):
    sold = io.value_chains(table).rename(columns={"sector": "code"})
    exports = sold[sold["region"] == region].set_index(["to_region", "code"])["gross_exports"]
    imports = sold[sold["to_region"] == region].set_index(["region", "code"])["gross_exports"]
    flows = {"exports": exports, "imports": imports}
    named = {name: flow.rename_axis(["partner", "code"]) for name, flow in flows.items()}
    return pd.DataFrame(named).reset_index()


def assert_others_unchanged(grown, before):
    after = {table.region: table for table in grown.tables}
    for table in grown.tables:
        assert_balanced(table)
    for table in before.tables[:2]:
        for name in ("output", "value_added", "intermediate"):
            assert_allclose(after[table.region].by_sector(name), table.by_sector(name), rtol=1e-12)
    assert_allclose(after["ROW"].output + after["TUR"].output, before.tables[2].output)


def test_the_country_returns_with_its_table_and_its_trade(parts):
    merged, country, trade, whole = parts
    grown = io.embed_country(merged, country, trade)
    assert_others_unchanged(grown, merged)
    assert_allclose(grown.tables[-1].frame("intermediate"), country.frame("intermediate"))
    pd.testing.assert_frame_equal(trade_of(grown, "TUR"), trade_of(whole, "TUR"))
    assert "assumed-partners" not in topics(grown)


def test_re_exports_are_left_out():
    merged = world(sectors="abc").table()
    exports, imports = (pd.Series(line, list("abc")) for line in ([20, 5, 110], [20, 0, 130]))
    trade = pd.DataFrame({"partner": ["AUS"], "exports": [1], "imports": [1]})
    grown = io.embed_country(merged, nation(exports=exports, imports=imports), trade)
    assert "Re-exports of 30 " in topics(grown)["re-exports"]
    assert grown.tables[-1].by_product("exports").tolist() == pytest.approx([20, 5, 80])


def test_totals_by_partner_are_met_and_the_assumption_is_said(parts):
    merged, country, trade, _ = parts
    totals = trade.groupby("partner")[["exports", "imports"]].sum()
    grown = io.embed_country(merged, country, totals.reset_index())
    assert_others_unchanged(grown, merged)
    found = trade_of(grown, "TUR").groupby("partner")[["exports", "imports"]].sum()
    assert_allclose(found, totals, rtol=1e-8)
    assert "known only in total" in topics(grown)["assumed-partners"]


def test_trade_beyond_what_the_rest_had_leaves_no_negative_cell(parts):
    merged, country, trade, _ = parts
    lopsided = trade[(trade["partner"] == "DEU") | (trade["code"] != "C10")]
    grown = io.embed_country(merged, country, lopsided)
    assert_others_unchanged(grown, merged)
    assert {"exceeds-rest", "rest-adjusted"} & set(topics(grown))
    size = len(grown.producers) * len(grown.sectors)
    assert grown.values[: size - 6, :size].min() >= 0
    assert "trade-discrepancy" in topics(grown)


def test_a_map_and_an_exchange_rate_bring_the_national_table_to_the_world(parts):
    merged, country, trade, _ = parts
    halves = {"A01_02": "a", "C10": {"b": 0.5, "c": 0.5}, "D": "d"}
    finer = io.aggregate_sectors(country, halves)
    # 40,000 rials to the dollar make a million dollars 40 billion rials.
    blocks = {key: block * 40 for key, block in finer.blocks.items()}
    national = finer.replace(blocks=blocks, unit="billion rials", year=1399)
    groups = {"a": "A01_02", "b": "C10", "c": "C10", "d": "D"}
    grown = io.embed_country(merged, national, trade, sectors=groups, exchange_rate=40_000)
    assert_allclose(grown.values, io.embed_country(merged, country, trade).values, atol=1e-9)
    assert not [note for note in grown.notes if note.topic in ("other-year", "trade-discrepancy")]
    for given, message in (
        ({"sectors": groups}, "Give `exchange_rate=`"),
        ({"exchange_rate": 40_000}, "Give a map"),
        ({"sectors": groups, "exchange_rate": 40}, "makes more than ROW"),
        ({"sectors": groups, "exchange_rate": -1}, "above 0"),
    ):
        with pytest.raises(io.InputError, match=message):
            io.embed_country(merged, national, trade, **given)


def test_faulty_trade_and_a_country_that_is_there_are_refused(parts):
    merged, country, trade, whole = parts
    for target, lines, message in (
        (whole, trade, "has TUR already"),
        (merged, trade.assign(partner=trade["partner"] + "?x"), "No partner"),
        (merged, trade.replace({"code": {"D": "X"}}), "the product X"),
        (merged, pd.concat([trade, trade]), "several lines"),
        (merged, trade.assign(imports=-trade["imports"]), "negative"),
    ):
        with pytest.raises(io.InputError, match=message):
            io.embed_country(target, country, lines)


def test_a_partner_outside_the_table_is_the_rest_of_the_world(parts):
    merged, country, trade, _ = parts
    grown = io.embed_country(merged, country, trade.replace({"partner": {"ROW": "IRQ"}}))
    assert np.array_equal(grown.values, io.embed_country(merged, country, trade).values)
    assert "IRQ" in topics(grown)["unknown-partners"]
