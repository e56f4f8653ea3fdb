"""Who sells each product to whom: a gravity start, balanced to supply and demand."""

from contextlib import suppress

import numpy as np
import pandas as pd

from ioanalytics.balance.scaling import scale_to_totals
from ioanalytics.regionalize.tradability import ODDS_EXPONENT
from ioanalytics.table.arrays import Array, Codes, logit, shares, sigmoid
from ioanalytics.table.errors import ConvergenceError, InputError, listed
from ioanalytics.table.precision import DUST

_EARTH_RADIUS_KM = 6371.0
_OPEN = 1e-3
"""Every route starts with at least this share, since balancing cannot open a closed one."""
_MOST_KEPT = (1.0, 0.99, 0.9)
"""Regions that hardly trade balance very slowly, so the start is opened further until they do."""


def starting_diagonal(self_supply: Array, tradable: Array) -> Array:
    """The regions' self-supply by product, raised for the products that are hardly traded."""
    odds = logit(np.clip(self_supply, _OPEN, 1 - _OPEN))
    return sigmoid(odds - ODDS_EXPONENT * np.log(tradable))


def trade_matrix(
    supply: Array, demand: Array, self_supply: Array, distances: Array, regions: Codes, product: str
) -> Array:
    """Sellers down, buyers across. The diagonal starts from each region's self-supply."""
    if not demand.any():
        return np.zeros(distances.shape)
    pull = supply[:, None] / distances
    np.fill_diagonal(pull, 0)
    sellers = [f"the supply of {product} in {region}" for region in regions]
    buyers = [f"the demand for {product} in {region}" for region in regions]

    def balanced(most_kept: float) -> Array:
        kept = np.minimum(self_supply, most_kept) * (supply > 0)
        start = (shares(pull, axis=0) * (1 - kept) + np.diag(kept)) * demand
        return scale_to_totals(start, supply, demand, sellers, buyers, tolerance=DUST).matrix

    for most_kept in _MOST_KEPT[:-1]:
        with suppress(ConvergenceError):
            return balanced(most_kept)
    return balanced(_MOST_KEPT[-1])


def distance_matrix(given: pd.DataFrame | None, regions: Codes, rest: str | None) -> Array:
    """From rows of `region, to_region, distance` or `region, latitude, longitude`, or a matrix.

    Without any, all are equal. A distance given one way holds both ways. The rest of the country,
    unless listed, lies at the mean distance.
    """
    count = len(regions)
    if given is None:
        return np.ones((count, count))
    if {"region", "latitude", "longitude"} <= set(given.columns):
        given = _great_circles(given)
    elif set(given.columns) & set(given.index) & set(regions):
        wide = given.rename_axis(index="region").reset_index()
        given = wide.melt("region", var_name="to_region", value_name="distance").query(
            "distance > 0"
        )
    if not {"region", "to_region", "distance"} <= set(given.columns):
        raise InputError(
            "Distances need the columns region, to_region and distance; or else region, latitude "
            "and longitude."
        )
    if given.duplicated(["region", "to_region"]).any():
        raise InputError("A region or a pair of regions stands twice in the distances.")
    wide = given.pivot(index="region", columns="to_region", values="distance")
    values = wide.reindex(index=list(regions), columns=list(regions)).to_numpy(dtype=float)
    values = np.where(np.isnan(values), values.T, values)
    np.fill_diagonal(values, np.nan)
    if rest in regions and np.isnan(values[-1]).all():
        values[-1] = values[:, -1] = 1.0 if np.isnan(values).all() else np.nanmean(values)
    np.fill_diagonal(values, 1.0)
    if not (values > 0).all():
        pairs = (f"{regions[a]} to {regions[b]}" for a, b in np.argwhere(~(values > 0)) if a < b)
        raise InputError(f"Give a distance above zero for {listed(pairs, 4) or 'every pair'}.")
    return values


def _great_circles(places: pd.DataFrame) -> pd.DataFrame:
    if not (places["latitude"].abs() <= 90).all() or not (places["longitude"].abs() <= 360).all():
        raise InputError("Coordinates are in degrees: latitude within ±90, longitude within ±360.")
    north, east = (np.radians(places[n].to_numpy(dtype=float)) for n in ("latitude", "longitude"))
    haversine = (
        np.sin((north[:, None] - north) / 2) ** 2
        + np.outer(np.cos(north), np.cos(north)) * np.sin((east[:, None] - east) / 2) ** 2
    )
    codes = places["region"].to_numpy()
    return pd.DataFrame(
        {
            "region": np.repeat(codes, len(codes)),
            "to_region": np.tile(codes, len(codes)),
            "distance": 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1))).ravel(),
        }
    )
