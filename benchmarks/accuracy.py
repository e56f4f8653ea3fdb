"""Measure the methods against real provincial tables: `python benchmarks/accuracy.py DATA WHAT`.

DATA holds `china/` (national, accounts, survey, map_to_41.csv) and `mexico/` (national, accounts,
official) in the long format. WHAT is `methods`, `auto`, `bands` or `inflows`.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import ioanalytics as io
from ioanalytics.regionalize.intervals import band_of, coverage, effect_ratios


class Case(NamedTuple):
    sample: str
    national: io.Table
    accounts: io.Table
    truth: io.Table


def read_cases(folder: Path) -> list[Case]:
    cases = []
    for country, truth in (("china", "survey"), ("mexico", "official")):
        nations, accounts, truths = (
            io.tables_from_long(pd.read_parquet(folder / country / f"{name}.parquet"))
            for name in ("national", "accounts", truth)
        )
        by_year = {table.year: table for table in nations}
        cases += [
            Case(f"{country.title()} {province.year}", by_year[province.year], province, known)
            for province, known in zip(accounts, truths, strict=True)
        ]
    return cases


def estimates(cases: list[Case], method: str) -> Iterator[tuple[Case, io.Table]]:
    for case in cases:
        if case.sample.startswith("China") or not method.startswith(("cb", "charm")):
            yield case, io.regionalize_table(case.national, case.accounts, method)


def mean_errors(pairs: Iterator[tuple[Case, io.Table]]) -> "pd.Series[float]":
    errors = [(case.sample, io.compare(table, case.truth).error()) for case, table in pairs]
    return pd.DataFrame(errors, columns=["sample", "mape"]).groupby("sample")["mape"].mean()


def methods(cases: list[Case], _: Path) -> pd.DataFrame:
    found = pd.DataFrame(
        {m: mean_errors(estimates(cases, m)) for m in io.list_methods()["method"]}
    ).T
    return found.loc[found.iloc[:, :2].mean(axis=1).sort_values().index]


def with_trade(truth: io.Table) -> io.Table:
    """Accounts with exports and imports by product, and nothing else of the table."""
    blocks = {
        key: block for key, block in truth.blocks.items() if key[0] in ("output", "value_added")
    }
    trade = {("exports", "total"): truth.part("exports"), ("imports", ""): truth.imports()}
    return truth.replace(blocks=blocks | trade)


def on_41_sectors(cases: list[Case], folder: Path) -> list[Case]:
    groups = pd.read_csv(folder / "china" / "map_to_41.csv", dtype=str)
    maps = {
        int(str(year)): dict(zip(lines["code"], lines["group"], strict=True))
        for year, lines in groups.groupby("year")
    }
    return [
        Case(case.sample, *(io.aggregate_sectors(table, maps[table.year]) for table in case[1:]))
        for case in cases
        if case.sample.startswith("China")
    ]


def auto(cases: list[Case], folder: Path) -> pd.DataFrame:
    def given(
        some: list[Case], related: Callable[[Case, Case], bool]
    ) -> Iterator[tuple[Case, io.Table]]:
        for case in some:
            surveys = [other.truth for other in some if related(case, other)]
            yield case, io.regionalize_table(case.national, case.accounts, surveys=surveys)

    def is_peer(case: Case, other: Case) -> bool:
        return other is not case and other.sample == case.sample

    def is_other_year(case: Case, other: Case) -> bool:
        return other is not case and other.truth.region == case.truth.region

    traded = [case._replace(accounts=with_trade(case.truth)) for case in cases]
    rows = {
        "accounts alone": estimates(cases, "auto"),
        "with trade by product": estimates(traded, "auto"),
        "with the other provinces' tables": given(cases, is_peer),
        "with its own table of the other year": given(on_41_sectors(cases, folder), is_other_year),
    }
    return pd.DataFrame({name: mean_errors(pairs) for name, pairs in rows.items()}).T


def bands(cases: list[Case], _: Path) -> pd.DataFrame:
    """Each method's band, and its coverage when the region, or the whole country, is left out."""
    rows = {}
    for method in io.list_methods()["method"]:
        ratios = [
            (case, effect_ratios(table, case.truth)) for case, table in estimates(cases, method)
        ]
        row = rows[method] = band_of([effects for _, effects in ratios])._asdict()
        for name, width in (("region", None), ("country", 2)):
            places = [case.truth.region[:width] for case, _ in ratios]
            for country in ("CN", "MX") if len(set(places)) > 1 else ():
                reached = [
                    coverage(
                        band_of(
                            [r for p, (_, r) in zip(places, ratios, strict=True) if p != place]
                        ),
                        [effects],
                    )
                    for place, (_, effects) in zip(places, ratios, strict=True)
                    if place.startswith(country)
                ]
                row[f"{country} without its {name}"] = (
                    float(np.mean(reached)) if reached else np.nan
                )
    return pd.DataFrame(rows).T


def inflows(cases: list[Case], _: Path) -> pd.DataFrame:
    """Each province's purchases from other provinces, estimated against published."""
    rows = {}
    for sample in sorted({case.sample for case in cases}):
        chosen = [case for case in cases if case.sample == sample]
        model = io.estimate_interregional(chosen[0].national, [case.accounts for case in chosen])
        ours = np.array([table.use_of("regions") for table in model.tables])
        theirs = np.array([case.truth.imports().cols_with("regions").row_sums() for case in chosen])
        rows[sample] = {
            "estimated / published": ours.sum() / theirs.sum(),
            "stpe by province": io.error_measures(ours.sum(axis=1), theirs.sum(axis=1))["stpe"],
            "stpe by province and product": io.error_measures(ours, theirs)["stpe"],
            "correlation": np.corrcoef(ours.ravel(), theirs.ravel())[0, 1],
            "mape of multipliers": mean_errors(zip(chosen, model.tables, strict=True)).iloc[0],
        }
    return pd.DataFrame(rows).T


def main() -> None:
    folder, what = Path(sys.argv[1]), sys.argv[2]
    measure = {"methods": methods, "auto": auto, "bands": bands, "inflows": inflows}[what]
    print(measure(read_cases(folder), folder).round(2).to_string(na_rep=""))


if __name__ == "__main__":
    main()
