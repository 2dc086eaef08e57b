"""Test whether an optimal basis is the only one, so that every simplex method must end at it.

If no basic variable is at a bound, the duals are unique. If every nonbasic variable that can move
has a nonzero reduced cost, the point is unique. With both, so is the basis.

References
----------
D. Bertsimas and J. N. Tsitsiklis, "Introduction to Linear Optimization", Athena Scientific, 1997,
chapters 3 and 4.
"""

import numpy as np

from lpsolve.engines.revised.lp import LP, Verdict
from lpsolve.engines.revised.matrix import dense_vector


def is_only_optimal_basis(lp: LP, optimum: Verdict) -> bool:
    """Return whether the optimum is nondegenerate in both the primal and the dual.

    A free variable that is basic at zero counts as degenerate, as it is in a standard form.

    Examples
    --------
    >>> from lpsolve import parse
    >>> from lpsolve.engines.revised.engine import LPSolver
    >>> lp = LP.from_problem(parse("max x + y subject to x + y <= 4"))
    >>> is_only_optimal_basis(lp, LPSolver().solve(lp))
    False
    """
    z, denominator = optimum.point
    for j in optimum.basis.basic:
        bounds = [bound for bound in (lp.lower[j], lp.upper[j]) if bound is not None] or [0]
        if any(z.get(j, 0) == bound * denominator for bound in bounds):
            return False
    y, denominator = optimum.certificate
    can_enter = ~(lp.has_lower & (lp.lower == lp.upper))
    can_enter[list(optimum.basis.basic)] = False
    priced = np.append(lp.matrix.transposed_times(y, can_enter[: lp.n]), -dense_vector(y, lp.m))
    return bool((lp.cost * denominator != priced)[can_enter].all())
