"""Named changes in prices and limits on output, and their effects."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from ioanalytics.analysis.nationwide import nationwide_price_effects, partial_shock_notes
from ioanalytics.analysis.prices import PriceEffects, price_shock
from ioanalytics.analysis.supply import supply_shock
from ioanalytics.multiregion.shocks import price_effects_in, supply_effects_in
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, require_choice
from ioanalytics.table.regions import ancestors
from warehouse.engine.job import (
    RESTATED,
    Contents,
    Job,
    Made,
    Step,
    as_columns,
    result_of,
    with_names,
)
from warehouse.engine.models import in_model, late_regions, model_in, noted_model_inputs
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, writing
from warehouse.engine.scenarios import drop_rest_of_earlier_run
from warehouse.engine.side_lines import regions_above, spoken_of, unknown_place_notes, values_for
from warehouse.engine.workspace import Workspace
from warehouse.readers.side_files.plain import Figures
from warehouse.readers.side_files.scenarios import default_name, read_changes
from warehouse.store.address import require_name
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry

Inputs = dict[str, list[Entry]]
_SHOWN = {
    "price_effects": ["sector", "sector_name", "price_change"],
    "cost_of_living": ["category", "purchases", "price_change"],
    "supply_effects": [
        "sector",
        "sector_name",
        "output_change",
        "output_change_percent",
        "value_added_change",
        "employment_change",
    ],
}


def shock(
    workspace: Workspace,
    ref: Refs,
    *,
    prices: "Figures | None" = None,
    supply: "Figures | None" = None,
    name: str | None = None,
    own_region: bool = False,
    by: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Store the effects of a change in `prices`, or of a limit on `supply`.

    Either has `code, value` in percent, and optionally `region` and `year`; the codes are those of
    `ioanalytics.price_shock` and `supply_shock`. The scenario is called `name`, by default after
    the file. In a multi-region model it strikes the selected regions at once and reaches all,
    unless `own_region`. A price shock to all provinces of any other dataset also changes what they
    buy from each other, as in their national table. A nation's line holds for its provinces. The
    summary is `by` sector, final category or region.
    """
    changes = supply if prices is None else prices
    if changes is None or (prices is not None and supply is not None):
        raise InputError("Give one shock at a time: --prices FILE or --supply FILE.")
    step = SUPPLY_SHOCK if prices is None else PRICE_SHOCK
    if by is not None:
        choices = ["sector", "region"] if prices is None else ["sector", "category", "region"]
        require_choice("summary by", by, choices)
    name = require_name(name or default_name(changes, "scenario"), "scenario")
    with writing(workspace, "shock", keep_going) as run:
        lines = read_changes(changes, run.reading)
        run.reading.notes += unknown_place_notes(lines, run.catalog)
        parameters = {"name": name, "changes": run.attach(lines)}
        struck = spoken_of(run, ref, lines, "shock", are_rates=True)
        made: list[Made] = []
        for inputs in run.each(_economies(run, struck, lines, own_region, step is PRICE_SHOCK)):
            first = inputs["table"][0]
            with run.attempt(first.address):
                place = _place(run.catalog, inputs["table"], lines, own_region, step is PRICE_SHOCK)
                made += run.execute(Job(step, first.dataset, inputs, parameters | place))
        result = "supply shock" if prices is None else "price shock"
        drop_rest_of_earlier_run(run, run.catalog.select(ref), result, name)
    if (
        len(made) == 1
        and by is None
        and (rise := made[0].figures.get("cost_of_living")) is not None
    ):
        text = (
            f"Households' cost of living changes by {rise:+.2f}%. --by category shows each kind "
            "of final use."
        )
        run.note("", Note("cost-of-living", text))
    return run.outcome(_summary(made, by or ("sector" if len(made) == 1 else "region")))


def _economies(
    run: Run, entries: Sequence[Entry], lines: pd.DataFrame, own_region: bool, of_prices: bool
) -> list[Inputs]:
    """The inputs of each job: a table, or those of one model or of one nation together."""
    jobs: dict[object, Inputs] = {}
    for entry in entries:
        group: object = entry.entry_id
        if in_model(entry) and not own_region:
            group = entry.recipe_hash
        elif of_prices and not own_region and _sells_to_regions(run.table(entry)):
            group = _family(run.catalog, entry)
        if group not in jobs:
            is_model = group == entry.recipe_hash
            jobs[group] = {"table": [], **(noted_model_inputs(run, entry) if is_model else {})}
        jobs[group]["table"].append(entry)
    for inputs in jobs.values():
        if of_prices and not own_region and _is_nationwide(run.catalog, inputs["table"], lines):
            inputs["national"] = _national(run.catalog, inputs["table"][0])
    return list(jobs.values())


def _place(
    catalog: Catalog, entries: list[Entry], lines: pd.DataFrame, own_region: bool, of_prices: bool
) -> dict[str, Any]:
    """The parameters that say how the struck regions lie in their nation."""
    within = {entry.region: regions_above(catalog, entry) for entry in entries}
    is_by_code = all(above == list(ancestors(region)) for region, above in within.items())
    is_nationwide = of_prices and not own_region and _is_nationwide(catalog, entries, lines)
    return {"within": None if is_by_code else within, "nationwide": is_nationwide or None}


def _sells_to_regions(table: Table) -> bool:
    partners = (*table.origins, *table.part("imports").cols, *table.part("imported_inputs").rows)
    return any(role(code) in ("regions", "outside") for code in partners)


def _family(catalog: Catalog, entry: Entry) -> tuple[str, int, str | None]:
    return entry.dataset, entry.year, catalog.parent(entry.region)


def _is_nationwide(catalog: Catalog, entries: list[Entry], lines: pd.DataFrame) -> bool:
    """Whether the lines name the provinces' nation, or strike all of several provinces."""
    first = entries[0]
    if in_model(first):
        return False
    if "region" in lines and lines["region"].isin(regions_above(catalog, first)).any():
        return True
    slots = (slot for slot in catalog.slots if not slot.result and slot.dataset == first.dataset)
    tables = filter(None, map(catalog.latest, slots))
    family = {e.region for e in tables if _family(catalog, e) == _family(catalog, first)}
    return len(entries) > 1 and family <= {entry.region for entry in entries}


def _national(catalog: Catalog, entry: Entry) -> list[Entry]:
    """The table that a province was estimated from, if it comes straight from there."""
    return catalog.inputs_as(entry, "national") if entry.step == "regionalize" else []


def _with_its_run(catalog: Catalog, entry: Entry, job: Job, contents: Contents) -> Job:
    """Releases before 0.3 shocked each province alone, even where one command struck them all."""
    first, lines = job.input("table"), job.attached("changes", contents)
    if "province" in job.inputs or lines is None or not _sells_to_regions(contents.table(first)):
        return job
    run = (e for e in catalog.entries.values() if e.commit_number == entry.commit_number)
    same = (e for e in run if e.step == entry.step and e.parameters == entry.parameters)
    tables = filter(None, (catalog.latest(result.slot.table) for result in same))
    struck = [table for table in tables if _family(catalog, table) == _family(catalog, first)]
    if not struck or not _is_nationwide(catalog, struck, lines):
        return job
    inputs = {"table": struck, "national": _national(catalog, first)}
    return Job(job.step, job.into, inputs, {**job.parameters, "nationwide": True})


def _summary(made: Sequence[Made], by: str) -> pd.DataFrame:
    frames = []
    for result in made:
        place = dict(zip(("dataset", "region", "year"), result.slot, strict=False))
        if by == "region":
            frames.append(pd.DataFrame([{**place, **result.figures}]))
            continue
        content = "cost_of_living" if by == "category" else next(iter(result.rows))
        shown = {name: result.rows[content][name] for name in _SHOWN[content]}
        frames.append(pd.DataFrame(shown if len(made) == 1 else place | shown))
    summary = pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
    return summary.dropna(axis="columns", how="all") if len(summary) else summary


def _changes(job: Job, contents: Contents) -> dict[str, dict[str, float]]:
    """By region, for the tables that the shock strikes."""
    lines = job.attached("changes", contents)
    assert lines is not None
    within = job.parameters.get("within") or {}
    return {
        e.region: values_for(lines, e.region, e.year, within.get(e.region, [*ancestors(e.region)]))
        for e in job.inputs["table"]
    }


def _price_effects(job: Job, contents: Contents) -> dict[str, PriceEffects]:
    changes = _changes(job, contents)
    if "province" in job.inputs:
        return price_effects_in(model_in(job, contents), changes)
    tables = [contents.table(entry) for entry in job.inputs["table"]]
    if job.parameters.get("nationwide"):
        national = next(map(contents.table, job.inputs.get("national", ())), None)
        return nationwide_price_effects(tables, changes, national)
    notes = partial_shock_notes({code for lines in changes.values() for code in lines})
    if len(tables) == 1:
        text = (
            "The shock applies to this region alone. The prices of what it buys from other "
            "regions do not change."
        )
        notes = [Note("one-region-struck", text)] if _sells_to_regions(tables[0]) else []
    effects = {table.region: price_shock(table, changes[table.region]) for table in tables}
    return {r: found._replace(notes=[*found.notes, *notes]) for r, found in effects.items()}


def _price_shock(job: Job, contents: Contents) -> list[Made]:
    effects, made = _price_effects(job, contents), []
    for entry in job.inputs.get("province", job.inputs["table"]):
        sectors, baskets, notes = effects[entry.region]
        table = contents.table(entry)
        rows = {"price_effects": with_names(sectors, table), "cost_of_living": as_columns(baskets)}
        figures = _mean_prices(table, rows["price_effects"], baskets)
        name = job.parameters["name"]
        made.append(result_of(entry, "price shock", name, rows=rows, notes=notes, figures=figures))
    return made


def _mean_prices(table: Table, sectors: Columns, baskets: pd.DataFrame) -> dict[str, float]:
    """For the summary: producers' prices weighted by output, households' by their purchases."""
    output = table.by_sector("output")
    means = (
        {"producer_prices": output @ sectors["price_change"] / output.sum()} if output.any() else {}
    )
    households = baskets[[role(code) == "households" for code in baskets["category"]]]
    if len(households):
        spent = households["purchases"]
        means["cost_of_living"] = spent @ households["price_change"] / spent.sum()
    return {name: float(mean) for name, mean in means.items()}


def _supply_shock(job: Job, contents: Contents) -> list[Made]:
    changes, first = _changes(job, contents), job.input("table")
    if "province" in job.inputs:
        effects = supply_effects_in(model_in(job, contents), changes)
    else:
        table = contents.table(first)
        effects = {first.region: supply_shock(table, changes[first.region])}
        text = (
            "The effects stop at each province's border: suppliers and buyers in other provinces "
            "lose nothing here, so the provinces' sum is too small. Use `iow build --joint`."
        )
        if _sells_to_regions(table):
            effects[first.region].attrs["notes"].append(Note("partial-model", text))
    made = []
    for entry in job.inputs.get("province", [first]):
        frame = effects[entry.region]
        notes, name = frame.attrs.pop("notes"), job.parameters["name"]
        rows = {"supply_effects": with_names(frame, contents.table(entry))}
        added = ("output_change", "value_added_change", "employment_change")
        figures = {column: float(rows["supply_effects"][column].sum()) for column in added}
        made.append(result_of(entry, "supply shock", name, rows=rows, notes=notes, figures=figures))
    return made


PRICE_SHOCK = Step("price-shock", _price_shock, late_regions("province"), corrected_in="0.3.0")
SUPPLY_SHOCK = Step("supply-shock", _supply_shock, late_regions("province"), corrected_in="0.3.0")
RESTATED[PRICE_SHOCK.name] = _with_its_run
