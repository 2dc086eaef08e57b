"""The revised engine's entry points, and the order in which it tries its methods.

`solve(problem)` takes a `Problem` and returns a `Result`. `LPSolver` does the same work on an `LP`
and returns a `Verdict`; the integer engine calls that directly. It goes through these steps, from
the fastest to the surest, until exact arithmetic confirms a verdict:

1. HiGHS proposes a basis in doubles.
2. The basis is solved and tested exactly.
3. If it is not quite optimal, iterative refinement proposes others.
4. If HiGHS claims that there is no optimum, steps 1 to 3 solve the auxiliary LPs instead, for
   Farkas multipliers or a ray.
5. Our own simplex method goes on from the last basis, in numbers of rising precision, with an exact
   test after each.
6. The same method finishes in rationals, which cannot fail.

A small LP whose entries no scaling brings within HiGHS's range, and which has no warm start, gets
its first basis from `dense_simplex` and goes straight to step 5. Most LPs end at step 2, so the
modules of the later steps are imported only when they are reached.
"""

from contextlib import ExitStack, suppress
from typing import NamedTuple

import numpy as np

from lpsolve.data.model import Problem, to_sparse
from lpsolve.data.result import Result, amended, crossed_limits
from lpsolve.engines.revised.basic_solution import BasicSolution
from lpsolve.engines.revised.basis_finder import BasisFinder
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.highs import ModelStatus
from lpsolve.engines.revised.lp import LP, Basis, Verdict
from lpsolve.engines.revised.result_conversion import to_result
from lpsolve.engines.revised.scaling import FloatLP
from lpsolve.engines.revised.uniqueness import is_only_optimal_basis
from lpsolve.engines.revised.warm_start import warm_start_basis

_MAX_REFINEMENTS = 12


def solve(problem: Problem, earlier: Result | None = None) -> Result:
    """Solve a linear program exactly, ignoring any integrality.

    Parameters
    ----------
    problem : Problem
    earlier : Result, optional
        The optimum of a similar problem, for a warm start.

    Returns
    -------
    Result
        Optimal, infeasible or unbounded, with a certificate that the checker has not yet seen. Its
        `stats` has "pivots" (our own), "refinements" and "float_pivots" (HiGHS's).

    Raises
    ------
    LimitReached
        If the caller's time limit passes.

    Examples
    --------
    >>> import lpsolve
    >>> result = solve(lpsolve.parse("max x + y st 3x + 4y <= 2, x >= 0, y >= 0"))
    >>> result.status, result.objective
    ('optimal', Fraction(2, 3))
    """
    solver = LPSolver()
    result = crossed_limits(problem)
    if result is None:
        lp, sparse = LP.from_problem(problem), to_sparse(problem)
        start = None if earlier is None else warm_start_basis(earlier, sparse)
        result = to_result(problem, sparse, lp, solver.solve(lp, start))
    return amended(result, stats=solver.stats)


def unique_optimum(problem: Problem) -> Result | None:
    """Return what `solve` does if only one basis is optimal, and otherwise None."""
    if crossed_limits(problem):
        return None
    lp, solver = LP.from_problem(problem), LPSolver()
    verdict = solver.solve(lp)
    if verdict.status != "optimal" or not is_only_optimal_basis(lp, verdict):
        return None
    return amended(to_result(problem, to_sparse(problem), lp, verdict), stats=solver.stats)


class _HighsAttempt(NamedTuple):
    """How steps 1 to 3 ended.

    Attributes
    ----------
    optimum : Verdict or None
        The exact optimum, if one of HiGHS's bases gave it.
    status : str
        HiGHS's last model status.
    basis : Basis
        The basis to go on from: the last that was tested, else HiGHS's first, else the slack basis.
    """

    optimum: Verdict | None
    status: ModelStatus
    basis: Basis


class LPSolver:
    """An exact solver for any number of LPs, which adds up the work that they take.

    No lower bound of an LP may be above its upper bound.

    Attributes
    ----------
    pivots : int
        The iterations of our own simplex methods, in any arithmetic.
    refinements : int
        The rounds of iterative refinement.
    float_pivots : int
        HiGHS's simplex iterations, outside refinement.
    """

    def __init__(self) -> None:
        self.pivots = 0
        self.refinements = 0
        self.float_pivots = 0

    @property
    def stats(self) -> dict[str, int]:
        """The three counts, as a result's `stats` has them."""
        return {
            "pivots": self.pivots,
            "refinements": self.refinements,
            "float_pivots": self.float_pivots,
        }

    def solve(self, lp: LP, start: Basis | None = None) -> Verdict:
        """Return the exact verdict on an LP. `start` is a warm start for HiGHS."""
        float_lp = FloatLP(lp)
        needs_dense_tableau = start is None and not float_lp.is_well_scaled
        if needs_dense_tableau and (verdict := self._solve_from_dense_tableau(lp)):
            return verdict
        attempt = self._try_highs(lp, float_lp, start)
        if attempt.optimum is not None:
            return attempt.optimum
        if attempt.status in ("infeasible", "unbounded"):
            return self._solve_by_auxiliary_lps(lp, attempt.status)
        return self._solve_by_own_simplex(lp, attempt.basis)

    def solve_from_basis(self, lp: LP, start: Basis) -> Verdict:
        """Return the exact verdict without HiGHS, from a basis that is probably optimal already."""
        with suppress(SingularMatrix):
            if verdict := BasicSolution(lp, start).prove_optimal():
                return verdict
        return self._solve_by_own_simplex(lp, start)

    def _solve_from_dense_tableau(self, lp: LP) -> Verdict | None:
        """Solve without HiGHS, or return None if a tableau of doubles does not suit the LP."""
        from lpsolve.engines.revised import dense_simplex

        if not dense_simplex.is_applicable(lp):
            return None
        start, pivots = dense_simplex.find_basis(lp)
        self.pivots += pivots
        return self._solve_by_own_simplex(lp, start)

    def _try_highs(
        self,
        lp: LP,
        float_lp: FloatLP | None = None,
        start: Basis | None = None,
        *,
        has_optimum: bool = False,
    ) -> _HighsAttempt:
        """Test HiGHS's basis exactly, and refine it until it is optimal or no progress is made.

        `has_optimum` says that the LP is known to have one. Its bases are then tested whatever
        status HiGHS reports.
        """
        with ExitStack() as tasks, np.errstate(all="ignore"):
            finder = BasisFinder(lp, float_lp or FloatLP(lp), tasks)
            status, basis, estimate = finder.suggest(start)
            self.float_pivots += finder.pivots
            last_basis = basis or lp.slack_basis()
            tested: set[Basis] = set()
            with suppress(SingularMatrix):
                while basis is not None and basis not in tested:
                    if status != "optimal" and not has_optimum:
                        break
                    tested.add(basis)
                    last_basis = basis
                    solution = BasicSolution(lp, basis, estimate)
                    if optimum := solution.prove_optimal():
                        return _HighsAttempt(optimum, status, basis)
                    if len(tested) > _MAX_REFINEMENTS:
                        break
                    self.refinements += 1
                    status, basis, estimate = finder.refine(solution)
        return _HighsAttempt(None, status, last_basis)

    def _solve_by_auxiliary_lps(self, lp: LP, claimed_status: ModelStatus) -> Verdict:
        """Prove that the LP has no optimum, as HiGHS claims, or else solve it by our own pivots."""
        from lpsolve.engines.revised.auxiliary import ElasticLP, recession_lp

        elastic = ElasticLP(lp)
        attempt = self._try_highs(elastic.lp, has_optimum=True)
        least_violation = attempt.optimum
        if least_violation is None:
            from lpsolve.engines.revised import fixed_point_simplex

            if fixed_point_simplex.is_applicable(lp):
                # The elastic columns would make it too sparse for the dense tableau.
                return self._solve_by_own_simplex(lp, elastic.original_basis(attempt.basis))
            least_violation = self._solve_by_own_simplex(elastic.lp, attempt.basis)
        basis = elastic.original_basis(least_violation.basis)
        if elastic.violates_a_row(least_violation.point):
            return least_violation._replace(status="infeasible", basis=basis)
        if claimed_status == "unbounded":
            # The cone is wholly degenerate. If HiGHS fails on it, the LP itself is easier to pivot.
            best_direction = self._try_highs(recession_lp(lp), has_optimum=True).optimum
            if best_direction is not None and lp.cost_of(best_direction.point) < 0:
                return Verdict("unbounded", basis, least_violation.point, best_direction.point)
        return self._solve_by_own_simplex(lp, basis)

    def _solve_by_own_simplex(self, lp: LP, start: Basis) -> Verdict:
        """Take steps 5 and 6."""
        from lpsolve.engines.revised import precision_boosting

        verdict, pivots = precision_boosting.solve(lp, start)
        self.pivots += pivots
        return verdict
