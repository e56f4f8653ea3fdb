"""The default method: official value added, estimated self-supply, and no negative flow."""

import dataclasses

import numpy as np

from ioanalytics.regionalize.assembly import assemble
from ioanalytics.regionalize.domestic_rows import domestic_rows
from ioanalytics.regionalize.exports_abroad import exports_abroad
from ioanalytics.regionalize.final_use import final_use
from ioanalytics.regionalize.inputs import (
    Inputs,
    national_costs,
    scaled_to_official,
    with_known_cells,
)
from ioanalytics.regionalize.known_trade import KnownTrade, known_trade
from ioanalytics.regionalize.openness import is_at_limit, opened_to, total_imports
from ioanalytics.regionalize.self_supply import (
    covered_shares,
    first_shares,
    income_share,
    with_surveys,
)
from ioanalytics.regionalize.setting import Setting
from ioanalytics.regionalize.tradability import sold_outside, tradability
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, Mask, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.precision import CANCELLED, NEGLIGIBLE
from ioanalytics.table.rules import add_block

_FEWEST_IMPORTS, _MOST_IMPORTS = 0.01, 5
"""Over output. Surveyed provinces lie well within these."""

_LEAST_OVER_FOREIGN = 1.15
"""In five countries, a province's imports are at least 1.19 times those estimated from abroad."""
_ROUNDS = 500
"""Of cutting rows to their supply and restoring the columns; what is left is a discrepancy."""


def estimate_auto(setting: Setting) -> Table:
    """National technology at the official costs, divided by origin with all that is known."""
    if setting.options.final_demand == "residual":
        raise InputError("auto needs an estimate of final use, so it cannot be the residual.")
    exports, imports, *_ = known_trade(setting)
    technology = _technology(setting)
    added = setting.output - technology.cost()
    made_final, foreign_final, final_notes = _final_use(setting, added)

    made, foreign = _within_known_trade(setting, technology, exports, imports)
    given = exports.values.cols_with("abroad").row_sums()
    exported = np.where(exports.covers("abroad"), given, np.nan)
    share = first_shares(setting, made, exported)
    local, notes = with_surveys(setting, made * share)
    if (total := total_imports(setting.accounts)) is not None:
        most = made * covered_shares(setting, made, exported)[:, None]
        local, opening = _opened(setting, total, local, most, made)
        abroad = foreign.sum() + foreign_final.values.sum()
        abroad += setting.inputs("imported_inputs").values.sum()
        notes += [*opening, *_too_low_notes(total, abroad)]

    # Where trade is known, it says directly what share of use is local.
    informed = exports.complete | imports.complete | imports.covers("regions")
    pool = made + foreign * imports.complete[:, None]
    demand = pool.sum(axis=1) + made_final.row_sums() + foreign_final.row_sums() * imports.complete
    known_share = _known_share(setting, exports, imports, demand)
    local = np.where(informed[:, None], pool * known_share[:, None], local)
    local, held = _within_limits(setting, local, made + foreign, exports)

    inputs = _by_origin(setting, technology, local, held, made, foreign, imports)
    overall = np.clip(ratio(local.sum(axis=1), made.sum(axis=1), np.nan), 0, 1)
    final_share = np.where(np.isnan(overall), share[:, setting.output > 0].mean(axis=1), overall)
    left = np.maximum(setting.output - exports.values.row_sums() - local.sum(axis=1), 0)
    final_share = np.minimum(final_share, ratio(left, made_final.row_sums()))
    final_share = _by_tradability(setting, final_share, made_final, local, exports, informed)
    blocks, row_notes = domestic_rows(
        setting, inputs, made_final * final_share[:, None], negative_exports=False
    )
    bought = made_final * np.maximum(1 - final_share, 0)[:, None]
    for partner, final in (("regions", bought), ("abroad", foreign_final)):
        unknown = 1.0 * ~(imports.covers(partner) | imports.covers("outside"))
        add_block(blocks, ("final", partner), (final * unknown[:, None]).used_cols())
    if informed.any():
        text = f"Known trade gives the local share of {informed.sum()} products."
        notes.append(Note("self-supply-from-trade", text))
    text = (
        "The share of each input that is bought locally is a weighted mean of two estimates: FLQ "
        "(one third), and local supply over local demand, corrected for cross-hauling (two "
        "thirds)."
    )
    return assemble(setting, inputs, blocks, [Note("auto", text), *notes, *final_notes, *row_notes])


def _by_tradability(
    setting: Setting, share: Array, final: Block, local: Array, exports: KnownTrade, informed: Mask
) -> Array:
    """Local final use over the estimated `final` use, once sales outside the region are settled.

    Those follow each product's tradability, unless the region's own trade is known, and they cover
    its exports abroad. Final use may grow to take the rest, unless the accounts state its totals.
    """
    left, wanted = np.maximum(setting.output - local.sum(axis=1), 0), final.row_sums()
    first = left - share * wanted
    outside = np.where(informed, first, sold_outside(left, first, tradability(setting.nation)))
    for_regions = exports.values.cols_with("regions").row_sums()
    outside = np.maximum(
        outside, for_regions + exports_abroad(setting, exports, left - for_regions)
    )
    share = ratio(np.maximum(left - outside, 0), wanted)
    return np.minimum(share, 1) if setting.accounts.has("final") else share


def _opened(
    setting: Setting, imports: float, local: Array, most: Array, made: Array
) -> tuple[Array, list[Note]]:
    national = setting.nation.part("final", "domestic").cols_without("discrepancy").row_sums()
    final = income_share(setting) * np.maximum(national, 0)
    local, shift = opened_to(imports, local, most, made, final, setting.output)
    text = (
        f"Total imports of {amount(imports)} were used to adjust how much the region buys "
        f"locally: the ratio of local to imported inputs was multiplied by {np.exp(shift):.2f}. "
        "The table's own imports need not equal that total."
    )
    notes = [Note("total-imports", text)]
    if is_at_limit(shift):
        text = (
            f"Total imports of {amount(imports)} are {'lower' if shift > 0 else 'higher'} than any "
            "table of this region could have, so their exact size was not used. Check that they "
            "cover services, and purchases from other regions."
        )
        notes.append(Note("known-imports-unused", text))
    if not _FEWEST_IMPORTS < imports / setting.output.sum() < _MOST_IMPORTS:
        text = (
            f"Total imports are {imports / setting.output.sum():.3g} times the region's output. "
            "The likely cause is a wrong unit."
        )
        notes.append(Note("implausible-size", text))
    return local, notes


def _too_low_notes(imports: float, from_abroad: float) -> list[Note]:
    text = (
        f"Total imports ({amount(imports)}) are no more than the region is likely to buy from "
        f"abroad alone ({amount(from_abroad)}). They must include purchases from other provinces; "
        "if they do not, leave them out, or the multipliers are too high."
    )
    return [Note("imports-too-low", text)] if imports < _LEAST_OVER_FOREIGN * from_abroad else []


def _final_use(setting: Setting, added: Array) -> tuple[Block, Block, list[Note]]:
    """Of nationally made and of foreign products, with no negative cell. Stated totals hold."""
    stated = setting.accounts.part("final").cols
    default = "totals" if stated else "gdp"
    (made, note), (foreign, _) = (
        final_use(setting, o, added, default) for o in ("domestic", "abroad")
    )
    kept = [block.with_values(np.maximum(block.values, 0)) for block in (made, foreign)]
    if (setting.options.final_demand or default) != "totals":
        return kept[0], kept[1], [note]
    wanted, positive = made + foreign, kept[0] + kept[1]
    totals = wanted.col_sums()
    factors = Block.row("", wanted.cols, ratio(np.maximum(totals, 0), positive.col_sums()))
    made, foreign = (block * factors.on(cols=block.cols).values for block in kept)
    negative = [code for code in marked(wanted.cols, totals < 0) if code in stated]
    text = (
        f"The method auto allows no negative flow, so {listed(negative)} is 0, and not the stated "
        "total."
    )
    return (
        made,
        foreign,
        [
            note,
            *(
                [Note("negative-final-use", text).touching(np.minimum(totals, 0), totals)]
                if negative
                else []
            ),
        ],
    )


def _technology(setting: Setting) -> Inputs:
    """Nationally made inputs as `flows`, at the official costs where there are any."""
    flows = setting.inputs("intermediate", "domestic").values
    costs = national_costs(setting)
    inputs = Inputs("domestic", np.maximum(flows, 0), np.zeros(flows.shape, dtype=bool), costs)
    if setting.accounts.has("value_added"):
        return scaled_to_official(setting, inputs)
    text = "The accounts give no value added, so it has the national ratio to output."
    return inputs.with_notes(Note("national-value-added", text))


def _within_known_trade(
    setting: Setting, technology: Inputs, exports: KnownTrade, imports: KnownTrade
) -> tuple[Array, Array]:
    """Nationally made and foreign inputs, with no product used beyond its known supply."""
    made = technology.flows
    foreign = sum(
        (np.maximum(block.values, 0) for key, block in technology.others.items() if key[1]),
        np.zeros(made.shape),
    )
    supply = np.maximum(setting.output + imports.values.row_sums() - exports.values.row_sums(), 0)
    supply = supply + foreign.sum(axis=1) * ~imports.complete
    most = np.where(imports.complete | imports.covers("regions"), supply, np.inf)
    total = made + foreign
    costs = total.sum(axis=0)
    for _ in range(_ROUNDS):
        over = total.sum(axis=1) > most * (1 + CANCELLED)
        if not over.any():
            break
        trial = total * np.where(over, ratio(supply, total.sum(axis=1)), 1.0)[:, None]
        total = np.where(trial.any(axis=0), trial * ratio(costs, trial.sum(axis=0)), total)
    foreign = total * ratio(foreign, made + foreign)
    known = np.maximum(imports.values.cols_with("abroad").row_sums(), 0)
    kept = np.minimum(ratio(known, foreign.sum(axis=1)), 1)
    foreign = foreign * np.where(imports.covers("abroad"), kept, 1.0)[:, None]
    return np.maximum(total - foreign, 0), foreign


def _known_share(
    setting: Setting, exports: KnownTrade, imports: KnownTrade, demand: Array
) -> Array:
    """What stays at home over what is used; the side that is not known follows from demand."""
    stays = np.maximum(setting.output - exports.values.row_sums(), 0)
    re_exported = np.maximum(exports.values.row_sums() - setting.output, 0)
    bought = np.where(
        imports.complete, imports.values.row_sums(), imports.values.cols_with("regions").row_sums()
    )
    bought = np.maximum(bought - re_exported, 0)
    stays = np.where(exports.complete, stays, np.clip(demand - bought, 0, stays))
    knows_imports = imports.complete | imports.covers("regions")
    return ratio(stays, stays + np.where(knows_imports, bought, np.maximum(demand - stays, 0)))


def _within_limits(
    setting: Setting, local: Array, total: Array, exports: KnownTrade
) -> tuple[Array, Mask]:
    """Local flows with the known cells, selling no more than is made and costing no more."""
    local, held = with_known_cells(setting, np.maximum(local, 0), "domestic")
    known = local * held
    room = total.sum(axis=0) - known.sum(axis=0)
    if (exceeded := room < -NEGLIGIBLE * setting.output).any():
        raise InputError(
            f"The known cells of column {listed(marked(setting.sectors, exceeded))} exceed its "
            f"intermediate cost, by {amount(-room[exceeded].sum())}. Correct them."
        )
    free = local - known
    free = free * np.clip(ratio(room, free.sum(axis=0)), 0, 1)
    unsold = setting.output - exports.values.row_sums() - known.sum(axis=1)
    return known + free * np.clip(ratio(unsold, free.sum(axis=1)), 0, 1)[:, None], held


def _by_origin(
    setting: Setting,
    technology: Inputs,
    local: Array,
    held: Mask,
    made: Array,
    foreign: Array,
    imports: KnownTrade,
) -> Inputs:
    """What is left of each column's cost after local inputs comes from outside."""
    outside = np.maximum(made + foreign - local, 0)
    outside = np.where(outside.any(axis=0), outside, made + foreign)
    outside = shares(outside, axis=0) * np.maximum((made + foreign - local).sum(axis=0), 0)
    from_abroad = np.minimum(foreign, outside)
    guessed = {"abroad": from_abroad, "regions": outside - from_abroad, "outside": 0 * outside}
    known = np.maximum([imports.values.cols_with(p).row_sums() for p in PARTNERS], 0)
    sourced = (imports.complete & known.any(axis=0))[:, None]
    others = {key: block for key, block in technology.others.items() if not key[1]}
    for partner, weight in zip(PARTNERS, shares(known, axis=0), strict=True):
        values = np.where(sourced, outside * weight[:, None], guessed[partner])
        if values.any() or setting.nation.has("intermediate", partner):
            others["intermediate", partner] = Block(setting.sectors, setting.sectors, values)
    return dataclasses.replace(technology, flows=local, held=held, others=others)
