"""Hypothetical extraction (Miller and Blair 2009, ch. 12)."""

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.table import Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.display import with_notes


def extraction(table: Table, basis: str = "domestic") -> pd.DataFrame:
    """The output that all sectors would lose if one stopped buying from them, or selling to them.

    `backward_extraction` is `x_j (Σ_i L_ij - 1) / L_jj`, and `forward_extraction` is `x_i (Σ_j G_ij
    - 1) / G_ii` with the Ghosh inverse `G`. They equal the fall in output when the sector's column
    of `A`, or its row of `B`, is set to zero (Miller and Blair 2009, ch. 12).

    Args:
        table: A symmetric or supply-use table.
        basis: "domestic" flows, "total" flows, or total flows over "supply" (output plus imports).

    Returns:
        Both figures by sector. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> flows = pd.DataFrame([[0.0, 10.0], [0.0, 0.0]], index=["a", "b"], columns=["a", "b"])
    >>> output = pd.Series({"a": 100.0, "b": 40.0})
    >>> table = table_from_frames("X", 2020, intermediate=flows, output=output, origin="domestic")
    >>> extraction(table).loc["b"].tolist()
    [10.0, 0.0]
    """
    system = system_of(table, basis)
    frame = pd.DataFrame(compute_extraction(system), index=pd.Index(system.table.sectors))
    return with_notes(frame.rename_axis("sector"), system.notes)


def compute_extraction(system: System) -> Columns:
    inverse, base = system.inverse, system.base
    supplied, ghosh_diagonal = system.ghosh_sums_and_diagonal
    return {
        "backward_extraction": base * (inverse.sum(axis=0) - 1) / np.diagonal(inverse),
        "forward_extraction": base * (supplied - 1) / ghosh_diagonal,
    }
