"""Numeric lifting: solve a dense integer system exactly, from its inverse in doubles.

`NumericSolver.of(rows)` computes an approximate inverse C of A. `solve` then approaches the
solution of `A x = b 2**T` from x = 0, with the residual r held exactly::

    step = C r, rounded to its leading bits
    x    = x + step
    r    = r - A step

Each step gains about as many bits as C has right. No denominator of the solution is above
Hadamard's bound H on the determinant. So with `2**T` well above `H**2`, the solution is the nearest
fraction to `x / 2**T` with such a denominator. It is returned only after multiplying it back.

On dense blocks of 20 to 100 rows with two-digit entries, this measured about three times as fast as
the better of `lu` and `dixon`. Unlike them, it needs a well-conditioned matrix, and short numbers:
its time grows with the square of the right-hand side's length.

References
----------
Z. Wan, "An algorithm to solve integer linear systems exactly using numerical methods", Journal of
Symbolic Computation 41, 2006.
"""

from fractions import Fraction
from math import ceil, frexp, lcm

import numpy as np

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.matrix import (
    INT64_SAFE_BITS,
    Array,
    SparseVector,
    are_python_ints,
    object_array,
)
from lpsolve.runtime.progress import tick

_MIN_ROWS, _MAX_ROWS = 8, 1000
_MIN_DENSITY = 0.25
_MAX_ROW_SUM_BITS = 40  # this leaves a step 22 bits before `A step` overflows an int64
_MAX_CONDITION = 2.0**32  # this leaves about 20 right bits in each step
_GUARD_BITS = 62  # of T, beyond twice those of H; more than a step has
_MAX_RHS_BITS = 2000
_SPARE_STEPS = 10
_MAX_STEP_BITS = 48
_LEAST_GAIN_BITS = 8  # no step gains so few, unless the inverse is wrong


class NumericSolver:
    """An exact solver for a square integer matrix A. `NumericSolver.of` makes one.

    Examples
    --------
    >>> rows = {i: {j: 9 if i == j else 1 for j in range(8)} for i in range(8)}
    >>> numerators, denominator = NumericSolver.of(rows).solve({0: 1}, transposed=False)
    >>> numerators[0], numerators[1], denominator
    (15, -1, 128)
    """

    def __init__(self, rows: list[int], columns: list[int], matrix: Array, inverse: Array) -> None:
        self._rows, self._columns, self._matrix, self._inverse = rows, columns, matrix, inverse
        row_lengths = np.linalg.norm(matrix, axis=1)
        self._hadamard_bits = ceil(np.log2(row_lengths).sum()) + 1
        self._known_denominator = 1  # it divides the determinant, so later solves start from it

    @staticmethod
    def of(rows: dict[int, SparseVector]) -> "NumericSolver | None":
        """Return a solver for `{row: {column: entry}}`, or None if the method does not suit it."""
        size = len(rows)
        entries = [a for row in rows.values() for a in row.values()]
        if not _MIN_ROWS <= size <= _MAX_ROWS or len(entries) < _MIN_DENSITY * size**2:
            return None
        if not are_python_ints(entries):
            return None
        if (size * max(map(abs, entries))).bit_length() > _MAX_ROW_SUM_BITS:
            return None
        columns = list(set().union(*rows.values()))
        matrix = np.array([[row.get(j, 0) for j in columns] for row in rows.values()], np.int64)
        try:
            inverse = np.linalg.inv(matrix)
        except np.linalg.LinAlgError:
            return None
        if not np.linalg.norm(matrix) * np.linalg.norm(inverse) < _MAX_CONDITION:
            return None
        return NumericSolver(list(rows), columns, matrix, inverse)

    def suits(self, rhs: SparseVector) -> bool:
        """Return whether a right-hand side is short enough for this method to be the fastest."""
        denominators = {value.denominator for value in rhs.values()}
        bits = max(value.numerator.bit_length() for value in rhs.values())
        bits += sum(denominator.bit_length() for denominator in denominators)
        return bool(bits <= _MAX_RHS_BITS + 2 * self._hadamard_bits)

    def solve(self, rhs: SparseVector, transposed: bool) -> tuple[SparseVector, BigNumber]:
        """Solve `A x = rhs`, or `A^T x = rhs` if `transposed`, as `DixonSolver.solve` does."""
        equations, unknowns = self._rows, self._columns
        matrix, inverse = self._matrix, self._inverse
        if transposed:
            equations, unknowns, matrix, inverse = unknowns, equations, matrix.T, inverse.T
        scale = lcm(*{int(value.denominator) for value in rhs.values()})
        b = object_array(int(rhs.get(i, 0) * scale) for i in equations)
        precision = 2 * self._hadamard_bits + _GUARD_BITS
        x = _approximate_solution(matrix, inverse, b << precision)
        denominator = self._common_denominator(x, precision)
        numerators = (x * denominator + (1 << (precision - 1))) >> precision
        if (matrix.astype(object) @ numerators != b * denominator).any():
            raise SingularMatrix  # only with a faulty BLAS; the engine has slower ways
        self._known_denominator = denominator
        return {j: a for j, a in zip(unknowns, numerators, strict=True) if a}, denominator * scale

    def _common_denominator(self, x: Array, precision: int) -> int:
        """Return a common denominator of the short fractions next to `x / 2**precision`."""
        denominator, unit = self._known_denominator, 1 << precision
        for value in x:
            tick()
            remainder = value * denominator % unit
            if min(remainder, unit - remainder) > denominator << _MAX_STEP_BITS:
                largest_factor = max(1, (1 << self._hadamard_bits) // denominator)
                nearest = Fraction(remainder, unit).limit_denominator(largest_factor)
                denominator *= nearest.denominator
        return denominator


def _approximate_solution(matrix: Array, inverse: Array, b: Array) -> Array:
    """Return integers that differ from the solution of `A x = b` by less than one step's size."""
    row_sum_bits = int(np.abs(matrix).sum(axis=1).max()).bit_length()
    step_bits = min(_MAX_STEP_BITS, INT64_SAFE_BITS - row_sum_bits)
    x, residual = np.zeros(len(b), object), b.copy()
    for _ in range(_longest(b) // _LEAST_GAIN_BITS + _SPARE_STEPS):
        tick()
        dropped_bits = max(0, _longest(residual) - INT64_SAFE_BITS)
        error = inverse @ (residual >> dropped_bits).astype(float)
        _, error_bits = frexp(np.abs(error).max())
        shift = max(0, dropped_bits + error_bits - step_bits)
        step = np.rint(np.ldexp(error, dropped_bits - shift)).astype(np.int64)
        x += step.astype(object) << shift
        if shift == 0:
            break
        residual -= (matrix @ step).astype(object) << shift
    return x


def _longest(integers: Array) -> int:
    return max(map(int.bit_length, integers.tolist()))
