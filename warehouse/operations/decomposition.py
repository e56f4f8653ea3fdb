"""Why each region's figures changed between two years."""

from itertools import pairwise

import pandas as pd

from ioanalytics.analysis.decomposition import decompose as decompose_tables
from ioanalytics.table import Note
from ioanalytics.table.calendars import calendar_notes, start_of
from ioanalytics.table.errors import InputError, listed
from warehouse.engine.job import Contents, Job, Made, Step, result_of, with_names
from warehouse.engine.models import in_model
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import one_each
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Refs
from warehouse.store.entry import Entry

_FACTORS = ["intensity", "import_share", "technology", "final_import_share", "mix", "level"]
_ALONE = Note(
    "own-region",
    "Each region of a multi-region model is decomposed alone. Its sales to other regions count "
    "as exports, so changes in those regions show under mix and level.",
)


def decompose(
    workspace: Workspace,
    ref: Refs,
    from_year: int,
    to_year: int,
    *,
    chain: bool = False,
    keep_going: bool = False,
) -> Outcome:
    """Store why output, value added, satellites and value added in exports changed.

    Each selected region is compared with itself. With `chain`, each of its selected years between
    the two is compared with the one before. The view `structural_change` has the factors by sector,
    under the later year; the summary adds up sectors and the links of a chain.
    """
    if start_of(from_year) >= start_of(to_year):
        raise InputError(
            f"--from must be an earlier year than --to, not {from_year} and {to_year}."
        )
    with writing(workspace, "decompose", keep_going) as run:
        series: dict[tuple[str, str], dict[int, Entry]] = {}
        entries = one_each(run.catalog.select(ref), None)
        for entry in entries:
            series.setdefault((entry.dataset, entry.region), {})[entry.year] = entry
        if any(map(in_model, entries)):
            run.note("", _ALONE)
        rows = []
        for (dataset, region), by_year in run.each(list(series.items())):
            with run.attempt(f"{dataset}/{region}"):
                sums: dict[str, dict[str, float]] = {}
                for before, after in pairwise(_tables(by_year, from_year, to_year, chain)):
                    job = Job(DECOMPOSE, dataset, {"table": [after], "earlier": [before]})
                    for (figure, factor), value in run.execute(job)[0].figures["sums"].items():
                        of_figure = sums.setdefault(figure, {})
                        of_figure[factor] = of_figure.get(factor, 0.0) + value
                place: dict[str, object] = {"dataset": dataset, "region": region}
                rows += [
                    place | {"figure": figure, "change": sum(factors.values()), **factors}
                    for figure, factors in sums.items()
                ]
    columns = ["dataset", "region", "figure", "change", *_FACTORS]
    return run.outcome(pd.DataFrame(rows, columns=columns))


def _tables(by_year: dict[int, Entry], first: int, last: int, chain: bool) -> list[Entry]:
    years = sorted(by_year, key=start_of)
    if lacking := [year for year in (first, last) if year not in by_year]:
        raise InputError(
            f"There is no table for {listed(lacking)}. The selected years are {listed(years, 30)}."
        )
    chosen = years[years.index(first) : years.index(last) + 1] if chain else [first, last]
    return [by_year[year] for year in chosen]


def _decompose(job: Job, contents: Contents) -> list[Made]:
    before, after = job.input("earlier"), job.input("table")
    table = contents.table(after)
    frame = decompose_tables(contents.table(before), table)
    notes = frame.attrs.pop("notes") + calendar_notes([before.year, after.year], "The comparison")
    notes += [_ALONE] if in_model(after) else []
    sums = frame.groupby(["figure", "factor"], sort=False)["value"].sum().to_dict()
    frame = frame.rename(columns={"unit": "figure_unit"}).assign(from_year=before.year)
    rows = {"structural_change": with_names(frame, table)}
    variant, figures = f"from {before.year}", {"sums": sums}
    return [result_of(after, "decomposition", variant, rows=rows, notes=notes, figures=figures)]


DECOMPOSE = Step("decompose", _decompose, corrected_in="0.3.0")
