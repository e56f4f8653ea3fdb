import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ioanalytics as io
from tests.helpers import assert_balanced, assert_same_cells, shared, texts
from tests.worlds import (
    TERMS,
    assert_terms_add_up,
    by_full_inverse,
    figaro_rows,
    keyed,
    oecd_rows,
    wiod_rows,
    world,
    write,
)
from warehouse import Warehouse


def chains_of(warehouse, dataset):
    return warehouse.sql("FROM value_chains WHERE dataset = ?", [dataset])


def test_load_and_analyze_fill_the_views_and_follow_a_revision(iow, tmp_path):
    made, warehouse = world(), Warehouse(tmp_path / "iow-data")
    path = write(tmp_path / "2019.csv", oecd_rows(made))
    assert list(iow.rows("load 2019.csv --into world")["region"]) == made.regions
    assert iow.rows("analyze world")["backward_participation_share"].between(0, 1).all()
    expected = by_full_inverse(made)
    assert_allclose(keyed(chains_of(warehouse, "world"))[TERMS], expected, rtol=1e-9)

    flows = warehouse.sql("FROM bilateral_flows WHERE region = 'DEU' AND partner = 'AUS'")
    cell = flows.set_index(["row_code", "col_code"])["value"]
    assert (cell["C10", "D"], cell["D", "npish"]) == (made.flows[1, 5], made.flows[2, 15])
    totals = expected.groupby("region").sum()
    shares = totals.div(totals.sum(axis=1), axis=0)
    forward, backward = shares[TERMS[1:3]].sum(axis=1), shares[TERMS[3:]].sum(axis=1)
    position = warehouse.sql("FROM value_chain_participation ORDER BY region")["position"]
    assert_allclose(position, np.log1p(forward) - np.log1p(backward))
    balances = warehouse.sql("FROM bilateral_balances").set_index(["region", "to_region"])
    gross = expected.sum(axis=1).groupby(["region", "to_region"]).sum()
    net = gross["AUS", "DEU"] - gross["DEU", "AUS"]
    assert balances["gross_balance"]["AUS", "DEU"] == pytest.approx(net)
    inverse = np.linalg.inv(np.eye(9) - made.flows[:, :9] / made.output)
    absorbed = made.added / made.output * (inverse @ made.flows[:, 14:19].sum(axis=1))
    assert balances["value_added_imports"]["DEU", "AUS"] == pytest.approx(absorbed[:3].sum())
    spillovers = warehouse.sql("FROM interregional_multipliers ORDER BY region, sector")
    assert_allclose(spillovers["output_multiplier"], inverse.sum(axis=0))
    sold = warehouse.sql("SELECT sum(value) FROM interregional_trade").to_numpy().item()
    assert sold == pytest.approx(made.output.sum())
    assert warehouse.load(path, "world").commit is None
    assert warehouse.analyze("world/DEU").commit is None

    # Two partners swap sales, which leaves every region's own table as it was.
    made.flows[[3, 6, 3, 6], [0, 0, 1, 1]] += [0.5, -0.5, -0.5, 0.5]
    warehouse.load(write(path, oecd_rows(made)), "world")
    assert chains_of(warehouse, "world").empty
    assert "value chains" in set(warehouse.status()["item"])
    warehouse.refresh()
    assert_allclose(keyed(chains_of(warehouse, "world"))[TERMS], by_full_inverse(made), rtol=1e-9)

    larger = world(("AUS", "DEU", "FRA", "ROW"))
    warehouse.load(write(path, oecd_rows(larger)), "world")
    warehouse.refresh()
    assert_allclose(keyed(chains_of(warehouse, "world"))[TERMS], by_full_inverse(larger), rtol=1e-9)
    assert warehouse.status().empty
    assert "FRA" in texts(warehouse.load(write(path, oecd_rows(made)), "world"), "left-the-model")


def test_impact_reaches_every_region_with_each_ones_wages_spent(empty, tmp_path):
    made = world()
    empty.load(write(tmp_path / "2020.csv", figaro_rows(made)), "world")
    incomes = pd.DataFrame({"region": made.regions, "value": 2000.0})
    empty.impact("world/DEU", {"C10": 10}, household_income=incomes)
    closed = np.zeros((12, 12))
    closed[:9, :9] = made.flows[:, :9] / made.output
    closed[:9, 9:] = made.flows[:, 9::5] / 2000
    closed[9:, :9] = np.kron(np.eye(3), np.ones(3)) * made.added / 2 / made.output
    expected = np.linalg.inv(np.eye(12) - closed)[:9, 4] * 10
    found = empty.sql("FROM impacts").groupby(["affected_region", "sector"])["output"].sum()
    assert_allclose(found, expected)


def test_a_satellite_joins_the_model_once_every_region_has_it(empty):
    made = world()
    empty.load(made.table(), "world")
    added = empty.satellite("world/AUS", {"all": 2}, name="employment", unit="thousand persons")
    assert "only once each" in texts(added, "partial-model")
    assert "employment" not in empty.impact("world/AUS", {"C10": 10}).summary
    jobs = pd.DataFrame({"region": ["DEU", "ROW"], "code": "all", "value": [3000, 4000]})
    empty.satellite("world/DEU,ROW", jobs, name="employment", unit="persons")
    empty.refresh()
    inverse = np.linalg.inv(np.eye(9) - made.flows[:, :9] / made.output)
    per_unit = np.repeat([2, 3, 4] / made.output.reshape(3, 3).sum(axis=1), 3)
    found = empty.sql("SELECT sum(employment) FROM impacts").to_numpy().item()
    assert found == pytest.approx(10 * per_unit @ inverse[:, 1])
    empty.aggregate("world", dict.fromkeys(made.regions, "ALL"), into="one")
    assert empty.get("one").by_sector("satellite").sum() == pytest.approx(9)


def test_what_takes_a_region_alone_says_so(empty):
    for year in (2019, 2020):
        empty.load(world(seed=year).table(year), "world")
    prices = pd.DataFrame({"year": [2019, 2020], "code": "all", "value": [100, 110]})
    assert "footprints" in texts(empty.analyze("world/DEU"), "own-region")
    assert "alone" in texts(empty.decompose("world/DEU", 2019, 2020), "own-region")
    assert "alone" in texts(empty.deflate("world/DEU", prices, 2019), "partial-model")


def test_aggregate_makes_trade_within_a_group_domestic(empty):
    made = world()
    empty.load(made.table(), "world")
    empty.aggregate("world", {"AUS": "G", "DEU": "G"}, keep_unmapped=True, into="two")
    empty.aggregate("world/AUS,DEU", {"AUS": "G", "DEU": "G"}, into="some")
    inside = made.flows[:6, :6].reshape(2, 3, 2, 3).sum(axis=(0, 2))
    assert_allclose(empty.get("two/G").frame("intermediate", "domestic"), inside)
    assert_same_cells(empty.get("some"), empty.get("two/G"))
    empty.aggregate("two", dict.fromkeys(made.sectors, "all goods"), into="one")
    empty.analyze("one")
    exports = chains_of(empty, "one").set_index("region")["gross_exports"]
    assert exports["G"] == made.flows[:6, 6:9].sum() + made.flows[:6, 19:].sum()
    empty.load(world(seed=2).table(), "world")
    empty.refresh()
    assert empty.status().empty
    assert empty.get("one/ROW").output.sum() == world(seed=2).output[6:].sum()


def test_export_gives_the_table_back(empty, tmp_path):
    made = world()
    empty.load(write(tmp_path / "2020.xlsx", wiod_rows(made)), "world")
    query = "SELECT * EXCLUDE (dataset, unit) FROM bilateral_flows WHERE dataset = ? ORDER BY ALL"
    original, flows = empty.get("world/DEU"), empty.sql(query, ["world"])
    for name, form in ("a.xlsx", None), ("b.csv", "wide"), ("c.parquet", None), ("d.csv", None):
        empty.export("world", tmp_path / name, form=form)
        notes = empty.load(tmp_path / name, name[0]).notes
        assert "warning" not in set(notes["level"])
        again = empty.get(f"{name[0]}/DEU")
        assert_same_cells(again, original)
        pd.testing.assert_frame_equal(empty.sql(query, [name[0]]), flows)
        for fact in () if name == "d.csv" else ("unit", "prices", "axis", "sector_labels"):
            assert getattr(again, fact) == getattr(original, fact)
    empty.export("world", tmp_path / "pymrio", form="pymrio")
    assert_allclose(pd.read_parquet(tmp_path / "pymrio/Z.parquet"), made.flows[:, :9])
    assert_allclose(pd.read_parquet(tmp_path / "pymrio/Y.parquet"), made.flows[:, 9:])
    listed = json.loads((tmp_path / "pymrio/factor_inputs/file_parameters.json").read_text())
    costs = pd.read_parquet(tmp_path / "pymrio/factor_inputs" / listed["files"]["F"]["name"])
    assert_allclose(costs.sum() + made.flows[:, :9].sum(axis=0), made.output)


def test_estimated_provinces_get_value_chains_and_merge_with_their_trade(loaded):
    loaded.interregional("accounts/*/2020", "national")
    trade = loaded.sql("FROM interregional_trade")
    loaded.analyze("interregional")
    assert len(loaded.sql("FROM interregional_trade")) == len(trade)
    assert_terms_add_up(chains_of(loaded, "interregional"))
    ours, theirs = loaded.sql(
        "SELECT (SELECT sum(in_final_use) FROM value_added_flows WHERE to_region = 'abroad'), "
        "(SELECT sum(value_added) FROM national_export_origins)"
    ).iloc[0]
    assert ours == pytest.approx(theirs, rel=1e-10)
    loaded.aggregate("interregional", dict.fromkeys(trade["region"], "ALL"), into="nation")
    nation = io.split_imports(loaded.get("national/*/2020"))
    found = loaded.get("nation").frame("intermediate", "domestic")
    assert_allclose(found, nation.frame("intermediate", "domestic"), rtol=1e-8)


@pytest.fixture(scope="module")
def wiod(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("wiod"))
    warehouse.load(shared("world/wiod2013_2011.csv.gz"), "wiod", unit="million US dollars")
    warehouse.analyze("wiod/TUR")
    return warehouse


def domestic_percent(warehouse, dataset):
    query = "FROM value_chain_participation WHERE dataset = ?"
    return 100 * warehouse.sql(query, [dataset]).set_index("region")["domestic_share"]


def test_wiod_2011_gives_the_reference_figures(wiod):
    chains = chains_of(wiod, "wiod")
    assert_terms_add_up(chains)
    percent = 100 * chains[TERMS].sum() / chains["gross_exports"].sum()
    assert percent.round(1).tolist() == [55.6, 16.9, 2.1, 0.6, 24.5, 0.2, 0]
    # The reference takes the sums of the rounded rows for output, which moves the last digit.
    assert_allclose(domestic_percent(wiod, "wiod")[["CHN", "DEU"]], [77.43, 71.47], atol=0.01)


def test_turkey_merged_away_and_embedded_again(wiod):
    wiod.aggregate("wiod", {"TUR": "RoW"}, keep_unmapped=True, into="without")
    trade = wiod.sql(
        "SELECT if(region = 'TUR', to_region, region) AS partner, sector AS product, value, "
        "if(region = 'TUR', 'exports', 'imports') AS flow FROM interregional_trade "
        "WHERE dataset = 'wiod' AND (region = 'TUR') <> (to_region = 'TUR') AND value > 0"
    )
    wiod.embed("wiod/TUR", "without", trade, into="again")
    wiod.analyze("again/TUR")
    before, after = domestic_percent(wiod, "wiod"), domestic_percent(wiod, "again")
    assert abs(after["TUR"] - before["TUR"]) < 0.1
    assert_terms_add_up(chains_of(wiod, "again"))
    assert_balanced(wiod.get("again/TUR"))
    for region in before.index:
        ours, theirs = (wiod.get(f"{dataset}/{region}") for dataset in ("again", "wiod"))
        assert ours.output.equals(theirs.output)
        if region not in ("TUR", "RoW"):
            assert ours.value_added.equals(theirs.value_added)
            assert_allclose(ours.use_of("domestic"), theirs.use_of("domestic"), atol=1e-6)
            assert_allclose(ours.by_sector("intermediate"), theirs.by_sector("intermediate"))


@pytest.mark.slow
def test_the_long_run_table_has_taxes_and_margins_in_their_own_term(empty):
    loaded = empty.load(shared("world/longrun_wiod_2000.xlsx"), "long")
    assert (len(loaded.summary), set(loaded.summary["sectors"])) == (26, {23})
    assert loaded.summary["largest_residual"].max() < 0.01
    empty.analyze("long/AUS")
    chains = chains_of(empty, "long")
    assert_terms_add_up(chains)
    sheet = pd.read_excel(shared("world/longrun_wiod_2000.xlsx"), header=None, engine="calamine")
    cells = sheet.iloc[6:, 4:602].to_numpy(float)
    output, exports = cells[-1], sheet.iloc[6:604, 709].to_numpy(float)
    other = np.divide(cells[600:605].sum(axis=0), output, where=output > 0, out=output * 0)
    inputs = np.divide(cells[:598], output, where=output > 0, out=cells[:598] * 0)
    expected = np.linalg.solve(np.eye(598) - inputs.T, other) @ exports
    assert chains["gross_exports"].sum() == pytest.approx(exports.sum(), rel=1e-9)
    assert chains["other_content"].sum() == pytest.approx(expected, rel=1e-6)
