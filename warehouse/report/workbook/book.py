"""The workbook's sheets, put together."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from warehouse.report.workbook.calculator import Source, fill_calculator, tables_in
from warehouse.report.workbook.results import Results
from warehouse.report.workbook.summary import add_summary
from warehouse.report.workbook.wording import Wording, wording_in
from warehouse.writers.workbooks import Column, Workbook, has_category

_CATEGORY = "iowarehouse report"
_DIGITS = 10
"""Enough for any use of a result, and a third smaller than all 17."""
_WHOLE_FROM, _TINY = 1000, 0.01
"""A column with such figures is shown without decimals, or with an exponent."""
_SMALLEST = 1e-100
_NAME_WIDTH, _USUAL_WIDTH = 40, 15


def is_report(path: Path) -> bool:
    return has_category(path, _CATEGORY)


def write_workbook(results: Results, content: Mapping[str, Any], path: Path) -> None:
    """`content` is what `gather` found, with the report's options."""
    words = wording_in(content["local"] and content["persian"])
    frames, not_whole, job_units = results
    book = Workbook(path, right_to_left=words.is_persian)
    book.set_category(_CATEGORY)
    add_summary(book, content, frames, not_whole, words)
    multipliers = frames.get("multipliers", pd.DataFrame({"basis": []}))
    has_calculator = (multipliers["basis"] == "domestic").any()
    calculator = has_calculator and book.add_sheet(words.say("book_calculator"))
    names = {view: _add_result(book, frame, view, words) for view, frame in frames.items()}
    if calculator:
        tables = tables_in(multipliers, job_units)
        listing = book.add_frame(tables, "tables")
        listing.hide()
        source = Source(multipliers, names["multipliers"], tables, listing.name)
        fill_calculator(book, calculator, source, words)
    book.close()


def _add_result(book: Workbook, frame: pd.DataFrame, view: str, words: Wording) -> str:
    """Returns the sheet's name."""
    figures = {
        name: _shortened(frame[name]) for name in frame.columns if frame[name].dtype.kind == "f"
    }
    columns = [
        Column(
            words.heading(name),
            _NAME_WIDTH if name == "sector_name" else _USUAL_WIDTH,
            _number_format(figures[name]) if name in figures else "General",
        )
        for name in frame.columns
    ]
    return str(book.add_list(frame.assign(**figures), words.heading(view), columns).name)


def _shortened(column: "pd.Series[float]") -> "pd.Series[float]":
    """Rounded to significant digits. Powers of ten are exact only above 1, hence two of them."""
    values = column.replace([np.inf, -np.inf], np.nan).to_numpy(float, na_value=np.nan)
    size = np.floor(np.log10(np.fmax(abs(values), _SMALLEST)))
    decimals = _DIGITS - 1 - size
    up, down = 10 ** decimals.clip(min=0), 10 ** (-decimals).clip(min=0)
    return pd.Series(np.round(values * up / down) / up * down, column.index)


def _number_format(column: "pd.Series[float]") -> str:
    largest = column.abs().max()
    return "#,##0" if largest >= _WHOLE_FROM else "0.00E+00" if 0 < largest < _TINY else "0.000"
