"""Solve a sequence of LPs that differ only in their costs and limits, and redo only what changes.

A `Reoptimiser` converts, scales and loads the first problem. For each problem it then:

1. passes the changed costs and limits to HiGHS, which goes on from its last basis;
2. updates the last exact solution to HiGHS's new basis, with `solution_update`; or, if much has
   changed, solves that basis as the engine always does, with the last factors if they still serve.

Invariant: the remembered point and duals are exactly the basic solution of the remembered basis,
under the costs and limits of that time. After an update, their optimality is not tested here. That
would repeat the checker's work, which is most of what is left. So the checker may reject a
proposal without any fault, and the caller must then solve in the ordinary way.
"""

from contextlib import suppress

import numpy as np

from lpsolve.data.model import Problem
from lpsolve.data.result import Result, amended
from lpsolve.engines.revised.basic_solution import BasicSolution
from lpsolve.engines.revised.basis_finder import unscaled_estimate
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.changes import Changes, changes_between
from lpsolve.engines.revised.loaded_lp import FloatVertex, LoadedLP
from lpsolve.engines.revised.result_conversion import to_result
from lpsolve.engines.revised.solution_update import Solved, updated_result
from lpsolve.runtime.progress import report_stage


class Reoptimiser:
    """The solver of one sequence of problems. It starts afresh if the names or the matrix change.

    Examples
    --------
    >>> from dataclasses import replace
    >>> import lpsolve
    >>> problem, reoptimiser = lpsolve.parse("max x subject to 2x + 3y <= 4"), Reoptimiser()
    >>> first = reoptimiser.propose(problem, start=lpsolve.solve(problem))
    >>> reoptimiser.propose(replace(problem, objective={"y": 1}), start=first)
    <Result: optimal, objective 4/3>
    """

    def __init__(self) -> None:
        self._loaded: LoadedLP | None = None
        self._last: Solved | None = None
        self._last_solved_in_full: BasicSolution | None = None

    def propose(self, problem: Problem, start: Result) -> Result | None:
        """Return what is probably the optimum of a linear program, or None if HiGHS sees none."""
        report_stage("looking for a basis in floating point")
        loaded, changes = self._load(problem)
        last = self._last
        if last is None or start._basis != last.result._basis:
            loaded.start_from(start)
        with np.errstate(all="ignore"):
            vertex = loaded.run()
            if vertex is None:
                return None
            result = None
            if last and changes:
                result = updated_result(loaded, vertex, last, changes)
            result = result or self._solved_in_full(loaded, vertex)
        if result is None:
            return None
        self._last = Solved(problem, vertex, result)
        return amended(result, stats={"refinements": 0, "float_pivots": vertex.pivots})

    def _load(self, problem: Problem) -> tuple[LoadedLP, Changes | None]:
        """Give HiGHS the problem. Return also how it differs from the last that was solved."""
        loaded, last = self._loaded, self._last
        changes = None if loaded is None else changes_between(loaded.problem, problem)
        if loaded is None or changes is None:
            self._loaded = self._last = self._last_solved_in_full = None
            self._loaded = LoadedLP(problem)
            return self._loaded, None
        earlier = loaded.problem
        loaded.change(problem, changes)
        if last and last.problem is not earlier:  # that one had no optimum
            changes = changes_between(last.problem, problem)
        return loaded, changes

    def _solved_in_full(self, loaded: LoadedLP, vertex: FloatVertex) -> Result | None:
        """Return the basic solution if it is exactly optimal."""
        lp = loaded.lp
        estimate = unscaled_estimate(lp, loaded.float_lp, (vertex.point, vertex.duals))
        solution = BasicSolution(lp, vertex.basis, estimate)
        if self._last_solved_in_full:
            solution.share_factors_of(self._last_solved_in_full)
        self._last_solved_in_full = solution
        with suppress(SingularMatrix):
            if verdict := solution.prove_optimal():
                return to_result(loaded.problem, loaded.first, lp, verdict)
        return None
