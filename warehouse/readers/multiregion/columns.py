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
from warehouse.readers.multiregion.headings import ROUNDING, Heading, as_code, gap, subtotals
from warehouse.readers.multiregion.labels import Pair
from warehouse.readers.vocabulary import meaning

_SUMS = ("intermediate", "output", "supply")
_PARTS = {
    "consumption": ("households", "npish", "government", "consumption"),
    "households": ("households",),
    "capital": ("capital", "inventories", "valuables"),
}
"""The final categories that a column of each kind may be the subtotal of."""
_OF_THE_SELLER = ("final discrepancy", "final inventories")
"""Like exports, these need no buyer: they stay with the region that made the product."""


class Columns(NamedTuple):
    """`output` is the printed output of each product row, if the file has any."""

    lines: list[Line | None]
    output: Array | None
    notes: list[Note]


def column_lines(
    headings: Sequence[Heading],
    core: set[Pair],
    sales: Array,
    sellers: Sequence[str],
    output_rows: Sequence[tuple[bool, Array]],
) -> Columns:
    """`sales` are the product rows, and `sellers` their regions.

    `output_rows` are the rows that may be output, each with whether it is named so.
    """
    sectors, regions = {code for _, code in core}, {region for region, _ in core} | set(sellers)
    lines: list[Line | None] = [None] * len(headings)
    by_code: dict[str, list[int]] = {}
    loose = []
    final_codes = {h.code for h in headings if h.region in regions} - sectors
    for at, heading in enumerate(headings):
        region, code = heading[:2]
        if region and code in sectors:
            lines[at] = Line(SECTOR, region, code)
        elif region in regions or (region and code and code in final_codes - _sums(heading)):
            by_code.setdefault(code, []).append(at)
        elif sales[:, at].any():
            loose.append(at)
    inputs = sales @ np.array([line is not None for line in lines], dtype=float)
    notes = _name_final_use(headings, by_code, sales, lines)
    used = sales @ np.array([line is not None for line in lines], dtype=float)

    sums = [at for at in loose if _sums(headings[at])]
    extra = [at for at in loose if at not in sums]
    everything = used + sales[:, extra].sum(axis=1)
    printed = [(headings[at].meaning("columns") == "output", sales[:, at]) for at in sums]
    printed = [(named, line) for named, line in printed if gap(line, inputs) > ROUNDING]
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


def _sums(heading: Heading) -> set[str]:
    """The heading's code, if it is that of a total."""
    is_sum = heading.meaning("columns") in _SUMS or heading.is_total
    return {heading.code} if is_sum else set()


def _name_final_use(
    headings: Sequence[Heading],
    by_code: dict[str, list[int]],
    sales: Array,
    lines: list[Line | None],
) -> list[Note]:
    """Fill in the lines of the regions' other columns. One that a lone region has is unpaired."""
    first = {code: headings[places[0]] for code, places in by_code.items()}
    senses = {code: heading.meaning("columns") for code, heading in first.items()}
    totals = {code for code, heading in first.items() if _sums(heading)}
    if totals == set(by_code):
        totals = {code for code in totals if senses[code] in _SUMS}
    codes = [code for code in by_code if code not in totals]
    roles = [senses[code].removeprefix("final ") for code in codes]

    def may_hold(whole: int, part: int) -> bool:
        parts = _PARTS.get(roles[whole], ())
        is_general = roles[whole] in ("", "unspecified")
        return not first[codes[whole]].is_spelt_out and (is_general or role(roles[part]) in parts)

    figures = [sales[:, by_code[code]].sum(axis=1) for code in codes]
    totals |= {codes[at] for at in subtotals(figures, may_hold)}
    categories, unknown = {}, []
    for code in (code for code in by_code if code not in totals):
        if senses[code].startswith("final "):
            categories[code] = senses[code].removeprefix("final ")
        elif senses[code].startswith("exports") or senses[code] in ("imports", "net exports"):
            if line := _without_region(first[code]):
                categories[code] = line.code
        elif not code:
            categories[code] = "unspecified"
        elif len(by_code[code]) > 1:
            categories[code] = f"other.{as_code(code)}"
            unknown.append(code)
        else:
            lines[by_code[code][0]] = Line(SECTOR, first[code].region, code)
    counts = Counter(categories.values())
    for code, category in categories.items():
        places = by_code[code]
        if len({headings[at].region for at in places}) < len(places):
            raise InputError(f"A region has the column '{code}' twice. Keep one, or rename it.")
        kind = meaning("kinds", [code]) or as_code(code)
        for at in places:
            refined = f"{category}.{kind}" if counts[category] > 1 else category
            lines[at] = Line(FINAL, headings[at].region, refined)
    text = f"Taken for final use, under its own name: {listed(unknown)}."
    notes = [Note("unknown-line", text)] if unknown else []
    if named := [code for code in by_code if code in totals]:
        notes.append(Note("totals", f"Not stored, being a total: {listed(named)}."))
    return notes


def _output(candidates: Sequence[tuple[bool, Array]], *row_sums: Array) -> Array | None:
    """The first line that is named output, or else a total that the rows add up to."""
    named = (line for is_named, line in candidates if is_named)
    fitting = (
        line for _, line in candidates if min(gap(sums, line) for sums in row_sums) <= ROUNDING
    )
    return next(named, next(fitting, None))


def _is_complete(used: Array, output: Array, extra: Sequence[Array]) -> bool:
    """Whether the rows meet output, and no further column would bring them nearer."""
    missed = gap(used, output)
    additions = [*extra, np.sum(extra, axis=0)]
    return missed <= ROUNDING and all(gap(used + line, output) > missed for line in additions)


def _repeats_trade(
    sales: Array, column: int, lines: Sequence[Line | None], sellers: Sequence[str]
) -> bool:
    """Whether a column is each row's sales to the other regions, which the table has already."""
    of_column = np.array([line.region if line else "" for line in lines])
    to_others = (of_column != "") & (of_column != np.array(sellers)[:, None])
    return gap(sales[:, column], (sales * to_others).sum(axis=1)) <= ROUNDING


def _without_region(heading: Heading) -> Line | None:
    sense = heading.meaning("columns")
    if sense.startswith("exports"):
        return Line(FINAL, "", "exports.abroad")
    if sense in _OF_THE_SELLER:
        return Line(FINAL, "", sense.removeprefix("final "))
    if sense in ("imports", "net exports"):
        raise InputError(
            f"The column '{heading.name}' shows that the flows include imports from abroad. Take "
            "those out of the flows, and give them in a row Imports."
        )
    raise InputError(
        f"The column '{heading.name}' does not pair with a row, and names no region that buys. "
        "Put its region above it, head it Exports or Discrepancy, or delete it if it is a total."
    )
