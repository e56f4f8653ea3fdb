"""Results as a notebook gets them: frames that carry their notes, and HTML."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from ioanalytics.table.notes import Note

_MOST_ROWS, _MOST_COLUMNS = 30, 20


def with_notes(frame: pd.DataFrame, notes: Iterable[Note]) -> pd.DataFrame:
    """The frame, with what was assumed in its `attrs["notes"]`."""
    frame.attrs["notes"] = list(dict.fromkeys(notes))
    return frame


def as_html(caption: str, *frames: pd.DataFrame, notes: Iterable[Note] = ()) -> str:
    """A caption, some frames, the warnings, and the assumptions folded away."""
    parts = [f"<p><b>{escape(caption)}</b></p>"]
    parts += [frame.to_html(max_rows=_MOST_ROWS, max_cols=_MOST_COLUMNS) for frame in frames]
    levels = {note.text: note.level for note in notes}
    if warnings := [f"Warning: {text}" for text, level in levels.items() if level == "warning"]:
        parts.append(html_list(warnings))
    if assumed := [text for text, level in levels.items() if level != "warning"]:
        summary = f"<summary>Assumptions ({len(assumed)})</summary>"
        parts.append(f"<details>{summary}{html_list(assumed)}</details>")
    return "".join(parts)


def html_list(texts: Iterable[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in texts)}</ul>"
