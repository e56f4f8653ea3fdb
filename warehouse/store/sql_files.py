"""The files of `sql/`, parsed.

A file starts with `-- name: what it is`, followed by `--   column: meaning` for its columns;
`_glossary.sql` explains the columns that many share. Further lines may say:

    -- @stores CONTENT: a, b VARCHAR; c INTEGER; d DOUBLE    the Parquet file behind the view
    -- @key a, b                                             `publish` copies it, with this key
    -- @references VIEW                                      and with a foreign key to this view
"""

import re
from functools import cache
from graphlib import TopologicalSorter
from typing import NamedTuple

from ioanalytics.table.notes import NEXT_TO_NOTHING, WARNINGS
from warehouse.bundled import bundled

_REMARK = re.compile(r"^--( +)(\w+): (.*(?:\n-- {5,}.*)*)", re.MULTILINE)
_DECLARATION = re.compile(r"^-- @(\w+) (.*(?:\n-- {5,}.*)*)", re.MULTILINE)


class Definition(NamedTuple):
    """`columns` has each column's comment, and `stores` each content's columns with their types."""

    name: str
    comment: str
    columns: dict[str, str]
    sql: str
    stores: dict[str, list[tuple[str, str]]]
    key: tuple[str, ...]
    references: tuple[str, ...]

    @property
    def is_macro(self) -> bool:
        return self.sql.startswith("CREATE MACRO")

    @property
    def has_history(self) -> bool:
        return self.sql.startswith(f"CREATE VIEW {self.name}_history")


@cache
def definitions() -> list[Definition]:
    """Every view and macro, each after those it uses."""
    parsed = {
        file.name.removesuffix(".sql"): _parse(file.read_text(encoding="utf-8"))
        for file in sorted(bundled("sql").iterdir(), key=lambda file: file.name)
        if file.name.endswith(".sql")
    }
    glossary = parsed.pop("_glossary").columns
    uses = {
        name: sorted(
            word
            for word in re.findall(r"(?:FROM |JOIN |\b(?=_))(\w+?)(?:_history)?\b", definition.sql)
            if word in parsed and word != name
        )
        for name, definition in parsed.items()
    }
    ordered = (parsed[name] for name in TopologicalSorter(uses).static_order())
    return [view._replace(columns=glossary | view.columns) for view in ordered]


def _parse(text: str) -> Definition:
    (_, name, comment), *columns = [
        (indent, word, re.sub(r"\n-- +", " ", remark))
        for indent, word, remark in _REMARK.findall(text)
    ]
    sql = re.sub(r"^ *--.*\n", "", text, flags=re.MULTILINE).strip()
    sql = sql.replace("$WARNINGS", ", ".join(f"'{topic}'" for topic in sorted(WARNINGS)))
    sql = sql.replace("$NEXT_TO_NOTHING", str(NEXT_TO_NOTHING))
    declared = dict(_DECLARATION.findall(text))
    key, references = (_names(declared.get(word, "")) for word in ("key", "references"))
    stores = _stored(declared["stores"]) if "stores" in declared else {}
    comments = {word: remark for _, word, remark in columns}
    return Definition(name, comment, comments, sql, stores, key, references)


def _stored(declaration: str) -> dict[str, list[tuple[str, str]]]:
    content, _, groups = declaration.partition(":")
    typed = (_names(group) for group in groups.split(";"))
    return {content: [(name, kind) for *names, kind in typed for name in names]}


def _names(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", text))
