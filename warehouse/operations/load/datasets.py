"""What shows only in a dataset as a whole, when tables have been added to it."""

import json
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.calendars import calendar_notes
from ioanalytics.table.errors import listed
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.total_lines import is_total_name
from ioanalytics.table.units import parse_unit
from warehouse.store.catalog import Catalog, Region
from warehouse.store.entry import Entry, Slot


def dataset_notes(catalog: Catalog, dataset: str, added: Collection[Slot]) -> list[Note]:
    entries = catalog.tables_of(dataset)
    years = (entry.year for entry in entries)
    return [*calendar_notes(years, f"The dataset {dataset}"), *_unit_notes(catalog, entries, added)]


def source_of(entry: Entry, what: str = "source") -> str | None:
    """The name of the file that a table was loaded from, or its `sha256`."""
    return None if entry.inputs else json.loads(entry.parameters).get(what)


def former_region_notes(
    catalog: Catalog, dataset: str, files: Mapping[str, str], loaded: Collection[Slot]
) -> list[Note]:
    """For the tables that an earlier version of a file had. `files` are checksums by name."""
    years = {slot.year for slot in loaded}
    slots = [s for s in catalog.slots if s.dataset == dataset and s.year in years and not s.result]
    others = filter(None, (catalog.latest(slot) for slot in slots if slot not in loaded))
    left = [
        entry.address
        for entry in others
        if files.get(source_of(entry) or "") not in (None, source_of(entry, "sha256"))
    ]
    text = (
        f"{listed(left, 3)} came from an earlier file of this name, and is not in this one. It is "
        "still stored, and sums may count it twice. If it no longer exists, run `iow drop` on it."
    )
    return [Note("former-regions", text)] if left else []


def _unit_notes(catalog: Catalog, entries: list[Entry], added: Collection[Slot]) -> Iterator[Note]:
    """The views convert between scales, and keep apart what they cannot convert."""
    families: dict[tuple[str | None, int], set[str | None]] = {}
    for entry in entries:
        families.setdefault((catalog.parent(entry.region), entry.year), set()).add(entry.unit)
    for parent, year in {(catalog.parent(slot.region), slot.year) for slot in added}:
        units = families[parent, year]
        if parent and len({unit and parse_unit(unit).kind for unit in units}) > 1:
            names = sorted(f"'{unit}'" if unit else "none" for unit in units)
            text = (
                f"The provinces in {entries[0].dataset} have units that do not convert "
                f"({listed(names)}), so the SQL views give a separate sum for each unit. If a "
                "unit was misread, load that file again with --unit."
            )
            yield Note("mixed-units", text)


class NestingCheck:
    """Finds a nation among loaded regions that have no parent: by its name, or by arithmetic."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._sizes: dict[tuple[int, Codes], dict[str, Array]] = {}

    def add(self, table: Table) -> None:
        if not self._catalog.parent(table.region):
            scale = parse_unit(table.unit).scale if table.unit else 1.0
            order = np.argsort(table.sectors)
            alike = self._sizes.setdefault((table.year, tuple(sorted(table.sectors))), {})
            alike[table.region] = sector_sizes(table)[order] * scale

    def findings(self) -> tuple[list[Region], list[Note]]:
        """The regions with the parents that were found, and notes on those and on doubts."""
        regions: dict[str, Region] = {}
        notes = []
        for sizes in (sizes for sizes in self._sizes.values() if len(sizes) > 1):
            largest = max(sizes, key=lambda region: sizes[region].sum())
            others = [region for region in sizes if region != largest]
            together = np.sum([sizes[region] for region in others], axis=0)
            is_sum = len(others) > 1 and np.allclose(together, sizes[largest], rtol=ROUNDING_SHARE)
            if is_sum or is_total_name(largest):
                regions |= {region: Region(region, parent=largest) for region in others}
                text = f"{largest} is the total of the other regions, and is not added to them."
                notes.append(Note("nation", text))
            elif len(others) > 1 and (sizes[largest] >= together).all():
                text = (
                    f"{largest} is larger than all other regions together in every sector, so the "
                    "view sector_shares treats it as their nation. To confirm or correct that, "
                    "give --regions a file with a column parent."
                )
                notes.append(Note("likely-nation", text))
        return list(regions.values()), notes
