"""One writing operation: jobs are run and recorded, and what they make becomes one commit."""

import dataclasses
import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.errors import InputError
from ioanalytics.table.meaning import side_file_price_notes
from warehouse.engine.added_satellites import carried_over, record_of
from warehouse.engine.contents import RunContents
from warehouse.engine.job import Job, Made, short_hash
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.engine.sharing import Sharing
from warehouse.engine.stage_names import users_name
from warehouse.engine.staleness import Staleness, outdated, summary_notes
from warehouse.engine.workspace import Workspace
from warehouse.readers.files.source import Reading
from warehouse.readers.side_files.units import Amounts
from warehouse.store.address import require_name
from warehouse.store.codec import note_rows, table_digest, table_rows
from warehouse.store.commit import Commit, committing
from warehouse.store.entry import Entry, Link, Slot
from warehouse.store.upkeep import mend
from warehouse.store.writers import Picked
from warehouse.version import VERSION

Item = TypeVar("Item")


class Done(NamedTuple):
    entry: Entry
    is_new: bool
    figures: dict[str, Any]


class Run(RunContents):
    """Also the `Contents` that steps read: the stored entries, and those of this very commit."""

    def __init__(
        self, workspace: Workspace, commit: Commit, operation: str, keep_going: bool
    ) -> None:
        super().__init__(commit.catalog, commit.staging.parent, {})
        self.commit = commit
        self.reading: Reading = workspace.reading()
        self.done: list[Done] = []
        self.rereads_uncommitted = False
        self.stages: set[str] = set()
        self._operation, self._keep_going = operation, keep_going
        self.is_over = False
        self._progress = workspace.progress
        self._sharing: Sharing | None = None
        self._notes: list[tuple[str, Note]] = []
        self._failures: list[str] = []
        self._staleness = Staleness(self.catalog)

    def attach(self, frame: pd.DataFrame | None) -> str | None:
        """Keep a side file with whatever is made from it. Returns the digest that names it."""
        if frame is None or frame.empty:
            return None
        rows = frame.astype(object).where(frame.notna(), None).to_dict("list")
        text = json.dumps(rows, ensure_ascii=False)
        digest = f"attachment:{short_hash(text)[:16]}"
        self._attachments[digest] = text
        return digest

    def attach_amounts(
        self, name: str, amounts: Amounts | None, entry: Entry
    ) -> dict[str, str | None]:
        """The parameters for a side file of money: its digest, and the unit that it is in."""
        if amounts is None or amounts.lines.empty:
            return {}
        if amounts.prices:
            self.reading.notes += side_file_price_notes(name, amounts.prices, self.table(entry))
        return {name: self.attach(amounts.lines), "unit": self.unit_for(amounts.unit, entry)}

    def unit_for(self, stated: str | None, entry: Entry) -> str | None:
        """Figures given without a unit are in that of their table, as it is now."""
        if stated and not entry.unit:
            text = (
                f"{entry.title} states no unit, so figures given in {stated} were used as they "
                "are. Load it again with --unit."
            )
            self.note("", Note("unit-assumed", text))
        return stated or entry.unit

    @contextmanager
    def part(self, operation: str, keep_going: bool) -> Iterator[None]:
        """While this lasts, another operation works within this one."""
        outer = self._operation, self._keep_going
        self._operation, self._keep_going = operation, keep_going
        try:
            yield
        finally:
            self._operation, self._keep_going = outer

    def each(self, items: Sequence[Item]) -> Iterator[Item]:
        """The items, with progress reported."""
        for done, item in enumerate(items):
            self._progress(self._operation, done, len(items))
            yield item

    def each_planned(
        self, planned: Sequence[tuple[Item, Sequence[Job]]]
    ) -> Iterator[tuple[Item, Sequence[Job]]]:
        """Like `each`, for items with the jobs that the caller will `execute` for them.

        If they are many, a second process makes some of them ahead.
        """
        self.stop_sharing()
        self._sharing = sharing = Sharing([jobs for _, jobs in planned], self)
        for at, item in enumerate(self.each(planned)):
            sharing.reach(at)
            yield item
        self.stop_sharing()

    def stop_sharing(self) -> None:
        if self._sharing is not None:
            self._sharing.close()
        self._sharing = None

    @contextmanager
    def attempt(self, about: str) -> Iterator[None]:
        """Name what failed; then give up everything, or with `keep_going` only this."""
        try:
            yield
        except InputError as error:
            message = f"{self._in_users_words().get(about, about)}: {error}"
            if not self._keep_going:
                raise type(error)(message) from None
            self._failures.append(message)

    def note(self, about: str, note: Note) -> None:
        """Something to tell the user that belongs to no table."""
        self._notes.append((about, note))

    def loose_notes(self) -> list[Note]:
        """The notes so far that no table stores."""
        return list(dict.fromkeys([*self.reading.notes, *(n for at, n in self._notes if not at)]))

    def execute(self, job: Job) -> list[Made]:
        ready = self._sharing.take(job) if self._sharing else None
        if isinstance(ready, InputError):
            raise ready
        made = list(job.step.make(job, self) if ready is None else ready)
        self._notes += self._staleness.notes(used for role in job.inputs.values() for used in role)
        for item in made:
            self.record(self._with_doubts_of_side_files(item, job), job)
        self.drop_leftovers(job, made)
        return made

    def _with_doubts_of_side_files(self, made: Made, job: Job) -> Made:
        """A hidden row of a side file is in the result, so the warning is stored with it."""
        doubts = [note for note in self.reading.notes if note.topic == "not-as-shown"]
        if not (doubts and any(str(v) in self._attachments for v in job.parameters.values())):
            return made
        return dataclasses.replace(made, notes=[*made.notes, *doubts])

    def drop_leftovers(self, job: Job, made: Sequence[Made]) -> None:
        """Drop what an earlier run of a joint step left, which would count twice."""
        if job.step.leftovers is None:
            return
        for entry in job.step.leftovers(self.catalog, job, [item.slot for item in made]):
            self.drop(entry)
            text = f"{entry.address} is no part of the new model, and was dropped."
            self.note("", Note("left-the-model", text))

    def record(self, made: Made, job: Job, source: dict[str, Any] | None = None) -> Entry:
        """Write something as a new version, unless the latest one is the same thing.

        `source` describes a loaded file. It is stored, but a renamed file is no new version.
        """
        slot, catalog = made.slot, self.catalog
        made, satellites = carried_over(made, not job.inputs, catalog, self)
        require_name(slot.dataset, "dataset")
        require_name(slot.region, "region")
        content = table_digest(made.table) if made.table is not None else _digest(made.rows)
        recipe = job.recipe_hash()
        figures = {} if slot.result else dict(made.figures)
        if slot.belongs_to_table:
            version = made.version or catalog.slots[slot.table][-1].version
            previous = catalog.latest(slot, version)
        else:
            previous = catalog.latest(slot)
            version = catalog.slots[slot][-1].version + 1 if slot in catalog.slots else 1
        # The last digits may differ between machines, so a recipe alone decides within a release.
        recomputed = bool(job.inputs) and previous and previous.package_version == VERSION
        if (
            previous
            and previous.recipe_hash == recipe
            and (recomputed or previous.content_hash == content)
        ):
            self.done.append(Done(previous, False, figures))
            return previous
        entry = Entry(
            entry_id=self.commit.next_id,
            **slot._asdict(),
            version=version,
            result_version=self._next_result_version(slot, version),
            dropped=False,
            commit_number=self.commit.number,
            created_at=self.commit.created_at,
            package_version=VERSION,
            step=job.step.name,
            method=made.method,
            parameters=json.dumps(source, ensure_ascii=False) if source else job.parameters_json,
            inputs=tuple(
                Link(role, used.entry_id, used.pinned or self._descends_from(used, slot))
                for role, entries in job.inputs.items()
                for used in entries
            ),
            recipe_hash=recipe,
            content_hash=content,
            **(
                _description(made.table)
                if made.table is not None
                else {"unit": self._unit(slot, version)}
            ),
        )
        self.commit.add(entry, _stored_rows(made))
        for value in job.parameters.values():
            if isinstance(value, str) and value in self._attachments:
                self.commit.attachments[value] = self._attachments[value]
        if self.rereads_uncommitted:
            self._keep_uncommitted(entry, made)
        self.done.append(Done(entry, True, figures))
        self._notes += [(entry.address, note) for note in made.notes]
        if satellites:
            self.record(*record_of(slot, satellites))
        return entry

    def drop(self, entry: Entry) -> None:
        commit = self.commit
        hidden = dataclasses.replace(
            entry,
            entry_id=commit.next_id,
            dropped=True,
            commit_number=commit.number,
            created_at=commit.created_at,
            package_version=VERSION,
            step="drop",
            method="drop",
            parameters="{}",
            inputs=(),
        )
        commit.add(hidden)
        self.done.append(Done(hidden, True, {}))

    def outcome(self, summary: pd.DataFrame | None = None) -> Outcome:
        """To be called after the run's block. A part's outcome is told by the whole."""
        if not self.is_over:
            return Outcome(pd.DataFrame())
        notes = [*(("", note) for note in self.reading.notes), *self._notes]
        # A loose note that was also stored, as by build's audit, is told once.
        loose = {note for about, note in notes if not about}
        notes = [(about, note) for about, note in notes if not (about and note in loose)]
        revised = any(
            new and (written.version > 1 or written.dropped) for written, new, _ in self.done
        )
        if revised and self._operation != "refresh":
            notes += summary_notes(outdated(self.catalog))
        return Outcome(
            self.table_summary() if summary is None else summary,
            notes_frame(notes, self._in_users_words()),
            tuple(done.entry.title for done in self.done if done.is_new),
            tuple(done.entry.title for done in self.done if not done.is_new),
            tuple(self._failures),
            self.commit.number if self.commit.published else None,
            computed=frozenset(d.entry.address for d in self.done if d.is_new and d.entry.inputs),
        )

    def table_summary(self) -> pd.DataFrame:
        """One row for each table of this run."""
        columns = ["dataset", "region", "year", "version", "kind", "method"]
        rows = [
            {name: getattr(entry, name) for name in columns}
            | figures
            | {"status": "dropped" if entry.dropped else "written" if is_new else "unchanged"}
            for entry, is_new, figures in self.done
            if not entry.result
        ]
        return pd.DataFrame(rows) if rows else pd.DataFrame(columns=[*columns, "status"])

    def _in_users_words(self) -> dict[str, str]:
        """By address, the tables of a run with stages, whose names the user never chose."""
        tables = [done.entry for done in self.done if self.stages and not done.entry.result]
        names = {entry: users_name(self.catalog, entry, self.stages) for entry in tables}
        return {e.address: f"{name}, {e.region} {e.year}" for e, name in names.items()}

    def _next_result_version(self, slot: Slot, version: int) -> int:
        earlier = self.catalog.slots.get(slot, ()) if slot.belongs_to_table else ()
        return 1 + max((e.result_version for e in earlier if e.version == version), default=0)

    def _unit(self, slot: Slot, version: int) -> str | None:
        subject = self.catalog.latest(slot.table, version)
        return subject.unit if subject else None

    def _descends_from(self, entry: Entry, slot: Slot) -> bool:
        """An input made from an earlier version of the output must not chase it in a circle."""
        if len(self.catalog.slots.get(slot, ())) == 0:
            return False
        waiting, seen = [entry], set[int]()
        while waiting:
            if (ancestor := waiting.pop()).slot == slot:
                return True
            unseen = {link.entry_id for link in ancestor.inputs if not link.pinned} - seen
            seen |= unseen
            waiting += [self.catalog.entries[entry_id] for entry_id in unseen]
        return False


@dataclass(frozen=True)
class WithinRun(Workspace):
    """A workspace whose operations add to the commit of `run`, and make none of their own."""

    run: Run


@contextmanager
def writing(
    workspace: Workspace, operation: str, keep_going: bool = False, *, may_create: bool = False
) -> Iterator[Run]:
    if isinstance(workspace, WithinRun):
        with workspace.run.part(operation, keep_going):
            yield workspace.run
        return
    folder = workspace.folder
    if not may_create:
        folder.require_head()

    with committing(folder, operation, workspace.report_waiting) as commit:
        run = Run(workspace, commit, operation, keep_going)
        try:
            yield run
        finally:
            run.stop_sharing()
    run.is_over = True
    if commit.published and commit.added_kinds:
        mend(folder)


def _description(table: Table) -> dict[str, Any]:
    flows = None if table.kind == "accounts" else "split" if table.is_split else "total"
    kept = {
        name: getattr(table, name)
        for name in ("kind", "unit", "axis", "iterations", "margin_error")
    }
    return kept | {"flows": flows, "sector_count": len(table.sectors)}


def _stored_rows(made: Made) -> Iterable[tuple[str, Columns]]:
    yield from made.rows.items()
    if made.table is not None:
        yield from table_rows(made.table)
    yield from note_rows(made.notes)


def _digest(rows: Mapping[str, Columns]) -> str:
    digest = hashlib.sha256()
    for columns in rows.values():
        for column in columns.values():
            if isinstance(column, np.ndarray) and column.dtype != object:
                digest.update(column.tobytes())
            else:
                digest.update(
                    repr(list(column.codes if isinstance(column, Picked) else column)).encode()
                )
    return digest.hexdigest()[:32]
