"""A row or column of labels, and how two of them relate."""

from dataclasses import dataclass
from functools import cached_property

from warehouse.readers.accounts.blocks import FigureBlock
from warehouse.readers.accounts.places import filled, read_labels
from warehouse.readers.accounts.words import is_bare_total, is_ratio
from warehouse.readers.layout.captions import heading_kind
from warehouse.readers.layout.labels import are_codes
from warehouse.readers.layout.model import Place

_NEARLY_ALIKE = 1.3
"""Codes and names go together if their pairs are at most so many times either: some repeat."""


@dataclass(eq=False)
class LabelLine:
    """The labels along one place: as `printed`, and as `texts` with the gaps filled."""

    place: Place
    heading: str
    printed: list[str]
    texts: list[str]

    @cached_property
    def distinct(self) -> list[str]:
        return [text for text in dict.fromkeys(self.texts) if text]

    @property
    def varies(self) -> bool:
        return len(self.distinct) > 1

    @cached_property
    def kind(self) -> str | None:
        return heading_kind(self.heading)


def determines(line: LabelLine, other: LabelLine) -> bool:
    """Whether nearly each label of one line always goes with the same label of the other."""
    pairs = {pair for pair in zip(line.texts, other.texts, strict=True) if pair[0]}
    return len(pairs) <= (1 + (_NEARLY_ALIKE - 1) / 2) * len(line.distinct)


def are_alike(line: LabelLine, other: LabelLine) -> bool:
    """Whether two lines label the same things, as codes and names do. Groups may lack a code."""
    pairs = [pair for pair in zip(line.printed, other.printed, strict=True) if all(pair)]
    printed = max(sum(map(bool, line.printed)), sum(map(bool, other.printed)))
    counts = [len({pair[side] for pair in pairs}) for side in (0, 1)]
    return 2 * len(pairs) >= printed and len(set(pairs)) <= _NEARLY_ALIKE * min(counts)


def with_levels_merged(
    block: FigureBlock, free: list[LabelLine], series: list[LabelLine]
) -> list[LabelLine]:
    """Two neighbouring lines are one if a label of the outer stands alone, or beside "Total"."""
    merged: list[LabelLine] = []
    for line in free:
        outer = merged[-1] if merged else None
        if outer and line not in series and _adjoin(outer, line) and _is_inner_level(outer, line):
            place = Place(line.place.axis, (*outer.place.lines, *line.place.lines))
            printed = read_labels(block.grid, place, block.rows, block.columns).texts
            heading = line.heading if line.kind else outer.heading
            merged[-1] = LabelLine(place, heading, printed, filled([printed])[0])
        else:
            merged.append(line)
    return merged


def _adjoin(outer: LabelLine, inner: LabelLine) -> bool:
    """Whether two whole lines stand next to each other, and both hold codes or both names."""
    first, second = outer.place, inner.place
    is_next = first.axis is second.axis and first.lines[-1] + 1 == second.lines[0]
    are_whole = not (first.part or second.part)
    return is_next and are_whole and are_codes(outer.distinct) == are_codes(inner.distinct)


def _is_inner_level(outer: LabelLine, inner: LabelLine) -> bool:
    pairs = set(zip(outer.printed, inner.printed, strict=True))
    if not any(map(all, pairs)):
        return True
    stands_alone = any(label and (not below or is_bare_total(below)) for label, below in pairs)
    nested = {
        (label, below)
        for label, below in set(zip(outer.texts, inner.printed, strict=True))
        if below and not is_bare_total(below) and not is_ratio([label])
    }
    is_nested = len(nested) <= _NEARLY_ALIKE * len({below for _, below in nested})
    is_divided = len(nested) > len({label for label, _ in nested})
    return stands_alone and len(outer.distinct) > 1 and is_nested and is_divided
