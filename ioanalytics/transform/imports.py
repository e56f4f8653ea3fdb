"""Between total flows and flows by origin."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS, USE_BLOCKS, role
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import CANCELLED, DUST, LAST_DIGIT, NEGLIGIBLE, ROUNDING_SHARE
from ioanalytics.table.rules import Blocks
from ioanalytics.transform.valuation import at_basic_prices

NEVER_IMPORTED = ("inventories", "discrepancy")


def split_imports(
    table: Table, import_matrix: pd.DataFrame | Mapping[str, pd.DataFrame] | None = None
) -> Table:
    """Divide a total table into domestic and imported flows.

    Each product's import share, `imports / (intermediate + final use)` held to 0..1, applies to all
    its users. Exports, inventories and the discrepancy are domestic, except that imports beyond use
    are re-exports and, beyond those, go to inventories.

    Args:
        table: A table of total flows, with imports by product.
        import_matrix: Official imported intermediate use, products by sectors; or one such frame
            for each partner. The rule then spreads only the rest of the imports.

    Returns:
        The table with its flows by origin.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> table = table_from_frames(
    ...     "X", 2020, intermediate=one(40).to_frame("goods"), final=one(60), imports=one(25),
    ...     output=one(75))
    >>> split_imports(table).frame("intermediate", "domestic")["goods"].tolist()
    [30.0]
    """
    require_table(table)
    table.require("Splitting imports", "symmetric", "supply-use")
    if table.is_split:
        raise InputError(f"{table.title} is already split by origin.")
    table = at_basic_prices(table)
    require_listed_imports(table)
    imports = _by_partner(table.part("imports"))
    flows, final, exports = (table.part(name) for name in USE_BLOCKS)
    official = None if import_matrix is None else _official(table, import_matrix, imports)
    if official is not None:
        taken = [official[partner].sum(axis=1) for partner in imports.cols]
        imports = imports.with_values(imports.values - np.array(taken).T)

    shared = np.array([role(code) not in NEVER_IMPORTED for code in final.cols], dtype=bool)
    use = final.values[:, shared].sum(axis=1) + (flows.row_sums() if official is None else 0)
    total = imports.row_sums()
    share = np.clip(ratio(total, np.maximum(use, 0)), 0, 1)
    sold = np.maximum(exports.values, 0)
    re_exports = np.clip(total - share * use, 0, sold.sum(axis=1))
    partner_share = shares(imports.values, axis=1)
    stocked = imports.values - (share * use + re_exports)[:, None] * partner_share
    stocked[abs(stocked) <= DUST * abs(table.by_product("imports"))[:, None]] = 0

    blocks = {key: block for key, block in table.blocks.items() if key[0] not in USE_BLOCKS}
    imported: dict[str, list[Block]] = {name: [] for name in USE_BLOCKS}
    for at, partner in enumerate(imports.cols):
        from_partner = partner_share[:, at, None]
        inputs = (
            flows.values * share[:, None] * from_partner if official is None else official[partner]
        )
        stocks = Block.column(table.products, "inventories", stocked[:, at])
        parts = (
            flows.with_values(inputs),
            (final * (share[:, None] * from_partner * shared) + stocks).used_cols(),
            exports.with_values(
                shares(sold, axis=1) * re_exports[:, None] * from_partner
            ).used_cols(),
        )
        for name, part in zip(USE_BLOCKS, parts, strict=True):
            blocks[name, partner] = part
            imported[name].append(part)
    for name, whole in zip(USE_BLOCKS, (flows, final, exports), strict=True):
        blocks[name, "domestic"] = _remainder(whole, imported[name])
    return table.derive(blocks, *_split_notes(table, official is None, re_exports, stocked))


def derive_imports(table: Table) -> Table:
    """Give a total table that lists no imports the residual: total demand less output.

    Args:
        table: A table of total flows.

    Returns:
        The table with imports by product.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> table = table_from_frames(
    ...     "X", 2020, intermediate=one(40).to_frame("goods"), final=one(75), output=one(100))
    >>> derive_imports(table).by_product("imports").tolist()
    [15.0]
    """
    require_table(table)
    table.require("Deriving imports", "symmetric", "supply-use")
    if table.is_split or table.part("imports").values.any():
        raise InputError(f"{table.title} already has imports, so there are none to derive.")
    table = at_basic_prices(table)
    residual = table.use_of() - table.product_output()
    partner = "abroad" if set(map(role, table.part("exports").cols)) <= {"abroad"} else "outside"
    blocks: Blocks = dict(table.blocks)
    blocks["imports", ""] = Block.column(table.products, partner, np.maximum(residual, 0))
    total = amount(np.maximum(residual, 0).sum())
    notes = [Note("derived-imports", f"Imports are total demand less output: {total} in all.")]
    if (unsold := np.maximum(-residual, 0)).any():
        column = Block.column(table.products, "discrepancy", unsold)
        blocks["final", "total"] = table.part("final") + column
        text = (
            f"Output exceeds demand for {listed(marked(table.products, unsold > 0))}, by "
            f"{amount(unsold.sum())} in all. That is stored as a discrepancy in final use."
        )
        notes.append(Note("unsold-output", text))
    return table.derive(blocks, *notes)


def as_domestic(table: Table) -> Table:
    """The table split by origin: as it is, or else by proportionality."""
    return table if table.is_split else split_imports(table)


def as_total(table: Table) -> Table:
    """The table with flows of all origins together, and its imports by product.

    Args:
        table: A symmetric or supply-use table.

    Returns:
        The table with total flows. One that has them already is returned as it is.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> flows = {"domestic": one(8).to_frame("goods"), "abroad": one(2).to_frame("goods")}
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=one(50))
    >>> as_total(table).frame("intermediate", "total")["goods"].tolist()
    [10.0]
    """
    require_table(table)
    if not table.is_split:
        return table
    if not has_imports_by_product(table):
        raise InputError(
            f"{table.title} has no imports by product, only by user, so its total flows are "
            "unknown. Use a method or basis that works on domestic flows."
        )
    blocks = {key: block for key, block in table.blocks.items() if key[0] not in USE_BLOCKS}
    blocks |= {(name, "total"): table.part(name) for name in USE_BLOCKS}
    blocks["imports", ""] = table.imports()
    text = f"Total flows are the sum of the domestic and imported flows of {table.title}."
    return table.derive(blocks, Note("total-flows", text))


def has_imports_by_product(table: Table) -> bool:
    """False if a split table knows some partner's deliveries only as column totals."""
    lumped = table.part("imported_inputs")
    partners = {role(code) for code in marked(lumped.rows, lumped.values.any(axis=1))}
    return not table.is_split or all(table.has("intermediate", partner) for partner in partners)


def require_listed_imports(table: Table) -> None:
    """Refuse a total table whose demand shows imports that it does not list."""
    if table.is_split or table.has("imports"):
        return
    made = table.product_output()
    excess = np.maximum(table.use_of() - made, 0).sum()
    if excess > ROUNDING_SHARE * made.sum():
        raise InputError(
            f"{table.title} has total flows and lists no imports, yet demand exceeds output by "
            f"{amount(excess)}. Derive them as the residual with `derive_imports()`."
        )


def _by_partner(imports: Block) -> Block:
    present = tuple(name for name in PARTNERS if imports.cols_with(name).cols)
    values = np.array([imports.cols_with(name).row_sums() for name in present])
    return Block(imports.rows, present, values.reshape(-1, len(imports.rows)).T)


def _official(
    table: Table, given: pd.DataFrame | Mapping[str, pd.DataFrame], imports: Block
) -> dict[str, Array]:
    """Imported intermediate use by partner, checked against the table."""
    if not imports.cols:
        raise InputError(f"{table.title} lists no imports for the import matrix to be part of.")
    if isinstance(given, pd.DataFrame):
        given = {imports.cols[0]: given}
    matrices = {
        partner: np.zeros_like(table.part("intermediate").values) for partner in imports.cols
    }
    for partner, frame in given.items():
        block = Block.from_frame(frame)
        unknown = set(block.rows) - set(table.products) | set(block.cols) - set(table.sectors)
        if unknown or partner not in matrices:
            raise InputError(
                f"The import matrix has {listed(sorted(unknown) or [partner])}, which "
                f"{table.title} does not. Use the table's own codes."
            )
        matrices[partner] = block.on(table.products, table.sectors).values
    together = np.sum(list(matrices.values()), axis=0)
    use = table.part("intermediate").values
    excess = together - np.maximum(use, 0) * (1 + LAST_DIGIT) - NEGLIGIBLE * use.max()
    if not (excess <= 0).all():
        row, col = np.argwhere(~(excess <= 0))[0]
        raise InputError(
            f"The import matrix gives {amount(together[row, col])} for {table.products[row]} / "
            f"{table.sectors[col]}, where {table.title} uses {amount(use[row, col])} in all. "
            "Check its unit and year."
        )
    return matrices


def _remainder(whole: Block, parts: list[Block]) -> Block:
    rest = whole
    for part in parts:
        rest = rest + part * -1.0
    # A wholly imported cell must come out as zero, not as dust of either sign.
    dust = abs(rest.values) <= CANCELLED * abs(whole.on(rest.rows, rest.cols).values)
    return rest.with_values(np.where(dust, 0.0, rest.values))


def _split_notes(table: Table, proportional: bool, re_exports: Array, stocked: Array) -> list[Note]:
    how = (
        "by proportionality: every user of a product has its average import share"
        if proportional
        else "by the official import matrix; the rest of the imports went to final use pro rata"
    )
    notes = [Note("import-split", f"The imports of {table.title} were split {how}.")]
    for topic, values, where in (
        ("re-exports", re_exports, "beyond domestic use count as re-exports"),
        ("imports-to-inventories", stocked.sum(axis=1), "that fit no use went to inventories"),
    ):
        matters = abs(values) > NEGLIGIBLE * abs(table.by_product("imports"))
        if matters.any():
            codes = listed(marked(table.products, matters))
            text = f"In {table.title}, imports of {codes} {where} ({amount(values.sum())})."
            notes.append(Note(topic, text))
    return notes
