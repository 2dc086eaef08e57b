"""Solve a scaled LP with HiGHS's simplex or interior-point method, to get a basis.

`solve_by_simplex` and `solve_by_interior_point` each take a `FloatLP` and return a `HighsOutcome`.
Both end with `finish_run`, which runs HiGHS again if it failed or if its optimum is inaccurate.
`basis_finder` chooses between these two and `sifting`.
"""

from typing import NamedTuple

import numpy as np

from lpsolve.engines.revised.highs import DUAL_SIMPLEX, PRIMAL_SIMPLEX, Highs, ModelStatus
from lpsolve.engines.revised.lp import Basis
from lpsolve.engines.revised.matrix import Array
from lpsolve.engines.revised.scaling import FloatLP

TIGHT_TOLERANCE = 1e-10  # the least feasibility tolerance that HiGHS accepts
_FEW_NONZEROS = 200  # with no more, presolve takes no time worth saving


class HighsOutcome(NamedTuple):
    """What HiGHS reports about a scaled LP. None of it has been checked.

    Attributes
    ----------
    status : str
        HiGHS's model status.
    basis : Basis or None
        Its last basis, if it has a valid one.
    solution : (array, array) or None
        The structural variables and the duals, in the scaled units, if it claims an optimum.
    pivots : int
        The simplex iterations of the main run, or 0 if that run failed.
    """

    status: ModelStatus
    basis: Basis | None
    solution: tuple[Array, Array] | None = None
    pivots: int = 0


def solve_by_simplex(float_lp: FloatLP, start: Basis | None = None) -> HighsOutcome:
    """Solve with HiGHS's simplex method, as a warm start from `start` if there is one."""
    highs = Highs(float_lp)
    if start is not None:
        highs.set_basis(start)
    elif len(float_lp.values) > max(_FEW_NONZEROS, float_lp.m * float_lp.n / 2):
        highs.set_options(presolve="off")  # in a dense LP it finds too little to repay its time
    return finish_run(highs, highs.run())


def solve_by_interior_point(float_lp: FloatLP, *, presolve: bool = True) -> HighsOutcome:
    """Solve with HiGHS's interior-point method, which ends with a crossover to a basis."""
    highs = Highs(float_lp)
    highs.set_options(solver="ipm", presolve="choose" if presolve else "off")
    return finish_run(highs, highs.run())


def finish_run(highs: Highs, status: ModelStatus) -> HighsOutcome:
    """Return the outcome of a run that has just ended with this status, improved where possible.

    After a failure, other methods are tried for a basis. After an optimum that is feasible only to
    HiGHS's default tolerances, the simplex method goes on with tighter ones: that is far cheaper
    than an exact solve of a basis that turns out not to be optimal.
    """
    highs.set_options(solver="simplex")
    if status == "unknown":
        return _retry_for_any_basis(highs)
    info = highs.api.getInfo()
    pivots = max(0, info.simplex_iteration_count)
    outcome = _read_outcome(highs, status, pivots)
    infeasibility = max(info.max_primal_infeasibility, info.max_dual_infeasibility)
    if status == "optimal" and infeasibility > TIGHT_TOLERANCE:
        highs.set_options(
            primal_feasibility_tolerance=TIGHT_TOLERANCE, dual_feasibility_tolerance=TIGHT_TOLERANCE
        )
        if highs.run() == "optimal":
            tightened = _read_outcome(highs, status, pivots)
            if tightened.basis is not None:
                return tightened
    return outcome


def _retry_for_any_basis(highs: Highs) -> HighsOutcome:
    """Run the dual simplex method without presolve, and the primal if there is still no basis."""
    basis = highs.basis()
    for strategy in DUAL_SIMPLEX, PRIMAL_SIMPLEX:
        highs.set_options(presolve="off", simplex_strategy=strategy)
        status = highs.run()
        basis = highs.basis() or basis
        if basis is not None:
            break
    return HighsOutcome(status, basis)


def _read_outcome(highs: Highs, status: ModelStatus, pivots: int) -> HighsOutcome:
    if status != "optimal":
        return HighsOutcome(status, highs.basis(), pivots=pivots)
    solution = highs.api.getSolution()
    point, duals = np.array(solution.col_value), np.array(solution.row_dual)
    return HighsOutcome(status, highs.basis(), (point, duals), pivots)
