"""Reading the panels of one table as its layout says."""

import re
from collections.abc import Sequence

import numpy as np

from ioanalytics.table import Label, Note
from ioanalytics.table.arrays import Array, Codes
from ioanalytics.table.block import Block, require_distinct
from ioanalytics.table.categories import ORIGINS, USER_BLOCKS
from ioanalytics.table.errors import InputError, amount, code_mismatch, listed
from ioanalytics.table.spelling import tidy
from warehouse.readers.grid import Grid, cell_name, column_name, column_number
from warehouse.readers.pieces import Piece, label_of
from warehouse.readers.published.areas import stems
from warehouse.readers.published.layout import (
    SKIP,
    UNCLEAR,
    Panel,
    from_ranges,
    row_name,
    row_number,
)
from warehouse.readers.published.sums import misses, rounding_unit
from warehouse.readers.vocabulary import without_prefix

_COLUMN_ROLES = {
    "final": "unspecified",
    "exports": "abroad",
    "imports": "abroad",
    "output": "output",
}
_ROW_ROLES = {
    "value_added": "gross",
    "product_taxes": "net",
    "imported_inputs": "abroad",
    "satellite": "employment",
    "imports": "abroad",
    "output": "output",
}


def extract(panels: Sequence[tuple[Panel, Grid]], piece: Piece) -> None:
    """Fill a piece with the blocks, names and notes of its panels."""
    is_symmetric = not any(panel.content in ("supply", "make") for panel, _ in panels)
    for panel, grid in panels:
        try:
            _extract_panel(panel, grid, piece, is_symmetric)
        except InputError as error:
            where = "" if str(error).startswith(grid.sheet.title) else f"{grid.sheet.title}: "
            raise InputError(f"{where}{error}") from None
    blocks = piece.blocks
    for key in [key for key in blocks if key[0] in ("final", "exports", "imports", *USER_BLOCKS)]:
        blocks[key] = blocks[key].used_cols()
    if ("output", "") not in blocks:
        costs = ("supply",) if not is_symmetric else ("intermediate", *USER_BLOCKS, "value_added")
        sectors = next(block.cols for key, block in blocks.items() if key[0] == costs[0])
        if is_symmetric and ("value_added", "") not in blocks:
            raise InputError(f"{panels[0][1].sheet.title} shows neither output nor value added.")
        sums = [
            block.on(cols=sectors).col_sums() for key, block in blocks.items() if key[0] in costs
        ]
        blocks["output", ""] = Block.row("output", sectors, np.sum(sums, axis=0))
        text = (
            f"Output is the sum of each {'column of costs' if is_symmetric else 'supply column'}."
        )
        piece.notes.append(Note("summed-output", text))
    if not is_symmetric:
        piece.axis = None
        sectors, products = blocks["output", ""].cols, blocks["supply", ""].rows
        piece.products = sectors if set(sectors) == set(products) else products


def _extract_panel(panel: Panel, grid: Grid, piece: Piece, is_symmetric: bool) -> None:
    text = grid.text
    sectors, sector_labels = _labels(
        [text(panel.column_codes or 0, col) for col in panel.columns],
        [text(-1 if panel.column_names is None else panel.column_names, c) for c in panel.columns],
        panel.pad_codes,
    )
    products, product_labels = _labels(
        [text(row, panel.row_codes or 0) for row in panel.rows],
        [text(row, -1 if panel.row_names is None else panel.row_names) for row in panel.rows],
        panel.pad_codes,
    )
    respelled = _as_sectors(products, sectors, is_symmetric, piece.notes) if products else {}
    if is_symmetric and not _is_prefixed(respelled):
        # A heading may be styled or shortened, so the label beside the row is the one to keep.
        as_row = {col: row for row, col in respelled.items()}
        sector_labels = {as_row.get(code, code): own for code, own in sector_labels.items()}
        sectors, respelled = tuple(as_row.get(code, code) for code in sectors), {}
    products = tuple(respelled.get(code, code) for code in products)
    product_labels = {respelled.get(code, code): own for code, own in product_labels.items()}
    if panel.content == "make":
        sector_labels, product_labels = product_labels, sector_labels
    piece.sector_labels = (
        sector_labels | (product_labels if is_symmetric else {}) | piece.sector_labels
    )
    piece.product_labels = product_labels | piece.product_labels

    def add(name: str, origin: str, block: Block) -> None:
        earlier = piece.blocks.get((name, origin))
        piece.blocks[name, origin] = earlier + block if earlier else block

    if panel.content != "margins":
        values = grid.values(panel.rows, panel.columns)
        place = ("intermediate", panel.content) if panel.content in ORIGINS else ("supply", "")
        if place in piece.blocks:
            raise InputError(f"Two panels hold {panel.content} for {piece.region}/{piece.year}.")
        turned = panel.content == "make"
        add(
            *place,
            Block(sectors, products, values.T) if turned else Block(products, sectors, values),
        )
    users: list[tuple[str, int, float]] = []
    for col, roles in panel.other_columns.items():
        for sign, name, code in _roles(roles, _COLUMN_ROLES, f"column {column_name(col)}"):
            line = sign * grid.values(panel.rows, [col])[:, 0] + 0.0
            if name == "output":
                add(name, "", Block.row(code, products, line))
            elif name == "imports":
                add(name, "", Block.column(products, code, line))
            else:
                users.append((code if name == "final" else "exports", col, sign))
                if panel.content in ORIGINS:
                    add(name, panel.content, Block.column(products, code, line))
    for row, roles in panel.other_rows.items():
        for sign, name, code in _roles(roles, _ROW_ROLES, f"row {row_name(row)}"):
            line = sign * grid.values([row], panel.columns)[0] + 0.0
            add(
                name,
                "",
                Block.column(sectors, code, line)
                if name == "imports"
                else Block.row(code, sectors, line),
            )
            for user, col, own_sign in users if name in USER_BLOCKS else ():
                add(name, "", Block((code,), (user,), sign * own_sign * grid.values([row], [col])))
    piece.notes += _checked_totals(panel, grid)


def _roles(roles: list[str], known: dict[str, str], where: str) -> list[tuple[float, str, str]]:
    """Each role's sign, block and code."""
    found = []
    for role in roles:
        name, _, code = role.removeprefix("-").strip().partition(" ")
        if name in known:
            found.append((-1.0 if role.startswith("-") else 1.0, name, code.strip() or known[name]))
        elif name not in (SKIP, "sum"):
            problem = "has no role yet" if name == UNCLEAR else f"cannot be '{role}'"
            raise InputError(
                f"In the layout, {where} {problem}. Choose from {', '.join(known)}, {SKIP}."
            )
    return found


def _labels(codes: list[str], names: list[str], width: int) -> tuple[Codes, dict[str, Label]]:
    """Codes and names. A cell may hold both, as in `0191 Agriculture`."""
    if not all(codes):
        raise InputError("A product's row or a sector's column has no code. Correct the layout.")
    if not any(names) and codes:
        split = [re.fullmatch(r"(\S*\d[^\s.:]*)[.:]? (?:[-–] )?(\D{3}.*)", code) for code in codes]
        if all(split) and len({own[1] for own in split if own}) == len(codes):
            codes, names = [own[1] for own in split if own], [own[2] for own in split if own]
    plain = [without_prefix(tidy(code)) for code in codes]
    padded = tuple(code.zfill(width) if code.isdecimal() else code for code in plain)
    require_distinct(padded)
    return padded, {code: label_of(name) for code, name in zip(padded, names, strict=True) if name}


def _is_prefixed(respelled: dict[str, str]) -> bool:
    """Whether rows and columns carry the same codes in different dress, as TTL_01 and D01 do."""
    down, across = stems(list(respelled)), stems(list(respelled.values()))
    return down[0] != across[0] and down[-1] == across[-1]


def _as_sectors(
    products: Codes, sectors: Codes, required: bool, notes: list[Note]
) -> dict[str, str]:
    """The sector code of each row, where rows and columns spell the same codes differently."""
    forms = zip(stems(list(products)), stems(list(sectors)), strict=True)
    for down, across in forms if required else [next(forms)]:
        if set(down) == set(across) and len(set(down)) == len(products) == len(sectors):
            spelled = dict(zip(across, sectors, strict=True))
            return {code: spelled[stem] for code, stem in zip(products, down, strict=True)}
    in_place = all(row == col or row not in across for row, col in zip(down, across, strict=False))
    if required and len(products) == len(sectors) and in_place:
        apart = [
            f"'{p}' / '{s}'"
            for p, s, a, b in zip(products, sectors, down, across, strict=True)
            if a != b
        ]
        text = (
            f"These rows and columns differ in label, and were paired by place: {listed(apart, 3)}."
        )
        notes.append(Note("paired-by-place", text))
        return dict(zip(products, sectors, strict=True))
    if required:
        raise InputError(
            f"The rows are not the sectors of the columns ({code_mismatch(products, sectors)}). "
            "Correct the codes or the layout, or add a supply panel."
        )
    return {}


def _checked_totals(panel: Panel, grid: Grid) -> list[Note]:
    """Printed totals are never stored, but a note tells where one is not the sum of its parts."""
    unit = (
        rounding_unit(grid.numbers[np.ix_(panel.rows[:200], panel.columns[:200])])
        if panel.rows
        else 0
    )
    notes = []
    for by_column, others in ((True, panel.other_columns), (False, panel.other_rows)):
        across = panel.rows if by_column else panel.columns
        numbers = grid.numbers.T if by_column else grid.numbers

        def summed(lines: list[int]) -> Array:
            if max(lines, default=0) >= len(numbers):  # noqa: B023
                raise InputError("A sum in the layout reaches beyond the sheet.")
            return np.asarray(np.nansum(numbers[np.ix_(lines, across)], axis=0))  # noqa: B023

        for line, roles in others.items():
            if match := re.fullmatch(r"sum of (.+?)(?: less (.+))?", roles[0]):
                number = column_number if by_column else row_number
                added, taken = (from_ranges(part or "", number) for part in match.groups())
                printed, total = summed([line]), summed(added) - summed(taken)
                if (gaps := misses(printed, total, unit, len(added) + len(taken))).any():
                    at = int(np.argmax(gaps))
                    cell = cell_name(across[at], line) if by_column else cell_name(line, across[at])
                    text = (
                        f"{grid.sheet.title}: the printed total in {cell} is "
                        f"{amount(printed[at])}, but its parts add up to {amount(total[at])}. "
                        "The parts were stored."
                    )
                    notes.append(Note("printed-total", text))
    return notes
