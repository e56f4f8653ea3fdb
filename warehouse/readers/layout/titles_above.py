"""The titles above a sheet's header, and the unit that they state."""

from itertools import islice

from ioanalytics.table.spelling import key
from ioanalytics.table.units import UnclearUnit, count_unit_in, unit_in
from warehouse.readers.files.source import Sheet, cell_text
from warehouse.readers.layout.captions import unit_of
from warehouse.readers.layout.fields import HEADER_WIDTH, HEADER_WITHIN, without_bracket

_VALUE_HEADINGS = ("value", "demand", "amount", "change", "total", "income", "مقدار")


def titles_of(sheet: Sheet) -> list[str]:
    """The lines above a sheet's header, which is the first with several cells that are no unit."""
    titles = []
    for row in islice(sheet.rows(), HEADER_WITHIN):
        texts = [text for cell in row[:HEADER_WIDTH] if (text := cell_text(cell).strip())]
        if sum(not _is_unit(text) for text in texts) > 1:
            break
        titles.append(" ".join(texts))
    return titles


def _is_unit(text: str) -> bool:
    try:
        return bool(unit_in(text) or count_unit_in(text))
    except UnclearUnit:
        return True


def titled_unit(sheet: Sheet) -> str | None:
    """The unit that a sheet's header states in brackets, or else the titles above it."""
    titles = titles_of(sheet)
    header = next(islice(sheet.rows(), len(titles), None), [])[:HEADER_WIDTH]
    texts = [
        text for text in map(cell_text, header) if key(without_bracket(text)) in _VALUE_HEADINGS
    ]
    return unit_of([*texts, *titles])
