"""The inverse of a large matrix, kept as two triangles: a third less work than forming it."""

import numpy as np

from ioanalytics.table.arrays import Array


class Inverse:
    """`B = M^-1`. With `M' = P L U`, it holds `L^-1` and `U^-1`, so that `B' = U^-1 L^-1 P'`.

    It overwrites `matrix`, and raises `LinAlgError` if that is singular.

    >>> inverse = Inverse(np.array([[0.0, 2.0], [4.0, 8.0]]))
    >>> inverse.block(slice(0, 2)).tolist(), inverse.times(np.array([[2.0, 4.0]])).tolist()
    ([[-1.0, 0.25], [0.5, 0.0]], [[-1.0, 1.0]])
    """

    def __init__(self, matrix: Array) -> None:
        from scipy.linalg import blas, lapack

        # The transpose is in LAPACK's own order, so nothing is copied.
        factors, pivots, singular = lapack.dgetrf(matrix.T, overwrite_a=True)
        if singular:
            raise np.linalg.LinAlgError("Singular matrix")
        factors = lapack.dtrtri(factors, overwrite_c=True)[0]
        self._factors = lapack.dtrtri(factors, lower=True, unitdiag=True, overwrite_c=True)[0]
        self._multiply = blas.dtrmm
        self._order = np.arange(len(matrix))
        for at, other in enumerate(pivots):
            self._order[[at, other]] = self._order[[other, at]]
        self._places = np.argsort(self._order)

    def times(self, rows: Array) -> Array:
        """`B y` for each row `y`."""
        upper = self._multiply(1.0, self._factors, rows.T, trans_a=True)
        both = self._multiply(1.0, self._factors, upper, lower=True, diag=True, trans_a=True)
        return np.asarray(both.T[:, self._places])

    def after(self, rows: Array) -> Array:
        """`c B` for each row `c`."""
        lower = self._multiply(1.0, self._factors, rows[:, self._order].T, lower=True, diag=True)
        return np.asarray(self._multiply(1.0, self._factors, lower).T)

    def block(self, lines: slice) -> Array:
        """One square block on the diagonal of `B`."""
        upper = np.triu(self._factors[lines, lines.start :])
        columns, rows = self._places[lines], np.arange(lines.start, len(self._order))[:, None]
        lower = np.where(rows > columns, self._factors[lines.start :, columns], rows == columns)
        return np.asarray((upper @ lower).T)
