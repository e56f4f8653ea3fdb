"""One line of the catalog: a version of a table or of a result, and how it was made."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple


class Slot(NamedTuple):
    """What has versions.

    A table has no `result`. A result of a table has the table's address, and a `variant` such as
    the basis. A result that stands alone, like a calibration, has its name as `dataset`, its kind
    in parentheses as `region`, and the year 0.
    """

    dataset: str
    region: str
    year: int
    result: str = ""
    variant: str = ""

    @classmethod
    def standalone(cls, name: str, result: str) -> "Slot":
        return cls(name, f"({result})", 0, result)

    @property
    def table(self) -> "Slot":
        return Slot(self.dataset, self.region, self.year)

    @property
    def belongs_to_table(self) -> bool:
        return bool(self.result) and self.year != 0


class Link(NamedTuple):
    """An input. A `pinned` one was named with its version, so a newer one outdates nothing."""

    role: str
    entry_id: int
    pinned: bool


@dataclass(frozen=True, slots=True)
class Entry:
    """For a result of a table, `version` is the table's, and `result_version` counts its own."""

    entry_id: int
    dataset: str
    region: str
    year: int
    version: int
    result: str
    variant: str
    result_version: int
    dropped: bool
    commit_number: int
    created_at: datetime
    package_version: str
    step: str
    method: str
    parameters: str
    inputs: tuple[Link, ...]
    recipe_hash: str
    content_hash: str
    kind: str | None = None
    unit: str | None = None
    axis: str | None = None
    flows: str | None = None
    sector_count: int | None = None
    iterations: int | None = None
    margin_error: float | None = None
    pinned: bool = field(default=False, compare=False)
    """Whether the reference that selected this entry named its version. Not stored."""

    def pin(self, pinned: bool = True) -> "Entry":
        return replace(self, pinned=pinned) if pinned != self.pinned else self

    @property
    def slot(self) -> Slot:
        return Slot(self.dataset, self.region, self.year, self.result, self.variant)

    @property
    def place(self) -> tuple[str, str | None, int | None]:
        """The dataset, region and year to show. What stands alone has only the first."""
        return (self.dataset, self.region, self.year) if self.year else (self.dataset, None, None)

    @property
    def address(self) -> str:
        if self.year == 0:
            return f"{self.dataset}@{self.version}"
        return f"{self.dataset}/{self.region}/{self.year}@{self.version}"

    @property
    def title(self) -> str:
        """The address, and for a result which one it is."""
        if not self.result:
            return self.address
        return f"{self.item} {'of ' if self.year else ''}{self.address}"

    @property
    def item(self) -> str:
        """Which result it is, or else the word table."""
        name = self.result or "table"
        return f"{name} ({self.variant})" if self.variant else name
