"""The page's parts joined in one file."""

import json
import re
import tomllib
from datetime import date
from importlib.resources import files
from typing import Any

from warehouse.version import VERSION

_SCRIPTS = "lists view charts elements multipliers trade change scenarios accuracy notes page"
"""The files in `script`, each after those that it uses."""


def render(content: dict[str, Any]) -> str:
    """Names travel as JSON and reach the page as text nodes, so none is ever read as markup."""
    from plotly.offline import get_plotlyjs

    facts = {
        "words": {language: words_of(language) for language in ("en", "fa")},
        "persian_notes": words_of("notes.fa"),
        "version": VERSION,
        "date": str(date.today()),
    }
    data = json.dumps(content | facts, ensure_ascii=False, separators=(",", ":"))
    parts = {
        "STYLE": _part("report.css"),
        "DATA": data.replace("<", "\\u003c"),
        "LIBRARY": get_plotlyjs(),
        "SCRIPT": "\n".join(_part("script", f"{name}.js") for name in _SCRIPTS.split()),
    }
    return re.sub(
        r"@(STYLE|DATA|LIBRARY|SCRIPT)@", lambda found: parts[found[1]], _part("report.html")
    )


def _part(*path: str) -> str:
    return files(__package__).joinpath(*path).read_text(encoding="utf-8")


def words_of(name: str) -> dict[str, Any]:
    return tomllib.loads(_part("words", f"{name}.toml"))
