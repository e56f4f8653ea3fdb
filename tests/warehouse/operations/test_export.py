import zipfile

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import ioanalytics as io
from tests.helpers import accounts, assert_same_cells, frame, nation, only, real, sample, series
from warehouse import InputError

LABELS = {"a": io.Label("=1+1", "کشاورزی"), "b": io.Label('Say "b"; or c')}
TABLES = {
    "total": lambda: nation(output=series([80, 100, 50], "cab")).replace(
        unit="million rials", axis="product", sector_labels=LABELS
    ),
    "estimated": lambda: io.regionalize_table(nation(), accounts()),
    "accounts": lambda: accounts(added=None, satellite=series([1, 0, 3])),
    "accounts with totals": lambda: accounts(
        final=frame([[26]], ["all"], ["households"]), imports=series([3], ["all"])
    ),
    "Iran": lambda: sample("national_1395"),
    "Brazil": lambda: only(real("brazil/supply_use.parquet")),
    "UK": lambda: only(real("uk/symmetric.parquet")),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize(
    ("file", "form"), [("t.xlsx", None), ("t.csv", "wide"), ("t.csv", None), ("t.parquet", None)]
)
def test_what_is_exported_loads_back_equal(empty, tmp_path, name, file, form):
    table = TABLES[name]()
    empty.load(table, "original")
    empty.export("original", tmp_path / file, form=form)
    empty.load(tmp_path / file, "back")
    back = empty.get("back")
    assert_same_cells(back, table)
    assert (back.sectors, back.products, back.kind) == (table.sectors, table.products, table.kind)
    if (file, form) != ("t.csv", None):
        assert (back.unit, back.axis, back.sector_labels) == (
            table.unit,
            table.axis,
            table.sector_labels,
        )


def test_the_workbook_has_totals_frozen_headers_direction_provenance_and_no_formula(
    empty, tmp_path
):
    empty.load(TABLES["total"](), "national")
    empty.load(accounts(), "accounts")
    empty.regionalize("accounts", "national", "flq")
    empty.export(["flq", "national"], tmp_path / "t.xlsx")
    book = CalamineWorkbook.from_path(str(tmp_path / "t.xlsx"))
    assert book.sheet_names == ["N-1 2020", "N 2020", "How it was made"]
    rows = book.get_sheet_by_name("N 2020").to_python()
    assert next(row for row in rows if row[2] == "a")[3:] == [
        "=1+1",
        "کشاورزی",
        10,
        20,
        10,
        40,
        60,
        0,
        20,
        20,
        100,
    ]
    assert "national/N/2020@1" in str(book.get_sheet_by_name("How it was made").to_python())
    sheet = zipfile.ZipFile(tmp_path / "t.xlsx").read("xl/worksheets/sheet2.xml").decode()
    assert 'rightToLeft="1"' in sheet
    assert 'state="frozen"' in sheet
    assert "<f>" not in sheet


def test_many_tables_in_one_file(loaded, tmp_path):
    for file in ("all.xlsx", "all.parquet"):
        loaded.export("survey", tmp_path / file)
        loaded.load(tmp_path / file, file)
        assert_same_cells(loaded.cells(file), loaded.cells("survey"))
    with pytest.raises(InputError, match="same place"):
        loaded.export("survey,accounts", tmp_path / "mixed.csv")
    assert not (tmp_path / "mixed.csv").exists()


def test_the_leontief_inverse_on_request(empty, tmp_path):
    empty.load(nation(), "n")
    empty.export("n", tmp_path / "l.csv", matrix="leontief", basis="total")
    inverse = pd.read_csv(tmp_path / "l.csv", index_col="code")
    assert (inverse @ pd.Series({"a": 60, "b": 20, "c": 40})).tolist() == pytest.approx(
        [100, 50, 80]
    )


def test_a_folder_in_pymrios_form(empty, tmp_path):
    empty.load(nation(), "n")
    (tmp_path / "mrio").mkdir()
    empty.export("n", tmp_path / "mrio", form="pymrio")
    flows, final = (pd.read_parquet(tmp_path / "mrio" / f"{name}.parquet") for name in "ZY")
    assert (flows.sum(axis=1) + final.sum(axis=1)).tolist() == pytest.approx([100, 50, 80])
    with pytest.raises(InputError, match="exists already"):
        empty.export("n", tmp_path / "mrio", form="pymrio")


def test_nothing_is_exported_into_the_store(loaded):
    with pytest.raises(InputError, match="part of the warehouse"):
        loaded.export("national", loaded.path / "commits" / "000001" / "cells.parquet")
