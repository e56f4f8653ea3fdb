"""The series that accounts print side by side, and the choice of one for each figure."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import key
from ioanalytics.table.units import conversion_factor, parse_unit
from warehouse.readers.accounts.words import OTHER, figure_of, is_ratio, series_prices
from warehouse.readers.layout.captions import count_unit, money_unit, valuation_of
from warehouse.readers.layout.model import FIGURES, Metadata
from warehouse.readers.layout.vocabulary import is_total, meaning, meanings

_SAME = 0.001
"""Two series are one, printed twice, if their sums differ by less than this share."""
_PERCENT = 100
_ROUNDED_SHARES = 0.6
"""Rounded shares add up to 100 within this many points."""
_LEAST_WHOLES = 3
"""Fewer sums of 100 may be chance."""
_NO_BASE_YEAR = ("current", "previous year")
_PARTS = ("part", "alternative")


class Series(NamedTuple):
    """Figures of one meaning. `figure` is one of `FIGURES`, or `OTHER` if they are not wanted.

    `valuation` may also be `market prices` or `factor cost`, which no table is stored with.
    """

    labels: tuple[str, ...]
    figure: str
    unit: str | None = None
    prices: str | None = None
    valuation: str | None = None
    axis: str | None = None

    @property
    def name(self) -> str:
        said = [*filter(None, self.labels)] or [self.figure.replace("_", " ")]
        if self.prices and not series_prices(said):
            said.append(f"{self.prices} prices")
        return f"'{', '.join(said)[:100]}'"


def series_of(labels: Sequence[str], figure: str, scale: str, metadata: Metadata) -> Series:
    """What some labels mean. `figure` is a label too, or one of `FIGURES`; `metadata` fills in."""
    texts = [text for text in (*labels, (metadata.title or "")) if text]
    if figure not in FIGURES:
        texts.insert(0, figure)
        figure = figure_of([figure]) or OTHER
    elif figure_of(texts) == OTHER:
        figure = OTHER
    wanted = [key(text) for text in (metadata.only or "").split(";") if text.strip()]
    is_wanted = set(wanted) <= set(map(key, texts))
    is_periodic = "period" in meanings("series_kinds", texts)
    if is_ratio(texts) or is_periodic or not is_wanted:
        figure = OTHER
    power = int(match[0]) if (match := re.match(r"\d\d?\b", scale)) else None
    if figure == "employment":
        stated = metadata.employment_unit
        unit = count_unit([*texts, stated or ""], power) or stated
        return Series(tuple(texts), figure, unit, axis=metadata.axis)
    stated = metadata.unit
    labelled = money_unit(texts, power)
    return Series(
        tuple(texts),
        figure,
        _joined(labelled, stated),
        series_prices(texts) or metadata.prices,
        valuation_of(texts) or meaning("other_valuations", texts) or metadata.valuation,
        metadata.axis,
    )


def choose(
    cells: pd.DataFrame, series: Sequence[Series], flags: Metadata
) -> tuple[pd.DataFrame, list[Note]]:
    """The cells of one series for each figure, region, sector and year, and notes on the rest."""
    grouped = cells.groupby("series").indices
    places = {int(str(at)): np.asarray(rows) for at, rows in grouped.items()}
    values = cells["value"].to_numpy()
    given = [at for at in places if np.isfinite(values[places[at]]).any()]
    amounts = [
        at
        for at in given
        if series[at].figure != OTHER and not _are_shares(cells.iloc[places[at]], series[at])
    ]
    if not amounts:
        names = listed(dict.fromkeys(series[at].name for at in given))
        raise InputError(
            "It has no yearly amounts of output, value added or employment, only "
            f"{names or 'gaps'}."
        )
    amounts, notes = _at_one_price_base(amounts, series, flags.prices)
    keys = cells.groupby(["region", "sector", "year"], sort=False).ngroup().to_numpy()
    keep = np.zeros(len(cells), dtype=bool)
    for figure in FIGURES:
        candidates = {at: places[at] for at in amounts if series[at].figure == figure}
        for rows in _without_rivals(candidates, series, keys, values, flags.unit):
            keep[rows] = True
    used = [at for at in given if keep[places[at]].any()]
    unused = [series[at] for at in given if at not in used]
    return cells[keep], [*notes, *_notes_on_choice([series[at] for at in used], unused)]


def _notes_on_choice(used: list[Series], unused: list[Series]) -> Iterator[Note]:
    if parts := listed(dict.fromkeys(one.name for one in used if _is_part(one))):
        text = (
            f"The total is not given, so {parts} was used in its place. Check that it is not only "
            "a part."
        )
        yield Note("doubtful-reading", text)
    if names := listed(dict.fromkeys(one.name for one in unused), 8):
        text = f"Ratios, parts of years and other measures are left out: {names}."
        yield Note("other-series", text)


def factor_between(unit: str | None, target: str | None) -> float | None:
    """None for units that cannot be converted."""
    try:
        return conversion_factor(unit, target)
    except InputError:
        return None


def _joined(labelled: str | None, stated: str | None) -> str | None:
    """A label's unit counts, but "millions" takes its currency from the title."""
    if labelled and stated and not parse_unit(labelled).measure:
        return money_unit([labelled, stated]) if parse_unit(stated).scale == 1 else labelled
    return labelled or stated


def _are_shares(cells: pd.DataFrame, series: Series) -> bool:
    """Whether figures that no label calls shares make 100 over the sectors or the regions."""
    if series.unit and parse_unit(series.unit).scale > 1 and cells["value"].max() != _PERCENT:
        return False
    if cells["value"].max() > _PERCENT:
        return False
    for others in (["region", "year"], ["sector", "year"]):
        grouped = cells.dropna(subset="value").groupby(others)["value"]
        is_whole = (abs(grouped.sum() - _PERCENT) <= _ROUNDED_SHARES) | (grouped.max() == _PERCENT)
        if len(is_whole) >= _LEAST_WHOLES and is_whole.all():
            return True
    return False


def _at_one_price_base(
    amounts: list[int], series: Sequence[Series], wanted: str | None
) -> tuple[list[int], list[Note]]:
    """Current prices, unless the user wants another base that the file has."""
    bases = list(
        dict.fromkeys(series[at].prices for at in amounts if series[at].figure != "employment")
    )
    stated = [base for base in bases if base]
    if len(bases) < 2:
        return amounts, []
    base = _price_base(stated, wanted, has_unstated=None in bases)
    kept = [at for at in amounts if series[at].prices in (base, None)]
    others = listed(other for other in stated if other != base)
    text = (
        f"The figures at {base or 'unstated'} prices are stored, and those at other prices "
        f"({others}) are left out; --prices chooses."
    )
    return kept, [Note("price-base", text)] if others else []


def _price_base(stated: list[str], wanted: str | None, has_unstated: bool) -> str | None:
    """None is that of the figures which state none. `constant` fits any base year."""
    if wanted in stated:
        return wanted
    volumes = [base for base in stated if base not in _NO_BASE_YEAR and wanted not in _NO_BASE_YEAR]
    if fitting := [base for base in volumes if wanted and "constant" in (base, wanted)]:
        return fitting[0]
    if wanted and not has_unstated:
        raise InputError(
            f"It has no figures at '{wanted}' prices. For --prices it has: {listed(stated)}."
        )
    if "current" in stated:
        return "current"
    return None if has_unstated else stated[0]


def _rank(series: Series, unit: str | None) -> tuple[int, ...]:
    """Lower is better: the whole before its parts, persons before other counts, the user's unit."""
    kinds = [meanings("series_kinds", [label]) for label in series.labels]
    wholes = [
        is_total([label]) or "whole" in found
        for label, found in zip(series.labels, kinds, strict=True)
    ]
    measure = parse_unit(series.unit).measure if series.unit else ""
    return (
        sum(any(kind in _PARTS for kind in found) and "whole" not in found for found in kinds),
        series.figure == "employment" and measure not in ("", "persons"),
        series.prices is None,
        series.valuation not in ("basic", None) or any(map(_speaks_of_gdp, series.labels)),
        -sum(wholes),
        factor_between(series.unit, unit) is None,
        measure == "national currency",
    )


def _is_part(series: Series) -> bool:
    return any(meanings("series_kinds", [label])[:1] == ("part",) for label in series.labels)


def _speaks_of_gdp(label: str) -> bool:
    return "gdp" in meanings("account_lines", [label])


def _without_rivals(
    candidates: Mapping[int, np.ndarray],
    series: Sequence[Series],
    keys: np.ndarray,
    values: np.ndarray,
    unit: str | None,
) -> list[np.ndarray]:
    """The rows to keep of one figure's series. Of two with the same cell, one must be better."""
    ranks = {at: _rank(series[at], unit) for at in candidates}
    sizes = {at: np.nansum(abs(values[rows])) for at, rows in candidates.items()}
    holder = np.full(keys.max() + 1, -1)
    held = np.full(keys.max() + 1, np.nan)
    kept, unexplained = [], []
    for at in sorted(candidates, key=lambda at: (ranks[at], -len(candidates[at]), -sizes[at])):
        rows = candidates[at]
        shared = (holder[keys[rows]] >= 0) & ~np.isnan(held[keys[rows]])
        if shared.any():
            rival = int(holder[keys[rows[shared]][0]])
            factor = factor_between(series[at].unit, series[rival].unit)
            if ranks[at] > ranks[rival] or factor is None:
                continue
            if not _are_same(values[rows[shared]] * factor, held[keys[rows[shared]]]):
                unexplained.append((rival, at))
                continue
        rows = rows[~shared & ((holder[keys[rows]] < 0) | ~np.isnan(values[rows]))]
        holder[keys[rows]], held[keys[rows]] = at, values[rows]
        kept.append(rows)
    if unexplained:
        rival, parts = unexplained[0][0], [at for _, at in unexplained]
        added = np.zeros(len(held))
        for at in parts:
            np.add.at(added, keys[candidates[at]], np.nan_to_num(values[candidates[at]]))
        if len(parts) < 2 or not _are_same(added[holder >= 0], held[holder >= 0], 10 * _SAME):
            raise InputError(
                f"It gives {series[rival].figure.replace('_', ' ')} twice, as {series[rival].name} "
                f"and {listed((series[at].name for at in parts), 3)}. Which is meant? Name its "
                "sheet with --sheet, or its label with the key 'only' of a layout."
            )
    return kept


def _are_same(values: np.ndarray, others: np.ndarray, tolerance: float = _SAME) -> bool:
    return bool(np.nansum(abs(values - others)) <= tolerance * np.nansum(abs(others)))
