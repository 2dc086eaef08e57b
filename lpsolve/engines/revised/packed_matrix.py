"""A dense matrix of long fixed-point numbers, on which a rank-one update is fast.

An operation on one long number costs far less in GMP than in the interpreter. So `PackedMatrix`
holds each column as one integer, with a field of `width` bits for each entry::

    packed column = sum((entry[i] + offset) * 2**(width * i))

This is Kronecker substitution. Adding a multiple of one column to another is then one product and
one sum of integers. The offset keeps every field positive, so that none borrows from the next.

Outside this module, a number x is the integer `x * 2**bits`, rounded. A field has twice as many
bits after the point, so that it takes a product of two such numbers without rounding, and
`3 * bits / 8` before it. The invariant is that every entry fits its field: an update that might
break it raises `EntryTooLarge` instead.

A copy of the matrix in doubles, with a binary exponent for each column, serves that check and the
caller's heuristics. It gets the same updates, and a column is copied afresh when it has lost too
many digits by cancellation.

References
----------
D. Harvey, "Faster polynomial multiplication via multipoint Kronecker substitution", Journal of
Symbolic Computation 44, 2009.
"""

from collections.abc import Sequence

import gmpy2
import numpy as np
from gmpy2 import mpz

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised.matrix import Array
from lpsolve.runtime.progress import tick

_HEADROOM_BITS = 32  # an entry is a sum of fewer than 2**31 terms, each within the limit
_MIN_LARGEST_DOUBLE = 2.0**-20  # in a column, which starts near 1; below it, it is copied afresh
_DOUBLE_NOISE = 2.0**-50
_KEPT_BITS = 62  # of a long integer, on its way to a double


class EntryTooLarge(ArithmeticError):
    """An entry may reach `2**(3 * bits / 8)`, for which the matrix has no room."""


class PackedMatrix:
    """A matrix of fixed-point numbers, zero at first.

    Parameters
    ----------
    m, n : int
        The numbers of rows and of columns.
    bits : int
        The number of binary places. All entries are passed as integers, times `2**bits`.

    Examples
    --------
    >>> one = mpz(2**64)
    >>> matrix = PackedMatrix(2, 2, bits=64)
    >>> matrix.set_column(0, [one, -2 * one])
    >>> matrix.add_outer_product([one, 3 * one], [one // 2, -one])
    >>> [int(a) / 2**64 for a in matrix.row(1)]
    [-0.5, -3.0]
    """

    def __init__(self, m: int, n: int, bits: int) -> None:
        self._m, self._bits = m, bits
        self._max_exponent = 3 * bits // 8
        self._width = 2 * bits + self._max_exponent + _HEADROOM_BITS
        # The offset in a field, and in a number that has been cut back to `bits` places.
        self._field_offset = mpz(1) << (self._width - 1)
        self._offset = self._field_offset >> bits
        self._offsets = gmpy2.pack([self._offset] * m, self._width)
        # Half a unit more in each field, so that cutting it back rounds to the nearest.
        self._zero_column = gmpy2.pack([self._field_offset + 2 ** (bits - 1)] * m, self._width)
        self._columns = [self._zero_column] * n
        # Column j is about `_doubles[j] * 2**_exponents[j]`. No exponent is negative.
        self._doubles = np.zeros((n, m))
        self._exponents = np.zeros(n, np.int64)

    def column(self, j: int) -> list[BigNumber]:
        """Return the entries of column j."""
        tick()
        bits, offset = self._bits, self._offset
        return [(field >> bits) - offset for field in gmpy2.unpack(self._columns[j], self._width)]

    def row(self, i: int) -> list[BigNumber]:
        """Return the entries of row i."""
        tick()
        start, offset = i * self._width + self._bits, self._offset
        mask = 2 * offset - 1
        return [(column >> start & mask) - offset for column in self._columns]

    def set_column(self, j: int, entries: Sequence[BigNumber]) -> None:
        """Replace column j, or raise `EntryTooLarge` and change nothing."""
        tick()
        doubles, exponent = self._to_doubles(entries)
        self._require_room(exponent)
        self._doubles[j], self._exponents[j] = doubles, exponent
        self._columns[j] = self._zero_column + (self._pack(entries) << self._bits)

    def add_outer_product(self, u: Sequence[BigNumber], v: Sequence[BigNumber]) -> None:
        """Add `u[i] * v[j]` to every entry (i, j), or raise `EntryTooLarge` and change nothing."""
        u_doubles, u_exponent = self._to_doubles(u)
        v_exponents = np.array([a.bit_length() for a in v]) - self._bits
        exponents = np.maximum(self._exponents, u_exponent + v_exponents)
        self._require_room(max(u_exponent, exponents.max()))
        packed = self._pack(u)
        for j, factor in enumerate(v):
            if factor:
                tick()
                self._columns[j] += factor * packed
        shifts = (exponents - u_exponent + self._bits).tolist()
        v_doubles = [_to_double(a, shift) for a, shift in zip(v, shifts, strict=True)]
        self._doubles *= np.exp2(self._exponents - exponents)[:, None]
        self._doubles += np.outer(v_doubles, u_doubles)
        self._exponents = exponents
        has_shrunk = np.abs(self._doubles).max(axis=1) < _MIN_LARGEST_DOUBLE
        for j in np.flatnonzero(has_shrunk & (exponents > 0)).tolist():
            self._doubles[j], self._exponents[j] = self._to_doubles(self.column(j))

    def approximate_columns(self, indices: list[int]) -> tuple[Array, Array]:
        """Return these columns roughly, the k-th of them as `doubles[k] * 2**exponents[k]`.

        Doubles that are no larger than their likely rounding errors are returned as zeros.
        """
        doubles = self._doubles[indices]
        doubles *= np.abs(doubles) > _DOUBLE_NOISE
        return doubles, self._exponents[indices]

    def _require_room(self, exponent: int) -> None:
        if exponent > self._max_exponent:
            raise EntryTooLarge

    def _pack(self, entries: Sequence[BigNumber]) -> BigNumber:
        """Return `sum(entries[i] * 2**(width * i))`. GMP packs no negative numbers."""
        offset = self._offset
        return gmpy2.pack([a + offset for a in entries], self._width) - self._offsets

    def _to_doubles(self, entries: Sequence[BigNumber]) -> tuple[Array, int]:
        """Return doubles of magnitude at most 1, and the power of two that they share."""
        length = max(max(entries).bit_length(), min(entries).bit_length(), self._bits)
        shift = length - _KEPT_BITS
        doubles = np.array([int(a >> shift) for a in entries], float) / 2**_KEPT_BITS
        return doubles, length - self._bits


def _to_double(integer: BigNumber, shift: int) -> float:
    """Return `integer / 2**shift`, which must be at most 1 in magnitude, to within `2**-62`."""
    return int((integer << _KEPT_BITS) >> shift) / 2.0**_KEPT_BITS
