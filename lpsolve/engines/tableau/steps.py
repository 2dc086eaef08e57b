"""The events that the tableau engine reports to its observer, and the public `Step`.

A run reports the standard form with its first tableau, and then each tableau with what is done at
it. A constraint that is added later is an event too. The events are plain data, and every view of
the simplex method is drawn from them.
"""

from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from lpsolve.data.model import Constraint
from lpsolve.data.rational import ZERO
from lpsolve.engines.tableau import rules
from lpsolve.engines.tableau.rules import Choice, Method, Rule
from lpsolve.engines.tableau.standard import StandardForm
from lpsolve.engines.tableau.tableau import Tableau

# The notations in which a tableau can be shown.
StyleName: TypeAlias = Literal["tableau", "dictionary", "revised", "cj", "canonical"]
# What is done at a tableau.
Action: TypeAlias = Literal[
    "pivot",  # an iteration of the primal or dual method
    "make feasible",  # x0 enters, in the auxiliary start
    "drive out",  # an artificial variable leaves the basis
    "break tie",  # a pivot from one optimal tableau to another
    "drop",  # a redundant row is removed
    "feasible",  # phase 1 ends
    "optimal",
    "infeasible",
    "unbounded",
]


class Setup(NamedTuple):
    """The event that opens a run: the problem in standard form, before any pivot.

    Attributes
    ----------
    form : StandardForm
        The problem.
    tableau : Tableau
        The first tableau, whose rows are the equations as they are written.
    method : {"primal", "dual"}
        The method that was asked for.
    from_basis : bool
        Whether the run starts from a basis that the user gave, and not from this tableau's.
    """

    form: StandardForm
    tableau: Tableau
    method: Method
    from_basis: bool


class RowAdded(NamedTuple):
    """The event that a constraint is added after the others have been solved.

    Attributes
    ----------
    row : Constraint
        The new constraint.
    slacks : list of str
        The slack of each row that it adds to the optimal tableau. The list is empty if the
        problem was unbounded, and is therefore solved again from the start.
    """

    row: Constraint
    slacks: list[str]


class Iteration(NamedTuple):
    """The event for one iteration: its tableau, and the pivot or verdict that follows.

    Attributes
    ----------
    form : StandardForm
        The problem.
    tableau : Tableau
        The tableau before the action.
    number : int
        Its position among the tableaus of the run, from 0.
    phase : {1, 2}
        The phase that it belongs to.
    method : {"primal", "dual"}
        The method in use at this tableau.
    rule : {"bland", "dantzig"} or None
        The pivot rule in force, or None if the choice was the user's.
    action : str
        What is done here: one of the values of `Action`.
    choice : Choice
        The column and the row that the action concerns.
    repeats : int or None
        If Dantzig's rule has just cycled, the number of the earlier tableau with this basis.
    """

    form: StandardForm
    tableau: Tableau
    number: int
    phase: int
    method: Method
    rule: Rule | None
    action: Action
    choice: Choice
    repeats: int | None = None

    @property
    def shown(self) -> list[int]:
        """The columns to display. Artificial ones are shown only in phase 1, and under big-M."""
        if self.phase == 1 or self.tableau.penalty:
            return list(range(len(self.tableau.columns)))
        return self.tableau.ordinary

    @property
    def entering(self) -> str | None:
        """The name of the variable in the chosen column, if one is chosen."""
        j = self.choice.entering
        return None if j is None else self.tableau.columns[j]

    @property
    def leaving(self) -> str | None:
        """The name of the basic variable of the chosen row, if one is chosen."""
        i = self.choice.leaving
        return None if i is None else self.tableau.columns[self.tableau.basis[i]]

    @property
    def ratios(self) -> dict[int, Fraction]:
        """The ratio test: by row in the primal method, by column in the dual method.

        It is empty unless the action is "pivot".
        """
        entering, leaving = self.choice
        if self.action != "pivot" or entering is None or leaving is None:
            return {}
        if self.method == "dual":
            return rules.dual_ratios(self.tableau, leaving)
        return rules.ratios(self.tableau, entering)

    @property
    def degenerate(self) -> bool:
        """Whether the least ratio is zero, so that the pivot does not change the objective."""
        return min(self.ratios.values(), default=None) == 0

    @property
    def objective(self) -> Fraction:
        """The value of the user's objective, or of phase 1's own, without any multiple of M."""
        return self.tableau.objective.sign * self.tableau.value

    @property
    def point(self) -> dict[str, Fraction]:
        """The basic solution, in the user's variables."""
        return self.form.point(self.tableau.values())


class BigM(NamedTuple):
    """The coefficients of M in a `Step` of the big-M method.

    Attributes
    ----------
    objective : Fraction
        The coefficient of M in the objective's value, in the model's own sense.
    reduced_costs : tuple of Fraction
        The coefficient of M in the reduced cost of each of the step's columns.
    """

    objective: Fraction
    reduced_costs: tuple[Fraction, ...]


class Step:
    """One tableau of the simplex method, and the pivot chosen at it.

    `lpsolve.trace` returns a list of steps. The tableau always maximises, so for a minimisation
    `costs`, `reduced_costs` and `prices` belong to the negated objective. In Jupyter a step
    displays as a table.

    Parameters
    ----------
    iteration : Iteration
        The engine's record of the tableau. It is internal: get steps from `lpsolve.trace`.
    style : {"tableau", "dictionary", "revised", "cj", "canonical"}, default "tableau"
        The notation in which Jupyter displays the step.

    Attributes
    ----------
    phase : int
        1 while the method looks for a basis to start from, and 2 after that.
    objective : Fraction
        The objective's value in the model's own sense. If phase 1 has an auxiliary objective,
        such as the sum of the artificial variables, it is the value of that.
    basis : tuple of str
        The basic variable of each row.
    columns : tuple of str
        The variables of the standard form, with the slacks. Artificial variables are listed
        only in phase 1, and under big-M.
    rows : tuple of tuple of Fraction
        For each variable in `basis`, an entry for each of `columns`, then the right-hand side.
    reduced_costs : tuple of Fraction
        For each of `columns`, the change in the maximised objective as it rises by 1.
    entering : str or None
        The variable that enters the basis, or None if no pivot follows.
    leaving : str or None
        The variable that leaves the basis, or None if no pivot follows.
    point : dict of str to Fraction
        The basic solution in the model's own variables. It need not be feasible in phase 1, or
        in the dual method.
    costs : tuple of Fraction
        For each of `columns`, its coefficient in the maximised objective.
    prices : tuple of Fraction
        The simplex multiplier of each equation, as the first tableau writes it. That may be the
        negative of the model's row.
    big_m : BigM or None
        Under the big-M start, the coefficients of M in `objective` and in `reduced_costs`, as
        fields of those names. The step's own fields hold the parts without M. Otherwise None.

    Examples
    --------
    >>> import lpsolve
    >>> problem = lpsolve.parse("max 3x + 2y subject to x + y <= 4, x <= 3")
    >>> first, *_, last = lpsolve.trace(problem)
    >>> first.columns, first.basis
    (('x', 'y', 's1', 's2'), ('s1', 's2'))
    >>> first.entering, first.leaving
    ('x', 's2')
    >>> [str(cost) for cost in last.reduced_costs]
    ['0', '0', '-2', '-1']
    >>> last.objective, last.entering
    (Fraction(11, 1), None)
    """

    def __init__(self, iteration: Iteration, style: StyleName = "tableau") -> None:
        self._iteration, self._style = iteration, style
        tableau, shown = iteration.tableau, iteration.shown
        has_pivot = None not in iteration.choice
        # The public attributes are the keys of the JSON trace, in this order.
        self.phase: int = iteration.phase
        self.objective: Fraction = iteration.objective
        self.basis = tuple(tableau.columns[j] for j in tableau.basis)
        self.columns = tuple(tableau.columns[j] for j in shown)
        self.rows = tuple((*(row[j] for j in shown), row[-1]) for row in tableau.rows)
        self.reduced_costs = tuple(tableau.reduced[j] for j in shown)
        self.entering = iteration.entering if has_pivot else None
        self.leaving = iteration.leaving if has_pivot else None
        self.point = iteration.point
        self.costs = tuple(tableau.objective.costs.get(name, ZERO) for name in self.columns)
        self.prices = tuple(tableau.prices())
        self.big_m = None
        if penalty := tableau.penalty:
            self.big_m = BigM(-tableau.objective.sign * penalty[-1], penalty[:-1])

    def __repr__(self) -> str:
        """Return a summary that names the phase and the basic variables."""
        return f"<Step: phase {self.phase}, basis {', '.join(self.basis)}>"
