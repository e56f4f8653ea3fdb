"""Tables in the long format. Parquet also carries each table's unit and names."""

import json
from collections.abc import Iterable
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ioanalytics.table import Table
from ioanalytics.table.long_format import LONG_COLUMNS, to_long

METADATA = b"iowarehouse"
_SCHEMA = pa.schema(
    (name, {"year": pa.int32(), "value": pa.float64()}.get(name, pa.string()))
    for name in LONG_COLUMNS
)


def write_parquet(tables: Iterable[Table], path: Path) -> None:
    descriptions = {}
    with pq.ParquetWriter(path, _SCHEMA, compression="zstd", store_schema=False) as file:
        for table in tables:
            file.write_table(pa.Table.from_pandas(to_long(table), _SCHEMA, preserve_index=False))
            descriptions[table.title] = {
                "unit": table.unit,
                "axis": table.axis,
                "valuation": table.valuation,
                "prices": table.prices,
                "satellite_units": dict(table.satellite_units),
                "printed_totals": table.printed_totals,
                "products": table.products,
                "sector_labels": dict(table.sector_labels),
                "product_labels": dict(table.product_labels),
            }
        file.add_key_value_metadata({METADATA: json.dumps(descriptions)})


def write_long_csv(tables: Iterable[Table], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        for at, table in enumerate(tables):
            to_long(table).to_csv(file, header=not at, index=False, lineterminator="\n")
