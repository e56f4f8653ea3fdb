"""Published tables that the user's own tables refer to, in SQL that all three databases share.

Emptying such a table would fail, or with ON DELETE CASCADE take her rows along. So the new rows
go into a temporary table, and are merged from there.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ioanalytics.table.errors import InputError
from warehouse.publishing.snapshot import Copy, identifier, identifiers

Execute = Callable[[str], Sequence[Any]]
"""Runs a statement, and returns its rows."""


class Reference(NamedTuple):
    """A foreign key of her `table`, named as in SQL, to the published table `parent`."""

    table: str
    columns: Sequence[str]
    parent: str
    parent_columns: Sequence[str]


class Merge(NamedTuple):
    """The rows of a view on their way into `table`, named as in SQL."""

    execute: Execute
    table: str
    copy: Copy

    @property
    def staged(self) -> str:
        """The temporary table, which the caller fills after `begin`."""
        return identifier(f"iow_new_{self.copy.view}")

    def begin(self) -> None:
        names = identifiers(self.copy.names)
        self.execute(f"CREATE TEMP TABLE {self.staged} AS SELECT {names} FROM {self.table} LIMIT 0")

    def require_kept(self, reference: Reference) -> None:
        """A row that she refers to can neither go nor, being out of date, stay."""
        used = ", ".join(f"hers.{identifier(name)}" for name in reference.columns)
        is_used = _equal("hers", reference.columns, "old", reference.parent_columns)
        is_same = _equal("old", reference.parent_columns, "new", reference.parent_columns)
        lost = self.execute(
            f"SELECT {used} FROM {reference.table} AS hers JOIN {self.table} AS old ON {is_used} "
            f"WHERE NOT EXISTS (SELECT 1 FROM {self.staged} AS new WHERE {is_same}) LIMIT 1"
        )
        if lost:
            raise InputError(
                f"Your table {reference.table} refers to {'/'.join(map(str, lost[0]))} in "
                f"{reference.parent}, which the warehouse no longer has. Nothing was changed. "
                "Change your rows or their foreign key, or publish with another --prefix."
            )

    def add_and_update(self) -> None:
        names, key = identifiers(self.copy.names), self.copy.key
        others = (identifier(name) for name in self.copy.names if name not in key)
        changes = ", ".join(f"{name} = new.{name}" for name in others)
        is_same = _equal("old", key, "new", key)
        self.execute(
            f"UPDATE {self.table} AS old SET {changes} FROM {self.staged} AS new WHERE {is_same}"
        )
        self.execute(
            f"INSERT INTO {self.table} ({names}) SELECT {names} FROM {self.staged} AS new "
            f"WHERE NOT EXISTS (SELECT 1 FROM {self.table} AS old WHERE {is_same})"
        )

    def delete_the_rest(self) -> None:
        key = identifiers(self.copy.key)
        self.execute(
            f"DELETE FROM {self.table} WHERE ({key}) IN "
            f"(SELECT {key} FROM {self.table} EXCEPT SELECT {key} FROM {self.staged})"
        )
        self.execute(f"DROP TABLE {self.staged}")


def require_unused(dropped: Iterable[str], references: Sequence[Reference]) -> None:
    """Refuse to drop a table that one of hers refers to."""
    for name in dropped:
        if users := [reference.table for reference in references if reference.parent == name]:
            raise InputError(
                f"Your table {users[0]} refers to {name}, which this publish would remove. Nothing "
                "was changed. Publish with the options used before, or with another --prefix."
            )


def _equal(left: str, left_names: Sequence[str], right: str, right_names: Sequence[str]) -> str:
    pairs = zip(map(identifier, left_names), map(identifier, right_names), strict=True)
    return " AND ".join(f"{left}.{first} = {right}.{second}" for first, second in pairs)
