"""The rows of a look-up, which the command line can print without waiting for pandas."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import pandas as pd


class Listing(NamedTuple):
    names: Sequence[str]
    rows: Sequence[Sequence[Any]]

    def frame(self, types: Mapping[str, Any] | None = None) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(list(self.rows), columns=list(self.names)).astype(types or {})

    def column(self, name: str) -> list[Any]:
        at = self.names.index(name)
        return [row[at] for row in self.rows]

    def where(self, name: str, value: Any) -> "Listing":
        at = self.names.index(name)
        return Listing(self.names, [row for row in self.rows if row[at] == value])

    def without(self, name: str) -> "Listing":
        at = self.names.index(name)
        names = [*self.names[:at], *self.names[at + 1 :]]
        return Listing(names, [(*row[:at], *row[at + 1 :]) for row in self.rows])
