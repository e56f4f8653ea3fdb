"""Finding the labels of a multi-region table: a region and a sector on each row and column.

They stand in two lines, or joined in one. Each way to read the header is tried against each way
to read the first columns, and the one in which most rows pair with a column wins.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, permutations, product, starmap
from typing import NamedTuple

from ioanalytics.table.spelling import key
from warehouse.readers.layout.roles import Kind, kind_of, role_in

HEAD_ROWS = 14
"""Titles and the header take fewer rows."""
LABEL_COLUMNS = 6
"""Code, name, region and position, with room for an empty column or two."""

_SEPARATORS = ("_", ":", "|", "/", " - ", ".", "-", "–", " ")
_NUMBER = re.compile(r"[-+]?[\d.,]*\d(?:[eE][-+]?\d+)?")
_SHORT_LINE = 40
"""A longer line of labels shows its repetitions, which rules out lines of figures cheaply."""
_REPEATED = 0.3
"""At least this share of a header is a grid of regions by codes; the rest may be totals."""
_NEARLY_ALL, _BEYOND_CHANCE = 0.9, 12

Texts = Sequence[Sequence[str]]
"""The lines that may hold one side's labels: header rows, or the first columns."""
Pair = tuple[str, str]


class AxisLabels(NamedTuple):
    """Each row's or column's region and code, read from the `lines` of these numbers.

    A region is `inherited` where its cell is empty, as under a merged one.
    """

    lines: tuple[int, ...]
    pairs: list[Pair]
    inherited: list[bool]


class GridLabels(NamedTuple):
    """`top` and `left` are where the figures start. `producers` has both a row and a column."""

    rows: AxisLabels
    columns: AxisLabels
    producers: set[Pair]
    top: int
    left: int


def header_readings(head: Texts) -> list[AxisLabels]:
    """The ways to read a sheet's first rows as regions by codes. Most sheets have none."""
    repeats = [len(line) <= _SHORT_LINE or 2 * len(set(line)) <= len(line) + 8 for line in head]
    return [side for side in _sides(head, repeats) if _is_grid(side.pairs)]


def find_labels(headers: Sequence[AxisLabels], first_columns: Texts) -> GridLabels | None:
    """None unless two regions or more have rows, columns and final use."""
    known = {text for side in headers for pair in side.pairs for text in pair} - {""}
    shares_words = [not known.isdisjoint(line) for line in first_columns]
    trials = product(list(_sides(first_columns, shares_words)), headers)
    best = max(filter(None, starmap(_paired, trials)), key=lambda found: found.fit, default=None)
    if best is None:
        return None
    _, rows, columns, producers = best
    regions = {region for region, _ in rows.pairs} & {region for region, _ in columns.pairs}
    top = _start(rows, producers, regions, max(columns.lines) + 1)
    return GridLabels(
        rows, columns, producers, top, _start(columns, producers, regions, max(rows.lines) + 1)
    )


class _Pairing(NamedTuple):
    fit: tuple[float, ...]
    rows: AxisLabels
    columns: AxisLabels
    producers: set[Pair]


def _paired(rows: AxisLabels, header: AxisLabels) -> _Pairing | None:
    below, beside = max(header.lines) + 1, max(rows.lines) + 1
    of_rows = set(filter(all, rows.pairs[below:]))
    regions = {region for region, _ in of_rows}
    pairs = [(c, r) if c in regions and r not in regions else (r, c) for r, c in header.pairs]
    producers = of_rows.intersection(pairs[beside:])
    sectors = {code for _, code in producers}
    finals = [(r, code) for r, code in pairs[beside:] if r in regions and code not in sectors]
    buying = len({region for region, _ in finals})
    if buying < 2 or not (len(producers) > 1 or _names_final_use(finals)):
        return None
    # Lines of figures pair by chance: sparsely, or under a header that is itself a row.
    is_row = any(rows.pairs[line][0] in regions for line in header.lines)
    if is_row or not _is_mostly_full(producers, len(pairs)):
        return None
    return _Pairing(_fit(producers, buying), rows, header._replace(pairs=pairs), producers)


def spelt_as_rows(header: AxisLabels, first_columns: Texts) -> AxisLabels:
    """A header in the rows' words, where only case, spaces or punctuation differ."""
    below = [line[max(header.lines) + 1 :] for line in first_columns]
    joined = _sides(below, [False] * len(below))
    texts = set(chain(*below, *(pair for side in joined for pair in side.pairs)))
    by_key = {key(text): text for text in sorted(texts) if any(map(str.isalpha, text))}

    def spelt(text: str) -> str:
        return text if text in texts else by_key.get(key(text), text)

    return header._replace(pairs=[(spelt(region), spelt(code)) for region, code in header.pairs])


def _sides(lines: Texts, may_be_half: Sequence[bool]) -> Iterator[AxisLabels]:
    for at, line in enumerate(lines):
        worded = [text for text in line if text and not _NUMBER.fullmatch(text)]
        for mark in _SEPARATORS:
            if sum(mark in text for text in worded) * 3 < max(len(worded), 4):
                continue
            for cut in (str.partition, str.rpartition):
                pairs = [_halves(cut(text, mark)) for text in line]
                yield AxisLabels((at,), pairs, [False] * len(line))
                yield AxisLabels(
                    (at,), [(b, a) if b else (a, b) for a, b in pairs], [False] * len(line)
                )
    halves = [at for at, line in enumerate(lines) if may_be_half[at] and any(line)]
    for of_regions, of_codes in permutations(halves, 2):
        regions = lines[of_regions]
        pairs = list(zip(_carried_on(regions), lines[of_codes], strict=True))
        yield AxisLabels((of_regions, of_codes), pairs, [not text for text in regions])


def _halves(cut: tuple[str, str, str]) -> Pair:
    before, mark, after = cut
    return (before.strip(), after.strip()) if mark else (before or after, "")


def _carried_on(line: Sequence[str]) -> Iterator[str]:
    last = ""
    for text in line:
        yield (last := text or last)


def _is_grid(pairs: Sequence[Pair]) -> bool:
    distinct = {pair for pair in pairs if all(pair)}
    of_code = Counter(code for _, code in distinct)
    shared = [(region, code) for region, code in distinct if of_code[code] > 1]
    regions, codes = ({pair[at] for pair in shared} for at in (0, 1))
    size = max(sum(all(pair) for pair in pairs), len(regions) * len(codes))
    return len(regions) > 1 and len(shared) >= _REPEATED * size


def _is_mostly_full(producers: set[Pair], width: int) -> bool:
    regions, sectors = ({pair[at] for pair in producers} for at in (0, 1))
    size = len(regions) * len(sectors)
    if all(any(map(str.isalpha, "".join(labels))) for labels in (regions, sectors)):
        return len(regions) > 1 and 2 * len(producers) > size
    # Mere numbers may be figures, so they must form a whole grid.
    is_whole = min(len(regions), len(sectors)) > 1 and len(producers) > _NEARLY_ALL * size
    return is_whole and len(producers) >= min(_REPEATED * width, _BEYOND_CHANCE)


def _names_final_use(pairs: Sequence[Pair]) -> bool:
    return any(kind_of(role_in("columns", [code])) is Kind.FINAL for _, code in pairs)


def _fit(producers: set[Pair], buying: int) -> tuple[float, ...]:
    """More pairs, then a fuller grid; then codes rather than running numbers or names."""
    regions, sectors = ({pair[at] for pair in producers} for at in (0, 1))
    fullness = len(producers) / max(len(regions) * len(sectors), 1)
    are_numbered = sectors == {str(number + 1) for number in range(len(sectors))}
    length = sum(len(region) + len(code) for region, code in producers)
    return len(producers), fullness, buying, not are_numbered, -length


def _start(side: AxisLabels, producers: set[Pair], regions: set[str], earliest: int) -> int:
    """The first line that pairs, or one before it that was meant to."""
    sectors = {code for _, code in producers}
    later = range(earliest, len(side.pairs))
    start = next((at for at in later if side.pairs[at] in producers), earliest)
    while start > earliest:
        region, code = side.pairs[start - 1]
        if not (region and code and (region in regions or code in sectors)):
            break
        start -= 1
    return start
