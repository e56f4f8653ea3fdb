"""Exchange rates: one number, or one for each year."""

from pathlib import Path

from ioanalytics.table.errors import InputError
from warehouse.readers.files.numbers import NumberStyle
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.records import Fields, Source
from warehouse.readers.side_files.plain import read_plain

_RATES = Fields(
    "exchange rates",
    ("year", "value"),
    numbers=("year", "value"),
    aliases={"rate": "value", "exchange_rate": "value", "سال": "year", "نرخ": "value"},
)


def read_rates(source: float | Source, reading: Reading) -> dict[int | None, float]:
    """A rate for each year, or one under None."""
    if isinstance(source, str) and not Path(source).is_file():
        if (number := NumberStyle().parse(source)) is None:
            raise InputError(f"The exchange rate '{source}' is neither a number nor a file.")
        source = number
    if isinstance(source, int | float):
        return {None: float(source)}
    lines = read_plain(source, _RATES, reading).dropna()
    if lines.empty:
        raise InputError("The exchange rates have no line with both a year and a value.")
    if lines["year"].duplicated().any():
        raise InputError("The exchange rates have several lines for one year. Keep one each.")
    return dict(zip(lines["year"].astype(int).tolist(), lines["value"].tolist(), strict=True))
