"""The columns that one kind of file has, and how their headings are recognized."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ioanalytics.table.spelling import key
from warehouse.readers.files.source import cell_text

HEADER_WIDTH = 200
"""A file of named columns has fewer; a wide matrix is not searched to its end."""
HEADER_WITHIN = 50
"""Titles and remarks above a header take fewer rows."""
BRACKET = re.compile(r"(?<=\w)\s*[(\[（](.*)[)\]）]\s*$")


class Fields(NamedTuple):
    """The columns of one kind of file. All are codes, but for `numbers` and free-text `names`.

    With `marks_withheld`, a dash is the value 0, and a mark such as (D) goes to the column `mark`.
    """

    what: str
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    aliases: Mapping[str, str] = {}
    ignores_others: bool = False
    marks_withheld: bool = False
    takes_percent: bool = False

    def recognize(self, header: Iterable[Any]) -> list[str | None]:
        columns = {key(name): name for name in (*self.required, *self.optional)}
        keys = [key(without_bracket(cell_text(cell))) for cell in header]
        taken = {columns.get(text) for text in keys}
        spare = {key(alias): name for alias, name in self.aliases.items() if name not in taken}
        return [columns.get(text) or spare.get(text) for text in keys]


def without_bracket(text: str) -> str:
    """`value (million euros)` is the column value."""
    return BRACKET.sub("", text)
