"""The regions of files that only their names tell apart."""

import re
from collections.abc import Sequence
from pathlib import Path

from ioanalytics.table.spelling import tidy
from warehouse.readers.layout.vocabulary import meaning
from warehouse.readers.layout.years import YEAR

_YEARS = re.compile(rf"(?<!\d){YEAR}(?:[-_](?:\d{{4}}|\d\d))?(?!\d)")


def regions_in_names(files: Sequence[Path]) -> list[str] | None:
    """What each name has between the words that all share, years aside; None if that is no name.

    >>> regions_in_names([Path("GVA-Goa-2015-16.csv"), Path("GVA-Tamil_Nadu-2016.csv")])
    ['Goa', 'Tamil Nadu']
    >>> regions_in_names([Path("output 2015.csv"), Path("value added 2015.csv")])
    """
    names = [re.findall(r"[^\W_]+", _YEARS.sub(" ", tidy(path.stem))) for path in files]
    for end in (0, -1):
        while all(names) and len({words[end] for words in names}) == 1:
            for words in names:
                del words[end]
    regions = [" ".join(words) for words in names]
    are_names = all(regions) and not any(meaning("figures", [name]) for name in regions)
    return regions if are_names else None
