"""What `analyze` adds for the regions of a multi-region model: value chains and spillovers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ioanalytics.multiregion import spillovers
from ioanalytics.multiregion.footprints import Footprint, footprints_across
from ioanalytics.multiregion.interface import Model
from ioanalytics.multiregion.value_chains import Chains, stated_lines
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Columns, ratio
from warehouse.engine.job import Contents, Job, Made, Step, result_of, with_names
from warehouse.engine.models import (
    DENSE_STEPS,
    by_model,
    late_regions,
    noted_model_inputs,
    stored_model,
)
from warehouse.engine.run import Run
from warehouse.store.codec import names_of
from warehouse.store.entry import Entry, Slot
from warehouse.store.writers import Picked

_ALONE = Note(
    "own-region",
    "The views multipliers and footprints count only the effects inside each region. For the "
    "effects on other regions, see interregional_multipliers and footprint_flows.",
)


def analyze_models(run: Run, entries: Sequence[Entry]) -> dict[Slot, dict[str, Any]]:
    """Decompose each model that a table lies in, for all its regions. Returns figures by table."""
    figures = {}
    for first, *_ in run.each(by_model(entries)):
        with run.attempt(f"{first.dataset}/*/{first.year}"):
            members = noted_model_inputs(run, first)
            # As `table`, a region's new version makes `refresh` compute its result again.
            inputs = {"table": members["province"], "trade": members["trade"]}
            for made in run.execute(Job(VALUE_CHAINS, first.dataset, inputs, {"footprints": True})):
                figures[made.slot.table] = dict(made.figures)
    if figures:
        text = "See the views value_chains, value_chain_participation and bilateral_balances."
        run.note("", Note("value-chains", text))
        run.note("", _ALONE)
    return figures


def _value_chains(job: Job, contents: Contents) -> list[Made]:
    entries = {entry.region: entry for entry in job.inputs["table"]}
    model = stored_model(job.inputs["table"], job.inputs.get("trade", ()), contents)
    chains = Chains(model)
    terms, origins, nine = chains.terms(), chains.origins(), chains.nine_terms()
    gross, added = terms["gross_exports"].sum(axis=2), origins["in_final_use"].sum(axis=2)
    # Estimated provinces were stored with their trade and spillovers.
    others = _trade_and_spillovers(model) if job.input("table").step in DENSE_STEPS else None
    # The recipe of an earlier release does not ask for these, so it is not outdated without them.
    wanted = job.parameters.get("footprints")
    footprints = list(footprints_across(model, chains.output_by_buyer)) if wanted else []
    made = []
    for at, region in enumerate(model.regions):
        rows = {
            "value_chains": _by_sector_and_buyer(chains.buyers, model, terms, at),
            "value_added_flows": _by_sector_and_buyer(chains.buyers, model, origins, at),
            "kww_terms": {name: values[[at]] for name, values in nine.items()},
            "balances": _balances(model, gross, added, at),
        }
        rows |= others[at] if others else {}
        rows |= _footprint_rows(footprints, chains.buyers, at) if footprints else {}
        figures = {
            f"{side}_participation_share": float(
                ratio(terms[f"{side}_participation"][:, at].sum(), gross[:, at].sum(), np.nan)
            )
            for side in ("backward", "forward")
        }
        fields = {"rows": rows, "notes": [*chains.notes, _ALONE], "figures": figures}
        made.append(result_of(entries[region], "value chains", "", **fields))
    return made


def _by_sector_and_buyer(
    buyers: tuple[str, ...], model: Model, figures: dict[str, Array], region: int
) -> Columns:
    sector, buyer = stated_lines(figures, region)
    names, local = names_of(model.sectors, model.tables[region].sector_labels)
    labels = {
        "sector": Picked(model.sectors, sector),
        "sector_name": Picked(tuple(names), sector),
        "sector_name_local": Picked(tuple(local), sector),
        "to_region": Picked(buyers, buyer),
    }
    return labels | {name: values[buyer, region, sector] for name, values in figures.items()}


def _footprint_rows(
    footprints: list[Footprint], buyers: tuple[str, ...], region: int
) -> dict[str, Columns]:
    names, units = [each.figure for each in footprints], [each.unit for each in footprints]
    sold = np.array([each.flows[:, region] for each in footprints])
    bought = np.array([each.flows[region] for each in footprints])
    figure, buyer = np.divmod(np.arange(sold.size), len(buyers))
    return {
        "footprint_flows": {
            "figure": Picked(tuple(names), figure),
            "figure_unit": Picked(tuple(units), figure),
            "to_region": Picked(buyers, buyer),
            "value": sold.ravel(),
        },
        "footprint_balances": {
            "figure": names,
            "figure_unit": units,
            "production_based": sold.sum(axis=1),
            "consumption_based": bought.sum(axis=1),
            "in_exports": np.delete(sold, region, axis=1).sum(axis=1),
            "in_imports": np.delete(bought, region, axis=1).sum(axis=1),
        },
    }


def _balances(model: Model, gross: Array, added: Array, region: int) -> Columns:
    """`gross` and `added` are by `[buyer, seller]`."""
    partners = np.delete(np.arange(len(model.regions)), region)
    return {
        "to_region": Picked(model.regions, partners),
        "gross_exports": gross[partners, region],
        "gross_imports": gross[region, partners],
        "value_added_exports": added[partners, region],
        "value_added_imports": added[region, partners],
    }


def _trade_and_spillovers(model: Model) -> list[dict[str, Columns]]:
    frames = {"spillovers": spillovers.spillover_multipliers(model)}
    if model.exports.any():
        frames["interregional_exports"] = spillovers.export_content(model)
        frames["export_origins"] = spillovers.export_origins(model)
    figures = {
        content: {
            name: frame[name].to_numpy().reshape(len(model.regions), -1)
            for name in frame.columns.drop(["region", "sector"])
        }
        for content, frame in frames.items()
    }
    sales, found = {"value": model.by_region(model.sales)}, []
    for at, table in enumerate(model.tables):
        rows = {"trade": _by_sector_and_buyer(model.regions, model, sales, at)}
        for content, columns in figures.items():
            of_region = {name: values[at] for name, values in columns.items()}
            rows[content] = with_names({"sector": model.sectors, **of_region}, table)
        found.append(rows)
    return found


VALUE_CHAINS = Step("value-chains", _value_chains, late_regions("table"))
