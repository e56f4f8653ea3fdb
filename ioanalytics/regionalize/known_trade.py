"""Trade by product that the accounts, or the known cells, give."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Mask, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.known import placed
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.table.trade import by_product, is_listed
from ioanalytics.transform.imports import has_imports_by_product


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


class Trade(NamedTuple):
    """What is known of a region's trade. `re_exports` are known exports that nothing supplies."""

    exports: KnownTrade
    imports: KnownTrade
    re_exports: Block
    notes: list[Note]


def known_trade(setting: Setting) -> Trade:
    """The region's known exports and imports, and a note on any that cannot be used as given."""
    none = Block(setting.sectors, (), np.zeros((len(setting.sectors), 0)))
    if setting.options.known is None and not setting.accounts.lists_products():
        return Trade(KnownTrade(none), KnownTrade(none), none, [])
    exports, imports = (KnownTrade(_cells(setting, name)) for name in ("exports", "imports"))
    notes = []
    placeable = imports.cells.cols_with("regions")
    if placeable.cols != imports.cells.cols and not has_imports_by_product(setting.nation):
        imports = KnownTrade(placeable)
        text = (
            f"Known imports from abroad were not used: {setting.nation.title} does not say which "
            "products its sectors import."
        )
        notes.append(Note("known-imports-unused", text))
    supply = setting.output + imports.values.row_sums()
    sold = exports.values.row_sums()
    exceeded = (sold > supply * (1 + LAST_DIGIT)) & ~imports.complete
    excess = exceeded * (sold - supply)
    re_exports = exports.values * ratio(excess, sold)[:, None]
    if exceeded.any():
        text = (
            f"The given exports of {listed(marked(setting.sectors, exceeded))} are above the "
            f"region's output, by {amount(excess.sum())}. That excess is taken as re-exports, "
            "which hold none of its value added. Customs often count goods at the border post."
        )
        notes.append(Note("exports-above-output", text).touching(excess, sold))
    made_here = exports.cells.with_values(exports.cells.values - re_exports.values)
    return Trade(KnownTrade(made_here), imports, re_exports.used_cols(), notes)


def _cells(setting: Setting, name: str) -> Block:
    sectors = setting.sectors
    stated = setting.accounts.part(name)
    sources = [block for key, block in setting.known.items() if key[0] == name]
    if len(sources) > 1:
        raise InputError(f"Give the known {name} with one origin only.")
    if setting.accounts.lists_products():
        sources.append(by_product(stated).on(cols=tuple(marked(stated.cols, is_listed(stated)))))
    partners = tuple(dict.fromkeys(code for block in sources for code in block.cols))
    if strange := [c for c in partners if role(c) not in ("abroad", "regions", "outside")]:
        raise InputError(f"Known {name} go to abroad, regions or outside, not {listed(strange)}.")
    values = np.full((len(sectors), len(partners)), np.nan)
    for block in sources:
        if block.cols:
            values = np.where(np.isnan(values), placed(block, sectors, partners), values)
    return Block(sectors, partners, values)
