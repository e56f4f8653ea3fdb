"""Cells formatted as percentages, which show 50% and hold 0.5."""

import re
import zipfile
from pathlib import Path

_BUILT_IN = {"9", "10"}
"""The numbers of Excel's own formats 0% and 0.00%."""
_LITERAL = re.compile(r"&quot;.*?&quot;|\\.")
"""A percent sign in quotes, or escaped, is only text."""


def percent_cells(path: Path) -> int:
    """How many figures of an xlsx or ods file, already known to be sound, are shown so."""
    if not zipfile.is_zipfile(path):
        return 0
    with zipfile.ZipFile(path) as archive:

        def text_of(member: str) -> str:
            return archive.read(member).decode(errors="replace")

        members = archive.namelist()
        if "content.xml" in members:
            return text_of("content.xml").count('office:value-type="percentage"')
        if "xl/styles.xml" not in members:
            return 0
        styles = _percent_styles(text_of("xl/styles.xml"))
        sheets = (text_of(name) for name in members if name.startswith("xl/worksheets/sheet"))
        cells = (tag for sheet in sheets for tag in re.findall(r"<c ([^>]*[^/])>", sheet))
        figures = (tag for tag in cells if _attribute("t", tag) in ("", "n"))
        return sum(_attribute("s", tag) in styles for tag in figures)


def _percent_styles(styles: str) -> set[str]:
    formats = _BUILT_IN | {
        _attribute("numFmtId", tag)
        for tag in re.findall(r"<numFmt ([^>]*)>", styles)
        if "%" in _LITERAL.sub("", _attribute("formatCode", tag))
    }
    of_cells = re.findall(r"<xf ([^>]*)>", styles.partition("<cellXfs")[2])
    return {str(at) for at, tag in enumerate(of_cells) if _attribute("numFmtId", tag) in formats}


def _attribute(name: str, tag: str) -> str:
    found = re.search(rf'(?:^|\s){name}="([^"]*)"', tag)
    return found[1] if found else ""
