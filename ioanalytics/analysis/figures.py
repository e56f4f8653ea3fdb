"""What comes with each sector's output: primary inputs and satellites, under one set of names."""

from ioanalytics.table import Table
from ioanalytics.table.arrays import Array
from ioanalytics.table.categories import VALUE_ADDED_ROLES, role

_MONEY = frozenset(
    {"output", "value_added", "imports", "final_imports", "product_taxes", "value_added_in_exports"}
    | set(VALUE_ADDED_ROLES)
)


def satellite_figures(table: Table) -> dict[str, tuple[Array, str | None]]:
    """Each satellite by sector, with its unit; and `employment`, if only its parts are given.

    A satellite that is named like a figure of money is told from it by `satellite.` in front.
    """
    if not table.has("satellite"):
        return {}
    block = table.part("satellite")
    found = {
        f"satellite.{code}" if code in _MONEY else code: (values, table.satellite_units.get(code))
        for code, values in zip(block.rows, block.values, strict=True)
    }
    if "employment" not in found and (jobs := table.employment()).rows:
        found["employment"] = jobs.col_sums(), table.employment_unit
    return found


def value_added_components(table: Table) -> dict[str, Array]:
    """Wages, taxes, depreciation and surplus by sector; none if any value added is undivided."""
    block, count = table.part("value_added"), len(table.sectors)
    found: dict[str, Array] = {}
    for code, values in zip(block.rows, block.values[:, :count], strict=True):
        name = role(code)
        if name == "gross" and values.any():
            return {}
        if name != "gross" and name in VALUE_ADDED_ROLES:
            found[name] = found[name] + values if name in found else values
    return found
