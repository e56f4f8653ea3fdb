"""A new version of a table that differs in its satellites, and is otherwise made as before."""

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

import pyarrow.parquet as pq

from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.errors import InputError
from warehouse.engine.job import as_columns
from warehouse.engine.replay import corrected
from warehouse.engine.run import Done, Run
from warehouse.engine.staleness import Staleness
from warehouse.store.codec import note_rows, table_digest, table_rows
from warehouse.store.entry import Entry, Slot
from warehouse.store.schema import CONTENTS
from warehouse.version import VERSION

_WRITTEN_ANEW = {
    "sectors",
    "cells",
    "facts",
    "satellite_units",
    "totals",
    "table_estimates",
    "sector_details",
    "notes",
    "note_shares",
}
"""The contents that come from the table itself."""


class Amender:
    """Writes such versions. Each keeps its recipe, and the results that were made along with it."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._staleness = Staleness(run.catalog)
        self._contents: dict[int, list[str]] = {}
        self._results: dict[Slot, list[Slot]] = {}
        for slot in run.catalog.slots:
            if slot.belongs_to_table:
                self._results.setdefault(slot.table, []).append(slot)

    def amend(
        self, entry: Entry, table: Table, inherited: Sequence[Note], figures: dict[str, Any]
    ) -> None:
        """The table's own notes are the new ones, which the user is told."""
        run = self._run
        self._require_amendable(entry)
        rows = [*table_rows(table), *self._further_rows(entry, [*inherited, *table.notes])]
        amended = dataclasses.replace(self._next(entry), content_hash=table_digest(table))
        run.commit.add(amended, rows)
        run.done.append(Done(amended, True, figures))
        for note in table.notes:
            run.note(amended.address, note)
        for slot in self._results.get(entry.slot, ()):
            result = run.catalog.latest(slot, entry.version)
            if result and result.recipe_hash == entry.recipe_hash:
                run.commit.add(self._next(result), self._further_rows(result, run.notes(result)))

    def _require_amendable(self, entry: Entry) -> None:
        """A new version would hide that the table lacks a latecomer or a correction."""
        catalog = self._run.catalog
        if entry.pinned:
            raise InputError(
                "A satellite can be added to the latest version only. Leave out the @version."
            )
        is_older = entry.inputs and entry.package_version != VERSION
        is_corrected = is_older and entry.entry_id in corrected(catalog, entry.address)
        if is_corrected or self._staleness.latecomers(entry):
            raise InputError("The table is outdated. Run `iow refresh` first.")

    def _next(self, entry: Entry) -> Entry:
        commit = self._run.commit
        return dataclasses.replace(
            entry,
            entry_id=commit.next_id,
            version=entry.version + 1,
            result_version=1,
            commit_number=commit.number,
            created_at=commit.created_at,
            package_version=VERSION,
        )

    def _further_contents(self, commit: int) -> list[str]:
        """Those of which a commit has any rows."""
        if commit not in self._contents:
            files = {name: self._run.catalog.folder.file(commit, name) for name in CONTENTS}
            self._contents[commit] = [
                name
                for name, file in files.items()
                if name not in _WRITTEN_ANEW and file.exists() and pq.read_metadata(file).num_rows
            ]
        return self._contents[commit]

    def _further_rows(self, entry: Entry, notes: Sequence[Note]) -> Iterator[tuple[str, Columns]]:
        for content in self._further_contents(entry.commit_number):
            if len(rows := self._run.rows(entry, content)):
                yield content, as_columns(rows)
        yield from note_rows(notes)
