"""A thin wrapper around the floating-point solver HiGHS, which obeys time limits and Ctrl-C.

`Highs(model)` loads a model in doubles, `run` solves it and returns the model status, and `basis`
reads the final basis. Nothing that HiGHS returns is trusted: callers check it exactly.

References
----------
Q. Huangfu and J. A. J. Hall, "Parallelizing the dual revised simplex method", Mathematical
Programming Computation 10, 2018.
"""

from types import SimpleNamespace
from typing import Any, Literal, Protocol, TypeAlias

import highspy
import numpy as np

from lpsolve.engines.revised.lp import Basis
from lpsolve.engines.revised.matrix import Array
from lpsolve.runtime.progress import seconds_left, tick
from lpsolve.runtime.threads import BackgroundTask, current_task

ModelStatus: TypeAlias = Literal["optimal", "infeasible", "unbounded", "cut off", "unknown"]
"""HiGHS's model status: what it claims about the model, without proof.

"unbounded" includes "unbounded or infeasible". "cut off" means that the objective passed the option
`objective_bound`. "unknown" covers the rest, such as limits and numerical trouble.
"""

_MODEL_STATUSES: dict[str, ModelStatus] = {
    "kOptimal": "optimal",
    "kObjectiveBound": "cut off",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded",
}
_BasisStatus = highspy.HighsBasisStatus

# HiGHS's own codes.
CHOSEN_SIMPLEX, DUAL_SIMPLEX, PRIMAL_SIMPLEX = 0, 1, 4  # values of the option `simplex_strategy`
_ROWWISE, _MINIMISE = 2, 1
_DEPENDENT_EQUATIONS_RULE = 1 << 10  # a rule of presolve that can take long, and cannot be stopped

_GRACE_SECONDS = 0.1  # HiGHS stops just after our deadline, so that `tick` is sure to raise


class HighsInput(Protocol):
    """A minimisation problem in doubles, in the arrays that `Highs` loads.

    Attributes
    ----------
    m, n : int
        The numbers of rows and of columns.
    starts, columns, values : array
        The matrix, in compressed sparse row form.
    cost : array of n doubles
    lower, upper : array of n + m doubles
        The bounds of the n columns and then of the m rows, infinite where there is none.
    """

    m: int
    n: int
    starts: Array
    columns: Array
    values: Array
    cost: Array
    lower: Array
    upper: Array


class Highs:
    """One silent, single-threaded instance of HiGHS, with a model loaded.

    Parameters
    ----------
    lp : HighsInput
        The model.
    integers : array of bool, optional
        The mask of the integer columns. By default there are none.

    Attributes
    ----------
    lp : HighsInput
        The model as it was loaded.
    api : highspy.Highs
        The instance itself, for the calls that this class does not wrap.
    max_pivots : int
        The limit on simplex iterations that is set at first, in case HiGHS cycles.
    """

    def __init__(self, lp: HighsInput, integers: Array | None = None) -> None:
        self.lp = lp
        self.api: Any = highspy.Highs()
        self.max_pivots = 100 * (lp.m + lp.n) + 1000
        self.set_options(
            output_flag=False,
            threads=1,
            small_matrix_value=1e-12,
            simplex_iteration_limit=self.max_pivots,
            ipm_iteration_limit=300,
            presolve_rule_off=_DEPENDENT_EQUATIONS_RULE,
        )
        self._load(lp, integers)
        # The callbacks hold this flag rather than `self`, which would make a reference cycle.
        self._stop_flag = stop_flag = SimpleNamespace(is_set=False)
        # The simplex method is stopped by its time limit; a callback would slow every pivot.
        for callback in self.api.cbIpmInterrupt, self.api.cbMipInterrupt:
            callback.subscribe(lambda event: event.interrupt(stop_flag.is_set))

    def _load(self, lp: HighsInput, integers: Array | None) -> None:
        n, objective_offset = lp.n, 0.0
        integrality = np.zeros(n, np.int32) if integers is None else integers.astype(np.int32)
        self.api.passModel(
            n,
            lp.m,
            len(lp.values),
            _ROWWISE,
            _MINIMISE,
            objective_offset,
            lp.cost,
            lp.lower[:n],
            lp.upper[:n],
            lp.lower[n:],
            lp.upper[n:],
            lp.starts,
            lp.columns,
            lp.values,
            integrality,
        )

    def set_options(self, **options: object) -> None:
        """Set HiGHS's options, by their own names."""
        for name, value in options.items():
            self.api.setOptionValue(name, value)

    def _stop(self) -> None:
        """Make a run in another thread return soon."""
        self._stop_flag.is_set = True
        self.set_options(time_limit=0.0)

    def run(self, seconds: float = np.inf) -> ModelStatus:
        """Solve the model, from its current basis if it has one, and return the model status.

        HiGHS always runs in a background task: the current one, or else a new one that this call
        waits for. Python cannot handle Ctrl-C while the main thread is inside HiGHS. Also, HiGHS
        keeps one task scheduler for each thread, and ours must not fix the number of threads for
        a caller who uses `highspy` too.

        Parameters
        ----------
        seconds : float
            A limit on this run alone. Reaching it gives the status "unknown".

        Raises
        ------
        LimitReached
            If the caller's time limit passes, or the task is cancelled.
        """
        task = current_task()
        if task is None:
            with BackgroundTask(lambda: self.run(seconds)) as new_task:
                return new_task.result()
        task.interrupt = self._stop
        tick()
        allowed = max(0.0, min(seconds, seconds_left() + _GRACE_SECONDS))
        # HiGHS's clock spans all its runs.
        self.set_options(time_limit=self.api.getRunTime() + allowed)
        self.api.run()
        task.interrupt = None
        tick()
        return _MODEL_STATUSES.get(self.api.getModelStatus().name, "unknown")

    def basis(self) -> Basis | None:
        """Return the current basis, with row i as variable n + i, or None if none is valid."""
        highs_basis = self.api.getBasis()
        if not highs_basis.valid:
            return None
        statuses = np.fromiter(map(int, highs_basis.col_status + highs_basis.row_status), np.int8)
        basic = np.flatnonzero(statuses == int(_BasisStatus.kBasic)).tolist()
        at_upper = np.flatnonzero(statuses == int(_BasisStatus.kUpper)).tolist()
        return Basis(tuple(basic), frozenset(at_upper)) if len(basic) == self.lp.m else None

    def set_basis(self, basis: Basis) -> None:
        """Make the next run a warm start from this basis, which HiGHS repairs if it must."""
        lp = self.lp
        statuses = [_BasisStatus.kLower] * (lp.n + lp.m)
        for j in np.flatnonzero(np.isinf(lp.lower)).tolist():
            statuses[j] = _BasisStatus.kZero if np.isinf(lp.upper[j]) else _BasisStatus.kUpper
        for j in basis.at_upper:
            if np.isfinite(lp.upper[j]):
                statuses[j] = _BasisStatus.kUpper
        for j in basis.basic:
            statuses[j] = _BasisStatus.kBasic
        highs_basis = highspy.HighsBasis()
        highs_basis.col_status = statuses[: lp.n]
        highs_basis.row_status = statuses[lp.n :]
        highs_basis.valid = True
        self.api.setBasis(highs_basis)
