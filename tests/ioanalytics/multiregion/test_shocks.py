import numpy as np
import pytest

import ioanalytics as io
from ioanalytics.multiregion.flows import OUTPUT, MultiRegionTable, Row

RANDOM = np.random.default_rng(2)
FLOWS, FINAL = RANDOM.uniform(1, 9, (6, 6)), RANDOM.uniform(20, 60, (6, 2))
MADE = FLOWS.sum(axis=1) + FINAL.sum(axis=1)
WAGES = MADE - FLOWS.sum(axis=0)
A = FLOWS / MADE


@pytest.fixture
def world():
    """Two sectors in the country P, which is split in two, and in Q."""
    closing = np.hstack([[WAGES, MADE], np.zeros((2, 2))])
    return MultiRegionTable(
        year=2020,
        producers={"P1": "P", "P2": "P", "Q": "Q"},
        sectors=("a", "b"),
        categories=("households",),
        closing_rows=(Row("value_added", "wages"), OUTPUT),
        values=np.vstack([np.hstack([FLOWS, FINAL]), closing]),
    )


@pytest.fixture
def provinces(economy):
    return io.estimate_interregional(economy.national(2020), economy.accounts(2020))


def test_prices_across_borders_follow_the_partitioned_model(world):
    effects = io.price_shock_across_regions(world, {"Q": {"a": 30}, "P": {"wages": 10}})
    free, push = [0, 1, 2, 3, 5], 10 * WAGES / MADE * (np.arange(6) < 4)
    prices = np.full(6, 30.0)
    prices[free] = (30 * A[4, free] + push[free]) @ np.linalg.inv(np.eye(5) - A[free][:, free])
    assert effects["Q"].sectors["price_change"].tolist() == pytest.approx(prices[4:])
    of_parts = np.average(prices[:4].reshape(2, 2), 0, MADE[:4].reshape(2, 2))
    assert effects["P"].sectors["price_change"].tolist() == pytest.approx(of_parts)
    for at, region in enumerate("PQ"):
        living = effects[region].cost_of_living.set_index("category")["price_change"]
        assert living["households"] == pytest.approx(np.average(prices, weights=FINAL[:, at]))


def test_a_supply_limit_across_borders_follows_the_partitioned_model(world):
    effects = io.supply_shock_across_regions(world, {"P": {"a": -10}})
    free, held = [1, 3, 4, 5], [0, 2]
    change = -0.1 * MADE
    change[free] = np.linalg.solve(np.eye(4) - A[free][:, free], A[free][:, held] @ change[held])
    assert effects["Q"]["output_change"].tolist() == pytest.approx(change[4:])
    assert effects["P"]["output_change"].tolist() == pytest.approx(change[:2] + change[2:4])
    assert effects["P"]["output_change_percent"][0] == pytest.approx(-10)
    assert "unbalanced-row" not in {note.topic for note in effects["P"].attrs["notes"]}
    lost = sum(frame["value_added_change"].sum() for frame in effects.values())
    assert lost == pytest.approx(effects["P"]["final_use_change"].sum())


def test_a_country_pays_dearer_imports_on_top_of_the_others_prices(world):
    effects = io.price_shock_across_regions(world, {"Q": {"imports": 10}})["Q"]
    push = 10 * A[:4].sum(axis=0) * (np.arange(6) >= 4)
    prices = push @ np.linalg.inv(np.eye(6) - A)
    assert effects.sectors["price_change"].tolist() == pytest.approx(prices[4:])
    paid = np.average(prices + 10 * (np.arange(6) < 4), weights=FINAL[:, 1])
    assert effects.cost_of_living["price_change"][0] == pytest.approx(paid)
    assert not [note for note in effects.notes if note.level == "warning"]


def test_tariffs_in_all_countries_are_the_sum_of_each(world):
    def prices(regions):
        effects = io.price_shock_across_regions(world, {r: {"imports": 10} for r in regions})
        return effects["P"].sectors["price_change"].to_numpy()

    assert prices("P").min() > 0
    assert prices("PQ") == pytest.approx(prices("P") + prices("Q"))


def test_a_devaluation_everywhere_changes_no_price(world):
    effects = io.price_shock_across_regions(world, {r: {"exchange_rate": 25} for r in "PQ"})["P"]
    assert effects.sectors["price_change"].to_numpy() == pytest.approx(0, abs=1e-9)
    assert effects.cost_of_living["price_change"].to_numpy() == pytest.approx(0, abs=1e-9)


def test_a_rise_of_all_costs_in_all_provinces_raises_all_prices_alike(provinces):
    costs = dict.fromkeys(["imports", "taxes", "value_added"], 10)
    effects = io.price_shock_across_regions(provinces, dict.fromkeys(provinces.regions, costs))
    for sectors, living, _ in effects.values():
        assert sectors["price_change"].to_numpy() == pytest.approx(10, rel=1e-6)
        assert living["price_change"].to_numpy() == pytest.approx(10, rel=1e-6)


def test_a_limit_in_one_province_is_the_impact_of_the_final_use_that_it_costs(provinces):
    effects = io.supply_shock_across_regions(provinces, {"SYN-02": {"S01": -10}})
    demand = effects["SYN-02"].set_index("sector")["final_use_change"]
    impact = provinces.impact("SYN-02", demand).query("effect != 'induced'")
    expected = impact.groupby(["affected_region", "sector"])["output"].sum()
    for region, frame in effects.items():
        assert frame["output_change"].tolist() == pytest.approx(expected[region].tolist())
        assert frame["output_change"].sum() < 0
