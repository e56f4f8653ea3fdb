"""A versioned warehouse of input-output tables. The names exported here are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from warehouse.errors import StoreError
from warehouse.version import VERSION as __version__

if TYPE_CHECKING:
    from ioanalytics import InputError
    from warehouse.engine.outcome import Outcome
    from warehouse.facade import Warehouse

__all__ = ["InputError", "Outcome", "StoreError", "Warehouse", "__version__"]

# Loaded on first use, so that `iow --help` need not wait for pandas.
_HOMES = {
    "InputError": "ioanalytics",
    "Outcome": "warehouse.engine.outcome",
    "Warehouse": "warehouse.facade",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'warehouse' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
