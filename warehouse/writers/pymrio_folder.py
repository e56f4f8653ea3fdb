"""A table as a folder that `pymrio.load_all` opens."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System
from ioanalytics.multiregion.flows import OUTPUT, MultiRegionTable, buyers, core_size
from ioanalytics.table.arrays import Array
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.precision import DUST

_STRESSORS = {
    "imports": "imported inputs",
    "imported_inputs": "imported inputs",
    "product_taxes": "product taxes",
}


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
    _write_metadata(folder, table.title)


def write_multiregion_pymrio(table: MultiRegionTable, folder: Path) -> None:
    """All regions as one system. A split country's parts are regions of their own."""
    size, names = core_size(table), list(table.producers)
    sectors = pd.MultiIndex.from_product([names, table.sectors], names=["region", "sector"])
    users = pd.MultiIndex.from_product([table.regions, table.categories])
    output = table.values[size + table.closing_rows.index(OUTPUT), :size]
    residual = output - table.values[:size].sum(axis=1)
    final = pd.DataFrame(table.values[:size, size:], index=sectors, columns=users)
    categories = list(table.categories)
    if (abs(residual) > DUST * output).any():
        categories.append("row residual")
        at_home = buyers(table)[:size, None] == np.arange(len(table.regions))
        columns = pd.MultiIndex.from_product([table.regions, categories[-1:]])
        final = final.join(pd.DataFrame(at_home * residual[:, None], sectors, columns))
    # pymrio wants rows, columns and final use for the same regions, so the lacking ones are zero.
    regions = list(dict.fromkeys([*names, *table.regions]))
    lines = pd.MultiIndex.from_product([regions, table.sectors], names=sectors.names)
    users = pd.MultiIndex.from_product([regions, categories], names=["region", "category"])
    flows = pd.DataFrame(table.values[:size, :size], index=sectors, columns=sectors)
    unit = table.unit or "not stated"
    core = {
        "Z": flows.reindex(index=lines, columns=lines, fill_value=0.0),
        "Y": final.reindex(index=lines, columns=users, fill_value=0.0),
        "x": pd.DataFrame({"indout": output}, index=sectors).reindex(lines, fill_value=0.0),
        "unit": pd.DataFrame({"unit": unit}, index=lines),
    }
    _write(folder, core, {"systemtype": "IOSystem"})
    extensions: dict[str, dict[str, Array]] = {}
    for (block, code), figures in zip(table.closing_rows, table.values[size:, :size], strict=True):
        if block != "output":
            rows = extensions.setdefault(
                "satellites" if block == "satellite" else "factor_inputs", {}
            )
            stressor = _STRESSORS.get(block, code)
            rows[stressor] = rows.get(stressor, 0) + figures
    for name, rows in extensions.items():
        index = pd.Index(list(rows), name="stressor")
        units = [table.satellite_units.get(code, "own") for code in rows]
        figures_frame = pd.DataFrame(np.array(list(rows.values())), index=index, columns=sectors)
        frames = {
            "F": figures_frame.reindex(columns=lines, fill_value=0.0),
            "unit": pd.DataFrame({"unit": units if name == "satellites" else unit}, index=index),
        }
        _write(folder / name, frames, {"systemtype": "Extension", "name": name})
    _write_metadata(folder, f"{len(table.regions)} regions, {table.year}")


def _write_metadata(folder: Path, title: str) -> None:
    about: dict[str, object] = {
        "description": title,
        "name": title,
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
