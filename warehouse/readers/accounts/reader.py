"""Published sheets to pieces of tables, by detection or by a given layout."""

from collections.abc import Mapping, Sequence

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key, tidy
from warehouse.readers.captions import unit_of
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid, column_name
from warehouse.readers.pieces import Piece
from warehouse.readers.published.accounts import DIMENSIONS, detect_accounts, extract_accounts
from warehouse.readers.published.areas import Area, find_areas
from warehouse.readers.published.asides import ratio_title
from warehouse.readers.published.layout import UNCLEAR, Panel, UnclearLayout, Understood, row_name
from warehouse.readers.published.mirroring import is_mirrored, mirrored, on_original
from warehouse.readers.source import select_sheets
from warehouse.readers.vocabulary import meaning, titled_years, years_in


def read_accounts(grids: Sequence[Grid], given: Given) -> Understood:
    """Every table in some sheets of one file; `UnclearLayout` rather than a guess."""
    facts: dict[int, dict[str, str]] = {}
    turned = {grid.sheet.name: grid.shape[1] for grid in grids if is_mirrored(grid)}
    upright = (mirrored(grid) if grid.sheet.name in turned else grid for grid in grids)
    areas = [area for grid in upright for area in find_areas(grid)]
    for at, area in enumerate(areas):
        above = facts[id(areas[at - 1])] if at and areas[at - 1].grid is area.grid else {}
        facts[id(area)] = above | _facts_of(area, given)
    panels: list[Panel] = []
    notes: list[Note] = []
    if not panels:
        amounts, notes = _without_ratios(areas, given)
        for area in amounts:
            sheet = {} if area.grid.sheet.name is None else {"sheet": area.grid.sheet.name}
            panel, own_notes = detect_accounts(area, given.names, facts[id(area)] | sheet)
            panels.append(panel)
            notes += own_notes
        panels = [p for p in panels if p.facts["figure"] != "intermediate"]
    if not panels:
        raise UnclearLayout("No table was found: figures need labels above and before them.")
    for at, panel in enumerate(panels):
        if width := turned.get(panel.facts.get("sheet")):
            panels[at] = on_original(panel, width)
    _require_clear(panels)
    pieces = accounts_by_layout(panels, grids, given)
    used = {panel.facts.get("sheet") for panel in panels}
    if spare := [f"'{grid.sheet.name}'" for grid in grids if grid.sheet.name not in used]:
        notes.append(
            Note("unused-sheets", f"Nothing was read from the sheets {listed(spare, 12)}.")
        )
    titles = [own for area in areas if area.grid.sheet.name in used for own in area.titles]
    if constant := [own for own in titles if meaning("volumes", [own])]:
        text = (
            f"'{constant[0][:100]}' speaks of constant prices. Use such figures only with tables "
            "at the same prices; nothing is deflated."
        )
        notes.append(Note("constant-prices", text))
    for piece in pieces:
        piece.notes = [*piece.notes, *notes]
    return Understood(panels, pieces)


def accounts_by_layout(panels: Sequence[Panel], grids: Sequence[Grid], given: Given) -> list[Piece]:
    """A panel that names no sheet applies to each of the sheets."""
    pieces: list[Piece] = []
    by_name = {grid.sheet.name: grid for grid in grids}
    for panel in panels:
        wanted = [panel.facts["sheet"]] if "sheet" in panel.facts else []
        for sheet in select_sheets([grid.sheet for grid in grids], wanted):
            grid = by_name[sheet.name]
            pieces += extract_accounts(
                panel, grid, _resolved(panel.facts, grid, given), given.names
            )
    return pieces


def _facts_of(area: Area, given: Given) -> dict[str, str]:
    """What an area's titles, its sheet's name and its file's name say of it."""
    sheet = area.grid.sheet
    facts = {}
    headings = area.titles + [
        area.grid.text(row, col) for row in area.head for col in area.cols[:400]
    ]
    headings += [text for row in area.rows[-12:] for text in area.row_texts(row)]
    if "unit" not in given.facts and (unit := unit_of(headings)):
        facts["unit"] = unit
    titled = titled_years(area.titles)
    for source, name in (("{file}", sheet.path.stem), ("{sheet}", sheet.name or "")):
        if len(named := years_in(tidy(name))) == 1 and (len(titled) != 1 or named == titled):
            facts["year"] = source
        if key(_without_year(name)) in given.names.regions:
            facts["region"] = source
    # Where the title and the sheet's name disagree, the year stays open.
    if len(titled) == 1 and "year" not in facts and len(years_in(tidy(sheet.name or ""))) != 1:
        facts["year"] = str(titled.pop())
    return facts | dict(given.facts)


def _resolved(facts: Mapping[str, str], grid: Grid, given: Given) -> dict[str, str]:
    """Facts with the user's flags on top, and `{sheet}` and `{file}` filled in."""
    placed = {name for name, value in facts.items() if value.startswith(("row ", "column "))}
    resolved = dict(facts) | {
        name: value for name, value in given.facts.items() if name not in placed
    }
    for name in ("region", "year"):
        template = resolved.get(name, "")
        if "{" not in template:
            continue
        own = {"{sheet}": grid.sheet.name or grid.sheet.path.stem, "{file}": grid.sheet.path.stem}
        text = tidy(template.replace("{sheet}", own["{sheet}"]).replace("{file}", own["{file}"]))
        if name == "region":
            text = _without_year(text)
            resolved[name] = given.names.regions.get(key(text), text)
        elif len(years := years_in(text)) == 1:
            resolved[name] = str(years.pop())
        else:
            raise InputError(
                f"{grid.sheet.title}: '{text}' does not name one year. Use --sheet or --year."
            )
    return resolved


def _without_year(name: str) -> str:
    text = tidy(name)
    for year in years_in(text):
        text = text.replace(str(year), "")
    return text.strip(" _-.,()") or tidy(name)


def _without_ratios(areas: Sequence[Area], given: Given) -> tuple[list[Area], list[Note]]:
    """The areas of accounts whose titles do not make them rates or figures per head."""
    titles = {id(area): ratio_title(area, given.names.sectors) for area in areas}
    ratios = listed(f"'{title[:80]}'" for title in titles.values() if title)
    kept = [area for area in areas if not titles[id(area)]]
    if ratios and not kept:
        raise UnclearLayout(f"By its title {ratios} it holds ratios, and accounts need amounts.")
    return kept, [Note("ratio-tables", f"Not used, being ratios: {ratios}.")] if ratios else []


def _require_clear(panels: list[Panel]) -> None:
    doubts = []
    for panel in panels:
        sheet = f" of '{panel.facts['sheet']}'" if "sheet" in panel.facts else ""
        for side, others, name in (
            ("columns", panel.other_columns, column_name),
            ("rows", panel.other_rows, row_name),
        ):
            doubts += [
                f"what {side[:-1]} {name(line)}{sheet} "
                f"({panel.remarks.get((side, line)) or 'no label'}) is"
                for line, roles in others.items()
                if UNCLEAR in roles
            ]
        if panel.content == UNCLEAR:
            doubts.append(f"the origin of the flows from row {row_name(panel.rows[0])}{sheet} on")
        if panel.content == "accounts":
            hints = {
                "figure": "--figure",
                "year": "--year",
                "region": "--regions or --region",
                "sector": "--labels",
            }
            doubts += [
                f"the {name}{sheet} (give {hints[name]})"
                for name in DIMENSIONS
                if panel.facts[name] == UNCLEAR
            ]
    if doubts:
        guess = (
            "It has no square or supply table; read as regional accounts, it"
            if panels[0].content == "accounts"
            else "It"
        )
        both = {"what row", "what col"} <= {doubt[:8] for doubt in doubts}
        hint = " A sector's row and column need the same code or name." if both else ""
        raise UnclearLayout(f"{guess} leaves unclear {listed(doubts, 4)}.{hint}", panels)
