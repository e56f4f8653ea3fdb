"""The blocks of one country's table in one year, from its matrices of Eurostat's codes."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.arrays import Codes
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.precision import LAST_DIGIT, ROUNDING_SHARE
from ioanalytics.table.rules import Blocks
from warehouse.readers.eurostat.nace import is_sector, leaves

_ROUNDING = 1e-3
"""Components within this share of gross value added are all of it."""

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
_EXPORT_PARTS = ("P6_B0", "P6_D0", "P6_S21", "P6_S22")
_VALUATION = {"OTTM": "trade_margins", "D21X31": "product_taxes"}

EurostatCodes = Codes | Mapping[str, str]
"""Eurostat's codes; or those with the name that each is stored by."""


def table_blocks(
    uses: Mapping[str, pd.DataFrame], supply: pd.DataFrame | None, valuation: str | None
) -> tuple[Blocks, list[Note]]:
    """`uses` has a matrix for each stk_flow. Without `supply`, the table is symmetric."""
    used = _by_origin(uses)
    home = used["domestic"] if "domestic" in used else used["total"]
    margins = home.combine_first(uses["TOTAL"]) if "TOTAL" in uses else home
    products, sectors = _axes(list(used.values()), supply)
    finals, trade = _final_columns(home)
    blocks: Blocks = {}
    for origin, frame in used.items():
        blocks["intermediate", origin] = _cut(frame, products, sectors)
        blocks["final", origin] = _cut(frame, products, finals).used_cols()
        exports = _cut(frame, products, trade).row_sums()
        blocks["exports", origin] = Block.column(products, "abroad", exports)
    margins = margins.assign(exports=margins.reindex(columns=list(trade)).sum(axis=1))
    users = {code: code for code in sectors} | finals | {"exports": "exports"}
    blocks["output", ""] = _cut(margins, {"P1": "output"}, sectors)
    if not blocks["output", ""].values.any():
        raise InputError("It lacks output (P1). Download all rows of the table.")
    blocks["value_added", ""] = _value_added(margins, sectors)
    if valuation == "basic":
        blocks["product_taxes", ""] = _cut(margins, {"D21X31": "net"}, users).used_cols()
    if list(used) == ["domestic"]:
        blocks["imported_inputs", ""] = _cut(home, {"IMP": "abroad"}, users).used_cols()
    elif supply is None and "total" in used and "P7" in home.index:
        imports = _cut(home, ("P7",), products).values[0]
        blocks["imports", ""] = Block.column(products, "abroad", imports).used_cols()
    read = [(frame, products, (*sectors, *finals, *trade)) for frame in used.values()]
    read.append((margins, ("P1", "B1G"), sectors))
    notes = []
    if supply is not None:
        notes += [_require_margins(supply)] if valuation == "purchasers" else []
        for name, lines in _supply_columns(sectors, list(used), valuation).items():
            blocks[name, ""] = _cut(supply, products, lines)
            read.append((supply, products, tuple(lines)))
    if gaps := [cell for frame, rows, cols in read for cell in _unavailable(frame, rows, cols)]:
        _require_nearly_whole(blocks, margins, gaps)
        text = f"{len(gaps):,} cells are not available, and count as 0: {listed(gaps, 3)}."
        notes.append(Note("empty-values", text))
    return {key: block for key, block in blocks.items() if block.values.size}, notes


def _supply_columns(
    sectors: Codes, origins: list[str], valuation: str | None
) -> dict[str, EurostatCodes]:
    columns: dict[str, EurostatCodes] = {"supply": sectors}
    if origins != ["domestic"]:
        columns["imports"] = {"P7": "abroad"}
    if valuation == "purchasers":
        columns["valuation"] = _VALUATION
    return columns


def _by_origin(uses: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    origins = {"DOM": "domestic", "IMP": "abroad"}
    if "TOTAL" in uses and not set(origins) <= set(uses):
        origins = {"TOTAL": "total"}
    used = {origin: uses[flow] for flow, origin in origins.items() if flow in uses}
    if not {"total", "domestic"} & set(used):
        raise InputError("It has no stk_flow TOTAL or DOM. Download it with codes.")
    return used


def _axes(uses: list[pd.DataFrame], supply: pd.DataFrame | None) -> tuple[Codes, Codes]:
    """The products and the sectors, measured by their flows in each matrix."""
    down, across = [], []
    for frame in [pd.concat(uses), *([] if supply is None else [supply])]:
        flows = frame.loc[frame.index.map(is_sector), frame.columns.map(is_sector)].abs()
        down.append(flows.sum(axis=1).groupby(level=0).sum())
        across.append(flows.sum())
    if supply is None:
        products = sectors = leaves([*down, *across])
    else:
        products, sectors = leaves(down), leaves(across)
    if not (sectors and products):
        raise InputError("It has no NACE or CPA codes. Download it with codes, not labels.")
    return sectors if set(products) <= set(sectors) else products, sectors


def _final_columns(frame: pd.DataFrame) -> tuple[dict[str, str], Codes]:
    """The categories of final use by their codes, and the codes of exports."""
    present = set(frame.dropna(axis="columns", how="all").columns)
    finals: dict[str, str] = {}
    for options in _FINAL:
        found = next((option for option in options if present.intersection(option)), {})
        finals |= {code: name for code, name in found.items() if code in present}
        if {"P5", "P5G"} & set(finals):
            break
    parts = tuple(code for code in _EXPORT_PARTS if code in present)
    return finals, ("P6",) if "P6" in present else parts


def _value_added(margins: pd.DataFrame, sectors: Codes) -> Block:
    gross = _cut(margins, {"B1G": "gross"}, sectors)
    slack = LAST_DIGIT * gross.values.max()
    for components in _COMPONENTS:
        division = _cut(margins, components, sectors)
        if np.allclose(division.col_sums(), gross.values[0], _ROUNDING, slack):
            return division
    return gross


def _require_margins(supply: pd.DataFrame) -> Note:
    present = supply.dropna(axis="columns", how="all").columns
    if missing := [code for code in _VALUATION if code not in present]:
        raise InputError(
            f"Its use is at purchasers' prices, and its supply lacks {listed(missing)}. Download "
            "all columns of naio_10_cp15, or use at basic prices (cp1610)."
        )
    text = "Eurostat gives trade and transport margins as one; both are in trade_margins."
    return Note("joint-margins", text)


def _cut(frame: pd.DataFrame, rows: EurostatCodes, cols: EurostatCodes) -> Block:
    values = frame.reindex(index=list(rows), columns=list(cols)).fillna(0.0).to_numpy()
    names = [tuple(side.values()) if isinstance(side, Mapping) else side for side in (rows, cols)]
    return Block(names[0], names[1], values)


def _unavailable(frame: pd.DataFrame, rows: Codes, cols: Codes) -> list[str]:
    """Eurostat marks such a cell with a colon, or leaves its line out of the file."""
    gaps = frame.reindex(index=list(rows), columns=list(cols)).isna().to_numpy()
    return [f"{rows[row]} / {cols[col]}" for row, col in np.argwhere(gaps).tolist()]


def _require_nearly_whole(blocks: Blocks, margins: pd.DataFrame, gaps: list[str]) -> None:
    """Confidential sectors can hide much of an economy, which zeros would misstate."""
    output = blocks["output", ""]
    printed = _cut(margins, ("P1",), ("TOTAL",)).values.sum() or output.values.sum()
    costs = sum(
        block.on(cols=output.cols).values.sum()
        for (name, _), block in blocks.items()
        if name in ("intermediate", "imported_inputs", "product_taxes", "value_added")
    )
    found = min(costs, output.values.sum())
    if found < (1 - ROUNDING_SHARE) * printed:
        raise InputError(
            f"{len(gaps):,} cells are not available ({listed(gaps, 3)}), and the others account "
            f"for only {amount(found)} of an output of {amount(printed)}."
        )
