"""`build` on what users really have: doubtful maps, two currencies, jobs, files by province."""

from pathlib import Path

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import ioanalytics as io
from tests.helpers import shared
from warehouse import InputError

NAMES = {
    "s1": "Agriculture",
    "s2": "Crude petroleum",
    "s3": "Metal ores",
    "s4": "Manufacturing",
    "s5": "Education",
}
COARSE = ["Agricultura", "Minería", "Industria manufacturera", "Enseñanza"]


def nation(region="NL", unit="million euros"):
    """Each sector makes 1,000, of which 500 is value added."""
    codes = list(NAMES)
    table = io.table_from_frames(
        region,
        2020,
        intermediate=pd.DataFrame(100.0, codes, codes),
        final=pd.DataFrame({"households": 400.0}, codes),
        exports=pd.Series(100.0, codes),
        value_added=pd.Series(500.0, codes),
        output=pd.Series(1000.0, codes),
        unit=unit,
    )
    return table.replace(sector_labels={code: io.Label(name) for code, name in NAMES.items()})


def accounts(region, added=(50, 100, 60, 40), names=COARSE, unit="million euros"):
    line = pd.Series(added, names, dtype=float)
    return io.table_from_frames(region, 2020, value_added=line, unit=unit)


def jobs(region, counts, names):
    return io.table_from_frames(region, 2020, satellite=pd.Series(counts, names, dtype=float))


def details(warehouse, view="sector_accounts"):
    rows = warehouse.sql(f"select sector, detail from {view} where dataset = 'provinces'")
    return dict(rows.to_numpy().tolist())


def warnings(outcome):
    return " ".join(outcome.notes.query("level == 'warning'")["text"])


@pytest.fixture
def national(iow, empty):
    empty.load(nation(), "national")
    return empty


def test_spread_sectors_are_marked_and_their_share_is_said(national):
    national.load(accounts("NL-1"), "accounts")
    outcome = national.build("accounts", "national")
    expected = dict.fromkeys(NAMES, "published") | {"s2": "spread", "s3": "spread"}
    assert details(national) == details(national, "multipliers") == expected
    assert "40% of value added" in warnings(outcome)
    national.export("provinces", "copy.parquet")
    national.load("copy.parquet", "copy")
    assert dict(national.get("copy").detail) == {"s2": "spread", "s3": "spread"}


def test_an_indicator_guides_the_spread(national):
    national.load([accounts("NL-1"), accounts("NL-2")], "accounts")
    names = list(NAMES.values())
    finer = [jobs("NL-1", [5, 9, 1, 5, 5], names), jobs("NL-2", [5, 1, 19, 5, 5], names)]
    national.load(finer, "jobs")
    national.build("accounts", "national", indicator="jobs")
    # NL-1 has 90% of the jobs in oil and 5% of those in ores, which are equally large.
    added = national.get("provinces/NL-1").value_added
    assert added.tolist() == pytest.approx([50, 100 * 90 / 95, 100 * 5 / 95, 60, 40])


@pytest.mark.slow
def test_a_small_doubt_is_marked_and_a_large_one_stops(national):
    names = [*COARSE, "Zzz"]
    national.load(accounts("NL-1", (50, 100, 60, 40, 5), names), "accounts")
    assert "'Zzz' with 'Education'" in warnings(national.build("accounts", "national"))
    assert details(national)["s5"] == "doubtful"
    book = CalamineWorkbook.from_path("provinces-map.xlsx")
    assert book.get_sheet_by_name("map").to_python()[1][0] == "Zzz"
    assert book.get_sheet_by_name("partners").to_python()[1][0] == "s5 | Education"

    picked = dict(zip(NAMES, [COARSE[0], COARSE[1], *COARSE[1:]], strict=True))
    lines = [(code, group) for group, code in picked.items()] + [("Zzz", "s4 | Manufacturing")]
    national.build("accounts", "national", map=pd.DataFrame(lines, columns=["code", "group"]))
    assert national.get("provinces").value_added["s4"] == pytest.approx(65)
    assert "doubtful" not in details(national).values()

    national.load(accounts("NL-1", (50, 100, 60, 40, 90), names), "accounts")
    with pytest.raises(InputError, match="Nothing was stored"):
        national.build("accounts", "national")


def test_two_currencies_need_a_rate(iow, empty):
    empty.load(nation("IN", "million US dollars"), "national")
    empty.load(accounts("IN-1", unit="billion rupees", added=(3, 6, 4, 2)), "accounts")
    with pytest.raises(InputError, match=r"billion rupees.*million US dollars.*--exchange-rate"):
        empty.build("accounts", "national")
    empty.build("accounts", "national", exchange_rate=60)
    assert empty.get("provinces-exchanged").output.tolist() == pytest.approx([60.0] * 5)
    assert empty.get("provinces").unit == "billion rupees"
    assert empty.get("provinces").output.sum() == pytest.approx(30)


def test_jobs_alone_add_up_to_the_nation(national):
    shares = {"NL-1": 10, "NL-2": 30, "NL-3": 60}
    national.load([jobs(region, [count] * 4, COARSE) for region, count in shares.items()], "jobs")
    national.build("jobs", "national")
    assert national.get("provinces/NL-2").output.tolist() == pytest.approx([300.0] * 5)
    with pytest.raises(InputError, match="jobs of all regions"):
        national.build("jobs/NL-1", "national")


def test_of_many_countries_the_nation_is_taken(national):
    national.load([accounts(region) for region in ("NL11", "NL12", "BE21", "DE30")], "accounts")
    national.build("accounts", "national")
    regions = national.sql("select region from tables where dataset = 'provinces'")["region"]
    assert sorted(regions) == ["NL11", "NL12"]


def test_a_file_a_province(national):
    files = [Path(f"GVA_{name}_2020.csv") for name in ("North_Coast", "South")]
    for scale, path in enumerate(files, start=1):
        lines = [f"{name},{10 * scale + at},{20 * scale + at}" for at, name in enumerate(COARSE)]
        text = "\n".join(["Gross value added in million euros", "Industry,2019,2020", *lines])
        path.write_text(text, encoding="utf-8")
    national.build(files, "national", year=2020)
    assert national.get("provinces/North Coast").value_added.sum() == pytest.approx(86)
    assert national.get("provinces/South").value_added.sum() == pytest.approx(166)


def test_a_provinces_own_table_serves_as_accounts(national):
    own = nation("NL-1")
    national.load(own.replace(blocks={key: b * 0.1 for key, b in own.blocks.items()}), "own")
    national.build("own", "national")
    assert national.get("provinces").output.tolist() == pytest.approx([100.0] * 5)


@pytest.mark.slow
def test_new_zealand_against_a_table_in_us_dollars(iow, empty):
    regional = shared("published/nz_regional_gdp")
    (file,) = regional.glob("regional-*.csv")
    empty.build(file, shared("pairs/nz_oecd/NZL2015.xls"), year=2015, exchange_rate=1.37)
    assert empty.get("provinces/Auckland").value_added.sum() == pytest.approx(81145)
