"""Addresses of tables, `DATASET/REGION/YEAR@VERSION`, and references that select many."""

import unicodedata
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import NamedTuple

from ioanalytics.table.errors import InputError
from ioanalytics.table.spelling import spelling


class Ref(NamedTuple):
    """Each part is a name, a pattern (`CN-G*`, `201[06]`) or a list of them (`2012,2017`)."""

    dataset: str = "*"
    region: str = "*"
    year: str = "*"
    version: int | None = None

    def matches(self, dataset: str, region: str, year: int) -> bool:
        return (
            matches(self.dataset, dataset)
            and matches(self.region, region)
            and matches(self.year, str(year))
        )

    @property
    def names_one_year(self) -> bool:
        return self.year.isdigit()


def parse_ref(text: str) -> Ref:
    path, at, version = text.strip().partition("@")
    parts = [part.strip() or "*" for part in path.rstrip("/").split("/")]
    if not path or len(parts) > 3 or (at and not (version.isdecimal() and int(version) > 0)):
        raise InputError(
            f"'{text}' is not an address. Write DATASET/REGION/YEAR@VERSION, such as "
            "survey/CN-GD/2017@2; parts may be left off from the right."
        )
    dataset, region, year = [*parts, "*", "*"][:3]
    year = "".join(str(unicodedata.decimal(sign, sign)) for sign in year)
    return Ref(dataset, region, year, int(version) if at else None)


def matches(pattern: str, name: str) -> bool:
    return pattern in ("*", name) or any(
        fnmatchcase(spelling(name), spelling(option.strip())) for option in pattern.split(",")
    )


@lru_cache(maxsize=1024)
def require_name(name: str, what: str) -> str:
    """Refuse a name that an address could not select on its own."""
    reserved = "/@*?[]" + ("" if what == "region" else ",")
    faulty = any(sign in reserved or unicodedata.category(sign) == "Cc" for sign in name)
    if faulty or not name or name != name.strip():
        raise InputError(
            f"{name!r} cannot name a {what}: it may not be empty, start or end with a space, or "
            f"hold any of {' '.join(reserved)}"
        )
    return name
