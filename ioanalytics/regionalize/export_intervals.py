"""80% intervals for the value added in an estimated region's exports.

The factors were set from the errors of `auto` on China's provinces. Each pair is for accounts
alone, and for accounts with total imports.
"""

import numpy as np

from ioanalytics.table import Note
from ioanalytics.table.arrays import Columns, ratio
from ioanalytics.table.estimate import Estimate

_ODDS_OF_THE_SHARE = {False: 2.0, True: 1.6}
_IN_SALES_OUTSIDE = {False: 1.7, True: 1.5}
_ABROAD_WITH_FIGURES = {False: (0.75, 1.4), True: (0.8, 1.25)}
_ABROAD_WITHOUT_FIGURES = (0.25, 1.5)
_WORTH_A_WARNING = 0.2
"""Where less of the exports abroad is unsupported, such as the services beside a list of goods,
the interval is hardly wider for it."""


def abroad_factors(estimate: Estimate) -> tuple[float, float]:
    """The factors on value added in exports abroad, by the share that no figure supports."""
    weights = np.array([1 - estimate.unsupported_share, estimate.unsupported_share])
    low, high = weights @ [_ABROAD_WITH_FIGURES[estimate.knows_imports], _ABROAD_WITHOUT_FIGURES]
    return float(low), float(high)


def export_intervals(estimate: Estimate, content: Columns, earned: float) -> dict[str, float]:
    """The ends `NAME_low` and `NAME_high` around the totals of a table's export `content`.

    Value added in exports is at most all that the region `earned`, and at most known exports.
    """
    names = ("gross_exports", "domestic_value_added", "exports_abroad", "value_added_abroad")
    gross, added, abroad, added_abroad = (float(content[name].sum()) for name in names)
    most_abroad = earned if estimate.unsupported_share else min(earned, abroad)
    spread = _IN_SALES_OUTSIDE[estimate.knows_imports]
    share = float(ratio(added, gross, np.nan))
    odds = _ODDS_OF_THE_SHARE[estimate.knows_imports] ** np.array([-1.0, 1.0])
    odds *= share / (1 - share) if 0 < share < 1 else np.nan
    intervals = {
        "value_added_abroad": _around(added_abroad, abroad_factors(estimate), most_abroad),
        "domestic_value_added": _around(added, (1 / spread, spread), earned),
        "domestic_value_added_share": (share, share) if np.isclose(share, 1) else odds / (1 + odds),
    }
    return {
        f"{name}_{end}": float(value)
        for name, ends in intervals.items()
        for end, value in zip(("low", "high"), ends, strict=True)
    }


def interval_notes(estimate: Estimate, is_known: bool) -> list[Note]:
    """How wide the interval of exports abroad is, and which figure would narrow it."""
    notes = []
    if is_known and estimate.unsupported_share > _WORTH_A_WARNING:
        low, high = abroad_factors(estimate)
        narrow = _ABROAD_WITH_FIGURES[estimate.knows_imports]
        text = (
            "Exports abroad are estimated from the nation's export shares, so the value added in "
            f"them may be {low:.2g} to {high:.2g} times the figure shown (80% interval). Each "
            f"province's total exports abroad would narrow that to {narrow[0]}-{narrow[1]} times. "
            "Customs offices publish these totals; add them with `exports=`."
        )
        notes.append(Note("exports-abroad-estimated", text))
    if estimate.method != "auto":
        text = (
            "The intervals of exports were measured for the method auto. The errors of "
            f"{estimate.method} may be larger."
        )
        notes.append(Note("export-intervals", text))
    return notes


def _around(value: float, factors: tuple[float, float], most: float) -> tuple[float, float]:
    low, high = sorted(value * factor for factor in factors)
    return low, min(high, max(most, value))
