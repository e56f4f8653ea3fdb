"""One table into another form: symmetric, split by origin, or at basic prices."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import InputError
from ioanalytics.transform import imports, symmetric, valuation
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.engine.outcome import Outcome
from warehouse.engine.pairing import cells_of, one_each
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.amounts import as_matrix, read_matrix
from warehouse.readers.side_files.units import Amounts
from warehouse.store.catalog import Selection
from warehouse.store.entry import Entry


def symmetrize(
    workspace: Workspace,
    ref: Selection,
    model: str = "D",
    *,
    mask: Source | None = None,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Turn supply-use tables into symmetric ones, by model A, B, C, D, hybrid or almon.

    The hybrid's `mask` is products by industries, with 1 where product technology applies. The
    default dataset is `DATASET-MODEL`.
    """
    model = symmetric.model_name(model)
    with writing(workspace, "symmetrize", keep_going) as run:
        cells = None if mask is None else read_matrix(mask, run.reading).lines
        parameters = {"model": model, "mask": run.attach(cells)}
        for entry in run.each(one_each(run.catalog.select(ref), into)):
            with run.attempt(entry.address):
                dataset = into or f"{entry.dataset}-{model}"
                run.execute(Job(SYMMETRIZE, dataset, {"source": [entry]}, parameters))
    return run.outcome()


def split_imports(
    workspace: Workspace,
    ref: Selection,
    *,
    matrix: Source | None = None,
    derive_imports: bool = False,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Divide total flows into domestic and imported ones, by proportionality.

    `matrix` is an official import-use matrix for intermediate use: a plain matrix, or cells in
    the long format for many tables. `derive_imports` first gives a table that lists no imports
    the residual, total demand less output. The default dataset is `DATASET-split`.
    """
    with writing(workspace, "split-imports", keep_going) as run:
        cells = None if matrix is None else read_matrix(matrix, run.reading)
        entries = one_each(run.catalog.select(ref), into)
        _require_one_table_each(cells, entries, "import")
        for entry in run.each(entries):
            with run.attempt(entry.address):
                imported = _imported_inputs(cells_of(cells, entry))
                if imported is not None and imported.lines.empty:
                    name = (
                        "The frame" if isinstance(matrix, pd.DataFrame) else Path(str(matrix)).name
                    )
                    raise InputError(f"{name} has no imported intermediate use for this table.")
                parameters: dict[str, Any] = {"derive_imports": derive_imports or None}
                parameters |= run.attach_amounts("matrix", imported, entry)
                dataset = into or f"{entry.dataset}-split"
                run.execute(Job(SPLIT_IMPORTS, dataset, {"source": [entry]}, parameters))
    return run.outcome()


def revalue(
    workspace: Workspace,
    ref: Selection,
    *,
    taxes: Source | None = None,
    margins: Source | None = None,
    into: str | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Bring tables at purchasers' prices to basic prices.

    Each product's taxes and margins are spread over its uses pro rata. `taxes` and `margins` are
    official matrices, products by users, to use instead. The default dataset is `DATASET-basic`.
    """
    with writing(workspace, "revalue", keep_going) as run:
        entries = one_each(run.catalog.select(ref), into)
        given = {"taxes": taxes, "margins": margins}
        matrices = {k: read_matrix(v, run.reading) for k, v in given.items() if v is not None}
        for cells in matrices.values():
            _require_one_table_each(cells, entries, "valuation")
        for entry in run.each(entries):
            with run.attempt(entry.address):
                parameters: dict[str, str | None] = {}
                for name, cells in matrices.items():
                    attached = run.attach_amounts(name, cells_of(cells, entry), entry)
                    if not attached:
                        raise InputError(f"The {name} have no cells for this table.")
                    parameters |= {name: attached[name], f"{name}_unit": attached["unit"]}
                dataset = into or f"{entry.dataset}-basic"
                run.execute(Job(REVALUE, dataset, {"source": [entry]}, parameters))
    return run.outcome()


def _require_one_table_each(cells: Amounts | None, entries: Sequence[Entry], kind: str) -> None:
    if cells is not None and len(entries) > 1 and not {"region", "year"} & set(cells.lines):
        raise InputError(
            f"One {kind} matrix fits one table. Select one, or give the matrices in the long "
            "format, with region and year."
        )


def _imported_inputs(amounts: Amounts | None) -> Amounts | None:
    if amounts is None:
        return None
    cells = amounts.lines
    if "block" in cells:
        cells = cells[cells["block"] == "intermediate"]
    if "origin" in cells:
        cells = cells[cells["origin"].isin([*PARTNERS, ""])]
    return amounts.with_lines(cells)


def _symmetrize(job: Job, contents: Contents) -> list[Made]:
    cells, model = job.attached("mask", contents), job.parameters["model"]
    mask = None if cells is None else as_matrix(cells)
    table = symmetric.symmetrize(contents.table(job.input("source")), model, mask)
    return [job.new_table(table, f"model {model}", axis=table.axis)]


def _split_imports(job: Job, contents: Contents) -> list[Made]:
    table, cells = contents.table(job.input("source")), job.amounts(contents)
    if job.parameters.get("derive_imports"):
        table = imports.derive_imports(table)
    if cells is None:
        return [job.new_table(imports.split_imports(table), "proportional split")]
    official: pd.DataFrame | dict[str, pd.DataFrame]
    if "origin" in cells and cells["origin"].nunique() > 1:
        official = {
            str(partner): as_matrix(of_partner) for partner, of_partner in cells.groupby("origin")
        }
    else:
        official = as_matrix(cells)
    return [job.new_table(imports.split_imports(table, official), "import matrix")]


def _revalue(job: Job, contents: Contents) -> list[Made]:
    source = job.input("source")
    official = {
        name: as_matrix(cells) * job.factor_to(source, f"{name}_unit")
        for name in ("taxes", "margins")
        if (cells := job.attached(name, contents)) is not None
    }
    return [job.new_table(valuation.revalue(contents.table(source), **official), "revalue")]


REVALUE = Step("revalue", _revalue, corrected_in="0.3.0")
SYMMETRIZE = Step("symmetrize", _symmetrize)
SPLIT_IMPORTS = Step(
    "split-imports", _split_imports, amounts=("matrix", "source"), corrected_in="0.2.0"
)
