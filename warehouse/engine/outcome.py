"""What an operation reports."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from ioanalytics.table import Note
from ioanalytics.table.display import as_html, html_list
from warehouse.flags import with_flags


def notes_frame(
    notes: Iterable[tuple[str, Note]] = (), places: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """`places` has other words for some addresses; they go into the column `where`."""
    rows = dict.fromkeys(
        (
            about,
            note.topic,
            with_flags(note.text),
            note.level,
            note.share,
            (places or {}).get(about, about),
        )
        for about, note in notes
    )
    frame = pd.DataFrame(list(rows), columns=["about", "topic", "text", "level", "share", "where"])
    return frame.astype({"share": float})


@dataclass(frozen=True, repr=False)
class Outcome:
    """`summary` is what the command prints, and `notes` what was assumed or adjusted.

    `written` and `unchanged` name the tables and results. `failures` has a message for each one
    that `keep_going` skipped. `commit` is None if nothing was written. `layout` is how `load`
    understood a published file, as TOML. `computed` has the addresses of what a method made, whose
    notes are stored with it. `receipt` has the totals that `load` read, to hold against the file.
    """

    summary: pd.DataFrame
    notes: pd.DataFrame = field(default_factory=notes_frame)
    written: tuple[str, ...] = ()
    unchanged: tuple[str, ...] = ()
    failures: tuple[str, ...] = ()
    commit: int | None = None
    layout: str = ""
    computed: frozenset[str] = frozenset()
    receipt: str = ""

    def _repr_html_(self) -> str:
        """For notebooks: the counts, the summary, and what needs attention."""
        warnings = self.notes["text"][self.notes["level"] == "warning"].unique()
        return as_html(repr(self).strip("<>"), self.summary) + html_list(
            [*self.failures, *warnings]
        )

    def __repr__(self) -> str:
        counts = f"{len(self.written)} written, {len(self.unchanged)} unchanged"
        return f"<Outcome: {counts}, {len(self.failures)} failed, {len(self.notes)} notes>"
