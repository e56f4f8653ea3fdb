"""A table as coefficients, on one of the three bases."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ioanalytics.analysis.leontief import checked_inverse
from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Array, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.checks import imbalance_notes
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, NotProductiveError, listed, require_choice
from ioanalytics.table.meaning import valuation_notes
from ioanalytics.table.model import require_table
from ioanalytics.transform.imports import as_domestic, as_total, require_listed_imports
from ioanalytics.transform.symmetric import symmetrize
from ioanalytics.transform.valuation import at_basic_prices

BASES = {
    "domestic": "domestic flows over output",
    "total": "total flows over output",
    "supply": "total flows over output plus imports",
}
_DUST = 1e-14
"""Below this share of all output, a sector's figures are left over from the office's arithmetic."""


@dataclass(frozen=True)
class System:
    """A symmetric table on one basis. `base` is what its columns are divided by."""

    table: Table
    basis: str
    flows: Array
    base: Array

    @property
    def origin(self) -> str:
        return "domestic" if self.basis == "domestic" else "total"

    @cached_property
    def coefficients(self) -> Array:
        return ratio(self.flows, self.base)

    @cached_property
    def inverse(self) -> Array:
        try:
            return checked_inverse(self.coefficients, self.table.sectors)
        except NotProductiveError as error:
            raise NotProductiveError(f"{self.table.title}: {error}") from None

    @cached_property
    def ghosh_sums_and_diagonal(self) -> tuple[Array, Array]:
        """The row sums and the diagonal of the Ghosh inverse.

        They follow from `L`, unless a sector without output has flows, which `A` and `B` treat
        differently.
        """
        flows, base = self.flows, self.base
        absent = base == 0
        if absent.any() and (flows[absent].any() or flows[:, absent].any()):
            ghosh = np.linalg.inv(np.eye(len(base)) - ratio(flows, base[:, None]))
            return ghosh.sum(axis=1), np.diagonal(ghosh)
        return ratio(self.inverse @ base, base, 1.0), np.diagonal(self.inverse)

    def per_unit(self, by_sector: Array) -> Array:
        return ratio(by_sector, self.base)

    def import_coefficients(self) -> Array:
        """Imported inputs per unit of output. What a sector without output delivers is imported."""
        return self._import_coefficients

    @cached_property
    def _import_coefficients(self) -> Array:
        table = self.table
        imported = table.by_sector("intermediate") - table.by_sector("intermediate", self.origin)
        per_unit = self.per_unit(imported + table.by_sector("imported_inputs"))
        return np.where(self.base == 0, 1.0, per_unit)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What was assumed on the way to this basis, and any identity the table misses."""
        table = self.table
        return tuple(
            dict.fromkeys([*table.notes, *imbalance_notes(table), *valuation_notes(table)])
        )


def system_of(table: Table, basis: str = "domestic") -> System:
    """Bring any table with flows to a basis.

    A supply-use table is split by product first, unless it is split already, and then made
    symmetric by model D: the route known as type 3.
    """
    require_table(table)
    require_choice("basis", basis, BASES)
    table.require("This analysis", "symmetric", "supply-use")
    if (negative := table.by_sector("output") < 0).any():
        sector = table.sectors[int(np.argmax(negative))]
        raise InputError(f"{table.title} has negative output in {sector}. Correct that first.")
    table = at_basic_prices(table)
    if basis == "supply":
        require_listed_imports(table)
    prepared = as_domestic(table) if basis == "domestic" else as_total(table)
    if prepared.kind == "supply-use":
        if basis != "domestic":
            route = "type 1 route: model D on total use"
        elif table.is_split:
            route = "type 3 route with its own import split: model D on domestic use"
        else:
            route = "type 3 route: the proportional import split by product, then model D"
        note = Note("route", f"The supply-use table took the {route}.")
        prepared = symmetrize(prepared.replace(notes=(*prepared.notes, note)), "D")
    flows = prepared.part("intermediate", "domestic" if basis == "domestic" else "total").values
    base = prepared.by_sector("output")
    if basis == "supply":
        base = base + prepared.by_product("imports")
    if np.count_nonzero(dust := (base > 0) & (base < _DUST * base.sum())):
        codes = listed(marked(prepared.sectors, dust))
        note = Note(
            "negligible-sectors",
            (
                f"The output of {codes} is so small that it is only a rounding error. It counts "
                "as 0."
            ),
        )
        prepared, base = prepared.replace(notes=(*prepared.notes, note)), base * ~dust
    return System(prepared, basis, flows, base)


def input_coefficients(table: Table, basis: str = "domestic") -> pd.DataFrame:
    """The matrix `A`: each column's flows over its output, and 0 where there is no output.

    Args:
        table: A symmetric or supply-use table.
        basis: "domestic" flows, "total" flows, or total flows over "supply" (output plus imports).

    Returns:
        The matrix, labelled by sector. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> flows = pd.DataFrame([[20.0, 10.0], [0.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> output = pd.Series({"a": 100.0, "b": 40.0})
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    >>> input_coefficients(table).loc["a"].tolist()
    [0.2, 0.25]
    """
    system = system_of(table, basis)
    return _square_frame(system, system.coefficients)


def ghosh_inverse(table: Table, basis: str = "domestic") -> pd.DataFrame:
    """`(I - B)^-1`, where `B` is each row's flows over its output.

    Args:
        table: A symmetric or supply-use table. Coefficients alone are not enough.
        basis: "domestic" flows, "total" flows, or total flows over "supply" (output plus imports).

    Returns:
        The matrix, labelled by sector. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> flows = pd.DataFrame([[20.0, 10.0], [0.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> output = pd.Series({"a": 100.0, "b": 40.0})
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    >>> ghosh_inverse(table).loc["a"].tolist()
    [1.25, 0.125]
    """
    system = system_of(table, basis)
    allocation = ratio(system.flows, system.base[:, None])
    return _square_frame(system, checked_inverse(allocation, system.table.sectors))


def _square_frame(system: System, values: Array) -> pd.DataFrame:
    sectors = system.table.sectors
    return with_notes(Block(sectors, sectors, values).to_frame(), system.notes)
