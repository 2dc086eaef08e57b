"""An LP that stays loaded in HiGHS while its costs and limits change.

`LoadedLP` holds the exact LP, its scaled copy and one instance of HiGHS, and keeps the three alike.
The scaling stays as it was chosen for the first problem. HiGHS keeps its basis and its factors
from one run to the next.
"""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from lpsolve.data.model import Limit, Problem, from_sparse, objective_sign
from lpsolve.data.rational import ZERO, BigNumber
from lpsolve.data.result import Result
from lpsolve.data.sparse import SparseProblem
from lpsolve.engines.revised.changes import Changes
from lpsolve.engines.revised.highs import CHOSEN_SIMPLEX, Highs
from lpsolve.engines.revised.highs_methods import TIGHT_TOLERANCE
from lpsolve.engines.revised.lp import LP, Basis, int_or_mpq
from lpsolve.engines.revised.matrix import Array, SparseVector, object_array, transpose
from lpsolve.engines.revised.scaling import FloatLP, costs_as_doubles, scaled_bounds
from lpsolve.engines.revised.warm_start import warm_start_basis


class FloatVertex(NamedTuple):
    """An optimum that HiGHS claims, in the units of the scaled copy.

    Attributes
    ----------
    is_basic, at_upper : array of n + m bools
        Whether each variable is basic, and whether it is nonbasic at its upper bound.
    point : array of n doubles
    duals : array of m doubles
    pivots : int
        The simplex iterations that it took.
    """

    is_basic: Array
    at_upper: Array
    point: Array
    duals: Array
    pivots: int

    @property
    def basis(self) -> Basis:
        """The basis, by the indices of the variables."""
        basic, at_upper = (np.flatnonzero(mask).tolist() for mask in (self.is_basic, self.at_upper))
        return Basis(tuple(basic), frozenset(at_upper))


class LoadedLP:
    """The three copies of an LP.

    Parameters
    ----------
    problem : Problem
        The first problem.
    sparse : SparseProblem
        Its sparse form.

    Attributes
    ----------
    problem : Problem
        The current problem.
    first : SparseProblem
        The first problem, whose names and matrix stay true.
    lp : LP
        The current problem in computational form. A change replaces this object.
    float_lp : FloatLP
    highs : Highs
    column_of : dict
        The index of each variable, by name.
    """

    def __init__(self, problem: Problem, sparse: SparseProblem) -> None:
        self.problem, self.first = problem, sparse
        self.lp = LP.from_problem(from_sparse(sparse, problem.sense))
        self.float_lp = FloatLP(self.lp)
        self.column_of = {name: j for j, name in enumerate(self.first.names)}
        self.highs = Highs(self.float_lp)
        self.highs.set_options(
            simplex_strategy=CHOSEN_SIMPLEX,  # primal after a new cost, and dual after a new limit
            primal_feasibility_tolerance=TIGHT_TOLERANCE,
            dual_feasibility_tolerance=TIGHT_TOLERANCE,
        )

    @cached_property
    def rows(self) -> list[SparseVector]:
        """The rows as the user wrote them, in GMP rationals."""
        starts, columns, entries = self.first.matrix
        values = [None if value is None else mpq(value) for value in self.first.values]
        return [
            dict(
                zip(columns[start:stop], map(values.__getitem__, entries[start:stop]), strict=True)
            )
            for start, stop in pairwise(starts)
        ]

    @cached_property
    def columns(self) -> list[SparseVector]:
        """The same entries by column."""
        by_column = transpose(dict(enumerate(self.rows)))
        return [by_column.get(j, {}) for j in range(self.lp.n)]

    def start_from(self, earlier: Result) -> None:
        """Make the next run a warm start from an earlier result's basis, if it has one."""
        if basis := warm_start_basis(earlier, self.first):
            self.highs.set_basis(basis)

    def change(self, problem: Problem, changes: Changes) -> None:
        """Take on another problem, which differs from the current one by these changes."""
        costs = changes.costs
        if problem.sense != self.problem.sense:
            costs = list(dict.fromkeys([*costs, *problem.objective]))
        self.problem = problem
        if costs:
            self._change_costs(problem, costs)
        if changes.bounds or changes.sides:
            self._change_limits(problem, changes.bounds, changes.sides)

    def _change_costs(self, problem: Problem, names: list[str]) -> None:
        lp, float_lp = self.lp, self.float_lp
        columns = np.array([self.column_of[name] for name in names], np.int32)
        factor = -objective_sign(problem) * lp.cost_scale
        cost = lp.cost.copy()
        cost[columns] = object_array(_scaled(problem.objective.get(n, ZERO), factor) for n in names)
        self.lp = replace(lp, cost=cost)
        doubles = costs_as_doubles(cost[columns], float_lp.cost_shift - float_lp.shift[columns])
        float_lp.cost[columns] = doubles
        self.highs.api.changeColsCost(len(columns), columns, doubles)

    def _change_limits(self, problem: Problem, columns: list[int], rows: list[int]) -> None:
        lp, float_lp = self.lp, self.float_lp
        lower, upper = lp.lower.copy(), lp.upper.copy()
        for j in columns:
            variable = problem.variables[j]
            lower[j], upper[j] = _scaled(variable.lower, 1), _scaled(variable.upper, 1)
        for i in rows:
            row, scale = problem.constraints[i], lp.row_scale[i]
            lower[lp.n + i], upper[lp.n + i] = _scaled(row.lower, scale), _scaled(row.upper, scale)
        self.lp = lp = replace(lp, lower=lower, upper=upper)
        at = [*columns, *(lp.n + i for i in rows)]
        float_lp.lower[at] = scaled_bounds(lower[at], lp.has_lower[at], float_lp.shift[at], -inf)
        float_lp.upper[at] = scaled_bounds(upper[at], lp.has_upper[at], float_lp.shift[at], inf)
        api = self.highs.api
        api.changeColsBounds(
            len(columns), columns, float_lp.lower[columns], float_lp.upper[columns]
        )
        for i in rows:
            api.changeRowBounds(i, float_lp.lower[lp.n + i], float_lp.upper[lp.n + i])

    def run(self) -> FloatVertex | None:
        """Run HiGHS from its current basis. Return None unless it claims an optimal one."""
        api, float_lp, n = self.highs.api, self.float_lp, self.lp.n
        if self.highs.run() != "optimal" or not len(float_lp.values):
            return None
        _, basic = api.getBasicVariables()  # this is far quicker than reading every status
        is_basic = np.zeros(n + float_lp.m, bool)
        is_basic[np.where(basic < 0, n - 1 - basic, basic)] = True  # it gives row i as -1 - i
        if np.count_nonzero(is_basic) != float_lp.m:
            return None
        solution = api.getSolution()
        z = np.fromiter(solution.col_value + solution.row_value, float)
        at_upper = ~is_basic & (np.abs(float_lp.upper - z) < np.abs(z - float_lp.lower))
        _, pivots = api.getInfoValue("simplex_iteration_count")
        duals = np.fromiter(solution.row_dual, float)
        return FloatVertex(is_basic, at_upper, z[:n], duals, max(0, pivots))


def _scaled(number: Limit, factor: int) -> BigNumber:
    return None if number is None else int_or_mpq(int_or_mpq(number) * factor)
