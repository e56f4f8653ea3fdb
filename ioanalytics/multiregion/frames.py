"""Multi-region tables from DataFrames, and from provinces that were estimated together."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ioanalytics.multiregion.assembly import FINAL, SECTOR, Line, assemble
from ioanalytics.multiregion.factored import FactoredModel
from ioanalytics.multiregion.flows import MultiRegionTable, meaning_of
from ioanalytics.table import Table
from ioanalytics.table.arrays import as_numbers
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, code_mismatch
from ioanalytics.table.regions import parent_by_code

_CLOSING_BLOCKS = ("imported_inputs", "product_taxes", "value_added", "output", "satellite")


def multiregion_from_frames(
    year: int,
    intermediate: pd.DataFrame,
    final: pd.DataFrame,
    *,
    exports: "pd.Series[float] | None" = None,
    imported_inputs: "pd.Series[float] | None" = None,
    product_taxes: "pd.Series[float] | None" = None,
    value_added: "pd.DataFrame | pd.Series[float] | None" = None,
    output: "pd.Series[float] | None" = None,
    parts: Mapping[str, str] | None = None,
    unit: str | None = None,
) -> MultiRegionTable:
    """A table from frames that are labelled by `(region, sector)`, as pymrio's `Z` and `Y` are.

    Args:
        year: The year.
        intermediate: The flows between all regions' sectors.
        final: Final use. Its columns are `(region, category)`, or regions alone.
        exports: Sales to whatever lies outside the table.
        imported_inputs: Inputs from whatever lies outside the table.
        product_taxes: Taxes less subsidies on each sector's inputs.
        value_added: One row, or a row for each component. By default it is what is left of each
            column.
        output: By default the sum of each row.
        parts: For each part of a split country, which has no final use, that country.
        unit: The unit of money, such as "million rials".

    Returns:
        A `MultiRegionTable`.

    >>> lines = pd.MultiIndex.from_product([["A", "B"], ["goods"]])
    >>> flows = pd.DataFrame([[100, 50], [0, 50]], lines, lines)
    >>> final = pd.DataFrame([[30, 20], [70, 80]], lines, ["A", "B"])
    >>> multiregion_from_frames(2020, flows, final).tables[1].value_added.tolist()
    [100.0]
    """
    if intermediate.index.nlevels != 2 or intermediate.columns.nlevels != 2:
        raise InputError("Label the rows and columns of intermediate by (region, sector).")
    rows = [Line(SECTOR, str(region), str(code)) for region, code in intermediate.index]
    columns = [Line(SECTOR, str(user[0]), str(user[1])) for user in intermediate.columns]
    users = (user if isinstance(user, tuple) else (user, "unspecified") for user in final.columns)
    finals = [Line(FINAL, str(region), str(category)) for region, category in users]
    sold = [intermediate, _aligned(final, intermediate.index, "final")]
    if exports is not None:
        finals.append(Line(FINAL, "", "exports.abroad"))
        sold.append(_aligned(exports.to_frame(), intermediate.index, "exports"))
    values = [np.hstack([as_numbers(frame, "Every frame") for frame in sold])]

    for block, code, given in (
        ("imported_inputs", "abroad", imported_inputs),
        ("product_taxes", "net", product_taxes),
        ("value_added", "gross", value_added),
        ("output", "output", output),
    ):
        if given is not None:
            by_row = given.to_frame(code) if isinstance(given, pd.Series) else given.T
            figures = as_numbers(_aligned(by_row, intermediate.columns, block), block).T
            rows += [Line(block, "", str(name)) for name in by_row.columns]
            values.append(np.pad(figures, ((0, 0), (0, len(finals)))))
    wholes = parts or {}
    return assemble(
        rows,
        columns + finals,
        np.vstack(values),
        year,
        lambda region: wholes.get(region) or parent_by_code(region),
        unit=unit,
    )


def expanded(model: FactoredModel) -> MultiRegionTable:
    """Estimated provinces with every flow between them written out."""
    sectors, regions = model.sectors, model.regions
    core = [Line(SECTOR, region, sector) for region in regions for sector in sectors]
    closing: dict[Line, int] = {}
    columns, pieces = [], []
    for at, table in enumerate(model.tables):
        local, bought = _use(table, "domestic"), _use(table, "regions")
        below = {name: table.part(name) for name in _CLOSING_BLOCKS}
        below["imports"] = _use(table, "abroad")
        below = {name: _with_destination(block) for name, block in below.items()}
        blocks = (local, bought, *below.values())
        users = tuple(dict.fromkeys(code for block in blocks for code in block.cols))
        flows = model.suppliers[at][:, :, None] * bought.on(cols=users).values
        flows[at] = local.on(cols=users).values
        lines = [Line(name, "", code) for name, block in below.items() for code in block.rows]
        places = [len(core) + closing.setdefault(line, len(closing)) for line in lines]
        costs = [block.on(cols=users).values for block in below.values()]
        pieces.append((places, np.vstack([flows.reshape(len(core), -1), *costs])))
        columns += [Line(SECTOR if u in sectors else FINAL, table.region, u) for u in users]

    values, start = np.zeros((len(core) + len(closing), len(columns))), 0
    for places, piece in pieces:
        values[[*range(len(core)), *places], start : start + piece.shape[1]] = piece
        start += piece.shape[1]
    first = model.tables[0]
    return assemble(
        [*core, *closing], columns, values, first.year, partners="regions", **meaning_of(first)
    )


def _use(table: Table, origin: str) -> Block:
    """The columns of one origin, without the sales to the other provinces."""
    leaving = table.part("exports", origin).cols_without("regions")
    exports = Block(leaving.rows, tuple(f"exports.{c}" for c in leaving.cols), leaving.values)
    return table.part("intermediate", origin) + table.part("final", origin) + exports


def _with_destination(block: Block) -> Block:
    users = tuple("exports.abroad" if code == "exports" else code for code in block.cols)
    return Block(block.rows, users, block.values)


def _aligned(frame: pd.DataFrame, labels: pd.Index, name: str) -> pd.DataFrame:
    if frame.index.equals(labels):
        return frame
    if mismatch := code_mismatch(map(str, frame.index), map(str, labels)):
        raise InputError(f"The labels of {name} do not pair with intermediate's ({mismatch}).")
    if frame.index.has_duplicates:
        raise InputError(f"Some labels of {name} stand twice. Keep one each.")
    return frame.reindex(labels)
