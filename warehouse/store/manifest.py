"""What a commit says of itself: its files with their checksums, and the commit that it follows.

Each commit holds its manifest twice: as `commit.json`, and as a seal, whose name is
`commit-PARENT-ID-FILES.json`. No two commits have a seal of the same name, so a sync tool that
merges them keeps both, and the views can check the chain from a listing of names alone.
"""

import hashlib
import json
import re
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

MANIFEST = "commit.json"
SEAL = re.compile(r"commit-[0-9a-f]{16}-[0-9a-f]{16}-\d+\.json")
NO_PARENT = "0" * 16
"""What the first commit follows."""
_MANIFESTS_KEPT = 4096
"""Every command checks the chain several times, and few warehouses have more commits."""


class Manifest(NamedTuple):
    """`parent` is None in a commit of format 1. `files` has each file's `fingerprint`."""

    id: str
    parent: str | None
    format: int
    operation: str
    created_at: str
    files: dict[str, dict[str, Any]]

    @property
    def seal(self) -> str | None:
        if self.parent is None:
            return None
        return f"commit-{self.parent}-{self.id}-{len(self.files)}.json"


def parse_manifest(text: str) -> Manifest:
    """The id depends on what is stated alone, so it survives a change of line endings."""
    stated = json.loads(text)
    if not isinstance(stated["format"], int):
        raise ValueError("it states no format")
    digest = hashlib.sha256(json.dumps(stated, sort_keys=True).encode()).hexdigest()
    return Manifest(
        digest[: len(NO_PARENT)],
        stated.get("parent"),
        stated["format"],
        stated.get("operation", ""),
        stated.get("created_at", ""),
        dict(stated.get("files", {})),
    )


def read_manifest(path: Path) -> Manifest:
    return _parsed(path.read_bytes())


@lru_cache(maxsize=_MANIFESTS_KEPT)
def _parsed(content: bytes) -> Manifest:
    return parse_manifest(content.decode())


def fingerprint(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return {"bytes": path.stat().st_size, "sha256": digest}
