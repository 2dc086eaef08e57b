"""Relaxations on the tableau: cuts and branches become rows, and dual pivots restore them."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import floor

from lpsolve.errors import LimitReached
from lpsolve.integer import gomory, lattice
from lpsolve.integer.nodes import CutAdded, Node, Relaxed
from lpsolve.model import Problem, Vector, claim_name, direction, unused_name
from lpsolve.rational import ONE, ZERO
from lpsolve.result import Cut
from lpsolve.tableau.simplex import Outcome, Plan, Simplex
from lpsolve.tableau.standard import StandardRow
from lpsolve.tableau.table import Tableau

_CUTS = 2  # before branching
MAX_CUTS = 100  # of the pure cutting-plane method


class TableauRelaxations:
    def __init__(self, problem: Problem, plan: Plan, cuts_only: bool) -> None:
        self.cuts: list[Cut] = []
        self._problem, self._cuts_only = problem, cuts_only
        self._simplex = Simplex(problem, plan)
        self._form = self._simplex.form
        self._variables = {variable.name: variable for variable in problem.variables}
        self._rows = {row.name: row for row in problem.constraints}
        self._integers = [variable.name for variable in problem.variables if variable.integer]

    @property
    def pivots(self) -> int:
        return self._simplex.pivots

    def root(self) -> Relaxed:
        return self._relaxed(self._simplex.solve())

    def _relaxed(self, outcome: Outcome) -> Relaxed:
        status, tableau, proof = outcome
        if status != "optimal":
            return Relaxed(status, lambda: proof)
        point = self._form.point(tableau.values())
        fractional = any(point[name].denominator > 1 for name in self._integers)
        bound = tableau.value - direction(self._problem) * self._problem.constant
        return Relaxed(
            status, lambda: proof, bound, None if fractional else point, fractional, tableau
        )

    def _added(self, tableau: Tableau, row: StandardRow) -> Tableau:
        taken = {*self._form.names, *tableau.columns}
        return tableau.with_row(row, claim_name(f"s{len(tableau.equations) + 1}", taken))

    def tightened(self, root: Relaxed) -> Iterator[Relaxed]:
        allowed = MAX_CUTS if self._cuts_only else _CUTS
        while root.fractional:
            name = unused_name(f"cut{len(self.cuts) + 1}", self._rows)
            cut, source = (
                self._gomory(name, root.state) if len(self.cuts) < allowed else (None, None)
            )
            if not (cut := cut or lattice.contradiction(self._problem, name)):
                break
            self.cuts.append(cut)
            self._rows[name] = row = cut.row
            tableau = self._added(
                root.state, self._form.row(name, row.coefficients, "<=", row.upper or ZERO)
            )
            terms, side = _equation(tableau, -1)
            del terms[slack := tableau.columns[-1]]
            self._simplex.tell(
                CutAdded(cut, slack, source, ({n: -a for n, a in terms.items()}, -side))
            )
            yield (root := self._relaxed(self._simplex.optimise(tableau, "dual")))
        if root.fractional and self._cuts_only:
            stuck = len(self.cuts) < MAX_CUTS
            raise LimitReached(
                "a free variable keeps every row from giving a cut; branching can go on"
                if stuck
                else f"{MAX_CUTS} cuts did not reach an integer point; branching can go on"
            )

    def _gomory(
        self, name: str, tableau: Tableau
    ) -> tuple[Cut | None, tuple[Vector, Fraction] | None]:
        """The cut from the row whose right-hand side has the largest fractional part."""
        point = self._form.point(tableau.values())
        columns = {column for x in self._integers for column in self._form.substitutions[x].terms}
        rows = [
            i
            for i, j in enumerate(tableau.basis)
            if tableau.columns[j] in columns and tableau.rows[i][-1] % 1
        ]
        pure = len(self._integers) == len(self._variables)
        for i in sorted(rows, key=lambda i: (-(tableau.rows[i][-1] % 1), tableau.basis[i])):
            weights = tableau.by_row(tableau.inverse_row(i))
            if cut := gomory.cut(
                name, self._variables, self._rows, weights, point, fractional=pure
            ):
                return cut, _equation(tableau, i)
        return None, None

    def suggest(self, offer: Callable[[Vector], None]) -> None:
        """The books find every solution in the tree."""

    def child(self, node: Node, parent: Relaxed, closes: Callable[[Fraction], bool]) -> Relaxed:
        name, limit = node.variable, Fraction(node.limit)
        row = self._form.row(name, {name: ONE}, ">=" if node.up else "<=", limit, is_bound=True)
        return self._relaxed(self._simplex.optimise(self._added(parent.state, row), "dual"))

    def branch(self, node: Node, relaxed: Relaxed) -> tuple[str, int]:
        """The variable that is furthest from a whole number."""
        point = self._form.point(relaxed.state.values())
        name = min(self._integers, key=lambda name: abs(point[name] % 1 - Fraction(1, 2)))
        return name, floor(point[name])


def _equation(tableau: Tableau, i: int) -> tuple[dict[str, Fraction], Fraction]:
    """A row's terms, the basic variable first, and its right-hand side."""
    row, columns = tableau.rows[i], [tableau.basis[i], *tableau.ordinary]
    return {tableau.columns[j]: row[j] for j in columns if row[j]}, row[-1]
