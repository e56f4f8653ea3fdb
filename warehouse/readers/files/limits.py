"""How large a file may be, checked before anything of that size is built in memory."""

import zipfile
from pathlib import Path

import numpy as np

from ioanalytics.table.arrays import Array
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
LARGEST_FIGURE = 1e30
"""Far beyond any economy in any currency; sums of such figures still fit single precision."""
CHUNK = 2**22
"""A zipped sheet is unpacked this many bytes at a time."""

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


def require_modest_figures(name: str, figures: Array) -> None:
    """NaN is passed over."""
    for extreme in (np.fmax, np.fmin):
        if abs(found := extreme.reduce(figures, axis=None, initial=0.0)) > LARGEST_FIGURE:
            raise InputError(
                f"{name} holds {found:g}, which is too large for a figure. Correct it."
            )


def require_modest_markup(path: Path) -> None:
    if path.stat().st_size > _ALWAYS_FINE:
        raise InputError(
            f"{path.name} is XML or HTML beyond the limit of {_ALWAYS_FINE // 2**20} MB. Open it "
            "and save it as xlsx or CSV."
        )


def require_modest_workbook(path: Path) -> None:
    """Refuse a zipped workbook that unpacks to too much."""
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        allowed = min(max(_ALWAYS_FINE, MAX_INFLATION * path.stat().st_size), MAX_FILE_BYTES)
        if unpacked > allowed:
            raise InputError(
                f"{path.name} unpacks to {unpacked / 2**20:,.0f} MB, beyond the limit of "
                f"{allowed / 2**20:,.0f} MB for a workbook of its size. Save the table as CSV."
            )
        for member in archive.infolist():
            # Reading each member to its end proves that its stated size is true.
            with archive.open(member) as stream:
                while stream.read(CHUNK):
                    pass
