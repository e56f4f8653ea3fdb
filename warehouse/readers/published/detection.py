"""From the matrices of a file to a layout: which of them make a table, and what surrounds them."""

from collections.abc import Sequence

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import listed
from warehouse.readers.published.areas import stems
from warehouse.readers.published.column_roles import Column, column_roles, find_imports
from warehouse.readers.published.core_block import stray_lines
from warehouse.readers.published.layout import SKIP, UNCLEAR, Panel, UnclearLayout, row_name
from warehouse.readers.published.matrices import Matrix
from warehouse.readers.published.row_roles import (
    Row,
    assign_roles,
    output_row,
    side_rows,
    unused_rows,
)
from warehouse.readers.published.sums import agrees
from warehouse.readers.vocabulary import meaning


def detect_table(matrices: Sequence[Matrix]) -> tuple[list[Panel], list[Note]]:
    """The layout of the one table that some matrices make."""
    chosen = _choose(matrices)
    uses = [own for own in chosen if own.content not in ("supply", "margins")]
    home, supply = uses[0], next((own for own in chosen if own.content == "supply"), None)
    products = {row for own in uses if own.area is home.area for row in own.core.rows}
    rows = side_rows(home.area, home.core, products)
    for own in chosen:
        rows += side_rows(own.area, own.core, set()) if own.content == "margins" else []
    if len({len(own.core.cols) for own in chosen if own is not supply}) > 1:
        raise UnclearLayout(f"{listed(own.place for own in chosen)} differ in their sectors.")
    inputs = np.sum([own.values.sum(axis=0) for own in uses], axis=0)
    stated = output_row(rows, inputs)
    output_column = _output_column(home) if stated is None and supply is None else None
    output = output_column.values if output_column else None
    if stated:
        output, stated.role = stated.values, "output"
    if supply:
        supply.content = _orientation(supply, home, output)
        by_industry = supply.values.sum(axis=int(supply.content == "make"))
        output = by_industry if output is None and len(by_industry) == len(inputs) else output
    elif output is not None:
        find_imports(home.columns, output, home.area.unit)
    has_imports = any(own.has("imports") for own in chosen) or len(uses) > 1
    assign_roles(rows, inputs, output, home.area.unit, has_imports)
    _settle_origin(home, uses, rows, output if supply is None else None, has_imports)
    panels = [
        _panel(
            own, rows, takes_imports=own is (supply if supply and supply.has("imports") else home)
        )
        for own in chosen
    ]
    if output_column:
        panels[chosen.index(home)].other_columns[output_column.cols[0]] = ["output"]
    notes = []
    if unused := [own.place for own in matrices if own not in chosen]:
        text = f"Not used: the tables at {listed(unused, 12)}. A layout can load them."
        notes.append(Note("unused-tables", text))
    if left := sorted(unused_rows(rows, home.area, home.core, has_imports).items()):
        named = listed((f"{row_name(row)} ({label})" for row, label in left), 8)
        text = f"Not stored: the rows {named}. A layout can give them a role."
        notes.append(Note("unused-rows", text))
    if meaning("prices", home.titles) == "purchasers":
        text = (
            "By its title the table is at purchasers' prices. The methods assume basic or "
            "producers' prices, so margins and taxes will count as output of the product."
        )
        notes.append(Note("purchasers-prices", text))
    return panels, notes


def _choose(matrices: Sequence[Matrix]) -> list[Matrix]:
    """Supply-use goes before symmetric, basic prices before purchasers', and split before total."""
    supplies = [own for own in matrices if own.content == "supply"]
    margins = [own for own in matrices if own.content == "margins"]
    uses = [own for own in matrices if own not in supplies + margins]
    symmetric = [
        own
        for own in uses
        if meaning("tables", own.titles) == "symmetric" or meaning("axes", own.titles)
    ]
    if len(symmetric) == len(uses):
        supplies = []
    elif supplies:
        uses = [own for own in uses if own not in symmetric]
    uses = [own for own in uses if meaning("prices", own.titles) != "purchasers"] or uses
    uses = [own for own in uses if own.has("final", "exports")] or uses
    if len(uses) == 1 and uses[0].content in PARTNERS and uses[0].has_value_added():
        # Its title only says how imports are treated, which the arithmetic will tell.
        uses[0].content = "total"
    contents = {own.content for own in uses}
    if "total" in contents:
        split = "domestic" in contents and len(contents) > 2
        uses = [own for own in uses if (own.content == "total") != split]
    uses.sort(key=lambda own: own.content not in ("total", "domestic"))
    chosen = [*uses, *supplies]
    if not uses or uses[0].content not in ("total", "domestic"):
        raise UnclearLayout(
            f"No table of total or domestic use goes with {listed(m.place for m in matrices)}. "
            "Give its sheet or its file in the same command.",
            [_panel(own, [], True) for own in chosen],
        )
    if len({own.content for own in chosen}) < len(chosen):
        text = f"It holds several tables: {listed((own.place for own in chosen), 12)}."
        if len({own.area.grid for own in chosen}) > 1:
            text += (
                " Choose with --sheet, or give each sheet its own region or year with --region "
                "'{sheet}' or --year '{sheet}'."
            )
        raise UnclearLayout(text, [_panel(own, [], True) for own in chosen])
    if not supplies and not uses[0].core.is_square:
        raise UnclearLayout(
            f"The rows and columns of {uses[0].place} have different labels, and no supply table "
            "goes with it. Add the supply table's sheet or file, or mend the labels.",
            [_panel(uses[0], [], True)],
        )
    return chosen + margins


def _output_column(home: Matrix) -> Column | None:
    """A column of output, which a symmetric table may have instead of a row."""
    named = [own for own in home.columns if own.sense == "output"]
    grand = [
        own
        for own in home.columns
        if own.parts and len(own.parts) > 1 and any(p.sense == "sectors" for _, p in own.parts)
    ]
    return (named or grand[-1:] or [None])[0]  # type: ignore[list-item]


def _orientation(supply: Matrix, home: Matrix, output: Array | None) -> str:
    """`make` if the supply table has industries down and products across."""
    industries = stems(home.core.column_labels(home.area))[1]
    down, across = (
        stems(own(supply.area))[1] for own in (supply.core.row_labels, supply.core.column_labels)
    )
    if set(down) != set(industries):
        return "supply"
    if set(across) != set(industries):
        return "make"
    if output is None:
        return "supply"
    as_printed, turned = (abs(supply.values.sum(axis=axis) - output).sum() for axis in (0, 1))
    return "make" if turned < as_printed else "supply"


def _settle_origin(
    home: Matrix, uses: list[Matrix], rows: list[Row], output: Array | None, has_imports: bool
) -> None:
    """A row of imports is by user in a domestic table, and by product in a total one."""
    by_user = any(row.role.startswith("imported_inputs") and row.sense == "imports" for row in rows)
    if len(uses) > 1 or output is None:
        home.content = "domestic" if by_user and not has_imports else home.content
        return
    leaves = [own for own in home.columns if own.is_leaf and own.sense != "imports"]
    use = np.sum([own.values for own in leaves], axis=0)
    parts, unit = len(output) + len(leaves), home.area.unit
    if agrees(output, use, unit, parts):
        home.content = "domestic" if by_user else home.content
    elif not has_imports:
        spare = [
            row for row in rows if row.sense == "imports" and not row.role.startswith("imported")
        ]
        for chosen in ([row for row in spare if not row.is_sum], *([row] for row in spare)):
            if chosen and agrees(use, output + sum(row.values for row in chosen), unit, parts):
                for row in chosen:
                    row.role = f"imports {meaning('partners', row.texts) or 'abroad'}"
                home.content = "total"
                return
        home.content = "domestic" if by_user else home.content


def _panel(matrix: Matrix, rows: list[Row], takes_imports: bool) -> Panel:
    area, core = matrix.area, matrix.core
    panel = Panel(matrix.content, core.rows, core.cols, core.row_codes, None, core.column_codes)
    text = area.grid.text
    panel.row_names = _names(
        {c: [text(r, c) for r in core.rows] for c in area.stub}, core.row_codes
    )
    panel.column_names = _names(
        {r: [text(r, c) for c in core.cols] for r in area.headers}, core.column_codes
    )
    codes = core.column_labels(area)
    if codes == [str(number + 1) for number in range(len(codes))]:
        panel.pad_codes = len(codes[-1]) if len(codes) > 9 else 0
    roles = column_roles(matrix.columns, matrix.content in ("supply", "make"))
    panel.other_columns = {
        col: [SKIP]
        if ("imports" in own[0] and not takes_imports)
        or (matrix.content == "margins" and own[0].startswith("sum"))
        else own
        for col, own in roles.items()
    }
    panel.remarks = {("columns", col): " / ".join(area.column_texts(col))[:70] for col in roles}
    for row in rows:
        if row.area is area and matrix.content not in (*PARTNERS, UNCLEAR):
            panel.other_rows[row.row] = [row.role]
            panel.remarks["rows", row.row] = " / ".join(row.texts)[:70]
    stray_rows, stray_columns = stray_lines(area, core)
    for at in stray_rows:
        panel.other_rows[at], panel.remarks["rows", at] = [UNCLEAR], text(at, core.row_codes)
    for col in stray_columns:
        panel.other_columns[col] = [UNCLEAR]
        panel.remarks["columns", col] = text(core.column_codes, col)
    if area.grid.sheet.name is not None:
        panel.facts["sheet"] = area.grid.sheet.name
    return panel


def _names(options: dict[int, list[str]], codes: int) -> int | None:
    """The fullest line of labels besides the codes."""
    full = {
        line: own
        for line, own in options.items()
        if line != codes and own and sum(map(bool, own)) > 0.9 * len(own)
    }
    best = max(full, key=lambda line: sum(map(len, full[line])), default=None)
    return best if best is not None and not all(own.isdecimal() for own in full[best]) else None
