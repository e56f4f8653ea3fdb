"""Which tables and results rest on figures that were revised, dropped or completed since."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ioanalytics.table import Note
from ioanalytics.table.errors import listed
from warehouse.engine.latecomers import latecomers
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry


class Outdated(NamedTuple):
    """`blocked` is whether an input was dropped or is refused, so that it cannot be made again."""

    entry: Entry
    reason: str
    blocked: bool


class Staleness:
    """Remembers each entry that it has judged; `found` has the inputs before what uses them."""

    def __init__(self, catalog: Catalog, corrected: Mapping[int, Outdated] | None = None) -> None:
        self._catalog, self._corrected = catalog, corrected or {}
        self.found: dict[int, Outdated | None] = {}
        self._late: dict[tuple[str, int], list[Entry]] = {}

    def of(self, entry: Entry) -> Outdated | None:
        if entry.entry_id not in self.found:
            self.found[entry.entry_id] = self._judge(entry)
        return self.found[entry.entry_id]

    def notes(self, entries: Iterable[Entry]) -> list[tuple[str, Note]]:
        """A warning for each entry that is outdated, unless it was named with its version."""
        found = filter(None, (self.of(entry) for entry in entries if not entry.pinned))
        return [
            (
                entry.address,
                Note("outdated", f"{entry.title} is outdated: {reason}. {advice(stuck)}"),
            )
            for entry, reason, stuck in found
        ]

    def latecomers(self, entry: Entry) -> list[Entry]:
        """The tables that the entry's step would take in today."""
        job = entry.recipe_hash, entry.commit_number
        if job not in self._late:
            self._late[job] = latecomers(self._catalog, entry)
        return self._late[job]

    def _judge(self, entry: Entry) -> Outdated | None:
        catalog = self._catalog
        reasons = [f"{member.title} was added" for member in self.latecomers(entry)]
        blocked = False
        for link, used in catalog.inputs_of(entry):
            newest = used if link.pinned else catalog.latest(used.slot)
            upstream = None if link.pinned or newest is None else self.of(newest)
            blocked |= newest is None or bool(upstream and upstream.blocked)
            if newest is None:
                reasons.append(f"{used.title} was dropped")
            elif newest != used:
                reasons.append(f"{used.title} is now version {newest.version}")
            elif upstream:
                reasons.append(f"{used.title} is outdated")
        if not reasons:
            return self._corrected.get(entry.entry_id)
        return Outdated(entry, listed(dict.fromkeys(reasons), 2), blocked)


def outdated(
    catalog: Catalog, ref: str = "*", corrected: Mapping[int, Outdated] | None = None
) -> list[Outdated]:
    """The outdated entries that `ref` matches and those they rest on, inputs first."""
    staleness = Staleness(catalog, corrected)
    for entry in current_entries(catalog, ref):
        staleness.of(entry)
    return [judged for judged in staleness.found.values() if judged]


def current_entries(catalog: Catalog, ref: str) -> list[Entry]:
    """The latest tables and results that `ref` matches."""
    wanted = parse_ref(ref)
    slots = [slot for slot in catalog.slots if wanted.matches(*slot[:3])]
    if not slots:
        raise catalog.why_nothing(ref, wanted)
    slots.sort(key=lambda slot: (slot.belongs_to_table, slot))
    return [e for e in map(catalog.latest, slots) if e and not _orphaned(catalog, e)]


def outdated_notes(catalog: Catalog, refs: Refs) -> list[tuple[str, Note]]:
    """How many of the entries that some references match are outdated."""
    texts = [refs] if isinstance(refs, str) else refs
    return summary_notes({found for text in texts for found in outdated(catalog, text)})


def summary_notes(found: Iterable[Outdated]) -> list[tuple[str, Note]]:
    """How many are outdated, and what to do."""
    stuck = [stale.blocked for stale in found]
    return [
        ("", Note("outdated", f"{count} tables or results rest on {what}. {advice(blocked)}"))
        for blocked, what in ((False, "figures revised since"), (True, "a dropped table"))
        if (count := stuck.count(blocked))
    ]


def advice(blocked: bool) -> str:
    if blocked:
        return "Load the dropped table again and run `iow refresh`, or drop what rests on it."
    return "Run `iow refresh`."


def _orphaned(catalog: Catalog, entry: Entry) -> bool:
    """Whether a result was made along with a table that something else has since replaced."""
    if not entry.slot.belongs_to_table or any(link.role == "table" for link in entry.inputs):
        return False
    table = catalog.latest(entry.slot.table)
    return table is None or table.version != entry.version
