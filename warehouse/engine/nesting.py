"""Selected regions that lie in one another: a nation beside its provinces, or their counties."""

from collections.abc import Sequence

from ioanalytics.table import Table
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.arrays import ratio
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.overlaps import overlap_notes
from ioanalytics.table.plausibility import sum_notes
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.table.units import conversion_factor
from warehouse.engine.pairing import Nations
from warehouse.engine.run import Run
from warehouse.store.entry import Entry

_COVERED = 0.99
"""Parts that make up this share of a region are all of it, but for rounding and withheld cells."""


def without_nations(run: Run, entries: Sequence[Entry], nations: Nations) -> list[Entry]:
    """The entries without the nation's own accounts, where provinces stand beside them."""
    catalog = run.catalog
    holders = {above for entry in entries for above in catalog.ancestors(entry.region)}
    whole = {region for region in holders if region in nations or not catalog.parent(region)}
    kept = [
        entry
        for entry in entries
        if entry.region not in whole and not is_total_name(entry.region)
        if not nations.is_only(entry.region)
    ]
    return _noting_the_rest(run, entries, kept or list(entries))


def without_overlaps(run: Run, entries: Sequence[Entry]) -> list[Entry]:
    """Of one year's entries, a region's parts where they make up all of it, and else the region."""
    catalog, kept = run.catalog, list(entries)
    innermost_first = sorted(entries, key=lambda entry: -len(catalog.ancestors(entry.region)))
    holders = {above for entry in entries for above in catalog.ancestors(entry.region)}
    for holder in (entry for entry in innermost_first if entry.region in holders):
        parts = [entry for entry in kept if holder.region in catalog.ancestors(entry.region)]
        whole = run.table(holder)
        together = sum(sector_sizes(in_unit_of(run.table(part), whole)[0]).sum() for part in parts)
        left_out = [holder] if together >= _COVERED * sector_sizes(whole).sum() else parts
        kept = [entry for entry in kept if entry not in left_out]
    return _noting_the_rest(run, entries, kept)


class Coverage:
    """How much of each national table the estimated provinces make up, year by year."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._outputs: dict[tuple[Entry, int], dict[str, float]] = {}

    def add(self, accounts: Entry, estimate: Table, national: Entry) -> None:
        output = float(estimate.by_sector("output").sum())
        if estimate.unit and national.unit:
            output *= conversion_factor(estimate.unit, national.unit)
        self._outputs.setdefault((national, accounts.year), {})[accounts.region] = output

    def note_excess(self) -> None:
        ancestors = self._run.catalog.ancestors
        for (national, _), outputs in self._outputs.items():
            nation = self._run.table(national)
            outermost = [v for k, v in outputs.items() if outputs.keys().isdisjoint(ancestors(k))]
            shares = ratio(outermost, nation.by_sector("output").sum())
            self._run.reading.notes += sum_notes(shares.tolist(), nation)


def _noting_the_rest(run: Run, entries: Sequence[Entry], kept: list[Entry]) -> list[Entry]:
    left_out = {entry.region for entry in entries} - {entry.region for entry in kept}
    run.reading.notes += overlap_notes(sorted(left_out))
    return kept
