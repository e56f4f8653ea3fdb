"""Estimates for the withheld cells of accounts."""

from collections.abc import Sequence

from ioanalytics.balance.withheld import fill_accounts
from ioanalytics.table.accounts import missing_cells, missing_notes
from ioanalytics.table.calendars import years_apart
from warehouse.engine.job import Contents, Job, Made, Step, as_columns
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import one_each
from warehouse.engine.run import Run, writing
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Selection
from warehouse.store.entry import Entry

Gaps = dict[Entry, set[tuple[str, str, str]]]


def fill(
    workspace: Workspace,
    ref: Selection,
    *,
    national: str | Entry | None = None,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Estimate the withheld cells of accounts from their printed totals and their other years.

    Select the nation's accounts too, if they were printed. `national` is a table on the same
    sectors, whose mix is the last resort. The default dataset is `DATASET-filled`, and the view
    `estimated_cells` marks each estimate.
    """
    with writing(workspace, "fill", keep_going) as run:
        entries = one_each(run.catalog.select(ref), "one dataset")
        mix = run.catalog.select_one(national) if isinstance(national, str) else national
        gaps: Gaps = {entry: set(missing_cells(run.table(entry))) for entry in entries}
        together: dict[tuple[int, frozenset[str]], list[Entry]] = {}
        for entry in entries:
            together.setdefault((entry.year, frozenset(run.table(entry).sectors)), []).append(entry)
        for members in run.each(list(together.values())):
            with run.attempt(members[0].address):
                for job in _jobs(run, members, gaps, mix, into or f"{members[0].dataset}-filled"):
                    run.execute(job)
    return run.outcome()


def _jobs(run: Run, members: list[Entry], gaps: Gaps, mix: Entry | None, into: str) -> list[Job]:
    """One for the year's tables with gaps, and a plain copy of each of the others."""
    whole = [entry for entry in members if not gaps[entry]]
    jobs = [Job(FILL, into, {"source": [entry]}) for entry in whole]
    if with_gaps := [entry for entry in members if gaps[entry]]:
        inputs = {
            "source": with_gaps,
            "peer": whole,
            "other_year": [donor for entry in with_gaps for donor in _donors(entry, gaps)],
            "national": [mix] if mix else [],
        }
        parents = {entry.region: run.catalog.parent(entry.region) for entry in members}
        jobs.append(Job(FILL, into, inputs, {"parents": parents}))
    return jobs


def _donors(entry: Entry, gaps: Gaps) -> list[Entry]:
    """The region's nearest years that give a cell which this one withholds."""
    others = [other for other in gaps if other.region == entry.region and other != entry]
    wanted, donors = set(gaps[entry]), []
    for other in sorted(others, key=lambda other: years_apart(other.year, entry.year)):
        if wanted - gaps[other]:
            donors.append(other)
            wanted &= gaps[other]
    return donors


def _fill(job: Job, contents: Contents) -> Sequence[Made]:
    sources, peers, other_years, mix = (
        [contents.table(entry) for entry in job.inputs.get(role, ())]
        for role in ("source", "peer", "other_year", "national")
    )
    filled = fill_accounts(
        [*sources, *peers],
        other_years=other_years,
        national=next(iter(mix), None),
        parents=job.parameters.get("parents"),
    )
    made = []
    for table in filled.tables[: len(sources)]:
        estimates = filled.estimates[filled.estimates["region"] == table.region]
        table = table.replace(notes=[*table.notes, *missing_notes(table)])
        rows = {"estimates": as_columns(estimates.drop(columns="region"))}
        made.append(job.new_table(table, "fill", rows, estimated=len(estimates)))
    return made


FILL = Step("fill", _fill, corrected_in="0.3.0")
