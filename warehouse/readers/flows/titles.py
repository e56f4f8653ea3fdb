"""The texts around an area that may give its region, year and unit."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import filterfalse

import numpy as np

from ioanalytics.table.units import UnclearUnit, parse_unit
from warehouse.readers.files.grid import Grid
from warehouse.readers.flows.areas import Area
from warehouse.readers.layout.captions import is_prose, unit_of
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.metadata import read_metadata
from warehouse.readers.layout.model import Field, Metadata
from warehouse.readers.layout.years import titled_years

_LONGEST_NOTES = 200
"""A sheet with more texts than this is a list, and no page of notes."""
_LAST_ROWS = 4
"""The label of value added or of output, in so many last rows, may give the unit."""


def metadata_of(area: Area, given: Given) -> Metadata:
    """The valuation is left open, since the table's own lines show it best."""
    titles = area.titles if titled_years(area.titles) else [*area.titles, *_dated_headings(area)]
    below = [*area.rows[-_LAST_ROWS:], *area.foot] if len(area.rows) > _LAST_ROWS else area.foot
    footnotes = list(_scaled_currencies(area.texts([*area.headers, *below])))
    found = read_metadata(
        area.grid.sheet, titles, keys=area.keys, footnotes=footnotes, regions=given.names.regions
    )
    return found.without(Field.VALUATION)


def unit_in_notes(grids: Sequence[Grid]) -> str | None:
    """The unit that a workbook's sheets without figures state, if they state just one."""
    pages = [grid for grid in grids if grid.is_text.sum() <= _LONGEST_NOTES]
    cells = ((grid, cell) for grid in pages for cell in np.argwhere(grid.is_text).tolist())
    units = set(_scaled_currencies(grid.text(*cell) for grid, cell in cells))
    return units.pop() if len(units) == 1 else None


def _dated_headings(area: Area) -> list[str]:
    """A year that heads all columns alike."""
    headings = (set(area.column_labels(row)) - {""} for row in area.headers)
    spanning = [texts.pop() for texts in headings if len(texts) == 1 < len(area.cols)]
    return [text for text in spanning if titled_years([text])]


def _scaled_currencies(texts: Iterable[str]) -> Iterator[str]:
    """Outside a title, a scale alone may count persons, and a currency alone may be a code."""
    for text in filterfalse(is_prose, texts):
        with suppress(UnclearUnit):
            unit = unit_of([text])
            if unit and parse_unit(unit).measure and parse_unit(unit).scale != 1:
                yield unit
