"""Price indices: which series holds for a product, and those that accounts imply."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Codes, as_numbers, ratio
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of, prices_in_words
from ioanalytics.table.model import require_table
from ioanalytics.table.spelling import respelled, spelling
from ioanalytics.transform.coverage import coverage_notes, members_of, narrowest, require_known

_ORIGINS = {"": "domestic", "domestic": "domestic", "total": "domestic", "regions": "regions"}
_ORIGINS |= dict.fromkeys(("abroad", "outside", "imports", "import", "imported"), "abroad")

_MOST_JUMP, _MOST_YEARLY_CHANGE = 10, 2
"""Short of hyperinflation, a price jumps by at most the first, and else moves by the second."""

Series = dict[int, float]
"""One index by year."""


class Relatives(NamedTuple):
    """Each code's price over that of the base year, and NaN where it has no index.

    `gaps` says of a code whose series lacks one of the two years which one that is.
    """

    values: Array
    gaps: dict[str, str]
    notes: list[Note]


def price_year(table: Table) -> int | None:
    """The year whose prices a table is in; None for constant prices of a year not stated."""
    if table.prices in (None, "current"):
        return table.year
    if table.prices == "previous year":
        return table.year - 1
    return None if table.prices == "constant" else int(str(table.prices))


def implied_prices(current: Table, constant: Table) -> pd.DataFrame:
    """The price indices that one year's accounts at current and at constant prices imply.

    Each is `100 · current / constant` of output, or of value added if either lacks output. If
    `constant` states its base year, that year has lines of 100. A sector that is absent or withheld
    has none.

    Args:
        current: Accounts at current prices.
        constant: The same accounts at constant prices.

    Returns:
        The lines `year, code, value`, as `deflate` takes them. What was assumed is in its
        `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> current = table_from_frames("X", 2021, output=pd.Series({"a": 150.0}))
    >>> constant = table_from_frames("X", 2021, output=pd.Series({"a": 120.0}), prices="2015")
    >>> implied_prices(current, constant).to_numpy().tolist()
    [[2021, 'a', 125.0], [2015, 'a', 100.0]]
    """
    require_table(current, constant)
    return implied_by(current, constant, ("output", "value_added"))


def implied_by(current: Table, constant: Table, figures: Sequence[str]) -> pd.DataFrame:
    """`implied_prices` by the first of `figures` that both accounts have."""
    if current.title != constant.title:
        raise InputError(f"{current.title} and {constant.title} are not of one region and year.")
    if price_year(current) != current.year:
        raise InputError(f"{current.title} is at {prices_in_words(current)}, not at current ones.")
    if constant.prices in ("current", "previous year"):
        raise InputError(
            f"{constant.title} is at {prices_in_words(constant)}, not at those of one base year."
        )
    constant, notes = in_order_of(constant, current)
    constant, unit_notes = in_unit_of(constant, current)
    notes += [note for note in unit_notes if note.topic != "prices-differ"]
    name = next((n for n in figures if current.has(n) and constant.has(n)), None)
    if name is None:
        raise InputError(
            f"The accounts of {current.title} at current and at constant prices have neither "
            "output nor value added in common."
        )
    pairs = zip(current.sectors, current.by_sector(name), constant.by_sector(name), strict=True)
    lines = [
        (current.year, code, 100 * nominal / real)
        for code, nominal, real in pairs
        if nominal and real and np.isfinite(nominal + real)
    ]
    if (base := price_year(constant)) and base != current.year:
        lines += [(base, code, 100.0) for _, code, _ in lines]
    text = f"Prices are those implied by the {name.replace('_', ' ')} of {current.region}."
    frame = pd.DataFrame(lines, columns=["year", "code", "value"])
    return with_notes(frame, [*notes, Note("implied-prices", text)])


def deflated_demand(
    demand: Mapping[str, float], nominal: Table, real: Table, by: str | None
) -> dict[str, float]:
    """Amounts at the prices of a table, brought to those of the same table after deflation."""
    sides = [
        dict(
            zip(
                real.products,
                ratio(real.product_output(), nominal.product_output(), 1),
                strict=True,
            )
        ),
        dict(
            zip(
                real.sectors,
                ratio(real.by_sector("output"), nominal.by_sector("output"), 1),
                strict=True,
            )
        ),
    ]
    factors = sides[0] | sides[1] if by == "industry" else sides[1] | sides[0]
    spelled = respelled(demand, factors)
    return {code: value * float(factors.get(spelled[code], 1)) for code, value in demand.items()}


class Indices:
    """The lines of price indices that speak of two years."""

    def __init__(
        self, lines: pd.DataFrame, year: int, base: int, groups: Mapping[str, str] | None
    ) -> None:
        self.year, self.base, self._groups = year, base, groups
        self._series: dict[tuple[str, str], dict[str, Series]] = {}
        for at, region, origin, code, value in _checked_lines(lines, (year, base)):
            series = self._series.setdefault((spelling(region), origin), {}).setdefault(code, {})
            if series.setdefault(at, value) != value:
                raise InputError(f"The price index of {code} for {at} is given twice. Keep one.")

    def codes(self, regions: Sequence[str], origin: str) -> list[str]:
        """Those that have a line of this origin for the table's year."""
        levels = (self._series.get((spelling(region), origin), {}) for region in regions)
        return [code for level in levels for code, series in level.items() if self.year in series]

    def fit(self, codes: Codes, regions: Sequence[str]) -> bool:
        """Whether the index of every domestic product stands for some of these codes."""
        return all(members_of(self.codes(regions, "domestic"), codes, self._groups).values())

    def relatives(self, codes: Codes, regions: Sequence[str], origin: str, title: str) -> Relatives:
        """By the first of `regions` that has a series for a code, and there by the narrowest."""
        chosen: dict[str, Series] = {}
        notes = []
        for region in regions:
            level = self._series.get((spelling(region), origin), {})
            members = members_of(list(level), codes, self._groups)
            of_year = {code: members[code] for code in level if self.year in level[code]}
            advice = "Correct it, or say with `groups=` which of them it stands for."
            require_known(of_year, codes, "the price indices", title, advice)
            taken = {c: level[wider] for c, wider in narrowest(members).items() if c not in chosen}
            chosen |= taken
            if taken:
                notes += coverage_notes(members, self._groups)
            if taken and region and region != regions[0]:
                text = f"The price indices of {region} were used for {listed(taken)}."
                notes.append(Note("wider-prices", text))
        gaps = {
            code: listed(sorted({self.year, self.base} - set(series)))
            for code, series in chosen.items()
            if not {self.year, self.base} <= set(series)
        }
        known = {c: s[self.year] / s[self.base] for c, s in chosen.items() if c not in gaps}
        values = np.array([known.get(code, np.nan) for code in codes])
        return Relatives(values, gaps, [*notes, *self._size_notes(known)])

    def _size_notes(self, relatives: dict[str, float]) -> list[Note]:
        most = _MOST_JUMP * _MOST_YEARLY_CHANGE ** max(abs(self.year - self.base) - 1, 0)
        far = [
            f"{code} ({value:.3g} times)"
            for code, value in relatives.items()
            if abs(np.log(value)) > np.log(float(most))
        ]
        text = (
            f"Prices of {self.year} are implausibly far from those of {self.base} for "
            f"{listed(far)}. Check that both years are levels on one scale, not rates of change."
        )
        return [Note("implausible-size", text)] if far else []


def _checked_lines(
    lines: pd.DataFrame, years: tuple[int, int]
) -> list[tuple[int, str, str, str, float]]:
    """Year, region, origin, code and value. An empty value is no line."""
    if not isinstance(lines, pd.DataFrame) or not {"year", "code", "value"} <= set(lines.columns):
        raise InputError("Give price indices as a DataFrame with the columns year, code and value.")

    def texts(name: str) -> list[str]:
        cells = lines[name].tolist() if name in lines else [None] * len(lines)
        return ["" if cell is None or pd.isna(cell) else str(cell) for cell in cells]

    stated = as_numbers(lines["year"], "The years of the price indices").tolist()
    values = as_numbers(lines["value"], "The price indices").tolist()
    found = []
    for year, region, origin, code, value in zip(
        stated, texts("region"), texts("origin"), texts("code"), values, strict=True
    ):
        if origin.lower() not in _ORIGINS:
            raise InputError(
                f"The origin of a price index is domestic, abroad or regions, not '{origin}'."
            )
        if year not in years or value != value:
            continue
        if not 0 < value < float("inf"):
            raise InputError(
                f"The price index of {code} for {year:.0f} is {value:g}, and must be positive. "
                "Give its level, such as 125, and not its rate of change."
            )
        if code.lower() == "imports":
            origin, code = "abroad", "all"
        found.append((int(year), region, _ORIGINS[origin.lower()], code, value))
    return found
