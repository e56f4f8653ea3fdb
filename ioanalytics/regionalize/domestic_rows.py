"""The sales side of a table that is split by origin: exports are what is left of output."""

import numpy as np

from ioanalytics.regionalize.final_use import fitted
from ioanalytics.regionalize.inputs import Inputs
from ioanalytics.regionalize.known_trade import KnownTrade, known_trade
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import amount, listed
from ioanalytics.table.precision import NEGLIGIBLE
from ioanalytics.table.rules import Blocks


def domestic_rows(
    setting: Setting, inputs: Inputs, final: Block, *, negative_exports: bool = True
) -> tuple[Blocks, list[Note]]:
    """Intermediate use, final use and exports by origin, from an estimate of local final use.

    Without `negative_exports`, final use gives way where output does not cover local use.
    """
    sectors, output = setting.sectors, setting.output
    exports, imports, *_ = known_trade(setting)
    notes = []
    blocks: Blocks = {("intermediate", "domestic"): Block(sectors, sectors, inputs.flows)}
    blocks |= inputs.others
    if imports.cells.cols:
        notes += _hold_imports(setting, inputs, blocks, imports, exports)
    re_exported = sum(
        (block.row_sums() for key, block in blocks.items() if key[0] == "exports"),
        np.zeros(len(sectors)),
    )
    left = output + re_exported - blocks["intermediate", "domestic"].row_sums()
    undivided = setting.options.final_demand == "residual"
    sold = exports.totals(np.zeros(len(sectors)) if undivided else left - final.row_sums())
    adjusted = exports.complete | exports.partial
    cut = (sold < 0) & ~adjusted & (not negative_exports)
    sold[cut] = 0
    final, gaps = fitted(final, left - sold, adjusted | cut, output + abs(sold))
    if undivided:
        final = final + Block.column(sectors, "unspecified", (left - sold) * ~adjusted)
    blocks["final", "domestic"] = final
    if not undivided or adjusted.any():
        made_here = np.maximum(1 - ratio(re_exported, sold), 0)
        blocks["exports", "domestic"] = exports.by_partner(sold) * made_here[:, None]
    if adjusted.any():
        notes.append(Note("known-exports", "Known exports are held fixed; final use adjusts."))
    if (negative := sold < -NEGLIGIBLE * output).any():
        text = (
            "Exports are the residual in this method, and are negative for "
            f"{listed(marked(sectors, negative))} ({amount(sold[negative].sum())}), because "
            "estimated local use exceeds output. The method auto avoids that."
        )
        notes.append(Note("negative-exports", text).touching(sold[negative], sold))
    return blocks, notes + gaps


def _hold_imports(
    setting: Setting, inputs: Inputs, blocks: Blocks, imports: KnownTrade, exports: KnownTrade
) -> list[Note]:
    """Change `blocks` so that each known import is used exactly, with no column sum moved.

    Imported inputs beyond it become local. What inputs leave over is re-exported, where known
    exports exceed output, and otherwise goes to final use.
    """
    sectors = setting.sectors
    empty = Block(sectors, sectors, np.zeros(inputs.flows.shape))
    flows = {p: blocks.get(("intermediate", p), empty).values.copy() for p in PARTNERS}
    undivided = imports.covers("outside")
    for partner in ("abroad", "regions"):
        flows["outside"][undivided] += flows[partner][undivided]
        flows[partner][undivided] = 0
    local = inputs.flows.copy()
    movable = ~inputs.held & (setting.output > 0)[:, None]
    beyond_output = np.maximum(exports.values.row_sums() - setting.output, 0)
    destinations = exports.values.with_values(shares(exports.values.values, axis=1))
    composition = setting.nation.part("final").cols_without("discrepancy")
    notes = [Note("known-imports", "Known imports are held fixed; local inputs adjust.")]
    for partner, used in flows.items():
        covered = imports.covers(partner)
        known: Array = imports.values.cols_with(partner).row_sums()
        re_exports = beyond_output * ratio(known, imports.values.row_sums())
        excess = np.maximum(used.sum(axis=1) + re_exports - known, 0) * covered
        moved = used * movable * np.minimum(ratio(excess, (used * movable).sum(axis=1)), 1)[:, None]
        local += moved
        used -= moved
        rest = known - re_exports - used.sum(axis=1)
        final, gaps = fitted(composition * (1.0 * covered)[:, None], rest, covered, known)
        notes += gaps
        if used.any() or ("intermediate", partner) in blocks:
            blocks["intermediate", partner] = empty.with_values(used)
        blocks["final", partner] = final.used_cols()
        blocks["exports", partner] = (destinations * re_exports[:, None]).used_cols()
    blocks["intermediate", "domestic"] = empty.with_values(local)
    return notes
