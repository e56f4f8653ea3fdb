"""What each row and column of labels in a block says: region, sector, year, or a series."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ioanalytics.table.spelling import key
from ioanalytics.table.units import parse_unit
from warehouse.readers.accounts.blocks import Block
from warehouse.readers.accounts.columns import heading_kind
from warehouse.readers.accounts.labels import (
    MOSTLY,
    are_codes,
    are_running_numbers,
    codes_and_names,
    shared_start,
)
from warehouse.readers.accounts.places import Place, filled, has_two_levels, parts_of, read_labels
from warehouse.readers.accounts.words import (
    count_unit,
    figure_of,
    is_bare_total,
    is_ratio,
    line_sense,
    money_unit,
    period_of,
    series_prices,
)
from warehouse.readers.given import Names
from warehouse.readers.vocabulary import meaning

_SAMPLE = 150
"""So many labels tell what a line holds."""
_NEARLY_ALIKE = 1.3
"""Codes and names go together if their pairs are at most so many times either: some repeat."""
_TELLS_APART = 1.1
"""A line tells series apart if it makes this many times more distinct rows or columns."""
_KNOWN, _WORDED, _HEADED, _SHAPED = 8, 4, 3, 2
"""The weights of the evidence for a role: the user's lists, the labels, the heading, the codes."""
_REGION_CODE = re.compile(r"[A-Z]{1,3}-\d+|[A-Z]{2,3}-\w+")
_SECTION_CODE = re.compile(r"[A-U](?:[-_][A-U])?|[A-U]\d\d(?:[-_]\w+)?")


@dataclass(eq=False)
class Line:
    """The labels along one place: as `printed`, and as `texts` with the gaps filled."""

    place: Place
    heading: str
    printed: list[str]
    texts: list[str]

    @cached_property
    def distinct(self) -> list[str]:
        return [text for text in dict.fromkeys(self.texts) if text]

    @cached_property
    def kind(self) -> str | None:
        return heading_kind(self.heading)


@dataclass
class Roles:
    """The `places` of a block's dimensions. `open` lines vary, and nothing says what they are."""

    places: dict[str, Line] = field(default_factory=dict)
    series: list[Line] = field(default_factory=list)
    open: list[Line] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)


def find_roles(block: Block, names: Names) -> Roles:
    """The roles that labels and headings show. `settle` gives the open lines theirs."""
    roles = Roles(lines=_lines(block))
    free = [line for line in roles.lines if line.kind != "flag"]
    year = max(free, key=_year_weight, default=None)
    if year and _year_weight(year)[0]:
        roles.places["year"] = year
        free = [line for line in free if line is not year and not _is_year_again(line, year)]
    for line in free:
        if line.kind == "scale" and all(re.match(r"\d\d?\b", text) for text in line.distinct):
            roles.places.setdefault("scale", line)
    roles.series = [line for line in free if _describes_series(line, names)]
    free = _with_levels_merged(block, [line for line in free if line.kind != "scale"], roles.series)
    free = [line for line in free if line not in roles.series]
    remarks = [line for line in free if _follows_figures(line, block)]
    weights = {
        (role, line): weigh(role, line.distinct, line.kind, names) * (line not in remarks)
        for role in ("sector", "region")
        for line in free
    }
    for role, line in sorted(weights, key=lambda pair: (-weights[pair], -len(pair[1].distinct))):
        is_open = role not in roles.places and line in free
        if (
            weights[role, line]
            and is_open
            and (len(line.distinct) > 1 or not _has_rival(role, weights))
        ):
            free = assign(roles, role, line, free)
    roles.open = [line for line in free if len(line.distinct) > 1]
    constant = [line for line in free + roles.series if len(line.distinct) == 1]
    roles.captions = [line.distinct[0] for line in constant]
    roles.captions += [start for line in roles.lines if (start := shared_start(line.distinct))]
    roles.captions += _corner(block)
    return roles


def weigh(role: str, labels: Sequence[str], kind: str | None, names: Names) -> int:
    """The evidence that some labels are those of regions, or of sectors."""
    sample = list(labels[:_SAMPLE])
    pairs = list(codes_and_names(sample).values())
    known = names.regions if role == "region" else names.sectors
    weight = _HEADED * (kind == role)
    is_listed = [_is_known(label, pair, known) for label, pair in zip(sample, pairs, strict=True)]
    if sum(is_listed) > len(sample) / 2:
        weight += _SHAPED if all(label.isdecimal() for label in sample) else _KNOWN
    codes = [code for code, _ in pairs if code]
    if role == "sector":
        worded = sum(bool(meaning("sector_names", [label])) for label in sample)
        is_worded = worded > 1 and worded >= len(sample) / 10
        shaped = [code for code in codes if _SECTION_CODE.fullmatch(code)]
        is_shaped = len(shaped) > MOSTLY * len(sample) and len({code[0] for code in shaped}) > 2
    else:
        worded = sum(bool(meaning("region_names", [label])) for label in sample)
        is_worded = worded > len(sample) / 2 or any(meaning("nations", [text]) for text in sample)
        is_shaped = sum(bool(_REGION_CODE.fullmatch(code)) for code in codes) > len(sample) / 2
    return weight + _WORDED * is_worded + _SHAPED * is_shaped


def assign(roles: Roles, role: str, line: Line, free: list[Line]) -> list[Line]:
    """Give a role to the finest of the lines that go with this one. Returns those still free."""
    side = [other for other in free if other.place.side == line.place.side]
    rivals = [other for other in (*roles.places.values(), *roles.series) if len(other.distinct) > 1]
    for other in sorted(side, key=lambda other: len(other.distinct)):
        is_finer = len(line.distinct) > 1 and _determines(other, line) and not _alike(other, line)
        crossed = [
            third
            for third in side + rivals
            if third.place.side == line.place.side
            and len(third.distinct) > 1
            and _determines(other, third)
            and not (_determines(line, third) or _determines(third, line))
        ]
        if is_finer and not crossed and other.kind in (role, "code", None):
            line = other
    alike = [other for other in side if other is line or _alike(other, line)]
    if len(line.distinct) == 1:
        alike = [other for other in alike if other is line or other.kind == role]
    coded = [other for other in alike if are_codes(other.distinct)]
    named = [other for other in alike if other not in coded]
    coded.sort(key=lambda other: are_running_numbers(other.distinct))
    if role == "region" and named and coded and are_running_numbers(coded[0].distinct):
        coded = []
    roles.places[role] = (coded or named)[0]
    if coded and named:
        roles.places[f"{role}_name"] = named[0]
    coarser = [
        other
        for other in side
        if other not in alike and len(other.distinct) > 1 and _determines(line, other)
    ]
    labels = {text for other in alike for text in other.distinct}
    above = [other for other in coarser if len(labels.intersection(other.distinct)) > 1]
    if role == "region" and above:
        roles.places["region_parent"] = max(above, key=lambda other: len(other.distinct))
    return [other for other in free if other not in alike and other not in coarser]


def series_lines(roles: Roles) -> list[Line]:
    """The lines that describe series, and the open ones without which figures would coincide."""
    series = list(roles.series)
    for line in sorted(roles.open, key=lambda line: len(line.distinct)):
        side = line.place.side
        used = [other for other in (*roles.places.values(), *series) if other.place.side == side]
        before = len(set(zip(*(other.texts for other in used), strict=True)))
        after = len(set(zip(line.texts, *(other.texts for other in used), strict=True)))
        if after >= _TELLS_APART * before:
            series.append(line)
    return series


def _lines(block: Block) -> list[Line]:
    grid, lines = block.grid, []
    head = range(block.header_rows[0], block.rows[0])
    corner = [
        (row, text)
        for row in head
        for col in [col for col in block.label_columns if col < block.columns[0]][-1:]
        if (text := grid.text(row, col))
    ]
    headings = {Place("row", (row,)): dict(corner[:-1]).get(row, "") for row in block.header_rows}
    for col in block.label_columns:
        texts = [text for row in reversed(head) if (text := grid.text(row, col))]
        headings[Place("column", (col,))] = next(filter(heading_kind, texts), "".join(texts[:1]))
    for side in ("column", "row"):
        found = []
        for place in (place for place in headings if place.side == side):
            texts = read_labels(grid, place, block.rows, block.columns).texts
            for part, heading in _parts(place, texts, headings[place]):
                labels = read_labels(grid, part, block.rows, block.columns)
                found.append((part, heading, labels.texts))
        whole = filled([texts for _, _, texts in found])
        lines += [Line(*line, texts) for line, texts in zip(found, whole, strict=True)]
    return [line for line in lines if line.distinct]


def _parts(place: Place, texts: list[str], heading: str) -> list[tuple[Place, str]]:
    """The lines that one place holds, with their headings: its cells may each join several."""
    if has_two_levels(texts):
        return [(place._replace(level=level), "") for level in ("outer", "inner")]
    counts = Counter(len(parts_of(text)) for text in set(texts) if text)
    count = next(iter(counts), 1)
    if len(counts) > 1 and all("|" in text for text in texts if text):
        # A path down a hierarchy starts with its series, and ends with the line's own name.
        return [(place._replace(part=part), "") for part in (1, -1)]
    if len(counts) > 1 or count == 1 or counts[count] == 1:
        return [(place, heading)]
    headings = parts_of(heading.partition("\\")[0])
    headings = headings if len(headings) == count else [""] * count
    return [(place._replace(part=at + 1), text) for at, text in enumerate(headings)]


def _follows_figures(line: Line, block: Block) -> bool:
    """Where labels stand before the figures, a column after them holds remarks."""
    is_after = line.place.side == "column" and line.place.lines[0] > block.columns[-1]
    return is_after and len(block.columns) > 1 and block.label_columns[0] < block.columns[0]


def _corner(block: Block) -> list[str]:
    texts = (block.grid.text(row, col) for row in block.header_rows for col in block.label_columns)
    return [text for text in texts if " " in text and heading_kind(text) != "flag"][:_SAMPLE]


def _year_weight(line: Line) -> tuple[bool, bool, bool, int]:
    periods = [period_of(text) for text in line.distinct[:_SAMPLE]]
    years = {year for year, _ in periods if year}
    dated = sum(year is not None for year, _ in periods)
    is_number = line.distinct[0].isdecimal()
    is_plain = any(year and not rest for year, rest in periods)
    is_year = dated >= len(periods) / 2 or (len(years) > 1 and line.place.side == "row")
    if len(years) == 1:
        is_day = re.search(r"\d[-/.]\d+[-/.]\d", line.distinct[0])
        is_short = all(len(rest.split()) < 4 for _, rest in periods)
        is_year &= line.kind == "year" or (is_short and not is_day)
    is_year &= bool(years) and (
        line.kind in ("year", None) or line.place.side == "row" or not is_number
    )
    return is_year, line.kind == "year", is_plain, len(years)


def _is_year_again(line: Line, year: Line) -> bool:
    """As the same years in another calendar, or the day on which each ends."""
    is_dated = line.kind == "year" or _year_weight(line)[0]
    return is_dated and line.place.side == year.place.side and _determines(year, line)


def _describes_series(line: Line, names: Names) -> bool:
    """Whether the labels speak of figures, units, prices or ratios, and are no sectors."""
    labels = line.distinct[:_SAMPLE]
    if len(labels) == 1 and _says_little(labels[0]):
        return False
    start = shared_start(labels)
    rests = [label.removeprefix(start) or label for label in labels]
    telling = [
        label
        for label in rests
        if figure_of([label])
        or is_ratio([label])
        or series_prices([label])
        or money_unit([label])
        or count_unit([label])
        or meaning("series_kinds", [label])
    ]
    if len(telling) < len(labels) / 3 or not telling:
        return False
    if any(weigh(role, labels, None, names) >= _WORDED for role in ("sector", "region")):
        of_sectors = [figure_of([label]) for label in labels if meaning("sector_names", [label])]
        are_sectors = None in of_sectors or len(of_sectors) > len(set(of_sectors)) == 1
        return len({figure_of([label]) for label in labels} - {None}) > 1 and not are_sectors
    are_totals = all(line_sense(label) for label in telling) and len(telling) < len(labels)
    return len(labels) == 1 or not (line.kind in ("sector", "region") and are_totals)


def _says_little(label: str) -> bool:
    """Of all figures alike, I is no quarter, and "Dollars" leaves the scale to the title."""
    unit = money_unit([label])
    return len(label) == 1 or (unit == label and parse_unit(label).scale == 1)


def _with_levels_merged(block: Block, free: list[Line], series: list[Line]) -> list[Line]:
    """Two neighbouring lines are one if a label of the outer stands alone, or beside "Total"."""
    merged: list[Line] = []
    for line in free:
        outer = merged[-1] if merged else None
        if outer and line not in series and _is_inner_level(outer, line):
            place = Place(line.place.side, (*outer.place.lines, *line.place.lines))
            printed = read_labels(block.grid, place, block.rows, block.columns).texts
            heading = line.heading if line.kind else outer.heading
            merged[-1] = Line(place, heading, printed, filled([printed])[0])
        else:
            merged.append(line)
    return merged


def _is_inner_level(outer: Line, inner: Line) -> bool:
    if outer.place.side != inner.place.side or outer.place.lines[-1] + 1 != inner.place.lines[0]:
        return False
    if (
        outer.place.part
        or inner.place.part
        or are_codes(outer.distinct) != are_codes(inner.distinct)
    ):
        return False
    pairs = set(zip(outer.printed, inner.printed, strict=True))
    alone = {label for label, below in pairs if label and (not below or is_bare_total(below))}
    if not any(label and below for label, below in pairs):
        return True
    nested = {
        (label, below)
        for label, below in set(zip(outer.texts, inner.printed, strict=True))
        if below and not is_bare_total(below) and not is_ratio([label])
    }
    is_nested = len(nested) <= _NEARLY_ALIKE * len({below for _, below in nested})
    is_divided = len(nested) > len({label for label, _ in nested})
    return bool(alone) and len(outer.distinct) > 1 and is_nested and is_divided


def _has_rival(role: str, weights: Mapping[tuple[str, Line], int]) -> bool:
    """A line with one label gives way to one that varies and may have the same role."""
    return any(
        weight and other_role == role and len(other.distinct) > 1
        for (other_role, other), weight in weights.items()
    )


def _is_known(label: str, pair: tuple[str, str], known: Mapping[str, str]) -> bool:
    return any(key(text) in known for text in (label, *pair) if text)


def _determines(line: Line, other: Line) -> bool:
    pairs = {pair for pair in zip(line.texts, other.texts, strict=True) if pair[0]}
    return len(pairs) <= (1 + (_NEARLY_ALIKE - 1) / 2) * len(line.distinct)


def _alike(line: Line, other: Line) -> bool:
    """Whether two lines label the same things, as codes and names do. Groups may lack a code."""
    pairs = [pair for pair in zip(line.printed, other.printed, strict=True) if all(pair)]
    printed = max(sum(map(bool, line.printed)), sum(map(bool, other.printed)))
    counts = [len({pair[side] for pair in pairs}) for side in (0, 1)]
    return 2 * len(pairs) >= printed and len(set(pairs)) <= _NEARLY_ALIKE * min(counts)
