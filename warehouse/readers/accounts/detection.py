"""Sheets to panels of accounts: each block, with the place or the value of every dimension."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from ioanalytics.table.spelling import key
from warehouse.readers.accounts import titles
from warehouse.readers.accounts.blocks import Block, find_blocks
from warehouse.readers.accounts.columns import heading_kind
from warehouse.readers.accounts.keys import DIMENSIONS, NAMES
from warehouse.readers.accounts.labels import MOSTLY, are_codes
from warehouse.readers.accounts.places import Place
from warehouse.readers.accounts.roles import Roles, assign, find_roles, series_lines, weigh
from warehouse.readers.accounts.words import OTHER, figure_of, is_ratio, line_sense, period_of
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid, cell_name
from warehouse.readers.published.layout import UNCLEAR, Panel, UnclearLayout
from warehouse.readers.vocabulary import meaning

_MOST_UNREAD = 0.25
"""Of all numbers, at most this share may lie in tables that were not understood."""
_WIDEST_LIST = 4
"""A list of codes with their names has at most so many columns."""
_NUMBERED_SHEET = re.compile(r"[^\W\d]*[ ._-]?\d[\d._ -]*[a-z]?(?: \(\d+\))?", re.IGNORECASE)
_QUESTIONS = {
    "figure": "What do the figures measure? To say so, give --figure.",
    "year": "Which year is it? To say so, give --year.",
    "region": "Which region is it, or which labels are regions? Give --region or --regions.",
    "sector": "Which labels are sectors? To say so, give --labels.",
}


@dataclass(eq=False)
class _Table:
    """A block with what is known of it so far. `captions` run from the figures outwards."""

    block: Block
    roles: Roles
    captions: list[str]
    facts: dict[str, str] = field(default_factory=dict)

    def has(self, dimension: str) -> bool:
        return dimension in self.roles.places or dimension in self.facts

    @property
    def where(self) -> str:
        block = self.block
        sheet = "" if block.grid.sheet.name is None else f" of '{block.grid.sheet.name}'"
        first = cell_name(block.rows[0], block.columns[0])
        return f"{first}:{cell_name(block.rows[-1], block.columns[-1])}{sheet}"


def detect_panels(grids: Sequence[Grid], given: Given) -> tuple[list[Panel], list[Note]]:
    """The panels, and notes on what they leave out; `UnclearLayout` rather than a guess."""
    blocks = [block for grid in grids for block in find_blocks(grid)]
    tables = [_table(block, given) for block in blocks]
    if not tables:
        raise UnclearLayout("No table was found: figures need labels above and before them.")
    tables, notes = _without_ratios(tables)
    _read_varying_titles(tables, given)
    for table in tables:
        _read_captions(table, given)
    _share_captions(tables, given)
    _settle_figures(tables, given)
    panels = {table: _panel(table, given) for table in tables}
    if others := [table for table in tables if panels[table].facts["figure"] == OTHER]:
        what = listed(dict.fromkeys(f"'{_other_title(table)}'" for table in others))
        if len(others) == len(tables):
            raise UnclearLayout(f"By its title {what} it holds no output, value added or jobs.")
        notes.append(Note("other-figures", f"Left out, being other figures: {what}."))
    panels = {table: panel for table, panel in panels.items() if table not in others}
    clear = {table: panel for table, panel in panels.items() if UNCLEAR not in panel.facts.values()}
    notes += _unread_notes(grids, blocks, panels, clear)
    if "unit" not in given.facts:
        for table in (table for table in clear if "unit" not in table.facts):
            if table.facts.get("figure") != "employment":
                titles.require_clear_unit(table.captions)
    lists = _lists_of_names(grids, blocks, list(clear))
    used = {panel.facts.get("sheet") for panel in [*clear.values(), *lists]}
    if spare := [f"'{grid.sheet.name}'" for grid in grids if grid.sheet.name not in used]:
        notes.append(
            Note("unused-sheets", f"Nothing was read from the sheets {listed(spare, 12)}.")
        )
    return [*clear.values(), *lists], notes + _heading_notes(list(clear))


def _table(block: Block, given: Given) -> _Table:
    roles = find_roles(block, given.names)
    return _Table(block, roles, roles.captions + block.titles[::-1])


def _without_ratios(tables: list[_Table]) -> tuple[list[_Table], list[Note]]:
    """A title makes all of a table ratios, unless some of its own labels are headed as those."""
    found = {}
    for table in tables:
        lines = [
            line for line in table.roles.lines if line.place.side == "row"
        ] + table.roles.series
        has_ratios = any(is_ratio([text]) for line in lines for text in line.distinct)
        sheet = table.block.grid.sheet.name or ""
        title = titles.ratio_title([*table.block.titles[::-1], sheet])
        if title and not has_ratios and not meaning("sector_names", [title.split()[0]]):
            found[table] = f"'{title[:80]}'"
    ratios = listed(dict.fromkeys(found.values()))
    if len(found) == len(tables):
        raise UnclearLayout(f"By its title {ratios} it holds ratios, and accounts need amounts.")
    notes = [Note("ratio-tables", f"Left out, being ratios: {ratios}.")] if found else []
    return [table for table in tables if table not in found], notes


def _read_varying_titles(tables: list[_Table], given: Given) -> None:
    """Give the tables that lack a sector or a region the one that their titles tell apart."""
    taken: list[list[str]] = []
    for role in ("sector", "region"):
        lacking = [table for table in tables if role not in table.roles.places]
        if len(lacking) < 2 or role in given.facts:
            continue
        slots = {index: slot for index, slot in _slots(lacking).items() if slot not in taken}
        weights = {
            source: weigh(role, list(dict.fromkeys(filter(None, slot))), None, given.names)
            for source, slot in slots.items()
        }
        other = "region" if role == "sector" else "sector"
        # Without evidence, titles are this role only if no line of labels is left to be it.
        is_forced = all(
            len(table.roles.open) + table.has(other) + (other in given.facts) == 1
            for table in lacking
        )
        plain = [source for source in slots if is_forced and _are_names(source, slots[source])]
        best = max(slots, key=lambda source: (weights[source], source in plain), default=None)
        if best is None or not (weights[best] or best in plain):
            continue
        if not weights[best] and not all(
            table.has(other) or other in given.facts for table in lacking
        ):
            continue
        taken.append(slots[best])
        for table, label in zip(lacking, slots[best], strict=True):
            table.facts[role] = best if best in (titles.SHEET, titles.FILE) else label or UNCLEAR
            table.captions = [text for text in table.captions if text != label]
    if len(tables) > 1:
        slots = titles.varying_titles([table.block for table in tables])
        for at, table in enumerate(tables):
            placed = {table.facts.get("sector"), table.facts.get("region")}
            rest = [slot[at] for slot in slots if slot[at] not in placed]
            rest += [table.block.grid.sheet.name or ""]
            if kinds := [text for text in rest if meaning("series_kinds", [text])]:
                table.facts["title"] = "; ".join(dict.fromkeys(kinds))


def _slots(tables: list[_Table]) -> dict[str, list[str]]:
    blocks = [table.block for table in tables]
    slots = {}
    for source in (titles.SHEET, titles.FILE):
        names = [titles.without_year(titles.name_of(block.grid, source)) for block in blocks]
        if len(set(names)) > 1:
            slots[source] = names
    return slots | {f"title {at}": slot for at, slot in enumerate(titles.varying_titles(blocks))}


def _are_names(source: str, labels: list[str]) -> bool:
    distinct = set(labels)
    is_numbered = source in (titles.SHEET, titles.FILE) and all(
        _NUMBERED_SHEET.fullmatch(label) and not re.fullmatch(r"[A-Z]{1,3}-?\d+", label)
        for label in distinct
    )
    captions = sum(map(titles.is_caption, distinct))
    return all(labels) and not is_numbered and captions < len(distinct) / 3


def _read_captions(table: _Table, given: Given) -> None:
    roles, block = table.roles, table.block
    table.facts = titles.captioned(block, table.captions) | table.facts
    if not table.has("year") and (year := titles.year_fact(block, table.captions)):
        table.facts["year"] = year
    if not table.has("region") and (
        region := titles.known_region(block, dict(given.names.regions))
    ):
        table.facts["region"] = region
    for role, other in (("sector", "region"), ("region", "sector")):
        is_anchored = table.has(other) or other in given.facts
        if table.has(role) or role in given.facts or not is_anchored:
            continue
        for line in roles.open:
            trial = Roles(dict(roles.places), roles.series)
            if not assign(trial, role, line, roles.open):
                roles.places, roles.open = trial.places, []
                break
    sectors = roles.places.get("sector_name") or roles.places.get("sector")
    labels = sectors.distinct if sectors else [table.facts.get("sector", "")]
    wholes = [label for label in labels if line_sense(label) in ("gross", "gdp")]
    said = titles.captioned(block, wholes) if wholes else {}
    # A line of GDP may be a mere comparison, but below a title it says what the title does not.
    table.facts = {
        name: said[name] for name in ("figure", "unit", "prices") if name in said
    } | table.facts
    if sectors and heading_kind(sectors.heading) == "sector":
        if meaning("by_industry", [f"by {sectors.heading}", sectors.heading]):
            table.facts.setdefault("axis", "industry")


def _share_captions(tables: list[_Table], given: Given) -> None:
    """Where a table has a sheet or a title for each region or sector, one caption holds for all."""
    family = [table for table in tables if {"sector", "region"} & table.facts.keys()]
    family = family if len(family) > 1 else []
    for name in ("figure", "unit", "prices", "employment_unit", "valuation", "axis"):
        stated = {table.facts[name] for table in family if name in table.facts}
        for table in family if len(stated) == 1 else ():
            table.facts.setdefault(name, min(stated))


def _settle_figures(tables: list[_Table], given: Given) -> None:
    """`--figure` overrules the titles, unless they show it to be one of several figures."""
    if figure := given.facts.get("figure"):
        is_among = any(table.facts.get("figure") == figure for table in tables)
        has_unnamed = any("figure" not in table.facts for table in tables)
        for table in tables:
            said = table.facts.get("figure")
            if said is None or not (is_among or (said == OTHER and has_unnamed)):
                table.facts["figure"] = figure


def _panel(table: _Table, given: Given) -> Panel:
    roles, block = table.roles, table.block
    said = {name: given.facts[name] for name in ("region", "year") if name in given.facts}
    facts = dict.fromkeys(DIMENSIONS, UNCLEAR) | table.facts | said
    facts |= {role: str(line.place) for role, line in roles.places.items()}
    series = series_lines(roles)
    levels = [line.place for line in roles.places.values() if len(line.place.lines) > 1]
    merged = {Place(place.side, (at,)) for place in levels for at in place.lines}
    figures = [
        line for line in series if _names_figures(line.distinct) and line.place not in merged
    ]
    if figures:
        line = max(figures, key=lambda line: len({figure_of([text]) for text in line.distinct}))
        if len(line.distinct) > 1 or facts["figure"] == UNCLEAR:
            facts["figure"] = str(line.place)
            series.remove(line)
    elif "year" in roles.places:
        if _names_figures([period_of(text)[1] for text in roles.places["year"].distinct]):
            facts["figure"] = facts["year"]
    if series:
        facts["series"] = ", ".join(str(line.place) for line in series)
    if block.grid.sheet.name is not None:
        facts["sheet"] = block.grid.sheet.name
    panel = Panel("accounts", block.rows, block.columns, facts=facts)
    unnamed = [line for line in series if line in roles.open]
    if unnamed and "region" in given.facts and "region" not in roles.places:
        labels = unnamed[0].distinct
        if UNCLEAR not in facts.values() and not any(map(line_sense, labels)):
            side = "columns" if unnamed[0].place.side == "row" else "rows"
            raise UnclearLayout(
                f"Its {side} ({listed(labels, 4)}) are no years and no known figures. If they are "
                "regions, leave out --region.",
                [panel],
            )
    return panel


def _names_figures(labels: Sequence[str]) -> bool:
    amounts = [label for label in labels if not is_ratio([label])]
    return any(figure_of([label]) for label in amounts)


def _other_title(table: _Table) -> str:
    names = [titles.name_of(table.block.grid, source) for source in (titles.SHEET, titles.FILE)]
    return next((text for text in table.captions + names if figure_of([text]) == OTHER), "")[:80]


def _unread_notes(
    grids: Sequence[Grid],
    blocks: list[Block],
    panels: dict[_Table, Panel],
    clear: dict[_Table, Panel],
) -> list[Note]:
    """Refuse if much is unread, or if a table lacks only its year or region; else name the rest."""
    unclear = [table for table in panels if table not in clear]
    read = sum(table.block.count for table in clear)
    stray = {grid.sheet.title: count for grid in grids if (count := _stray(grid, blocks))}
    unread = sum(table.block.count for table in unclear) + sum(stray.values())
    is_much = unread > _MOST_UNREAD * (read + unread)
    for table in sorted(unclear, key=lambda table: -table.block.count):
        missing = [name for name in _QUESTIONS if panels[table].facts[name] == UNCLEAR]
        if is_much or set(missing) <= {"year", "region"}:
            found = [
                f"{role}s in {line.place}"
                for role, line in table.roles.places.items()
                if role in DIMENSIONS
            ]
            reading = f", with {listed(found)}" if found else ""
            asked = " ".join(_QUESTIONS[name] for name in missing)
            other = " If it is not wanted, name the others with --sheet." if clear else ""
            raise UnclearLayout(
                f"Read as regional accounts, it has figures in {table.where}{reading}. {asked}{other}",
                panels.values(),
            )
    places = [table.where for table in unclear] + list(stray)
    text = f"{unread:,} numbers lie in no table that was understood, in {listed(places)}"
    if is_much:
        raise UnclearLayout(
            f"{text}. If they are not wanted, name the others with --sheet.", clear.values()
        )
    return [Note("unread-figures", f"{text}, and are left out.")] if unread else []


def _stray(grid: Grid, blocks: list[Block]) -> int:
    """The numbers outside the blocks and their labels. One alone in its row is part of a text."""
    is_stray = ~np.isnan(grid.numbers)
    for block in (block for block in blocks if block.grid is grid):
        is_stray[np.ix_(block.rows, block.columns + block.label_columns)] = False
        is_stray[block.header_rows] = False
    counts = is_stray.sum(axis=1)
    return int(counts[counts > 1].sum())


def _lists_of_names(
    grids: Sequence[Grid], blocks: list[Block], tables: list[_Table]
) -> list[Panel]:
    """A sheet without figures that lists the sectors' codes beside their names."""
    lines = [table.roles.places.get("sector") for table in tables if not table.has("sector_name")]
    codes = {
        key(text) for line in lines if line and are_codes(line.distinct) for text in line.distinct
    }
    with_figures = {id(table.block.grid) for table in tables}
    for grid in grids if codes else ():
        if id(grid) in with_figures or grid.shape[1] > _WIDEST_LIST:
            continue
        for col in range(grid.shape[1]):
            rows = [row for row in range(grid.shape[0]) if key(grid.text(row, col)) in codes]
            beside = [other for other in (col + 1, col - 1) if 0 <= other < grid.shape[1]]
            named = [other for other in beside if grid.is_text[rows, other].all()]
            if named and MOSTLY * len(codes) < len(rows) <= len(codes):
                facts = {
                    "figure": NAMES,
                    "sector": str(Place("column", (col,))),
                    "sector_name": str(Place("column", (named[0],))),
                    "sheet": grid.sheet.name or "",
                }
                return [Panel("accounts", rows, [col], facts=facts)]
    return []


def _heading_notes(tables: list[_Table]) -> list[Note]:
    headings = list(dict.fromkeys(text for table in tables for text in table.block.skipped))
    if parts := [f"'{text}'" for text in headings if line_sense(text) == "part"]:
        text = f"The lines after {listed(parts)} are parts, and count as sectors unless a sum shows that."
        return [Note("doubtful-reading", text)]
    names = listed(f"'{text[:60]}'" for text in headings)
    return (
        [Note("headings", f"Without figures, and left out as headings: {names}.")] if names else []
    )
