"""Dixon's p-adic lifting: solve an integer linear system exactly from its inverse modulo a prime.

`DixonSolver(rows, columns)` computes `C = A^-1 mod p` once. `solve` then finds the base-p digits of
the solution of `A x = b`, one at a time, from `r[0] = b`::

    digit[k] = C r[k] mod p
    r[k + 1] = (r[k] - A digit[k]) / p        (the division is exact)

After k steps, `sum(digit[i] * p**i)` is congruent to x modulo `p**k`. Once that modulus is a little
longer than x's numerators and denominator together, `modular_reconstruction` recovers them. This is
tried at intervals, and a solution is returned only after multiplying it back.

Every step works on machine words, and the number of steps follows the length of the answer.
Elimination in rationals pays for a gcd of up to that length in every operation, so `block_solver`
turns to lifting where that gets expensive.

References
----------
J. D. Dixon, "Exact solution of linear equations using p-adic expansions", Numerische Mathematik 40,
1982.
"""

from collections.abc import Iterator
from itertools import count, islice
from math import lcm
from random import Random

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised import modular
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.matrix import Array, SparseVector
from lpsolve.engines.revised.modular_reconstruction import find_denominator, reconstruct_vector
from lpsolve.runtime.progress import tick

_MAX_ROWS = 6000  # the dense inverse takes 8 bytes an entry
_MAX_STORED_DIGITS = 2e7  # of all the matrix's entries, at 8 bytes each
_MAX_TERMS_PER_SUM = 2**19  # so many products of two digits, each below 2**43, fit in an int64
_MIN_BITS_PER_DIGIT = 19  # every prime that is used is longer
_PRIMES_TO_TRY = 2  # the first may divide the determinant by chance
_FIRST_SPARE_DIGITS = 8


def is_applicable(columns: dict[int, SparseVector]) -> bool:
    """Return whether a square matrix has integer entries, and is small enough for lifting."""
    entries = [a for column in columns.values() for a in column.values()]
    if any(a.denominator > 1 for a in entries):
        return False
    digits_per_entry = max(map(abs, entries)).bit_length() // _MIN_BITS_PER_DIGIT + 1
    return (
        len(columns) <= _MAX_ROWS
        and digits_per_entry * len(columns) < _MAX_TERMS_PER_SUM
        and digits_per_entry * len(entries) < _MAX_STORED_DIGITS
    )


class DixonSolver:
    """An exact solver for a square integer matrix A for which `is_applicable` holds.

    Parameters
    ----------
    rows, columns : dict
        A as `{row: {column: entry}}`, and again as `{column: {row: entry}}`.

    Raises
    ------
    SingularMatrix
        If A is singular modulo each prime that is tried. It is then almost surely singular.

    Examples
    --------
    >>> symmetric = {0: {0: 2, 1: 1}, 1: {0: 1, 1: 3}}
    >>> DixonSolver(symmetric, symmetric).solve({0: 1}, transposed=False)
    ({0: mpq(3,1), 1: mpq(-1,1)}, mpz(5))
    """

    def __init__(self, rows: dict[int, SparseVector], columns: dict[int, SparseVector]) -> None:
        self._rows, self._columns = rows, columns
        self._p, self._inverse = _prime_and_inverse(rows, columns)
        # Every solution's denominator divides the determinant, so later solves start from this.
        self._known_denominator = mpz(1)

    def solve(self, rhs: SparseVector, transposed: bool) -> tuple[SparseVector, BigNumber]:
        """Solve `A x = rhs`, or `A^T x = rhs` if `transposed`, for a rational right-hand side.

        Returns
        -------
        numerators : dict
            The nonzero entries of x times the denominator, by column, or by row if `transposed`.
        denominator : integer

        Raises
        ------
        SingularMatrix
            If the inverse proves to be wrong, which only a faulty BLAS can cause.
        """
        if transposed:
            equations, unknowns, inverse = self._columns, self._rows, self._inverse.T
        else:
            equations, unknowns, inverse = self._rows, self._columns, self._inverse
        index = {j: k for k, j in enumerate(unknowns)}
        rows = [{index[j]: a for j, a in row.items()} for row in equations.values()]
        scale = lcm(*{int(value.denominator) for value in rhs.values()})
        b = [mpq(rhs.get(i, 0) * scale).numerator for i in equations]
        numerators, denominator = self._lift(rows, inverse, b)
        self._known_denominator = gmpy2.lcm(self._known_denominator, denominator)
        x = {j: mpq(value) for j, value in zip(unknowns, numerators, strict=True) if value}
        return x, denominator * scale

    def _lift(
        self, rows: list[SparseVector], inverse: Array, b: list[BigNumber]
    ) -> tuple[list[BigNumber], BigNumber]:
        """Take ever more digits, until they give numerators and a denominator that solve it."""
        p, known = self._p, self._known_denominator
        b_digits = modular.to_digits(b, p)
        digit_stream = _solution_digits(rows, inverse, b_digits, p)
        weights = np.array(Random(0).choices(range(1, 1000), k=len(rows)))
        digits: list[Array] = []
        wanted = len(b_digits) + _FIRST_SPARE_DIGITS + known.bit_length() // p.bit_length() // 2
        while True:
            digits += islice(digit_stream, wanted - len(digits))
            wanted += wanted // 5
            digit_matrix, modulus = np.array(digits), mpz(p) ** len(digits)
            # One random combination of the entries shows cheaply whether there are enough digits.
            [combination] = modular.from_digits((digit_matrix @ weights)[:, None], p)
            new_factor = find_denominator(combination * known % modulus, modulus)
            if new_factor:
                residues = modular.from_digits(digit_matrix, p)
                numerators, denominator = reconstruct_vector(residues, modulus, known * new_factor)
                if _is_solution(rows, b, numerators, denominator):
                    return numerators, denominator


def _prime_and_inverse(
    rows: dict[int, SparseVector], columns: dict[int, SparseVector]
) -> tuple[int, Array]:
    """Return a prime and the matrix's dense inverse modulo it, or raise `SingularMatrix`."""
    size = len(rows)
    index = {j: k for k, j in enumerate(columns)}
    for p in modular.largest_primes(size, _PRIMES_TO_TRY):
        matrix = np.zeros((size, size))
        for k, row in enumerate(rows.values()):
            matrix[k, [index[j] for j in row]] = [a % p for a in row.values()]
        inverse = modular.inverse(modular.reduce_in_place(matrix, p), p)
        if inverse is not None:
            return p, inverse
    raise SingularMatrix


def _solution_digits(
    rows: list[SparseVector], inverse: Array, b_digits: Array, p: int
) -> Iterator[Array]:
    """Yield the base-p digits of the solution without end, as one vector for each power of p."""
    entry_digits = modular.to_digits([a for row in rows for a in row.values()], p)
    entry_columns = np.array([j for row in rows for j in row])
    row_starts = np.cumsum([0] + [len(row) for row in rows[:-1]])
    # r is held in base p too, so that it fits in int64: residual[k] is its coefficient of p**k,
    # with the carries not yet made. Each digit of b is added when it becomes the lowest.
    residual = np.zeros((len(entry_digits) + 1, len(rows)), np.int64)
    for step in count():
        tick()
        if step < len(b_digits):
            residual[0] += b_digits[step]
        residual_mod_p = modular.reduce_in_place((residual[0] % p).astype(float), p)
        digit = modular.reduce_in_place(inverse @ residual_mod_p, p).astype(np.int64)
        residual[:-1] -= np.add.reduceat(entry_digits * digit[entry_columns], row_starts, axis=1)
        carry, remainder = np.divmod(residual[0], p)
        if remainder.any():  # only with a faulty BLAS; the engine has slower ways
            raise SingularMatrix
        residual[:-1], residual[-1] = residual[1:], 0  # divide by p
        residual[0] += carry
        yield digit


def _is_solution(
    rows: list[SparseVector],
    b: list[BigNumber],
    numerators: list[BigNumber],
    denominator: BigNumber,
) -> bool:
    return all(
        sum(a * numerators[j] for j, a in row.items()) == side * denominator
        for row, side in zip(rows, b, strict=True)
    )
