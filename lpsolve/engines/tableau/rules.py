"""The ratio tests and pivot rules of the primal and dual simplex methods.

A primal pivot starts from a feasible tableau. It chooses an entering column with a positive
reduced cost, and the ratio test gives the leaving row that keeps the tableau feasible. A dual
pivot starts from a dual feasible tableau, in which no reduced cost is positive. It chooses a
leaving row with a negative value, and the dual ratio test gives the entering column that keeps
the tableau dual feasible.

The rule makes the first of the two choices:

bland
    The candidate that comes first among the columns [1]_. This never cycles.
dantzig
    The largest reduced cost, or in the dual method the most negative value [2]_. This can cycle.

Every tie goes to the variable that comes first among the columns, except that the auxiliary
variable x0 leaves before any other [3]_. The functions only choose; none of them pivots.

References
----------
.. [1] R. G. Bland, "New finite pivoting rules for the simplex method", Mathematics of Operations
   Research 2, 1977.
.. [2] G. B. Dantzig, "Linear Programming and Extensions", Princeton University Press, 1963.
.. [3] V. Chvátal, "Linear Programming", W. H. Freeman, 1983, chapter 3.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from lpsolve.data.rational import ONE
from lpsolve.engines.tableau.tableau import Tableau

Rule: TypeAlias = Literal["bland", "dantzig"]
Start: TypeAlias = Literal["two-phase", "big-m", "auxiliary"]
Method: TypeAlias = Literal["primal", "dual"]
IntegerMethod: TypeAlias = Literal["branch-and-cut", "cuts-only", "branch-only"]


class Choice(NamedTuple):
    """The pivot chosen at a tableau. If a part is None, there is no pivot to make.

    A pivot rule gives neither part at an optimal tableau. It gives a column alone if that shows
    the problem to be unbounded, and a row alone if that shows it to be infeasible.

    Attributes
    ----------
    entering : int or None
        The column that enters the basis.
    leaving : int or None
        The row whose basic variable leaves it.
    """

    entering: int | None = None
    leaving: int | None = None

    @property
    def is_empty(self) -> bool:
        """Whether neither a column nor a row is chosen."""
        return self.entering is None and self.leaving is None


def improving(tableau: Tableau) -> list[int]:
    """Return the columns that may enter in the primal method: those of positive reduced cost.

    In the big-M method, while some reduced costs have a positive multiple of M, only those
    count. Another column might give a ray before the problem is known to be feasible.
    """
    candidates = _ordinary_nonbasic(tableau)
    reduced = tableau.integers.objective_rows[0].numerators
    if tableau.is_big_m:
        penalty = tableau.integers.objective_rows[1].numerators
        if gaining_m := sorted(j for j, k in candidates.items() if penalty[k] > 0):
            return gaining_m
        candidates = {j: k for j, k in candidates.items() if not penalty[k]}
    return sorted([j for j, k in candidates.items() if reduced[k] > 0])


def _ordinary_nonbasic(tableau: Tableau) -> dict[int, int]:
    """Return the columns that may enter, each with its position among a row's numerators."""
    artificial = tableau.artificial
    return {j: k for k, j in enumerate(tableau.integers.nonbasic) if j not in artificial}


def negative(tableau: Tableau) -> list[int]:
    """Return the rows that may leave in the dual method: those with a negative basic variable."""
    return [i for i, row in enumerate(tableau.integers.rows) if row.numerators[-1] < 0]


def ratios(tableau: Tableau, entering: int) -> dict[int, Fraction]:
    """Return, by row, how far the entering variable can rise before the basic one reaches zero.

    Rows whose basic variable does not fall set no limit, and are left out.
    """
    return {i: row[-1] / row[entering] for i, row in enumerate(tableau.rows) if row[entering] > 0}


def dual_ratios(tableau: Tableau, leaving: int) -> dict[int, Fraction]:
    """Return, by column, the reduced cost over the leaving row's entry, where that is negative."""
    row = tableau.rows[leaving]
    return {j: tableau.reduced[j] / row[j] for j in tableau.ordinary if row[j] < 0}


def primal_pivot(tableau: Tableau, rule: Rule) -> Choice:
    """Choose the next pivot of the primal simplex method, at a feasible tableau."""
    columns = improving(tableau)
    if not columns:
        return Choice()
    entering = columns[0] if rule == "bland" else max(columns, key=tableau.reduced_cost_pair)
    return Choice(entering, _ratio_test(tableau, entering))


def dual_pivot(tableau: Tableau, rule: Rule) -> Choice:
    """Choose the next pivot of the dual simplex method, at a dual feasible tableau."""
    rows = sorted(negative(tableau), key=lambda i: tableau.basis[i])
    if not rows:
        return Choice()
    leaving = rows[0] if rule == "bland" else min(rows, key=tableau.rhs)
    # These are `dual_ratios` times one positive factor, since each column's scale cancels.
    reduced = tableau.integers.objective_rows[0].numerators
    row = tableau.integers.rows[leaving].numerators
    columns = _ordinary_nonbasic(tableau).items()
    tied = _least((j, -reduced[k], -row[k]) for j, k in columns if row[k] < 0)
    return Choice(min(tied, default=None), leaving)


def lexicographic_pivot(tableau: Tableau) -> Choice | None:
    """Choose a pivot from an optimal tableau towards a lexicographically larger optimal vertex.

    The entering column has a reduced cost of zero. Of the variables that change along its edge,
    the one that comes first among the columns must rise, and the edge must end at a vertex.
    Return None if there is no such pivot.
    """
    for entering in tableau.ordinary:
        if tableau.reduced[entering] or entering in tableau.basis:
            continue
        edge = edge_direction(tableau, entering)
        first_to_change = min(j for j, change in edge.items() if change)
        if edge[first_to_change] > 0 and (leaving := _ratio_test(tableau, entering)) is not None:
            return Choice(entering, leaving)
    return None


def edge_direction(tableau: Tableau, entering: int) -> dict[int, Fraction]:
    """Return, by column, how the variables change as a nonbasic one rises by 1."""
    changes = {j: -row[entering] for j, row in zip(tableau.basis, tableau.rows, strict=True)}
    changes[entering] = ONE
    return changes


def _ratio_test(tableau: Tableau, entering: int) -> int | None:
    """Return the row of the least ratio, or None if the entering variable can rise for ever."""
    # These are `ratios` times the entering variable's scale, since each row's denominator cancels.
    k = tableau.integers.nonbasic.index(entering)
    rows = enumerate([row.numerators for row in tableau.integers.rows])
    tied = _least([(i, row[-1], row[k]) for i, row in rows if row[k] > 0])
    # x0 is the last column, but it counts as the first: once it leaves, it is zero.
    basis, x0 = tableau.basis, tableau.x0
    return min(tied, key=lambda i: -1 if basis[i] == x0 else basis[i], default=None)


def _least(candidates: Iterable[tuple[int, int, int]]) -> list[int]:
    """Return the indices that tie for the least ratio, comparing ratios by cross-multiplying.

    A candidate is its index, and its ratio's numerator and positive denominator.
    """
    tied: list[int] = []
    least_numerator, least_denominator = 1, 0  # infinity
    for index, numerator, denominator in candidates:
        excess = numerator * least_denominator - least_numerator * denominator
        if excess < 0:
            tied, least_numerator, least_denominator = [index], numerator, denominator
        elif excess == 0:
            tied.append(index)
    return tied
