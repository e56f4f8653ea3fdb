"""What the user said, and what is known already, when files are read."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Names(NamedTuple):
    """The codes of the known regions and sectors, by the `key` of each code and name."""

    regions: Mapping[str, str]
    sectors: Mapping[str, str]


@dataclass
class Given:
    """What the user said: `facts` such as region, year, unit and figure, and the known names."""

    facts: Mapping[str, str]
    names: Names


FIGURES = {
    "output": ("output", "output"),
    "value_added": ("value_added", "gross"),
    "employment": ("satellite", "employment"),
}
