"""What a marked workbook holds, and where: the terms that its writer and its reader share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

SIGNATURE = "iow: this sheet holds"
"""In A1 of every marked sheet, above the cell that says what it holds."""
GUIDE, LISTS = "How to mark", "iow lists"

LABEL_ROW, FACT_ROW, MESSAGE_ROW, ROLE_ROW, LETTER_ROW, FIRST_ROW = range(6)
ROLE_COLUMN, NUMBER_COLUMN, FIRST_COLUMN = range(3)

OPEN = "?"
GUESS = "guess? "
"""Before a role or fact that nothing proved. The user removes it, or chooses another."""
ACCOUNTS, SECTOR, FIGURES, NOT_READ = "regional accounts", "sector", "figures", "not read"


@dataclass
class MarkedSheet:
    """Some rows of an original sheet, by their place there, with the role of each line.

    `facts` are by their label. `message` says what is in doubt.
    """

    name: str
    holds: str
    facts: dict[str, str]
    rows: Mapping[int, Sequence[Any]]
    row_roles: dict[int, str]
    column_roles: dict[int, str]
    message: str = ""
    is_right_to_left: bool = False

    @property
    def doubts(self) -> int:
        entries = [self.holds, *self.facts.values()]
        entries += [*self.row_roles.values(), *self.column_roles.values()]
        return sum(entry.startswith((OPEN, GUESS)) for entry in entries)


class Choices(NamedTuple):
    """What the drop-downs offer. `facts` are by their label."""

    holds: Sequence[str]
    rows: Sequence[str]
    columns: Sequence[str]
    accounts: Sequence[str]
    facts: Mapping[str, Sequence[str]]
