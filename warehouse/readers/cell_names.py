"""Rows and columns as Excel names them."""

import re
from functools import reduce

from ioanalytics.table.errors import InputError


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
