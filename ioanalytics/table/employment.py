"""Which of several rows of employment is the whole, so that no job counts twice."""

import numpy as np

from ioanalytics.table.block import Block
from ioanalytics.table.model import Table
from ioanalytics.table.notes import Note
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.table.units import conversion_factor, count_unit_in, parse_unit

_PREFERRED = ("persons", "full-time equivalents", "hours")
"""Regional accounts mostly count persons."""

_ROUNDING = 5e-3
"""A total may be off the sum of its rounded parts by this share."""


def with_whole_employment(table: Table) -> Table:
    """Refinements of employment are added. So one that is the whole is renamed `employment`.

    That is a row named or computed as the total, or the preferred one of alternative measures.
    Parts in different scales are brought to one.
    """
    jobs = table.employment()
    if len(jobs.rows) < 2:
        return table
    table = _in_one_scale(table)
    if (whole := _whole(table)) is None:
        return table
    satellites = table.part("satellite")
    rows = tuple("employment" if code == whole else code for code in satellites.rows)
    text = f"Employment is the row {whole}; the other rows of employment are not added to it."
    return table.derive(
        {**table.blocks, ("satellite", ""): Block(rows, satellites.cols, satellites.values)},
        Note("whole-employment", text),
        satellite_units={**table.satellite_units, "employment": table.satellite_units.get(whole)},
    )


def _whole(table: Table) -> str | None:
    jobs = table.employment()
    measures = {code: _measure(table, code) for code in jobs.rows}
    stated = [measure for measure in _PREFERRED if measure in measures.values()]
    if len(stated) > 1 or (stated and "" in measures.values() and stated != ["persons"]):
        best = "" if "persons" not in stated and "" in measures.values() else stated[0]
        jobs = jobs.on(rows=tuple(code for code in jobs.rows if measures[code] == best))
    if len(jobs.rows) == 1:
        return jobs.rows[0]
    for code, line in zip(jobs.rows, jobs.values, strict=True):
        refinement = code.partition(".")[2]
        others = jobs.col_sums() - line
        is_sum = len(jobs.rows) > 2 and np.allclose(others, line, rtol=_ROUNDING, equal_nan=True)
        if is_sum or is_total_name(refinement) or refinement.lower() == "all":
            return code
    return None


def _measure(table: Table, code: str) -> str:
    refinement = code.partition(".")[2]
    unit = table.satellite_units.get(code) or count_unit_in(refinement)
    # Employees are a part of employment, though they are counted in persons.
    is_part = code not in table.satellite_units and refinement.lower().startswith("employee")
    return parse_unit(unit).measure if unit and not is_part else ""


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
