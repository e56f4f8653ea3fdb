"""One region or sector stays one, though later files type it with other Persian letter forms."""

import dataclasses
from functools import cached_property

from ioanalytics.table import Table
from ioanalytics.table.alignment import spelled_like
from ioanalytics.table.spelling import PERSIAN, spelling
from warehouse.readers.layout.pieces import Piece
from warehouse.store.catalog import Catalog, Region


class Spellings:
    """Each code as the warehouse has it, or else as it was first seen here."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._regions = {spelling(code): code for code in sorted(catalog.region_codes())}

    def of_region(self, code: str) -> str:
        return self._regions.setdefault(spelling(code), code)

    def on_region(self, region: Region) -> Region:
        parent = region.parent and self.of_region(region.parent)
        return region._replace(code=self.of_region(region.code), parent=parent)

    def on_piece(self, piece: Piece) -> Piece:
        parent = piece.parent and self.of_region(piece.parent)
        return dataclasses.replace(piece, region=self.of_region(piece.region), parent=parent)

    def on_table(self, table: Table) -> Table:
        if (region := self.of_region(table.region)) != table.region:
            table = table.replace(region=region)
        codes = [code for code in (*table.sectors, *table.products) if PERSIAN.search(code)]
        known = [self._sectors.setdefault(spelling(code), code) for code in codes]
        return spelled_like(table, known) if known != codes else table

    @cached_property
    def _sectors(self) -> dict[str, str]:
        return {spelling(code): code for code in sorted(self._catalog.sector_codes())}
