"""What the rows below a matrix are. Words suggest; the column identity decides."""

from dataclasses import dataclass

import numpy as np

from ioanalytics.table.arrays import Array
from warehouse.readers.published.areas import Area
from warehouse.readers.published.core_block import Core, figures
from warehouse.readers.published.layout import SKIP, UNCLEAR, row_name, sum_role
from warehouse.readers.published.sums import agrees, best_choice, subtotals
from warehouse.readers.vocabulary import is_total, meaning

_GROSS = "value_added gross"


@dataclass(eq=False)
class Row:
    """A row outside the products, over the sector columns.

    `is_negated` marks subsidies that are printed as positives, and that `values` has as negatives.
    """

    area: Area
    row: int
    values: Array
    texts: list[str]
    sense: str | None
    role: str = SKIP
    is_sum: bool = False
    is_negated: bool = False


def side_rows(area: Area, core: Core, products: set[int]) -> list[Row]:
    """The rows with figures that are no products, with the sums among them worked out."""
    inside = range(min(core.rows, default=0), max(core.rows, default=0))
    rows = []
    for row in area.rows:
        values, texts = figures(area, [row], core.cols)[0], area.row_texts(row)
        if row not in products and row not in inside and values.any():
            sense = next(
                filter(None, (meaning("rows", own) for own in (texts[:1], texts[:2], texts))), None
            )
            if len(texts) > 1 and len(texts[0]) <= 10:
                sense = meaning("rows", texts[:2]) or sense
            negated = meaning("levies", texts) == "subsidy" and bool((values >= 0).all())
            values = -values if negated else values
            rows.append(Row(area, row, values, texts, sense, is_negated=negated))
    later = [own for own in rows if core.rows and own.row > core.rows[-1]][:80]
    if later:
        flows = figures(area, core.rows, core.cols)
        halves = [flows[: len(flows) // 2].sum(axis=0), flows[len(flows) // 2 :].sum(axis=0)]
        lines = np.array([*halves, *(own.values for own in later)])
        for at, parts in subtotals(lines, area.unit * np.sqrt(len(flows))).items():
            if at > 1 and (min(parts) > 1 or parts[:2] == [0, 1]):
                total, summed = later[at - 2], [later[part - 2] for part in parts if part > 1]
                added = [own.row for own in summed if own.is_negated == total.is_negated]
                taken = [own.row for own in summed if own.is_negated != total.is_negated]
                total.is_sum = True
                total.role = sum_role(core.rows * (parts[0] == 0) + added, taken, row_name)
    return rows


def output_row(rows: list[Row], inputs: Array) -> Row | None:
    """The row named output; or else the last sum of everything above it, beyond the inputs."""
    named = [
        row for row in rows if row.sense == "output" and row.values.sum() >= 0.99 * inputs.sum()
    ]
    # "Total input" is output below value added, and intermediate cost above it.
    added = next((row.row for row in rows if (row.sense or "").startswith("value_added")), 0)
    named = [row for row in named if not (row.row < added and row.is_sum)] or named
    imports = [row.row for row in rows if row.sense == "imports"]
    grand = [
        row
        for before, row in zip(rows, rows[1:], strict=False)  # noqa: RUF007
        if row.sense in (None, "supply")
        and (row.is_sum or is_total(row.texts))
        and (row.values >= inputs * 0.999).all()
        and row.values.sum() > 1.01 * inputs.sum()
        and not (before.row in imports and row.sense == "supply")
    ]
    return named[0] if named else max(grand, key=lambda row: row.values.sum(), default=None)


def assign_roles(
    rows: list[Row], inputs: Array, output: Array | None, unit: float, has_imports: bool
) -> None:
    """Give a role to the rows that, with the `inputs`, make up each sector's output."""
    for row in rows:
        if row.sense and row.sense.startswith("satellite"):
            row.role = row.sense
    free = [row for row in rows if row.role != "output" and not row.role.startswith("satellite")]
    unnamed = [r for r in free if r.sense is None and not r.is_sum and not is_total(r.texts)]
    added = _value_added(free, unnamed, unit)
    others = [
        row
        for row in free
        if row not in added
        and row.sense in ("product_taxes", "taxes", "imports", "purchases abroad")
    ]
    unnamed = [row for row in unnamed if row not in added]
    plain = [row for row in others if not row.is_sum]
    chosen, doubtful = plain, unnamed
    if output is not None:
        # Without a row of gross value added, its components must pass the same test.
        pool = [*added, *plain, *(row for row in others if row.is_sum)]
        fixed = added if any(row.sense == _GROSS for row in free) else []
        pool = [row for row in pool if row not in fixed]
        base = inputs + sum(row.values for row in fixed)
        if (found := _closing(pool, base, output, unit)) is not None:
            added, chosen, doubtful = (
                [r for r in added if r in fixed + found],
                [r for r in found if r not in added],
                [],
            )
        elif (
            not added
            and len(unnamed) == 1
            and (has_imports or plain)
            and _closing([*unnamed, *plain], base, output, unit)
        ):
            added, doubtful = unnamed, []
    for row in added:
        row.role = _component(row, len(added))
    for row in chosen:
        imported = f"imported_inputs {meaning('partners', row.texts) or 'abroad'}"
        row.role = imported if row.sense in ("imports", "purchases abroad") else "product_taxes"
    for row in (*added, *chosen):
        row.role = "-" * row.is_negated + row.role
    for row in doubtful:
        row.role = UNCLEAR


def unused_rows(rows: list[Row], area: Area, core: Core, has_imports: bool) -> dict[int, str]:
    """The labels of the rows that were left out, although they are not known to repeat others."""
    divided = not any(row.role.endswith(_GROSS) for row in rows)
    of_final_use = {
        row: area.row_texts(row)[0]
        for row in set(area.rows).difference(core.rows, (own.row for own in rows))
        if meaning("rows", area.row_texts(row)) in ("adjustment", "purchases abroad")
        and figures(area, [row], area.cols).any()
    }
    return of_final_use | {
        row.row: next(iter(row.texts), "no label")
        for row in rows
        if row.role == SKIP
        and not is_total(row.texts)
        and row.sense not in (_GROSS, "gdp", "intermediate", "output", "supply")
        and not (has_imports and row.sense == "imports")
        and not (divided and (row.sense or "").startswith("value_added"))
    }


def _component(row: Row, count: int) -> str:
    if row.sense and row.sense.startswith("value_added"):
        return row.sense
    return "value_added " + (
        "taxes" if row.sense in ("taxes", "product_taxes") else "gross" if count == 1 else "other"
    )


def _closing(pool: list[Row], base: Array, output: Array, unit: float) -> list[Row] | None:
    """The rows that take `base` to output, judged by how little of it they leave unexplained."""
    parts = len(output)
    gap = output - base
    if (chosen := best_choice([row.values for row in pool], gap, unit, parts)) is not None:
        return [pool[at] for at in chosen]
    if agrees(output, base, unit, parts):
        return []
    everything = [row for row in pool if not row.is_sum]
    return (
        everything
        if agrees(output, base + sum(r.values for r in everything), unit, parts)
        else None
    )


def _value_added(rows: list[Row], unnamed: list[Row], unit: float) -> list[Row]:
    """The components, if they add up to gross value added or that is not printed; else that."""
    parts = [
        r
        for r in rows
        if r.sense != _GROSS and (r.sense or "").startswith(("value_added", "taxes"))
    ]
    gross = [row for row in rows if row.sense == _GROSS]
    parts.sort(key=lambda row: row.is_sum)
    if not gross:
        return [row for row in parts if not row.is_sum]
    indirect = [row for row in rows if row.sense == "product_taxes" and not row.is_sum]
    for pool in (parts, parts + unnamed, parts + unnamed + indirect):
        if chosen := best_choice([row.values for row in pool], gross[0].values, unit, 0):
            return [pool[at] for at in chosen]
    return gross[:1]
