"""The immutable labelled table that every method takes and returns."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial, reduce
from operator import add
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block, require_distinct
from ioanalytics.table.categories import (
    ALL_PRODUCTS,
    CATEGORY_COLUMN_BLOCKS,
    PARTNERS,
    PRODUCT_ROW_BLOCKS,
    USE_BLOCKS,
    VALUATIONS,
)
from ioanalytics.table.detail import Detail
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InputError, require_choice
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.notes import Note
from ioanalytics.table.rules import BlockKey, Blocks, checked_prices, normalized_blocks
from ioanalytics.table.trade import TRADE_BLOCKS, stated_totals


class Label(NamedTuple):
    """A code's name in English and in the local language."""

    name: str | None = None
    name_local: str | None = None


class PrintedTotal(NamedTuple):
    """A sum over some `sectors` that accounts print. It tells of the withheld cells among them.

    `block` and `row` name the figure, such as `value_added` and `gross`.
    """

    block: str
    row: str
    sectors: Codes
    value: float

    def scaled(self, factor: float) -> "PrintedTotal":
        """In another scale of money, which leaves a satellite's total as it is."""
        return self if self.block == "satellite" else self._replace(value=self.value * factor)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Table:
    """A supply-use table, a symmetric table or accounts, for one region and year.

    Build one with `table_from_frames` or `tables_from_long`. `blocks` maps a block's name and
    origin ("" where it has none) to its values. Product rows follow `products` and sector columns
    follow `sectors`; in a symmetric table the two are the same. In accounts, a
    withheld cell is NaN, and so is the trade of a product without a line. A balanced or projected
    table has the solver's `iterations` and its largest relative `margin_error`. A regionalized one
    has an `estimate`. `detail` names the sectors that are `filled`, `spread` or `doubtful`.

    What the figures mean is None where it is not known: `unit` is that of money, and
    `satellite_units` has one for each satellite; `axis` is "product" or "industry"; `valuation` is
    "basic", "producers" or "purchasers"; `prices` is "current", "previous year", a base year, or
    "constant" for a base year that is not stated.
    """

    region: str
    year: int
    sectors: Codes
    products: Codes
    blocks: Mapping[BlockKey, Block]
    unit: str | None = None
    axis: str | None = None
    sector_labels: Mapping[str, Label] = field(default_factory=dict)
    product_labels: Mapping[str, Label] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    iterations: int | None = None
    margin_error: float | None = None
    valuation: str | None = None
    prices: str | None = None
    satellite_units: Mapping[str, str] = field(default_factory=dict)
    printed_totals: tuple[PrintedTotal, ...] = ()
    estimate: Estimate | None = None
    detail: Mapping[str, Detail] = field(default_factory=dict)

    def __post_init__(self) -> None:
        put = partial(object.__setattr__, self)
        put("sectors", tuple(self.sectors))
        put("products", tuple(self.products))
        put("notes", tuple(dict.fromkeys(self.notes)))
        try:
            require_distinct(self.sectors)
            require_distinct(self.products)
            if self.axis is not None:
                require_choice("axis", self.axis, ("product", "industry"))
            if self.valuation is not None:
                require_choice("valuation", self.valuation, VALUATIONS)
            if self.prices is not None:
                put("prices", checked_prices(self.prices))
            blocks = normalized_blocks(self.blocks, self.sectors, self.products)
        except InputError as error:
            raise InputError(f"{self.title}: {error}") from None
        put("blocks", MappingProxyType(blocks))
        if self.has("valuation") and self.valuation != "producers":
            put("valuation", "purchasers")
        satellites = self.part("satellite").rows if self.satellite_units else ()
        units = {code: unit for code in satellites if (unit := self.satellite_units.get(code))}
        put("satellite_units", MappingProxyType(units))
        put("printed_totals", tuple(self.printed_totals) if self.kind == "accounts" else ())
        put("estimate", None if self.kind == "accounts" else self.estimate)
        marked = self.sectors if self.detail else ()
        detail = {c: d for c in marked if (d := self.detail.get(c, "published")) != "published"}
        put("detail", MappingProxyType(detail))
        put("sector_labels", MappingProxyType(dict(self.sector_labels)))
        has_products = self.kind == "supply-use"
        labels = MappingProxyType(dict(self.product_labels))
        put("product_labels", labels if has_products else self.sector_labels)

    def __repr__(self) -> str:
        return f"<Table {self.title}: {self.kind}, {len(self.sectors)} sectors>"

    def _repr_html_(self) -> str:
        """For notebooks: what the table is, and each sector's totals."""
        names = [next(filter(None, self.sector_labels.get(c, ())), "") for c in self.sectors]
        totals = {
            name: self.by_sector(name) for name in ("output", "value_added") if self.has(name)
        }
        frame = pd.DataFrame({"name": names, **totals}, index=list(self.sectors))
        caption = f"{repr(self).strip('<>')}, in {self.unit or 'no stated unit'}"
        return as_html(caption, frame, notes=self.notes)

    def __reduce__(self) -> tuple[Any, tuple[()]]:
        plain: dict[str, Any] = {
            name: dict(value) if isinstance(value, Mapping) else value
            for name, value in vars(self).items()
            if name in self.__dataclass_fields__
        }
        return partial(Table, **plain), ()

    @property
    def title(self) -> str:
        return f"{self.region}/{self.year}"

    @cached_property
    def kind(self) -> str:
        """`supply-use`, `symmetric` or `accounts`."""
        if self.has("supply"):
            return "supply-use"
        return "symmetric" if self.has("intermediate") else "accounts"

    @cached_property
    def origins(self) -> tuple[str, ...]:
        """`total`, or `domestic` and the partners whose deliveries are known by product."""
        return tuple(dict.fromkeys(origin for name, origin in self.blocks if name in USE_BLOCKS))

    @property
    def is_split(self) -> bool:
        """Whether use is divided by origin."""
        return any(origin != "total" for origin in self.origins)

    @property
    def output(self) -> "pd.Series[float]":
        """Output by sector."""
        return pd.Series(self.by_sector("output"), index=list(self.sectors), name="output")

    @property
    def value_added(self) -> "pd.Series[float]":
        """Gross value added by sector."""
        values = self.by_sector("value_added")
        return pd.Series(values, index=list(self.sectors), name="value_added")

    def has(self, name: str, origin: str | None = None) -> bool:
        """Whether the table holds this block, of this origin or of any."""
        return name in self._by_name if origin is None else (name, origin) in self.blocks

    @cached_property
    def _by_name(self) -> dict[str, list[Block]]:
        found: dict[str, list[Block]] = {}
        for (name, _), block in self.blocks.items():
            found.setdefault(name, []).append(block)
        return found

    def frame(self, name: str, origin: str | None = None) -> pd.DataFrame:
        """A copy of one block as a DataFrame; without `origin`, summed over origins."""
        if not self.has(name, origin):
            held = ", ".join(" ".join(key).strip() for key in self.blocks)
            raise InputError(f"{self.title} has no {name} {origin or 'block'}. It has: {held}.")
        return self.part(name, origin).to_frame()

    def part(self, name: str, origin: str | None = None) -> Block:
        """One block; without `origin`, summed over origins. An absent block is all zero."""
        if self.has(name, origin):
            return reduce(add, self._by_name[name]) if origin is None else self.blocks[name, origin]
        rows = self.products if name in PRODUCT_ROW_BLOCKS else ()
        cols = () if name in CATEGORY_COLUMN_BLOCKS else self.sectors
        return Block(rows, cols, np.zeros((len(rows), len(cols))))

    def of_sectors(self, name: str, origin: str | None = None) -> Block:
        """A block's columns of the sectors, without those of final users."""
        return self.part(name, origin).on(cols=self.sectors)

    def employment(self) -> Block:
        """The satellite rows that add up to employment: the whole if given, else its parts."""
        return self._employment

    @cached_property
    def _employment(self) -> Block:
        jobs = self.part("satellite").rows_with("employment")
        wholes = tuple(code for code in jobs.rows if "." not in code)
        return jobs.on(rows=wholes[:1]) if wholes else jobs

    @property
    def employment_unit(self) -> str | None:
        units = (self.satellite_units.get(code) for code in self.employment().rows)
        return next(filter(None, units), None)

    @cached_property
    def has_missing(self) -> bool:
        """Whether any cell is withheld, as only those of accounts may be.

        Trade that is unknown for some products does not count: the methods estimate it anyway.
        """
        blocks = self.blocks.items() if self.kind == "accounts" else ()
        return any(
            np.isnan(stated_totals(block) if name in TRADE_BLOCKS else block.values).any()
            for (name, _), block in blocks
        )

    def by_sector(self, name: str, origin: str | None = None) -> Array:
        """A block's column sums over the sectors."""
        sums = np.zeros(len(self.sectors))
        for block in self._by_name.get(name, ()) if origin is None else [self.part(name, origin)]:
            sums += block.col_sums()[: len(sums)]
        return sums

    def by_product(self, name: str, origin: str | None = None) -> Array:
        """A block's row sums over the products."""
        return self.part(name, origin).row_sums()

    def use_of(self, origin: str | None = None) -> Array:
        """Intermediate use, final use and exports together, by product."""
        return reduce(add, (self.by_product(name, origin) for name in USE_BLOCKS))

    def product_output(self) -> Array:
        """What is made here of each product."""
        if self.has("supply"):
            return self.by_product("supply")
        return self.part("output").on(cols=self.products).col_sums()

    def imports(self) -> Block:
        """Imports by product and partner: as listed, or else as a split table shows them."""
        if self.has("imports"):
            return self.part("imports")
        partners = tuple(origin for origin in self.origins if origin in PARTNERS)
        values = np.array([self.use_of(partner) for partner in partners])
        return Block(self.products, partners, values.reshape(-1, len(self.products)).T)

    def lists_products(self) -> bool:
        """Whether any row is a product, and not the total `all` of accounts."""
        return any(code != ALL_PRODUCTS for code in self.products)

    def replace(self, **changes: Any) -> "Table":
        """A new table with some fields changed."""
        return dataclasses.replace(self, **changes)

    def derive(self, blocks: Blocks, *notes: Note, **changes: Any) -> "Table":
        """A new table with other blocks and further notes."""
        return self.replace(blocks=blocks, notes=(*self.notes, *notes), **changes)

    def require(self, purpose: str, *kinds: str) -> None:
        """Refuse a table of another kind than `purpose` needs."""
        if self.kind not in kinds:
            is_accounts = self.kind == "accounts"
            actual = "accounts (totals only)" if is_accounts else f"a {self.kind} table"
            advice = " Run `symmetrize()` on it first." if self.kind == "supply-use" else ""
            raise InputError(
                f"{purpose} needs a {' or '.join(kinds)} table, and {self.title} is {actual}."
                f"{advice}"
            )


def require_table(*arguments: object) -> None:
    """Refuse a matrix, or anything else, where a `Table` is needed."""
    for given in arguments:
        if not isinstance(given, Table):
            raise InputError(
                f"This needs a Table, and got {type(given).__name__}. Build one with "
                "`table_from_frames()`. Coefficients alone serve only `leontief_inverse()` and "
                "`output_multipliers()`."
            )
