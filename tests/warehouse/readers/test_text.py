"""Files as people save them give the clean file's result, or a message with the flag to use."""

import re
import struct
import zipfile

import pytest
import xlsxwriter

from tests.helpers import snapshot
from warehouse import InputError, Warehouse
from warehouse.readers.files.encoding import detect_encoding
from warehouse.readers.files.numbers import NumberStyle

CLEAN = """\
region,year,block,origin,row_code,col_code,value
X,2020,output,,output,01,1234.5
X,2020,output,,output,02,7
X,2020,value_added,,gross,01,-12
"""
SEMICOLONS = CLEAN.replace(",", ";")
PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
ARABIC_DIGITS = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")
VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal comma": SEMICOLONS.replace("1234.5", "1234,5"),
    "grouped with points": "sep=;\n" + SEMICOLONS.replace("1234.5", "1.234,5"),
    "grouped with commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "grouped with spaces": SEMICOLONS.replace("1234.5", "1\u00a0234,5"),
    "Persian digits and slash": CLEAN.replace(".5", "/5").translate(PERSIAN_DIGITS),
    "Arabic digits and marks": CLEAN.replace("1234.5", "1٬234٫5").translate(ARABIC_DIGITS),
    "full-width digits": CLEAN.replace("1234.5", "１２３４．５"),
    "brackets": CLEAN.replace("-12", "(12)"),
    "minus sign": CLEAN.replace("-12", "−12"),
    "empty marks": CLEAN
    + "".join(f"X,2020,satellite,,{n},01,{mark}\n" for n, mark in enumerate(("-", "...", ":"))),
    "loose header": CLEAN.replace("row_code", " Row Code ").replace("value\n", "VALUE\n"),
    "title, blank rows, footnote": "Accounts of X\n\n"
    + CLEAN.replace("7\n", "7\n,,,,,,\n")
    + "\nSource: the office\n",
}


def saved(tmp_path, content, name="file.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / name


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_clean_result(empty, tmp_path, variant):
    empty.load(saved(tmp_path, VARIANTS[variant]), "read")
    table = empty.get("read/X/2020")
    assert (table.output.to_dict(), table.value_added.tolist()) == (
        {"01": 1234.5, "02": 7},
        [-12, 0],
    )


@pytest.mark.parametrize(
    ("encoding", "names", "expected"),
    [
        ("cp1256", ("کشاورزي", "برق و گاز"), "کشاورزی"),
        ("cp1252", ("Produção", "Minería"), "Produção"),
        ("gb18030", ("农林牧渔产品", "煤炭采选产品"), "农林牧渔产品"),
    ],
)
def test_legacy_code_pages(empty, tmp_path, encoding, names, expected):
    labels = saved(
        tmp_path, f"code,name\n01,{names[0]}\n02,{names[1]}\n".encode(encoding), "labels.csv"
    )
    outcome = empty.load(saved(tmp_path, CLEAN), "read", labels=labels)
    assert empty.get("read").sector_labels["01"].name == expected
    assert outcome.notes["text"].str.contains(encoding).any()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Zemědělství a rybářství\nTěžba a dobývání\nZpracovatelský průmysl"),
        ("cp1251", "Сельское хозяйство"),
        ("cp1251", "Биле Нибезу"),
        ("cp1252", "Énergie électrique\nActivités immobilières"),
        ("cp1252", "£ million"),
        ("cp1254", "Tarım, ormancılık ve balıkçılık\nMadencilik ve taş ocakçılığı\nİnşaat"),
        ("big5", "農產品\n畜產\n林產\n漁產\n礦產品\n製造業"),
        ("cp932", "農林漁業\n鉱業\n飲食料品\nサービス"),
        ("cp949", "농림 수산품"),
    ],
)
def test_a_code_page_is_told_by_the_labels_among_many_figures(encoding, names):
    text = "".join(f"{name},{'1234.5,' * 500}\n" for name in names.splitlines())
    assert detect_encoding(text.encode(encoding), "file.csv").encoding == encoding


def test_a_latin_code_page_in_doubt_is_a_warning_with_samples():
    note = detect_encoding("Agriculture £ million".encode("cp1252"), "file.csv").note
    assert note.level == "warning"
    assert "cp1250 gives 'Agriculture Ł million'" in note.text


def test_damaged_utf8_is_not_taken_for_a_code_page():
    with pytest.raises(InputError, match="is UTF-8, but line 2"):
        detect_encoding("name\nMinería Produção Açúcar".encode() + b"\xeb\n", "file.csv")


def test_an_unclear_code_page_is_asked_for(empty, tmp_path):
    labels = saved(tmp_path, "code,name\n01,Лес\n".encode("cp1251"), "labels.csv")
    with pytest.raises(InputError, match=r"--encoding: .*cp1251 gives 'Лес'"):
        empty.load(saved(tmp_path, CLEAN), "read", labels=labels)
    Warehouse(empty.path, encoding="cp1251").load(tmp_path / "file.csv", "read", labels=labels)
    assert empty.get("read").sector_labels["01"].name == "Лес"


@pytest.mark.parametrize(
    ("text", "as_point", "as_comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
def test_an_ambiguous_number_is_asked_about(iow, tmp_path, text, as_point, as_comma):
    saved(tmp_path, SEMICOLONS.replace("1234.5", text))
    assert re.search(f"'{text}' is ambiguous.*--decimal", iow.error("load file.csv --into read"))
    for mark, expected in ((".", as_point), (",", as_comma)):
        iow(f"load file.csv --into read --decimal {mark}")
        assert Warehouse().get("read").output["01"] == expected


@pytest.mark.parametrize(
    "text", ["1,23,4", "12%", "1/2", "nan", "inf", "1e999", "0x10", "1_000", "--5", "1.2.3"]
)
def test_what_is_not_a_number(text):
    assert NumberStyle().parse(text) is None


def test_codes_match_however_their_persian_letters_are_typed(empty, tmp_path):
    text = (
        CLEAN.replace("output,01", "output,کشاورزی")
        .replace("gross,01", "gross,كشاورزي")
        .replace("02", "حمل‌ونقل")
        .replace("2حمل‌ونقل0", "2020")
    )
    empty.load(saved(tmp_path, text), "read")
    empty.aggregate("read", {"كشاورزي": "all", "حمل و نقل": "all"}, into="sum")
    assert empty.get("sum").output.tolist() == [1241.5]
    assert empty.get("read").value_added["کشاورزی"] == -12


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace(",7", ",seven"), "line 3: in the column value, 'seven' is not a number"),
        (CLEAN.replace("1234.5", "1,234.5"), "line 2, has more fields"),
        (CLEAN + "X,2020,output,,output,02,7\n", "Duplicate cell output / 02"),
        (CLEAN + "X,2020,value_added,,gross,1,5\n", "unknown column code 1"),
        (CLEAN + "X,2020,output,,output\n", "line 5, has fewer fields"),
        (CLEAN.replace("2020", "last year"), "'last year' is not a number"),
        (CLEAN.replace("col_code", "column"), "lacks the column col_code"),
        (CLEAN.replace("X,", "X/Y,"), "cannot name a region"),
        (CLEAN.partition("\n")[0], "no rows"),
        ("", "is empty"),
        ("<html><table></table></html>", "web page"),
        (b"PK\x03\x04 not really", "damaged"),
        (b"PAR1 not really", "not a readable Parquet"),
        (bytes(range(256)), "neither text"),
        ("Just some words.\nAnd more.\n", "No table was found"),
    ],
)
def test_a_faulty_file_gets_a_clear_error_and_changes_nothing(loaded, tmp_path, content, message):
    before = snapshot(loaded.path)
    with pytest.raises(InputError, match=message):
        loaded.load(saved(tmp_path, content), "read")
    assert snapshot(loaded.path) == before


def test_labels_that_lost_their_leading_zeros_are_refused(empty, tmp_path):
    with pytest.raises(InputError, match="01 is not 1"):
        empty.load(
            saved(tmp_path, CLEAN), "read", labels=saved(tmp_path, "code,name\n1,A\n2,B\n", "l.csv")
        )


def test_a_small_workbook_that_unpacks_to_too_much_is_refused(empty, tmp_path):
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/worksheets/sheet1.xml", b" " * 300 * 2**20)
    with pytest.raises(InputError, match="unpacks to 300 MB"):
        empty.load(tmp_path / "bomb.xlsx", "read")


def test_a_sheet_with_a_stray_cell_far_away_is_refused(empty, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "stray.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    with pytest.raises(InputError, match="spans 17,179,869,184 cells"):
        empty.load(tmp_path / "stray.xlsx", "read")


def test_an_open_document_sheet(empty, tmp_path):
    def ods(name, repeats):
        rows = "".join(
            f'<table:table-row table:number-rows-repeated="{repeats}">'
            + "".join(
                f'<table:table-cell office:value-type="string" '
                f'table:number-columns-repeated="{repeats}"><text:p>{cell}</text:p></table:table-cell>'
                for cell in line.split(",")
            )
            + "</table:table-row>"
            for line in CLEAN.splitlines()
        )
        with zipfile.ZipFile(tmp_path / name, "w") as book:
            book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
            book.writestr(
                "content.xml",
                f'<office:spreadsheet><table:table table:name="s">{rows}'
                "</table:table></office:spreadsheet>",
            )
        return tmp_path / name

    empty.load(ods("plain.ods", 1), "read")
    assert empty.get("read").output.tolist() == [1234.5, 7]
    with pytest.raises(InputError, match="the limit is"):
        empty.load(ods("huge.ods", 100_000), "read")


def test_a_binary_workbook(empty, tmp_path):
    def record(kind, body=b""):
        return (
            bytes([kind] if kind < 128 else [kind % 128 + 128, kind // 128])
            + bytes([len(body)])
            + body
        )

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def xlsb(name, step):
        cells = b"".join(
            record(0, struct.pack("<I13x", row * step))
            + b"".join(
                record(6, struct.pack("<I4x", col * step // 100 + col) + text(cell))
                for col, cell in enumerate(line.split(","))
            )
            for row, line in enumerate(CLEAN.splitlines())
        )
        sheet = record(148, struct.pack("<4I", 0, 3, 0, 6)) + record(145) + cells + record(146)
        listing = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("s"))
        with zipfile.ZipFile(tmp_path / name, "w") as book:
            book.writestr("xl/workbook.bin", listing + record(144) + record(157))
            links = '<Relationships><Relationship Id="rId1" Type="worksheet" '
            links += 'Target="worksheets/sheet1.bin"/></Relationships>'
            book.writestr("xl/_rels/workbook.bin.rels", links)
            book.writestr("xl/worksheets/sheet1.bin", sheet)
        return tmp_path / name

    empty.load(xlsb("plain.xlsb", 1), "read")
    assert empty.get("read").output.tolist() == [1234.5, 7]
    with pytest.raises(InputError, match="the limit is"):
        empty.load(xlsb("huge.xlsb", 250_000), "read")


def test_a_closing_total_is_no_sector(loaded, tmp_path):
    demand = saved(tmp_path, "Sector,Demand\nS01,5\nS02,7\nTotal,12\n")
    assert loaded.impact("national/SYN/2020", demand).summary["output"][0] == 12
