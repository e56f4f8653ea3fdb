"""What is wrong with a user's file: where, what, and what to do."""

import copy
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, Self

from ioanalytics.table.errors import InputError


class Location(NamedTuple):
    """`source` is a sheet's title or the names of some files, and `cell` a name such as B7."""

    source: str
    cell: str | None = None

    def __str__(self) -> str:
        return f"{self.source}, cell {self.cell}" if self.cell else self.source


class ReadError(InputError):
    """A file cannot be read as it is. Callers use its fields, and never its text."""

    def __init__(
        self, problem: str, location: Location | None = None, remedies: Iterable[str] = ()
    ) -> None:
        super().__init__(problem)
        self.problem, self.location, self.remedies = problem, location, tuple(remedies)

    def __str__(self) -> str:
        where = [f"{self.location}:"] if self.location else []
        return " ".join([*where, self.problem, *self.remedies])

    def at(self, location: Location) -> Self:
        moved = copy.copy(self)
        moved.location = location
        return moved

    def with_remedy(self, remedy: str) -> Self:
        longer = copy.copy(self)
        longer.remedies = (*self.remedies, remedy)
        return longer


class Incomplete(ReadError):
    """What was given is no table that can be stored, so no layout and no mark can help."""


def as_read_error(error: InputError) -> ReadError:
    return error if isinstance(error, ReadError) else ReadError(str(error))


@contextmanager
def located_in(source: str) -> Iterator[None]:
    """Name the source in any refusal that does not have a location yet."""
    try:
        yield
    except InputError as error:
        refusal = as_read_error(error)
        raise (refusal if refusal.location else refusal.at(Location(source))) from None
