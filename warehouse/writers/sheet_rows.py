"""Many rows into a finished workbook, written a column at a time.

XlsxWriter takes over ten microseconds a cell, and a sheet of results has millions. So it writes
only the last row, with blank cells in each column's style, and the real rows replace that one.
"""

import re
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_ROWS_AT_ONCE = 20_000
_COMPRESSION = 3
"""Twice as fast as the default level, for a file that is a tenth larger."""
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
"""XML cannot hold these characters. Excel writes them as _x0001_, and so that pattern too."""


def fill_in(path: Path, frames: Mapping[int, pd.DataFrame]) -> None:
    """Give each sheet, by its place from 0, its frame's rows below the header."""
    parts = {f"xl/worksheets/sheet{place + 1}.xml": frame for place, frame in frames.items()}
    filled = path.with_name(f"{path.name}.filled")
    with (
        zipfile.ZipFile(path) as source,
        zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as target,
    ):
        for name in source.namelist():
            with source.open(name) as old, target.open(name, "w") as new:
                if name in parts:
                    new.writelines(_sheet(old.read(), parts[name]))
                else:
                    shutil.copyfileobj(old, new)
    filled.replace(path)


def _sheet(xml: bytes, frame: pd.DataFrame) -> Iterator[bytes]:
    start, end = xml.rindex(b"<row "), xml.rindex(b"</sheetData>")
    styles = re.findall(r' s="\d+"', xml[start:end].decode())
    yield xml[:start]
    for first in range(0, len(frame), _ROWS_AT_ONCE):
        rows = frame.iloc[first : first + _ROWS_AT_ONCE]
        cells = [
            _cells(column, style) for (_, column), style in zip(rows.items(), styles, strict=True)
        ]
        numbers = pa.array(np.arange(len(rows)) + first + 2).cast(pa.string())
        lines = pc.binary_join_element_wise('<row r="', numbers, '">', *cells, "</row>", "")
        yield b"".join(lines.cast(pa.binary()).to_pylist())
    yield xml[end:]


def _cells(column: "pd.Series[Any]", style: str) -> pa.Array:
    """A column of numbers gives numbers, and any other gives text, which is never a formula."""
    if column.dtype.kind in "fiu":
        values = pa.array(column.to_numpy(float, na_value=np.nan), from_pandas=True)
        cells = pc.binary_join_element_wise(
            f"<c{style}><v>", values.cast(pa.string()), "</v></c>", ""
        )
        return cells.fill_null("<c/>")
    places, distinct = column.factorize()
    texts = [
        f'<c{style} t="inlineStr"><is><t xml:space="preserve">{_as_xml(str(text))}</t></is></c>'
        for text in distinct
    ]
    return pa.array([*texts, "<c/>"]).take(np.where(places < 0, len(texts), places))


def _as_xml(text: str) -> str:
    return escape(_NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
