"""From a national table and the provinces' accounts to every province's analyzed table."""

import dataclasses
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from ioanalytics.regionalize.methods import find_method, why_unusable
from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import UnclearUnit
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import one_each
from warehouse.engine.run import Run, writing
from warehouse.engine.stage_names import all_stages, computed_stages
from warehouse.engine.workspace import Workspace
from warehouse.operations.analysis.operation import analyze
from warehouse.operations.build.audit import (
    note_regions_left_out,
    record_audit,
    require_published_figures,
)
from warehouse.operations.build.conforming import (
    as_accounts,
    has_jobs_alone,
    in_currency_of,
    with_jobs_of,
)
from warehouse.operations.build.file_names import regions_in_names
from warehouse.operations.build.leftovers import settle_former_regions
from warehouse.operations.build.nation import (
    of_every_year,
    of_this_nation,
    require_comparable,
    symmetric_at_basic_prices,
)
from warehouse.operations.build.sectors import (
    indicator_on_national_sectors,
    on_national_sectors,
    proposed_map,
)
from warehouse.operations.build.stages import Stages
from warehouse.operations.build.summary import summary_of
from warehouse.operations.build.trade import read_trade_of, with_their_trade
from warehouse.operations.gaps import fill
from warehouse.operations.interregional import interregional
from warehouse.operations.load.operation import load
from warehouse.operations.provinces import regionalize
from warehouse.operations.report import write_reports
from warehouse.readers.files.errors import as_read_error
from warehouse.readers.layout.errors import MissingMetadata, UnclearLayout
from warehouse.readers.layout.model import Field
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.maps import read_map
from warehouse.store.address import require_name
from warehouse.store.entry import Entry

Given = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]

_FILE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")


def build(
    workspace: Workspace,
    accounts: Given,
    national: Given,
    *,
    map: Source | Mapping[str, str] | None = None,
    method: str = "auto",
    joint: bool = False,
    into: str = "provinces",
    figure: str | None = None,
    unit: str | None = None,
    region: str | None = None,
    year: int | str | None = None,
    sheet: str | Sequence[str] = (),
    keep_going: bool = False,
    trade: Source | None = None,
    exchange_rate: float | Source | None = None,
    indicator: Given | None = None,
) -> Outcome:
    """Estimate and analyze every province's table for every year, and write a report.

    `accounts` and `national` are files or references; `figure`, `unit`, `region`, `year` and
    `sheet` are as in `load`, for the accounts. Without a `map`, the two lists of sectors are
    matched. If any line is in doubt, a workbook to correct is written to the current folder; with
    over a tenth of value added in doubt, nothing is stored. `exchange_rate` is the accounts'
    currency for one of the table's: a number, or `year, value`. `indicator` has finer figures by
    sector and province, such as jobs, which guide the spread of coarse accounts.
    `trade` gives the provinces' exports abroad and total imports, as `region, year, exports,
    imports` and optionally `code`. With `joint`, the provinces add up to the nation. The stages
    are kept as `INTO-STAGE`.
    """
    require_name(into, "dataset")
    methods = sorted({name.strip().lower() for name in method.split(",")})
    for name in methods:
        find_method(name)
    options = {"figure": figure, "unit": unit, "region": region, "year": year, "sheet": sheet}
    may_create = bool(_files(accounts) and _files(national))
    with writing(workspace, "build", keep_going, may_create=may_create) as run:
        stages = Stages(workspace, run, into)
        published = _accounts(stages, accounts, {k: v for k, v in options.items() if v})
        benchmarks = symmetric_at_basic_prices(stages, _national(stages, national, published))
        _require_in_order(published, benchmarks[0])
        published = as_accounts(stages, of_this_nation(run, published, benchmarks[0].region))
        if exchange_rate is not None:
            benchmarks = in_currency_of(stages, benchmarks, published[0], exchange_rate)
        require_comparable(run, published, benchmarks)
        needs_jobs = has_jobs_alone(run.table(published[0]), run.table(benchmarks[0]))
        if not needs_jobs:
            _require_usable(run, methods, benchmarks[0], published[0])
        groups = (
            proposed_map(stages, published, benchmarks)
            if map is None
            else read_map(map, run.reading)
        )
        guides = _indicator(stages, indicator, benchmarks)

        customs = None if trade is None else read_trade_of(run, trade, published, benchmarks[0])
        if any(run.table(entry).has_missing for entry in published):
            published = stages.tables("filled", fill, published)
        if customs and not customs.by_national_sectors:
            published = with_their_trade(stages, published, customs.lines)
        provinces, wholes = on_national_sectors(stages, published, benchmarks, groups, guides)
        if needs_jobs:
            benchmarks = with_jobs_of(stages, benchmarks, provinces, wholes)
        if customs and customs.by_national_sectors:
            provinces = with_their_trade(stages, provinces, customs.lines)
        nations = of_every_year(stages, benchmarks, provinces, wholes)
        estimate = interregional if joint else regionalize
        tables = [
            table
            for name in methods
            for year, nation in nations.items()
            for table in stages.tables(
                name if methods[1:] else "",
                estimate,
                [entry for entry in provinces if entry.year == year],
                nation,
                method=name,
                keep_going=keep_going,
            )
        ]
        require_published_figures(run, tables)
        note_regions_left_out(run, published, tables)
        analyze(stages.workspace, tables, keep_going=keep_going)
        settle_former_regions(run, tables, all_stages(into) - {stages.dataset("national")})
        record_audit(run, tables, [*benchmarks, *wholes])
    if not tables:
        return run.outcome(pd.DataFrame())
    files, failures = _reports(workspace, into, tables)
    outcome = run.outcome(summary_of(workspace, tables).assign(**files))
    outcome = dataclasses.replace(outcome, failures=(*outcome.failures, *failures))
    written = frozenset(done.entry.address for done in run.done if done.is_new)
    return dataclasses.replace(outcome, computed=written)


def _reports(
    workspace: Workspace, into: str, tables: list[Entry]
) -> tuple[Mapping[str, str | None], list[str]]:
    """The paths of the page and the workbook, or else why not. The commit is made by now."""
    root = workspace.folder.root
    files = {"report": root / f"{into}.html", "workbook": root / f"{into}.xlsx"}
    datasets = sorted({entry.dataset for entry in tables})
    try:
        write_reports(workspace, list(files.values()), datasets, None, False)
    except (InputError, OSError) as error:
        failure = (
            f"The tables were stored, but the report could not be written: {error} Write it with "
            f"`iow report {' '.join(datasets)} -o FILE.html`, or FILE.xlsx."
        )
        return dict.fromkeys(files), [failure]
    return {name: str(path) for name, path in files.items()}, []


def _files(given: Given) -> list[Path]:
    """The files that an argument names; none if it names stored tables."""
    items = [given] if isinstance(given, str | os.PathLike) else list(given)
    paths = [Path(item) for item in items]
    files = [path for path in paths if path.is_file() or path.suffix.lower() in _FILE_ENDINGS]
    if files and files != paths:
        raise InputError("Give either files or stored tables for one argument, not both.")
    return files


def _stored(stages: Stages, given: Given) -> list[Entry]:
    refs = [str(given)] if isinstance(given, str | os.PathLike) else [str(ref) for ref in given]
    entries = list(one_each(stages.run.catalog.select(refs), "one dataset"))
    if taken := {entry.dataset for entry in entries} & {stages.into, *computed_stages(stages.into)}:
        raise InputError(f"This would write over its input {listed(taken)}. Choose another --into.")
    return entries


def _accounts(stages: Stages, given: Given, options: dict[str, Any]) -> list[Entry]:
    if files := _files(given):
        with _options_of_load():
            entries = _loaded(stages, files, options)
    elif options:
        raise InputError(f"--{next(iter(options))} is for files of accounts, and these are stored.")
    else:
        entries = _stored(stages, given)
    return entries


def _loaded(stages: Stages, files: list[Path], options: dict[str, Any]) -> list[Entry]:
    """Several files that name no region are each of the one that their name tells."""
    try:
        return stages.tables("published", load, files, **options)
    except UnclearLayout as error:
        regions = regions_in_names(files)
        if Field.REGION not in error.fields or regions is None:
            raise
    text = f"The files name no region, so their names were taken for that: {listed(regions)}."
    stages.run.note("", Note("doubtful-reading", text))
    entries = []
    for region in dict.fromkeys(regions):
        own = [path for path, name in zip(files, regions, strict=True) if name == region]
        entries += stages.tables("published", load, own, **options, region=region)
    return entries


def _indicator(stages: Stages, given: Given | None, benchmarks: list[Entry]) -> list[Entry]:
    if given is None:
        return []
    with _options_of_load():
        files = _files(given)
        entries = stages.tables("finer", load, files) if files else _stored(stages, given)
    entries = of_this_nation(stages.run, entries, benchmarks[0].region)
    return indicator_on_national_sectors(stages, entries, benchmarks)


def _national(stages: Stages, given: Given, accounts: list[Entry]) -> list[Entry]:
    """A file that names no region is of the one that the provinces lie in."""
    if not (files := _files(given)):
        return _stored(stages, given)
    with _options_of_load():
        try:
            return stages.tables("national", load, files)
        except MissingMetadata as error:
            if Field.REGION not in error.fields:
                raise
        above = stages.run.catalog.ancestors(accounts[-1].region)
        return stages.tables("national", load, files, region=above[-1] if above else "nation")


@contextmanager
def _options_of_load() -> Iterator[None]:
    """`build` takes few of the options that settle a doubt about a file, so say where they go."""
    try:
        yield
    except (UnclearLayout, UnclearUnit) as error:
        raise as_read_error(error).with_remedy(
            "If `iow build` does not have the option that is needed, first run `iow load FILE "
            "--into NAME` with it. Then give NAME to `iow build` in place of the file."
        ) from None


def _require_in_order(accounts: list[Entry], national: Entry) -> None:
    flows = [entry for entry in accounts if entry.kind != "accounts"]
    if flows and {entry.region for entry in accounts} == {national.region}:
        raise InputError(
            f"{flows[0].address} is a table of flows of the nation. The provinces' accounts come "
            "first, and the national table after --national."
        )


def _require_usable(run: Run, methods: list[str], national: Entry, accounts: Entry) -> None:
    for name in methods:
        if reason := why_unusable(name, run.table(national), run.table(accounts)):
            raise InputError(f"{name} cannot run on these data: {reason}. Choose another method.")
