"""`load --mark`: the reading goes into a workbook, is corrected there, and is loaded from it."""

import csv
import json
import zipfile

import pytest

from tests.helpers import ROOT, assert_same_cells, shared
from tests.warehouse.readers.excel import Opened
from tests.warehouse.readers.office import resaved
from tests.warehouse.readers.sheets import flags, write
from warehouse import InputError
from warehouse.readers.by_layout import read_marked_file
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.pieces import tables_from_pieces
from warehouse.readers.layout.toml_file import read_layout
from warehouse.readers.tables import read_tables

THIRD = 1 / 3
TABLE = [
    ["Input-output table, million rials"],
    ["Code", "Name", "01", "02", "03", "Households", "Exports", "Total use"],
    ["01", "'=1+1", 10, 20 + THIRD, 5, 40, 25 - THIRD, 100],
    ["02", "Industry", 15, 30, 25, 60, 70, 200],
    ["03", "Services", 5, 10, 20, 100, 15, 150],
    ["", "Value added", 70, 140 - THIRD, 100],
    ["", "Output", 100, 200, 150],
]
# In the marked workbook, the original's A1 is C6.
SUPPLY = [["Supply", "farms", "mills", "Imports"], ["grain", 90, 0, 10], ["flour", 10, 60, 5]]
USE = [
    ["Use", "farms", "mills", "Households"],
    ["grain", 20, 40, 40],
    ["flour", 10, 5, 60],
    ["Value added", 70, 15],
]
ACCOUNTS = [
    ["ارزش افزوده استان‌ها، میلیارد ریال، سال ۱۴۰۰"],
    ["استان", "کشاورزی", "صنعت", "خدمات", "جمع"],
    ["گیلان", "۱۲/۵", 30, 50, 92.5],
    ["یزد", 7, "محرمانه", 40, 67],
    ["قم", 3, 11, 25, 39],
]


def given(**facts):
    return Given(flags(**facts))


def tables(pieces):
    return [table for table, _ in tables_from_pieces(pieces)]


def direct(*files, sheets=(), layout=None, **facts):
    panels = layout and read_layout(layout)
    return tables(read_tables(files, Reading(), given(**facts), sheets, panels).pieces)


def loaded_back(path, **facts):
    return tables(read_marked_file(path, Reading(), given(**facts), (), False).pieces)


def assert_same(actual, expected, rtol=0.0):
    facts = ("region", "year", "sectors", "products", "unit", "valuation", "prices", "axis")
    for ours, theirs in zip(actual, expected, strict=True):
        assert_same_cells(ours, theirs, rtol)
        for fact in (*facts, "sector_labels", "printed_totals"):
            assert getattr(ours, fact) == getattr(theirs, fact)


@pytest.fixture
def mark(empty, tmp_path):
    def marked(*files, **options):
        empty.load(files, mark=tmp_path / "marked.xlsx", **options)
        return Opened(tmp_path / "marked.xlsx")

    return marked


@pytest.fixture
def table(tmp_path):
    rows = [[str(cell).lstrip("'") for cell in row] for row in TABLE]
    return write(tmp_path / "io_1395.csv", rows)


def test_the_command_stores_nothing_and_its_workbook_loads(iow, table, tmp_path):
    assert "marked.xlsx" in iow("load io_1395.csv --region IR --mark marked.xlsx").stderr
    assert not (tmp_path / "iow-data").exists()
    iow("load marked.xlsx --into national")
    rows = iow.rows(
        "sql", "SELECT region, year, sum(output) AS x FROM sector_accounts GROUP BY ALL"
    )
    assert rows.to_numpy().tolist() == [["IR", 1395, 450]]


def test_the_reading_is_shown_and_cells_stay_as_they_are(mark, table):
    book = mark(table, region="IR")
    assert book.get("A2:E2")[::2] == ["use: domestic and imported", "IR", "million rials"]
    assert book.get("C4:I4") == [
        *("codes", "names", "sector", "sector", "sector"),
        *("final use: households", "exports: abroad"),
    ]
    assert book.get("A7:A11") == ["codes", "sector", "sector", "sector", "value added: gross"]
    assert book.get("C8:F8") == ["01", "=1+1", 10, 20 + THIRD]
    sheet = zipfile.ZipFile(book.path).read("xl/worksheets/sheet2.xml")
    assert b"<f>" not in sheet and b'sqref="A6:A12"' in sheet and b'sqref="C4:J4"' in sheet
    assert_same(loaded_back(book.path), direct(table, region="IR"))


def test_a_copy_saved_by_libreoffice(mark, table):
    copy = resaved(mark(table, region="IR").path)
    assert_same(loaded_back(copy), direct(table, region="IR"), rtol=1e-14)


def test_a_correction_counts(mark, table):
    book = mark(table, region="IR")
    book.type({"H4": "Final use: tourists; from abroad", "E8": 11, "E2": "billion rials"})
    (read,) = loaded_back(book.save())
    assert read.frame("final")["tourists; from abroad"].tolist() == [40, 60, 100]
    assert (read.frame("intermediate").iloc[0, 0], read.unit) == (11, "billion rials")


def test_a_guess_is_a_warning_until_it_is_confirmed(mark, tmp_path):
    rows = [[{"Households": "Qwerty", "'=1+1": "Farms"}.get(c, c) for c in row] for row in TABLE]
    book = mark(write(tmp_path / "t.xlsx", rows), region="IR", year=1395)
    assert book.get("H4")[0].startswith("guess? final use")
    assert "unknown-line" in {note.topic for note in loaded_back(book.path)[0].notes}
    (confirmed,) = loaded_back(book.accept_guesses().save())
    assert (confirmed.output.sum(), confirmed.notes) == (450, ())


def test_a_refused_reading_is_never_written_as_certain(mark, empty, tmp_path):
    rows = [[{60: 6, "'=1+1": "Farms"}.get(cell, cell) for cell in row] for row in TABLE]
    file, place = write(tmp_path / "t.xlsx", rows), {"region": "IR", "year": 1395}
    with pytest.raises(InputError, match=r"--mark marked\.xlsx"):
        empty.load(file, dry_run=True, save_layout=tmp_path / "l.toml", **place)
    assert (tmp_path / "l.toml").read_text(encoding="utf-8").startswith("# A GUESS")
    with pytest.raises(InputError, match="cell A2: what it holds is only a guess"):
        loaded_back(mark(file, **place).path)


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ({"H4": "?", "F9": 900}, "cell H4: this role is not chosen yet"),
        ({"H4": "value added: wages"}, "cell H4: .* no role of a column"),
        ({"A2": "a table"}, "cell A2: choose what the sheet holds"),
        ({"C2": ""}, "cell C2: give the region"),
        ({"D2": "last"}, "cell D2: 'last' is not a year"),
        ({"F2": "dear"}, "cell F2: .*purchasers"),
        ({"A6": "codes"}, "cell A7: only one row"),
        ({"A7": "", "F9": 900}, "no row is marked as 'codes'"),
        ({"F9": "#REF!"}, "marked.xlsx, sheet 'io_1395', cell F9: .*#REF!"),
        ({"E1": ""}, "has lost its cell for 'unit'"),
        ({"A10": "not read"}, "as marked: .*not the sectors"),
    ],
)
def test_a_faulty_mark_is_refused(mark, table, entries, message):
    with pytest.raises(InputError, match=message):
        loaded_back(mark(table, region="IR").type(entries).save())


def test_figures_without_a_role_are_a_warning(mark, table):
    book = mark(table, region="IR")
    (read,) = loaded_back(book.type({"I4": "", "F9": 900}).save())
    assert [note.level for note in read.notes if "column I," in note.text] == ["warning"]
    (read,) = loaded_back(book.type({"I4": "not read"}).save())
    assert not any("column I," in note.text for note in read.notes)


def test_an_inserted_row_is_read_but_fits_no_layout(mark, empty, table, tmp_path):
    book = mark(table, region="IR")
    book.sheets["io_1395"].insert(8, ["satellite: employment", "", "", "Jobs", 7, 8, 9])
    (read,) = loaded_back(book.save())
    assert (read.frame("satellite").sum().tolist(), read.output.sum()) == ([7, 8, 9], 450)
    with pytest.raises(InputError, match="inserted at A9"):
        empty.load(book.path, dry_run=True, save_layout=tmp_path / "l.toml")


def test_two_matrices_on_one_sheet_from_nothing(mark, tmp_path):
    supply = [["", "k", "m", "q"], ["a", 90, 0, 10], ["b", 10, 60, 5], ["c", 0, 0, 3]]
    use = [["a", 20, 40, 40], ["b", 10, 5, 60], ["c", 0, 0, 3], ["v", 70, 15]]
    book = mark(write(tmp_path / "t.xlsx", [*supply, *use]))
    book.type({"A2": "?", "A6:A13": "", "C4:F4": "", "I2:J2": "?"})
    with pytest.raises(InputError, match="cell A2: nothing is marked yet"):
        loaded_back(book.save())
    book.type({"C2": "X", "D2": 2020, "A6": "codes", "C4": "codes", "D4:E4": "sector"})
    book.copy_sheet("Sheet1", "Sheet1 (2)")
    book.type({"A2": "supply: products down", "A7:A9": "sector", "F4": "imports: abroad"})
    marks = {"A10:A12": "sector", "A13": "value added: gross", "F4": "final use: households"}
    book.type(marks | {"A2": "use: domestic and imported"}, "Sheet1 (2)")
    (read,) = loaded_back(book.save())
    assert (read.kind, read.output.to_dict()) == ("supply-use", {"k": 100, "m": 60})
    assert read.frame("final")["households"].tolist() == [40, 60, 3]
    assert not [note for note in read.notes if note.level == "warning"]
    with pytest.raises(InputError, match="cell D6, differs from its copy"):
        loaded_back(book.type({"D6": "z"}).save())


def test_a_sheet_in_which_nothing_is_found_is_copied_without_roles(mark, tmp_path):
    book = mark(write(tmp_path / "t.csv", [["only", "words"], ["no", "figures"]]))
    assert (book.get("A2"), book.get("A6:D6"), book.get("C4:D4")) == (
        ["?"],
        ["", 1, "only", "words"],
        ["", ""],
    )


def test_a_layout_from_two_marked_files_fits_other_years(mark, empty, tmp_path):
    def files(year, factor):
        return [
            write(
                tmp_path / f"{name}_{year}.csv",
                [
                    [cell if isinstance(cell, str) else cell * factor for cell in row]
                    for row in rows
                ],
            )
            for name, rows in (("supply", SUPPLY), ("use", USE))
        ]

    book = mark(*files(2019, 1), region="X", year=2019)
    empty.load(book.accept_guesses().save(), dry_run=True, save_layout=tmp_path / "l.toml")
    (read,) = direct(*files(2020, 2), layout=tmp_path / "l.toml")
    assert (read.year, read.output.to_dict()) == (2020, {"farms": 200, "mills": 120})


def test_a_layout_does_not_give_other_files_the_marked_year(mark, empty, tmp_path):
    file = write(tmp_path / "t.csv", TABLE)
    book = mark(file, region="IR", year=1395)
    empty.load(book.path, dry_run=True, save_layout=tmp_path / "l.toml")
    with pytest.raises(InputError, match="--year"):
        direct(file, layout=tmp_path / "l.toml")
    assert direct(file, layout=tmp_path / "l.toml", year="1396")[0].output.sum() == 450


def test_persian_accounts(mark, tmp_path):
    file = write(tmp_path / "t.xlsx", ACCOUNTS)
    book = mark(file)
    assert b'rightToLeft="1"' in zipfile.ZipFile(book.path).read("xl/worksheets/sheet2.xml")
    assert (book.get("C4:D4"), book.get("A7")) == (
        ["labels: regions", "figures"],
        ["labels: sectors"],
    )
    read = loaded_back(book.path)
    assert_same(read, direct(file))
    assert {table.region: table.value_added.iloc[0] for table in read}["گیلان"] == 12.5


def test_accounts_from_nothing(mark, tmp_path):
    book = mark(write(tmp_path / "t.csv", [["", "p", "q"], ["k", 1, 2], ["m", 30, 50]]))
    book.type({"A2": "regional accounts", "C2": "?", "D2": 2020, "I2": "output", "J2": "?"})
    book.type({"A6": "labels: regions", "A7:A8": "figures"})
    book.type({"C4": "labels: sectors", "D4:E4": "figures"})
    read = loaded_back(book.save())
    assert {table.region: table.output.tolist() for table in read} == {"p": [1, 30], "q": [2, 50]}


def test_an_open_decimal_mark_is_a_doubt(mark, tmp_path):
    with (ROOT / "docs/examples/iran_1380.csv").open(encoding="utf-8") as file:
        rows = [[f"{int(c):,}" if c.isdecimal() else c for c in row] for row in csv.reader(file)]
    book = mark(write(tmp_path / "t.csv", rows), region="IR")
    assert book.get("K2") == ["guess? point"] and book.get("E9") == ["14,060"]
    assert loaded_back(book.accept_guesses().save())[0].output.iloc[0] == 125_058


def test_marking_overwrites_nothing_of_the_users(mark, table):
    mark(table)
    mark(table, region="IR").save()
    with pytest.raises(InputError, match="may hold your work"):
        mark(table)


@pytest.mark.parametrize("name", ["cz_domestic_2015", "no_sut_2019", "cl_employment"])
def test_a_real_file_loads_alike_when_marked(mark, name):
    cases = json.loads(shared("published/cases.json").read_text(encoding="utf-8"))
    case = next(case for case in cases if case["id"] == name)
    files = [shared(f"published/{file}") for file in case["files"]]
    facts = {flag[2:]: value for flag, value in zip(*[iter(case["args"])] * 2, strict=True)}
    sheets = [facts.pop("sheet")] if "sheet" in facts else []
    book = mark(*files, sheet=sheets, **facts)
    assert_same(loaded_back(book.path), direct(*files, sheets=sheets, **facts))
