"""Distances between regions, or the coordinates that they follow from."""

import pandas as pd

from warehouse.readers.files.source import Reading
from warehouse.readers.layout.fields import Fields
from warehouse.readers.layout.records import Source
from warehouse.readers.side_files.amounts import read_matrix
from warehouse.readers.side_files.plain import has_columns, read_plain

_DISTANCES = Fields(
    "distances",
    ("region", "to_region", "distance"),
    numbers=("distance",),
    aliases={
        "from": "region",
        "from_region": "region",
        "to": "to_region",
        "km": "distance",
        "value": "distance",
    },
)
_PLACES = Fields(
    "coordinates",
    ("region", "latitude", "longitude"),
    numbers=("latitude", "longitude"),
    aliases={"code": "region", "lat": "latitude", "lon": "longitude", "lng": "longitude"},
)


def read_distances(source: Source, reading: Reading) -> pd.DataFrame:
    """Distances by pair or as a matrix, or coordinates."""
    for fields in (_DISTANCES, _PLACES):
        if has_columns(source, fields, reading):
            return read_plain(source, fields, reading)
    names = {"row_code": "region", "col_code": "to_region", "value": "distance"}
    cells = read_matrix(source, reading).lines.rename(columns=names)
    return cells[cells["distance"] != 0]
