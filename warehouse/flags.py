"""The arguments and functions that a message of `ioanalytics` names, as flags and commands."""

import re

_ARGUMENT = re.compile(r"`(\w+)=([^`]*)`")
_FUNCTION = re.compile(r"`(\w+)\(\)`")
_FLAGS = {
    "exports": "iow build --trade FILE",
    "groups": "--map",
    "parts": "--regions",
    "satellite_units": "--satellite-unit",
    "sectors": "--map",
}
"""Those that are not the argument's own name."""
_COMMANDS = {
    "add_satellite": "satellite",
    "aggregate_sectors": "aggregate --map",
    "check_table": "check",
    "deflate": "deflate",
    "derive_imports": "split-imports --derive-imports",
    "estimate_interregional": "build --joint",
    "fill_accounts": "fill",
    "list_methods": "methods",
    "symmetrize": "symmetrize",
}


def with_flags(message: str) -> str:
    """The message for someone at the command line."""
    if "`" not in message:
        return message
    return _FUNCTION.sub(_command, _ARGUMENT.sub(_flag, message))


def _flag(argument: re.Match[str]) -> str:
    name, value = argument[1], argument[2].strip("'")
    flag = _FLAGS.get(name, f"--{name.replace('_', '-')}")
    if value == "False":
        return f"--no-{flag.removeprefix('--')}"
    if value in ("", "True"):
        return flag
    return f'{flag} "{value}"' if " " in value else f"{flag} {value}"


def _command(function: re.Match[str]) -> str:
    return f"`iow {_COMMANDS[function[1]]}`" if function[1] in _COMMANDS else function[0]
