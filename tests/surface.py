"""The public surface as lines of text. `make surface` adds new ones to `surface.txt`.

A line that starts with `needs` is something that a caller must give. It may go, and may not come.
"""

import dataclasses
import inspect
import tempfile
from pathlib import Path

import click
import pandas as pd

import ioanalytics
import warehouse
from warehouse.commands import iow
from warehouse.store.schema import FILES

RECORD = Path(__file__).with_name("surface.txt")


def recorded():
    return set(RECORD.read_text(encoding="utf-8").splitlines())


def present():
    return {*python_lines(), *command_lines(), *view_lines(), *stored_lines()}


def python_lines():
    for package in (ioanalytics, warehouse):
        for name in package.__all__:
            yield from _object_lines(f"{package.__name__}.{name}", getattr(package, name))


def _object_lines(path, thing):
    yield f"python {path}"
    if inspect.isfunction(thing):
        yield from _argument_lines(path, thing, skipped=0)
    elif inspect.isclass(thing) and issubclass(thing, Exception):
        yield from (f"python {path} is a {base.__name__}" for base in thing.__mro__[1:-3])
    elif inspect.isclass(thing):
        yield from _argument_lines(path, thing, skipped=0)
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        names = {*dir(thing), *(field.name for field in fields)} - set(dir(tuple))
        for name in (name for name in names if not name.startswith("_")):
            yield f"python {path}.{name}"
            if inspect.isfunction(method := getattr(thing, name, None)):
                yield from _argument_lines(f"{path}.{name}", method, skipped=1)


def _argument_lines(path, function, skipped):
    arguments = list(inspect.signature(function).parameters.values())[skipped:]
    for place, argument in enumerate(arguments, start=1):
        line = f"python {path}({argument.name})"
        yield line + (f" at {place}" if argument.kind == argument.POSITIONAL_OR_KEYWORD else "")
        if argument.default is not argument.empty:
            yield f"{line} defaults to {argument.default!r}"
        elif argument.kind not in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
            yield f"needs {line}"


def command_lines():
    for path, command in {"iow": iow, **{f"iow {k}": v for k, v in iow.commands.items()}}.items():
        yield f"command {path}"
        arguments = [param for param in command.params if isinstance(param, click.Argument)]
        for param in command.params:
            if param in arguments:
                spellings = [f"argument {arguments.index(param) + 1}"]
            else:
                spellings = [*param.opts, *param.secondary_opts]
            for line in (f"command {path} {spelling}" for spelling in spellings):
                yield line + (" (a switch)" if getattr(param, "is_flag", False) else "")
                yield from (f"{line} {choice}" for choice in getattr(param.type, "choices", ()))
                if param.multiple or param.nargs == -1:
                    yield f"{line} repeats"
                if param.required:
                    yield f"needs {line}"


def view_lines():
    with tempfile.TemporaryDirectory() as folder:
        store = warehouse.Warehouse(folder)
        store.load(ioanalytics.table_from_frames("X", 2020, output=pd.Series({"a": 1.0})), "x")
        columns = store.sql("FROM duckdb_columns() WHERE NOT internal")
        macros = store.sql("FROM duckdb_functions() WHERE NOT internal")
    for column in columns.itertuples():
        # The three columns that a history adds stay last, so only there a place may move.
        place = "" if column.table_name.endswith("_history") else f" at {column.column_index}"
        yield f"view {column.table_name}.{column.column_name} {column.data_type}{place}"
    for macro in macros.itertuples():
        if not macro.function_name.startswith("_"):
            yield f"macro {macro.function_name}({', '.join(macro.parameters)})"


def stored_lines():
    for content, schema in FILES.items():
        yield f"stored {content}: {', '.join(f'{field.name} {field.type}' for field in schema)}"


if __name__ == "__main__":
    now = present()
    kept = {line for line in recorded() if not line.startswith("needs") or line in now}
    RECORD.write_text("".join(f"{line}\n" for line in sorted(kept | now)), encoding="utf-8")
