"""Small files of money: demands, totals, known cells, incomes and matrices."""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from ioanalytics.balance.problem import ROUNDING
from ioanalytics.table import Note
from ioanalytics.table.block import require_distinct
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.total_lines import is_total_name
from warehouse.readers.files.grid import read_grid
from warehouse.readers.files.numbers import NumberStyle
from warehouse.readers.files.source import Reading, file_kind
from warehouse.readers.files.unseen import notes_on_unseen
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Captions, Records, Source, headings
from warehouse.readers.layout.titles_above import titles_of
from warehouse.readers.side_files.plain import (
    PERSIAN_HEADINGS,
    Figures,
    as_source,
    has_columns,
    name_of,
    read_captioned,
)
from warehouse.readers.side_files.units import Amounts, with_unit

VECTOR = Fields(
    "values by code",
    ("code", "value"),
    ("unit",),
    numbers=("value",),
    aliases=PERSIAN_HEADINGS
    | dict.fromkeys(("sector", "product", "industry", "row_code", "col_code"), "code")
    | dict.fromkeys(("demand", "total", "delta", "amount", "change"), "value"),
)
DEMAND = VECTOR._replace(
    optional=("unit", "region", "year"),
    numbers=("value", "year"),
    aliases={**VECTOR.aliases, "province": "region", "استان": "region"},
)
CELLS = Fields(
    "cells",
    ("row_code", "col_code", "value"),
    ("region", "year", "block", "origin", "unit"),
    ("year", "value"),
)
_INCOMES = Fields(
    "household income",
    ("value",),
    ("region", "year", "unit"),
    ("year", "value"),
    aliases=PERSIAN_HEADINGS | dict.fromkeys(("income", "household_income"), "value"),
)


def read_vector(
    source: Figures,
    reading: Reading,
    unit: str | None = None,
    fields: Fields = VECTOR,
) -> Amounts:
    """The columns `code` and `value`. An empty value is zero; a closing total is left out."""
    source = as_source(source)
    amounts = with_unit(
        read_captioned(source, fields, reading), name_of(source, fields), reading, unit
    )
    frame = amounts.lines
    places = [name for name in ("region", "year") if name in frame]
    for _, lines in frame.groupby(places, dropna=False) if places else [(None, frame)]:
        require_distinct(list(lines["code"]))
    if (empty := frame["value"].isna()).any():
        codes = listed(frame["code"][empty])
        text = f"{name_of(source, fields)}: the value of {codes} is empty, so 0."
        reading.notes.append(Note("empty-values", text))
    frame = frame.fillna({"value": 0.0})[[*places, "code", "value"]]
    closing = len(frame) > 1 and is_totals_heading(frame["code"].iloc[-1])
    is_sum = closing and np.isclose(
        frame["value"].iloc[-1], frame["value"].iloc[:-1].sum(), ROUNDING
    )
    return amounts.with_lines(frame.iloc[:-1] if is_sum else frame)


def is_totals_heading(code: str) -> bool:
    return is_total_name(code) or key(code) == "target"


def read_cells(source: Source, reading: Reading) -> Amounts:
    """Cells with or without region, year, block and origin. An empty value is unknown."""
    frame, captions = read_captioned(source, CELLS, reading)
    frame = frame.dropna(subset="value")
    if (twice := frame.duplicated([name for name in frame.columns if name != "value"])).any():
        raise InputError(f"{name_of(source, CELLS)}, line {twice.idxmax()}, is a duplicate cell.")
    return with_unit(Records(frame, captions), name_of(source, CELLS), reading)


def read_incomes(source: float | Source, reading: Reading) -> Amounts:
    """A number, or a file with `value` by `region` and `year`."""
    if isinstance(source, str) and not Path(source).is_file():
        number = NumberStyle().parse(source)
        source = source if number is None else number
    if isinstance(source, int | float | np.number):
        return Amounts(pd.DataFrame({"value": [float(source)]}))
    return with_unit(read_captioned(source, _INCOMES, reading), name_of(source, _INCOMES), reading)


def demand_axis(source: object, reading: Reading) -> str | None:
    """`product` or `industry`, if that is what a demand's column of codes is headed."""
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        return None
    written = set(map(key, headings(source, VECTOR, reading)))
    axes = written & {"product", "industry"}
    return axes.pop() if len(axes) == 1 and "code" not in written else None


def read_matrix(source: Source, reading: Reading, empty: float = 0.0) -> Amounts:
    """A plain matrix with codes in its first row and column, or its cells one to a line.

    The result is the cells; those that a matrix leaves empty have the value `empty`.
    """
    is_parquet = not isinstance(source, pd.DataFrame) and file_kind(Path(source)) == "parquet"
    if is_parquet or has_columns(source, CELLS, reading):
        return read_cells(source, reading)
    matrix = source if isinstance(source, pd.DataFrame) else read_wide_matrix(Path(source), reading)
    rows, cols = list(map(str, matrix.index)), list(map(str, matrix.columns))
    cells = {"row_code": np.repeat(rows, len(cols)), "col_code": cols * len(rows)}
    frame = pd.DataFrame(cells | {"value": matrix.to_numpy().ravel()}).fillna({"value": empty})
    sheets = [] if isinstance(source, pd.DataFrame) else reading.sheets(Path(source))
    captions = Captions(texts=tuple(title for sheet in sheets for title in titles_of(sheet)))
    return with_unit(Records(frame, captions), name_of(source, CELLS), reading)


def as_matrix(cells: pd.DataFrame) -> pd.DataFrame:
    """Cells as a matrix in their own order, with zero where none is given."""
    if cells.duplicated(["row_code", "col_code"]).any():
        raise InputError("A cell stands twice in the matrix; give one block of one table.")
    wide = cells.pivot(index="row_code", columns="col_code", values="value")
    ordered = wide.loc[cells["row_code"].unique(), cells["col_code"].unique()]
    return ordered.fillna(0.0).rename_axis(index=None, columns=None)


def read_wide_matrix(path: Path, reading: Reading) -> pd.DataFrame:
    grids = [
        grid for sheet in reading.sheets(path) if (grid := read_grid(sheet, reading)).numbers.size
    ]
    if len(grids) != 1:
        raise InputError(f"{path.name} must hold one sheet with one matrix.")
    grid = grids[0]
    filled = grid.is_text | ~np.isnan(grid.numbers)
    wide_enough = np.flatnonzero(filled.sum(axis=1) > 1)
    if not wide_enough.size:
        raise InputError(f"{path.name} holds no matrix with codes in its first row and column.")
    top = int(wide_enough[0])
    left, *cols = np.flatnonzero(filled[top : wide_enough[-1] + 1].any(axis=0)).tolist()
    rows = [row for row in range(top + 1, grid.shape[0]) if filled[row].any()]
    while rows and rows[-1] > wide_enough[-1] and " " in grid.text(rows[-1], left):
        rows.pop()
    row_codes = [tidy(grid.text(row, left)) for row in rows]
    col_codes = [tidy(grid.text(top, col)) for col in cols]
    if not (rows and all(row_codes) and all(col_codes)) or not np.isnan(grid.numbers[top, left]):
        raise InputError(f"{path.name} needs a code above every column and before every row.")
    for codes in (row_codes, col_codes):
        require_distinct(codes)
    reading.notes += notes_on_unseen(grid.sheet, rows, cols, takes_percent=True)
    values = np.where(filled[np.ix_(rows, cols)], grid.values(rows, cols), np.nan)
    return pd.DataFrame(values, index=row_codes, columns=col_codes)
