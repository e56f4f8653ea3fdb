"""Structural decomposition, as the mean of the two polar forms (Dietzenbacher and Los 1998)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ioanalytics.analysis.coefficients import System, system_of
from ioanalytics.analysis.figures import satellite_figures
from ioanalytics.analysis.leontief import checked_inverse
from ioanalytics.table import Note, Table
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, ratio
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.meaning import in_unit_of, prices_in_words
from ioanalytics.table.model import require_table
from ioanalytics.table.precision import DUST
from ioanalytics.transform.imports import has_imports_by_product
from ioanalytics.transform.price_indices import price_year

Pair = tuple[Array, Array]
"""Something in the earlier and in the later year."""


class _Inverses(NamedTuple):
    """`L` of each year, and with one year's import shares on the other's technology."""

    before: Array
    after: Array
    later_shares: Array
    later_technology: Array


class _Demand(NamedTuple):
    """Demand for products of any origin, and the share of it that is made here, if not all.

    Each has a row for each kind of demand, such as final use at home and exports.
    """

    total: Pair
    domestic_share: Pair | None


class _OutputEffects(NamedTuple):
    """Each year's output, and the steps between them in the two polar orders."""

    output: Pair
    by_factor: dict[str, Pair]


def decompose(before: Table, after: Table) -> pd.DataFrame:
    """Why output, value added, each satellite and value added in exports changed, by sector.

    A figure is `diag(q/x) (I - R∘A)^-1 (s∘f + e)`. Its factors are the `intensity` `q/x`, the
    `import_share` of inputs (`R` is the domestic share), `technology` `A`, the `final_import_share`
    (`s`), and the `mix` and `level` of final use `f` and exports `e` together. For value added in
    exports, mix and level are those of exports. Each effect is the mean of the two polar forms
    (Dietzenbacher and Los 1998), so they add up to the change. `sector` is where the figure arises.

    Args:
        before: The earlier table.
        after: The later table, with the same sectors and at the same prices.

    Returns:
        One row for each `figure`, `factor` and `sector`, with its `value` and `unit`. What was
        assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import table_from_frames
    >>> def economy(year, inputs, output):
    ...     flows, made = pd.DataFrame([[inputs]], ["a"], ["a"]), pd.Series({"a": output})
    ...     return table_from_frames("X", year, origin="domestic", intermediate=flows, output=made)
    >>> change = decompose(economy(2010, 0.0, 100.0), economy(2020, 200.0, 400.0))
    >>> change.set_index("factor")["value"][["technology", "level"]].tolist()
    [150.0, 150.0]
    """
    require_table(before, after)
    before, notes = in_order_of(before, after)
    before, unit_notes = in_unit_of(before, after)
    notes += [note for note in unit_notes if note.topic != "prices-differ"]
    notes += _price_notes(before, after)
    systems = system_of(before), system_of(after)
    by_product = all(has_imports_by_product(system.table) for system in systems)
    if not by_product:
        text = (
            "Imports are not known by product, so a change in import shares is counted as a "
            "change in technology."
        )
        notes.append(Note("imports-in-technology", text))
    inverses = _inverses(systems, by_product)
    of_output = _output_effects(inverses, _final_use(systems, by_product))
    figures, left_out = _figures(systems)
    effects = {name: _effects(systems, pair, of_output) for name, (pair, _) in figures.items()}
    for name, ((first, last), _) in figures.items():
        # A figure in a sector without output has no intensity to carry it.
        effects[name]["intensity"] += last * (systems[1].base == 0) - first * (systems[0].base == 0)
    del effects["output"]["intensity"]
    units = {name: unit for name, (_, unit) in figures.items()}
    if "value_added" in figures and all(system.table.has("exports") for system in systems):
        first, last = (_exports(system)[None] for system in systems)
        of_exports = _output_effects(inverses, _Demand((first, last), None))
        added = figures["value_added"][0]
        effects["value_added_in_exports"] = _effects(systems, added, of_exports)
        units["value_added_in_exports"] = after.unit
    if left_out:
        text = f"Only one of the two years has {listed(left_out)}, which was not decomposed."
        notes.append(Note("missing-figures", text))
    rows = [
        (figure, units[figure], factor, sector, value + 0.0)
        for figure, by_factor in effects.items()
        for factor, values in by_factor.items()
        for sector, value in zip(after.sectors, values.tolist(), strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["figure", "unit", "factor", "sector", "value"])
    return with_notes(frame, [*systems[0].notes, *systems[1].notes, *notes])


def _price_notes(before: Table, after: Table) -> list[Note]:
    if price_year(before) == price_year(after):
        return []
    if all(price_year(table) == table.year for table in (before, after)):
        text = (
            f"{before.title} and {after.title} are at current prices, so inflation and changes in "
            "relative prices are counted as real change. Run `deflate()` first."
        )
        return [Note("current-prices", text)]
    text = (
        f"{before.title} is at {prices_in_words(before)} and {after.title} at "
        f"{prices_in_words(after)}, so price changes are counted as real change. Run `deflate()` "
        "first."
    )
    return [Note("prices-differ", text)]


def _figures(
    systems: tuple[System, System],
) -> tuple[dict[str, tuple[Pair, str | None]], list[str]]:
    """Those that both years have, with their unit; and the names of the others."""
    by_year = []
    for system in systems:
        table = system.table
        found = {"output": (system.base, table.unit)}
        if table.has("value_added"):
            found["value_added"] = table.by_sector("value_added"), table.unit
        by_year.append(found | satellite_figures(table))
    first, last = by_year
    shared = {
        name: ((first[name][0], values), unit)
        for name, (values, unit) in last.items()
        if name in first
    }
    return shared, sorted(first.keys() ^ last.keys())


def _per_unit(systems: tuple[System, System], amounts: Pair) -> Pair:
    """A sector that is absent in one year has the other's coefficients, which is no change."""
    first, last = (ratio(v, s.base, np.nan) for s, v in zip(systems, amounts, strict=True))
    return _filled_from_each_other(first, last, 0.0)


def _filled_from_each_other(first: Array, last: Array, otherwise: float) -> Pair:
    return (
        np.nan_to_num(np.where(np.isnan(first), last, first), nan=otherwise),
        np.nan_to_num(np.where(np.isnan(last), first, last), nan=otherwise),
    )


def _with_shares(domestic: Pair, imported: Pair) -> tuple[Pair, Pair]:
    """Totals and their domestic shares. Where the parts cancel, there is no share to speak of."""
    is_plain = np.all(np.abs(domestic) <= np.abs(np.add(domestic, imported)) * (1 + DUST), axis=0)
    first, last = (d + m * is_plain for d, m in zip(domestic, imported, strict=True))
    found = ratio(domestic[0], first, np.nan), ratio(domestic[1], last, np.nan)
    return (first, last), _filled_from_each_other(*found, 1.0)


def _imported(systems: tuple[System, System], name: str, by_product: bool) -> list[Array]:
    """One block's imported part in each year; for final use, by product only."""
    found: list[Array] = []
    for system in systems:
        table = system.table
        if name == "final":
            imported = table.by_product(name) - table.by_product(name, "domestic")
        else:
            imported = table.part(name).values - system.flows
        found.append(imported * by_product)
    return found


def _inverses(systems: tuple[System, System], by_product: bool) -> _Inverses:
    first, last = _imported(systems, "intermediate", by_product)
    domestic = _per_unit(systems, (systems[0].flows, systems[1].flows))
    technology, share = _with_shares(domestic, _per_unit(systems, (first, last)))
    sectors = systems[1].table.sectors
    mixed = [share[1] * technology[0], share[0] * technology[1]]
    return _Inverses(*(checked_inverse(matrix, sectors) for matrix in (*domestic, *mixed)))


def _exports(system: System) -> Array:
    return np.asarray(system.table.by_product("exports", "domestic") * (system.base != 0))


def _final_use(systems: tuple[System, System], by_product: bool) -> _Demand:
    """All output that is no input, so that a row's residual cannot go missing.

    Only final use at home has an import share. Exports are all made here.
    """
    first, last = (
        np.array([system.base - system.coefficients @ system.base - exports, exports])
        for system, exports in zip(systems, map(_exports, systems), strict=True)
    )
    early, late = (np.array([used, 0 * used]) for used in _imported(systems, "final", by_product))
    return _Demand(*_with_shares((first, last), (early, late)))


def _output_effects(inverses: _Inverses, demand: _Demand) -> _OutputEffects:
    """In the first polar form, factors change from the left; in the second, from the right."""
    level = [float(total.sum()) for total in demand.total]
    if any(size == 0 and total.any() for size, total in zip(level, demand.total, strict=True)):
        raise InputError(
            "Final use or exports add up to 0, so their composition cannot be compared."
        )
    first, last = (ratio(t, size, np.nan) for t, size in zip(demand.total, level, strict=True))
    mix = _filled_from_each_other(first, last, 0.0)
    share = demand.domestic_share or (np.ones(first.shape), np.ones(first.shape))
    early, late = ((share[at] * demand.total[at]).sum(axis=0) for at in (0, 1))
    before, after, later_shares, later_technology = inverses
    of_demand: dict[str, Pair] = {
        "final_import_share": (
            (share[1] - share[0]) * demand.total[0],
            (share[1] - share[0]) * demand.total[1],
        ),
        "mix": (share[1] * (mix[1] - mix[0]) * level[0], share[0] * (mix[1] - mix[0]) * level[1]),
        "level": (
            share[1] * mix[1] * (level[1] - level[0]),
            share[0] * mix[0] * (level[1] - level[0]),
        ),
    }
    by_factor: dict[str, Pair] = {
        "import_share": ((later_shares - before) @ early, (after - later_technology) @ late),
        "technology": ((after - later_shares) @ early, (later_technology - before) @ late),
    }
    for factor, (from_left, from_right) in of_demand.items():
        by_factor[factor] = after @ from_left.sum(axis=0), before @ from_right.sum(axis=0)
    if demand.domestic_share is None:
        del by_factor["final_import_share"]
    return _OutputEffects((before @ early, after @ late), by_factor)


def _effects(
    systems: tuple[System, System], amounts: Pair, of_output: _OutputEffects
) -> dict[str, Array]:
    first, last = _per_unit(systems, amounts)
    early, late = of_output.output
    effects: dict[str, Array] = {"intensity": (last - first) * (early + late) / 2}
    for factor, (from_left, from_right) in of_output.by_factor.items():
        effects[factor] = (last * from_left + first * from_right) / 2
    return effects
