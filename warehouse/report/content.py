"""The figures of a report, from the views, as plain JSON values."""

import json
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from ioanalytics.table.folding import kinds_of
from ioanalytics.table.spelling import PERSIAN

if TYPE_CHECKING:
    import duckdb

Rows = list[dict[str, Any]]

RESULTS = (
    "multipliers",
    "exports",
    "trade",
    "chains",
    "growth",
    "change",
    "scenarios",
    "impacts",
    "footprints",
    "borders",
    "ranking",
    "curves",
)
"""The parts that make a report worth writing. Each is a file in `queries`."""
_CONTEXT = ("regions", "notes", "sources")
_SIGNIFICANT_DIGITS = 7


def gather(connection: "duckdb.DuckDBPyConnection") -> dict[str, Any]:
    """Everything that the page shows of the tables in `chosen`."""
    connection.register("behind", connection.sql(_query("behind")).to_arrow_table())
    parts: dict[str, Rows] = {
        name: connection.sql(_query(name)).to_arrow_table().to_pylist()
        for name in (*RESULTS, *_CONTEXT)
    }
    names = _pool_names([row for name in RESULTS for row in parts[name] if "names" in row])
    for name in ("trade", "change", "scenarios", "footprints", "borders"):
        for row in parts[name]:
            row["figures"] = [_shortened(value) for value in row["figures"]]
    kinds = kinds_of([(note["topic"], note["text"]) for note in parts["notes"]])
    for note, kind in zip(parts["notes"], kinds, strict=True):
        note["kind"] = kind
    for source in parts["sources"]:
        source["parameters"] = json.loads(source["parameters"])
        source["parameters"].pop("sha256", None)
    shown = {
        region for (region,) in connection.sql("SELECT DISTINCT region FROM chosen").fetchall()
    }
    local = [row["local"] for row in parts["regions"] if row["region"] in shown]
    local += [label[2] for labels in names for label in labels if len(label) > 1]
    return parts | {
        "names": names,
        "has_local": any(local),
        "persian": any(PERSIAN.search(name or "") for name in local),
    }


def _query(name: str) -> str:
    return files(__package__).joinpath("queries", f"{name}.sql").read_text(encoding="utf-8")


def _pool_names(rows: Rows) -> list[list[list[str | None]]]:
    """Most tables share their sectors, so each list stands once, and the rows get its number."""
    numbers: dict[tuple[tuple[str | None, ...], ...], int] = {}
    for row in rows:
        labels = tuple(map(tuple, row["names"]))
        row["names"] = numbers.setdefault(labels, len(numbers))
    return [[list(label) for label in labels] for labels in numbers]


def _shortened(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.{_SIGNIFICANT_DIGITS}g}")
