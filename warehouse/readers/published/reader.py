"""Published sheets to pieces of tables, by detection or by a given layout."""

import dataclasses
from collections.abc import Mapping, Sequence

from ioanalytics.table import Note
from ioanalytics.table.checks import identities
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import parse_unit
from warehouse.readers.accounts.reader import accounts_by_layout, read_accounts
from warehouse.readers.captions import unit_of
from warehouse.readers.given import Given
from warehouse.readers.grid import Grid, column_name
from warehouse.readers.pieces import Piece, tables_from_pieces
from warehouse.readers.accounts.keys import DIMENSIONS
from warehouse.readers.published.areas import Area, find_areas
from warehouse.readers.published.core_block import figures, find_core
from warehouse.readers.published.detection import detect_table
from warehouse.readers.published.extraction import extract
from warehouse.readers.published.layout import UNCLEAR, Panel, UnclearLayout, Understood, row_name
from warehouse.readers.published.matrices import Matrix, find_matrices
from warehouse.readers.published.mirroring import is_mirrored, mirrored, on_original
from warehouse.readers.source import select_sheets
from warehouse.readers.vocabulary import meaning, titled_years, years_in

_MOST_IMBALANCE = 0.005
"""Detection trusts a reading that misses the identities by at most this share of all output."""


def read_by_detection(grids: Sequence[Grid], given: Given) -> Understood:
    """Every table in some sheets of one file; `UnclearLayout` rather than a guess."""
    groups: dict[tuple[str | None, ...], list[Area]] = {}
    facts: dict[int, dict[str, str]] = {}
    turned = {grid.sheet.name: grid.shape[1] for grid in grids if is_mirrored(grid)}
    upright = (mirrored(grid) if grid.sheet.name in turned else grid for grid in grids)
    areas = [area for grid in upright for area in find_areas(grid)]
    for at, area in enumerate(areas):
        above = facts[id(areas[at - 1])] if at and areas[at - 1].grid is area.grid else {}
        own = facts[id(area)] = above | _facts_of(area, given)
        groups.setdefault(
            tuple(_resolved(own, area.grid, given).get(n) for n in ("region", "year")), []
        ).append(area)
    found = [(members, find_matrices(members)) for members in _with_undated(groups)]
    panels: list[Panel] = []
    notes: list[Note] = []
    for _, matrices in found:
        if any(own.content != "margins" for own in matrices):
            own_panels, own_notes = detect_table(matrices)
            merged = {k: v for own in reversed(matrices) for k, v in facts[id(own.area)].items()}
            merged |= {"axis": axis} if (axis := _axis(matrices, own_panels)) else {}
            panels += [dataclasses.replace(own, facts=merged | own.facts) for own in own_panels]
            notes += own_notes
    if not panels:
        _refuse_coefficients(areas)
        return read_accounts(grids, given)
    for at, panel in enumerate(panels):
        if width := turned.get(panel.facts.get("sheet")):
            panels[at] = on_original(panel, width)
    _require_clear(panels)
    pieces = read_by_layout(panels, grids, given).pieces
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
    if panels[0].content != "accounts":
        units = [facts[id(area)].get("unit") for area in areas if area.grid.sheet.name in used]
        _require_balanced(pieces, panels, list(filter(None, units)))
    return Understood(panels, pieces)


def read_by_layout(panels: Sequence[Panel], grids: Sequence[Grid], given: Given) -> Understood:
    """A panel that names no sheet applies to each of the sheets."""
    tables: dict[tuple[str, int], tuple[Piece, list[tuple[Panel, Grid]]]] = {}
    pieces = accounts_by_layout([p for p in panels if p.content == "accounts"], grids, given)
    by_name = {grid.sheet.name: grid for grid in grids}
    for panel in (panel for panel in panels if panel.content != "accounts"):
        wanted = [panel.facts["sheet"]] if "sheet" in panel.facts else []
        for sheet in select_sheets([grid.sheet for grid in grids], wanted):
            grid = by_name[sheet.name]
            facts = _resolved(panel.facts, grid, given)
            if missing := [name for name in ("region", "year") if name not in facts]:
                flags = " and ".join(f"--{name}" for name in missing)
                raise UnclearLayout(
                    f"It does not state one {' and one '.join(missing)}. Give {flags}.", panels
                )
            if not facts["year"].isdecimal():
                raise InputError(f"'{facts['year']}' is not a year.")
            place = facts["region"], int(facts["year"])
            new = Piece(sheet.path, *place, {}, facts.get("unit"), facts.get("axis"))
            tables.setdefault(place, (new, []))[1].append((panel, grid))
    for piece, own in tables.values():
        extract(own, piece)
        others = dict.fromkeys(grid.sheet.path for _, grid in own if grid.sheet.path != piece.path)
        pieces += [
            piece,
            *(Piece(path, piece.region, piece.year, {}, piece.unit) for path in others),
        ]
    return Understood(list(panels), pieces)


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


def _with_undated(groups: dict[tuple[str | None, ...], list[Area]]) -> list[list[Area]]:
    """If just one year is stated, the sheets that state none belong to it."""
    if (
        len(groups) == 2
        and len({region for region, _ in groups}) == 1
        and any(y is None for _, y in groups)
    ):
        return [[area for members in groups.values() for area in members]]
    return list(groups.values())


def _axis(matrices: Sequence[Matrix], panels: list[Panel]) -> str | None:
    if any(panel.content in ("supply", "make") for panel in panels):
        return None
    return meaning("axes", [title for own in matrices for title in own.titles])


def _refuse_coefficients(areas: Sequence[Area]) -> None:
    for area in areas:
        core = find_core(area)
        if core and core.is_square and 0 < figures(area, core.rows, core.cols).max() <= 10:
            raise InputError(
                f"{area.grid.sheet.title} holds coefficients or an inverse, by the size of its "
                "figures. Load the table of flows that they were computed from."
            )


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


def _require_balanced(pieces: list[Piece], panels: list[Panel], units: list[str]) -> None:
    """Balance is the proof that the lines were understood."""
    for table, _ in tables_from_pieces(pieces):
        for identity in identities(table):
            missed = abs(identity.residual).sum() / max(identity.size.sum(), 1e-300)
            if missed > _MOST_IMBALANCE:
                cause = "a line may be misread, or the table may be printed so"
                if len({parse_unit(unit).scale for unit in units}) > 1:
                    cause = f"its parts differ in unit ({listed(dict.fromkeys(units))})"
                elif any(note.topic == "purchasers-prices" for note in table.notes):
                    cause = "use is at purchasers' prices, and must be at basic or producers' ones"
                elif identity.name == "column" and not table.has("value_added"):
                    cause = "no value added was found"
                raise UnclearLayout(
                    f"As understood, {table.title} misses the {identity.name} identity by "
                    f"{missed:.1%}: {cause}.",
                    panels,
                )
