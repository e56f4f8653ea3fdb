"""The histories that are whole in a folder where copies were merged or files were lost.

A sync tool renames what it cannot merge, each tool in its own way. So names are not trusted: a
commit is known by its manifest, and each of its files by its checksum.
"""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ioanalytics.table.errors import listed
from warehouse.errors import StoreError
from warehouse.store.chain import UNREADABLE, listing
from warehouse.store.folder import Folder, reading
from warehouse.store.manifest import MANIFEST, Manifest, fingerprint, read_manifest


class Found(NamedTuple):
    """A commit. `sources` has, for each name that it needs, a file with that content, if any."""

    manifest: Manifest
    sources: dict[str, Path | None]


History = list[Found]


def find_histories(folder: Folder) -> tuple[list[History], list[str]]:
    """Every history to its last whole commit, newest first; and why other commits are in none."""
    if not folder.chain().head:
        raise folder.absence()
    ended: list[History] = []
    growing: list[History] = [[]]
    left_out, rivals_before = [], 1
    for number, places in sorted(_folders_by_number(folder).items()):
        with reading(places[0]):
            commits = list(_commits_in(places))
        if not commits:
            left_out.append(f"Commit {number} is left out: it has no manifest that can be read.")
        longer = []
        for found in commits:
            parents = [history for history in growing if _may_follow(found, number, history)]
            if reason := _why_not(found, parents, rivals_before):
                what = f"{found.manifest.operation}, {found.manifest.created_at}"
                left_out.append(f"Commit {number} ({what}) is left out: {reason}.")
            else:
                longer.append([*parents[0], found])
        ended += [old for old in growing if old and not any(new[:-1] == old for new in longer)]
        growing, rivals_before = longer, len(commits)
    if not (histories := ended + growing):
        raise StoreError(f"Not even the first commit of {folder.root} is whole. Use a backup.")
    histories.sort(key=lambda history: history[-1].manifest.created_at, reverse=True)
    return histories, left_out


def write_history(history: History, target: Folder) -> None:
    for number, found in enumerate(history, start=1):
        target.commit(number).mkdir(parents=True)
        for name, source in found.sources.items():
            shutil.copyfile(str(source), target.commit(number) / name)


def _folders_by_number(folder: Folder) -> dict[int, list[Path]]:
    places: dict[int, list[Path]] = {}
    for name in listing(folder.commits):
        if (digits := re.search("[0-9]{6}", name)) and (folder.commits / name).is_dir():
            places.setdefault(int(digits[0]), []).append(folder.commits / name)
    return places


def _commits_in(places: list[Path]) -> Iterator[Found]:
    """The distinct commits in some folders that have one number."""
    paths = [place / name for place in places for name in listing(place)]
    paths = [path for path in paths if path.is_file()]
    by_checksum = {fingerprint(path)["sha256"]: path for path in paths}
    manifests = {}
    for path in (path for path in paths if ".json" in path.name):
        try:
            manifest = read_manifest(path)
        except UNREADABLE:
            continue
        manifests[manifest.id] = manifest, path
    for manifest, path in manifests.values():
        sources = {
            Path(name).name: by_checksum.get(recorded["sha256"])
            for name, recorded in manifest.files.items()
        }
        yield Found(manifest, sources | {MANIFEST: path, manifest.seal or MANIFEST: path})


def _may_follow(found: Found, number: int, history: History) -> bool:
    if len(history) != number - 1:
        return False
    if not history:
        return True
    last = history[-1].manifest
    if found.manifest.parent is None:
        return last.parent is None
    return found.manifest.parent == last.id


def _why_not(found: Found, parents: list[History], rivals_before: int) -> str | None:
    if lost := [name for name, source in found.sources.items() if source is None]:
        return f"no file here is its {listed(lost)}"
    if not parents:
        return "the commit that it follows is lost or left out"
    if found.manifest.parent is None and rivals_before > 1:
        return "it is of format 1, and does not say which of several commits it follows"
    return None
