"""Built provinces held against their accounts and their nation, for `build` and for `check`."""

from collections.abc import Iterator, Sequence

from ioanalytics.accuracy.audit import Groups, Moved, linked_groups, moved_figures
from ioanalytics.transform.spreading import sector_links
from warehouse.engine.job import Contents
from warehouse.engine.replay import recorded_job
from warehouse.operations.aggregation.spread import SPREAD
from warehouse.readers.side_files.plain import lines_for
from warehouse.store.catalog import Catalog
from warehouse.store.entry import Entry

_FIGURES = ("output", "value_added", "employment")
_STAGES_OF_ACCOUNTS = ("fill", "add-trade", SPREAD.name)


def accounts_behind(catalog: Catalog, estimate: Entry) -> list[Entry]:
    """A province's accounts at each stage, from the last back to the published ones."""
    stages: list[Entry] = []
    entry = estimate
    while not stages or entry.step in _STAGES_OF_ACCOUNTS:
        inputs = [*catalog.inputs_as(entry, "accounts"), *catalog.inputs_as(entry, "source")]
        if not (own := [used for used in inputs if used.region == estimate.region]):
            break
        stages.append(entry := own[0])
    return stages


def moved_in(
    catalog: Catalog, contents: Contents, estimates: Sequence[Entry]
) -> Iterator[tuple[Entry, Moved]]:
    """Each published figure that was lost or moved on the way to a province's table."""
    groups: dict[tuple[object, ...], Groups] = {}
    for estimate in estimates:
        stages = accounts_behind(catalog, estimate)
        if (spread := next((e for e in stages if e.step == SPREAD.name), None)) is None:
            continue
        published, table = contents.table(stages[-1]), contents.table(estimate)
        job = recorded_job(catalog, spread, latest=False)
        key = published.sectors, published.year, job.input("national"), spread.parameters
        if key not in groups:
            pairs = job.attached("map", contents)
            assert pairs is not None
            nation = contents.table(job.input("national"))
            links = sector_links(published, nation, lines_for(pairs, published.year, "industry"))
            groups[key] = linked_groups(links, published.sectors, nation.sectors)
        moved = moved_figures(published, contents.table(stages[0]), groups[key], _FIGURES)
        moved += moved_figures(published, table, groups[key], _kept_by(estimate.method))
        yield from ((estimate, figure) for figure in dict.fromkeys(moved))


def _kept_by(method: str) -> tuple[str, ...]:
    """A joint model scales all to the nation, and a plain quotient's value added is a residual."""
    if method.startswith("interregional"):
        return ()
    keeps_value_added = method == "auto" or method.endswith(("-ras", "-scaled"))
    return tuple(name for name in _FIGURES if name != "value_added" or keeps_value_added)
