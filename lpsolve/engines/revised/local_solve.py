"""Solve a linear system again after a small change, at a cost in proportion to the change.

If an old vector v still meets all but a few of the equations `M v = t`, the difference d to the new
solution is usually sparse, and solves::

    M d = t - M v

Given a suggestion of where d is not zero, only those columns of M are factored, with the equations
that they appear in. That system has more equations than unknowns. The spare ones are tested
exactly, so a wrong suggestion gives no solution rather than a wrong one.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from gmpy2 import mpq

from lpsolve.data.rational import BigNumber
from lpsolve.engines.revised.lu import BudgetExceeded, SparseLU
from lpsolve.engines.revised.matrix import SparseVector
from lpsolve.runtime.progress import tick

_LU_BUDGET = 10_000  # past this, solving the whole basis by blocks is likely to be faster


class LinearSystem(NamedTuple):
    """Equations of a matrix, of which some are in force.

    Attributes
    ----------
    equations : list of dict
        Each equation's coefficients by unknown, as GMP rationals.
    columns : list of dict
        The same entries for each unknown, by equation.
    in_force : list of bool
        Whether each equation must hold.
    """

    equations: list[SparseVector]
    columns: list[SparseVector]
    in_force: list[bool]


def difference(
    system: LinearSystem,
    old: Callable[[int], BigNumber],
    prescribed: SparseVector,
    targets: SparseVector,
    suggested: Iterable[int],
) -> SparseVector | None:
    """Return the nonzero changes that make a vector solve a changed system, or None.

    Parameters
    ----------
    system : LinearSystem
    old : callable
        Gives the old value of an unknown, as a GMP rational.
    prescribed : dict
        New values for unknowns that the system does not determine.
    targets : dict
        The right-hand sides of the equations in force that the old values may not meet.
    suggested : iterable of int
        The other unknowns that seem to change.

    Returns
    -------
    dict or None
        None if the suggested unknowns do not suffice, or would take too long to solve for.

    Examples
    --------
    >>> rows = [{0: mpq(2)}, {1: mpq(1)}]
    >>> difference(LinearSystem(rows, rows, [True, True]), lambda _: 1, {}, {0: 3}, [0])
    {0: mpq(1,2)}
    """
    change = {k: d for k, value in prescribed.items() if (d := value - old(k))}
    residual = {}
    for e, target in targets.items():
        tick()
        residual[e] = target - sum(a * old(k) for k, a in system.equations[e].items())
    for k, d in change.items():
        for e, a in _column_in_force(system, k).items():
            residual[e] = residual.get(e, 0) - a * d
    residual = {e: mpq(value) for e, value in residual.items() if value}
    if not residual:
        return change
    solved = _solve_overdetermined({k: _column_in_force(system, k) for k in suggested}, residual)
    return None if solved is None else change | solved


def _column_in_force(system: LinearSystem, k: int) -> SparseVector:
    in_force = system.in_force
    return {e: a for e, a in system.columns[k].items() if in_force[e]}


def _solve_overdetermined(
    columns: dict[int, SparseVector], rhs: SparseVector
) -> SparseVector | None:
    """Return the weights under which the columns add up to `rhs`, or None if none are found."""
    try:
        factors = SparseLU(columns, budget=_LU_BUDGET)
    except BudgetExceeded:
        return None
    weights, solved_rows = factors.solve(rhs), factors.pivot_rows
    unmet = {e: value for e, value in rhs.items() if e not in solved_rows}
    for k, weight in weights.items():
        for e, a in columns[k].items():
            if e not in solved_rows:
                unmet[e] = unmet.get(e, 0) - a * weight
    return None if any(unmet.values()) else weights
