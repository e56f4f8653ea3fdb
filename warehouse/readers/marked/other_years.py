"""A layout from one year's marks that fits the files of other years."""

import glob
from collections.abc import Sequence
from dataclasses import replace

from ioanalytics.table.spelling import tidy
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.model import FILE_NAME, SHEET_NAME, FromName, Panel
from warehouse.readers.layout.years import years_in, years_in_name

_ANY_YEAR = "[12۱١]???"


def for_other_years(panels: Sequence[Panel], grids: Sequence[Grid]) -> list[Panel]:
    """The year is taken from the sheets' or the files' names, or else left for `--year` to give.

    Kept as a number, it would store every other year's figures under this one.
    """
    paths = {grid.sheet.name: grid.sheet.path for grid in grids}
    years_by_source = {
        SHEET_NAME: [years_in_name(panel.sheet or "") for panel in panels],
        FILE_NAME: [years_in_name(paths[panel.sheet].stem) for panel in panels],
    }
    stated = {panel.metadata.year for panel in panels} - {None}
    for source, named in years_by_source.items():
        if source in stated:
            stated = (stated - {source}).union(*named)
    year = stated.pop() if len(stated) == 1 else None
    if not isinstance(year, int):
        return list(panels)
    sources = (at for at, named in years_by_source.items() if all(n == {year} for n in named))
    preferred = next(sources, None)
    return [_for_any_year(panel, year, preferred) for panel in panels]


def _for_any_year(panel: Panel, year: int, source: FromName | None) -> Panel:
    panel = replace(panel, metadata=replace(panel.metadata, year=source))
    if panel.sheet and year in years_in(tidy(panel.sheet)):
        return panel.on_sheet(_with_any_year(panel.sheet, str(year)))
    return panel


def _with_any_year(name: str, year: str) -> str:
    digits = "".join(str(int(sign)) if sign.isdecimal() else sign for sign in name)
    before, _, _ = digits.partition(year)
    return (
        glob.escape(name[: len(before)]) + _ANY_YEAR + glob.escape(name[len(before) + len(year) :])
    )
