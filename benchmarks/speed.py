"""Speed, as ratios within one run: `make bench`, on Linux or macOS.

Name some of the functions that `main` lists, to run only those. Every comparison with a peer first
checks that both sides give the same answer.
"""

import contextlib
import io as streams
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

import ioanalytics as io
from benchmarks import waits
from benchmarks.timing import LOAD, ROOT, Cost, best_of, commands, line, process
from warehouse import Warehouse
from warehouse.engine.launching import usable_cores

_MAIN_JOB = """
import sys
from warehouse import Warehouse
warehouse = Warehouse(sys.argv[1])
warehouse.regionalize("accounts", "national", sys.argv[2])
warehouse.analyze(sys.argv[2])
"""


def main_job(folder: Path, regions: int = 31, method: str = "flq") -> Cost:
    """Regionalize and analyze 72 sectors and 25 years in one script."""
    process(LOAD, folder, regions)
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
    process(LOAD, folder / "commands", 31)
    two = commands(folder / "commands", *waits.MAIN_JOB)
    line("the same as two commands", two.seconds, "plain script", theirs.seconds)
    for method in ("auto", "flq-ras"):
        cost = main_job(folder / method, 31, method)
        print(f"775 tables by {method}: {cost.seconds:.1f} s; {cost.megabytes:.0f} MB")
    cost = commands(folder / "flq", "interregional accounts/*/2024 --national national")
    print(f"interregional, 31 x 72: {cost.seconds:.1f} s; {cost.megabytes:.0f} MB")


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


def world(_: Path) -> None:
    subprocess.run([sys.executable, "-m", "benchmarks.world"], cwd=ROOT, check=True)


def main() -> None:
    against_peers = (pipeline, scale, multipliers, ras, world)
    versions = f"DuckDB {duckdb.__version__}, NumPy {np.__version__}"
    print(f"{usable_cores()} cores; {versions}", flush=True)
    for benchmark in (*against_peers, *waits.ALL):
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as folder:
                benchmark(Path(folder))


if __name__ == "__main__":
    main()
