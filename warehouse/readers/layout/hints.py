"""What the user has marked on a sheet, as hints to the search for its table."""

from dataclasses import dataclass, field

from warehouse.readers.layout.model import Axis, Content
from warehouse.readers.layout.roles import Role


@dataclass
class Hints:
    """`sectors` may be just the corners of the matrix. `ignored` lines are not read at all."""

    sectors: dict[Axis, set[int]] = field(default_factory=lambda: {axis: set() for axis in Axis})
    ignored: dict[Axis, set[int]] = field(default_factory=lambda: {axis: set() for axis in Axis})
    roles: dict[tuple[Axis, int], Role] = field(default_factory=dict)
    origin: Content | None = None
