"""What an entry was made from, in words."""

import json
from collections.abc import Iterator

from ioanalytics.table.errors import listed
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry


def chain_of_inputs(
    catalog: Catalog, entry: Entry, depth: int = 0, seen: set[int] | None = None
) -> Iterator[str]:
    """A line for each input, with the inputs of each indented below it."""
    seen = set() if seen is None else seen
    for link, used in catalog.inputs_of(entry):
        if used.entry_id not in seen:
            seen.add(used.entry_id)
            given = json.loads(used.parameters)
            how = listed(
                [
                    used.method,
                    *(f"{k}={v}" for k, v in given.items() if k not in ("method", "sha256")),
                ],
                9,
            )
            yield f"{'  ' * depth}{link.role}: {used.title} ({how})"
            yield from chain_of_inputs(catalog, used, depth + 1, seen)
