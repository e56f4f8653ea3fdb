"""Reading the panels of one table as its layout says."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block
from ioanalytics.table.categories import (
    CATEGORY_COLUMN_BLOCKS,
    ORIGINS,
    PARTNERS,
    USE_BLOCKS,
    USER_BLOCKS,
    role,
)
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.units import conversion_factor, count_unit_in, parse_unit
from warehouse.readers.grid import Grid, cell_name, column_name, column_number
from warehouse.readers.pieces import Piece
from warehouse.readers.published.codes import coding_of
from warehouse.readers.published.layout import (
    SECTORS_ONLY,
    SKIP,
    UNCLEAR,
    Panel,
    from_ranges,
    row_name,
    row_number,
)
from warehouse.readers.published.sums import misses, rounding_unit

_BY_PRODUCT = {"imports": "abroad", "valuation": "product_taxes", "output": "output"}
COLUMN_ROLES = {"final": "unspecified", "exports": "abroad", "net_exports": "abroad", **_BY_PRODUCT}
"""The roles of the other columns, each with the code that it has if the layout gives none."""
ROW_ROLES = {
    "value_added": "gross",
    "product_taxes": "net",
    "imported_inputs": "abroad",
    "satellite": "employment",
    **_BY_PRODUCT,
}
_TITLE_ROWS = 6

Found = tuple[tuple[str, str], Block]


def extract(panels: Sequence[tuple[Panel, Grid]], piece: Piece) -> None:
    """Fill a piece with the blocks, names and notes of its panels, in the first unit stated."""
    is_symmetric = not any(panel.content in ("supply", "make") for panel, _ in panels)
    coding = coding_of(panels, is_symmetric)
    piece.product_labels, piece.sector_labels = coding.product_labels, coding.sector_labels
    piece.notes += coding.notes
    _require_apart(panels, coding.products, coding.sectors, piece)
    units = [panel.facts.get("unit") for panel, _ in panels]
    common = next(filter(None, units), None)
    blocks = piece.blocks
    for (panel, grid), *codes, unit in zip(panels, *coding[:2], units, strict=True):
        factor = conversion_factor(unit, common) if unit and common else 1.0
        if factor != 1:
            text = f"{grid.sheet.title} was converted from {unit} to {common}."
            piece.notes.append(Note("unit", text))
        try:
            for key, block in _blocks(panel, grid, codes[0], codes[1], piece):
                scaled = block if factor == 1 or key[0] == "satellite" else block * factor
                blocks[key] = blocks[key] + scaled if key in blocks else scaled
            piece.notes += _checked_totals(panel, grid)
        except InputError as error:
            where = "" if str(error).startswith(grid.sheet.title) else f"{grid.sheet.title}: "
            raise InputError(f"{where}{error}") from None
    _split_total(piece)
    for key in [key for key in blocks if key[0] in (*CATEGORY_COLUMN_BLOCKS, *USER_BLOCKS)]:
        blocks[key] = blocks[key].used_cols()
    if ("output", "") not in blocks:
        _add_output(piece, is_symmetric, panels[0][1])
    if ("valuation", "") in blocks and not any(key[0] in USER_BLOCKS for key in blocks):
        _add_value_added(piece)
    if not is_symmetric:
        piece.axis = None
        listed_products = (code for codes in coding.products for code in codes)
        products = tuple(dict.fromkeys([*blocks["supply", ""].rows, *listed_products]))
        sectors = blocks["output", ""].cols
        piece.products = sectors if set(sectors) == set(products) else products


def _require_apart(
    panels: Sequence[tuple[Panel, Grid]], products: list[Codes], sectors: list[Codes], piece: Piece
) -> None:
    """Panels of one content are pieces of one matrix, and share no cell."""
    contents = [panel.content.replace("make", "supply") for panel, _ in panels]
    for at, content in enumerate(contents):
        for earlier in (other for other in range(at) if contents[other] == content != "margins"):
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
        raise InputError(f"{grid.sheet.title} shows neither output nor value added.")
    costs = ("intermediate", *USER_BLOCKS) if is_symmetric else ("supply",)
    sectors = next(block.cols for key, block in blocks.items() if key[0] == costs[0])
    sums = [block.on(cols=sectors).col_sums() for key, block in blocks.items() if key[0] in costs]
    blocks["output", ""] = Block.row("output", sectors, np.sum(sums, axis=0))
    text = f"Output is the sum of each {'column of costs' if is_symmetric else 'supply column'}."
    piece.notes.append(Note("summed-output", text))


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
    is_make = panel.content == "make"
    down, across = (sectors, products) if is_make else (products, sectors)
    if panel.content != "margins" and down and across:
        values = grid.values(panel.rows, panel.columns)
        key = ("intermediate", panel.content) if panel.content in ORIGINS else ("supply", "")
        yield key, Block(products, sectors, values.T if is_make else values)
    users: list[tuple[str, int, float]] = []
    for col, roles in panel.other_columns.items():
        for sign, name, code in _roles(roles, COLUMN_ROLES, f"column {column_name(col)}"):
            line = sign * grid.values(panel.rows, [col])[:, 0] + 0.0
            if name in _BY_PRODUCT:
                yield _by_product(name, code, down, line)
                continue
            users.append((code if name == "final" else "exports", col, sign))
            if name == "net_exports":
                yield ("imports", ""), Block.column(down, code, np.maximum(-line, 0))
                name, line = "exports", np.maximum(line, 0)
                piece.notes.append(_net_trade_note(grid, col))
            if panel.content in ORIGINS:
                yield (name, panel.content), Block.column(down, code, line)
    for row, roles in panel.other_rows.items():
        for sign, name, code in _roles(roles, ROW_ROLES, f"row {row_name(row)}"):
            line = sign * grid.values([row], panel.columns)[0] + 0.0
            if name in _BY_PRODUCT:
                yield _by_product(name, code, across, line)
                continue
            yield (name, ""), Block.row(code, across, line)
            if name == "satellite" and (unit := _counted_in(grid, row, panel, code)):
                piece.satellite_units[code] = unit
            if name == "satellite":
                piece.notes += _of_final_users(grid, row, [col for _, col, _ in users], line)
            for user, col, user_sign in users if name in USER_BLOCKS else ():
                if SECTORS_ONLY not in roles:
                    paid = sign * user_sign * grid.values([row], [col])
                    yield (name, ""), Block((code,), (user,), paid)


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


def _roles(roles: list[str], known: dict[str, str], where: str) -> list[tuple[float, str, str]]:
    """Each role's sign, block and code."""
    found = []
    for written in roles:
        name, _, code = written.removeprefix("-").strip().partition(" ")
        if name in known:
            found.append(
                (-1.0 if written.startswith("-") else 1.0, name, code.strip() or known[name])
            )
        elif name not in (SKIP, "sum") and written != SECTORS_ONLY:
            problem = "has no role yet" if name == UNCLEAR else f"cannot be '{written}'"
            raise InputError(
                f"In the layout, {where} {problem}. Choose from {', '.join(known)}, {SKIP}."
            )
    return found


def _checked_totals(panel: Panel, grid: Grid) -> Iterator[Note]:
    """Printed totals are never stored, but a note tells where one is not the sum of its parts."""
    unit = rounding_unit(grid.numbers[np.ix_(panel.rows or list(panel.other_rows), panel.columns)])
    for by_column, others in ((True, panel.other_columns), (False, panel.other_rows)):
        across = panel.rows if by_column else panel.columns
        numbers = (grid.numbers.T if by_column else grid.numbers)[:, across]
        number = column_number if by_column else row_number
        for line, roles in others.items():
            if not (match := re.fullmatch(r"sum of (.+?)(?: less (.+))?", roles[0])):
                continue
            added, taken = (from_ranges(part or "", number) for part in match.groups())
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
