"""From bytes to a grid: marks, flags, errors, and the formats that only pose as workbooks."""

import random
import re
import zipfile

import numpy as np
import pytest
import xlsxwriter

from tests.helpers import ROOT
from tests.warehouse.readers.office import resaved
from warehouse import InputError
from warehouse.readers.files.grid import read_grid
from warehouse.readers.files.numbers import NO_STORED_VALUE
from warehouse.readers.files.source import Reading
from warehouse.readers.side_files.amounts import read_wide_matrix

FAULTS = ROOT / "tests" / "faults"
XML = """<?xml version="1.0" encoding="windows-1256"?>{doctype}
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="t"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">صنعت</Data></Cell>
 <Cell><Data ss:Type="String">01</Data><Comment><Data>a remark</Data></Comment></Cell></Row>
<Row ss:Index="{row}"><Cell ss:Index="2"><Data ss:Type="Number">1.234</Data></Cell>
 <Cell><Data ss:Type="Error">#REF!</Data></Cell><Cell ss:Formula="=1+1"/></Row>
</Table></Worksheet></Workbook>"""
HTML = """<html><head><title>no cell</title><style>td {color: red}</style></head><body>
<p>Million&nbsp;rials</p><table>
<tr><th rowspan=2>Sector<th colspan="2">Year
<tr><td>2019<td>2020
<tr><td>Oil &amp; gas<td x:num="1234.5678">1,234.6<td>12.5<sup>1</sup>
<tr><td>Two<br>lines<td>1<br>234<td></td>
</table></body></html>"""


def grid_of(path, content=None, **options):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_grid(Reading().sheets(path)[0], Reading(), **options)


def texts(grid):
    return [[grid.text(row, col) for col in range(grid.shape[1])] for row in range(grid.shape[0])]


@pytest.mark.parametrize("mark", ["(D)", "(NA)", "x", "C", "S", "n.a.", "<1", ": c", "محرمانه"])
def test_a_withheld_figure_is_neither_text_nor_zero(tmp_path, mark):
    grid = grid_of(tmp_path / "t.csv", f"name,a,b\nfarms,1,{mark}\nmines,-,4\n")
    assert np.argwhere(grid.withheld).tolist() == [[1, 2]]
    assert not grid.is_text[1, 2] and grid.text(1, 2) == mark
    assert grid.values([2], [1, 2]).tolist() == [[0, 4]]
    with pytest.raises(InputError, match=r"cell C2: .* withheld"):
        grid.values([1, 2], [1, 2])


def test_dots_are_withheld_but_count_as_empty_among_flows(tmp_path):
    grid = grid_of(tmp_path / "t.csv", "farms,..,:,...,5\n")
    assert grid.withheld.tolist() == [[False, True, True, True, False]]
    assert grid.values([0], [1, 2, 3, 4]).tolist() == [[0, 0, 0, 5]]


def test_section_codes_are_not_marks(tmp_path):
    grid = grid_of(tmp_path / "t.csv", ",B,C,D\nB,1,2,3\n10,4,5,6\nC,7,C,9\nD,1,2,3\n")
    assert np.argwhere(grid.withheld).tolist() == [[3, 2]]
    assert grid.is_text[0, 1:].all() and grid.is_text[3:, 0].all()


def test_flags_leave_a_figure_and_codes_stay_text(tmp_path):
    figures = {"50*": 50, "1,234 p": 1234, "12.5 (e)": 12.5, "2020p": 2020, "123¹": 123, "△7": -7}
    codes = ["68A", "68e", "10-12", "01T03", "311FT", "5 m"]
    grid = grid_of(tmp_path / "t.csv", ";".join(figures) + "\n" + ";".join(codes))
    assert grid.numbers[0].tolist() == list(figures.values())
    assert grid.is_text[1].all()


def test_an_open_decimal_mark_is_asked_about_unless_the_caller_chooses(tmp_path):
    with pytest.raises(InputError, match="'14,060' is ambiguous"):
        grid_of(tmp_path / "t.csv", "farms;14,060;512\n")
    grid = grid_of(tmp_path / "t.csv", may_choose=True)
    assert (grid.numbers[0, 1], grid.other_reading.numbers[0, 1]) == (14060, 14.06)
    with pytest.raises(InputError, match="--decimal"):
        grid.require_settled()
    assert grid_of(tmp_path / "t.csv", "a;14,060;5,5\n", may_choose=True).other_reading is None


def test_an_xml_workbook(tmp_path):
    grid = grid_of(tmp_path / "t.xls", XML.format(doctype="", row=3).encode("cp1256"))
    assert texts(grid) == [
        ["صنعت", "", "01", ""],
        ["", "", "", ""],
        ["", "1.234", "#REF!", NO_STORED_VALUE],
    ]


def test_a_web_page(tmp_path):
    grid = grid_of(tmp_path / "t.xls", HTML)
    assert texts(grid) == [
        ["Million rials", "", ""],
        ["Sector", "Year", ""],
        ["", "2019", "2020"],
        ["Oil & gas", "1234.5678", "12.5 (1)"],
        ["Two lines", "1; 234", ""],
    ]
    assert grid.numbers[3, 2] == 12.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (XML.format(doctype='<!DOCTYPE w [<!ENTITY a "b">]>', row=3), "document type"),
        (XML.format(doctype="", row=10**9), "limit"),
        (XML.format(doctype="", row=1), "goes backwards"),
        (XML.format(doctype="", row=3)[:-40], "damaged"),
        (HTML.partition("<sup>")[0], "ends inside a table"),
        ("<table><tr>" + "<td colspan=1000>1" * 100, "limit"),
        ("1," * 1_000_000, "1,000,001 columns"),
    ],
    ids=["entities", "far row", "index", "cut XML", "cut page", "wide page", "wide CSV"],
)
def test_what_is_refused_before_it_is_built(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        grid_of(tmp_path / "t.xls", content)


@pytest.mark.parametrize("name", ["stray_cell.xlsx", "cells_without_addresses.xlsx"])
def test_a_small_workbook_that_would_fill_the_memory_is_refused(name):
    with pytest.raises(InputError, match="limit"):
        grid_of(FAULTS / "small-workbooks-exhaust-memory" / name)


@pytest.mark.parametrize(
    ("name", "problem"),
    [("error_cell.xlsx", "error #REF!"), ("formula_without_value.xlsx", "no stored value")],
)
def test_a_faulty_cell_in_a_table_is_refused_by_name(empty, name, problem):
    with pytest.raises(InputError, match=f"cell G6: .*{problem}"):
        empty.load(
            FAULTS / "excel-errors-read-as-zero" / name, region="IR", year=1380, dry_run=True
        )


def with_errors(path, sum_value=3):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["", "a", "b"])
        sheet.write_row("A2", ["a", 1, 2])
        sheet.write("A3", "b")
        sheet.write_formula("B3", "=B2+C2", value=sum_value)
        if sum_value:
            sheet.write_formula("C3", "=1/0", value="#DIV/0!")
            sheet.write_formula("E5", "=NA()", value="#N/A")
    return path


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_errors_in_each_format_stop_only_what_reads_them(tmp_path, suffix):
    file = with_errors(tmp_path / "t.xlsx")
    grid = grid_of(file if suffix == "xlsx" else resaved(file, suffix))
    assert (grid.text(2, 2), grid.text(4, 4)) == ("#DIV/0!", "#N/A")
    assert grid.values([1, 2], [1]).tolist() == [[1], [3]]
    with pytest.raises(InputError, match="cell C3"):
        grid.values([1, 2], [1, 2])


def test_errors_in_cells_without_addresses(tmp_path):
    source = zipfile.ZipFile(with_errors(tmp_path / "t.xlsx"))
    with source, zipfile.ZipFile(tmp_path / "bare.xlsx", "w") as book:
        for name in source.namelist():
            book.writestr(name, re.sub(rb'<c r="[ABC]3"', b"<c", source.read(name)))
    assert texts(grid_of(tmp_path / "bare.xlsx"))[2][:3] == ["b", "3", "#DIV/0!"]


def test_the_zero_that_a_library_stores_for_every_formula_is_no_figure(tmp_path):
    with pytest.raises(InputError, match="cell B3: its formula has no stored value"):
        read_wide_matrix(with_errors(tmp_path / "t.xlsx", sum_value=0), Reading())


@pytest.mark.parametrize("kind", ["xlsx", "xml", "html"])
def test_a_damaged_file_gives_a_grid_or_a_refusal(tmp_path, kind):
    def damaged(data):
        at = rng.randrange(len(data))
        return data[:at] + rng.choice([b"", b"9999999", b"<", b'"', b"-"]) + data[at + 1 :]

    rng, refused = random.Random(14), 0
    file = with_errors(tmp_path / "t.xlsx")
    for _ in range(60):
        if kind == "xlsx":
            with zipfile.ZipFile(file) as source, zipfile.ZipFile(tmp_path / "d.xls", "w") as book:
                victim = rng.choice(["xl/workbook.xml", "xl/worksheets/sheet1.xml"])
                for name in source.namelist():
                    data = source.read(name)
                    book.writestr(name, damaged(data) if name == victim else data)
        else:
            text = XML.format(doctype="", row=3) if kind == "xml" else HTML[:-20]
            (tmp_path / "d.xls").write_bytes(damaged(text.encode()))
        try:
            assert grid_of(tmp_path / "d.xls").numbers.ndim == 2
        except InputError:
            refused += 1
    assert refused
