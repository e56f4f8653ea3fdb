"""The tables that a sum of regions, or a joint model, would take in if it were made today.

These alone outdate a result none of whose inputs has changed. They stand apart from their steps,
so that `status` and `notes` need not import the methods.
"""

import json
from collections.abc import Sequence

from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry

JOINT_STEP = "interregional"
SUM_STEP = "aggregate-regions"


def latecomers(catalog: Catalog, entry: Entry) -> list[Entry]:
    if entry.step == JOINT_STEP:
        return _late_provinces(catalog, entry)
    return _late_members(catalog, entry) if entry.step == SUM_STEP else []


def with_ancestors(catalog: Catalog, entries: Sequence[Entry]) -> set[str]:
    return {code for entry in entries for code in (entry.region, *catalog.ancestors(entry.region))}


def _late_provinces(catalog: Catalog, entry: Entry) -> list[Entry]:
    """The accounts stored since beside a model's provinces, unless it left some out on purpose."""
    members = catalog.inputs_as(entry, "accounts")
    if any(member.pinned for member in members):
        return []
    (nation,) = catalog.inputs_as(entry, "national")
    taken = with_ancestors(catalog, [nation, *members])
    families = {(member.dataset, catalog.parent(member.region)) for member in members}
    siblings = [
        slot
        for slot in catalog.slots
        if slot.year == entry.year and not slot.result and slot.region not in taken
        if (slot.dataset, catalog.parent(slot.region)) in families
    ]
    if any(catalog.existed_before(slot, entry) for slot in siblings):
        return []
    return [table for table in map(catalog.latest, siblings) if table]


def _late_members(catalog: Catalog, entry: Entry) -> list[Entry]:
    """The tables of the regions that the map names and the sum lacked, stored since."""
    members = catalog.inputs_as(entry, "source")
    if any(member.pinned for member in members):
        return []
    absent = json.loads(entry.parameters).get("absent", ())
    slots = (members[0].slot._replace(region=region) for region in absent)
    late = (catalog.latest(slot) for slot in slots if not catalog.existed_before(slot, entry))
    return [table for table in late if table]
