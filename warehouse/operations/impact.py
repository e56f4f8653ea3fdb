"""Named changes in final demand, and their effects."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.analysis.impact import impact as impact_on_table
from ioanalytics.multiregion.effects import impact_across_regions
from ioanalytics.regionalize.intervals import impact_intervals
from ioanalytics.table import Note
from ioanalytics.table.errors import InputError
from ioanalytics.transform.price_indices import deflated_demand, price_year
from warehouse.engine.estimates import error_band, measured_band, table_with_estimate
from warehouse.engine.incomes import Incomes, incomes_of
from warehouse.engine.job import Contents, Job, Made, Step, result_of, with_names
from warehouse.engine.models import in_model, late_regions, model_in, noted_model_inputs
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, writing
from warehouse.engine.scenarios import drop_rest_of_earlier_run
from warehouse.engine.side_lines import spoken_of, unknown_place_notes, values_for
from warehouse.engine.workspace import Workspace
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.amounts import DEMAND, demand_axis, read_vector
from warehouse.readers.side_files.units import Amounts
from warehouse.store.address import require_name
from warehouse.store.catalog import Refs
from warehouse.store.entry import Entry

_FIGURES = ["output", "value_added", "wages", "imports", "product_taxes", "employment"]


def impact(
    workspace: Workspace,
    ref: Refs,
    demand: "Source | Mapping[str, float] | pd.Series[float]",
    *,
    name: str | None = None,
    unit: str | None = None,
    households: str = "households",
    own_region: bool = False,
    by: str = "effect",
    keep_going: bool = False,
    household_income: float | Source | None = None,
    demand_by: str | None = None,
) -> Outcome:
    """Store the direct, indirect and induced effects of a change in final demand.

    `demand` has `code, value` for the region's own products: in `unit`, or the unit in its title,
    or else the table's. A line with a `region` or `year` holds for that alone. The scenario is
    called `name`, by default after the file. On a multi-region table the effects reach every
    region, unless `own_region`. The summary is `by` effect, sector or region. `demand_by` says
    whether the codes are products or industries, unless their column is headed so.
    `household_income` is as in `analyze`. On an estimated table, the line `total` has 80% intervals
    in the columns `NAME_low` and `NAME_high`.
    """
    columns = {
        "effect": ["effect"],
        "sector": ["sector", "sector_name"],
        "region": ["affected_region"],
    }
    if by not in columns:
        raise InputError(f"The summary is by effect, sector or region, not by '{by}'.")
    in_memory = isinstance(demand, Mapping | pd.Series | pd.DataFrame)
    name = require_name(name or ("scenario" if in_memory else Path(str(demand)).stem), "scenario")
    with writing(workspace, "impact", keep_going) as run:
        amounts = read_vector(demand, run.reading, unit, DEMAND)
        lines = amounts.lines
        run.reading.notes += unknown_place_notes(lines, run.catalog)
        demand_by = demand_by or demand_axis(demand, run.reading)
        incomes = Incomes(run, household_income)
        effects, intervals = [], []
        entries = spoken_of(run, ref, lines, "demand")
        # The regions of one model follow each other, so that it is solved once.
        entries.sort(key=lambda entry: entry.recipe_hash if in_model(entry) else "")
        for entry in run.each(entries):
            with run.attempt(entry.address):
                if unit and not entry.unit:
                    raise InputError(
                        "The table states no unit to convert the demand to; leave out --unit."
                    )
                inputs = {"table": [entry], "error_band": measured_band(run.catalog, entry)}
                if in_model(entry) and not own_region:
                    inputs |= noted_model_inputs(run, entry)
                parameters = {"name": name, "households": households, "demand_by": demand_by}
                inputs["nominal"] = _at_prices_of(run, entry, amounts.prices)
                chosen = _lines_for(entry, amounts, is_converted=bool(inputs["nominal"]))
                parameters |= run.attach_amounts("demand", chosen, entry)
                parameters |= incomes.parameters(inputs.get("province", [entry]))
                made = run.execute(Job(IMPACT, entry.dataset, inputs, parameters))[0]
                effects.append(pd.DataFrame(made.rows["impacts"]).assign(table=entry.address))
                if ends := made.rows.get("impact_intervals"):
                    intervals.append(pd.DataFrame(ends).assign(table=entry.address))
        drop_rest_of_earlier_run(run, run.catalog.select(ref), "impact", name)
    if not effects:
        return run.outcome(pd.DataFrame())
    frame = pd.concat(effects)
    frame = pd.concat([frame, frame.assign(**dict.fromkeys(columns[by], "total"))])
    sums = frame.groupby(["table", *columns[by]], sort=False, dropna=False)[_FIGURES].sum(
        min_count=1
    )
    summary = sums.reset_index().sort_values("table", kind="stable", ignore_index=True)
    if intervals:
        totals = pd.concat(intervals).assign(**dict.fromkeys(columns[by], "total"))
        summary = summary.merge(totals, how="left", on=["table", *columns[by]])
    return run.outcome(summary.dropna(axis="columns", how="all"))


def _at_prices_of(run: Run, entry: Entry, prices: str | None) -> list[Entry]:
    """The table that this one was deflated from, if that one is at the demand's `prices`."""
    if prices is None or entry.step != "deflate":
        return []
    (source,) = run.catalog.inputs_as(entry, "source")
    nominal = run.table(source)
    return [source] if price_year(nominal.replace(prices=prices)) == price_year(nominal) else []


def _lines_for(entry: Entry, demand: Amounts, is_converted: bool) -> Amounts:
    values = values_for(demand.lines, entry.region, entry.year)
    chosen = pd.DataFrame({"code": list(values), "value": list(values.values())})
    return Amounts(chosen, demand.unit, None if is_converted else demand.prices)


def _impact(job: Job, contents: Contents) -> list[Made]:
    entry, given, lines = job.input("table"), job.parameters, job.amounts(contents)
    table = table_with_estimate(entry, contents)
    if lines is None:
        raise InputError("The demand has no lines. Give a code and a value for each sector.")
    demand, incomes = dict(zip(lines["code"], lines["value"], strict=True)), incomes_of(job)
    conversions = []
    for nominal in map(contents.table, job.inputs.get("nominal", ())):
        demand = deflated_demand(demand, nominal, table, given.get("demand_by"))
        text = f"The demand was brought to the prices of {table.prices}, as the table was."
        conversions.append(Note("demand-deflated", text))
    if "province" in job.inputs:
        model = model_in(job, contents)
        frame = impact_across_regions(
            model, entry.region, demand, given["households"], incomes or None
        )
        notes = [
            Note("across-regions", "Effects in all regions are included."),
            *frame.attrs["notes"],
        ]
    else:
        frame = impact_on_table(
            table,
            demand,
            given["households"],
            household_income=incomes.get(entry.region),
            demand_by=given.get("demand_by"),
        )
        notes, frame["affected_region"] = frame.attrs["notes"], entry.region
    frame.attrs.clear()
    rows = {"impacts": with_names(frame, table)}
    band, _ = error_band(entry, table, next(iter(job.inputs.get("error_band", ())), None), contents)
    if band is not None:
        is_own = frame["affected_region"] == entry.region
        ends = impact_intervals(system_of(table), band, frame, is_own)
        rows["impact_intervals"] = {name: np.array([end]) for name, end in ends.items()}
    return [result_of(entry, "impact", given["name"], rows=rows, notes=[*conversions, *notes])]


IMPACT = Step(
    "impact", _impact, late_regions("province"), amounts=("demand", "table"), corrected_in="0.3.0"
)
