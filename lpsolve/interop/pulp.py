"""A solver for PuLP: `model.solve(ExactSolver())`."""

from fractions import Fraction
from math import inf
from typing import Any

import pulp

from lpsolve.errors import InputError
from lpsolve.model import Constraint, Problem, Variable, combination, dot
from lpsolve.rational import ZERO, approximate, exact
from lpsolve.result import Result
from lpsolve.solver import solve

__all__ = ["ExactSolver"]

_STATUSES = {
    "optimal": pulp.LpStatusOptimal,
    "infeasible": pulp.LpStatusInfeasible,
    "unbounded": pulp.LpStatusUnbounded,
    "limit": pulp.LpStatusNotSolved,
}


class ExactSolver(pulp.LpSolver):  # type: ignore[misc]
    """Solves exactly, and gives PuLP the nearest floats.

    After a solve, `result` is the exact Result and `problem` the Problem that it is about. A float
    in the model means its shortest decimal. `mip=False` solves the relaxation.

    >>> model = pulp.LpProblem("plan", pulp.LpMaximize)
    >>> x = pulp.LpVariable("x")
    >>> model += x
    >>> model += 3 * x <= 1
    >>> pulp.LpStatus[model.solve(solver := ExactSolver())], solver.result.variables["x"]
    ('Optimal', Fraction(1, 3))
    """

    name = "lpsolve"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)
        self.problem: Problem | None = None
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def actualSolve(self, lp: Any, **_: Any) -> int:
        if lp.sos1 or lp.sos2:
            raise InputError("special ordered sets (SOS) are not supported")
        self.problem = self.result = None
        rows = _constraints(lp)
        problem = Problem(
            "max" if lp.sense == pulp.LpMaximize else "min",
            {v.name: a for v, a in (lp.objective or {}).items()},
            [_row(name, row) for name, row in rows.items()],
            [
                Variable(v.name, v.lowBound, v.upBound, bool(self.mip) and v.cat == pulp.LpInteger)
                for v in lp.variables()
            ],
            0 if lp.objective is None else lp.objective.constant,
        )
        result = solve(
            problem, time_limit=self.timeLimit, node_limit=self.optionsDict.get("maxNodes")
        )
        self.problem, self.result = problem, result
        _assign(lp, rows, problem, result)
        return int(lp.status)


def _constraints(lp: Any) -> dict[str, Any]:
    """By name. Recent versions of PuLP give a list, in which unnamed rows have no name."""
    if not callable(lp.constraints):
        return dict(lp.constraints)
    rows, unnamed = {}, 0
    taken = {row.name for row in lp.constraints()}
    for row in lp.constraints():
        name = row.name
        while name is None or name in rows:
            unnamed += 1
            name = None if f"_C{unnamed}" in taken else f"_C{unnamed}"
        rows[name] = row
    return rows


def _row(name: str, row: Any) -> Constraint:
    side = -row.constant if row.constant in (inf, -inf) else -exact(row.constant)
    low, high = (
        None if row.sense == sense else side for sense in (pulp.LpConstraintLE, pulp.LpConstraintGE)
    )
    return Constraint(name, {v.name: a for v, a in row.items()}, low, high)


def _float(value: Fraction) -> float:
    double = approximate(value)
    return (inf if value > 0 else -inf) if double is None else double


def _assign(lp: Any, rows: dict[str, Any], problem: Problem, result: Result) -> None:
    """Set what the verdict gives, and clear what an earlier solve left."""
    point, duals = result.variables if result.objective is not None else None, result.duals
    priced = (
        ((-duals[row.name], row.coefficients) for row in problem.constraints)
        if duals is not None
        else ()
    )
    reduced = combination([(1, problem.objective), *priced])
    for variable in lp.variables():
        variable.varValue = None if point is None else _float(point[variable.name])
        variable.dj = None if duals is None else _float(reduced.get(variable.name, ZERO))
    for row in problem.constraints:
        side = row.lower if row.upper is None else row.upper
        rows[row.name].pi = None if duals is None else _float(duals[row.name])
        rows[row.name].slack = (
            None if point is None or side is None else _float(side - dot(row.coefficients, point))
        )
    unproven = result.status == "limit" and point is not None
    lp.assignStatus(_STATUSES[result.status], pulp.LpSolutionIntegerFeasible if unproven else None)
