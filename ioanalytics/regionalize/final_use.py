"""A region's final use, from the nation's."""

import numpy as np

from ioanalytics.regionalize.options import FINAL_DEMAND_RULES
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note
from ioanalytics.table.accounts import lone_parts
from ioanalytics.table.arrays import Array, Mask, marked, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, amount, listed

_UNNOTICED_SHORTFALL = 1e-11
"""This share of a row is left by the rounds that fit inputs to known trade."""


def final_use(
    setting: Setting, origin: str, value_added: Array, default: str = "output"
) -> tuple[Block, Note]:
    """Final use by category of the nation's products of one origin, by the chosen rule."""
    rule = setting.options.final_demand or default
    national = setting.nation.part("final", origin).cols_without("discrepancy")
    text = f"Final use is {FINAL_DEMAND_RULES[rule]}."
    if rule == "output":
        block = national * setting.share[:, None]
    elif rule == "gdp":
        block = national * _share_of_gdp(setting, value_added)
    elif rule == "totals":
        block, unstated, remark = _spread_totals(setting, national)
        text += remark
        if unstated.cols and setting.options.final_demand:
            text += f" The accounts give no {listed(unstated.cols)}, which is therefore 0."
        elif unstated.cols:
            block = block + unstated * _share_of_gdp(setting, value_added)
            text += (
                f" No total was given for {listed(unstated.cols)}, so it is proportional to value "
                "added."
            )
    else:
        block = national.on(cols=())
    return block, Note("final-use", text)


def unused_total_notes(setting: Setting, default: str) -> list[Note]:
    """A warning for the accounts' totals of final use that the rule does not take."""
    stated = setting.accounts.part("final").cols
    if (setting.options.final_demand or default) == "totals":
        unused = lone_parts(stated, setting.nation.part("final").cols)
        reason = "it is only a part of a national category. Give the other parts too, or the whole"
    else:
        unused, reason = list(stated), "to use it, choose totals as the rule for final demand"
    text = f"The accounts' final use by {listed(unused)} was not used: {reason}."
    return [Note("unused-figures", text)] if unused else []


def fitted(final: Block, targets: Array, rows: Mask, size: Array) -> tuple[Block, list[Note]]:
    """Final use with the marked rows brought to their targets.

    A negative target cannot be final use, and becomes a statistical discrepancy, unless it is
    dust beside the row's `size`.
    """
    if not rows.any():
        return final, []
    positive = np.maximum(final.values, 0)
    wanted = np.where(rows, np.maximum(targets, 0), 0.0)
    block = final.with_values(
        np.where(rows[:, None], shares(positive, axis=1) * wanted[:, None], final.values)
    )
    shortfall = np.where(rows & (targets < -_UNNOTICED_SHORTFALL * size), targets, 0.0)
    for code, values in (
        ("unspecified", wanted * ~positive.any(axis=1)),
        ("discrepancy", shortfall),
    ):
        if values.any():
            block = block + Block.column(final.rows, code, values)
    text = (
        f"Known trade leaves less of {listed(marked(final.rows, shortfall < 0))} in the region "
        f"than the estimated inputs need. The gap ({amount(shortfall.sum())}) is stored as a "
        "discrepancy in final use. Check the trade of these products."
    )
    return block, [
        Note("trade-discrepancy", text).touching(shortfall, size)
    ] if shortfall.any() else []


def _share_of_gdp(setting: Setting, estimated: Array) -> float:
    whole = setting.nation.by_sector("value_added").sum()
    if not whole:
        raise InputError(
            f"{setting.nation.title} has no value added to take a share of. Add it, or choose "
            "`final_demand='output'`."
        )
    return float((setting.accounts.by_sector("value_added").sum() or estimated.sum()) / whole)


def _spread_totals(setting: Setting, national: Block) -> tuple[Block, Block, str]:
    """Final use of the stated categories, the national columns without a total, and a remark.

    The totals cover products of all origins, so the national import share comes off them.
    """
    stated = setting.accounts.part("final")
    if not stated.cols:
        raise InputError(
            "The accounts give no totals of final use. Add them (block final, row 'all'), or "
            "choose another rule for final demand."
        )
    everything, lumped = setting.nation.part("final"), setting.nation.part("imported_inputs")
    lone = lone_parts(stated.cols, everything.cols)
    stated = stated.on(cols=tuple(code for code in stated.cols if code not in lone))
    columns, turned, covered = [], [], set[str]()
    for code, total in zip(stated.cols, stated.col_sums(), strict=True):
        categories = (code,) if code in everything.cols else everything.cols_with(role(code)).cols
        whole = (
            everything.on(cols=categories).values.sum() + lumped.on(cols=categories).values.sum()
        )
        if total and not whole:
            raise InputError(
                f"The nation has no final category '{code}' to take the composition from. It has: "
                f"{listed(everything.cols)}."
            )
        columns.append(national.on(cols=categories).row_sums() * ratio(total, whole))
        turned += [code] if total * whole < 0 else []
        covered.update(categories)
    remark = ""
    if lone:
        remark += f" {listed(lone)} is only a part of a national category, and was not used."
    if turned:
        remark += (
            f" The total of {listed(turned)} has the opposite sign to the nation's, so the signs "
            "of its cells were reversed."
        )
    spread = np.reshape(columns, (-1, len(setting.sectors))).T
    unstated = national.on(cols=tuple(code for code in national.cols if code not in covered))
    return Block(setting.sectors, stated.cols, spread), unstated.used_cols(), remark
