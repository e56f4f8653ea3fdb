"""Tables in the long format. Parquet also carries each table's unit and names."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.table import Table
from ioanalytics.table.block import Block
from ioanalytics.table.long_format import LONG_COLUMNS, to_long
from warehouse.writers.csv_files import write_frames

METADATA = b"iowarehouse"
_SCHEMA = pa.schema(
    (name, {"year": pa.int32(), "value": pa.float64()}.get(name, pa.string()))
    for name in LONG_COLUMNS
)


def open_parquet(path: Path, schema: pa.Schema) -> pq.ParquetWriter:
    """With checksums, so that a damaged figure is not loaded as another."""
    return pq.ParquetWriter(
        path, schema, compression="zstd", store_schema=False, write_page_checksum=True
    )


def write_parquet(tables: Iterable[Table], path: Path, sales: Mapping[str, Block]) -> None:
    """`sales` are those of a joint model's provinces, by their tables' titles."""
    descriptions: dict[str, dict[str, Any]] = {}
    with open_parquet(path, _SCHEMA) as file:
        for table in tables:
            file.write_table(pa.Table.from_pandas(to_long(table), _SCHEMA, preserve_index=False))
            descriptions[table.title] = {
                "unit": table.unit,
                "axis": table.axis,
                "valuation": table.valuation,
                "prices": table.prices,
                "satellite_units": dict(table.satellite_units),
                "printed_totals": table.printed_totals,
                "estimate": table.estimate,
                "detail": dict(table.detail),
                "products": table.products,
                "sector_labels": dict(table.sector_labels),
                "product_labels": dict(table.product_labels),
            }
            if sold := sales.get(table.title):
                descriptions[table.title]["sales"] = sold.rows, sold.cols, sold.values.tolist()
        file.add_key_value_metadata({METADATA: json.dumps(descriptions)})


def write_long_csv(tables: Iterable[Table], path: Path) -> None:
    write_frames(map(to_long, tables), path)
