"""The numbers of a tableau, kept in integers so that a pivot needs no gcd.

If the equations have integer coefficients, then by Cramer's rule every entry of a tableau is an
integer over d, the magnitude of the basis's determinant. After a pivot on the numerator p, the
determinant is p, and a numerator a becomes::

    (p a - f b) / d

where f is in a's row and the pivot's column, and b is in a's column and the pivot's row. The
division is exact [1]_ [2]_. Three things save more work:

- Only the nonbasic columns are stored, since the basic ones are unit vectors.
- A row with f = 0 does not change, so it stays over the determinant that it was last written with.
- Each equation is multiplied by the least factor that makes it whole. Its first basic variable is
  multiplied by the same factor, its *scale*, so that the first determinant is 1.

`IntegerTableau.fractions` gives a row as the books show it.

References
----------
.. [1] J. Edmonds, "Systems of distinct representatives and linear algebra", Journal of Research of
   the National Bureau of Standards 71B, 1967.
.. [2] E. H. Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination",
   Mathematics of Computation 22, 1968.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import repeat
from typing import NamedTuple

from lpsolve.data.rational import ONE, ZERO, clear_denominators, quotient
from lpsolve.runtime.progress import tick

_LONG_BITS = 600  # from here on, GMP's integers are so much the faster that they repay its import
_BITS_PER_UNIT_OF_WORK = 150


@dataclass(slots=True)
class IntegerRow:
    """A row of a tableau, in the scaled variables.

    Attributes
    ----------
    numerators : list of int
        One for each nonbasic column, then the right-hand side. They have the entries' signs.
    denominator : int
        The magnitude of the determinant when the row last changed.
    scale : int
        The scale of the row's basic variable, or of the objective.
    """

    numerators: list[int]
    denominator: int
    scale: int

    def over(self, determinant: int) -> list[int]:
        """Return the numerators over the current determinant."""
        if determinant == self.denominator:
            return self.numerators
        return [a * determinant // self.denominator for a in self.numerators]


class IntegerTableau(NamedTuple):
    """Equations that are solved for one basis. Every operation returns a new tableau.

    Attributes
    ----------
    basis : tuple of int
        For each row, the column of its basic variable.
    nonbasic : tuple of int
        The other columns, in the order of each row's numerators.
    scales : tuple of int
        For each column, the positive factor by which its variable is multiplied.
    determinant : int
        The magnitude of the basis's determinant.
    rows : tuple of IntegerRow
        The equations.
    objective_rows : tuple of IntegerRow
        Further rows, which have no basic variable and are never pivoted on.

    Examples
    --------
    >>> first = IntegerTableau.initial([({0: Fraction(3, 2), 1: ONE}, ONE)], basis=[1], columns=2)
    >>> first.rows
    (IntegerRow(numerators=[3, 2], denominator=1, scale=2),)
    >>> second = first.pivot(leaving=0, entering=0)
    >>> [str(entry) for entry in second.fractions(second.rows[0], basic=0)]
    ['1', '2/3', '2/3']
    """

    basis: tuple[int, ...]
    nonbasic: tuple[int, ...]
    scales: tuple[int, ...]
    determinant: int
    rows: tuple[IntegerRow, ...]
    objective_rows: tuple[IntegerRow, ...] = ()

    @staticmethod
    def initial(
        equations: Sequence[tuple[Mapping[int, Fraction], Fraction]],
        basis: Sequence[int],
        columns: int,
    ) -> "IntegerTableau":
        """Return the tableau of equations, each as its terms by column and its right-hand side.

        Each equation's basic variable must have the coefficient 1, and be in no other equation.
        """
        nonbasic = sorted(set(range(columns)).difference(basis))
        scales, rows = [1] * columns, []
        for (terms, rhs), basic in zip(equations, basis, strict=True):
            tick()
            integers, scales[basic] = clear_denominators([*terms.values(), rhs])
            by_column = dict(zip(terms, integers, strict=False))
            numerators = [*map(by_column.get, nonbasic, repeat(0)), integers[-1]]
            rows.append(IntegerRow(numerators, 1, scales[basic]))
        return IntegerTableau(tuple(basis), tuple(nonbasic), tuple(scales), 1, tuple(rows))

    def pivot(self, leaving: int, entering: int) -> "IntegerTableau":
        """Return the tableau in which the column `entering` is basic in the row `leaving`."""
        k = self.nonbasic.index(entering)
        # The leaving variable takes over the entering one's position among the numerators.
        pivot_row = list(self.rows[leaving].over(self.determinant))
        if pivot_row[k].bit_length() > _LONG_BITS:
            from gmpy2 import mpz

            pivot_row = list(map(mpz, pivot_row))  # every row that changes then becomes GMP's too
        p, pivot_row[k] = pivot_row[k], self.determinant
        if p < 0:
            p, pivot_row = -p, [-b for b in pivot_row]

        def eliminated(row: IntegerRow) -> IntegerRow:
            f, d = row.numerators[k], row.denominator
            if not f:
                return row
            tick()
            pairs = zip(row.numerators, pivot_row)  # noqa: B905, since `strict` is slow
            numerators = [(p * a - f * b) // d for a, b in pairs]
            numerators[k] = -f * pivot_row[k] // d
            return IntegerRow(numerators, p, row.scale)

        rows = (
            *map(eliminated, self.rows[:leaving]),
            IntegerRow(pivot_row, p, self.scales[entering]),
            *map(eliminated, self.rows[leaving + 1 :]),
        )
        basis, nonbasic = list(self.basis), list(self.nonbasic)
        basis[leaving], nonbasic[k] = entering, basis[leaving]
        objective_rows = tuple(map(eliminated, self.objective_rows))
        return IntegerTableau(tuple(basis), tuple(nonbasic), self.scales, p, rows, objective_rows)

    @property
    def pivot_work(self) -> int:
        """Roughly what a pivot costs, where updating one short entry counts as 1."""
        entries = (len(self.rows) + 1) * (len(self.nonbasic) + 1)
        return entries + entries * self.determinant.bit_length() // _BITS_PER_UNIT_OF_WORK

    def canonical_row(self, terms: Mapping[int, Fraction], rhs: Fraction) -> IntegerRow:
        """Return an equation as a row, from which the basic variables are eliminated."""
        scales, d = self.scales, self.determinant
        coefficients = [a if scales[j] == 1 else a / scales[j] for j, a in terms.items()]
        integers, scale = clear_denominators([*coefficients, rhs])
        by_column = dict(zip(terms, integers, strict=False))
        numerators = [by_column.get(j, 0) * d for j in self.nonbasic] + [integers[-1] * d]
        for j, row in zip(self.basis, self.rows, strict=True):
            if f := by_column.get(j):
                tick()
                numerators = [a - f * b for a, b in zip(numerators, row.over(d), strict=True)]
        return IntegerRow(numerators, d, scale)

    def with_row(self, row: IntegerRow) -> "IntegerTableau":
        """Return the tableau with a `canonical_row` more, whose basic variable is a new column."""
        return self._replace(
            basis=(*self.basis, len(self.scales)),
            scales=(*self.scales, row.scale),
            rows=(*self.rows, row),
        )

    def with_only_rows(self, kept: Sequence[int]) -> "IntegerTableau":
        """Return the tableau with just these rows, in this order.

        The basic variables of the other rows become nonbasic, with columns of zeros.
        """
        basis = tuple(self.basis[i] for i in kept)
        dropped = [j for j in self.basis if j not in basis]

        def widened(row: IntegerRow) -> IntegerRow:
            return replace(row, numerators=[0] * len(dropped) + row.numerators)

        return self._replace(
            basis=basis,
            nonbasic=(*dropped, *self.nonbasic),
            rows=tuple(widened(self.rows[i]) for i in kept),
            objective_rows=tuple(map(widened, self.objective_rows)),
        )

    def without_basic_column(self, column: int) -> "IntegerTableau":
        """Return the tableau without a basic column and its row. The later columns move down."""
        i = self.basis.index(column)
        return self._replace(
            basis=tuple(j - 1 if j > column else j for j in self.basis if j != column),
            nonbasic=tuple(j - 1 if j > column else j for j in self.nonbasic),
            scales=self.scales[:column] + self.scales[column + 1 :],
            rows=self.rows[:i] + self.rows[i + 1 :],
        )

    def is_zero_column(self, column: int) -> bool:
        """Return whether a column has no entry in any equation."""
        if column in self.basis:
            return False
        k = self.nonbasic.index(column)
        return not any(row.numerators[k] for row in self.rows)

    def rhs(self, row: IntegerRow) -> Fraction:
        """Return a row's right-hand side, without the scaling."""
        return quotient(row.numerators[-1], row.denominator * row.scale)

    def fractions(self, row: IntegerRow, basic: int | None = None) -> tuple[Fraction, ...]:
        """Return a row's entry in every column and its right-hand side, without the scaling.

        `basic` is the column of its basic variable, if it has one.
        """
        tick()
        entries = [ZERO] * len(self.scales)
        for j, a in zip(self.nonbasic, row.numerators, strict=False):
            if a:
                entries[j] = quotient(a * self.scales[j], row.denominator * row.scale)
        if basic is not None:
            entries[basic] = ONE
        return (*entries, self.rhs(row))
