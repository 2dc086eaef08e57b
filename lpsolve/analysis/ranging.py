"""Ranging: how far the costs or the right-hand sides can move before the basis must change.

Let B be an optimal basis, and move the data by t times a direction. If the costs move, the point
stays and each reduced cost is affine in t; B is optimal for as long as they keep their signs. If
the right-hand sides move, the prices stay and each basic variable is affine in t; B is optimal
for as long as those stay within their bounds. Either way, one solve with B gives the rates, and
a ratio test gives the range of t.

`OptimalBasis` does this for a result of either engine. It computes in the revised engine's form
of the problem, which minimises over z: the n variables, then one logical variable for each row,
which equals the row's activity. There the rows and the costs are scaled, and a vector is kept as
numerators over one denominator. The arguments and the ranges are in the user's units.

References
----------
D. Bertsimas and J. N. Tsitsiklis, "Introduction to Linear Optimization", Athena Scientific, 1997,
chapter 5.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

from lpsolve.data.model import Limit, Problem, Vector, objective_sign
from lpsolve.data.rational import ZERO, BigNumber, from_rational, quotient
from lpsolve.data.result import Result
from lpsolve.engines.revised.basic_solution import BasicSolution
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.lp import LP, Basis, RationalVector
from lpsolve.engines.revised.matrix import dense_vector
from lpsolve.runtime.progress import tick

# The numerators (slack, rate) of a condition ``slack + t * rate >= 0``, which holds at t = 0.
_Condition = tuple[BigNumber, BigNumber]


class Range(NamedTuple):
    """A closed interval, such as the values of a cost for which a basis stays optimal.

    Attributes
    ----------
    lower : Fraction or None
        The least value, or None for minus infinity.
    upper : Fraction or None
        The greatest value, or None for infinity.
    """

    lower: Limit
    upper: Limit

    def shifted(self, by: Fraction) -> "Range":
        """Return the interval with a number added to both ends.

        Parameters
        ----------
        by : Fraction
            The number to add.

        Returns
        -------
        Range
            The moved interval. An infinite end stays infinite.

        Examples
        --------
        >>> import lpsolve
        >>> cost = lpsolve.sensitivity(lpsolve.parse("max 3x subject to x <= 4")).variables["x"]
        >>> cost.range.shifted(-cost.cost)
        Range(lower=Fraction(-3, 1), upper=None)
        """
        return Range(*(None if end is None else end + by for end in self))


class OptimalBasis:
    """The basis of an optimal result, ready for ranging.

    The basis is factored on first use, which raises the revised engine's exception for a singular
    matrix if the result's basis is not one.

    Parameters
    ----------
    problem : Problem
        A linear program.
    result : Result
        An optimal result that has its basis.

    Attributes
    ----------
    basic_variables : frozenset of str
        The basic variables.
    basic_rows : frozenset of str
        The rows whose slack is basic.

    Examples
    --------
    >>> from lpsolve import parse, solve
    >>> problem = parse("max x subject to cap: x <= 4, other: x <= 6")
    >>> steps, _ = OptimalBasis(problem, solve(problem)).rhs_range({"cap": Fraction(1)})
    >>> steps
    Range(lower=Fraction(-4, 1), upper=Fraction(2, 1))
    """

    def __init__(self, problem: Problem, result: Result) -> None:
        basis, point = result._basis, result.variables
        assert basis is not None and point is not None, "only an optimal LP has a basis"
        self.basic_variables, self.basic_rows = basis
        self._lp = lp = LP.from_problem(problem)
        self._column_index = {variable.name: j for j, variable in enumerate(problem.variables)}
        self._row_index = {row.name: i for i, row in enumerate(problem.constraints)}
        # A cost in the engine's form is the user's cost times this.
        self._cost_factor = -objective_sign(problem) * lp.cost_scale
        x = [mpq(point[variable.name]) for variable in problem.variables]
        activities = [sum(a * x[j] for j, a in row.items()) for row in lp.rows]
        self._z = x + activities
        basic = [self._column_index[name] for name in self.basic_variables]
        basic += [lp.n + self._row_index[name] for name in self.basic_rows]
        at_upper = frozenset(j for j, value in enumerate(self._z) if value == lp.upper[j])
        self._solution = BasicSolution(lp, Basis(tuple(sorted(basic)), at_upper))

    def gives(self, point: Vector, duals: Vector) -> bool:
        """Return whether these are the basis's own basic solution and duals."""
        if self.by_variable(self._solution.point) != point:
            return False
        prices, _ = self._solution.dual_solution
        return self.by_row(prices) == duals

    @property
    def is_degenerate(self) -> bool:
        """Whether some basic variable, or some row with a basic slack, is at a limit."""
        lp = self._lp
        return any(self._z[j] in (lp.lower[j], lp.upper[j]) for j in self._solution.basic)

    def activity(self, row: str) -> Fraction:
        """Return the value of a row's left side at the optimum."""
        i = self._row_index[row]
        return from_rational(mpq(self._z[self._lp.n + i]) / self._lp.row_scale[i])

    def reduced_cost(self, variable: str) -> Fraction:
        """Return the change in the user's objective as the variable rises by 1, at this basis."""
        _, (numerators, denominator) = self._solution.dual_solution
        numerator = numerators.get(self._column_index[variable], 0)
        return from_rational(mpq(numerator) / (denominator * self._cost_factor))

    def cost_range(self, slopes: Vector) -> tuple[Range, RationalVector]:
        """Find the t for which the costs plus ``t * slopes`` keep this basis optimal.

        Parameters
        ----------
        slopes : mapping of str to Fraction
            The change in each variable's cost per unit of t. Missing ones are 0.

        Returns
        -------
        steps : Range
            The values of t, which include 0.
        price_rates : RationalVector
            The change in the duals per unit of t, which `by_row` puts in the user's units.
        """
        lp, solution = self._lp, self._solution
        cost_rates = {
            self._column_index[name]: mpq(slope) * self._cost_factor
            for name, slope in slopes.items()
        }
        _, (reduced_costs, denominator) = solution.dual_solution
        if solution.basic.isdisjoint(cost_rates):  # no price changes, so no solve is needed
            price_rates, reduced_cost_rates = RationalVector({}), RationalVector(cost_rates)
        else:
            price_rates, reduced_cost_rates = solution.solve_dual(
                dense_vector(cost_rates, lp.n + lp.m)
            )

        def conditions() -> Iterator[_Condition]:
            for j, rate in reduced_cost_rates.numerators.items():
                if self._z[j] != lp.upper[j]:  # it can rise, so its reduced cost must stay >= 0
                    yield reduced_costs.get(j, 0), rate
                if self._z[j] != lp.lower[j]:  # it can fall, so its reduced cost must stay <= 0
                    yield -reduced_costs.get(j, 0), -rate

        return _ratio_test(conditions(), denominator, reduced_cost_rates.denominator), price_rates

    def rhs_range(self, slopes: Vector) -> tuple[Range, RationalVector]:
        """Find the t for which the right-hand sides plus ``t * slopes`` keep this basis feasible.

        Parameters
        ----------
        slopes : mapping of str to Fraction
            The change in each row's sides per unit of t. Both sides of a row move together, and
            missing rows stay.

        Returns
        -------
        steps : Range
            The values of t, which include 0.
        point_rates : RationalVector
            The change in the point per unit of t, which `by_variable` puts in the user's units.
        """
        lp, solution = self._lp, self._solution
        bound_rates = {}  # a row's sides are the bounds of its logical variable
        for name, slope in slopes.items():
            i = self._row_index[name]
            bound_rates[lp.n + i] = mpq(slope) * lp.row_scale[i]
        # A nonbasic logical variable moves with its bound, and the basic variables follow.
        point_rates = solution.solve_primal(
            {j: rate for j, rate in bound_rates.items() if j not in solution.basic}
        )
        rates, rate_denominator = point_rates
        values, denominator = solution.point

        def conditions() -> Iterator[_Condition]:
            for j in solution.basic:
                rate_against_bounds = rates.get(j, 0) - bound_rates.get(j, 0) * rate_denominator
                if not rate_against_bounds:
                    continue
                if (lower := lp.lower[j]) is not None:
                    yield values.get(j, 0) - lower * denominator, rate_against_bounds
                if (upper := lp.upper[j]) is not None:
                    yield upper * denominator - values.get(j, 0), -rate_against_bounds

        return _ratio_test(conditions(), denominator, rate_denominator), point_rates

    def by_variable(self, vector: RationalVector) -> dict[str, Fraction]:
        """Convert a point or direction of the engine's form to the user's variables."""
        numerators, denominator = vector
        return {
            name: quotient(numerators[j], denominator) if j in numerators else ZERO
            for name, j in self._column_index.items()
        }

    def by_row(self, prices: RationalVector) -> dict[str, Fraction]:
        """Convert prices of the engine's form, or their rates, to the duals of the user's rows."""
        numerators, row_scale = prices.numerators, self._lp.row_scale
        denominator = prices.denominator * self._cost_factor
        return {
            name: quotient(numerators[i] * row_scale[i], denominator) if i in numerators else ZERO
            for name, i in self._row_index.items()
        }


def has_true_basis(problem: Problem, result: Result) -> bool:
    """Return whether a checked optimum has a basis, and that basis gives its point and duals."""
    basis, point, duals = result._basis, result.variables, result.duals
    if basis is None or point is None or duals is None:
        return False
    if len(basis.variables) + len(basis.rows) != len(problem.constraints):
        return False
    try:
        return OptimalBasis(problem, result).gives(point, duals)
    except SingularMatrix:
        return False


def _ratio_test(
    conditions: Iterable[_Condition], slack_denominator: BigNumber, rate_denominator: BigNumber
) -> Range:
    """Return the t for which ``slack / slack_denominator + t * rate / rate_denominator >= 0``.

    That must hold for every condition. Ratios are compared by cross-multiplying, so that only
    the two that decide are reduced to lowest terms.
    """
    # For t rising (1) and t falling (-1): the slack and speed of the first condition to fail.
    blocking: dict[int, tuple[BigNumber, BigNumber]] = {}
    for slack, rate in conditions:
        tick()
        direction = 1 if rate < 0 else -1
        speed = abs(rate)
        if direction in blocking:
            least_slack, least_speed = blocking[direction]
            if slack * least_speed >= least_slack * speed:
                continue
        blocking[direction] = slack, speed
    unit = mpq(rate_denominator) / slack_denominator

    def end(direction: int) -> Limit:
        if direction not in blocking:
            return None
        slack, speed = blocking[direction]
        return from_rational(direction * unit * mpq(slack) / speed)

    return Range(end(-1), end(1))
