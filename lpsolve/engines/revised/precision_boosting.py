"""Precision boosting: pivot in ever longer numbers, until exact arithmetic confirms the basis.

`solve(lp, start)` goes on from any basis, even a singular one. For a dense LP, that basis is
tested, and then pivoted on a tableau of fixed-point numbers. Any other LP, or one that this does
not settle, gets sparse factors in long floats. Each run starts where the last one ended, and the
last of all is in rationals, which cannot fail. An LP with few rows goes straight to that.

References
----------
D. L. Applegate, W. Cook, S. Dash and D. G. Espinoza, "Exact solutions to linear programming
problems", Operations Research Letters 35, 2007.
"""

from contextlib import suppress

from lpsolve.engines.revised import fixed_point_simplex
from lpsolve.engines.revised.basic_solution import BasicSolution
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.lp import LP, Basis, Verdict
from lpsolve.engines.revised.simplex import Simplex

_PRECISIONS_IN_BITS = (512, 2048, 8192)
_EXACT_ONLY_MAX_ROWS = 20  # up to here, exact pivots cost no more than those in long floats


def solve(lp: LP, start: Basis) -> tuple[Verdict, int]:
    """Return the exact verdict on an LP, and the pivots that it took in all."""
    pivots = 0
    if lp.m > _EXACT_ONLY_MAX_ROWS:
        if fixed_point_simplex.is_applicable(lp) and len(start.basic) == lp.m:
            with suppress(SingularMatrix):  # a test costs less than setting up that tableau
                solution = BasicSolution(lp, start)
                if verdict := solution.prove_infeasible() or solution.prove_optimal():
                    return verdict, pivots
        for bits in fixed_point_simplex.precisions(lp):
            tableau = fixed_point_simplex.FixedPointSimplex(lp, start, bits)
            claim, start = tableau.run(), tableau.basis()
            pivots += tableau.pivots
            if claim and (verdict := _prove_exactly(lp, claim, tableau.phase_one_weights())):
                return verdict, pivots
        for bits in _PRECISIONS_IN_BITS:
            simplex = Simplex(lp, start, bits)
            claim = simplex.run()
            pivots += simplex.pivots
            if claim and (verdict := _prove_exactly(lp, claim)):
                return verdict, pivots
            start = claim.basis if claim else start
    simplex = Simplex(lp, start, bits=None)
    verdict = simplex.run()
    assert verdict is not None, "exact pivots always end"
    return verdict, pivots + simplex.pivots


def _prove_exactly(lp: LP, claim: Verdict, weights: list[int] | None = None) -> Verdict | None:
    """Return whatever verdict the basis of an approximate claim proves exactly, or None.

    `weights` are those that phase 1 gave to the variables' violations.
    """
    with suppress(SingularMatrix):
        solution = BasicSolution(lp, claim.basis)
        if verdict := solution.prove_infeasible(weights) or solution.prove_optimal():
            return verdict
        if claim.status == "unbounded":
            ray = claim.certificate.numerators
            [entering] = ray.keys() - solution.basic
            return solution.prove_unbounded(entering, direction=int(ray[entering]))
    return None
