"""The command group, and what all commands share: options, errors and exit codes."""

import functools
import gc
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from warehouse.commands.shell.arguments import without_single_quotes
from warehouse.commands.shell.options import Function
from warehouse.engine.launching import starting_early
from warehouse.errors import StoreError
from warehouse.flags import with_flags
from warehouse.version import VERSION

_SECTIONS = {
    "Start here": "demo build report",
    "Bring in": "load match fill satellite",
    "Look": "list show notes history diff check sql",
    "Make tables": "regionalize methods calibrate interregional embed aggregate "
    "symmetrize split-imports revalue deflate balance project",
    "Analyze": "analyze impact shock decompose compare group",
    "Keep up": "status refresh drop verify recover",
    "Hand over": "export publish",
}
_DEFAULT_SECTION = "Analyze"
"""Where the help lists a command that no section names."""
_BULK_COMMANDS = {
    "regionalize": "warehouse.operations.provinces",
    "analyze": "warehouse.operations.analysis.operation",
    "interregional": "warehouse.operations.interregional",
}
"""With the module that their worker needs."""
_MANY_ENTRIES = 25_000
"""The bytes that a commit's list of about 500 tables takes."""


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, without_single_quotes(args))

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections = {title: names.split() for title, names in _SECTIONS.items()}
        placed = {name for names in sections.values() for name in names}
        sections[_DEFAULT_SECTION] += sorted(set(self.commands) - placed)
        for title, names in sections.items():
            with formatter.section(title):
                formatter.write_dl(
                    [(f"{name:13}", self.commands[name].get_short_help_str(80)) for name in names]
                )


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="A REF names tables as DATASET/REGION/YEAR@VERSION. Leave parts off from the right, or "
    'use patterns and lists: survey, "survey/CN-G*", "survey/*/2012,2017", flq/CN-GD/2017@1. '
    "`iow COMMAND --help` says more.",
)
@click.option(
    "-w",
    "--warehouse",
    metavar="DIR",
    help="The warehouse folder.  [default: $IOW_WAREHOUSE, else ./iow-data]",
)
@click.version_option(VERSION, prog_name="iowarehouse")
@click.pass_context
def iow(context: click.Context, warehouse: str | None) -> None:
    """A versioned warehouse of input-output and supply-use tables.

    \b
      iow demo                                         see it work on Iran's tables
      iow build ACCOUNTS.xlsx --national TABLE.xlsx    every province's table, analyzed
      iow report -o report.html                        the findings, as one page
    """
    context.obj = warehouse


def command(
    name: str | None = None, *, reads_files: bool = False
) -> Callable[[Function], click.Command]:
    """Register a function of the `Warehouse` and its own options, and print what it returns."""

    def register(function: Function) -> click.Command:
        @functools.wraps(function)
        def run(
            format: str, encoding: str | None = None, decimal: str | None = None, **given: Any
        ) -> None:
            context = click.get_current_context()
            if (module := _BULK_COMMANDS.get(built.name or "")) and _looks_large(context):
                context.with_resource(starting_early(module))

            from warehouse.commands.shell.outcomes import show
            from warehouse.commands.shell.progress import progress_bar
            from warehouse.facade import Warehouse

            gc.freeze()  # The libraries just imported need not be searched for garbage again.
            gc.enable()
            with _plain_errors(), progress_bar() as progress:
                warehouse = Warehouse(
                    context.obj, encoding=encoding, decimal=decimal, progress=progress
                )
                result = function(warehouse, **given)
            context.exit(show(result, format))

        built = iow.command(name)(run)
        built.params += _FILE_OPTIONS if reads_files else []
        built.params.append(_FORMAT)
        return built

    return register


def look_up(name: str | None = None) -> Callable[[Function], click.Command]:
    """Like `command`, for a function of a `Workspace` that returns `Shown` and needs no pandas."""

    def register(function: Function) -> click.Command:
        @functools.wraps(function)
        def run(format: str, **given: Any) -> None:
            from warehouse.commands.shell.printing import show_rows
            from warehouse.engine.workspace import open_workspace

            context = click.get_current_context()
            with _plain_errors():
                shown = function(open_workspace(context.obj), **given)
            context.exit(show_rows(shown, format))

        built = iow.command(name)(run)
        built.params.append(_FORMAT)
        return built

    return register


@contextmanager
def _plain_errors() -> Iterator[None]:
    from ioanalytics.table.errors import InputError

    try:
        yield
    except (InputError, StoreError) as error:
        raise click.ClickException(with_flags(str(error))) from None
    except MemoryError:
        raise click.ClickException("Out of memory. Select fewer tables at a time.") from None


_FORMAT = click.Option(
    ["--format"],
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    help="How to print the rows. A table is rounded; CSV and JSON are exact.",
)
_FILE_OPTIONS: list[click.Parameter] = [
    click.Option(
        ["--encoding"], metavar="NAME", help="The text files' encoding, such as cp1256, if unclear."
    ),
    click.Option(
        ["--decimal"], metavar="MARK", help="The files' decimal mark (. , or /), if unclear."
    ),
]


def _looks_large(context: click.Context) -> bool:
    """Whether whole datasets are named, in a warehouse that has a large one.

    It is only a guess, made before any library is loaded. A worker can also start later.
    """
    refs = context.params.get("ref") or context.params.get("accounts") or ()
    root = Path(context.obj or os.environ.get("IOW_WAREHOUSE") or "iow-data").expanduser()
    lists = root.glob("commits/*/entries.parquet")
    try:
        return "/" not in "".join(refs) and any(p.stat().st_size > _MANY_ENTRIES for p in lists)
    except OSError:
        return False


def invocation() -> str:
    """How to call `iow` on the warehouse of the running command, for advice."""
    chosen = click.get_current_context().obj
    return f'iow -w "{chosen}"' if chosen else "iow"


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    # Thousands of small matrices gain nothing from threads that wait for work by spinning.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "4")
    gc.disable()
    try:
        iow(prog_name="iow", windows_expand_args=False)
    finally:
        gc.freeze()  # Python would otherwise search all objects for garbage as it exits.
