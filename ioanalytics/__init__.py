"""Input-output economics: immutable labelled tables, and pure functions on them.

The names exported here are the public interface. Nothing opens a file or prints.
"""

from ioanalytics.accuracy.comparison import Comparison, compare, differences
from ioanalytics.accuracy.measures import error_measures
from ioanalytics.analysis.coefficients import ghosh_inverse, input_coefficients
from ioanalytics.analysis.export_content import value_added_in_exports
from ioanalytics.analysis.impact import impact
from ioanalytics.analysis.leontief import leontief_inverse, output_multipliers
from ioanalytics.analysis.multipliers import multipliers, satellite_multipliers
from ioanalytics.balance.matrices import BalanceResult, gras, ras
from ioanalytics.balance.tables import balance_table, project_table, sut_ras
from ioanalytics.balance.withheld import Filled, fill_accounts
from ioanalytics.multiregion.estimation import estimate_interregional
from ioanalytics.multiregion.model import Interregional
from ioanalytics.regionalize.calibration import Calibration, calibrate
from ioanalytics.regionalize.ghosh_delta import calibrate_by_ghosh
from ioanalytics.regionalize.intervals import ErrorBand, default_error_band, error_bands
from ioanalytics.regionalize.methods import list_methods, regionalize_table
from ioanalytics.table import Label, Note, PrintedTotal, Table
from ioanalytics.table.checks import check_against_nation, check_table
from ioanalytics.table.errors import (
    ConvergenceError,
    InfeasibleError,
    InputError,
    NotProductiveError,
)
from ioanalytics.table.frames import table_from_frames
from ioanalytics.table.long_format import tables_from_long, to_long
from ioanalytics.table.meaning import convert_unit
from ioanalytics.table.synthetic import SyntheticEconomy
from ioanalytics.transform.aggregation import aggregate_regions, aggregate_sectors
from ioanalytics.transform.imports import as_total, derive_imports, split_imports
from ioanalytics.transform.matching.proposal import Match, match_sectors
from ioanalytics.transform.spreading import spread_accounts
from ioanalytics.transform.symmetric import symmetrize
from ioanalytics.transform.valuation import revalue

__all__ = [
    "BalanceResult",
    "Calibration",
    "Comparison",
    "ConvergenceError",
    "ErrorBand",
    "Filled",
    "InfeasibleError",
    "InputError",
    "Interregional",
    "Label",
    "Match",
    "NotProductiveError",
    "Note",
    "PrintedTotal",
    "SyntheticEconomy",
    "Table",
    "aggregate_regions",
    "aggregate_sectors",
    "as_total",
    "balance_table",
    "calibrate",
    "calibrate_by_ghosh",
    "check_against_nation",
    "check_table",
    "compare",
    "convert_unit",
    "default_error_band",
    "derive_imports",
    "differences",
    "error_bands",
    "error_measures",
    "estimate_interregional",
    "fill_accounts",
    "ghosh_inverse",
    "gras",
    "impact",
    "input_coefficients",
    "leontief_inverse",
    "list_methods",
    "match_sectors",
    "multipliers",
    "output_multipliers",
    "project_table",
    "ras",
    "regionalize_table",
    "revalue",
    "satellite_multipliers",
    "split_imports",
    "spread_accounts",
    "sut_ras",
    "symmetrize",
    "table_from_frames",
    "tables_from_long",
    "to_long",
    "value_added_in_exports",
]
