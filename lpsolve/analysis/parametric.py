"""Parametric programming: the optimum and a solution as piecewise affine functions of t.

Either the costs or the right-hand sides are affine in the parameter t. The classical method [1]_
pivots from each breakpoint to the next. This one uses the solver as it is, and relies on the fact
that one solve settles a whole interval of t:

optimal
    The basis stays optimal over its range [2]_, where the solution and the optimum are affine.
infeasible
    The Farkas multipliers hold over an open half-line, or for every t.
unbounded
    If the costs move, the ray improves the objective over an open half-line, or for every t. If
    the sides move, it serves wherever the problem is feasible.

`pieces` solves at one t, and then in the gaps on either side of the interval that this settles.
That ends, because a problem has only finitely many bases. Neighbouring pieces are merged where
only the basis changes.

References
----------
.. [1] S. Gass and T. Saaty, "The computational algorithm for the parametric objective function",
   Naval Research Logistics Quarterly 2, 1955.
.. [2] D. Bertsimas and J. N. Tsitsiklis, "Introduction to Linear Optimization", Athena
   Scientific, 1997, chapter 5.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from lpsolve import solver
from lpsolve.analysis.ranging import OptimalBasis
from lpsolve.data.errors import InputError
from lpsolve.data.model import Limit, ParametricProblem, Problem, Vector, dot, objective_sign
from lpsolve.data.rational import ZERO, from_rational
from lpsolve.data.result import Infeasibility, Optimality, Result, Status, Unboundedness
from lpsolve.proof import verdicts
from lpsolve.proof.system import ZERO_ROW, Memory, System
from lpsolve.runtime.progress import report_stage, tick


class Affine(NamedTuple):
    """The function ``constant + slope * t``.

    Attributes
    ----------
    constant : Fraction
        Its value at t = 0.
    slope : Fraction
        Its change per unit of t.
    """

    constant: Fraction
    slope: Fraction

    @staticmethod
    def through(t: Fraction, value: Fraction, slope: Fraction) -> "Affine":
        """Return the function of this slope that has this value at t."""
        return Affine(value - slope * t if slope else value, slope)

    def at(self, t: Fraction) -> Fraction:
        """Return the function's value at t."""
        return self.constant + self.slope * t if self.slope else self.constant


class Interval(NamedTuple):
    """An interval of the parameter. By default it is the whole line.

    Attributes
    ----------
    lower, upper : Fraction or None
        The ends. None is infinite.
    lower_open, upper_open : bool
        Whether a finite end is left out.
    """

    lower: Limit = None
    upper: Limit = None
    lower_open: bool = False
    upper_open: bool = False

    @property
    def is_point(self) -> bool:
        """Whether the two ends are the same number."""
        return self.lower is not None and self.lower == self.upper

    @property
    def is_empty(self) -> bool:
        """Whether no number is in the interval."""
        if self.lower is None or self.upper is None:
            return False
        return self.lower > self.upper or (self.is_point and (self.lower_open or self.upper_open))

    def sample(self) -> Fraction:
        """Return a number in the interval, which is not an end unless the interval is a point."""
        if self.lower is None:
            return ZERO if self.upper is None else self.upper - 1
        if self.upper is None:
            return self.lower + 1
        return (self.lower + self.upper) / 2

    def clipped(self, to: "Interval") -> "Interval":
        """Return the part of this interval that is within the other, counting the other's ends."""
        part = self
        if to.lower is not None and (self.lower is None or self.lower < to.lower):
            part = part._replace(lower=to.lower, lower_open=False)
        if to.upper is not None and (self.upper is None or self.upper > to.upper):
            part = part._replace(upper=to.upper, upper_open=False)
        return part


@dataclass(frozen=True)
class Piece:
    """An interval of the parameter on which the answer has one form. The fields are JSON keys.

    Attributes
    ----------
    interval : Interval
        The values of t.
    status : {"optimal", "infeasible", "unbounded"}
        The verdict for all of them.
    objective : Affine or None
        The optimum, if the status is "optimal".
    variables : dict of str to Affine, or None
        One optimal solution, if the status is "optimal".
    """

    interval: Interval
    status: Status
    objective: Affine | None = None
    variables: dict[str, Affine] | None = None


def pieces(model: ParametricProblem) -> list[Piece]:
    """Solve a linear program for every value of its parameter.

    Parameters
    ----------
    model : ParametricProblem
        A problem whose costs, or whose right-hand sides, are affine in the parameter.

    Returns
    -------
    list of Piece
        From left to right. They cover every value, and two optimal neighbours share an end.

    Raises
    ------
    InputError
        If the parameter is in both the costs and the right-hand sides.
    LimitReached
        If the time limit passes.

    Examples
    --------
    >>> from lpsolve.formats.reading import parse_parametric
    >>> solved = pieces(parse_parametric("max x subject to x <= 4, x <= 1 + t", "t"))
    >>> [piece.status for piece in solved]
    ['infeasible', 'optimal', 'optimal']
    >>> breakpoints(solved)
    [Fraction(-1, 1), Fraction(3, 1)]
    """
    if model.costs and model.sides:
        raise InputError(
            f"'{model.parameter}' is in both the costs and the right-hand sides; "
            "it may be in one or the other"
        )
    finished: list[Piece] = []
    warm = _WarmSolver()
    # Gaps still to solve, and pieces that wait for a gap on their left. The leftmost is on top.
    stack: list[Interval | Piece] = [Interval()]
    while stack:
        leftmost = stack.pop()
        if isinstance(leftmost, Piece):
            _append_or_merge(finished, leftmost, region_is_fixed=not model.sides)
        else:
            report_stage(f"{len(finished)} pieces so far")
            stack += reversed(_split_gap(model, leftmost, warm))
    return finished


def breakpoints(solved: list[Piece]) -> list[Fraction]:
    """Return the finite ends of the pieces, each once, in increasing order."""
    ends = {end for piece in solved for end in (piece.interval.lower, piece.interval.upper)}
    return sorted(end for end in ends if end is not None)


class _WarmSolver:
    """Solves and checks problems that differ only in t, and reuses what it can from the last."""

    def __init__(self) -> None:
        self._last: Result | None = None
        self._memory = Memory()

    def solve(self, problem: Problem) -> Result:
        self._last = solver.solve_to_verdict(problem, self._last)
        return self._last

    def verify(self, problem: Problem, claim: Result) -> None:
        verdicts.check(problem, claim, tick, self._memory)


def _split_gap(
    model: ParametricProblem, gap: Interval, warm: _WarmSolver
) -> list[Interval | Piece]:
    """Solve at one t in a gap. Return that piece and any gaps beside it, from left to right."""
    piece = _piece_at(model, gap.sample(), warm)
    settled = piece.interval.clipped(gap)
    left = gap._replace(upper=settled.lower, upper_open=not settled.lower_open)
    right = gap._replace(lower=settled.upper, lower_open=not settled.upper_open)
    parts: list[Interval | Piece] = []
    if settled.lower is not None and not left.is_empty:
        parts.append(left)
    parts.append(replace(piece, interval=settled))
    if settled.upper is not None and not right.is_empty:
        parts.append(right)
    return parts


def _piece_at(model: ParametricProblem, t: Fraction, warm: _WarmSolver) -> Piece:
    """Solve at t, and return the piece over which that basis or certificate holds."""
    problem = model.at(t)
    result = warm.solve(problem)
    match result.certificate:
        case Infeasibility(multipliers, crossed=None):
            # The multipliers prove `0 <= -margin`, a contradiction while the margin is positive.
            margin = -from_rational(System(problem, tick).upper_bound(ZERO_ROW, multipliers))
            return Piece(_where_positive(t, margin, -dot(model.sides, multipliers)), "infeasible")
        case Infeasibility():  # bounds stay and a row's sides move together, so they always cross
            return Piece(Interval(), "infeasible")
        case Unboundedness(ray) if not model.sides:
            sign = objective_sign(problem)
            gain, gain_slope = sign * dot(problem.objective, ray), sign * dot(model.costs, ray)
            return Piece(_where_positive(t, gain, gain_slope), "unbounded")
        case Unboundedness():  # the ray serves for as long as there is a feasible point
            without_costs = model._replace(at_zero=replace(model.at_zero, objective={}))
            return Piece(_piece_at(without_costs, t, warm).interval, "unbounded")
    return _optimal_piece(model, t, result, warm)


def _where_positive(t: Fraction, value: Fraction, slope: Fraction) -> Interval:
    """Return the interval on which an affine function is positive, given its value > 0 at t."""
    if not slope:
        return Interval()
    root = t - value / slope
    if slope > 0:
        return Interval(lower=root, lower_open=True)
    return Interval(upper=root, upper_open=True)


def _optimal_piece(
    model: ParametricProblem, t: Fraction, result: Result, warm: _WarmSolver
) -> Piece:
    """Extend the optimum at t over the range of its basis, and have the checker confirm that."""
    point, duals = result.variables, result.duals
    assert point is not None and duals is not None and result.objective is not None
    problem = model.at(t)
    basis = OptimalBasis(problem, result)
    point_slopes: Vector = {}
    dual_slopes: Vector = {}
    if model.sides:
        steps, point_rates = basis.rhs_range(model.sides)
        point_slopes = basis.by_variable(point_rates)
    else:
        steps, price_rates = basis.cost_range(model.costs)
        dual_slopes = basis.by_row(price_rates)
    slope = model.constant + dot(model.costs, point) + dot(problem.objective, point_slopes)
    objective = Affine.through(t, result.objective, slope)
    variables = {
        name: Affine.through(t, x, point_slopes.get(name, ZERO)) for name, x in point.items()
    }
    lower, upper = steps.shifted(t)
    # What the checker accepts at two values of t holds between them, by convexity. In place of an
    # infinite end, it checks one unit from t.
    for end in (t - 1 if lower is None else lower, t + 1 if upper is None else upper):
        end_point = {name: x.at(end) for name, x in variables.items()}
        moved = {name: duals[name] + (end - t) * rate for name, rate in dual_slopes.items() if rate}
        end_duals = {**duals, **moved}
        claim = Result(
            "optimal", problem.sense, objective.at(end), end_point, Optimality(end_duals)
        )
        warm.verify(model.at(end), claim)
    return Piece(Interval(lower, upper), "optimal", objective, variables)


def _append_or_merge(finished: list[Piece], piece: Piece, *, region_is_fixed: bool) -> None:
    """Append a piece to `finished`, or merge it into the last one if no breakpoint parts them.

    `region_is_fixed` says that the parameter is not in the right-hand sides. A solution then
    stays feasible for every t, so it serves wherever the optimum is the same function.
    """
    if not finished or finished[-1].status != piece.status:
        finished.append(piece)
        return
    last = finished[-1]
    left, right = last.interval, piece.interval
    union = Interval(left.lower, right.upper, left.lower_open, right.upper_open)
    has_same_optimum = last.objective == piece.objective
    if left.is_point:
        finished[-1] = replace(piece, interval=union)
    elif right.is_point or (has_same_optimum and region_is_fixed):
        finished[-1] = replace(last, interval=union)
    elif has_same_optimum and not _are_different_half_lines(last, piece):
        finished[-1] = replace(last, interval=union, variables=_joint_solution(last, piece))
    else:
        finished.append(piece)


def _are_different_half_lines(left: Piece, right: Piece) -> bool:
    """Return whether two pieces make up the whole line, and have different solutions.

    Then no one affine solution need serve both, as ``x = |t|`` shows.
    """
    cover_the_line = left.interval.lower is None and right.interval.upper is None
    return cover_the_line and left.variables != right.variables


def _joint_solution(left: Piece, right: Piece) -> dict[str, Affine] | None:
    """Return one affine solution for two neighbouring pieces whose optimum is the same function.

    The pairs (t, x) with x optimal at t then form a convex set. So the chord between the two
    outer ends is optimal. If one piece is a half-line, so is the ray from the other's outer end
    that has the half-line's slope. Pieces that are not optimal have no solution, and give None.
    """
    if left.variables is None or right.variables is None:
        return None
    start, end = left.interval.lower, right.interval.upper

    def joined(on_left: Affine, on_right: Affine) -> Affine:
        if start is None:
            return on_left if end is None else Affine.through(end, on_right.at(end), on_left.slope)
        if end is None:
            return Affine.through(start, on_left.at(start), on_right.slope)
        chord_slope = (on_right.at(end) - on_left.at(start)) / (end - start)
        return Affine.through(start, on_left.at(start), chord_slope)

    return {name: joined(x, right.variables[name]) for name, x in left.variables.items()}
