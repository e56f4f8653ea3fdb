"""Patterns such as `*.csv`, which the shells of Windows leave to the program."""

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from ioanalytics.table.errors import InputError

Source = TypeVar("Source")


def expanded(sources: Iterable[Source]) -> Iterator[Source | Path]:
    """Each pattern's files by name, and every other source as it is."""
    for source in sources:
        if isinstance(source, str | Path) and _is_pattern(str(source)):
            yield from _files(str(source))
        else:
            yield source


def _is_pattern(text: str) -> bool:
    return ("*" in text or "?" in text) and not os.path.lexists(text)


def _files(pattern: str) -> list[Path]:
    """Brackets are common in names, so only * and ? are special. Excel's ~$ files are locks."""
    found = map(Path, glob.glob(pattern.replace("[", "[[]")))  # noqa: PTH207 - it may be absolute
    files = sorted(path for path in found if path.is_file() and not path.name.startswith("~$"))
    if not files:
        raise InputError(f"No file matches {pattern}.")
    return files
