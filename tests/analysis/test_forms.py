from fractions import Fraction

import pytest
from hypothesis import given

import lpsolve
from lpsolve.formats import writers
from tests.strategies import problems
from tests.support import PROBLEMS, answer, run


def through(problem, *command):
    return lpsolve.parse(run(*command, "-", text=writers.write(problem, "textbook")[0]).stdout)


@given(problems())
def test_duality(problem):
    dual = through(problem, "dual")
    first, second = lpsolve.solve(problem), lpsolve.solve(dual)
    allowed = {
        "optimal": ["optimal"],
        "unbounded": ["infeasible"],
        "infeasible": ["infeasible", "unbounded"],
    }
    assert second.status in allowed[first.status]
    assert second.objective == first.objective
    again = lpsolve.solve(through(dual, "dual"))
    assert (again.status, again.objective) == (first.status, first.objective)


def test_the_duals_variables_are_the_duals():
    model = PROBLEMS / "free-variable.lp"
    assert (
        answer(text=run("dual", model).stdout)["variables"] == answer(model)["certificate"]["duals"]
    )
    assert answer(text=answer("dual", model)["model"])["objective"] == "-18"


@pytest.mark.parametrize("form", ["standard", "equality"])
@given(problem=problems())
def test_standard_forms(problem, form):
    restated = through(problem, "convert", "--form", form)
    assert restated.sense == "max"
    assert all((v.lower, v.upper) == (0, None) for v in restated.variables)
    for row in restated.constraints:
        assert row.upper is not None and row.lower == (row.upper if form == "equality" else None)
    before, after = lpsolve.solve(problem), lpsolve.solve(restated)
    assert after.status == before.status
    if before.status == "optimal":
        assert after.objective == before.objective * (1 if problem.sense == "max" else -1)


def test_substitutions_are_comments():
    shown = run(
        "convert", "--form", "equality", "-", text="min x + y st x + y >= 1, x >= -5, y free"
    ).stdout
    assert all(
        line in shown
        for line in ["# x = -5 + x'", "# y = y_pos - y_neg", "negated", "s1 is the slack of c1"]
    )


def test_integers_stay_integers():
    model = "min x st x + y >= 0\nbounds\n -3/2 <= x <= 4\n 0 <= y <= 9\n x integer"
    assert (
        Fraction(
            answer(text=run("convert", "--form", "standard", "-", text=model).stdout)["objective"]
        )
        == 1
    )
