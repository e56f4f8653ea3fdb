"""The region, year, unit and meaning of some figures. Every reader asks here.

The order of precedence is: the user's flags, key columns, titles, footnotes, the sheet's name, and
the file's name.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import takewhile

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import key, tidy
from ioanalytics.table.units import scale_in_name
from warehouse.readers.files.errors import Location, ReadError
from warehouse.readers.files.source import Sheet
from warehouse.readers.layout.captions import (
    axis_of,
    first_said,
    money_unit,
    prices_of,
    valuation_of,
)
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import (
    DIMENSIONS,
    FILE_NAME,
    SHEET_NAME,
    Field,
    FromName,
    Metadata,
    Value,
)
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.layout.years import (
    split_year,
    titled_years,
    without_year,
    years_in,
    years_in_name,
)

_POWER_OF_TEN = re.compile(r"UNIT_MULT:? (\d\d?)\b")
"""SDMX gives the scale so."""
_LONGEST_YEAR_FIELD = 3
"""In words, as in `Reference year 2019`."""


def read_metadata(
    sheet: Sheet,
    titles: Sequence[str],
    *,
    keys: Sequence[str] = (),
    outer_titles: Sequence[str] = (),
    footnotes: Sequence[str] = (),
    regions: Mapping[str, str] = {},
) -> Metadata:
    """What a file says of one block of figures. Of several titles, the first counts most.

    `keys` are the values that set the block apart from others under the same header, and
    `outer_titles` those that it shares with other blocks. `regions` are the known codes by name.
    Names are no evidence of a unit yet: `unit_in_names` is for when all blocks have been asked.
    """
    every_title = [*titles, *outer_titles]
    return Metadata(
        region=_region(sheet, keys, regions),
        year=_year(sheet, keys, titles, outer_titles),
        unit=_unit(every_title) or money_unit(footnotes),
        axis=first_said(axis_of, [*every_title, sheet.name or "", sheet.path.stem]),
        valuation=first_said(valuation_of, every_title),
        prices=first_said(prices_of, every_title),
    )


def names_as_words(sheet: Sheet) -> list[str]:
    """The names of the sheet and of its file."""
    return [source.text(sheet).replace("_", " ") for source in (SHEET_NAME, FILE_NAME)]


def unit_in_names(sheet: Sheet) -> str | None:
    names = names_as_words(sheet)
    return money_unit(names) or scale_in_name(" | ".join(names))


def resolved(found: Metadata, sheet: Sheet, given: Given) -> Metadata:
    """The user's flags on top of what was found, with no value left to be read from a name."""
    return with_names_read(given.metadata.over(found), sheet, given.names.regions)


def with_names_read(metadata: Metadata, sheet: Sheet, regions: Mapping[str, str]) -> Metadata:
    for name, value in metadata.known().items():
        if not isinstance(value, FromName):
            continue
        text = value.text(sheet)
        if name is Field.YEAR:
            metadata = metadata.with_value(name, _named_year(text, sheet))
        else:
            text = without_year(text)
            code = regions.get(key(text), text) if name is Field.REGION else text
            metadata = metadata.with_value(name, code)
    return metadata


def region_and_year(metadata: Metadata) -> tuple[str | None, int | None]:
    """Those that are given outright, and not to be read from a name."""
    region, year = metadata.region, metadata.year
    return region if isinstance(region, str) else None, year if isinstance(year, int) else None


def parse_metadata(texts: Mapping[Field, str]) -> Metadata:
    """From flags, a layout's file or a marked workbook."""
    metadata = Metadata()
    for name, text in texts.items():
        value: Value = text
        if name in DIMENSIONS and "{" in text:
            value = FromName(text)
        elif name is Field.YEAR:
            value = _written_year(text)
        if name in vars(metadata):
            metadata = metadata.with_value(name, value)
    return metadata


def _written_year(text: str) -> int:
    if tidy(text).isdecimal():
        return int(tidy(text))
    year, rest = split_year(text)
    if year is None or rest:
        raise InputError(f'\'{text}\' is not a year. Give a number, or "{{sheet}}" or "{{file}}".')
    return year


def _named_year(name: str, sheet: Sheet) -> int:
    years = years_in_name(name) or years_in(name)
    if len(years) != 1:
        problem = f"'{name}' does not name one year."
        raise ReadError(problem, Location(sheet.title), ["Use --sheet or --year."])
    return years.pop()


def _region(sheet: Sheet, keys: Sequence[str], known: Mapping[str, str]) -> str | FromName | None:
    for text in reversed(keys):
        if key(text) in known:
            return known[key(text)]
    sources = (SHEET_NAME, FILE_NAME) if sheet.name else (FILE_NAME,)
    return next((one for one in sources if key(without_year(one.text(sheet))) in known), None)


def _year(
    sheet: Sheet, keys: Sequence[str], titles: Sequence[str], outer_titles: Sequence[str]
) -> int | FromName | None:
    """A name that agrees with the titles is preferred, so that a layout fits other years too.

    Where the titles and the sheet's name disagree, the year stays open.
    """
    if len(keyed := titled_years(keys)) == 1:
        return keyed.pop()
    titled = _years_of_titles(titles, outer_titles)
    # A sheet may be named after the number of its table, which the title then shows to be no year.
    numbers = years_in(" ".join([*titles, *outer_titles])) - titled
    of_sheet = years_in_name(sheet.name or "") - numbers
    for source, named in ((SHEET_NAME, of_sheet), (FILE_NAME, years_in_name(sheet.path.stem))):
        if len(named) == 1 and min(titled or named) <= min(named) <= max(titled or named):
            return source
    if len(of_sheet) == 1:
        return None
    if len(titled) > 1:
        titled = _years_of_tables([*titles, *outer_titles])
    return min(titled) if len(titled) == 1 else None


def _years_of_titles(titles: Sequence[str], outer_titles: Sequence[str]) -> set[int]:
    """Of several years, one in a field of its own counts, or else the one of the nearer titles."""
    own, outer = (list(map(_before_release_date, some)) for some in (titles, outer_titles))
    fields = list(filter(_is_year_field, own + outer))
    choices = [titled_years(some) for some in (own + outer, fields[:1], own)]
    return next((years for years in choices if len(years) == 1), choices[0])


def _years_of_tables(titles: Sequence[str]) -> set[int]:
    """A title with several years gives none, and one that names a table counts before others."""
    dated = [
        title for title in map(_before_release_date, titles) if len(titled_years([title])) == 1
    ]
    of_tables = [
        title for title in dated if meaning("tables", [title]) or meaning("flows", [title])
    ]
    return titled_years(of_tables[:1] or dated)


def _before_release_date(title: str) -> str:
    """`Table for 2019, updated March 2023` is `Table for 2019`."""
    phrases = re.split(r"(?=[,;(]| [-–] )", title)
    return "".join(takewhile(lambda phrase: not meaning("release_words", [phrase]), phrases))


def _is_year_field(title: str) -> bool:
    year, rest = split_year(title)
    is_short = len(title.split()) <= _LONGEST_YEAR_FIELD
    return year is not None and (not rest or (is_short and bool(meaning("periods", [title]))))


def _unit(titles: Sequence[str]) -> str | None:
    if coded := _POWER_OF_TEN.search(" ".join(titles)):
        return money_unit(["national currency"], int(coded[1]))
    return money_unit(titles)
