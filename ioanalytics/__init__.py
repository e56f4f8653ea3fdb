"""Input-output economics: immutable labelled tables, and pure functions on them.

The names exported here are the public interface. Nothing opens a file or prints.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ioanalytics.public import *  # noqa: F403
else:
    # Loaded on first use, so that a command that only looks something up need not wait for pandas.
    def __getattr__(name: str) -> Any:
        public = import_module("ioanalytics.public")
        globals().update({key: getattr(public, key) for key in ("__all__", *public.__all__)})
        if name not in globals():
            raise AttributeError(f"module 'ioanalytics' has no attribute '{name}'")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
