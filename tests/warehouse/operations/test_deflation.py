import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import accounts, nation, series, texts
from tests.ioanalytics.transform.test_deflation import indices


def test_provinces_take_their_own_indices_or_the_nations_and_follow_refresh(iow, empty, tmp_path):
    regions = ("N-1", "N-2")
    empty.load([accounts(region=r, year=y) for r in regions for y in (2020, 2021)], "accounts")
    (tmp_path / "cpi.csv").write_text(
        "year,region,code,index\n2020,N,all,80\n2021,N,all,160\n2020,N-2,a,100\n2021,N-2,a,300\n"
        "2021,N-9,a,100\n"
    )
    printed = iow("deflate accounts --prices cpi.csv --base 2020")
    assert "The lines for N-9 were not used" in printed.stderr
    assert empty.get("accounts-deflated/N-1/2021").output.tolist() == [15, 2.5, 5]
    assert empty.get("accounts-deflated/N-2/2021").output.tolist() == [10, 2.5, 5]
    growth = empty.sql(
        "select prices, output_growth from sector_growth "
        "where region = 'N-1' and year = 2021 and sector = 'a' order by dataset"
    )
    assert growth.to_numpy().tolist() == [["current", 0], ["2020", -0.5]]

    with (tmp_path / "cpi.csv").open("a") as file:
        file.write("2022,N,all,200\n")
    assert empty.deflate("accounts", "cpi.csv", 2020).commit is None
    empty.load(accounts((60, 10, 20), year=2021), "accounts")
    assert empty.status()["dataset"].tolist() == ["accounts-deflated"]
    empty.refresh()
    assert empty.get("accounts-deflated/N-1/2021").output.tolist() == [30, 5, 10]


def test_indices_implied_by_coarser_accounts_at_constant_prices(empty):
    def coarse(year, output, **meaning):
        return io.table_from_frames("N", year, output=series(output, ["goods", "rest"]), **meaning)

    empty.load(nation(year=2021), "national")
    empty.load([coarse(2020, [100, 50]), coarse(2021, [300, 75])], "nominal")
    empty.load([coarse(2020, [50, 50]), coarse(2021, [75, 60])], "real", prices=2015)
    implied = {"current": "nominal", "constant": "real"}
    implied["map"] = {"a": "goods", "b": "goods", "c": "rest"}
    empty.deflate("national", base=2020, **implied)
    assert empty.get("national-deflated").output.tolist() == pytest.approx([50, 25, 64])
    empty.deflate("national", base=2015, **implied)
    assert empty.get("national-deflated").output.tolist() == pytest.approx([25, 12.5, 64])
    empty.load(coarse(2021, [150, 60]), "real", prices=2015)
    empty.refresh()
    assert empty.get("national-deflated").output.tolist() == pytest.approx([50, 25, 64])
    with pytest.raises(io.InputError, match="missing for a in 2010"):
        empty.deflate("national", base=2010, **implied)
    with pytest.raises(io.InputError, match="not at current ones"):
        empty.deflate("national", base=2020, **implied | {"current": "real", "constant": "nominal"})


def test_the_views_of_change_say_which_prices_they_are_in(empty):
    empty.load([nation(), nation(year=2021)], "national")
    outcome = empty.deflate("national", indices({"a": 5, "b": 1, "c": 1}), 2020, into="real")
    assert "negative in a" in texts(outcome, "negative-value-added")
    empty.analyze("national,real")
    for view in ("export_changes", "multiplier_changes"):
        query = f"select distinct dataset, prices, previous_prices from {view} where year = 2021"
        assert sorted(empty.sql(query).to_numpy().tolist()) == [
            ["national", "current", "current"],
            ["real", "2020", "2020"],
        ]


def test_faulty_calls_write_nothing(empty):
    empty.load([nation(), nation(year=2021)], "national")
    with pytest.raises(io.InputError, match="Give price indices"):
        empty.deflate("national", base=2020)
    with pytest.raises(io.InputError, match="no year in line 1"):
        empty.deflate("national", pd.DataFrame({"year": [np.nan], "code": "a", "value": 1}), 2020)
    with pytest.raises(io.InputError, match=r"national/N/2021@1: .* missing for c in 2021"):
        empty.deflate("national", indices({"a": 2, "b": 2, "c": np.nan}), 2020)
    assert len(empty.list()) == 2
