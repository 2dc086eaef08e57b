"""Sparse vectors and matrices of exact numbers, and products with them that never round.

A vector is either `SparseVector`, a dict from index to value in which a missing index means zero,
or a NumPy array of Python objects. `Matrix` stores the constraint matrix in compressed sparse row
(CSR) form. Its products run in int64 where they cannot overflow, and on Python objects otherwise.
NumPy has no sparse matrix, and SciPy's cannot hold unbounded integers.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import Any

import numpy as np
from gmpy2 import mpq

from lpsolve.data.rational import BigNumber
from lpsolve.data.sparse import SparseProblem
from lpsolve.runtime.progress import tick

Array = np.ndarray[Any, Any]
"""A NumPy array of any type."""
SparseVector = dict[int, BigNumber]
"""A sparse vector: its values by index. A missing index means zero."""

INT64_SAFE_BITS = 62  # what an int64 holds with room to spare
# A product is computed in chunks, to bound its memory and the time between checks of the deadline.
_CHUNK_MAX_BITS = 2**26
_CHUNK_MAX_INT64_TERMS = 2**18
_CHUNK_MAX_OBJECT_TERMS = 2**11


def object_array(values: Any) -> Array:
    """Return the values as an array of Python objects, so that nothing rounds or overflows."""
    if isinstance(values, np.ndarray):
        return values.astype(object)
    return np.fromiter(values, object)


def dense_vector(vector: SparseVector, size: int) -> Array:
    """Return a sparse vector as an array of `size` Python objects."""
    values = np.zeros(size, object)
    values[list(vector)] = object_array(vector.values())
    return values


def nonzeros(values: Array, offset: int = 0) -> SparseVector:
    """Return an array as a sparse vector, with `offset` added to each index."""
    indices = np.flatnonzero(values)
    return dict(zip((indices + offset).tolist(), values[indices].tolist(), strict=True))


def transpose(vectors: dict[int, SparseVector]) -> dict[int, SparseVector]:
    """Turn `{i: {j: entry}}` into `{j: {i: entry}}`."""
    transposed: dict[int, SparseVector] = {}
    for i, vector in vectors.items():
        for j, a in vector.items():
            transposed.setdefault(j, {})[i] = a
    return transposed


def bounded_lcm(integers: Iterable[int], max_bits: int) -> int | None:
    """Return the least common multiple, or None as soon as it is longer than `max_bits`."""
    multiple = 1
    for integer in integers:
        tick()
        multiple = lcm(multiple, integer)
        if multiple.bit_length() > max_bits:
            return None
    return multiple


def clear_denominators(values: Iterable[Fraction]) -> tuple[list[BigNumber], int]:
    """Return the values times the least factor that makes them all integers, and that factor.

    Thousands of unrelated denominators would make every entry huge. So if the factor is far longer
    than any one denominator, the values are returned as GMP rationals, with the factor 1.

    >>> clear_denominators([Fraction(1, 2), Fraction(2, 3)])
    ([3, 4], 6)
    """
    ratios = [value.as_integer_ratio() for value in values]
    denominators = {denominator for _, denominator in ratios}
    max_bits = 8 * max(denominators, default=1).bit_length() + 2000
    scale = bounded_lcm(denominators, max_bits)
    if scale is None:
        return [mpq(*ratio) for ratio in ratios], 1
    return [numerator * (scale // denominator) for numerator, denominator in ratios], scale


class Matrix:
    """A matrix of exact numbers, nearly always integers, in compressed sparse row form.

    Attributes
    ----------
    starts : array of m + 1 ints
        Row i has the entries from `starts[i]` up to `starts[i + 1]`.
    columns : array of ints
        The column of each entry.
    entries : array
        The nonzero values: int64 if they are all short integers, and Python objects if not.
    m, n : int
        The numbers of rows and of columns.

    Examples
    --------
    >>> matrix = Matrix.from_rows([{0: 1, 1: 2}, {1: 3}], n=2)
    >>> matrix.times({1: 10**20}, np.ones(2, bool)).tolist()
    [200000000000000000000, 300000000000000000000]
    """

    def __init__(self, starts: Array, columns: Array, entries: Array, n: int) -> None:
        self.starts, self.columns, self.entries = starts, columns, entries
        self.m, self.n = len(starts) - 1, n

    @staticmethod
    def from_rows(rows: list[SparseVector], n: int) -> "Matrix":
        """Build the matrix that has these rows and `n` columns."""
        starts = np.cumsum([0, *map(len, rows)])
        columns = np.array([j for row in rows for j in row], np.int32)
        entries = _int64_or_objects([a for row in rows for a in row.values()])
        return Matrix(starts, columns, entries, n)

    @staticmethod
    def from_sparse(sparse: SparseProblem) -> tuple["Matrix", list[int]]:
        """Return a problem's matrix with each row's denominators cleared, and the rows' factors."""
        starts, columns, value_indices = (np.asarray(part, np.int32) for part in sparse.matrix)
        ratios = _int64_ratios(sparse, value_indices)
        if ratios is None:
            values = object_array(sparse.values)[value_indices]
            entries, row_scale = _clear_row_by_row(starts, values)
        else:
            entries, row_scale = _clear_all_rows_at_once(starts, value_indices, *ratios)
        return Matrix(starts, columns, entries, len(sparse.names)), row_scale

    @cached_property
    def row_of(self) -> Array:
        """The row of each entry."""
        return np.repeat(np.arange(self.m, dtype=np.int32), np.diff(self.starts))

    @cached_property
    def rows(self) -> list[SparseVector]:
        """Each row as a sparse vector."""
        return list(self.submatrix(np.ones(self.m, bool), np.ones(self.n, bool)).values())

    def submatrix(self, row_mask: Array, column_mask: Array) -> dict[int, SparseVector]:
        """Return the masked rows and columns as `{i: {j: entry}}`, without renumbering them."""
        kept = row_mask[self.row_of] & column_mask[self.columns]
        ends = np.cumsum(np.bincount(self.row_of[kept], minlength=self.m)[row_mask]).tolist()
        columns, entries = self.columns[kept].tolist(), self.entries[kept].tolist()
        tick()
        rows = np.flatnonzero(row_mask).tolist()
        return {
            i: dict(zip(columns[start:stop], entries[start:stop], strict=True))
            for i, (start, stop) in zip(rows, pairwise([0, *ends]), strict=True)
        }

    def times(self, x: SparseVector, wanted: Array) -> Array:
        """Return `A x` as m objects. Rows outside the mask `wanted` are left at zero."""
        return self._product(x, self.n, wanted, sources=self.columns, targets=self.row_of)

    def transposed_times(self, y: SparseVector, wanted: Array) -> Array:
        """Return `A^T y` as n objects. Columns outside the mask `wanted` are left at zero."""
        return self._product(y, self.m, wanted, sources=self.row_of, targets=self.columns)

    @cached_property
    def _sum_bits(self) -> int:
        """A bound on the length in bits of any sum of entries of one row or column."""
        largest = int(np.abs(self.entries).max(initial=0))
        return largest.bit_length() + max(self.m, self.n).bit_length()

    def _product(
        self, vector: SparseVector, size: int, wanted: Array, *, sources: Array, targets: Array
    ) -> Array:
        """Add `entries[k] * vector[sources[k]]` to the result at `targets[k]`, for each entry k."""
        in_vector = np.zeros(size, bool)
        in_vector[list(vector)] = True
        terms = np.flatnonzero(in_vector[sources] & wanted[targets])
        vector_bits = max((value.numerator.bit_length() for value in vector.values()), default=0)
        bits = self._sum_bits + vector_bits
        fits_int64 = bits <= INT64_SAFE_BITS and are_python_ints(vector.values())
        values = dense_vector(vector, size).astype(np.int64 if fits_int64 else object)
        total = np.zeros(len(wanted), values.dtype)
        max_terms = _CHUNK_MAX_INT64_TERMS if fits_int64 else _CHUNK_MAX_OBJECT_TERMS
        chunk_size = min(max_terms, max(1, _CHUNK_MAX_BITS // (bits + 1)))
        for start in range(0, len(terms), chunk_size):
            tick()
            chunk = terms[start : start + chunk_size]
            entries = self.entries[chunk].astype(values.dtype)
            np.add.at(total, targets[chunk], entries * values[sources[chunk]])
        return object_array(total)


def are_python_ints(values: Iterable[BigNumber]) -> bool:
    """Return whether every value is one of Python's own integers, and none is GMP's."""
    return set(map(type, values)) <= {int}


def _int64_or_objects(values: list[BigNumber]) -> Array:
    """Return an int64 array if all the values are short Python integers, else one of objects."""
    if are_python_ints(values) and max(map(abs, values), default=0) < 2**INT64_SAFE_BITS:
        return np.array(values, np.int64)
    return object_array(values)


def _int64_ratios(sparse: SparseProblem, value_indices: Array) -> tuple[Array, Array] | None:
    """Return the numerators and denominators of `sparse.values`, with 1/1 for those not indexed.

    Return None if a numerator, or the denominators' least common multiple, is too long for int64.
    """
    used = np.flatnonzero(np.bincount(value_indices, minlength=len(sparse.values)))
    ratios = [sparse.values[k].as_integer_ratio() for k in used.tolist()]
    if bounded_lcm({denominator for _, denominator in ratios}, INT64_SAFE_BITS) is None:
        return None
    if max((abs(numerator) for numerator, _ in ratios), default=0).bit_length() > INT64_SAFE_BITS:
        return None
    numerators, denominators = np.ones((2, len(sparse.values)), np.int64)
    numerators[used], denominators[used] = np.array(ratios, np.int64).reshape(-1, 2).T
    return numerators, denominators


def _clear_row_by_row(starts: Array, values: Array) -> tuple[Array, list[int]]:
    """Clear each row's denominators in Python. Return the entries and the rows' factors."""
    rows = [clear_denominators(values[start:stop]) for start, stop in pairwise(starts.tolist())]
    return _int64_or_objects([a for row, _ in rows for a in row]), [scale for _, scale in rows]


def _clear_all_rows_at_once(
    starts: Array, value_indices: Array, numerators: Array, denominators: Array
) -> tuple[Array, list[int]]:
    """Clear each row's denominators in NumPy. Return the entries and the rows' factors."""
    entries, lengths = numerators[value_indices], np.diff(starts)
    row_scale = np.ones(len(lengths), np.int64)
    if (denominators > 1).any():
        nonempty = lengths > 0
        row_scale[nonempty] = np.lcm.reduceat(denominators[value_indices], starts[:-1][nonempty])
        factors = np.repeat(row_scale, lengths) // denominators[value_indices]
        fits_int64 = (np.abs(entries) * factors.astype(float)).max() < 2.0**INT64_SAFE_BITS
        entries = entries * factors if fits_int64 else object_array(entries) * object_array(factors)
    return entries, row_scale.tolist()
