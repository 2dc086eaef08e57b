"""The primal and dual simplex methods on a full tableau, and the ways to start them.

The primal method [1]_ keeps the tableau feasible, and pivots until no reduced cost is positive.
The dual method [2]_ keeps every reduced cost at or below zero, and pivots until the tableau is
feasible. `Simplex.solve` first finds a basis from which one of them can start:

two-phase
    Phase 1 minimises the sum w of the artificial variables. If w reaches zero, those still in
    the basis are driven out, and phase 2 takes up the real objective [3]_.
big-M
    One run maximises the objective less M times that sum. M is a symbol that is larger than any
    number [3]_.
auxiliary
    One artificial variable x0 is subtracted from every inequality. A pivot on the most negative
    row makes the tableau feasible, and phase 1 goes on as above [4]_.
for the dual method
    If the first tableau is neither feasible nor dual feasible, phase 1 sets the positive reduced
    costs to zero, and the dual method finds a feasible basis. The primal method finishes.
a given basis
    There is no phase 1; see the module `start`.

Each verdict's certificate is read off the last tableau:

optimal
    The prices y.
unbounded
    The edge along which the entering variable rises, as no row limits it.
infeasible
    Farkas multipliers. They are the prices of phase 1, or their coefficients of M, or the row of
    ``B^-1`` for a row of the tableau that no non-negative point can meet.

References
----------
.. [1] G. B. Dantzig, "Linear Programming and Extensions", Princeton University Press, 1963.
.. [2] C. E. Lemke, "The dual method of solving the linear programming problem", Naval Research
   Logistics Quarterly 1, 1954.
.. [3] D. Bertsimas and J. N. Tsitsiklis, "Introduction to Linear Optimization", Athena
   Scientific, 1997, section 3.5.
.. [4] V. Chvátal, "Linear Programming", W. H. Freeman, 1983, chapter 3.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Literal, NamedTuple

from lpsolve.data.errors import InputError
from lpsolve.data.model import Constraint, Problem, Vector, objective_sign, unused_name
from lpsolve.data.rational import ZERO
from lpsolve.engines.tableau import rules
from lpsolve.engines.tableau.rules import Choice, IntegerMethod, Method, Rule, Start
from lpsolve.engines.tableau.standard import Slacks, StandardForm
from lpsolve.engines.tableau.start import tableau_for_basis
from lpsolve.engines.tableau.steps import Action, Iteration, RowAdded, Setup
from lpsolve.engines.tableau.tableau import Objective, Tableau
from lpsolve.runtime.progress import report_stage


@dataclass(frozen=True)
class TableauOptions:
    """The options of one run of the tableau engine.

    Attributes
    ----------
    rule : {"bland", "dantzig"}
        The pivot rule. If Dantzig's rule repeats a basis, Bland's rule finishes that phase.
    method : {"primal", "dual"}
        The simplex method to use.
    basis : sequence of str, optional
        The variables of a basis to start from, in place of phase 1.
    observer : callable, optional
        Is called with each event of the module `steps`, and those of the integer engine.
    chooser : callable, optional
        Is shown what the rule chooses at each tableau that is not optimal. It returns a choice
        of its own, or None to accept the rule's.
    max_pivots, max_work : float
        The limits on the number of pivots, and on the sum of their `IntegerTableau.pivot_work`.
        Past either, the run raises an exception.
    start : {"two-phase", "big-m", "auxiliary"}
        How the primal method finds a feasible basis.
    slacks : {"s", "x"}
        Whether slacks are named s1, s2, ..., or continue the numbering of the variables.
    added : int
        How many of the last constraints are held back, and added one by one to the final tableau.
    integer_method : {"branch-and-cut", "cuts-only", "branch-only"}
        How the integer engine goes on from the relaxation.
    """

    rule: Rule = "bland"
    method: Method = "primal"
    basis: Sequence[str] | None = None
    observer: Callable[[object], None] | None = None
    chooser: Callable[[Iteration], Choice | None] | None = None
    max_pivots: float = inf
    start: Start = "two-phase"
    slacks: Slacks = "s"
    added: int = 0
    integer_method: IntegerMethod = "branch-and-cut"
    max_work: float = inf


class PivotLimitReached(Exception):
    """The run needs more pivots than its options allow."""


class Outcome(NamedTuple):
    """How a run of the simplex method, or one phase of it, ended.

    Attributes
    ----------
    status : {"optimal", "infeasible", "unbounded"}
        The verdict. After a phase that is not the last, "optimal" means that the run can go on.
    tableau : Tableau
        The last tableau.
    certificate : mapping of str to Fraction
        The prices of the maximisation or the Farkas multipliers, by the user's row; or the ray,
        by the user's variable. It is empty where the run can go on.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    tableau: Tableau
    certificate: Vector


class Simplex:
    """One run of the simplex method, which counts its pivots and reports its steps.

    Parameters
    ----------
    problem : Problem
        The problem to solve. Integrality is ignored.
    options : TableauOptions
        The options.

    Attributes
    ----------
    form : StandardForm
        The standard form of the constraints that have joined so far.
    options : TableauOptions
        The options.
    pivots : int
        The number of pivots so far, in all phases.

    Raises
    ------
    InputError
        If the big-M or auxiliary start is asked for with the dual method or a given basis.

    Examples
    --------
    >>> from lpsolve import parse
    >>> simplex = Simplex(parse("max 3x subject to cap: 2x <= 4"), TableauOptions())
    >>> status, tableau, prices = simplex.solve()
    >>> status, tableau.value, prices, simplex.pivots
    ('optimal', Fraction(6, 1), {'cap': Fraction(3, 2)}, 1)
    """

    def __init__(self, problem: Problem, options: TableauOptions) -> None:
        if options.start != "two-phase" and (options.method == "dual" or options.basis is not None):
            raise InputError(
                f"the start '{options.start}' is for the primal method, with no basis given"
            )
        self._held_back: Sequence[Constraint] = ()
        if options.added:
            self._held_back = problem.constraints[-options.added :]
            problem = replace(problem, constraints=problem.constraints[: -options.added])
        self.form = form = StandardForm(problem, options.slacks)
        self.options = options
        self.pivots = 0
        self._work = 0
        self._tableaus_reported = 0
        name = unused_name(problem.objective_name or "z", form.names)
        self._objective = Objective(name, objective_sign(problem), form.cost, form.constant)

    def solve(self) -> Outcome:
        """Solve the problem, then add each constraint that was held back, and reoptimise."""
        outcome = self._solve_from_start(self.options.basis)
        for constraint in self._held_back:
            if outcome.status == "infeasible":
                break
            if outcome.status == "unbounded":  # there is no optimal tableau to add the row to
                outcome = self._solve_again_with(constraint)
            else:
                outcome = self._reoptimise_with(constraint, outcome.tableau)
        return outcome

    def _solve_again_with(self, constraint: Constraint) -> Outcome:
        """Add a constraint to the problem, and solve that from its first tableau."""
        self.tell(RowAdded(constraint, []))
        problem = self.form.problem
        larger = replace(problem, constraints=(*problem.constraints, constraint))
        self.form = StandardForm(larger, self.options.slacks)
        return self._solve_from_start(basis=None)

    def _reoptimise_with(self, constraint: Constraint, tableau: Tableau) -> Outcome:
        """Add a constraint to an optimal tableau, and make it feasible by the dual method."""
        first_new = len(self.form.rows)
        self.form = self.form.with_constraint(constraint)
        slacks = [slack for slack in self.form.slacks[first_new:] if slack]
        for row, slack in zip(self.form.rows[first_new:], slacks, strict=True):
            tableau = tableau.with_row(row, slack)
        self.tell(RowAdded(constraint, slacks))
        return self.optimise(tableau, "dual")

    # The starts

    def _solve_from_start(self, basis: Sequence[str] | None) -> Outcome:
        """Build the first tableau, and solve from the given basis, by big-M, or in two phases."""
        method, start = self.options.method, self.options.start
        initial = Tableau.initial(
            self.form,
            self._objective,
            feasible=method == "primal" and basis is None and start != "auxiliary",
            auxiliary=start == "auxiliary",
        )
        if basis is not None:
            tableau = tableau_for_basis(self.form, initial, basis, method)
            self.tell(Setup(self.form, initial, method, from_basis=True))
            return self.optimise(tableau, method)
        if start == "big-m" and initial.artificial:
            initial = initial.with_big_m()
            self.tell(Setup(self.form, initial, method, from_basis=False))
            return self._big_m_method(initial)
        self.tell(Setup(self.form, initial, method, from_basis=False))
        return self._two_phase_method(initial, method)

    def _two_phase_method(self, tableau: Tableau, method: Method) -> Outcome:
        """Run phase 1 if the first tableau needs it, and then phase 2 on the real objective."""
        phase_1 = self._primal_phase_1 if method == "primal" else self._dual_phase_1
        outcome = phase_1(tableau)
        if outcome.status == "infeasible":
            return outcome
        tableau = outcome.tableau.with_objective(self._objective)
        # A tableau that is not dual feasible by now is feasible, so the primal method applies.
        return self.optimise(tableau, "primal" if rules.improving(tableau) else method)

    def _primal_phase_1(self, tableau: Tableau) -> Outcome:
        """Find a feasible basis without artificial variables, or prove that there is none."""
        if not tableau.artificial:
            return _end_of_phase(tableau)
        tableau = tableau.with_objective(tableau.artificial_sum(self._phase_1_objective_name()))
        if tableau.x0 is not None:
            most_negative = min(rules.negative(tableau), key=tableau.rhs)
            choice = Choice(tableau.x0, most_negative)
            self._report_in_phase_1(tableau, "primal", "make feasible", choice)
            tableau = self._pivot(tableau, most_negative, tableau.x0)
        outcome = self.optimise(tableau, "primal", phase=1)
        if outcome.status == "optimal":
            outcome = self._drive_out_artificials(outcome.tableau, "primal")
            self._report_in_phase_1(outcome.tableau, "primal", "feasible", Choice())
        return outcome

    def _dual_phase_1(self, tableau: Tableau) -> Outcome:
        """Find a basis that is feasible or dual feasible, or prove the problem infeasible."""
        outcome = self._drive_out_artificials(tableau, "dual")
        tableau = outcome.tableau
        if outcome.status == "optimal" and rules.improving(tableau) and rules.negative(tableau):
            # The tableau is dual feasible under these costs, and costs do not affect feasibility.
            costs = {tableau.columns[j]: min(tableau.reduced[j], ZERO) for j in tableau.ordinary}
            objective = Objective(self._phase_1_objective_name(), 1, costs, ZERO)
            outcome = self.optimise(tableau.with_objective(objective), "dual", phase=1)
            if outcome.status == "optimal":
                self._report_in_phase_1(outcome.tableau, "dual", "feasible", Choice())
        return outcome

    def _phase_1_objective_name(self) -> str:
        return unused_name("w", {*self.form.names, self._objective.name})

    def _big_m_method(self, tableau: Tableau) -> Outcome:
        """Optimise a tableau that has the big-M penalty. The last tableau is without it."""
        outcome = self.optimise(tableau, "primal")
        tableau = outcome.tableau
        if outcome.status == "optimal" and tableau.has_artificial_in_basis:
            # While an artificial variable is basic, even at zero, the prices depend on M.
            tableau = self._drive_out_artificials(tableau, "primal").tableau
            return self.optimise(tableau.with_objective(self._objective), "primal")
        return outcome._replace(tableau=tableau.with_objective(self._objective))

    def _drive_out_artificials(self, tableau: Tableau, method: Method) -> Outcome:
        """Pivot each artificial variable out of the basis.

        A row that has no other variable reads ``0 = rhs``. It is dropped as redundant if rhs is
        zero, and otherwise proves the problem infeasible.
        """
        for artificial in sorted(tableau.artificial.intersection(tableau.basis)):
            i = tableau.basis.index(artificial)
            rhs = tableau.rhs(i)
            entering = _replacement_for_artificial(tableau, i, method)
            if entering is not None:
                self._report_in_phase_1(tableau, method, "drive out", Choice(entering, i))
                tableau = self._pivot(tableau, i, entering)
            elif rhs:
                self._report_in_phase_1(tableau, method, "infeasible", Choice(leaving=i))
                weights = [-a / rhs for a in tableau.inverse_row(i)]  # they add up to 0 = -1
                return Outcome("infeasible", tableau, tableau.by_row(weights))
            else:
                self._report_in_phase_1(tableau, method, "drop", Choice(leaving=i))
                tableau = tableau.with_only_rows([k for k in range(len(tableau.basis)) if k != i])
        return _end_of_phase(tableau)

    # The iterations

    def optimise(
        self, tableau: Tableau, method: Method, phase: int = 2, *, lexicographic: bool = False
    ) -> Outcome:
        """Pivot until the tableau is optimal, or proves the problem infeasible or unbounded.

        Parameters
        ----------
        tableau : Tableau
            A feasible tableau for the primal method, or a dual feasible one for the dual method.
        method : {"primal", "dual"}
            The method to use.
        phase : {1, 2}
            The phase that the tableau's objective belongs to. The big-M method ignores this: it
            is in phase 1 for as long as an artificial variable is positive.
        lexicographic : bool
            Whether to go on to the lexicographically largest optimal vertex, as Gomory's
            cutting-plane method needs in order to end.

        Returns
        -------
        Outcome
            The verdict, the last tableau and the certificate.

        Raises
        ------
        PivotLimitReached
            If the run passes its limit on pivots.
        LimitReached
            If the time limit passes.
        """
        rule = self.options.rule
        choose_pivot = rules.primal_pivot if method == "primal" else rules.dual_pivot
        visited: dict[frozenset[int], int] = {}  # the number of the tableau of each basis
        while True:
            if tableau.is_big_m:
                phase = 1 if tableau.penalty[-1] else 2
            elif phase == 1 and method == "primal" and not tableau.value:
                return _end_of_phase(tableau)  # all the artificial variables are zero
            number, repeats = self._tableaus_reported, None
            if rule == "dantzig":
                basis = frozenset(tableau.basis)
                repeats = visited.get(basis)
                visited[basis] = number
                if repeats is not None:  # the rule has cycled
                    rule = "bland"
            choice = choose_pivot(tableau, rule)
            iteration = Iteration(
                self.form, tableau, number, phase, method, rule, "pivot", choice, repeats
            )
            if choice.is_empty:
                if lexicographic and (tie_break := rules.lexicographic_pivot(tableau)):
                    iteration = iteration._replace(
                        method="primal", action="break tie", choice=tie_break
                    )
            elif self.options.chooser and (override := self.options.chooser(iteration)):
                iteration = iteration._replace(choice=override, rule=None)
                visited.clear()  # a basis that returns after this is no cycle of the rule
            entering, leaving = iteration.choice
            if entering is None or leaving is None:
                return self._conclude(iteration)
            self._report(iteration)
            tableau = self._pivot(tableau, leaving, entering)

    def _conclude(self, iteration: Iteration) -> Outcome:
        """Read the verdict and its certificate off a tableau without a pivot, and report it."""
        tableau = iteration.tableau
        entering, leaving = iteration.choice
        if tableau.penalty and tableau.penalty[-1]:  # the artificial variables cannot reach zero
            outcome = Outcome("infeasible", tableau, tableau.by_row(tableau.penalty_prices()))
            iteration = iteration._replace(choice=Choice())
        elif entering is not None:  # no row limits the entering variable
            edge = rules.edge_direction(tableau, entering)
            ray = self.form.ray({tableau.columns[j]: change for j, change in edge.items()})
            outcome = Outcome("unbounded", tableau, ray)
        elif leaving is not None:  # the row's terms are non-negative, and their sum is negative
            outcome = Outcome("infeasible", tableau, tableau.by_row(tableau.inverse_row(leaving)))
        elif iteration.phase == 1 and iteration.method == "dual":
            return _end_of_phase(tableau)
        elif tableau.penalty and tableau.has_artificial_in_basis:
            return _end_of_phase(tableau)  # the caller drives it out, and optimises again
        elif iteration.phase == 1:  # the least sum of the artificial variables is positive
            outcome = Outcome("infeasible", tableau, tableau.by_row(tableau.prices()))
        else:
            outcome = Outcome("optimal", tableau, tableau.by_row(tableau.prices()))
        self._report(iteration._replace(action=outcome.status))
        return outcome

    def _pivot(self, tableau: Tableau, leaving: int, entering: int) -> Tableau:
        """Count a pivot, enforce the limits on pivots and time, and return the next tableau."""
        self.pivots += 1
        self._work += tableau.integers.pivot_work
        if self.pivots > self.options.max_pivots or self._work > self.options.max_work:
            raise PivotLimitReached
        report_stage(f"simplex method, pivot {self.pivots}")
        return tableau.pivot(leaving, entering)

    # The reports

    def tell(self, event: object) -> None:
        """Pass an event to the observer, if there is one."""
        if self.options.observer:
            self.options.observer(event)

    def _report(self, iteration: Iteration) -> None:
        """Pass a tableau to the observer, and advance the number of the next one."""
        self._tableaus_reported += 1
        self.tell(iteration)

    def _report_in_phase_1(
        self, tableau: Tableau, method: Method, action: Action, choice: Choice
    ) -> None:
        """Report a tableau of phase 1 at which the start, and not the pivot rule, decides."""
        iteration = Iteration(
            form=self.form,
            tableau=tableau,
            number=self._tableaus_reported,
            phase=1,
            method=method,
            rule=self.options.rule,
            action=action,
            choice=choice,
        )
        self._report(iteration)


def _end_of_phase(tableau: Tableau) -> Outcome:
    """Return the outcome of a phase that proves nothing yet, and from which the run goes on."""
    return Outcome("optimal", tableau, {})


def _replacement_for_artificial(tableau: Tableau, i: int, method: Method) -> int | None:
    """Return the column to make basic in row i, or None if only artificial ones are nonzero."""
    row = tableau.row(i)
    candidates = [j for j in tableau.ordinary if row[j]]
    if not candidates:
        return None
    if method == "primal":
        return candidates[0]  # the row's value is zero, so any pivot keeps the tableau feasible
    # The least ratio keeps the signs of the reduced costs, which the dual method needs.
    return min(candidates, key=lambda j: abs(tableau.reduced[j] / row[j]))
