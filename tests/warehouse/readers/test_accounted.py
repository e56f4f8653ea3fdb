"""Every figure is read as it is shown, with the role that its label proves, or is named."""

import gzip
import zipfile

import pytest
import xlsxwriter

from tests.warehouse.readers.accounts.reading import read
from tests.warehouse.readers.office import resaved
from tests.warehouse.readers.sheets import flows_in, write
from tests.warehouse.readers.test_refusals import SECTORS, sound_table
from warehouse import InputError


def warnings_of(outcome):
    return " ".join(outcome.notes.query("level == 'warning'")["text"])


def formatted(path, rows, shape, hidden_row=None):
    with xlsxwriter.Workbook(path) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": shape})
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row, style)
        if hidden_row:
            sheet.set_row(hidden_row, options={"hidden": True})
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_formats_and_hidden_rows_in_every_kind_of_workbook(empty, tmp_path, kind):
    def saved(path):
        return path if kind == "xlsx" else resaved(path, kind)

    rows = sound_table()
    typed = [[cell if isinstance(cell, str) else cell * 1000 for cell in row] for row in rows]
    loaded = empty.load(saved(formatted(tmp_path / "t.xlsx", typed, "#,##0,", 4)), "t", region="N")
    assert empty.get("t").output.tolist() == rows[-1][1:]
    assert "by 1,000" in warnings_of(loaded)
    assert "rows 5 are hidden" in warnings_of(loaded)
    rise = formatted(tmp_path / "rise.xlsx", [["code", "value"], ["Farming", 1.5]], "0%")
    assert empty.shock("t", prices=saved(rise)).summary["price_change"][0] == pytest.approx(150)


@pytest.mark.parametrize(("coal", "is_refused"), [(4, False), (40, True)])
def test_an_indent_alone_drops_no_line(coal, is_refused):
    rows = [
        ["Value added 2020, million euros"],
        ["Sector", "North", "South"],
        ["Farming", 31, 17],
        ["Mining", 53, 47],
        [" Coal", coal, coal - 1],
        ["Services", 79, 61],
    ]
    if is_refused:
        with pytest.raises(InputError, match="Is 'Coal' a sector"):
            read(rows)
    else:
        found = read(rows)
        assert found.figures("North", 2020)["Coal"] == coal
        assert "2.4% of the total" in found.text("warning")


def test_flows_beside_imported_inputs_are_domestic_though_imports_are_printed_as_zeros():
    rows = sound_table(
        final=("Private consumption, with NPISH", "Investment", "Ekspor antar daerah")
    )
    rows[1].insert(-1, "Imports")
    for row in rows[2:10]:
        row.insert(-1, 0)
    rows[10:11] = [["Imports", *[30] * 8], ["Value added", *(cell - 30 for cell in rows[10][1:])]]
    rows.insert(10, ["Note", *[""] * 11, 1])
    table = flows_in(rows)[2020]
    assert table.is_split
    assert table.part("final").cols == ("households", "capital")
    assert table.part("exports").cols == ("regions",)


def test_margins_in_a_row_and_a_column_go_to_the_sectors_that_earn_them():
    table = flows_in(
        [
            ["Input-output table 2020"],
            ["", "Farms", "Mills", "Shops", "Households", "Exports", "Trade margins", "Output"],
            ["Farms", 11, 43, 2, 31, 13, 0, 100],
            ["Mills", 17, 23, 7, 101, 52, 0, 200],
            ["Shops", 3, 5, 9, 13, 0, 50, 80],
            ["Trade margins", 4, 16, 0, 23, 7, -50, 0],
            ["Value added", 65, 113, 62],
            ["Output", 100, 200, 80],
        ]
    )[2020]
    assert table.frame("intermediate").loc["Shops"].tolist() == pytest.approx([7, 21, 9])
    assert table.frame("final").loc["Shops"].tolist() == pytest.approx([36])


def test_lines_that_share_a_code_are_added_and_a_glossary_names_them():
    rows = sound_table()
    codes = ["AE1", "AE1", "AE2", "AE2", "AE3", "AE4", "AE5", "AE6"]
    rows[1][1:9] = codes
    for row, code in zip(rows[2:10], codes, strict=True):
        row[0] = code
    names = dict(zip(codes, SECTORS, strict=True))
    table = flows_in({"Table": rows, "Codes": [["Code", "Name"], *map(list, names.items())]})[2020]
    output = rows[-1][1:]
    assert table.output.tolist() == [sum(output[:2]), sum(output[2:4]), *output[4:]]
    assert {code: label.name for code, label in table.sector_labels.items()} == names


def test_pages_side_by_side_are_one_table():
    title = "Gross value added by region, 2020"
    found = read(
        [
            [title, "(1/2)", "", "", "(2/2)", "", "(million euros)"],
            [],
            ["", "Farming", "Mining", "Food", "Building", "Services", "Total"],
            ["North", 11, 23, 37, 41, 53, 165],
            ["South", 7, 19, 29, 31, 97, 183],
        ]
    )
    assert list(found.figures("South", 2020).values()) == [7, 19, 29, 31, 97]


def test_a_month_with_a_short_year_is_a_date():
    header = ["Industry", "Region", "Quarter", "Filled jobs"]
    lines = [
        [industry, region, f"Mar-{year}", 100 * year + 7 * at + len(region)]
        for at, industry in enumerate(["Farming", "Mining", "Services"])
        for region in ("Gisborne", "Otago")
        for year in (13, 14)
    ]
    jobs = read([header, *lines]).figures("Otago", 2014, "satellite")
    assert jobs == {"Farming": 1405, "Mining": 1412, "Services": 1419}


def test_an_archive_is_read_as_its_files(empty, tmp_path):
    rows = sound_table()
    text = write(tmp_path / "t.csv", rows).read_bytes()
    (tmp_path / "t.csv.gz").write_bytes(gzip.compress(text))
    with zipfile.ZipFile(tmp_path / "years.zip", "w") as archive:
        for year in (b"2018", b"2019"):
            archive.writestr(f"{year.decode()}/t.csv", text.replace(b"2020", year))
    empty.load([tmp_path / "t.csv.gz", tmp_path / "years.zip"], "t", region="N")
    assert empty.list()["year"].tolist() == [2018, 2019, 2020]
    assert empty.get("t/N/2018").output.tolist() == rows[-1][1:]


def test_the_receipt_has_the_totals_and_each_final_use_with_its_heading(iow, tmp_path):
    rows = sound_table()
    write(tmp_path / "t.csv", [*rows, ["Firms", *range(11, 99, 11)]])
    receipt = " ".join(iow("load t.csv --region N --into t").stderr.split())
    assert "1 region (N); 2020; symmetric, 8 sectors" in receipt
    assert f"in million euros: output {sum(rows[-1][1:]):,}" in receipt
    assert f"final capital {sum(row[10] for row in rows[2:10]):,} from K: Investment" in receipt
    assert "13 (Firms)" in receipt
