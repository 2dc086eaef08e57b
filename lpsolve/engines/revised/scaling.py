"""A copy of an LP in doubles, scaled by powers of two into the range that HiGHS can hold.

`FloatLP(lp)` makes the copy. With one exponent `shift[j]` for each variable, structural or
logical, and one `cost_shift` for the objective, the copy (primed) is::

    z'[j]     = z[j]    * 2**shift[j]                    (and likewise the bounds)
    A'[i, j]  = A[i, j] * 2**(shift[n + i] - shift[j])
    cost'[j]  = cost[j] * 2**(cost_shift - shift[j])

A basis therefore means the same in both. Numbers are held as a mantissa and an exponent until they
are scaled, so that even those beyond the range of doubles convert.

A matrix of ordinary numbers is left at about the scale in which the user wrote it, since HiGHS
scales too. Any other gets geometric scaling: the shifts are chosen to make the sum over the entries
of `(log2 |A'[i, j]|)**2` small. That is the objective of Curtis and Reid; here it is lowered by
centring the rows and the columns in turn. If entries are still out of range, each row is instead
scaled so that its largest entry is near 1. Bounds and costs are then shifted if they are far from
1. The thresholds are our own.

References
----------
A. R. Curtis and J. K. Reid, "On the automatic scaling of matrices for Gaussian elimination",
Journal of the Institute of Mathematics and Its Applications 10, 1972.
"""

from math import inf

import gmpy2
import numpy as np

from lpsolve.engines.revised.lp import LP
from lpsolve.engines.revised.matrix import Array, Matrix
from lpsolve.runtime.progress import tick

_MAX_ORDINARY_EXPONENT = 30  # HiGHS copes unaided with magnitudes from 2**-30 to 2**30
_GEOMETRIC_PASSES = 20
_LARGEST_COST_EXPONENT = 20  # where the largest cost is put if it would be beyond the ordinary
_MAX_COEFFICIENT = 1e14  # HiGHS refuses entries from 1e15 on
_MAX_BOUND = 1e19  # HiGHS takes bounds from 1e20 on for infinite
_MAX_DOUBLE_EXPONENT = 1000  # a little inside the range of doubles
_NO_EXPONENT = -(2**30)  # below any real exponent, as the start of a maximum


class FloatLP:
    """The scaled copy of an LP in doubles, in the arrays that HiGHS takes.

    Parameters
    ----------
    lp : LP
        The exact problem.
    scale_rows_only : bool
        Whether to leave the structural variables unscaled, so that integers stay integers.

    Attributes
    ----------
    m, n : int
        The numbers of rows and of structural variables.
    starts, columns, values : array
        The scaled matrix, in compressed sparse row form.
    cost : array of n doubles
    lower, upper : array of n + m doubles
        The scaled bounds, infinite where there is none.
    shift : array of n + m ints
        Variable j here is `2**shift[j]` times the exact one.
    cost_shift : int
        The objective here is `2**cost_shift` times the exact one.
    is_well_scaled : bool
        False if geometric scaling left entries too large or too small for HiGHS.
    """

    def __init__(self, lp: LP, scale_rows_only: bool = False) -> None:
        self.m, self.n = lp.m, lp.n
        self.starts: Array = lp.matrix.starts.astype(np.int32)
        self.columns = lp.matrix.columns
        self._scale_matrix(lp, scale_rows_only)
        if not scale_rows_only:
            # Adding the same shift to every variable leaves the matrix as it is.
            self.shift += _bound_centring_shift(lp, self.shift)
        self.lower = scaled_bounds(lp.lower, lp.has_lower, self.shift, -inf)
        self.upper = scaled_bounds(lp.upper, lp.has_upper, self.shift, inf)
        self.cost, self.cost_shift = _scaled_cost(lp, self.shift[: lp.n])

    def _scale_matrix(self, lp: LP, scale_rows_only: bool) -> None:
        """Set `shift`, `values` and `is_well_scaled`."""
        matrix = lp.matrix
        rows, columns = matrix.row_of, matrix.columns
        mantissas, exponents = mantissas_and_exponents(matrix.entries)
        # Undo `row_scale`, to within a factor of two, to start from the rows as first written.
        row_shift = np.array([1 - scale.bit_length() for scale in lp.row_scale], np.int64)
        column_shift = np.zeros(lp.n, np.int64)
        self.is_well_scaled = True
        if not _are_ordinary(exponents + row_shift[rows]):
            row_shift, column_shift = _geometric_shifts(matrix, exponents)
            self.is_well_scaled = _are_ordinary(exponents + row_shift[rows] - column_shift[columns])
            if scale_rows_only or not self.is_well_scaled:
                # Scale only the rows, so that the entries that HiGHS drops are each row's smallest.
                row_shift = _row_equilibration_shifts(matrix, exponents)
                column_shift[:] = 0
        scaled_exponents = exponents + row_shift[rows] - column_shift[columns]
        self.values = to_doubles(mantissas, scaled_exponents, _MAX_COEFFICIENT)
        self.shift: Array = np.concatenate([column_shift, row_shift])


def mantissas_and_exponents(values: Array) -> tuple[Array, Array]:
    """Split exact numbers of any magnitude as `np.frexp` does: `value ~ mantissa * 2**exponent`."""
    tick()
    try:
        doubles = values.astype(float)
        has_underflow = np.count_nonzero(values[doubles == 0]) > 0
        if np.isfinite(doubles).all() and not has_underflow:
            mantissas, exponents = np.frexp(doubles)
            return mantissas, exponents.astype(np.int64)
    except OverflowError:
        pass
    pairs = [gmpy2.frexp(gmpy2.mpfr(value, precision=53)) for value in values]
    return (
        np.array([float(mantissa) for _, mantissa in pairs]),
        np.array([exponent for exponent, _ in pairs], np.int64),
    )


def to_doubles(mantissas: Array, exponents: Array, largest: float) -> Array:
    """Return `mantissas * 2**exponents`, clipped to at most `largest` in magnitude."""
    exponents = exponents.clip(-_MAX_DOUBLE_EXPONENT, _MAX_DOUBLE_EXPONENT)
    doubles: Array = np.ldexp(mantissas, exponents.astype(np.int32))
    return doubles.clip(-largest, largest)


def scaled_bounds(
    bounds: Array, finite: Array, shifts: Array, infinity: float, largest: float = _MAX_BOUND
) -> Array:
    """Return exact bounds times `2**shifts`, as doubles.

    `infinity` is -inf for lower bounds and inf for upper ones. It stands for the bounds outside the
    mask `finite`, and for those that reach `largest` on its own side of zero, which relaxes them.
    Those that reach `largest` on the other side are clipped.
    """
    mantissas, exponents = mantissas_and_exponents(np.where(finite, bounds, 0))
    doubles = to_doubles(mantissas, exponents + shifts, largest)
    doubles[~finite | (doubles == np.copysign(largest, infinity))] = infinity
    return doubles


def costs_as_doubles(costs: Array, shifts: Array) -> Array:
    """Return exact costs times `2**shifts`, as doubles that HiGHS accepts."""
    mantissas, exponents = mantissas_and_exponents(costs)
    return to_doubles(mantissas, exponents + shifts, _MAX_COEFFICIENT)


def _are_ordinary(exponents: Array) -> bool:
    return bool(np.abs(exponents).max(initial=0) <= _MAX_ORDINARY_EXPONENT)


def _geometric_shifts(matrix: Matrix, exponents: Array) -> tuple[Array, Array]:
    """Return shifts of the rows and the columns that bring each one's mean exponent near zero."""
    rows, columns = matrix.row_of, matrix.columns
    column_shift = np.zeros(matrix.n, np.int64)
    for _ in range(_GEOMETRIC_PASSES):
        tick()
        row_shift = -_rounded_means(rows, exponents - column_shift[columns], matrix.m)
        column_shift = _rounded_means(columns, exponents + row_shift[rows], matrix.n)
    return row_shift, column_shift


def _rounded_means(groups: Array, values: Array, size: int) -> Array:
    """Return the rounded mean of the values in each of `size` groups, or 0 for an empty one."""
    counts = np.maximum(np.bincount(groups, minlength=size), 1)
    means: Array = np.rint(np.bincount(groups, values, size) / counts).astype(np.int64)
    return means


def _row_equilibration_shifts(matrix: Matrix, exponents: Array) -> Array:
    """Return the shifts that bring each row's largest entry near 1."""
    largest = np.full(matrix.m, _NO_EXPONENT)
    np.maximum.at(largest, matrix.row_of, exponents)
    return np.where(np.diff(matrix.starts) > 0, -largest, 0)


def _bound_centring_shift(lp: LP, shift: Array) -> int:
    """Return the further shift of all the variables that brings a typical bound near 1."""
    has_nonzero_upper = lp.upper.astype(bool)
    bounds = np.where(has_nonzero_upper, lp.upper, np.where(lp.has_lower, lp.lower, 0))
    mantissas, exponents = mantissas_and_exponents(bounds)
    return _centring_shift((exponents + shift)[mantissas != 0])


def _scaled_cost(lp: LP, column_shift: Array) -> tuple[Array, int]:
    """Return the costs of the scaled structural variables, and the shift of the objective."""
    mantissas, exponents = mantissas_and_exponents(lp.cost[: lp.n])
    undo_cost_scale = 1 - lp.cost_scale.bit_length()
    exponents += undo_cost_scale - column_shift
    nonzero_exponents = exponents[mantissas != 0]
    centring = _centring_shift(nonzero_exponents)
    largest = int(nonzero_exponents.max(initial=_NO_EXPONENT))
    if largest + centring > _MAX_ORDINARY_EXPONENT:
        centring = _LARGEST_COST_EXPONENT - largest
    return to_doubles(mantissas, exponents + centring, _MAX_COEFFICIENT), undo_cost_scale + centring


def _centring_shift(exponents: Array) -> int:
    """Return the shift that brings the median exponent to zero, or 0 if it is near already."""
    if not len(exponents):
        return 0
    ordered = np.sort(exponents)  # `np.median` is slow to call, and imports masked arrays
    median = int((ordered[(len(ordered) - 1) // 2] + ordered[len(ordered) // 2]) / 2)
    return -median if abs(median) > _MAX_ORDINARY_EXPONENT // 2 else 0
