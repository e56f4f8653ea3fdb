"""Where the SQL files and the sample tables are."""

from pathlib import Path


def bundled(name: str) -> Path:
    """The folder `sql` or `data`: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name
