"""Provinces that were exported from a joint model, put together as one again."""

from collections.abc import Mapping, Sequence

import numpy as np

from ioanalytics.multiregion.model import Interregional
from ioanalytics.table import Note, Table
from ioanalytics.table.block import Block
from ioanalytics.table.checks import TOLERANCE
from ioanalytics.table.errors import listed
from warehouse.engine.job import Job, Step, short_hash
from warehouse.engine.models import FACTORED_STEPS, former_regions, trade_made
from warehouse.engine.run import Run
from warehouse.operations.load.loading import summary_of
from warehouse.store.codec import table_digest

LOAD_JOINT = Step(FACTORED_STEPS[1], lambda job, contents: (), leftovers=former_regions)


def joint_models(
    tables: Sequence[Table], sales: Mapping[str, Block]
) -> tuple[list[Interregional], list[Note]]:
    """The models of exported provinces. `sales` are by title, and name each model's members."""
    by_title = {table.title: table for table in tables}
    members = {(sales[t.title].rows, t.year) for t in tables if t.title in sales}
    models, notes = [], []
    for regions, year in sorted(members):
        titles = [f"{region}/{year}" for region in regions]
        if lacking := [title for title in titles if title not in sales or title not in by_title]:
            reason = f"{listed(lacking, 3)} is not among them"
        else:
            provinces = tuple(by_title[title] for title in titles)
            sold = [sales[title].on(regions, provinces[0].sectors).values for title in titles]
            model = Interregional(provinces, np.array(sold).transpose(2, 0, 1))
            if _fits_its_tables(model):
                models.append(model)
                continue
            reason = "their trade no longer fits their tables"
        text = (
            f"The provinces of {year} were one model, and are stored apart, since {reason}. "
            "Impacts and shocks on them stop at each border."
        )
        notes.append(Note("partial-model", text))
    return models, notes


def _fits_its_tables(model: Interregional) -> bool:
    if any(table.sectors != model.sectors for table in model.tables):
        return False
    sold = model.trade.sum(axis=2) - np.einsum("irr->ir", model.trade)
    stated = [t.part("exports", "domestic").cols_with("regions").row_sums() for t in model.tables]
    return bool(np.allclose(sold.T, stated, rtol=TOLERANCE, atol=TOLERANCE * sold.mean()))


def store_joint(
    run: Run,
    model: Interregional,
    into: str,
    source: dict[str, str],
) -> None:
    digest = short_hash(repr((list(map(table_digest, model.tables)), model.trade.tolist())))
    job = Job(LOAD_JOINT, into, {}, {"table": digest})
    tables = [job.new_table(table, "load", **summary_of(table)) for table in model.tables]
    for made in (*tables, *trade_made(job, model, "load")):
        run.record(made, job, source)
    run.drop_leftovers(job, tables)
