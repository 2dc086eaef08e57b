"""The public API, and both engines against each other and an outside solver."""

import pickle
import random
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given

import lpsolve
from lpsolve import Constraint, InputError, Problem, Variable
from tests.oracles import is_feasible, scipy_answer
from tests.strategies import problems
from tests.support import ENGINES, PROBLEMS


@given(problems())
def test_engines_agree_with_each_other_and_scipy(problem):
    tableau, revised = (lpsolve.solve(problem, engine) for engine in ENGINES)
    status, objective = scipy_answer(problem)
    assert tableau.status == revised.status == status
    assert tableau.objective == revised.objective
    assert tableau.verified and revised.verified
    if status == "optimal":
        assert float(tableau.objective) == pytest.approx(objective, abs=1e-6)
        assert is_feasible(problem, tableau.variables) and is_feasible(problem, revised.variables)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("upper", "status"), [(1, "optimal"), (-1, "infeasible")])
def test_no_variables(engine, upper, status):
    assert (
        lpsolve.solve(Problem("max", {}, [Constraint("r", {}, upper=upper)]), engine).status
        == status
    )
    assert lpsolve.solve(Problem("max", {}, constant=3), engine).objective == 3


def test_a_problem_built_in_code_takes_any_kind_of_number():
    problem = Problem(
        "max",
        {"x": 0.1, "y": "1/3"},
        [Constraint("cap", {"x": Decimal("1.5"), "y": 1}, upper=3)],
        [Variable("y", lower=float("-inf"), upper=Fraction(3, 2))],
    )
    result = lpsolve.solve(problem)
    assert result.variables == {"y": Fraction(3, 2), "x": 1}
    assert result.objective == Fraction(3, 5)
    assert {type(x) for x in [*result.variables.values(), *result.duals.values()]} == {Fraction}
    assert pickle.loads(pickle.dumps((problem, result))) == (problem, result)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Problem("most", {}),
        lambda: Problem("max", {"x": float("nan")}),
        lambda: Problem("max", {"x": None}),
        lambda: Problem("max", {1: 1}),
        lambda: Problem("max", {}, [Constraint("r", {}), Constraint("r", {})]),
        lambda: Problem("max", {}, variables=[Variable("x"), Variable("x")]),
        lambda: Variable("x", lower=float("inf")),
        lambda: lpsolve.solve(Problem("max", {}), "fast"),
        lambda: lpsolve.solve(Problem("max", {}), time_limit=float("nan")),
        lambda: lpsolve.parse("max x", "excel"),
        lambda: lpsolve.read("no-such-file.lp"),
    ],
)
def test_misuse_raises_input_error(build):
    with pytest.raises(InputError):
        build()


def test_relax_and_limits():
    problem = lpsolve.read(PROBLEMS / "one-cut.lp")
    assert lpsolve.solve(problem).objective == 11
    assert lpsolve.solve(problem, relax=True).objective == 12
    stopped = lpsolve.solve(problem, time_limit=0)
    assert (stopped.status, stopped.verified, stopped.certificate) == ("limit", False, None)


@pytest.mark.parametrize("engine", ENGINES)
def test_long_numbers_leave_the_interpreters_limit_alone(engine):
    before = sys.get_int_max_str_digits()
    result = lpsolve.solve(lpsolve.parse(f"max x st 7x <= 1{'0' * 9000}"), engine)
    assert result.objective == Fraction(10**9000, 7)
    assert "1.428571429e+8999" in repr(result)
    assert sys.get_int_max_str_digits() == before


def test_the_public_names():
    names = """CertificateError Constraint Infeasibility InputError IntegerProof LpsolveError
        Optimality Problem Result Step Unboundedness Variable parametric parse read solve
        trace verify Check Conflict Reformulation Sensitivity Vertices check conflict dual load save
        sensitivity standard_form to_text vertices write
        cheapest_flow game kkt matching max_flow min_cost_flow shortest_path transport"""
    assert sorted(lpsolve.__all__) == sorted(names.split())
    assert all(hasattr(lpsolve, name) for name in lpsolve.__all__)


def medium_problem(seed, largest):
    """Too large for `solve` to try the tableau first. Small numbers make it degenerate."""
    rng = random.Random(seed)
    names = [f"x{j}" for j in range(14)]
    bounds = [(0, None)] * 8 + [(None, None), (None, 3), (-2, 5), (1, 1)]
    variables = [Variable(name, *rng.choice(bounds)) for name in names]
    rows = []
    for i in range(20):
        terms = {name: rng.randint(-largest // 2, largest) for name in names}
        at_ones, room = sum(terms.values()), rng.randint(0, largest)
        sides = [(None, at_ones + room)] * 6 + [(at_ones - room, at_ones + room), (at_ones,) * 2]
        rows.append(Constraint(f"r{i}", terms, *rng.choice(sides)))
    costs = {name: rng.randint(0, largest) for name in rng.sample(names, rng.choice((1, 14)))}
    return Problem(rng.choice(("max", "min")), costs, rows, variables)


@pytest.mark.parametrize("largest", [1, 2, 99])
def test_the_plain_answer_is_the_one_that_the_steps_reach(largest):
    engines = set()
    for seed in range(40):
        problem = medium_problem(seed, largest)
        plain, by_steps = lpsolve.solve(problem), lpsolve.solve(problem, "tableau")
        assert (plain, plain._basis) == (by_steps, by_steps._basis)
        engines.add(plain.stats["engine"])
    assert ("revised" if largest == 99 else "tableau") in engines
