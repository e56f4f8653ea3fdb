"""Write the pages that follow from the code: `make docs`. A test fails if they are out of date."""

import re
import tempfile
from pathlib import Path

import click
import pandas as pd

import ioanalytics as io
from ioanalytics.accuracy.measures import MEASURES
from ioanalytics.regionalize.commodity_balance import BALANCES
from ioanalytics.regionalize.quotients import QUOTIENTS
from warehouse import Warehouse
from warehouse.commands import iow
from warehouse.store.definitions import HISTORY_COLUMNS
from warehouse.store.sql_files import definitions

DOCS = Path(__file__).parent
_SHARED_FROM = 6
"""A column of so many views is explained once."""


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *([c.replace("|", "\\|") for c in row] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def commands() -> str:
    root = click.Context(iow, info_name="iow", terminal_width=96, help_option_names=[])
    parts = [f"```text\n{iow.get_help(root)}\n```\n"]
    for name, command in sorted(iow.commands.items()):
        text = command.get_help(click.Context(command, root, name))
        parts.append(f"### iow {name}\n\n```text\n{text}\n```\n")
    return "\n".join(parts)


def schema() -> str:
    with tempfile.TemporaryDirectory() as folder:
        warehouse = Warehouse(folder)
        warehouse.load(io.table_from_frames("X", 2020, output=pd.Series({"a": 1.0})), "x")
        columns = warehouse.sql("FROM duckdb_columns() WHERE NOT internal ORDER BY column_index")
    fields = ["column_name", "data_type", "comment"]
    history = columns[columns["table_name"] == "tables_history"].set_index(
        "column_name", drop=False
    )
    added = history.loc[list(HISTORY_COLUMNS), fields].to_numpy().tolist()
    plain = columns[~columns["table_name"].str.endswith("_history")]
    counts = plain.value_counts(fields, sort=False)
    shared = [list(map(str, row)) for row in counts.index[counts >= _SHARED_FROM]]
    header = ["column", "type", "meaning"]
    parts = [
        f"These columns mean the same in many views:\n\n{table(header, shared)}",
        f"A `_history` twin adds these columns:\n\n{table(header, added)}",
    ]
    for view in sorted(definitions(), key=lambda view: (view.is_macro, view.name)):
        rows = columns.loc[columns["table_name"] == view.name, fields].to_numpy().tolist()
        if not view.name.startswith("_"):
            twin = f" Older versions are in `{view.name}_history`." if view.has_history else ""
            own = [row for row in rows if row not in shared]
            names = ", ".join(row[0] for row in rows if row in shared)
            listing = f"\nShared columns: {names}.\n" if names else ""
            listing += f"\n{table(header, own)}" if own else ""
            parts.append(
                f"## {view.name}{' (macro)' * view.is_macro}\n\n{view.comment}{twin}\n{listing}"
            )
    return "\n".join(parts)


def quotients() -> str:
    rows = [
        [f"`{name}`", quotient.formula, quotient.advice] for name, quotient in QUOTIENTS.items()
    ]
    return table(["method", "q_ij", "when"], rows)


def balances() -> str:
    rows = [[f"`{name}`", balance.formula, balance.advice] for name, balance in BALANCES.items()]
    return table(["method", "cross-hauling", "when"], rows)


def measures() -> str:
    return table(
        ["measure", "formula"], [[f"`{k}`", measure.formula] for k, measure in MEASURES.items()]
    )


def regenerated(text: str) -> str:
    """A page with the part after each `<!-- generated: NAME -->` written anew."""
    makers = {make.__name__: make for make in (commands, schema, quotients, balances, measures)}
    pattern = r"(?s)(<!-- generated: (\w+) -->\n).*?(<!-- end -->)"
    return re.sub(pattern, lambda found: f"{found[1]}\n{makers[found[2]]()}\n{found[3]}", text)


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(regenerated(page.read_text(encoding="utf-8")), encoding="utf-8")
