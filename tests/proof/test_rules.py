"""Each rule of the core, pinned by a true claim that needs it and a forgery that only it rejects.

`mutmut run` changes the core a line at a time, and these tests must notice. None runs an engine.
"""

import sys
from dataclasses import replace
from fractions import Fraction as F

import gmpy2  # noqa: F401
import numpy as np
import pytest

from lpsolve import (
    CertificateError,
    Constraint,
    Infeasibility,
    IntegerProof,
    Optimality,
    Problem,
    Result,
    Unboundedness,
    Variable,
    verify,
)
from lpsolve.data.model import in_sparse_form
from lpsolve.data.result import Branch, Cut, Leaf, Narrowing, Rounding, Split
from lpsolve.proof import verdicts
from lpsolve.proof.system import Memory, System


@pytest.fixture(autouse=True, params=["with GMP", "without"])
def gmp(request, monkeypatch):
    if request.param == "without":
        monkeypatch.setitem(sys.modules, "gmpy2", None)


@pytest.fixture(autouse=True, params=["by name", "in arrays"])
def form(request, monkeypatch):
    """The core has its own way to read each of the two forms of a problem."""
    if request.param == "in arrays":
        plain = verify
        monkeypatch.setitem(globals(), "verify", lambda p, result: plain(in_sparse_form(p), result))


def rejected(problem, result):
    with pytest.raises(CertificateError) as caught:
        verify(problem, result)
    return str(caught.value)


def forced(instance, **fields):
    """Past the constructor, which would mend or refuse these."""
    for name, value in fields.items():
        object.__setattr__(instance, name, value)
    return instance


# max x/2 + y/3 + 7, with its optimum at x = 3/2, y = 1/2.
ROWS = [
    Constraint("a", {"x": "1/3", "y": "1/3"}, "1/5", "2/3"),
    Constraint("b", {"x": "-1/2", "y": "1/2"}, lower="-1/2"),
]
BOX = [Variable("x", "-1/2", "7/4"), Variable("y", "1/4", 3)]
LP = Problem("max", {"x": "1/2", "y": "1/3"}, ROWS, BOX, 7)
BEST = Result(
    "optimal", "max", F(95, 12), {"x": "3/2", "y": "1/2"}, Optimality({"a": "5/4", "b": "-1/6"})
)
MIN_LP = Problem("min", {"x": "-1/2", "y": "-1/3"}, ROWS, BOX, -7)
LEAST = Result("optimal", "min", F(-95, 12), BEST.variables, Optimality({"a": "-5/4", "b": "1/6"}))


def test_optima():
    assert verify(LP, BEST) and verify(MIN_LP, LEAST)
    corner = Problem("max", {"x": 2, "y": -3}, [Constraint("r", {"x": 1}, upper=5)], BOX)
    point = {"y": "1/4", "x": "7/4"}
    assert verify(corner, Result("optimal", "max", F(11, 4), point, Optimality({"r": 0})))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"sense": "min"}, "the model's sense is max"),
        ({"bound": 9}, "only a result at a limit has a bound"),
        (
            {"bound_certificate": IntegerProof((), ())},
            "only a result at a limit has a bound certificate",
        ),
        ({"objective": 8}, "the objective at the point is 95/12, not 8"),
        ({"objective": 10**20 - 1}, f"the objective at the point is 95/12, not {10**20 - 1}"),
        (
            {"objective": -(10**20)},
            "the objective at the point is 95/12, not about -1.000000000E+20",
        ),
        (
            {"objective": F(1, 3 * 10**20)},
            "the objective at the point is 95/12, not about 3.333333333E-21",
        ),
        ({"objective": None}, "the result lacks its point or its objective"),
        ({"variables": None}, "the result lacks its point or its objective"),
        ({"variables": {"x": 1}}, "the point gives no value for 'y'"),
        ({"variables": {"x": 1, "y": 1, "z": 0}}, "the model has no variable named 'z'"),
        ({"variables": {"x": "-3/5", "y": 2}}, "the point breaks the lower bound of 'x'"),
        ({"variables": {"x": "9/5", "y": 2}}, "the point breaks the upper bound of 'x'"),
        ({"variables": {"x": "1/4", "y": "1/3"}}, "the point breaks the lower side of row 'a'"),
        ({"variables": {"x": 1, "y": "10/9"}}, "the point breaks the upper side of row 'a'"),
        ({"certificate": Optimality({"z": 0})}, "the model has no row named 'z'"),
        ({"certificate": Optimality({"b": "1/9"})}, "the multiplier of row 'b' has the wrong sign"),
        ({"certificate": Optimality({})}, "the duals bound the objective by 71/8, not by 95/12"),
        ({"certificate": None}, "no certificate here proves the status 'optimal'"),
        ({"certificate": Infeasibility({})}, "no certificate here proves the status 'optimal'"),
        ({"status": "unbounded"}, "only an optimum has an objective"),
        ({"status": "infeasible", "objective": None}, "an infeasible problem has no point"),
        ({"status": "limit", "bound": 9}, "no certificate here proves the status 'limit'"),
    ],
)
def test_forged_optima(change, complaint):
    assert rejected(LP, replace(BEST, **change)) == complaint


def test_a_minimum_is_told_in_its_own_sense():
    forged = replace(LEAST, certificate=Optimality({}))
    assert rejected(MIN_LP, forged) == "the duals bound the objective by -71/8, not by -95/12"


@pytest.mark.parametrize(("cost", "end"), [(1, "upper"), (-1, "lower")])
def test_a_term_needs_its_bound(cost, end):
    problem = Problem("max", {"x": cost}, [], [Variable("x", None)])
    complaint = rejected(problem, Result("optimal", "max", 0, {"x": 0}, Optimality({})))
    assert complaint == f"the combined rows leave a term in 'x', which has no {end} bound"


def infeasible(certificate):
    return Result("infeasible", "max", certificate=certificate)


def test_contradictions():
    def model(side):
        return Problem("max", {}, [Constraint("r", {"x": 1}, upper=side)])

    assert verify(model("-1/9"), infeasible(Infeasibility({"r": 1})))
    complaint = rejected(model(0), infeasible(Infeasibility({"r": 1})))
    assert complaint == "the rows do not add up to a contradiction"
    forged = infeasible(Optimality({"r": 1}))
    assert rejected(model(-1), forged) == "no certificate here proves the status 'infeasible'"


@pytest.mark.parametrize(("low", "high"), [(2, 1), (1, 1), (None, 1), (2, None)])
def test_crossed_limits(low, high):
    claims = [
        (
            Problem("max", {}, [], [Variable("n", low, high)]),
            Infeasibility(crossed=("variable", "n")),
        ),
        (
            Problem("max", {}, [Constraint("n", {}, low, high)]),
            Infeasibility(crossed=("constraint", "n")),
        ),
    ]
    for problem, certificate in claims:
        tree = infeasible(IntegerProof((), (Leaf("infeasible", {}),)))
        if (low, high) == (2, 1):
            assert verify(problem, infeasible(certificate)) and verify(problem, tree)
        else:
            assert rejected(problem, infeasible(certificate)) == "no limits cross at 'n'"
            assert rejected(problem, tree) == "node 0: the rows do not add up to a contradiction"
    assert rejected(claims[0][0], infeasible(claims[1][1])) == "no limits cross at 'n'"


@pytest.mark.parametrize(
    ("point", "ray", "complaint"),
    [
        ((1, 0), (1, "1/9"), None),
        ((1, 0), (1, 0), "the objective does not improve along the ray"),
        ((1, 0), (1, 2), "the ray breaks the lower side of row 'r'"),
        ((1, 0), ("3/2", 1), "'x' is not a whole number in the ray"),
        (("3/2", 0), (1, 1), "'x' is not a whole number in the point"),
        ((0, 0), (1, 1), "the point breaks the lower side of row 'r'"),
        (None, (1, 1), "the point gives no value for "),
    ],
)
def test_rays(point, ray, complaint):
    row = Constraint("r", {"x": 1, "y": -1}, lower=1)
    problem = Problem("min", {"y": -1}, [row], [Variable("x", integer=True)])
    point, ray = (pair and dict(zip("xy", pair, strict=True)) for pair in (point, ray))
    result = Result("unbounded", "min", None, point, Unboundedness(ray))
    assert rejected(problem, result).startswith(complaint) if complaint else verify(problem, result)


# max 2x/3 + 2y/3 + 1 with x + y <= 3/2. The objective moves in steps of 2/3.
IP = Problem(
    "max",
    {"x": "2/3", "y": "2/3"},
    [Constraint("r", {"x": 2, "y": 2}, upper=3)],
    [Variable("x", integer=True), Variable("y", integer=True), Variable("w", 0, 1)],
    1,
)
CLOSED = Leaf("bound", {"r": F(1, 3)})
ROUNDED = Cut(Constraint("k", {"x": 1, "y": 1}, upper=1), Rounding({"r": "1/2"}))
SPLIT = Cut(ROUNDED.row, Split({"x": 1, "y": 1}, 1, {"k": 1}, {"k": -1, "r": 1}))


def optimum(cuts=(), tree=(CLOSED,)):
    return Result("optimal", "max", F(5, 3), {"x": 1, "y": 0, "w": "1/2"}, IntegerProof(cuts, tree))


def test_steps_in_the_objective():
    room = "node 0: its bound leaves room for a better solution"
    assert verify(IP, optimum())
    assert verify(IP, optimum(tree=(Leaf("bound", {"r": F(13, 30)}),)))
    assert rejected(IP, optimum(tree=(Leaf("bound", {"r": F(4, 9)}),))) == room
    mixed = replace(IP, variables=(Variable("x", integer=True), Variable("y"), IP.variables[2]))
    assert rejected(mixed, optimum()) == room
    uneven = replace(IP, objective={"x": F(2, 3), "y": F(1, 3)})
    assert rejected(uneven, optimum()) == room


@pytest.mark.parametrize("cut", [ROUNDED, SPLIT])
def test_cuts(cut):
    mixed = replace(IP, objective={**IP.objective, "w": F(-1)})
    result = optimum((cut,), (Leaf("bound", {"k": F(2, 3)}),))
    assert verify(mixed, replace(result, variables={"x": 1, "y": 0, "w": 0}))


def with_row(cut, **change):
    return cut._replace(row=replace(cut.row, **change))


def with_reason(cut, **change):
    return cut._replace(derivation=replace(cut.derivation, **change))


@pytest.mark.parametrize(
    ("cut", "complaint"),
    [
        (with_row(ROUNDED, name="r"), "its name is taken"),
        (with_row(ROUNDED, lower=1), "it must have an upper side and no lower side"),
        (with_row(ROUNDED, upper=None), "it must have an upper side and no lower side"),
        (with_row(ROUNDED, upper="9/10"), "rounding the combined rows does not give it"),
        (with_row(ROUNDED, coefficients={"w": 1}), "'w' is not an integer variable"),
        (
            with_row(ROUNDED, coefficients={"x": "1/2"}),
            "the coefficient of 'x' is not a whole number",
        ),
        (with_reason(ROUNDED, multipliers={"k": 1}), "the model has no row named 'k'"),
        (with_reason(SPLIT, coefficients={"w": 1}), "'w' is not an integer variable"),
        (with_reason(SPLIT, at="1/2"), "it must split at a whole number"),
        (with_reason(SPLIT, at=0), "it does not follow on both sides of its split"),
        (with_reason(SPLIT, at=2), "it does not follow on both sides of its split"),
        (with_reason(SPLIT, up={"k": 1}), "the multiplier of row 'k' has the wrong sign"),
        (with_reason(SPLIT, down={"k": -1}), "the multiplier of row 'k' has the wrong sign"),
    ],
)
def test_forged_cuts(cut, complaint):
    assert rejected(IP, optimum((cut,))) == f"cut '{cut.row.name}': {complaint}"


def branch(variable="x", most=0, least=None, down=1, up=2):
    return Branch(variable, F(most), F(most + 1 if least is None else least), down, up)


@pytest.mark.parametrize(
    ("tree", "complaint"),
    [
        ((), "node 0: it is missing from the tree"),
        ((branch(), CLOSED), "node 2: it is missing from the tree"),
        ((branch(down=-1), CLOSED, CLOSED), "node -1: it is missing from the tree"),
        ((branch(up=1), CLOSED), "node 1: it is reached twice"),
        ((branch("w"), CLOSED, CLOSED), "node 0: it must branch on an integer variable"),
        ((branch("z"), CLOSED, CLOSED), "node 0: the model has no variable named 'z'"),
        ((branch(most=F(1, 2)), CLOSED, CLOSED), "node 0: it must branch at a whole number"),
        ((branch(least=2), CLOSED, CLOSED), "node 0: its branches leave a gap or overlap"),
        ((Leaf("infeasible", {"r": F(1)}),), "node 0: the rows do not add up to a contradiction"),
    ],
)
def test_forged_trees(tree, complaint):
    assert rejected(IP, optimum(tree=tree)) == complaint


def test_a_bound_is_no_contradiction():
    complaint = rejected(IP, infeasible(IntegerProof((), (CLOSED,))))
    assert complaint == "node 0: a bound on the objective does not show infeasibility"


@pytest.mark.parametrize("bounds", [(None, None), (-9, 9)])
@pytest.mark.parametrize("at", [0, 1, 2])
def test_each_branch_gets_its_own_bounds_and_no_more(bounds, at):
    """Only the branches x <= 1 and x >= 2 contradict 4/3 <= x <= 5/3."""
    row = Constraint("r", {"x": 3}, 4, 5)
    problem = Problem("max", {}, [row], [Variable("x", *bounds, True), Variable("y", 0, 1, True)])
    below, above = Leaf("infeasible", {"r": F(-1)}), Leaf("infeasible", {"r": F(1)})
    result = infeasible(IntegerProof((), (branch(most=at), below, above)))
    assert verify(problem, result) if at == 1 else "contradiction" in rejected(problem, result)
    # What the upper half of y has learnt about x must not leak into the lower half.
    for leaf in below, above:
        leak = (branch("y"), leaf, branch(most=1, down=3, up=4), below, above)
        assert rejected(problem, infeasible(IntegerProof((), leak))).startswith("node 1: the")


@pytest.mark.parametrize(("at", "side"), [(5, "lower"), (-5, "upper")])
def test_a_branch_never_loosens_a_bound(at, side):
    row = Constraint("r", {"x": 2}, **{side: 3 if at > 0 else -3})
    problem = Problem("max", {}, [row], [Variable("x", -1, 1, True)])
    beyond, empty = Leaf("infeasible", {"r": F(-at)}), Leaf("infeasible", {})
    leaves = (beyond, empty) if at > 0 else (empty, beyond)
    assert verify(problem, infeasible(IntegerProof((), (branch(most=at), *leaves))))


@pytest.mark.parametrize(("sense", "best"), [("max", 5), ("min", 3)])
def test_integer_bounds_are_rounded_inward(sense, best):
    variables = [Variable("x", "5/2", "11/2", True), Variable("w", 0, 0)]
    problem = Problem(sense, {"x": 1, "w": 1}, [], variables, 10)
    proof = IntegerProof((), (Leaf("bound", {}),))
    at_limit = Result("limit", sense, bound=best + 10, bound_certificate=proof)
    assert verify(problem, at_limit)
    nearer = at_limit.bound + (F(-1, 9) if sense == "max" else F(1, 9))
    assert "room" in rejected(problem, replace(at_limit, bound=nearer))


def test_a_result_at_a_limit():
    proof = optimum().certificate
    stopped = Result(
        "limit", "max", F(1), dict.fromkeys("xyw", 0), bound=2, bound_certificate=proof
    )
    assert verify(IP, stopped)
    assert "room" in rejected(IP, replace(stopped, bound=F(3, 2)))
    assert rejected(IP, replace(stopped, objective=2)) == "the objective at the point is 1, not 2"
    stray = replace(stopped, certificate=Optimality({"nonsense": 7}))
    assert rejected(IP, stray) == "a result at a limit has no verdict to certify"
    for lacking in "objective", "variables":
        assert "lacks" in rejected(IP, replace(stopped, **{lacking: None}))
    assert (
        rejected(IP, replace(stopped, bound=None))
        == "no certificate here proves the status 'limit'"
    )


def test_numpy_integers_cannot_overflow_in_the_core():
    """10**10 * x is 0 modulo 2**64."""
    row = forced(Constraint("c", {}, upper=1), coefficients={"x": F(np.int64(10**10))})
    problem = Problem("max", {"x": 1}, [row], [Variable("x", 0, 2**54)])
    forged = Result("optimal", "max", 2**54, {"x": 0}, Optimality({}))
    forced(forged, variables={"x": F(np.int64(2**54))})
    assert rejected(problem, forged) == "the point breaks the upper side of row 'c'"


@pytest.mark.parametrize("bottom", [0, -1])
def test_a_denominator_must_be_positive(bottom):
    forged = forced(replace(BEST), objective=forced(F(1, 7), _denominator=bottom))
    assert rejected(LP, forged) == "a number has no positive denominator"


@pytest.mark.parametrize("field", ["variables", "constraints"])
def test_names_must_be_distinct(field):
    twice = forced(replace(LP), **{field: getattr(LP, field) * 2})
    assert rejected(twice, BEST) == "the model repeats a name"


@pytest.mark.parametrize("sizes", [range(1000, 2100), [3**1300, 5**1300, 7 * 3**1300]], ids=len)
def test_unrelated_and_long_denominators(sizes):
    names = {f"x{j}": k for j, k in enumerate(sizes)}
    costs = {name: F(1, k) for name, k in names.items()}
    rows = [Constraint(name, {name: 1}, upper=1) for name in names]
    problem = Problem("max", costs, rows, [Variable(name, integer=True) for name in names])
    best = Result("optimal", "max", sum(costs.values()), dict.fromkeys(names, 1), Optimality(costs))
    assert verify(problem, best)
    assert verify(problem, replace(best, certificate=IntegerProof((), (Leaf("bound", costs),))))
    assert "row 'x0'" in rejected(problem, replace(best, variables={**best.variables, "x0": 2}))
    worse = replace(
        best, objective=best.objective - costs["x0"], variables={**best.variables, "x0": 0}
    )
    assert "room" in rejected(
        problem, replace(worse, certificate=IntegerProof((), (Leaf("bound", costs),)))
    )


def test_a_ray_gets_no_help_from_the_sides():
    problem = Problem("max", {"x": 1}, [Constraint("r", {"x": 1}, upper=5)])
    forged = Result("unbounded", "max", None, {"x": 0}, Unboundedness({"x": 1}))
    assert rejected(problem, forged) == "the ray breaks the upper side of row 'r'"


def test_terms_below_one_take_the_upper_bound():
    costs = {f"x{k}": F(1, k) for k in range(1000, 2100)}
    problem = Problem("max", costs)
    forged = Result("optimal", "max", 0, dict.fromkeys(costs, 0), Optimality({}))
    assert rejected(problem, forged).endswith("'x1000', which has no upper bound")


@pytest.mark.parametrize(
    ("costs", "integer"),
    [
        ({"x": F(1, 2)}, False),
        ({"x": F(1), "y": F(5)}, True),
        ({"x": F(1, 999), **{f"y{k}": F(1, k) for k in range(1000, 2100)}, "z": F(1)}, True),
    ],
)
def test_no_step_hides_a_better_solution(costs, integer):
    variables = [Variable(name, 0, int(name == "x"), integer) for name in costs]
    proof = IntegerProof((), (Leaf("bound", {}),))
    forged = Result("optimal", "max", 0, dict.fromkeys(costs, 0), proof)
    assert "room" in rejected(Problem("max", costs, [], variables), forged)


def test_the_caller_can_stop_a_check():
    def stop():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        verdicts.check(LP, BEST, stop)


def knapsack(low, high):
    """max 3x + 5y - 4w with 2x + 4y - 2w <= 9/2, and two variables that are fixed."""
    row = Constraint("r", {"x": 2, "y": 4, "w": -2, "f": 3, "g": 1}, upper=F(23, 2))
    variables = [Variable(name, low, high, True) for name in "xyw"]
    fixed = [Variable("f", 2, 2, True), Variable("g", 1, 1)]
    return Problem("max", {"x": 3, "y": 5, "w": -4, "f": F(1, 2)}, [row], variables + fixed)


def narrowed(leaf, lower, upper, *rest, bound):
    sides = ({name: F(limit) for name, limit in side.items()} for side in (lower, upper))
    tree = (Narrowing(leaf, *sides, 1), *rest)
    return Result("limit", "max", bound=bound, bound_certificate=IntegerProof((), tree))


OPEN = Leaf("bound", {})  # the bounds alone: 3x + 5y - 4w + 1


@pytest.mark.parametrize(
    ("leaf", "lower", "upper", "bound", "complaint"),
    [
        # With x, y, w in [1, 4], the bounds give 29. Each unit of y costs 5, and of w 4.
        (OPEN, {"y": 3}, {}, 19, "node 1"),
        (OPEN, {"y": 3}, {}, F(37, 2), "node 0"),
        (OPEN, {}, {"w": 2}, 21, "node 1"),
        (OPEN, {}, {"w": 2}, F(41, 2), "node 0"),
        (OPEN, {"w": 3}, {}, F(57, 2), "node 0"),
        (OPEN, {"w": 3}, {}, 29, None),
        (OPEN, {}, {"y": 2}, F(57, 2), "node 0"),
        (OPEN, {}, {"y": 2}, 29, None),
        (OPEN, {"y": 1}, {"w": 4, "y": 4}, 0, "node 1"),
        (OPEN, {"y": 1, "x": 2}, {}, 0, "node 0"),
        (OPEN, {}, {"g": 1}, 99, "node 0: it must branch on an integer"),
        # The row leaves 4y <= 9/2 - 2 + 8, so y <= 2; and the bounds then give 19.
        (Leaf("infeasible", {"r": F(1, 3)}), {}, {"y": 2}, 19, None),
        (Leaf("infeasible", {"r": F(1, 3)}), {}, {"y": 2}, F(37, 2), "node 1"),
        (Leaf("infeasible", {"r": F(1, 3)}), {}, {"y": 1}, 99, "node 0"),
    ],
)
def test_narrowing(leaf, lower, upper, bound, complaint):
    problem = replace(knapsack(1, 4), objective={"x": 3, "y": 5, "w": -4, "g": 1})
    result = narrowed(leaf, lower, upper, OPEN, bound=bound)
    assert rejected(problem, result).startswith(complaint) if complaint else verify(problem, result)


@pytest.mark.parametrize("sign", [1, -1])
def test_narrowing_a_variable_with_no_bound_there(sign):
    """The terms are below 1 over their denominator only if the denominators are unrelated."""
    terms = {"x": F(sign, 7), **{f"z{k}": F(1, k) for k in range(1000, 2100)}}
    limits = (0, None) if sign > 0 else (None, 0)
    row = Constraint("r", terms, upper=F(1, 2))
    problem = Problem("max", {"x": sign}, [row], [Variable("x", *limits, True)])
    for most in 3, 2:
        sides = ({}, {"x": most}) if sign > 0 else ({"x": -most}, {})
        result = narrowed(Leaf("infeasible", {"r": F(1)}), *sides, OPEN, bound=most)
        assert verify(problem, result) if most == 3 else "node 0" in rejected(problem, result)


def test_fixed_variables_keep_their_terms_and_no_others_are_taken_for_fixed():
    problem = replace(knapsack(1, 4), variables=(*knapsack(1, 4).variables, Variable("v", None)))
    priced = Leaf("bound", {"r": F(5, 4)})  # 5/4 * 9/2 + 1 + x/2 - 3w/2
    tree = (branch("x", 3), Leaf("bound", {"r": F(5, 4)}), priced)
    result = Result("limit", "max", bound=7, bound_certificate=IntegerProof((), tree))
    assert verify(problem, result)
    assert rejected(problem, replace(result, bound=F(13, 2))).startswith("node 2")


def test_a_variable_fixed_in_one_branch_is_free_in_the_other():
    problem = Problem("max", {"x": -1}, [], [Variable(n, 0, 1, True) for n in "xy"])
    tree = (branch("x"), OPEN, branch("y", down=3, up=4), OPEN, OPEN)
    forged = Result("limit", "max", bound=-1, bound_certificate=IntegerProof((), tree))
    assert rejected(problem, forged).startswith("node 1")


def test_an_empty_branch_needs_no_leaf_and_excuses_no_other():
    problem = Problem("max", {"x": 1}, [], [Variable("x", 0, 1, True)])
    result = Result(
        "limit", "max", bound=1, bound_certificate=IntegerProof((), (branch(most=1), OPEN))
    )
    assert verify(problem, result)
    assert rejected(problem, replace(result, bound=0)).startswith("node 1")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("far", [None, 9, 1])
def test_a_cut_on_one_variable_is_its_bound(sign, far):
    limits = (0, far) if sign > 0 else (far and -far, 0)
    row = Constraint("r", {"x": sign}, upper=2)
    problem = Problem("max", {"x": sign}, [row], [Variable("x", *limits)])
    weights = {"r": F(1, 5)}
    cut = Cut(Constraint("k", {"x": F(sign, 5)}, upper=F(2, 5)), Split({}, 0, weights, weights))
    result = Result(
        "limit", "max", bound=min(far or 2, 2), bound_certificate=IntegerProof((cut,), (OPEN,))
    )
    assert verify(problem, result)
    assert "room" in rejected(problem, replace(result, bound=result.bound - F(1, 99)))


def test_a_fixed_variable_counts_at_its_value_from_above():
    problem = Problem("max", {"f": 3}, [], [Variable("f", 2, 2), Variable("x", 0, 1, True)])
    proof = IntegerProof((), (branch("x"), OPEN, OPEN))
    assert verify(problem, Result("limit", "max", bound=6, bound_certificate=proof))


def test_narrowing_rounds_its_bound_down_to_the_objectives_step():
    row = Constraint("r", {"x": 2, "y": 4}, upper=7)
    problem = Problem("max", {"x": 1}, [row], [Variable(n, 0, None, True) for n in "xy"])
    half = Leaf("bound", {"r": F(1, 2)})  # 7/2 - 2y, so 3/2 where y >= 1
    tree = (Narrowing(half, {}, {"y": F(0)}, 1), Leaf("bound", {"r": F(1, 2)}))
    result = Result("limit", "max", bound=1, bound_certificate=IntegerProof((), tree))
    assert rejected(problem, result).startswith("node 1")


@pytest.mark.parametrize("sides", [({"v": 0}, {}), ({}, {"v": 0})])
def test_narrowing_a_free_variable_that_the_leaf_lacks_gains_nothing(sides):
    problem = Problem("max", {"x": 1}, [], [Variable("x", 0, 5), Variable("v", None, None, True)])
    assert rejected(problem, narrowed(OPEN, *sides, OPEN, bound=4)).startswith("node 0")


def test_only_an_empty_infeasible_leaf_rests_on_limits_that_cross():
    problem = Problem("max", {"x": 1}, [], [Variable("x", 0, 5), Variable("v", 1, 0, True)])
    result = Result("limit", "max", bound=4, bound_certificate=IntegerProof((), (OPEN,)))
    assert rejected(problem, result).startswith("node 0")


def test_narrowing_ignores_a_small_term_that_leans_on_the_far_bound():
    terms = {"x": F(-1, 7), **{f"z{k}": F(1, k) for k in range(1000, 2100)}}
    problem = Problem(
        "max", {"x": 1}, [Constraint("r", terms, upper=0)], [Variable("x", None, 9, True)]
    )
    forged = narrowed(Leaf("infeasible", {"r": F(1)}), {}, {"x": 3}, OPEN, bound=3)
    assert rejected(problem, forged).startswith("node 0")


def test_a_zero_multiplier_needs_no_side_and_hides_no_other():
    rows = [Constraint("idle", {"x": 1}, lower=-5), Constraint("cap", {"x": 1}, upper=2)]
    result = Result("optimal", "max", 2, {"x": 2}, Optimality({"idle": 0, "cap": 1}))
    assert verify(Problem("max", {"x": 1}, rows), result)


def test_a_cut_whose_one_coefficient_is_zero_is_no_bound():
    row = forced(Constraint("k", {}, upper=0), coefficients={"x": F(0)})
    assert verify(IP, optimum((Cut(row, Rounding({})),)))


def check_after(earlier, problem, result):
    """Check with a memory of an earlier problem and its result."""
    memory = Memory()
    verdicts.check(*earlier, lambda: None, memory)
    verdicts.check(problem, result, lambda: None, memory)


@pytest.mark.parametrize(
    "change, complaint",
    [
        ({"constraints": [replace(ROWS[0], upper="1/2"), ROWS[1]]}, "upper side of row 'a'"),
        ({"constraints": [ROWS[0], replace(ROWS[1], lower=0)]}, "lower side of row 'b'"),
        ({"constraints": [replace(ROWS[0], coefficients={"x": 1}), ROWS[1]]}, "row 'a'"),
        ({"constraints": ROWS[:1]}, "no row named 'b'"),
        ({"variables": [BOX[0], Variable("y", 1)]}, "lower bound of 'y'"),
        ({"variables": [replace(BOX[0], integer=True), BOX[1]]}, "not a whole number"),
        ({"variables": [*BOX, Variable("z")]}, "no value for 'z'"),
        ({"objective": {"x": 1}}, "the objective at the point"),
    ],
)
def test_memory_hides_no_change(change, complaint):
    with pytest.raises(CertificateError, match=complaint):
        check_after((LP, BEST), replace(LP, **change), BEST)


def test_memory_follows_variables_that_change_places():
    check_after((LP, BEST), replace(LP, variables=BOX[::-1]), BEST)


def test_memory_sees_a_row_that_was_changed_in_place():
    problem, memory = replace(LP, constraints=[replace(row) for row in ROWS]), Memory()
    verdicts.check(problem, BEST, lambda: None, memory)
    problem.constraints[0].coefficients["x"] = F(1)
    with pytest.raises(CertificateError, match="upper side of row 'a'"):
        verdicts.check(problem, BEST, lambda: None, memory)


def test_memory_keeps_no_bound_that_a_proof_tightened():
    problem = Problem("max", {"x": 1}, [], [Variable("x", 0, 5)])
    memory = Memory()
    System(problem, lambda: None, memory).tighten(0, lower=1, upper=2)
    system = System(problem, lambda: None, memory)
    assert (system.lower, system.upper) == ([0], [5])


def test_memory_saves_reading_what_is_unchanged():
    memory = Memory()
    verdicts.check(LP, BEST, lambda: None, memory)
    assert memory.source_variables == LP.variables
    first = System(LP, lambda: None, memory)
    second = System(replace(LP, objective={"x": 1}), lambda: None, memory)
    third = System(replace(LP, variables=[BOX[0], Variable("y")]), lambda: None, memory)
    assert second.names is first.names
    assert third.rows["a"] is second.rows["a"] is first.rows["a"]


@pytest.mark.parametrize("part", ["objective", "row"])
def test_a_name_that_was_slipped_into_the_model_is_no_variable(part):
    problem = replace(LP, constraints=[replace(row) for row in ROWS])
    (problem.objective if part == "objective" else problem.constraints[0].coefficients)["z"] = F(1)
    with pytest.raises(CertificateError, match="the model has no variable named 'z'"):
        verdicts.check(problem, BEST, lambda: None)
