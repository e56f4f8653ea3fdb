"""Constant prices by double deflation (United Nations 2018, ch. 9)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Codes, Mask, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, PARTNERS, USE_BLOCKS, USER_BLOCKS, role
from ioanalytics.table.checks import imbalance_notes, intermediate_cost
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import DUST
from ioanalytics.table.regions import ancestors
from ioanalytics.table.rules import Blocks, add_block
from ioanalytics.transform.imports import as_total, split_imports
from ioanalytics.transform.price_indices import Indices, Relatives, price_year
from ioanalytics.transform.valuation import at_basic_prices


class _Factors(NamedTuple):
    """What each code's figures are multiplied by, for each origin: base price over price."""

    codes: Codes
    by_origin: Mapping[str, Array]

    def on(self, codes: Codes, origin: str = "domestic") -> Array:
        known = dict(zip(self.codes, self.by_origin[origin].tolist(), strict=True))
        return np.array([known[code] for code in codes])


def deflate(
    table: Table,
    prices: pd.DataFrame,
    base: int,
    *,
    groups: Mapping[str, str] | None = None,
    within: Sequence[str] | None = None,
    national: Table | None = None,
) -> Table:
    """The table at the prices of the year `base`, by double deflation (United Nations 2018, ch. 9).

    Each row is divided by `p_i(year) / p_i(base)`, and imports by their own index. Real value added
    is the residual, `x_j / p_j - Σ_i Z_ij / p_i`, less product taxes at unchanged rates.

    A code may be coarser than the table: `all`, a section or range of ISIC, or a group to which
    `groups` leads sectors. The table's region goes before those that it lies `within`, and they
    before lines without a region. In accounts, value added follows the price of output, unless the
    `national` table lends them its mix of inputs.

    Args:
        table: A table or accounts.
        prices: Price indices, with the columns `year, code, value`, and optionally `region` and
            `origin` (domestic, abroad or regions).
        base: The year whose prices are wanted.
        groups: Each sector's group, if `prices` is by group.
        within: The regions that the table's region lies in, nearest first.
        national: A table that lends accounts its mix of inputs.

    Returns:
        The table at constant prices.

    >>> from ioanalytics import table_from_frames
    >>> codes = ["a", "b"]
    >>> table = table_from_frames(
    ...     "X",
    ...     2021,
    ...     intermediate=pd.DataFrame([[0.0, 40], [0, 0]], codes, codes),
    ...     final=pd.Series([60.0, 100], codes),
    ...     value_added=pd.Series([100.0, 60], codes),
    ...     output=pd.Series([100.0, 100], codes),
    ... )
    >>> prices = pd.DataFrame(
    ...     {"year": [2020, 2020, 2021, 2021], "code": codes * 2, "value": [100, 100, 200, 125]}
    ... )
    >>> deflate(table, prices, 2020).value_added.tolist()
    [50.0, 60.0]
    """
    require_table(table)
    if (year := price_year(table)) is None:
        raise InputError(
            f"{table.title} is at constant prices already, of a year that it does not state. Load "
            "it again with that year as `prices=`, to move it to another base."
        )
    indices = Indices(prices, year, base, groups)
    regions = [table.region, *(ancestors(table.region) if within is None else within), ""]
    if table.kind == "accounts":
        real = _deflated_accounts(table, indices, regions, national)
    elif national is not None:
        raise InputError(
            f"{table.title} is a table with its own inputs. Leave out `national=`, which is for "
            "accounts."
        )
    else:
        real = _deflated_flows(table, indices, regions)
        real = real.replace(notes=[*real.notes, *imbalance_notes(table)])
    turned = (real.by_sector("value_added") < 0) & (table.by_sector("value_added") >= 0)
    text = (
        f"Real value added of {table.title} is negative in {listed(marked(real.sectors, turned))}: "
        f"at the prices of {base}, the inputs cost more than the output. Check those indices, or "
        "take a nearer base year."
    )
    notes = (
        [
            Note("negative-value-added", text).touching(
                real.by_sector("output")[turned], real.by_sector("output")
            )
        ]
        if turned.any()
        else []
    )
    return real.replace(prices=str(base), notes=[*real.notes, *notes])


def with_published_value_added(real: Table, published: Table, *, is_binding: bool) -> Table:
    """Accounts take the real value added that an office published, if that `is_binding`.

    In a table of flows it must stay the residual, so a difference gets a warning.
    """
    added = published.by_sector("value_added")
    if real.kind == "accounts" and is_binding:
        text = "Real value added follows the published one at constant prices."
        notes = [note for note in real.notes if note.topic != "single-deflation"]
        real = _with_value_added(real, added)
        return real.replace(notes=[*notes, Note("published-real-value-added", text)])
    gaps = real.by_sector("value_added") - added
    worst = int(np.argmax(abs(np.nan_to_num(gaps))))
    text = (
        f"Real value added of {real.title} is the residual of double deflation, and differs from "
        f"what the published one implies, most in {real.sectors[worst]}: "
        f"{amount(added[worst] + gaps[worst])} against {amount(added[worst])}."
    )
    note = Note("real-value-added-differs", text).touching(gaps, added)
    return real.replace(notes=[*real.notes, note]) if note.level == "warning" else real


def _deflated_flows(table: Table, indices: Indices, regions: list[str]) -> Table:
    table = at_basic_prices(table)
    factors, notes = _factors(table, indices, regions)
    domestic = factors.by_origin["domestic"]
    has_one_price = all(np.array_equal(domestic, other) for other in factors.by_origin.values())
    must_split = not (table.is_split or has_one_price) and table.has("imports")
    nominal = split_imports(table) if must_split else table
    blocks = _deflated_rows(nominal, factors)
    made = blocks["supply", ""].col_sums() if table.has("supply") else np.zeros(len(table.sectors))
    of_output = ratio(made, nominal.by_sector("supply"), 1.0) if table.has("supply") else domestic
    blocks["output", ""] = nominal.part("output") * of_output
    for row_origin, line in _lumped_imports(nominal).items():
        weights = abs(nominal.use_of(row_origin))
        mean = _mean(factors.by_origin[row_origin], weights, abs(nominal.use_of()))
        add_block(blocks, ("imported_inputs", ""), line * mean)
    for name in ("product_taxes", "value_added"):
        if nominal.has(name):
            block = nominal.part(name)
            of_users = _of_purchases(nominal, blocks, block.cols, _mean(domestic, nominal.use_of()))
            if name == "value_added":
                of_users[: len(of_output)] = of_output
            blocks[name, ""] = block * of_users
    text = (
        f"Double deflation to the prices of {indices.base}: all users of a product pay one price, "
        "product taxes keep their rates, and value added is the residual."
    )
    real = nominal.derive(blocks, *notes, Note("deflation", text))
    real = _with_value_added(real, real.by_sector("output") - intermediate_cost(real))
    return as_total(real) if must_split else real


def _deflated_accounts(
    accounts: Table, indices: Indices, regions: list[str], national: Table | None
) -> Table:
    factors, notes = _factors(accounts, indices, regions)
    of_output = factors.on(accounts.sectors)
    sizes = np.nan_to_num(accounts.by_sector("output" if accounts.has("output") else "value_added"))
    means = {
        origin: _mean(factors.on(accounts.sectors, origin), sizes) for origin in factors.by_origin
    }
    by_origin = {origin: np.append(factors.by_origin[origin], means[origin]) for origin in means}
    blocks = _deflated_rows(accounts, _Factors((*factors.codes, ALL_PRODUCTS), by_origin))
    for name in ("output", "product_taxes", "value_added"):
        if accounts.has(name):
            others = [means["domestic"]] * (len(accounts.part(name).cols) - len(of_output))
            blocks[name, ""] = accounts.part(name) * np.append(of_output, others)
    for origin, line in _lumped_imports(accounts).items():
        add_block(blocks, ("imported_inputs", ""), line * means[origin])
    totals = []
    for total in accounts.printed_totals:
        among = set(factors.on(total.sectors).tolist())
        if total.block == "satellite" or (len(among) == 1 and national is None):
            totals.append(total.scaled(among.pop()))
    if accounts.has_missing and len(totals) < len(accounts.printed_totals):
        text = (
            "Printed totals were left out, because their sectors have different price indices. To "
            "keep them, run `fill_accounts()` first."
        )
        notes.append(Note("partial-totals", text))
    real = accounts.derive(blocks, *notes, printed_totals=totals)
    if national is not None:
        return _with_national_inputs(real, accounts, national, indices, regions)
    text = "Accounts do not show their inputs, so value added follows the price of output."
    return real.replace(notes=[*real.notes, Note("single-deflation", text)])


def _with_national_inputs(
    real: Table, accounts: Table, national: Table, indices: Indices, regions: list[str]
) -> Table:
    """Double deflation of accounts: their costs change in price as the nation's columns do."""
    national.require("The mix of inputs", "symmetric", "supply-use")
    if not (accounts.has("output") and accounts.has("value_added")) or accounts.has_missing:
        raise InputError(
            f"Double deflation needs the output and value added of every sector of "
            f"{accounts.title}. Run `fill_accounts()`, or leave out `national=`."
        )
    national, notes = in_order_of(national, accounts)
    if price_year(national) != indices.year:
        text = f"The mix of inputs is that of {national.title}, at other prices than the accounts."
        notes.append(Note("other-year", text))
    costs = intermediate_cost(_deflated_flows(national, indices, regions))
    of_costs = ratio(costs, intermediate_cost(at_basic_prices(national)), np.nan)
    of_output = ratio(real.by_sector("output"), accounts.by_sector("output"), 1.0)
    nominal = accounts.by_sector("output") - accounts.by_sector("value_added")
    added = real.by_sector("output") - nominal * np.where(np.isnan(of_costs), of_output, of_costs)
    text = f"Double deflation, with the mix of inputs of {national.title}."
    real = real.replace(notes=[*real.notes, *notes, Note("deflation", text)])
    return _with_value_added(real, added)


def _factors(table: Table, indices: Indices, regions: list[str]) -> tuple[_Factors, list[Note]]:
    """An error if a code that has figures has no index."""
    codes = table.products
    if table.kind == "accounts":
        codes = tuple(dict.fromkeys(c for c in (*table.sectors, *codes) if c != ALL_PRODUCTS))
    domestic = _domestic(table, codes, indices, regions)
    notes, by_origin = list(domestic.notes), {}
    for origin in ("domestic", *PARTNERS):
        found = domestic
        if origin != "domestic":
            kind = "regions" if origin == "regions" else "abroad"
            found = indices.relatives(codes, regions, kind, table.title)
        needed = _has_figures(table, codes, origin)
        values, stand_in = found.values, domestic.values
        if origin == "regions" and needed.any():
            wider = _domestic(table, codes, indices, regions[1:]).values
            stand_in = np.where(np.isnan(wider), stand_in, wider)
        filled = np.where(np.isnan(values), stand_in, values)
        is_missing = needed & (np.isnan(filled) | np.isin(codes, list(found.gaps)))
        if lacking := marked(codes, is_missing):
            years = domestic.gaps | found.gaps
            named = (f"{code} in {years.get(code, indices.year)}" for code in lacking)
            whose = "" if origin == "domestic" else "imports of "
            raise InputError(
                f"The price index is missing for {whose}{listed(named)}. {table.title} needs one "
                f"for {indices.year} and for the base year {indices.base}; the code `all` stands "
                "for every product that has no line."
            )
        if origin in ("abroad", "outside") and needed.any():
            notes += [*found.notes, *_import_notes(codes, needed, values)]
        by_origin[origin] = 1 / np.nan_to_num(filled, nan=1.0)
    return _Factors(codes, by_origin), notes


def _domestic(table: Table, codes: Codes, indices: Indices, regions: list[str]) -> Relatives:
    """By product. A supply-use table may take indices by industry, through its market shares."""
    is_by_industry = table.kind == "supply-use" and not indices.fit(codes, regions)
    if not (is_by_industry and indices.fit(table.sectors, regions)):
        return indices.relatives(codes, regions, "domestic", table.title)
    found = indices.relatives(table.sectors, regions, "domestic", table.title)
    makers = shares(table.part("supply").values, axis=1)
    real = np.where(makers != 0, makers / found.values, 0).sum(axis=1)
    text = "The indices are by industry; a product has the mean price of those that make it."
    return Relatives(ratio(1, real, np.nan), {}, [*found.notes, Note("prices-by-industry", text)])


def _import_notes(codes: Codes, imported: Mask, relatives: Array) -> list[Note]:
    if np.isnan(relatives).all():
        return [Note("import-prices", "Imports have no index, and follow domestic prices.")]
    lacking = marked(codes, np.isnan(relatives) & imported)
    text = f"Imports of {listed(lacking)} have no index as others do, and follow domestic prices."
    return [Note("missing-figures", text)] if lacking else []


def _has_figures(table: Table, codes: Codes, origin: str) -> Mask:
    """Which codes have any money of this origin. Imports known only in total may be of any."""
    found: set[str] = set()
    for (name, of_block), block in table.blocks.items():
        if name == "imports":
            block = block.cols_with(origin)
        elif name == "satellite" or (of_block if of_block in PARTNERS else "domestic") != origin:
            continue
        stated = np.nan_to_num(block.values) != 0
        if name not in ("output", *USER_BLOCKS):
            found.update(marked(block.rows, stated.any(axis=1)))
        elif table.kind != "supply-use":
            found.update(marked(block.cols, stated.any(axis=0)))
    is_lumped = (
        ALL_PRODUCTS in found or table.part("imported_inputs").rows_with(origin).values.any()
    )
    if origin != "domestic" and is_lumped and found <= {ALL_PRODUCTS}:
        return _has_figures(table, codes, "domestic")
    return np.asarray([code in found for code in codes])


def _deflated_rows(table: Table, factors: _Factors) -> Blocks:
    """The blocks whose rows are products, and the satellites as they are."""
    blocks: Blocks = {}
    for (name, origin), block in table.blocks.items():
        if name == "imports":
            by_partner = [factors.on(block.rows, role(partner)) for partner in block.cols]
            blocks[name, origin] = block * np.array(by_partner).T
        elif name in (*USE_BLOCKS, "supply", "valuation"):
            of_rows = factors.on(block.rows, origin if origin in PARTNERS else "domestic")
            blocks[name, origin] = block * of_rows[:, None]
        elif name == "satellite":
            blocks[name, origin] = block
    return blocks


def _lumped_imports(table: Table) -> dict[str, Block]:
    """The imports that are known only by user, for each kind of partner."""
    block = table.part("imported_inputs")
    return {name: block.rows_with(name) for name in dict.fromkeys(map(role, block.rows))}


def _mean(factors: Array, *weights: Array) -> float:
    """By the first of `weights` that are not all zero."""
    chosen = next((abs(values) for values in weights if values.any()), None)
    return float(np.average(factors, weights=chosen))


def _of_purchases(table: Table, real: Blocks, users: Codes, otherwise: float) -> Array:
    """Each user's purchases at base prices over those at the table's, cell signs aside."""

    def purchases(blocks: Mapping[tuple[str, str], Block]) -> Array:
        sums = np.zeros(len(users))
        for (name, _), block in blocks.items():
            if name == "exports":
                sums += abs(block.values).sum() * np.array([role(u) == name for u in users])
            elif name in ("intermediate", "final", "imported_inputs"):
                sums += abs(block.on(cols=users).values).sum(axis=0)
        return sums

    return ratio(purchases(real), purchases(table.blocks), otherwise)


def _with_value_added(table: Table, added: Array) -> Table:
    """The difference goes to the surplus, or to gross value added where that is undivided."""
    if not table.has("value_added"):
        return table
    block = table.part("value_added")
    gap = added - table.by_sector("value_added")
    gap[abs(gap) <= DUST * abs(table.by_sector("output"))] = 0
    is_gross = table.of_sectors("value_added").on(rows=("gross",)).values[0] != 0
    is_gross |= block.rows == ("gross",)
    surplus = next(iter(block.rows_with("surplus").rows), "surplus")
    for code, part in (("gross", gap * is_gross), (surplus, gap * ~is_gross)):
        if part.any():
            block = block + Block.row(code, table.sectors, part)
    return table.replace(blocks={**table.blocks, ("value_added", ""): block})
