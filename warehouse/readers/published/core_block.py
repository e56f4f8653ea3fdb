"""The matrix at the heart of an area: which rows are products, and which columns sectors."""

from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.spelling import key
from warehouse.readers.published.areas import Area, stems
from warehouse.readers.published.sums import agrees, subtotals
from warehouse.readers.vocabulary import is_total, meaning

_MOST_MARGINS = 60


class Core(NamedTuple):
    """`row_codes` is a column of the sheet, and `column_codes` a row."""

    rows: list[int]
    cols: list[int]
    row_codes: int
    column_codes: int
    is_square: bool

    def row_labels(self, area: Area) -> list[str]:
        return [area.grid.text(row, self.row_codes) for row in self.rows]

    def column_labels(self, area: Area) -> list[str]:
        return [area.grid.text(self.column_codes, col) for col in self.cols]


def figures(area: Area, rows: Sequence[int], cols: Sequence[int]) -> Array:
    return np.nan_to_num(area.grid.numbers[np.ix_(list(rows), list(cols))], copy=False)


def find_core(area: Area, supply: tuple[Area, Core] | None = None) -> Core | None:
    """The square of matching labels; else the lines that a supply table has; else by the totals."""
    if not (area.headers and area.stub):
        return None
    return _square(area) or (supply and _like_supply(area, *supply)) or _rectangle(area)


def repeated_rows(area: Area, core: Core) -> list[list[int]]:
    """Further runs of the same products below the first, as for imported flows."""
    wanted = stems(core.row_labels(area))[-1]
    later = [row for row in area.rows if row > core.rows[-1]]
    found = stems([area.grid.text(row, core.row_codes) for row in later])[-1]
    starts = [at for at, stem in enumerate(found) if stem == wanted[0]]
    return [later[at : at + len(wanted)] for at in starts if found[at : at + len(wanted)] == wanted]


def _square(area: Area) -> Core | None:
    best: tuple[tuple[float, ...], Core] | None = None
    for header in area.headers:
        across = stems([area.grid.text(header, col) for col in area.cols])
        for column in area.stub:
            labels = [area.grid.text(row, column) for row in area.rows]
            for looseness, (down, top) in enumerate(zip(stems(labels), across, strict=True)):
                rows, cols = _matching(area, down, top)
                # Totals may have a name and no code, which must not count against the codes.
                totals = sum(is_total(area.row_texts(row)) for row in rows[-3:])
                score = (
                    len(rows) - totals,
                    -looseness,
                    -float(np.mean([len(own) for own in labels])),
                )
                are_sectors = not all(_is_named(area.row_texts(row), "rows") for row in rows)
                if len(rows) > 1 and are_sectors and (best is None or score > best[0]):
                    best = score, Core(rows, cols, column, header, True)
    if best is None:
        return None
    core = _without_totals(area, _with_misspelled(area, _before_margins(area, best[1])))
    # A few labels that happen to agree make no square table.
    later = [
        row
        for row in area.rows
        if row > core.rows[-1] and not _is_named(area.row_texts(row), "rows")
    ]
    repeats = sum(map(len, repeated_rows(area, core)))
    return (
        core
        if len(later) - repeats <= max(len(core.rows), 8) and not _goes_on(area, core)
        else None
    )


def _matching(area: Area, down: list[str], across: list[str]) -> tuple[list[int], list[int]]:
    """The rows and columns with a label in common, up to the first row that has none."""
    place: dict[str, int] = {}
    for col, stem in zip(area.cols, across, strict=True):
        place.setdefault(stem, col)
    place.pop("", None)
    rows, cols, gap = [], [], 0
    for row, stem in zip(area.rows, down, strict=True):
        if stem in place:
            rows.append(row)
            cols.append(place.pop(stem))
            gap = 0
        elif rows and not np.isnan(area.grid.numbers[row, area.cols[:50]]).all():
            gap += 1
            if gap > 1 or (
                _is_named(area.row_texts(row), "rows") and not is_total(area.row_texts(row))
            ):
                break
    return rows, sorted(cols)


def _before_margins(area: Area, core: Core) -> Core:
    """Offices number on past the sectors, so that value added and final use share numbers."""
    count = len(core.rows)
    tail = range(max(2, count - _MOST_MARGINS), count - 1)
    down = [area.row_texts(core.rows[at]) for at in range(tail.start, count)]
    across = [area.column_texts(core.cols[at]) for at in range(tail.start, count)]
    named = [
        _is_named(row, "rows") + _is_named(col, "columns")
        for row, col in zip(down, across, strict=True)
    ]
    for place, at in enumerate(tail):
        if np.mean(named[place:]) < 1.4:
            continue
        above = figures(area, core.rows[: at + 1], core.cols[:at])
        is_sum = agrees(above[-1], above[:-1].sum(axis=0), area.unit, at)
        sense = meaning("rows", down[place])
        names = (max(map(key, own[place]), key=len) for own in (down, across))
        is_margin = sense not in (None, *_ALSO_SECTORS) and not _are_alike(*names)
        if is_sum or (named[place] == 2 and is_margin):
            return core._replace(rows=core.rows[:at], cols=core.cols[:at])
    return core


def _are_alike(first: str, second: str) -> bool:
    return SequenceMatcher(None, first, second).ratio() > 0.8


def _with_misspelled(area: Area, core: Core) -> Core:
    """Add the sectors whose row and column stand at the same place but are labelled apart."""
    row_at, col_at = area.rows.index(core.rows[0]), area.cols.index(core.cols[0])
    rows, cols = set(core.rows), set(core.cols)
    back = min(row_at, col_at, 2)
    for row, col in zip(area.rows[row_at - back :], area.cols[col_at - back :], strict=False):
        if (row in rows) != (col in cols):
            break
        inside = core.rows[0] < row < core.rows[-1]
        texts = area.row_texts(row), area.column_texts(col)
        named = _is_named(texts[0], "rows") or _is_named(texts[1], "columns")
        alike = _are_alike(*(key(own[0]) if own else "" for own in texts))
        if row not in rows and all(texts) and (inside or (alike and not named)):
            rows.add(row)
            cols.add(col)
        elif row > core.rows[-1]:
            break
    return core._replace(rows=sorted(rows), cols=sorted(cols))


def stray_lines(area: Area, core: Core) -> tuple[list[int], list[int]]:
    """The rows and the columns among the sectors that are neither sectors nor sums of them."""

    def strays(
        lines: list[int], kept: list[int], values: Callable[[list[int]], Array]
    ) -> list[int]:
        span = [line for line in lines if kept[0] <= line <= kept[-1]] if kept else []
        if len(span) == len(kept):
            return []
        block = np.ascontiguousarray(values(span))
        sums = subtotals(block, area.unit)
        twins = (block[1:] == block[:-1]).all(axis=1)
        return [
            line
            for at, line in enumerate(span)
            if line not in kept
            and block[at].any()
            and at not in sums
            and not twins[at - 1 : at + 1].any()
        ]

    return (
        strays(area.rows, core.rows, lambda rows: figures(area, rows, core.cols)),
        strays(area.cols, core.cols, lambda cols: figures(area, core.rows, cols).T),
    )


def squared_by_position(area: Area, core: Core) -> Core:
    """Without a supply table, as many sectors as products make a square whatever their labels."""
    cols, extra = core.cols[: len(core.rows)], core.cols[len(core.rows) :]
    fits = len(cols) == len(core.rows) and all(
        _is_named(area.column_texts(c), "columns") for c in extra
    )
    return core._replace(cols=cols, is_square=True) if fits else core


def _without_totals(area: Area, core: Core) -> Core:
    """A label on both sides is no sector if its row and its column are sums, or it says so."""
    rows, cols = list(core.rows), list(core.cols)
    while len(rows) > 2 and _ends_square(area, rows, cols):
        rows.pop()
        cols.pop()
    block = figures(area, rows, cols)
    sums = set(subtotals(block, area.unit))
    sums &= set(subtotals(np.ascontiguousarray(block.T), area.unit)) if sums else sums
    sums |= {
        at
        for at in range(len(rows) - 1)
        if block[at].any()
        and (block[at] == block[at + 1]).all()
        and (block[:, at] == block[:, at + 1]).all()
        and np.count_nonzero(block[at]) > 3
        and not (block == block[0]).all()
    }
    kept = [at for at in range(len(rows)) if at not in sums]
    if len(kept) < 2:
        return core._replace(rows=rows, cols=cols)
    return core._replace(rows=[rows[at] for at in kept], cols=[cols[at] for at in kept])


def _ends_square(area: Area, rows: list[int], cols: list[int]) -> bool:
    texts = area.row_texts(rows[-1])
    apart = area.cols.index(cols[-1]) - area.cols.index(cols[-2]) > 1
    line, parts = figures(area, rows[-1:], cols[:-1])[0], figures(area, rows[:-1], cols[:-1])
    return (
        (
            is_total(texts)
            and (apart or min(map(len, texts)) < 10)
            and (line >= parts.max(axis=0)).all()
        )
        or (apart and _is_named(texts, "rows"))
        or (is_total(texts) and agrees(line, parts.sum(axis=0), area.unit, len(rows)))
    )


def _goes_on(area: Area, core: Core) -> bool:
    """Whether a supply or use table lists further products before the total of its rows."""
    if meaning("tables", [*area.titles, area.grid.sheet.name or ""]) not in ("supply", "use"):
        return False
    run = _run(figures(area, area.rows, core.cols), area.unit)
    repeats = {row for rows in repeated_rows(area, core) for row in rows}
    further = [row for row in area.rows[: run[1] if run else 0] if row > core.rows[-1]]
    named = sum(_is_named(area.row_texts(row), "rows") for row in further)
    return bool(further) and not repeats.intersection(further) and named <= len(further) / 4


def _like_supply(area: Area, supply_area: Area, supply: Core) -> Core | None:
    sides = [stems(supply.row_labels(supply_area))[1], stems(supply.column_labels(supply_area))[1]]
    for products, industries in (sides, sides[::-1]):
        header, cols = _having(industries, area.headers, area.cols, area.grid.text)
        column, rows = _having(products, area.stub, area.rows, lambda c, r: area.grid.text(r, c))
        if len(cols) == len(industries) and (not rows or len(rows) > len(products) / 2):
            return Core(rows, cols, column, header, False)
    return None


def _having(
    wanted: list[str], label_lines: list[int], lines: list[int], text: Callable[[int, int], str]
) -> tuple[int, list[int]]:
    """The line of labels that has most of the wanted ones, and where it first has each."""
    options = []
    for label_line in label_lines:
        found = dict(
            zip(
                stems([text(label_line, line) for line in lines])[1][::-1], lines[::-1], strict=True
            )
        )
        options.append((label_line, sorted(found[stem] for stem in wanted if stem in found)))
    return max(options, key=lambda option: len(option[1]))


def _rectangle(area: Area) -> Core | None:
    printed = ~np.isnan(area.grid.numbers[np.ix_(area.rows, area.cols)]).all(axis=1)
    rows = area.rows[int(np.argmax(printed)) :]
    block = figures(area, rows, area.cols)
    # A total may be printed under the sectors alone, so their first columns are tried too.
    runs = (_run(part, area.unit) for part in (block, block[:, : max(2, len(area.cols) // 3)]))
    longest = max(filter(None, runs), key=lambda run: run[1] - run[0], default=None)
    rows = _unnamed(rows, longest, area.row_texts, "rows")
    block = figures(area, rows, area.cols)
    cols = _unnamed(
        area.cols, _run(np.ascontiguousarray(block.T), area.unit), area.column_texts, "columns"
    )
    row_codes = _shortest_distinct({c: [area.grid.text(r, c) for r in rows] for c in area.stub})
    column_codes = _shortest_distinct(
        {r: [area.grid.text(r, c) for c in cols] for r in area.headers}
    )
    if len(rows) < 2 or len(cols) < 2 or row_codes is None or column_codes is None:
        return None
    return Core(rows, cols, row_codes, column_codes, False)


def _run(lines: Array, unit: float) -> tuple[int, int] | None:
    """The start and the end of the longest run of lines that the next line totals."""
    sizes = lines.sum(axis=1)
    found = []
    for start in range(min(len(lines) - 2, 8)):
        running = np.cumsum(sizes[start:-1])
        for count in (
            np.flatnonzero(abs(running - sizes[start + 1 :]) <= 0.01 * abs(running)) + 1
        ).tolist():
            total = lines[start : start + count].sum(axis=0)
            shown = lines[start + count] != 0
            if (
                count > 1
                and shown.sum() >= 0.5 * np.count_nonzero(total)
                and agrees(lines[start + count], total * shown, unit, count)
            ):
                found.append((start, start + count))
                break
    return max(found, key=lambda run: run[1] - run[0], default=None)


def _unnamed(
    lines: list[int], run: tuple[int, int] | None, texts: Callable[[int], list[str]], section: str
) -> list[int]:
    """A run of lines, less those at its end that are named as something else than sectors."""
    kept = lines[slice(*run)] if run and run[1] - run[0] >= len(lines) / 4 else list(lines)
    named = 0
    while named < len(kept) - 2 and _is_named(texts(kept[-1 - named]), section):
        named += 1
    ending = [meaning(section, texts(line)) or "total" for line in kept[len(kept) - named :]]
    # The last sectors of a list may be called households or government.
    certain = [at for at, own in enumerate(ending) if own not in _ALSO_SECTORS]
    return kept[: len(kept) - named + certain[0]] if certain else kept


_ALSO_SECTORS = (
    "final households",
    "final government",
    "final npish",
    "final discrepancy",
    "output",
    "satellite employment",
)


def _is_named(texts: list[str], section: str) -> bool:
    return meaning(section, texts) is not None or is_total(texts)


def _shortest_distinct(options: dict[int, list[str]]) -> int | None:
    usable = {line: own for line, own in options.items() if all(own) and len(set(own)) == len(own)}
    return min(usable, key=lambda line: sum(map(len, usable[line])), default=None)
