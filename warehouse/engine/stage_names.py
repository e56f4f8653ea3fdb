"""The datasets that `build` makes on its way, and what the user knows their tables as."""

import json
from collections.abc import Container

from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry

_LOADED = "published national finer"
_COMPUTED = """filled accounts accounts-filled basic split symmetric trade totals projected own
    exchanged jobs indicator"""


def computed_stages(into: str) -> set[str]:
    return {f"{into}-{name}" for name in _COMPUTED.split()}


def all_stages(into: str) -> set[str]:
    return computed_stages(into) | {f"{into}-{name}" for name in _LOADED.split()}


def users_name(catalog: Catalog, entry: Entry, stages: Container[str]) -> str:
    """The dataset of a table; but for one of `stages`, the file or dataset that it came from."""
    if entry.dataset not in stages:
        return entry.dataset
    inputs = [used for _, used in catalog.inputs_of(entry)]
    if not inputs:
        return str(json.loads(entry.parameters).get("source", entry.dataset))
    of_region = [used for used in inputs if used.region == entry.region]
    return users_name(catalog, (of_region or inputs)[0], stages)
