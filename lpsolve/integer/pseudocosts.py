"""Reliability branching: learn what branching on each variable costs, trying it while unsure."""

from collections.abc import Callable

_RELIABLE = 2  # observations in each direction
_TRIALS = 8  # variables tried at one node
_SMALL = 1e-6


class Pseudocosts:
    def __init__(self) -> None:
        self._seen: dict[tuple[int, bool], tuple[float, int]] = {}

    def record(self, j: int, up: bool, value: float, loss: float) -> None:
        """Moving variable j from `value` to a whole number made the objective `loss` worse."""
        total, count = self._seen.get((j, up), (0.0, 0))
        self._seen[j, up] = total + max(loss, 0.0) / max(_distance(value, up), _SMALL), count + 1

    def _estimate(self, j: int, up: bool, value: float) -> float:
        total, count = self._seen.get((j, up), (0.0, 0))
        return (total / count if count else 1.0) * _distance(value, up)

    def choose(self, values: dict[int, float], trial: Callable[[int, bool], float | None]) -> int:
        """`trial` gives the loss in one branch, or None if that branch seems infeasible."""
        scores = {
            j: max(self._estimate(j, False, x), _SMALL) * max(self._estimate(j, True, x), _SMALL)
            for j, x in values.items()
        }
        unsure = [
            j
            for j in values
            if min(self._seen.get((j, up), (0, 0))[1] for up in (False, True)) < _RELIABLE
        ]
        for j in sorted(unsure, key=lambda j: -scores[j])[:_TRIALS] if len(values) > 1 else ():
            scores[j] = 1.0
            for up in False, True:
                if (loss := trial(j, up)) is None:
                    return j
                self.record(j, up, values[j], loss)
                scores[j] *= max(loss, _SMALL)
        return max(scores, key=scores.__getitem__)


def _distance(value: float, up: bool) -> float:
    return 1 - value % 1 if up else value % 1
