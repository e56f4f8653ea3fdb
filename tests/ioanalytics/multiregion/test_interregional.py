import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import (
    ROOT,
    accounts,
    assert_balanced,
    nation,
    real,
    sample,
    series,
    topics,
)

SAMPLES = [("china", 2012), ("china", 2017), ("mexico", 2018), ("synthetic", 2020)]


def inputs(country, year):
    if country == "synthetic":
        economy = io.SyntheticEconomy(regions=5, sectors=7, seed=4)
        return economy.national(year), economy.accounts(year)
    (national,) = (
        table for key, table in real(f"{country}/national.parquet").items() if key[1] == year
    )
    return national, [
        table for key, table in real(f"{country}/accounts.parquet").items() if key[1] == year
    ]


def national_cells(table):
    """Cells as the nation sees them: other regions are domestic, and trade with them is inside."""
    cells = io.to_long(table)
    inside = (cells["block"] == "exports") & (cells["col_code"] == "regions")
    cells = cells[~inside & (cells["block"] != "imports")].replace(
        {"origin": {"regions": "domestic"}}
    )
    return (
        cells.fillna({"origin": ""})
        .groupby(["block", "origin", "row_code", "col_code"])["value"]
        .sum()
    )


def assert_adds_up(model, national):
    split = national if national.is_split else io.split_imports(national)
    together = pd.concat(map(national_cells, model.tables)).groupby(level=[0, 1, 2, 3]).sum()
    gap = together.sub(national_cells(split), fill_value=0)
    assert gap.abs().max() <= 1e-8 * national.output.min()


@pytest.mark.parametrize(("country", "year"), SAMPLES)
def test_provinces_add_up_to_the_nation_and_trade_clears(country, year):
    national, provinces = inputs(country, year)
    model = io.estimate_interregional(national, provinces)
    assert_adds_up(model, national)
    for table in model.tables:
        assert_balanced(table)
    sold = sum(table.frame("exports")["regions"] for table in model.tables)
    bought = sum(table.use_of("regions") for table in model.tables)
    assert sold.to_numpy() == pytest.approx(bought, rel=1e-9)

    content, origins = model.export_content(), model.export_origins()
    parts = content[
        ["own_value_added", "other_regions_value_added", "import_content", "tax_content"]
    ]
    assert parts.sum(axis=1).tolist() == pytest.approx(content["gross_exports"].tolist(), rel=1e-7)
    assert origins["direct_value_added"].sum() == pytest.approx(parts["own_value_added"].sum())
    assert origins["indirect_value_added"].sum() == pytest.approx(
        parts["other_regions_value_added"].sum()
    )


@pytest.mark.parametrize(("country", "year"), SAMPLES)
def test_with_national_technology_value_added_in_exports_is_the_nations(country, year):
    national, provinces = inputs(country, year)
    ratio = national.value_added / national.output
    alike = [
        io.table_from_frames(t.region, year, output=t.output, value_added=t.output * ratio)
        for t in provinces
    ]
    found = io.estimate_interregional(national, alike).export_origins().sum(numeric_only=True).sum()
    assert found == pytest.approx(
        io.value_added_in_exports(national)["domestic_value_added"].sum(), rel=1e-8
    )


@pytest.mark.parametrize(("country", "year"), SAMPLES)
def test_the_factored_solve_equals_the_expanded_one(country, year):
    model = io.estimate_interregional(*inputs(country, year))
    regions, sectors = len(model.regions), len(model.sectors)
    output = np.concatenate([table.output for table in model.tables])
    used = np.array(
        [
            t.frame("intermediate", "domestic") + t.frame("intermediate", "regions")
            for t in model.tables
        ]
    )
    source = model.trade / np.maximum(model.trade.sum(axis=1, keepdims=True), 1e-300)
    flows = np.einsum("irs,sij->risj", source, used).reshape(len(output), -1)
    inverse = np.linalg.inv(np.eye(len(output)) - flows / np.where(output > 0, output, 1))
    found = model.multipliers()
    assert found["output_multiplier"].to_numpy() == pytest.approx(inverse.sum(axis=0), rel=1e-10)
    home = np.einsum("rirj->rj", inverse.reshape(regions, sectors, regions, sectors)).ravel()
    assert found["home_output_multiplier"].to_numpy() == pytest.approx(home, rel=1e-10)
    column = int(np.argmax(output))
    effects = model.impact(model.regions[column // sectors], {model.sectors[column % sectors]: 1})
    simple = (
        effects[effects["effect"] != "induced"]
        .groupby(["affected_region", "sector"], sort=False)["output"]
        .sum()
    )
    assert simple.to_numpy() == pytest.approx(inverse[:, column] * (output > 0), abs=1e-10)


def test_the_induced_effect_of_a_lone_region_is_that_of_its_own_table():
    economy = io.SyntheticEconomy(regions=1, sectors=6)
    model = io.estimate_interregional(economy.national(2020), economy.accounts(2020))
    across, alone = (
        model.impact("SYN-01", {"S02": 5}),
        io.impact(economy.national(2020), {"S02": 5}),
    )
    assert across["output"].tolist() == pytest.approx(alone["output"].tolist())


def test_gilan_and_the_rest_of_the_country():
    groups = dict(pd.read_parquet(ROOT / "data" / "map_to_6.parquet").to_numpy())
    national = io.aggregate_sectors(sample("national_1380", "billion rials"), groups)
    gilan = io.aggregate_sectors(sample("gilan_1381_accounts", "million rials"), groups)
    model = io.estimate_interregional(national, [gilan])
    assert model.regions == ("IR-01", "IR-REST")
    assert model.tables[0].output.to_dict() == pytest.approx(gilan.output.to_dict())
    assert model.tables[0].value_added.to_dict() == pytest.approx(gilan.value_added.to_dict())
    assert_adds_up(model, io.convert_unit(national, "million rials"))


def test_published_figures_may_have_priority():
    national, provinces = inputs("synthetic", 2020)
    grown = [
        io.table_from_frames(t.region, 2020, output=t.output * 1.1, value_added=t.value_added * 1.1)
        for t in provinces
    ]
    scaled, kept = (
        io.estimate_interregional(national, grown, keep_published=keep) for keep in (False, True)
    )
    assert scaled.tables[0].output.tolist() == pytest.approx(provinces[0].output.tolist())
    assert kept.tables[0].output.tolist() == pytest.approx(grown[0].output.tolist())
    assert any("1.100 of national output" in note.text for note in kept.tables[0].notes)


def test_neighbours_trade_more():
    national, provinces = inputs("synthetic", 2020)
    places = pd.DataFrame(
        {
            "region": [t.region for t in provinces],
            "latitude": [30, 30.5, 38, 39, 40],
            "longitude": 50,
        }
    )
    near, anywhere = (
        io.estimate_interregional(national, provinces, distances=distances)
        for distances in (places, None)
    )
    assert near.trade[:, 0, 1].sum() > anywhere.trade[:, 0, 1].sum()
    with pytest.raises(io.InputError, match="SYN-01 to SYN-05"):
        io.estimate_interregional(national, provinces, distances=places[:4])


def test_demand_for_what_a_province_lacks_goes_to_its_suppliers():
    provinces = [accounts((30, 0, 10), (16, 0, 4)), accounts((70, 50, 70), (30, 25, 31), "N-2")]
    model = io.estimate_interregional(nation(), provinces)
    there, here = (model.impact(region, {"b": 10}) for region in ("N-2", "N-1"))
    assert here["output"].tolist() == pytest.approx(there["output"].tolist())
    assert here.attrs["notes"][0].topic == "demand-from-regions"
    assert "0.883 of the nation's" in topics(model.tables[0])["value-added-scaled-to-nation"]


def test_one_province_without_exports_does_not_silence_the_others():
    first = accounts((50, 25, 40), (30, 12, 17), exports=series([18, 2.5, 15]))
    second = accounts((50, 25, 40), (30, 13, 18), "N-2")
    one, other = io.estimate_interregional(nation(), [first, second]).tables
    assert one.frame("exports").loc["a", "abroad"] > 1.5 * other.frame("exports").loc["a", "abroad"]
    assert "N-2 give no exports" in topics(one)["exports-from-accounts"]
