"""From a supply-use table to a symmetric one (United Nations 2018, ch. 12; Almon 2000)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Mask, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    CATEGORY_COLUMN_BLOCKS,
    PARTNERS,
    USE_BLOCKS,
    role,
)
from ioanalytics.table.checks import imbalance_notes, intermediate_cost
from ioanalytics.table.errors import InputError, amount, listed, require_choice
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import DUST
from ioanalytics.table.rules import Blocks
from ioanalytics.transform.aggregation import undivided_where_mixed
from ioanalytics.transform.almon import almon_transform
from ioanalytics.transform.valuation import at_basic_prices

_SINGULAR = 1e12
"""With this condition number, an inverse keeps four digits at most."""

Transform = Callable[[Array], Array]


class TransformationModel(NamedTuple):
    """A route to a symmetric table.

    `transform` takes the supply matrix and the hybrid mask. By product, its result turns
    industry columns into product columns; by industry, product rows into industry rows.
    """

    axis: str
    assumption: str
    transform: Callable[[Block, Array], Transform]


def _product_technology(supply: Block, _: Array) -> Transform:
    matrix = _inverse(supply.values) * supply.row_sums()
    return lambda values: values @ matrix


def _industry_technology(supply: Block, _: Array) -> Transform:
    matrix = shares(supply.values, axis=0).T
    return lambda values: values @ matrix


def _fixed_industry_sales(supply: Block, _: Array) -> Transform:
    matrix = _inverse(shares(supply.values, axis=0))
    return lambda values: matrix @ values


def _fixed_product_sales(supply: Block, _: Array) -> Transform:
    matrix = shares(supply.values, axis=1).T
    return lambda values: matrix @ values


def _hybrid(supply: Block, mask: Array) -> Transform:
    primary = supply.values * mask
    made_by = _inverse(shares(primary, axis=0)) * primary.sum(axis=1) + (supply.values - primary).T
    matrix = ratio(made_by, supply.col_sums()[:, None])
    return lambda values: values @ matrix


def _almon(supply: Block, _: Array) -> Transform:
    _inverse(supply.values)  # Product technology has no single answer for a singular matrix.
    return almon_transform(supply)


MODELS = {
    "A": TransformationModel("product", "product technology", _product_technology),
    "B": TransformationModel("product", "industry technology", _industry_technology),
    "C": TransformationModel("industry", "fixed industry sales structure", _fixed_industry_sales),
    "D": TransformationModel("industry", "fixed product sales structure", _fixed_product_sales),
    "hybrid": TransformationModel(
        "product", "product technology where the mask is 1, else industry", _hybrid
    ),
    "almon": TransformationModel("product", "product technology without negatives", _almon),
}


def model_name(model: str) -> str:
    """A model's registered name, whatever its case."""
    name = model.upper() if len(model) == 1 else model.lower()
    require_choice("model", name, MODELS)
    return name


def symmetrize(table: Table, model: str = "D", mask: pd.DataFrame | None = None) -> Table:
    """A symmetric table from a supply-use table.

    With `S` supply, `U` use, `C = S / g` and `D = S' / q`, the flows are `U (D')^-1` in model A, `U
    C'` in B, `C^-1 U` in C and `D U` in D.

    Args:
        table: A supply-use table, total or split by origin.
        model: "A", "B", "C", "D", "hybrid" or "almon".
        mask: For the hybrid model: products by industries, with 1 in the supply cells that follow
            product technology.

    Returns:
        The symmetric table: by industry for models C and D, and else by product.

    >>> from ioanalytics import table_from_frames
    >>> supply = pd.DataFrame([[75.0, 25.0]], ["food"], ["farms", "mills"])
    >>> use = pd.DataFrame([[20.0, 8.0]], ["food"], ["farms", "mills"])
    >>> table = table_from_frames("X", 2020, supply=supply, intermediate=use, output=supply.sum())
    >>> symmetrize(table, "D").frame("intermediate").loc["farms"].tolist()
    [15.0, 6.0]
    """
    require_table(table)
    table.require("Symmetrizing", "supply-use")
    name = model_name(model)
    if (mask is None) == (name == "hybrid"):
        raise InputError("The hybrid model needs `mask=`, and no other model takes one.")
    table = at_basic_prices(table)
    chosen, supply = MODELS[name], table.part("supply")
    try:
        transform = chosen.transform(supply, _mask_values(table, mask))
    except InputError as error:
        raise InputError(f"Model {name} cannot be used on {table.title}: {error}") from None
    table = table.replace(notes=(*table.notes, *imbalance_notes(table)))
    convert = _by_product if chosen.axis == "product" else _by_industry
    result = convert(table, transform)
    if name == "almon":
        result = _value_added_as_residual(result)
    text = f"Made symmetric, {chosen.axis} by {chosen.axis}, by model {name} ({chosen.assumption})."
    return result.derive(dict(result.blocks), Note("model", text), *_negative_notes(result, name))


def _by_product(table: Table, transform: Transform) -> Table:
    products, count = table.products, len(table.sectors)
    made = table.product_output()
    idle = ~table.part("supply").values.any(axis=0)
    heirs = np.array(
        [
            np.arange(len(products)) == products.index(code)
            if code in products
            else made / made.sum()
            for code in marked(table.sectors, idle)
        ]
    ).reshape(-1, len(products))
    blocks: Blocks = {("output", ""): Block.row("output", products, made)}
    inherited = False
    for key, block in table.blocks.items():
        if key[0] in CATEGORY_COLUMN_BLOCKS:
            blocks[key] = block
        elif key[0] not in ("supply", "output"):
            of_industries, others = block.values[:, :count], block.values[:, count:]
            inherited |= bool(of_industries[:, idle].any())
            moved = transform(of_industries * ~idle) + of_industries[:, idle] @ heirs
            cols = products + block.cols[count:]
            blocks[key] = Block(block.rows, cols, np.hstack([moved, others]))
    text = (
        f"Industry {listed(marked(table.sectors, idle))} has costs but no output. They went to "
        "the product of the same code, or else to all products by their output."
    )
    return table.derive(
        undivided_where_mixed(blocks),
        *([Note("idle-industry", text)] if inherited else []),
        sectors=products,
        axis="product",
        sector_labels=table.product_labels,
    )


def _by_industry(table: Table, transform: Transform) -> Table:
    unmade = table.product_output() == 0
    blocks: Blocks = {}
    for key, block in table.blocks.items():
        if key[0] in (*USE_BLOCKS, "imports"):
            moved = transform(block.values * ~unmade[:, None])
            blocks[key] = Block(table.sectors, block.cols, moved)
        elif key[0] != "supply":
            blocks[key] = block
    notes = []
    carried = _use_as_imported_inputs(table, unmade)
    if carried.values.any():
        blocks["imported_inputs", ""] = table.part("imported_inputs") + carried
        text = (
            f"No industry makes {listed(marked(table.products, unmade))}, so its use "
            f"({amount(carried.values.sum())}) is carried as imported inputs."
        )
        notes.append(Note("not-made-here", text))
    return table.derive(blocks, *notes, products=table.sectors, axis="industry")


def _use_as_imported_inputs(table: Table, unmade: Mask) -> Block:
    """All use of the `unmade` products, by partner and user."""
    imports = table.imports()
    partners = tuple(map(role, imports.cols))
    weights = shares(imports.values, axis=1)
    carried = Block((), (), np.zeros((0, 0)))
    if not unmade.any():
        return carried
    for (name, origin), block in table.blocks.items():
        if name not in USE_BLOCKS:
            continue
        if name == "exports":
            block = Block.column(block.rows, "exports", block.row_sums())
        if origin in PARTNERS:
            sources = [(origin, np.ones(len(unmade)))]
        else:
            unexplained = ((partners or PARTNERS)[0], np.where(weights.any(axis=1), 0.0, 1.0))
            sources = [*zip(partners, weights.T, strict=True), unexplained]
        for partner, weight in sources:
            carried = carried + Block.row(partner, block.cols, (weight * unmade) @ block.values)
    return carried.used_cols()


def _value_added_as_residual(table: Table) -> Table:
    added = table.of_sectors("value_added")
    moved = table.by_sector("output") - intermediate_cost(table) - added.col_sums()
    undivided = added.on(rows=("gross",)).col_sums() != 0
    surplus = next((code for code in added.rows if role(code) == "surplus"), None)
    if surplus is None and added.rows and not undivided.any():
        surplus = "surplus"
    added = added + Block.row("gross", table.sectors, moved * (undivided | (surplus is None)))
    if surplus is not None:
        added = added + Block.row(surplus, table.sectors, moved * ~undivided)
    added = added.on(rows=tuple(marked(added.rows, added.values.any(axis=1))))
    worst = int(np.argmax(abs(moved)))
    text = (
        f"Value added is the column residual. It moved by {amount(abs(moved).sum() / 2)} among "
        f"products ({ratio(abs(moved).sum() / 2, added.values.sum()):.2%} of the total), most of "
        f"all in {table.sectors[worst]} ({amount(moved[worst])})."
    )
    paid = table.part("value_added")
    by_final_users = paid.on(cols=paid.cols[len(table.sectors) :])
    added = added + by_final_users if by_final_users.cols else added
    blocks = dict(table.blocks) | {("value_added", ""): added}
    return table.derive(blocks, Note("value-added-moved", text))


def _inverse(supply: Array) -> Array:
    """The inverse over the products that are made and the industries that work; zero elsewhere."""
    rows, cols = supply.any(axis=1), supply.any(axis=0)
    if rows.sum() != cols.sum():
        raise InputError(
            f"it needs a square supply matrix, and this has {rows.sum()} products made by "
            f"{cols.sum()} industries. Use model B or D, or aggregate products and industries to "
            "the same groups first, with `aggregate_sectors()`."
        )
    inverse = np.zeros(supply.shape[::-1])
    if rows.any():
        active = supply[np.ix_(rows, cols)]
        if not np.linalg.cond(active / abs(active).sum(axis=0), 1) < _SINGULAR:
            raise InputError(
                "its supply matrix is singular: some industry's product mix is a combination of "
                "others'. Use model B or D, or merge those industries (`aggregate_sectors()`)."
            )
        inverse[np.ix_(cols, rows)] = np.linalg.inv(active)
    return inverse


def _mask_values(table: Table, mask: pd.DataFrame | None) -> Array:
    if mask is None:
        return np.zeros(0)
    block = Block.from_frame(mask)
    unknown = set(block.rows) - set(table.products) | set(block.cols) - set(table.sectors)
    if unknown:
        raise InputError(f"the mask has the unknown code {listed(sorted(unknown))}.")
    if not np.isin(block.values, (0, 1)).all():
        raise InputError("the mask may hold only 1 (product technology) and 0.")
    return block.on(table.products, table.sectors).values


def _negative_notes(table: Table, model: str) -> list[Note]:
    flows = [block.values for key, block in table.blocks.items() if key[0] == "intermediate"]
    dust = DUST * max(values.max() for values in flows)
    negative = np.concatenate([values[values < -dust] for values in flows])
    text = (
        f"{negative.size} intermediate flows are negative, {amount(negative.sum())} in all; "
        "they were kept. "
    )
    if model in ("B", "D", "almon"):
        text += "They come from negative cells of the supply or the use table."
    else:
        text += "Models B, D and almon avoid them."
    return [Note("negative-flows", text).touching(negative, flows)] if negative.size else []
