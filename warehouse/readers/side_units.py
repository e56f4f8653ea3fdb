"""The unit of a small file of money, wherever the file states it."""

from collections.abc import Sequence

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError
from ioanalytics.table.units import UnclearUnit, conversion_factor
from warehouse.readers.captions import prices_of, unit_of, valuation_of
from warehouse.readers.records import Said, said_of
from warehouse.readers.source import Reading


def with_unit(
    frame: pd.DataFrame, name: str, reading: Reading, given: str | None = None
) -> pd.DataFrame:
    """The values in one unit, which `attrs["unit"]` names.

    It is the one `given`, or that of a heading, title or footnote, or the first in a column.
    """
    said = said_of(frame)
    if any(sign in said.bracket for sign in ("%", "٪", "percent", "درصد")):
        raise InputError(f"{name} is in percent by its heading. Give amounts of money.")
    unit = given or _said_unit(said, name, reading)
    unit = unit or next(iter(units_in_column(frame)), None)
    frame = converted_from_column(frame, unit)
    frame.attrs = {"unit": unit, "prices": prices_of(said.titles)}
    return frame


def melted_with_unit(
    frame: pd.DataFrame, figures: Sequence[str], kind: str, name: str, reading: Reading
) -> pd.DataFrame:
    """Several columns of money as the columns `kind` and `value`, in one unit and without gaps.

    Each heading may state a unit of its own.
    """
    said, others = said_of(frame), frame.drop(columns=[*figures, kind, "value"], errors="ignore")
    parts = []
    for figure in figures:
        part = others.assign(value=frame[figure], **{kind: figure}).dropna(subset="value")
        bracket = said.brackets.get(figure, said.bracket)
        part.attrs = {"said": said._replace(brackets={"value": bracket})}
        parts.append(with_unit(part, name, reading))
    unit = next(filter(None, (part.attrs["unit"] for part in parts)), None)
    melted = pd.concat([in_unit(part, unit) for part in parts], ignore_index=True)
    melted.attrs = {**parts[0].attrs, "unit": unit}
    return melted


def units_in_column(frame: pd.DataFrame) -> list[str]:
    """The distinct units in the column `unit`, if there is one."""
    return [text for text in frame["unit"].unique() if text] if "unit" in frame else []


def converted_from_column(frame: pd.DataFrame, unit: str | None) -> pd.DataFrame:
    """The values in `unit`, without the column `unit`. A line that states none is in it already."""
    if "unit" not in frame:
        return frame
    factors = {text: conversion_factor(text, unit or text) for text in units_in_column(frame)}
    values = frame["value"] * frame["unit"].map(factors).astype(float).fillna(1.0)
    return frame.drop(columns="unit").assign(value=values)


def in_unit(lines: pd.DataFrame, unit: str | None) -> pd.DataFrame:
    """A side file's values in `unit`, if both state one."""
    stated = lines.attrs.get("unit")
    factor = conversion_factor(stated, unit) if stated and unit else 1.0
    return lines.assign(value=lines["value"] * factor)


def _said_unit(said: Said, name: str, reading: Reading) -> str | None:
    try:
        unit = unit_of(said.titles)
    except UnclearUnit as doubt:
        raise UnclearUnit(f"{name}: {doubt} Or reword it.") from None
    if unit:
        reading.notes.append(Note("side-file-unit", f"By its own words, {name} is in {unit}."))
    elif _may_be_a_unit(said.bracket):
        raise UnclearUnit(
            f"{name}: '{said.bracket}' stands where a unit does, and is not known. Write it out, "
            "as in value (million euros), or leave it away."
        )
    return unit


def _may_be_a_unit(bracket: str) -> bool:
    return any(map(str.isalpha, bracket)) and not (prices_of([bracket]) or valuation_of([bracket]))
