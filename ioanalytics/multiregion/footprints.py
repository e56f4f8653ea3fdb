"""Footprints across borders: `(q / x) B Y`, by where `q` arises and whose final use needs it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ioanalytics.multiregion.interface import Model
from ioanalytics.multiregion.satellites import in_every_region
from ioanalytics.table.arrays import Array, ratio


class Footprint(NamedTuple):
    """`flows` is by `[buyer, region]`, and the last buyer is abroad."""

    figure: str
    unit: str | None
    flows: Array


def footprints_across(model: Model, output_by_buyer: Array) -> Iterator[Footprint]:
    """For value added, and each satellite that all regions have. `output_by_buyer` is `B Y`."""
    tables, regions = model.producer_tables, np.arange(len(model.regions))
    figures = {"value_added": (tables[0].unit, [t.by_sector("value_added") for t in tables])}
    for name in tables[0].part("satellite").rows:
        if (lines := in_every_region(name, tables)) is not None:
            figures[name] = tables[0].satellite_units.get(name), lines
    in_region = model.home[:, None] == regions
    for name, (unit, lines) in figures.items():
        amounts = np.array(lines)
        flows = np.einsum("bps,ps->bp", output_by_buyer, ratio(amounts, model.output)) @ in_region
        # What arises without output serves no buyer, and stays at home.
        flows[regions, regions] += (amounts * (model.output == 0)).sum(axis=1) @ in_region
        yield Footprint(name, unit, flows)
