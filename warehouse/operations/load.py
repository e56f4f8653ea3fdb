"""Tables from files, frames or Python objects into the warehouse."""

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import missing_notes
from ioanalytics.table.block import Block
from ioanalytics.table.categories import VALUATIONS
from ioanalytics.table.checks import identities, imbalance_notes
from ioanalytics.table.errors import InputError, listed, require_choice
from ioanalytics.table.meaning import valuation_notes
from ioanalytics.table.rules import checked_prices
from ioanalytics.table.spelling import codes_by_name, tidy
from warehouse.engine.added_satellites import has_added
from warehouse.engine.datasets import Nesting, dataset_notes, former_region_notes
from warehouse.engine.job import Job, Step
from warehouse.engine.model_loading import (
    Loading,
    joint_models,
    load_multiregion,
    multiregion_sources,
    store_joint,
)
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.run import Run, writing
from warehouse.engine.spellings import Spellings
from warehouse.engine.twins import Twins
from warehouse.engine.workspace import Workspace
from warehouse.readers.file_patterns import expanded
from warehouse.readers.given import FIGURES, Given, Names
from warehouse.readers.marked.loading import is_marked_file, mark_files, read_marked_file
from warehouse.readers.marked.words import CHOICES
from warehouse.readers.pieces import Piece, tables_from_pieces
from warehouse.readers.published.layout import Panel, UnclearLayout, layout_text, read_layout
from warehouse.readers.records import Source
from warehouse.readers.side_files import LABELS, REGIONS, labelled, read_keyed
from warehouse.readers.source import Reading
from warehouse.readers.stated import Stated
from warehouse.readers.tables import read_tables
from warehouse.store.address import require_name
from warehouse.store.catalog import Catalog, Region
from warehouse.store.entry import Slot
from warehouse.store.manifest import fingerprint
from warehouse.writers.marked_workbook import is_untouched, write_marked
from warehouse.writers.output import replacing

FilePath = str | os.PathLike[str]
_LOAD = Step("load", lambda job, contents: ())


def load(
    workspace: Workspace,
    sources: Source | Table | MultiRegionTable | Iterable[Source | Table],
    into: str | None = None,
    *,
    labels: Source | None = None,
    regions: Source | None = None,
    unit: str | None = None,
    region: str | None = None,
    year: int | str | None = None,
    axis: str | None = None,
    figure: str | None = None,
    sheet: str | Sequence[str] = (),
    layout: FilePath | None = None,
    save_layout: FilePath | None = None,
    dry_run: bool = False,
    valuation: str | None = None,
    prices: str | int | None = None,
    satellite_units: Mapping[str, str] | None = None,
    mark: FilePath | None = None,
) -> Outcome:
    """Store tables, as published, in the dataset `into`. The first load creates the warehouse.

    A source is a long or published file, a long DataFrame, or a `Table`. `region` and `year` say
    what a file does not; they may be `{sheet}` or `{file}`. `figure` says what regional accounts
    measure. `unit`, `axis`, `valuation`, `prices` and `satellite_units` say what the figures mean,
    whatever the file says. `dry_run` stores nothing; `Outcome.layout` shows what was understood,
    and `save_layout` writes that to a file, even where detection is unsure. `mark` stores nothing
    either: it writes a workbook with the reading marked on it, to correct in Excel and then load.
    """
    if mark is not None and save_layout is not None:
        raise InputError(
            "Give --save-layout when you load the corrected workbook, not with --mark."
        )
    if into is None and not dry_run and mark is None:
        raise InputError("Name the dataset to load into, with --into.")
    require_name(into or "dry run", "dataset")
    for what, value, choices in (
        ("axis", axis, ("product", "industry")),
        ("figure", figure, FIGURES),
        ("valuation", valuation, VALUATIONS),
    ):
        if value is not None:
            require_choice(what, value, choices)
    if year is not None and not (tidy(str(year)).isdecimal() or "{" in str(year)):
        raise InputError(f'\'{year}\' is not a year. Give a number, or "{{sheet}}" or "{{file}}".')
    reading = workspace.reading()
    named = None if labels is None else read_keyed(labels, LABELS, reading)
    catalog = Catalog(workspace.folder)
    spellings = Spellings(catalog)
    listed_regions = [] if regions is None else _regions(read_keyed(regions, REGIONS, reading))
    places = [spellings.on_region(region) for region in listed_regions]
    stated = Stated(
        unit,
        axis,
        valuation,
        None if prices is None else checked_prices(prices),
        satellite_units or {},
    )
    facts = {"region": region, "year": year, "figure": figure} | stated.facts()
    known = [*catalog.regions.values(), *places]
    given = Given(
        {k: tidy(str(v)) for k, v in facts.items() if v is not None}, _names(known, named)
    )
    items: Iterator[Any] = expanded(
        [sources]
        if isinstance(sources, str | os.PathLike | pd.DataFrame | Table | MultiRegionTable)
        else sources
    )
    first = next(items, None)
    if first is None:
        raise InputError("There is nothing to load.")
    sheets = [sheet] if isinstance(sheet, str) else sheet
    panels = None if layout is None else read_layout(Path(layout))
    if mark is not None:
        return _mark([first, *items], Path(mark), reading, given, sheets, panels)
    if not isinstance(first, Table) and layout is None:
        items = iter(others := list(items))
        if wholes := multiregion_sources([first, *others], reading, sheets):
            finish = partial(_finished, labels=named, stated=stated, from_file=True)
            loading = Loading(None if dry_run else into, given.facts, places, finish, _figures)
            return load_multiregion(workspace, wholes, reading, loading)
    text = ""
    sales: dict[str, Block] = {}
    found: Iterable[tuple[Table, list[Path]]]
    if isinstance(first, Table):
        found = ((_require_table(item), []) for item in chain([first], items))
    else:
        pieces, text = _read([first, *items], reading, given, sheets, panels, save_layout)
        pieces = [spellings.on_piece(piece) for piece in pieces]
        sales = {f"{p.region}/{p.year}": p.sales for p in pieces if p.sales}
        places = [*_regions_of(pieces, known), *places]
        found = tables_from_pieces(map(stated.on_piece, pieces))
    tables = (
        (_finished(spellings.on_table(table), named, stated, bool(paths)), paths)
        for table, paths in found
    )
    if not isinstance(first, Table):
        tables = iter(list(tables))  # type: ignore[assignment]
    if dry_run or into is None:
        checked = [table for table, _ in tables]
        notes = [("", note) for note in reading.notes]
        notes += [(table.title, note) for table in checked for note in table.notes]
        rows = [{"region": t.region, "year": t.year, "kind": t.kind} | _figures(t) for t in checked]
        return Outcome(pd.DataFrame(rows), notes_frame(notes), layout=text)
    with writing(workspace, "load", may_create=True) as run:
        run.reading.notes += reading.notes
        run.commit.name_regions(places)
        _store(run, tables, into, sales)
    return dataclasses.replace(run.outcome(run.table_summary().drop(columns="method")), layout=text)


def _mark(
    sources: Sequence[Source | Table],
    path: Path,
    reading: Reading,
    given: Given,
    sheets: Sequence[str],
    layout: Sequence[Panel] | None,
) -> Outcome:
    files = [Path(source) for source in sources if isinstance(source, str | os.PathLike)]
    if len(files) < len(sources):
        raise InputError("Only files can be marked, not frames or Table objects.")
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"--mark writes a workbook. Name it {path.stem or 'marked'}.xlsx.")
    if path.exists() and not is_untouched(path):
        raise InputError(f"{path} exists, and may hold your work. Delete it, or give another name.")
    marking = mark_files(files, dataclasses.replace(reading, opened={}), given, sheets, layout)
    findings = [marking.problem] if marking.problem else marking.warnings
    with replacing(path) as aside:
        names = write_marked(aside, marking.sheets, CHOICES, findings)
    rows = [
        {"sheet": name, "holds": sheet.holds, "doubts": sheet.doubts}
        for name, sheet in zip(names, marking.sheets, strict=True)
    ]
    text = f"Nothing was stored. Correct {path} in Excel, save it, and load that file."
    notes = [*reading.notes, Note("marked", text)]
    notes += [Note("doubtful-reading", finding) for finding in findings]
    return Outcome(pd.DataFrame(rows), notes_frame(("", note) for note in notes))


def _read(
    sources: Sequence[Source | Table],
    reading: Reading,
    given: Given,
    sheets: Sequence[str],
    layout: Sequence[Panel] | None,
    save_layout: FilePath | None,
) -> tuple[list[Piece], str]:
    files = [
        source if isinstance(source, pd.DataFrame) else Path(source)
        for source in sources
        if not isinstance(source, Table)
    ]
    if len(files) < len(sources):
        raise InputError("Load Table objects apart from files and frames.")
    reading = dataclasses.replace(reading, opened={})
    paths = [file for file in files if isinstance(file, Path)]
    marked = [path for path in paths if is_marked_file(path, reading, sheets)]
    if marked and layout is not None:
        raise InputError(f"{marked[0].name} is marked, and so needs no --layout.")
    wants_layout = save_layout is not None
    found = [read_marked_file(path, reading, given, sheets, wants_layout) for path in marked]
    others = [file for file in files if not (isinstance(file, Path) and file in marked)]
    try:
        found += [read_tables(others, reading, given, sheets, layout)] if others else []
    except UnclearLayout as doubt:
        offer = _offer(doubt, save_layout) if layout is None else ""
        raise UnclearLayout(f"{doubt} {offer}".strip(), doubt.panels) from None
    text = next((_layout_text(read.panels) for read in found if read.panels), "")
    if save_layout is not None:
        if not text:
            raise InputError("These files have named columns, so there is no layout to save.")
        _save(text, save_layout)
    return [piece for read in found for piece in read.pieces], text


def _offer(doubt: UnclearLayout, save_layout: FilePath | None) -> str:
    offer = "To settle it in Excel, add --mark marked.xlsx, correct that workbook, and load it."
    if save_layout is None or not doubt.panels:
        return offer
    caveat = f"# A GUESS, check all of it. This reading was refused: {' '.join(str(doubt).split())}"
    _save(f"{caveat}\n{_layout_text(doubt.panels)}", save_layout)
    return f"What was understood is in {save_layout}; edit it, and load with --layout. {offer}"


def _layout_text(panels: list[Panel]) -> str:
    """Sheets that are laid out alike share one description, without a sheet's name."""
    by_sheet: dict[str | None, list[Panel]] = {}
    for panel in panels:
        facts = {name: value for name, value in panel.facts.items() if name != "sheet"}
        by_sheet.setdefault(panel.facts.get("sheet"), []).append(
            dataclasses.replace(panel, facts=facts)
        )
    first, *others = by_sheet.values()
    return layout_text(first if others and all(other == first for other in others) else panels)


def _save(text: str, path: FilePath) -> None:
    with replacing(Path(path)) as aside:
        aside.write_text(text, encoding="utf-8")


def _regions(frame: pd.DataFrame) -> list[Region]:
    rows = frame.reindex(columns=list(Region._fields), fill_value="").itertuples(index=False)
    return [Region._make(cell or None for cell in row) for row in rows]


def _regions_of(pieces: Iterable[Piece], known: Iterable[Region]) -> list[Region]:
    """What the files show of their regions, where nothing is known of that yet."""
    by_code = {region.code: region for region in known}
    found = {}
    for piece in pieces:
        shown = Region(piece.region, *piece.region_label, piece.parent)
        kept = by_code.get(piece.region, Region(piece.region))
        if any(shown[1:]):
            found[piece.region] = Region._make(a or b for a, b in zip(kept, shown, strict=True))
    return list(found.values())


def _names(regions: Iterable[Region], labels: pd.DataFrame | None) -> Names:
    of_regions: dict[str, list[str | None]] = {}
    for region in regions:
        of_regions.setdefault(region.code, []).extend(region[1:3])
    of_sectors: dict[str, list[str | None]] = {}
    if labels is not None:
        for code, *names in labels.filter(["code", "name", "name_local"]).to_numpy().tolist():
            of_sectors.setdefault(code, []).extend(names)
    return Names(codes_by_name(of_regions), codes_by_name(of_sectors))


def _require_table(item: object) -> Table:
    if not isinstance(item, Table):
        raise InputError("Load Table objects apart from files and frames.")
    return item


def _finished(table: Table, labels: pd.DataFrame | None, stated: Stated, from_file: bool) -> Table:
    require_name(table.region, "region")
    table = stated.on_table(table, from_file)
    if notes := [*imbalance_notes(table), *valuation_notes(table), *missing_notes(table)]:
        table = table.replace(notes=[*table.notes, *notes])
    return table if labels is None else labelled(table, labels)


def _figures(table: Table) -> dict[str, Any]:
    residuals = [abs(identity.residual).max() for identity in identities(table)]
    flows = "" if table.kind == "accounts" else "split" if table.is_split else "total"
    largest = float(max(residuals, default=np.nan))
    return {
        "flows": flows,
        "sectors": len(table.sectors),
        "unit": table.unit,
        "largest_residual": largest,
    }


def _store(
    run: Run, tables: Iterator[tuple[Table, list[Path]]], into: str, sales: Mapping[str, Block]
) -> None:
    job = Job(_LOAD, into, {})
    digest = cache(lambda path: fingerprint(path)["sha256"])
    seen, nesting = set(), Nesting(run.catalog)
    twins = Twins(run, into)
    of_models: list[tuple[Table, dict[str, str]]] = []
    files: dict[str, str] = {}
    for table, paths in tables:
        slot = Slot(into, table.region, table.year)
        if slot in seen:
            raise InputError(f"{table.title} is given twice. Load each table once.")
        seen.add(slot)
        nesting.add(table)
        twins.add(table)
        source = {"source": listed(path.name for path in paths) or "Python"}
        source |= {"sha256": ", ".join(map(digest, paths))} if paths else {}
        files |= {source["source"]: source["sha256"]} if paths else {}
        if table.title in sales:
            of_models.append((table, source))
        else:
            _store_table(run, job, table, source)
    models, doubts = joint_models([table for table, _ in of_models], sales)
    for model in models:
        store_joint(run, model, into, of_models[0][1], _figures)
    for table, source in of_models:
        if not any(table in model.tables for model in models):
            _store_table(run, job, table, source)
    run.reading.notes += [*doubts, *former_region_notes(run.catalog, into, files, seen)]
    provinces, notes = nesting.findings()
    run.commit.name_regions(provinces)
    run.reading.notes += [*notes, *twins.notes(), *dataset_notes(run.catalog, into, seen)]


def _store_table(run: Run, job: Job, table: Table, source: dict[str, str]) -> None:
    earlier = run.catalog.latest(Slot(job.into, table.region, table.year))
    entry = run.record(job.new_table(table, "load", **_figures(table)), job, source)
    carried = {"satellite"} if has_added(entry, run.catalog) else set()
    if earlier and entry != earlier and (lost := _lost(run.table(earlier), table, carried)):
        text = f"It replaces version {earlier.version} whole, and lacks its {listed(lost)}."
        run.note(entry.address, Note("replaced-whole", text))


def _lost(earlier: Table, table: Table, carried: set[str]) -> list[str]:
    lost = [
        name
        for name in dict.fromkeys(name for name, _ in earlier.blocks)
        if not (table.has(name) or name in carried)
    ]
    lost += ["unit"] if earlier.unit and not table.unit else []
    return lost + (["sector names"] if earlier.sector_labels and not table.sector_labels else [])
