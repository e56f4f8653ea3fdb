"""Files that appear whole or not at all."""

import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from ioanalytics.table.errors import InputError

Result = TypeVar("Result")
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 1.6)
"""Seconds between attempts. A scan of a new file ends within them; a lasting refusal does not."""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A place to write, which takes the name `path` once the block has ended without an error."""
    try:
        # A folder from `tempfile` is its owner's alone, and on Windows so is what was made in it.
        aside = path.parent / f".iow-{secrets.token_hex(4)}"
        aside.mkdir(parents=True)
        try:
            yield aside / path.name
            # Windows does not rename a folder onto another, even an empty one.
            if path.is_dir() and (aside / path.name).is_dir():
                path.rmdir()
            move(aside / path.name, path)
        finally:
            shutil.rmtree(aside, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"Could not write {path} ({error.strerror or error}). Close it if it is open, or "
            "choose another name."
        ) from error


def move(source: Path, target: Path) -> None:
    """Rename in one step."""
    patiently(lambda: source.replace(target))


def patiently(action: Callable[[], Result]) -> Result:
    """Windows refuses a file while a virus scanner, a sync tool or a rename still holds it."""
    for pause in _PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()
