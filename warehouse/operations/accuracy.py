"""Estimated tables against known ones, and the ranking of methods."""

import numpy as np
import pandas as pd

from ioanalytics.accuracy import comparison
from ioanalytics.accuracy.measures import MEASURES
from ioanalytics.analysis.coefficients import BASES
from ioanalytics.table.arrays import ratio
from ioanalytics.table.errors import InputError, require_choice
from warehouse.engine.job import Contents, Job, Made, Step, as_columns, result_of, with_names
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import with_truths
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Refs

_TOP = 5
"""Planners name about this many leading sectors."""


def compare(
    workspace: Workspace,
    ref: Refs,
    truth: Refs,
    *,
    basis: str = "domestic",
    target: str = "multipliers",
    measure: str = "mape",
    by_sector: bool = False,
    keep_going: bool = False,
) -> Outcome:
    """Store every error measure on every target, for each table that has a known `truth`.

    The summary ranks the datasets by the mean of one `measure` on one `target`. Beside it stand
    the error of value added, and how many of the five sectors with the largest true multipliers
    the estimate also puts first. `by_sector` lists the changes of rank instead, largest first.
    """
    require_choice("basis", basis, BASES)
    require_choice("target", target, [*comparison.TARGETS, *comparison.SUPPLY_USE_TARGETS])
    require_choice("measure", measure, MEASURES)
    with writing(workspace, "compare", keep_going) as run:
        entries = run.catalog.select(ref)
        with_flows = [entry for entry in entries if entry.kind != "accounts"] or entries
        pairs, notes = with_truths(run.catalog, with_flows, truth)
        run.reading.notes += notes
        scores, sectors = [], []
        for entry, known in run.each(pairs):
            with run.attempt(entry.address):
                job = Job(
                    COMPARE, entry.dataset, {"table": [entry], "truth": [known]}, {"basis": basis}
                )
                found = run.execute(job)[0].figures["found"]
                if target not in set(found.errors["target"]):
                    raise InputError(f"The tables have no data for the target {target}.")
                place = {"dataset": entry.dataset, "method": entry.method}
                scores.append(place | _scores(found, target, measure))
                if by_sector:
                    sectors.append(found.sectors.assign(table=entry.address))
    if not scores:
        return run.outcome(pd.DataFrame())
    if by_sector:
        frame = pd.concat(sectors).set_index("table").reset_index()
        return run.outcome(
            frame.sort_values("rank_change", key=abs, ascending=False, kind="stable")
        )
    groups = pd.DataFrame(scores).groupby(["dataset", "method"])
    ranking = groups.mean().assign(tables=groups.size())
    ranking = ranking.sort_values(f"{target}_{measure}", key=abs, kind="stable").reset_index()
    ranking.insert(0, "rank", np.arange(1, len(ranking) + 1))
    return run.outcome(ranking)


def _scores(found: comparison.Comparison, target: str, measure: str) -> dict[str, float]:
    sectors = found.sectors[found.sectors["true_output"] != 0]
    added, official = sectors["value_added"], sectors["true_value_added"]
    leaders = (
        set(sectors.nlargest(_TOP, name).index) for name in ("multiplier", "true_multiplier")
    )
    return {
        f"{target}_{measure}": found.error(target, measure),
        "multipliers_bias": found.error("multipliers", "bias"),
        "value_added_stpe": 100
        * float(ratio(abs(added - official).sum(), abs(official).sum(), np.nan)),
        "mean_rank_change": float(sectors["rank_change"].abs().mean()),
        f"top_{_TOP}_found": len(set.intersection(*leaders)),
    }


def _compare(job: Job, contents: Contents) -> list[Made]:
    entry, known, basis = job.input("table"), job.input("truth"), job.parameters["basis"]
    truth = contents.table(known)
    found = comparison.compare(contents.table(entry), truth, basis)
    against = {"truth": known.address, "basis": basis}
    rows = {
        "accuracy": as_columns(found.errors) | against,
        "sector_accuracy": with_names(found.sectors, truth) | against,
    }
    variant = f"{known.dataset}, {basis}"
    return [
        result_of(
            entry, "accuracy", variant, rows=rows, notes=found.notes, figures={"found": found}
        )
    ]


COMPARE = Step("compare", _compare)
