"""The speed targets, each as a ratio within one run: `make bench`, on Linux or macOS.

Name some of `pipeline`, `release`, `scale`, `multipliers`, `ras`, `commits`, `start`, `large` and
`world` to run only those. Every comparison first checks that both sides give the same answer.
"""

import compileall
import contextlib
import io as streams
import os
import shutil
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import numpy as np
import pandas as pd

import ioanalytics as io
from warehouse import Warehouse

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "0a64036"
"""The commit of version 0.1."""
IOW = "from warehouse.commands import main; main()"
# The peaks of a process and of its worker are added up, though they need not coincide.
_PEAK = """
import atexit, resource, sys
kinds = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
atexit.register(lambda: print(sum(resource.getrusage(k).ru_maxrss for k in kinds), file=sys.stderr))
"""
# A child inherits its parent's peak memory, so a small process starts and times it.
_METER = """
import subprocess, sys, time
start = time.perf_counter()
done = subprocess.run([sys.executable, "-c", *sys.argv[1:]], capture_output=True, text=True)
seconds = time.perf_counter() - start
if done.returncode:
    sys.exit(done.stderr)
print(seconds, int(done.stderr.split()[-1]) / (2**20 if sys.platform == "darwin" else 2**10))
print(done.stdout)
"""
_LOAD = """
import sys
import ioanalytics as io
from warehouse import Warehouse
economy = io.SyntheticEconomy(int(sys.argv[2]), 72, range(2000, 2025))
warehouse = Warehouse(sys.argv[1])
warehouse.load(map(economy.national, economy.years), "national")
warehouse.load((t for year in economy.years for t in economy.accounts(year)), "accounts")
"""
_MAIN_JOB = """
import sys
from warehouse import Warehouse
warehouse = Warehouse(sys.argv[1])
warehouse.regionalize("accounts", "national", sys.argv[2])
warehouse.analyze(sys.argv[2])
"""
_TWO_COMMANDS = "regionalize accounts --national national --method flq", "analyze flq"
_LATER_COMMANDS = (
    "interregional accounts --national national",
    "publish {}.duckdb",
    "publish {}.sqlite",
)
_SAME_IN_BOTH = (
    "select sum(output_multiplier) from multipliers where output > 0",
    "select sum(value) from interregional_trade where region <> to_region",
)


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    output: str = ""


def process(program: str, *arguments: Any, source: Path = ROOT) -> Cost:
    """Run some Python on the packages in `source`."""
    command = [sys.executable, "-c", _METER, _PEAK + program, *map(str, arguments)]
    printed = subprocess.check_output(command, text=True, cwd=source)
    figures, _, output = printed.partition("\n")
    seconds, megabytes = map(float, figures.split())
    return Cost(seconds, megabytes, output)


def best_of(count: int, work: Callable[[], Any]) -> tuple[float, Any]:
    times = []
    for _ in range(count):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def line(work: str, ours: float, other: str, theirs: float, more: str = "") -> None:
    print(
        f"{work}: {ours:.3f} s; {other}: {theirs:.3f} s; ratio {theirs / ours:.2f}; {more}",
        flush=True,
    )


def commands(folder: Path, *lines: str, source: Path = ROOT) -> Cost:
    """`{}` in a line stands for the warehouse's folder."""
    words = ([word.format(folder) for word in text.split()] for text in lines)
    costs = [process(IOW, "-w", folder, *arguments, source=source) for arguments in words]
    return Cost(sum(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def main_job(folder: Path, regions: int = 31, method: str = "flq") -> Cost:
    """Regionalize and analyze 72 sectors and 25 years in one script."""
    process(_LOAD, folder, regions)
    return process(_MAIN_JOB, folder, method)


def pipeline(folder: Path) -> None:
    ours, economy = main_job(folder / "flq"), io.SyntheticEconomy(31, 72, range(2000, 2025))
    nations = [economy.national(year) for year in economy.years]
    inputs: dict[str, Any] = {
        name: [t.by_product(name) for t in nations] for name in ("final", "imports")
    }
    inputs["flows"] = [table.part("intermediate").values for table in nations]
    inputs["output"] = [table.output for table in nations]
    inputs["regional_output"] = [[t.output for t in economy.accounts(y)] for y in economy.years]
    np.savez(folder / "inputs.npz", **inputs)
    script = Path(__file__).with_name("plain_script.py").read_text(encoding="utf-8")
    theirs = process(script, folder / "inputs.npz", folder / "plain")
    stored = Warehouse(folder / "flq").sql(
        "select sum(output_multiplier) from multipliers where output > 0"
    )
    np.testing.assert_allclose(stored.to_numpy().item(), float(theirs.output), rtol=1e-10)
    line(
        "775 tables by flq",
        ours.seconds,
        "plain script",
        theirs.seconds,
        f"{ours.megabytes:.0f} MB",
    )
    process(_LOAD, folder / "commands", 31)
    two = commands(folder / "commands", *_TWO_COMMANDS)
    line("the same as two commands", two.seconds, "plain script", theirs.seconds)
    for method in ("auto", "flq-ras"):
        cost = main_job(folder / method, 31, method)
        print(f"775 tables by {method}: {cost.seconds:.1f} s; {cost.megabytes:.0f} MB")
    cost = commands(folder / "flq", "interregional accounts/*/2024 --national national")
    print(f"interregional, 31 x 72: {cost.seconds:.1f} s; {cost.megabytes:.0f} MB")


def release(folder: Path) -> None:
    """Against the last release, which git must have; each works on a warehouse of its own."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=streams.BytesIO(archive)) as files:
        files.extractall(folder / "source", filter="data")
    compileall.compile_dir(folder / "source", quiet=1)
    sides = {folder / "now": ROOT, folder / "then": folder / "source"}

    def from_the_start(place: Path) -> Cost:
        shutil.rmtree(place, ignore_errors=True)
        process(_LOAD, place, 31, source=sides[place])
        return commands(place, *_TWO_COMMANDS, source=sides[place])

    rounds = [[from_the_start(place) for place in sides] for _ in range(3)]
    costs = {"regionalize and analyze": [min(side) for side in zip(*rounds, strict=True)]}
    for text in _LATER_COMMANDS:
        costs[text.format("to")] = [commands(place, text, source=sides[place]) for place in sides]
    for query in _SAME_IN_BOTH:
        found = (sqlite3.connect(f"{place}.sqlite").execute(query).fetchall() for place in sides)
        np.testing.assert_allclose(next(found), next(found), rtol=1e-6)
    for work, (now, then) in costs.items():
        line(work, now.seconds, RELEASE, then.seconds, f"{now.megabytes:.0f} MB")


def scale(folder: Path) -> None:
    small, large = (main_job(folder / str(regions), regions) for regions in (31, 310))
    size = sum(path.stat().st_size for path in (folder / "310").rglob("*.parquet")) / 2**20
    line(
        "775 tables",
        small.seconds,
        "7,750 tables",
        large.seconds,
        f"{large.megabytes:.0f} MB, {size:.0f} MB on disk",
    )


def multipliers(_: Path) -> None:
    import pymrio

    coefficients = io.SyntheticEconomy(sectors=2500).coefficients()
    ours, found = best_of(5, lambda: io.output_multipliers(coefficients))
    theirs, expected = best_of(5, lambda: pymrio.calc_L(coefficients).sum(axis=0))
    np.testing.assert_allclose(found, expected, rtol=1e-11)
    line("multipliers, 2,500 sectors", ours, "pymrio", theirs)


def ras(_: Path) -> None:
    import ot
    from ipfn.ipfn import ipfn

    rng = np.random.default_rng(0)
    start = io.SyntheticEconomy(sectors=2000).coefficients() * rng.lognormal(0, 1, 2000)
    moved = start * rng.lognormal(0, 0.3, start.shape) * np.outer(*rng.lognormal(0, 0.3, (2, 2000)))
    rows, cols = (moved / moved.sum()).sum(axis=1), (moved / moved.sum()).sum(axis=0)
    with np.errstate(divide="ignore"):
        costs = -np.log(start)

    def error(matrix: Any) -> float:
        return float(
            max(abs(matrix.sum(axis=1) / rows - 1).max(), abs(matrix.sum(axis=0) / cols - 1).max())
        )

    def by_ipfn() -> Any:
        with contextlib.redirect_stdout(streams.StringIO()):
            limits = {"convergence_rate": 1e-9, "rate_tolerance": 0, "max_iteration": 5000}
            return ipfn(start.copy(), [rows, cols], [[0], [1]], **limits).iteration()

    # Sinkhorn stops on an absolute error, so it gets the loosest one that reaches 1e-9 relative.
    threshold = next(
        t
        for t in 10.0 ** -np.arange(8, 17)
        if error(ot.sinkhorn(rows, cols, costs, 1.0, stopThr=t)) <= 1e-9
    )
    ours, result = best_of(5, lambda: io.ras(start, rows, cols, tolerance=1e-9))
    assert error(result.matrix) <= 1e-9
    peers = {
        "POT": (5, lambda: ot.sinkhorn(rows, cols, costs, 1.0, stopThr=threshold)),
        "ipfn": (1, by_ipfn),
    }
    for name, (count, work) in peers.items():
        theirs, matrix = best_of(count, work)
        assert error(matrix) <= 1e-9
        line("RAS, 2,000 x 2,000", ours, name, theirs, f"{result.iterations} iterations")


def commits(folder: Path) -> None:
    economy = io.SyntheticEconomy(31, 72, range(2000, 2017))
    warehouse, times = Warehouse(folder), {}
    tables = (table for year in economy.years for table in economy.surveys(year))
    query = "select * from multipliers where dataset = 's' and region = 'SYN-03' and year = 2000"
    for count, table in zip(range(2, 1001, 2), tables, strict=False):
        warehouse.load(table, "s")
        warehouse.analyze(f"s/{table.region}/{table.year}")
        if count in (10, 1000):
            with duckdb.connect(str(folder / "warehouse.duckdb"), read_only=True) as connection:
                times[count], found = best_of(7, lambda: connection.execute(query).fetchall())
            assert len(found) == 72
    whole = process(IOW, "-w", folder, "sql", query).seconds
    line(
        "a query after 10 commits",
        times[10],
        "after 1,000",
        times[1000],
        f"`iow sql`: {whole:.2f} s",
    )


def start(_: Path) -> None:
    ours, theirs = (
        min(process(*command).seconds for _ in range(5))
        for command in ([IOW, "--help"], ["import pandas"])
    )
    line("iow --help", ours, "import pandas", theirs)


def large(folder: Path) -> None:
    """One table of 10,000 sectors, printed as a CSV grid."""
    economy = io.SyntheticEconomy(sectors=10_000)
    flows = np.round(economy.coefficients() * 1e8)
    output = np.maximum(flows.sum(axis=1), 1e8) + 1e7
    codes = list(economy.sector_codes)
    with (folder / "table.csv").open("w") as file:
        file.write(",".join(["", *codes, "Households", "Output"]) + "\n")
        lines = zip(codes, flows, output - flows.sum(axis=1), output, strict=True)
        for code, row, final, total in lines:
            file.write(
                ",".join([code, *map(str, np.append(row, [final, total]).astype(int).tolist())])
                + "\n"
            )
        pd.DataFrame([output - flows.sum(axis=0)], index=["Value added"]).to_csv(file, header=False)
    for command in (
        f"load {folder / 'table.csv'} --into big --region X --year 2020",
        "analyze big",
    ):
        cost = process(IOW, "-w", folder / "w", *command.split())
        print(
            f"{command.split()[0]}, 10,000 sectors: {cost.seconds:.0f} s; {cost.megabytes:.0f} MB",
            flush=True,
        )


def world(_: Path) -> None:
    subprocess.run([sys.executable, "-m", "benchmarks.world"], cwd=ROOT, check=True)


def main() -> None:
    everything = (pipeline, release, scale, multipliers, ras, commits, start, large, world)
    print(
        f"{os.cpu_count()} cores; DuckDB {duckdb.__version__}, NumPy {np.__version__}", flush=True
    )
    for benchmark in everything:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as folder:
                benchmark(Path(folder))


if __name__ == "__main__":
    main()
