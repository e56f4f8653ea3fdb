"""Merging sectors, and adding up regions."""

from collections.abc import Mapping, Sequence

import numpy as np

from ioanalytics.table import Label, Note, PrintedTotal, Table
from ioanalytics.table.abroad import estimate_of_sum, undivided_exports, with_shares_of
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block, require_distinct
from ioanalytics.table.categories import (
    ALL_PRODUCTS,
    CATEGORY_COLUMN_BLOCKS,
    PRODUCT_ROW_BLOCKS,
    role,
)
from ioanalytics.table.detail import least_sure
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.model import require_table
from ioanalytics.table.overlaps import outermost
from ioanalytics.table.rules import Blocks, add_block
from ioanalytics.table.trade import TRADE_BLOCKS, is_listed, stated_totals
from ioanalytics.transform.imports import split_imports
from ioanalytics.transform.valuation import at_basic_prices

Groups = Mapping[str, str | Mapping[str, float]]
Weights = Mapping[str, Mapping[str, float]]

_WEIGHT_ROUNDING = 0.011
"""Thirds may be typed as 0.33."""


def aggregate_sectors(
    table: Table,
    groups: Groups,
    *,
    product_groups: Groups | None = None,
    keep_unmapped: bool = False,
) -> Table:
    """Sum the sectors of each group. Groups stand in the order of their first member.

    A code may have several groups with weights that add up to 1, as `{"a": {"x": 0.3, "y": 0.7}}`;
    its row and its column are then split in those proportions.

    Args:
        table: A table or accounts.
        groups: Each code's group, or its groups with weights.
        product_groups: The same for a supply-use table's products; by default `groups`.
        keep_unmapped: Leave a code without a group as it is, instead of refusing it.

    Returns:
        The table with one sector for each group.

    >>> import pandas as pd
    >>> from ioanalytics import table_from_frames
    >>> table = table_from_frames("X", 2020, output=pd.Series({"rice": 3.0, "tea": 2, "oil": 9}))
    >>> aggregate_sectors(table, {"rice": "farms", "tea": "farms", "oil": "oil"}).output.to_dict()
    {'farms': 5.0, 'oil': 9.0}
    """
    require_table(table)
    by_product = groups if product_groups is None or table.kind != "supply-use" else product_groups
    unmapped = [code for code in table.sectors if code not in groups]
    unmapped += [c for c in table.products if c not in by_product and c != ALL_PRODUCTS]
    unmapped = list(dict.fromkeys(unmapped))
    if unmapped and not keep_unmapped:
        raise InputError(
            f"The map gives no group for {listed(unmapped)} of {table.title}. Add them, or pass "
            "`keep_unmapped=True` to leave them as they are."
        )
    of_sectors = {code: weights_of(code, groups.get(code, code)) for code in table.sectors}
    of_products = {code: weights_of(code, by_product.get(code, code)) for code in table.products}

    blocks: Blocks = {}
    for key, block in table.blocks.items():
        by_row = of_products if key[0] in PRODUCT_ROW_BLOCKS else {}
        by_col = {} if key[0] in CATEGORY_COLUMN_BLOCKS else of_sectors
        rows, values = regrouped(block.rows, block.values, by_row)
        cols, values = regrouped(block.cols, values.T, by_col)
        blocks[key] = Block(rows, cols, values.T)

    sectors, products = (
        tuple(dict.fromkeys(group for weights in side.values() for group in weights))
        for side in (of_sectors, of_products)
    )
    notes = [*joined_by_name(table.sectors, groups), *joined_by_name(table.products, by_product)]
    if unmapped:
        notes.append(Note("unmapped", f"These have no line in the map: {listed(unmapped, 20)}."))
    if split := [code for code, weights in (of_sectors | of_products).items() if len(weights) > 1]:
        text = (
            f"Split by weight, so that all parts have the same input coefficients: {listed(split)}."
        )
        notes.append(Note("split-by-weight", text))
    return table.derive(
        undivided_where_mixed(blocks),
        *notes,
        sectors=sectors,
        products=sectors if set(products) == set(sectors) else products,
        sector_labels=_group_labels(of_sectors, table.sector_labels),
        product_labels=_group_labels(of_products, table.product_labels),
        printed_totals=_totals_of_groups(table.printed_totals, of_sectors),
        estimate=_estimate_of_groups(table, of_products),
        detail=least_sure(
            (group, detail) for code, detail in table.detail.items() for group in of_sectors[code]
        ),
    )


def _estimate_of_groups(table: Table, weights: Weights) -> Estimate | None:
    if table.estimate is None:
        return None
    undivided = undivided_exports(table)
    groups, values = regrouped(undivided.rows, undivided.values, weights)
    return with_shares_of(table.estimate, Block(groups, undivided.cols, values))


def joined_by_name(codes: Sequence[str], groups: Groups) -> list[Note]:
    """A warning for the codes without a line that have the name of a group, and so join it.

    Numbers are refused, since new groups are often numbered afresh.
    """
    names = {name for code in codes if code in groups for name in weights_of(code, groups[code])}
    joined = [code for code in codes if code not in groups and code in names]
    if numbers := [code for code in joined if code.isdecimal()]:
        first = numbers[0]
        raise InputError(
            f"The map has no line for {listed(numbers)}, but has a group of that name. To merge "
            f"them, add the line {first},{first}. To keep them apart, give the group another name."
        )
    text = (
        f"{listed(joined)} has no line in the map, and was merged with the group of its name. To "
        "keep it apart, give the group another name."
    )
    return [Note("joined-by-name", text)] if joined else []


def weights_of(code: str, groups: str | Mapping[str, float]) -> dict[str, float]:
    """A code's groups with their weights, which must add up to 1."""
    if not isinstance(groups, Mapping):
        return {groups: 1.0}
    total = sum(groups.values())
    if not (abs(total - 1) <= _WEIGHT_ROUNDING and min(groups.values()) >= 0):
        raise InputError(
            f"The weights of {code} are {listed(groups.values())}. Give each of its lines a weight "
            "from 0 to 1, so that they add up to 1."
        )
    return {group: weight / total for group, weight in groups.items() if weight}


def regrouped(codes: Codes, values: Array, weights: Weights) -> tuple[Codes, Array]:
    """Rows shared out among their groups. A code without weights stays as it is."""
    links = [
        (at, group, weight)
        for at, code in enumerate(codes)
        for group, weight in weights.get(code, {code: 1.0}).items()
    ]
    sources, groups, factors = zip(*links, strict=True)
    place = {group: at for at, group in enumerate(dict.fromkeys(groups))}
    merged = np.zeros((len(place), values.shape[1]))
    parts = values[list(sources)] * np.array(factors)[:, None]
    np.add.at(merged, [place[group] for group in groups], parts)
    return tuple(place), merged


def aggregate_regions(tables: Sequence[Table], region: str) -> Table:
    """The sum of several regions' tables of one year, in the unit and sector order of the first.

    Trade among the members cannot be told from their other trade, so it stays in exports and
    imports; a note says so. A region that lies in another member, by its code, is left out.

    Args:
        tables: Tables of one kind and year, with the same sectors.
        region: The code of the sum.

    Returns:
        One table of the same kind.

    >>> import pandas as pd
    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> parts = [table_from_frames(code, 2020, output=one(4)) for code in ("N-1", "N-2")]
    >>> aggregate_regions(parts, "N").output.tolist()
    [8.0]
    """
    tables, overlaps = outermost(tables)
    require_distinct([table.region for table in tables])
    first = tables[0]
    if len({(table.kind, table.year) for table in tables}) > 1:
        raise InputError(f"The tables of {region} differ in kind or year, so they cannot be added.")
    notes = [Note("members", f"The sum of {listed((table.region for table in tables), 40)}.")]
    notes += overlaps
    if len({table.has("valuation") for table in tables}) > 1:
        tables = [at_basic_prices(table) for table in tables]
        notes += [note for table in tables for note in table.notes if note.topic == "revalued"]
    # A member that states no unit cannot say what the others are to be converted to.
    units = next((table for table in tables if table.unit), tables[0])
    if len({table.is_split for table in tables}) > 1:
        tables = [table if table.is_split else split_imports(table) for table in tables]
        notes.append(
            Note(
                "split",
                (
                    "Regions with total flows were first split into domestic and imported flows, "
                    "by each product's import share."
                ),
            )
        )
    members = []
    for table in tables:
        ordered, renamed = in_order_of(table, first)
        converted, conversion = in_unit_of(ordered, units)
        members.append(converted)
        notes += renamed + conversion
    _require_same_coverage(members)
    summed = weighted_sum(members, [1.0] * len(members))
    if len(members) > 1 and _trades_with_regions(summed):
        text = (
            "Trade among the regions of a group still counts as trade with other regions. So "
            "domestic flows and multipliers are too low for the group as a whole."
        )
        notes.append(Note("internal-trade", text))
    detail = least_sure(mark for member in members for mark in member.detail.items())
    return summed.replace(
        region=region, unit=units.unit, notes=notes, printed_totals=(), detail=detail
    )


def weighted_sum(tables: Sequence[Table], weights: Sequence[float]) -> Table:
    """Cell by cell, for tables on the same sectors and in the same unit."""
    blocks: Blocks = {}
    for table, weight in zip(tables, weights, strict=True):
        terms = dict(table.blocks)
        if table.is_split and any(other.has("imports") for other in tables):
            terms["imports", ""] = table.imports()
        for key, block in terms.items():
            add_block(blocks, key, block * weight)
    products = tuple(dict.fromkeys(code for table in tables for code in table.products))
    estimate = estimate_of_sum(tables, weights)
    return tables[0].replace(
        blocks=undivided_where_mixed(blocks), products=products, estimate=estimate
    )


def undivided_where_mixed(blocks: Blocks) -> Blocks:
    """Value added as `gross` in the sectors where only part of it is known by component."""
    added = blocks.get(("value_added", ""))
    if added is None or "gross" not in added.rows:
        return blocks
    gross = added.rows.index("gross")
    mixed = added.values[gross] != 0
    values = np.where(mixed, 0.0, added.values)
    values[gross, mixed] = added.col_sums()[mixed]
    return blocks | {("value_added", ""): added.with_values(values)}


def _require_same_coverage(members: Sequence[Table]) -> None:
    """A sum would pass off a figure that one member lacks as zero."""

    def covered(table: Table) -> set[str]:
        names = ("output", "value_added", "final", "exports", "imports")
        held = names if table.kind == "accounts" else names[:2]
        figures = {name for name in held if table.has(name)} | set(table.part("satellite").rows)
        for name in TRADE_BLOCKS if table.kind == "accounts" else ():
            block = table.part(name)
            figures |= {f"{name} by product"} if is_listed(block).any() else set()
            has_both = is_listed(block) & (stated_totals(block) != 0)
            figures |= {f"a total beside the list of {name}"} if has_both.any() else set()
        return figures

    everything = set().union(*map(covered, members))
    for table in members:
        if lacking := everything - covered(table):
            raise InputError(
                f"{table.title} lacks {listed(sorted(lacking))}, which other members have, so "
                "their sum would be too low. Load it for every member or for none."
            )


def _trades_with_regions(table: Table) -> bool:
    partners = (*table.origins, *table.part("exports").cols, *table.part("imported_inputs").rows)
    return any(role(code) in ("regions", "outside") for code in partners)


def _totals_of_groups(totals: Sequence[PrintedTotal], weights: Weights) -> list[PrintedTotal]:
    """The totals that cover whole groups."""
    kept = []
    for total in totals:
        groups = tuple(dict.fromkeys(group for code in total.sectors for group in weights[code]))
        members = [code for code in weights if not weights[code].keys().isdisjoint(groups)]
        if len(members) == len(total.sectors):
            kept.append(total._replace(sectors=groups))
    return kept


def _group_labels(weights: Weights, labels: Mapping[str, Label]) -> dict[str, Label]:
    """A group of one keeps its member's name."""
    members: dict[str, list[str]] = {}
    for code, groups in weights.items():
        for group in groups:
            members.setdefault(group, []).append(code)
    return {
        group: labels[codes[0]]
        for group, codes in members.items()
        if len(codes) == 1 and codes[0] in labels and len(weights[codes[0]]) == 1
    }
