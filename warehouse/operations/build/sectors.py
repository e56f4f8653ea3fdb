"""The provinces' accounts on the nation's sectors: the map, and the spread that follows it."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.errors import InputError, listed
from ioanalytics.transform.matching.proposal import Match
from warehouse.engine.nesting import without_nations, without_overlaps
from warehouse.engine.pairing import Nations
from warehouse.engine.run import Run
from warehouse.operations.aggregation.spread import spread_job
from warehouse.operations.build.nation import nearest
from warehouse.operations.build.stages import Stages
from warehouse.operations.gaps import fill
from warehouse.operations.matching import doubts_in_words, proposal
from warehouse.store.entry import Entry
from warehouse.writers.maps import write_map

MOST_IN_DOUBT = 0.1
"""With more of value added in doubtful lines of the map, someone must look before it is used."""


def proposed_map(stages: Stages, accounts: list[Entry], benchmarks: list[Entry]) -> pd.DataFrame:
    """The map that `match` proposes. If any line is in doubt, it is written out for correction."""
    run = stages.run
    found = proposal(run.catalog, run.table, accounts, benchmarks)
    if found.is_sure:
        evidence = " ".join(found.pairs["evidence"])
        kinds = [kind for kind in ("codes", "names", "sizes") if kind in evidence]
        run.note(
            "",
            Note(
                "matched", f"The two lists of sectors were matched by their {' and '.join(kinds)}."
            ),
        )
        return _lines(found)
    # An earlier proposal may hold her corrections.
    names = (f"{stages.into}-map{f'-{number}' if number > 1 else ''}.xlsx" for number in count(1))
    path = next(path for path in map(Path, names) if not path.exists())
    write_map(found, path)
    remedy = f"the coloured lines in {path}, and run the same command with --map {path}."
    if found.doubtful_share > MOST_IN_DOUBT:
        raise InputError(f"{doubts_in_words(found)} Nothing was stored. Correct {remedy}")
    text = f"{doubts_in_words(found)} They were used, and are marked in `detail`. Check {remedy}"
    run.note("", Note("doubtful-match", text))
    return _lines(found)


def _lines(found: Match) -> pd.DataFrame:
    lines = found.pairs.filter(["code", "group", "year"])
    return lines if found.is_sure else lines.assign(doubtful=1.0 * (found.pairs["doubt"] != ""))


def indicator_on_national_sectors(
    stages: Stages, indicator: list[Entry], benchmarks: list[Entry]
) -> list[Entry]:
    """The stage `indicator`: the provinces' finer figures, matched and spread as accounts are."""
    run = stages.run
    found = proposal(run.catalog, run.table, indicator, benchmarks)
    if found.doubtful_share > MOST_IN_DOUBT:
        raise InputError(
            f"The sectors of --indicator do not match the nation's. {doubts_in_words(found)} Bring "
            "it to the nation's sectors with `iow aggregate --onto`, and give that dataset."
        )
    if not found.is_sure:
        run.note("", Note("doubtful-match", f"In --indicator, {doubts_in_words(found)}"))
    regions, into = _provinces(run, indicator, benchmarks[0]), stages.dataset("indicator")
    attached = run.attach(_lines(found))
    return [
        stages.table(spread_job(into, entry, nearest(benchmarks, entry.year), attached))
        for entry in regions
    ]


def on_national_sectors(
    stages: Stages,
    published: list[Entry],
    benchmarks: list[Entry],
    groups: pd.DataFrame,
    indicator: Sequence[Entry],
) -> tuple[list[Entry], list[Entry]]:
    """The provinces' accounts without gaps or overlaps, and the nation's where they are printed."""
    run, into = stages.run, stages.dataset("accounts")
    regions = without_nations(run, published, Nations(run.catalog, benchmarks[0]))
    attached = run.attach(groups)
    provinces, spread = set[tuple[str, int]](), []
    for year in sorted({entry.year for entry in published}):
        of_year = without_overlaps(run, [entry for entry in regions if entry.year == year])
        of_year = _without_idle(run, of_year)
        provinces |= {(entry.region, year) for entry in of_year}
        wholes = [entry for entry in published if entry.year == year and entry not in regions]
        benchmark, guides = nearest(benchmarks, year), _guides(run, indicator, of_year)
        jobs = [spread_job(into, e, benchmark, attached, guides) for e in [*of_year, *wholes[:1]]]
        tables = [stages.table(job) for job in run.each(jobs)]
        if any(run.table(entry).has_missing for entry in tables):
            tables = stages.tables("accounts-filled", fill, tables, national=benchmark)
        spread += tables
    is_province = [(entry.region, entry.year) in provinces for entry in spread]
    return (
        [entry for entry, is_so in zip(spread, is_province, strict=True) if is_so],
        [entry for entry, is_so in zip(spread, is_province, strict=True) if not is_so],
    )


def _provinces(run: Run, entries: list[Entry], national: Entry) -> list[Entry]:
    regions = without_nations(run, entries, Nations(run.catalog, national))
    return [
        entry
        for year in sorted({entry.year for entry in regions})
        for entry in without_overlaps(run, [entry for entry in regions if entry.year == year])
    ]


def _guides(run: Run, indicator: Sequence[Entry], provinces: list[Entry]) -> list[Entry]:
    """The indicator in its year that is nearest to the provinces'."""
    if not (indicator and provinces):
        return []
    year = min({e.year for e in indicator}, key=lambda at: years_apart(at, provinces[0].year))
    guides = [entry for entry in indicator if entry.year == year]
    known = {entry.region for entry in guides}
    absent = [entry.region for entry in provinces if entry.region not in known]
    if len(absent) == len(provinces):
        raise InputError(
            f"--indicator is of {listed(sorted(known))}, and the accounts of {listed(absent)}. "
            "Name the regions alike in both."
        )
    if absent:
        text = f"--indicator lacks {listed(absent)}, where the nation's mix is used."
        run.note("", Note("unused-figures", text))
    return guides


def _without_idle(run: Run, entries: list[Entry]) -> list[Entry]:
    idle = [entry for entry in entries if not sector_sizes(run.table(entry)).any()]
    if idle:
        names = listed(f"{entry.region}/{entry.year}" for entry in idle)
        run.note(
            "", Note("gaps-in-accounts", f"Left out, because they have no figure above 0: {names}.")
        )
    return [entry for entry in entries if entry not in idle]
