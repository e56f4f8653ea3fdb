"""An outcome's notes as lines: remarks, a count of the routine assumptions, and the warnings."""

import re
from collections.abc import Iterator

import click
import pandas as pd

from ioanalytics.table.folding import kinds_of
from warehouse.engine.outcome import Outcome

_MOST_NOTES = 5
"""More notes of one kind would bury those of the others."""


def note_lines(outcome: Outcome) -> Iterator[str]:
    """The warnings come last, and among them first those that touch most."""
    notes = outcome.notes.reindex(columns=["about", "topic", "text", "level", "share", "where"])
    notes["where"] = notes["where"].fillna(notes["about"])
    notes["kind"] = kinds_of(list(zip(notes["topic"], notes["text"], strict=True)))
    several = len(set(notes["about"]) - {""}) > 1 or len(outcome.written) > 2
    is_warning = notes["level"] == "warning"
    is_routine = ~is_warning & notes["about"].isin(outcome.computed)
    note, warning = click.style("note:", dim=True), click.style("warning:", fg="yellow", bold=True)
    for _, alike in notes[~is_warning & ~is_routine].groupby("kind", sort=False):
        yield from (f"{note} {line}" for line in _folded(alike, several))
    if is_routine.any():
        yield f"{note} {_routine_line(notes[is_routine])}"
    tables = notes["about"].drop_duplicates().map(_dataset).value_counts()
    groups = [alike for _, alike in notes[is_warning].groupby("kind", sort=False)]
    for alike in sorted(groups, key=lambda alike: -_reach(alike, tables)):
        largest_first = alike.sort_values("share", ascending=False, kind="stable")
        yield from (f"{warning} {line}" for line in _folded(largest_first, several))


def _dataset(address: str) -> str:
    return re.split("[/@]", address)[0]


def _reach(alike: pd.DataFrame, tables: "pd.Series[int]") -> float:
    """The share of its dataset that a kind of warning touches. One without a size touches all."""
    by_table = alike["share"].fillna(1.0).groupby(alike["about"]).max()
    by_dataset = by_table.groupby(by_table.index.map(_dataset)).sum()
    return float((by_dataset / tables).max())


def _routine_line(notes: pd.DataFrame) -> str:
    count = notes["topic"].nunique()
    datasets = dict.fromkeys(map(_dataset, notes["about"]))
    made = "1 routine assumption was" if count == 1 else f"{count} routine assumptions were"
    stem = min(datasets, key=len)
    are_stages = len(datasets) > 1 and all(name.startswith(stem) for name in datasets)
    where = f'"{stem}*"' if are_stages else " ".join(datasets)
    return f"{made} made; see `iow notes {where}`."


def _folded(notes: pd.DataFrame, several: bool) -> list[str]:
    """The notes of one kind: all of them for one table, and one example for many."""
    about = list(notes["where"].unique())
    distinct = notes.drop_duplicates("text")
    texts = [
        text if pd.isna(share) or level != "warning" else f"{text} This affects {_size(share)}."
        for text, level, share in zip(
            distinct["text"], distinct["level"], distinct["share"], strict=True
        )
    ]
    if len(about) == 1 and len(texts) > _MOST_NOTES:
        return [f"{texts[0]} (And {len(texts) - 1} more like it.)"]
    if len(about) == 1:
        return [f"{about[0]}: {text}" if about[0] and several else text for text in texts]
    if len(texts) == 1:
        return [f"{texts[0]} (For {len(about)} tables{_of_years(notes['about'])}.)"]
    first = f"{about[0]}: {texts[0]}" if about[0] else texts[0]
    return [f"{first} (And {len(about) - 1} more tables; see `iow notes`.)"]


def _of_years(addresses: "pd.Series[str]") -> str:
    years = sorted(set(re.findall(r"/(\d{4})@", " ".join(addresses))))
    return f" of {' to '.join(dict.fromkeys([years[0], years[-1]]))}" if years else ""


def _size(share: float) -> str:
    return f"{share:.{0 if share >= 0.01 else 1}%} of the figures"
