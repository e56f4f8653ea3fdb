"""What an earlier `build` left in a dataset, and this one no longer has."""

from collections.abc import Sequence

from ioanalytics.accuracy.audit import MOST_GAP_TO_NATION
from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from warehouse.engine.models import in_model
from warehouse.engine.run import Run
from warehouse.operations.build.nation import share_of_nation
from warehouse.operations.build.published_figures import accounts_behind
from warehouse.operations.load.datasets import source_of
from warehouse.store.entry import Entry

_WHOLE_NATION = 0.98
"""Provinces with this share of their nation leave no room for another."""


def settle_former_regions(run: Run, tables: Sequence[Entry], stage_datasets: set[str]) -> None:
    """Drop the provinces that the new ones replace, and name those that stay beside them.

    Provinces may be built one at a time, so an earlier one stays unless it would count twice.
    """
    dropped: list[Entry] = []
    kept: list[Entry] = []
    for dataset, year in dict.fromkeys((entry.dataset, entry.year) for entry in tables):
        new = [entry for entry in tables if (entry.dataset, entry.year) == (dataset, year)]
        former = [entry for entry in run.catalog.tables_of(dataset, year) if entry not in new]
        replaced = _replaced(run, new, former) if former else []
        dropped += replaced
        kept += [entry for entry in former if entry not in replaced]
    for entry in dropped:
        run.drop(entry)
    places = {(entry.region, entry.year) for entry in dropped}
    for slot in list(run.catalog.slots):
        is_stage = slot.dataset in stage_datasets and not slot.result
        stage = run.catalog.latest(slot) if is_stage and slot[1:3] in places else None
        if stage and all(done.entry != stage for done in run.done):
            run.drop(stage)
    _drop_results_of_former_model(run, tables)
    if dropped:
        text = (
            f"{_names(dropped)} of an earlier run is not in these accounts, and would count twice "
            "beside them. It was dropped; `iow history` still has it."
        )
        run.note("", Note("former-regions", text))
    if kept:
        run.note("", Note("earlier-regions", f"{_names(kept)} of an earlier run stays as it is."))


def _drop_results_of_former_model(run: Run, tables: Sequence[Entry]) -> None:
    """Provinces that were joint and now stand alone cannot have such results made again."""
    alone = {entry.slot for entry in tables if not in_model(entry)}
    slots = [slot for slot in run.catalog.slots if slot.belongs_to_table and slot.table in alone]
    results = filter(None, map(run.catalog.latest, slots))
    stale = [entry for entry in results if run.catalog.inputs_as(entry, "province")]
    for entry in stale:
        run.drop(entry)
    if names := listed(dict.fromkeys(entry.result for entry in stale)):
        text = f"These results needed the joint model of an earlier run, and were dropped: {names}."
        run.note("", Note("left-the-model", text))


def _replaced(run: Run, new: list[Entry], former: list[Entry]) -> list[Entry]:
    if in_model(new[0]):
        return former
    nation = run.table(run.catalog.inputs_as(new[0], "national")[0])
    ours, theirs = (
        sum(share_of_nation(run.table(entry), nation) for entry in side) for side in (new, former)
    )
    has_new_regions = any(
        entry.version == 1 and entry.commit_number > run.catalog.head for entry in new
    )
    is_too_much = has_new_regions and ours + theirs > 1 + MOST_GAP_TO_NATION
    if ours >= _WHOLE_NATION or is_too_much:
        return former
    # A file that was revised is whole, and a rest of the country belongs to its model.
    sources = dict(filter(None, (_source(run, entry) for entry in new)))
    return [entry for entry in former if _is_superseded(run, entry, sources)]


def _source(run: Run, estimate: Entry) -> tuple[str | None, str | None] | None:
    """The name and the checksum of the file that a province's accounts came from."""
    stages = accounts_behind(run.catalog, estimate)
    return (source_of(stages[-1]), source_of(stages[-1], "sha256")) if stages else None


def _is_superseded(run: Run, entry: Entry, sources: dict[str | None, str | None]) -> bool:
    if (source := _source(run, entry)) is None:
        return in_model(entry)
    name, digest = source
    return digest is not None and sources.get(name, digest) != digest


def _names(entries: Sequence[Entry]) -> str:
    return listed(dict.fromkeys(entry.region for entry in entries))
