"""A multi-region table as one matrix, and each region's ordinary table cut from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ioanalytics.table import Label, Note, Table
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS, role
from ioanalytics.table.countries import is_country_code
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InputError
from ioanalytics.table.regions import ParentOf, parent_by_code
from ioanalytics.table.rules import Blocks

Positions = NDArray[np.intp]
MEANING = ("unit", "axis", "valuation", "prices", "satellite_units", "sector_labels")
"""What a multi-region table says of its figures, as a `Table` does."""


class Row(NamedTuple):
    """A row below the products. The block `imports` has products from outside the table."""

    block: str
    code: str


OUTPUT = Row("output", "output")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MultiRegionTable:
    """Who sells what to whom, among regions with the same sectors.

    Build one with `multiregion_from_frames`. `producers` maps each region, or each part of a split
    country, to its region. The rows of `values` are each producer's sectors and then `closing_rows`
    such as value added and output. Its columns are each producer's sectors and then each region's
    `categories` of final use, among which `exports.abroad` leaves the table. `partners` is
    `abroad` if the regions are countries and `regions` if they are provinces; by default it follows
    from their codes.
    """

    year: int
    producers: Mapping[str, str]
    sectors: Codes
    categories: Codes
    closing_rows: tuple[Row, ...]
    values: Array
    unit: str | None = None
    axis: str | None = None
    valuation: str | None = None
    prices: str | None = None
    satellite_units: Mapping[str, str] = field(default_factory=dict)
    sector_labels: Mapping[str, Label] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()
    partners: str | None = None

    def __post_init__(self) -> None:
        size = len(self.producers) * len(self.sectors)
        shape = size + len(self.closing_rows), size + len(self.regions) * len(self.categories)
        if self.values.shape != shape or OUTPUT not in self.closing_rows:
            raise InputError(f"These labels need values of shape {shape}, and a row of output.")
        if (np.diff(homes(self)) < 0).any():
            raise InputError("The parts of a split country must stand together.")
        self.values.flags.writeable = False
        object.__setattr__(self, "partners", self.partners or evident_partners(self) or "regions")

    def __repr__(self) -> str:
        size = f"{len(self.regions)} regions, {len(self.sectors)} sectors"
        return f"<MultiRegionTable {self.year}: {size}>"

    @cached_property
    def regions(self) -> Codes:
        return tuple(dict.fromkeys(self.producers.values()))

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        """Each region's ordinary table, with its trade summed over partners."""
        sales = sales_by_buyer(self)
        return tuple(
            cut_table(self, region, np.flatnonzero(homes(self) == at), sales)
            for at, region in enumerate(self.regions)
        )

    def _repr_html_(self) -> str:
        return as_html(repr(self).strip("<>"), totals_by_region(self.tables), notes=self.notes)


def meaning_of(table: Table | MultiRegionTable) -> dict[str, Any]:
    return {name: getattr(table, name) for name in MEANING}


def core_size(table: MultiRegionTable) -> int:
    """The number of product rows, which is that of the columns of sectors."""
    return len(table.producers) * len(table.sectors)


def homes(table: MultiRegionTable) -> Positions:
    """The position of each producer's region."""
    place = {region: at for at, region in enumerate(table.regions)}
    return np.array([place[region] for region in table.producers.values()], dtype=np.intp)


def buyers(table: MultiRegionTable) -> Positions:
    """The position of each column's region."""
    of_finals = np.repeat(np.arange(len(table.regions)), len(table.categories))
    return np.concatenate([np.repeat(homes(table), len(table.sectors)), of_finals])


def is_export(category: str) -> bool:
    return role(category) == "exports"


def final_sales(table: MultiRegionTable) -> Array:
    """The final columns of the products, by `[producer, sector, buyer, category]`."""
    size = core_size(table)
    shape = len(table.producers), len(table.sectors), len(table.regions), len(table.categories)
    return table.values[:size, size:].reshape(shape)


def sales_by_buyer(table: MultiRegionTable) -> Array:
    """By `[producer, sector, buyer]`, without what a region exports from the table itself."""
    size, count, home = core_size(table), len(table.sectors), homes(table)
    first_columns = np.searchsorted(home, np.arange(len(table.regions))) * count
    inputs = np.add.reduceat(table.values[:size, :size], first_columns, axis=1)
    final = final_sales(table).copy()
    for at in np.flatnonzero([is_export(category) for category in table.categories]):
        final[np.arange(len(home)), :, home, at] = 0
    return np.asarray(inputs.reshape(len(home), count, -1) + final.sum(axis=3))


def imports_by_product(table: MultiRegionTable) -> Array:
    """What each column buys of each product from outside the table; 0 if that is not given."""
    found = np.zeros((len(table.sectors), table.values.shape[1]))
    for at, (block, code) in enumerate(table.closing_rows, start=core_size(table)):
        if block == "imports":
            found[table.sectors.index(code)] = table.values[at]
    return found


def partner_origin(table: MultiRegionTable) -> str:
    """The other regions are `abroad` in a table of countries, and `regions` in one of provinces."""
    return str(table.partners)


def evident_partners(table: MultiRegionTable, parent_of: ParentOf = parent_by_code) -> str | None:
    """By the regions' parents, by their codes, or by there being no trade beyond the table."""
    if all(map(parent_of, table.regions)):
        return "regions"
    size = core_size(table)
    is_import = [
        block == "imports" or (block == "imported_inputs" and code in PARTNERS)
        for block, code in table.closing_rows
    ]
    leaves = [is_export(category) for category in table.categories]
    is_open = table.values[size:][is_import].any() or final_sales(table)[..., leaves].any()
    return "abroad" if all(map(is_country_code, table.regions)) or not is_open else None


def cut_table(table: MultiRegionTable, name: str, members: Positions, sales: Array) -> Table:
    """The table of some producers of one region; with its final use if `name` is the region's."""
    sectors, count, size, home = table.sectors, len(table.sectors), core_size(table), homes(table)
    region = int(home[members[0]])
    categories = table.categories if name == table.regions[region] else ()
    start = size + region * len(table.categories)
    inputs = reduce(np.add, (table.values[:, at * count : (at + 1) * count] for at in members))
    columns = np.hstack([inputs, table.values[:, start : start + len(categories)]])
    users = sectors + categories
    by_producer = columns[:size].reshape(len(home), count, -1)
    closing = _closing_blocks(table.closing_rows, users, columns[size:])

    partner = partner_origin(table)
    uses = {"domestic": Block(sectors, users, by_producer[home == region].sum(axis=0))}
    blocks: Blocks = {}
    if len(table.regions) > 1:
        uses[partner] = Block(sectors, users, np.tensordot(home != region, by_producer, axes=1))
        sold = np.delete(sales[members].sum(axis=0), region, axis=1).sum(axis=1)
        blocks["exports", "domestic"] = Block.column(sectors, partner, sold)
    if "imports" in closing:
        outside = closing.pop("imports").on(rows=sectors)
        uses["abroad"] = uses["abroad"] + outside if "abroad" in uses else outside
    for origin, use in uses.items():
        final = use.on(cols=categories)
        blocks["intermediate", origin] = use.on(cols=sectors)
        blocks["final", origin] = final.cols_without("exports")
        leaving = final.cols_with("exports")
        destinations = tuple(code.partition(".")[2] for code in leaving.cols)
        exported = Block(sectors, destinations, leaving.values)
        if origin == "domestic" and ("exports", origin) in blocks:
            blocks["exports", origin] += exported
        elif origin == "domestic" or exported.values.any():
            blocks["exports", origin] = exported
    for block_name, block in closing.items():
        of_final_users = block.on(cols=categories).used_cols().cols
        is_by_sector = block_name in ("output", "satellite")
        blocks[block_name, ""] = block.on(cols=sectors + (() if is_by_sector else of_final_users))
    return Table(
        region=name,
        year=table.year,
        sectors=sectors,
        products=sectors,
        blocks=blocks,
        notes=table.notes,
        **meaning_of(table),
    )


def _closing_blocks(rows: tuple[Row, ...], users: Codes, values: Array) -> dict[str, Block]:
    blocks = {}
    for name in dict.fromkeys(row.block for row in rows):
        places = [at for at, row in enumerate(rows) if row.block == name]
        # An empty row of costs would pass for a figure that is known, such as wages of 0.
        if name in ("value_added", "imported_inputs"):
            places = [at for at in places if values[at].any()]
        if places:
            blocks[name] = Block(tuple(rows[at].code for at in places), users, values[places])
    return blocks


def totals_by_region(tables: Sequence[Table]) -> pd.DataFrame:
    """Each region's output, value added and sales outside it, for display."""
    names = ("output", "value_added", "exports")
    rows = [[table.part(name).values.sum() for name in names] for table in tables]
    return pd.DataFrame(rows, index=[table.region for table in tables], columns=names)
