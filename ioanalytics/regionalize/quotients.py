"""Location quotients: the share of each national coefficient that a region supplies itself."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ioanalytics.regionalize.setting import Setting
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.errors import InputError


class Quotient(NamedTuple):
    """`compute(slq, lam)` gives `q` with sellers down and buyers across, or what broadcasts to it.

    `slq` is each sector's simple quotient, and `lam` Flegg's lambda for each buying sector.
    """

    formula: str
    advice: str
    compute: Callable[[Array, Array], Array]
    uses_delta: bool = False


def _cross_industry(slq: Array, diagonal: Array | float) -> Array:
    quotients = ratio(slq[:, None], slq)
    np.fill_diagonal(quotients, diagonal)
    return quotients


def _flegg(slq: Array, lam: Array) -> Array:
    return lam * _cross_industry(slq, slq)


QUOTIENTS = {
    "slq": Quotient(
        "SLQ_i",
        "The classic baseline; overstates local supply, most of all in small regions.",
        lambda slq, _: slq[:, None],
    ),
    "slq-purchasing": Quotient(
        "SLQ_j",
        "Looks at the buyer alone; for replicating studies that use it.",
        lambda slq, _: slq[None, :],
    ),
    "cilq": Quotient(
        "SLQ_i / SLQ_j, 1 on the diagonal",
        "Weighs seller against buyer, but takes all trade within a sector to be local.",
        lambda slq, _: _cross_industry(slq, 1.0),
    ),
    "acilq": Quotient(
        "SLQ_i / SLQ_j, SLQ_i on the diagonal",
        "The cross-industry quotient with its diagonal mended; no parameter to choose.",
        lambda slq, _: _cross_industry(slq, slq),
    ),
    "rlq": Quotient(
        "SLQ_i / log2(1 + SLQ_j)",
        "Round's compromise between slq and cilq.",
        lambda slq, _: ratio(slq[:, None], np.log2(1 + slq)),
    ),
    "mrlq": Quotient(
        "log2(1 + SLQ_i) / SLQ_j",
        "Round's quotient with the seller damped instead of the buyer.",
        lambda slq, _: ratio(np.log2(1 + slq)[:, None], slq),
    ),
    "flq": Quotient(
        "λ · acilq",
        "The literature's standard: small regions import more. Calibrate delta if you can.",
        _flegg,
        uses_delta=True,
    ),
    "aflq": Quotient(
        "flq · log2(1 + SLQ_j) where SLQ_j > 1",
        "FLQ for regions whose specialized sectors have drawn their suppliers in.",
        lambda slq, lam: _flegg(slq, lam) * np.log2(1 + np.maximum(slq, 1)),
        uses_delta=True,
    ),
    "sflq": Quotient(
        "flq with a δ_j for each buying sector",
        "FLQ when survey tables of several regions can calibrate each sector.",
        _flegg,
        uses_delta=True,
    ),
}


def local_shares(setting: Setting, name: str) -> Array:
    """`min(q, 1)` for every cell, so that no purchase from other regions is negative."""
    regional, national = setting.sizes
    by_sector = not isinstance(setting.options.delta, int | float)
    if by_sector and QUOTIENTS[name].uses_delta and name != "sflq":
        raise InputError(f"Only sflq takes a delta for each sector; give {name} one number.")
    slq = ratio(regional / regional.sum(), national / national.sum())
    deltas = setting.options.deltas(setting.sectors)
    lam = np.log2(1 + regional.sum() / national.sum()) ** deltas
    capped = np.minimum(QUOTIENTS[name].compute(slq, lam), 1)
    return np.broadcast_to(capped, (len(slq), len(slq))) * (setting.output > 0)[:, None]
