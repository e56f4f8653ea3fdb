"""A user's Parquet file, and the description that `export` put into it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.table.errors import InputError
from warehouse.readers.files.limits import require_cells


def read_parquet(path: Path) -> pa.Table:
    try:
        require_cells(path.name, pq.read_metadata(path).num_rows)
        texts = [column.name for column in pq.read_schema(path) if "string" in str(column.type)]
        with pq.ParquetFile(path, read_dictionary=texts, page_checksum_verification=True) as file:
            return file.read()
    except (OSError, UnicodeError, pa.ArrowException) as error:
        raise InputError(f"{path.name} is not a readable Parquet file ({error}).") from None


@contextmanager
def stored_description(path: Path, name: bytes) -> Iterator[dict[str, Any]]:
    """What `export` put into a Parquet file. If the block cannot use it, the file is damaged."""
    try:
        yield json.loads((pq.read_metadata(path).metadata or {}).get(name, "{}"))
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"The units and names in {path.name} are damaged. Export it again."
        ) from None
