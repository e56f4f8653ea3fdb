"""Commands that, one after the other, invite a wrong number. The files are in `tests/faults`."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import ioanalytics as io
from ioanalytics.table.units import exchange_factor
from tests.helpers import ROOT, accounts, frame, nation
from warehouse import StoreError, Warehouse
from warehouse.commands.shell.note_lines import note_lines

BUILD = "build accounts.csv --national nation.csv"
LIVING = "select price_change from cost_of_living where category = 'households' and region = "


@pytest.fixture
def run(iow, tmp_path):
    """Copies a case's files, runs some lines, and gives all that they wrote to stderr."""

    def in_case(name, lines=""):
        shutil.copytree(ROOT / "tests" / "faults" / name, tmp_path, dirs_exist_ok=True)
        return "".join(iow(line).stderr for line in filter(None, lines.split("; ")))

    return in_case


def value(query):
    return Warehouse().sql(query).iloc[0, 0]


RIGHT_VALUES = {
    # Households spend a fifth on fuel, which costs half as much again.
    "price-shock-stops-at-province": (
        f"{BUILD}; shock provinces --prices fuel.csv",
        f"{LIVING}'N-1'",
        10,
    ),
    "joint-scaling-passes-for-growth": (
        f"{BUILD} --joint",
        "select max(abs(value_added_growth)) from sector_growth where dataset = 'provinces'",
        0,
    ),
    # Farming buys electricity for a tenth of its output.
    "section-letter-takes-every-sector": (
        "load table.csv --into t; shock t --prices power.csv",
        "select price_change from price_effects where sector = 'D01T03'",
        5,
    ),
    "second-employment-row": (
        "load table.csv --into t; satellite t --values Employment.csv",
        "select sum(employment) from sector_accounts",
        12 + 98,
    ),
    "embed-drops-own-satellites": (
        "load world.csv --into world --satellite-unit 'employment=thousand persons'; "
        "load country.csv --into x; embed x --world world --trade trade.csv",
        "select employment from sector_accounts where dataset = 'world-embedded' and region = "
        "'ROW'",
        5000 - 2,
    ),
    # A quarter more on the 40% that A's households import.
    "two-tariffs-cancel": (
        "load world.csv --into w; shock w --prices tariffs.csv",
        f"{LIVING}'A'",
        10,
    ),
    # A's price is 1.05 / 1.25 in B's money, and B's households spend 30% on it.
    "devaluation-raises-prices-abroad": (
        "load world.csv --into w; shock w/A --prices rate.csv",
        f"{LIVING}'B'",
        -4.8,
    ),
    "rebuild-keeps-former-province": (
        "build first.csv --national nation.csv; build revised.csv --national nation.csv",
        "select max(total) from (select sum(value_added) as total from sector_accounts group by "
        "dataset)",
        1100,
    ),
    "exports-pass-for-import-share": (
        "load years.csv --into t --prices 2015; decompose t --from 2015 --to 2020",
        "select sum(value) from structural_change where figure = 'output' and factor in ('mix', "
        "'level')",
        80 / (1 - 0.2),
    ),
    "fill-ignores-the-nation": (
        "load accounts.csv --into a; fill a",
        "select value from estimated_cells where region = 'N-2'",
        500 - 200 - 100,
    ),
    "loss-making-sector-vanishes": (
        f"{BUILD} --map map.csv",
        "select sum(output) from sector_accounts where dataset = 'provinces' and sector = 'power'",
        100,
    ),
    # 10 at the prices of 2020 is 5 at those of 2010, and needs a fifth of the 10 thousand jobs.
    "demand-at-other-prices": (
        "load table.csv --into t; deflate t --prices prices.csv --base 2010 --into fixed; "
        "impact fixed --demand order.csv",
        "select sum(employment) from impacts",
        2,
    ),
    # Both provinces have the nation's technology, so the effect in all of them is the nation's.
    "exported-provinces-lose-their-trade": (
        f"{BUILD} --joint; export provinces -o c.xlsx; load c.xlsx --into c; impact c/N-1 "
        "--demand order.csv",
        "select sum(output) from impacts",
        100 * 1.1 / (0.85 - 0.1 / 6),
    ),
    "countries-taken-for-provinces": (
        "load countries.csv --into w; deflate w --prices prices.csv --base 2015 --into fixed",
        "select value_added from sector_accounts where dataset = 'fixed' and region = 'DE'",
        200 - 20 - 40 / 2 - 20 / 2,
    ),
    "published-real-value-added-unused": (
        "load current.csv --into cur; load constant.csv --into con --prices 2015; "
        "deflate cur --constant con --base 2015 --into fixed",
        "select value_added from sector_accounts where dataset = 'fixed' and year = 2020",
        40,
    ),
    "dataset-name-read-as-unit": (
        "load cells.csv --into copy",
        "select count(unit) from tables",
        0,
    ),
    "bare-scale-against-tomans": (
        "load nation.csv --region N --into nation; impact nation --demand plan.csv --unit million",
        "select sum(output) from impacts where effect = 'direct'",
        100,
    ),
    "joint-ignores-total-exports": (
        f"{BUILD} --joint",
        "select sum(gross_exports) from interregional_exports where region = 'N-1'",
        20,
    ),
    "customs-list-has-no-services": (
        BUILD,
        "select sum(gross_exports) from value_added_in_exports where sector = 'rest' and "
        "destination = 'abroad'",
        100,
    ),
    "map-group-in-capitals": (
        "build accounts.csv --national table.csv --map map.csv",
        "select sum(value_added) from sector_accounts where dataset = 'provinces' and sector = "
        "'Industry'",
        88,
    ),
}


@pytest.mark.parametrize("name", RIGHT_VALUES)
def test_the_right_value(run, name):
    lines, query, right = RIGHT_VALUES[name]
    run(name, lines)
    assert value(query) == pytest.approx(right, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "lines", "words"),
    [
        ("jobs-grow-with-inflation", BUILD, "grows with inflation"),
        (
            "household-emissions-dropped",
            "load table.csv --region N --into t",
            "D7 (40) was not stored",
        ),
        ("two-kinds-of-dollar", "build accounts.csv --national table.csv", "140% of the nation's"),
    ],
)
def test_a_stored_warning(run, name, lines, words):
    assert run(name, lines).count(words) == 1
    assert words in " ".join(Warehouse().sql("from notes where level = 'warning'")["text"])


@pytest.mark.parametrize(
    ("name", "line", "words"),
    [
        ("official-taxes-exceed-the-table", "revalue t --taxes taxes.csv", "add up to 12,000"),
        (
            "group-named-like-an-unmapped-code",
            "aggregate t --map map.csv --keep-unmapped",
            "line 2,2",
        ),
    ],
)
def test_a_refusal(run, iow, name, line, words):
    run(name, "load table.csv --into t")
    assert words in iow.error(line)


def test_a_rate_for_a_table_in_tomans_is_in_tomans():
    assert exchange_factor("million tomans", "dollars", 50_000) == pytest.approx(20)
    assert exchange_factor("million rials", "dollars", 500_000) == pytest.approx(2)


def test_there_is_no_growth_from_a_loss(empty):
    empty.load([accounts(added=(16, b, 4), year=y) for y, b in ((2020, -2), (2021, 1))], "a")
    growth = empty.sql(
        "select value_added_growth from sector_growth where year = 2021 order by sector"
    )
    assert growth.iloc[:, 0].fillna(-9).tolist() == [0, -9, 0]


def test_check_finds_the_gap_to_the_nation_too(run, iow):
    run("two-kinds-of-dollar", "build accounts.csv --national table.csv")
    found = iow.rows("check provinces").iloc[0]
    assert found["severity"] == "warning"
    assert "140%" in found["detail"]


def test_build_stores_nothing_if_a_published_figure_moves(run, iow, monkeypatch):
    def shrunk(accounts, national, pairs, guide):
        spread = io.spread_accounts(accounts, national, pairs)
        return spread.replace(blocks={key: block * 0.9 for key, block in spread.blocks.items()})

    monkeypatch.setattr("warehouse.operations.aggregation.spread.spread_accounts", shrunk)
    run("provinces-export-more-than-the-nation")
    assert "value added of fuel is 10 in the accounts and 9 in the result" in iow.error(BUILD)
    assert not list(Path("iow-data").glob("commits/*"))


@pytest.mark.slow
def test_provinces_may_be_built_one_at_a_time(run):
    run("provinces-export-more-than-the-nation", "load accounts.csv --into a")
    for region in ("N-1", "N-2", "N-1"):
        Warehouse().build(f"a/{region}", "nation.csv", map={"fuel": "fuel", "rest": "rest"})
    assert Warehouse().list("provinces")["region"].tolist() == ["N-1", "N-2"]


def test_a_revised_file_that_lacks_a_region_says_so(run, iow):
    run("rebuild-keeps-former-province", "load first.csv --into a")
    shutil.copyfile("revised.csv", "first.csv")
    assert (
        "warning: a/N-2/2020@1 came from an earlier file" in iow("load first.csv --into a").stderr
    )


@pytest.mark.usefixtures("reports")
def test_build_says_that_the_tables_are_stored_if_only_the_report_fails(run, iow):
    run("provinces-export-more-than-the-nation", "load nation.csv --into nation")
    Path("iow-data/provinces.html/in the way").mkdir(parents=True)
    assert "The tables were stored" in iow.error(BUILD)
    assert len(Warehouse().list("provinces")) == 2


def test_a_writer_refuses_the_cells_of_another_copy(tmp_path):
    ours, theirs = Warehouse(tmp_path / "ours"), Warehouse(tmp_path / "theirs")
    ours.load(nation(), "t")
    theirs.load(nation(intermediate=frame([[21, 10, 10], [10, 5, 15], [10, 10, 20]], "abc")), "t")
    cells = Path("commits", "000001", "cells.parquet")
    shutil.copyfile(theirs.path / cells, ours.path / cells)
    with pytest.raises(StoreError, match="another copy's"):
        ours.analyze("t")
    assert not (ours.path / "commits" / "000002").exists()


def test_warnings_are_folded_by_kind_and_ordered_by_size(iow):
    def noted(region, *notes):
        return accounts(region=region).replace(notes=notes)

    small, large, dust = (
        io.Note("doubtful-reading", text).touching(part, 100)
        for text, part in (
            ("Row 7 was read as a sum.", 2),
            ("Half of the regions are lost.", 50),
            ("A flow is -0.07.", 0.01),
        )
    )
    other = io.Note("doubtful-reading", "Row 9 was read as a sum.").touching(1, 100)
    outcome = Warehouse().load([noted("N-1", small, dust), noted("N-2", other, large)], "a")
    lines = [line for line in note_lines(outcome) if "warning" in line]
    assert len(lines) == 2
    assert "Half of the regions are lost. This affects 50%" in lines[0]
    assert "Row 7" in lines[1] and "And 1 more" in lines[1]
    levels = Warehouse().sql("select level from notes order by share")["level"]
    assert levels.tolist() == ["assumption", "warning", "warning", "warning"]
    assert iow.rows("notes --warnings")["share"].tolist() == [0.5, 0.02, 0.01]


def test_results_that_an_earlier_release_got_wrong_show_in_status(tmp_path):
    shutil.copytree(ROOT / "tests" / "format_2_faults", tmp_path / "old")
    old = Warehouse(tmp_path / "old")
    listed = {(row.dataset, row.item.split(" (")[0]) for row in old.status().itertuples()}
    assert listed >= {("flq", "price shock"), ("joint-totals", "table"), ("auto", "table")}
    assert ("flq", "table") not in listed
    old.refresh()
    assert old.status().empty
    assert "nationwide-shock" in set(old.notes("flq")["topic"])
    growth = old.sql("select value_added_growth as g from sector_growth where dataset = 'joint'")[
        "g"
    ]
    assert growth.dropna().tolist() == pytest.approx([0] * 4, abs=1e-9)


def test_a_nations_line_reaches_the_provinces_estimated_from_it_whatever_their_codes(empty):
    empty.load(nation(), "n")
    empty.load([accounts().replace(region="Gilan")], "a")
    empty.regionalize("a", national="n", into="p")
    shock = pd.DataFrame({"region": ["N"], "code": ["a"], "value": [10]})
    assert empty.shock("p", prices=shock).summary["price_change"].iloc[0] == pytest.approx(10)


def test_a_line_for_a_year_that_no_table_has_is_a_warning(empty):
    empty.load(nation(), "n")
    demand = pd.DataFrame({"year": [2020, 2051], "code": ["a", "b"], "value": [10, 70]})
    warnings = empty.impact("n", demand).notes.query("level == 'warning'")
    assert any("2051" in text for text in warnings["text"])
