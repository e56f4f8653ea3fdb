"""What a load understood, in a few lines that an economist can hold against her file."""

import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from ioanalytics.table import Table
from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import PARTNERS
from ioanalytics.table.errors import amount, listed
from ioanalytics.table.regions import ancestors
from warehouse.readers.files.cell_names import as_ranges

Totals = dict[tuple[str, str], float]
Headings = Mapping[tuple[str, str], Sequence[str]]

_LEFT_OUT = (
    "unused-rows",
    "unused-columns",
    "unused-tables",
    "unused-sheets",
    "sector-totals",
    "region-totals",
    "other-series",
    "other-figures",
    "ratio-tables",
    "price-base",
    "totals",
    "unread-figures",
)
"""The topics of the notes that name something which was not stored."""
_MOST_LEFT_OUT, _LONGEST_LINE = 6, 150


class Receipt:
    """Collects the tables as they pass. The figures are the last year's, of all its regions."""

    def __init__(self) -> None:
        self.headings: dict[int, Headings] = {}
        self._regions: dict[str, None] = {}
        self._years: set[int] = set()
        self._last: dict[str, tuple[str, Totals]] = {}
        self._described = ""
        self._left_out: dict[str, str] = {}

    def add(self, table: Table) -> None:
        if table.year > max(self._years, default=0):
            self._last, self._described = {}, _described(table)
        self._regions[table.region] = None
        self._years.add(table.year)
        if table.year == max(self._years):
            self._last[table.region] = table.unit or "no stated unit", _totals(table)
        # Warnings are printed anyway.
        for note in (n for n in table.notes if n.topic in _LEFT_OUT and n.level != "warning"):
            self._left_out.setdefault(note.topic, note.text)

    def text(self, parent_of: Callable[[str], str | None]) -> str:
        if not self._years:
            return ""
        regions = _counted(len(self._regions), "region")
        years = as_ranges(sorted(self._years), str)
        lines = [f"Read: {regions} ({listed(self._regions, 4)}); {years}; {self._described}."]
        lines += self._figures(
            {above for code in self._last for above in ancestors(code, parent_of)}
        )
        texts = list(self._left_out.values())[:_MOST_LEFT_OUT]
        lines += [f"  {textwrap.shorten(text, _LONGEST_LINE)}" for text in texts]
        return "\n".join(lines)

    def _figures(self, holders: set[str]) -> Iterator[str]:
        """A region that holds others is not added to them, nor are different units."""
        parts = [code for code in self._last if code not in holders] or list(self._last)
        unit = self._last[parts[0]][0]
        parts = [code for code in parts if self._last[code][0] == unit]
        totals: Totals = defaultdict(float)
        for code in parts:
            for key, value in self._last[code][1].items():
                totals[key] += value
        year = max(self._years)
        where = parts[0] if len(parts) == 1 else f"the sum of {len(parts)} regions"
        yield f"In {year}, for {where}, in {unit}:"
        names = {key: " ".join(filter(None, key)).replace("_", " ") for key in totals}
        width = max(map(len, names.values()), default=0)
        for key, total in totals.items():
            headings = dict.fromkeys(self.headings.get(year, {}).get(key, ()))
            source = f"  from {listed(headings, 3)}" if headings else ""
            yield f"  {names[key]:{width}}  {amount(total):>15}{source}"


def _described(table: Table) -> str:
    size = _counted(len(table.sectors), "sector")
    if table.kind == "supply-use":
        size = f"{len(table.products)} products by {len(table.sectors)} industries"
    facts = [f"{table.kind}, {size}"]
    if table.kind != "accounts":
        facts.append("domestic flows" if table.is_split else "domestic and imported flows together")
    facts.append(f"{table.valuation} prices" if table.valuation else "valuation not stated")
    if table.prices not in (None, "current"):
        facts.append(f"at {table.prices} prices")
    return "; ".join(facts)


def _totals(table: Table) -> Totals:
    """Imports count once: as listed by product, or else as they are used."""
    totals: Totals = defaultdict(float)

    def add(name: str, code: str, values: Array) -> None:
        totals[name, code] += float(np.nansum(values))

    for name in ("output", "value_added"):
        if table.has(name):
            add(name, "", table.part(name).values)
    for (name, origin), block in table.blocks.items():
        if name in ("final", "exports", "imports"):
            for code, values in zip(block.cols, block.values.T, strict=True):
                add(name, code, values)
        if not table.has("imports") and (name == "imported_inputs" or origin in PARTNERS):
            add("imports", "", block.values)
    if table.employment().rows:
        add(
            "employment",
            f"({table.employment_unit or 'unit not stated'})",
            table.employment().values,
        )
    return totals


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
