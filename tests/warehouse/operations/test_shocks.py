import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import nation, sample, series, texts


def test_who_bears_a_rise_in_fuel_prices_in_iran(iow, empty, tmp_path):
    table = sample("national_1395")
    empty.load(table, "iran")
    (tmp_path / "fuel.csv").write_text("code,value\n23,50%\n")
    assert "cost of living changes by +" in iow("shock iran --prices fuel.csv").stderr
    prices = empty.sql("from price_effects where scenario = 'fuel'").set_index("sector")
    assert prices["price_change"]["23"] == 50
    assert prices["price_change"].drop("23").between(0, 50).all()
    deciles = empty.sql("from cost_of_living where category like 'households.%'")
    made_here = io.split_imports(table).frame("final", "domestic")
    expected = prices["price_change"] @ made_here / table.frame("final").sum()
    assert len(deciles) == 20
    assert deciles["price_change"].tolist() == pytest.approx(expected[deciles["category"]].tolist())


def test_shocks_run_in_bulk_repeat_nothing_and_follow_refresh(empty):
    empty.load([nation(), nation(year=2021)], "national")
    lines = pd.DataFrame({"code": "a", "value": [-10, -20], "year": [None, 2021]})
    empty.shock("national", supply=lines, name="drought")
    empty.shock("national", prices={"imports": 30}, name="drought")
    query = "select output_change from supply_effects where sector = 'a' order by year"
    assert empty.sql(query)["output_change"].tolist() == [-10, -20]
    assert empty.shock("national", supply=lines, name="drought").commit is None
    empty.load(nation(output=series([200, 50, 80])), "national")
    assert set(empty.status()["item"]) == {"price shock (drought)", "supply shock (drought)"}
    empty.refresh()
    assert empty.sql(query)["output_change"].tolist() == [-20, -20]
    assert len(empty.sql("from price_effects")) == 6


def test_doubtful_and_faulty_files(empty, tmp_path):
    empty.load(nation(), "national")
    file = tmp_path / "shock.csv"
    file.write_text("code,value\na,0.1\n")
    assert "read as 0.1%" in texts(empty.shock("national", prices=file), "implausible-size")
    for text, message in (
        ("code,value\na,\nb,3", "line 2, has no value"),
        ("code,value\na,1\na,2", "a stands twice"),
        ("code,value\na,1\nb,2\nTotal,3", "Leave a sum out"),
        ("code,value\nz,10", "Unknown code"),
        ("code,value,region\na,10,M", "No line of the shock"),
    ):
        file.write_text(text)
        with pytest.raises(io.InputError, match=message):
            empty.shock("national", prices=file)
    with pytest.raises(io.InputError, match="one shock at a time"):
        empty.shock("national")


def test_in_a_model_every_region_gets_its_rows(loaded):
    loaded.interregional("accounts/*/2020", "national")
    loaded.shock("interregional/SYN-01", prices={"S01": 20}, name="fuel")
    loaded.shock("interregional/SYN-01", supply={"S01": -20}, name="alone", own_region=True)
    assert set(loaded.sql("from supply_effects")["region"]) == {"SYN-01"}
    query = "select max(price_change) as most from price_effects group by region order by region"
    most = loaded.sql(query)["most"]
    assert len(most) == 4
    assert most[0] == 20
    assert most[1:].between(1e-6, 19).all()
    loaded.load(loaded.get("accounts/SYN-03/2021").replace(year=2020), "accounts")
    loaded.refresh()
    assert loaded.status().empty
    assert loaded.sql(query)["most"][2] != most[2]
    loaded.drop("interregional/SYN-02", scenario="fuel")
    assert loaded.sql("from price_effects").empty
