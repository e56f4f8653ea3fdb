"""The page's parts joined in one file."""

import json
import re
import tomllib
from datetime import date
from importlib.resources import files
from typing import Any

from warehouse.version import VERSION


def render(content: dict[str, Any]) -> str:
    """Names travel as JSON and reach the page as text nodes, so none is ever read as markup."""
    from plotly.offline import get_plotlyjs

    def part(name: str) -> str:
        return files(__package__).joinpath(name).read_text(encoding="utf-8")

    facts = {
        "words": tomllib.loads(part("words.toml")),
        "version": VERSION,
        "date": str(date.today()),
    }
    data = json.dumps(content | facts, ensure_ascii=False, separators=(",", ":"))
    parts = {
        "STYLE": part("report.css"),
        "DATA": data.replace("<", "\\u003c"),
        "LIBRARY": get_plotlyjs(),
        "SCRIPT": part("charts.js") + part("report.js"),
    }
    return re.sub(
        r"@(STYLE|DATA|LIBRARY|SCRIPT)@", lambda found: parts[found[1]], part("report.html")
    )
