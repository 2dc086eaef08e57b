"""Sifting: find a basis of an LP with far more columns than rows, from a few of its columns.

`solve_by_sifting(float_lp)` has HiGHS solve the LP restricted to a *working set* of columns, with
all the others at zero. The duals y of that solution give each column the reduced cost::

    d[j] = cost[j] - y . A[:, j]

Some of the columns with `d[j] < 0` join the working set, and HiGHS goes on from its last basis.
When there are none, that basis is optimal for the full LP. While the restricted LP is infeasible,
y is its dual ray and the costs count as zero, which finds columns that can restore feasibility.

Columns never leave the working set. The rules for the first set and for which columns join are
our own.

References
----------
R. E. Bixby, J. W. Gregory, I. J. Lustig, R. E. Marsten and D. F. Shanno, "Very large-scale linear
programming: a case study in combining interior point and simplex methods", Operations Research 40,
1992.
"""

from copy import copy

import numpy as np

from lpsolve.engines.revised.highs import PRIMAL_SIMPLEX, Highs, ModelStatus
from lpsolve.engines.revised.highs_methods import (
    TIGHT_TOLERANCE,
    HighsOutcome,
    finish_run,
    solve_by_simplex,
)
from lpsolve.engines.revised.lp import Basis
from lpsolve.engines.revised.matrix import Array
from lpsolve.engines.revised.scaling import FloatLP

_MAX_ROUNDS = 200
_FIRST_COLUMNS_PER_ROW = 3


def solve_by_sifting(float_lp: FloatLP) -> HighsOutcome:
    """Solve by sifting, or by the simplex method on the full LP if sifting finds no optimum.

    The outcome is in the numbering of the full LP.
    """
    restricted, pivots = _RestrictedLP(float_lp), 0
    for _ in range(_MAX_ROUNDS):
        status = restricted.highs.run()
        pivots += max(0, restricted.highs.api.getInfo().simplex_iteration_count)
        reduced_costs = restricted.price(status)
        if reduced_costs is None:
            break
        if status == "optimal":
            # New columns leave the basis primal feasible.
            restricted.highs.set_options(simplex_strategy=PRIMAL_SIMPLEX)
        entering = restricted.choose_entering(reduced_costs)
        if entering is not None:
            restricted.add_columns(entering)
        elif status == "optimal":
            outcome = restricted.renumbered(finish_run(restricted.highs, status))
            return outcome._replace(pivots=pivots)
        else:
            break
    outcome = solve_by_simplex(float_lp)
    return outcome._replace(pivots=pivots + outcome.pivots)


class _RestrictedLP:
    """A HiGHS model of an LP with only its working set of columns. Masks are over all n columns."""

    def __init__(self, full: FloatLP) -> None:
        self._full = full
        self._row_of = np.repeat(np.arange(full.m, dtype=np.int32), np.diff(full.starts))
        self._column_lengths = np.maximum(np.bincount(full.columns, minlength=full.n), 1)
        self._working = self._first_working_set()
        self._original_index = np.flatnonzero(self._working)  # of each of HiGHS's columns
        self.highs = Highs(self._with_only(self._working))
        self.highs.set_options(presolve="off")

    def price(self, status: ModelStatus) -> Array | None:
        """Return all the reduced costs after a run, or None if it gave neither duals nor a ray."""
        full = self._full
        if status == "optimal":
            duals, cost = np.array(self.highs.api.getSolution().row_dual), full.cost
        elif status == "infeasible":
            _, has_ray, duals = self.highs.api.getDualRay()
            if not has_ray:
                return None
            cost = np.zeros(full.n)
        else:
            return None
        terms = full.values * duals[self._row_of]
        reduced_costs: Array = cost - np.bincount(full.columns, terms, full.n)
        return reduced_costs

    def choose_entering(self, reduced_costs: Array) -> Array | None:
        """Return the mask of the m best improving columns and each row's best, or None if none."""
        full = self._full
        can_rise = full.upper[: full.n] > 0
        improving = ~self._working & (reduced_costs < -TIGHT_TOLERANCE) & can_rise
        scores = np.where(improving, reduced_costs, np.inf)
        candidates = np.flatnonzero(np.isfinite(scores))
        if not candidates.size:
            return None
        entering = self._best_of_each_row(scores / self._column_lengths)
        entering[candidates[np.argsort(scores[candidates])[: full.m]]] = True
        return entering

    def add_columns(self, mask: Array) -> None:
        """Add these columns to the working set, after those that HiGHS has."""
        full, new = self._full, np.flatnonzero(mask)
        entries = np.flatnonzero(mask[full.columns])
        entries = entries[np.argsort(full.columns[entries], kind="stable")]  # column by column
        starts = np.searchsorted(full.columns[entries], new).astype(np.int32)
        self.highs.api.addCols(
            len(new),
            full.cost[new],
            full.lower[new],
            full.upper[new],
            len(entries),
            starts,
            self._row_of[entries],
            full.values[entries],
        )
        self._working |= mask
        self._original_index = np.append(self._original_index, new)

    def renumbered(self, outcome: HighsOutcome) -> HighsOutcome:
        """Return an outcome of the restricted LP in the numbering of the full LP."""
        n, basis, solution = self._full.n, outcome.basis, outcome.solution
        if basis is not None:
            index = np.append(self._original_index, n + np.arange(self._full.m))
            basic, at_upper = index[list(basis.basic)], index[list(basis.at_upper)]
            basis = Basis(tuple(sorted(basic.tolist())), frozenset(at_upper.tolist()))
        if solution is not None:
            restricted_point, duals = solution
            point = np.zeros(n)
            point[self._original_index] = restricted_point
            solution = point, duals
        return outcome._replace(basis=basis, solution=solution)

    def _first_working_set(self) -> Array:
        """Return the mask of the columns whose lower bound is not zero, and each row's cheapest."""
        full = self._full
        working: Array = full.lower[: full.n] != 0
        for _ in range(_FIRST_COLUMNS_PER_ROW):
            scores = np.where(working, np.inf, full.cost / self._column_lengths)
            working |= self._best_of_each_row(scores)
        return working

    def _best_of_each_row(self, scores: Array) -> Array:
        """Return the mask of each row's first column of least score, unless that is infinite."""
        full, row_of = self._full, self._row_of
        entry_scores, nonempty = scores[full.columns], np.diff(full.starts) > 0
        least = np.full(full.m, np.inf)
        least[nonempty] = np.minimum.reduceat(entry_scores, full.starts[:-1][nonempty])
        best_entries = np.flatnonzero((entry_scores == least[row_of]) & np.isfinite(entry_scores))
        _, first_in_row = np.unique(row_of[best_entries], return_index=True)
        mask = np.zeros(full.n, bool)
        mask[full.columns[best_entries[first_in_row]]] = True
        return mask

    def _with_only(self, mask: Array) -> FloatLP:
        """Return a copy of the full LP with only these columns, for HiGHS to load."""
        full = self._full
        restricted, kept = copy(full), mask[full.columns]
        restricted.n, restricted.cost = int(mask.sum()), full.cost[mask]
        restricted.values = full.values[kept]
        restricted.columns = (np.cumsum(mask) - 1).astype(np.int32)[full.columns[kept]]
        starts = np.searchsorted(self._row_of[kept], np.arange(full.m + 1))
        restricted.starts = starts.astype(np.int32)
        variables = np.append(mask, np.ones(full.m, bool))
        restricted.lower, restricted.upper = full.lower[variables], full.upper[variables]
        return restricted
