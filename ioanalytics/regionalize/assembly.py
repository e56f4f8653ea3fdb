"""The finished regional table, from its two sides."""

import numpy as np

from ioanalytics.balance.margins import scaled_components
from ioanalytics.regionalize.exports_abroad import with_re_exports
from ioanalytics.regionalize.inputs import Inputs
from ioanalytics.regionalize.known_trade import known_trade
from ioanalytics.regionalize.openness import trade_total
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.categories import COST_BLOCKS, role
from ioanalytics.table.errors import listed
from ioanalytics.table.meaning import meaning_of_estimate
from ioanalytics.table.rules import Blocks
from ioanalytics.table.trade import stated_totals


def assemble(setting: Setting, inputs: Inputs, flows: Blocks, notes: list[Note]) -> Table:
    """Add output, value added, satellites and names to the flows."""
    accounts, nation = setting.accounts, setting.nation
    notes = [*setting.notes, *inputs.notes, *notes]
    blocks = flows | {
        ("output", ""): Block.row("output", setting.sectors, setting.output),
        ("value_added", ""): _value_added(setting, inputs, notes),
        ("satellite", ""): _satellites(setting, notes),
    }
    if len(nation.part("value_added").cols) > len(setting.sectors):
        blocks["value_added", ""] += _paid_by_final_users(nation, flows)
    if not nation.has("exports"):
        text = (
            f"{nation.title} lists no exports, so exports abroad cannot be estimated, and the "
            "region's sales outside it are too low. If its final use includes exports, give them "
            "a column of their own."
        )
        notes.append(Note("no-national-exports", text))
    notes += unused_figure_notes(accounts, any(note.topic == "total-imports" for note in notes))
    flows_known = (
        block for key, block in setting.known.items() if key[0] in ("intermediate", "exports")
    )
    if any((block.values < 0).any() for block in flows_known):
        notes.append(Note("negative-known-cells", "Some known cells are negative; check the sign."))
    if inputs.held.any():
        notes.append(Note("known-cells", f"{inputs.held.sum()} known cells are held fixed."))
    table = Table(
        region=accounts.region,
        year=accounts.year,
        sectors=setting.sectors,
        products=setting.sectors,
        blocks=blocks,
        **meaning_of_estimate(nation, accounts),
        axis=nation.axis,
        sector_labels={**nation.sector_labels, **accounts.sector_labels},
        notes=tuple(notes),
        iterations=inputs.iterations,
        margin_error=inputs.margin_error,
    )
    trade = known_trade(setting)
    return with_re_exports(table, trade.re_exports, *trade.notes) if trade.notes else table


def unused_figure_notes(accounts: Table, uses_imports: bool) -> list[Note]:
    """Of the totals of trade, methods use exports abroad, and some use all imports.

    The costs other than value added are never used.
    """
    unused = []
    used = "imports" if trade_total(accounts, "imports") is not None else "exports"
    for name in (name for name in ("exports", "imports") if not (uses_imports and name == used)):
        block = accounts.part(name)
        partners = set(map(role, marked(block.cols, stated_totals(block) != 0)))
        partners -= {"abroad"} if name == "exports" else set()
        unused += [f"total {name} ({partner})" for partner in sorted(partners)]
    unused += [name.replace("_", " ") for name in COST_BLOCKS if accounts.has(name)]
    text = (
        "These figures of the accounts were not used, because this method estimates its own: "
        f"{listed(unused)}."
    )
    return [Note("unused-figures", text)] if unused else []


def _value_added(setting: Setting, inputs: Inputs, notes: list[Note]) -> Block:
    official = setting.accounts.of_sectors("value_added")
    national = setting.nation.of_sectors("value_added")
    divided = bool(set(official.rows) - {"gross"})
    if inputs.official and divided:
        return official
    totals = official.col_sums() if inputs.official else setting.output - inputs.cost()
    if not divided and set(national.rows) - {"gross"}:
        text = "Value added is divided into wages and other components as in the nation."
        notes.append(Note("national-components", text))
    if divided:
        return scaled_components(official, totals, np.ones(len(totals)))
    return scaled_components(national, totals, setting.share)


def _paid_by_final_users(nation: Table, flows: Blocks) -> Block:
    """The value added that final users pay, in the national ratio to their purchases."""
    paid = nation.part("value_added")
    users = paid.cols[len(nation.sectors) :]
    origins = [origin for name, origin in flows if name == "final"]
    regional = np.sum([flows["final", origin].on(cols=users).col_sums() for origin in origins], 0)
    has_all_origins = {"total", "abroad"} & set(origins)
    national = nation.part("final", None if has_all_origins else "domestic").on(cols=users)
    return paid.on(cols=users) * ratio(regional, national.col_sums())


def _satellites(setting: Setting, notes: list[Note]) -> Block:
    stated, national = setting.accounts.part("satellite"), setting.inputs("satellite")
    assumed = tuple(code for code in national.rows if not stated.rows_with(role(code)).rows)
    if assumed:
        text = f"The accounts lack {listed(assumed)}, so the national ratios to output apply."
        notes.append(Note("national-satellites", text))
    return stated + national.on(rows=assumed)
