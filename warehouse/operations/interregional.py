"""Provinces estimated together, so that they add up to the nation and trade with each other."""

from collections.abc import Sequence

from ioanalytics.multiregion.estimation import estimate_interregional
from ioanalytics.regionalize.methods import find_method
from ioanalytics.regionalize.options import DEFAULT_DELTA
from ioanalytics.table.arrays import ratio
from ioanalytics.table.errors import InputError
from warehouse.engine.job import Contents, Job, Latecomers, Made, Step
from warehouse.engine.latecomers import JOINT_STEP, latecomers, with_ancestors
from warehouse.engine.models import trade_made
from warehouse.engine.nesting import without_nations, without_overlaps
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import Nations, inherited_doubts, one_each, pairing_notes
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.distances import read_distances
from warehouse.store.catalog import Catalog, Selection
from warehouse.store.entry import Entry, Slot


def interregional(
    workspace: Workspace,
    accounts: Selection,
    national: str | Entry,
    *,
    method: str = "auto",
    delta: float | None = None,
    distances: Source | None = None,
    rest: bool | None = None,
    keep_published: bool = False,
    into: str = "interregional",
    keep_going: bool = False,
) -> Outcome:
    """Estimate each year's provinces together, so that they add up to the nation.

    It stores their tables, the trade between them, and the results behind the views
    `national_export_origins`, `interregional_exports` and `interregional_multipliers`. `rest`
    gathers the provinces without accounts in one region; by default that happens if the regions
    file lists more provinces, or these make under 95% of national output.
    """
    takes_delta = "delta" in find_method(method).options
    if delta is not None and not takes_delta:
        raise InputError(f"--delta has no effect on {method}; it is for flq, aflq and sflq.")
    with writing(workspace, "interregional", keep_going) as run:
        catalog = run.catalog
        nations = Nations(catalog, national)
        spacing = None if distances is None else read_distances(distances, run.reading)
        groups: dict[tuple[Entry, int], list[Entry]] = {}
        for entry in without_nations(run, one_each(catalog.select(accounts), into), nations):
            with run.attempt(entry.address):
                nation = nations.of(entry)
                if entry.region != nation.region:
                    groups.setdefault((nation, entry.year), []).append(entry)
        planned = []
        for (nation, year), selected in groups.items():
            provinces = without_overlaps(run, selected)
            lacking = _lacks_a_listed_province(catalog, nation, provinces)
            parameters = {
                "method": method,
                "delta": (DEFAULT_DELTA if delta is None else delta) if takes_delta else None,
                "distances": run.attach(spacing),
                "rest": (lacking or None) if rest is None else rest,
                "keep_published": keep_published or None,
            }
            inputs = {"national": [nation], "accounts": provinces}
            job = Job(INTERREGIONAL, into, inputs, parameters)
            planned.append((f"{nation.region}/{year}", [job]))
        for about, (job,) in run.each_planned(planned):
            with run.attempt(about):
                run.execute(job)
    return run.outcome()


def _interregional(job: Job, contents: Contents) -> list[Made]:
    national, given = job.input("national"), job.parameters
    model = estimate_interregional(
        contents.table(national),
        [contents.table(entry) for entry in job.inputs["accounts"]],
        method=given["method"],
        delta=DEFAULT_DELTA if given.get("delta") is None else given["delta"],
        distances=job.attached("distances", contents),
        rest=given.get("rest"),
        keep_published=bool(given.get("keep_published")),
    )
    method, made = f"interregional {given['method']}", []
    notes = pairing_notes(national, job.input("accounts"), contents)
    notes += inherited_doubts(national, model.tables[0], contents)
    for at, (table, trade) in enumerate(
        zip(model.tables, trade_made(job, model, method), strict=True)
    ):
        share = ratio(model.trade[:, at, at].sum(), model.trade[:, :, at].sum())
        noted = table.replace(notes=[*notes, *table.notes])
        made += [job.new_table(noted, method, self_supply=float(share)), trade]
    return made


def _lacks_a_listed_province(catalog: Catalog, nation: Entry, provinces: Sequence[Entry]) -> bool:
    listed = {code for code, region in catalog.regions.items() if region.parent == nation.region}
    return bool(listed - with_ancestors(catalog, provinces))


def _with_provinces(catalog: Catalog, job: Job, late: list[Entry]) -> Job:
    """A rest of the country that stood in for the late provinces is no longer asked for."""
    nation, earlier = job.input("national"), job.inputs["accounts"]
    stood_in = job.parameters.get("rest") and _lacks_a_listed_province(catalog, nation, earlier)
    if stood_in and not _lacks_a_listed_province(catalog, nation, [*earlier, *late]):
        return job.extended("accounts", late, rest=None)
    return job.extended("accounts", late)


def _former_members(catalog: Catalog, job: Job, made: Sequence[Slot]) -> list[Entry]:
    """The tables of an earlier model of this nation and year that the new one does not have."""
    others = (e for e in catalog.tables_of(job.into, made[0].year) if e.slot not in made)
    return [
        entry
        for entry in others
        if entry.step == INTERREGIONAL.name
        if catalog.inputs_as(entry, "national")[0].region == job.input("national").region
    ]


INTERREGIONAL = Step(
    JOINT_STEP,
    _interregional,
    Latecomers(latecomers, _with_provinces),
    _former_members,
    corrected_in="0.3.0",
)
