"""A multi-region table as one matrix with two lines of labels, or in the long format."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ioanalytics.multiregion.flows import (
    MultiRegionTable,
    Row,
    buyers,
    core_size,
    is_export,
    meaning_of,
    partner_origin,
)
from ioanalytics.table.long_format import LONG_COLUMNS
from ioanalytics.table.meaning import prices_in_words, valuation_in_words
from warehouse.writers.csv_files import write_frames
from warehouse.writers.long_files import open_parquet

METADATA = b"iowarehouse multi-region"
_SCHEMA = pa.schema(
    (name, {"year": pa.int32(), "value": pa.float64()}.get(name, pa.string()))
    for name in (*LONG_COLUMNS, "partner")
)


def matrix_rows(table: MultiRegionTable) -> Iterator[list[Any]]:
    """Two titles, the two header rows, and then each row's region, code, name and figures.

    Beside the sectors, a code is written with its block, as `final:households`.
    """
    first = table.tables[0]
    facts = [table.unit, table.axis and f"{table.axis} by {table.axis}"]
    facts += [
        table.valuation and valuation_in_words(first),
        table.prices and prices_in_words(first),
        "between countries" if partner_origin(table) == "abroad" else "between provinces",
    ]
    yield [f"Multi-region input-output table, {table.year}", *filter(None, facts[:1])]
    yield ["; ".join(filter(None, facts[1:])), *[""] * (table.values.shape[1] + 2)]
    core = [(name, sector) for name in table.producers for sector in table.sectors]
    finals = [(region, f"final:{code}") for region in table.regions for code in table.categories]
    for labels in zip(*core, *finals, strict=True):
        yield ["", "", "", *labels]
    names = {code: name or local for code, (name, local) in table.sector_labels.items()}
    rows = [(name, sector, names.get(sector) or "") for name, sector in core]
    rows += [
        ("", f"{block}:{code}", table.satellite_units.get(code, "") if block == "satellite" else "")
        for block, code in table.closing_rows
    ]
    for labels, figures in zip(rows, table.values, strict=True):
        yield [*labels, *figures.tolist()]


def write_with_partners(tables: Iterable[MultiRegionTable], path: Path, as_parquet: bool) -> None:
    """Parquet also carries each year's unit and names."""
    if not as_parquet:
        write_frames((piece for table in tables for piece in _cells(table)), path)
        return
    described = {}
    with open_parquet(path, _SCHEMA) as parquet:
        for table in tables:
            for cells in _cells(table):
                parquet.write_table(pa.Table.from_pandas(cells, _SCHEMA, preserve_index=False))
            described[table.year] = meaning_of(table)
        parquet.add_key_value_metadata({METADATA: json.dumps(described, default=dict)})


def _cells(table: MultiRegionTable) -> Iterator[pd.DataFrame]:
    """Each region's columns: all figures but zeros, and the zeros that keep a code."""
    size, of_column, partner = core_size(table), buyers(table), partner_origin(table)
    rows = [
        (name, region, "", sector)
        for name, region in table.producers.items()
        for sector in table.sectors
    ]
    rows += [("", "", *row) for row in table.closing_rows]
    seller, home, closing, row_code = (np.array(part, object) for part in zip(*rows, strict=True))
    columns = [(name, "intermediate", code) for name in table.producers for code in table.sectors]
    columns += [
        (region, "exports" if is_export(code) else "final", code)
        for region in table.regions
        for code in table.categories
    ]
    user, use, col_code = (np.array(part, object) for part in zip(*columns, strict=True))
    destination = np.array([code.partition(".")[2] for code in col_code], object)
    output = size + table.closing_rows.index(Row("output", "output"))
    for at, region in enumerate(table.regions):
        places = np.flatnonzero(of_column == at)
        stated = table.values[:, places] != 0
        stated[output] = places < size
        stated[int(np.argmax(home == region)), ~stated.any(axis=0)] = True
        row, place = np.nonzero(stated)
        column = places[place]
        is_product, is_import = row < size, closing[row] == "imports"
        block = np.where(is_product | is_import, use[column], closing[row])
        origin = np.where(home[row] == region, "domestic", partner)
        is_local = is_product & (seller[row] == user[column])
        # Exports name no seller, so those of another producer's products are written as final use.
        block[(block == "exports") & is_product & ~is_local] = "final"
        empty = np.full(len(row), None)
        yield pd.DataFrame(
            {
                "region": user[column],
                "year": table.year,
                "block": block,
                "origin": np.where(is_product, origin, np.where(is_import, "abroad", empty)),
                "row_code": row_code[row],
                "col_code": np.where(block == "exports", destination[column], col_code[column]),
                "value": table.values[row, column],
                "partner": np.where(is_product & ~is_local, seller[row], empty),
            }
        )
