"""Which of the regions or sectors in a sheet of accounts are totals of the others."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.spelling import key
from warehouse.readers.published.sums import agrees, subtotals
from warehouse.readers.vocabulary import is_total, meaning

_GROSS = "value_added gross"
_NO_SECTORS = ("gdp", "product_taxes", _GROSS)
_SUBSIDIES = 0.05
"""Value added may exceed GDP by this share, where products are subsidized on balance."""


class _Lines(NamedTuple):
    """Each label of one dimension with its figures. `unknown` are those with no known code."""

    labels: list[str]
    values: Array
    unknown: list[int]
    unit: float

    def without(self, dropped: set[int]) -> list[int]:
        return [at for at in range(len(self.labels)) if at not in dropped]

    def add_up(self, parts: list[int], total: int) -> bool:
        return agrees(self.values[total], self.values[parts].sum(axis=0), self.unit, len(parts))


def without_totals(
    cells: pd.DataFrame, dimension: str, known: Mapping[str, str], unit: float, where: str
) -> tuple[pd.DataFrame, list[Note]]:
    """Leave out the labels that are totals, by their figures or their words, and check them."""
    labels = list(dict.fromkeys(cells[dimension]))
    others = [name for name in cells.columns if name not in ("value", dimension)]
    values = cells.pivot_table("value", dimension, others, "sum", fill_value=0.0)
    unknown = [at for at, own in enumerate(labels) if key(own) not in known and len(labels) > 1]
    lines = _Lines(labels, values.loc[labels].to_numpy(), unknown, unit)
    is_sector = dimension == "sector"
    senses = {at: meaning("rows", [labels[at]]) for at in unknown if is_sector}
    aggregates = {at for at, sense in senses.items() if sense in _NO_SECTORS}
    sizes = lines.values.sum(axis=1)
    # A small line with these words is a sector, such as value added network services.
    biggest = sizes[lines.without(aggregates)].max(initial=0)
    aggregates -= {at for at in aggregates if senses[at] == _GROSS and sizes[at] < biggest}
    top = lines.values[lines.without(aggregates)].max(axis=0, initial=0)
    largest = (lines.values >= top).all(axis=1)
    totals = [
        at
        for at in unknown
        if is_total([labels[at]]) and (largest[at] or len(labels[at].split()) < 3)
    ]
    sums = [at for at in _sums(lines, is_sector) if not is_sector or at in unknown]
    dropped = {*totals, *aggregates, *sums}
    of_a_group = {
        at for at in sums if " " in labels[at] and 0 < at < max(lines.without(dropped), default=0)
    }
    grand = [at for at in totals if largest[at] and at not in of_a_group]
    if (cells["figure"] == "value_added").all():
        grand += [at for at in aggregates if senses[at] == _GROSS and at not in grand]
        gdp = [at for at in aggregates if senses[at] == "gdp"]
    else:
        gdp = []
    for at in (*grand, *gdp) if is_sector else ():
        dropped |= _beside_the_parts(
            lines, at, lines.without(dropped), at in gdp or at in aggregates
        )
    names = [labels[at] for at in sorted(dropped)]
    text = f"{where}: left out as a total or as no {dimension}: {listed(names, 12)}."
    notes = [Note(f"{dimension}-totals", text)] if names else []
    kept = lines.values[lines.without(dropped)].sum()
    # Beside a grand total there may be lesser ones, such as the total without oil.
    for at in sorted(grand or gdp, key=lambda at: sizes[at])[-1:]:
        printed = f"{where}: '{labels[at]}' is {amount(sizes[at])}"
        text = f"{printed}, but the lines add up to {amount(kept)}."
        if kept > sizes[at] * (1 + (0.005 if grand else _SUBSIDIES)):
            raise InputError(f"{text} Some must be subtotals; leave them out with a layout.")
        if grand and kept < 0.995 * sizes[at]:
            notes.append(Note("printed-total", text))
    return cells[~cells[dimension].isin(names)].copy(), notes


def _sums(lines: _Lines, is_sector: bool) -> list[int]:
    """The lines that are sums of their neighbours."""
    values, unit = lines.values, lines.unit
    repeats = (values[1:] == values[:-1]).all(axis=1) & (np.count_nonzero(values[1:], axis=1) > 2)
    # A heading with one line under it repeats that line's figures.
    distinct = np.flatnonzero(~np.append(repeats & is_sector, False))
    sums = {at: [at + 1] for at in range(len(values)) if at not in distinct}
    for at, parts in subtotals(values[distinct], unit).items():
        sums[int(distinct[at])] = distinct[parts].tolist()
    if values.shape[1] >= 3:
        return list(sums)
    # With so few figures a line may come near its neighbours' sum by chance.
    slack = {at: abs(values[at] - values[parts].sum(axis=0)).max() for at, parts in sums.items()}
    return [at for at in sums if max(slack[at], unit) < 2e-6 * abs(values[at]).max()]


def _beside_the_parts(lines: _Lines, total: int, kept: list[int], is_final: bool) -> set[int]:
    """The lines that a total does not cover: a coarser division of it, or figures below it."""
    running = np.cumsum(lines.values[kept].sum(axis=1))
    near = np.flatnonzero(abs(running[:-1] - lines.values[total].sum()) <= 0.01 * running[:-1])
    for count in (near + 1).tolist():
        first, rest = kept[:count], kept[count:]
        if not lines.add_up(first, total):
            continue
        if lines.add_up(rest, total):
            return set(first if len(first) <= len(rest) else rest).intersection(lines.unknown)
        if is_final and first[-1] < total < rest[0]:
            return set(rest).intersection(lines.unknown)
    return set()
