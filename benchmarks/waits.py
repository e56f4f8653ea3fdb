"""The waits that users feel, on 31 provinces, 72 sectors and 25 years.

Some are set against an earlier release, which git must have. Each release works on a warehouse of
its own.
"""

import compileall
import io as streams
import shutil
import sqlite3
import subprocess
import tarfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

import ioanalytics as io
from benchmarks.timing import IOW, LOAD, ROOT, Cost, alternating, best_of, commands, line, process
from warehouse import Warehouse

FIRST_RELEASE, LAST_RELEASE = "0a64036", "36efb41"
MAIN_JOB = "regionalize accounts --national national --method flq", "analyze flq"
_LATER_COMMANDS = (
    "interregional accounts --national national",
    "publish {}.duckdb",
    "publish {}.sqlite",
)
_SUM_OF_MULTIPLIERS = "select sum(output_multiplier) from multipliers where output > 0"
_ONE_TABLE = {"dataset": "'flq'", "region": "'SYN-03'", "year": "2010"}
_PUBLISHED = ROOT.parent / "shared" / "data" / "published"


def _sides(folder: Path, release: str = LAST_RELEASE) -> dict[Path, Path]:
    """The warehouse and the source of today's code, and then of a release."""
    archive = subprocess.check_output(["git", "archive", release], cwd=ROOT)
    with tarfile.open(fileobj=streams.BytesIO(archive)) as files:
        files.extractall(folder / "source", filter="data")
    compileall.compile_dir(folder / "source", quiet=1)
    return {folder / "now": ROOT, folder / "then": folder / "source"}


def _analyzed(folder: Path) -> dict[Path, Path]:
    sides = _sides(folder)
    for place, source in sides.items():
        process(LOAD, place, 31, source=source)
        commands(place, *MAIN_JOB, source=source)
    return sides


def _compare(work: str, sides: dict[Path, Path], run: Callable[[Path, Path], Cost]) -> None:
    now, then = alternating(*(partial(run, place, source) for place, source in sides.items()))
    line(work, now.seconds, LAST_RELEASE, then.seconds, f"{now.megabytes:.0f} MB")


def _undone(*lines: str | list[str]) -> Callable[[Path, Path], Cost]:
    """Commands that are timed, and whose commits and published files are then taken back."""

    def run(place: Path, source: Path) -> Cost:
        shutil.copytree(place, kept := place.with_suffix(".kept"))
        for published in (".duckdb", ".sqlite"):
            place.with_suffix(published).unlink(missing_ok=True)
        cost = commands(place, *lines, source=source)
        shutil.rmtree(place)
        kept.rename(place)
        return cost

    return run


def start(folder: Path) -> None:
    sides = _analyzed(folder)
    for words in (["sql", "select 1"], ["status"], ["notes"]):
        command = partial(process, IOW, "-w", folder / "now", *words)
        ours, libraries = alternating(command, partial(process, "import duckdb, pyarrow"), rounds=7)
        line("importing DuckDB and Arrow", libraries.seconds, f"iow {words[0]}", ours.seconds)
    _compare("iow list", sides, lambda place, source: commands(place, "list", source=source))


def load(folder: Path) -> None:
    sides, economy = _sides(folder), io.SyntheticEconomy(31, 72, range(2000, 2025))
    tables = (table for year in economy.years for table in economy.accounts(year))
    pd.concat(map(io.to_long, tables)).to_parquet(file := folder / "accounts.parquet")
    command = ["load", str(file), "--into", "more"]

    def into_a_new_one(place: Path, source: Path) -> Cost:
        shutil.rmtree(place, ignore_errors=True)
        return commands(place, command, source=source)

    _compare("load 775 accounts, and create the warehouse", sides, into_a_new_one)
    _compare("load them into one that exists", sides, _undone([*command[:-1], "again"]))


def views(folder: Path) -> None:
    """One table's rows, on an open connection."""
    sides = _analyzed(folder)
    economy = io.SyntheticEconomy(31, 72)
    for by, codes in (("regions", economy.region_codes), ("sectors", economy.sector_codes)):
        Warehouse(folder / "now").group(by, {code: code[-1] for code in codes})
    today, before = (duckdb.connect(place / "warehouse.duckdb", read_only=True) for place in sides)
    shares = (partial(_one_table, connection, "sector_shares") for connection in (today, before))
    now, then = alternating(*shares)
    line("sector_shares", now.seconds, LAST_RELEASE, then.seconds)
    names = [name for (name,) in today.sql("SHOW TABLES").fetchall() if "_history" not in name]
    costs = alternating(*(partial(_one_table, today, name) for name in names))
    for cost, name in sorted(zip(costs, names, strict=True), reverse=True)[:4]:
        line("multipliers", costs[names.index("multipliers")].seconds, name, cost.seconds)


def _one_table(connection: duckdb.DuckDBPyConnection, view: str) -> Cost:
    wanted = _ONE_TABLE | ({"region": "'SYN'"} if view == "nation_accounts" else {})
    tests = [
        f"{name} = {wanted[name]}" for name in connection.table(view).columns if name in wanted
    ]
    return _timed(connection, f"FROM {view} WHERE {' AND '.join(tests) or 'true'}")


def _timed(connection: duckdb.DuckDBPyConnection, query: str) -> Cost:
    return Cost(best_of(1, lambda: connection.execute(query).fetchall())[0], 0)


def commits(folder: Path) -> None:
    economy, warehouse = io.SyntheticEconomy(31, 72, range(2000, 2017)), Warehouse(folder / "many")
    tables = (table for year in economy.years for table in economy.surveys(year))
    for count, table in zip(range(2, 1001, 2), tables, strict=False):
        warehouse.load(table, "s")
        warehouse.analyze(f"s/{table.region}/{table.year}")
        if count == 10:
            shutil.copytree(warehouse.path / "commits", folder / "few" / "commits")
    places = Warehouse(folder / "few").path, warehouse.path
    few, many = (duckdb.connect(place / "warehouse.duckdb", read_only=True) for place in places)
    query = "FROM multipliers WHERE dataset = 's' AND region = 'SYN-03' AND year = 2000"
    assert len(many.sql(query).fetchall()) == 72
    queries = (few, query), (many, query), (many, "SELECT _require_chain()")
    early, late, chain = alternating(*(partial(_timed, *pair) for pair in queries), rounds=7)
    remark = f"{chain.seconds:.3f} s of that check the chain"
    line("a query after 10 commits", early.seconds, "after 1,000", late.seconds, remark)


def bulk(folder: Path) -> None:
    sides = _sides(folder)
    for place, source in sides.items():
        process(LOAD, place, 31, source=source)
    _compare("regionalize and analyze", sides, _undone(*MAIN_JOB))
    for place, source in sides.items():
        commands(place, *MAIN_JOB, source=source)
    _compare("interregional", sides, _undone(_LATER_COMMANDS[0]))
    for place, source in sides.items():
        commands(place, _LATER_COMMANDS[0], source=source)
    for text in _LATER_COMMANDS[1:]:
        _compare(text.format("to"), sides, _undone(text))
    found = (sqlite3.connect(f"{place}.sqlite").execute(_SUM_OF_MULTIPLIERS) for place in sides)
    np.testing.assert_allclose(next(found).fetchall(), next(found).fetchall(), rtol=1e-6)


def build(folder: Path) -> None:
    """The United Kingdom's regions, from the published files."""
    if not _PUBLISHED.is_dir():
        print("build: the published files are not beside this checkout")
        return
    sides, table = _sides(folder), _PUBLISHED / "uk_ixi_2019" / "nasu1719in.xlsx"
    for place, source in sides.items():
        flags = ["--into", "national", "--sheet", "IOT", "--region", "GB"]
        commands(place, ["load", str(table), *flags], source=source)
    accounts = map(str, sorted((_PUBLISHED / "uk_regional_gva").glob("*.csv")))
    command = ["build", *accounts, "--national", "national", "--figure", "value_added"]
    _compare("the UK's build", sides, _undone(command))


def reports(folder: Path) -> None:
    economy, warehouse = io.SyntheticEconomy(31, 105, range(2000, 2024)), Warehouse(folder / "w")
    warehouse.load(map(economy.national, economy.years), "national")
    warehouse.load((t for year in economy.years for t in economy.accounts(year)), "accounts")
    warehouse.regionalize("accounts", "national")
    warehouse.analyze("auto")
    for file in (folder / "report.html", folder / "report.xlsx"):
        cost = commands(warehouse.path, ["report", "auto", "-o", str(file)])
        size = file.stat().st_size / 1e6
        print(
            f"{file.name}, 31 x 105 x 24: {cost.seconds:.1f} s; {size:.1f} MB on disk", flush=True
        )


def large(folder: Path) -> None:
    """One table of 10,000 sectors, printed as a CSV grid. It takes minutes, so it runs once."""
    _write_grid(io.SyntheticEconomy(sectors=10_000), file := folder / "table.csv")
    command = ["load", str(file), "--into", "big", "--region", "X", "--year", "2020"]
    sides = _sides(folder, FIRST_RELEASE)
    now, then = (commands(place, command, source=source) for place, source in sides.items())
    memory = f"{now.megabytes:.0f} MB and {then.megabytes:.0f} MB"
    line("load 10,000 sectors", now.seconds, FIRST_RELEASE, then.seconds, memory)
    cost = commands(folder / "now", "analyze big")
    print(f"analyze 10,000 sectors: {cost.seconds:.0f} s; {cost.megabytes:.0f} MB", flush=True)


def _write_grid(economy: io.SyntheticEconomy, path: Path) -> None:
    flows = np.round(economy.coefficients() * 1e8)
    output = np.maximum(flows.sum(axis=1), 1e8) + 1e7
    codes = list(economy.sector_codes)
    with path.open("w") as file:
        file.write(",".join(["", *codes, "Households", "Output"]) + "\n")
        for code, row, total in zip(codes, flows, output, strict=True):
            figures = np.append(row, [total - row.sum(), total]).astype(int)
            file.write(",".join([code, *map(str, figures.tolist())]) + "\n")
        pd.DataFrame([output - flows.sum(axis=0)], index=["Value added"]).to_csv(file, header=False)


ALL = (start, load, views, commits, bulk, build, reports, large)
