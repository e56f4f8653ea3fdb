"""Audits: of the tables' figures, and of the store's files."""

import pandas as pd

from ioanalytics.table import checks
from ioanalytics.table.errors import InputError
from warehouse.engine.workspace import Workspace
from warehouse.store.catalog import Refs
from warehouse.store.entry import Entry
from warehouse.store.reader import Reader


def check(
    workspace: Workspace,
    ref: Refs,
    *,
    national: Refs | None = None,
    tolerance: float = checks.TOLERANCE,
) -> pd.DataFrame:
    """Missed identities, negative cells, absent sectors, and provinces against their nation.

    The nation is looked for among `national`; by default in the same dataset, or else in any.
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
    names = ["dataset", "region", "year"]
    rows = [(*place, *row) for place, frame in findings for row in frame.itertuples(index=False)]
    frame = pd.DataFrame(rows, columns=[*names, *checks.Finding._fields])
    return frame.sort_values("severity", kind="stable", ignore_index=True)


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
    """Every file of the store that is missing, truncated or altered; no rows if all is well."""
    if not workspace.folder.commit_numbers():
        workspace.folder.require_head()
    return pd.DataFrame(
        [(str(p), fault) for p, fault in workspace.folder.faults()], columns=["file", "fault"]
    )
