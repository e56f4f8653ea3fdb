"""A country's trade by partner, and exchange rates."""

from pathlib import Path

import pandas as pd

from ioanalytics.multiregion.partners import FLOWS
from ioanalytics.table.errors import InputError, listed
from warehouse.readers.numbers import NumberStyle
from warehouse.readers.records import Fields, Source, said_of
from warehouse.readers.side_files import name_of, read_plain
from warehouse.readers.side_units import with_unit
from warehouse.readers.source import Reading
from warehouse.readers.vocabulary import meaning

_ALIASES = {
    "partner": ("country", "region", "to_region", "partner_code", "partner_iso", "iso3", "کشور"),
    "code": ("product", "sector", "industry", "commodity", "product_code", "row_code", "کد"),
    "flow": ("direction", "block", "trade_flow", "kind", "type"),
    "value": ("amount", "trade_value", "مقدار"),
    "exports": ("export", "صادرات"),
    "imports": ("import", "واردات"),
    "year": ("سال",),
}
_TRADE = Fields(
    "trade by partner",
    ("partner",),
    ("code", *FLOWS, "flow", "value", "year", "unit"),
    (*FLOWS, "value", "year"),
    aliases={alias: name for name, aliases in _ALIASES.items() for alias in aliases},
)
_RATES = Fields(
    "exchange rates",
    ("year", "value"),
    numbers=("year", "value"),
    aliases={"rate": "value", "exchange_rate": "value", "سال": "year", "نرخ": "value"},
)
_LETTERS = {"x": "exports", "m": "imports"}


def read_trade(source: Source, reading: Reading) -> pd.DataFrame:
    """`partner, code, exports, imports` and any `year`, from those columns or `flow, value`."""
    lines = read_plain(source, _TRADE, reading)
    said = said_of(lines)
    keys = [name for name in lines.columns if name not in (*FLOWS, "flow", "value")]
    if flows := [name for name in FLOWS if name in lines]:
        lines = lines.melt(keys, flows, var_name="flow", value_name="amount")
        lines = lines.rename(columns={"amount": "value"})
    elif not {"flow", "value"} <= set(lines.columns):
        raise InputError(
            "The trade needs the columns partner, exports and imports; or partner, flow and value, "
            "where flow is exports or imports. A column code gives it by product."
        )
    senses = {text: _flow(text) for text in lines["flow"].unique()}
    if strange := [f"'{text}'" for text, sense in senses.items() if sense not in FLOWS]:
        raise InputError(f"A flow of the trade is exports or imports, not {listed(strange)}.")
    lines.attrs["said"] = said
    lines = with_unit(lines.dropna(subset="value"), name_of(source, _TRADE), reading)
    flow = lines["flow"].map(senses)
    wide = lines.assign(**{name: lines["value"].where(flow == name) for name in FLOWS})
    return wide.drop(columns=["flow", "value"])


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


def _flow(text: str) -> str | None:
    return _LETTERS.get(text.lower()) or meaning("columns", [text])
