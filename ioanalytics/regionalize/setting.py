"""A region set against its nation: the same sectors, the same unit, output filled in."""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ioanalytics.analysis.coefficients import system_of
from ioanalytics.regionalize.options import SIZE_MEASURES, Options
from ioanalytics.table import Note, Table
from ioanalytics.table.accounts import (
    completed,
    gap_notes,
    sector_accounts,
    size_measures,
    without_partial_value_added,
)
from ioanalytics.table.alignment import in_order_of
from ioanalytics.table.arrays import Array, Codes, marked, ratio
from ioanalytics.table.block import Block
from ioanalytics.table.errors import InputError, amount, listed
from ioanalytics.table.known import known_blocks
from ioanalytics.table.meaning import in_unit_of
from ioanalytics.table.plausibility import share_notes
from ioanalytics.table.precision import LAST_DIGIT, NEGLIGIBLE
from ioanalytics.table.rules import Blocks

_DERIVED: WeakKeyDictionary[Table, dict[str, tuple[Table, tuple[Note, ...]]]] = WeakKeyDictionary()
"""Provinces share their national table, so it is prepared once for as long as it lives."""


@dataclass(frozen=True)
class Setting:
    """`nation` is symmetric, on the basis that the method needs, and in the accounts' unit."""

    nation: Table
    accounts: Table
    output: Array
    options: Options
    notes: tuple[Note, ...]

    @property
    def sectors(self) -> Codes:
        return self.nation.sectors

    @cached_property
    def share(self) -> Array:
        """The region's share of each sector's national output."""
        return ratio(self.output, self.nation.by_sector("output"))

    @cached_property
    def sizes(self) -> tuple[Array, Array]:
        """The region's and the nation's size by sector: the chosen measure, or else output."""
        if self.options.size is None and not self.accounts.has("output"):
            return self.output, self.nation.by_sector("output")
        return _sizes(self.accounts, self.nation, self.options.size or "output")

    @cached_property
    def known(self) -> Blocks:
        """The known cells of this region, with NaN where nothing is known."""
        return known_blocks(self.options.known, self.accounts)

    def inputs(self, name: str, origin: str | None = None) -> Block:
        """What the region's sectors buy of a national block, at national coefficients."""
        return self.nation.of_sectors(name, origin) * self.share

    def official_value_added(self) -> Array:
        accounts = self.accounts
        if not accounts.has("value_added"):
            raise InputError(
                "This method keeps official value added, and the accounts give none. Add it, or "
                "use a method without -ras or -scaled."
            )
        added = accounts.by_sector("value_added")
        if (
            faulty := (added > self.output * (1 + NEGLIGIBLE)) | ((self.output == 0) & (added != 0))
        ).any():
            raise InputError(
                f"Value added exceeds output in {listed(marked(self.sectors, faulty))}. Correct "
                "the accounts."
            )
        return added

    def official_cost(self) -> Array:
        return np.maximum(self.output - self.official_value_added(), 0)


def set_against(national: Table, accounts: Table, basis: str, options: Options) -> Setting:
    """Prepare both tables for a method that needs the nation on `basis`."""
    nation, notes = national_table(national, basis)
    if accounts.kind != "accounts":
        accounts = sector_accounts(accounts)
        text = "Of the regional table, only output, value added and satellites were used."
        notes = (*notes, Note("accounts-from-table", text))
    accounts, renamed = in_order_of(accounts, nation)
    nation, converted = in_unit_of(nation, accounts)
    accounts, partial = without_partial_value_added(accounts, nation)
    accounts, filled = completed(accounts, nation)
    notes = (*notes, *renamed, *converted, *partial, *filled, *gap_notes(accounts))
    measure = _available_measure(accounts)
    if measure != "output" and options.size not in (None, "output"):
        measure = str(options.size)
    regional, whole = _sizes(accounts, nation, measure)
    if (unknown := (regional > 0) & ((whole == 0) | (nation.by_sector("output") == 0))).any():
        raise InputError(
            f"The nation has no {_words(measure)} in {listed(marked(nation.sectors, unknown))}, "
            "so the inputs of that sector are unknown. Merge it with another sector "
            "(`aggregate_sectors()`)."
        )
    output = regional
    if measure != "output":
        output = nation.by_sector("output") * ratio(regional, whole)
        text = f"Output is the nation's, times the region's share of {_words(measure)} by sector."
        notes = (
            *notes,
            Note("estimated-output", text),
            *_loss_notes(accounts, nation, measure, output),
        )
    excess = np.maximum(output - nation.by_sector("output") * (1 + LAST_DIGIT), 0)
    if larger := marked(nation.sectors, excess):
        text = (
            f"The region makes more than the whole nation in {listed(larger)}; check the figures "
            "and their unit."
        )
        notes = (*notes, Note("larger-than-nation", text).touching(excess, output))
    notes = (*notes, *share_notes(output, accounts, nation))
    return Setting(nation, accounts, output, options, notes)


def _loss_notes(accounts: Table, nation: Table, measure: str, output: Array) -> list[Note]:
    ours, theirs = (size_measures(table)[measure].col_sums() for table in (accounts, nation))
    is_loss = (ours < 0) | ((theirs < 0) & (ours != 0))
    losses = marked(nation.sectors, is_loss)
    text = (
        f"Value added is negative in {listed(losses)}, so output there could only be guessed from "
        "the size of the loss. To avoid that, give output in the accounts."
    )
    return [Note("negative-value-added", text).touching(output[is_loss], output)] if losses else []


def national_table(national: Table, basis: str) -> tuple[Table, tuple[Note, ...]]:
    """The national table that a basis needs, and how it was come by."""
    derived = _DERIVED.setdefault(national, {})
    if basis not in derived:
        national.require("Regionalizing", "symmetric", "supply-use")
        system = system_of(national.replace(notes=()), basis)
        text = f"The {basis} national table of {national.title} was used, as this method needs."
        derived[basis] = system.table, (Note("national-table", text), *system.notes)
    return derived[basis]


def _available_measure(accounts: Table) -> str:
    """The best measure of size that the accounts have."""
    for measure in SIZE_MEASURES:
        if size_measures(accounts)[measure].rows:
            return measure
    raise InputError("The accounts give neither output, value added nor employment by sector.")


def _words(measure: str) -> str:
    return measure.replace("_", " ")


def _sizes(accounts: Table, nation: Table, measure: str) -> tuple[Array, Array]:
    for table in (accounts, nation):
        block = size_measures(table)[measure]
        if not block.values.any():
            advice = " Add it with `add_satellite()`." * (measure == "employment")
            raise InputError(
                f"{table.title} gives no {_words(measure)} to measure size by.{advice}"
            )
        if measure != "value_added" and (negative := block.col_sums() < 0).any():
            raise InputError(
                f"{table.title} has negative {_words(measure)} in "
                f"{listed(marked(table.sectors, negative))}, which cannot measure size."
            )
    regional, whole = (size_measures(table)[measure].col_sums() for table in (accounts, nation))
    if regional.sum() > whole.sum() * (1 + LAST_DIGIT):
        advice = (
            "If their units differ, load both with `satellite_units=`, such as "
            "'employment=thousand persons'."
            if measure == "employment"
            else "If their units differ, load both with `unit=`, such as 'million rials' and "
            "'billion rials'; if their years do, project the national table first."
        )
        raise InputError(
            f"The region's {_words(measure)} ({amount(regional.sum())}) exceeds that of the nation "
            f"{nation.title} ({amount(whole.sum())}). {advice}"
        )
    # A sector that made a loss still produced, and the loss is the only sign of how much.
    return abs(regional), abs(whole)
