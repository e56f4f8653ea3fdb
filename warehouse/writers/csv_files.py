"""CSV files that Excel opens as they are meant.

Excel takes a file for UTF-8 only by its byte order mark, and computes any text that starts like a
formula. An apostrophe before such a text keeps it text, and loading takes that off again.
"""

import csv
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

ENCODING = "utf-8-sig"
_LIKE_A_FORMULA = re.compile(r"'*[=+\-@].", re.DOTALL)
"""A text that has apostrophes already gets one more, so that it loads back the same."""


def escaped(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and _LIKE_A_FORMULA.match(cell) else cell


def unescaped(text: str) -> str:
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text) else text


def write_rows(rows: Iterable[Iterable[Any]], path: Path) -> None:
    with path.open("w", encoding=ENCODING, newline="") as file:
        csv.writer(file).writerows(map(escaped, row) for row in rows)


def write_frames(frames: Iterable["pd.DataFrame"], path: Path) -> None:
    """Frames of the same columns, under one header and without their index."""
    with path.open("w", encoding=ENCODING, newline="") as file:
        for at, frame in enumerate(frames):
            header = [escaped(name) for name in frame.columns] if not at else False
            _with_escapes(frame).to_csv(file, header=header, index=False, lineterminator="\n")


def _with_escapes(frame: "pd.DataFrame") -> "pd.DataFrame":
    frame = frame.set_axis(range(frame.shape[1]), axis="columns")
    for at, column in frame.select_dtypes(exclude="number").items():
        texts = column if column.dtype == object else column.unique()
        if any(escaped(text) is not text for text in texts):
            frame[at] = column.astype(object).map(escaped)
    return frame
