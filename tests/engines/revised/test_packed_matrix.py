"""The packed matrix must agree with the same sums in fractions."""

from fractions import Fraction

import pytest
from gmpy2 import mpz
from hypothesis import given
from hypothesis import strategies as st

from lpsolve.engines.revised.packed_matrix import EntryTooLarge, PackedMatrix

BITS = 128
ONE = mpz(2**BITS)


def vectors(size):
    entries = st.integers(-(2 ** (BITS + 20)), 2 ** (BITS + 20)).map(mpz)
    return st.lists(entries, min_size=size, max_size=size)


@given(vectors(3), st.lists(st.tuples(vectors(3), vectors(2)), max_size=5))
def test_updates_are_exact_until_they_are_read(first_column, updates):
    matrix = PackedMatrix(3, 2, BITS)
    matrix.set_column(0, first_column)
    for u, v in updates:
        matrix.add_outer_product(u, v)
    for i in range(3):
        for j, start in enumerate([first_column[i], 0]):
            exact = int(start) + Fraction(int(sum(u[i] * v[j] for u, v in updates)), 2**BITS)
            assert matrix.row(i)[j] == matrix.column(j)[i]
            assert abs(int(matrix.row(i)[j]) - exact) <= Fraction(1, 2)


def test_the_doubles_survive_cancellation():
    matrix = PackedMatrix(2, 1, bits=256)
    one, large = mpz(2**256), mpz(3**50 * 2**256)
    matrix.set_column(0, [large + 5 * one, -3 * one])
    matrix.add_outer_product([large, mpz(0)], [-one])
    doubles, exponents = matrix.approximate_columns([0])
    assert (doubles[0] * 2.0 ** exponents[0]).tolist() == [5, -3]


def test_an_entry_that_is_too_large_changes_nothing():
    matrix = PackedMatrix(2, 1, BITS)
    matrix.set_column(0, [ONE, -ONE])
    with pytest.raises(EntryTooLarge):
        matrix.add_outer_product([ONE << 30, ONE], [-ONE << 30])
    with pytest.raises(EntryTooLarge):
        matrix.set_column(0, [ONE, -ONE << 60])
    assert matrix.column(0) == [ONE, -ONE]
