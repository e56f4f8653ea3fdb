"""A sheet of live formulas: spending by sector, times the multipliers of a chosen table."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from warehouse.report.workbook.wording import Wording
from warehouse.writers.workbooks import HEAD_COLOUR, Workbook

_FIGURES = {"output": "output", "value_added": "value_added", "wages": "wage", "jobs": "employment"}
_INTERVAL = ("book_interval_low", "book_interval_high")
_HEADINGS = ("book_type_i", *_INTERVAL, "book_type_ii", *_INTERVAL)
_REGION, _YEAR, _FIRST, _COUNT, _INDEX = "$B$3", "$B$4", "$J$3", "$J$4", "$J$2"
"""The two choices; and the chosen table's first row, its number of sectors, and its own row."""
_DASH = '"–"'
_RESULTS_ROW, _SECTORS_ROW = 5, 13


class Source(NamedTuple):
    """The sheet of multipliers, with its frame; and the sheet that lists the tables in it."""

    multipliers: pd.DataFrame
    sheet: str
    tables: pd.DataFrame
    tables_sheet: str

    def column(self, name: str) -> str:
        return _whole_column(self.sheet, self.multipliers, name)

    def of_table(self, name: str) -> str:
        """The chosen table's stretch of a column."""
        column = self.column(name)
        return f"INDEX({column},{_FIRST}):INDEX({column},{_FIRST}+{_COUNT}-1)"

    def first_of_table(self, name: str) -> str:
        return f"INDEX({self.column(name)},{_FIRST})" if name in self.multipliers else _DASH

    def listed(self, name: str) -> str:
        return _whole_column(self.tables_sheet, self.tables, name)


def _whole_column(sheet: str, frame: pd.DataFrame, name: str) -> str:
    letter = xl_col_to_name(list(frame.columns).index(name))
    return f"{quote_sheetname(sheet)}!${letter}$2:${letter}${len(frame) + 1}"


def tables_in(multipliers: pd.DataFrame, job_units: Mapping[Any, str | None]) -> pd.DataFrame:
    """Where each table's domestic multipliers stand, and the choices for the two drop-downs."""
    rows = []
    has_several = multipliers["dataset"].nunique() > 1
    domestic = multipliers[multipliers["basis"] == "domestic"]
    for place, lines in domestic.groupby(["dataset", "region", "year"], sort=False):
        first = lines.iloc[0].dropna()
        name = first.get("region_name", first["region"])
        label = name if name == first["region"] else f"{name} ({first['region']})"
        label += f" [{first['dataset']}]" * has_several
        units = first.get("unit"), job_units.get(place)
        rows.append((label, int(first["year"]), lines.index[0] + 1, len(lines), *units))
    columns = ["region", "year", "first_row", "sectors", "unit", "employment_unit"]
    tables = pd.DataFrame(rows, columns=columns)
    return tables.assign(
        regions=pd.Series(tables["region"].unique(), dtype=object),
        years=pd.Series(np.unique(tables["year"]).tolist(), dtype=object),
    )


def fill_calculator(book: Workbook, sheet: Any, source: Source, words: Wording) -> None:
    typed = book.style({"bg_color": "#FFF9DB", "border": 1, "border_color": "#C8C8C8"})
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 22)
    sheet.set_column(1, 1, 44)
    sheet.set_column(2, 7, 17)
    sheet.set_column(9, 10, None, None, {"hidden": True})
    sheet.write_string(0, 0, words.say("book_calculator_lead"), book.style({"bold": True}))
    _add_choices(sheet, source, words, typed)
    _add_results(book, sheet, source, words)
    sheet.write_string(_SECTORS_ROW - 3, 0, words.say("book_calculator_note"))
    headings = [*map(words.heading, ("sector", "sector_name")), words.say("book_spending")]
    sheet.write_row(_SECTORS_ROW - 1, 0, [*headings, words.heading("detail")], book.head)
    shown = {0: "sector", 1: "sector_name", 3: "detail"}
    for at in range(source.tables["sectors"].max()):
        for col, name in shown.items():
            if name in source.multipliers:
                text = f'INDEX({source.column(name)},{_FIRST}+{at})&""'
                formula = f'=IF({at}<{_COUNT},{text},"")'
                sheet.write_formula(_SECTORS_ROW + at, col, formula, None, "")
        sheet.write_blank(_SECTORS_ROW + at, 2, None, typed)
    last = _SECTORS_ROW + source.tables["sectors"].max() - 1
    numbers = {"validate": "decimal", "criteria": "between", "minimum": -1e20, "maximum": 1e20}
    sheet.data_validation(_SECTORS_ROW, 2, last, 2, numbers)


def _add_choices(sheet: Any, source: Source, words: Wording, typed: Any) -> None:
    region, year = source.listed("region"), source.listed("year")
    found = f"=SUMPRODUCT(EXACT({region},{_REGION})*({year}={_YEAR})*(ROW({year})-1))"
    sheet.write_formula(_INDEX, found, None, "")
    start = source.tables.nlargest(1, "year").iloc[0]
    for row, name, cell, of_table in (
        (2, "region", _FIRST, "first_row"),
        (3, "year", _COUNT, "sectors"),
    ):
        sheet.write_string(row, 0, words.say(name))
        if name == "region":
            sheet.write_string(row, 1, start[name], typed)
        else:
            sheet.write_number(row, 1, start[name], typed)
        choices = source.tables[[f"{name}s"]].dropna()
        letter = xl_col_to_name(list(source.tables.columns).index(f"{name}s"))
        cells = f"={quote_sheetname(source.tables_sheet)}!${letter}$2:${letter}${len(choices) + 1}"
        sheet.data_validation(row, 1, row, 1, {"validate": "list", "source": cells})
        formula = f"=IF({_INDEX}=0,0,INDEX({source.listed(of_table)},{_INDEX}))"
        sheet.write_formula(cell, formula, None, "")
    sheet.write_formula(3, 2, f'=IF({_INDEX}=0,"{words.say("book_no_table")}","")', None, "")


def _add_results(book: Workbook, sheet: Any, source: Source, words: Wording) -> None:
    amount = book.style({"num_format": "#,##0.00", "align": "right", "bold": True})
    over_figures = book.style({"bold": True, "bg_color": HEAD_COLOUR, "align": "right"})
    sheet.write_row(_RESULTS_ROW, 0, ["", words.heading("unit")], book.head)
    sheet.write_row(_RESULTS_ROW, 2, list(map(words.say, _HEADINGS)), over_figures)
    for row, (figure, stem) in enumerate(_FIGURES.items(), start=_RESULTS_ROW + 1):
        sheet.write_string(row, 0, words.heading(figure), book.head)
        units = source.listed("employment_unit" if figure == "jobs" else "unit")
        sheet.write_formula(row, 1, f'=IF({_INDEX}=0,"",INDEX({units},{_INDEX})&"")', None, "")
        for col, formula in enumerate(_effects(source, stem, row + 1), start=2):
            sheet.write_formula(row, col, f'=IF({_INDEX}=0,"",{formula})', amount, "")
        for col, end in ((9, "low"), (10, "high")):
            error = f"{_effect(source, f'{stem}_multiplier_{end}')}-C{row + 1}"
            sheet.write_formula(row, col, f"=IFERROR({error},{_DASH})", None, "")


def _effects(source: Source, stem: str, row: int) -> list[str]:
    """Type I and type II, each with its interval as `impact` computes it.

    The hidden cells J and K of the row have how far each end lies from type I. They are multiplied
    by 1, since MIN and MAX would pass over a dash.
    """
    first, second = f"C{row}", f"F{row}"
    errors = [f"J{row}*1", f"K{row}*1"]
    factors = [source.first_of_table(f"interval_factor_{end}") for end in ("low", "high")]
    with_induced = [
        f"{error}+({factor}-1)*({second}-{first})"
        for error, factor in zip(errors, factors, strict=True)
    ]
    return [
        _effect(source, f"{stem}_multiplier"),
        *_interval(first, errors),
        _effect(source, f"type_ii_{stem}_multiplier"),
        *_interval(second, with_induced),
    ]


def _interval(value: str, errors: list[str]) -> list[str]:
    """A cut in spending turns the ends round. Arithmetic on a dash fails, and gives a dash."""
    return [f"IFERROR({value}+{end}({','.join(errors)},0),{_DASH})" for end in ("MIN", "MAX")]


def _effect(source: Source, multiplier: str) -> str:
    """Demand for a sector without output is met by imports, as in `impact`."""
    if multiplier not in source.multipliers:
        return _DASH
    first = f"$C${_SECTORS_ROW + 1}"
    spending = f"{first}:INDEX({first}:$C${_SECTORS_ROW + source.tables['sectors'].max()},{_COUNT})"
    factors, made = source.of_table(multiplier), f"--({source.of_table('output')}>0)"
    return f"IF(COUNT({factors})=0,{_DASH},SUMPRODUCT({spending},{factors},{made}))"
