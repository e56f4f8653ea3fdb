"""A job is a step with its parameters and inputs: all that is needed to make something again."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ioanalytics.table import Note, Table
from ioanalytics.table.arrays import Columns
from ioanalytics.table.units import conversion_factor
from warehouse.store.catalog import Catalog
from warehouse.store.codec import names_of
from warehouse.store.entry import Entry, Slot
from warehouse.store.reader import Reader


@dataclass(frozen=True)
class Made:
    """A table or a result for a slot, with any further rows by content.

    `version` is that of the table which a result describes; None for the latest. `figures` go
    into the command's summary and are not stored.
    """

    slot: Slot
    method: str
    table: Table | None = None
    rows: Mapping[str, Columns] = field(default_factory=dict)
    notes: Sequence[Note] = ()
    version: int | None = None
    figures: Mapping[str, Any] = field(default_factory=dict)


class Contents(Protocol):
    def table(self, entry: Entry) -> Table: ...
    def rows(self, entry: Entry, content: str) -> pd.DataFrame: ...
    def notes(self, entry: Entry) -> Sequence[Note]: ...
    def attachment(self, digest: str) -> pd.DataFrame: ...
    def inputs_of(self, entry: Entry) -> list[Entry]: ...


class StoredContents(NamedTuple):
    """The `Contents` of the commits that are there."""

    catalog: Catalog
    reader: Reader

    def table(self, entry: Entry) -> Table:
        return self.reader.table(entry)

    def rows(self, entry: Entry, content: str) -> pd.DataFrame:
        return self.reader.rows(entry, content)

    def notes(self, entry: Entry) -> Sequence[Note]:
        return self.reader.notes(entry)

    def attachment(self, digest: str) -> pd.DataFrame:
        return pd.DataFrame(json.loads(self.reader.attachment(digest, self.catalog.head)))

    def inputs_of(self, entry: Entry) -> list[Entry]:
        return [used for _, used in self.catalog.inputs_of(entry)]


class Latecomers(NamedTuple):
    """For a step whose inputs are a set, which tables stored later may complete.

    `find` gives the tables that an entry would take in today, and `admit` the job with them.
    """

    find: Callable[[Catalog, Entry], list[Entry]]
    admit: Callable[[Catalog, "Job", list[Entry]], "Job"]


@dataclass(frozen=True)
class Step:
    """A way to make entries. `name` is stored with each, so it never changes once released.

    A revised or dropped input outdates what any step made, and `refresh` then takes in its
    `latecomers`. A joint step's tables hold only together; `leftovers` finds those of an earlier
    run that the slots just made no longer include.

    `amounts` names the parameter with a side file of money, and the role of the input whose unit
    that was given in. `corrected_in` is the last release that changed what the step computes.
    """

    name: str
    make: Callable[["Job", Contents], Sequence[Made]]
    latecomers: Latecomers | None = None
    leftovers: Callable[[Catalog, "Job", Sequence[Slot]], list[Entry]] | None = None
    amounts: tuple[str, str] | None = None
    corrected_in: str | None = None

    def __post_init__(self) -> None:
        STEPS[self.name] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return _declared_step, (self.make.__module__, self.name)

    @property
    def is_joint(self) -> bool:
        return self.leftovers is not None


STEPS: dict[str, Step] = {}
"""Every step that has been declared, by its name."""


RESTATED: dict[str, Callable[[Catalog, Entry, "Job", Contents], "Job"]] = {}
"""By the name of a step: the job that today's command would run, for one of an earlier release.

It serves the corrections that lie in a job's inputs, and not in what its step computes.
"""


def _declared_step(module: str, name: str) -> Step:
    import_module(module)
    return STEPS[name]


@dataclass(frozen=True)
class Job:
    """`parameters` are plain JSON values, and `inputs` the entries in each role."""

    step: Step
    into: str
    inputs: Mapping[str, Sequence[Entry]]
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def input(self, role: str) -> Entry:
        return self.inputs[role][0]

    def attached(self, name: str, contents: Contents) -> pd.DataFrame | None:
        """The side file that a parameter names, if there is one."""
        digest = self.parameters.get(name)
        return contents.attachment(digest) if digest else None

    def amounts(self, contents: Contents) -> pd.DataFrame | None:
        """The step's side file of money, in the unit that its table has today."""
        assert self.step.amounts is not None
        name, role = self.step.amounts
        if (lines := self.attached(name, contents)) is None:
            return None
        return lines.assign(value=lines["value"] * self.factor_to(self.input(role)))

    def factor_to(self, entry: Entry, parameter: str = "unit") -> float:
        """From the unit that a parameter records to that of a table; 1 if either has none."""
        unit = self.parameters.get(parameter)
        return conversion_factor(unit, entry.unit)

    def extended(self, role: str, entries: Sequence[Entry], **parameters: Any) -> "Job":
        """The job with more inputs in one role, and with some parameters changed."""
        together = sorted([*self.inputs[role], *entries], key=lambda entry: entry.slot)
        inputs = {**self.inputs, role: together}
        return Job(self.step, self.into, inputs, {**self.parameters, **parameters})

    def new_table(
        self, table: Table, method: str, rows: Mapping[str, Columns] | None = None, **figures: Any
    ) -> Made:
        slot = Slot(self.into, table.region, table.year)
        return Made(slot, method, table, rows or {}, notes=table.notes, figures=figures)

    def recipe_hash(self) -> str:
        inputs = sorted(
            (role, [(entry.entry_id, entry.pinned) for entry in entries])
            for role, entries in self.inputs.items()
            if entries
        )
        return short_hash(json.dumps([self.step.name, self.into, self.parameters_json, inputs]))

    @cached_property
    def parameters_json(self) -> str:
        given = {name: value for name, value in self.parameters.items() if value is not None}
        return json.dumps(given, sort_keys=True, ensure_ascii=False, default=np.generic.item)


def result_of(subject: Entry, result: str, variant: str = "", **fields: Any) -> Made:
    """A result that describes one version of a stored table."""
    slot = Slot(subject.dataset, subject.region, subject.year, result, variant)
    return Made(slot, subject.method, version=subject.version, **fields)


def with_names(rows: Columns | pd.DataFrame, table: Table) -> Columns:
    """Rows that have a `sector`, with its names beside it."""
    columns = as_columns(rows) if isinstance(rows, pd.DataFrame) else rows
    names, local = names_of(columns["sector"], table.sector_labels)
    return columns | {"sector_name": names, "sector_name_local": local}


def as_columns(frame: pd.DataFrame) -> Columns:
    return _with_lists({str(name): _array(column) for name, column in frame.items()})


def columns_by(frame: pd.DataFrame, key: str) -> defaultdict[str, Columns]:
    """The other columns of the rows of each value of `key`; no rows for a value that is absent."""
    arrays = {str(name): _array(column) for name, column in frame.items() if name != key}

    def taken(places: Any) -> Columns:
        return _with_lists({name: array[places] for name, array in arrays.items()})

    groups = frame.groupby(key, sort=False, observed=True).indices
    return defaultdict(lambda: taken(slice(0)), {str(k): taken(at) for k, at in groups.items()})


def _with_lists(arrays: Mapping[str, NDArray[Any]]) -> Columns:
    return {name: part.tolist() if part.dtype == object else part for name, part in arrays.items()}


def _array(column: "pd.Series[Any]") -> NDArray[Any]:
    """Equal texts become one object, which is quicker to hash, to pickle and to look up."""
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    places, distinct = column.factorize()
    return np.asarray(np.array([*distinct, None], dtype=object)[places])


def short_hash(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:32]
