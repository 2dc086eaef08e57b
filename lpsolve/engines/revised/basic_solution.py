"""The exact basic solution of one basis, and the tests of whether it settles the LP.

With M = [A, -I] split into basic columns B and nonbasic columns N, and the nonbasic variables at
their bounds::

    B z_B = -N z_N        gives the point z,
    B^T y = cost_B        gives the duals y,
    d = cost - M^T y      are the reduced costs.

The basis is optimal if z is within its bounds (no *primal violation*) and no nonbasic variable can
move in the direction that its reduced cost favours (no *dual violation*).
`BasicSolution(lp, basis).prove_optimal()` tests that; `prove_infeasible` and `prove_unbounded` test
for the other two verdicts.

A basic logical variable just takes its row's activity, so it and its row drop out of both systems.
What is left is the square part of A in the *tight* rows, whose logical variables are nonbasic, and
the basic structural columns. `block_solver` factors it, but only if it must: given HiGHS's
solution, `float_reconstruction` first guesses the exact one, and a product with A checks the guess.
"""

from collections.abc import Sequence
from functools import cached_property
from math import lcm
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from lpsolve.engines.revised.block_solver import BlockSolver
from lpsolve.engines.revised.float_reconstruction import guess_rational_vector
from lpsolve.engines.revised.lp import LP, Basis, RationalVector, Verdict
from lpsolve.engines.revised.matrix import Array, SparseVector, bounded_lcm, dense_vector, nonzeros
from lpsolve.runtime.progress import report_stage

_MAX_GUESSABLE_DENOMINATOR = 2**30  # doubles are too coarse to show a longer one
# Past these limits a common denominator would be too long, so the entries stay fractions.
_MAX_COMMON_DENOMINATOR_BITS = 1000
_MAX_DISTINCT_ROW_SCALES = 100


class FloatEstimate(NamedTuple):
    """An approximate basic solution, in doubles.

    Attributes
    ----------
    point : array of n doubles
        The structural variables.
    duals : array of m doubles
        The duals times `lp.row_scale`. These belong to the rows as the user wrote them, and so are
        the likelier to have short denominators.
    """

    point: Array
    duals: Array


class DualSolution(NamedTuple):
    """The exact dual solution of a basis under some costs.

    Attributes
    ----------
    duals : RationalVector
        y, by row.
    reduced_costs : RationalVector
        The nonzero entries of d, by variable, over the same denominator.
    """

    duals: RationalVector
    reduced_costs: RationalVector


class BasicSolution:
    """The basic solution of one basis, feasible or not. Each part is computed on first use.

    Whatever has to factor the basis raises `SingularMatrix` if that fails.

    Parameters
    ----------
    lp : LP
    basis : Basis
        It must have m basic variables.
    estimate : FloatEstimate, optional
        An approximate solution, which may save the factorisation. A wrong one does no harm.

    Attributes
    ----------
    lp : LP
    basis : Basis
    basic : set of int
        The basic variables.

    Examples
    --------
    >>> import lpsolve
    >>> lp = LP.from_problem(lpsolve.parse("max x + y st 3x + 4y <= 2, x >= 0, y >= 0"))
    >>> BasicSolution(lp, lp.slack_basis()).prove_optimal() is None
    True
    >>> verdict = BasicSolution(lp, Basis(basic=(0,), at_upper=frozenset({2}))).prove_optimal()
    >>> verdict.point == ({0: 2, 2: 6}, 3)  # x = 2/3, and the row's activity is 6/3
    True
    """

    def __init__(self, lp: LP, basis: Basis, estimate: FloatEstimate | None = None) -> None:
        self.lp, self.basis, self._estimate = lp, basis, estimate
        self.basic = set(basis.basic)
        self._is_basic = np.zeros(lp.n + lp.m, bool)
        self._is_basic[list(basis.basic)] = True
        self._basic_columns = self._is_basic[: lp.n]
        self._tight_rows = ~self._is_basic[lp.n :]
        self._factors: BlockSolver | None = None

    def share_factors_of(self, other: "BasicSolution") -> None:
        """Take the factors of a solution with the same matrix, if its basic variables are these."""
        if other.basis.basic == self.basis.basic:
            self._factors = other._factors

    @property
    def _solver(self) -> BlockSolver:
        if self._factors is None:
            report_stage("factoring the basis exactly")
            matrix = self.lp.matrix.submatrix(self._tight_rows, self._basic_columns)
            self._factors = BlockSolver(matrix)
        return self._factors

    # The primal solution

    @cached_property
    def _nonbasic_values(self) -> Array:
        """The value that each variable has if it is nonbasic: `nonbasic_value`, for all at once."""
        lp = self.lp
        at_upper = ~lp.has_lower
        at_upper[list(self.basis.at_upper)] = True
        return np.where(at_upper & lp.has_upper, lp.upper, np.where(lp.has_lower, lp.lower, 0))

    @cached_property
    def point(self) -> RationalVector:
        """The primal solution z: the structural variables and the rows' activities."""
        report_stage("solving for the point exactly")
        nonbasic = nonzeros(np.where(self._is_basic, 0, self._nonbasic_values))
        return self.solve_primal(nonbasic, None if self._estimate is None else self._estimate.point)

    def solve_primal(self, nonbasic: SparseVector, estimate: Array | None = None) -> RationalVector:
        """Solve `A x - r = 0` for the basic variables, given the values of the nonbasic ones.

        Parameters
        ----------
        nonbasic : dict
            The values of the nonbasic variables, by index. Those left out are zero.
        estimate : array of n doubles, optional
            An approximate x, from which the solution is guessed before the basis is factored.

        Returns
        -------
        RationalVector
            The whole vector z, basic and nonbasic.
        """
        matrix, n = self.lp.matrix, self.lp.n
        nonbasic, scale = _over_common_denominator(nonbasic)
        structural = {j: value for j, value in nonbasic.items() if j < n}
        activities = {j - n: value for j, value in nonbasic.items() if j >= n}
        rhs = dense_vector(activities, matrix.m)
        rhs -= matrix.times(structural, self._tight_rows)
        solved = None if estimate is None else self._guess_basic_values(estimate, scale, rhs)
        if solved is None:
            solved = self._solver.solve(nonzeros(rhs))
        z, denominator = solved
        z.update({j: value * denominator for j, value in structural.items()})
        z.update(nonzeros(matrix.times(z, ~self._tight_rows), offset=n))
        z.update({n + i: value * denominator for i, value in activities.items()})
        return RationalVector(z, denominator * scale)

    def _guess_basic_values(self, estimate: Array, scale: int, rhs: Array) -> RationalVector | None:
        """Return the basic x near `estimate * scale` that gives exactly `rhs`, if one is found."""
        if scale >= _MAX_GUESSABLE_DENOMINATOR:
            return None
        guess = guess_rational_vector(np.where(self._basic_columns, estimate * scale, 0.0))
        if guess is None:
            return None
        product = self.lp.matrix.times(guess.numerators, self._tight_rows)
        return None if (product != rhs * guess.denominator).any() else guess

    @cached_property
    def primal_violations(self) -> SparseVector:
        """How far each infeasible basic variable is above (+) or below (-) its bounds.

        The amounts are numerators over the denominator of `point`.
        """
        z, denominator = self.point
        basic, violations = list(self.basis.basic), {}
        for j, lower, upper in zip(basic, self.lp.lower[basic], self.lp.upper[basic], strict=True):
            value = z.get(j, 0)
            if lower is not None and value < lower * denominator:
                violations[j] = value - lower * denominator
            elif upper is not None and value > upper * denominator:
                violations[j] = value - upper * denominator
        return violations

    # The dual solution

    @cached_property
    def dual_solution(self) -> DualSolution:
        """The duals and the reduced costs under the LP's own costs."""
        report_stage("solving for the prices exactly")
        return self.solve_dual(
            self.lp.cost, None if self._estimate is None else self._estimate.duals
        )

    def solve_dual(self, cost: Array, estimate: Array | None = None) -> DualSolution:
        """Solve for the duals and the reduced costs under any costs.

        Parameters
        ----------
        cost : array of n + m objects
            The exact cost of each variable. Logical variables may have costs too.
        estimate : array of m doubles, optional
            Approximate duals, as in `FloatEstimate`, from which the solution is guessed before the
            basis is factored.

        Returns
        -------
        DualSolution
        """
        matrix, n = self.lp.matrix, self.lp.n
        # A basic logical variable has the column -e_i, so its row's dual is minus its cost.
        known_duals = nonzeros(np.where(self._tight_rows, 0, -cost[n:]))
        rhs = np.where(self._basic_columns, cost[:n], 0)
        if known_duals:
            rhs -= matrix.transposed_times(known_duals, self._basic_columns)
        solved = None if estimate is None else self._guess_duals(estimate, rhs)
        if solved is None:
            solved = self._solver.solve(nonzeros(rhs), transposed=True)
        y, denominator = solved
        y.update({i: dual * denominator for i, dual in known_duals.items()})
        d = np.where(self._is_basic, 0, cost)
        if denominator != 1:
            d *= denominator
        d[:n] -= matrix.transposed_times(y, ~self._basic_columns)
        d[n:] += np.where(self._tight_rows, dense_vector(y, matrix.m), 0)
        return DualSolution(
            RationalVector(y, denominator), RationalVector(nonzeros(d), denominator)
        )

    def _guess_duals(self, estimate: Array, rhs: Array) -> RationalVector | None:
        """Return the tight rows' duals near the estimate that give exactly `rhs`, if found."""
        guess = guess_rational_vector(np.where(self._tight_rows, estimate, 0.0))
        if guess is None:
            return None
        guess = _divide_by_row_scale(guess, self.lp.row_scale)
        product = self.lp.matrix.transposed_times(guess.numerators, self._basic_columns)
        return None if (product != rhs * guess.denominator).any() else guess

    def dual_violations(self, reduced_costs: RationalVector) -> SparseVector:
        """Return the numerators of the reduced costs whose variables can move to lower the cost."""
        d = reduced_costs.numerators
        variables = np.fromiter(d, int)
        gains_by_rising = np.fromiter(d.values(), object) < 0
        best_bounds = np.where(gains_by_rising, self.lp.upper[variables], self.lp.lower[variables])
        can_move = self._nonbasic_values[variables] != best_bounds
        return {j: d[j] for j in variables[can_move].tolist()}

    # The verdicts

    def prove_optimal(self) -> Verdict | None:
        """Return the verdict "optimal" if the basis is primal and dual feasible, else None."""
        if self.primal_violations:
            return None
        duals, reduced_costs = self.dual_solution
        if self.dual_violations(reduced_costs):
            return None
        return Verdict("optimal", self.basis, self.point, duals)

    def prove_infeasible(self, weights: Sequence[int] | None = None) -> Verdict | None:
        """Return the verdict "infeasible" if this basis proves it, else None.

        It does if it has primal violations and no nonbasic variable can lessen their sum. The duals
        under the costs of that sum, which are those of phase 1, are then Farkas multipliers.
        `weights` gives each variable's positive weight in the sum; by default they are all 1.
        """
        if not self.primal_violations:
            return None
        phase_one_cost = {j: 1 if gap > 0 else -1 for j, gap in self.primal_violations.items()}
        if weights:
            phase_one_cost = {j: sign * weights[j] for j, sign in phase_one_cost.items()}
        duals, reduced_costs = self.solve_dual(dense_vector(phase_one_cost, len(self.lp.cost)))
        if self.dual_violations(reduced_costs):
            return None
        return Verdict("infeasible", self.basis, self.point, duals)

    def prove_unbounded(self, entering: int, direction: int) -> Verdict | None:
        """Return the verdict "unbounded" if one edge from this basis proves it, else None.

        Along the edge, the nonbasic variable `entering` rises (`direction` 1) or falls (-1). It is
        a proof if the point is feasible, the edge meets no bound, and the cost falls along it.
        """
        if self.primal_violations:
            return None
        lp = self.lp
        rates, denominator = self.solve_primal({entering: 1})
        ray = RationalVector(
            {j: direction * rate for j, rate in rates.items() if rate}, denominator
        )
        bounds_ahead = (
            lp.upper[j] if rate > 0 else lp.lower[j] for j, rate in ray.numerators.items()
        )
        if all(bound is None for bound in bounds_ahead) and lp.cost_of(ray) < 0:
            return Verdict("unbounded", self.basis, self.point, ray)
        return None


def _over_common_denominator(vector: SparseVector) -> tuple[SparseVector, int]:
    """Return integer numerators and their denominator, or the vector and 1 if that is too long."""
    denominators = {int(value.denominator) for value in vector.values()}
    common = bounded_lcm(denominators, _MAX_COMMON_DENOMINATOR_BITS)
    if common is None:
        return vector, 1
    return {j: int(value * common) for j, value in vector.items()}, common


def _divide_by_row_scale(duals: RationalVector, row_scale: list[int]) -> RationalVector:
    """Turn the duals of the rows as the user wrote them into those of the LP's rows."""
    numerators, denominator = duals
    distinct_scales = {row_scale[i] for i in numerators}
    if len(distinct_scales) > _MAX_DISTINCT_ROW_SCALES:
        return RationalVector({i: mpq(y, row_scale[i]) for i, y in numerators.items()}, denominator)
    common = lcm(*distinct_scales)
    numerators = {i: y * (common // row_scale[i]) for i, y in numerators.items()}
    return RationalVector(numerators, denominator * common)
