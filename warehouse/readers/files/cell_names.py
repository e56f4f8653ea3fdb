"""Rows and columns as Excel names them."""

import re
from collections.abc import Callable, Iterable
from functools import reduce

from ioanalytics.table.errors import InputError

_MOST_LINES = 1_048_576


def column_name(col: int) -> str:
    """A, B, ..., Z, AA for 0, 1, ..., 25, 26."""
    rest, last = divmod(col, 26)
    return (column_name(rest - 1) if rest else "") + chr(65 + last)


def column_number(name: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,4}", name):
        raise InputError(f"'{name}' is not a column, such as C or AB.")
    return reduce(lambda number, sign: 26 * number + ord(sign) - 64, name.upper(), 0) - 1


def cell_name(row: int, col: int) -> str:
    return f"{column_name(col)}{row + 1}"


def row_name(row: int) -> str:
    return str(row + 1)


def row_number(name: str) -> int:
    if not name.isdecimal() or not 0 < int(name) <= _MOST_LINES:
        raise InputError(f"'{name}' is not a row, such as 12.")
    return int(name) - 1


def as_ranges(lines: Iterable[int], name: Callable[[int], str]) -> str:
    """`4-62, 70` or `C-BI`."""
    runs: list[list[int]] = []
    for line in lines:
        if runs and abs(line - runs[-1][-1]) == 1:
            runs[-1][1:] = [line]
        else:
            runs.append([line])
    return ", ".join("-".join(map(name, run)) for run in runs)


def from_ranges(text: object, number: Callable[[str], int]) -> list[int]:
    lines: list[int] = []
    for part in filter(None, map(str.strip, str(text).split(","))):
        ends = [number(end.strip()) for end in re.split("[-:]", part)]
        if len(ends) > 2:
            raise InputError(f"'{part}' is not a range, such as 4-62 or C-BI.")
        step = 1 if ends[0] <= ends[-1] else -1
        lines += range(ends[0], ends[-1] + step, step)
    return lines
