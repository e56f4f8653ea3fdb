"""Whether a folder's commits are one unbroken history. `sql/_require_chain.sql` asks the same."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from warehouse.store.manifest import MANIFEST, NO_PARENT, SEAL, Manifest, read_manifest

COMMIT_NAME = re.compile(r"[0-9]{6}")
_REMINDER = re.compile(r"last-([0-9]{6})-([0-9a-f]{16})")
UNREADABLE = (OSError, ValueError, KeyError, TypeError, AttributeError)
"""What reading a damaged manifest may raise."""


class Fault(NamedTuple):
    """Without a file that is merely missing, the history stands, and other tables can be read."""

    path: Path
    text: str
    breaks_chain: bool = True


class Chain(NamedTuple):
    """`manifests` has those that can be read, by the number of their commit."""

    head: int
    manifests: dict[int, Manifest]
    faults: list[Fault]


def survey(commits: Path, scratch: Path) -> Chain:
    """Check names and manifests, but no checksum. Others may commit meanwhile."""
    # A reminder is written after its commit, so it must be listed before it.
    reminders = _reminders(scratch)
    names = listing(commits)
    head = max((int(name) for name in names if COMMIT_NAME.fullmatch(name)), default=0)
    faults = [
        Fault(commits / name, "is no commit of this history, but holds the files of one")
        for name in names
        if not COMMIT_NAME.fullmatch(name) and (commits / name).is_dir()
        if store_files(commits / name)
    ]
    manifests: dict[int, Manifest] = {}
    for number in range(1, head + 1):
        folder = commits / f"{number:06d}"
        try:
            manifests[number] = manifest = read_manifest(folder / MANIFEST)
        except UNREADABLE:
            if folder.is_dir():
                faults.append(Fault(folder / MANIFEST, "is missing or damaged"))
            else:
                faults.append(Fault(folder, "is missing"))
            continue
        if not _follows(manifest, number, manifests):
            text = f"was written in a copy that had another commit {number - 1}"
            faults.append(Fault(folder, text))
        faults += _file_faults(folder, manifest)
    for path, (number, commit_id) in reminders.items():
        folder = commits / f"{number:06d}"
        if number > head:
            faults.append(Fault(folder, f"is missing, though {path} shows that it was written"))
        elif number in manifests and manifests[number].id != commit_id:
            faults.append(Fault(folder, f"has taken the place of the commit that {path} names"))
    return Chain(head, manifests, faults)


def remember(scratch: Path, number: int, manifest: Manifest) -> None:
    """Note the last commit outside `commits`, so that its loss is noticed. It may fail."""
    reminder = scratch / f"last-{number:06d}-{manifest.id}"
    with suppress(OSError):
        if not reminder.exists():
            scratch.mkdir(exist_ok=True)
            reminder.write_text("The last commit that was seen here.\n", encoding="utf-8")
        for path, (earlier, _) in _reminders(scratch).items():
            if earlier < number:
                path.unlink(missing_ok=True)


def listing(folder: Path) -> list[str]:
    """Without hidden names, under which systems and sync tools keep files of their own."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 - making a Path of each name is far slower
    except (FileNotFoundError, NotADirectoryError):
        return []
    return sorted(name for name in names if not name.startswith("."))


def store_files(folder: Path) -> set[str]:
    """The names in a folder that a commit may have written, or that are copies of such."""
    return {
        name for name in listing(folder) if name.endswith(".parquet") or name.startswith("commit")
    }


def _follows(manifest: Manifest, number: int, manifests: dict[int, Manifest]) -> bool:
    if number == 1:
        return manifest.parent in (None, NO_PARENT)
    if (previous := manifests.get(number - 1)) is None:
        return True
    if manifest.parent is None:
        return previous.parent is None
    return manifest.parent == previous.id


def _file_faults(folder: Path, manifest: Manifest) -> Iterator[Fault]:
    found = store_files(folder)
    written = {MANIFEST, manifest.seal or MANIFEST, *manifest.files}
    for name in sorted(found - written):
        if SEAL.fullmatch(name):
            yield Fault(folder / name, "belongs to another commit of the same number")
        else:
            yield Fault(folder / name, "was not written by this commit")
    for name in sorted(written - found):
        yield Fault(folder / name, "is missing", breaks_chain=False)


def _reminders(scratch: Path) -> dict[Path, tuple[int, str]]:
    found = filter(None, map(_REMINDER.fullmatch, listing(scratch)))
    return {scratch / name[0]: (int(name[1]), name[2]) for name in found}
