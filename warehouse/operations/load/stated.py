"""What the user says of her figures' meaning. It holds whatever the file says."""

import dataclasses
from collections.abc import Mapping
from typing import NamedTuple

from ioanalytics.table import Note, Table
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.units import parse_unit
from warehouse.readers.layout.pieces import Piece


class Stated(NamedTuple):
    unit: str | None
    axis: str | None
    valuation: str | None
    prices: str | None
    satellite_units: Mapping[str, str]

    def on_piece(self, piece: Piece) -> Piece:
        """Pieces that disagree are refused, so they are overruled before they are joined."""
        return dataclasses.replace(
            piece, valuation=self.valuation or piece.valuation, prices=self.prices or piece.prices
        )

    def on_table(self, table: Table, from_file: bool) -> Table:
        if not any(self):
            return table
        notes = list(table.notes)
        meant = parse_unit(self.unit) if self.unit else None
        if from_file and meant and table.unit and parse_unit(table.unit)[:3] != meant[:3]:
            text = f"The file says '{table.unit}'; its figures were stored as '{self.unit}'."
            is_rescaled = parse_unit(table.unit).scale != meant.scale
            notes.append(Note("unit-overridden" if is_rescaled else "unit", text))
        return table.replace(
            unit=self.unit or table.unit,
            axis=None if table.kind == "supply-use" else self.axis or table.axis,
            valuation=self.valuation or table.valuation,
            prices=self.prices or table.prices,
            satellite_units={**table.satellite_units, **self._units_by_row(table)},
            notes=notes,
        )

    def _units_by_row(self, table: Table) -> dict[str, str]:
        """A satellite's unit also holds for its refinements."""
        rows, given = table.part("satellite").rows, self.satellite_units
        if unknown := [name for name in given if name not in {*rows, *map(role, rows)}]:
            raise InputError(
                f"{table.title} has no satellite {listed(unknown)}. It has: "
                f"{listed(rows) or 'none'}."
            )
        return {row: unit for row in rows if (unit := given.get(row) or given.get(role(row)))}
