"""Solve the LP relaxations of the tableau search, as the textbooks do.

A cut or a branch becomes a new row of an optimal tableau, and the dual simplex method restores
feasibility. `TableauSearch` calls `solve_root`, then `add_cuts`, and then `choose_branch` and
`solve_child` as it goes through the tree.

The option `integer_method` says how many cuts the root gets: two for "branch-and-cut", none for
"branch-only", and for "cuts-only" as many as an integer point takes, up to a limit.

Cuts first come from the row with the largest fractional part. That rule may never end, so after a
few cuts a pure integer program changes to Gomory's finite one: cut from the objective row or else
the first fractional variable, pivot lexicographically, and drop the cuts that have become slack.
The module `gomory` gives the sources.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import floor

from lpsolve.data.model import Problem, claim_name, objective_sign, unused_name
from lpsolve.data.rational import ONE, ZERO, clear_denominators
from lpsolve.data.result import Cut
from lpsolve.engines.integer import divisibility, gomory
from lpsolve.engines.integer.nodes import CutAdded, Node, SolvedRelaxation
from lpsolve.engines.tableau.simplex import Outcome, Simplex, TableauOptions
from lpsolve.engines.tableau.standard import StandardRow
from lpsolve.engines.tableau.tableau import Tableau
from lpsolve.runtime.progress import LimitReached

_CUTS_BEFORE_BRANCHING = 2
_CUTS_BEFORE_LEXICOGRAPHIC = 8
MAX_CUTS = 1000  # for "cuts-only" on a pure integer program
MAX_MIXED_CUTS = 20  # with continuous variables cuts need never end, and their numbers grow fast
_DEPTH_BEFORE_END_CHECK = 20  # deeper than this, "branch-only" tests whether it can end

_TableauRow = tuple[dict[str, Fraction], Fraction]  # terms by column name, and right-hand side


class TableauRelaxations:
    """The exact LP solver of one tableau search.

    Parameters
    ----------
    problem : Problem
        The integer program.
    options : TableauOptions
        How to pivot, the integer method, and the observer that is told of each pivot and cut.

    Attributes
    ----------
    cuts : list of Cut
        Every cut made so far, in order, including those that have left the tableau.
    """

    def __init__(self, problem: Problem, options: TableauOptions) -> None:
        self.cuts: list[Cut] = []
        self._problem, self._method = problem, options.integer_method
        self._simplex = Simplex(problem, options)
        self._form = self._simplex.form
        self._variables = {variable.name: variable for variable in problem.variables}
        self._rows = {row.name: row for row in problem.constraints}  # and later the cuts
        self._integers = [variable.name for variable in problem.variables if variable.integer]
        self._is_pure_integer = len(self._integers) == len(self._variables)
        _, self._cost_scale = clear_denominators(problem.objective.values())

    @property
    def pivots(self) -> int:
        """The number of pivots in all the relaxations so far."""
        return self._simplex.pivots

    def solve_root(self) -> SolvedRelaxation:
        """Solve the problem without its integrality conditions."""
        return self._relaxation_from(self._simplex.solve())

    def add_cuts(self, root: SolvedRelaxation) -> Iterator[SolvedRelaxation]:
        """Add cuts to the root one at a time, and yield the relaxation after each.

        Where there is no Gomory cut, or no more are allowed, a cut by divisibility is tried.

        Raises
        ------
        LimitReached
            If the method is "cuts-only" and the last optimum is still fractional.
        """
        if self._method == "branch-only":
            return
        max_cuts = _CUTS_BEFORE_BRANCHING
        if self._method == "cuts-only":
            max_cuts = MAX_CUTS if self._is_pure_integer else MAX_MIXED_CUTS
        while root.is_fractional:
            name = unused_name(f"cut{len(self.cuts) + 1}", self._rows)
            cut, source = None, None
            if len(self.cuts) < max_cuts:
                cut, source = self._gomory_cut(name, root.tableau)
            cut = cut or divisibility.infeasibility_cut(self._problem, name)
            if not cut:
                break
            root = self._solve_with_cut(root.tableau, cut, source)
            yield root
        if root.is_fractional and self._method == "cuts-only":
            raise LimitReached(
                "a free variable keeps every row from giving a cut; branching can go on"
                if len(self.cuts) < max_cuts
                else f"{max_cuts} cuts did not reach an integer point; branching can go on"
            )

    def choose_branch(self, relaxation: SolvedRelaxation) -> tuple[str, int]:
        """Return the most fractional integer variable, and its value rounded down."""
        point = self._form.point(relaxation.tableau.values())
        name = min(self._integers, key=lambda name: abs(point[name] % 1 - Fraction(1, 2)))
        return name, floor(point[name])

    def solve_child(self, node: Node, parent: SolvedRelaxation) -> SolvedRelaxation:
        """Add the node's branch as a row to its parent's tableau, and optimise again."""
        tableau = parent.tableau
        if earlier := self.superseded_branch(node):
            # That row can go because its slack is basic: the variable is fractional.
            old_row = self._branch_row(earlier)
            tableau = tableau.without(
                next(e for e in tableau.equations if e.added and e.row == old_row)
            )
        tableau = self._with_row(tableau, self._branch_row(node), node.depth)
        return self._relaxation_from(self._simplex.optimise(tableau, "dual"))

    def superseded_branch(self, node: Node) -> Node | None:
        """Return the ancestor whose row this node's row replaces, if any.

        It is the nearest that branched on the same variable in the same direction. Only
        "branch-only" replaces rows: it can go deep, and its tableau would grow at every level.
        """
        if self._method != "branch-only" or not node.parent:
            return None
        for ancestor in node.parent.path():
            if (ancestor.variable, ancestor.up) == (node.variable, node.up):
                return ancestor
        return None

    def check_branching_can_end(self, node: Node) -> None:
        """Raise `LimitReached` if "branch-only" is deep in a tree that may be infinite.

        Without cuts, branching never ends on a row such as ``2x - 2y = 1``.
        """
        is_deep = self._method == "branch-only" and node.depth > _DEPTH_BEFORE_END_CHECK
        if is_deep and self._may_branch_for_ever:
            raise LimitReached(
                "branching alone may never end here: the region is unbounded, and the rows seem "
                "to miss every integer point; cuts can settle it"
            )

    @cached_property
    def _may_branch_for_ever(self) -> bool:
        """Whether divisibility rules out every integer point, and an integer is unbounded."""
        if not divisibility.infeasibility_cut(self._problem, "cut"):
            return False
        extremes = (
            replace(self._problem, objective={name: sign})
            for name in self._integers
            for sign in (ONE, -ONE)
        )
        return any(Simplex(lp, TableauOptions()).solve().status == "unbounded" for lp in extremes)

    @property
    def _is_lexicographic(self) -> bool:
        """Whether Gomory's finite rule has taken over."""
        return self._is_pure_integer and len(self.cuts) >= _CUTS_BEFORE_LEXICOGRAPHIC

    def _relaxation_from(self, outcome: Outcome) -> SolvedRelaxation:
        """Read the bound and the point from the simplex method's outcome, if it is optimal."""
        status, tableau, proof = outcome
        if status != "optimal":
            return SolvedRelaxation(status, proof)
        point = self._form.point(tableau.values())
        is_fractional = any(point[name].denominator > 1 for name in self._integers)
        bound = tableau.value - objective_sign(self._problem) * self._problem.constant
        solution = None if is_fractional else point
        return SolvedRelaxation(status, proof, bound, solution, is_fractional, tableau)

    def _with_row(self, tableau: Tableau, row: StandardRow, depth: int = 0) -> Tableau:
        """Add a row, numbering its slack after those of the model, the cuts and the ancestors."""
        number = len(self._form.rows) + len(self.cuts) + depth
        taken = {*self._form.names, *tableau.columns}
        return tableau.with_row(row, claim_name(self._form.slack_name(number), taken))

    def _branch_row(self, node: Node) -> StandardRow:
        name, limit = node.variable, Fraction(node.limit)
        return self._form.row(name, {name: ONE}, ">=" if node.up else "<=", limit, is_bound=True)

    def _gomory_cut(self, name: str, tableau: Tableau) -> tuple[Cut | None, _TableauRow | None]:
        """Return the cut from the first source row that gives one, and that row; or two Nones."""
        point = self._form.point(tableau.values())
        for weights, source in self._source_rows(tableau):
            cut = gomory.derive_cut(
                name,
                self._variables,
                self._rows,
                tableau.by_row(weights),
                point,
                is_pure_integer=self._is_pure_integer,
            )
            if cut:
                return cut, source
        return None, None

    def _source_rows(self, tableau: Tableau) -> Iterator[tuple[list[Fraction], _TableauRow]]:
        """Yield the rows to cut from, best first.

        Each comes as the weights of the original equations that add up to it, and the row itself.
        """
        columns = {c for name in self._integers for c in self._form.substitutions[name].terms}
        fractional_parts = {  # by row, in the order of the basic variables
            i: tableau.rhs(i) % 1
            for i, j in sorted(enumerate(tableau.basis), key=lambda pair: pair[1])
            if tableau.columns[j] in columns and tableau.rhs(i) % 1
        }
        order = list(fractional_parts)
        if self._is_lexicographic:
            objective, scale = tableau.objective, self._cost_scale  # scaled to whole costs
            terms = {tableau.columns[j]: -scale * tableau.reduced[j] for j in tableau.ordinary}
            row = {objective.name: Fraction(scale * objective.sign), **terms}, scale * tableau.value
            yield [scale * price for price in tableau.prices()], row
        else:
            order.sort(key=lambda i: -fractional_parts[i])
        for i in order:
            yield tableau.inverse_row(i), _tableau_row(tableau, i)

    def _solve_with_cut(
        self, tableau: Tableau, cut: Cut, source: _TableauRow | None
    ) -> SolvedRelaxation:
        """Record a cut, add it to the tableau, and optimise again."""
        self.cuts.append(cut)
        row = cut.row
        self._rows[row.name] = row
        tableau = self._with_row(
            tableau, self._form.row(row.name, row.coefficients, "<=", row.upper or ZERO)
        )
        self._report_cut(tableau, cut, source)
        outcome = self._simplex.optimise(tableau, "dual", lexicographic=self._is_lexicographic)
        if self._is_lexicographic:
            outcome = outcome._replace(tableau=self._without_slack_cuts(outcome.tableau))
        return self._relaxation_from(outcome)

    def _report_cut(self, tableau: Tableau, cut: Cut, source: _TableauRow | None) -> None:
        """Tell the observer of the cut that is the tableau's last row."""
        slack = tableau.columns[-1]
        terms, side = _tableau_row(tableau, -1)
        del terms[slack]
        in_tableau = {name: -a for name, a in terms.items()}, -side
        is_from_objective = source is not None and tableau.objective.name in source[0]
        step = Fraction(1, self._cost_scale) if is_from_objective else None
        self._simplex.tell(CutAdded(cut, slack, source, in_tableau, step))

    def _without_slack_cuts(self, tableau: Tableau) -> Tableau:
        """Remove the cuts whose slack is basic, which leaves the optimum where it is."""
        for equation in reversed(tableau.equations[len(self._form.rows) :]):
            if equation.unit in tableau.basis:
                tableau = tableau.without(equation)
        return tableau


def _tableau_row(tableau: Tableau, i: int) -> _TableauRow:
    """Return row i's nonzero terms, with the basic variable first, and its right-hand side."""
    row, columns = tableau.row(i), [tableau.basis[i], *tableau.ordinary]
    return {tableau.columns[j]: row[j] for j in columns if row[j]}, row[-1]
