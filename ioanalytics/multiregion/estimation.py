"""From the national table and the provinces' accounts to one interregional model."""

from collections.abc import Iterable
from itertools import zip_longest

import numpy as np
import pandas as pd

from ioanalytics.balance.tables import project_table
from ioanalytics.multiregion.allocation import allocate
from ioanalytics.multiregion.incomes import components, satellites
from ioanalytics.multiregion.model import Interregional
from ioanalytics.multiregion.totals import Totals, reconciled
from ioanalytics.multiregion.trade import distance_matrix, starting_diagonal, trade_matrix
from ioanalytics.regionalize.assembly import unused_figure_notes
from ioanalytics.regionalize.methods import find_method, regionalize_table
from ioanalytics.regionalize.openness import total_imports
from ioanalytics.regionalize.options import DEFAULT_DELTA, Options
from ioanalytics.regionalize.setting import set_against
from ioanalytics.regionalize.tradability import tradability
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import ALL_PRODUCTS, USE_BLOCKS
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of, meaning_of_estimate, mixing_notes
from ioanalytics.table.model import require_table
from ioanalytics.table.overlaps import outermost, overlap_notes
from ioanalytics.table.plausibility import sum_notes
from ioanalytics.table.precision import DUST
from ioanalytics.table.rules import Blocks, add_block
from ioanalytics.table.trade import is_listed
from ioanalytics.transform.imports import as_domestic


def estimate_interregional(
    national: Table,
    accounts: Table | Iterable[Table],
    *,
    method: str = "auto",
    delta: float = DEFAULT_DELTA,
    distances: pd.DataFrame | None = None,
    rest: bool | None = None,
    keep_published: bool = False,
) -> Interregional:
    """Provinces that add up to the nation in every cell, with the trade between them.

    Output and value added are scaled to the nation's, sector by sector.

    Args:
        national: The nation's table.
        accounts: The provinces' accounts, of that year and on the nation's sectors.
        method: The method for each province's first estimate of what it supplies to itself.
        delta: Flegg's exponent, for the methods that have one.
        distances: With the columns `region, to_region, distance`, or `region, latitude, longitude`.
        rest: Gather what the provinces leave of the nation in one more region. By default that
            happens when they make under 95% of it.
        keep_published: Keep the provinces' output and value added, and move the national table to
            their sum instead.

    Returns:
        An `Interregional`, with each province's table and the trade between them.

    >>> from ioanalytics import SyntheticEconomy
    >>> economy = SyntheticEconomy(regions=3, sectors=4)
    >>> nation = economy.national(2020)
    >>> provinces = estimate_interregional(nation, economy.accounts(2020))
    >>> together = sum(table.output for table in provinces.tables)
    >>> bool(((together / nation.output).round(9) == 1).all())
    True
    """
    require_table(national)
    find_method(method)
    accounts = [accounts] if isinstance(accounts, Table) else list(accounts)
    provinces = [table for table in accounts if table.region != national.region] or accounts
    overlaps = overlap_notes([table.region for table in accounts if table not in provinces])
    accounts, nested = outermost(provinces)
    regions = tuple(table.region for table in accounts)
    if len(set(regions)) != len(regions) or len({table.year for table in accounts}) != 1:
        raise InputError("Give the accounts of one year, and of each province once.")
    units = _common_units(accounts)
    converted = (in_unit_of(table, units)[0] for table in accounts)
    settings = [set_against(national, table, "domestic", Options()) for table in converted]
    nation = in_unit_of(settings[0].nation, units)[0]
    provinces = [setting.accounts for setting in settings]
    if set(nation.origins) - {"domestic", "abroad"} or not nation.has("value_added"):
        raise InputError(
            f"{national.title} must have value added, and imports from abroad only, to be the "
            "nation of an interregional model."
        )
    output = np.array([setting.output for setting in settings])
    added = np.array(
        [
            s.official_value_added()
            if s.accounts.has("value_added")
            else s.inputs("value_added").col_sums()
            for s in settings
        ]
    )
    notes = [*overlaps, *nested, *(note for setting in settings for note in setting.notes)]
    notes += sum_notes((output.sum(axis=1) / nation.by_sector("output").sum()).tolist(), nation)
    notes += [note for table in provinces for note in mixing_notes(table, provinces[0])]
    totals = reconciled(nation, output, added, rest)
    if not nation.has("exports"):
        notes.append(
            Note(
                "no-national-exports",
                f"{nation.title} lists no exports, so no province has exports abroad.",
            )
        )
    if keep_published:
        nation, totals = _moved_to_published(nation, output, added, totals)
    rest_code = f"{nation.region}-REST" if totals.has_rest else None
    if rest_code in regions:
        raise InputError(
            f"A province is already named {rest_code}; pass `rest=False`, or rename it."
        )
    regions += (rest_code,) if rest_code else ()
    shared = allocate(nation, provinces, totals, method)
    notes += _put_own_figures(shared.blocks, nation, provinces, totals, keep_published)
    year = accounts[0].year
    demand = np.array([_use_of_national_products(blocks) for blocks in shared.blocks])
    if (demand < 0).any():
        raise InputError(
            f"Negative flows in {national.title} make the use of "
            f"{listed(marked(nation.sectors, (demand < 0).any(axis=0)))} negative. Symmetrize it "
            "by model B, D or almon."
        )
    growth = ratio(totals.value_added[: len(added)].sum(axis=1), added.sum(axis=1), 1.0)
    imports = [_imports(*pair) for pair in zip(provinces, growth, strict=True)]
    alone = [
        regionalize_table(nation, _share_as_accounts(nation, *share), method, delta=delta)
        for share in zip_longest(regions, shared.blocks, imports)
    ]
    self_supply = np.array([_self_supply(*pair) for pair in zip(alone, shared.blocks, strict=True)])
    covered = np.minimum(ratio(shared.supply, demand), 1)
    self_supply = np.where(np.isnan(self_supply), covered, self_supply)
    spacing = distance_matrix(distances, regions, rest_code)
    kept = starting_diagonal(self_supply, tradability(nation))
    trade = np.array(
        [
            trade_matrix(shared.supply[:, at], demand[:, at], kept[:, at], spacing, regions, code)
            for at, code in enumerate(nation.sectors)
        ]
    )
    how = "divided by distance" if distances is not None else "regardless of distance"
    text = (
        f"Trade between provinces starts from the local purchases that {method} estimates. The "
        f"rest is proportional to supply times demand, {how}."
    )
    notes += [*totals.notes, *shared.notes, Note("trade", text)]
    details = {province.region: province.detail for province in provinces}
    tables = [
        nation.replace(
            region=region,
            year=year,
            **meaning_of_estimate(nation, units) | {"detail": details.get(region, {})},
            blocks=_with_trade(shared.blocks[at], shared.untraded[at], trade, at),
            sector_labels={**nation.sector_labels, **provinces[0].sector_labels},
            notes=[*notes, *_trade_notes(alone[at], provinces[at : at + 1])],
            estimate=shared.estimates[at]._replace(knows_imports=_knows_imports(alone[at])),
        )
        for at, region in enumerate(regions)
    ]
    count = len(provinces)
    factors = {
        "region": np.repeat(regions[:count], len(nation.sectors)),
        "sector": nation.sectors * count,
        "output_factor": ratio(totals.output[:count], output, 1.0).ravel(),
        "value_added_factor": ratio(totals.value_added[:count], added, 1.0).ravel(),
    }
    return Interregional(tuple(tables), trade, pd.DataFrame(factors))


def _common_units(accounts: list[Table]) -> Table:
    """A table that states each unit as the first of the accounts to state it does."""
    stated = {k: v for table in reversed(accounts) for k, v in table.satellite_units.items()}
    rows = tuple(stated)
    first = next((table for table in accounts if table.unit), accounts[0])
    blocks = dict(first.blocks)
    blocks["satellite", ""] = first.part("satellite").on(rows=rows)
    return first.replace(blocks=blocks, satellite_units=stated, printed_totals=())


def _put_own_figures(
    shared: list[Blocks], nation: Table, provinces: list[Table], totals: Totals, keep: bool
) -> list[Note]:
    """Put the provinces' own components and satellites in place of their shares of the nation's."""
    added, component_notes = components(nation, provinces, totals, keep)
    for blocks, block in zip(shared, added, strict=False):
        paid = blocks["value_added", ""]
        by_final_users = paid.on(cols=paid.cols[len(nation.sectors) :])
        blocks["value_added", ""] = block + by_final_users if by_final_users.cols else block
    counted, satellite_notes = satellites(nation, provinces, totals, keep)
    for blocks, block in zip(shared, counted, strict=True):
        blocks["satellite", ""] = block
    return [*component_notes, *satellite_notes]


def _moved_to_published(
    nation: Table, output: Array, added: Array, scaled: Totals
) -> tuple[Table, Totals]:
    if scaled.has_rest:
        output, added = (
            np.vstack([output, scaled.output[-1]]),
            np.vstack([added, scaled.value_added[-1]]),
        )
    summed = _accounts(nation, nation.region, output.sum(axis=0), added.sum(axis=0))
    gaps = ratio(output.sum(axis=0), nation.by_sector("output"), 1.0)
    text = (
        f"The published accounts are kept, so the provinces add up to "
        f"{output.sum() / nation.by_sector('output').sum():.3f} of national output, from "
        f"{gaps.min():.2f} in {nation.sectors[int(gaps.argmin())]} to {gaps.max():.2f} in "
        f"{nation.sectors[int(gaps.argmax())]}; the national table was moved to that sum by GRAS."
    )
    notes = [note for note in scaled.notes if note.topic == "rest-of-country"]
    moved = project_table(nation, summed, tolerance=DUST)
    return moved, Totals(output, added, scaled.has_rest, [*notes, Note("gap-to-nation", text)])


def _accounts(nation: Table, region: str, output: Array, added: Array) -> Table:
    blocks = {
        ("output", ""): Block.row("output", nation.sectors, output),
        ("value_added", ""): Block.row("gross", nation.sectors, added),
    }
    return nation.replace(region=region, products=(), blocks=blocks, notes=())


def _use_of_national_products(blocks: Blocks) -> Array:
    keys = (("intermediate", "domestic"), ("final", "domestic"))
    return np.asarray(np.sum([blocks[key].row_sums() for key in keys if key in blocks], axis=0))


def _imports(accounts: Table, factor: float) -> Block | None:
    """A province's imports, in total or by product, scaled as its value added was."""
    block = accounts.part("imports")
    if is_listed(block).any():
        return block * factor
    total = total_imports(accounts)
    if total is None:
        return None
    return Block.column((ALL_PRODUCTS,), "outside", np.array([total * factor]))


def _share_as_accounts(nation: Table, region: str, blocks: Blocks, imports: Block | None) -> Table:
    output = blocks["output", ""].col_sums()
    added = blocks["value_added", ""].on(cols=nation.sectors).col_sums()
    accounts = _accounts(nation, region, output, added)
    if imports is None:
        return accounts
    return accounts.derive({**accounts.blocks, ("imports", ""): imports}, products=imports.rows)


def _self_supply(alone: Table, blocks: Blocks) -> Array:
    """The method's local share of nationally made inputs; NaN for products that none buys."""
    local = as_domestic(alone).by_product("intermediate", "domestic")
    return ratio(local, blocks["intermediate", "domestic"].row_sums(), np.nan)


def _knows_imports(alone: Table) -> bool:
    return bool(alone.estimate and alone.estimate.knows_imports)


def _trade_notes(alone: Table, accounts: list[Table]) -> list[Note]:
    """What became of a province's own figures of trade. The rest of the country has no accounts."""
    told = ("total-imports", "imports-too-low", "known-imports-unused")
    notes = [note for note in alone.notes if note.topic in told]
    for table in accounts:
        notes += unused_figure_notes(table, _knows_imports(alone))
        inland = table.part("exports").cols_without("abroad")
        if is_listed(inland).any():
            text = (
                "The accounts' exports by product to other regions were not used: in a joint model "
                "they follow from supply and demand."
            )
            notes.append(Note("unused-figures", text))
    return notes


def _with_trade(shared: Blocks, untraded: Block, trade: Array, at: int) -> Blocks:
    """A region's blocks, with nationally made products divided into its own and others'."""
    kept, bought = trade[:, at, at], trade[:, :, at].sum(axis=1)
    local = ratio(kept, bought)[:, None]
    blocks = dict(shared)
    for name in USE_BLOCKS[:2]:
        if (name, "domestic") in shared:
            blocks[name, "domestic"] = shared[name, "domestic"] * local
            blocks[name, "regions"] = shared[name, "domestic"] * (1 - local)
    sold = Block.column(untraded.rows, "regions", np.delete(trade[:, at], at, axis=1).sum(axis=1))
    for key, block in ((("final", "domestic"), untraded), (("exports", "domestic"), sold)):
        add_block(blocks, key, block)
    return blocks
