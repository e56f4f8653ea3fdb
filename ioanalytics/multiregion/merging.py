"""Merging the regions or the sectors of a multi-region table."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ioanalytics.multiregion.flows import MultiRegionTable, Row, core_size
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array
from ioanalytics.table.errors import InputError, listed
from ioanalytics.transform.aggregation import Groups, aggregate_sectors, joined_by_name, weights_of

_Links = list[dict[Any, float]]
"""For each line, the lines that it goes to, with their weights."""


def aggregate_multiregion(
    table: MultiRegionTable,
    *,
    regions: Mapping[str, str] | None = None,
    sectors: Groups | None = None,
    keep_unmapped: bool = False,
) -> MultiRegionTable:
    """`G Z G'`: sum the regions and the sectors of each group. Trade within a group is domestic.

    The maps are as in `aggregate_sectors`. A split country that stays alone keeps its parts.

    Args:
        table: A multi-region table.
        regions: Each region's group.
        sectors: Each sector's group, or its groups with weights.
        keep_unmapped: Leave a code without a group as it is, instead of refusing it.

    Returns:
        The smaller multi-region table.

    >>> import pandas as pd
    >>> from ioanalytics import multiregion_from_frames
    >>> lines = pd.MultiIndex.from_product([["A", "B"], ["goods"]])
    >>> flows = pd.DataFrame([[100, 50], [0, 50]], lines, lines)
    >>> final = pd.DataFrame([[30, 20], [70, 80]], lines, ["A", "B"])
    >>> table = multiregion_from_frames(2020, flows, final)
    >>> merged = aggregate_multiregion(table, regions={"A": "AB", "B": "AB"})
    >>> merged.tables[0].frame("intermediate", "domestic").to_numpy().tolist()
    [[200.0]]
    """
    unmapped = [] if regions is None else [code for code in table.regions if code not in regions]
    if unmapped and not keep_unmapped:
        raise InputError(
            f"The map gives no group for {listed(unmapped)}. Add them, or pass "
            "`keep_unmapped=True` to leave them as they are."
        )
    first = table.tables[0].replace(notes=())
    if sectors is not None:
        first = aggregate_sectors(first, sectors, keep_unmapped=keep_unmapped)
    of_sector = {code: weights_of(code, (sectors or {}).get(code, code)) for code in table.sectors}
    of_region = {code: (regions or {}).get(code, code) for code in table.regions}
    groups = list(of_region.values())
    of_producer = {
        name: name if name != region and groups.count(of_region[region]) == 1 else of_region[region]
        for name, region in table.producers.items()
    }
    homes = {of_producer[name]: of_region[region] for name, region in table.producers.items()}
    producers = dict(sorted(homes.items(), key=lambda pair: groups.index(pair[1])))

    core: _Links = [
        {(of_producer[name], group): weight for group, weight in of_sector[sector].items()}
        for name in table.producers
        for sector in table.sectors
    ]
    closing: _Links = [
        {Row(row.block, group): weight for group, weight in of_sector[row.code].items()}
        if row.block == "imports"
        else {row: 1.0}
        for row in table.closing_rows
    ]
    finals: _Links = [{(group, "", code): 1.0} for group in groups for code in table.categories]
    new_core = [(name, sector) for name in producers for sector in first.sectors]
    new_closing = tuple(dict.fromkeys(row for links in closing for row in links))
    new_finals = list(dict.fromkeys(line for links in finals for line in links))
    size = core_size(table)
    by_row = np.vstack(
        [
            _summed(table.values[:size], core, new_core),
            _summed(table.values[size:], closing, new_closing),
        ]
    )
    values = np.ascontiguousarray(_summed(by_row.T, core + finals, new_core + new_finals).T)
    _undivide_where_mixed(values[len(new_core) :], new_closing)
    return dataclasses.replace(
        table,
        producers=producers,
        sectors=first.sectors,
        closing_rows=new_closing,
        values=values,
        sector_labels=dict(first.sector_labels),
        notes=(
            *first.notes,
            *joined_by_name(table.regions, regions or {}),
            *_member_notes(of_region),
        ),
    )


def _summed(values: Array, links: _Links, targets: Sequence[Any]) -> Array:
    from scipy.sparse import csr_array

    place = {target: at for at, target in enumerate(targets)}
    cells = [(w, place[target], at) for at, line in enumerate(links) for target, w in line.items()]
    weights, rows, columns = zip(*cells, strict=True)
    return np.asarray(csr_array((weights, (rows, columns)), (len(targets), len(links))) @ values)


def _undivide_where_mixed(closing: Array, rows: tuple[Row, ...]) -> None:
    """Value added becomes `gross` in the columns where only part of it is known by component."""
    if Row("value_added", "gross") in rows:
        gross = rows.index(Row("value_added", "gross"))
        components = np.flatnonzero([row.block == "value_added" for row in rows])
        mixed = np.flatnonzero(closing[gross])
        total = closing[np.ix_(components, mixed)].sum(axis=0)
        closing[np.ix_(components, mixed)] = 0
        closing[gross, mixed] = total


def _member_notes(of_region: Mapping[str, str]) -> list[Note]:
    members: dict[str, list[str]] = {}
    for region, group in of_region.items():
        members.setdefault(group, []).append(region)
    return [
        Note("members", f"{group} is {listed(codes, 40)}; their trade with each other is domestic.")
        for group, codes in members.items()
        if len(codes) > 1
    ]
