import numpy as np
import pytest

import ioanalytics as io
from tests.helpers import frame, nation, sample, series
from tests.ioanalytics.analysis.known import known


def two_sectors(flows=((150, 500), (200, 100)), output=(1000, 2000)):
    flows, output = np.array(flows), np.array(output)
    return io.table_from_frames(
        "X",
        2020,
        origin="domestic",
        intermediate=frame(flows, "ab"),
        final=series(output - flows.sum(axis=1), "ab"),
        value_added=series(output - flows.sum(axis=0), "ab"),
        output=series(output, "ab"),
    )


def warnings(notes):
    return " ".join(note.text for note in notes if note.level == "warning")


def test_the_known_price_model():
    case = known("price_model_2x2")
    table = two_sectors(case["Z"], case["output"])
    rise = 100 * case["change_in_value_added_per_unit"][0] / (table.value_added / table.output)["a"]
    found = io.price_shock(table, {"value_added:a": rise}).sectors["price_change"] / 100
    assert found.tolist() == pytest.approx(case["expected_price_change"], rel=1e-12)


@pytest.mark.parametrize("others", [["value_added"], ["wages", "surplus", "depreciation"]])
def test_a_rise_of_all_costs_by_a_tenth_raises_all_prices_by_a_tenth(others):
    found = io.price_shock(
        sample("national_1395"), dict.fromkeys(["imports", "taxes", *others], 10)
    )
    assert found.sectors["price_change"].to_numpy() == pytest.approx(10, rel=1e-6)
    assert found.cost_of_living["price_change"].to_numpy() == pytest.approx(10, rel=1e-6)


def test_administered_prices_follow_the_partitioned_model():
    table = io.split_imports(nation())
    found = io.price_shock(table, {"b": 50, "imports": 20, "imports:c": 0})
    domestic = io.input_coefficients(table).to_numpy()
    push = 20 * table.frame("intermediate", "abroad").loc["a"].to_numpy() / table.output.to_numpy()
    free = [0, 2]
    expected = (50 * domestic[1, free] + push[free]) @ np.linalg.inv(
        np.eye(2) - domestic[np.ix_(free, free)]
    )
    assert found.sectors["price_change"].tolist() == pytest.approx([expected[0], 50, expected[1]])
    assert found.sectors["is_administered"].tolist() == [False, True, False]
    # Households buy 48 of a made here and 12 imported, 10 of b, and half of their 60 of c here.
    basket = (48 * expected[0] + 12 * 20 + 10 * 50 + 30 * expected[1]) / 130
    living = found.cost_of_living.set_index("category")["price_change"]
    assert living["households"] == pytest.approx(basket)
    assert "inventories" not in living


def test_a_supply_limit_by_hand():
    found = io.supply_shock(two_sectors(), {"a": -19})
    # b sells 0.2 of a's output to a, and 0.05 of its own to itself: -38 / 0.95.
    assert found["output_change"].tolist() == pytest.approx([-190, -40])
    assert found["value_added_change"].tolist() == pytest.approx([-123.5, -28])
    assert found["final_use_change"].tolist() == pytest.approx([-190 + 28.5 + 10, 0])
    assert not warnings(found.attrs["notes"])
    assert "falls short" in warnings(io.supply_shock(two_sectors(), {"a": -60}).attrs["notes"])


def test_a_shock_that_cannot_do_what_it_says_is_a_warning():
    assert "no wages" in warnings(io.price_shock(two_sectors(), {"wages": 10}).notes)
    assert "rises" in warnings(io.supply_shock(two_sectors(), {"a": 10}).attrs["notes"])
    idle = two_sectors(((150, 0), (0, 0)), (1000, 0))
    assert "no output of b" in warnings(io.price_shock(idle, {"b": 10}).notes)


@pytest.mark.parametrize(
    ("shock", "changes", "message"),
    [
        (io.price_shock, {"fuel": 10}, "Unknown code in the price changes: fuel"),
        (io.price_shock, {"wages:z": 10}, "Unknown code in the price changes: z"),
        (io.price_shock, {"a": np.nan}, "finite number"),
        (io.supply_shock, {"wages": -10}, "Unknown code in the supply limits: wages"),
        (io.supply_shock, {"a": -500}, "falls by more than 100"),
    ],
)
def test_faulty_shocks_are_refused(shock, changes, message):
    with pytest.raises(io.InputError, match=message):
        shock(nation(), changes)


def test_one_products_import_price_goes_before_the_exchange_rate():
    found, expected = (
        io.price_shock(nation(), changes)[0]["price_change"].tolist()
        for changes in (
            {"imports.abroad": 20, "imports:c": 50},
            {"imports:a": 20, "imports:b": 20, "imports:c": 50},
        )
    )
    assert found == pytest.approx(expected)
