"""Named changes in prices and limits on output, and their effects."""

from collections.abc import Sequence

import pandas as pd

from ioanalytics.analysis.prices import price_shock
from ioanalytics.analysis.supply import supply_shock
from ioanalytics.multiregion.shocks import price_effects_in, supply_effects_in
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, require_choice
from warehouse.engine.job import Contents, Job, Made, Step, as_columns, result_of, with_names
from warehouse.engine.models import in_model, late_regions, model_in, noted_model_inputs
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, writing
from warehouse.engine.side_lines import spoken_of, unknown_region_notes, values_for
from warehouse.engine.workspace import Workspace
from warehouse.readers.scenario_files import default_name, read_changes
from warehouse.readers.side_files import Figures
from warehouse.store.address import require_name
from warehouse.store.catalog import Refs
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
    unless `own_region`. The summary is `by` sector, final category or region.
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
        run.reading.notes += unknown_region_notes(lines, run.catalog)
        parameters = {"name": name, "changes": run.attach(lines)}
        made: list[Made] = []
        for inputs in run.each(_economies(run, spoken_of(run, ref, lines, "shock"), own_region)):
            first = inputs["table"][0]
            with run.attempt(first.address):
                made += run.execute(Job(step, first.dataset, inputs, parameters))
    if (
        len(made) == 1
        and by is None
        and (rise := made[0].figures.get("cost_of_living")) is not None
    ):
        text = f"Households' cost of living changes by {rise:+.2f}%; --by category shows whose."
        run.note("", Note("cost-of-living", text))
    return run.outcome(_summary(made, by or ("sector" if len(made) == 1 else "region")))


def _economies(run: Run, entries: Sequence[Entry], own_region: bool) -> list[Inputs]:
    """The inputs of each job: a table, or those of one model together with all of that model."""
    jobs: dict[object, Inputs] = {}
    for entry in entries:
        if own_region or not in_model(entry):
            jobs[entry.entry_id] = {"table": [entry]}
        elif entry.recipe_hash in jobs:
            jobs[entry.recipe_hash]["table"].append(entry)
        else:
            jobs[entry.recipe_hash] = {"table": [entry], **noted_model_inputs(run, entry)}
    return list(jobs.values())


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
    return {e.region: values_for(lines, e.region, e.year) for e in job.inputs["table"]}


def _price_shock(job: Job, contents: Contents) -> list[Made]:
    changes, first = _changes(job, contents), job.input("table")
    if "province" in job.inputs:
        effects = price_effects_in(model_in(job, contents), changes)
    else:
        effects = {first.region: price_shock(contents.table(first), changes[first.region])}
    made = []
    for entry in job.inputs.get("province", [first]):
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
        effects = {first.region: supply_shock(contents.table(first), changes[first.region])}
    made = []
    for entry in job.inputs.get("province", [first]):
        frame = effects[entry.region]
        notes, name = frame.attrs.pop("notes"), job.parameters["name"]
        rows = {"supply_effects": with_names(frame, contents.table(entry))}
        added = ("output_change", "value_added_change", "employment_change")
        figures = {column: float(rows["supply_effects"][column].sum()) for column in added}
        made.append(result_of(entry, "supply shock", name, rows=rows, notes=notes, figures=figures))
    return made


PRICE_SHOCK = Step("price-shock", _price_shock, late_regions("province"))
SUPPLY_SHOCK = Step("supply-shock", _supply_shock, late_regions("province"))
