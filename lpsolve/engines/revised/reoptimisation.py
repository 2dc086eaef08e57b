"""Solve a sequence of LPs that differ only in their costs and limits, and redo only what changes.

A `Reoptimiser` starts from one solved problem. For each changed copy of that, it:

1. passes the changed costs and limits to HiGHS, which goes on from its last basis;
2. updates the last exact solution to HiGHS's new basis, with `solution_update`; or, if much has
   changed, solves that basis as the engine always does, with the last factors if they still serve.

Invariant: the remembered point and duals exactly solve the equations of the remembered basis, with
each nonbasic variable at one of its bounds, under the costs and limits of that time. After an
update, their optimality is not tested here. That would repeat the checker's work, which is most of
what is left. So the checker may reject a proposal without any fault, and the caller must then solve
in the ordinary way.
"""

from contextlib import suppress

import numpy as np

from lpsolve.data.model import Problem
from lpsolve.data.result import Optimality, Result, amended
from lpsolve.data.sparse import SparseProblem
from lpsolve.engines.revised.basic_solution import BasicSolution
from lpsolve.engines.revised.basis_finder import unscaled_estimate
from lpsolve.engines.revised.block_triangular import SingularMatrix
from lpsolve.engines.revised.changes import changes_between
from lpsolve.engines.revised.loaded_lp import FloatVertex, LoadedLP
from lpsolve.engines.revised.result_conversion import named_basis, to_result
from lpsolve.engines.revised.solution_update import Solved, updated_result
from lpsolve.runtime.progress import report_stage


class Reoptimiser:
    """The solver of the changed copies of one problem. It does no work until it gets the first.

    Parameters
    ----------
    problem : Problem
        A linear program.
    sparse : SparseProblem
        Its sparse form.
    optimum : Result
        Its optimum, from the revised engine.

    Examples
    --------
    >>> from dataclasses import replace
    >>> import lpsolve
    >>> from lpsolve.data.model import to_sparse
    >>> problem = lpsolve.parse("max x subject to 2x + 3y <= 4")
    >>> first = lpsolve.solve(problem, "revised")
    >>> reoptimiser = Reoptimiser(problem, to_sparse(problem), first)
    >>> reoptimiser.propose(replace(problem, objective={"y": 1}), start=first)
    <Result: optimal, objective 4/3>
    """

    def __init__(self, problem: Problem, sparse: SparseProblem, optimum: Result) -> None:
        self._first_problem, self._first_sparse = problem, sparse
        self._first_optimum = _with_own_vectors(optimum)
        self._loaded: LoadedLP | None = None
        self._last: Solved | None = None
        self._last_solved_in_full: BasicSolution | None = None

    @np.errstate(all="ignore")
    def propose(self, problem: Problem, start: Result) -> Result | None:
        """Return what is probably a problem's optimum.

        Return None if the problem has other names or another matrix, or HiGHS finds no optimum.
        """
        report_stage("looking for a basis in floating point")
        earlier = self._loaded.problem if self._loaded else self._first_problem
        changes = changes_between(earlier, problem)
        if changes is None:
            return None
        loaded = self._loaded or self._load_first()
        loaded.change(problem, changes)
        last = self._last
        if last is None or start._basis != last.result._basis:
            loaded.start_from(start)
        vertex = loaded.run()
        if vertex is None:
            return None
        if last and last.problem is not earlier:  # the solve of `earlier` gave no optimum
            changes = changes_between(last.problem, problem)
        result = None
        if last is not None and changes is not None:
            result = updated_result(loaded, vertex, last, changes)
        if result is None:
            result = self._solved_in_full(loaded, vertex)
        if result is None:
            return None
        self._last = Solved(problem, vertex, _with_own_vectors(result))
        return amended(result, stats={"refinements": 0, "float_pivots": vertex.pivots})

    def _load_first(self) -> LoadedLP:
        """Load the first problem. If HiGHS agrees with its optimum, that is the one to update."""
        problem, sparse, optimum = self._first_problem, self._first_sparse, self._first_optimum
        self._loaded = loaded = LoadedLP(problem, sparse)
        loaded.start_from(optimum)
        vertex = loaded.run()
        if vertex and named_basis(sparse, vertex.basis) == optimum._basis:
            self._last = Solved(problem, vertex, optimum)
        return loaded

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


def _with_own_vectors(optimum: Result) -> Result:
    """Return a copy to remember, since the caller may edit the dictionaries that it is given."""
    assert optimum.variables is not None and optimum.duals is not None
    certificate = Optimality(dict(optimum.duals))
    return amended(optimum, variables=dict(optimum.variables), certificate=certificate)
