"""A table as a folder that `pymrio.load_all` opens."""

import json
from pathlib import Path

import pandas as pd

from ioanalytics.analysis.coefficients import System
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.precision import DUST


def write_pymrio(system: System, folder: Path) -> None:
    """Domestic flows as `Z`, and all other costs as the extension `factor_inputs`.

    pymrio takes output to be `Z` plus `Y`, so any row residual becomes one more column of `Y`.
    """
    table = system.table
    sectors = pd.MultiIndex.from_product(
        [[table.region], table.sectors], names=["region", "sector"]
    )
    exports = table.part("exports", "domestic")
    final = table.part("final", "domestic")
    final = final + Block(exports.rows, tuple(f"exports.{c}" for c in exports.cols), exports.values)
    residual = system.base - system.flows.sum(axis=1) - final.row_sums()
    if (abs(residual) > DUST * system.base).any():
        final = final + Block.column(table.sectors, "row residual", residual)
    users = pd.MultiIndex.from_product([[table.region], final.cols], names=["region", "category"])
    unit = table.unit or "not stated"
    core = {
        "Z": pd.DataFrame(system.flows, index=sectors, columns=sectors),
        "Y": pd.DataFrame(final.values, index=sectors, columns=users),
        "x": pd.DataFrame({"indout": system.base}, index=sectors),
        "unit": pd.DataFrame({"unit": unit}, index=sectors),
    }
    _write(folder, core, {"systemtype": "IOSystem"})
    imported = table.by_sector("imported_inputs")
    imported = imported + sum(table.by_sector("intermediate", partner) for partner in PARTNERS)
    costs = (
        table.of_sectors("value_added")
        + Block.row("imported inputs", table.sectors, imported)
        + Block.row("product taxes", table.sectors, table.by_sector("product_taxes"))
    )
    for name, block, block_unit in (
        ("factor_inputs", costs, unit),
        ("satellites", table.part("satellite"), "own"),
    ):
        if block.rows:
            rows = pd.Index(block.rows, name="stressor")
            frames = {
                "F": pd.DataFrame(block.values, index=rows, columns=sectors),
                "unit": pd.DataFrame({"unit": block_unit}, index=rows),
            }
            _write(folder / name, frames, {"systemtype": "Extension", "name": name})
    about: dict[str, object] = {
        "description": table.title,
        "name": table.title,
        "system": None,
        "version": None,
        "history": [],
    }
    (folder / "metadata.json").write_text(json.dumps(about), encoding="utf-8")


def _write(folder: Path, frames: dict[str, pd.DataFrame], description: dict[str, str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    files = {}
    for name, frame in frames.items():
        # From text files pymrio would read the code 01 as 1 in rows, and as "01" in columns.
        frame.to_parquet(folder / f"{name}.parquet")
        levels = {"nr_index_col": str(frame.index.nlevels), "nr_header": str(frame.columns.nlevels)}
        files[name] = {"name": f"{name}.parquet", **levels}
    text = json.dumps({"files": files, **description}, indent=1)
    (folder / "file_parameters.json").write_text(text, encoding="utf-8")
