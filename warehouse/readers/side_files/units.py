"""The unit of a small file of money, wherever the file states it."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError
from ioanalytics.table.units import UnclearUnit, conversion_factor
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.captions import prices_of, unit_of, valuation_of
from warehouse.readers.layout.records import Captions, Records


class Amounts(NamedTuple):
    """Lines with a column `value`, and the unit and price base that their file states, if any."""

    lines: pd.DataFrame
    unit: str | None = None
    prices: str | None = None

    def with_lines(self, lines: pd.DataFrame) -> "Amounts":
        return self._replace(lines=lines)

    def in_unit(self, unit: str | None) -> pd.DataFrame:
        """The lines, converted if both units are known."""
        factor = conversion_factor(self.unit, unit)
        return self.lines.assign(value=self.lines["value"] * factor)


def with_unit(records: Records, name: str, reading: Reading, given: str | None = None) -> Amounts:
    """The values in one unit: the one `given`, that of the captions, or the first in a column."""
    frame, captions = records
    if any(sign in captions.bracket for sign in ("%", "٪", "percent", "درصد")):
        raise InputError(f"{name} is in percent by its heading. Give amounts of money.")
    unit = given or _captioned_unit(captions, name, reading)
    unit = unit or next(iter(units_in_column(frame)), None)
    return Amounts(converted_from_column(frame, unit), unit, prices_of(captions.titles))


def melted_with_unit(
    records: Records, figures: Sequence[str], kind: str, name: str, reading: Reading
) -> Amounts:
    """Several columns of money as the columns `kind` and `value`, in one unit and without gaps.

    Each heading may state a unit of its own.
    """
    frame, captions = records
    others = frame.drop(columns=[*figures, kind, "value"], errors="ignore")
    parts = []
    for figure in figures:
        lines = others.assign(value=frame[figure], **{kind: figure}).dropna(subset="value")
        own = captions._replace(brackets={"value": captions.brackets.get(figure, captions.bracket)})
        parts.append(with_unit(Records(lines, own), name, reading))
    unit = next(filter(None, (part.unit for part in parts)), None)
    melted = pd.concat([part.in_unit(unit) for part in parts], ignore_index=True)
    return Amounts(melted, unit, parts[0].prices)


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


def _captioned_unit(captions: Captions, name: str, reading: Reading) -> str | None:
    try:
        unit = unit_of(captions.titles)
    except UnclearUnit as doubt:
        raise UnclearUnit(f"{name}: {doubt} Or reword it.") from None
    if unit:
        reading.notes.append(
            Note("side-file-unit", f"According to its heading, {name} is in {unit}.")
        )
    elif _may_be_a_unit(captions.bracket):
        raise UnclearUnit(
            f"{name}: '{captions.bracket}' looks like a unit, but is not known. Write it in full, "
            "as in value (million euros), or remove it."
        )
    return unit


def _may_be_a_unit(bracket: str) -> bool:
    return any(map(str.isalpha, bracket)) and not (prices_of([bracket]) or valuation_of([bracket]))
