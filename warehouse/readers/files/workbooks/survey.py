"""A pass over a workbook's bytes for what calamine does not tell.

calamine builds a sheet's whole rectangle at once, and reads an error or a formula without a stored
value as an empty cell. Both must be known beforehand. Nor does it give formats or hidden lines.
"""

from dataclasses import dataclass, field

from warehouse.readers.files.limits import Extent
from warehouse.readers.files.numbers import NO_STORED_VALUE
from warehouse.readers.files.workbooks.formats import Display

SOME_ERROR = "#ERROR"


@dataclass
class Survey:
    """`faults` names what is wrong with a cell, by row and column from 0."""

    rows: int = 0
    cols: int = 0
    filled: int = 0
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    zero_formulas: list[tuple[int, int]] = field(default_factory=list)
    is_calculated: bool = False
    displays: dict[tuple[int, int], Display] = field(default_factory=dict)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_cols: list[range] = field(default_factory=list)

    @property
    def extent(self) -> Extent:
        return self.rows, self.cols, self.filled

    def count(self, row: int, col: int, cells: int = 1) -> None:
        self.rows, self.cols = max(self.rows, row + 1), max(self.cols, col + 1)
        self.filled += cells

    def show(self, row: int, col: int, display: Display | None) -> None:
        if display:
            self.displays[row, col] = display

    def count_formula(self, place: tuple[int, int], value: str, gives_text: bool) -> None:
        if value == "0":
            self.zero_formulas.append(place)
        elif value:
            self.is_calculated = True
        elif not gives_text:
            self.faults[place] = NO_STORED_VALUE
