"""A layout: where the parts of a table lie on a sheet, and what is said of them."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from ioanalytics.table.categories import ORIGINS
from ioanalytics.table.spelling import tidy
from warehouse.readers.files.cell_names import (
    as_ranges,
    column_name,
    column_number,
    row_name,
    row_number,
)
from warehouse.readers.files.grid import Grid
from warehouse.readers.files.source import Sheet
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.layout.roles import Kind, Role


class Axis(StrEnum):
    ROW = "row"
    COLUMN = "column"

    @property
    def other(self) -> "Axis":
        return Axis.COLUMN if self is Axis.ROW else Axis.ROW

    def name_of(self, line: int) -> str:
        """As Excel shows a row or column that counts from 0."""
        return row_name(line) if self is Axis.ROW else column_name(line)

    def number_of(self, name: str) -> int:
        return row_number(name) if self is Axis.ROW else column_number(name)


class Content(StrEnum):
    """What a panel holds. The first five are use tables, by the origin of what is used."""

    TOTAL = "total"
    DOMESTIC = "domestic"
    ABROAD = "abroad"
    REGIONS = "regions"
    OUTSIDE = "outside"
    SUPPLY = "supply"
    MAKE = "make"
    MARGINS = "margins"
    ACCOUNTS = "accounts"
    UNCLEAR = "?"

    @property
    def is_use(self) -> bool:
        return self in ORIGINS

    @property
    def is_supply(self) -> bool:
        return self in (Content.SUPPLY, Content.MAKE)


class Field(StrEnum):
    """What can be said of figures: once for all, in `Metadata`, or by a line of labels."""

    REGION = "region"
    YEAR = "year"
    UNIT = "unit"
    AXIS = "axis"
    VALUATION = "valuation"
    PRICES = "prices"
    # The rest are for regional accounts only.
    SECTOR = "sector"
    FIGURE = "figure"
    REGION_NAME = "region_name"
    REGION_PARENT = "region_parent"
    SECTOR_NAME = "sector_name"
    SERIES = "series"
    TITLE = "title"
    ONLY = "only"
    SCALE = "scale"
    EMPLOYMENT_UNIT = "employment_unit"


ACCOUNT_FIELDS = tuple(Field)[tuple(Field).index(Field.SECTOR) :]
DIMENSIONS = (Field.REGION, Field.SECTOR, Field.YEAR, Field.FIGURE)
"""Every figure of accounts needs these four, each in a row, in a column, or as a value."""
NAME_OF = {Field.REGION: Field.REGION_NAME, Field.SECTOR: Field.SECTOR_NAME}
FIGURES = {
    "output": ("output", "output"),
    "value_added": ("value_added", "gross"),
    "employment": ("satellite", "employment"),
}
"""What accounts can measure, each with the block and the row that it is stored in."""
GLOSSARY = "names"
"""The `figure` of a panel that holds no figures, but the names of the sectors' codes."""


@dataclass(frozen=True)
class FromName:
    """A value that is read from the sheet's or the file's name: `{sheet}`, `CN-{file}`."""

    pattern: str

    def __str__(self) -> str:
        return self.pattern

    def text(self, sheet: Sheet) -> str:
        text = self.pattern.replace("{sheet}", sheet.name or sheet.path.stem)
        return tidy(text.replace("{file}", sheet.path.stem))


SHEET_NAME, FILE_NAME = FromName("{sheet}"), FromName("{file}")
Value = str | int | FromName


@dataclass(frozen=True)
class Metadata:
    """What holds for all figures of a panel. None is not known."""

    region: str | FromName | None = None
    year: int | FromName | None = None
    unit: str | None = None
    axis: str | None = None
    valuation: str | None = None
    prices: str | None = None
    sector: str | FromName | None = None
    figure: str | FromName | None = None
    title: str | None = None
    only: str | None = None
    scale: str | None = None
    employment_unit: str | None = None

    def known(self) -> dict[Field, Value]:
        return {Field(name): value for name, value in vars(self).items() if value is not None}

    def get(self, name: Field) -> Value | None:
        return vars(self).get(name)

    def with_value(self, name: Field, value: Value | None) -> "Metadata":
        return Metadata(**vars(self) | {name.value: value})

    def over(self, *weaker: "Metadata") -> "Metadata":
        """These values, and for each gap the first of the weaker ones that fills it."""
        values: dict[str, Any] = {}
        for metadata in reversed((self, *weaker)):
            values |= {name.value: value for name, value in metadata.known().items()}
        return Metadata(**values)

    def just(self, *names: Field) -> "Metadata":
        return Metadata(**{name: value for name, value in vars(self).items() if name in names})

    def without(self, *names: Field) -> "Metadata":
        return self.just(*(name for name in Field if name not in names))


class Place(NamedTuple):
    """Some rows or columns of labels. `part` counts from 1 in a line that joins several."""

    axis: Axis
    lines: tuple[int, ...]
    part: int = 0

    def __str__(self) -> str:
        names = as_ranges(self.lines, self.axis.name_of)
        return f"{self.axis} {names}" + (f" part {self.part}" if self.part else "")


class Formula(NamedTuple):
    """The lines that a printed total adds, and those that it subtracts."""

    added: tuple[int, ...]
    taken: tuple[int, ...] = ()


@dataclass
class Border:
    """A row or column beside a panel's matrix. Without `roles`, it is not stored.

    A printed total has a `formula`. With `is_sectors_only`, a row's figures under final use are
    left out. `is_guess` says that neither words nor sums proved the role.
    """

    roles: list[Role] = field(default_factory=list)
    formula: Formula | None = None
    is_sectors_only: bool = False
    heading: str = field(default="", compare=False)
    is_guess: bool = field(default=False, compare=False)

    def has(self, *kinds: Kind) -> bool:
        return any(role.kind in kinds for role in self.roles)

    @property
    def is_stored(self) -> bool:
        return bool(self.roles) and not self.has(Kind.UNCLEAR)


@dataclass
class Panel:
    """One matrix with the rows and columns around it. Rows and columns count from 0.

    Without a `sheet`, it applies to every sheet. A table of flows has `borders`, and its codes and
    names in the lines that `row_codes` and the like give. Accounts have the `places` of their
    labels. `is_guess` says that nothing proved the content.
    """

    content: Content
    rows: list[int]
    columns: list[int]
    sheet: str | None = None
    metadata: Metadata = Metadata()
    row_codes: int | None = None
    row_names: int | None = None
    column_codes: int | None = None
    column_names: int | None = None
    pad_codes: int = 0
    borders: dict[Axis, dict[int, Border]] = field(default_factory=lambda: {a: {} for a in Axis})
    places: dict[Field, list[Place]] = field(default_factory=dict)
    is_guess: bool = field(default=False, compare=False)

    def lines(self, axis: Axis) -> list[int]:
        """The rows or the columns of the matrix."""
        return self.rows if axis is Axis.ROW else self.columns

    def place(self, name: Field) -> Place | None:
        return next(iter(self.places.get(name, ())), None)

    def lacking(self) -> list[Field]:
        """The dimensions that have neither a value nor a place."""
        if self.metadata.figure == GLOSSARY:
            return []
        needed = DIMENSIONS if self.content is Content.ACCOUNTS else (Field.REGION, Field.YEAR)
        return [n for n in needed if n not in self.places and self.metadata.get(n) is None]

    def on_sheet(self, name: str | None) -> "Panel":
        return dataclasses.replace(self, sheet=name)


PlacedPanels = Sequence[tuple[Panel, Grid]]
"""Panels, each with the sheet that it is applied to."""


class Understood(NamedTuple):
    """What a reader found, and the layout that describes it, if it used one."""

    panels: list[Panel]
    pieces: list[Piece]
