"""A satellite account added to a table, from figures on the same or on coarser sectors."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.alignment import ByCode, vector_on
from ioanalytics.table.arrays import Array, Codes, marked, shares
from ioanalytics.table.block import Block
from ioanalytics.table.employment import with_whole_employment
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.spelling import respelled
from ioanalytics.transform.coverage import (
    Members,
    coverage_notes,
    members_of,
    require_known,
    stands_for_all,
)


def add_satellite(
    table: Table, name: str, values: ByCode, unit: str, *, groups: Mapping[str, str] | None = None
) -> Table:
    """The table with one more satellite account, such as water; one of that name is replaced.

    A code of `values` is a sector, a section or range of ISIC, or a group to which `groups` leads
    sectors. Its figure is spread by output, `q_j = Q x_j / Σx`, so its sectors get one intensity.
    Sectors without a figure count as 0, with a warning.

    Args:
        table: A table or accounts.
        name: The name of the account.
        values: The figures by code.
        unit: Their unit, such as "million m3".
        groups: Each sector's group, if `values` is by group.

    Returns:
        The table with that account in its block `satellite`.

    >>> import pandas as pd
    >>> from ioanalytics import table_from_frames
    >>> table = table_from_frames("X", 2020, output=pd.Series({"A01": 30.0, "A02": 10, "F": 60}))
    >>> add_satellite(table, "water", {"A": 8, "F": 1}, "million m3").frame("satellite")
           A01  A02    F
    water  6.0  2.0  1.0
    """
    require_table(table)
    figures, members = satellite_members(table, name, values, groups)
    added = with_satellite(table, name, unit, figures, members)
    return added.replace(notes=[*added.notes, *coverage_notes(members, groups)])


def satellite_members(
    table: Table, name: str, values: ByCode, groups: Mapping[str, str] | None
) -> tuple[dict[str, float], Members]:
    """Each code's figure and its sectors. A total beside its parts is checked and left out."""
    what = f"the satellite {name}"
    codes = tuple(str(code) for code, _ in values.items()) if hasattr(values, "items") else ()
    figures = dict(zip(codes, vector_on(values, codes, what).tolist(), strict=True))
    if not figures:
        raise InputError(f"There are no figures for {what} of {table.title}.")
    for code in codes if len(codes) > 1 else ():
        if stands_for_all(code) and code not in table.sectors:
            total = figures.pop(code)
            if not np.isclose(total, sum(figures.values()), rtol=ROUNDING_SHARE):
                raise InputError(
                    f"In {what}, {code} is {amount(total)} and the other lines add up to "
                    f"{amount(sum(figures.values()))}. Correct that, or leave the total out."
                )
    members = members_of(list(figures), table.sectors, groups)
    advice = "Correct it, or say with `groups=` which of them it stands for."
    require_known(members, table.sectors, what, table.title, advice)
    counts = Counter(sector for found in members.values() for sector in found)
    if twice := [sector for sector, count in counts.items() if count > 1]:
        overlapping = [code for code, found in members.items() if twice[0] in found]
        raise InputError(
            f"In {what}, {listed(overlapping)} each hold {twice[0]}, which would count twice. "
            "Keep the whole or its parts."
        )
    return figures, members


def with_satellite(
    table: Table, name: str, unit: str, figures: Mapping[str, float], members: Members
) -> Table:
    """The table with each code's figure spread over its sectors."""
    if not (name.strip() and unit.strip()):
        raise InputError("A satellite needs a name and a unit, such as water and 'million m3'.")
    name = stored_name(name, table.part("satellite").rows)
    covered = {sector for found in members.values() for sector in found}
    if gone := sorted(covered - set(table.sectors)):
        raise InputError(f"{table.title} has no sector {listed(gone)}.")
    sizes = _sizes(table)
    place = {sector: at for at, sector in enumerate(table.sectors)}
    line = np.zeros(len(table.sectors))
    for code, sectors in members.items():
        at = [place[sector] for sector in sectors]
        line[at] = figures[code] * _weights(sizes[at], code, table)
    others = without_satellite(table, name)
    block = Block.row(name, table.sectors, line)
    if others.has("satellite"):
        block = others.part("satellite") + block
    added = others.derive(
        {**others.blocks, ("satellite", ""): block},
        *_gap_notes(table, name, line, tuple(covered), sizes),
        satellite_units={**others.satellite_units, name: unit},
    )
    return with_whole_employment(added)


def stored_name(name: str, known: Iterable[str]) -> str:
    """A satellite's name as it is known already, whatever its letter case."""
    return respelled([name], (*known, "employment"))[name]


def without_satellite(table: Table, name: str) -> Table:
    block = table.part("satellite")
    if name not in block.rows:
        return table
    others = block.on(rows=tuple(code for code in block.rows if code != name))
    totals = [t for t in table.printed_totals if (t.block, t.row) != ("satellite", name)]
    return table.replace(blocks={**table.blocks, ("satellite", ""): others}, printed_totals=totals)


def _sizes(table: Table) -> Array:
    """Output, or else value added; NaN where that is withheld."""
    name = next((name for name in ("output", "value_added") if table.has(name)), None)
    return np.maximum(table.by_sector(name) if name else sector_sizes(table), 0)


def _weights(sizes: Array, code: str, table: Table) -> Array:
    if len(sizes) > 1 and np.isnan(sizes).any():
        raise InputError(
            f"{table.title} withholds the size of some sectors in {code}, so its figure cannot be "
            "spread. Estimate the missing cells with `fill_accounts()` first."
        )
    return shares(sizes if sizes.sum() > 0 else np.ones(len(sizes)), axis=0)


def _gap_notes(table: Table, name: str, line: Array, covered: Codes, sizes: Array) -> list[Note]:
    notes = []
    if unlisted := marked(table.sectors, (sizes != 0) & ~np.isin(table.sectors, covered)):
        text = f"The satellite {name} has no line for {listed(unlisted)}, which counts as 0."
        notes.append(Note("missing-figures", text))
    if idle := marked(table.sectors, (sizes == 0) & (line != 0)):
        text = (
            f"The satellite {name} has figures for {listed(idle)}, where {table.title} has no "
            "output. Multipliers and footprints leave them out."
        )
        notes.append(Note("satellite-without-output", text))
    return notes
