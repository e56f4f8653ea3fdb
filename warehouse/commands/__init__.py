"""The `iow` command line, one module a topic. A command parses, calls one operation and prints."""

import pkgutil
from importlib import import_module

from warehouse.commands.shell.app import iow, main

__all__ = ["iow", "main"]

# Importing a topic adds its commands to `iow`.
for _topic in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_topic.name}")
