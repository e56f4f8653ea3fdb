"""What a writing command prints: its summary, its notes, and the commit."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import click
import pandas as pd

from warehouse.commands.shell.note_lines import note_lines
from warehouse.commands.shell.printing import Shown, print_rows, show_rows
from warehouse.engine.outcome import Outcome
from warehouse.flags import with_flags

_MOST_SUMMARY_ROWS = 70
"""Two years of a large country's provinces; longer summaries are counted by dataset."""


class Advised(NamedTuple):
    """An outcome, and what to do next. A table omits the `hidden` columns, and has a `lead`."""

    outcome: Outcome
    advice: str
    hidden: Sequence[str]
    lead: Shown | None = None


def show(result: "Outcome | Advised | Shown | pd.DataFrame | list[Shown]", form: str) -> int:
    """Print what a command returned, and give its exit code."""
    if isinstance(result, list):
        return max([show(part, form) for part in (result if form == "table" else result[-1:])])
    if isinstance(result, Advised):
        summary = result.outcome.summary.drop(
            columns=list(result.hidden) if form == "table" else []
        )
        if result.lead and form == "table":
            show(result.lead, form)
            click.echo()
        code = show(dataclasses.replace(result.outcome, summary=summary), form)
        click.echo(result.advice, err=True)
        return code
    if isinstance(result, Outcome):
        _show_outcome(result, form)
        return int(bool(result.failures))
    return show_rows(result if isinstance(result, Shown) else Shown(result), form)


def _show_outcome(outcome: Outcome, form: str) -> None:
    summary = outcome.summary
    if form == "table" and len(summary) > _MOST_SUMMARY_ROWS and "status" in summary:
        groups = summary.groupby(["dataset", "status"], sort=False)
        years = groups["year"].agg(
            lambda span: f"{span.min()}-{span.max()}" if span.nunique() > 1 else str(span.min())
        )
        counts = {"tables": groups.size(), "regions": groups["region"].nunique(), "years": years}
        summary = pd.DataFrame(counts).reset_index()
    if form == "table":
        summary = _with_intervals_as_rows(summary)
    if form != "table" or len(summary):
        texts = summary.select_dtypes(exclude="number").columns
        is_matrix = list(texts) == list(summary.columns[:1]) == ["code"]
        print_rows(Shown(summary, labels=int(is_matrix)), form)
    for line in note_lines(outcome):
        click.echo(line, err=True)
    for failure in outcome.failures:
        click.echo(f"{click.style('failed:', fg='red')} {with_flags(failure)}", err=True)
    unchanged = f"{len(outcome.unchanged)} unchanged" if outcome.unchanged else ""
    if outcome.commit is not None:
        parts = filter(None, (f"{len(outcome.written)} written", unchanged))
        click.echo(f"Commit {outcome.commit}: {', '.join(parts)}.", err=True)
    elif unchanged:
        current = "" if "outdated" in set(outcome.notes["topic"]) else ", being already up to date"
        click.echo(f"Nothing new: {unchanged}{current}. No version was added.", err=True)


def _with_intervals_as_rows(summary: pd.DataFrame) -> pd.DataFrame:
    """Where only the lines named total have `NAME_low` and `NAME_high`, those go under them."""
    figures = [name for name in summary if {f"{name}_low", f"{name}_high"} <= set(summary)]
    labels = [name for name in summary if summary[name].isin(["total"]).any()]
    if not figures or not labels:
        return summary
    lines = [summary]
    for end, words in (("low", "80%: from"), ("high", "80%: to")):
        ends = summary[[f"{name}_{end}" for name in figures]].set_axis(figures, axis="columns")
        lines.append(ends.dropna(how="all").assign(**{str(labels[0]): words}))
    kept = [name for name in summary if not str(name).endswith(("_low", "_high"))]
    return pd.concat(lines).sort_index(kind="stable")[kept]
