import csv
import io as streams
import json
import subprocess
import sys

import pytest

from tests.helpers import ROOT, accounts, nation, run_iow
from warehouse import Warehouse
from warehouse.commands import iow as group


@pytest.mark.parametrize("name", sorted(group.commands))
def test_every_command_has_help_docs_and_a_python_twin(iow, name):
    command = group.commands[name]
    assert command.help
    assert all(option.help for option in command.params if option.param_type_name == "option")
    assert f"  {name} " in iow("--help").stdout
    assert f"### iow {name}\n" in (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert name == "methods" or getattr(Warehouse, name.replace("-", "_")).__doc__


def test_help_loads_no_heavy_library():
    script = (
        "import sys, warehouse.commands; print({'pandas', 'numpy', 'duckdb'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip()
        == "set()"
    )


def test_rows_go_to_standard_output_exactly_and_notes_to_standard_error(iow, loaded):
    result = iow("analyze national/SYN/2020 --format json")
    printed = [row["output_multiplier"] for row in json.loads(result.stdout)]
    assert printed == loaded.sql("from multipliers order by sector")["output_multiplier"].tolist()
    assert "note:" in result.stderr
    again = iow("analyze national/SYN/2020 --format csv")
    assert [
        float(row["output_multiplier"]) for row in csv.DictReader(streams.StringIO(again.stdout))
    ] == printed
    assert "Nothing new" in again.stderr


def test_a_mistake_gets_a_sentence_and_no_traceback(tmp_path):
    done = run_iow("load", "absent.csv", "--into", "x", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert not list(tmp_path.iterdir())


def test_the_warehouse_is_the_option_or_else_the_environment(iow, tmp_path, monkeypatch):
    for name in ("one", "two"):
        Warehouse(tmp_path / name).load(nation(), name)
    monkeypatch.setenv("IOW_WAREHOUSE", "one")
    assert (iow.rows("list")["dataset"][0], iow.rows("-w two list")["dataset"][0]) == ("one", "two")


def test_a_wide_matrix_is_printed_in_pages_with_no_figure_cut(iow, monkeypatch):
    monkeypatch.setenv("COLUMNS", "70")
    Warehouse().load(nation(), "n")
    lines = iow("show n").stdout.splitlines()
    assert max(map(len, lines)) <= 70
    assert sum(line.startswith("output") for line in lines) > 1


@pytest.mark.slow
def test_a_name_with_quotes_and_a_semicolon_is_harmless_in_every_command(iow, tmp_path):
    name, region = "x'; drop view cells; --\"", "N-'; \""
    Warehouse().load(nation(), f"{name}n")
    Warehouse().load(accounts(region=region), f"{name}a")
    (tmp_path / "map.csv").write_text("code,group\na,g';\nb,g';\nc,h\n")
    (tmp_path / "demand.csv").write_text("code,value\na,1\n")
    sources = (f"{name}a", "--national", f"{name}n")
    for line, *more in (
        ("regionalize", *sources, "--into", name),
        ("interregional", *sources, "--into", f"{name}i"),
        ("calibrate --step 0.5", *sources, "--truth", name, "--into", name),
        ("regionalize --method flq", *sources, "--calibration", name),
        ("compare flq --truth", name),
        ("aggregate --map map.csv", name),
        ("group --map map.csv", name),
        ("impact --demand demand.csv", name, "--name", name),
        ("project", name, "--to", f"{name}a"),
        ("split-imports", f"{name}n"),
        ("diff flq", f"{name}/{region}"),
        *(
            (line, name)
            for line in (
                "analyze",
                "balance",
                "list",
                "show",
                "history",
                "check",
                "status",
                "refresh",
            )
        ),
        *(
            (line, name)
            for line in (
                "export -o out.xlsx",
                "report -o out.html",
                "publish out.duckdb --prefix",
                "drop",
            )
        ),
    ):
        iow(line, *more)
    assert set(iow.rows("sql 'from cells_history'")["dataset"]) >= {name, f"{name}-aggregated"}


def test_look_ups_do_not_wait_for_pandas(loaded):
    loaded.interregional("accounts", "national")
    program = "import sys; from warehouse.commands import iow; iow(standalone_mode=False); "
    program += "sys.exit('pandas' in sys.modules)"
    for words in (["sql", "from tables select region"], ["status"], ["notes"], ["list"]):
        command = [sys.executable, "-c", program, "-w", loaded.path, *words, "--format", "json"]
        assert subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0, words
