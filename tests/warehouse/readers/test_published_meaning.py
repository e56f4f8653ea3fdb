"""What the figures of a published table mean, and the cause that a refusal names."""

import pytest

from tests.warehouse.readers.sheets import flows_in, write
from tests.warehouse.readers.test_published import PLAIN, relabelled, without
from warehouse import InputError

TABLE = PLAIN[:11]
SUPPLY = [
    ["Supply table 2020, million euro"],
    ["", "Farms", "Shops", "Imports", "Trade margins", "Taxes less subsidies on products", "Total"],
    ["Food", 900, 10, 100, 200, 50, 1260],
    ["Trade", 20, 700, 0, -200, 10, 530],
]
USE = [
    ["Use table 2020, purchasers' prices, million euro"],
    ["", "Farms", "Shops", "Households", "Exports"],
    ["Food", 300, 100, 700, 160],
    ["Trade", 50, 80, 390, 10],
    ["Value added", 570, 530],
    ["Output", 920, 710],
]


def table_in(sheets, **facts):
    (table,) = flows_in(sheets, **facts).values()
    return table


def warnings(table):
    return [note.topic for note in table.notes if note.level == "warning"]


def scaled(rows, factor):
    return [[c * factor if isinstance(c, int) else c for c in row] for row in rows]


@pytest.mark.parametrize(
    "rows",
    [
        [["Employees", 5, 14, 32], ["Self-employed", 15, 1, 8], ["Total employment", 20, 15, 40]],
        [["Employees", 5, 14, 32], ["Self-employed", 15, 1, 8], ["Total", 20, 15, 40]],
        [["Employment", 20, 15, 40], ["Employees", 5, 14, 32], ["Self-employed", 15, 1, 8]],
        [["Employees", 5, 14, 32], ["Self-employed", 15, 1, 8]],
        [["Employment", 20, 15, 40], ["of which employees", 5, 14, 32]],
        [["Employment (full-time equivalents)", 15, 14, 32], ["Employment (persons)", 20, 15, 40]],
        [["Jobs, women", 8, 5, 25], ["Jobs, men", 12, 10, 15], ["Employees", 5, 14, 32]],
    ],
)
def test_employment_is_counted_once(rows):
    table = table_in([*TABLE, *rows])
    assert table.employment().col_sums().tolist() == [20, 15, 40]
    assert warnings(table) == []


def test_two_rows_of_employment_that_nothing_relates_are_not_added():
    table = table_in([*TABLE, ["Skilled jobs", 8, 5, 25], ["Other jobs", 12, 10, 15]])
    assert table.employment().col_sums().tolist() == [8, 5, 25]
    assert warnings(table) == ["unknown-line"]


@pytest.mark.parametrize(
    ("title", "label", "unit"),
    [
        ("", "Employment (thousand persons)", "thousand persons"),
        ("", "Employment (thousands)", "thousands"),
        ("; thousand persons", "Employment", "thousand persons"),
        ("", "Employment", None),
    ],
)
def test_employment_has_a_unit_of_its_own(title, label, unit):
    table = table_in([[PLAIN[0][0] + title], *TABLE[1:], [label, 20, 15, 40]])
    assert (table.unit, table.employment_unit) == ("million euro", unit)


def test_the_scale_of_employment_is_not_that_of_money():
    assert table_in([["Table 2020"], *TABLE[1:], ["Jobs (thousands)", 20, 15, 40]]).unit is None


def test_wages_that_final_users_pay_are_stored():
    rows = [
        ["Input-output table 2020"],
        ["", "farms", "mills", "Household consumption", "Government", "Total output"],
        ["farms", 120, 300, 130, 250, 800],
        ["mills", 180, 150, 420, 750, 1500],
        ["Wages", 240, 360, 40, 260, 900],
        ["Operating surplus", 220, 560, 0, 0, 780],
        ["Imports", 40, 130, 110, 60, 340],
        ["Total outlays", 800, 1500, 700, 1320, 4320],
    ]
    wages = table_in(rows).part("value_added").to_frame().loc["wages"].to_dict()
    assert wages == {"farms": 240, "mills": 360, "households": 40, "government": 260}


@pytest.mark.parametrize(
    ("title", "meaning"),
    [
        ("(product by product), at purchasers' prices", ("product", "purchasers", None)),
        ("(industry*industry), basic prices, at 2010 prices", ("industry", "basic", "2010")),
        ("at previous year's prices", (None, None, "previous year")),
    ],
)
def test_titles_give_axis_valuation_and_prices(title, meaning):
    table = table_in([[f"{PLAIN[0][0]} {title}"], *TABLE[1:]])
    assert (table.axis, table.valuation, table.prices) == meaning


@pytest.mark.parametrize(
    ("titles", "year"),
    [
        ([["Questionnaire 1950"], ["TIME:", 2019], ["Date:", "22. December 2021"]], 2019),
        ([["平成27年 産業連関表"]], 2015),
        ([["Table for 2018"], ["Revised in 2022 and 2023"]], 2018),
    ],
)
def test_the_year_is_that_of_the_figures(titles, year):
    assert table_in([*titles, *TABLE[1:]]).year == year


def test_a_caption_that_looks_like_a_unit_is_asked_about_unless_the_user_said_it():
    rows = [["Input-output table 2020, mil. EUR"], *TABLE[1:]]
    with pytest.raises(InputError, match="looks like a unit"):
        table_in(rows)
    assert table_in(rows, unit="million euros").unit == "million euros"


def test_margins_and_taxes_make_a_table_at_purchasers_prices():
    table = table_in({"S": SUPPLY, "U": USE})
    assert table.valuation == "purchasers"
    assert table.frame("valuation").to_dict("list") == {
        "trade_margins": [200, -200],
        "product_taxes": [50, 10],
    }


def test_parts_in_different_scales_are_converted():
    supply = [["Supply table 2020, thousand euro"], *scaled(SUPPLY[1:], 1000)]
    table = table_in({"S": supply, "U": USE})
    assert table.unit == "million euro"
    assert table.frame("supply").to_numpy().tolist() == [[900, 10], [20, 700]]


def test_a_balance_of_trade_is_divided_by_its_sign_with_a_warning():
    rows = [[*row[:7], row[7] - row[8], *row[9:]] if len(row) == 10 else row for row in TABLE[3:]]
    table = table_in([PLAIN[0], [*PLAIN[2][:7], "Net exports", "Output"], *rows])
    assert table.by_product("exports").tolist() == [0, 5, 0]
    assert table.by_product("imports").tolist() == [0, 0, 20]
    assert warnings(table) == ["doubtful-reading"]


def test_an_unknown_final_use_is_stored_under_its_label_with_a_warning():
    table = table_in(relabelled(TABLE, Inventories="Reserve fund"))
    assert table.frame("final")["reserve_fund"].tolist() == [0, 5, 0]
    assert warnings(table) == ["unknown-line"]


@pytest.mark.parametrize("mark", ["..", "(D)", "x"])
def test_a_mark_among_the_flows_is_never_a_silent_zero(mark):
    where_zero = [*TABLE[:3], [*TABLE[3][:6], mark, *TABLE[3][7:]], *TABLE[4:]]
    assert warnings(table_in(where_zero)) == ["withheld"]
    where_twenty = [*TABLE[:3], ["a", mark, *TABLE[3][2:]], *TABLE[4:]]
    with pytest.raises(InputError, match=r"B4|misses the"):
        table_in(where_twenty)


def test_arithmetic_settles_a_comma():
    def printed(rows):
        return [[f"{c:,}" if isinstance(c, int) else c for c in row] for row in rows]

    assert table_in(printed(scaled(TABLE, 20))).output.tolist() == [2000, 1000, 1600]
    with pytest.raises(InputError, match="--decimal"):
        table_in(printed(scaled(TABLE, 1000)))


def test_a_key_column_cuts_years_and_the_flag_selects_one():
    rows = [
        ["Year", *PLAIN[2]],
        *([year, *row] for year, k in ((2019, 1), (2020, 2)) for row in scaled(TABLE[3:], k)),
    ]
    assert {year: t.output.sum() for year, t in flows_in(rows).items()} == {2019: 230, 2020: 460}
    assert table_in(rows, year="2020").output.sum() == 460


def test_a_key_column_cuts_regions_and_the_flag_selects_one():
    rows = [
        ["Area", *PLAIN[2]],
        *([area, *row] for area, k in (("East", 1), ("West", 2)) for row in scaled(TABLE[3:], k)),
    ]
    assert table_in(rows, region="West", year="2020").output.sum() == 460
    with pytest.raises(InputError, match="several tables"):
        table_in(rows, year="2020")


def test_accounts_are_not_taken_for_flows():
    square = [
        ["Value added 2020"],
        ["", 1, 2, 3, 4],
        ["", "Farming", "Mining", "Government", "Private households"],
        *([at + 1, name, 30 + at, 70 - at, 9 * at, 5][1:] for at, name in enumerate("NESW")),
    ]
    assert flows_in(square) == {}


def test_a_table_that_misses_only_in_its_last_sector_is_not_cut_short():
    rows = [*TABLE[:5], ["c", 10, 10, 20, 40, 90, 0, 30, 50, 80], *TABLE[6:]]
    with pytest.raises(InputError, match=r"misses the row identity .* row 6 \('c'\), by 30"):
        table_in(rows)


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"U": USE}, "is a use table, and no supply table goes with it"),
        ({"S": SUPPLY}, "No table of total or domestic use goes with 'S'"),
        ({"S": without(SUPPLY, col=(4, 5, 6)), "U": USE}, "no margins and taxes by product"),
        (without(TABLE, row=(7, 8, 9)), "no value added was found"),
        (without(TABLE, col=(8,)), "No imports were found"),
    ],
)
def test_a_refusal_names_the_cause(sheets, cause):
    with pytest.raises(InputError, match=cause):
        table_in(sheets)


@pytest.mark.parametrize("joined", [False, True])
def test_a_multi_region_table_is_named_as_such(joined):
    places = [(region, sector) for region in ("EST", "WST") for sector in ("farms", "mills")]
    labels = [["_".join(place)] if joined else list(place) for place in places]
    heads = [[""] * len(labels[0]) + [*line, "Households"] for line in zip(*labels, strict=True)]
    flows = [[10, 30, 5, 5, 50], [20, 50, 10, 20, 100], [5, 10, 8, 12, 45], [5, 20, 12, 33, 80]]
    rows = [*heads, *(label + row for label, row in zip(labels, flows, strict=True))]
    with pytest.raises(InputError, match="multi-region table: the same sectors run 2 times"):
        table_in(rows, year="2020")


def test_the_codes_of_the_oecd_are_known():
    rows = [
        ["", "A01", "C10", "HFCE", "EXPO", "IMPO", "OUT"],
        ["A01", 100, 300, 450, 250, -100, 1000],
        ["C10", 200, 800, 2000, 1000, -1000, 3000],
        ["TLS", 10, 20, 100, 0, 0, 130],
        ["VA", 690, 1880, 0, 0, 0, 2570],
        ["OUT", 1000, 3000, 2550, 1250, -1100],
    ]
    table = table_in(rows, year="2020")
    assert table.by_sector("product_taxes").tolist() == [10, 20]
    assert warnings(table) == []


def test_output_that_both_tables_print_is_no_product():
    table = table_in({"S": [*SUPPLY, ["Output", 920, 710]], "U": USE})
    assert (table.products, table.output.tolist()) == (("Food", "Trade"), [920, 710])


TOTAL = [
    ["Input-output table 2020, million euro"],
    ["", "Farms", "Shops", "Households", "Exports", "Imports", "Output"],
    ["Farms", 300, 110, 450, 160, -100, 920],
    ["Shops", 50, 80, 610, 10, -40, 710],
    ["Value added", 570, 520],
    ["Output", 920, 710],
]


def imported(households):
    head = [["Use of imports 2020, million euro"], TOTAL[1][:5]]
    return [*head, ["Farms", 45, 20, households, 0], ["Shops", 7, 11, 22, 0]]


def test_domestic_use_is_total_less_a_matrix_that_adds_up_to_the_imports():
    table = table_in({"A": TOTAL, "B": imported(35)})
    assert table.blocks["intermediate", "domestic"].values.tolist() == [[255, 90], [43, 69]]
    assert table.blocks["final", "domestic"].values.tolist() == [[415], [588]]
    assert not table_in({"A": TOTAL, "B": imported(60)}).is_split
    beyond_total = [*imported(35)[:2], ["Farms", 0, 0, 100, 0], ["Shops", 60, 2, -22, 0]]
    assert not table_in({"A": TOTAL, "B": beyond_total}).is_split


def test_a_named_sheet_that_is_not_read_is_a_warning(empty, tmp_path):
    path = write(tmp_path / "t.xlsx", {"A": TOTAL, "B": imported(60)})
    for sheets, level in (([], "assumption"), (["A", "B"], "warning")):
        notes = empty.load(path, region="N", sheet=sheets, dry_run=True).notes
        assert notes.level[notes.text.str.contains("sheets 'B'")].tolist() == [level]


def test_exports_that_name_no_product_are_a_warning():
    visitors = ["Purchases on the domestic territory by non-residents", 0, 0, -37, 37]
    table = table_in({"Supply": SUPPLY, "Use": [*USE[:4], visitors, *USE[4:]]})
    assert [note.level for note in table.notes if "its 37" in note.text] == ["warning"]
