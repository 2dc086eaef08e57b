"""What one solve of a linear program leaves for a warm start, and the warm start that uses it.

A result holds a `Slot`, which the results that start from it share. The slot holds a `Workspace`,
or nothing: only a few stay filled, and any solve can do without.
"""

from typing import TYPE_CHECKING

from lpsolve.data.errors import CertificateError
from lpsolve.data.model import Problem
from lpsolve.data.result import Result, amended
from lpsolve.data.sparse import SparseProblem
from lpsolve.proof import verdicts
from lpsolve.proof.system import Memory
from lpsolve.runtime.cache import Slot
from lpsolve.runtime.progress import report_stage, tick

if TYPE_CHECKING:
    from lpsolve.engines.revised.reoptimisation import Reoptimiser


class Workspace:
    """The engine's work on the last problem, and apart from it the checker's."""

    def __init__(self) -> None:
        self.reoptimiser: Reoptimiser | None = None
        self.memory = Memory()


def check_and_keep(
    problem: Problem, sparse: SparseProblem, result: Result, start: Result | None
) -> Result:
    """Check a verdict of the revised engine, and return it with what a warm start can reuse.

    Raises
    ------
    CertificateError
        If the checker rejects it.
    """
    from lpsolve.engines.revised.reoptimisation import Reoptimiser

    slot = Slot[Workspace]() if start is None or start._workspace is None else start._workspace
    workspace = slot.take() or Workspace()
    verdicts.check(problem, result, tick, workspace.memory)
    if result.status == "optimal":
        workspace.reoptimiser = Reoptimiser(problem, sparse, result)
    slot.put(workspace)
    return amended(result, verified=True, _workspace=slot)


def reoptimised(problem: Problem, start: Result) -> Result | None:
    """Return the checked optimum of a changed copy of the last problem, or None.

    A reoptimiser whose proposal is rejected is dropped. After an exception, such as a time limit,
    the whole workspace is, since it may be half updated.
    """
    slot = start._workspace
    if slot is None or (workspace := slot.take()) is None:
        return None
    optimum = None
    if workspace.reoptimiser is not None:
        optimum = workspace.reoptimiser.propose(problem, start)
    if optimum is not None:
        report_stage("checking the proof")
        try:
            verdicts.check(problem, optimum, tick, workspace.memory)
            optimum = amended(optimum, verified=True, _workspace=slot)
        except CertificateError:  # no fault: the proposal rests on HiGHS's word that it is optimal
            workspace.reoptimiser = None
            optimum = None
    slot.put(workspace)
    return optimum
