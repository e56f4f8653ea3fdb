"""Layouts in the manner of the offices' printed tables. All figures are invented."""

from itertools import product

import pytest

from tests.warehouse.readers.accounts.figures import (
    BOTH,
    NORTH,
    NORTH_2020,
    SECTORS,
    SOUTH,
    YEARS,
    lines,
    north,
    summed,
    times,
)
from tests.warehouse.readers.accounts.reading import read
from warehouse import InputError


def test_fiscal_years_numbered_lines_and_what_follows_value_added():
    crops = [801, 852, 977]
    rows = [
        ["Gross State Value Added by economic activity at current prices"],
        ["As on 01.08.2023", "", "", "", "(Rs. in lakh)"],
        ["S.No.", "Item", "2019-20", "2020-21", "2021-22"],
        ["(1)", "(2)", "(3)", "(4)", "(5)"],
        ["1.", "Agriculture", *NORTH[0]],
        [1.1, "Crops", *crops],
        [1.2, "Livestock", 412, 455, 475],
        ["2.", "Manufacturing", *NORTH[1]],
        ["3.", "Construction", *NORTH[2]],
        ["", "Secondary", *summed(NORTH[1:3])],
        ["4.", "Other services", *NORTH[3]],
        ["5.", "TOTAL GSVA at basic prices", *summed(NORTH)],
        ["6.", "Taxes on Products", 1500, 1600, 1700],
        ["7.", "Subsidies on products", 200, 300, 400],
        ["8.", "Gross State Domestic Product", *summed([*NORTH, [1300] * 3])],
        ["9.", "Population ('00)", 5011, 5032, 5054],
        ["10.", "Per Capita GSDP (Rs.)", 356097, 347456, 383775],
    ]
    found = read(rows, region="North")
    assert north(found) == [852, 455, 5012, 911, 8954]
    assert "stored as 2019" in found.text()


def test_a_yearbook_with_two_divisions_and_headers_on_two_levels():
    regions = {"北方": NORTH, "南方": SOUTH, "西部": [times(0.37, row[::-1]) for row in BOTH]}
    rows = [["3-9 地区生产总值 (2020年)"], ["本表按当年价格计算。"], ["单位：亿元"]]
    rows += [
        [
            "地区",
            "地区生产总值",
            "三次产业增加值",
            "",
            "",
            "分行业增加值",
            "",
            "",
            "",
            "人均地区生产总值(元)",
            "构成(地区生产总值=100)",
            "",
            "",
        ]
    ]
    rows += [
        [
            "",
            "",
            "第一产业",
            "第二产业",
            "第三产业",
            "农林牧渔业",
            "工业",
            "建筑业",
            "其他",
            "",
            "第一产业",
            "第二产业",
            "第三产业",
        ]
    ]
    for name, values in regions.items():
        farms, industry, building, rest = (row[1] for row in values)
        total = farms + industry + building + rest
        three = [farms - 53, industry + building - 17, rest + 70]
        rows.append(
            [
                name,
                total,
                *three,
                farms,
                industry,
                building,
                rest,
                71234,
                *times(100 / total, three),
            ]
        )
    assert north(read(rows), "北方") == NORTH_2020


def test_regions_as_headings_between_the_rows():
    rows = [
        ["Valor añadido bruto por ramas"],
        ["Unidad: miles de euros"],
        ["", 2019, "2020 (P)", "2021 (A)"],
    ]
    for name, values in {"Total Nacional": BOTH, "Castilla-Norte": NORTH, "Sur": SOUTH}.items():
        rows += [[name], *lines(values), ["Total", *summed(values)]]
    found = read([*rows, [], ["Fuente: instituto, 2023"]])
    assert north(found, "Castilla Norte") == NORTH_2020
    assert found.parents["Sur"] == "Total Nacional"


def test_years_as_headings_and_shares_below_the_amounts():
    rows = [
        ["Bruttowertschöpfung in jeweiligen Preisen"],
        [
            "Land",
            "Insgesamt",
            "Land- und Forstwirtschaft",
            "Produzierendes Gewerbe",
            "",
            "Dienstleistungen",
        ],
    ]
    rows += [["", "", "", "zusammen", "darunter Baugewerbe", ""]]
    for unit in ("Mill. EUR", "Anteil in %"):
        rows.append(["", unit])
        for at, year in enumerate(YEARS):
            rows.append(["", year])
            for name, values in {
                "Sachsen": NORTH,
                "Sachsen-Anhalt": SOUTH,
                "Deutschland": BOTH,
            }.items():
                farms, industry, building, rest = (row[at] for row in values)
                row = [
                    farms + industry + building + rest,
                    farms,
                    industry + building,
                    building,
                    rest,
                ]
                rows.append([name, *(row if unit[0] == "M" else times(100 / row[0], row))])
    found = read(rows)
    assert north(found, "Sachsen") == [1307, 5923, 8954]
    assert found.parents == {
        "Sachsen": "Deutschland",
        "Sachsen Anhalt": "Deutschland",
        "Deutschland": None,
    }


def test_levels_in_columns_of_their_own_and_years_of_an_era():
    rows = [["経済活動別県内総生産（名目）"], ["", "", "", "", "（単位：百万円）"]]
    rows += [["項目", "", "令和元年度", "令和2年度", "令和3年度"], ["", "", 2019, 2020, 2021]]
    rows += [["1 農林水産業", "", *NORTH[0]], ["2 製造業", "", *NORTH[1]]]
    rows += [["", "(1) 食料品", 2000, 2001, 2002], ["", "(2) 機械", 3321, 3011, 3762]]
    rows += [
        ["3 建設業", "", *NORTH[2]],
        ["4 サービス", "", *NORTH[3]],
        ["5 小計", "", *summed(NORTH)],
    ]
    rows += [
        ["6 輸入品に課される税・関税", "", 90, 91, 95],
        ["7 (控除)総資本形成に係る消費税", "", 40, 41, 45],
    ]
    rows += [["8 県内総生産", "", *summed([*NORTH, [50] * 3])]]
    rows += [
        ["(参考)第1次産業", "", *NORTH[0]],
        ["第2次産業", "", *summed(NORTH[1:3])],
        ["第3次産業", "", *NORTH[3]],
    ]
    found = read(rows, region="North")
    assert north(found) == [1307, 2001, 3011, 911, 8954]
    assert found.tables["North", 2020].prices == "current"


def test_sheets_of_price_bases_ratios_and_other_figures():
    def sheet(title, factor):
        rows = [[title], ["This worksheet contains one table. Published 24 April 2024"]]
        rows += [
            [
                "ITL code",
                "Region name",
                "SIC07 code",
                "SIC07 description",
                "2019",
                "2020",
                "2021 [note 3]",
            ]
        ]
        for code, name, values in (("TLC", "North", NORTH), ("TLD", "South", SOUTH)):
            rows += [
                [code, name, letter, sector, *times(factor, row)]
                for letter, sector, row in zip("ACFG", SECTORS, values, strict=True)
            ]
        return rows

    sheets = {
        "Contents": [["Table", "Title"], [1, "Volumes"], [2, "Values"]],
        "Table 1a": sheet("Table 1a: chained volume measures index, 2019 equals 100", 0.02),
        "Table 1b": sheet(
            "Table 1b: chained volume measures in 2019 money value, pounds million", 0.97
        ),
        "Table 1c": sheet("Table 1c: current price estimates, pounds million", 1),
        "Table 1d": sheet("Table 1d: implied deflators", 0.01),
        "Table 2": sheet("Table 2: compensation of employees, current prices, pounds million", 0.5),
    }
    found = read(sheets, "regional_gva.xlsx")
    assert north(found, "TLC") == NORTH_2020
    assert "--prices chooses" in found.text()
    assert north(read(sheets, figure="value_added"), "TLC") == NORTH_2020


def test_a_region_named_once_with_its_years_below_and_names_in_two_languages():
    rows = [
        ["İl bazında gayrisafi yurt içi hasıla, iktisadi faaliyet kollarına göre, cari fiyatlarla"],
        ["(Bin TL)"],
    ]
    rows += [
        [
            "İBBS",
            "İl",
            "Yıl",
            "Tarım\nAgriculture",
            "Sanayi\nIndustry",
            "İnşaat\nConstruction",
            "Hizmetler\nServices",
            "Sektörler toplamı\nTotal of sectors",
            "Vergi-sübvansiyon\nTaxes-subsidies",
            "GSYH\nGDP",
        ]
    ]
    for code, name, values in (
        ("TR", "Türkiye", BOTH),
        ("TR100", "North", NORTH),
        ("TR211", "South", SOUTH),
    ):
        for at, year in enumerate(YEARS):
            added = [row[at] for row in values]
            rows.append(
                [
                    *([code, name] if not at else ["", ""]),
                    year,
                    *added,
                    sum(added),
                    sum(added) / 8,
                    sum(added) * 9 / 8,
                ]
            )
    found = read(rows)
    assert north(found, "TR100") == NORTH_2020
    assert found.parents["TR211"] == "TR"


def test_a_region_with_its_total_above_its_sectors_in_one_column():
    rows = [["Gross value added"], ["", *YEARS]]
    for name, values in {"Whole country": BOTH, "North": NORTH, "South": SOUTH}.items():
        rows += [[name, *summed(values)], *lines(values)]
    found = read(rows)
    assert north(found) == NORTH_2020
    assert found.parents["North"] == "Whole country"


def test_labels_on_the_right():
    rows = [["", "", "", "ارزش افزوده (میلیارد ریال)"], [1400, 1399, 1398, "فعالیت"]]
    names = ["کشاورزی", "صنعت", "ساختمان", "خدمات"]
    rows += [row[::-1] for row in [*lines(NORTH, names), ["جمع", *summed(NORTH)]]]
    assert north(read(rows, region="North"), year=1399) == NORTH_2020


def test_invented_persian_accounts_with_a_sheet_a_province():
    def sheet(province, values):
        farms, industry, building, services = values
        crops, food = ([value // 3 for value in row] for row in (farms, industry))

        def rest(whole, part):
            return [a - b for a, b in zip(whole, part, strict=True)]

        return [
            [f"ارزش افزوده رشته فعالیت‌های استان {province} به قیمت جاری"],
            ["", "", "", "", "(میلیارد ریال)"],
            ["ردیف", "شرح فعالیت", "۱۳۹۸", "۱۳۹۹", "۱۴۰۰*"],
            ["", "کشاورزی، شکار و جنگلداری", *farms],
            [1, "زراعت و باغداری", *crops],
            [2, "دامداری و مرغداری", *rest(farms, crops)],
            ["", "صنعت", *industry],
            [3, "ساخت محصولات غذایی", *food],
            [4, "ساخت فلزات اساسی", *rest(industry, food)],
            ["", "ساختمان", *building],
            [5, "ساختمان", *building],
            [6, "سایر خدمات", *services],
            ["", "جمع ارزش افزوده", *summed(values)],
            ["", "خالص مالیات بر محصولات", 120, 130, 140],
            ["", "محصول ناخالص داخلی (به قیمت بازار)", *summed([*values, [120, 130, 140]])],
            ["* ارقام مقدماتی است."],
        ]

    provinces = {"کل کشور": BOTH, "گیلان": NORTH, "كرمان": SOUTH}
    sheets = {name: sheet(name, values) for name, values in provinces.items()}
    found = read(sheets)
    assert found.figures("گیلان", 1399) == {
        "1": 435,
        "2": 872,
        "3": 1670,
        "4": 3342,
        "5": 911,
        "6": 8954,
    }
    table = found.tables["گیلان", 1400]
    assert (table.unit, table.prices, table.axis) == ("میلیارد ریال", "current", "industry")
    assert table.sector_labels["1"].name_local == "زراعت و باغداری"
    assert {total.sectors: total.value for total in table.printed_totals} == {
        ("1", "2"): 1452,
        ("3", "4"): 5764,
        ("1", "2", "3", "4", "5", "6"): 18096,
    }
    assert found.text("warning") == ""
    coded = read(sheets, regions={"گیلان": "IR-01", "کرمان": "IR-08"})
    assert coded.parents == {"کل کشور": None, "IR-01": "کل کشور", "IR-08": "کل کشور"}


def test_a_region_in_the_corner_of_each_header():
    rows = [["Gross value added"]]
    for name, values in {"North": NORTH, "South": SOUTH}.items():
        rows += [[name, *YEARS], *lines(values)]
    assert north(read(rows)) == NORTH_2020


def test_a_sheet_for_each_sector_and_currency_with_flags_beside_the_figures():
    sheets = {"Summary": [["Contents"], ["Sheet 1", "Annual"]]}
    names = ["Total - all NACE activities", *SECTORS]
    for (at, name), unit in product(
        enumerate(names), ("Million euro", "Million units of national currency")
    ):
        rows = [
            ["Data extracted on 12/03/2024 10:15:00"],
            ["Dataset:", "Gross value added at basic prices by NUTS 3 region"],
        ]
        rows += [
            ["Last updated:", "20/02/2024 23:00"],
            [],
            ["Time frequency", "", "Annual"],
            ["Currency", "", unit],
        ]
        rows += [["Statistical classification of economic activities (NACE Rev. 2)", "", name], []]
        rows += [
            ["TIME", "TIME", "2019", "", "2020", "", "2021", ""],
            ["GEO (Codes)", "GEO (Labels)"],
        ]
        regions = [
            ("EU27_2020", "European Union", [times(9, row) for row in BOTH]),
            ("XA", "Norland", BOTH),
            ("XA1", "North", NORTH),
            ("XA2", "South", SOUTH),
        ]
        for code, label, values in regions:
            row = times(1 if "euro" in unit else 7, [summed(values), *values][at])
            rows.append([code, label, row[0], "", row[1], "", row[2], "p"])
        sheets[f"Sheet {len(sheets)}"] = [
            *rows,
            [],
            ["Special value"],
            [":", "not available"],
            ["Available flags:"],
            ["p", "provisional"],
        ]
    found = read(sheets)
    assert found.figures("XA1", 2020) == dict(zip(SECTORS, NORTH_2020, strict=True))
    assert found.parents == {"XA": None, "XA1": "XA", "XA2": "XA"}


def test_of_which_before_the_first_of_all_parts():
    rows = [["Value added"], ["", *YEARS], *lines(NORTH)[:2]]
    rows += [
        ["of which: food", 2000, 1801, 2102],
        ["machines", 3321, 3211, 3662],
        *lines(NORTH)[2:],
    ]
    assert north(read(rows, region="North")) == [1307, 1801, 3211, 911, 8954]


def test_totals_without_sectors_are_no_accounts():
    rows = [["Region", "Industry", *YEARS], ["North", "Gross value added", *summed(NORTH)]]
    with pytest.raises(InputError, match="sectors"):
        read([*rows, ["South", "Gross value added", *summed(SOUTH)]])


def test_numbered_sheets_with_the_sector_at_the_end_of_each_title():
    sheets = {
        f"T_{at}": [
            [f"Table {30 + at}: Gross state value added by economic activity - {name}"],
            ["State", *YEARS],
            ["North", *NORTH[at]],
            ["South", *SOUTH[at]],
        ]
        for at, name in enumerate(SECTORS)
    }
    assert read(sheets).figures("North", 2020) == dict(zip(SECTORS, NORTH_2020, strict=True))


def test_years_continued_below():
    rows = [
        ["Value added, million euros"],
        ["Industry", 2019, 2020],
        *(row[:3] for row in lines(NORTH)),
    ]
    rows += [[], ["(continued)"], ["Industry", 2021], *(row[::3] for row in lines(NORTH))]
    found = read(rows, region="North")
    assert north(found, year=2021) == [1452, 5764, 1034, 9846]
    assert found.tables["North", 2021].unit == "million euros"
