"""Regions that a load adds to a dataset which has them already, under other names."""

import numpy as np

from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import sector_sizes
from ioanalytics.table.errors import listed
from ioanalytics.table.spelling import key, words
from warehouse.engine.run import Run
from warehouse.readers.layout.vocabulary import is_term

_FEWEST_FIGURES = 3
"""Two regions may have fewer figures in common by chance."""


class DuplicateRegionCheck:
    """Finds them by name or by figures. None is merged, since Moscow and Moscow Oblast are two."""

    def __init__(self, run: Run, dataset: str) -> None:
        self._run, self._dataset = run, dataset
        self._earlier = run.catalog.tables_of(dataset)
        self._known = {entry.region for entry in self._earlier}
        self._loaded: set[str] = set()
        self._by_figures: dict[tuple[int, bytes], str] = {}

    def add(self, table: Table) -> None:
        self._loaded.add(table.region)
        if self._known and table.region not in self._known and (figures := _figures(table)):
            self._by_figures[table.year, figures] = table.region

    def notes(self) -> list[Note]:
        duplicates = self._with_like_names() | self._with_same_figures()
        pairs = listed((f"'{new}' beside '{old}'" for new, old in sorted(duplicates.items())), 3)
        text = (
            f"{self._dataset} now has {pairs}, which have similar names or the same figures. If "
            "they are one region, sums count it twice: drop one, and give both names one code "
            "with --regions."
        )
        return [Note("twin-regions", text)] if duplicates else []

    def _with_like_names(self) -> dict[str, str]:
        others = {_bare_name(region): region for region in self._known - self._loaded}
        added = {region: _bare_name(region) for region in self._loaded - self._known if others}
        return {region: others[name] for region, name in added.items() if name in others}

    def _with_same_figures(self) -> dict[str, str]:
        years = {year for year, _ in self._by_figures}
        duplicates = {}
        for entry in self._earlier:
            if (
                entry.kind == "accounts"
                and entry.year in years
                and entry.region not in self._loaded
            ):
                figures = _figures(self._run.table(entry))
                if region := self._by_figures.get((entry.year, figures)):
                    duplicates[region] = entry.region
        return duplicates


def _figures(table: Table) -> bytes:
    """Equal for accounts with the same figures, in any order; empty if they tell too little."""
    if table.kind != "accounts":
        return b""
    sizes = np.nan_to_num(sector_sizes(table))
    return np.sort(sizes).tobytes() if np.count_nonzero(sizes) >= _FEWEST_FIGURES else b""


def _bare_name(region: str) -> str:
    """Without words such as "province"."""
    parts = [part for part in words(region).split() if not is_term("region_names", part)]
    return key(" ".join(parts) or region)
