"""Provinces estimated together, and their model rebuilt from the store."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ioanalytics.arrays import ratio
from ioanalytics.errors import InputError
from ioanalytics.interregional.estimation import estimate_interregional
from ioanalytics.interregional.model import Interregional
from ioanalytics.regionalize.methods import find_method
from ioanalytics.regionalize.options import DEFAULT_DELTA
from ioanalytics.table import Note
from warehouse.files.records import Source
from warehouse.files.side_files import read_distances
from warehouse.operations.job import Contents, Job, Made, Step, with_names
from warehouse.operations.outcome import Outcome
from warehouse.operations.pairing import Nations, one_each, pairing_notes
from warehouse.operations.run import Run, writing
from warehouse.operations.workspace import Workspace
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry

RESULT = "interregional"


def interregional(
    self: Workspace,
    accounts: Refs,
    national: str,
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
    with writing(self, "interregional", keep_going) as run:
        catalog = run.catalog
        nations = Nations(catalog, national)
        spacing = None if distances is None else read_distances(distances, run.reading)
        groups: dict[tuple[Entry, int], list[Entry]] = {}
        for entry in one_each(catalog.select(accounts), into):
            with run.attempt(entry.address):
                nation = nations.of(entry)
                if entry.region != nation.region:
                    groups.setdefault((nation, entry.year), []).append(entry)
        for (nation, year), provinces in run.each(list(groups.items())):
            listed = {code for code, own in catalog.regions.items() if own.parent == nation.region}
            lacking = bool(listed - {entry.region for entry in provinces})
            parameters = {
                "method": method,
                "delta": (DEFAULT_DELTA if delta is None else delta) if takes_delta else None,
                "distances": run.attach(spacing),
                "rest": (lacking or None) if rest is None else rest,
                "keep_published": keep_published or None,
            }
            with run.attempt(f"{nation.region}/{year}"):
                inputs = {"national": [nation], "accounts": provinces}
                job = Job(INTERREGIONAL, into, inputs, parameters)
                retire_other_members(run, job, run.execute(job))
    return run.outcome()


def retire_other_members(run: Run, job: Job, made: Sequence[Made]) -> None:
    """Drop what an earlier model of this nation and year left, which would count twice."""
    catalog, members = run.catalog, {own.slot for own in made}
    place = job.into, made[0].slot.year, ""
    slots = [
        s for s in catalog.slots if (s.dataset, s.year, s.result) == place and s not in members
    ]
    for entry in filter(None, map(catalog.latest, slots)):
        nations = [own.region for link, own in catalog.inputs_of(entry) if link.role == "national"]
        if entry.step == INTERREGIONAL.name and nations == [job.input("national").region]:
            run.drop(entry)
            text = f"{entry.address} is no part of the new model, and was dropped."
            run.note("", Note("left-the-model", text))


def model_inputs(catalog: Catalog, entry: Entry) -> dict[str, list[Entry]]:
    """The tables and trade of the model that an interregional table belongs to."""
    same = (own for own in catalog.entries.values() if own.recipe_hash == entry.recipe_hash)
    together = list({own.slot: own for own in same if not own.dropped}.values())
    tables = [own for own in together if not own.result]
    apart = entry.pinned or any(catalog.latest(own.slot) != own for own in tables)
    return {
        "province": [own.pin(apart) for own in tables],
        "trade": [own.pin(apart) for own in together if own.result == RESULT],
    }


def stored_model(
    tables: Sequence[Entry], trade: Sequence[Entry], contents: Contents
) -> Interregional:
    provinces = tuple(contents.table(entry) for entry in tables)
    if len({entry.recipe_hash for entry in (*tables, *trade)}) > 1:
        raise InputError("These provinces are no longer of one model. Run interregional again.")
    regions, sectors = pd.Index([t.region for t in provinces]), pd.Index(provinces[0].sectors)
    flows = np.zeros((len(sectors), len(regions), len(regions)))
    for entry in trade:
        rows = contents.rows(entry, "trade")
        buyers = regions.get_indexer(pd.Index(rows["to_region"]))
        if (buyers < 0).any():
            raise InputError("The model has other provinces now. Run impact again.")
        products = sectors.get_indexer(pd.Index(rows["sector"]))
        flows[products, regions.get_loc(entry.region), buyers] = rows["value"]
    return Interregional(provinces, flows)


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
    assert model.factors is not None
    results = {
        "trade": model.trade_flows(),
        "spillovers": model.multipliers(),
        "interregional_exports": model.export_content(),
        "export_origins": model.export_origins(),
        "scaling": model.factors,
    }
    method, made = f"interregional {given['method']}", []
    notes = pairing_notes(national, job.input("accounts"))
    for at, table in enumerate(model.tables):
        share = ratio(model.trade[:, at, at].sum(), model.trade[:, :, at].sum())
        own = job.new_table(
            table.replace(notes=[*notes, *table.notes]), method, self_supply=float(share)
        )
        rows = {
            content: with_names(
                frame[frame["region"] == table.region].drop(columns="region"), table
            )
            for content, frame in results.items()
        }
        made += [own, Made(own.slot._replace(result=RESULT), method, rows=rows)]
    return made


INTERREGIONAL = Step("interregional", _interregional)
