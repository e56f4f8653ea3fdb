"""SUT-RAS (Temurshoev and Timmer 2011) as one GRAS problem.

Use stands beside supply and imports, the last two with their signs reversed, so that each
product's row must add up to zero. A symmetric table is the case where that supply is known.
"""

from collections.abc import Collection, Mapping

import numpy as np

from ioanalytics.balance.scaling import Scaled, multiplier, scale_to_totals
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, Codes, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.categories import PARTNERS, USE_BLOCKS, role
from ioanalytics.table.errors import InputError
from ioanalytics.table.known import placed
from ioanalytics.table.rules import BlockKey, Blocks

_TIE_BREAK = 1e-300
"""Makes the destinations equal where there are no exports at all."""

Column = tuple[str, str]
"""A block's name and a column code."""
_RELAXING_SWEEPS = 300
"""They only find a feasible start, so they need not converge."""
_SUPPLY_SIDE = ("supply", "imports")


class Stack:
    """A table's flows as one matrix, with a band of rows for each origin.

    Imports that are known only by user add one row for each partner.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.home = "domestic" if table.is_split else "total"
        self.lumped = table.part("imported_inputs")
        count = len(table.products)
        self.bands = {
            origin: slice(at * count, (at + 1) * count) for at, origin in enumerate(table.origins)
        }
        self.lumped_band = slice(len(self.bands) * count, None)
        self.codes = self._column_codes()
        self.columns = [(name, code) for name, codes in self.codes.items() for code in codes]
        self.place = {column: at for at, column in enumerate(self.columns)}
        self.matrix = np.zeros((len(self.bands) * count + len(self.lumped.rows), len(self.columns)))
        for key, block in table.blocks.items():
            if key[0] in (*USE_BLOCKS, "supply") or (key[0] == "imports" and not table.is_split):
                self._put(self.matrix, key, block.on(cols=self.codes[key[0]]).values)
        self._add_imported_supply()

    def sign(self, name: str) -> float:
        return -1.0 if name in _SUPPLY_SIDE else 1.0

    def span(self, name: str) -> list[int]:
        return [self.place[name, code] for code in self.codes[name]]

    def totals(self) -> dict[Column, float]:
        """Each column's sum, with supply and imports positive."""
        sums = self.matrix.sum(axis=0)
        return {column: self.sign(column[0]) * sums[at] for column, at in self.place.items()}

    def solve(
        self, totals: Mapping[Column, float], output: Array, known: Blocks, **limits: float
    ) -> Scaled:
        """Scale to the column totals, with supply equal to use in every row."""
        fixed = np.full(self.matrix.shape, np.nan) if known else None
        for key, block in known.items():
            if key not in self.table.blocks or key[0] not in self._fixable():
                raise InputError(
                    f"Cells of '{' '.join(key).strip()}' cannot be fixed in {self.table.title}. "
                    f"Use its own origins, in the blocks {', '.join(self._fixable())}."
                )
            assert fixed is not None
            self._put(fixed, key, placed(block, self.table.products, self.codes[key[0]]))
        products = [
            f"product {code}" if origin == "total" else f"product {code} ({origin})"
            for origin in self.bands
            for code in self.table.products
        ]
        return scale_to_totals(
            self.matrix,
            self._row_totals(output),
            np.array([self.sign(column[0]) * totals[column] for column in self.columns]),
            products + [f"imports ({code})" for code in self.lumped.rows],
            [f"{name} column {code}" for name, code in self.columns],
            fixed=fixed,
            tolerance=limits["tolerance"],
            max_iterations=int(limits["max_iterations"]),
        )

    def relax(
        self, totals: Mapping[Column, float], free: Collection[Column], output: Array
    ) -> None:
        """Scale towards the totals while the `free` columns take whatever the rows leave them."""
        targets = np.array([self.sign(column[0]) * totals[column] for column in self.columns])
        is_free = np.array([column in free for column in self.columns])
        up, down = np.maximum(self.matrix, 0), np.maximum(-self.matrix, 0)
        for _ in range(_RELAXING_SWEEPS):
            cols = np.where(is_free, 1.0, multiplier(up.sum(axis=0), down.sum(axis=0), targets))
            up, down = up * cols, ratio(down, cols)
            rows = multiplier(up.sum(axis=1), down.sum(axis=1), self._row_totals(output))[:, None]
            up, down = up * rows, ratio(down, rows)
        self.matrix = up - down

    def blocks(self, matrix: Array) -> Blocks:
        """The flow blocks that a matrix of this layout stands for."""
        table = self.table
        blocks: Blocks = {}

        def cut(name: str, band: slice) -> Array:
            return self.sign(name) * matrix[band][:, self.span(name)] + 0.0

        for origin, band in self.bands.items():
            for name in USE_BLOCKS:
                block = Block(table.products, self.codes[name], cut(name, band))
                if name != "intermediate":
                    blocks[name, origin] = block.used_cols()
                elif table.has(name, origin):
                    blocks[name, origin] = block
        if table.kind == "supply-use":
            supply = cut("supply", self.bands[self.home])
            blocks["supply", ""] = Block(table.products, table.sectors, supply)
        if table.has("imports"):
            imports = np.sum([cut("imports", band) for band in self.bands.values()], axis=0)
            blocks["imports", ""] = Block(
                table.products, self.codes["imports"], imports
            ).used_cols()
        parts = [cut(name, self.lumped_band) for name in USE_BLOCKS]
        users = (*table.sectors, *self.codes["final"], "exports")
        lumped = np.hstack([*parts[:2], parts[2].sum(axis=1, keepdims=True)])
        blocks["imported_inputs", ""] = Block(self.lumped.rows, users, lumped).used_cols()
        return blocks

    def _row_totals(self, output: Array) -> Array:
        totals = np.zeros(len(self.matrix))
        if self.table.kind == "symmetric":
            totals[self.bands[self.home]] = output
        return totals

    def _fixable(self) -> tuple[str, ...]:
        return (*USE_BLOCKS, "supply") + (() if self.table.is_split else ("imports",))

    def _column_codes(self) -> dict[str, Codes]:
        table = self.table
        users = self.lumped.cols[len(table.sectors) :]
        finals = [code for code in users if role(code) != "exports"]
        exports = table.part("exports").cols or (("abroad",) if len(finals) < len(users) else ())
        partners = [origin for origin in table.origins if origin in PARTNERS]
        imports = partners if table.is_split else list(table.part("imports").cols)
        return {
            "intermediate": table.sectors,
            "final": tuple(dict.fromkeys([*table.part("final").cols, *finals])),
            "exports": exports,
            "supply": table.sectors if table.kind == "supply-use" else (),
            "imports": tuple(dict.fromkeys([*imports, *self.lumped.rows])),
        }

    def _put(self, matrix: Array, key: BlockKey, values: Array) -> None:
        name, origin = key
        matrix[self.bands[origin or self.home], self.span(name)] = self.sign(name) * values

    def _add_imported_supply(self) -> None:
        """Imported rows are supplied by their partner's column, as much as they use."""
        lumped = self.matrix[self.lumped_band]
        for name in ("intermediate", "final"):
            lumped[:, self.span(name)] = self.lumped.on(cols=self.codes[name]).values
        destinations = shares(abs(self.matrix[:, self.span("exports")]).sum(axis=0) + _TIE_BREAK, 0)
        re_exports = self.lumped.cols_with("exports").row_sums()
        lumped[:, self.span("exports")] = np.outer(re_exports, destinations)
        for row, partner in zip(lumped, self.lumped.rows, strict=True):
            row[self.place["imports", partner]] = -row.sum()
        for origin, band in self.bands.items():
            if origin in PARTNERS:
                self.matrix[band, self.place["imports", origin]] = -self.matrix[band].sum(axis=1)
