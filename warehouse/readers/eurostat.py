"""Eurostat's SDMX-CSV for its `naio_10` tables: supply, use at basic prices, and symmetric."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from ioanalytics.table import Label, Note
from ioanalytics.table.arrays import Codes
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.rules import Blocks
from warehouse.readers.pieces import Piece
from warehouse.readers.records import Fields

_ROUNDING = 1e-3
"""Components within this share of gross value added are all of it."""
_NEARLY_ALL = 0.99
"""Parts that make up this share of their aggregate replace it."""

_ROWS, _COLS = (
    ("prd_ava", "ind_ava", "prd_amo", "prod_na"),
    ("prd_use", "ind_use", "ind_impv", "induse"),
)
SDMX = Fields(
    "SDMX-CSV",
    ("geo", "time_period", "obs_value"),
    ("dataflow", "unit", "stk_flow", *_ROWS, *_COLS),
    numbers=("time_period", "obs_value"),
    aliases={"structure_id": "dataflow"},
    ignores_others=True,
)
_SECTOR = re.compile(r"(?!D[12]|P[0-7])([A-U])((?:\d\d[AB]?(?:[-_T][A-U]?\d\d)*)?)")
_UNITS = {"MIO_EUR": "million euro", "MIO_NAC": "million national currency"}
# Each line is tried in turn, and the first whose codes the file has is used.
_FINAL = (
    ({"P3_S14": "households", "P3_S15": "npish", "P3_S13": "government"}, {"P3": "consumption"}),
    ({"P51G": "capital"}, {"P51": "capital"}, {"P5G": "capital", "P5": "capital"}),
    ({"P52": "inventories", "P53": "valuables"}, {"P5M": "inventories", "P52_P53": "inventories"}),
)
_COMPONENTS = (
    {"D1": "wages", "D29X39": "taxes", "P51C": "depreciation", "B2A3N": "surplus"},
    {"D1": "wages", "D29X39": "taxes", "B2A3G": "surplus"},
)


def eurostat_pieces(records: pd.DataFrame, path: Path, unit: str | None) -> Iterator[Piece]:
    """One piece for each country and year. Aggregates are dropped in favour of their parts."""
    row, col = (next((name for name in side if name in records), None) for side in (_ROWS, _COLS))
    flow = " ".join(records["dataflow"].unique()).upper() if "dataflow" in records else ""
    if row is None or col is None or re.search(r"_(CP|PYP)16(?!10)", flow):
        raise InputError(
            f"{path.name} is no Eurostat table at basic prices. Load naio_10_cp1700 or cp1750, or "
            "naio_10_cp15 together with cp1610."
        )
    labels = {
        code.strip().removeprefix("CPA_"): Label(name.strip())
        for side in (col, row)
        for code, _, name in (text.partition(":") for text in records[side].unique())
        if name
    }
    cells = pd.DataFrame(
        {
            name: records[column].map(lambda text: text.partition(":")[0].strip()).astype(object)
            for name, column in {
                "geo": "geo",
                "unit": "unit",
                "flow": "stk_flow",
                "row": row,
                "col": col,
            }.items()
            if column in records
        }
    ).assign(year=records["time_period"], value=records["obs_value"])
    cells, stated, notes = _in_one_unit(cells, unit)
    is_supply = col == "ind_impv" or bool(re.search(r"_(CP|PYP)15\b", flow))
    axis = {"prd_use": "product"}.get(col) or {"ind_ava": "industry"}.get(row)
    for (region, year), of_table in cells.groupby(["geo", "year"]):
        if of_table.duplicated([name for name in ("flow", "row", "col") if name in of_table]).any():
            raise InputError(f"{path.name} has duplicate cells for {region}/{year:.0f}.")
        flows = of_table.groupby("flow") if "flow" in of_table else [("TOTAL", of_table)]
        matrices = {
            str(name): part.pivot(index="row", columns="col", values="value")
            for name, part in flows
            if part["value"].notna().any()
        }
        if matrices:
            blocks = _blocks(matrices, is_supply, path)
            text = f"{of_table['value'].isna().sum()} cells are not available, and count as 0."
            gaps = [Note("empty-values", text)] if of_table["value"].isna().any() else []
            piece = Piece(
                path, str(region), int(float(str(year))), blocks, stated, axis, notes=notes + gaps
            )
            piece.sector_labels = piece.product_labels = labels
            yield piece


def _in_one_unit(
    cells: pd.DataFrame, unit: str | None
) -> tuple[pd.DataFrame, str | None, list[Note]]:
    units = sorted(set(cells["unit"])) if "unit" in cells else []
    if len(units) < 2:
        return cells, _UNITS.get(units[0], units[0]) if units else None, []
    chosen = "MIO_NAC" if unit and "eur" not in unit.lower() else "MIO_EUR"
    if chosen not in units:
        raise InputError(f"The file mixes the units {listed(units)}. Download one of them.")
    text = f"Of the units {listed(units)}, {chosen} was read; --unit chooses."
    return cells[cells["unit"] == chosen], _UNITS[chosen], [Note("unit", text)]


def _blocks(matrices: dict[str, pd.DataFrame], is_supply: bool, path: Path) -> Blocks:
    origins = {"DOM": "domestic", "IMP": "abroad"}
    if is_supply or ("TOTAL" in matrices and not set(origins) <= set(matrices)):
        origins = {"TOTAL": "total"}
    used = {origin: _plain(matrices[flow]) for flow, origin in origins.items() if flow in matrices}
    if not {"total", "domestic"} & set(used):
        raise InputError(f"{path.name} has no stk_flow TOTAL or DOM. Download it with codes.")
    home = used.get("domestic", used.get("total"))
    assert home is not None
    sectors = _leaves(
        home.fillna(0).abs().loc[[c for c in home.index if _SECTOR.fullmatch(c)]].sum()
    )
    every = pd.concat(used.values()).fillna(0).abs()
    products = _leaves(every[list(sectors)].sum(axis=1).groupby(level=0).sum())
    if not (sectors and products):
        raise InputError(
            f"{path.name} has no NACE or CPA codes. Download it with codes, not labels."
        )
    if set(products) <= set(sectors):
        products = sectors

    def cut(
        frame: pd.DataFrame, rows: Codes | dict[str, str], cols: Codes | dict[str, str]
    ) -> Block:
        values = frame.reindex(index=list(rows), columns=list(cols)).fillna(0.0).to_numpy()
        names = (tuple(side.values()) if isinstance(side, dict) else side for side in (rows, cols))
        return Block(next(names), next(names), values)

    if is_supply:
        return {
            ("supply", ""): cut(home, products, sectors),
            ("imports", ""): cut(home, products, {"P7": "abroad"}),
        }
    present = set(home.dropna(axis="columns", how="all").columns)
    finals: dict[str, str] = {}
    for options in _FINAL:
        found = next((option for option in options if present.intersection(option)), {})
        finals |= {code: name for code, name in found.items() if code in present}
        if {"P5", "P5G"} & set(finals):
            break
    trade = ["P6"] if "P6" in present else sorted(present & {"P6_B0", "P6_D0", "P6_S21", "P6_S22"})
    blocks: Blocks = {}
    for origin, frame in used.items():
        blocks["intermediate", origin] = cut(frame, products, sectors)
        blocks["final", origin] = cut(frame, products, finals).used_cols()
        blocks["exports", origin] = Block.column(
            products, "abroad", cut(frame, products, tuple(trade)).row_sums()
        )
    margins = home.combine_first(_plain(matrices["TOTAL"])) if "TOTAL" in matrices else home
    margins = margins.assign(exports=margins.reindex(columns=trade).sum(axis=1))
    users = {code: code for code in sectors} | finals | {"exports": "exports"}
    blocks["output", ""] = cut(margins, {"P1": "output"}, sectors)
    if not blocks["output", ""].values.any():
        raise InputError(f"{path.name} lacks output (P1). Download all rows of the table.")
    blocks["product_taxes", ""] = cut(margins, {"D21X31": "net"}, users).used_cols()
    gross = cut(margins, {"B1G": "gross"}, sectors)
    divisions = (cut(margins, components, sectors) for components in _COMPONENTS)
    blocks["value_added", ""] = next(
        (
            division
            for division in divisions
            if np.allclose(
                division.col_sums(), gross.values[0], _ROUNDING, LAST_DIGIT * gross.values.max()
            )
        ),
        gross,
    )
    if list(used) == ["domestic"]:
        blocks["imported_inputs", ""] = cut(home, {"IMP": "abroad"}, users).used_cols()
    elif "total" in used and "P7" in home.index:
        imports = cut(home, ("P7",), products).values[0]
        blocks["imports", ""] = Block.column(products, "abroad", imports).used_cols()
    return {key: block for key, block in blocks.items() if block.values.size}


def _plain(frame: pd.DataFrame) -> pd.DataFrame:
    def bare(code: str) -> str:
        return code.removeprefix("CPA_")

    kept = frame.drop(index="CPA_TOTAL", columns="CPA_TOTAL", errors="ignore")
    return kept.rename(index=bare, columns=bare)


def _leaves(sizes: "pd.Series[float]") -> Codes:
    """The NACE codes that do not overlap: an aggregate gives way to parts that add up to it."""
    covers = {
        str(code): _divisions(str(code)) for code in sizes.index if _SECTOR.fullmatch(str(code))
    }
    kept = set(covers)
    for code in sorted(covers, key=lambda candidate: len(covers[candidate])):
        parts = [
            part
            for part in kept
            if covers[part] < covers[code] or (covers[part] == covers[code] and part > code)
        ]
        if parts and code in kept:
            whole = sizes[code] == 0 or sizes[parts].sum() >= _NEARLY_ALL * sizes[code]
            kept -= {code} if whole and sizes[parts].sum() else set(parts)
    return tuple(sorted(kept))


def _divisions(code: str) -> frozenset[str]:
    letter, numbers = code[0], [int(digits) for digits in re.findall(r"\d\d", code)]
    spanned = range(numbers[0], numbers[-1] + 1) if numbers else range(100)
    halves = code[-1] if numbers and code[-1] in "AB" else "AB"
    return frozenset(f"{letter}{number}{half}" for number in spanned for half in halves)
