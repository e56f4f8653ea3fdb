"""How large a file may be, checked before anything of that size is built in memory."""

import re
import struct
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from xml.parsers import expat

from ioanalytics.table.errors import InputError

_CELLS_PER_VALUE = 100
"""A real table of that size has a value in one cell of a hundred."""

MAX_FILE_BYTES = 8 * 2**30
"""A larger file would not fit in memory once parsed."""
MAX_CELLS = 250_000_000
"""Of one sheet, empty cells included; or of one long file."""
MAX_COLUMNS = 50_000
"""Three times what Excel holds, and more than the widest world table."""
MAX_INFLATION = 100
"""Beyond `_ALWAYS_FINE` bytes, a workbook may unpack to this many times its size."""
_ALWAYS_FINE = 256 * 2**20
"""Any machine can unpack this much."""
_MAX_EMPTY_SHEET = 20_000_000
"""A sheet that spans more cells than this must have at least 1% of them filled."""
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')

Extent = tuple[int, int, int]
"""The last row and column that hold a value, and the number of values."""


def require_size(path: Path) -> None:
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError(
            f"{path.name} is larger than the limit of 8 GB. Split it by region or year."
        )


def require_cells(name: str, count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"{name} spans {count:,} cells, and the limit is {MAX_CELLS:,}. Delete stray cells "
            "far from the table, or split the file."
        )


def require_shape(name: str, rows: int, cols: int) -> None:
    require_cells(name, rows * cols)
    if cols > MAX_COLUMNS:
        raise InputError(
            f"{name} has {cols:,} columns, and the limit is {MAX_COLUMNS:,}. Check that its lines "
            "end in line breaks, or split the file."
        )


def require_dense(name: str, extent: Extent) -> None:
    """Refuse a sheet whose few cells lie so far apart that the gaps would fill the memory."""
    rows, cols, filled = extent
    require_shape(name, rows, cols)
    if rows * cols > max(_MAX_EMPTY_SHEET, _CELLS_PER_VALUE * filled):
        raise InputError(
            f"{name} reaches row {rows:,} and column {cols:,}, beyond the limit for one so empty. "
            "Delete the stray cells."
        )


def require_modest_markup(path: Path) -> None:
    if path.stat().st_size > _ALWAYS_FINE:
        raise InputError(
            f"{path.name} is XML or HTML beyond the limit of {_ALWAYS_FINE // 2**20} MB. Open it "
            "and save it as xlsx or CSV."
        )


def require_modest_workbook(path: Path) -> None:
    """Refuse a zipped workbook that unpacks to too much, or whose few cells lie far apart."""
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        allowed = min(max(_ALWAYS_FINE, MAX_INFLATION * path.stat().st_size), MAX_FILE_BYTES)
        if unpacked > allowed:
            raise InputError(
                f"{path.name} unpacks to {unpacked / 2**20:,.0f} MB, beyond the limit of "
                f"{allowed / 2**20:,.0f} MB for a workbook of its size. Save the table as CSV."
            )
        for member in archive.infolist():
            # Reading each member to its end also proves that its stated size is true.
            with archive.open(member) as stream:
                for extent in _extents(member.filename, stream):
                    require_dense(f"A sheet of {path.name}", extent)


def _extents(name: str, stream: IO[bytes]) -> Iterator[Extent]:
    if name == "content.xml":
        yield from _ods_extents(stream)
    elif "sheets/" in name and name.endswith(".bin") and "Index" not in name:
        yield _xlsb_extent(stream.read())
    else:
        yield _xlsx_extent(stream)


def _xlsx_extent(stream: IO[bytes]) -> Extent:
    rows = cols = filled = 0
    tail = b""
    while chunk := stream.read(2**22):
        if found := _XLSX_CELL.findall(tail + chunk):
            letters, numbers = map(set, zip(*found, strict=True))
            last = max(letters, key=lambda code: (len(code), code))
            cols = max(cols, sum((sign - 64) * 26**at for at, sign in enumerate(last[::-1])))
            rows, filled = max(rows, *map(int, numbers)), filled + len(found)
        tail = chunk[-200:]
    return rows, cols, filled


def _xlsb_extent(data: bytes) -> Extent:
    """Records are a type and a length, both in 7-bit bytes; type 0 is a row, 2 to 11 a value."""
    rows = cols = filled = row = at = 0
    while at < len(data):
        head = []
        for _ in range(2):
            number = shift = 0
            while data[at] & 128:
                number, shift, at = number | (data[at] & 127) << shift, shift + 7, at + 1
            head.append(number | data[at] << shift)
            at += 1
        if head[0] == 0:
            row = struct.unpack_from("<I", data, at)[0] + 1
        elif 2 <= head[0] <= 11:
            rows, cols = max(rows, row), max(cols, struct.unpack_from("<I", data, at)[0] + 1)
            filled += 1
        at += head[1]
    return rows, cols, filled


def _ods_extents(stream: IO[bytes]) -> list[Extent]:
    extents: list[Extent] = []
    row = col = 0

    def element(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, col
        if tag == "table:table":
            extents.append((0, 0, 0))
            row = 0
        elif tag == "table:table-row":
            row, col = row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell") and extents:
            col += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                extents[-1] = row, max(extents[-1][1], col), extents[-1][2] + 1

    parser = expat.ParserCreate()
    parser.StartElementHandler = element
    parser.ParseFile(stream)
    return extents
