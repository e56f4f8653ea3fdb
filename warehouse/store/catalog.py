"""Every entry of the warehouse in memory, and selecting tables from them."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.regions import ancestors, parent_by_code
from warehouse.errors import StoreError
from warehouse.store.address import Ref, matches, parse_ref
from warehouse.store.entry import Entry, Link, Slot
from warehouse.store.folder import RECOVERY, Folder
from warehouse.store.schema import INDEX, INDEX_EVERY

Refs = str | Sequence[str]
Selection = Refs | Sequence[Entry]
"""An operation that calls another passes the entries themselves."""


class Region(NamedTuple):
    code: str
    name: str | None = None
    name_local: str | None = None
    parent: str | None = None


class Catalog:
    """The warehouse as of its last commit when this was made."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.head = folder.head()
        self.entries: dict[int, Entry] = {}
        self.slots: dict[Slot, list[Entry]] = {}
        indexed = indexed_commits(self.head)
        files = [(number, INDEX) for number in indexed]
        files += [(n, "entries") for n in range(max(indexed, default=0) + 1, self.head + 1)]
        for number, content in files:
            for row in folder.read(number, content).to_pylist():
                # Commits of format 1 name no parent, so only this may show that two were mixed.
                if row["entry_id"] != len(self.entries) + 1:
                    path = folder.commit(row["commit_number"])
                    raise StoreError(f"{path} does not follow the commit before it. {RECOVERY}")
                links = tuple(Link(**link) for link in row.pop("inputs"))
                self.add(Entry(**row, inputs=links))

    def add(self, entry: Entry) -> None:
        self.entries[entry.entry_id] = entry
        self.slots.setdefault(entry.slot, []).append(entry)

    @cached_property
    def regions(self) -> dict[str, Region]:
        found = {}
        for number in self.folder.holding("regions", self.head):
            for row in self.folder.read(number, "regions").select(Region._fields).to_pylist():
                found[row["code"]] = Region(**row)
        return found

    def region_codes(self) -> set[str]:
        return {*self.regions, *(slot.region for slot in self.slots)}

    def sector_codes(self) -> set[str]:
        """Every code of a sector or product that was ever stored."""
        files = (self.folder.read(n, "sectors") for n in self.folder.holding("sectors", self.head))
        return {code for rows in files for code in rows["code"].unique().to_pylist()}

    def parent(self, region: str) -> str | None:
        """From the regions file, or else from the code: `CN-GD` lies in `CN`."""
        stated = self.regions.get(region, Region(region)).parent
        return stated or parent_by_code(region)

    def ancestors(self, region: str) -> list[str]:
        """The regions that one lies in, nearest first."""
        return list(ancestors(region, self.parent))

    def latest(self, slot: Slot, version: int | None = None) -> Entry | None:
        """The newest entry of a slot, or of one of its versions; None if dropped or absent."""
        entries = self.slots.get(slot, [])
        if version is not None:
            of_version = [entry for entry in entries if entry.version == version]
            # A dropped table stays readable by its number; a dropped result of one is gone.
            if of_version and of_version[-1].dropped:
                of_version = [] if slot.belongs_to_table else of_version[:-1]
            return of_version[-1] if of_version else None
        if slot.belongs_to_table and self.latest(slot.table) is None:
            return None
        newest = max(entries, key=lambda entry: (entry.version, entry.entry_id), default=None)
        return None if newest is None or newest.dropped else newest

    def existed_before(self, slot: Slot, entry: Entry) -> bool:
        """Whether a table was there to be selected when `entry` was made."""
        earlier = [other for other in self.slots.get(slot, ()) if other.entry_id < entry.entry_id]
        return bool(earlier) and not earlier[-1].dropped

    def select(self, refs: Selection, *, or_none: bool = False) -> list[Entry]:
        """The tables that some references name, in order; an error for one that names none."""
        found: dict[int, Entry] = {}
        for text in [refs] if isinstance(refs, str) else refs:
            if isinstance(text, Entry):
                found[text.entry_id] = text
                continue
            ref = parse_ref(text)
            chosen = [
                entry.pin(ref.version is not None)
                for slot in self.table_slots(ref)
                if (entry := self.latest(slot, ref.version))
            ]
            if not or_none:
                self._require_each_named(text, ref, chosen)
            found |= {entry.entry_id: entry for entry in chosen}
        return sorted(found.values(), key=lambda entry: (entry.slot, entry.version))

    def select_one(self, ref: str) -> Entry:
        found = self.select(ref)
        if len(found) > 1:
            raise InputError(
                f"'{ref}' selects {len(found)} tables, and one is needed. Name it in full, such "
                f"as {found[0].address.partition('@')[0]}."
            )
        return found[0]

    def select_standalone(self, ref: str, result: str) -> Entry:
        """A named result, such as a calibration, as `NAME` or `NAME@VERSION`."""
        parsed = parse_ref(ref)
        entry = self.latest(Slot.standalone(parsed.dataset, result), parsed.version)
        if entry is None:
            names = [
                slot.dataset for slot in self.slots if slot.result == result and self.latest(slot)
            ]
            raise InputError(f"There is no {result} '{ref}'. Stored: {listed(names) or 'none'}.")
        return entry.pin(parsed.version is not None)

    def tables_of(self, dataset: str, year: int | None = None) -> list[Entry]:
        """The latest tables of a dataset, of one year or of all."""
        slots = (s for s in self.slots if s.dataset == dataset and not s.result)
        entries = (self.latest(slot) for slot in slots if year in (None, slot.year))
        return [entry for entry in entries if entry]

    def table_slots(self, ref: Ref) -> list[Slot]:
        """The tables that a reference matches, dropped ones too."""
        return sorted(s for s in self.slots if not s.result and ref.matches(*s[:3]))

    def inputs_of(self, entry: Entry) -> Iterable[tuple[Link, Entry]]:
        return ((link, self.entries[link.entry_id]) for link in entry.inputs)

    def inputs_as(self, entry: Entry, role: str) -> list[Entry]:
        """An entry's inputs in one role, each pinned if it was named with its version."""
        return [used.pin(link.pinned) for link, used in self.inputs_of(entry) if link.role == role]

    def why_nothing(self, text: str, ref: Ref) -> InputError:
        """The error for a reference that selects nothing, naming what there is instead."""
        slots = [slot for slot in self.slots if not slot.result]
        for part, plural in enumerate(("datasets", "regions", "years")):
            there = sorted({str(slot[part]) for slot in slots if self.latest(slot)})
            slots = [slot for slot in slots if matches(str(ref[part]), str(slot[part]))]
            if not slots:
                return InputError(
                    f"No table matches '{text}'. The {plural} are: {listed(there, 12) or 'none'}."
                )
        last = max(entry.version for slot in slots for entry in self.slots[slot])
        if ref.version is None:
            return InputError(f"'{text}' was dropped. Its history remains: add @{last} to read it.")
        return InputError(f"'{text}' has no version {ref.version}; the last is {last}.")

    def _require_each_named(self, text: str, ref: Ref, chosen: list[Entry]) -> None:
        """In a list such as `2012,2071`, a typing error must not pass as a smaller selection."""
        if not chosen:
            raise self.why_nothing(text, ref)
        for part in range(3):
            names = {str(entry.slot[part]) for entry in chosen}
            for option in [] if ref[part] in names else str(ref[part]).split(","):
                if not any(matches(option, name) for name in names):
                    raise InputError(f"In '{text}', no table matches '{option.strip()}'.")


def indexed_commits(head: int) -> list[int]:
    """The commits up to `head` that hold an index."""
    return [1, *range(INDEX_EVERY, head + 1, INDEX_EVERY)] if head else []
