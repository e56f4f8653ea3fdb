"""Measure the methods against real provincial tables: `python benchmarks/accuracy.py DATA WHAT`.

DATA holds `china/` (national, accounts, survey, map_to_41.csv) and `mexico/` (national, accounts,
official) in the long format. WHAT is `methods`, `auto`, `bands`, `inflows`, `ghosh`, `withheld`,
`imports` or `exports`, which also need `scotland/`, `canada/`, `japan/` and each folder's
`total_imports.csv` and `total_exports.csv`.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import ioanalytics as io
from ioanalytics.analysis.coefficients import system_of
from ioanalytics.analysis.export_content import compute_export_content
from ioanalytics.regionalize.export_intervals import export_intervals
from ioanalytics.regionalize.intervals import (
    TOTAL_IMPORTS_BAND,
    band_of,
    coverage,
    default_band_of,
    effect_ratios,
    multiplier_intervals,
)
from ioanalytics.table.arrays import ratio

COUNTRIES = ("china", "mexico", "scotland", "canada", "japan")


class Case(NamedTuple):
    sample: str
    national: io.Table
    accounts: io.Table
    truth: io.Table


def read_cases(folder: Path, countries: Sequence[str] = COUNTRIES[:2]) -> list[Case]:
    cases = []
    for country in countries:
        truth = "official" if country == "mexico" else "survey"
        nations, accounts, truths = (
            io.tables_from_long(pd.read_parquet(folder / country / f"{name}.parquet"))
            for name in ("national", "accounts", truth)
        )
        by_year = {table.year: table for table in nations}
        cases += [
            Case(
                f"{country.title()} {province.year}",
                by_year.get(province.year, nations[-1]),
                province,
                known,
            )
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


def with_totals(cases: list[Case], folder: Path, *flows: str) -> list[Case]:
    """The accounts with their true totals of `exports` abroad or of `imports`."""
    paths = (path for flow in flows for path in sorted(folder.glob(f"*/total_{flow}.csv")))
    totals = pd.concat(map(pd.read_csv, paths))
    completed = []
    for case in cases:
        is_its = (totals["region"] == case.truth.region) & (totals["year"] == case.truth.year)
        (accounts,) = io.tables_from_long(pd.concat([io.to_long(case.accounts), totals[is_its]]))
        completed.append(case._replace(accounts=accounts))
    return completed


def imports(_: list[Case], folder: Path) -> pd.DataFrame:
    """Errors in five countries, and the share of true multipliers inside the stored intervals."""
    columns = {}
    for country in COUNTRIES:
        alone = read_cases(folder, [country])
        variants = {
            "flq": ("flq", alone),
            "auto": ("auto", alone),
            "auto with total imports": ("auto", with_totals(alone, folder, "imports")),
        }
        column: dict[str, float] = {}
        columns[country] = column
        for name, (method, cases) in variants.items():
            pairs = list(estimates(cases, method))
            errors = [io.compare(table, case.truth).error() for case, table in pairs]
            column[name] = float(np.mean(errors))
            band = io.default_error_band(method)
            for label, used in {"coverage": band, "coverage, narrowed": TOTAL_IMPORTS_BAND}.items():
                if used and (label == "coverage" or "imports" in name):
                    inside = [_is_inside(table, case.truth, used) for case, table in pairs]
                    column[f"{name}: {label}"] = 100 * np.concatenate(inside).mean()
        measured = band_of([effect_ratios(table, case.truth) for case, table in pairs])
        column |= {f"{name}: {end}": factor for end, factor in measured._asdict().items()}
    return pd.DataFrame(columns)


def _is_inside(estimate: io.Table, truth: io.Table, band: io.ErrorBand) -> "np.ndarray":
    true = io.multipliers(truth)["output_multiplier"].to_numpy()
    _, low, high = multiplier_intervals(system_of(estimate), band)["output"]
    return np.asarray((low <= true) & (true <= high))[truth.output > 0]


def exports(_: list[Case], folder: Path) -> pd.DataFrame:
    """The median error of provinces' exports, and the share of true figures in their intervals."""
    everything, columns = read_cases(folder, COUNTRIES), {}
    for sample in dict.fromkeys(case.sample for case in everything):
        alone = [case for case in everything if case.sample == sample]
        variants = {
            "accounts alone": alone,
            "total imports": with_totals(alone, folder, "imports"),
            "total exports": with_totals(alone, folder, "exports"),
            "both totals": with_totals(alone, folder, "exports", "imports"),
        }
        column: dict[tuple[str, str], float] = {}
        for given, cases in variants.items():
            for name, values in pd.DataFrame(map(_export_errors, cases)).items():
                is_coverage = str(name).startswith("inside")
                column[str(name), given] = 100 * (values.mean() if is_coverage else values.median())
        for given in ("accounts alone", "total imports", "both totals"):
            column |= {(name, given): v for name, v in _joint_errors(variants[given]).items()}
        columns[sample] = column
    return pd.DataFrame(columns).sort_index(level=0, sort_remaining=False)


def _export_errors(case: Case) -> dict[str, float]:
    table = io.regionalize_table(case.national, case.accounts)
    system = system_of(table)
    ours, true = compute_export_content(system), compute_export_content(system_of(case.truth))
    assert table.estimate is not None
    ends = export_intervals(table.estimate, ours, table.value_added.sum())
    outside = true["domestic_value_added"].sum()
    abroad = np.nansum(true["value_added_abroad"]) or np.nan
    found = {
        "error: value added in outside sales": abs(
            ours["domestic_value_added"].sum() / outside - 1
        ),
        "error: value added abroad": abs(ours["value_added_abroad"].sum() / abroad - 1),
    }
    for name, value in (
        ("domestic_value_added", outside),
        ("domestic_value_added_share", outside / true["gross_exports"].sum()),
        ("value_added_abroad", abroad),
    ):
        is_inside = ends[f"{name}_low"] <= value <= ends[f"{name}_high"]
        found[f"inside: {name}"] = np.nan if np.isnan(value) else is_inside
    band = default_band_of(table.estimate)[0]
    assert band is not None
    multipliers = io.multipliers(case.truth)[case.truth.output > 0]
    for name, interval in multiplier_intervals(system, band).items():
        _, low, high = (ends[case.truth.output > 0] for ends in interval)
        if name != "output" and (known := multipliers[f"{name}_multiplier"]).notna().all():
            found[f"inside: {name}_multiplier"] = known.between(low, high).mean()
    return found


def _joint_errors(cases: list[Case]) -> dict[str, float]:
    model = io.estimate_interregional(cases[0].national, [case.accounts for case in cases])
    pairs = list(zip(cases, model.tables, strict=False))
    errors = []
    for case, table in pairs:
        ours = table.part("exports", "domestic").cols_with("regions").values.sum()
        true = system_of(case.truth).table.part("exports", "domestic").cols_without("abroad")
        # The model scales each province to the nation, so the truth is scaled alike.
        scaled = true.row_sums() @ ratio(table.output, case.truth.output)
        tells_apart = {"abroad", "regions"} <= set(case.truth.part("exports").cols)
        errors.append(abs(ours / scaled - 1) if tells_apart else np.nan)
    return {
        "joint: mape of multipliers": mean_errors(iter(pairs)).iloc[0],
        "joint: sales to other provinces": 100 * pd.Series(errors).median(),
    }


def ghosh(cases: list[Case], folder: Path) -> pd.DataFrame:
    """Delta without a survey: how often it ends on a boundary, and how it fares."""
    one_year = io.calibrate_by_ghosh([(case.national, case.accounts) for case in cases], step=0.05)
    china = on_41_sectors(cases, folder)
    pairs = list(zip(china[::2], china[1::2], strict=True))
    two_year = io.calibrate_by_ghosh([(a.national, a.accounts, b.accounts) for a, b in pairs])
    fitted = two_year.deltas["delta"][:-1]
    surveyed = io.calibrate([first[1:] for first, _ in pairs]).deltas["delta"][:-1]

    def error(deltas: Iterable[float]) -> float:
        tables = (
            (case, io.regionalize_table(case.national, case.accounts, "flq", delta=delta))
            for pair, delta in zip(pairs, deltas, strict=False)
            for case in pair
        )
        return float(mean_errors(tables).mean())

    figures = {
        "one year: share at 0": (one_year.deltas["delta"][:-1] == 0).mean(),
        "two years: share on a boundary": fitted.isin([0, 0.99]).mean(),
        "two years: correlation with the survey's": fitted.corr(surveyed),
        "two years: mape of multipliers": error(fitted),
        "delta 0.25: mape of multipliers": error(repeat(0.25)),
    }
    return pd.Series(figures).to_frame("value")


def withheld(cases: list[Case], folder: Path) -> pd.DataFrame:
    """A tenth of China's value added of 2017 withheld at random: the `stpe` of its estimates."""
    china = on_41_sectors(cases, folder)
    earlier, truths = ([case.accounts for case in china[start::2]] for start in (0, 1))
    true = np.array([table.value_added for table in truths])
    hidden = np.random.default_rng(0).random(true.shape) < 0.1
    sectors = truths[0].sectors

    def accounts(region: str, values: "np.ndarray", total: float) -> io.Table:
        table = io.table_from_frames(region, 2017, value_added=pd.Series(values, sectors))
        return table.replace(
            printed_totals=[io.PrintedTotal("value_added", "gross", sectors, total)]
        )

    given = [
        accounts(table.region, np.where(is_hidden, np.nan, values), values.sum())
        for table, values, is_hidden in zip(truths, true, hidden, strict=True)
    ]
    given.append(accounts("CN", true.sum(axis=0), true.sum()))
    guesses = {"the national mix alone": np.outer(true.sum(axis=1), true.sum(axis=0)) / true.sum()}
    for name, other_years in (("printed totals", []), ("printed totals and 2012", earlier)):
        filled = io.fill_accounts(given, other_years=other_years).tables[:-1]
        guesses[name] = np.array([table.value_added for table in filled])
    errors = {k: io.error_measures(v[hidden], true[hidden])["stpe"] for k, v in guesses.items()}
    return pd.Series(errors).to_frame("stpe")


def main() -> None:
    folder, what = Path(sys.argv[1]), sys.argv[2]
    measures = (methods, auto, bands, inflows, imports, exports, ghosh, withheld)
    measure = {each.__name__: each for each in measures}[what]
    print(measure(read_cases(folder), folder).round(2).to_string(na_rep=""))


if __name__ == "__main__":
    main()
