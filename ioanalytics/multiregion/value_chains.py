"""Whose value added is in exports, and where it ends up.

`s` exports to `r`. `B = (I - A)^-1` is global and `L_s` local. `V` is value added per unit of
output, `Y_sr` final sales and `E_sr` gross exports; `#` multiplies by exporting sector; `t ≠ s`.
"""

from functools import cached_property

import numpy as np
import pandas as pd

from ioanalytics.multiregion.flows import MultiRegionTable
from ioanalytics.multiregion.interface import ABROAD, Model
from ioanalytics.multiregion.model import Interregional, model_of
from ioanalytics.table import Note
from ioanalytics.table.arrays import Array, marked, ratio
from ioanalytics.table.checks import TOLERANCE
from ioanalytics.table.display import with_notes
from ioanalytics.table.errors import InputError, listed
from ioanalytics.table.precision import LAST_DIGIT


def value_chains(table: MultiRegionTable | Interregional) -> pd.DataFrame:
    """Each `region`'s gross exports by `sector` and `to_region`, in seven terms that add up.

    The source-based decomposition of Borin and Mancini (2019), with `DVA = V_s L_s # E_sr`:

        directly_absorbed        V_s L_s # (Y_sr + A_sr L_r Y_rr)
        reflected                V_s L_s # A_sr (B Y)_rs
        indirectly_absorbed      the rest of DVA
        domestic_double_counted  V_s B_ss # E_sr - DVA
        foreign_value_added      (Σ_t V_t B_ts B_ss^-1 L_s) # E_sr
        foreign_double_counted   Σ_t V_t B_ts # E_sr - foreign_value_added
        other_content            (u B)_s # E_sr, where u is taxes, margins and outside imports

    `forward_participation` is `DVA - directly_absorbed`, and `backward_participation` the last four
    terms. Buyers outside the table are `abroad`.

    Args:
        table: A multi-region table, or the provinces from `estimate_interregional`.

    Returns:
        One row for each `region`, `sector` and `to_region`. What was assumed is in its
        `attrs["notes"]`.

    >>> from ioanalytics import multiregion_from_frames
    >>> lines = pd.MultiIndex.from_product([["A", "B"], ["goods"]])
    >>> flows = pd.DataFrame([[50, 50], [0, 0]], lines, lines)
    >>> final = pd.DataFrame([[30, 20], [50, 0]], lines, ["A", "B"])
    >>> chains = value_chains(multiregion_from_frames(2020, flows, final))
    >>> chains.loc[0, ["gross_exports", "directly_absorbed", "reflected"]].astype(float).round(9)
    gross_exports        70.0
    directly_absorbed    20.0
    reflected            50.0
    Name: 0, dtype: float64
    """
    chains = Chains(model_of(table))
    return with_notes(_long_frame(chains, chains.terms()), [*table.notes, *chains.notes])


def value_added_flows(table: MultiRegionTable | Interregional) -> pd.DataFrame:
    """The value added that each `region` and `sector` earns in each `to_region`'s sales and use.

    `in_exports` is `V̂ B E`, in what `to_region` exports (Koopman, Powers, Wang and Wei 2010), and
    `in_final_use` is `V̂ B Y`, in what it absorbs (Johnson and Noguera 2012).

    Args:
        table: A multi-region table, or the provinces from `estimate_interregional`.

    Returns:
        One row for each `region`, `sector` and `to_region`. What was assumed is in its
        `attrs["notes"]`.

    >>> from ioanalytics import multiregion_from_frames
    >>> lines = pd.MultiIndex.from_product([["A", "B"], ["goods"]])
    >>> flows = pd.DataFrame([[100, 50], [0, 50]], lines, lines)
    >>> final = pd.DataFrame([[30, 20], [70, 80]], lines, ["A", "B"])
    >>> earned = value_added_flows(multiregion_from_frames(2020, flows, final))
    >>> earned["in_final_use"].round(1).tolist()
    [53.3, 46.7, 46.7, 53.3]
    """
    chains = Chains(model_of(table))
    return with_notes(_long_frame(chains, chains.origins()), [*table.notes, *chains.notes])


def kww_terms(table: MultiRegionTable | Interregional) -> pd.DataFrame:
    """Each `region`'s gross exports in the nine terms of Koopman, Wang and Wei (2014).

    With `F_s = Σ_t V_t B_ts` and sums over `r ≠ s`, in the order of the columns:

        1 V_s B_ss Σ Y_sr         4 V_s Σ B_sr Y_rs            7 F_s Σ Y_sr
        2 V_s Σ B_sr Y_rr         5 V_s Σ B_sr A_rs L_s Y_ss   8 F_s Σ A_sr L_r Y_rr
        3 V_s Σ Σ_t≠r B_sr Y_rt   6 V_s Σ B_sr A_rs L_s E_s    9 F_s Σ A_sr L_r E_r

    With `other_content`, as in `value_chains`, they add up to `gross_exports`.

    Args:
        table: A multi-region table, or the provinces from `estimate_interregional`.

    Returns:
        One row a region. What was assumed is in its `attrs["notes"]`.

    >>> from ioanalytics import multiregion_from_frames
    >>> lines = pd.MultiIndex.from_product([["A", "B"], ["goods"]])
    >>> flows = pd.DataFrame([[50, 50], [0, 0]], lines, lines)
    >>> final = pd.DataFrame([[30, 20], [50, 0]], lines, ["A", "B"])
    >>> kww_terms(multiregion_from_frames(2020, flows, final)).returned_in_final.round(9).tolist()
    [50.0, 0.0]
    """
    chains = Chains(model_of(table))
    frame = pd.DataFrame({"region": chains.model.regions, **chains.nine_terms()})
    return with_notes(frame, [*table.notes, *chains.notes])


class Chains:
    """What the decompositions share. Stacks are by buyer, and `abroad` is the last buyer."""

    def __init__(self, model: Model) -> None:
        if ABROAD in model.regions:
            raise InputError(f"'{ABROAD}' stands for buyers outside the table. Rename that region.")
        self.model = model
        self.buyers = (*model.regions, ABROAD)
        self._is_foreign = np.concatenate([~model.is_home, np.ones_like(model.is_home[:1])])
        self._added = model.per_unit("value_added")
        inputs = self._inputs(model.output)
        final = np.concatenate([model.final_use(), model.exports[None]])
        self._unsold = model.output - inputs.sum(axis=0) - final.sum(axis=0)
        self._stated_final = final
        # Value added adds up only if all output is sold, so what a row misses stays at home.
        self._final = final + ~self._is_foreign * self._unsold
        self._final_exports = self._is_foreign * final
        self._exports = self._final_exports + self._is_foreign * inputs

        spent = model.embodied(np.ones((1, *model.output.shape)))
        self._by_earner = model.solve_left(model.one_region_each(self._added))
        self._other = model.solve_left(1 - spent - self._added)[0]
        self._domestic = model.at_home(self._by_earner)
        self._foreign = (self._by_earner * ~model.is_home).sum(axis=0)

    def terms(self) -> dict[str, Array]:
        """Borin and Mancini's, each by `[buyer, region, sector]`."""
        model, exports = self.model, self._exports
        local = model.solve_locally_left(self._added)
        foreign = model.solve_locally_left(model.first_arrivals(self._added))
        for_importer = self._inputs(model.solve_locally(model.at_home(self._stated_final)))
        for_exporter = self._inputs(model.solve(self._stated_final[:-1]))
        direct = local * (self._final_exports + self._is_foreign * for_importer)
        reflected = local * self._is_foreign * for_exporter
        terms = {
            "gross_exports": exports,
            "directly_absorbed": direct,
            "indirectly_absorbed": local * exports - direct - reflected,
            "reflected": reflected,
            "domestic_double_counted": (self._domestic - local) * exports,
            "foreign_value_added": foreign * exports,
            "foreign_double_counted": (self._foreign - foreign) * exports,
            "other_content": self._other * exports,
            "backward_participation": (1 - local) * exports,
            "forward_participation": local * exports - direct,
        }
        return {name: model.by_region(values) for name, values in terms.items()}

    @cached_property
    def output_by_buyer(self) -> Array:
        """`B Y`: the output that each buyer's final use calls for."""
        return self.model.solve(self._final)

    def origins(self) -> dict[str, Array]:
        """Each by `[exporter or buyer, region, sector]`."""
        model = self.model
        for_exports = model.solve(model.one_region_each(self._exports.sum(axis=0)))
        return {
            "in_exports": model.by_region(self._added * _with_abroad(for_exports)),
            "in_final_use": model.by_region(self._added * self.output_by_buyer),
        }

    def nine_terms(self) -> dict[str, Array]:
        """Koopman, Wang and Wei's, each by exporter."""
        model, is_foreign = self.model, self._is_foreign
        exports, final_exports = self._exports.sum(axis=0), self._final_exports.sum(axis=0)
        for_exports = self._inputs(model.solve_locally(exports))
        for_local_use = self._inputs(model.solve_locally(model.at_home(self._final)))
        embodied_abroad = self._by_earner * ~model.is_home

        def in_exports(values: Array) -> Array:
            return np.asarray(model.by_region(values).sum(axis=1))

        def via_others(sales: Array) -> Array:
            return np.asarray((embodied_abroad * sales).sum(axis=(1, 2)))

        return {
            "gross_exports": in_exports(exports),
            "domestic_in_final": in_exports(self._domestic * final_exports),
            "domestic_in_intermediate": via_others(model.at_home(self._final)),
            "domestic_in_re_exports": via_others(final_exports - self._final[:-1]),
            "returned_in_final": via_others(self._final[:-1]),
            "returned_in_intermediate": via_others(for_local_use[:-1]),
            "domestic_double_counted": via_others(for_exports[:-1]),
            "foreign_in_final": in_exports(self._foreign * final_exports),
            "foreign_in_intermediate": in_exports(
                self._foreign * (is_foreign * for_local_use).sum(axis=0)
            ),
            "foreign_double_counted": in_exports(
                self._foreign * (is_foreign * for_exports).sum(axis=0)
            ),
            "other_content": in_exports(self._other * exports),
        }

    @cached_property
    def notes(self) -> list[Note]:
        model, notes = self.model, []
        floor = LAST_DIGIT * model.output.max()
        missed = abs(ratio(self._unsold, np.maximum(model.output, floor))) > TOLERANCE
        if lines := marked(model.line_names(), missed.ravel()):
            share = abs(self._unsold).sum() / model.output.sum()
            text = (
                f"Total sales differ from output in {listed(lines, 3)}, by {share:.3%} of all "
                "output. The view value_chains counts the gap as indirectly absorbed, and the "
                "other views as final use at home."
            )
            notes.append(Note("unbalanced-row" if share > TOLERANCE else "row-residuals", text))
        if lines := marked(model.line_names(), (self._added < 0).ravel()):
            text = f"Value added is negative in {listed(lines, 3)}. It was used as it is."
            notes.append(
                Note("negative-value-added", text).touching(
                    model.output[self._added < 0], model.output
                )
            )
        return notes

    def _inputs(self, output: Array) -> Array:
        return _with_abroad(self.model.inputs_by_buyer(output))


def stated_lines(figures: dict[str, Array], region: int) -> tuple[np.ndarray, np.ndarray]:
    """The sectors and buyers for which a region has any figure, ordered by sector."""
    is_stated = np.any([values[:, region] != 0 for values in figures.values()], axis=0)
    sector, buyer = np.nonzero(is_stated.T)
    return sector, buyer


def _with_abroad(stack: Array) -> Array:
    return np.concatenate([stack, np.zeros_like(stack[:1])])


def _long_frame(chains: Chains, figures: dict[str, Array]) -> pd.DataFrame:
    sectors, buyers = np.array(chains.model.sectors), np.array(chains.buyers)
    pieces = []
    for at, region in enumerate(chains.model.regions):
        sector, buyer = stated_lines(figures, at)
        labels = {"region": region, "sector": sectors[sector], "to_region": buyers[buyer]}
        pieces.append(pd.DataFrame(labels | {k: v[buyer, at, sector] for k, v in figures.items()}))
    frame = pd.concat(pieces, ignore_index=True)
    return frame
