"""What the columns beside a matrix are: totals, final use, exports or imports."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ioanalytics.table.arrays import Array
from ioanalytics.table.spelling import words
from warehouse.readers.grid import column_name
from warehouse.readers.published.areas import Area
from warehouse.readers.published.core_block import Core, figures
from warehouse.readers.published.layout import SKIP, UNCLEAR, sum_role
from warehouse.readers.published.sums import agrees
from warehouse.readers.vocabulary import is_total, meaning

_SUMMARIES = ("intermediate", "output", "supply")
_BREADTH = {"final consumption": 1, "final unspecified": 2, "sectors": 3}
_CONSUMERS = ("final government", "final households", "final npish")
_MOST_COLUMNS = 120


@dataclass(eq=False)
class Column:
    """One column, or all sectors as one. A total has the `parts` that it adds and subtracts."""

    cols: list[int]
    values: Array
    texts: list[str]
    sense: str | None
    parts: list[tuple[int, "Column"]] | None = None

    @property
    def is_summary(self) -> bool:
        return self.sense in _SUMMARIES or (self.sense is None and is_total(self.texts))

    @property
    def breadth(self) -> int:
        """How much its name covers. No total has a part that covers more."""
        return 3 if self.is_summary else _BREADTH.get(self.sense or "", 0)

    @property
    def is_leaf(self) -> bool:
        return self.parts is None and not self.is_summary

    @property
    def sign(self) -> int:
        """How it counts towards output: imports against it, unless printed as negatives."""
        return -1 if self.sense == "imports" and self.values.sum() > 0 else 1


def side_columns(area: Area, core: Core) -> list[Column]:
    """The sectors as one column, and every column outside them, with the totals worked out."""
    sectors = Column(core.cols, figures(area, core.rows, core.cols).sum(axis=1), [], "sectors")
    columns = [sectors]
    for col in area.cols:
        if not core.cols[0] <= col <= core.cols[-1]:
            own, groups = area.column_texts(col), area.group_texts(col)
            sense = _sense(own, groups)
            columns.append(
                Column([col], figures(area, core.rows, [col])[:, 0], own + groups, sense)
            )
    columns.sort(key=lambda column: column.cols[0])
    # Exact sums are settled first, so that a near miss cannot claim their parts.
    for misprints in (False, False, False, True) if len(columns) <= _MOST_COLUMNS else ():
        for at, column in enumerate(columns):
            suspect = not misprints or column.breadth or is_total(column.texts)
            if column.parts is None and column is not sectors and column.values.any() and suspect:
                column.parts = _parts(columns, at, area.unit, misprints)
    return columns


def find_imports(columns: list[Column], output: Array, unit: float) -> None:
    """Mark as imports the unnamed columns that must count against use for the rows to balance."""
    for column in columns:
        # At producers' prices, the taxes on imports are part of their value.
        if column.sense == "valuation" and meaning("origins", column.texts[:2]) == "abroad":
            column.sense = "imports"
    leaves = [column for column in columns if column.is_leaf and column.sense != "valuation"]
    unnamed = [column for column in leaves if column.sense is None and column.values.any()]
    use = np.sum([column.sign * column.values for column in leaves], axis=0)
    parts = sum(len(column.cols) for column in leaves)
    positive = [column for column in unnamed if (column.values >= 0).all()]
    for chosen in [(), *combinations(positive, 1), *combinations(positive[-12:], 2)]:
        if agrees(output, use - 2 * sum(column.values for column in chosen), unit, parts):
            for column in (*chosen, *(own for own in unnamed if (own.values <= 0).all())):
                column.sense = "imports"
            return


def column_roles(columns: list[Column], is_supply: bool) -> dict[int, list[str]]:
    """Each column's role in the words of a layout."""
    leaves = [column for column in columns if column.is_leaf and column.sense != "sectors"]
    has_exports = any(column.sense == "exports" for column in leaves)
    plain = {column: _role(column, is_supply, has_exports) for column in leaves}
    counts = Counter(plain.values())
    roles = {}
    for column in columns:
        if column in plain:
            role = plain[column]
            refine = counts[role] > 1 and role.startswith(("final", "exports")) and "." not in role
            roles[column.cols[0]] = [role + (_refinement(column, role) if refine else "")]
        elif column.sense != "sectors":
            roles[column.cols[0]] = [_formula(column.parts) if column.parts else SKIP]
    return roles


def _sense(own: list[str], groups: list[str]) -> str | None:
    """What a column's headings name. The lowest decides, unless it only divides the one above."""
    if is_total(own) and not meaning("columns", own):
        return None
    senses = (
        meaning("columns", texts) for texts in (own[:1], own[:2], own, *([g] for g in groups))
    )
    sense = next(filter(None, senses), None)
    uppers = (meaning("columns", [text]) for text in (*own[1:], *groups))
    upper = next(filter(None, uppers), None)
    consumes = meaning("consuming", own[:1])
    if sense in _CONSUMERS and upper in ("final capital", "final inventories") and not consumes:
        return upper
    if sense == "final consumption" and upper in _CONSUMERS and not is_total(own):
        return upper
    return (meaning("assets", own) if sense in (None, "final unspecified") else None) or sense


def _role(column: Column, is_supply: bool, has_exports: bool) -> str:
    sense = column.sense
    partner = meaning("partners", column.texts) or "abroad"
    if sense == "imports":
        return f"{'-' if column.values.sum() < 0 else ''}imports {partner}"
    if is_supply or (sense in (None, "valuation", "net exports") and not column.values.any()):
        return SKIP
    if sense is None:
        name = re.sub(r"\s+", "_", words(column.texts[0]))[:40] if column.texts else ""
        return f"final {name}" if has_exports and name else UNCLEAR
    if sense.startswith("exports"):
        return f"exports {partner}" + sense.removeprefix("exports").replace(" ", ".")
    return sense if sense.startswith("final") else UNCLEAR


def _refinement(column: Column, role: str) -> str:
    sections = ["owners"] if role == "final capital" else ["kinds", "deciles"]
    found = "_".join(filter(None, (meaning(section, column.texts) for section in sections)))
    return f".{found}" if found else ""


def _formula(parts: list[tuple[int, Column]]) -> str:
    added, taken = (
        [col for sign, own in parts if sign == side for col in own.cols] for side in (1, -1)
    )
    return sum_role(added, taken, column_name)


def _parts(
    columns: list[Column], at: int, unit: float, misprints: bool
) -> list[tuple[int, Column]] | None:
    total = columns[at]
    before = [column for column in columns[:at] if column.is_leaf][::-1]
    after = [column for column in columns[at + 1 :] if column.is_leaf]
    for side in (before, after):
        for count in range(1, len(side) + 1):
            run = side[:count]
            if total.sense and run[-1].breadth > total.breadth:
                break
            filled = sum(len(own.cols) for own in run if own.values.any())
            if filled < 2 and not _repeats(total, run, side is before):
                continue
            for signs in _signs(run, total):
                summed = np.array(signs) @ np.array([own.values for own in run])
                if agrees(total.values, summed, unit, filled, misprints):
                    return list(zip(signs, run, strict=True))
    return None


def _repeats(total: Column, run: list[Column], backwards: bool) -> bool:
    """Whether a column that merely equals its neighbour can be its total, and not its twin."""
    part = next((own for own in run if own.values.any()), None)
    if part is None or is_total(part.texts):
        return False
    follows_group = backwards and len(run) > 1 and bool(np.count_nonzero(total.values) > 3)
    return is_total(total.texts) or total.breadth > part.breadth or follows_group


def _signs(run: list[Column], total: Column) -> Iterator[list[int]]:
    yield [1] * len(run)
    if any(own.sign < 0 for own in run):
        yield [own.sign for own in run]
    elif total.sense in (None, *_SUMMARIES) and len(run) > 2:
        unnamed = [own for own in run if own.sense is None][:4]
        for taken in (*combinations(unnamed, 1), *combinations(unnamed, 2)):
            yield [-1 if own in taken else 1 for own in run]
