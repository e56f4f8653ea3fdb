"""What titles and names say of an area: region, year, unit, valuation, price base and axis."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import UnclearUnit, parse_unit
from warehouse.readers.captions import axis_of, prices_of, unit_of
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid
from warehouse.readers.published.areas import Area
from warehouse.readers.published.senses import first_said
from warehouse.readers.source import Sheet
from warehouse.readers.vocabulary import meaning, titled_years, without_year, years_in

_CODED_SCALES = {"0": "", "3": "thousand", "6": "million", "9": "billion"}
"""SDMX gives the scale as a power of ten."""
_LONGEST_NOTES = 200
"""A sheet with more texts than this is a list, and no page of notes."""
_LAST_ROWS = 4
"""The label of value added or of output, in so many last rows, may give the unit."""
_LONGEST_NAME_OF_A_YEAR = 2
"""In words, as in `Reference year 2019`."""


def facts_of(area: Area, given: Given) -> dict[str, str]:
    """The facts as a layout has them, so a region or year may be `{sheet}` or `{file}`."""
    sheet = area.grid.sheet
    found = {
        "year": _year(area),
        "unit": _unit(area),
        "prices": first_said(prices_of, area.titles),
        "axis": first_said(axis_of, [*area.titles, sheet.name or ""]),
    }
    for source, name in (("{file}", sheet.path.stem), ("{sheet}", sheet.name or "")):
        if key(without_year(name)) in given.names.regions:
            found["region"] = source
    for text in area.keys:
        if key(text) in given.names.regions:
            found["region"] = given.names.regions[key(text)]
    return {name: value for name, value in found.items() if value}


def _year(area: Area) -> str | None:
    """A key or a field named Year decides. A title and a sheet's name must not disagree."""
    sheet = area.grid.sheet
    fields = [
        title
        for title in area.titles
        if len(title.split()) <= _LONGEST_NAME_OF_A_YEAR + 1 and meaning("periods", [title])
    ]
    if len(keyed := titled_years(area.keys)) == 1:
        return str(keyed.pop())
    titled = titled_years(fields) or titled_years(area.titles) or _year_over_all_columns(area)
    # A sheet may be named after the number of its table, which the title then shows to be no year.
    numbers = years_in(" ".join(area.titles)) - titled
    of_sheet = years_in(tidy(sheet.name or "")) - numbers
    of_file = years_in(tidy(sheet.path.stem))
    for source, named in (("{sheet}", of_sheet), ("{file}", of_file)):
        if len(named) == 1 and (not titled or named <= titled):
            return source
    if len(of_sheet) == 1:
        return None
    if len(titled) > 1:
        titled = next(filter(None, (titled_years([title]) for title in area.titles)))
    return str(titled.pop()) if len(titled) == 1 else None


def _year_over_all_columns(area: Area) -> set[int]:
    headings = (set(area.column_labels(row)) - {""} for row in area.headers)
    return titled_years(texts.pop() for texts in headings if len(texts) == 1 < len(area.cols))


def _unit(area: Area) -> str | None:
    """From the titles, or else from the headings or the lines below. Doubts are raised later."""
    if coded := re.search(r"UNIT_MULT:? (\d)\b", " ".join(area.titles)):
        return f"{_CODED_SCALES.get(coded[1], f'1{0:0{coded[1]}}')} national currency".strip()
    below = [*area.rows[-_LAST_ROWS:], *area.foot] if len(area.rows) > _LAST_ROWS else area.foot
    with suppress(UnclearUnit):
        if unit := unit_of(area.titles):
            return unit
    return next(_currencies(area.texts([*area.headers, *below])), None)


def _currencies(texts: Iterable[str]) -> Iterator[str]:
    """Outside a title, a scale alone may count persons, and a currency alone may be a code."""
    for text in texts:
        with suppress(UnclearUnit):
            unit = unit_of([text])
            if unit and parse_unit(unit).measure and parse_unit(unit).scale != 1:
                yield unit


def unit_in_notes(grids: Sequence[Grid]) -> str | None:
    """The unit that a workbook's sheets without figures state, if they state just one."""
    pages = [grid for grid in grids if grid.is_text.sum() <= _LONGEST_NOTES]
    cells = ((grid, cell) for grid in pages for cell in np.argwhere(grid.is_text).tolist())
    units = set(_currencies(grid.text(*cell) for grid, cell in cells))
    return units.pop() if len(units) == 1 else None


def resolved(facts: Mapping[str, str], grid: Grid, given: Given) -> dict[str, str]:
    """Facts with the user's flags on top, and `{sheet}` and `{file}` filled in."""
    return filled_in({**facts, **given.facts}, grid, given)


def filled_in(facts: Mapping[str, str], grid: Grid, given: Given) -> dict[str, str]:
    return named_by(grid.sheet, facts, given)


def named_by(sheet: Sheet, facts: Mapping[str, str], given: Given) -> dict[str, str]:
    """Facts whose `{sheet}` and `{file}` are replaced by the region or year in those names."""
    filled = dict(facts)
    for name in ("region", "year"):
        template = filled.get(name, "")
        if "{" not in template:
            continue
        text = template.replace("{sheet}", sheet.name or sheet.path.stem)
        text = tidy(text.replace("{file}", sheet.path.stem))
        if name == "region":
            text = without_year(text)
            filled[name] = given.names.regions.get(key(text), text)
        elif len(years := years_in(text)) == 1:
            filled[name] = str(years.pop())
        else:
            raise InputError(
                f"{sheet.title}: '{text}' does not name one year. Use --sheet or --year."
            )
    return filled
