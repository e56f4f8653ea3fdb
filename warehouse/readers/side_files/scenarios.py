"""Price indices, shocks and satellites: small files of figures by code."""

import os
import re
from pathlib import Path

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.table.units import (
    count_unit_in,
    is_only_a_unit,
    is_per_money,
    unit_in,
)
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Captions, Source
from warehouse.readers.side_files.plain import Figures, as_source, read_captioned, read_plain
from warehouse.readers.side_files.units import converted_from_column, units_in_column

_ALIASES = {"کد": "code", "سال": "year", "مقدار": "value", "استان": "region", "واحد": "unit"}
_ALIASES |= dict.fromkeys(("sector", "product", "industry"), "code") | {"province": "region"}
_INDICES = Fields(
    "price indices",
    ("year", "code", "value"),
    ("region", "origin", "unit"),
    ("year", "value"),
    aliases=_ALIASES
    | {"base": "unit", "base year": "unit"}
    | dict.fromkeys(("index", "price", "price index", "deflator", "شاخص"), "value"),
    takes_percent=True,
)
_CHANGES = Fields(
    "changes in percent",
    ("code", "value"),
    ("region", "year"),
    ("year",),
    aliases=_ALIASES | dict.fromkeys(("change", "percent", "درصد"), "value"),
    takes_percent=True,
)
_SATELLITE = Fields(
    "a satellite",
    ("code", "value"),
    ("region", "year", "unit"),
    ("year", "value"),
    names=("unit",),
    aliases=_ALIASES | {"amount": "value"},
)
_PERCENT_SIGNS = "%٪ "
_RATES = re.compile(
    r"(previous|preceding|last) (year|period)|year.on.year|y/y|(%|percent(age)?|annual) ?change"
    r"|(growth|inflation) rate|rate of (change|inflation)"
    r"|سال (قبل|گذشته)|درصد تغییر|نرخ (رشد|تورم)",
    re.IGNORECASE,
)
"""What a file of rates or chained indices calls them."""
_LEVELS = re.compile(r"= ?(100|1)\b|\bindex\b|شاخص", re.IGNORECASE)


def read_price_indices(source: Source, reading: Reading) -> pd.DataFrame:
    lines, captions = read_captioned(source, _INDICES, reading)
    if (undated := lines["year"].isna()).any():
        raise InputError(f"The price indices have no year in line {undated.idxmax()}.")
    bases = list(lines["unit"].unique()) if "unit" in lines else []
    for text in (captions.bracket, *captions.texts, *bases):
        is_bare_percent = text not in captions.texts and "%" in text and not _LEVELS.search(text)
        if _RATES.search(text) or is_bare_percent:
            raise InputError(
                f"By '{text}', these are rates or chained indices. Give levels on one base: "
                "multiply each year's by those of the years before it."
            )
    series = [name for name in ("code", "region", "origin") if name in lines]
    if bases and (lines[lines["unit"] != ""].groupby(series)["unit"].nunique() > 1).any():
        raise InputError(
            f"The indices of one code have several bases ({listed(bases)}). Link them to one."
        )
    return lines.drop(columns="unit", errors="ignore")


def read_changes(source: Figures, reading: Reading) -> pd.DataFrame:
    """`code, value` in percent, with or without the sign; optionally by `region` and `year`."""
    texts, captions = read_captioned(as_source(source), _CHANGES, reading)
    if len(texts) > 1 and (totals := list(filter(is_total_name, texts["code"]))):
        raise InputError(
            f"The changes have a line {listed(totals)}. Leave a sum out; to change every sector, "
            "write all."
        )
    if _LEVELS.search(bracket := captions.bracket) or is_only_a_unit(bracket):
        raise InputError(
            f"By their heading the changes are in '{bracket}'. Give them in percent: 50 for a rise "
            "by half."
        )
    has_signs = texts["value"].str.contains("[%٪]").any()
    as_numbers = _CHANGES._replace(numbers=("year", "value"))
    if has_signs:
        bare = texts.assign(value=texts["value"].str.strip(_PERCENT_SIGNS))
        return _complete(read_plain(bare, as_numbers, reading), "changes")
    lines = _complete(read_plain(as_source(source), as_numbers, reading), "changes")
    if not isinstance(source, str | os.PathLike):
        return lines
    if 0 < (most := lines["value"].abs().max()) < 1:
        text = (
            f"Every change in {Path(source).name} is below 1 percent: {most:g} was read as "
            f"{most:g}%. For {100 * most:g}%, write {100 * most:g} in a plain cell."
        )
        reading.notes.append(Note("implausible-size", text))
    return lines


def read_satellite(
    source: Figures, reading: Reading, name: str, unit: str | None
) -> tuple[pd.DataFrame, str]:
    """The lines and their unit: the one given, or else that of a column, a heading or a title.

    The column of values may be headed by the satellite's name.
    """
    source = as_source(source)
    fields = _SATELLITE._replace(aliases={**_SATELLITE.aliases, name: "value"})
    lines, captions = read_captioned(source, fields, reading)
    lines = _complete(lines, "satellite")
    stated = units_in_column(lines)
    unit = unit or next(iter(stated), None) or _captioned_unit(captions)
    if not unit:
        raise InputError("Give the satellite's unit with --unit, such as 'million m3' or persons.")
    if ratios := list(filter(is_per_money, [unit, *stated])):
        raise InputError(
            f"'{ratios[0]}' is an amount per unit of output. Multiply by each sector's output, and "
            "give the amounts."
        )
    return converted_from_column(lines, unit), unit


def default_name(source: Figures, otherwise: str) -> str:
    """A file's name without its ending."""
    return Path(source).stem if isinstance(source, str | os.PathLike) else otherwise


def _captioned_unit(captions: Captions) -> str | None:
    units = (count_unit_in(caption) or unit_in(caption) for caption in captions.texts)
    return captions.bracket or next(filter(None, units), None)


def _complete(lines: pd.DataFrame, what: str) -> pd.DataFrame:
    if lines.empty:
        raise InputError(f"There are no lines in the {what}. Give a code and a value.")
    if (empty := lines["value"].isna()).any():
        raise InputError(
            f"In the {what}, {listed(lines['code'][empty])} has no value. Give one, or leave the "
            "line out."
        )
    if (twice := lines.duplicated([n for n in ("region", "year", "code") if n in lines])).any():
        raise InputError(f"In the {what}, {listed(lines['code'][twice])} stands twice. Keep one.")
    return lines
