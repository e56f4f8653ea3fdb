"""Exports abroad and intervals, from files to the views."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io
from tests.helpers import ROOT, shared
from warehouse import Warehouse

BUILD = "build accounts.csv --national nation.csv"


@pytest.fixture
def files(iow, tmp_path):
    """The nation exports 100 of fuel and 100 of the rest."""
    case = ROOT / "tests" / "faults" / "provinces-export-more-than-the-nation"
    shutil.copytree(case, tmp_path, dirs_exist_ok=True)
    return iow


def summary(dataset="provinces"):
    return Warehouse().sql("from export_summary where dataset = ? order by year, region", [dataset])


def test_without_figures_one_warning_says_how_wide_the_interval_is(files):
    done = files(BUILD)
    found = summary()
    assert done.stdout.startswith("Exports abroad in 2020, in million euros: 200")
    assert done.stderr.count("0.25 to 1.5 times") == 1
    assert set(found["abroad_basis"]) == {"estimated"}
    for name, low, high in (
        ("value_added_abroad", 0.25, 1.5),
        ("domestic_value_added", 1 / 1.7, 1.7),
    ):
        assert found[f"{name}_low"].tolist() == pytest.approx(low * found[name])
        assert found[f"{name}_high"].tolist() == pytest.approx(high * found[name])
    share, low = found["domestic_value_added_share"], found["domestic_value_added_share_low"]
    assert (low / (1 - low)).tolist() == pytest.approx(share / (1 - share) / 2)


@pytest.mark.parametrize(
    "text",
    [
        "region,year,exports\nN-1,2020,20\nN-2,2020,180\nN,2020,200\n",
        "Trade, in thousand euros\nprovince;exports\nn-1;20000\nn-2;180000\nTotal;200000\n",
        "region,exports (billion euros),imports (million euros)\nN-1,0.02,200\nN-2,0.18,400\n",
        "استان,سال,صادرات\nN-1,۲۰۲۰,۲۰\nN-2,۲۰۲۰,۱۸۰\n",
        "region,year,flow,value\nN-1,2020,exports,20\nN-2,2020,exports,180\n",
        "region,code,exports\nN-1,fuel,2\nN-1,,20\nN-2,fuel,98\nN-2,all,180\n",
    ],
)
@pytest.mark.parametrize("flag", ["", "--joint"])
def test_the_file_of_trade_gives_the_totals(files, text, flag):
    Path("trade.csv").write_text(text, encoding="utf-8")
    done = files(f"{BUILD} --trade trade.csv {flag}")
    assert summary()["exports_abroad"].tolist() == pytest.approx([20, 180])
    assert set(summary()["abroad_basis"]) == {"total"}
    assert "warning:" not in done.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("region,exports\nX,1\n", "No line of the trade"),
        ("region,exports\nN-1,1\nN-1,2\n", "several lines"),
        ("region,imports\nN-1,-1\n", "negative"),
        ("region,code,exports\nN-1,oil,1\n", "product oil"),
        ("region,exports (million US dollars)\nN-1,1\n", "dollars"),
        ("region,code,exports\nN-1,fuel,1\nN-1,rest,1\nN-1,all,9\n", "add up to 2"),
    ],
)
def test_a_faulty_file_of_trade_is_refused(files, text, words):
    Path("trade.csv").write_text(text, encoding="utf-8")
    assert words in files.error(f"{BUILD} --trade trade.csv")


def test_a_mistyped_province_is_named(files):
    Path("trade.csv").write_text("region,exports\nN-1,20\nN-22,180\n", encoding="utf-8")
    assert "warning: The trade of N-22 was not used" in files(f"{BUILD} --trade trade.csv").stderr


def test_the_provinces_trade_is_not_added_up_as_the_nations(files):
    given = pd.read_csv("accounts.csv")
    pd.concat([given, given.assign(year=2021)]).to_csv("accounts.csv", index=False)
    Path("trade.csv").write_text("region,year,exports,imports\nN-1,2021,20,200\n", encoding="utf-8")
    files(f"{BUILD} --trade trade.csv")
    projected = Warehouse().get("provinces-projected")
    assert [projected.by_product(name).sum() for name in ("exports", "imports")] == pytest.approx(
        [200, 100]
    )


@pytest.mark.parametrize("ending", ["xlsx", "parquet"])
def test_a_copy_keeps_exports_abroad_and_intervals(files, ending):
    for line in (BUILD, f"export provinces -o c.{ending}", f"load c.{ending} --into copy"):
        files(line)
    files("analyze copy")
    pd.testing.assert_frame_equal(summary("copy").iloc[:, 1:], summary().iloc[:, 1:])


def test_published_tables_fill_the_same_columns(files):
    files("load nation.csv --into nation")
    files("analyze nation")
    (row,) = summary("nation").itertuples()
    assert (row.exports_abroad, row.abroad_basis) == (200, "published")
    assert row.value_added_abroad == row.domestic_value_added
    assert np.isnan(row.value_added_abroad_low)


def test_other_multipliers_and_impacts_have_the_factors_on_their_indirect_part(loaded):
    loaded.regionalize("accounts/*/2020", "national")
    loaded.analyze("auto")
    table = loaded.get("auto/SYN-01")
    found = loaded.sql("from multipliers where region = 'SYN-01' order by sector").iloc[0]
    direct = {
        "output": 1,
        "value_added": table.value_added.iloc[0] / table.output.iloc[0],
        "wage": table.frame("value_added").loc["wages"].iloc[0] / table.output.iloc[0],
        "employment": table.frame("satellite").iloc[0, 0] / table.output.iloc[0],
    }
    for name, first in direct.items():
        value, low, high = (found[f"{name}_multiplier{end}"] for end in ("", "_low", "_high"))
        assert low == pytest.approx(first + 0.5 * (value - first))
        assert value < high <= first + 1.9 * (value - first) + 1e-12
    total = loaded.impact("auto/SYN-01", {found["sector"]: 10}).summary.iloc[-1]
    stored = loaded.sql("from impact_totals").iloc[0]
    assert total["output_low"] == stored["output_low"] == pytest.approx(5 + total["output"] / 2)
    assert stored["employment_low"] < stored["employment"] < stored["employment_high"]


def test_tables_of_an_earlier_release_get_exports_abroad_when_analyzed(tmp_path):
    shutil.copytree(ROOT / "tests" / "format_1_faults", tmp_path / "old")
    old = Warehouse(tmp_path / "old")
    query = "select * from export_summary where dataset = 'flq'"
    assert old.sql(query)["exports_abroad"].isna().all()
    old.analyze("flq")
    assert (old.sql(query)["exports_abroad"] > 0).all()


@pytest.mark.slow
def test_chinas_provinces_add_up_to_its_exports(empty, tmp_path):
    def cells(name):
        return pd.read_parquet(shared(f"china/{name}.parquet")).query("year == 2017")

    for name in ("national", "accounts"):
        empty.load(cells(name), name)
    empty.build("accounts", "national", trade=shared("china/total_exports.csv"))
    (nation,) = io.tables_from_long(cells("national"))
    together = empty.sql("select sum(exports_abroad) from export_summary").iloc[0, 0]
    assert together == pytest.approx(nation.by_product("exports", "domestic").sum(), rel=0.1)
    assert empty.sql("from multipliers where wage_multiplier is null").empty
