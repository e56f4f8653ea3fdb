"""How the sectors of two datasets correspond, as a map to check and use."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_sizes, size_measures
from ioanalytics.table.block import Block
from ioanalytics.table.calendars import years_apart
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.rules import Blocks, add_block
from ioanalytics.transform.matching.proposal import Match, match_sectors
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.pairing import one_each
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry
from warehouse.writers.maps import doubtful_first, write_map

_DETAILED = 0.95
"""A year with figures for this share of the sectors that the fullest has is good to match by."""

_NAMED_DOUBTS = 3

TableOf = Callable[[Entry], Table]

_ROWS = {
    "output": ("output", "output"),
    "value_added": ("value_added", "gross"),
    "employment": ("satellite", "employment"),
}


def match(
    workspace: Workspace, first: Refs, second: Refs, path: str | os.PathLike[str] | None = None
) -> Outcome:
    """Propose which sectors of `first` go with which of `second`, from codes, names and sizes.

    Provinces are added up for it. The summary is a map with a line a pair, and a `doubt` where the
    evidence does not agree. `path` gets it as a workbook or CSV file, which `build` and `aggregate`
    take as their map. Nothing is stored.
    """
    catalog = workspace.catalog()
    sides = (one_each(catalog.select(ref), "one dataset") for ref in (first, second))
    found = proposal(catalog, workspace.reader().table, *sides)
    notes = [Note("matched", "No line is in doubt.")]
    if not found.is_sure:
        text = f"{doubts_in_words(found)} Check them before you use the map."
        notes = [Note("doubtful-match", text)]
    if path is not None:
        workspace.require_outside(target := Path(path).expanduser())
        if target.suffix.lower() not in (".xlsx", ".csv"):
            raise InputError(f"End '{target}' in .xlsx or .csv.")
        write_map(found, target)
        notes.append(Note("map", f"The map is in {target}; --map takes it."))
    return Outcome(found.pairs, notes_frame(("", note) for note in notes))


def doubts_in_words(found: Match) -> str:
    """How much is in doubt, and the largest such pairs by name."""
    doubtful = doubtful_first(found.pairs).query("doubt != ''").drop_duplicates(["code", "group"])
    named = (
        f"'{line['name'] or line['code']}' with '{line['group_name'] or line['group']}'"
        for line in doubtful.to_dict("records")
    )
    count = len(found.pairs.drop_duplicates(["code", "group"]))
    return (
        f"{len(doubtful)} of {count} pairs of sectors are in doubt, and hold "
        f"{found.doubtful_share:.1%} of the economy: {listed(named, _NAMED_DOUBTS)}."
    )


def proposal(
    catalog: Catalog, table_of: TableOf, first: Sequence[Entry], second: Sequence[Entry]
) -> Match:
    """One match for each list of sectors that `first` has; its lines have a `year` if several."""
    ours, theirs = (whole_by_year(catalog, table_of, side) for side in (first, second))
    nearest = {year: min(theirs, key=lambda other: years_apart(other, year)) for year in ours}
    years_by_lists: dict[tuple[object, ...], list[int]] = {}
    for year, table in ours.items():
        years_by_lists.setdefault((_list_of(table), _list_of(theirs[nearest[year]])), []).append(
            year
        )

    matches, pairs = [], []
    for years in years_by_lists.values():
        # The latest year often has its totals only, which says nothing of the sectors' sizes.
        given = {year: np.count_nonzero(sector_sizes(ours[year])) for year in years}
        detailed = [year for year in years if given[year] >= _DETAILED * max(given.values())]
        closest = min(detailed, key=lambda year: years_apart(year, nearest[year]))
        matches.append(match_sectors(ours[closest], theirs[nearest[closest]]))
        pairs += [matches[-1].pairs.assign(year=year) for year in years]
    if len(matches) == 1:
        return matches[0]
    return Match(
        pd.concat(pairs, ignore_index=True),
        all(each.same_economy for each in matches),
        max(each.doubtful_share for each in matches),
        {code: groups for each in matches for code, groups in each.partners.items()},
    )


def whole_by_year(
    catalog: Catalog, table_of: TableOf, entries: Sequence[Entry]
) -> dict[int, Table]:
    """Each year's sizes by sector, summed over the regions that lie in no other; missing as 0."""
    by_year: dict[int, dict[str, Entry]] = {}
    for entry in entries:
        by_year.setdefault(entry.year, {})[entry.region] = entry
    return {
        year: _summed(
            [
                table_of(e)
                for e in of_year.values()
                if of_year.keys().isdisjoint(catalog.ancestors(e.region))
            ]
        )
        for year, of_year in by_year.items()
    }


def _list_of(table: Table) -> tuple[object, ...]:
    return tuple((code, table.sector_labels.get(code)) for code in table.sectors)


def _summed(tables: list[Table]) -> Table:
    longest = max(tables, key=lambda table: len(table.sectors))
    blocks: Blocks = {}
    for table in tables:
        for measure, block in size_measures(in_unit_of(table, longest)[0]).items():
            if block.rows:
                name, row = _ROWS[measure]
                line = Block.row(row, table.sectors, np.nan_to_num(block.col_sums()))
                add_block(blocks, (name, ""), line)
    codes = (code for table in (longest, *tables) for code in table.sectors)
    return longest.replace(
        sectors=tuple(dict.fromkeys(codes)),
        products=(),
        blocks=blocks,
        sector_labels={k: v for table in tables for k, v in table.sector_labels.items()},
        satellite_units={"employment": longest.employment_unit},
        printed_totals=(),
    )
