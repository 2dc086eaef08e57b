"""One HiGHS model whose bounds change from node to node. All that it says is a suggestion."""

from collections.abc import Callable
from copy import copy
from math import inf, ldexp
from typing import Any, NamedTuple

import numpy as np

from lpsolve.progress import seconds_left
from lpsolve.revised.highs import Highs, Opinion
from lpsolve.revised.lp import LP
from lpsolve.revised.scaling import FloatLP

Changes = dict[tuple[int, bool], int]  # (variable, whether from below) to its new bound
_MARGIN = 1e-9
_HEURISTIC_NODES, _HEURISTIC_SECONDS = 10_000, 20


class Guess(NamedTuple):
    value: float
    point: list[float]
    prices: list[float]
    basis: Any


class FloatNodes:
    def __init__(self, lp: LP) -> None:
        self._floats = floats = FloatLP(lp)
        n = lp.n
        # A reduced cost that rounding tips the wrong way proves nothing where a bound is missing.
        # Leaning those costs slightly leaves room for the rounding.
        leaning = copy(floats)
        lean = np.isinf(floats.lower[:n]).astype(int) - np.isinf(floats.upper[:n])
        leaning.cost = floats.cost + lean * _MARGIN * np.abs(floats.cost).max(initial=0.0)
        self.highs = Highs(leaning)
        self.highs.set(presolve="off")
        self.price_shifts: list[int] = (floats.shift[n:] - floats.cost_shift).tolist()
        self._shifts = floats.shift[:n].clip(-900, 900).astype(np.int32)
        self._columns = np.arange(n, dtype=np.int32)

    def run(self, changes: Changes, start: Any) -> Opinion:
        n, api = self._floats.n, self.highs.api
        lower, upper = self._floats.lower[:n].copy(), self._floats.upper[:n].copy()
        for (j, up), limit in changes.items():
            (lower if up else upper)[j] = _double(limit, int(self._shifts[j]))
        api.changeColsBounds(n, self._columns, lower, upper)
        if start is not None:
            api.setBasis(start)
        return self.highs.run()

    @property
    def value(self) -> float:
        return float(self.highs.api.getObjectiveValue())

    def guess(self) -> Guess:
        solution = self.highs.api.getSolution()
        point = np.ldexp(solution.col_value, -self._shifts).tolist()
        return Guess(self.value, point, solution.row_dual, self.highs.api.getBasis())

    def farkas_ray(self) -> list[float] | None:
        _, found, ray = self.highs.api.getDualRay()
        return ray.tolist() if found else None


def _double(limit: int, shift: int) -> float:
    try:
        return ldexp(limit, shift)
    except OverflowError:
        return inf if limit > 0 else -inf


def search_for_solution(lp: LP, integers: list[int], found: Callable[[list[float]], None]) -> None:
    """Let HiGHS's own branch and bound run a while. Its best point is passed on, even at Ctrl-C."""
    highs = Highs(FloatLP(lp, keep_units=True), integers=np.isin(np.arange(lp.n), integers))
    highs.set(mip_max_nodes=_HEURISTIC_NODES, mip_rel_gap=0.0)
    points: list[list[float]] = []
    highs.api.cbMipImprovingSolution.subscribe(
        lambda event: points.append(list(event.data_out.mip_solution))
    )
    try:
        highs.run(min(_HEURISTIC_SECONDS, seconds_left() / 3))
        if (solution := highs.api.getSolution()).value_valid:
            points.append(solution.col_value)
    finally:
        if points:
            found(points[-1])
