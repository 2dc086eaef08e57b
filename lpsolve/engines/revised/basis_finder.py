"""Choose how HiGHS looks for an optimal basis, run it, and return the unchecked candidate.

`BasisFinder.suggest` gives the first candidate. The method depends on the LP's shape, by thresholds
that are our own:

- A warm start, or a small LP, gets the simplex method.
- A very wide LP gets sifting in its place.
- On a large LP, either of those races the interior-point method if there is a second core. On one
  core, a very large LP that is not wide gets the interior-point method alone.

If the candidate is not exactly optimal, `BasisFinder.refine` gives the next, through `refinement`.
"""

from collections.abc import Callable
from contextlib import ExitStack
from math import inf
from threading import Event
from time import monotonic
from typing import NamedTuple

import numpy as np

from lpsolve.engines.revised.basic_solution import BasicSolution, FloatEstimate
from lpsolve.engines.revised.highs import ModelStatus
from lpsolve.engines.revised.highs_methods import (
    HighsOutcome,
    solve_by_interior_point,
    solve_by_simplex,
)
from lpsolve.engines.revised.lp import LP, Basis
from lpsolve.engines.revised.matrix import Array
from lpsolve.engines.revised.scaling import FloatLP, to_doubles
from lpsolve.runtime.progress import report_stage, tick
from lpsolve.runtime.threads import BackgroundTask, has_second_core

# The size of an LP is its rows times its nonzeros.
_RACE_MIN_SIZE = 5e6  # above this, a second method is worth a second core
_INTERIOR_POINT_MIN_SIZE = 2e7  # above this, the interior-point method tends to win
_SIFTING_MIN_COLUMNS_PER_ROW = 10
_SIFTING_MIN_COLUMNS = 20_000  # with fewer, the full LP is solved as quickly
_SIFTING_HEAD_START_SECONDS = 0.6  # if it ends by then, a second copy of the LP is never loaded
_POLL_SECONDS = 0.02
# Together these keep a dual times its row's scale within the range of doubles.
_MAX_ROW_SCALE_BITS = 500
_MAX_DUAL = 1e150


class Candidate(NamedTuple):
    """A basis that HiGHS proposes, not yet checked.

    Attributes
    ----------
    status : str
        HiGHS's model status.
    basis : Basis or None
        None if HiGHS has no valid basis.
    estimate : FloatEstimate or None
        HiGHS's solution, if there is one, from which the exact solution may be guessed.
    """

    status: ModelStatus
    basis: Basis | None
    estimate: FloatEstimate | None = None


class BasisFinder:
    """The source of candidate bases for one LP.

    Parameters
    ----------
    lp : LP
        The exact problem.
    float_lp : FloatLP
        Its scaled copy in doubles.
    tasks : ExitStack
        Takes the background tasks of a race, and waits for them when the caller closes it. So the
        exact work can start while the loser is still stopping.

    Attributes
    ----------
    pivots : int
        HiGHS's simplex iterations in the last call of `suggest`.
    """

    def __init__(self, lp: LP, float_lp: FloatLP, tasks: ExitStack) -> None:
        self._lp, self._float_lp, self._tasks = lp, float_lp, tasks
        self.pivots = 0

    def suggest(self, start: Basis | None = None) -> Candidate:
        """Have HiGHS solve the LP, as a warm start from `start` if there is one."""
        report_stage("looking for a basis in floating point")
        if start is None:
            outcome = self._solve_from_scratch()
        else:
            outcome = solve_by_simplex(self._float_lp, start)
        self.pivots = outcome.pivots
        estimate = unscaled_estimate(self._lp, self._float_lp, outcome.solution)
        return Candidate(outcome.status, outcome.basis, estimate)

    def refine(self, solution: BasicSolution) -> Candidate:
        """Return the next candidate, by iterative refinement of a solution that is not optimal."""
        from lpsolve.engines.revised.refinement import refine_basis

        report_stage("refining the basis")
        status, basis = refine_basis(solution, self._float_lp)
        return Candidate(status, basis)

    def _solve_from_scratch(self) -> HighsOutcome:
        """Choose a method by the LP's shape, and run it."""
        float_lp = self._float_lp
        m, n = float_lp.m, float_lp.n
        size = m * len(float_lp.values)
        is_wide = n > _SIFTING_MIN_COLUMNS_PER_ROW * m and n > _SIFTING_MIN_COLUMNS
        method: Callable[[FloatLP], HighsOutcome] = solve_by_simplex
        if is_wide:
            from lpsolve.engines.revised.sifting import solve_by_sifting

            method = solve_by_sifting
        if size > _RACE_MIN_SIZE and has_second_core():
            head_start = _SIFTING_HEAD_START_SECONDS if is_wide else 0
            return self._race(method, head_start, rival_presolves=not is_wide)
        if size > _INTERIOR_POINT_MIN_SIZE and not is_wide:
            method = solve_by_interior_point
        with BackgroundTask(lambda: method(float_lp)) as task:
            return task.result()

    def _race(
        self, method: Callable[[FloatLP], HighsOutcome], head_start: float, *, rival_presolves: bool
    ) -> HighsOutcome:
        """Run a method and, `head_start` seconds later, the interior-point method beside it.

        No rule predicts the faster one well. The first to finish is taken, unless it has failed.
        """

        def rival() -> HighsOutcome:
            return solve_by_interior_point(self._float_lp, presolve=rival_presolves)

        any_finished, started = Event(), monotonic()
        first = BackgroundTask(lambda: method(self._float_lp), any_finished)
        runners = [self._tasks.enter_context(first)]
        wait_seconds = min(_POLL_SECONDS, head_start)
        while not any_finished.wait(wait_seconds):
            tick()
            if len(runners) == 1 and monotonic() - started >= head_start:
                runners.append(self._tasks.enter_context(BackgroundTask(rival, any_finished)))
                wait_seconds = _POLL_SECONDS
        winner, *losers = sorted(runners, key=lambda task: not task.finished)
        outcome = winner.result()
        if losers:
            [loser] = losers
            if outcome.status == "unknown":
                return loser.result()
            loser.cancel()
        return outcome


def unscaled_estimate(
    lp: LP, float_lp: FloatLP, solution: tuple[Array, Array] | None
) -> FloatEstimate | None:
    """Undo the scaling of HiGHS's point and duals. Return None if that cannot be done."""
    if solution is None or max(lp.row_scale, default=1).bit_length() > _MAX_ROW_SCALE_BITS:
        return None
    point, duals = solution
    point = to_doubles(point, -float_lp.shift[: lp.n], inf)
    duals = to_doubles(duals, float_lp.shift[lp.n :] - float_lp.cost_shift, _MAX_DUAL)
    return FloatEstimate(point, duals * np.array(lp.row_scale, float))
