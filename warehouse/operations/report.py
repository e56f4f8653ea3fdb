"""The results as one page, or as a workbook."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import pandas as pd

from ioanalytics.table.errors import InputError
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.stage_names import all_stages, users_name
from warehouse.engine.staleness import outdated_notes
from warehouse.engine.workspace import Workspace
from warehouse.report.content import RESULTS, Rows, gather
from warehouse.report.page import render
from warehouse.report.workbook.book import is_report, write_workbook
from warehouse.report.workbook.results import read_results
from warehouse.store.catalog import Catalog, Refs
from warehouse.writers.output import replacing

if TYPE_CHECKING:
    import duckdb

Found = TypeVar("Found")
_OTHER_FORMATS = (".pdf", ".xls", ".xlsm", ".ods", ".csv", ".doc", ".docx")


def report(
    workspace: Workspace,
    path: str | os.PathLike[str],
    ref: Refs = "*",
    *,
    title: str | None = None,
    local: bool = False,
) -> Outcome:
    """Write the results of the selected tables as one HTML page that works offline.

    A `path` that ends in .xlsx gets a workbook, with a calculator of impacts. The page opens with
    the first dataset named, else with the largest. `local` opens it with the local names; if those
    are Persian, in Persian and right to left.
    """
    return write_reports(workspace, [Path(path).expanduser()], ref, title, local)


def write_reports(
    workspace: Workspace, targets: Sequence[Path], ref: Refs, title: str | None, local: bool
) -> Outcome:
    """A page and a workbook take their warnings and sources from the same queries."""
    for target in targets:
        workspace.require_outside(target)
        _require_replaceable(target)
    books = [target for target in targets if target.suffix.lower() == ".xlsx"]
    # A query keeps little more than one core busy, so the workbook's run beside the page's.
    with workspace.no_commits(), ThreadPoolExecutor(1) as thread:
        catalog = workspace.catalog()
        entries = catalog.select(ref, or_none=ref == "*")
        if any(catalog.latest(entry.slot) != entry for entry in entries):
            raise InputError("A report shows the latest versions. Leave out the @version.")
        places = [entry.slot[:3] for entry in entries]
        read_book = partial(read_results, local=local)
        results = thread.submit(_read, workspace, places, read_book) if books else None
        content = _read(workspace, places, gather)
    if not any(content[part] for part in RESULTS):
        raise InputError("There is nothing to report yet. Run `iow analyze` on some tables first.")
    _name_the_users_files(catalog, content["notes"])
    stale = outdated_notes(catalog, ref)
    first_named = (ref if isinstance(ref, str) else next(iter(ref), "")).split("/")[0].split(",")[0]
    content |= {"title": title, "local": local, "stale": bool(stale), "opens_with": first_named}
    for target in targets:
        with replacing(target) as aside:
            if results and target in books:
                write_workbook(results.result(), content, aside)
            else:
                aside.write_text(render(content), encoding="utf-8")
    rows = [{"file": str(target), "tables": len(content["multipliers"])} for target in targets]
    return Outcome(pd.DataFrame(rows), notes_frame(stale))


def _read(
    workspace: Workspace,
    places: Sequence[tuple[str, str, int]],
    queries: Callable[["duckdb.DuckDBPyConnection"], Found],
) -> Found:
    """Run some queries on a connection where the table `chosen` has these places."""
    from warehouse.store.database import hold_entries

    with workspace.connection() as connection:
        hold_entries(connection)
        connection.register("chosen", pd.DataFrame(places, columns=["dataset", "region", "year"]))
        return queries(connection)


def _name_the_users_files(catalog: Catalog, notes: Rows) -> None:
    """A note on a stage of `build` is about the file that the stage came from."""
    tables = {(slot.dataset, slot.region): slot for slot in catalog.slots if not slot.result}
    for note in notes:
        if slot := tables.get((note["about"], note["about_regions"][0])):
            of_year = catalog.slots.get(slot._replace(year=note["year"]), catalog.slots[slot])
            # With several methods, the datasets are INTO-METHOD.
            parts = note["dataset"].split("-")
            stems = ("-".join(parts[: at + 1]) for at in range(len(parts)))
            stages = set[str]().union(*map(all_stages, stems)) - {note["dataset"]}
            note["about"] = users_name(catalog, of_year[-1], stages)


def _require_replaceable(target: Path) -> None:
    """A slip of the hand must not cost the user her own workbook."""
    if target.suffix.lower() in _OTHER_FORMATS:
        raise InputError(f"End '{target}' in .html for a page, or in .xlsx for a workbook.")
    is_page = target.suffix.lower() in (".html", ".htm")
    if target.is_file() and not (is_page or is_report(target)):
        raise InputError(
            f"{target} exists, and is no web page and no earlier report. Choose another name."
        )
