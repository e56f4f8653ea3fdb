"""Which of several rows of employment is the whole, so that no job counts twice."""

import numpy as np

from ioanalytics.table.arrays import marked
from ioanalytics.table.block import Block
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.table.units import conversion_factor, count_unit_in, parse_unit

_PREFERRED = ("persons", "full-time equivalents", "hours")
"""Regional accounts mostly count persons."""

_WHOLES = ("all", "persons", "jobs", "headcount")
"""Refinements that name a way to count all employment, and no part of it."""


def with_whole_employment(table: Table) -> Table:
    """Refinements of employment are added. Where that would be wrong, give it a row `employment`.

    The whole is a row named or computed as the total, or the preferred of alternative measures.
    Parts in different scales are brought to one.
    """
    if len(table.employment().rows) < 2:
        return table
    table = _in_one_scale(table)
    counted, satellites = _counted(table), table.part("satellite")
    if counted.rows == table.employment().rows:
        return table
    if len(counted.rows) == 1:
        satellites = satellites.on(rows=tuple(c for c in satellites.rows if c not in counted.rows))
    whole = Block.row("employment", table.sectors, counted.col_sums())
    unit = table.satellite_units.get(counted.rows[0])
    text = f"Employment is {' + '.join(counted.rows)}; its other rows are not added to that."
    return table.derive(
        {**table.blocks, ("satellite", ""): satellites + whole},
        Note("whole-employment", text),
        satellite_units={**table.satellite_units, "employment": unit},
    )


def _counted(table: Table) -> Block:
    """The rows of the best measure; of those, the total if there is one."""
    jobs = table.employment()
    measures = [_measure(table, code) for code in jobs.rows]
    best = next((measure for measure in _PREFERRED if measure in measures), measures[0])
    jobs = jobs.on(rows=tuple(marked(jobs.rows, [measure == best for measure in measures])))
    for code, line in zip(jobs.rows, jobs.values, strict=True):
        refinement = code.partition(".")[2].lower()
        others = jobs.col_sums() - line
        is_sum = len(jobs.rows) > 2 and np.allclose(
            others, line, rtol=ROUNDING_SHARE, equal_nan=True
        )
        if is_sum or is_total_name(refinement) or refinement in _WHOLES:
            return jobs.on(rows=(code,))
    return jobs


def _measure(table: Table, code: str) -> str:
    unit = table.satellite_units.get(code) or count_unit_in(code.partition(".")[2])
    return (unit and parse_unit(unit).measure) or "persons"


def _in_one_scale(table: Table) -> Table:
    satellites, units = table.part("satellite"), dict(table.satellite_units)
    factors = np.ones(len(satellites.rows))
    first: dict[str, str] = {}
    for at, code in enumerate(satellites.rows):
        if code in units and code in table.employment().rows:
            target = first.setdefault(parse_unit(units[code]).measure, units[code])
            factors[at], units[code] = conversion_factor(units[code], target), target
    blocks = {**table.blocks, ("satellite", ""): satellites * factors[:, None]}
    return table.replace(blocks=blocks, satellite_units=units)
