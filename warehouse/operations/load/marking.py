"""`load --mark`: nothing is stored, and the reading is written as a workbook to correct."""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ioanalytics.table import Note, Table
from ioanalytics.table.errors import InputError
from warehouse.engine.outcome import Outcome, notes_frame
from warehouse.readers.files.archives import with_archives_unpacked
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import Panel
from warehouse.readers.layout.records import Source
from warehouse.readers.marked.words import CHOICES
from warehouse.readers.marking import mark_files
from warehouse.writers.marked_workbook import is_untouched, write_marked
from warehouse.writers.output import replacing


def mark_sources(
    sources: Sequence[Source | Table],
    path: Path,
    reading: Reading,
    given: Given,
    sheets: Sequence[str],
    layout: Sequence[Panel] | None,
) -> Outcome:
    files = [Path(source) for source in sources if isinstance(source, str | os.PathLike)]
    if len(files) < len(sources):
        raise InputError("Only files can be marked, not frames or Table objects.")
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"--mark writes a workbook. Name it {path.stem or 'marked'}.xlsx.")
    if path.exists() and not is_untouched(path):
        raise InputError(f"{path} exists, and may hold your work. Delete it, or give another name.")
    with with_archives_unpacked(files) as plain:
        marking = mark_files(plain, dataclasses.replace(reading, opened={}), given, sheets, layout)
    findings = [marking.problem] if marking.problem else marking.warnings
    with replacing(path) as aside:
        names = write_marked(aside, marking.sheets, CHOICES, findings)
    rows = [
        {"sheet": name, "holds": sheet.holds, "doubts": sheet.doubts}
        for name, sheet in zip(names, marking.sheets, strict=True)
    ]
    text = f"Nothing was stored. Correct {path} in Excel, save it, and load that file."
    notes = [*reading.notes, Note("marked", text)]
    notes += [Note("doubtful-reading", finding) for finding in findings]
    return Outcome(pd.DataFrame(rows), notes_frame(("", note) for note in notes))
