"""Inputs at the edges of the readers and methods, each of which must be right or named."""

from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import ioanalytics as io
from ioanalytics.table.alignment import recoded
from tests.helpers import frame, nation, series
from warehouse import Warehouse


def test_official_taxes_count_under_another_letter_case():
    codes = ["goods", "trade"]
    table = io.table_from_frames(
        "X",
        2020,
        intermediate=frame([[30, 0], [0, 0]], codes),
        final=frame([[90], [0]], codes, ["households"]),
        output=series([80, 32], codes),
        valuation=pd.DataFrame({"trade_margins": [32, -32], "product_taxes": [8, 0]}, codes),
    )
    taxes = frame([[0, 8]], ["goods"], ["goods", "Households"])
    assert io.revalue(table, taxes=taxes).frame("product_taxes").loc["net", "households"] == 8


def test_total_exports_that_total_imports_make_idle_are_named(economy):
    accounts = economy.accounts(2020)[0]
    size = accounts.output.sum()
    totals = {name: frame([[size / 2]], ["all"], ["outside"]) for name in ("exports", "imports")}
    given = io.table_from_frames(
        accounts.region, 2020, output=accounts.output, value_added=accounts.value_added, **totals
    )
    notes = io.regionalize_table(economy.national(2020), given).notes
    (unused,) = (note.text for note in notes if note.topic == "unused-figures")
    assert "total exports" in unused and "total imports" not in unused


def test_a_doubt_is_marked_on_a_map_from_the_nation():
    province = io.table_from_frames("N-1", 2020, output=series([8, 5], ["goods", "rest"]))
    pairs = pd.DataFrame({"code": list("abc"), "group": ["goods", "goods", "rest"]})
    spread = io.spread_accounts(province, nation(), pairs.assign(doubtful=[0, 0, 1]))
    assert spread.detail == {"a": "spread", "b": "spread", "c": "doubtful"}


def test_exports_abroad_survive_other_codes(economy):
    table = io.regionalize_table(economy.national(2020), economy.accounts(2020)[0])
    lower = recoded(table, {code: code.lower() for code in table.sectors})
    before, after = (io.value_added_in_exports(t)["exports_abroad"].sum() for t in (table, lower))
    assert after == pytest.approx(before) and before > 0


def test_a_group_that_stands_for_its_parts_is_in_the_printed_total(iow):
    Path("gva.csv").write_text(
        "Gross value added, million euros\n"
        "Sector,2017,2018,2019,2020\n"
        "Agriculture,1013,1107,1153,1191\n"
        "Industry,5230,5417,5641,5873\n"
        "Mining,1117,1209,1322,\n"
        "Manufacturing,4113,4208,4319,\n"
        "Construction,811,877,903,947\n"
        "Trade,1301,1347,1419,1483\n"
        "Services,1207,1259,1311,1349\n"
        "Total,9562,10007,10427,10843\n"
    )
    iow("load gva.csv --region X --into accounts")
    table = Warehouse().get("accounts/X/2020")
    (total,) = (total for total in table.printed_totals if total.value == 10843)
    assert table.value_added[list(total.sectors)].sum() == 10843


def test_a_dash_in_the_provinces_trade_is_zero(iow, loaded):
    Path("trade.csv").write_text("region,year,exports\nSYN-01,2020,-\nSYN-02,2020,50\n")
    loaded.build("accounts/*/2020", "national", trade="trade.csv")
    found = loaded.sql("from export_summary where region <= 'SYN-02' order by region")
    assert found["exports_abroad"].tolist() == pytest.approx([0, 50])


def test_a_hidden_row_of_a_side_file_stays_a_warning_of_its_results(iow, empty):
    with xlsxwriter.Workbook("map.xlsx") as book:
        sheet = book.add_worksheet()
        for at, line in enumerate([("code", "group"), ("a", "x"), ("b", "x"), ("c", "y")]):
            sheet.write_row(at, 0, line)
        sheet.set_row(2, None, None, {"hidden": True})
    empty.load(nation(), "national")
    empty.aggregate("national", map="map.xlsx", into="two")
    assert "not-as-shown" in set(empty.notes("two")["topic"])
    empty.load(nation(exports=series([20, 5, 31])), "national")
    empty.refresh()
    assert "not-as-shown" in set(empty.notes("two/N/2020@2")["topic"])


def test_a_report_refuses_what_it_cannot_show(iow, empty):
    empty.load(nation(), "national")
    empty.load(nation(exports=series([20, 5, 31])), "national")
    empty.analyze("national")
    assert "latest versions" in iow.error("report national@1 -o page.html")
    assert ".xlsx for a workbook" in iow.error("report national -o page.pdf")
    iow('sql "select [1, 2] as numbers" -o list.csv')
    assert Path("list.csv").read_text(encoding="utf-8-sig").startswith("numbers\n[1")
