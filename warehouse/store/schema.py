"""The Parquet files that a commit may hold, and their columns.

A released kind of file keeps its columns as they are. See docs/architecture.md.
"""

import pyarrow as pa

from warehouse.store.sql_files import definitions

FORMAT = 2
"""Unlike 1, it has cells without a value, and commits that name their parent."""

_TEXT, _WHOLE, _REAL, _FLAG = pa.string(), pa.int32(), pa.float64(), pa.bool_()

ADDRESS = [
    ("entry_id", _WHOLE),
    ("dataset", _TEXT),
    ("region", _TEXT),
    ("year", _WHOLE),
    ("version", _WHOLE),
]
"""Every row of content starts with the entry that it belongs to."""

ENTRIES = pa.schema(
    [
        *ADDRESS,
        ("result", _TEXT),
        ("variant", _TEXT),
        ("result_version", _WHOLE),
        ("dropped", _FLAG),
        ("commit_number", _WHOLE),
        ("created_at", pa.timestamp("us")),
        ("package_version", _TEXT),
        ("step", _TEXT),
        ("method", _TEXT),
        ("parameters", _TEXT),
        ("inputs", pa.list_(pa.struct([("role", _TEXT), ("entry_id", _WHOLE), ("pinned", _FLAG)]))),
        ("recipe_hash", _TEXT),
        ("content_hash", _TEXT),
        ("kind", _TEXT),
        ("unit", _TEXT),
        ("axis", _TEXT),
        ("flows", _TEXT),
        ("sector_count", _WHOLE),
        ("iterations", _WHOLE),
        ("margin_error", _REAL),
    ]
)
REGIONS = pa.schema(
    [
        ("commit_number", _WHOLE),
        *((name, _TEXT) for name in ("code", "name", "name_local", "parent")),
    ]
)
ATTACHMENTS = pa.schema([("commit_number", _WHOLE), ("digest", _TEXT), ("content", _TEXT)])


SQL_TYPES = {"VARCHAR": _TEXT, "INTEGER": _WHOLE, "DOUBLE": _REAL}

CONTENTS = {
    content: pa.schema(ADDRESS + [(name, SQL_TYPES[kind]) for name, kind in columns])
    for view in definitions()
    for content, columns in view.stores.items()
}
"""The rows of tables and results. Each is declared in the file of the view that shows it."""

FILES = {"entries": ENTRIES, "regions": REGIONS, "attachments": ATTACHMENTS, **CONTENTS}
CELL_COLUMNS = ["block", "origin", "row_code", "col_code", "value"]
INDEX = "index"
INDEX_EVERY = 32
"""Every such commit repeats the entries since the last index, so that few files list them all."""
