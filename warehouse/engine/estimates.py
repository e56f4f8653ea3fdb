"""What is known of a stored table's errors: its estimate, and the band of its intervals."""

from ioanalytics.regionalize.exports_abroad import with_exports_abroad
from ioanalytics.regionalize.intervals import ErrorBand, default_band_of
from ioanalytics.regionalize.methods import METHODS
from ioanalytics.regionalize.options import Options
from ioanalytics.regionalize.setting import set_against
from ioanalytics.table import Table
from ioanalytics.table.estimate import Estimate
from warehouse.engine.job import Contents
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry


def table_with_estimate(entry: Entry, contents: Contents) -> Table:
    """The table. Releases before 0.3 stored no `estimate`, so theirs comes from their lineage."""
    table, method = contents.table(entry), entry.method.removeprefix("interregional ")
    if table.estimate or method not in METHODS:
        return table
    if method != entry.method:
        return table.replace(estimate=Estimate(method))
    roles = (link.role for link in entry.inputs)
    inputs = dict(zip(roles, contents.inputs_of(entry), strict=True))
    national, accounts = contents.table(inputs["national"]), contents.table(inputs["accounts"])
    setting = set_against(national, accounts, METHODS[method].basis, Options())
    noted = table.replace(notes=contents.notes(entry))
    return table.replace(estimate=with_exports_abroad(setting, noted, method).estimate)


def error_band(
    entry: Entry, table: Table, measured: Entry | None, contents: Contents
) -> tuple[ErrorBand | None, str]:
    """The band that was `measured` on other regions' surveys, or the default; with its source."""
    if measured is not None:
        rows = contents.rows(measured, "error_bands")
        held_out = rows[rows["held_out_region"] == entry.region]
        surveyed = any(known.region == entry.region for known in contents.inputs_of(measured))
        if len(held_out) or not surveyed:
            row = held_out.iloc[0] if len(held_out) else rows.iloc[-1]
            source = f"errors on {int(row['tables'])} survey tables of other regions"
            return ErrorBand(row["low"], row["high"]), source
    return default_band_of(table.estimate) if table.estimate else (None, "")


def measured_band(catalog: Catalog, entry: Entry) -> list[Entry]:
    """The errors that the table's multipliers take their intervals from, if they were measured."""
    result = catalog.latest(entry.slot._replace(result="multipliers", variant="domestic"))
    return catalog.inputs_as(result, "error_band") if result else []
