"""One frame as a file, in the form that its ending names."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.table.errors import InputError, listed
from warehouse.writers.csv_files import write_frames
from warehouse.writers.output import replacing
from warehouse.writers.workbooks import Column, Workbook, has_category

_CATEGORY = "iowarehouse query"


def require_writable(path: Path) -> None:
    """A slip of the hand must not cost the user her own workbook."""
    if path.suffix.lower() == ".xlsx" and path.is_file() and not has_category(path, _CATEGORY):
        raise InputError(f"{path} exists, and was not written by `iow sql`. Choose another name.")
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"End '{path}' in one of {listed(_WRITERS)}, to say what to write.")


def write_frame(frame: pd.DataFrame, path: Path) -> None:
    with replacing(path) as aside:
        _WRITERS[path.suffix.lower()](frame, aside)


def _write_xlsx(frame: pd.DataFrame, path: Path) -> None:
    """Excel has no infinity, so the cell of one stays empty."""
    cells = {at: _for_excel(column) for at, (_, column) in enumerate(frame.items())}
    book = Workbook(path)
    book.set_category(_CATEGORY)
    book.add_list(pd.DataFrame(cells), "result", [Column(str(name)) for name in frame.columns])
    book.close()


def _for_excel(column: "pd.Series[Any]") -> "pd.Series[Any]":
    if column.dtype.kind in "fiu":
        return column.replace([np.inf, -np.inf], np.nan)
    return column.astype(object).map(lambda value: str(_plain(value)), na_action="ignore")


def _write_json(frame: pd.DataFrame, path: Path) -> None:
    finite = frame.replace([np.inf, -np.inf], np.nan)
    records = finite.astype(object).where(finite.notna(), None).to_dict("records")
    path.write_text(json.dumps(records, ensure_ascii=False, default=_plain), encoding="utf-8")


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


_WRITERS: dict[str, Callable[[pd.DataFrame, Path], None]] = {
    ".xlsx": _write_xlsx,
    ".csv": lambda frame, path: write_frames([frame], path),
    ".parquet": lambda frame, path: frame.to_parquet(path, index=False),
    ".json": _write_json,
}
