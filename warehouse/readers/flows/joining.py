"""Joining the matrices that continue each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ioanalytics.table.spelling import key
from warehouse.readers.flows.matrices import LineLabel, Matrix, MatrixAxis
from warehouse.readers.flows.pairing import with_gaps_filled

_MOSTLY = 0.7
"""Two pieces of one matrix share at least this much of the shorter line's labels."""


def with_continuations(matrices: Sequence[Matrix]) -> Iterator[Matrix]:
    """Each matrix alone, and then with more and more of those that continue it.

    A matrix may be folded into pieces, or have final use or value added on sheets of their own.
    """
    matrices = _fused(matrices)
    for at, matrix in enumerate(matrices):
        yield matrix
        if min(matrix.printed.shape) < 2:
            continue
        grown = shown = matrix
        others = [*matrices[at + 1 :], *(m for m in matrices[:at] if _is_strip(m, matrix))]
        others.sort(key=partial(_is_elsewhere, matrix))
        for other in others:
            agrees = None in (matrix.origin, other.origin) or matrix.origin == other.origin
            if agrees and (joined := _joined(grown, other)):
                added = (
                    *(line.row_role for line in joined.row_labels[len(grown.row_labels) :]),
                    *(
                        line.column_role
                        for line in joined.column_labels[len(grown.column_labels) :]
                    ),
                )
                grown = joined
                # A piece with nothing but further sectors cannot complete a table.
                if any(added):
                    yield (shown := grown)
        if grown is not shown:
            yield grown


def _fused(matrices: Sequence[Matrix]) -> list[Matrix]:
    """Pieces that stand side by side on the same rows are one matrix from the start."""
    fused: list[Matrix] = []
    for matrix in matrices:
        left = fused[-1].area if fused else None
        is_beside = left and (left.grid, left.rows) == (matrix.area.grid, matrix.area.rows)
        if is_beside and (joined := _joined(fused[-1], matrix)):
            fused[-1] = joined
        else:
            fused.append(matrix)
    return fused


def _is_elsewhere(matrix: Matrix, other: Matrix) -> bool:
    return other.area.grid is not matrix.area.grid


def _is_strip(other: Matrix, matrix: Matrix) -> bool:
    return 2 * other.printed.size < matrix.printed.size


def _joined(matrix: Matrix, other: Matrix) -> Matrix | None:
    """Both as one, if they share their rows and not their columns, or the other way round."""
    axes = (matrix.rows, other.rows), (matrix.columns, other.columns)
    is_whole = matrix.has_value_added and not _is_strip(other, matrix)
    if {matrix.kind, other.kind} == {"supply", "use"} and not _is_strip(other, matrix):
        return None
    # Below value added there may follow a few rows, but no further products.
    are_new = [not is_whole and _are_new(*axes[0]), _are_new(*axes[1])]
    for shared in (0, 1):
        if are_new[1 - shared] and (places := _shared_places(*axes[shared])):
            break
    else:
        return None
    if shared == 0:
        places = _level_rows(matrix, other, set(places.values())) | places
    rows, row_places = _extended(*axes[0], places if shared == 0 else {})
    columns, column_places = _extended(*axes[1], places if shared == 1 else {})
    printed = np.full((len(rows), len(columns)), np.nan)
    printed[: len(matrix.row_labels), : len(matrix.column_labels)] = matrix.printed
    printed[np.ix_(row_places, column_places)] = other.printed
    return Matrix(
        matrix.scales | other.scales, rows, columns, printed, max(matrix.unit, other.unit)
    )


def _level_rows(matrix: Matrix, other: Matrix, taken: set[int]) -> dict[int, int]:
    """Side by side, a row that only one of the two labels is the same row in both."""
    if (matrix.area.grid, matrix.area.rows) != (other.area.grid, other.area.rows):
        return {}
    pairs = enumerate(zip(matrix.row_labels, other.row_labels, strict=False))
    return {at: at for at, (a, b) in pairs if at not in taken and not (a.texts and b.texts)}


def _are_new(axis: MatrixAxis, other: MatrixAxis) -> bool:
    known = {key(line.name) for line in axis.labels if not line.is_total} - {""}
    by_name = {at for at, line in enumerate(other.labels) if key(line.name) in known}
    by_code = {at for at in other.pairings(axis)[0] if not other.labels[at].is_total}
    repeated = len(by_name | by_code)
    return repeated <= (1 - _MOSTLY) * min(len(axis.labels), len(other.labels))


def _shared_places(axis: MatrixAxis, other: MatrixAxis) -> dict[int, int]:
    """Where each line of the other axis stands in this one, if the two list the same."""
    shorter, longer = sorted(sum(bool(line.texts) for line in x.labels) for x in (axis, other))
    for found in other.pairings(axis):
        if len(found) >= max(2, _MOSTLY * shorter, longer / 3):
            inner = range(min(found), max(found) + 1)
            return with_gaps_filled(found, inner, range(len(axis.labels)))
    return {}


def _extended(
    axis: MatrixAxis, other: MatrixAxis, shared: dict[int, int]
) -> tuple[list[LineLabel], list[int]]:
    """The lines of both axes, and the place of each of the other's among them."""
    lines, places = list(axis.labels), []
    for at, line in enumerate(other.labels):
        if at in shared:
            known = lines[shared[at]]
            lines[shared[at]] = replace(
                known if known.texts else line, places=known.places | line.places
            )
        else:
            lines.append(line)
        places.append(shared.get(at, len(lines) - 1))
    return lines, places
