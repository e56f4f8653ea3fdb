"""One sheet with a multi-region table on it, from its cells to the table."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ioanalytics.multiregion.assembly import SECTOR, Line, assemble
from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.table import Label, Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.regions import ParentOf
from ioanalytics.table.spelling import spelling, tidy
from warehouse.readers.files.cell_names import as_ranges, row_name
from warehouse.readers.files.errors import ReadError
from warehouse.readers.files.source import Reading, Sheet, cell_text
from warehouse.readers.layout.captions import partners_of, unit_of
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.metadata import read_metadata, region_and_year, resolved
from warehouse.readers.layout.model import Axis, Field, Metadata
from warehouse.readers.layout.pieces import label_of
from warehouse.readers.layout.roles import OUTPUT
from warehouse.readers.layout.years import titled_years, years_in_name
from warehouse.readers.multiregion.columns import column_lines
from warehouse.readers.multiregion.figures import first_cells, read_figures, without_gaps
from warehouse.readers.multiregion.headings import Heading
from warehouse.readers.multiregion.labels import (
    HEAD_ROWS,
    LABEL_COLUMNS,
    AxisLabels,
    GridLabels,
    Pair,
    Texts,
    find_labels,
    header_readings,
    spelt_as_rows,
)
from warehouse.readers.multiregion.rows import row_lines, settle_unknown
from warehouse.readers.multiregion.totals import without_totals

_CLOSING_ROWS = 200
"""Beyond twice the header's width, which leaves room for imports by product, and for footnotes."""


class MultiRegionSheet(NamedTuple):
    """A sheet that holds a multi-region table, with the texts of its two sides."""

    sheet: Sheet
    head: Texts
    first_columns: Texts
    labels: GridLabels

    @property
    def titles(self) -> list[str]:
        """The texts above the header, and in the corner beside it."""
        first = min(self.labels.columns.lines)
        above = [text for line in self.head[:first] for text in line[: self.labels.left + 1]]
        corner = (line[: self.labels.left] for line in self.head[first : self.labels.top])
        return [text for text in (*above, *(text for line in corner for text in line)) if text]


def find_matrix(sheet: Sheet, reading: Reading) -> MultiRegionSheet | None:
    spellings: dict[str, str] = {}

    def label(text: str) -> str:
        if text.isascii():
            return " ".join(text.split())
        return spellings.setdefault(spelling(tidy(text)), tidy(text))

    def texts(rows: Iterable[Sequence[Any]], width: int) -> list[list[str]]:
        return [[*map(label, map(cell_text, row)), *[""] * (width - len(row))] for row in rows]

    rows = list(islice(sheet.rows(), HEAD_ROWS))
    width = max(map(len, rows), default=0)
    head = texts(rows, width)
    if not (headers := header_readings(head)):
        return None
    most = 2 * width + _CLOSING_ROWS
    cells = first_cells(sheet, reading, most)
    first_columns = list(zip(*texts(cells, LABEL_COLUMNS), strict=True))
    labels = find_labels(headers, first_columns)
    if labels is None:
        respelt = [spelt_as_rows(header, first_columns) for header in headers]
        labels = find_labels([side for side in respelt if side not in headers], first_columns)
    if labels and len(cells) == most and any(line[-1] for line in first_columns):
        raise InputError(f"{sheet.title} has far more rows than columns. Keep one table a sheet.")
    return labels and MultiRegionSheet(sheet, head, first_columns, labels)


def _metadata(matrix: MultiRegionSheet, flags: Metadata) -> tuple[int, Metadata]:
    """World tables come as a file a year under one title, so the file's name must agree too."""
    sheet = matrix.sheet
    found = read_metadata(sheet, matrix.titles)
    _, year = region_and_year(resolved(found.just(Field.YEAR), sheet, Given(flags)))
    of_sheet, of_file = years_in_name(sheet.name or ""), years_in_name(sheet.path.stem)
    is_contradicted = len(of_file) == 1 and not of_sheet and year not in of_file
    if year is None or (is_contradicted and not flags.year):
        years = sorted(titled_years(matrix.titles) | of_sheet | of_file)
        named = f"the years {listed(years)}" if years else "no year"
        raise ReadError(f"It names {named}.", remedies=["Give --year."])
    unit = None if flags.unit else found.unit or unit_of(matrix.titles)
    return year, replace(found, unit=unit)


def read_multiregion_sheet(
    matrix: MultiRegionSheet, reading: Reading, flags: Metadata, parent_of: ParentOf
) -> MultiRegionTable:
    year, metadata = _metadata(matrix, flags)
    labels, titles = matrix.labels, matrix.titles
    # One more row takes the output, wherever the file prints it.
    shape = len(labels.rows.pairs) - labels.top + 1, len(labels.columns.pairs) - labels.left
    values = read_figures(matrix.sheet, reading, labels.top, labels.left, shape)
    producers = without_totals(labels, values)
    of_rows = _headings(labels.rows, matrix.first_columns[: labels.left], labels.top, producers)
    of_columns = _headings(labels.columns, matrix.head[: labels.top], labels.left, producers)
    notes = without_gaps(
        values, [at for at, heading in enumerate(of_rows) if heading[:2] in producers]
    )

    rows = row_lines(of_rows, producers, values)
    products = {at: line for at, line in enumerate(rows.lines) if line and line.block == SECTOR}
    column_of = {heading[:2]: at for at, heading in enumerate(of_columns)}
    users = [column_of.get(line[1:], 0) for line in products.values()]
    # A slice is no copy, and the product rows mostly stand first.
    are_first = list(products) == list(range(len(products)))
    sales = values[: len(products)] if are_first else values[list(products)]
    totals = [(of_rows[at].role(Axis.ROW) == OUTPUT, values[at, users]) for at in rows.totals]
    sellers = [line.region for line in products.values()]
    columns = column_lines(of_columns, producers, sales, sellers, totals[::-1])
    output = columns.output
    if output is None:
        output = sales @ np.array([line is not None for line in columns.lines], dtype=float)
    del sales
    notes += [*columns.notes, *settle_unknown(rows, of_rows, values[:-1], users, output)]
    if memoranda := as_ranges((labels.top + at for at in rows.memoranda), row_name):
        text = f"Not stored, since they follow output and have no columns: the rows {memoranda}."
        notes.append(Note("unused-rows", text))
    values[-1, users] = output
    return assemble(
        [*rows.lines, None if columns.output is None else Line("output", "", "output")],
        columns.lines,
        values,
        year,
        parent_of,
        unit=metadata.unit,
        axis=metadata.axis,
        valuation=metadata.valuation,
        partners=partners_of(titles),
        prices=metadata.prices,
        satellite_units=rows.satellite_units,
        sector_labels=_sector_names(matrix, producers),
        notes=(*notes, Note("multi-region", _summary(products.values()))),
    )


def _headings(side: AxisLabels, lines: Texts, start: int, producers: set[Pair]) -> list[Heading]:
    regions, sectors = {region for region, _ in producers}, {code for _, code in producers}
    counts = Counter(code for region, code in set(side.pairs[start:]) if region in regions)
    headings = []
    for at in range(start, len(side.pairs)):
        region, code = side.pairs[at]
        if (region, code) in producers:
            headings.append(Heading(region, code, ()))
            continue
        # A merged cell ends before the exports and totals that follow the last region.
        if side.inherited[at] and code not in sectors and (not code or counts[code] < 2):
            region = ""
        cells = [line[at] for line in reversed(lines) if line[at] != region or not code]
        headings.append(_heading(region, code, cells, regions, is_joined=len(side.lines) == 1))
    return headings


def _heading(
    region: str, code: str, cells: list[str], regions: set[str], is_joined: bool
) -> Heading:
    """`is_joined` says that region and code stand in one cell."""
    texts = [*cells, code] if is_joined and region not in regions else [code, *cells]
    # A lone label is no region's, though it be spelt like one, as VA is for Virginia.
    is_lone = is_joined and not code
    worded = (text for text in texts if text and (is_lone or text not in regions))
    return Heading(region, code, tuple(dict.fromkeys(worded)))


def _sector_names(matrix: MultiRegionSheet, producers: set[Pair]) -> dict[str, Label]:
    """From a further label column that says the same of a sector in every region."""
    rows, names = matrix.labels.rows, dict[str, str]()
    for at, line in enumerate(matrix.first_columns[: matrix.labels.left]):
        said = {
            (pair[1], text)
            for pair, text in zip(rows.pairs, line, strict=True)
            if pair in producers
        }
        is_name = at not in rows.lines and len(said) == len(dict(said)) == len({t for _, t in said})
        is_longer = sum(len(text) for _, text in said) > len("".join(names.values() or dict(said)))
        if is_name and is_longer:
            names = dict(said)
    return {code: label_of(name) for code, name in names.items() if name}


def _summary(products: Iterable[Line]) -> str:
    _, regions, sectors = (len(set(part)) for part in zip(*products, strict=True))
    return f"Read as a multi-region table of {regions} regions by {sectors} sectors."
