"""What a region's sectors buy, and the three ways to close those columns."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ioanalytics.balance.scaling import Scaled, scale_to_totals
from ioanalytics.regionalize.setting import Setting
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Mask, marked, ratio
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import ConvergenceError, InfeasibleError, InputError, amount, listed
from ioanalytics.table.known import placed
from ioanalytics.table.precision import LAST_DIGIT, NEGLIGIBLE
from ioanalytics.table.rules import Blocks


@dataclass(frozen=True)
class Inputs:
    """The cost side of a regional table.

    `flows` is the matrix that the method estimates, of the origin `domestic` or `total`, and
    `held` marks its known cells. `others` are the imported inputs and the product taxes.
    """

    origin: str
    flows: Array
    held: Mask
    others: Blocks
    official: bool = False
    notes: tuple[Note, ...] = ()
    iterations: int | None = None
    margin_error: float | None = None

    def other_costs(self) -> Array:
        return sum((block.col_sums() for block in self.others.values()), np.zeros(len(self.flows)))

    def cost(self) -> Array:
        return np.asarray(self.flows.sum(axis=0) + self.other_costs())

    def with_notes(self, *notes: Note) -> "Inputs":
        return dataclasses.replace(self, notes=(*self.notes, *notes))


def domestic_inputs(setting: Setting, local_shares: Array) -> Inputs:
    """National coefficients times regional output; what is not local comes from other regions."""
    national = setting.inputs("intermediate", "domestic")
    local, held = with_known_cells(setting, national.values * local_shares, "domestic")
    others = national_costs(setting)
    left = national.values - local
    rest = national.with_values(np.where(held, np.maximum(left, 0), left))
    key = ("intermediate", "regions")
    others[key] = others[key] + rest if key in others else rest
    return Inputs("domestic", local, held, others)


def total_inputs(setting: Setting) -> Inputs:
    """National coefficients of total flows, times regional output."""
    flows, held = with_known_cells(setting, setting.inputs("intermediate").values, "total")
    return Inputs("total", flows, held, national_costs(setting))


def residual_value_added(setting: Setting, inputs: Inputs) -> Inputs:
    """Leave the inputs as they are, so that value added is what remains of output."""
    added = setting.output - inputs.cost()
    if (exceeded := inputs.held.any(axis=0) & (added < -NEGLIGIBLE * setting.output)).any():
        raise InputError(
            f"With the known cells, the inputs of {listed(marked(setting.sectors, exceeded))} "
            "exceed its output. Correct them, or use a -scaled method, which shrinks the rest."
        )
    text = "Value added is the residual of each column"
    official = setting.accounts.by_sector("value_added")
    if official.sum() > 0:
        worst = int(np.argmax(abs(ratio(added, official, 1.0) - 1)))
        text += (
            f": {added.sum() / official.sum():.1%} of the official total, and "
            f"{ratio(added, official, 1.0)[worst]:.1%} in {setting.sectors[worst]}"
        )
    notes = [Note("residual-value-added", f"{text}.")]
    if setting.accounts.has("value_added") and not np.allclose(added, official, rtol=LAST_DIGIT):
        text = (
            "The accounts' value added was not used: in this method, value added is output less "
            "the estimated inputs. To keep it, choose the method's -ras form, or auto."
        )
        notes.append(Note("unused-figures", text).touching(added - official, official))
    return inputs.with_notes(*notes)


def scaled_to_official(setting: Setting, inputs: Inputs) -> Inputs:
    """Scale all inputs of each column by official over implied intermediate cost."""
    text = "Official value added is kept: each sector's inputs were scaled to its official cost."
    everywhere = np.ones(len(setting.sectors), dtype=bool)
    return _scale_columns(setting, inputs, everywhere).with_notes(Note("scaled", text))


def ras_to_official(setting: Setting, inputs: Inputs) -> Inputs:
    """RAS to the official costs less imported inputs and taxes, keeping the rows' proportions."""
    known = inputs.flows * inputs.held
    free = inputs.flows - known
    room = setting.official_cost() - known.sum(axis=0) - inputs.other_costs()
    stuck = (setting.output > 0) & ((room <= 0) | (free.sum(axis=0) <= 0))
    inputs = _scale_columns(setting, inputs, stuck)
    start = inputs.flows - known
    columns = np.where(stuck, start.sum(axis=0), room * (setting.output > 0))
    rows = free.sum(axis=1) * start[:, columns != 0].any(axis=1)
    try:
        scaled = scale_to_totals(
            start,
            rows * ratio(columns.sum(), rows.sum()),
            columns,
            [f"row {code}" for code in setting.sectors],
            [f"column {code}" for code in setting.sectors],
        )
    except (InfeasibleError, ConvergenceError):
        # The row targets are only estimates, so they give way to the official costs.
        text = "RAS has no solution here, so local inputs were scaled by column alone."
        by_column = start * ratio(columns, start.sum(axis=0))
        scaled = Scaled(by_column, 0, 0.0, [Note("no-ras-solution", text)])
    notes = [Note("ras", "Official value added is kept, by RAS on the intermediate flows.")]
    if stuck.any():
        text = (
            f"In the columns {listed(marked(setting.sectors, stuck))}, imported inputs and taxes "
            "left no room for local inputs, so all inputs were scaled to the official cost."
        )
        notes.append(Note("scaled-columns", text))
    balanced = dataclasses.replace(
        inputs,
        flows=scaled.matrix + known,
        iterations=scaled.iterations,
        margin_error=scaled.residual,
    )
    return balanced.with_notes(*notes, *scaled.notes)


class ClosedColumns(NamedTuple):
    advice: str
    close: Callable[[Setting, Inputs], Inputs]


CLOSURES = {
    "": ClosedColumns("", residual_value_added),
    "-ras": ClosedColumns("Keeps official value added, by RAS.", ras_to_official),
    "-scaled": ClosedColumns(
        "Keeps official value added, by scaling each column.", scaled_to_official
    ),
}


def national_costs(setting: Setting) -> Blocks:
    return {
        (name, origin): setting.inputs(name, origin)
        for name, origin in setting.nation.blocks
        if name in ("imported_inputs", "product_taxes")
        or (name == "intermediate" and origin in PARTNERS)
    }


def _scale_columns(setting: Setting, inputs: Inputs, columns: Mask) -> Inputs:
    known = (inputs.flows * inputs.held).sum(axis=0)
    wanted, implied = setting.official_cost() - known, inputs.cost() - known
    dust = NEGLIGIBLE * setting.output
    if (exceeded := wanted < -dust).any():
        at = int(np.argmax(exceeded))
        raise InputError(
            f"The known cells of column {setting.sectors[at]} ({amount(known[at])}) exceed its "
            f"intermediate cost ({amount(wanted[at] + known[at])}). Correct them."
        )
    if (unreachable := columns & (implied <= 0) & (wanted > dust)).any():
        raise InputError(
            f"{listed(marked(setting.sectors, unreachable))} has intermediate costs in the "
            "accounts, but no inputs in the national table. Merge it with another sector "
            "(`aggregate_sectors()`)."
        )
    factors = np.where(columns, ratio(np.maximum(wanted, 0), implied), 1.0)
    return dataclasses.replace(
        inputs,
        flows=np.where(inputs.held, inputs.flows, inputs.flows * factors),
        others={key: block * factors for key, block in inputs.others.items()},
        official=True,
    )


def with_known_cells(setting: Setting, flows: Array, origin: str) -> tuple[Array, Mask]:
    blocks = setting.known
    for name, given in blocks:
        if name not in ("exports", "imports") and (name, given) != ("intermediate", origin):
            raise InputError(
                f"Cells of '{f'{name} {given}'.strip()}' cannot be held fixed. This method takes "
                f"known exports, imports, and intermediate cells of origin '{origin}'."
            )
    if ("intermediate", origin) not in blocks:
        return flows, np.zeros(flows.shape, dtype=bool)
    known = placed(blocks["intermediate", origin], setting.sectors, setting.sectors)
    held, values = ~np.isnan(known), np.nan_to_num(known)
    sides = [("column", values.sum(axis=0))]
    if origin == "domestic":
        sides.append(("row", values.sum(axis=1)))
    for side, sums in sides:
        if (exceeded := sums > setting.output * (1 + NEGLIGIBLE)).any():
            at = int(np.argmax(exceeded))
            raise InputError(
                f"The known cells of {side} {setting.sectors[at]} ({amount(sums[at])}) exceed its "
                f"output ({amount(setting.output[at])}). Correct them; their unit is the accounts'."
            )
    return np.where(held, values, flows), held
