"""Trade from the balance of supply and use: CB, and CHARM (Kronenberg 2009)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ioanalytics.regionalize.final_use import final_use, fitted
from ioanalytics.regionalize.inputs import Inputs
from ioanalytics.regionalize.known_trade import known_trade
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import DUST, NEGLIGIBLE
from ioanalytics.table.rules import Blocks


class Balance(NamedTuple):
    """`cross_hauling(nation, output, use)` is the trade that runs both ways, by product.

    `abroad(nation, output, use)` gives exports and imports abroad, if the method settles those
    first; the balance and its cross-hauling are then with the other regions.
    """

    formula: str
    advice: str
    cross_hauling: Callable[[Table, Array, Array], Array]
    abroad: Callable[[Table, Array, Array], tuple[Array, Array]] | None = None


def _national_trade(nation: Table) -> tuple[Array, Array, Array]:
    """The nation's cross-hauling, output and domestic use."""
    exports, imports = nation.by_product("exports"), nation.by_product("imports")
    use = nation.by_product("intermediate")
    use = use + nation.part("final").cols_without("discrepancy").row_sums()
    both_ways = np.maximum(exports + imports - abs(exports - imports), 0)
    return both_ways, nation.by_sector("output"), use


def _charm(nation: Table, output: Array, use: Array) -> Array:
    both_ways, national_output, national_use = _national_trade(nation)
    return np.maximum(ratio(both_ways, national_output + national_use) * (output + use), 0)


def _heterogeneity(nation: Table) -> Array:
    both_ways, output, use = _national_trade(nation)
    return np.clip(ratio(both_ways, 2 * np.minimum(output, use)), 0, 1)


def _modified_charm(nation: Table, output: Array, use: Array) -> Array:
    return 2 * _heterogeneity(nation) * np.maximum(np.minimum(output, use), 0)


def _trade_abroad(nation: Table, output: Array, use: Array) -> tuple[Array, Array]:
    """The nation's exports by the share of output, and its imports by the share of use."""
    _, national_output, national_use = _national_trade(nation)
    exports = nation.by_product("exports") * ratio(output, national_output)
    return exports, nation.by_product("imports") * ratio(use, national_use)


def _two_step_charm(nation: Table, output: Array, use: Array) -> Array:
    _, national_output, national_use = _national_trade(nation)
    exports, imports = _trade_abroad(nation, output, use)
    for_sale, wanted = output - exports, use - imports
    others_for_sale = national_output - nation.by_product("exports") - for_sale
    others_wanted = national_use - nation.by_product("imports") - wanted
    least = np.min([for_sale, wanted, others_for_sale, others_wanted], axis=0)
    return np.asarray(2 * _heterogeneity(nation) * np.maximum(least, 0))


BALANCES = {
    "cb": Balance(
        "no cross-hauling",
        "Trades only surpluses and deficits, so its multipliers are an upper bound.",
        lambda _, output, __: np.zeros(len(output)),
    ),
    "charm": Balance(
        "c = h · (x + use)",
        "Gives total flows with exports and imports by product; may export more than is made.",
        _charm,
    ),
    "charm-modified": Balance(
        "c = 2h · min(x, use)",
        "CHARM that never exports more than the region makes.",
        _modified_charm,
    ),
    "charm-two-step": Balance(
        "c = 2h · min(x − e, use − m, the same in the rest of the country)",
        "CHARM that settles trade abroad first, and so tells it from trade with other regions.",
        _two_step_charm,
        _trade_abroad,
    ),
}


def total_rows(setting: Setting, inputs: Inputs, name: str) -> tuple[Blocks, list[Note]]:
    """Total use, with exports and imports from the commodity balance."""
    if setting.options.final_demand == "residual":
        raise InputError(f"{name} needs an estimate of final use, so it cannot be the residual.")
    if not setting.nation.has("imports") and name != "cb":
        raise InputError(
            f"{setting.nation.title} has no imports by product, which {name} needs. Derive them "
            "with `derive_imports()`, or use a location quotient."
        )
    sectors, output = setting.sectors, setting.output
    final, note = final_use(setting, "total", output - inputs.cost())
    notes = [note]
    intermediate = inputs.flows.sum(axis=1)
    # Stocks cannot be run down by more than is used, or exports would come from nowhere.
    overdrawn = intermediate + final.row_sums() < 0
    if name == "charm-modified" and overdrawn.any():
        final = final * np.where(overdrawn, ratio(-intermediate, final.row_sums()), 1.0)[:, None]
        text = (
            f"Final use of {listed(marked(sectors, overdrawn))} was so negative that total use "
            "was below 0. It was raised to make total use 0."
        )
        notes.append(Note("overdrawn-stocks", text))
    use = intermediate + final.row_sums()
    net, balance = output - use, BALANCES[name]
    nothing = np.zeros(len(sectors))
    abroad = balance.abroad(setting.nation, output, use) if balance.abroad else (nothing, nothing)
    left = net - abroad[0] + abroad[1]
    both_ways = balance.cross_hauling(setting.nation, output, use)
    sold = abroad[0] + (both_ways + abs(left) + left) / 2
    bought = abroad[1] + (both_ways + abs(left) - left) / 2

    exports, imports, *_ = known_trade(setting)
    known = exports.complete | exports.partial | imports.complete | imports.partial
    if known.any():
        sold = exports.totals(np.where(known, np.maximum(net + imports.totals(bought), 0), sold))
        bought = imports.totals(np.where(known, np.maximum(sold - net, 0), bought))
        rest = output + bought - sold - intermediate
        size = output + bought
        final, gaps = fitted(final, rest, abs(rest - final.row_sums()) > DUST * size, size)
        text = (
            "Known trade is held fixed. The opposite flow (imports or exports), or else final "
            "use, was adjusted to balance each product."
        )
        notes += [Note("known-trade", text), *gaps]
    if (beyond := sold > output * (1 + NEGLIGIBLE)).any():
        text = f"Exports exceed output for {listed(marked(sectors, beyond))}."
        notes.append(Note("exports-above-output", text).touching((sold - output)[beyond], sold))
    blocks = {
        ("intermediate", "total"): Block(sectors, sectors, inputs.flows),
        ("final", "total"): final,
        ("exports", "total"): exports.by_partner(sold, abroad[0] if balance.abroad else None),
        ("imports", ""): imports.by_partner(bought, abroad[1] if balance.abroad else None),
    }
    return blocks | inputs.others, notes
