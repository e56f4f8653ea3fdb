"""Tables from plain pandas objects, for notebooks."""

from collections.abc import Mapping
from typing import TypeAlias

import pandas as pd

from ioanalytics.table.block import Block
from ioanalytics.table.categories import BLOCKS, USE_BLOCKS
from ioanalytics.table.employment import with_whole_employment
from ioanalytics.table.errors import InputError, require_choice
from ioanalytics.table.long_format import infer_axes
from ioanalytics.table.model import Table
from ioanalytics.table.rules import Blocks
from ioanalytics.table.total_lines import refuse_totals, total_lines_of

Values: TypeAlias = "pd.DataFrame | pd.Series[float]"

_AS_COLUMN = {"final": "unspecified", "exports": "abroad", "imports": "abroad"}
_AS_ROW = {
    "output": "output",
    "value_added": "gross",
    "product_taxes": "net",
    "imported_inputs": "abroad",
    "satellite": "employment",
}


def table_from_frames(
    region: str,
    year: int,
    *,
    origin: str = "total",
    unit: str | None = None,
    axis: str | None = None,
    valuation: "str | pd.DataFrame | None" = None,
    prices: str | None = None,
    satellite_units: Mapping[str, str] | None = None,
    **blocks: "Values | Mapping[str, Values]",
) -> Table:
    """A table from DataFrames and Series named after the blocks of the long format.

    A Series is the block's one row or column: `gross` value added, trade with `abroad`,
    `unspecified` final use, `employment`. A line that is a total is refused.

    Args:
        region: The region's code.
        year: The year.
        origin: Whether the use blocks are "total" or "domestic" flows.
        unit: The unit of money, such as "million rials".
        axis: "product" or "industry".
        valuation: "basic", "producers" or "purchasers"; or the block of margins and taxes of a
            table at purchasers' prices.
        prices: "current", "previous year", or a base year.
        satellite_units: The unit of each satellite account.
        **blocks: Such as `intermediate`, `final`, `exports`, `imports`, `value_added`, `output`,
            `supply` and `satellite`. A use block may be a dictionary by origin.

    Returns:
        A `Table`. Its kind follows from the blocks.

    >>> flows = pd.DataFrame([[20.0, 10.0], [5.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> table_from_frames("X", 2020, intermediate=flows, output=pd.Series({"a": 80, "b": 40}))
    <Table X/2020: symmetric, 2 sectors>
    """
    built: Blocks = {}
    if isinstance(valuation, pd.DataFrame):
        blocks["valuation"] = valuation
    for name, given in blocks.items():
        require_choice("block", name, BLOCKS)
        default = origin if name in USE_BLOCKS else ""
        for block_origin, values in (
            given if isinstance(given, Mapping) else {default: given}
        ).items():
            built[name, block_origin] = Block.from_frame(_as_frame(name, values))
    refuse_totals(total_lines_of(built))
    sectors, products = infer_axes(built)
    table = Table(
        region=region,
        year=year,
        sectors=sectors,
        products=products,
        blocks=built,
        unit=unit,
        axis=axis,
        valuation=valuation if isinstance(valuation, str) else None,
        prices=prices,
        satellite_units=satellite_units or {},
    )
    return with_whole_employment(table)


def _as_frame(name: str, values: Values) -> pd.DataFrame:
    if isinstance(values, pd.DataFrame):
        return values
    if not isinstance(values, pd.Series):
        raise InputError(f"Give {name} as a DataFrame or a Series, labelled with the codes.")
    require_choice("block that a Series can fill named", name, {**_AS_COLUMN, **_AS_ROW})
    if name in _AS_COLUMN:
        return values.to_frame(_AS_COLUMN[name])
    return values.to_frame(_AS_ROW[name]).T
