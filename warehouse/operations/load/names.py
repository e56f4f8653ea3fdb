"""The regions and sectors that a load knows of: listed, stored, or shown by its files."""

from collections.abc import Iterable

import pandas as pd

from ioanalytics.table.spelling import codes_by_name
from warehouse.readers.layout.given import KnownNames
from warehouse.readers.layout.pieces import Piece
from warehouse.store.catalog import Region


def listed_regions(frame: pd.DataFrame) -> list[Region]:
    rows = frame.reindex(columns=list(Region._fields), fill_value="").itertuples(index=False)
    return [Region._make(cell or None for cell in row) for row in rows]


def regions_shown(pieces: Iterable[Piece], known: Iterable[Region]) -> list[Region]:
    """What the files show of their regions, where nothing is known of that yet."""
    by_code = {region.code: region for region in known}
    found = {}
    for piece in pieces:
        shown = Region(piece.region, *piece.region_label, piece.parent)
        kept = by_code.get(piece.region, Region(piece.region))
        if any(shown[1:]):
            found[piece.region] = Region._make(a or b for a, b in zip(kept, shown, strict=True))
    return list(found.values())


def known_names(regions: Iterable[Region], labels: pd.DataFrame | None) -> KnownNames:
    of_regions: dict[str, list[str | None]] = {}
    for region in regions:
        of_regions.setdefault(region.code, []).extend(region[1:3])
    of_sectors: dict[str, list[str | None]] = {}
    if labels is not None:
        for code, *names in labels.filter(["code", "name", "name_local"]).to_numpy().tolist():
            of_sectors.setdefault(code, []).extend(names)
    return KnownNames(codes_by_name(of_regions), codes_by_name(of_sectors))
