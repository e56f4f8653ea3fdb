"""Named columns of raw cells, as codes, names and numbers."""

from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.table.spelling import PERSIAN, spelling, tidy, tidy_name
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.limits import require_modest_figures
from warehouse.readers.files.numbers import is_empty, is_withheld, why_no_figure
from warehouse.readers.files.source import Reading, Sheet, cell_text
from warehouse.readers.layout.fields import Fields


def typed_columns(
    frame: pd.DataFrame, fields: Fields, sheet: Sheet, reading: Reading
) -> pd.DataFrame:
    typed: dict[str, Any] = {}
    spellings: dict[str, str] = {}
    persian = False
    for name in (name for name in frame.columns if name not in fields.numbers):
        at, found = pd.factorize(frame[name])
        if name in fields.names:
            texts = [tidy_name(cell_text(cell)) for cell in found]
        else:
            codes = (tidy(cell_text(cell)) for cell in found)
            texts = [spellings.setdefault(spelling(code), code) for code in codes]
        persian = persian or any(PERSIAN.search(text) for text in texts)
        distinct, place = np.unique([*texts, ""], return_inverse=True)
        typed[name] = pd.Categorical.from_codes(place[at], pd.Index(distinct.tolist()))
    for name in (name for name in frame.columns if name in fields.numbers):
        column = frame[name]
        may_be_withheld = fields.marks_withheld and name != "year"
        if may_be_withheld and not pd.api.types.is_numeric_dtype(column):
            column, marks = _without_marks(column)
            typed |= {"mark": marks} if name == "value" else {}
        typed[name] = _numbers(column, sheet, reading, persian, may_be_withheld)
        require_modest_figures(sheet.title, typed[name][~np.isinf(typed[name])])
    return pd.DataFrame(typed, index=frame.index)


def _without_marks(column: "pd.Series[Any]") -> tuple["pd.Series[Any]", np.ndarray]:
    """The values with 0 for a dash and a gap for a withheld figure; and the marks of those."""
    texts = [cell for cell in column.unique() if isinstance(cell, str)]
    is_marked = column.isin(list(filter(is_withheld, texts)))
    is_dash = column.isin([text for text in texts if text.strip() and is_empty(text)])
    return column.mask(is_dash, "0").mask(is_marked, ""), column.where(is_marked, "").to_numpy()


def _numbers(
    column: "pd.Series[Any]",
    sheet: Sheet,
    reading: Reading,
    persian: bool,
    withheld_is_unknown: bool,
) -> Any:
    if pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    at, found = pd.factorize(column.astype(object))
    cells = list(found)
    style = reading.style((cell for cell in cells if isinstance(cell, str)), sheet, persian)
    values = np.full(len(cells) + 1, np.nan)
    for place, cell in enumerate(cells):
        plain = isinstance(cell, int | float) and not isinstance(cell, bool)
        value = cell if plain else style.parse(str(cell))
        if value is not None:
            values[place] = value
        elif not (is_empty(str(cell)) or (withheld_is_unknown and is_withheld(str(cell)))):
            line = column.index[int(np.argmax(at == place))]
            problem = f"in the column {column.name}, {why_no_figure(str(cell))}"
            raise ReadError(problem, Location(f"{sheet.title}, line {line}"))
    return values[at]
