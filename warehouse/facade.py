"""The `Warehouse` class: every operation as a method."""

from warehouse.operations import (
    aggregating,
    analyzing,
    balancing,
    comparing,
    converting,
    demonstrating,
    exporting,
    handing_over,
    inspecting,
    loading,
    refreshing,
    regionalizing,
    scenarios,
)
from warehouse.operations.interregional import interregional
from warehouse.operations.workspace import Workspace


class Warehouse(Workspace):
    """A folder of versioned input-output tables.

    `path` defaults to `IOW_WAREHOUSE`, else `./iow-data`; the first `load` creates it. `encoding`
    and `decimal` settle files that are ambiguous. `progress(label, done, total)` is called during
    bulk work. Tables are addressed as `DATASET/REGION/YEAR@VERSION`, with patterns and with parts
    left off from the right. Each method that writes makes one commit, all or nothing unless
    `keep_going`, and returns an `Outcome`. A user's mistake raises `InputError`, and a fault of
    the folder `StoreError`.
    """

    load = loading.load
    list = inspecting.list_tables
    get = inspecting.get
    cells = inspecting.cells
    show = inspecting.show
    history = inspecting.history
    diff = inspecting.diff
    check = inspecting.check
    verify = inspecting.verify
    drop = inspecting.drop
    sql = inspecting.sql
    aggregate = aggregating.aggregate
    group = aggregating.group
    regionalize = regionalizing.regionalize
    calibrate = regionalizing.calibrate
    interregional = interregional
    symmetrize = converting.symmetrize
    split_imports = converting.split_imports
    balance = balancing.balance
    balance_matrix = balancing.balance_matrix
    project = balancing.project
    analyze = analyzing.analyze
    impact = scenarios.impact
    compare = comparing.compare
    status = refreshing.status
    refresh = refreshing.refresh
    export = exporting.export
    publish = handing_over.publish
    report = handing_over.report
    demo = demonstrating.demo
