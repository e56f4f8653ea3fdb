"""The codes and names of a table's products and sectors, the same in all of its panels."""

from typing import NamedTuple

from ioanalytics.table import Label, Note
from ioanalytics.table.arrays import Codes
from ioanalytics.table.block import require_distinct
from ioanalytics.table.errors import InputError, code_mismatch, listed
from ioanalytics.table.spelling import key, tidy
from warehouse.readers.files.errors import located_in
from warehouse.readers.files.grid import Grid
from warehouse.readers.flows.pairing import code_rank, distinct_codes, matches, stems
from warehouse.readers.layout.model import Content, Panel, PlacedPanels
from warehouse.readers.layout.pieces import label_of
from warehouse.readers.layout.vocabulary import without_prefix

NamesByCode = dict[str, str]
"""The name of each code, or "", in the order printed."""


class Coding(NamedTuple):
    """The table's codes for each panel's products and sectors, and the names of those codes."""

    products: list[Codes]
    sectors: list[Codes]
    product_labels: dict[str, Label]
    sector_labels: dict[str, Label]
    notes: list[Note]


def coding_of(panels: PlacedPanels, is_symmetric: bool) -> Coding:
    notes: list[Note] = []
    printed = [_printed(panel, grid) for panel, grid in panels]
    contents = [panel.content for panel, _ in panels]
    products, product_names = _unified([pair[0] for pair in printed], contents, notes)
    sectors, sector_names = _unified([pair[1] for pair in printed], contents, notes)
    if is_symmetric:
        column_of = _paired(product_names, sector_names, notes)
        if _is_prefixed(column_of):
            products, product_names = _recoded(products, product_names, column_of)
        else:
            # A heading may be styled or shortened, so the label beside the row is the one to keep.
            row_of = {col: row for row, col in column_of.items()}
            sectors, sector_names = _recoded(sectors, sector_names, row_of)
        sector_names |= {code: name for code, name in product_names.items() if name}
    elif set(map(key, product_names)) == set(map(key, sector_names)):
        by_key = {key(code): code for code in sector_names}
        spelled = {code: by_key[key(code)] for code in product_names}
        products, product_names = _recoded(products, product_names, spelled)
    return Coding(products, sectors, _labels(product_names), _labels(sector_names), notes)


def _recoded(
    lists: list[Codes], names: NamesByCode, new: dict[str, str]
) -> tuple[list[Codes], NamesByCode]:
    recoded = [tuple(new[code] for code in codes) for codes in lists]
    return recoded, {new[code]: name for code, name in names.items()}


def _labels(names: NamesByCode) -> dict[str, Label]:
    return {code: label_of(name) for code, name in names.items() if name}


def _printed(panel: Panel, grid: Grid) -> tuple[NamesByCode, NamesByCode]:
    """A panel's products and its sectors."""
    rows, columns = panel.rows, panel.columns
    down = [
        [grid.text(row, -1 if col is None else col) for row in rows]
        for col in (panel.row_codes or 0, panel.row_names)
    ]
    across = [
        [grid.heading(-1 if row is None else row, col, columns) for col in columns]
        for row in (panel.column_codes or 0, panel.column_names)
    ]
    with located_in(grid.sheet.title):
        found = [_names(codes, names, panel.pad_codes) for codes, names in (down, across)]
    return (found[1], found[0]) if panel.content is Content.MAKE else (found[0], found[1])


def _names(cells: list[str], names: list[str], width: int) -> NamesByCode:
    if not all(cells):
        raise InputError("A product's row or a sector's column has no code. Correct the layout.")
    codes, joined = distinct_codes(cells)
    codes = [without_prefix(tidy(code)) for code in codes]
    codes = [code.zfill(width) if code.isdecimal() else code for code in codes]
    require_distinct(codes)
    if all(names):
        names = [bare or name for bare, name in zip(distinct_codes(names)[1], names, strict=True)]
    return {code: a or b for code, a, b in zip(codes, names, joined, strict=True)}


def _unified(
    lists: list[NamesByCode], contents: list[Content], notes: list[Note]
) -> tuple[list[Codes], NamesByCode]:
    """Panels of one content continue each other. The content with the best codes gives them."""
    by_content: dict[Content, NamesByCode] = {}
    spellings: list[dict[str, str]] = []
    for names, content in zip(lists, contents, strict=True):
        known = by_content.setdefault(content, {})
        spellings.append(_respelled(names, known))
        known |= {to: known.get(to) or names[code] for code, to in spellings[-1].items()}
    longest = max(map(len, by_content.values()))
    full = [names for names in by_content.values() if len(names) == longest]
    lead = min(full, key=lambda names: code_rank(list(names))).copy()
    to_lead = {content: _aligned(names, lead, notes) for content, names in by_content.items()}
    for content, names in by_content.items():
        lead |= {to: lead.get(to) or names[code] for code, to in to_lead[content].items()}
    codes = [
        tuple(to_lead[content][code] for code in spelled.values())
        for spelled, content in zip(spellings, contents, strict=True)
    ]
    return codes, lead


def _respelled(names: NamesByCode, known: NamesByCode) -> dict[str, str]:
    """Each code as `known` has it, going by codes or by names; or else as it is."""
    codes, others = list(names), list(known)
    forms = (
        (codes, others),
        ([names[code] or code for code in codes], [known[code] or code for code in others]),
    )
    found = max((matches(*form) for form in forms), key=len)
    if 2 * len(found) <= min(len(codes), len(others)):
        found = {}
    return {code: others[found[at]] if at in found else code for at, code in enumerate(codes)}


def _aligned(names: NamesByCode, known: NamesByCode, notes: list[Note]) -> dict[str, str]:
    """Lists of one length are paired by place, if the labels that do agree stand in place."""
    spelled = _respelled(names, known)
    if len(names) != len(known) or all(code in known for code in spelled.values()):
        return spelled
    pairs = list(zip(names, known, strict=True))
    if any(spelled[code] in known and spelled[code] != other for code, other in pairs):
        return spelled
    apart = [
        f"'{code}' / '{other}'"
        for code, other in pairs
        if spelled[code] != other and key(names[code] or code) != key(known[other] or other)
    ]
    if apart:
        text = (
            "These rows and columns have different labels, and were paired by their position: "
            f"{listed(apart, 3)}. Check that each pair is one sector."
        )
        notes.append(Note("paired-by-place", text))
    return dict(pairs)


def _paired(products: NamesByCode, sectors: NamesByCode, notes: list[Note]) -> dict[str, str]:
    """The column of each row of a symmetric table."""
    column_of = _aligned(products, sectors, notes)
    if sorted(column_of.values()) != sorted(sectors):
        raise InputError(
            "The rows are not the sectors of the columns "
            f"({code_mismatch(tuple(products), tuple(sectors))}). Correct the codes or the layout, "
            "or add a supply panel."
        )
    return column_of


def _is_prefixed(column_of: dict[str, str]) -> bool:
    """Whether rows and columns carry the same codes in different dress, as TTL_01 and D01 do."""
    down, across = ([stems(code) for code in codes] for codes in (column_of, column_of.values()))
    pairs = list(zip(down, across, strict=True))
    return any(a[0] != b[0] for a, b in pairs) and all(a[-1] == b[-1] for a, b in pairs)
