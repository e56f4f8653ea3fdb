"""What the user said, and what is known already, when files are read."""

from collections.abc import Mapping
from typing import NamedTuple

from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.hints import Hints
from warehouse.readers.layout.model import Metadata


class KnownNames(NamedTuple):
    """The codes of the known regions and sectors, by the `key` of each code and name."""

    regions: Mapping[str, str] = {}
    sectors: Mapping[str, str] = {}


class Given(NamedTuple):
    """`metadata` has the user's flags, `names` what she listed or loaded, `hints` her marks."""

    metadata: Metadata = Metadata()
    names: KnownNames = KnownNames()
    hints: Mapping[Grid, Hints] = {}
