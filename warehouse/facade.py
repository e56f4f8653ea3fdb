"""The `Warehouse` class: every operation as a method."""

import functools
import os
from collections.abc import Callable
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from warehouse.engine.workspace import Progress, Workspace, open_workspace
from warehouse.operations.accuracy import compare
from warehouse.operations.aggregation.operation import aggregate, group
from warehouse.operations.analysis.operation import analyze
from warehouse.operations.balance import balance, balance_matrix, project
from warehouse.operations.build import build
from warehouse.operations.calibration import calibrate
from warehouse.operations.checks import check, recover, verify
from warehouse.operations.conversion import revalue, split_imports, symmetrize
from warehouse.operations.decomposition import decompose
from warehouse.operations.deflation import deflate
from warehouse.operations.demo import demo
from warehouse.operations.embedding import embed
from warehouse.operations.export import export
from warehouse.operations.gaps import fill
from warehouse.operations.impact import impact
from warehouse.operations.interregional import interregional
from warehouse.operations.load.operation import load
from warehouse.operations.matching import match
from warehouse.operations.notes import notes
from warehouse.operations.provinces import regionalize
from warehouse.operations.publication import publish
from warehouse.operations.queries import sql
from warehouse.operations.refresh.operation import refresh
from warehouse.operations.refresh.status import status
from warehouse.operations.report import report
from warehouse.operations.satellites.operation import satellite
from warehouse.operations.shocks import shock
from warehouse.operations.tables.inventory import list_tables
from warehouse.operations.tables.operation import cells, diff, get, show
from warehouse.operations.versions import drop, history

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _method(
    operation: Callable[Concatenate[Workspace, Arguments], Result],
) -> Callable[Concatenate["Warehouse", Arguments], Result]:
    @functools.wraps(operation)
    def method(self: "Warehouse", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return operation(self._workspace, *args, **kwargs)

    return method


class Warehouse:
    """A folder of versioned input-output tables.

    `path` defaults to `IOW_WAREHOUSE`, else `./iow-data`; the first `load` creates it. `encoding`
    and `decimal` settle files that are ambiguous. `progress(label, done, total)` is called during
    bulk work. Tables are addressed as `DATASET/REGION/YEAR@VERSION`, with patterns and with parts
    left off from the right. Each method that writes makes one commit, all or nothing unless
    `keep_going`, and returns an `Outcome`. A user's mistake raises `InputError`, and a fault of
    the folder `StoreError`.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        encoding: str | None = None,
        decimal: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._workspace = open_workspace(path, encoding, decimal, progress)

    @property
    def path(self) -> Path:
        return self._workspace.folder.root

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.path)!r})"

    build = _method(build)
    load = _method(load)
    list = _method(list_tables)
    get = _method(get)
    cells = _method(cells)
    show = _method(show)
    diff = _method(diff)
    notes = _method(notes)
    history = _method(history)
    drop = _method(drop)
    check = _method(check)
    verify = _method(verify)
    recover = _method(recover)
    sql = _method(sql)
    aggregate = _method(aggregate)
    match = _method(match)
    fill = _method(fill)
    revalue = _method(revalue)
    group = _method(group)
    regionalize = _method(regionalize)
    calibrate = _method(calibrate)
    interregional = _method(interregional)
    embed = _method(embed)
    symmetrize = _method(symmetrize)
    split_imports = _method(split_imports)
    balance = _method(balance)
    balance_matrix = _method(balance_matrix)
    project = _method(project)
    analyze = _method(analyze)
    impact = _method(impact)
    shock = _method(shock)
    deflate = _method(deflate)
    decompose = _method(decompose)
    satellite = _method(satellite)
    compare = _method(compare)
    status = _method(status)
    refresh = _method(refresh)
    export = _method(export)
    publish = _method(publish)
    report = _method(report)
    demo = _method(demo)
