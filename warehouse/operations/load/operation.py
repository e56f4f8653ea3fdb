"""Tables from files, frames or Python objects into the warehouse."""

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, cast

import pandas as pd

from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.table import Table
from ioanalytics.table.block import Block
from ioanalytics.table.categories import VALUATIONS
from ioanalytics.table.errors import InputError, require_choice
from ioanalytics.table.rules import checked_prices
from ioanalytics.table.spelling import tidy
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.operations.load.loading import Loading, dry_outcome
from warehouse.operations.load.marking import mark_sources
from warehouse.operations.load.multiregion import load_multiregion
from warehouse.operations.load.names import known_names, listed_regions, regions_shown
from warehouse.operations.load.reading import FilePath, read_sources
from warehouse.operations.load.spellings import Spellings
from warehouse.operations.load.stated import Stated
from warehouse.operations.load.storing import store_tables
from warehouse.readers.dispatch import multiregion_sources
from warehouse.readers.files.archives import with_archives_unpacked
from warehouse.readers.files.patterns import expanded
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.metadata import parse_metadata
from warehouse.readers.layout.model import FIGURES, Field, Metadata
from warehouse.readers.layout.pieces import Piece, tables_from_pieces
from warehouse.readers.layout.records import Source
from warehouse.readers.layout.toml_file import read_layout
from warehouse.readers.multiregion.files import MultiRegionSource
from warehouse.readers.side_files.labels import LABELS, REGIONS
from warehouse.readers.side_files.plain import read_keyed
from warehouse.store.address import require_name
from warehouse.store.catalog import Catalog

_APART = "Load Table objects apart from files and frames."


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
    _require_sound_options(into, dry_run, mark, save_layout, axis, figure, valuation)
    price_base = None if prices is None else checked_prices(prices)
    stated = Stated(unit, axis, valuation, price_base, satellite_units or {})
    flags = _flags(stated, region, year, figure)
    loading = _prepare(workspace, None if dry_run else into, labels, regions, stated, flags)
    sheets = [sheet] if isinstance(sheet, str) else sheet
    panels = None if layout is None else read_layout(Path(layout))
    first, others = _first_and_others(sources)
    if mark is not None:
        everything = [first, *others]
        return mark_sources(everything, Path(mark), loading.reading, loading.given, sheets, panels)
    if isinstance(first, Table):
        return _load_tables(loading, ((_as_table(item), []) for item in chain([first], others)))
    everything = [first, *others]
    if panels is None and (wholes := _multiregion(everything, loading.reading, sheets)):
        return load_multiregion(loading, wholes)
    with with_archives_unpacked(map(_as_file, everything)) as files:
        reading, given = loading.reading, loading.given
        pieces, text = read_sources(files, reading, given, sheets, panels, save_layout)
        return dataclasses.replace(_load_pieces(loading, pieces), layout=text)


def _require_sound_options(
    into: str | None,
    dry_run: bool,
    mark: FilePath | None,
    save_layout: FilePath | None,
    axis: str | None,
    figure: str | None,
    valuation: str | None,
) -> None:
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


def _flags(
    stated: Stated, region: str | None, year: int | str | None, figure: str | None
) -> Metadata:
    values = {
        Field.REGION: region,
        Field.YEAR: year,
        Field.FIGURE: figure,
        Field.UNIT: stated.unit,
        Field.AXIS: stated.axis,
        Field.VALUATION: stated.valuation,
        Field.PRICES: stated.prices,
    }
    return parse_metadata({name: tidy(str(v)) for name, v in values.items() if v is not None})


def _prepare(
    workspace: Workspace,
    into: str | None,
    labels: Source | None,
    regions: Source | None,
    stated: Stated,
    flags: Metadata,
) -> Loading:
    reading, catalog = workspace.reading(), Catalog(workspace.folder)
    named = None if labels is None else read_keyed(labels, LABELS, reading)
    spellings = Spellings(catalog)
    places = [] if regions is None else listed_regions(read_keyed(regions, REGIONS, reading))
    places = list(map(spellings.on_region, places))
    given = Given(flags, known_names([*catalog.regions.values(), *places], named))
    return Loading(workspace, catalog, reading, into, given, stated, named, places, spellings)


def _first_and_others(sources: object) -> tuple[Any, Iterator[Any]]:
    """Tables may come from a generator, so the others are not read yet."""
    is_one = isinstance(sources, str | os.PathLike | pd.DataFrame | Table | MultiRegionTable)
    items = expanded([sources] if is_one else cast("Iterable[Any]", sources))
    first = next(items, None)
    if first is None:
        raise InputError("There is nothing to load.")
    return first, items


def _as_table(item: object) -> Table:
    if not isinstance(item, Table):
        raise InputError(_APART)
    return item


def _as_file(item: Source | Table) -> Path | pd.DataFrame:
    if isinstance(item, Table | MultiRegionTable):
        raise InputError(_APART)
    return item if isinstance(item, pd.DataFrame) else Path(item)


def _multiregion(
    sources: list[Any], reading: Reading, sheets: Sequence[str]
) -> Sequence[MultiRegionSource | MultiRegionTable]:
    """All the sources if any is or holds a multi-region table, and else none."""
    tables = [source for source in sources if isinstance(source, MultiRegionTable)]
    files = [_as_file(source) for source in sources if not isinstance(source, MultiRegionTable)]
    if tables:
        return [*tables, *(MultiRegionSource(file, reading, sheets) for file in files)]
    return multiregion_sources(files, reading, sheets)


def _load_pieces(loading: Loading, pieces: list[Piece]) -> Outcome:
    pieces = list(map(loading.spellings.on_piece, pieces))
    loading.receipt.headings |= {piece.year: piece.headings for piece in pieces if piece.headings}
    sales = {f"{piece.region}/{piece.year}": piece.sales for piece in pieces if piece.sales}
    shown = regions_shown(pieces, [*loading.catalog.regions.values(), *loading.places])
    loading = dataclasses.replace(loading, places=[*shown, *loading.places])
    tables = list(tables_from_pieces(map(loading.stated.on_piece, pieces)))
    return _load_tables(loading, tables, sales)


def _load_tables(
    loading: Loading, found: Iterable[tuple[Table, list[Path]]], sales: Mapping[str, Block] = {}
) -> Outcome:
    tables = (
        (loading.finished(loading.spellings.on_table(table), bool(paths)), paths)
        for table, paths in found
    )
    if loading.into is None:
        return dry_outcome(loading, [table for table, _ in tables])
    # Tables from files are all checked before the lock is taken; those of a generator are streamed.
    checked = list(tables) if isinstance(found, list) else []
    with writing(loading.workspace, "load", may_create=True) as run:
        run.reading.notes += loading.reading.notes
        run.commit.name_regions(loading.places)
        store_tables(run, chain(checked, tables), loading.into, sales)
    return loading.with_receipt(run.outcome(run.table_summary().drop(columns="method")))
