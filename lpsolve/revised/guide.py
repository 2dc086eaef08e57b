"""Asks HiGHS for a basis, and for a better one by iterative refinement."""

from copy import copy
from math import inf

import numpy as np

from lpsolve.progress import report
from lpsolve.rational import Big
from lpsolve.revised import scaling
from lpsolve.revised.highs import Highs, Opinion
from lpsolve.revised.lp import LP, Basis, Sparse
from lpsolve.revised.modular import Array
from lpsolve.revised.vertex import Vertex

_DUAL, _PRIMAL = 1, 4  # HiGHS's numbers for its simplex methods
_INTERIOR = 2e7  # rows times nonzeros, from which the interior-point method tends to win


class Guide:
    def __init__(self, lp: LP) -> None:
        self._lp = lp
        self._floats = scaling.FloatLP(lp)

    def suggest(self) -> tuple[Opinion, Basis | None]:
        report("looking for a basis in floating point")
        floats = self._floats
        highs = Highs(floats)
        if floats.m * len(floats.values) > _INTERIOR and floats.n < 20 * floats.m:
            highs.set(solver="ipm")
        opinion = highs.run()
        basis = highs.basis()
        highs.set(solver="simplex")
        if opinion == "unknown":
            # Numerical trouble. Any basis from another method beats starting from nothing.
            for strategy in _DUAL, _PRIMAL:
                highs.set(presolve="off", simplex_strategy=strategy)
                opinion, basis = highs.run(), highs.basis() or basis
                if basis:
                    break
            return opinion, basis
        info = highs.api.getInfo()
        if (
            opinion == "optimal"
            and max(info.max_primal_infeasibility, info.max_dual_infeasibility) > 1e-10
        ):
            # Going on from here is far cheaper than an exact solve of a basis that will not do.
            highs.set(primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10)
            if highs.run() == "optimal":
                basis = highs.basis() or basis
        return opinion, basis

    def refine(self, vertex: Vertex) -> tuple[Opinion, Basis | None]:
        """Move the origin to the vertex and magnify its faults until doubles can see them.

        This is the refinement of Gleixner, Steffy and Wolter. The costs become reduced costs, which
        logical variables have too, so those get columns of their own.
        """
        report("refining the basis")
        lp, floats = self._lp, self._floats
        size, m, n = len(lp.cost), lp.m, lp.n
        z, shared = vertex.point
        reduced = vertex.prices[1]

        def offsets(limits: list[Big]) -> list[Big]:
            return [
                None if limit is None else (limit * shared - z.get(j, 0))
                for j, limit in enumerate(limits)
            ]

        primal = floats.shift + _magnifier(vertex.violations, floats.shift, shared)
        zoomed = copy(floats)
        zoomed.n = size
        zoomed.lower = np.append(scaling.bounds(offsets(lp.lower), primal, -inf, 1e12), np.zeros(m))
        zoomed.upper = np.append(scaling.bounds(offsets(lp.upper), primal, inf, 1e12), np.zeros(m))
        unit = reduced.denominator << max(0, -floats.cost_shift)
        dual = _magnifier(vertex.improving(reduced), -floats.shift, unit) - floats.shift
        mantissas, exponents = scaling.split([reduced.values.get(j, 0) for j in range(size)])
        zoomed.cost = scaling.joined(mantissas, exponents + dual, 1e9)
        zoomed.starts = floats.starts + np.arange(m + 1, dtype=np.int32)
        zoomed.columns = np.insert(floats.columns, floats.starts[1:], np.arange(n, size))
        zoomed.values = np.insert(floats.values, floats.starts[1:], -1.0)
        highs = Highs(zoomed)
        highs.start_from(vertex.basis)
        opinion, found = highs.run(), highs.basis()
        if found is None:
            return opinion, None
        basic = sorted({j if j < size else j - m for j in found.basic})
        at_upper = {j for j in found.at_upper if j < size}.difference(basic)
        return opinion, Basis(tuple(basic), frozenset(at_upper)) if len(basic) == m else None


def _magnifier(faults: Sparse, shifts: Array, unit: int) -> int:
    """The power of two that makes the worst fault about 1, or without faults, the unit."""
    if not faults:
        return -unit.bit_length()
    _, exponents = scaling.split(list(faults.values()))
    return -int((exponents + shifts[list(faults)]).max())
