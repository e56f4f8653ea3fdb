"""Reading the panels of one table as its layout says."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    CATEGORY_COLUMN_BLOCKS,
    PARTNERS,
    USE_BLOCKS,
    USER_BLOCKS,
    role,
)
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.precision import ROUNDING_SHARE
from ioanalytics.table.rules import add_block
from ioanalytics.table.units import conversion_factor, count_unit_in, parse_unit
from warehouse.readers.files.cell_names import cell_name, column_name, row_name
from warehouse.readers.files.errors import Location, ReadError, located_in
from warehouse.readers.files.grid import Grid
from warehouse.readers.flows.codes import coding_of
from warehouse.readers.flows.margins import spread_margins
from warehouse.readers.layout.model import Axis, Content, Panel, PlacedPanels
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.layout.roles import BY_PRODUCT, COLUMN_KINDS, ROW_KINDS, Kind, Role
from warehouse.readers.layout.rounding import misses, rounding_unit

_TITLE_ROWS = 6

Found = tuple[tuple[str, str], Block]


def extract(panels: PlacedPanels, piece: Piece) -> None:
    """Fill a piece with the blocks, names and notes of its panels, in its own unit."""
    is_symmetric = not any(panel.content.is_supply for panel, _ in panels)
    coding = coding_of(panels, is_symmetric)
    piece.product_labels, piece.sector_labels = coding.product_labels, coding.sector_labels
    piece.notes += coding.notes
    _require_apart(panels, coding.products, coding.sectors, piece)
    # The piece's unit is the user's, if she gave one. It overrules a single unit, and several are
    # converted to it.
    units = {panel.metadata.unit for panel, _ in panels} - {None}
    unit = piece.unit if len(units) > 1 else None
    for (panel, grid), products, sectors in zip(panels, *coding[:2], strict=True):
        with located_in(grid.sheet.title):
            _add_panel(piece, panel, grid, products, sectors, unit)
    spread_margins(piece)
    _split_total(piece)
    blocks = piece.blocks
    for key in [key for key in blocks if key[0] in (*CATEGORY_COLUMN_BLOCKS, *USER_BLOCKS)]:
        blocks[key] = blocks[key].used_cols()
    if ("output", "") not in blocks:
        _add_output(piece, is_symmetric, panels[0][1])
    piece.notes += _notes_on_value_added(piece)
    if ("valuation", "") in blocks and not any(key[0] in USER_BLOCKS for key in blocks):
        _add_value_added(piece)
    if not is_symmetric:
        piece.axis = None
        products = tuple(dict.fromkeys(chain(blocks["supply", ""].rows, *coding.products)))
        sectors = blocks["output", ""].cols
        piece.products = sectors if set(sectors) == set(products) else products


def _add_panel(
    piece: Piece, panel: Panel, grid: Grid, products: Codes, sectors: Codes, unit: str | None
) -> None:
    own = panel.metadata.unit
    factor = conversion_factor(own, unit)
    if factor != 1:
        piece.notes.append(Note("unit", f"{grid.sheet.title} was converted from {own} to {unit}."))
    for key, block in _blocks(panel, grid, products, sectors, piece):
        scaled = block if factor == 1 or key[0] == "satellite" else block * factor
        add_block(piece.blocks, key, scaled)
    piece.notes += _checked_totals(panel, grid)


def _require_apart(
    panels: PlacedPanels, products: list[Codes], sectors: list[Codes], piece: Piece
) -> None:
    """Panels of one content are pieces of one matrix, and share no cell."""
    contents = [Content.SUPPLY if p.content.is_supply else p.content for p, _ in panels]
    for at, content in enumerate(contents):
        for earlier in (
            other for other in range(at) if contents[other] == content != Content.MARGINS
        ):
            if all(set(codes[at]) & set(codes[earlier]) for codes in (products, sectors)):
                raise InputError(f"Two panels hold {content} for {piece.region}/{piece.year}.")


def _split_total(piece: Piece) -> None:
    """Total use beside imported use leaves domestic use."""
    blocks = piece.blocks
    origins = {origin for _, origin in blocks}
    if not ("total" in origins and origins & {*PARTNERS}) or "domestic" in origins:
        return
    for name in USE_BLOCKS:
        terms = [blocks[name, partner] * -1 for partner in PARTNERS if (name, partner) in blocks]
        terms[:0] = [blocks.pop((name, "total"))] if (name, "total") in blocks else []
        if terms:
            blocks[name, "domestic"] = sum(terms[1:], terms[0])
    piece.notes.append(
        Note("domestic-by-difference", "Domestic use is total use less the matrix of imports.")
    )


def _add_output(piece: Piece, is_symmetric: bool, grid: Grid) -> None:
    blocks = piece.blocks
    if is_symmetric and ("value_added", "") not in blocks:
        raise ReadError("It shows neither output nor value added.", Location(grid.sheet.title))
    costs = ("intermediate", *USER_BLOCKS) if is_symmetric else ("supply",)
    sectors = next(block.cols for key, block in blocks.items() if key[0] == costs[0])
    sums = [block.on(cols=sectors).col_sums() for key, block in blocks.items() if key[0] in costs]
    blocks["output", ""] = Block.row("output", sectors, np.sum(sums, axis=0))
    text = f"Output is the sum of each {'column of costs' if is_symmetric else 'supply column'}."
    piece.notes.append(Note("summed-output", text))


def _notes_on_value_added(piece: Piece) -> Iterator[Note]:
    """A column for bank services that no sector is charged with has negative value added."""
    added = piece.blocks.get(("value_added", ""))
    if added is None:
        return
    others = tuple(code for code in added.cols if code not in piece.blocks["output", ""].cols)
    outside = added.on(cols=others).values.sum()
    if abs(outside) > ROUNDING_SHARE * abs(added.values.sum()):
        text = (
            f"Value added of {amount(outside)} stands under {listed(others)}, which is no sector. "
            f"So the sectors add up to {amount(added.values.sum() - outside)}, and not to the "
            f"table's {amount(added.values.sum())}."
        )
        yield Note("doubtful-reading", text).touching(outside, added.values)


def _add_value_added(piece: Piece) -> None:
    """Use at purchasers' prices leaves no other cost."""
    output = piece.blocks["output", ""]
    uses = [block for key, block in piece.blocks.items() if key[0] == "intermediate"]
    added = output.col_sums() - sum(use.on(cols=output.cols).col_sums() for use in uses)
    piece.blocks["value_added", ""] = Block.row("gross", output.cols, added)
    text = (
        "No value added was found, so it is output less inputs at purchasers' prices. If another "
        "sheet or file has it, give that too, to have wages and jobs."
    )
    piece.notes.append(Note("derived-value-added", text))


def _blocks(
    panel: Panel, grid: Grid, products: Codes, sectors: Codes, piece: Piece
) -> Iterator[Found]:
    is_make = panel.content is Content.MAKE
    down, across = (sectors, products) if is_make else (products, sectors)
    if panel.content is not Content.MARGINS and down and across:
        values = grid.values(panel.rows, panel.columns)
        key = ("intermediate", panel.content.value) if panel.content.is_use else ("supply", "")
        yield key, Block(products, sectors, values.T if is_make else values)
    yield from _column_blocks(panel, grid, down, piece)
    yield from _row_blocks(panel, grid, across, piece)


def _column_blocks(panel: Panel, grid: Grid, codes: Codes, piece: Piece) -> Iterator[Found]:
    for col, (kind, code, sign) in _stored(panel, Axis.COLUMN):
        line = sign * grid.values(panel.rows, [col])[:, 0] + 0.0
        piece.headings.setdefault((kind.value, code), []).append(_heading(panel, grid, col))
        if kind in BY_PRODUCT:
            yield _by_product(kind.value, code, codes, line)
            continue
        if kind is Kind.NET_EXPORTS:
            yield ("imports", ""), Block.column(codes, code, np.maximum(-line, 0))
            kind, line = Kind.EXPORTS, np.maximum(line, 0)
            piece.notes.append(_net_trade_note(grid, col))
        if panel.content.is_use:
            yield (kind.value, panel.content.value), Block.column(codes, code, line)


def _heading(panel: Panel, grid: Grid, col: int) -> str:
    rows = (row for row in (panel.column_codes, panel.column_names) if row is not None)
    printed = " / ".join(filter(None, (grid.text(row, col) for row in rows)))
    return f"{column_name(col)}: {panel.borders[Axis.COLUMN][col].heading or printed}"


def _row_blocks(panel: Panel, grid: Grid, codes: Codes, piece: Piece) -> Iterator[Found]:
    users = [
        (col, role) for col, role in _stored(panel, Axis.COLUMN) if role.kind not in BY_PRODUCT
    ]
    for row, (kind, code, sign) in _stored(panel, Axis.ROW):
        line = sign * grid.values([row], panel.columns)[0] + 0.0
        if kind in BY_PRODUCT:
            yield _by_product(kind.value, code, codes, line)
            continue
        yield (kind.value, ""), Block.row(code, codes, line)
        if kind is Kind.SATELLITE:
            if unit := _counted_in(grid, row, panel, code):
                piece.satellite_units[code] = unit
            piece.notes += _of_final_users(grid, row, [col for col, _ in users], line)
        elif not panel.borders[Axis.ROW][row].is_sectors_only:
            for col, user in users:
                paid = sign * user.sign * grid.values([row], [col])
                name = user.code if user.kind in (Kind.FINAL, Kind.MARGINS) else "exports"
                yield (kind.value, ""), Block((code,), (name,), paid)


def _stored(panel: Panel, axis: Axis) -> Iterator[tuple[int, Role]]:
    """Each border line with each of its roles, which here all have a code."""
    kinds = ROW_KINDS if axis is Axis.ROW else COLUMN_KINDS
    for line, border in panel.borders[axis].items():
        if border.has(Kind.UNCLEAR):
            raise InputError(
                f"In the layout, {axis} {axis.name_of(line)} has no role yet. Choose from "
                f"{', '.join(kinds)}, {Kind.SKIP}."
            )
        yield from ((line, r._replace(code=r.code or kinds[r.kind])) for r in border.roles)


def _of_final_users(grid: Grid, row: int, columns: list[int], of_sectors: Array) -> list[Note]:
    """A satellite is stored by sector, so what households emit themselves has no place."""
    values = grid.values([row], columns)[0]
    cells = listed(
        f"{column_name(col)}{row_name(row)}" for col, v in zip(columns, values, strict=True) if v
    )
    text = (
        f"{grid.sheet.title}: {cells} ({amount(values.sum())}) was not stored. A satellite is kept "
        "by sector, so footprints lack what final users emit or employ themselves."
    )
    note = Note("unread-figures", text).touching(values, [*values, *of_sectors])
    return [note] if values.any() else []


def _by_product(name: str, code: str, codes: Codes, line: Array) -> Found:
    block = Block.row(code, codes, line) if name == "output" else Block.column(codes, code, line)
    return (name, ""), block


def _net_trade_note(grid: Grid, col: int) -> Note:
    text = (
        f"{grid.sheet.title} gives trade only as a balance, in column {column_name(col)}. Its "
        "surpluses were stored as exports and its deficits as imports, so both are too low, and "
        "domestic multipliers too high."
    )
    return Note("doubtful-reading", text)


def _counted_in(grid: Grid, row: int, panel: Panel, code: str) -> str | None:
    """A satellite's unit stands in its label; that of employment may stand in a title instead."""

    def units(rows: Sequence[int]) -> Iterator[str]:
        cells = ((at, col) for at in rows for col in np.flatnonzero(grid.is_text[at]).tolist())
        return filter(None, (count_unit_in(grid.text(*cell)) for cell in cells))

    top = min(line for line in (panel.column_codes, panel.column_names, row) if line is not None)
    titles = range(max(0, top - _TITLE_ROWS), top) if role(code) == "employment" else ()
    persons = (unit for unit in units(titles) if parse_unit(unit).measure == "persons")
    return next(units([row]), None) or next(persons, None)


def _checked_totals(panel: Panel, grid: Grid) -> Iterator[Note]:
    """Printed totals are never stored, but a note tells where one is not the sum of its parts."""
    rows = panel.rows or list(panel.borders[Axis.ROW])
    unit = rounding_unit(grid.numbers[np.ix_(rows, panel.columns)])
    for axis in reversed(Axis):
        if all(border.formula is None for border in panel.borders[axis].values()):
            continue
        by_column, across = axis is Axis.COLUMN, panel.lines(axis.other)
        numbers = (grid.numbers.T if by_column else grid.numbers)[:, across]
        for line, border in panel.borders[axis].items():
            if border.formula is None:
                continue
            added, taken = map(list, border.formula)
            if max([line, *added, *taken]) >= len(numbers):
                raise InputError("A sum in the layout reaches beyond the sheet.")
            total = np.nansum(numbers[added], axis=0) - np.nansum(numbers[taken], axis=0)
            printed = np.where(np.isnan(numbers[line]), total, numbers[line])
            if (gaps := misses(printed, total, unit, len(added) + len(taken))).any():
                at = int(np.argmax(gaps))
                cell = cell_name(across[at], line) if by_column else cell_name(line, across[at])
                text = (
                    f"{grid.sheet.title}: the printed total in {cell} is {amount(printed[at])}, "
                    f"but its parts add up to {amount(total[at])}. The parts were stored."
                )
                yield Note("printed-total", text)
