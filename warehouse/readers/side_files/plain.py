"""What all side files share: their lines, by code."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from ioanalytics.table import Table
from ioanalytics.table.alignment import numbers_both_lists
from ioanalytics.table.errors import InputError, listed, require_choice
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Records, Source, headings, read_records

Figures: TypeAlias = "Source | Mapping[str, float] | pd.Series[float]"

PERSIAN_HEADINGS = {"کد": "code", "نام": "name", "سال": "year", "گروه": "group", "مقدار": "value"}


def read_captioned(source: Source, fields: Fields, reading: Reading) -> Records:
    """Records as ordinary text and numbers; an error for a row that lacks its code."""
    frame, captions = read_records(source, fields, reading)
    frame = frame.astype({name: object for name in frame.columns if name not in fields.numbers})
    for name in fields.required:
        if name not in (*fields.numbers, *fields.names) and (gaps := frame[name] == "").any():
            raise InputError(f"{name_of(source, fields)}, line {gaps.idxmax()}, has no {name}.")
    return Records(frame, captions)


def read_plain(source: Source, fields: Fields, reading: Reading) -> pd.DataFrame:
    return read_captioned(source, fields, reading).lines


def read_keyed(
    source: Source, fields: Fields, reading: Reading, ignored: Sequence[str] = ()
) -> pd.DataFrame:
    """Labels, regions or a map: one line for each code, year, axis and group."""
    frame = read_plain(source, fields, reading)
    frame = frame.drop(columns=list(ignored), errors="ignore")
    frame = frame.drop_duplicates()
    twice = frame.duplicated([name for name in ("code", "year", "axis", "group") if name in frame])
    if twice.any():
        codes = listed(frame["code"][twice].unique())
        raise InputError(
            f"{name_of(source, fields)} has differing lines for {codes}. Keep one each."
        )
    if "axis" in frame:
        frame["axis"] = frame["axis"].str.lower()
        for axis in set(frame["axis"]) - {""}:
            require_choice("axis", axis, ("product", "industry"))
    return frame


def lines_for(frame: pd.DataFrame, year: int, axis: str | None) -> pd.DataFrame:
    """The lines that hold for a year and axis. One that names them overrides one that does not."""
    for name, wanted, general in (("axis", axis, ""), ("year", year, 0)):
        if name in frame and wanted is not None:
            stated = frame[name].fillna(general)
            overridden = frame["code"].isin(frame["code"][stated == wanted])
            frame = pd.concat([frame[(stated == general) & ~overridden], frame[stated == wanted]])
    if "axis" in frame and axis is None:
        return frame[frame["axis"] == frame.groupby("code")["axis"].transform("last")]
    return frame


def as_source(source: Figures) -> Source:
    if isinstance(source, Mapping | pd.Series):
        return pd.DataFrame(list(source.items()), columns=["code", "value"])
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        raise InputError("Give values by code: as a file, a DataFrame, a Series or a dictionary.")
    return source


def has_columns(source: Source, fields: Fields, reading: Reading) -> bool:
    return set(fields.required) <= set(fields.recognize(headings(source, fields, reading)))


def name_of(source: Source, fields: Fields) -> str:
    return f"The frame of {fields.what}" if isinstance(source, pd.DataFrame) else Path(source).name


def require_axis(lines: pd.DataFrame, table: Table, what: str) -> None:
    """A line for the code 12 must say whether it means the product or the industry."""
    vague = lines["code"][lines["axis"] == ""] if "axis" in lines else lines["code"]
    shared = sorted(set(vague) & set(table.products) & set(table.sectors))
    if shared and numbers_both_lists(table):
        raise InputError(
            f"{table.title} numbers its products and its industries apart, so {listed(shared, 3)} "
            f"could be either. Give {what} a column axis, with product or industry."
        )
