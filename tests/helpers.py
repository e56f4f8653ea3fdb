"""Small tables, the real ones where they are present, and independent checks on any table."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ioanalytics as io

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared" / "data"
KEYS = ["region", "year", "block", "origin", "row_code", "col_code"]


def shared(name):
    """A real table's path. Only Iran's may be redistributed, so tests skip without the others."""
    if name.startswith("iran/"):
        return ROOT / "data" / f"{Path(name).stem}.parquet"
    if not (SHARED / name).exists():
        pytest.skip("the real tables are not beside this checkout")
    return SHARED / name


def read_long(path):
    if path.suffix == ".parquet":
        return pd.read_parquet(path)
    return pd.read_csv(path, dtype={"row_code": str, "col_code": str}, converters={"value": float})


@cache
def real(name):
    return {(t.region, t.year): t for t in io.tables_from_long(read_long(shared(name)))}


def only(tables):
    (table,) = tables.values() if isinstance(tables, dict) else tables
    return table


def sample(name, unit=None):
    return only(io.tables_from_long(pd.read_parquet(ROOT / "data" / f"{name}.parquet"), unit))


def printed(name):
    return json.loads((ROOT / "tests" / "printed" / f"{name}.json").read_text(encoding="utf-8"))


def frame(values, rows, cols=None):
    return pd.DataFrame(np.array(values, dtype=float), index=list(rows), columns=list(cols or rows))


def series(values, codes="abc"):
    return pd.Series(np.array(values, dtype=float), index=list(codes))


def nation(**changes):
    """Three sectors with total flows. Import shares are 20%, 0 and 50%."""
    blocks = {
        "intermediate": frame([[20, 10, 10], [10, 5, 15], [10, 10, 20]], "abc"),
        "final": frame([[60, 0], [10, 5], [60, 0]], "abc", ["households", "inventories"]),
        "exports": series([20, 5, 30]),
        "imports": series([20, 0, 50]),
        "value_added": frame([[30, 10, 20], [30, 15, 15]], ["wages", "surplus"], "abc"),
        "output": series([100, 50, 80]),
    }
    return io.table_from_frames("N", changes.pop("year", 2020), **(blocks | changes))


def accounts(output=(30, 5, 10), added=(16, 3, 4), region="N-1", year=2020, **more):
    blocks = {"output": output, "value_added": added}
    given = {name: series(values) for name, values in blocks.items() if values is not None}
    return io.table_from_frames(region, year, **given, **more)


def cell_values(cells):
    """Non-zero cells by their full key."""
    cells = cells if isinstance(cells, pd.DataFrame) else io.to_long(cells)
    plain = cells[cells["value"] != 0].astype({"origin": object}).fillna({"origin": ""})
    return plain.astype(dict.fromkeys(KEYS, str)).set_index(KEYS)["value"].sort_index()


def assert_same_cells(actual, expected, rtol=0.0, atol=0.0):
    ours, theirs = cell_values(actual).align(cell_values(expected), fill_value=0.0)
    wrong = ~np.isclose(ours, theirs, rtol=rtol, atol=atol)
    assert not wrong.any(), pd.DataFrame({"actual": ours, "expected": theirs})[wrong]


def assert_balanced(table, tolerance=1e-8):
    """Both identities, worked out from the long format and not by the library's own check."""
    cells = io.to_long(table)
    assert np.isfinite(cells["value"]).all()

    def total(by, *blocks, among=cells):
        return among[among["block"].isin(blocks)].groupby(by)["value"].sum()

    output = total("col_code", "output")
    costs = total("col_code", "intermediate", "imported_inputs", "product_taxes", "value_added")
    made = total("row_code", "supply") if table.kind == "supply-use" else output
    home = cells[cells["origin"].isin(["total", "domestic"])]
    use = total("row_code", "intermediate", "final", "exports", among=home)
    if not table.is_split:
        use = use.sub(total("row_code", "imports"), fill_value=0)
    for wanted, found in ((output, costs), (made, use)):
        gap = wanted - found.reindex(wanted.index, fill_value=0)
        assert (gap.abs() <= tolerance * (wanted.abs() + 1e-3 * wanted.max())).all(), gap


def run_iow(*arguments, **options):
    """The command in a process of its own."""
    command = [sys.executable, str(ROOT / "cli.py"), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def snapshot(folder):
    """Every committed byte of a warehouse."""
    files = sorted((folder / "commits").rglob("*.*"))
    return {path.relative_to(folder): path.read_bytes() for path in files}


def topics(table):
    return {note.topic: note.text for note in table.notes}


def output_of(warehouse, dataset):
    query = "select sum(output) from sector_accounts where dataset = ? and year = 2020"
    return warehouse.sql(query, [dataset]).to_numpy().item()


def texts(outcome, topic):
    return " ".join(outcome.notes["text"][outcome.notes["topic"] == topic])
