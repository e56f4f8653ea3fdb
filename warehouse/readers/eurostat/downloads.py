"""A download's cells, and what kind of table they are of."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

from ioanalytics.table import Label, Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import parse_unit
from warehouse.readers.files.numbers import is_withheld, without_flag
from warehouse.readers.files.source import Reading, Sheet, cell_text
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import header_of, sheet_records

_ROWS = ("prd_ava", "ind_ava", "prd_amo", "prod_na")
_COLS = ("prd_use", "ind_use", "ind_impv", "induse")
_SDMX = Fields(
    "SDMX-CSV",
    ("geo", "time_period", "obs_value"),
    ("dataflow", "unit", "stk_flow", *_ROWS, *_COLS),
    numbers=("time_period", "obs_value"),
    aliases={"structure_id": "dataflow"},
    ignores_others=True,
)
_TSV_CORNER = re.compile(r"([\w,]+)\\time(?:_period)?", re.I)
_DATASET = re.compile(r"NAIO_10_(CP|PYP)(\d+)", re.I)
_UNITS = {"MIO_EUR": "million euro", "MIO_NAC": "million national currency"}
_PRICES = {"CP": "current", "PYP": "previous year"}
_KINDS = {"15": "supply", "16": "use", "1610": "use", "1700": "product", "1750": "industry"}


class Download(NamedTuple):
    """`kind` is supply or use, or the axis of a symmetric table.

    `cells` has geo, year, flow, row, col and value, which is NaN where it is not available.
    """

    sheet: Sheet
    kind: str
    valuation: str | None
    prices: str | None
    unit: str | None
    cells: pd.DataFrame
    labels: dict[str, Label]
    notes: list[Note]


def is_naio(sheet: Sheet) -> bool:
    """Whether a sheet is a download with a dimension for rows and one for columns."""
    sheet = _as_sdmx(sheet)
    at = header_of(sheet, _SDMX)
    if at is None:
        return False
    names = set(_SDMX.recognize(next(islice(sheet.rows(), at, None))))
    return not names.isdisjoint(_ROWS) and not names.isdisjoint(_COLS)


def read_download(sheet: Sheet, reading: Reading, unit: str | None) -> Download:
    records = sheet_records(_as_sdmx(sheet), _SDMX, reading).lines
    row, col = (next(name for name in side if name in records) for side in (_ROWS, _COLS))
    labels = {
        code.strip().removeprefix("CPA_"): Label(name.strip())
        for side in (col, row)
        for code, _, name in (text.partition(":") for text in records[side].unique())
        if name
    }
    labels |= _labels_beside(sheet, (row, col))
    columns = {"geo": "geo", "unit": "unit", "flow": "stk_flow", "row": row, "col": col}
    codes = {
        name: records[column].map(lambda text: text.partition(":")[0].strip()).astype(object)
        for name, column in columns.items()
        if column in records
    }
    cells = pd.DataFrame({"flow": "TOTAL"} | codes)
    cells = cells.assign(year=records["time_period"], value=records["obs_value"])
    if (unplaced := cells["year"].isna() | (cells["geo"] == "")).any():
        raise InputError(f"{sheet.title}, line {unplaced.idxmax()}, lacks its geo or its year.")
    cells, stated, notes = _in_one_unit(cells, unit)
    flows = " ".join(records["dataflow"].unique()) if "dataflow" in records else ""
    datasets = set(_DATASET.findall(flows.upper()) or _DATASET.findall(sheet.path.name.upper()))
    if len(datasets) > 1:
        raise InputError(f"{sheet.title} mixes several datasets. Keep each in a file of its own.")
    base, number = datasets.pop() if datasets else (None, None)
    kind = _KINDS.get(number) if number else _kind_by_codes(cells, row, col)
    if kind is None:
        raise InputError(
            f"{sheet.title} is no supply, use or symmetric table. Load naio_10_cp1700 or cp1750, "
            "or naio_10_cp15 together with cp1610 or cp16."
        )
    valuation = _valuation(kind, number, cells)
    return Download(sheet, kind, valuation, _PRICES.get(base or ""), stated, cells, labels, notes)


def _labels_beside(sheet: Sheet, dimensions: Sequence[str]) -> dict[str, Label]:
    """A download "with labels" has each dimension's names in the column after its codes."""
    rows = islice(_as_sdmx(sheet).rows(), header_of(_as_sdmx(sheet), _SDMX), None)
    header = list(map(cell_text, next(rows)))
    places = [header.index(name) for name in dimensions if name in header[:-1]]
    named = [at for at in places if " " in header[at + 1]]
    pairs = (
        {(row[at], row[at + 1]) for row in rows for at in named if row[at + 1 :]} if named else ()
    )
    return {cell_text(code).removeprefix("CPA_"): Label(name) for code, name in pairs if name}


def _as_sdmx(sheet: Sheet) -> Sheet:
    """The TSV form has its dimensions in one cell and the years across; it is made long."""
    header = next(iter(sheet.rows()), None)
    corner = _TSV_CORNER.fullmatch(cell_text(header[0]).strip()) if header else None
    if header is None or corner is None:
        return sheet

    def rows() -> Iterator[Sequence[Any]]:
        yield [*corner[1].split(","), "time_period", "obs_value"]
        for number, row in enumerate(islice(sheet.rows(), 1, None), start=2):
            if not any(cell != "" for cell in row):
                continue
            if len(row) != len(header):
                raise InputError(f"{sheet.title}, line {number}, lacks a figure for some year.")
            for year, cell in zip(header[1:], row[1:], strict=True):
                yield [*cell_text(row[0]).split(","), year, _unflagged(cell)]

    # Eurostat's decimal mark is the point, which a comma as the delimiter implies.
    return sheet._replace(rows=rows, delimiter=",")


def _unflagged(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    return "" if is_withheld(cell) else without_flag(re.sub(r" @?[a-zA-Z]+ *$", "", cell))


def _kind_by_codes(cells: pd.DataFrame, row: str, col: str) -> str:
    columns = pd.Series(cells["col"].unique())
    if col == "ind_impv" or columns.isin(["P7", "TS_BP", "OTTM"]).any():
        return "supply"
    if col == "prd_use" or columns.str.startswith("CPA_").any():
        return "product"
    return "industry" if row == "ind_ava" else "use"


def _valuation(kind: str, number: str | None, cells: pd.DataFrame) -> str | None:
    """Only use at basic prices has a row for the taxes on products, or is split by origin."""
    if kind == "supply":
        return None
    if number:
        return "purchasers" if number == "16" else "basic"
    shows_basic = (cells["row"] == "D21X31").any() or (cells["flow"] != "TOTAL").any()
    return "purchasers" if kind == "use" and not shows_basic else "basic"


def _in_one_unit(
    cells: pd.DataFrame, unit: str | None
) -> tuple[pd.DataFrame, str | None, list[Note]]:
    units = sorted(set(cells["unit"])) if "unit" in cells else []
    if len(units) < 2:
        return cells, _UNITS.get(units[0], units[0]) if units else None, []
    chosen = "MIO_NAC" if unit and parse_unit(unit).measure != "euro" else "MIO_EUR"
    if chosen not in units:
        raise InputError(f"The file mixes the units {listed(units)}. Download one of them.")
    text = f"Of the units {listed(units)}, {chosen} was read; --unit chooses."
    return cells[cells["unit"] == chosen], _UNITS[chosen], [Note("unit", text)]
