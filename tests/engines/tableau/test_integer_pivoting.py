"""Integer pivoting gives the tableaus that Gauss-Jordan elimination on fractions gives."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from lpsolve.engines.tableau.integer_pivoting import IntegerTableau

NUMBERS = st.one_of(st.just(Fraction(0)), st.fractions(-9, 9, max_denominator=12))


def eliminated(row, pivot_row, j):
    return [a - row[j] * b for a, b in zip(row, pivot_row, strict=True)]


def shown(tableau):
    pairs = zip(tableau.rows, tableau.basis, strict=True)
    return [list(tableau.fractions(row, basic)) for row, basic in pairs]


@given(st.data(), st.integers(1, 4), st.integers(1, 4))
def test_any_pivots_and_added_rows(data, m, n):
    def draw(count):
        return data.draw(st.lists(NUMBERS, min_size=count, max_size=count))

    rows = [[*draw(n), *(Fraction(i == k) for k in range(m)), *draw(1)] for i in range(m)]
    equations = [(dict(enumerate(row[:-1])), row[-1]) for row in rows]
    tableau = IntegerTableau.initial(equations, range(n, n + m), n + m)
    for _ in range(8):
        i = data.draw(st.integers(0, len(rows) - 1))
        j = data.draw(st.sampled_from(tableau.nonbasic))
        if rows[i][j]:
            pivot_row = [a / rows[i][j] for a in rows[i]]
            rows = [eliminated(row, pivot_row, j) for row in rows]
            rows[i] = pivot_row
            tableau = tableau.pivot(i, j)
        else:
            new = draw(len(rows[0]))
            tableau = tableau.with_row(tableau.canonical_row(dict(enumerate(new[:-1])), new[-1]))
            for basic, row in zip(tableau.basis, rows, strict=False):
                new = eliminated(new, row, basic)
            rows = [[*row[:-1], int(row is new), row[-1]] for row in [*rows, new]]
        assert shown(tableau) == rows
