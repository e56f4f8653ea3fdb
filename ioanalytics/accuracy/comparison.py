"""An estimated table against a known one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ioanalytics.accuracy.measures import MEASURES
from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, ranks, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.display import as_html
from ioanalytics.table.errors import InputError
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.model import require_table
from ioanalytics.table.rules import BlockKey
from ioanalytics.transform.imports import as_domestic


def _value_added(system: System) -> Array | None:
    return system.table.by_sector("value_added") if system.table.has("value_added") else None


def _value_added_in_exports(system: System) -> Array | None:
    if not (system.table.has("exports") and system.table.has("value_added")):
        return None
    if system.basis != "domestic":
        system = system_of(as_domestic(system.table))
    added = system.per_unit(system.table.by_sector("value_added"))
    return (added @ system.inverse) * system.table.by_product("exports", "domestic")


TARGETS: dict[str, Callable[[System], Array | None]] = {
    "flows": lambda system: system.flows,
    "coefficients": lambda system: system.coefficients,
    "leontief": lambda system: system.inverse,
    "multipliers": lambda system: system.inverse.sum(axis=0),
    "value_added": _value_added,
    "value_added_in_exports": _value_added_in_exports,
}
SUPPLY_USE_TARGETS: dict[str, Callable[[Table], Array]] = {
    "supply": lambda table: table.part("supply").values,
    "use": lambda table: table.part("intermediate").values,
    "product_output": lambda table: table.product_output(),
}


@dataclass(frozen=True)
class Comparison:
    """`errors` has a row a target and measure.

    `sectors` has each sector's multiplier, rank and value added on both sides.
    """

    errors: pd.DataFrame
    sectors: pd.DataFrame
    notes: tuple[Note, ...]

    def error(self, target: str = "multipliers", measure: str = "mape") -> float:
        """One figure of `errors`."""
        by_name = self.errors.set_index(["target", "measure"])["value"]
        return float(by_name[target, measure])

    def _repr_html_(self) -> str:
        errors = self.errors.pivot(index="target", columns="measure", values="value")
        return as_html("Errors of the estimate", errors, notes=self.notes)


def compare(estimate: Table, truth: Table, basis: str = "domestic") -> Comparison:
    """Every error measure on every target, after both sides are brought to one basis and unit.

    Args:
        estimate: The estimated table.
        truth: The known table, with the same sectors.
        basis: "domestic" flows, "total" flows, or total flows over "supply" (output plus imports).

    Returns:
        A `Comparison`; its `error(target, measure)` gives one figure.

    >>> from ioanalytics import SyntheticEconomy
    >>> economy = SyntheticEconomy(regions=3, sectors=4)
    >>> survey = economy.surveys(2020)[0]
    >>> compare(survey, survey).error("multipliers", "mape")
    0.0
    """
    require_table(estimate, truth)
    estimate, notes = in_unit_of(estimate.replace(notes=()), truth)
    truth = truth.replace(notes=())
    pairs: dict[str, tuple[Array, Array]] = {}
    if estimate.kind == truth.kind == "supply-use":
        estimate = in_order_of(estimate, truth)[0]
        pairs = {name: (get(estimate), get(truth)) for name, get in SUPPLY_USE_TARGETS.items()}
    try:
        theirs = system_of(truth, basis)
        _ = theirs.inverse
    except InputError as error:
        raise type(error)(f"In the known table: {error}") from None
    ours, renamed = aligned_system(estimate, theirs)
    for name, get_target in TARGETS.items():
        estimated, true = get_target(ours), get_target(theirs)
        if estimated is not None and true is not None:
            pairs[name] = estimated, true
    errors = pd.DataFrame(
        [
            (target, measure, score(measure, target, estimated, true, theirs))
            for target, (estimated, true) in pairs.items()
            for measure in MEASURES
        ],
        columns=["target", "measure", "value"],
    )
    notes += [*renamed, *ours.table.notes, *theirs.notes]
    return Comparison(errors, _by_sector(ours, theirs), tuple(dict.fromkeys(notes)))


def aligned_system(estimate: Table, truth: System) -> tuple[System, list[Note]]:
    """The estimate on the basis and in the sector order of the truth."""
    system = system_of(estimate, truth.basis)
    ordered, notes = in_order_of(system.table, truth.table)
    return (system if ordered is system.table else system_of(ordered, truth.basis)), notes


def score(measure: str, target: str, estimated: Array, true: Array, truth: System) -> float:
    """One measure. Percentages of multipliers count only the sectors that produce."""
    if target == "multipliers" and measure in ("mape", "bias"):
        produces = truth.table.by_sector("output") != 0
        estimated, true = estimated[produces], true[produces]
    return float(MEASURES[measure].compute(estimated.ravel(), true.ravel()))


def differences(first: Table, second: Table) -> pd.DataFrame:
    """The cells that differ, largest first, in the unit of `first`.

    If only one table is split by origin, flows are compared as totals.

    Args:
        first: A table or accounts.
        second: The one to set beside it.

    Returns:
        One row a cell, with its place, the values `first` and `second`, their `difference`, and
        that in `percent`.

    >>> from ioanalytics import table_from_frames
    >>> def one(value):
    ...     return pd.Series({"goods": float(value)})
    >>> first, second = (table_from_frames("X", 2020, output=one(made)) for made in (10, 12))
    >>> differences(first, second)["difference"].tolist()
    [2.0]
    """
    require_table(first, second)
    if first.unit and second.unit:
        second = in_unit_of(second, first)[0]
    as_totals = first.is_split != second.is_split
    ours, theirs = _cell_blocks(first, as_totals), _cell_blocks(second, as_totals)
    nothing = Block((), (), np.zeros((0, 0)))
    pieces = []
    for key in {**ours, **theirs}:
        left, right = ours.get(key, nothing), theirs.get(key, nothing)
        change = right + left * -1.0
        both_missing = np.isnan(left.on(change.rows, change.cols).values) & np.isnan(
            right.on(change.rows, change.cols).values
        )
        row, col = np.nonzero((change.values != 0) & ~both_missing)
        before = left.on(change.rows, change.cols).values[row, col]
        piece = {
            "block": key[0],
            "origin": key[1] or None,
            "row_code": np.array(change.rows, dtype=object)[row],
            "col_code": np.array(change.cols, dtype=object)[col],
            "first": before,
            "second": right.on(change.rows, change.cols).values[row, col],
            "difference": change.values[row, col],
            "percent": 100 * ratio(change.values[row, col], abs(before), np.nan),
        }
        pieces.append(pd.DataFrame(piece))
    frame = pd.concat(pieces, ignore_index=True)
    return frame.sort_values("difference", key=abs, ascending=False, ignore_index=True)


def require_target(target: str, system: System) -> Array:
    """A target's figures; an error if the table lacks what they need."""
    values = TARGETS[target](system)
    if values is None:
        raise InputError(f"{system.table.title} has no data for the target {target}.")
    return values


def _cell_blocks(table: Table, as_totals: bool) -> dict[BlockKey, Block]:
    if not (as_totals and table.is_split):
        return dict(table.blocks)
    blocks = {(name, origin and "total"): table.part(name) for name, origin in table.blocks}
    return blocks | {("imports", ""): table.imports()}


def _by_sector(ours: System, theirs: System) -> pd.DataFrame:
    estimated, true = ours.inverse.sum(axis=0), theirs.inverse.sum(axis=0)
    added, official = (system.table.by_sector("value_added") for system in (ours, theirs))
    return pd.DataFrame(
        {
            "sector": theirs.table.sectors,
            "true_output": theirs.table.by_sector("output"),
            "multiplier": estimated,
            "true_multiplier": true,
            "rank": ranks(estimated),
            "true_rank": ranks(true),
            "rank_change": ranks(true) - ranks(estimated),
            "value_added": added,
            "true_value_added": official,
            "value_added_percent": 100 * ratio(added, official, np.nan),
        }
    )
