"""Exchange rates: one number, or one for each year."""

import re
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table.errors import InputError
from warehouse.readers.files.numbers import NumberStyle
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.captions import money_unit
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.plain import read_captioned
from warehouse.readers.side_files.units import units_in_column

_RATES = Fields(
    "exchange rates",
    ("year", "value"),
    ("unit",),
    numbers=("year", "value"),
    names=("unit",),
    aliases={"rate": "value", "exchange_rate": "value", "سال": "year", "نرخ": "value"},
)


_PER = re.compile(r"\bper\b|/|به ازای|در برابر", re.IGNORECASE)


class Rates(NamedTuple):
    """A rate for each year, or one under None; and their `currency`, if the file states it."""

    by_year: dict[int | None, float]
    currency: str | None = None


def read_rates(source: float | Source, reading: Reading) -> Rates:
    if isinstance(source, str) and not Path(source).is_file():
        if (number := NumberStyle().parse(source)) is None:
            raise InputError(f"The exchange rate '{source}' is neither a number nor a file.")
        source = number
    if isinstance(source, int | float):
        return Rates({None: float(source)})
    lines, captions = read_captioned(source, _RATES, reading)
    lines = lines.dropna()
    if lines.empty:
        raise InputError("The exchange rates have no line with both a year and a value.")
    if lines["year"].duplicated().any():
        raise InputError("The exchange rates have several lines for one year. Keep one each.")
    texts = [*units_in_column(lines), captions.bracket, *captions.texts]
    currencies = {money_unit([f"({_PER.split(text)[0]})"]) for text in texts if _PER.search(text)}
    if len(currencies - {None}) > 1:
        raise InputError("The exchange rates are in several currencies. Give them in one.")
    rates = zip(lines["year"].astype(int).tolist(), lines["value"].tolist(), strict=True)
    return Rates(dict(rates), next(filter(None, currencies), None))
