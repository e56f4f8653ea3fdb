"""Years in two calendars. They are stored as published, and ordered on one time line."""

from collections.abc import Iterable

from ioanalytics.table.errors import listed
from ioanalytics.table.notes import Note

SOLAR_HIJRI = range(1300, 1500)
"""No table has such a year in the Gregorian calendar."""

_FAR = 5
"""Offices make a new benchmark every five years."""

_OFFSET = 621.22
"""A Solar Hijri year starts on 21 March of the Gregorian year that is 621 higher."""


def start_of(year: int) -> float:
    """When a year begins, in Gregorian years.

    >>> start_of(1395), start_of(2017)
    (2016.22, 2017.0)
    """
    return year + _OFFSET * (year in SOLAR_HIJRI)


def years_apart(first: int, second: int) -> float:
    return round(abs(start_of(first) - start_of(second)), 2)


def calendar_notes(years: Iterable[int], where: str) -> list[Note]:
    """A warning if some years are Solar Hijri and others Gregorian."""
    distinct = sorted(set(years))
    solar = [year for year in distinct if year in SOLAR_HIJRI]
    if len(solar) in (0, len(distinct)):
        return []
    start = int(start_of(solar[0]))
    text = (
        f"{where} mixes Solar Hijri years ({listed(solar, 3)}) and Gregorian ones "
        f"({listed(distinct[len(solar) :], 3)}). They are ordered in time, {solar[0]} being "
        f"{start}/{(start + 1) % 100:02}, but never paired as the same year."
    )
    return [Note("two-calendars", text)]


def distance_notes(year: int, benchmarks: Iterable[int]) -> list[Note]:
    """A warning if a year is far from the nearest table that it rests on."""
    nearest = min(benchmarks, key=lambda benchmark: years_apart(benchmark, year))
    text = (
        f"{year} is {years_apart(nearest, year):.0f} years from the benchmark table of {nearest}. "
        "Changes in technology and trade in that time are not in the estimate, so results for "
        "that year are less certain. A national table of a nearer year would help."
    )
    return [Note("far-from-benchmark", text)] if years_apart(nearest, year) > _FAR else []
