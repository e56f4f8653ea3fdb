"""Detection on small tables printed in many ways. Each holds the figures of `nation()`."""

import pytest

import ioanalytics as io
from tests.helpers import assert_same_cells, frame, nation, series
from tests.warehouse.readers.sheets import write
from warehouse import InputError

PLAIN = [
    ["Input-output table 2020, million euro"],
    [],
    ["", "a", "b", "c", "Total", "Households", "Inventories", "Exports", "Imports", "Output"],
    ["a", 20, 10, 10, 40, 60, 0, 20, 20, 100],
    ["b", 10, 5, 15, 30, 10, 5, 5, 0, 50],
    ["c", 10, 10, 20, 40, 60, 0, 30, 50, 80],
    ["Total", 40, 25, 45, 110],
    ["Compensation of employees", 30, 10, 20, 60],
    ["Operating surplus", 30, 15, 15, 60],
    ["Gross value added", 60, 25, 35, 120],
    ["Output", 100, 50, 80, 230],
    [],
    ["Source: the statistical office"],
]


def relabelled(rows, **words):
    lookup = {old.replace("_", " "): new for old, new in words.items()}
    return [[lookup.get(cell, cell) for cell in row] for row in rows]


def without(rows, *, row=(), col=()):
    return [
        [c for at, c in enumerate(r) if at not in col] for at, r in enumerate(rows) if at not in row
    ]


def negative_imports(rows):
    return [[-c if at == 8 and isinstance(c, int) else c for at, c in enumerate(r)] for r in rows]


SPANISH = relabelled(
    PLAIN,
    Households="Consumo de los hogares",
    Inventories="Variación de existencias",
    Exports="Exportaciones",
    Imports="Importaciones",
    Output="Producción",
    Compensation_of_employees="Remuneración de los asalariados",
    Operating_surplus="Excedente de explotación",
    Gross_value_added="Valor añadido bruto",
)
PERSIAN = relabelled(
    PLAIN,
    Total="جمع",
    Households="مصرف خانوارها",
    Inventories="تغيير در موجودي",
    Exports="صادرات",
    Imports="واردات",
    Output="ستانده",
    Compensation_of_employees="جبران خدمات كاركنان",
    Operating_surplus="مازاد عملیاتی",
    Gross_value_added="ارزش‌افزوده",
)
ESA = relabelled(
    PLAIN,
    Households="P3_S14",
    Inventories="P52",
    Exports="P6",
    Imports="P7",
    Output="P1",
    Compensation_of_employees="D1",
    Operating_surplus="B2A3G",
    Gross_value_added="B1G",
)
IMPORTS_AS_ROW = [
    *without(PLAIN[:11], col=(8, 9)),
    ["Imports", 20, 0, 50],
    ["Total supply", 120, 50, 130],
]
NUMBERED_ON = [
    *PLAIN[:2],
    ["", "", "a", "b", "c", *range(4, 10)],
    ["", "", "Farms", "Mills", "Shops", *PLAIN[2][4:]],
    ["a", "Farms", *PLAIN[3][1:]],
    ["b", "Mills", *PLAIN[4][1:]],
    ["c", "Shops", *PLAIN[5][1:]],
    *([number, *row] for number, row in enumerate(PLAIN[6:11], start=4)),
]
FORMS = {
    "plain": PLAIN,
    "no totals": without(PLAIN, row=(6, 9), col=(4,)),
    "no output row": without(PLAIN, row=(10,)),
    "no output at all": without(PLAIN, row=(10,), col=(9,)),
    "negative imports": negative_imports(PLAIN),
    "imports known by arithmetic": relabelled(PLAIN, Imports="Dovoz"),
    "negative imports known by arithmetic": negative_imports(relabelled(PLAIN, Imports="Dovoz")),
    "totals known by arithmetic": relabelled(PLAIN, Total="Celkem", Output="Produkce"),
    "imports as a row": IMPORTS_AS_ROW,
    "rows in another order": [*PLAIN[:3], PLAIN[5], PLAIN[3], PLAIN[4], *PLAIN[6:]],
    "offset": [[], [], *(["", "", *row] for row in PLAIN)],
    "dashes for zero": [["-" if cell == 0 else cell for cell in row] for row in PLAIN],
    "blank rows": [*PLAIN[:3], [], *PLAIN[3:6], [], PLAIN[6], ["Primary inputs"], *PLAIN[7:]],
    "remarks beside it": [[*row, "checked"] if len(row) == 10 else row for row in PLAIN],
    "styled headings": [*PLAIN[:2], [cell.upper() for cell in PLAIN[2]], *PLAIN[3:]],
    "labels on the right": [[*row, *[""] * (10 - len(row))][::-1] for row in PLAIN],
    "a misspelled heading": [*PLAIN[:2], ["", "a", "b (1)", *PLAIN[2][3:]], *PLAIN[3:]],
    "other headings": [*PLAIN[:2], ["", "I", "II", "III", *PLAIN[2][4:]], *PLAIN[3:]],
    "margins numbered on from the sectors": NUMBERED_ON,
    "totals with a name and no code": [
        ["" if c in range(4, 10) and at == 2 else c for c in row] if at < 7 else ["", *row[1:]]
        for at, row in enumerate(NUMBERED_ON)
    ],
    "imports in the title": [[f"{PLAIN[0][0]}, indirect allocation of imports"], *PLAIN[1:]],
    "a day of release": [PLAIN[0], ["Released on 28 May 2023"], *PLAIN[2:]],
    "total input above value added": [*PLAIN[:6], ["Total input", *PLAIN[6][1:]], *PLAIN[7:]],
    "duties beside the imports": relabelled(PLAIN, Imports="Imports and taxes on products"),
    "the year of a standard": [[f"{PLAIN[0][0]} (ESA 2010, base 2015)"], *PLAIN[1:]],
    "one heading over a column": [
        PLAIN[0],
        [*[""] * 7, "Exports"],
        *relabelled(PLAIN[2:], Exports="All destinations"),
    ],
    "Spanish": SPANISH,
    "Persian": PERSIAN,
    "ESA codes": ESA,
}


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_table(empty, tmp_path, form, suffix):
    empty.load(write(tmp_path / f"table{suffix}", FORMS[form]), "read", region="N")
    assert_same_cells(empty.get("read"), nation())
    assert empty.get("read").unit == "million euro"


@pytest.mark.parametrize("codes", [(1, 2, 3), (111, 21, 541), ("01", "02", "03")])
def test_numbers_can_be_codes(empty, tmp_path, codes):
    rows = relabelled(PLAIN, **dict(zip("abc", codes, strict=True)))
    names = {3: "Farming", 4: "Government services", 5: "Capital goods"}
    rows = [[*row[:1], names.get(at, ""), *row[1:]] for at, row in enumerate(rows)]
    empty.load(write(tmp_path / "table.xlsx", rows), "read", region="N")
    table = empty.get("read")
    assert table.output.to_dict() == dict(zip(map(str, codes), (100, 50, 80), strict=True))
    assert table.sector_labels[str(codes[1])].name == "Government services"


def test_a_subtotal_among_the_sectors_is_not_stored(empty, tmp_path):
    rows = [
        [*r[:3], r[1] + r[2] if isinstance(r[1], int) else "Goods", *r[3:]] if len(r) > 2 else r
        for r in PLAIN
    ]
    rows.insert(5, ["Goods", *(a + b for a, b in zip(rows[3][1:], rows[4][1:], strict=True))])
    empty.load(write(tmp_path / "table.csv", rows), "read", region="N")
    assert_same_cells(empty.get("read"), nation())


def test_tables_of_several_years_on_one_sheet(empty, tmp_path):
    later = [["Input-output table 2021, million euro"], *PLAIN[1:]]
    later = [[2 * cell if isinstance(cell, int) else cell for cell in row] for row in later]
    empty.load(write(tmp_path / "tables.xlsx", [*PLAIN, [], *later]), "read", region="N")
    assert empty.get("read/N/2020").output.sum() == 230
    assert empty.get("read/N/2021").output.sum() == 460


def test_region_and_year_from_sheet_names_and_one_layout_for_many_files(empty, tmp_path):
    untitled = [["Table"], *PLAIN[1:]]
    book = write(tmp_path / "all.xlsx", {"N-1 2019": untitled, "N-2 2020": untitled})
    layout = tmp_path / "layout.toml"
    empty.load(book, "sheets", region="{sheet}", save_layout=layout)
    assert empty.list("sheets")[["region", "year"]].to_numpy().tolist() == [
        ["N-1", 2019],
        ["N-2", 2020],
    ]
    files = [write(tmp_path / f"{name}.csv", untitled) for name in ("P_2001", "Q_2002")]
    empty.load(files, "files", layout=layout)
    assert empty.list("files")[["region", "year"]].to_numpy().tolist() == [["P", 2001], ["Q", 2002]]


def test_imported_flows_below_the_domestic_ones(empty, tmp_path):
    rows = [
        ["", "D01", "D02", "HFCE", "EXPO"],
        ["DOM_01", 10, 20, 50, 20],
        ["DOM_02", 30, 5, 10, 15],
        ["IMP_01", 4, 2, 9, 0],
        ["IMP_02", 6, 3, 1, 0],
        ["VALU", 50, 30],
        ["OUTPUT", 100, 60],
    ]
    empty.load(write(tmp_path / "table_2020.csv", rows), "read", region="N")
    table = empty.get("read")
    assert table.frame("intermediate", "abroad").to_numpy().tolist() == [[4, 2], [6, 3]]
    assert table.frame("intermediate", "domestic").to_numpy().tolist() == [[10, 20], [30, 5]]


def test_subsidies_count_against_value_added_however_they_are_printed(empty, tmp_path):
    for sign in (1, -1):
        rows = [
            *PLAIN[:8],
            ["Other taxes on production", 3, 2, 5, 10],
            ["Less: other subsidies on production", sign, 0, 2 * sign, 3 * sign],
            ["Operating surplus", 28, 13, 12, 53],
            *PLAIN[9:],
        ]
        empty.load(write(tmp_path / "table.csv", rows), "read", region="N")
        assert empty.get("read").frame("value_added").loc["taxes"].tolist() == [2, 2, 3]


@pytest.mark.parametrize(
    ("heading", "category"),
    [
        ("Nonresidential private fixed investment", "capital"),
        ("Machinery and equipment", "capital"),
        ("State and local: Consumption expenditures", "government"),
        ("Government consumption expenditures and gross investment", "government.with_investment"),
        ("تغییر در موجودی انبار و اشتباهات آماری", "inventories"),
    ],
)
def test_headings_that_hold_the_words_of_another_role(empty, tmp_path, heading, category):
    empty.load(
        write(tmp_path / "t.csv", relabelled(PLAIN, Inventories=heading)), "read", region="N"
    )
    assert empty.get("read").frame("final")[category].tolist() == [0, 5, 0]


def test_a_heading_above_tells_capital_from_consumption(empty, tmp_path):
    upper = ["", "", "", "", "Sum", "Capital formation", "", "Trade"]
    rows = [PLAIN[0], upper, *relabelled(PLAIN[2:], Households="Private", Inventories="Government")]
    empty.load(write(tmp_path / "table.csv", rows), "read", region="N")
    final = empty.get("read").frame("final").sum()
    assert final.to_dict() == {"capital.business": 130, "capital.government": 5}


@pytest.mark.parametrize(
    ("heading", "partner"),
    [
        ("Exports to rest of Iran", "regions"),
        ("Outflow", "regions"),
        ("Exports to rest of world", "abroad"),
    ],
)
def test_the_rest_of_the_country_is_not_abroad(empty, tmp_path, heading, partner):
    empty.load(write(tmp_path / "t.csv", relabelled(PLAIN, Exports=heading)), "read", region="N")
    assert list(empty.get("read").frame("exports")) == [partner]


def test_a_title_and_a_sheet_that_disagree_on_the_year_are_asked_about(empty, tmp_path):
    with pytest.raises(InputError, match="Give --year"):
        empty.load(write(tmp_path / "t.xlsx", {"2015": PLAIN}), "read", region="N")


@pytest.mark.parametrize(
    ("rows", "topic"),
    [
        ([[f"{PLAIN[0][0]}, at constant prices"], *PLAIN[1:]], "constant-prices"),
        ([[f"{PLAIN[0][0]}, at purchasers' prices"], *PLAIN[1:]], "purchasers-prices"),
        ([*PLAIN[:11], ["Land in use", 7, 1, 3, 11]], "unused-rows"),
    ],
)
def test_what_the_table_cannot_hold_is_noted(empty, tmp_path, rows, topic):
    outcome = empty.load(write(tmp_path / "table.csv", rows), "read", region="N")
    assert outcome.notes["topic"].tolist() == [topic]
    assert_same_cells(empty.get("read"), nation())


def test_coefficients_are_refused_as_such(empty, tmp_path):
    rows = [["", "a", "b"], ["a", 0.2, 0.1], ["b", 0.3, 0.4]]
    with pytest.raises(InputError, match="holds coefficients"):
        empty.load(write(tmp_path / "a.csv", rows), "read", region="N", year=2020)


@pytest.mark.parametrize("in_files", [False, True])
@pytest.mark.parametrize("turned", [False, True])
def test_rectangular_supply_and_use_on_two_sheets_or_in_two_files(
    empty, tmp_path, turned, in_files
):
    supply = [["", "Farms", "Mills"], ["Wheat", 70, 0], ["Flour", 10, 90], ["Bran", 0, 20]]
    use = [
        ["Use table"],
        ["", "Farms", "Mills", "Households", "Exports", "Imports"],
        ["Wheat", 10, 60, 5, 15, 20],
        ["Flour", 0, 5, 75, 20, 0],
        ["Bran", 15, 0, 3, 2, 0],
        ["Value added", 55, 45],
    ]
    matrix = [list(line) for line in zip(*supply, strict=True)] if turned else supply
    book = write(tmp_path / "sut.xlsx", {"Supply": matrix, "Use": use})
    files = [write(tmp_path / "supply.csv", matrix), write(tmp_path / "use.xlsx", use)]
    sources, place = files if in_files else book, {"region": "N", "year": 2020}
    empty.load(sources, "read", save_layout=tmp_path / "layout.toml", **place)
    assert empty.load(sources, "read", layout=tmp_path / "layout.toml", **place).commit is None
    assert ("supply.csv" in empty.history("read")["parameters"][0]) == in_files
    products, industries = ["Wheat", "Flour", "Bran"], ["Farms", "Mills"]
    expected = io.table_from_frames(
        "N",
        2020,
        supply=frame([[70, 0], [10, 90], [0, 20]], products, industries),
        intermediate=frame([[10, 60], [0, 5], [15, 0]], products, industries),
        final=frame([[5], [75], [3]], products, ["households"]),
        exports=series([15, 20, 2], products),
        imports=series([20, 0, 0], products),
        value_added=series([55, 45], industries),
        output=series([80, 110], industries),
    )
    assert_same_cells(empty.get("read"), expected)


def test_an_unknown_word_is_not_guessed_and_the_offered_layout_settles_it(iow, tmp_path):
    write(tmp_path / "table.csv", relabelled(PLAIN, Exports="Vyvoz"))
    message = iow.error("load table.csv --into read --region N --save-layout layout.toml")
    assert "column H (Vyvoz)" in message
    assert "has no role yet" in iow.error("load table.csv --into read --layout layout.toml")
    layout = tmp_path / "layout.toml"
    layout.write_text(layout.read_text("utf-8").replace('H = "?"', 'H = "exports abroad"'), "utf-8")
    iow("load table.csv --into read --layout layout.toml")
    assert iow.rows("sql 'select sum(exports) as e from sector_accounts'")["e"][0] == 55


def test_a_table_that_does_not_add_up_is_not_trusted(empty, tmp_path):
    with pytest.raises(InputError, match="misses the row identity"):
        empty.load(write(tmp_path / "table.csv", without(PLAIN, col=(8,))), "read", region="N")


def test_a_layout_notes_a_wrong_total_and_stores_the_parts(empty, tmp_path):
    layout = tmp_path / "layout.toml"
    empty.load(write(tmp_path / "a.csv", PLAIN), region="N", dry_run=True, save_layout=layout)
    misprinted = [*PLAIN[:3], [*PLAIN[3][:4], 400, *PLAIN[3][5:]], *PLAIN[4:]]
    outcome = empty.load(write(tmp_path / "b.csv", misprinted), "read", layout=layout)
    assert outcome.notes["text"].str.contains("total in E4 is 400").any()
    assert_same_cells(empty.get("read"), nation())


def test_text_among_the_figures_is_named_by_its_cell(empty, tmp_path):
    rows = [*PLAIN[:4], ["b", 10, "five", *PLAIN[4][3:]], *PLAIN[5:]]
    with pytest.raises(InputError, match="C5: 'five' is not a number"):
        empty.load(write(tmp_path / "table.xlsx", rows), "read", region="N")


def test_dry_run_shows_ranges_roles_unit_and_residuals_and_stores_nothing(iow, tmp_path):
    write(tmp_path / "table.csv", PLAIN)
    shown = iow("load table.csv --region N --dry-run").stdout
    for expected in ('columns = "B-D"', 'I = "imports abroad"', "million euro", "residual"):
        assert expected in shown
    assert not (tmp_path / "iow-data").exists()


def test_the_region_is_asked_for(empty, tmp_path):
    with pytest.raises(InputError, match="Give --region"):
        empty.load(write(tmp_path / "table.csv", PLAIN), "read")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("rows = [", "not valid"),
        ('[[panel]]\ncontent = "total"\ncolour = 1', "unknown key colour"),
        ('[[panel]]\ncontent = "total"\nrows = "4-6"', "needs columns"),
        (
            '[[panel]]\ncontent="total"\nrows="4-60"\ncolumns="B-D"\nrow_codes="A"\ncolumn_codes=3',
            "no code",
        ),
    ],
)
def test_a_faulty_layout_gets_a_clear_error(empty, tmp_path, text, message):
    (tmp_path / "layout.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        empty.load(
            write(tmp_path / "t.csv", PLAIN),
            "x",
            region="N",
            year=2020,
            layout=tmp_path / "layout.toml",
        )


def test_a_small_row_without_a_column_is_not_dropped(empty, tmp_path):
    large = [[1000 * cell if isinstance(cell, int) else cell for cell in row] for row in PLAIN]
    large.insert(5, ["Scrap", 3, 0, 8, 11])
    with pytest.raises(InputError, match=r"row 6 \(Scrap\)"):
        empty.load(write(tmp_path / "table.csv", large), "read", region="N")
