"""Reading the files of a load, and saving the layout that was understood."""

import dataclasses
import os
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ioanalytics.table.errors import InputError
from warehouse.readers.files.source import Reading
from warehouse.readers.layout.errors import UnclearLayout
from warehouse.readers.layout.given import Given
from warehouse.readers.layout.model import Panel
from warehouse.readers.layout.pieces import Piece
from warehouse.readers.layout.toml_file import layout_text
from warehouse.readers.tables import read_tables
from warehouse.writers.output import replacing

FilePath = str | os.PathLike[str]

_MARK = "To settle it in Excel, add --mark marked.xlsx, correct that workbook, and load it."


def read_sources(
    sources: Sequence[Path | pd.DataFrame],
    reading: Reading,
    given: Given,
    sheets: Sequence[str],
    layout: Sequence[Panel] | None,
    save_layout: FilePath | None,
) -> tuple[list[Piece], str]:
    """The pieces of tables, and their layout as text, which is empty if the files need none."""
    reading = dataclasses.replace(reading, opened={})
    try:
        found = read_tables(sources, reading, given, sheets, layout, for_layout=bool(save_layout))
    except UnclearLayout as doubt:
        raise (doubt if layout else _with_ways_out(doubt, save_layout)) from None
    text = layout_text(found.panels) if found.panels else ""
    if save_layout is not None:
        if not text:
            raise InputError("These files have named columns, so there is no layout to save.")
        _save(text, save_layout)
    return found.pieces, text


def _with_ways_out(doubt: UnclearLayout, save_layout: FilePath | None) -> UnclearLayout:
    if save_layout is not None and doubt.panels:
        reason = " ".join(str(doubt).split())
        caveat = f"# A GUESS, check all of it. This reading was refused: {reason}"
        _save(f"{caveat}\n{layout_text(doubt.panels)}", save_layout)
        saved = f"What was understood is in {save_layout}; edit it, and load with --layout."
        doubt = doubt.with_remedy(saved)
    return doubt.with_remedy(_MARK) if doubt.can_be_marked else doubt


def _save(text: str, path: FilePath) -> None:
    with replacing(Path(path)) as aside:
        aside.write_text(text, encoding="utf-8")
