"""A scenario that is run again replaces its earlier run whole."""

from collections.abc import Sequence

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from warehouse.engine.run import Run
from warehouse.store.entry import Entry


def drop_rest_of_earlier_run(run: Run, selected: Sequence[Entry], result: str, name: str) -> None:
    """Drop the scenario's old results on the selected tables, and those made along with them."""
    catalog = run.catalog
    made = {done.entry.slot for done in run.done}
    tables = {entry.slot for entry in selected}
    slots = [slot for slot in catalog.slots if (slot.result, slot.variant) == (result, name)]
    earlier = (entry for slot in slots if slot.table in tables for entry in catalog.slots[slot])
    replaced = {entry.recipe_hash for entry in earlier}
    others = (catalog.latest(slot) for slot in slots if slot not in made)
    stale = [entry for entry in others if entry and entry.recipe_hash in replaced]
    for entry in stale:
        run.drop(entry)
    if stale:
        places = listed((entry.address for entry in stale), 3)
        text = (
            f"The earlier results of {name} for {places} are no part of this run, and were dropped."
        )
        run.note("", Note("left-the-model", text))
