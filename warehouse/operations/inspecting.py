"""Looking at the warehouse: listing, showing, tracing and auditing its tables."""

import json
from collections.abc import Iterator

import pandas as pd

from ioanalytics import checks
from ioanalytics.comparison import differences
from ioanalytics.errors import InputError, listed
from ioanalytics.long_format import to_long
from ioanalytics.table import Note, Table
from warehouse.files.wide import readable_frame
from warehouse.operations.interregional import INTERREGIONAL
from warehouse.operations.outcome import Outcome
from warehouse.operations.run import writing
from warehouse.operations.staleness import Staleness
from warehouse.operations.workspace import Workspace
from warehouse.store.address import parse_ref
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry
from warehouse.store.query import Parameters, run_query
from warehouse.store.reader import Reader

_LISTED = [
    "dataset",
    "region",
    "year",
    "version",
    "kind",
    "flows",
    "sector_count",
    "method",
    "unit",
]


def list_tables(self: Workspace, ref: Refs = "*") -> pd.DataFrame:
    """One row for each table that `ref` selects."""
    entries = self._catalog().select(ref, or_none=ref == "*")
    return pd.DataFrame([[getattr(e, name) for name in _LISTED] for e in entries], columns=_LISTED)


def get(self: Workspace, ref: str) -> Table:
    """One table, with its notes, for use with `ioanalytics`."""
    entry, reader = self._catalog().select_one(ref), Reader(self._folder)
    return reader.table(entry).replace(notes=reader.notes(entry))


def cells(self: Workspace, ref: Refs) -> pd.DataFrame:
    """The selected tables in the long format, with their dataset and version."""
    reader = Reader(self._folder)
    frames = [
        to_long(reader.table(entry)).assign(dataset=entry.dataset, version=entry.version)
        for entry in self._catalog().select(ref)
    ]
    return pd.concat(frames, ignore_index=True)


def show(
    self: Workspace,
    ref: str,
    *,
    block: str | None = None,
    origin: str | None = None,
    local: bool = False,
) -> pd.DataFrame:
    """One table, or one block of it, as a matrix with names and totals.

    Its title and its notes are in the frame's `attrs`.
    """
    catalog, reader = self._catalog(), Reader(self._folder)
    entry = catalog.select_one(ref)
    frame = readable_frame(reader.table(entry), block, origin, local)
    about = filter(None, (entry.kind, entry.axis and f"by {entry.axis}", entry.method, entry.unit))
    frame.attrs["title"] = f"{entry.address}: {', '.join(about)}"
    frame.attrs["notes"] = [note.text for note in reader.notes(entry)]
    frame.attrs["notes"] += [note.text for _, note in Staleness(catalog).notes([entry])]
    return frame


def sql(self: Workspace, query: str, parameters: Parameters = None) -> pd.DataFrame:
    """The result of one read-only query over the views; `?` or `$name` take `parameters`."""
    return run_query(self._folder, query, parameters)


def history(self: Workspace, ref: str) -> pd.DataFrame:
    """Every version of the selected tables, with the whole chain of inputs behind each."""
    catalog, wanted = self._catalog(), parse_ref(ref)
    slots = catalog.table_slots(wanted)
    entries = [e for s in slots for e in catalog.slots[s] if wanted.version in (None, e.version)]
    if not entries:
        raise catalog.why_nothing(ref, wanted)
    results: dict[tuple[object, int], dict[str, None]] = {}
    for own in catalog.entries.values():
        if own.slot.belongs_to_table:
            results.setdefault((own.slot.table, own.version), {})[
                own.title.rpartition(" of ")[0]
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


def diff(self: Workspace, first: str, second: str) -> pd.DataFrame:
    """The cells in which two tables differ, largest first, in the unit of the first."""
    catalog, reader = self._catalog(), Reader(self._folder)
    return differences(*(reader.table(catalog.select_one(ref)) for ref in (first, second)))


def check(
    self: Workspace, ref: Refs, *, national: Refs | None = None, tolerance: float = checks.TOLERANCE
) -> pd.DataFrame:
    """Missed identities, negative cells, absent sectors, and provinces against their nation.

    The nation is looked for among `national`; by default in the same dataset, or else in any.
    """
    catalog, reader = self._catalog(), Reader(self._folder)
    entries = catalog.select(ref)
    findings = [(e.slot[:3], checks.check_table(reader.table(e), tolerance)) for e in entries]
    nations = catalog.select(national or "*")
    families: dict[tuple[str, str, int], list[Entry]] = {}
    for entry in entries:
        if parent := catalog.parent(entry.region):
            families.setdefault((entry.dataset, parent, entry.year), []).append(entry)
    for place, provinces in families.items():
        own = [entry for entry in nations if (entry.region, entry.year) == place[1:]]
        own.sort(
            key=lambda e: (
                e.dataset != place[0],
                e.sector_count != provinces[0].sector_count,
                bool(e.inputs),
            )
        )
        if (own and len(provinces) > 1) or national:
            findings.append((place, _against_nation(reader, provinces, own, tolerance)))
    names = ["dataset", "region", "year"]
    rows = [(*place, *row) for place, frame in findings for row in frame.itertuples(index=False)]
    frame = pd.DataFrame(rows, columns=[*names, *checks.Finding._fields])
    return frame.sort_values("severity", kind="stable", ignore_index=True)


def verify(self: Workspace) -> pd.DataFrame:
    """Every file of the store that is missing, truncated or altered; no rows if all is well."""
    if not self._folder.commit_numbers():
        self._folder.require_head()
    return pd.DataFrame(
        [(str(p), fault) for p, fault in self._folder.faults()], columns=["file", "fault"]
    )


def drop(self: Workspace, ref: Refs) -> Outcome:
    """Hide tables and their results. Every version stays readable by its number."""
    with writing(self, "drop") as run:
        entries = run.catalog.select(ref)
        for entry in entries:
            if entry.pinned:
                raise InputError("A single version cannot be dropped. Leave out the @version.")
            run.drop(entry)
        models = {entry.recipe_hash for entry in entries if entry.step == INTERREGIONAL.name}
        others = run.catalog.select("*", or_none=True) if models else []
        if left := [entry for entry in others if entry.recipe_hash in models]:
            text = (
                f"{listed(entry.address for entry in left)} were estimated together with what was "
                "dropped, and no longer add up to the nation. Drop them too, or run interregional."
            )
            run.note("", Note("partial-model", text))
    return run.outcome(run.table_summary().drop(columns="method"))


def _against_nation(
    reader: Reader, provinces: list[Entry], nations: list[Entry], tolerance: float
) -> pd.DataFrame:
    try:
        if not nations:
            raise InputError("There is no national table of this region and year.")
        tables = [reader.table(entry) for entry in provinces]
        found = checks.check_against_nation(tables, reader.table(nations[0]), tolerance)
        return found.assign(detail=found["detail"].astype(str) + f" ({nations[0].address})")
    except InputError as error:
        return pd.DataFrame([("nation", "remark", "", None, None, f"not compared: {error}")])


def chain_of_inputs(
    catalog: Catalog, entry: Entry, depth: int = 0, seen: set[int] | None = None
) -> Iterator[str]:
    """A line for each input, with the inputs of each indented below it."""
    seen = set() if seen is None else seen
    for link, used in catalog.inputs_of(entry):
        if used.entry_id not in seen:
            seen.add(used.entry_id)
            given = json.loads(used.parameters)
            how = listed(
                [
                    used.method,
                    *(f"{k}={v}" for k, v in given.items() if k not in ("method", "sha256")),
                ],
                9,
            )
            yield f"{'  ' * depth}{link.role}: {used.title} ({how})"
            yield from chain_of_inputs(catalog, used, depth + 1, seen)
