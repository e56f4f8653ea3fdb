"""The `iow` command line. A command parses arguments, calls one operation and prints."""

from warehouse.commands import analysis, estimation, files, looking, upkeep
from warehouse.commands.app import iow, main

__all__ = ["analysis", "estimation", "files", "iow", "looking", "main", "upkeep"]
