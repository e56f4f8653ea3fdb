"""A table's versions: tracing them, and hiding them."""

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from warehouse.engine.job import STEPS
from warehouse.engine.lineage import chain_of_inputs
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import writing
from warehouse.engine.workspace import Workspace
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Refs


def history(workspace: Workspace, ref: str) -> pd.DataFrame:
    """Every version of the selected tables, with the whole chain of inputs behind each."""
    catalog, wanted = workspace.catalog(), parse_ref(ref)
    slots = catalog.table_slots(wanted)
    entries = [e for s in slots for e in catalog.slots[s] if wanted.version in (None, e.version)]
    if not entries:
        raise catalog.why_nothing(ref, wanted)
    results: dict[tuple[object, int], dict[str, None]] = {}
    for result in catalog.entries.values():
        if result.slot.belongs_to_table:
            results.setdefault((result.slot.table, result.version), {})[
                result.title.rpartition(" of ")[0]
            ] = None
    rows = [
        {name: getattr(entry, name) for name in ("dataset", "region", "year", "version", "method")}
        | {
            "parameters": entry.parameters,
            "made_from": "\n".join(chain_of_inputs(catalog, entry)),
            "results": ""
            if entry.dropped
            else ", ".join(results.get((entry.slot, entry.version), ())),
            "created_at": entry.created_at.replace(microsecond=0),
            "commit": entry.commit_number,
            "package_version": entry.package_version,
        }
        for entry in entries
    ]
    return pd.DataFrame(rows)


def drop(workspace: Workspace, ref: Refs) -> Outcome:
    """Hide tables and their results. Every version stays readable by its number."""
    with writing(workspace, "drop") as run:
        entries = run.catalog.select(ref)
        for entry in entries:
            if entry.pinned:
                raise InputError("A single version cannot be dropped. Leave out the @version.")
            run.drop(entry)
        models = {entry.recipe_hash for entry in entries if STEPS[entry.step].is_joint}
        others = run.catalog.select("*", or_none=True) if models else []
        if left := [entry for entry in others if entry.recipe_hash in models]:
            text = (
                f"{listed(entry.address for entry in left)} were estimated together with what was "
                "dropped, and no longer add up to the nation. Drop them too, or run interregional."
            )
            run.note("", Note("partial-model", text))
    return run.outcome(run.table_summary().drop(columns="method"))
