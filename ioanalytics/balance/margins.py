"""The totals that a table is moved to: from the accounts, and assumed where they are silent."""

from typing import NamedTuple

import numpy as np

from ioanalytics.balance.problem import ROUNDING
from ioanalytics.balance.scaling import multiplier
from ioanalytics.balance.stack import Column, Stack
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import lone_parts
from ioanalytics.table.arrays import Array, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import EXPENDITURE_BLOCKS, falls_under, role
from ioanalytics.table.checks import intermediate_cost
from ioanalytics.table.errors import InfeasibleError, InputError, amount, listed
from ioanalytics.table.precision import NEGLIGIBLE
from ioanalytics.table.trade import totals_by_partner
from ioanalytics.transform.spreading import LEAST_NET_SHARE

_MOST_TAX_CHANGE = 2
"""A gap that would change assumed taxes by more than this factor is a fault of the accounts."""


class SectorTotals(NamedTuple):
    """`inputs` are intermediate inputs of all origins, without the product `taxes` on them."""

    output: Array
    value_added: Array
    taxes: Array
    inputs: Array
    notes: list[Note]


def sector_totals(base: Table, accounts: Table) -> SectorTotals:
    """Output, value added, taxes and inputs by sector, for accounts on the sectors of `base`."""
    if not (accounts.has("output") or accounts.has("value_added")):
        raise InputError(f"{accounts.title} gives neither output nor value added by sector.")
    base_output, base_cost = base.by_sector("output"), intermediate_cost(base)
    margin = 1 - ratio(base_cost, base_output, base_cost.sum() / base_output.sum())
    output, added = accounts.by_sector("output"), accounts.by_sector("value_added")
    notes = []
    if not (accounts.has("output") and accounts.has("value_added")):
        lacking = "value added" if accounts.has("output") else "output"
        output, added = (
            (output, output * margin)
            if accounts.has("output")
            else (abs(ratio(added, margin)), added)
        )
        text = f"The accounts give no {lacking}; each sector keeps its ratio of {base.year}."
        notes.append(Note("assumed-ratio", text))
    if (faulty := (output < 0) | (added > output * (1 + NEGLIGIBLE))).any():
        raise InputError(
            f"In {accounts.title}, {listed(marked(base.sectors, faulty))} has negative output, or "
            "value added above output. Correct the accounts."
        )
    cost = np.maximum(output - added, 0)
    if accounts.has("product_taxes"):
        taxes = accounts.by_sector("product_taxes")
    else:
        taxes = cost * ratio(base.by_sector("product_taxes"), base_cost)
        if taxes.any():
            text = f"Product taxes keep their share of each sector's costs in {base.year}."
            notes.append(Note("assumed-taxes", text))
    return SectorTotals(output, added, taxes, cost - taxes, notes)


def stated_totals(accounts: Table, stack: Stack) -> tuple[dict[Column, float], list[Note]]:
    """The totals of final use, exports and imports that accounts give for whole columns."""
    stated: dict[Column, float] = {}
    parts = []
    for name in EXPENDITURE_BLOCKS:
        block = accounts.part(name)
        totals = totals_by_partner(block)
        lone = [*lone_parts(block.cols, stack.codes[name]), *marked(block.cols, np.isnan(totals))]
        parts += [f"{name} {code}" for code in lone]
        sums = zip(block.cols, totals, strict=True)
        stated |= {(name, code): total for code, total in sums if code not in lone}
    notes = []
    if parts:
        text = (
            f"The total of {listed(parts)} was not used, because it is only a part of a final-use "
            f"column of {stack.table.title}. Give the other parts too, or the whole."
        )
        notes.append(Note("partial-totals", text))
    if stated and accounts.lists_products():
        text = "Of the accounts' final use and trade by product, only the column totals were used."
        notes.append(Note("totals-only", text))
    return stated, notes


def with_taxes_as_residual(
    stack: Stack, sectors: SectorTotals, stated: dict[Column, float]
) -> SectorTotals:
    """Where every total of expenditure is stated, assumed product taxes must close the gap."""
    groups = _groups(stack, stated)
    demand = {column for column in stack.columns if column[0] in EXPENDITURE_BLOCKS}
    spent = sum(stack.sign(group[0][0]) * total for group, total in groups.items())
    factor = float(ratio(spent - sectors.value_added.sum(), sectors.taxes.sum()))
    if demand.difference(*groups) or not 1 / _MOST_TAX_CHANGE < factor < _MOST_TAX_CHANGE:
        return sectors
    text = f"Product taxes were multiplied by {factor:.4f}, so that income equals expenditure."
    return sectors._replace(
        taxes=sectors.taxes * factor,
        inputs=sectors.inputs + sectors.taxes * (1 - factor),
        notes=[*sectors.notes, Note("taxes-as-residual", text)],
    )


def column_totals(
    stack: Stack, sectors: SectorTotals, stated: dict[Column, float], growth: float
) -> tuple[dict[Column, float], list[Column], list[Note]]:
    """A total for every column of the stack, and which of them are assumed.

    Stated totals are kept. The others start from the stack's times `growth`, and move by one
    factor (imports by its inverse) until final use and net exports equal income.
    """
    codes = stack.table.sectors
    totals = {column: total * growth for column, total in stack.totals().items()}
    totals |= {("intermediate", code): v for code, v in zip(codes, sectors.inputs, strict=True)}
    totals |= {("supply", code): v for code, v in zip(codes, sectors.output, strict=True)}
    free = [column for column in stack.columns if column[0] in EXPENDITURE_BLOCKS]
    demand = list(free)
    for group, total in _groups(stack, stated).items():
        spread = _scaled_to(np.array([totals[column] for column in group]), total)
        totals |= zip(
            group,
            np.full(len(group), total / len(group)) if spread is None else spread,
            strict=True,
        )
        free = [column for column in free if column not in group]

    income = sectors.output.sum() - sectors.inputs.sum()
    gap = income - sum(stack.sign(c[0]) * totals[c] for c in demand if c not in free)
    size = sectors.output.sum() + sum(abs(totals[column]) for column in demand)
    signs = np.array([stack.sign(name) for name, _ in free])
    before = np.array([totals[column] for column in free])
    after = _scaled_to(signs * before, gap)
    if after is None and abs(gap) > ROUNDING * size:
        raise InfeasibleError(
            f"The totals disagree by {amount(gap)}: value added and product taxes on inputs "
            f"({amount(income)}) must equal final use plus exports less imports, at basic prices. "
            "Correct them, or leave one total out so that it can take up the gap."
        )
    totals |= zip(free, np.zeros(len(free)) if after is None else signs * after, strict=True)
    if after is None or not before.any() or (not stated and np.allclose(signs * after, before)):
        factor = 1.0
    else:
        at = int(np.argmax(abs(before)))
        factor = (signs[at] * after[at] / before[at]) ** np.sign(signs[at] * before[at])
    text = (
        f"No total was given for {listed((' '.join(column) for column in free), 12)}. Each was "
        f"assumed to grow like total value added, and was then multiplied by {factor:.4f} "
        "(imports were divided by it), so that supply equals use."
    )
    return totals, free, [Note("assumed-totals", text)] if free else []


def scaled_components(base: Block, totals: Array, growth: Array) -> Block:
    """Value added by component: each column of `base` scaled to its total.

    Components cannot be scaled to a total of the other sign, nor if they all but cancel. There they
    follow `growth`, that of output, and the surplus takes the rest: a loss leaves wages paid.
    """
    sums = base.col_sums()
    usable = (sums * totals > 0) & (abs(sums) > LEAST_NET_SHARE * abs(base.values).sum(axis=0))
    block: Block = base * (usable * ratio(totals, sums))
    is_divided = base.values.any(axis=0) & ~base.on(rows=("gross",)).values[0].astype(bool)
    follows_output = ~usable & is_divided & (growth * totals != 0)
    if follows_output.any():
        surplus = next(iter(base.rows_with("surplus").rows), "surplus")
        grown = base * (follows_output * growth)
        rest = follows_output * totals - grown.col_sums()
        block = block + grown + Block.row(surplus, base.cols, rest)
    undivided = totals * ~(usable | follows_output)
    return block + Block.row("gross", base.cols, undivided) if undivided.any() else block


def _groups(stack: Stack, stated: dict[Column, float]) -> dict[tuple[Column, ...], float]:
    """Which columns each stated total covers. Either side may be finer than the other."""
    groups: dict[tuple[Column, ...], float] = {}
    for (name, code), total in stated.items():
        categories = stack.codes[name]
        matches = (
            [c for c in categories if falls_under(c, code)]
            or [c for c in categories if role(c) == role(code)]
            or [c for c in categories if name != "final" and "outside" in (role(c), role(code))]
        )
        if not matches:
            if total == 0:
                continue
            raise InputError(
                f"The accounts give {name} '{code}', which {stack.table.title} lacks (it has: "
                f"{listed(categories) or 'none'}). Use the table's categories in the accounts."
            )
        group = {(name, match) for match in matches}
        for other in [other for other in groups if group.intersection(other)]:
            group.update(other)
            total += groups.pop(other)
        groups[tuple(sorted(group))] = total
    return groups


def _scaled_to(values: Array, total: float) -> Array | None:
    """Positive values times `r` and negative ones over `r`, summing to `total`; None if no `r`."""
    up, down = values[values > 0].sum(), -values[values < 0].sum()
    if (total >= 0 and not up) or (total <= 0 and not down):
        return None
    factor = float(multiplier(np.array(up), np.array(down), np.array(total)))
    return np.where(values > 0, values * factor, values / factor)
