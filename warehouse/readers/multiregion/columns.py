"""What the columns beside the sectors are: each region's final use, exports, or totals."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ioanalytics.multiregion.assembly import FINAL, SECTOR, Line
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import role
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import ROUNDING_SHARE
from warehouse.readers.layout.model import Axis
from warehouse.readers.layout.roles import (
    IMPORTS,
    INVENTORIES,
    OUTPUT,
    SUMMARIES,
    UNSPECIFIED_USE,
    Kind,
    Role,
    kind_of,
)
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.multiregion.headings import Heading, as_code, gap, subtotals
from warehouse.readers.multiregion.labels import Pair

_PARTS = {
    "consumption": ("households", "npish", "government", "consumption"),
    "households": ("households",),
    "capital": ("capital", "inventories", "valuables"),
}
"""The final categories that a column of each kind may be the subtotal of."""
_OF_THE_SELLER = (Role(Kind.FINAL, "discrepancy"), INVENTORIES)
"""Like exports, these need no buyer: they stay with the region that made the product."""


class Columns(NamedTuple):
    """`output` is the printed output of each product row, if the file has any."""

    lines: list[Line | None]
    output: Array | None
    notes: list[Note]


def column_lines(
    headings: Sequence[Heading],
    producers: set[Pair],
    sales: Array,
    sellers: Sequence[str],
    output_rows: Sequence[tuple[bool, Array]],
) -> Columns:
    """`sales` are the product rows, and `sellers` their regions.

    `output_rows` are the rows that may be output, each with whether it is named so.
    """
    lines, by_code, others = _sorted_columns(headings, producers, sellers)
    loose = [at for at in others if sales[:, at].any()]
    inputs = sales @ np.array([line is not None for line in lines], dtype=float)
    notes = _name_final_use(headings, by_code, sales, lines)
    used = sales @ np.array([line is not None for line in lines], dtype=float)

    sums = [at for at in loose if _is_sum(headings[at])]
    extra = [at for at in loose if at not in sums]
    everything = used + sales[:, extra].sum(axis=1)
    printed = _printed_totals(headings, sums, sales, inputs)
    output = _output([*output_rows, *printed], used, everything)
    if output is None:
        extra = [at for at in extra if not _repeats_trade(sales, at, lines, sellers)]
    elif extra and _is_complete(used, output, [sales[:, at] for at in extra]):
        names = listed(headings[at].name or f"column {at + 1}" for at in extra)
        notes.append(Note("totals", f"Not stored, since the rows add up without them: {names}."))
        extra = []
    for at in extra:
        lines[at] = _without_region(headings[at])
    return Columns(lines, output, notes)


def _sorted_columns(
    headings: Sequence[Heading], producers: set[Pair], sellers: Sequence[str]
) -> tuple[list[Line | None], dict[str, list[int]], list[int]]:
    """The sectors' lines, the regions' other columns by code, and the columns of no region."""
    sectors, regions = (
        {code for _, code in producers},
        {region for region, _ in producers} | set(sellers),
    )
    final_codes = {h.code for h in headings if h.region in regions} - sectors - {""}
    lines: list[Line | None] = [None] * len(headings)
    by_code: dict[str, list[int]] = {}
    others = []
    for at, heading in enumerate(headings):
        region, code = heading[:2]
        if region and code in sectors:
            lines[at] = Line(SECTOR, region, code)
        elif region in regions or (region and code in final_codes and not _is_sum(heading)):
            by_code.setdefault(code, []).append(at)
        else:
            others.append(at)
    return lines, by_code, others


def _printed_totals(
    headings: Sequence[Heading], sums: list[int], sales: Array, inputs: Array
) -> list[tuple[bool, Array]]:
    """The totals beyond that of intermediate use, each with whether it is named output."""
    wider = (at for at in sums if gap(sales[:, at], inputs) > ROUNDING_SHARE)
    return [(headings[at].role(Axis.COLUMN) == OUTPUT, sales[:, at]) for at in wider]


def _is_sum(heading: Heading) -> bool:
    return kind_of(heading.role(Axis.COLUMN)) in SUMMARIES or heading.is_total


def _name_final_use(
    headings: Sequence[Heading],
    by_code: dict[str, list[int]],
    sales: Array,
    lines: list[Line | None],
) -> list[Note]:
    """Fill in the lines of the regions' other columns. One that a lone region has is unpaired."""
    first = {code: headings[places[0]] for code, places in by_code.items()}
    totals = _totals(first, {code: sales[:, at].sum(axis=1) for code, at in by_code.items()})
    categories, unknown = {}, []
    for code in (code for code in by_code if code not in totals):
        if category := _category(first[code]):
            categories[code] = category
        elif len(by_code[code]) > 1:
            categories[code] = f"other.{as_code(code)}"
            unknown.append(code)
        else:
            lines[by_code[code][0]] = Line(SECTOR, first[code].region, code)
    for code, category in _told_apart(categories).items():
        if len({headings[at].region for at in by_code[code]}) < len(by_code[code]):
            raise InputError(f"A region has the column '{code}' twice. Keep one, or rename it.")
        for at in by_code[code]:
            lines[at] = Line(FINAL, headings[at].region, category)
    text = f"Taken for final use, under its own name: {listed(unknown)}."
    notes = [Note("unknown-line", text)] if unknown else []
    if named := [code for code in by_code if code in totals]:
        notes.append(Note("totals", f"Not stored, being a total: {listed(named)}."))
    return notes


def _totals(headings: dict[str, Heading], figures: dict[str, Array]) -> set[str]:
    """The codes of the regions' columns that are totals, by their words or by their figures."""
    roles = {code: heading.role(Axis.COLUMN) for code, heading in headings.items()}
    totals = {code for code, heading in headings.items() if _is_sum(heading)}
    if totals == set(headings):
        totals = {code for code in totals if kind_of(roles[code]) in SUMMARIES}
    codes = [code for code in headings if code not in totals]

    def may_hold(whole: int, part: int) -> bool:
        of_whole, of_part = roles[codes[whole]], roles[codes[part]]
        if of_whole is None or of_whole == UNSPECIFIED_USE:
            return not headings[codes[whole]].is_spelt_out
        is_part = of_part is not None and role(of_part.code) in _PARTS.get(of_whole.code, ())
        return is_part and not headings[codes[whole]].is_spelt_out

    return totals | {codes[at] for at in subtotals([figures[code] for code in codes], may_hold)}


def _category(heading: Heading) -> str | None:
    suggested = heading.role(Axis.COLUMN)
    if suggested and suggested.kind is Kind.FINAL:
        return suggested.code
    if kind_of(suggested) in (Kind.EXPORTS, Kind.NET_EXPORTS) or suggested == IMPORTS:
        return _without_region(heading).code
    return None if heading.code else "unspecified"


def _told_apart(categories: dict[str, str]) -> dict[str, str]:
    """A category that several codes have is refined by each."""
    counts = Counter(categories.values())
    return {
        code: f"{name}.{meaning('kinds', [code]) or as_code(code)}" if counts[name] > 1 else name
        for code, name in categories.items()
    }


def _output(candidates: Sequence[tuple[bool, Array]], *row_sums: Array) -> Array | None:
    """The first line that is named output, or else a total that the rows add up to."""
    named = (line for is_named, line in candidates if is_named)
    fitting = (
        line
        for _, line in candidates
        if min(gap(sums, line) for sums in row_sums) <= ROUNDING_SHARE
    )
    return next(named, next(fitting, None))


def _is_complete(used: Array, output: Array, extra: Sequence[Array]) -> bool:
    """Whether the rows meet output, and no further column would bring them nearer."""
    missed = gap(used, output)
    additions = [*extra, np.sum(extra, axis=0)]
    return missed <= ROUNDING_SHARE and all(gap(used + line, output) > missed for line in additions)


def _repeats_trade(
    sales: Array, column: int, lines: Sequence[Line | None], sellers: Sequence[str]
) -> bool:
    """Whether a column is each row's sales to the other regions, which the table has already."""
    of_column = np.array([line.region if line else "" for line in lines])
    to_others = (of_column != "") & (of_column != np.array(sellers)[:, None])
    return gap(sales[:, column], (sales * to_others).sum(axis=1)) <= ROUNDING_SHARE


def _without_region(heading: Heading) -> Line:
    suggested = heading.role(Axis.COLUMN)
    if kind_of(suggested) is Kind.EXPORTS:
        return Line(FINAL, "", "exports.abroad")
    if suggested and suggested in _OF_THE_SELLER:
        return Line(FINAL, "", suggested.code)
    if suggested in (IMPORTS, Role(Kind.NET_EXPORTS)):
        raise InputError(
            f"The column '{heading.name}' shows that the flows include imports from abroad. Take "
            "those out of the flows, and give them in a row Imports."
        )
    raise InputError(
        f"The column '{heading.name}' does not pair with a row, and names no region that buys. "
        "Put its region above it, head it Exports or Discrepancy, or delete it if it is a total."
    )
