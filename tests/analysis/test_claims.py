from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpsolve
from lpsolve.formats import writers
from tests.oracles import is_feasible, value
from tests.strategies import problems, small
from tests.support import PROBLEMS, answer, prose, run

RESOURCES = PROBLEMS / "three-resources.lp"


@pytest.mark.parametrize(
    ("claim", "code", "words"),
    [
        ("x1=8 x2=4 x3=0", 0, "c2 1/6 0.1666666667 c3 2/3"),
        ("x1=8,x2=4.0", 0, "complementary slackness"),
        ("x1=9", 1, "Feasible, but not optimal: the objective is 27"),
        ("x1=10 x2=-1", 1, "c3: the row is 39, and must be at most 36 x2: the variable is -1"),
        ("x1=8 x2=4 --dual c2=1/6 --dual c3=2/3", 0, "The duals are optimal"),
        ("c2=1/6 c3=2/3", 0, "The duals are optimal"),
        ("x1=8 x2=4 c1=3", 1, "c1: the dual, 3, needs a limit that is not tight"),
        ("--dual c1=-1,c3=2", 1, "c1: the dual, -1, has the wrong sign"),
    ],
)
def test_claims(claim, code, words):
    assert words in prose(run("check", RESOURCES, *claim.split(), code=code))


@pytest.mark.parametrize(
    "claim", ["", "x1", "x1=", "x1=two", "x9=1", "x1=1 x1=2", "--dual x1=1", "x1=1,5"]
)
def test_bad_claims(claim):
    assert "rror" in run("check", RESOURCES, *claim.split(), code=2).stderr


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [("x1=3 x2=1", "optimal"), ("x1=4", "suboptimal"), ("x1=8/3 x2=4/3", "infeasible")],
)
def test_integer_claims(claim, verdict):
    arguments = "check", PROBLEMS / "one-cut.lp", *claim.split()
    assert answer(*arguments, code=int(verdict != "optimal"))["check"]["verdict"] == verdict
    assert run(*arguments, code=int(verdict != "optimal")).stdout


@given(problems(feasible=True), st.data())
def test_a_vertex_is_judged_as_solving_would(problem, data):
    other = {v.name: data.draw(small) for v in problem.variables}
    point = lpsolve.solve(
        replace(problem, objective=data.draw(st.sampled_from([other, problem.objective])))
    ).variables
    optimal = lpsolve.solve(problem).objective == value(problem.objective, point) + problem.constant
    claims = [f"{name}={x}" for name, x in point.items()]
    text = writers.write(problem, "textbook")[0]
    judged = answer("check", "-", *claims, text=text, code=int(not optimal))["check"]
    assert run("check", "-", *claims, text=text, code=int(not optimal)).stdout
    if not optimal:
        step = Fraction(judged["step"] or 1000)
        better = {name: x + step * Fraction(judged["direction"][name]) for name, x in point.items()}
        gain = value(problem.objective, better) - value(problem.objective, point)
        assert is_feasible(problem, better) and gain * (1 if problem.sense == "max" else -1) > 0
