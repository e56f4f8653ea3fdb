"""What Windows, macOS and Excel ask of the commands."""

import codecs
import csv
import os
import stat
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

import ioanalytics as io
from tests.helpers import ROOT, accounts, assert_same_cells, nation, run_iow
from tests.worlds import world
from warehouse import InputError, Warehouse
from warehouse.commands import iow as group
from warehouse.commands.shell.arguments import without_single_quotes
from warehouse.writers import workbooks

FARMING = "کشاورزی"
CODES = {"a": "=1+1", "b": FARMING, "c": "'@c"}
QUERY = f"select count(*) as found from sectors where sector_name_local = '{FARMING}'"


def save_without_region(path):
    io.to_long(nation()).drop(columns="region").to_csv(path, index=False)


def test_patterns_are_expanded_and_excels_locks_passed_over(iow, tmp_path):
    folder = tmp_path / "tables [2020]"
    folder.mkdir()
    for name in ("IR.csv", "IQ.csv", "~$IR.csv", "TR.txt"):
        save_without_region(folder / name)
    loaded = iow.rows("load --into n --region {file}", folder / "*.csv")
    assert loaded["region"].tolist() == ["IQ", "IR"]
    assert "No file matches *.xlsx" in iow.error("load *.xlsx --into n")


@pytest.mark.parametrize("form", ["long", "wide", "parquet"])
def test_a_files_name_gives_the_region_and_year_in_our_own_formats_too(persian, tmp_path, form):
    path, cells = tmp_path / "IQ 1999.dat", io.to_long(nation()).drop(columns=["region", "year"])
    if form == "wide":
        persian.export("n", path, form=form)
    elif form == "long":
        cells.to_csv(path, index=False)
    else:
        cells.to_parquet(path)
    persian.load(path, "named", region="{file}", year="{file}")
    assert persian.get("named").title == "IQ/1999"


def test_build_takes_patterns_too(iow, tmp_path):
    io.to_long(nation()).to_csv(tmp_path / "nation.csv", index=False)
    for region in ("N-1", "N-2"):
        io.to_long(accounts(region=region)).to_csv(tmp_path / f"of {region}.csv", index=False)
    iow("build of*.csv --national nati?n.csv")
    assert iow.rows("sql", "from tables where dataset = 'provinces'").shape[0] == 2


def test_the_single_quotes_that_cmd_keeps_are_not_stored(iow, tmp_path):
    save_without_region(tmp_path / "IR.csv")
    iow("load", "'*.csv'", "--into=n", "--region", "'{file}'", "--unit", "'million", "rials'")
    assert iow.rows("list", "'n/I*'")[["region", "unit"]].to_numpy().tolist() == [
        ["IR", "million rials"]
    ]


@pytest.mark.parametrize(
    "arguments",
    [["select 'a', 'b'"], ["'a' = 'b'"], ["'90s.csv", "--into", "x"], ["farmers'", "O'Higgins"]],
)
def test_other_apostrophes_stay(arguments):
    assert without_single_quotes(arguments) == arguments


def test_the_help_shows_no_value_in_single_quotes(iow):
    for name in group.commands:
        assert " '" not in iow(f"{name} --help").stdout, name


@pytest.fixture
def persian(empty):
    labels = {"a": io.Label("=1+1", FARMING), "b": io.Label("-2+3", "+صنعت")}
    empty.load(nation().replace(sector_labels=labels), "n")
    return empty


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_query_on_standard_input_may_be_any_unicode(persian, encoding):
    result = ask(persian, QUERY.encode(encoding))
    assert result.stdout.split() == ["found", "1"]


def ask(warehouse, content, *more):
    """With the standard input of a Western Windows."""
    arguments = ["-w", str(warehouse.path), "sql", "-", "--format", "csv", *more]
    return CliRunner(charset="cp1252").invoke(group, arguments, content, catch_exceptions=False)


def test_a_query_in_a_code_page_is_refused_until_that_is_named(persian):
    content = QUERY.replace("ی", "ي").encode("cp1256")
    assert "--encoding cp1256" in ask(persian, content).stderr
    assert ask(persian, content, "--encoding", "cp1256").stdout.split() == ["found", "1"]
    either = "select 'ايلام'".encode("cp1256")
    assert "may stand for" in ask(persian, either, "--encoding", "cp1256").stderr


@pytest.mark.parametrize(
    ("name", "form"), [("t.xlsx", None), ("t.csv", None), ("t.parquet", None), ("t", "pymrio")]
)
def test_an_export_is_never_in_a_private_folder(persian, tmp_path, monkeypatch, name, form):
    """On Windows a file takes the permissions of the folder that it is made in, and keeps them."""
    modes, make = [], os.mkdir
    monkeypatch.setattr(
        os, "mkdir", lambda path, mode=0o777: (modes.append(mode), make(path, mode))
    )
    persian.export("n", tmp_path / name, form=form)
    assert set(modes) == {0o777}
    usual = tmp_path / "usual"
    usual.mkdir() if form else usual.touch()
    assert stat.S_IMODE((tmp_path / name).stat().st_mode) == stat.S_IMODE(usual.stat().st_mode)


def test_300_sheets_are_written_with_256_open_files(empty, tmp_path):
    resource = pytest.importorskip("resource")
    table = nation()
    empty.load((table.replace(region=f"R{at}") for at in range(300)), "n")
    out = tmp_path / "out" / "all.xlsx"
    done = run_iow(
        *("-w", empty.path, "export", "n", "-o", out),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256)),
    )
    assert done.returncode == 0, done.stderr
    assert len(CalamineWorkbook.from_path(str(out)).sheet_names) == 301
    assert list(out.parent.iterdir()) == [out]


def test_a_workbook_that_fails_leaves_no_file(loaded, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(24, "Too many open files")

    (tmp_path / "temp").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "temp"))
    monkeypatch.setattr(workbooks.Workbook, "add_frame", refuse)
    with pytest.raises(InputError, match="Too many open files"):
        loaded.export("survey", tmp_path / "temp" / "all.xlsx")
    assert not list((tmp_path / "temp").iterdir())


def assert_safe_for_excel(path):
    assert path.read_bytes().startswith(codecs.BOM_UTF8)
    with path.open(encoding="utf-8-sig", newline="") as file:
        cells = pd.Series([cell for row in csv.reader(file) for cell in row])
    texts = cells[pd.to_numeric(cells, errors="coerce").isna()]
    assert not texts.str.match("[=+@-].").any()
    assert {"'=1+1", FARMING} <= set(texts)


def with_odd_codes(table):
    cells = io.to_long(table).astype({"row_code": str, "col_code": str})
    return cells.replace({"row_code": CODES, "col_code": CODES})


@pytest.mark.parametrize("form", ["long", "wide"])
@pytest.mark.parametrize("kind", ["one region", "several"])
def test_csv_is_safe_for_excel_and_loads_back_equal(empty, tmp_path, form, kind):
    several = world(sectors=list(CODES.values())).table()
    empty.load(with_odd_codes(nation()) if kind == "one region" else several, "n")
    empty.export("n", tmp_path / "t.csv", form=form)
    assert_safe_for_excel(tmp_path / "t.csv")
    empty.load(tmp_path / "t.csv", "back")
    assert_same_cells(empty.cells("back"), empty.cells("n"), rtol=1e-12)


def test_matrices_maps_and_redirected_rows_are_safe_for_excel_too(iow, tmp_path):
    Warehouse().load(with_odd_codes(nation()), "n")
    iow("export n --matrix leontief -o matrix.csv")
    iow("match n n -o map.csv")
    with (tmp_path / "rows.csv").open("wb") as file:
        query = ["sql", "from sectors", "--format", "csv"]
        subprocess.run([sys.executable, ROOT / "cli.py", *query], stdout=file, check=True)
    for name in ("matrix.csv", "map.csv", "rows.csv"):
        assert_safe_for_excel(tmp_path / name)
    iow("aggregate n --map map.csv --into same")
    assert set(Warehouse().get("same").sectors) == set(CODES.values())
