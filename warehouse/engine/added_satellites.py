"""Satellites that were added to a stored table, and go on to each of its later versions.

They are a result of the version that has them. That version keeps the recipe of the one before, so
it is outdated by the same inputs, stays in its model, and is made again by the same job.
"""

import dataclasses
import json
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.arrays import shares
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import LAST_DIGIT
from ioanalytics.transform.coverage import Members
from ioanalytics.transform.satellites import with_satellite
from warehouse.engine.job import Contents, Job, Made, Step
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry, Slot

RESULT = "added satellites"
_RESHAPED = 0.25
"""A revision seldom changes a sector's share of output by more than this part of it."""
_STEP = Step("add-satellites", lambda job, contents: ())


class Satellite(NamedTuple):
    """As it was given: each code's figure, and the sectors that it stands for."""

    unit: str
    figures: dict[str, float]
    members: Members


Satellites = Mapping[str, Satellite]


def has_added(entry: Entry, catalog: Catalog) -> bool:
    """Whether this version of a table has added satellites."""
    return catalog.latest(entry.slot._replace(result=RESULT), entry.version) is not None


def added_to(slot: Slot, catalog: Catalog, contents: Contents) -> dict[str, Satellite]:
    """Those of a table's latest version, by name; none once it is dropped."""
    record_slot = slot._replace(result=RESULT)
    table = catalog.latest(slot) if record_slot in catalog.slots else None
    record = table and catalog.latest(record_slot, table.version)
    found: dict[str, Satellite] = {}
    for row in contents.rows(record, "added_satellites").to_dict("records") if record else ():
        satellite = found.setdefault(row["satellite"], Satellite(row["satellite_unit"], {}, {}))
        satellite.figures[row["code"]] = row["value"]
        satellite.members[row["code"]] = tuple(json.loads(row["sectors"]))
    return found


def record_of(slot: Slot, satellites: Satellites) -> tuple[Made, Job]:
    """The result that lists the satellites added to the latest version of a table."""
    lines = [
        (name, unit, code, json.dumps(members[code], ensure_ascii=False), value)
        for name, (unit, figures, members) in sorted(satellites.items())
        for code, value in figures.items()
    ]
    names = ("satellite", "satellite_unit", "code", "sectors", "value")
    rows = {"added_satellites": dict(zip(names, zip(*lines, strict=True), strict=True))}
    units = {name: satellite.unit for name, satellite in satellites.items()}
    made = Made(slot._replace(result=RESULT), "satellite", rows=rows)
    return made, Job(_STEP, slot.dataset, {}, units)


def carried_over(
    made: Made, is_loaded: bool, catalog: Catalog, contents: Contents
) -> tuple[Made, Satellites]:
    """A new table with the satellites that were added to the version which it replaces.

    One that no longer fits is left behind with a warning, as is one that a loaded file gives anew.
    """
    if made.table is None or not (satellites := added_to(made.slot, catalog, contents)):
        return made, {}
    table, kept, notes = made.table, {}, list(made.notes)
    for name, satellite in satellites.items():
        try:
            added = with_satellite(table.replace(notes=()), name, *satellite)
            if is_loaded:
                _require_same_figures(table, added, name)
        except InputError as error:
            text = (
                f"The satellite {name}, added to an earlier version, was not carried over: {error} "
                "To have it, add it again."
            )
            notes.append(Note("satellite-lost", text))
        else:
            table, kept[name] = added, satellite
            text = f"The satellite {name} was added to an earlier version, and is carried over."
            notes += [Note("added-satellite", text), *added.notes]
    if kept and (earlier := catalog.latest(made.slot)):
        notes += _reshaped_notes(contents.table(earlier), table, kept)
    return dataclasses.replace(made, table=table, notes=notes), kept


def _reshaped_notes(earlier: Table, table: Table, satellites: Satellites) -> list[Note]:
    """A code that now stands for another group of sectors keeps a figure that is not its own."""
    before, after = (
        dict(zip(one.sectors, shares(np.nan_to_num(sector_sizes(one)), 0), strict=True))
        for one in (earlier, table)
    )
    moved = [c for c in after if abs(after[c] - before.get(c, 0)) > _RESHAPED * before.get(c, 0)]
    text = (
        f"The size of {listed(moved)} has changed by over {_RESHAPED:.0%}, and the figures of "
        f"{listed(satellites)} have not. If these are other sectors now, add the satellite again."
    )
    return [Note("implausible-size", text)] if moved else []


def _require_same_figures(loaded: Table, added: Table, name: str) -> None:
    if name not in loaded.part("satellite").rows:
        return
    first, second = (table.part("satellite").on(rows=(name,)).values for table in (loaded, added))
    if not np.allclose(first, second, rtol=LAST_DIGIT, atol=0):
        raise InputError("the file has other figures of that name.")
