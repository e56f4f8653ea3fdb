"""Results as files for Excel, and footprints across borders."""

import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import ioanalytics as io

QUERY = "select '01' as code, '=1+1' as name, 'گیلان' as local, 0.1::double + 0.2 as x, null as gap"


def cells(path, sheet):
    return CalamineWorkbook.from_path(str(path)).get_sheet_by_name(sheet).to_python()


@pytest.fixture
def provinces(iow, empty, economy):
    empty.load(economy.national(2020), "national")
    empty.load(economy.accounts(2020), "accounts")
    return empty


def test_a_query_goes_to_a_file_of_each_kind(iow, provinces):
    for ending in ("xlsx", "csv", "parquet", "json"):
        iow(f'sql "{QUERY}" -o out.{ending}')
    row = ["01", "=1+1", "گیلان", 0.1 + 0.2]
    assert cells("out.xlsx", "result")[1] == [*row, ""]
    assert pd.read_parquet("out.parquet").iloc[0].tolist()[:4] == row
    (record,) = json.loads(Path("out.json").read_text(encoding="utf-8"))
    assert list(record.values()) == [*row, None]
    assert "01,'=1+1,گیلان" in Path("out.csv").read_text(encoding="utf-8-sig")
    iow("export national -o mine.xlsx")
    assert "mine.xlsx exists" in iow.error('sql "select 1" -o mine.xlsx')
    assert ".parquet" in iow.error('sql "select 1" -o out.txt')


def test_any_value_reaches_a_sheet_as_it_is(provinces, tmp_path):
    texts = [" <a> & b ", "bell\x07", "_x0041_", None]
    numbers = [1e-300, -2.5e21, None, 3.0]
    query = "select unnest($texts) as a, unnest($numbers) as b, [1, 2] as c, true as d, 7 as e"
    provinces.sql(query, {"texts": texts, "numbers": numbers}, path=tmp_path / "out.xlsx")
    assert cells(tmp_path / "out.xlsx", "result")[1:] == [
        [text or "", number or "", "[1, 2]", "True", 7]
        for text, number in zip(texts, numbers, strict=True)
    ]
    provinces.sql("select 1 as one where false", path=tmp_path / "out.xlsx")
    assert cells(tmp_path / "out.xlsx", "result") == [["one"]]


def test_a_long_result_is_cut_to_its_last_year_and_the_summary_says_so(iow, loaded, monkeypatch):
    loaded.analyze("survey")
    rows = len(loaded.sql("from value_added_in_exports where year = 2021"))
    monkeypatch.setattr("warehouse.report.workbook.results._MOST_DETAILED_ROWS", rows)
    iow("report survey -o results.xlsx")
    header, *lines = cells("results.xlsx", "Value added in exports")
    assert [line[header.index("Year")] for line in lines] == [2021] * rows
    summary = "".join(line[0] for line in cells("results.xlsx", "Summary"))
    assert "Value added in exports: the last year only" in summary


def with_typed(path, typed):
    """A copy with numbers in some of the calculator's empty cells."""
    with zipfile.ZipFile(path) as source, zipfile.ZipFile("typed.xlsx", "w") as copy:
        for name in source.namelist():
            data = source.read(name).decode()
            for cell, value in typed.items() if name.endswith("/sheet2.xml") else ():
                data = re.sub(f'<c r="{cell}"[^>]*/>', f'<c r="{cell}"><v>{value}</v></c>', data)
            copy.writestr(name, data)
    return "typed.xlsx"


@pytest.mark.usefixtures("reports")
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_calculator_equals_impact(provinces, tmp_path):
    book = provinces.build("accounts", "national").summary["workbook"][0]
    typed = with_typed(book, {"C14": 100, "C16": 40})
    profile = f"-env:UserInstallation={(tmp_path / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", typed]
    subprocess.run(command, check=True, capture_output=True)
    sheet = cells("done/typed.xlsx", "Calculator")
    assert [row[0] for row in sheet[13:16]] == ["S01", "S02", "S03"]

    region = min(provinces.sql("from tables where dataset = 'provinces'")["region"])
    effects = io.impact(provinces.get(f"provinces/{region}"), {"S01": 100, "S03": 40})
    figures = ["output", "value_added", "wages", "employment"]
    type_i = effects.query("effect != 'induced'")[figures].sum()
    assert [row[2] for row in sheet[6:10]] == pytest.approx(type_i.tolist(), rel=1e-8)
    assert [row[5] for row in sheet[6:10]] == pytest.approx(
        effects[figures].sum().tolist(), rel=1e-8
    )
    assert sheet[6][3] < sheet[6][2] < sheet[6][4]
    total = provinces.impact(f"provinces/{region}", {"S01": 100, "S03": 40}).summary.iloc[-1]
    for col, end in ((6, "low"), (7, "high")):
        expected = [total[f"{name}_{end}"] for name in figures]
        assert [row[col] for row in sheet[6:10]] == pytest.approx(expected, rel=1e-8)


def test_footprints_follow_the_inverse_of_the_whole_table(empty):
    lines = pd.MultiIndex.from_product([["A", "B"], ["x", "y"]])
    users = pd.MultiIndex.from_product([["A", "B"], ["households"]])
    flows = np.array([[10, 5, 8, 2], [4, 12, 1, 9], [6, 3, 20, 5], [2, 7, 4, 15.0]])
    final = np.array([[50, 25], [60, 14], [16, 70], [22, 90.0]])
    output = flows.sum(axis=1) + final.sum(axis=1)
    added = output - flows.sum(axis=0)
    world = io.multiregion_from_frames(
        2020,
        intermediate=pd.DataFrame(flows, lines, lines),
        final=pd.DataFrame(final, lines, users),
        value_added=pd.Series(added, lines),
    )
    empty.load(world, "world")
    water = np.array([30, 2, 5, 40.0])
    figures = pd.DataFrame({"region": list("AABB"), "code": list("xyxy"), "value": water})
    empty.satellite("world", figures, name="water", unit="m3")
    empty.analyze("world")

    needed = np.diag(water / output) @ np.linalg.solve(np.eye(4) - flows / output, final)
    expected = needed.reshape(2, 2, 2).sum(axis=1)
    found = empty.sql("from footprint_flows where figure = 'water' and to_region <> 'abroad'")
    matrix = found.pivot(index="region", columns="to_region", values="value")
    assert matrix.to_numpy() == pytest.approx(expected)
    balances = empty.sql("from footprint_balances where figure = 'water' order by region")
    assert balances["production_based"].tolist() == pytest.approx([32, 45])
    assert balances["consumption_based"].tolist() == pytest.approx(expected.sum(axis=0))
    assert balances["in_imports"].tolist() == pytest.approx([expected[1, 0], expected[0, 1]])
    assert set(balances["unit"]) == {"m3"}
