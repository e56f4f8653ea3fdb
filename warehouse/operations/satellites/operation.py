"""Satellites added to stored tables, and taken off again."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import conversion_factor
from ioanalytics.transform.coverage import coverage_notes
from ioanalytics.transform.satellites import (
    satellite_members,
    stored_name,
    with_satellite,
    without_satellite,
)
from warehouse.engine.added_satellites import Satellite, Satellites, added_to, has_added, record_of
from warehouse.engine.models import by_model, model_inputs
from warehouse.engine.outcome import Outcome
from warehouse.engine.run import Done, Run, writing
from warehouse.engine.side_lines import groups_for, read_groups, unknown_place_notes, values_for
from warehouse.engine.workspace import Workspace
from warehouse.operations.satellites.amendments import Amender
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.plain import Figures
from warehouse.readers.side_files.scenarios import default_name, read_satellite
from warehouse.store.catalog import Refs
from warehouse.store.entry import Entry


def satellite(
    workspace: Workspace,
    ref: Refs,
    values: Figures,
    *,
    name: str | None = None,
    unit: str | None = None,
    map: Source | Mapping[str, str] | None = None,
    keep_going: bool = False,
) -> Outcome:
    """Add a satellite account to stored tables, each as a new version.

    `values` has `code, value`, and for several tables `region` or `year`. A coarser code is spread
    by output; `map` leads from sectors to such codes. `name` is by default the file's. A table
    keeps the satellite when it is loaded again or refreshed, until `drop` takes it off.
    """
    name = (name or default_name(values, "")).strip()
    if not name:
        raise InputError("Give the satellite a name, such as water.")
    with writing(workspace, "satellite", keep_going) as run:
        entries = run.catalog.select(ref)
        lines, unit = read_satellite(values, run.reading, name, unit)
        name = stored_name(name, _names_in_use(run, entries[0]))
        _require_places(lines, entries)
        run.reading.notes += unknown_place_notes(lines, run.catalog)
        others = _rest_of_their_models(run, entries)
        lines, unit = _in_unit_of(others, name, lines, unit)
        if any(name not in table.part("satellite").rows for table in others):
            text = (
                f"A multi-region model has the satellite {name} only once each region does. "
                "Until then, it counts in those regions' own multipliers and footprints alone."
            )
            run.note("", Note("partial-model", text))
        groups, amender = read_groups(map, run.reading), Amender(run)
        for entry in run.each(entries):
            with run.attempt(entry.address):
                table, earlier = run.table(entry), added_to(entry.slot, run.catalog, run)
                axis = "industry" if table.kind == "supply-use" else table.axis
                coarser = groups_for(groups, entry.year, axis, table.sectors)
                given = values_for(lines, entry.region, entry.year)
                new = Satellite(unit, *satellite_members(table, name, given, coarser))
                total = {"total": sum(new.figures.values()), "unit": unit}
                if earlier.get(name) == new:
                    run.done.append(Done(entry, False, total))
                    continue
                added = with_satellite(table, name, *new)
                notes = [*_notes_on(name, entry, table), *coverage_notes(new.members, coarser)]
                added = added.replace(notes=[*notes, *added.notes])
                _store(run, amender, entry, added, name, earlier | {name: new}, total)
    return run.outcome(run.table_summary().drop(columns="method"))


def take_off(run: Run, entries: Sequence[Entry], name: str) -> None:
    """Give the tables that an added satellite is on a new version without it."""
    added = {entry: added_to(entry.slot, run.catalog, run) for entry in entries}
    name = stored_name(name, (other for satellites in added.values() for other in satellites))
    if not any(name in satellites for satellites in added.values()):
        names = sorted({other for satellites in added.values() for other in satellites})
        raise InputError(
            f"No satellite '{name}' was added to these tables. Added: {listed(names) or 'none'}."
        )
    amender = Amender(run)
    for entry, satellites in added.items():
        if satellites.pop(name, None):
            table = without_satellite(run.table(entry), name)
            table = table.replace(notes=_notes_on_own_row(run, entry, name))
            _store(run, amender, entry, table, name, satellites, {})


def _names_in_use(run: Run, entry: Entry) -> list[str]:
    """The table's satellites, and those added to its other years."""
    slots = (s for s in run.catalog.slots if s[:2] == entry.slot[:2] and not s.result)
    added = (name for slot in slots for name in added_to(slot, run.catalog, run))
    return [*run.table(entry).part("satellite").rows, *added]


def _notes_on_own_row(run: Run, entry: Entry, name: str) -> list[Note]:
    """An added satellite may have replaced a row that the table came with."""
    versions = (e for e in run.catalog.slots[entry.slot] if not e.dropped)
    plain = [version for version in versions if not has_added(version, run.catalog)]
    if not plain or name not in run.table(plain[-1]).part("satellite").rows:
        return []
    text = (
        f"The satellite {name} had replaced the table's own row, which version {plain[-1].version} "
        "has. The table now has neither. Load or estimate it again to get its own back."
    )
    return [Note("satellite-lost", text)]


def _rest_of_their_models(run: Run, entries: Sequence[Entry]) -> list[Table]:
    selected = {entry.slot for entry in entries}
    members = (model_inputs(run.catalog, first)["province"] for first, *_ in by_model(entries))
    return [run.table(e) for of_model in members for e in of_model if e.slot not in selected]


def _in_unit_of(
    others: Sequence[Table], name: str, lines: pd.DataFrame, unit: str
) -> tuple[pd.DataFrame, str]:
    """A model adds up its regions' satellites, so all must have them in one unit."""
    other = next((table for table in others if name in table.part("satellite").rows), None)
    if other is None:
        return lines, unit
    if not (theirs := other.satellite_units.get(name)):
        raise InputError(
            f"{other.title} is of the same model, and has {name} in no stated unit. Give the "
            "satellite for all regions, or give it another name."
        )
    return lines.assign(value=lines["value"] * conversion_factor(unit, theirs)), theirs


def _require_places(lines: pd.DataFrame, entries: Sequence[Entry]) -> None:
    """A quantity is of one region and year."""
    for column, selected in (
        ("region", {entry.region for entry in entries}),
        ("year", {entry.year for entry in entries}),
    ):
        is_stated = column in lines and not (lines[column].isna() | (lines[column] == "")).any()
        if len(selected) > 1 and not is_stated:
            raise InputError(
                f"The satellite's lines would hold for each of {listed(sorted(selected))}. Give "
                f"each line its {column}, or select one {column}."
            )


def _notes_on(name: str, entry: Entry, table: Table) -> list[Note]:
    notes = [Note("added-satellite", f"The satellite {name} was added to version {entry.version}.")]
    if name in table.part("satellite").rows:
        text = f"The satellite {name} replaces the one that version {entry.version} has."
        notes.append(Note("satellite-replaced", text))
    return notes


def _store(
    run: Run,
    amender: Amender,
    entry: Entry,
    table: Table,
    name: str,
    satellites: Satellites,
    figures: Mapping[str, object],
) -> None:
    """The earlier notes stay with the table, but for those on the satellite that changes."""
    about_it = f"The satellite {name} "
    inherited = [note for note in run.notes(entry) if not note.text.startswith(about_it)]
    amender.amend(entry, table, inherited, dict(figures))
    if satellites:
        run.record(*record_of(entry.slot, satellites))
