"""The names that `ioanalytics` exports."""

from ioanalytics.accuracy.comparison import Comparison, compare, differences
from ioanalytics.accuracy.measures import error_measures
from ioanalytics.analysis.coefficients import ghosh_inverse, input_coefficients
from ioanalytics.analysis.decomposition import decompose
from ioanalytics.analysis.export_content import value_added_in_exports
from ioanalytics.analysis.extraction import extraction
from ioanalytics.analysis.footprints import footprints
from ioanalytics.analysis.impact import impact
from ioanalytics.analysis.inverse import leontief_inverse, output_multipliers
from ioanalytics.analysis.multipliers import multipliers, satellite_multipliers
from ioanalytics.analysis.prices import PriceEffects, price_shock
from ioanalytics.analysis.supply import supply_shock
from ioanalytics.balance.matrices import BalanceResult, gras, ras
from ioanalytics.balance.tables import balance_table, project_table, sut_ras
from ioanalytics.balance.withheld import Filled, fill_accounts
from ioanalytics.multiregion.embedding import embed_country
from ioanalytics.multiregion.estimation import estimate_interregional
from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.multiregion.frames import multiregion_from_frames
from ioanalytics.multiregion.merging import aggregate_multiregion
from ioanalytics.multiregion.model import Interregional
from ioanalytics.multiregion.shocks import price_shock_across_regions, supply_shock_across_regions
from ioanalytics.multiregion.value_chains import kww_terms, value_added_flows, value_chains
from ioanalytics.regionalize.calibration import Calibration, calibrate
from ioanalytics.regionalize.ghosh_delta import calibrate_by_ghosh
from ioanalytics.regionalize.intervals import ErrorBand, default_error_band, error_bands
from ioanalytics.regionalize.methods import list_methods, regionalize_table
from ioanalytics.table import Label, Note, PrintedTotal, Table
from ioanalytics.table.block import Block
from ioanalytics.table.checks import check_against_nation, check_table
from ioanalytics.table.errors import (
    ConvergenceError,
    InfeasibleError,
    InputError,
    NotProductiveError,
)
from ioanalytics.table.estimate import Estimate
from ioanalytics.table.frames import table_from_frames
from ioanalytics.table.long_format import tables_from_long, to_long
from ioanalytics.table.meaning import convert_unit
from ioanalytics.table.synthetic import SyntheticEconomy
from ioanalytics.transform.aggregation import aggregate_regions, aggregate_sectors
from ioanalytics.transform.deflation import deflate
from ioanalytics.transform.imports import as_total, derive_imports, split_imports
from ioanalytics.transform.matching.proposal import Match, match_sectors
from ioanalytics.transform.price_indices import implied_prices
from ioanalytics.transform.satellites import add_satellite
from ioanalytics.transform.spreading import spread_accounts
from ioanalytics.transform.symmetric import symmetrize
from ioanalytics.transform.valuation import revalue

__all__ = [
    "BalanceResult",
    "Block",
    "Calibration",
    "Comparison",
    "ConvergenceError",
    "ErrorBand",
    "Estimate",
    "Filled",
    "InfeasibleError",
    "InputError",
    "Interregional",
    "Label",
    "Match",
    "MultiRegionTable",
    "NotProductiveError",
    "Note",
    "PriceEffects",
    "PrintedTotal",
    "SyntheticEconomy",
    "Table",
    "add_satellite",
    "aggregate_multiregion",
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
    "decompose",
    "default_error_band",
    "deflate",
    "derive_imports",
    "differences",
    "embed_country",
    "error_bands",
    "error_measures",
    "estimate_interregional",
    "extraction",
    "fill_accounts",
    "footprints",
    "ghosh_inverse",
    "gras",
    "impact",
    "implied_prices",
    "input_coefficients",
    "kww_terms",
    "leontief_inverse",
    "list_methods",
    "match_sectors",
    "multipliers",
    "multiregion_from_frames",
    "output_multipliers",
    "price_shock",
    "price_shock_across_regions",
    "project_table",
    "ras",
    "regionalize_table",
    "revalue",
    "satellite_multipliers",
    "split_imports",
    "spread_accounts",
    "supply_shock",
    "supply_shock_across_regions",
    "sut_ras",
    "symmetrize",
    "table_from_frames",
    "tables_from_long",
    "to_long",
    "value_added_flows",
    "value_added_in_exports",
    "value_chains",
]
