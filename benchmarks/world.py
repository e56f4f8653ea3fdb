"""The speed targets for world tables: `make bench ONLY=world`, on Linux or macOS.

As `python -m benchmarks.world --one-year` it leaves out the ten years.
Both sides read the same file, and must find the same output multipliers.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmarks.timing import Cost, process
from warehouse import Warehouse

REGIONS, SECTORS = 81, 50
"""The size of the OECD's table of 2025."""
YEARS = range(2011, 2021)
_FINAL_SHARES = {"HFCE": 55, "NPISH": 2, "GGFC": 17, "GFCF": 23, "INVNT": 1, "DPABR": 2}
_HOME_BIAS = 400
"""With it, about a sixth of all inputs are imported."""
_NO_TRADE = 0.3
"""The share of cells that are zero."""

_RUNS = 3
"""The two sides take turns, and the best run of each counts."""

_OURS = """
import sys
from warehouse import Warehouse
warehouse = Warehouse(sys.argv[1], progress=lambda *step: print(*step))
warehouse.load(sys.argv[2:], "world", unit="million US dollars")
warehouse.analyze("world")
"""
_PYMRIO = """
import sys, pymrio
system = pymrio.parse_oecd(sys.argv[2])
system.calc_all()
system.save_all(sys.argv[1], table_format="parquet")
print(system.L.to_numpy().sum())
"""
_ONE_COUNTRY = """
SELECT to_region, sum(gross_exports), sum(directly_absorbed), sum(indirectly_absorbed),
    sum(reflected), sum(domestic_double_counted), sum(foreign_value_added),
    sum(foreign_double_counted), sum(other_content)
FROM value_chains WHERE region = 'ABC' AND year = 2011 GROUP BY ALL
"""


def write_world(path: Path) -> None:
    """A seeded, balanced table in the OECD's layout, with four decimals."""
    random, size = np.random.default_rng(16), REGIONS * SECTORS
    regions = [f"A{chr(65 + at // 26)}{chr(65 + at % 26)}" for at in range(REGIONS)]
    home = np.repeat(np.arange(REGIONS), SECTORS)
    buyer = np.concatenate([home, np.repeat(np.arange(REGIONS), len(_FINAL_SHARES))])
    flows = random.lognormal(0, 1, (size, len(buyer)))
    flows *= np.where(home[:, None] == buyer, _HOME_BIAS, random.random(flows.shape) > _NO_TRADE)
    flows[:, size:] *= np.tile(list(_FINAL_SHARES.values()), REGIONS) * SECTORS / 100
    flows = flows.round(4)
    output = flows.sum(axis=1)
    closing = np.zeros((3, len(buyer)))
    closing[0] = (0.03 * flows.sum(axis=0)).round(4)
    closing[1, :size] = output - flows[:, :size].sum(axis=0) - closing[0, :size]
    closing[2, :size] = output
    values = np.column_stack([np.vstack([flows, closing]), [*output, 0, 0, 0]]).round(4)
    lines = [f"{region}_C{sector:02}" for region in regions for sector in range(SECTORS)]
    finals = [f"{region}_{category}" for region in regions for category in _FINAL_SHARES]
    columns = [[*lines, "TLS", "VA", "OUT"], *np.ascontiguousarray(values.T)]
    table = pa.table(columns, names=["V1", *lines, *finals, "OUT"])
    pyarrow.csv.write_csv(table, path)


def _described(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.megabytes:,.0f} MB"


def main(arguments: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        files = [folder / f"ICIO2023_{year}.csv" for year in YEARS]
        write_world(files[0])
        print(f"{REGIONS} regions by {SECTORS} sectors, {files[0].stat().st_size / 2**20:.0f} MB")

        runs = [
            (
                process(_OURS, folder / f"one-{run}", files[0]),
                process(_PYMRIO, folder / "pymrio", files[0]),
            )
            for run in range(_RUNS)
        ]
        ours, theirs = (min(costs) for costs in zip(*runs, strict=True))
        queried = folder / "one-0"
        query = "SELECT sum(output_multiplier) FROM interregional_multipliers"
        total = Warehouse(queried).sql(query).to_numpy().item()
        np.testing.assert_allclose(total, float(theirs.output.split()[-1]), rtol=1e-6)
        print(f"load and analyze: {_described(ours)}; target under 2,000 MB")
        print(f"pymrio: {_described(theirs)}")
        print(f"times as fast: {theirs.seconds / ours.seconds:.1f}; target 2")

        if "--one-year" not in arguments:
            for path in files[1:]:
                os.link(files[0], path)
            ten = process(_OURS, queried := folder / "ten", *files)
            assert f"load {len(files) - 1} {len(files)}" in ten.output, "No progress was shown."
            print(f"ten years: {_described(ten)}; target under 3,000 MB")
            print(f"times as long: {ten.seconds / ours.seconds:.1f}; target 11")

        start = time.perf_counter()
        assert len(Warehouse(queried).sql(_ONE_COUNTRY)) == REGIONS - 1
        print(f"one country by SQL: {time.perf_counter() - start:.2f} s; target 1")


if __name__ == "__main__":
    main(sys.argv[1:])
