"""Stored tables and results as files."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import pandas as pd

from ioanalytics.analysis.coefficients import ghosh_inverse, input_coefficients, system_of
from ioanalytics.analysis.inverse import leontief_inverse
from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.table import Note
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, listed, require_choice
from warehouse.engine.job import StoredContents
from warehouse.engine.lineage import chain_of_inputs
from warehouse.engine.models import (
    DENSE_STEPS,
    FACTORED_STEPS,
    by_model,
    in_model,
    is_whole,
    model_inputs,
    stored_flows,
    stored_model,
)
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.pairing import one_each
from warehouse.engine.staleness import Staleness
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry
from warehouse.store.reader import Reader
from warehouse.writers.csv_files import write_frames, write_rows
from warehouse.writers.long_files import write_long_csv, write_parquet
from warehouse.writers.multiregion_files import matrix_rows, write_with_partners
from warehouse.writers.output import replacing
from warehouse.writers.pymrio_folder import write_multiregion_pymrio, write_pymrio
from warehouse.writers.wide import printed_rows
from warehouse.writers.workbooks import ABOUT, Workbook

FORMS = ("xlsx", "long", "wide", "parquet", "pymrio")
MATRICES = {
    "coefficients": input_coefficients,
    "leontief": lambda table, basis: leontief_inverse(input_coefficients(table, basis)),
    "ghosh": ghosh_inverse,
}


def export(
    workspace: Workspace,
    ref: Refs,
    path: str | os.PathLike[str],
    *,
    form: str | None = None,
    matrix: str | None = None,
    basis: str = "domestic",
    right_to_left: bool | None = None,
) -> Outcome:
    """Write tables to a file, in a `form` that by default follows from its ending.

    `xlsx` is a workbook laid out like a published table, `long` and `wide` are CSV, `parquet` is
    the long format, and `pymrio` is a folder. All but the last load back equal. `matrix` writes
    the `coefficients`, `leontief` or `ghosh` matrix on a `basis` instead of the table. A
    multi-region table that is selected whole is written as one, with its bilateral flows.
    """
    target = Path(path).expanduser()
    form = form or {".xlsx": "xlsx", ".csv": "long", ".parquet": "parquet"}.get(
        target.suffix.lower()
    )
    if form is None:
        raise InputError(f"End '{target}' in .xlsx, .csv or .parquet, or name a form with --as.")
    require_choice("form", form, FORMS)
    workspace.require_outside(target)
    catalog, reader = workspace.catalog(), workspace.reader(checks_files=True)
    entries = catalog.select(ref)
    tables = (reader.table(entry) for entry in entries)
    notes = Staleness(catalog).notes(entries)
    if target.is_file():
        notes.append(("", Note("replaced", f"The earlier {target.name} was replaced.")))
    if form == "pymrio" and target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} exists already. Name a new or empty folder.")
    models = _whole_models(catalog, entries) if matrix is None else []
    carries_sales = matrix is None and form in ("xlsx", "parquet")
    sales = _sales_of_joint_models(catalog, reader, entries) if carries_sales else {}
    if matrix is None:
        notes += [("", note) for note in _losses(reader, entries, form, bool(models), sales)]
    with replacing(target) as aside:
        if models:
            wholes = (stored_flows(members, StoredContents(catalog, reader)) for members in models)
            _write_multiregion(wholes, models, form, aside, _about(catalog, reader, entries[:1]))
        elif matrix is not None:
            require_choice("matrix", matrix, MATRICES)
            _write_matrices(
                entries, [MATRICES[matrix](table, basis) for table in tables], form, aside
            )
        elif form == "xlsx":
            book = Workbook(aside)
            for entry, table in zip(entries, tables, strict=True):
                name, title = f"{entry.region} {entry.year}", _title(catalog, entry)
                book.add_table(table, name, title, right_to_left, sales.get(entry))
            book.add_frame(_about(catalog, reader, entries), ABOUT, (34, 18, 120))
            book.close()
        elif form == "wide":
            title = _title(catalog, _single(entries, "A wide CSV file"))
            write_rows(printed_rows(next(tables), title), aside)
        elif form == "pymrio":
            for entry, table in zip(one_each(entries, "one folder"), tables, strict=True):
                system = system_of(table)
                write_pymrio(
                    system, aside / f"{entry.region}_{entry.year}" if entries[1:] else aside
                )
                notes += [(entry.address, note) for note in system.notes]
        else:
            one_each(entries, "one file")
            if form == "parquet":
                write_parquet(tables, aside, {f"{e.region}/{e.year}": s for e, s in sales.items()})
            else:
                write_long_csv(tables, aside)
    if form == "long" and matrix is None:
        text = "A long CSV file holds no names and no unit; xlsx, wide CSV and Parquet do."
        notes.append(("", Note("figures-only", text)))
    summary = pd.DataFrame([{"file": str(target), "form": matrix or form, "tables": len(entries)}])
    return Outcome(summary, notes_frame(notes))


def _whole_models(catalog: Catalog, entries: Sequence[Entry]) -> list[list[Entry]]:
    """The multi-region tables, if the selection is all of their regions and nothing else."""
    if not all(entry.step in DENSE_STEPS for entry in entries):
        return []
    models = by_model(one_each(entries, "one file"))
    years = {members[0].year for members in models}
    are_whole = all(len(members) > 1 and is_whole(catalog, members) for members in models)
    return models if are_whole and len(years) == len(models) else []


def _sales_of_joint_models(
    catalog: Catalog, reader: Reader, entries: Sequence[Entry]
) -> dict[Entry, Block]:
    """Each province's sales to each, for the joint models that are selected whole."""
    sales = {}
    for members in by_model([entry for entry in entries if entry.step in FACTORED_STEPS]):
        if is_whole(catalog, members):
            tables, trade = model_inputs(catalog, members[0]).values()
            model = stored_model(tables, trade, StoredContents(catalog, reader))
            for at, entry in enumerate(tables):
                sales[entry] = Block(model.regions, model.sectors, model.sales[:, at])
    return sales


def _losses(
    reader: Reader, entries: Sequence[Entry], form: str, as_one: bool, sales: Mapping[Entry, Block]
) -> Iterator[Note]:
    """What later results depend on, and the file does not hold."""
    if not as_one and (apart := [e.address for e in entries if in_model(e) and e not in sales]):
        text = (
            f"The file lacks the trade of {listed(apart, 3)} with each other region, so on a copy "
            "impacts and shocks stop at the border. To keep it, export all regions of the year as "
            "xlsx or Parquet."
        )
        yield Note("lost-in-export", text)
    if (as_one or form == "long") and reader.table(entries[0]).estimate:
        text = (
            "The file does not say that these tables are estimated, so a copy has no intervals, "
            "and may have no exports abroad."
        )
        yield Note("lost-in-export", text + ("" if as_one else " xlsx and Parquet keep both."))


def _write_multiregion(
    wholes: Iterator[MultiRegionTable],
    models: Sequence[Sequence[Entry]],
    form: str,
    path: Path,
    about: pd.DataFrame,
) -> None:
    if form == "pymrio":
        for whole in wholes:
            write_multiregion_pymrio(whole, path / str(whole.year) if models[1:] else path)
    elif form == "xlsx":
        book = Workbook(path)
        for whole in wholes:
            rows = matrix_rows(whole)
            title = next(rows)
            frame = pd.DataFrame(rows)
            heads = [*title, *[""] * (frame.shape[1] - len(title))]
            book.add_frame(frame.set_axis(heads, axis="columns"), str(whole.year))
        book.add_frame(about, ABOUT, (34, 18, 120))
        book.close()
    elif form == "wide":
        _single([members[0] for members in models], "A wide CSV file")
        write_rows(matrix_rows(next(wholes)), path)
    else:
        write_with_partners(wholes, path, as_parquet=form == "parquet")


def _single(entries: Sequence[Entry], what: str) -> Entry:
    if len(entries) > 1:
        raise InputError(f"{what} holds one table, and {len(entries)} are selected. Use xlsx.")
    return entries[0]


def _write_matrices(
    entries: Sequence[Entry], frames: list[pd.DataFrame], form: str, path: Path
) -> None:
    if form == "xlsx":
        book = Workbook(path)
        for entry, frame in zip(entries, frames, strict=True):
            book.add_frame(frame.reset_index(names="code"), f"{entry.region} {entry.year}")
        book.close()
    elif form in ("long", "wide"):
        _single(entries, "A CSV file of a matrix")
        write_frames([frames[0].reset_index(names="code", allow_duplicates=True)], path)
    else:
        raise InputError("A matrix is written as .xlsx or .csv; in SQL, use analyze --matrices.")


def _title(catalog: Catalog, entry: Entry) -> str:
    region = catalog.regions.get(entry.region)
    names = " / ".join(filter(None, region[1:3])) if region else ""
    kind = "accounts" if entry.kind == "accounts" else f"{entry.kind} table"
    return f"{names or entry.region}, {entry.year}: {kind} ({entry.address})"


def _about(catalog: Catalog, reader: Reader, entries: Sequence[Entry]) -> pd.DataFrame:
    def facts(entry: Entry) -> Iterator[tuple[str, str]]:
        yield "method", entry.method
        yield "parameters", entry.parameters
        yield (
            "written (UTC)",
            f"{entry.created_at:%Y-%m-%d %H:%M}, iowarehouse {entry.package_version}",
        )
        yield from (("made from", line) for line in chain_of_inputs(catalog, entry))
        yield from ((note.level, note.text) for note in reader.notes(entry))

    rows = [(entry.address, *fact) for entry in entries for fact in facts(entry)]
    return pd.DataFrame(rows, columns=["table", "item", "text"])
