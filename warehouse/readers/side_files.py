"""Labels, regions, maps, vectors, matrices and known cells."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ioanalytics.balance.problem import ROUNDING
from ioanalytics.table import Label, Note, Table
from ioanalytics.table.block import require_distinct
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.spelling import key, respelled, tidy
from ioanalytics.table.total_lines import is_total_name
from warehouse.readers.grid import read_grid
from warehouse.readers.numbers import NumberStyle
from warehouse.readers.records import (
    Fields,
    Said,
    Source,
    header_of,
    headings,
    read_records,
    titles_of,
)
from warehouse.readers.side_units import with_unit
from warehouse.readers.source import Reading, file_kind

Figures: TypeAlias = "Source | Mapping[str, float] | pd.Series[float]"

_WORDS = {"کد": "code", "نام": "name", "سال": "year", "گروه": "group", "مقدار": "value"}
_NAMES = ("name", "name_local")
LABELS = Fields(
    "labels", ("code", "name"), ("name_local", "year", "axis"), ("year",), _NAMES, _WORDS
)
REGIONS = Fields("regions", ("code", "name"), ("name_local", "parent"), (), _NAMES, _WORDS)
_FOR_THE_EYE = ("name", "value_added", "output", "employment")
_BESIDE_A_MAP = (*_FOR_THE_EYE, *(f"group_{name}" for name in _FOR_THE_EYE), "evidence", "doubt")
MAP = Fields(
    "a map",
    ("code", "group"),
    ("year", "axis", "weight", *_BESIDE_A_MAP),
    ("year", "weight"),
    aliases=_WORDS | {"وزن": "weight"},
)
VECTOR = Fields(
    "values by code",
    ("code", "value"),
    ("unit",),
    numbers=("value",),
    aliases=_WORDS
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
    aliases=_WORDS | dict.fromkeys(("income", "household_income"), "value"),
)
_DISTANCES = Fields(
    "distances",
    ("region", "to_region", "distance"),
    numbers=("distance",),
    aliases={
        "from": "region",
        "from_region": "region",
        "to": "to_region",
        "km": "distance",
        "value": "distance",
    },
)
_PLACES = Fields(
    "coordinates",
    ("region", "latitude", "longitude"),
    numbers=("latitude", "longitude"),
    aliases={"code": "region", "lat": "latitude", "lon": "longitude", "lng": "longitude"},
)


def read_plain(source: Source, fields: Fields, reading: Reading) -> pd.DataFrame:
    """Records as ordinary text and numbers; an error for a row that lacks its code."""
    frame = read_records(source, fields, reading)
    frame = frame.astype({name: object for name in frame.columns if name not in fields.numbers})
    for name in fields.required:
        if name not in (*fields.numbers, *fields.names) and (gaps := frame[name] == "").any():
            raise InputError(f"{name_of(source, fields)}, line {gaps.idxmax()}, has no {name}.")
    return frame


def read_keyed(source: Source, fields: Fields, reading: Reading) -> pd.DataFrame:
    """Labels, regions or a map: one line for each code, year, axis and group."""
    frame = read_plain(source, fields, reading)
    frame = frame.drop(columns=list(_BESIDE_A_MAP) if fields is MAP else [], errors="ignore")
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


def labelled(table: Table, labels: pd.DataFrame) -> Table:
    """The table with the names of a labels file, which also shows a symmetric table's axis."""
    stated = set(labels["axis"]) - {""} if "axis" in labels else set()
    axis = table.axis or (stated.pop() if len(stated) == 1 and table.kind == "symmetric" else None)
    sides = {"sector_labels": (table.sectors, "industry" if table.kind == "supply-use" else axis)}
    if table.kind == "supply-use":
        sides["product_labels"] = table.products, "product"
    changes: dict[str, Any] = {}
    unnamed: list[str] = []
    for side, (codes, side_axis) in sides.items():
        lines = lines_for(labels, table.year, side_axis)
        spelled = respelled(lines["code"], codes)
        local = lines["name_local"] if "name_local" in lines else [""] * len(lines)
        given = {
            spelled[code]: Label(name or None, name_local or None)
            for code, name, name_local in zip(lines["code"], lines["name"], local, strict=True)
        }
        changes[side] = {**getattr(table, side), **{c: given[c] for c in codes if c in given}}
        unnamed += [code for code in codes if code not in given]
    if len(unnamed) == sum(len(codes) for codes, _ in sides.values()):
        raise InputError(
            f"The labels name no sector of {table.title}: it has {listed(table.sectors, 3)}, and "
            f"they have {listed(labels['code'], 3)}. Check the year, and that no leading zero was "
            "lost (01 is not 1)."
        )
    notes = [Note("unnamed", f"The labels do not name {listed(unnamed)}.")] if unnamed else []
    return table.replace(axis=axis, notes=[*table.notes, *notes], **changes)


def read_map(source: Source | Mapping[str, str], reading: Reading) -> pd.DataFrame:
    if isinstance(source, Mapping):
        source = pd.DataFrame({"code": list(source), "group": list(source.values())})
    frame = read_keyed(source, MAP, reading)
    frame["group"] = frame["group"].map(_in_one_case(frame["group"], set(frame["code"])))
    return (
        frame.drop(columns="weight")
        if "weight" in frame and frame["weight"].isna().all()
        else frame
    )


def _in_one_case(groups: Iterable[str], codes: set[str]) -> dict[str, str]:
    """Goods and GOODS are one group, unless the codes themselves differ by case alone."""
    is_case_meant = len({code.casefold() for code in codes}) < len(codes)
    first: dict[str, str] = {}
    return {g: g if is_case_meant else first.setdefault(g.casefold(), g) for g in groups}


def groups_by_code(lines: pd.DataFrame, known: Iterable[str]) -> dict[str, dict[str, float]]:
    """A map's lines as each code's groups with their weights; 1 for a lone line without one."""
    spelled = respelled(lines["code"], known)
    weights = lines["weight"] if "weight" in lines else [np.nan] * len(lines)
    found: dict[str, dict[str, float]] = {}
    for code, group, weight in zip(lines["code"], lines["group"], weights, strict=True):
        found.setdefault(spelled[code], {})[group] = np.nan if pd.isna(weight) else weight
    unweighted = [code for code, groups in found.items() if np.isnan(list(groups.values())).any()]
    if split := [code for code in unweighted if len(found[code]) > 1]:
        raise InputError(
            f"The map has differing lines for {listed(split)}. Keep one each, give them weights, "
            "or for accounts take the nation's shares with --onto."
        )
    return found | {code: dict.fromkeys(found[code], 1.0) for code in unweighted}


def require_plain_map(groups: pd.DataFrame) -> None:
    """Refuse a map that splits a code, where only whole ones can be added."""
    is_split = groups.duplicated([name for name in ("code", "year", "axis") if name in groups])
    if "weight" in groups:
        is_split |= groups["weight"].fillna(1) != 1
    if is_split.any():
        codes = listed(groups["code"][is_split].unique())
        raise InputError(
            f"The map has differing lines or a weight for {codes}. Keep one line each."
        )


def as_source(source: Figures) -> Source:
    if isinstance(source, Mapping | pd.Series):
        return pd.DataFrame(list(source.items()), columns=["code", "value"])
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        raise InputError("Give values by code: as a file, a DataFrame, a Series or a dictionary.")
    return source


def read_vector(
    source: Figures,
    reading: Reading,
    unit: str | None = None,
    fields: Fields = VECTOR,
) -> pd.DataFrame:
    """The columns `code` and `value`. An empty value is zero; a closing total is left out.

    Here and in the other files of money, `attrs["unit"]` is the unit that the file states, if any.
    """
    source = as_source(source)
    frame = with_unit(read_plain(source, fields, reading), name_of(source, fields), reading, unit)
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
    return frame.iloc[:-1] if is_sum else frame


def is_totals_heading(code: str) -> bool:
    return is_total_name(code) or key(code) == "target"


def read_cells(source: Source, reading: Reading) -> pd.DataFrame:
    """Cells with or without region, year, block and origin. An empty value is unknown."""
    frame = read_plain(source, CELLS, reading).dropna(subset="value")
    if (twice := frame.duplicated([name for name in frame.columns if name != "value"])).any():
        raise InputError(f"{name_of(source, CELLS)}, line {twice.idxmax()}, is a duplicate cell.")
    return with_unit(frame, name_of(source, CELLS), reading)


def read_incomes(source: float | Source, reading: Reading) -> pd.DataFrame:
    """A number, or a file with `value` by `region` and `year`."""
    if isinstance(source, str) and not Path(source).is_file():
        source = NumberStyle().parse(source) or source
    if isinstance(source, int | float | np.number):
        return pd.DataFrame({"value": [float(source)]})
    return with_unit(read_plain(source, _INCOMES, reading), name_of(source, _INCOMES), reading)


def demand_axis(source: object, reading: Reading) -> str | None:
    """`product` or `industry`, if that is what a demand's column of codes is headed."""
    if not isinstance(source, str | os.PathLike | pd.DataFrame):
        return None
    written = set(map(key, headings(source, VECTOR, reading)))
    axes = written & {"product", "industry"}
    return axes.pop() if len(axes) == 1 and "code" not in written else None


def read_matrix(source: Source, reading: Reading, empty: float = 0.0) -> pd.DataFrame:
    """A plain matrix with codes in its first row and column, or its cells one to a line.

    The result is the cells; those that a matrix leaves empty have the value `empty`.
    """
    if _fits(source, CELLS, reading):
        return read_cells(source, reading)
    matrix = source if isinstance(source, pd.DataFrame) else read_wide_matrix(Path(source), reading)
    rows, cols = list(map(str, matrix.index)), list(map(str, matrix.columns))
    cells = {"row_code": np.repeat(rows, len(cols)), "col_code": cols * len(rows)}
    frame = pd.DataFrame(cells | {"value": matrix.to_numpy().ravel()}).fillna({"value": empty})
    if not isinstance(source, pd.DataFrame):
        titles = (title for sheet in reading.sheets(Path(source)) for title in titles_of(sheet))
        frame.attrs["said"] = Said(captions=tuple(titles))
    return with_unit(frame, name_of(source, CELLS), reading)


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
    values = np.where(filled[np.ix_(rows, cols)], grid.values(rows, cols), np.nan)
    return pd.DataFrame(values, index=row_codes, columns=col_codes)


def read_distances(source: Source, reading: Reading) -> pd.DataFrame:
    """Distances by pair or as a matrix, or coordinates."""
    for fields in (_DISTANCES, _PLACES):
        if _fits(source, fields, reading):
            return read_plain(source, fields, reading)
    names = {"row_code": "region", "col_code": "to_region", "value": "distance"}
    cells = read_matrix(source, reading).rename(columns=names)
    return cells[cells["distance"] != 0]


def _fits(source: Source, fields: Fields, reading: Reading) -> bool:
    if isinstance(source, pd.DataFrame):
        return set(fields.required) <= set(fields.recognize(source.columns))
    if file_kind(Path(source)) == "parquet":
        return _fits(pd.read_parquet(source), fields, reading) or fields is CELLS
    return any(header_of(sheet, fields) is not None for sheet in reading.sheets(Path(source)))


def name_of(source: Source, fields: Fields) -> str:
    return f"The frame of {fields.what}" if isinstance(source, pd.DataFrame) else Path(source).name
