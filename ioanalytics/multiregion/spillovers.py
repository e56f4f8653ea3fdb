"""Trade, multipliers and the content of exports abroad, for any multi-region model."""

import numpy as np
import pandas as pd

from ioanalytics.multiregion.interface import Model
from ioanalytics.table.arrays import Array


def trade_flows(model: Model) -> pd.DataFrame:
    by_seller = model.by_region(model.sales).transpose(1, 2, 0)
    seller, product, buyer = np.nonzero(by_seller)
    regions, sectors = np.array(model.regions, dtype=object), np.array(model.sectors, dtype=object)
    return pd.DataFrame(
        {
            "region": regions[seller],
            "sector": sectors[product],
            "to_region": regions[buyer],
            "value": by_seller[seller, product, buyer],
        }
    )


def spillover_multipliers(model: Model) -> pd.DataFrame:
    home, elsewhere = map(model.mean_by_region, _home_and_elsewhere(model, np.ones(1)))
    added_home, added_elsewhere = _home_and_elsewhere(model, model.per_unit("value_added"))
    return _frame(
        model,
        output_multiplier=home + elsewhere,
        home_output_multiplier=home,
        spillover_output_multiplier=elsewhere,
        home_value_added_multiplier=model.mean_by_region(added_home),
        spillover_value_added_multiplier=model.mean_by_region(added_elsewhere),
    )


def export_content(model: Model) -> pd.DataFrame:
    home, elsewhere = _home_and_elsewhere(model, model.per_unit("value_added"))
    imported, taxed = model.solve_left(np.array([model.imported, model.per_unit("product_taxes")]))
    return _frame(
        model,
        gross_exports=model.by_region(model.exports),
        own_value_added=model.by_region(home * model.exports),
        other_regions_value_added=model.by_region(elsewhere * model.exports),
        import_content=model.by_region(imported * model.exports),
        tax_content=model.by_region(taxed * model.exports),
    )


def export_origins(model: Model) -> pd.DataFrame:
    output = model.solve(model.one_region_each(model.exports))
    direct, added = model.at_home(output), model.per_unit("value_added")
    return _frame(
        model,
        direct_value_added=model.by_region(added * direct),
        indirect_value_added=model.by_region(added * (output.sum(axis=0) - direct)),
    )


def _home_and_elsewhere(model: Model, coefficients: Array) -> tuple[Array, Array]:
    everywhere = np.broadcast_to(coefficients, model.output.shape)
    by_earner = model.solve_left(model.one_region_each(everywhere))
    home = model.at_home(by_earner)
    return home, by_earner.sum(axis=0) - home


def _frame(model: Model, **figures: Array) -> pd.DataFrame:
    labels = {
        "region": np.repeat(model.regions, len(model.sectors)),
        "sector": model.sectors * len(model.regions),
    }
    return pd.DataFrame(labels | {name: values.ravel() for name, values in figures.items()})
