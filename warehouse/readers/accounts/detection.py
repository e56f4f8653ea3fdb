"""Sheets to panels of accounts: each block, with the place or the value of every dimension."""

from collections.abc import Iterable, Sequence

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from ioanalytics.table.spelling import key
from ioanalytics.table.units import UnclearUnit
from warehouse.readers.accounts import titles
from warehouse.readers.accounts.blocks import FigureBlock, find_blocks
from warehouse.readers.accounts.drafts import Draft, complete, draft_of
from warehouse.readers.accounts.label_lines import LabelLine
from warehouse.readers.accounts.roles import Roles, series_lines
from warehouse.readers.accounts.words import (
    OTHER,
    figure_of,
    is_inclusion,
    is_ratio,
    line_kind,
    period_of,
)
from warehouse.readers.files.grid import Grid
from warehouse.readers.layout.captions import count_unit
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.glossary import find_glossary
from warehouse.readers.layout.labels import are_codes
from warehouse.readers.layout.model import (
    DIMENSIONS,
    GLOSSARY,
    Axis,
    Content,
    Field,
    Metadata,
    Panel,
    Place,
)
from warehouse.readers.layout.vocabulary import meaning

_MOST_UNREAD = 0.25
"""Of all numbers, at most this share may lie in tables that were not understood."""
_OTHER_SHEETS = "If it is not wanted, name the others with --sheet."
_QUESTIONS = {
    Field.FIGURE: "What do the figures measure? To say so, give --figure.",
    Field.YEAR: "Which year is it? To say so, give --year.",
    Field.REGION: "Which region is it, or which labels are regions? Give --region or --regions.",
    Field.SECTOR: "Which labels are sectors? To say so, give --labels.",
}


def detect_panels(
    grids: Sequence[Grid], given: Given
) -> tuple[list[tuple[Panel, Grid]], list[Note]]:
    """Each panel with its sheet, and notes on the rest; `UnclearLayout` rather than a guess."""
    blocks = [block for grid in grids for block in find_blocks(grid)]
    drafts = [draft_of(block, given) for block in blocks]
    if not drafts:
        raise UnclearLayout(
            "No table was found. Figures need headings above them, and labels in the columns "
            "before them."
        )
    drafts, notes = _without_ratios(drafts)
    complete(drafts, given)
    panels = {draft: _panel(draft, given) for draft in drafts}
    others = [draft for draft in drafts if panels[draft].metadata.figure == OTHER]
    notes += _other_figure_notes(others, len(drafts))
    panels = {draft: panel for draft, panel in panels.items() if draft not in others}
    clear = {draft: panel for draft, panel in panels.items() if not panel.lacking()}
    notes += _unread_notes(grids, blocks, panels, clear)
    if given.metadata.unit is None:
        _require_clear_units(list(clear))
    found = [(panel, draft.block.grid) for draft, panel in clear.items()]
    found += _lists_of_names(grids, list(clear))
    used = {panel.sheet for panel, _ in found}
    if spare := [f"'{grid.sheet.name}'" for grid in grids if grid.sheet.name not in used]:
        notes.append(
            Note("unused-sheets", f"Nothing was read from the sheets {listed(spare, 12)}.")
        )
    return found, notes + _heading_notes(list(clear))


def _other_figure_notes(others: list[Draft], count: int) -> list[Note]:
    what = listed(dict.fromkeys(f"'{_other_title(draft)}'" for draft in others))
    if len(others) == count:
        raise UnclearLayout(f"By its title {what} it holds no output, value added or jobs.")
    return [Note("other-figures", f"Left out, being other figures: {what}.")] if others else []


def _require_clear_units(drafts: list[Draft]) -> None:
    has_several_sheets = len({draft.block.grid for draft in drafts}) > 1
    for draft in (draft for draft in drafts if draft.metadata.figure != "employment"):
        try:
            titles.require_clear_unit(draft.block, draft.captions)
        except UnclearUnit as doubt:
            apart = " That holds for every sheet, so load this one apart, with --sheet."
            raise UnclearUnit(
                f"{draft.block.grid.sheet.title}: {doubt}{apart * has_several_sheets}"
            ) from None


def _without_ratios(drafts: list[Draft]) -> tuple[list[Draft], list[Note]]:
    """A title makes all of a table ratios, unless some of its own labels are headed as those."""
    found = {}
    for draft in drafts:
        lines = [line for line in draft.roles.lines if line.place.axis is Axis.ROW]
        lines += draft.roles.series
        has_ratios = any(is_ratio([text]) for line in lines for text in line.distinct)
        sheet = draft.block.grid.sheet.name or ""
        title = titles.ratio_title([*draft.block.titles[::-1], sheet])
        if title and not has_ratios and not meaning("sector_names", [title.split()[0]]):
            found[draft] = f"'{title[:80]}'"
    ratios = listed(dict.fromkeys(found.values()))
    if len(found) == len(drafts):
        raise UnclearLayout(f"By its title {ratios} it holds ratios, and accounts need amounts.")
    notes = [Note("ratio-tables", f"Left out, being ratios: {ratios}.")] if found else []
    return [draft for draft in drafts if draft not in found], notes


def _panel(draft: Draft, given: Given) -> Panel:
    roles, block = draft.roles, draft.block
    panel = Panel(Content.ACCOUNTS, block.rows, block.columns, block.grid.sheet.name)
    panel.metadata = given.metadata.just(Field.REGION, Field.YEAR).over(draft.metadata)
    panel.places = {role: [line.place] for role, line in roles.places.items()}
    series = _place_figure(panel, roles, series_lines(roles))
    if series:
        panel.places[Field.SERIES] = [line.place for line in series]
    panel.metadata = panel.metadata.without(*panel.places)
    unnamed = [line for line in series if line in roles.open]
    if unnamed and given.metadata.region and Field.REGION not in roles.places:
        _require_no_regions(unnamed[0], panel)
    return panel


def _place_figure(panel: Panel, roles: Roles, series: list[LabelLine]) -> list[LabelLine]:
    """Find the line that says what is measured. Returns the other lines of series."""
    levels = [line.place for line in roles.places.values() if len(line.place.lines) > 1]
    merged = {Place(place.axis, (at,)) for place in levels for at in place.lines}
    naming = [line for line in series if _names_figures(line.distinct) and line.place not in merged]
    if not naming:
        years = roles.places.get(Field.YEAR)
        if years and _names_figures([period_of(text)[1] for text in years.distinct]):
            panel.places[Field.FIGURE] = [years.place]
        return series
    line = max(naming, key=lambda line: len(_figures_of(line)))
    if _figures_of(line) <= {"employment", None}:
        scale = count_unit([panel.metadata.unit or ""])
        panel.metadata = panel.metadata.over(Metadata(employment_unit=scale))
    if panel.metadata.figure and not line.varies:
        return series
    panel.places[Field.FIGURE] = [line.place]
    return [other for other in series if other is not line]


def _figures_of(line: LabelLine) -> set[str | None]:
    return {figure_of([text]) for text in line.distinct}


def _require_no_regions(line: LabelLine, panel: Panel) -> None:
    """With --region, a line of unknown regions would pass for series, and all but one be lost."""
    if not panel.lacking() and not any(map(line_kind, line.distinct)):
        raise UnclearLayout(
            f"Its {line.place.axis.other}s ({listed(line.distinct, 4)}) are neither years nor "
            "known figures, such as output or value added.",
            [panel],
            remedies=["If they are regions, leave out --region."],
        )


def _names_figures(labels: Sequence[str]) -> bool:
    amounts = [label for label in labels if not is_ratio([label])]
    return any(figure_of([label]) for label in amounts)


def _other_title(draft: Draft) -> str:
    names = titles.names_of(draft.block)
    return next((text for text in draft.captions + names if figure_of([text]) == OTHER), "")[:80]


def _unread_notes(
    grids: Sequence[Grid],
    blocks: list[FigureBlock],
    panels: dict[Draft, Panel],
    clear: dict[Draft, Panel],
) -> list[Note]:
    """Refuse if much is unread, or if a table lacks only its year or region; else name the rest."""
    unclear = [draft for draft in panels if draft not in clear]
    read = sum(draft.block.count for draft in clear)
    stray = {grid.sheet.title: count for grid in grids if (count := _stray(grid, blocks))}
    unread = sum(draft.block.count for draft in unclear) + sum(stray.values())
    is_much = unread > _MOST_UNREAD * (read + unread)
    for draft in sorted(unclear, key=lambda draft: -draft.block.count):
        missing = [name for name in _QUESTIONS if name in panels[draft].lacking()]
        if is_much or set(missing) <= {Field.YEAR, Field.REGION}:
            error = _question(draft, missing, panels.values())
            raise error.with_remedy(_OTHER_SHEETS) if clear else error
    places = [draft.where for draft in unclear] + list(stray)
    text = f"{unread:,} numbers lie in no table that was understood, in {listed(places)}"
    if is_much:
        remedy = "If they are not wanted, name the others with --sheet."
        raise UnclearLayout(f"{text}.", clear.values(), remedies=[remedy])
    return [Note("unread-figures", f"{text}, and are left out.")] if unread else []


def _question(draft: Draft, missing: list[Field], panels: Iterable[Panel]) -> UnclearLayout:
    places = draft.roles.places
    found = [f"{role}s in {line.place}" for role, line in places.items() if role in DIMENSIONS]
    understood = f", with {listed(found)}" if found else ""
    problem = f"Read as regional accounts, it has figures in {draft.where}{understood}."
    error = UnclearLayout(problem, panels, remedies=[_QUESTIONS[name] for name in missing])
    error.fields = tuple(missing)
    return error


def _stray(grid: Grid, blocks: list[FigureBlock]) -> int:
    """The numbers outside the blocks and their labels. One alone in its row is part of a text."""
    is_stray = ~np.isnan(grid.numbers)
    for block in (block for block in blocks if block.grid is grid):
        is_stray[np.ix_(block.rows, block.columns + block.label_columns)] = False
        is_stray[block.header_rows] = False
    counts = is_stray.sum(axis=1)
    return int(counts[counts > 1].sum())


def _lists_of_names(grids: Sequence[Grid], drafts: list[Draft]) -> list[tuple[Panel, Grid]]:
    """A sheet without figures that lists the sectors' codes beside their names."""
    lines = [
        draft.roles.places.get(Field.SECTOR) for draft in drafts if not draft.has(Field.SECTOR_NAME)
    ]
    codes = {
        key(text) for line in lines if line and are_codes(line.distinct) for text in line.distinct
    }
    with_figures = {draft.block.grid for draft in drafts}
    found = find_glossary((grid for grid in grids if grid not in with_figures), codes)
    if found is None:
        return []
    panel = Panel(Content.ACCOUNTS, found.rows, [found.codes], found.grid.sheet.name)
    panel.metadata = Metadata(figure=GLOSSARY)
    panel.places[Field.SECTOR] = [Place(Axis.COLUMN, (found.codes,))]
    panel.places[Field.SECTOR_NAME] = [Place(Axis.COLUMN, (found.names,))]
    return [(panel, found.grid)]


def _wrapped(block: FigureBlock) -> list[str]:
    """The labels such as "including energy" that stand under a line without figures."""
    rows = set(block.rows)
    after_gaps = [row for row in block.rows if row - 1 not in rows]
    labels = (block.grid.text(row, col) for row in after_gaps for col in block.label_columns)
    return list(filter(is_inclusion, labels))


def _heading_notes(drafts: list[Draft]) -> list[Note]:
    if wrapped := listed(dict.fromkeys(f"'{text}'" for d in drafts for text in _wrapped(d.block))):
        text = (
            f"{wrapped} was read as a part of the line above it. Check that it is not just the "
            "end of that line's label."
        )
        return [Note("doubtful-reading", text)]
    headings = list(dict.fromkeys(text for draft in drafts for text in draft.block.skipped))
    if parts := [f"'{text}'" for text in headings if line_kind(text) == "part"]:
        text = f"The lines after {listed(parts)} count as sectors, unless a sum shows otherwise."
        return [Note("doubtful-reading", text)]
    names = listed(f"'{text[:60]}'" for text in headings)
    return (
        [Note("headings", f"Without figures, and left out as headings: {names}.")] if names else []
    )
