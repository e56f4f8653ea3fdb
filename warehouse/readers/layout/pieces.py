"""What the readers find, and whole tables put together from it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from ioanalytics.table import Label, Note, PrintedTotal, Table
from ioanalytics.table.arrays import Codes
from ioanalytics.table.block import Block
from ioanalytics.table.cell_blocks import blocks_by_table
from ioanalytics.table.detail import Detail
from ioanalytics.table.employment import with_whole_employment
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.long_format import (
    checked_cells,
    infer_axes,
)
from ioanalytics.table.rules import Blocks
from ioanalytics.table.spelling import CHINESE, PERSIAN
from ioanalytics.table.total_lines import printed_totals_of, total_lines_of, without_lines
from ioanalytics.table.units import conversion_factor


@dataclass
class Piece:
    """Some blocks of one table, from one file. `products` is their order, if the file has one.

    `region_label` is the region's name, and `parent` the region that the file shows it to lie in.
    `listed_trade` replaces the blocks of trade if the whole table turns out to be accounts. `sales`
    are those of a joint model's province, by buying province and product. `headings` has the
    columns that each block and category came from.
    """

    path: Path | None
    region: str
    year: int
    blocks: Blocks
    unit: str | None = None
    axis: str | None = None
    products: Codes | None = None
    sector_labels: dict[str, Label] = field(default_factory=dict)
    product_labels: dict[str, Label] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    valuation: str | None = None
    prices: str | None = None
    satellite_units: dict[str, str] = field(default_factory=dict)
    printed_totals: list[PrintedTotal] = field(default_factory=list)
    region_label: Label = field(default_factory=Label)
    parent: str | None = None
    listed_trade: Blocks = field(default_factory=dict)
    estimate: Estimate | None = None
    detail: Mapping[str, Detail] = field(default_factory=dict)
    sales: Block | None = None
    headings: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    @property
    def source(self) -> str:
        return self.path.name if self.path else "the frame"


def label_of(name: str) -> Label:
    """A name in Persian or Chinese script is the local one."""
    is_local = PERSIAN.search(name) or CHINESE.search(name)
    return Label(None, name) if is_local else Label(name or None)


def pieces_from_cells(cells: pd.DataFrame, path: Path | None) -> Iterator[Piece]:
    for region, year, blocks, trade in blocks_by_table(checked_cells(cells)):
        yield Piece(path, region, year, blocks, listed_trade=trade)


def tables_from_pieces(pieces: Iterable[Piece]) -> Iterator[tuple[Table, list[Path]]]:
    """Each region and year's table with the files it came from. Each block may come once."""
    by_table: dict[tuple[str, int], list[Piece]] = {}
    for piece in pieces:
        by_table.setdefault((piece.region, piece.year), []).append(piece)
    for _, parts in sorted(by_table.items()):
        paths = dict.fromkeys(piece.path for piece in parts if piece.path)
        yield with_whole_employment(_table(parts)), list(paths)


def _table(parts: list[Piece]) -> Table:
    first = parts[0]
    unit = next((piece.unit for piece in parts if piece.unit), None)
    try:
        printed = _joined_blocks(parts, unit)
        totals = total_lines_of(printed)
        printed_totals = [*printed_totals_of(printed), *_totals_in(parts, unit)]
        blocks = without_lines(printed, totals)
        order = first.products and tuple(code for code in first.products if code not in totals)
        sectors, products = infer_axes(blocks, order)
    except InputError as error:
        files = listed(dict.fromkeys(piece.source for piece in parts))
        raise InputError(f"{first.region}/{first.year} in {files}: {error}") from None
    return Table(
        region=first.region,
        year=first.year,
        sectors=sectors,
        products=products,
        blocks=blocks,
        unit=unit,
        axis=next((piece.axis for piece in parts if piece.axis), None),
        sector_labels=_merged(piece.sector_labels for piece in parts),
        product_labels=_merged(piece.product_labels for piece in parts),
        notes=(*(note for piece in parts for note in piece.notes), *_total_notes(totals)),
        valuation=_agreed(parts, "valuation"),
        prices=_agreed(parts, "prices"),
        satellite_units=_merged(piece.satellite_units for piece in parts),
        printed_totals=tuple(printed_totals),
        estimate=first.estimate,
        detail=first.detail,
    )


def _joined_blocks(parts: list[Piece], unit: str | None) -> Blocks:
    blocks: Blocks = {}
    has_flows = any(name == "intermediate" for piece in parts for name, _ in piece.blocks)
    for piece in parts:
        given = piece.blocks if has_flows else piece.blocks | piece.listed_trade
        _add_blocks(blocks, given, conversion_factor(piece.unit, unit))
    return blocks


def _merged(mappings: Iterable[dict[str, Any]]) -> dict[str, Any]:
    return {code: value for mapping in mappings for code, value in mapping.items()}


def _total_notes(codes: list[str]) -> list[Note]:
    return [Note("totals", f"Not stored, being a total: {listed(codes)}.")] if codes else []


def _agreed(parts: list[Piece], fact: str) -> str | None:
    """What the pieces of one table say of their figures; an error if they differ."""
    stated: dict[str, str] = {getattr(p, fact): p.source for p in parts if getattr(p, fact)}
    if len(stated) > 1:
        said = listed(f"'{value}' in {source}" for value, source in stated.items())
        raise InputError(
            f"The parts of {parts[0].region}/{parts[0].year} differ in their {fact}: {said}. Load "
            f"only those that belong together, or give the right value with --{fact}."
        )
    return next(iter(stated), None)


def _totals_in(parts: list[Piece], unit: str | None) -> list[PrintedTotal]:
    return [
        total.scaled(conversion_factor(piece.unit, unit))
        for piece in parts
        for total in piece.printed_totals
    ]


def _add_blocks(blocks: Blocks, given: Blocks, factor: float) -> None:
    for key, block in given.items():
        if key not in blocks:
            blocks[key] = block if key[0] == "satellite" or factor == 1 else block * factor
        elif key[0] == "satellite" and not set(block.rows) & set(blocks[key].rows):
            blocks[key] = blocks[key] + block
        else:
            raise InputError(
                f"Duplicate cells: block {' '.join(key).strip()} is given twice. Load each table "
                "once, or tell them apart with --sheet, --region or --year."
            )
