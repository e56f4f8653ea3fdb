"""Which national table, survey or side-file rows go with a table."""

from collections.abc import Sequence

import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.calendars import calendar_notes, distance_notes
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import spelling
from warehouse.engine.job import Contents
from warehouse.readers.side_files.units import Amounts
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry


class Nations:
    """The tables that a `--national` reference selects."""

    def __init__(self, catalog: Catalog, ref: str | Entry) -> None:
        self._catalog, self._ref = catalog, ref
        self._any_year = isinstance(ref, Entry) or parse_ref(ref).names_one_year
        self._by_region: dict[str, list[Entry]] = {}
        for entry in [ref] if isinstance(ref, Entry) else catalog.select(ref):
            self._by_region.setdefault(entry.region, []).append(entry)

    def __contains__(self, region: str) -> bool:
        return region in self._by_region

    def is_only(self, region: str) -> bool:
        return list(self._by_region) == [region]

    def of(self, accounts: Entry) -> Entry:
        """The table of the nearest region that the accounts' region lies in, for their year."""
        candidates = self._of_region(accounts.region)
        of_year = [entry for entry in candidates if self._any_year or entry.year == accounts.year]
        if not of_year:
            first = candidates[-1]
            raise InputError(
                f"'{self._ref}' has no table for {accounts.year}, only for "
                f"{listed(sorted({entry.year for entry in candidates}), 30)}. Project one, or name "
                f"a year to use for all: --national {first.address.partition('@')[0]}."
            )
        return only(of_year, f"'{self._ref}'")

    def _of_region(self, region: str) -> list[Entry]:
        if len(self._by_region) == 1:
            return next(iter(self._by_region.values()))
        for above in self._catalog.ancestors(region):
            if above in self._by_region:
                return self._by_region[above]
        raise InputError(
            f"'{self._ref}' holds {listed(self._by_region)}, and none is known to contain "
            f"{region}. Name one, or give its parent in a regions file."
        )


def pairing_notes(national: Entry, accounts: Entry, contents: Contents) -> list[Note]:
    projected_from = zip(national.inputs, contents.inputs_of(national), strict=True)
    benchmarks = [used.year for link, used in projected_from if link.role == "benchmark"]
    notes = distance_notes(accounts.year, benchmarks or [national.year])
    if national.year != accounts.year:
        text = (
            f"The national table of {national.year} was used for {accounts.year} without "
            "adjustment. Growth and inflation between these years make the region seem larger or "
            "smaller. `iow project` updates a table to another year; `iow build` does so itself if "
            "the accounts have the nation's totals."
        )
        notes.append(Note("other-year", text))
        notes += calendar_notes(
            [national.year, accounts.year], f"The estimate of {accounts.region}"
        )
    if "-" in accounts.region and not accounts.region.startswith(national.region):
        text = (
            f"Judging by its code, {accounts.region} is not a part of the nation "
            f"{national.region}. Check that this is the right national table."
        )
        notes.append(Note("other-nation", text))
    return notes


def inherited_doubts(national: Entry, estimate: Table, contents: Contents) -> list[Note]:
    """The nation's warnings that hold for a province which takes the nation's satellites."""
    topics = {note.topic for note in estimate.notes}
    if topics.isdisjoint(("national-satellites", "satellites-scaled")):
        return []
    return [note for note in contents.notes(national) if note.topic == "satellites-follow-prices"]


def only(entries: Sequence[Entry], what: str) -> Entry:
    if len(entries) > 1:
        names = listed(entry.address for entry in entries)
        raise InputError(f"{what} could mean {names}. Name one dataset.")
    return entries[0]


def one_each(entries: Sequence[Entry], into: str | None) -> Sequence[Entry]:
    """Refuse tables that would overwrite each other in one dataset."""
    seen: dict[tuple[str, str, int], Entry] = {}
    for entry in entries:
        other = seen.setdefault((into or entry.dataset, entry.region, entry.year), entry)
        if other is not entry:
            raise InputError(
                f"{other.address} and {entry.address} would be written to the same place. Select "
                "one dataset at a time."
            )
    return entries


def with_truths(
    catalog: Catalog, entries: Sequence[Entry], truth: Refs
) -> tuple[list[tuple[Entry, Entry]], list[Note]]:
    """Each table with the known one of its region and year, and a note on those that have none."""
    truths = catalog.select(truth)
    by_place: dict[tuple[str, int], list[Entry]] = {}
    for entry in truths:
        by_place.setdefault((entry.region, entry.year), []).append(entry)
    others = [entry for entry in entries if entry not in truths] or list(entries)
    pairs = [
        (entry, only(by_place[entry.region, entry.year], "The truth"))
        for entry in others
        if (entry.region, entry.year) in by_place
    ]
    if not pairs:
        raise InputError(
            f"No table has a known one of the same region and year. The known ones are "
            f"{listed(entry.address for entry in truths)}."
        )
    alone = [entry.address for entry in others if (entry.region, entry.year) not in by_place]
    text = (
        "Left out, because there is no known table of the same region and year: "
        f"{listed(alone, 3)}."
    )
    return pairs, [Note("unpaired", text)] if alone else []


def cells_of(amounts: Amounts | None, entry: Entry) -> Amounts | None:
    """The lines of a side file that speak of one table."""
    return amounts and amounts.with_lines(lines_about(amounts.lines, entry))


def lines_about(lines: pd.DataFrame, entry: Entry) -> pd.DataFrame:
    if "region" in lines:
        is_its = lines["region"].map(spelling).str.casefold() == spelling(entry.region).casefold()
        lines = lines[is_its].drop(columns="region")
    return lines[lines["year"] == entry.year].drop(columns="year") if "year" in lines else lines


def require_cells_used(amounts: Amounts | None, entries: Sequence[Entry]) -> list[Note]:
    """An error if no known cell belongs to the selected tables; a note if some do not."""
    if amounts is None:
        return []
    cells = amounts.lines
    regions = sorted({entry.region for entry in entries})
    if "region" not in cells and len(regions) > 1 and cells["value"].any():
        raise InputError(
            f"The given cells name no region, and would hold in each of {listed(regions)}. Add a "
            "column region, or select one region."
        )
    used = {line for entry in entries for line in lines_about(cells, entry).index}
    if not used:
        raise InputError("None of the given cells has the region and year of a selected table.")
    text = f"{len(cells) - len(used)} of the given cells are for other regions or years."
    return [Note("cells-unused", text)] if len(used) < len(cells) else []
