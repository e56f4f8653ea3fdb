"""What a cell's number format makes of its figure: a percentage, or thousands and millions."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

_BUILT_IN = {9: "0%", 10: "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|\\.')
_NOT_SHOWN = re.compile(r"\[[^\]]*\]|[_*].")
"""Colours, conditions, and padding."""
_SCALING = re.compile(r"[0#?](,+)(?![,0#?])")


class Percentage(float):
    """The figure of a cell that is shown as a percentage: 0.5 for 50%."""


class Display(NamedTuple):
    """`divisor` is 1000 for a format that shows 100,000 as 100."""

    is_percent: bool = False
    divisor: float = 1.0

    def shown(self, value: float) -> float:
        return Percentage(value / self.divisor) if self.is_percent else value / self.divisor


PLAIN = Display()


def display_of(code: str) -> Display:
    """A scale that the format names, as in `0,"k"`, is seen by the user and changes nothing.

    >>> display_of("#,##0,").divisor, display_of('0.0,,"m"').divisor, display_of("0%").is_percent
    (1000.0, 1.0, True)
    """
    positive = _NOT_SHOWN.sub("", code).split(";")[0]
    bare = _LITERAL.sub("", positive)
    scaling = _SCALING.search(bare)
    if scaling and not any(map(str.isalpha, positive)):
        return Display(divisor=1000.0 ** len(scaling[1]))
    if "%" in positive and "%" not in bare:
        return Display(is_percent=True, divisor=100.0)
    return Display(is_percent="%" in bare)


def displays_by_style(codes: Mapping[int, str], styles: Iterable[int]) -> dict[int, Display]:
    """`codes` are the number formats by number, and `styles` that number for each cell style."""
    found = (display_of(codes.get(number) or _BUILT_IN.get(number, "")) for number in styles)
    return {style: display for style, display in enumerate(found) if display != PLAIN}
