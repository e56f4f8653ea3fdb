"""A layout from one year's marks that fits the files of other years."""

import glob
from collections.abc import Sequence
from dataclasses import replace

from ioanalytics.table.spelling import tidy
from warehouse.readers.grid import Grid
from warehouse.readers.published.layout import Panel
from warehouse.readers.vocabulary import years_in

_ANY_YEAR = "[12۱١]???"


def for_other_years(panels: Sequence[Panel], grids: Sequence[Grid]) -> list[Panel]:
    """The year is taken from the sheets' or the files' names, or else left for `--year` to give.

    Kept as a number, it would store every other year's figures under this one.
    """
    sheets = {grid.sheet.name: grid.sheet for grid in grids}
    names = {
        "{sheet}": [panel.facts.get("sheet", "") for panel in panels],
        "{file}": [sheets[panel.facts.get("sheet")].path.stem for panel in panels],
    }
    years = {panel.facts.get("year", "") for panel in panels}
    for source in years & set(names):
        years = years - {source} | {str(y) for name in names[source] for y in years_in(tidy(name))}
    if not years or len(years - {""}) > 1 or not all(year.isdecimal() for year in years - {""}):
        return list(panels)
    year = int(max(years) or 0)
    sources = [
        source
        for source, named in names.items()
        if all(years_in(tidy(name)) == {year} for name in named)
    ]
    general = []
    for panel in panels:
        facts = {name: value for name, value in panel.facts.items() if name != "year"}
        if sources:
            facts["year"] = sources[0]
        if year in years_in(tidy(facts.get("sheet", ""))):
            facts["sheet"] = _with_any_year(facts["sheet"], str(year))
        general.append(replace(panel, facts=facts))
    return general


def _with_any_year(name: str, year: str) -> str:
    digits = "".join(str(int(sign)) if sign.isdecimal() else sign for sign in name)
    before, _, _ = digits.partition(year)
    return (
        glob.escape(name[: len(before)]) + _ANY_YEAR + glob.escape(name[len(before) + len(year) :])
    )
