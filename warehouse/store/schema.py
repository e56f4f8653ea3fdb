"""Format 1: the Parquet files that a commit may hold, and their columns.

A released column is never renamed, retyped or removed. See docs/architecture.md.
"""

import pyarrow as pa

FORMAT = 1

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


def _content(text: str = "", whole: str = "", real: str = "") -> pa.Schema:
    groups = ((text, _TEXT), (whole, _WHOLE), (real, _REAL))
    return pa.schema(ADDRESS + [(name, kind) for names, kind in groups for name in names.split()])


_SECTOR = "sector sector_name sector_name_local"

CONTENTS = {
    "cells": _content("block origin row_code col_code", real="value"),
    "sectors": _content("side code name name_local", "position"),
    "notes": _content("topic text", "position"),
    "groups": _content("code group_code", "valid_year"),
    "multipliers": _content(
        f"{_SECTOR} linkage_class interval_source",
        "output_multiplier_rank",
        "output output_multiplier value_added_multiplier wage_multiplier employment_multiplier "
        "type_ii_output_multiplier type_ii_value_added_multiplier type_ii_wage_multiplier "
        "type_ii_employment_multiplier backward_linkage forward_linkage "
        "output_multiplier_low output_multiplier_high",
    ),
    "satellite_multipliers": _content(
        f"{_SECTOR} satellite", real="coefficient multiplier type_ii_multiplier"
    ),
    "export_content": _content(
        f"{_SECTOR} destination destination_detail",
        real="gross_exports re_exports domestic_value_added import_content tax_content residual "
        "value_added_origin",
    ),
    "matrices": _content("row_code row_name col_code col_name", real="coefficient leontief ghosh"),
    "impacts": _content(
        f"{_SECTOR} affected_region effect",
        real="output value_added wages imports product_taxes employment",
    ),
    "accuracy": _content("truth basis target measure", real="value"),
    "sector_accuracy": _content(
        f"{_SECTOR} truth basis",
        "rank true_rank rank_change",
        "true_output multiplier true_multiplier value_added true_value_added value_added_percent",
    ),
    "deltas": _content(
        "target measure truth_region sector",
        "truth_year",
        "delta error held_out_delta held_out_error",
    ),
    "delta_curves": _content("target measure truth_region", "truth_year", "delta error"),
    "error_bands": _content("held_out_region", "tables", "low high coverage"),
    "trade": _content(f"{_SECTOR} to_region", real="value"),
    "export_origins": _content(_SECTOR, real="direct_value_added indirect_value_added"),
    "interregional_exports": _content(
        _SECTOR,
        real="gross_exports own_value_added other_regions_value_added import_content tax_content",
    ),
    "scaling": _content(_SECTOR, real="output_factor value_added_factor"),
    "spillovers": _content(
        _SECTOR,
        real="output_multiplier home_output_multiplier spillover_output_multiplier "
        "home_value_added_multiplier spillover_value_added_multiplier",
    ),
}

FILES = {"entries": ENTRIES, "regions": REGIONS, "attachments": ATTACHMENTS, **CONTENTS}
INDEX = "index"
INDEX_EVERY = 32
"""Every such commit repeats the entries since the last index, so that few files list them all."""
