"""Satellites of the regions' own tables, brought into their multi-region table."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ioanalytics.multiregion.flows import OUTPUT, MultiRegionTable, Row, core_size, homes
from ioanalytics.table import Table
from ioanalytics.table.arrays import Array, shares
from ioanalytics.table.errors import InputError
from ioanalytics.table.units import conversion_factor


def with_satellites_of(whole: MultiRegionTable, tables: Sequence[Table]) -> MultiRegionTable:
    """The table with the satellites that every region has, and no others.

    The parts of a split country share a new figure as they share its output.
    """
    by_region = {table.region: table for table in tables}
    ordered = [by_region[region] for region in whole.regions]
    size, home = core_size(whole), homes(whole)
    stored = dict(zip(whole.closing_rows, whole.values[size:], strict=True))
    closing = {row: line for row, line in stored.items() if row.block != "satellite"}
    is_changed = False
    for name in ordered[0].part("satellite").rows:
        if (figures := in_every_region(name, ordered)) is None:
            continue
        row = Row("satellite", name)
        line = stored.get(row, np.zeros(whole.values.shape[1])).copy()
        by_producer = line[:size].reshape(len(home), -1)
        output = stored[OUTPUT][:size].reshape(by_producer.shape)
        for at, of_region in enumerate(figures):
            parts = home == at
            if not np.array_equal(by_producer[parts].sum(axis=0), of_region):
                weights = np.where(output[parts].any(axis=0), output[parts], 1.0)
                by_producer[parts] = shares(weights, axis=0) * of_region
                is_changed = True
        closing[row] = line
    if not is_changed and closing.keys() == stored.keys():
        return whole
    units = ordered[0].satellite_units
    return dataclasses.replace(
        whole,
        closing_rows=tuple(closing),
        values=np.vstack([whole.values[:size], *closing.values()]),
        satellite_units={
            name: unit for name, unit in units.items() if ("satellite", name) in closing
        },
    )


def in_every_region(name: str, tables: Sequence[Table]) -> list[Array] | None:
    """In the first region's unit; None if a region lacks it, or has it in another measure."""
    target, figures = tables[0].satellite_units.get(name), []
    for table in tables:
        block, unit = table.part("satellite"), table.satellite_units.get(name)
        if name not in block.rows or bool(unit) != bool(target):
            return None
        try:
            factor = conversion_factor(unit, target)
        except InputError:
            return None
        figures.append(block.on((name,), table.sectors).values[0] * factor)
    return figures
