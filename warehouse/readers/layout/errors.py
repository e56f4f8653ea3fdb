"""Refusals that keep what was understood, so that the user can correct it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from ioanalytics.table.errors import InputError
from warehouse.readers.files.errors import Incomplete, Location, ReadError, as_read_error
from warehouse.readers.layout.model import Field, Panel


class UnclearLayout(ReadError):
    """Detection is not sure. `panels` is as far as it got, with the doubtful lines unclear.

    `fields` names what nothing in the file says, if that is the reason.
    """

    can_be_marked = True
    fields: tuple[Field, ...] = ()

    def __init__(
        self,
        problem: str,
        panels: Iterable[Panel] = (),
        location: Location | None = None,
        remedies: Iterable[str] = (),
    ) -> None:
        super().__init__(problem, location, remedies)
        self.panels = list(panels)


class MissingMetadata(UnclearLayout):
    """Nothing says which region or year the figures are of."""

    can_be_marked = False


def missing_metadata(fields: Sequence[Field], panels: Iterable[Panel] = ()) -> MissingMetadata:
    flags = " and ".join(f"--{field}" for field in fields)
    problem = f"It does not state one {' and one '.join(fields)}."
    error = MissingMetadata(problem, panels, remedies=[f"Give {flags}."])
    error.fields = tuple(fields)
    return error


@contextmanager
def keeping(panels: Sequence[Panel]) -> Iterator[None]:
    """Turn any refusal into an `UnclearLayout` with these panels."""
    try:
        yield
    except UnclearLayout as unclear:
        unclear.panels = list(panels)
        raise
    except InputError as error:
        cause = as_read_error(error)
        doubt = UnclearLayout(cause.problem, panels, cause.location, cause.remedies)
        doubt.can_be_marked = not isinstance(error, Incomplete)
        raise doubt from None
