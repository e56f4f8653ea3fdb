"""What each row and column of labels in a block says: region, sector, year, or a series."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import parse_unit
from warehouse.readers.accounts.blocks import FigureBlock
from warehouse.readers.accounts.joined import crossed_lines_in, lines_in, parts_of
from warehouse.readers.accounts.label_lines import (
    LabelLine,
    are_alike,
    determines,
    with_levels_merged,
)
from warehouse.readers.accounts.places import filled, read_labels
from warehouse.readers.accounts.titles import is_caption
from warehouse.readers.accounts.words import (
    figure_of,
    is_ratio,
    line_kind,
    period_of,
    series_prices,
)
from warehouse.readers.layout.captions import count_unit, heading_kind, money_unit
from warehouse.readers.layout.given import KnownNames
from warehouse.readers.layout.labels import MOSTLY, are_codes, codes_and_names, shared_start
from warehouse.readers.layout.model import NAME_OF, Axis, Field, Place
from warehouse.readers.layout.vocabulary import meaning

_SAMPLE = 150
"""So many labels tell what a line holds."""
_TELLS_APART = 1.1
"""A line tells series apart if it makes this many times more distinct rows or columns."""
_KNOWN, _WORDED, _HEADED, _SHAPED = 8, 4, 3, 2
"""The weights of the evidence for a role: the user's lists, the labels, the heading, the codes."""
_LISTS = (Field.SECTOR, Field.REGION)
_OF_A_CODE_LIST = re.compile(r"(\w+?)(?:type|typecode|sortorder)")
_REGION_CODE = re.compile(r"[A-Z]{1,3}-\d+|[A-Z]{2,3}-\w+")
_SECTION_CODE = re.compile(r"[A-U](?:[-_][A-U])?|[A-U]\d\d(?:[-_]\w+)?")


@dataclass
class Roles:
    """The `places` of a block's dimensions. `open` lines vary, and nothing says what they are."""

    places: dict[Field, LabelLine] = field(default_factory=dict)
    series: list[LabelLine] = field(default_factory=list)
    open: list[LabelLine] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    lines: list[LabelLine] = field(default_factory=list)


def find_roles(block: FigureBlock, names: KnownNames) -> Roles:
    """The roles that labels and headings show. The lines that they leave in doubt stay `open`."""
    roles = Roles(lines=_lines(block, names))
    free = _take_year(roles, [line for line in roles.lines if line.kind != "flag"])
    scales = [line for line in free if line.kind == "scale"]
    for line in filter(_holds_powers_of_ten, scales):
        roles.places.setdefault(Field.SCALE, line)
    roles.series = [line for line in free if _describes_series(line, names)]
    free = with_levels_merged(block, [line for line in free if line not in scales], roles.series)
    free = _take_lists(roles, [line for line in free if line not in roles.series], block, names)
    roles.open = [line for line in free if line.varies]
    roles.captions = [line.distinct[0] for line in free + roles.series if not line.varies]
    roles.captions += filter(None, (shared_start(line.distinct) for line in roles.lines))
    roles.captions += _corner(block)
    return roles


def _take_year(roles: Roles, free: list[LabelLine]) -> list[LabelLine]:
    """Give a line the role of the years. Returns those still free."""
    year = max(free, key=_year_weight, default=None)
    if year is None or not _year_weight(year)[0]:
        return free
    roles.places[Field.YEAR] = year
    return [line for line in free if line is not year and not _is_year_again(line, year)]


def _holds_powers_of_ten(line: LabelLine) -> bool:
    return all(re.match(r"\d\d?\b", text) for text in line.distinct)


def _take_lists(
    roles: Roles, free: list[LabelLine], block: FigureBlock, names: KnownNames
) -> list[LabelLine]:
    """Find the sectors and the regions, by the strongest evidence first. Returns the free lines."""
    weights = {
        (role, line): weigh(role, line.distinct, line.kind, names)
        for role in _LISTS
        for line in free
        if not _follows_figures(line, block)
    }
    for role, line in sorted(weights, key=lambda pair: (-weights[pair], -len(pair[1].distinct))):
        is_open = role not in roles.places and line in free
        if is_open and weights[role, line] and (line.varies or not _has_rival(role, weights)):
            free = assign(roles, role, line, free)
    return free


def weigh(role: Field, labels: Sequence[str], kind: str | None, names: KnownNames) -> int:
    """The evidence that some labels are those of regions, or of sectors."""
    sample = list(labels[:_SAMPLE])
    pairs = list(codes_and_names(sample).values())
    known = names.regions if role is Field.REGION else names.sectors
    weight = _HEADED * (kind == role)
    is_listed = [_is_known(label, pair, known) for label, pair in zip(sample, pairs, strict=True)]
    if sum(is_listed) > len(sample) / 2:
        weight += _SHAPED if all(label.isdecimal() for label in sample) else _KNOWN
    codes = [code for code, _ in pairs if code]
    if role is Field.SECTOR:
        worded = sum(bool(meaning("sector_names", [label])) for label in sample)
        is_worded = worded > 1 and worded >= len(sample) / 10
        shaped = [code for code in codes if _SECTION_CODE.fullmatch(code)]
        is_shaped = len(shaped) > MOSTLY * len(sample) and len({code[0] for code in shaped}) > 2
    else:
        worded = sum(bool(meaning("region_names", [label])) for label in sample)
        is_worded = worded > len(sample) / 2 or any(meaning("nations", [text]) for text in sample)
        is_shaped = sum(bool(_REGION_CODE.fullmatch(code)) for code in codes) > len(sample) / 2
    return weight + _WORDED * is_worded + _SHAPED * is_shaped


def assign(roles: Roles, role: Field, line: LabelLine, free: list[LabelLine]) -> list[LabelLine]:
    """Give a role to the finest of the lines that go with this one. Returns those still free."""
    beside = [other for other in free if other.place.axis is line.place.axis]
    line = _finest(line, role, beside, [*roles.places.values(), *roles.series])
    alike = [
        other
        for other in beside
        if other is line or (are_alike(other, line) and (line.varies or other.kind == role))
    ]
    _place_codes_and_names(roles, role, alike)
    coarser = [o for o in beside if o not in alike and o.varies and determines(line, o)]
    if role is Field.REGION and (parents := _parent_line(alike, coarser)):
        roles.places[Field.REGION_PARENT] = parents
    return [other for other in free if other not in alike + coarser]


def _finest(
    line: LabelLine, role: Field, beside: list[LabelLine], placed: list[LabelLine]
) -> LabelLine:
    """The line that divides this one furthest, without mixing in another dimension."""
    if not line.varies:
        return line
    thirds = [o for o in beside + placed if o.place.axis is line.place.axis and o.varies]
    for other in sorted(beside, key=lambda other: len(other.distinct)):
        is_finer = determines(other, line) and not are_alike(other, line)
        if is_finer and other.kind in (role, "code", None) and not _mixes_in(other, line, thirds):
            line = other
    return line


def _mixes_in(finer: LabelLine, line: LabelLine, thirds: list[LabelLine]) -> bool:
    """Whether the finer line also tells a third that has nothing to do with the first."""
    return any(
        determines(finer, third) and not (determines(line, third) or determines(third, line))
        for third in thirds
    )


def _place_codes_and_names(roles: Roles, role: Field, alike: list[LabelLine]) -> None:
    """Running numbers are the worst codes, and a region that has a name does not need them."""
    coded = sorted((line for line in alike if are_codes(line.distinct)), key=_counts_from_one)
    named = [line for line in alike if line not in coded]
    if role is Field.REGION and named and coded and _counts_from_one(coded[0]):
        coded = []
    roles.places[role] = (coded or named)[0]
    if coded and named:
        roles.places[NAME_OF[role]] = named[0]


def _counts_from_one(line: LabelLine) -> bool:
    numbers = [int(text) for text in map(tidy, line.distinct) if text.isdecimal()]
    return line.varies and numbers == list(range(1, len(line.distinct) + 1))


def _parent_line(alike: list[LabelLine], coarser: list[LabelLine]) -> LabelLine | None:
    """The finest of the coarser lines whose labels are regions of the list themselves."""
    labels = {text for line in alike for text in line.distinct}
    above = [line for line in coarser if len(labels.intersection(line.distinct)) > 1]
    return max(above, key=lambda line: len(line.distinct), default=None)


def series_lines(roles: Roles) -> list[LabelLine]:
    """The lines that describe series, and the open ones without which figures would coincide."""
    series = list(roles.series)
    for line in sorted(roles.open, key=lambda line: len(line.distinct)):
        axis = line.place.axis
        used = [other for other in (*roles.places.values(), *series) if other.place.axis is axis]
        before = len(set(zip(*(other.texts for other in used), strict=True)))
        after = len(set(zip(line.texts, *(other.texts for other in used), strict=True)))
        if after >= _TELLS_APART * before:
            series.append(line)
    return series


def _lines(block: FigureBlock, names: KnownNames) -> list[LabelLine]:
    grid, lines = block.grid, []
    head = range(block.header_rows[0], block.rows[0])
    corner = [
        (row, text)
        for row in head
        for col in [col for col in block.label_columns if col < block.columns[0]][-1:]
        if (text := grid.text(row, col))
    ]
    headings = {
        Place(Axis.ROW, (row,)): dict(corner[:-1]).get(row, "") for row in block.header_rows
    }
    for col in block.label_columns:
        texts = [text for row in reversed(head) if (text := grid.text(row, col))]
        headings[Place(Axis.COLUMN, (col,))] = next(filter(heading_kind, texts), "".join(texts[:1]))
    headings = _without_code_list_notes(headings)
    for axis in reversed(Axis):
        found = []
        for place in (place for place in headings if place.axis is axis):
            texts = read_labels(grid, place, block.rows, block.columns).texts
            for part, heading in _parts(place, texts, headings[place], names):
                labels = read_labels(grid, part, block.rows, block.columns)
                found.append((part, heading, labels.texts))
        whole = filled([texts for _, _, texts in found])
        lines += [LabelLine(*line, texts) for line, texts in zip(found, whole, strict=True)]
    return [line for line in lines if line.distinct]


def _without_code_list_notes(headings: dict[Place, str]) -> dict[Place, str]:
    """Beside `MEASURE_NAME`, `MEASURE_TYPE` describes the list of measures, and no figure."""
    names = set(map(key, headings.values()))
    stems = {place: _OF_A_CODE_LIST.fullmatch(key(text)) for place, text in headings.items()}
    return {
        place: headings[place]
        for place, stem in stems.items()
        if not (stem and f"{stem[1]}name" in names)
    }


def _parts(
    place: Place, texts: list[str], heading: str, names: KnownNames
) -> list[tuple[Place, str]]:
    """The lines that one place holds, with their headings: its cells may each join several."""
    count = len(lines_in(texts)) or 2 * _are_two_dimensions(crossed_lines_in(texts), names)
    if not count:
        return [(place, heading)]
    headings = parts_of(heading.partition("\\")[0])
    headings = headings if len(headings) == count else [""] * count
    return [(place._replace(part=at + 1), text) for at, text in enumerate(headings)]


def _are_two_dimensions(halves: list[list[str]], names: KnownNames) -> bool:
    """Names may cross too, as market and non-market do with goods and services."""
    lists = [list(dict.fromkeys(filter(None, half))) for half in halves]
    captions = sum(all(map(is_caption, labels)) for labels in lists)
    roles = {
        role for labels in lists for role in _LISTS if weigh(role, labels, None, names) >= _WORDED
    }
    return captions == 1 or len(roles) > 1


def _follows_figures(line: LabelLine, block: FigureBlock) -> bool:
    """Where labels stand before the figures, a column after them holds remarks."""
    is_after = line.place.axis is Axis.COLUMN and line.place.lines[0] > block.columns[-1]
    return is_after and len(block.columns) > 1 and block.label_columns[0] < block.columns[0]


def _corner(block: FigureBlock) -> list[str]:
    texts = (block.grid.text(row, col) for row in block.header_rows for col in block.label_columns)
    return [text for text in texts if " " in text and heading_kind(text) != "flag"][:_SAMPLE]


def _year_weight(line: LabelLine) -> tuple[bool, bool, bool, int]:
    periods = [period_of(text) for text in line.distinct[:_SAMPLE]]
    years = {year for year, _ in periods if year}
    dated = sum(year is not None for year, _ in periods)
    is_number = line.distinct[0].isdecimal()
    is_plain = any(year and not rest for year, rest in periods)
    is_year = dated >= len(periods) / 2 or (len(years) > 1 and line.place.axis is Axis.ROW)
    if len(years) == 1:
        is_day = re.search(r"\d[-/.]\d+[-/.]\d", line.distinct[0])
        is_short = all(len(rest.split()) < 4 for _, rest in periods)
        is_year &= line.kind == "year" or (is_short and not is_day)
    is_year &= bool(years) and (
        line.kind in ("year", None) or line.place.axis is Axis.ROW or not is_number
    )
    return is_year, line.kind == "year", is_plain, len(years)


def _is_year_again(line: LabelLine, year: LabelLine) -> bool:
    """As the same years in another calendar, or the day on which each ends."""
    is_dated = line.kind == "year" or _year_weight(line)[0]
    return is_dated and line.place.axis == year.place.axis and determines(year, line)


def _describes_series(line: LabelLine, names: KnownNames) -> bool:
    """Whether the labels speak of figures, units, prices or ratios, and are no sectors."""
    labels = line.distinct[:_SAMPLE]
    if len(labels) == 1 and _says_little(labels[0]):
        return False
    start = shared_start(labels)
    rests = [label.removeprefix(start) or label for label in labels]
    telling = list(filter(_speaks_of_a_series, rests))
    if len(telling) < len(labels) / 3 or not telling:
        return False
    if any(weigh(role, labels, None, names) >= _WORDED for role in _LISTS):
        of_sectors = [figure_of([label]) for label in labels if meaning("sector_names", [label])]
        are_sectors = None in of_sectors or len(of_sectors) > len(set(of_sectors)) == 1
        return len({figure_of([label]) for label in labels} - {None}) > 1 and not are_sectors
    are_totals = all(line_kind(label) for label in telling) and len(telling) < len(labels)
    return len(labels) == 1 or not (line.kind in ("sector", "region") and are_totals)


def _speaks_of_a_series(label: str) -> bool:
    tests = (figure_of, is_ratio, series_prices, money_unit, count_unit)
    return any(test([label]) for test in tests) or bool(meaning("series_kinds", [label]))


def _says_little(label: str) -> bool:
    """Of all figures alike, I is no quarter, and "Dollars" leaves the scale to the title."""
    unit = money_unit([label])
    return len(label) == 1 or (unit == label and parse_unit(label).scale == 1)


def _has_rival(role: Field, weights: Mapping[tuple[Field, LabelLine], int]) -> bool:
    """A line with one label gives way to one that varies and may have the same role."""
    return any(
        weight and other_role == role and len(other.distinct) > 1
        for (other_role, other), weight in weights.items()
    )


def _is_known(label: str, pair: tuple[str, str], known: Mapping[str, str]) -> bool:
    return any(key(text) in known for text in (label, *pair) if text)
