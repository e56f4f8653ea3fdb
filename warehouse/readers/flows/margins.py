"""Margins that a table prints as a row and a column of their own, as the Dutch tables do."""

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.block import Block
from ioanalytics.table.categories import USER_BLOCKS
from ioanalytics.table.errors import InputError, amount
from ioanalytics.table.rules import add_block
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.layout.roles import Kind

_CODE = Kind.MARGINS.value


def spread_margins(piece: Piece) -> None:
    """Let each user buy its margins from the products that earn them, all in the same mix.

    The row says what each user pays, and the column which products and imports supply that.
    """
    blocks = piece.blocks
    row = blocks.pop((_CODE, ""), None)
    origin = next((origin for name, origin in blocks if name == _CODE), None)
    if row is None and origin is None:
        return
    if row is None or origin is None:
        raise InputError(
            "Margins need both a row, with what each user pays, and a column, with the products "
            "that earn them. Give the other line that role too, or give this one another."
        )
    column = blocks.pop((_CODE, origin))
    paid = row.cols_without(_CODE)
    by_user = paid.col_sums() / paid.values.sum()
    for key in [key for key in blocks if key[0] in USER_BLOCKS]:
        supplied = blocks[key].cols_with(_CODE).row_sums()
        spread = Block(blocks[key].rows, paid.cols, np.outer(supplied, by_user))
        blocks[key] = blocks[key].cols_without(_CODE) + spread
    flows = Block(column.rows, paid.cols, np.outer(column.row_sums(), by_user))
    sectors = blocks["intermediate", origin].cols
    finals = tuple(code for code in paid.cols if code not in (*sectors, "exports"))
    exported = Block.column(flows.rows, "abroad", flows.cols_with("exports").row_sums())
    for name, block in (
        ("intermediate", flows.on(cols=sectors)),
        ("final", flows.on(cols=finals)),
        ("exports", exported),
    ):
        add_block(blocks, (name, origin), block)
    text = (
        f"Margins of {amount(paid.values.sum())} stand in a row and a column of their own. Each "
        "user is taken to buy its margins from the trade and transport sectors in the same mix."
    )
    piece.notes.append(Note("margins-spread", text))
