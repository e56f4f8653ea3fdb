"""Files that name sectors and regions."""

from typing import Any

import pandas as pd

from ioanalytics.table import Label, Note, Table
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.spelling import respelled
from warehouse.readers.layout.fields import Fields
from warehouse.readers.side_files.plain import PERSIAN_HEADINGS, lines_for, require_axis

_NAMES = ("name", "name_local")
LABELS = Fields(
    "labels", ("code", "name"), ("name_local", "year", "axis"), ("year",), _NAMES, PERSIAN_HEADINGS
)
REGIONS = Fields(
    "regions", ("code", "name"), ("name_local", "parent"), (), _NAMES, PERSIAN_HEADINGS
)


def labelled(table: Table, labels: pd.DataFrame) -> Table:
    """The table with the names of a labels file, which also shows a symmetric table's axis."""
    require_axis(labels, table, "the labels")
    stated = set(labels["axis"]) - {""} if "axis" in labels else set()
    axis = table.axis or (stated.pop() if len(stated) == 1 and table.kind == "symmetric" else None)
    sides = {"sector_labels": (table.sectors, "industry" if table.kind == "supply-use" else axis)}
    if table.kind == "supply-use":
        sides["product_labels"] = table.products, "product"
    changes: dict[str, Any] = {}
    unnamed: list[str] = []
    for side, (codes, side_axis) in sides.items():
        lines = lines_for(labels, table.year, side_axis)
        spelled = respelled(lines["code"], codes)
        local = lines["name_local"] if "name_local" in lines else [""] * len(lines)
        given = {
            spelled[code]: Label(name or None, name_local or None)
            for code, name, name_local in zip(lines["code"], lines["name"], local, strict=True)
        }
        changes[side] = {**getattr(table, side), **{c: given[c] for c in codes if c in given}}
        unnamed += [code for code in codes if code not in given]
    if len(unnamed) == sum(len(codes) for codes, _ in sides.values()):
        raise InputError(
            f"The labels name no sector of {table.title}: it has {listed(table.sectors, 3)}, and "
            f"they have {listed(labels['code'], 3)}. Check the year, and that no leading zero was "
            "lost (01 is not 1)."
        )
    notes = [Note("unnamed", f"The labels do not name {listed(unnamed)}.")] if unnamed else []
    return table.replace(axis=axis, notes=[*table.notes, *notes], **changes)
