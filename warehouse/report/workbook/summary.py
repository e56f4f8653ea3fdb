"""The first sheet: findings, warnings, and sources with their units."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

import pandas as pd

from ioanalytics.table.errors import amount, rounded
from ioanalytics.table.spelling import PERSIAN
from warehouse.report.content import Rows
from warehouse.report.page import words_of
from warehouse.report.workbook.wording import Wording
from warehouse.version import VERSION
from warehouse.writers.workbooks import HEAD_COLOUR, LEFT_TO_RIGHT, Workbook

_WIDTH, _LINE_HEIGHT = 110, 15


def add_summary(
    book: Workbook,
    content: Mapping[str, Any],
    frames: Mapping[str, pd.DataFrame],
    not_whole: list[str],
    words: Wording,
) -> None:
    sheet = book.add_sheet(words.say("book_summary"))
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, _WIDTH)
    sections = {
        "findings": list(_findings(frames, words)),
        "warnings": list(_warnings(content, words)),
        "book_not_whole": [
            words.say(
                "book_last_year" if view in frames else "book_left_out",
                sheet=words.heading(view),
                view=view,
            )
            for view in not_whole
        ],
        "book_sources": list(_sources(content["sources"])),
    }
    heading = book.style({"bold": True, "bg_color": HEAD_COLOUR})
    plain = book.style({"text_wrap": True, "valign": "top"})
    latin = book.style({"text_wrap": True, "valign": "top", "reading_order": LEFT_TO_RIGHT})
    lines = [(content["title"] or words.say("title"), book.style({"bold": True, "font_size": 14}))]
    for title, texts in sections.items():
        if texts:
            lines += [("", plain), (words.say(title), heading)]
            lines += [(text, plain if PERSIAN.search(text) else latin) for text in texts]
    lines += [("", plain), (words.say("footer", version=VERSION, date=date.today()), plain)]
    for row, (text, style) in enumerate(lines):
        sheet.set_row(row, _LINE_HEIGHT * (1 + len(text) // _WIDTH) + 3)
        sheet.write_string(row, 0, text, style)


def _findings(frames: Mapping[str, pd.DataFrame], words: Wording) -> Iterator[str]:
    """For the last year of each dataset."""
    exports = frames.get("export_summary", pd.DataFrame())
    if "value_added_abroad" in exports:
        for place, rows in _last_years(exports.dropna(subset="value_added_abroad")):
            largest = rows.nlargest(1, "value_added_abroad").iloc[0].dropna()
            digits = 2 if "value_added_abroad_low" in largest else 3
            abroad = largest["exports_abroad"]
            is_guess = largest.get("abroad_basis") == "estimated"
            exported = (
                f"{rounded(abroad) if is_guess else amount(abroad)} {largest.get('unit', '')}"
            )
            text = words.say(
                "found_abroad_one",
                highest=largest.get("region_name", largest["region"]),
                exports=exported.strip(),
                high=rounded(largest["value_added_abroad"], digits),
            )
            if "value_added_abroad_low" in largest:
                ends = (rounded(largest[f"value_added_abroad_{end}"]) for end in ("low", "high"))
                text += " " + words.say("found_interval", interval=" – ".join(ends))
            yield f"{place}: {text}"
    if (multipliers := frames.get("multipliers")) is not None:
        for place, rows in _last_years(multipliers.query("basis == 'domestic' and output > 0")):
            yield f"{place}: {words.say('mean_multiplier')}: {rows['output_multiplier'].mean():.2f}"
        if "output_multiplier_low" in multipliers:
            yield words.say("estimated")


def _last_years(frame: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    for dataset, rows in frame.groupby("dataset"):
        year = rows["year"].max()
        yield f"{dataset}, {year}", rows[rows["year"] == year]


def _warnings(content: Mapping[str, Any], words: Wording) -> Iterator[str]:
    """One example of each kind, the one that touches most."""
    persian = words_of("notes.fa")
    if content["stale"]:
        yield words.say("stale")
    kinds: dict[object, Rows] = {}
    for note in (note for note in content["notes"] if note["level"] == "warning"):
        kinds.setdefault((note["about"], note["kind"]), []).append(note)
    for notes in kinds.values():
        note = max(notes, key=lambda note: note["share"] or 0)
        more = words.say("book_more", count=len(notes) - 1) if notes[1:] else ""
        where = f"{note['about']}, {note['about_regions'][0]}, {note['year']}:"
        if words.is_persian:
            yield f"{persian.get(note['topic'], '')} {more}".strip()
            yield f"{where} {note['text']}"
        else:
            yield f"{where} {note['text']} {more}".strip()


def _sources(sources: Rows) -> Iterator[str]:
    lines = (
        [source["method"], source["unit"], source["written"], *(source["credits"] or ())]
        for source in sources
    )
    texts = (
        f"{source['dataset']}: {'; '.join(filter(None, line))}"
        for source, line in zip(sources, lines, strict=True)
    )
    yield from dict.fromkeys(texts)
