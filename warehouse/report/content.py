"""The figures of a report, from the views, as plain JSON values."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from ioanalytics.table.spelling import PERSIAN

if TYPE_CHECKING:
    import duckdb

_CHOSEN = "SEMI JOIN chosen USING (dataset, region, year)"
_QUERIES = {
    "regions": "SELECT region, region_name AS name, region_name_local AS local FROM regions",
    "multipliers": f"""
        SELECT dataset, region, year, any_value(version) AS version, any_value(unit) AS unit,
            any_value(basis) AS basis, any_value(interval_source) AS interval_source,
            list([sector, m.sector_name, m.sector_name_local] ORDER BY position) AS sectors,
            list([
                output, round(output_multiplier, 4), round(output_multiplier_low, 4),
                round(output_multiplier_high, 4), round(value_added_multiplier, 4),
                round(backward_linkage, 4), round(forward_linkage, 4),
                (linkage_class = 'key')::INTEGER
            ] ORDER BY position) AS figures
        FROM (
            FROM multipliers {_CHOSEN}
            -- One basis for a whole dataset, so that its provinces can be compared.
            QUALIFY basis = min(basis) OVER (PARTITION BY dataset)
        ) AS m
        JOIN (
            SELECT dataset, region, year, sector, position FROM sectors
            QUALIFY row_number() OVER (PARTITION BY dataset, region, year, sector ORDER BY axis) = 1
        ) USING (dataset, region, year, sector)
        GROUP BY dataset, region, year ORDER BY dataset, region, year""",
    "exports": f"""
        SELECT dataset, region, year, unit, gross_exports, domestic_value_added, import_content,
            tax_content
        FROM export_summary {_CHOSEN} WHERE gross_exports > 0 ORDER BY ALL""",
    "ranking": f"""
        SELECT dataset, split_part(truth, '/', 1) AS truth, basis, avg(value) AS error,
            count(*) AS tables, list(DISTINCT region) AS regions
        FROM accuracy {_CHOSEN} WHERE target = 'multipliers' AND measure = 'mape'
        GROUP BY ALL ORDER BY truth, basis, error""",
    "curves": """
        SELECT calibration, method, target, measure, list([delta, error] ORDER BY delta) AS points,
            any_value(regions) AS regions
        FROM (
            SELECT calibration, method, target, measure, delta, avg(error) AS error,
                list(DISTINCT region) AS regions
            FROM calibration_curves GROUP BY ALL
        )
        WHERE list_has_any(regions, (SELECT list(DISTINCT region) FROM chosen))
        GROUP BY ALL ORDER BY calibration""",
    "notes": f"""
        SELECT dataset, region, year, topic, text FROM notes {_CHOSEN}
        WHERE coalesce(result, '') IN ('', 'multipliers', 'value added in exports')
        GROUP BY dataset, region, year, topic, text
        ORDER BY dataset, region, year, min(result IS NOT NULL), min(position)""",
    "sources": f"""
        WITH RECURSIVE links AS MATERIALIZED (FROM lineage_history WHERE result IS NULL),
        behind AS (
            SELECT dataset AS origin, dataset, region, year, version FROM tables {_CHOSEN}
            UNION
            SELECT origin, input_dataset, input_region, input_year, input_version
            FROM behind JOIN links USING (dataset, region, year, version)
        )
        SELECT origin, dataset, method, parameters, unit, count(*) AS tables,
            strftime(max(created_at), '%Y-%m-%d') AS written,
            list(DISTINCT credit) FILTER (credit IS NOT NULL) AS credits
        FROM behind JOIN tables_history USING (dataset, region, year, version)
        LEFT JOIN (
            SELECT dataset, region, year, version, min(text) AS credit FROM notes_history
            WHERE topic = 'source' GROUP BY ALL
        ) USING (dataset, region, year, version)
        GROUP BY origin, dataset, method, parameters, unit
        ORDER BY origin, dataset <> origin, dataset""",
}


def gather(
    connection: "duckdb.DuckDBPyConnection", places: Sequence[tuple[Any, ...]]
) -> dict[str, Any]:
    """Everything that the page shows of the tables at some `(dataset, region, year)`."""
    connection.register("chosen", pd.DataFrame(places, columns=["dataset", "region", "year"]))
    content: dict[str, Any] = {
        name: connection.sql(query).to_arrow_table().to_pylist() for name, query in _QUERIES.items()
    }
    shown = {region for _, region, _ in places}
    content["regions"] = [row for row in content["regions"] if row["region"] in shown]
    # Most tables share their sectors, so each list stands once.
    lists: dict[str, int] = {}
    for table in content["multipliers"]:
        table["sectors"] = lists.setdefault(json.dumps(table["sectors"]), len(lists))
    content["sectors"] = [json.loads(text) for text in lists]
    for source in content["sources"]:
        source["parameters"] = {
            k: v for k, v in json.loads(source["parameters"]).items() if k != "sha256"
        }
    local = [row["local"] for row in content["regions"]]
    local += [names[2] for sectors in content["sectors"] for names in sectors]
    content["has_local"] = any(local)
    content["persian"] = any(PERSIAN.search(name or "") for name in local)
    return content
