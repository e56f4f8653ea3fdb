"""Trade by product that the accounts, or the known cells, give."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Mask, marked
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, role
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.known import placed
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.transform.imports import has_imports_by_product

_FEW_PRODUCTS = 1 / 3
"""Goods alone are a larger share of the sectors, so trade in fewer is likely a partial list."""


@dataclass(frozen=True)
class KnownTrade:
    """Exports or imports by product and partner, with NaN where they are not known."""

    cells: Block

    @cached_property
    def values(self) -> Block:
        return self.cells.with_values(np.nan_to_num(self.cells.values))

    def covers(self, partner: str) -> Mask:
        """The products whose trade with a partner is known."""
        if not self.cells.cols:
            return np.zeros(len(self.cells.rows), dtype=bool)
        return np.asarray(~np.isnan(self.cells.cols_with(partner).values).all(axis=1))

    @cached_property
    def complete(self) -> Mask:
        """The products whose whole trade is known."""
        return self.covers("outside") | (self.covers("abroad") & self.covers("regions"))

    @cached_property
    def partial(self) -> Mask:
        return ~self.complete & (self.covers("abroad") | self.covers("regions"))

    def totals(self, estimate: Array) -> Array:
        """An estimate of each product's trade, corrected by what is known."""
        known = self.values.row_sums()
        return np.where(
            self.complete, known, np.where(self.partial, np.maximum(estimate, known), estimate)
        )

    def by_partner(self, totals: Array, abroad: Array | None = None) -> Block:
        """The known cells, and the rest of `totals` with the partner that is not known.

        `abroad` is an estimate that divides the trade of which nothing is known.
        """
        block, unknown = self.values, ~self.partial & ~self.complete
        if abroad is not None:
            block = block + Block.column(block.rows, "abroad", np.minimum(abroad, totals) * unknown)
        rest = np.where(self.complete, 0.0, totals - block.row_sums())
        for partner, products in (
            ("outside" if abroad is None else "regions", unknown),
            ("regions", self.partial & self.covers("abroad")),
            ("abroad", self.partial & self.covers("regions")),
        ):
            if products.any():
                block = block + Block.column(block.rows, partner, rest * products)
        return block


def known_trade(setting: Setting) -> tuple[KnownTrade, KnownTrade, list[Note]]:
    """The region's known exports and imports, and a note on any that cannot be used."""
    if setting.options.known is None and not setting.accounts.lists_products():
        nothing = KnownTrade(Block(setting.sectors, (), np.zeros((len(setting.sectors), 0))))
        return nothing, nothing, []
    exports, imports = (KnownTrade(_cells(setting, name)) for name in ("exports", "imports"))
    supply = setting.output + imports.values.row_sums()
    sold = exports.values.row_sums()
    if (exceeded := (sold > supply * (1 + LAST_DIGIT)) & ~imports.complete).any():
        raise InputError(
            f"The known exports of {listed(marked(setting.sectors, exceeded))} exceed output. "
            "Correct them, or give the imports too if they are re-exports."
        )
    notes = _sparse_notes(setting)
    placeable = imports.cells.cols_with("regions")
    if placeable.cols != imports.cells.cols and not has_imports_by_product(setting.nation):
        imports = KnownTrade(placeable)
        text = (
            f"Known imports from abroad were not used: {setting.nation.title} does not say which "
            "products its sectors import."
        )
        notes.append(Note("known-imports-unused", text))
    return exports, imports, notes


def _sparse_notes(setting: Setting) -> list[Note]:
    """A missing cell of the accounts is zero, which is rarely meant for most of the products."""
    makes, notes = setting.output > 0, []
    for name in ("exports", "imports"):
        given = setting.accounts.part(name).on(rows=setting.sectors).values.any(axis=1)
        if 0 < given.sum() <= _FEW_PRODUCTS * makes.sum():
            text = (
                f"The accounts give {name} of {listed(marked(setting.sectors, given))} only, so "
                "all others are held at 0. To fix just these, give them as known cells."
            )
            notes.append(Note(f"few-{name}", text))
    return notes


def _cells(setting: Setting, name: str) -> Block:
    sectors = setting.sectors
    listed_block = setting.accounts.part(name)
    totals_only = listed_block.on(rows=(ALL_PRODUCTS,)).values[0] != 0
    sources = [block for key, block in setting.known.items() if key[0] == name]
    if len(sources) > 1:
        raise InputError(f"Give the known {name} with one origin only.")
    if setting.accounts.lists_products():
        products = tuple(code for code in listed_block.rows if code != ALL_PRODUCTS)
        sources.append(listed_block.on(products, tuple(marked(listed_block.cols, ~totals_only))))
    partners = tuple(dict.fromkeys(code for block in sources for code in block.cols))
    if strange := [c for c in partners if role(c) not in ("abroad", "regions", "outside")]:
        raise InputError(f"Known {name} go to abroad, regions or outside, not {listed(strange)}.")
    values = np.full((len(sectors), len(partners)), np.nan)
    for block in sources:
        if block.cols:
            values = np.where(np.isnan(values), placed(block, sectors, partners), values)
    return Block(sectors, partners, values)
