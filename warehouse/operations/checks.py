"""Audits: of the tables' figures, and of the store's files; and a way out of a broken store."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ioanalytics.accuracy.audit import gap_to_nation_notes
from ioanalytics.table import checks
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.total_lines import is_total_name
from warehouse.engine.job import StoredContents
from warehouse.engine.outcome import Outcome
from warehouse.engine.workspace import Workspace
from warehouse.operations.build.published_figures import accounts_behind, moved_in
from warehouse.store.catalog import Catalog, Refs
from warehouse.store.entry import Entry
from warehouse.store.folder import Folder
from warehouse.store.reader import Reader
from warehouse.store.recovery import find_histories, write_history
from warehouse.store.upkeep import mend
from warehouse.writers.output import replacing


def check(
    workspace: Workspace,
    ref: Refs,
    *,
    national: Refs | None = None,
    tolerance: float = checks.TOLERANCE,
) -> pd.DataFrame:
    """Missed identities, negative cells, absent sectors, and provinces against their nation.

    The nation is looked for among `national`; by default in the same dataset, or else in any.
    Estimated provinces are also held against the accounts and the nation that they were made from.
    """
    catalog, reader = workspace.catalog(), workspace.reader()
    entries = catalog.select(ref)
    findings = [(e.slot[:3], checks.check_table(reader.table(e), tolerance)) for e in entries]
    nations = catalog.select(national or "*")
    families: dict[tuple[str, str, int], list[Entry]] = {}
    for entry in entries:
        if parent := catalog.parent(entry.region):
            families.setdefault((entry.dataset, parent, entry.year), []).append(entry)
    for place, provinces in families.items():
        candidates = [entry for entry in nations if (entry.region, entry.year) == place[1:]]
        candidates.sort(
            key=lambda e: (
                e.dataset != place[0],
                e.sector_count != provinces[0].sector_count,
                bool(e.inputs),
            )
        )
        if (candidates and len(provinces) > 1) or national:
            findings.append((place, _against_nation(reader, provinces, candidates, tolerance)))
    findings += _audit(catalog, reader, entries)
    names = ["dataset", "region", "year"]
    rows = [(*place, *row) for place, frame in findings for row in frame.itertuples(index=False)]
    frame = pd.DataFrame(rows, columns=[*names, *checks.Finding._fields])
    gravity = {"problem": 0, "warning": 1, "remark": 2}
    return frame.sort_values(
        "severity", key=lambda column: column.map(gravity), kind="stable", ignore_index=True
    )


def _audit(
    catalog: Catalog, reader: Reader, entries: Sequence[Entry]
) -> Iterator[tuple[tuple[Any, ...], pd.DataFrame]]:
    """What `build` checks before it commits: figures, regions, and the sum against the nation."""
    estimates = [entry for entry in entries if entry.step in ("regionalize", "interregional")]
    for entry, moved in moved_in(catalog, StoredContents(catalog, reader), estimates):
        gap = moved.found - moved.published
        finding = "accounts", "problem", listed(moved.sectors), gap, None, str(moved)
        yield entry.slot[:3], pd.DataFrame([finding])
    for dataset, year in dict.fromkeys((entry.dataset, entry.year) for entry in estimates):
        tables = [e for e in catalog.select(dataset) if e.year == year and e.inputs]
        behind = [stages for entry in tables if (stages := accounts_behind(catalog, entry))]
        nation = _benchmark(catalog, next(e for e in estimates if e.slot[:3:2] == (dataset, year)))
        texts = _absent_regions(catalog, [stages[-1] for stages in behind], nation.region)
        if nation.year == year:
            accounts = [reader.table(stages[0]) for stages in behind]
            texts += [note.text for note in gap_to_nation_notes(accounts, reader.table(nation))]
        findings = [("nation", "warning", "", None, None, text) for text in texts]
        yield (dataset, nation.region, year), pd.DataFrame(findings)


def _benchmark(catalog: Catalog, estimate: Entry) -> Entry:
    (nation,) = catalog.inputs_as(estimate, "national")
    return next(iter(catalog.inputs_as(nation, "benchmark")), nation)


def _absent_regions(catalog: Catalog, published: Sequence[Entry], nation: str) -> list[str]:
    """The regions of the accounts that have no table, and neither hold nor lie in one that has."""
    made = {entry.region for entry in published}
    covered = made | {nation} | {above for code in made for above in catalog.ancestors(code)}
    absent = [
        entry.region
        for entry in catalog.select(published[0].dataset, or_none=True)
        if entry.year == published[0].year and entry.region not in covered
        if made.isdisjoint(catalog.ancestors(entry.region)) and not is_total_name(entry.region)
    ]
    return [f"The accounts have {listed(absent)} too, with no table here."] if absent else []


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


def verify(workspace: Workspace) -> pd.DataFrame:
    """Every file that is missing, altered or of another copy; no rows if all is well."""
    return pd.DataFrame(
        [(str(p), fault) for p, fault in workspace.folder.faults()], columns=["file", "fault"]
    )


def recover(workspace: Workspace, folder: str | os.PathLike[str]) -> Outcome:
    """Write each history that is whole as a warehouse of its own, inside a new `folder`.

    For a warehouse in which two copies were merged, or a commit was lost. It is left as it is.
    The summary has a row for each warehouse, with what it holds beyond the commits that all share.
    `failures` names each commit that is in none of them.
    """
    target = Path(folder).expanduser()
    workspace.require_outside(target)
    if target.exists():
        raise InputError(f"{target} exists already. Name a new folder.")
    histories, left_out = find_histories(workspace.folder)
    shared = len(set.intersection(*({found.manifest.id for found in h} for h in histories)))
    names = [f"side-{number}" for number in range(1, len(histories) + 1)]
    with replacing(target) as aside:
        for name, history in zip(names, histories, strict=True):
            write_history(history, Folder(aside / name))
    rows = []
    for name, history in zip(names, histories, strict=True):
        side = Folder((target / name).resolve())
        mend(side)
        apart = [e for e in Catalog(side).entries.values() if e.commit_number > shared]
        loaded = dict.fromkeys(entry.dataset for entry in apart if not entry.inputs)
        computed = dict.fromkeys(entry.dataset for entry in apart if entry.inputs)
        last = history[-1].manifest.created_at[:19].replace("T", " ")
        rows.append((str(side.root), len(history), last, " ".join(loaded), " ".join(computed)))
    columns = ["warehouse", "commits", "last_written", "loaded_or_dropped", "computed"]
    return Outcome(pd.DataFrame(rows, columns=columns), failures=tuple(left_out))
