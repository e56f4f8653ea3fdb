"""A synthetic country: invented, seeded, and of any size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ioanalytics.table.accounts import sector_accounts
from ioanalytics.table.arrays import Array, Codes, ratio, shares
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError
from ioanalytics.table.model import Label, Table
from ioanalytics.table.rules import add_block

NATION = "SYN"
_UNIT = "million synthetic crowns"
_FINAL = ("households", "government", "capital")
_COMPONENTS = ("wages", "surplus")
_SYLLABLES = ("ba", "dor", "el", "fen", "gal", "ith", "ko", "lum", "mar", "nes", "or", "tav", "zi")


@dataclass(frozen=True)
class SyntheticEconomy:
    """Balanced tables of provinces and their nation, for each of `years`.

    Sizes are log-normal, about half of all flows are zero, and small provinces lack some
    sectors. Provinces vary the national technology and buy locally by their own rule, which none
    of the estimation methods knows. Nothing measured on it is evidence about real economies.

    >>> economy = SyntheticEconomy(regions=3, sectors=5)
    >>> economy.national(2020), len(economy.accounts(2020))
    (<Table SYN/2020: symmetric, 5 sectors>, 3)
    """

    regions: int = 8
    sectors: int = 12
    years: Sequence[int] = (2020,)
    seed: int = 0

    def __post_init__(self) -> None:
        if self.regions < 1 or self.sectors < 2 or not self.years:
            raise InputError("A synthetic economy needs a region, two sectors and a year.")

    @property
    def sector_codes(self) -> Codes:
        return tuple(f"S{at + 1:0{max(2, len(str(self.sectors)))}}" for at in range(self.sectors))

    @property
    def region_codes(self) -> Codes:
        width = max(2, len(str(self.regions)))
        return tuple(f"{NATION}-{at + 1:0{width}}" for at in range(self.regions))

    def region_names(self) -> pd.DataFrame:
        """The regions file: `code`, `name`, `parent`."""
        rng = self._random(0)
        names = ["".join(rng.choice(_SYLLABLES, 3)).title() for _ in self.region_codes]
        return pd.DataFrame(
            {
                "code": [NATION, *self.region_codes],
                "name": ["Synthetic country", *(f"{name} (synthetic)" for name in names)],
                "parent": [None, *[NATION] * self.regions],
            }
        )

    def coefficients(self) -> Array:
        """The total input coefficients that every province's technology varies around."""
        rng, count = self._random(1), self.sectors
        popularity = rng.lognormal(0, 1, count)
        used = rng.random((count, count)) < np.clip(0.45 * popularity, 0.05, 0.95)[:, None]
        weights = rng.lognormal(0, 1.3, (count, count)) * popularity[:, None] * used
        weights[np.diag_indices(count)] += (weights.sum(axis=0) + 1) * rng.uniform(0.05, 0.4, count)
        return shares(weights, axis=0) * rng.uniform(0.25, 0.72, count)

    def surveys(self, year: int) -> list[Table]:
        """The provinces' true tables, with total flows."""
        return list(self._provinces(year))

    def accounts(self, year: int) -> list[Table]:
        """The provinces' output and gross value added."""
        return [
            sector_accounts(table).replace(
                blocks={
                    ("output", ""): table.part("output"),
                    ("value_added", ""): Block.row(
                        "gross", table.sectors, table.by_sector("value_added")
                    ),
                }
            )
            for table in self._provinces(year)
        ]

    def national(self, year: int) -> Table:
        """The sum of the provinces, without the trade among them."""
        blocks: dict[tuple[str, str], Block] = {}
        for table in self._provinces(year):
            for key, block in table.blocks.items():
                kept = block.cols_with("abroad") if key[0] in ("exports", "imports") else block
                add_block(blocks, key, kept)
        return table.replace(region=NATION, blocks=blocks)

    def _random(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, *stream])

    def _outputs(self, year: int, technology: Array) -> Array:
        """Output by province and sector."""
        rng, shape = self._random(2), (self.regions, self.sectors)
        national = rng.lognormal(9, 1, self.sectors)
        for _ in range(30):
            national = np.maximum(national, 1.5 * technology @ national)
        size = rng.lognormal(0, 0.9, self.regions)[:, None]
        location = size * np.exp(rng.normal(0, 1, shape) * rng.uniform(0.15, 1.2, self.sectors))
        faint = ratio(location, size) < 0.3
        location[faint & (rng.random(shape) < 0.6) & (size < size.max())] = 0
        elapsed = year - self.years[0]
        growth = np.exp(elapsed * rng.normal(0, 0.01, shape)) * 1.04**elapsed
        return np.asarray(shares(location, axis=0) * national * growth)

    def _provinces(self, year: int) -> Iterator[Table]:
        technology, codes = self.coefficients(), self.sector_codes
        output = self._outputs(year, technology)
        rng, count = self._random(3), self.sectors
        drift = 1 + 0.08 * np.sin((year - self.years[0]) / 4 + rng.uniform(0, 6, count))
        import_share = rng.beta(1, 5, count) * drift * 0.8
        export_share = rng.beta(1, 5, count) * 0.5
        tradability = rng.uniform(0.05, 0.9, count)
        composition = rng.dirichlet([2, 0.5, 0.8], count)
        wage_share, jobs = rng.uniform(0.3, 0.7, count), rng.lognormal(0, 0.6, count)

        def flows_of(at: int) -> Array:
            province_rng = self._random(4, at)
            varied = shares(technology * province_rng.lognormal(0, 0.25, technology.shape), axis=0)
            costs = technology.sum(axis=0) * province_rng.uniform(0.85, 1.15, count)
            return np.asarray(varied * costs * output[at])

        used = np.array([flows_of(at).sum(axis=1) for at in range(self.regions)])
        supply = output * (1 - export_share)
        # Imports are raised where industry alone would use up all that the nation makes.
        made_share = np.minimum(
            1 - import_share, ratio(supply.sum(axis=0), 1.1 * used.sum(axis=0), 1)
        )
        final = np.outer(
            shares(output.sum(axis=1), axis=0), supply.sum(axis=0) / made_share - used.sum(axis=0)
        )
        demand = (used + final) * made_share
        local = np.minimum(supply, demand) * (1 - tradability * (self.regions > 1))
        labels = {code: Label(f"Synthetic sector {code[1:]}") for code in codes}
        for at, region in enumerate(self.region_codes):
            flows = flows_of(at)
            added = output[at] - flows.sum(axis=0)
            sold = [output[at] - supply[at], supply[at] - local[at]]
            bought = [used[at] + final[at] - demand[at], demand[at] - local[at]]
            partners = ("abroad", "regions")
            incomes = np.array([wage_share, 1 - wage_share]) * added
            blocks = {
                ("intermediate", "total"): Block(codes, codes, flows),
                ("final", "total"): Block(codes, _FINAL, final[at][:, None] * composition),
                ("exports", "total"): Block(codes, partners, np.array(sold).T),
                ("imports", ""): Block(codes, partners, np.array(bought).T),
                ("value_added", ""): Block(_COMPONENTS, codes, incomes),
                ("output", ""): Block.row("output", codes, output[at]),
                ("satellite", ""): Block.row("employment", codes, jobs * output[at]),
            }
            yield Table(
                region=region,
                year=year,
                sectors=codes,
                products=codes,
                blocks=blocks,
                unit=_UNIT,
                axis="industry",
                sector_labels=labels,
            )
