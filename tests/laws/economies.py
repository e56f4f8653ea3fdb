"""Random small economies as plain long frames. They use none of the product's arithmetic."""

import dataclasses
from dataclasses import dataclass

import numpy as np
import pandas as pd
from hypothesis import strategies as st

import ioanalytics as io

SECTORS = ("farm", "fuel", "mill", "trade")
PROVINCES = ("N-1", "N-2", "N-3")
COUNTRIES = ("DE", "FR", "ROW")
COLUMNS = ["region", "year", "block", "origin", "row_code", "col_code", "value", "unit"]
MONEY, JOBS = "million euros", "thousand persons"
YEAR = 2020


@dataclass(frozen=True)
class Economy:
    """A nation with its provinces, and a world. Each flag adds one awkward feature."""

    seed: int = 0
    has_loss: bool = False
    has_idle_sector: bool = False
    has_withheld_cell: bool = False
    gives_output: bool = False
    gives_trade: bool = False
    is_coarse: bool = False
    is_supply_use: bool = False
    overstated: float = 1.0

    def revised(self):
        return dataclasses.replace(self, seed=self.seed + 1)

    def _national_figures(self):
        rng = np.random.default_rng(self.seed)
        output = rng.uniform(200, 600, 4)
        costs = rng.uniform(0.3, 0.5, 4)
        if self.has_loss:
            output[1], costs[1] = 100, 1.1
        # Sellers share in proportion to their output, so that each has some left for final use.
        weights = rng.uniform(0.5, 1.5, (4, 4)) * output[:, None]
        flows = weights / weights.sum(axis=0) * costs * output
        exports, imports = (rng.uniform(0.05, 0.2, 4) * output for _ in range(2))
        final = output + imports - exports - flows.sum(axis=1)
        jobs = rng.uniform(0.01, 0.03, 4) * output
        return output, flows, final, exports, imports, output * (1 - costs), jobs

    def nation(self, year=YEAR):
        output, flows, final, exports, imports, added, jobs = self._national_figures()
        wages = 0.3 * output
        cells = [
            *matrix("intermediate", "total", SECTORS, SECTORS, flows),
            *matrix(
                "final", "total", SECTORS, ["households", "capital"], np.outer(final, [0.7, 0.3])
            ),
            *matrix("exports", "total", SECTORS, ["abroad"], exports[:, None]),
            *matrix("imports", "", SECTORS, ["abroad"], imports[:, None]),
            *matrix("value_added", "", ["wages", "surplus"], SECTORS, [wages, added - wages]),
            *matrix("output", "", ["output"], SECTORS, [output]),
            *matrix("satellite", "", ["employment"], SECTORS, [jobs]),
        ]
        if self.is_supply_use:
            supply = np.diag(output)
            supply[np.ix_([0, 2], [0, 2])] += [[-10, 10], [10, -10]]
            cells += matrix("supply", "", SECTORS, SECTORS, supply)
        return long("N", year, cells)

    def groups(self):
        """Each national sector's line in the accounts."""
        merged = {"fuel": "industry", "mill": "industry"} if self.is_coarse else {}
        return {code: merged.get(code, code) for code in SECTORS}

    def accounts(self, year=YEAR):
        """The provinces add up to the nation, times `overstated` in farming."""
        output, _, _, exports, _, added, jobs = self._national_figures()
        rng = np.random.default_rng([self.seed, 1])
        shares = rng.dirichlet([6, 6, 6], 4).T
        if self.has_idle_sector:
            shares[:, 0] = [0, 0.4, 0.6]
        shares[:, 0] *= self.overstated
        frames = []
        for region, share in zip(PROVINCES, shares, strict=True):
            lines = {("value_added", "gross"): added * share}
            if self.gives_output:
                lines |= {
                    ("output", "output"): output * share,
                    ("satellite", "employment"): jobs * share,
                }
            cells = []
            for (block, row), values in lines.items():
                summed = pd.Series(values, SECTORS).groupby(self.groups(), sort=False).sum()
                cells += matrix(block, "", [row], summed.index, [summed.to_numpy()])
            if self.gives_trade:
                cells.append(("exports", "total", "all", "abroad", exports @ share))
                cells.append(("imports", "", "all", "outside", 0.4 * output @ share))
            frames.append(long(region, year, cells))
        cells = pd.concat(frames, ignore_index=True)
        if not self.has_withheld_cell:
            return cells
        by_sector = cells[cells["row_code"] != "all"]
        whole = by_sector.groupby([c for c in COLUMNS[1:] if c != "value"], sort=False)[
            "value"
        ].sum()
        is_withheld = cells.eval(
            "region == 'N-2' and block == 'value_added' and col_code == 'trade'"
        )
        cells.loc[is_withheld, "value"] = np.nan
        return pd.concat([cells, whole.reset_index().assign(region="N")], ignore_index=True)

    def world(self, year=YEAR):
        """Three countries. If the economy `gives_trade`, they also trade beyond the table."""
        rng = np.random.default_rng([self.seed, 2])
        lines = pd.MultiIndex.from_product([COUNTRIES, SECTORS])
        users = pd.MultiIndex.from_product([COUNTRIES, ["households"]])
        size = np.repeat([1, 1, 30], len(SECTORS))
        flows = rng.uniform(10, 40, (12, 12)) * np.minimum.outer(size, size)
        final = rng.uniform(300, 600, (12, 3)) * np.minimum.outer(size, [1, 1, 30])
        outside = {
            name: pd.Series(rng.uniform(5, 20, 12), lines)
            for name in ("exports", "imported_inputs")
        }
        return io.multiregion_from_frames(
            year,
            pd.DataFrame(flows, lines, lines),
            pd.DataFrame(final, lines, users),
            unit=MONEY,
            **(outside if self.gives_trade else {}),
        )


def matrix(block, origin, rows, cols, values):
    return [
        (block, origin, row, col, value)
        for row, line in zip(rows, values, strict=True)
        for col, value in zip(cols, line, strict=True)
    ]


def long(region, year, cells):
    rows = [(region, year, *cell, JOBS if cell[0] == "satellite" else MONEY) for cell in cells]
    return pd.DataFrame(rows, columns=COLUMNS)


def with_money_times(cells, factor, **changes):
    is_money = cells["block"] != "satellite"
    return cells.assign(value=cells["value"].mask(is_money, cells["value"] * factor), **changes)


economies = st.builds(
    Economy,
    seed=st.integers(0, 10_000),
    overstated=st.sampled_from([1.0, 1.15]),
    **{field.name: st.booleans() for field in dataclasses.fields(Economy) if field.type is bool},
)
AWKWARD = Economy(1, True, True, True, False, True, True, True, 1.15)
