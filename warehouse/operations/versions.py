"""A table's versions: tracing them, and hiding them."""

import json

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import spelling
from warehouse.engine.added_satellites import RESULT as ADDED_SATELLITES
from warehouse.engine.job import STEPS
from warehouse.engine.lineage import chain_of_inputs
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Run, writing
from warehouse.engine.workspace import Workspace
from warehouse.operations.satellites.operation import take_off
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry

_SCENARIOS = ("impact", "price shock", "supply shock")
_RESULTS_BY_VIEW = {
    "impacts": "impact",
    "price_effects": "price shock",
    "supply_effects": "supply shock",
    "structural_change": "decomposition",
    "value_added_in_exports": "value added in exports",
    "groupings": "grouping",
}
"""A user may know a result by the view that shows it."""


def history(workspace: Workspace, ref: str) -> pd.DataFrame:
    """Every version of the selected tables, with the whole chain of inputs behind each."""
    catalog, wanted = workspace.catalog(), parse_ref(ref)
    slots = catalog.table_slots(wanted)
    entries = [e for s in slots for e in catalog.slots[s] if wanted.version in (None, e.version)]
    if not entries:
        raise catalog.why_nothing(ref, wanted)
    results: dict[tuple[object, int], list[str]] = {}
    for slot, versions in catalog.slots.items():
        last = {result.version: result for result in versions} if slot.belongs_to_table else {}
        for result in (result for result in last.values() if not result.dropped):
            added = f": {listed(json.loads(result.parameters))}" * (slot.result == ADDED_SATELLITES)
            results.setdefault((slot.table, result.version), []).append(result.item + added)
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


def drop(
    workspace: Workspace,
    ref: Refs = (),
    *,
    scenario: str | None = None,
    result: str | None = None,
    grouping: str | None = None,
    satellite: str | None = None,
) -> Outcome:
    """Hide tables and their results. Every version stays readable by its number.

    With one of the other arguments the tables stay, and lose only that: a `scenario` of `impact`
    or `shock`, a `result` such as "matrices" or "multipliers (total)", or an added `satellite`.
    A `grouping` needs no `ref`, and a calibration is the `result` "calibration" of its name.
    """
    named = [name for name in (scenario, result, grouping, satellite) if name is not None]
    if len(named) > 1:
        raise InputError("Give only one of --scenario, --result, --grouping and --satellite.")
    if grouping is not None and ref:
        raise InputError("A grouping belongs to no table. Give --grouping alone.")
    if not ref and grouping is None:
        raise InputError("Name the tables, such as survey/CN-GD; '*' stands for all.")
    with writing(workspace, "drop") as run:
        if not named:
            _drop_tables(run, _latest_tables(run.catalog, ref))
        elif satellite is not None:
            take_off(run, _latest_tables(run.catalog, ref), satellite)
        elif grouping is not None:
            _drop_results(run, [run.catalog.select_standalone(grouping, "grouping")])
        elif scenario is not None:
            _drop_results(run, _scenarios(run.catalog, ref, scenario))
        elif result is not None:
            _drop_results(run, _named_results(run.catalog, ref, result))
    if not named or satellite is not None:
        return run.outcome(run.table_summary().drop(columns="method"))
    rows = [(*e.place, e.item, "dropped") for e, _, _ in run.done]
    summary = pd.DataFrame(rows, columns=["dataset", "region", "year", "item", "status"])
    return run.outcome(summary.astype({"year": "Int64"}))


def _latest_tables(catalog: Catalog, ref: Refs) -> list[Entry]:
    entries = catalog.select(ref)
    _require_latest(entries)
    return entries


def _require_latest(entries: list[Entry]) -> None:
    if any(entry.pinned for entry in entries):
        raise InputError("A single version cannot be dropped. Leave out the @version.")


def _drop_tables(run: Run, entries: list[Entry]) -> None:
    for entry in entries:
        run.drop(entry)
    models = {entry.recipe_hash for entry in entries if STEPS[entry.step].is_joint}
    others = run.catalog.select("*", or_none=True) if models else []
    if left := [entry for entry in others if entry.recipe_hash in models]:
        text = (
            f"{listed(entry.address for entry in left)} were of one model with what was dropped, "
            "and no longer add up to it. Drop them too, or load or estimate the model again."
        )
        run.note("", Note("partial-model", text))


def _drop_results(run: Run, entries: list[Entry]) -> None:
    """What their jobs made in other regions goes too, or refresh would bring all of it back."""
    _require_latest(entries)
    for entry in entries:
        if entry.result == ADDED_SATELLITES:
            raise InputError("Take an added satellite off by its name, with --satellite.")
        table = run.catalog.latest(entry.slot.table, entry.version)
        if table and table.recipe_hash == entry.recipe_hash:
            raise InputError(f"The {entry.title} is a part of its table, and goes only with that.")
    jobs = {(entry.recipe_hash, entry.result, entry.variant) for entry in entries}
    for entry in _results(run.catalog, "*"):
        if (entry.recipe_hash, entry.result, entry.variant) in jobs:
            run.drop(entry)


def _results(catalog: Catalog, ref: Refs) -> list[Entry]:
    """The latest results of the tables that `ref` matches, and those that stand alone by name."""
    wanted = [parse_ref(text) for text in ([ref] if isinstance(ref, str) else ref)]
    is_pinned = any(one.version is not None for one in wanted)
    slots = [s for s in catalog.slots if s.result and any(w.matches(*s[:3]) for w in wanted)]
    return [entry.pin(is_pinned) for entry in map(catalog.latest, sorted(slots)) if entry]


def _scenarios(catalog: Catalog, ref: Refs, name: str) -> list[Entry]:
    _latest_tables(catalog, ref)
    stored = [entry for entry in _results(catalog, ref) if entry.result in _SCENARIOS]
    if found := [entry for entry in stored if spelling(entry.variant) == spelling(name)]:
        return found
    names = sorted({entry.variant for entry in stored})
    raise InputError(f"There is no scenario '{name}'. Stored: {listed(names, 12) or 'none'}.")


def _named_results(catalog: Catalog, ref: Refs, name: str) -> list[Entry]:
    stored = _results(catalog, ref)
    wanted = _RESULTS_BY_VIEW.get(name, name)
    if found := [entry for entry in stored if wanted in (entry.result, entry.item)]:
        return found
    names = sorted({entry.item for entry in stored})
    raise InputError(f"There is no result '{name}' here. Stored: {listed(names, 12) or 'none'}.")
