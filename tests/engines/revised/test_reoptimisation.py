"""Solving again with `start=`, judged against fresh solves on the tableau."""

import copy
import gc
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from unittest.mock import Mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpsolve
from lpsolve import Constraint, Problem, Variable
from lpsolve.analysis.ranging import OptimalBasis
from lpsolve.data import model
from lpsolve.engines.revised import basic_solution, loaded_lp
from lpsolve.engines.revised.loaded_lp import LoadedLP
from lpsolve.runtime.cache import MAX_FILLED_SLOTS
from tests.strategies import problems


def sparse_problem(rng, m=45, n=60):
    """Bounded and feasible, and too large for `auto` to choose the tableau."""
    names = [f"x{j}" for j in range(n)]
    rows = []
    for i in range(m):
        terms = {name: Fraction(rng.randint(-20, 90), 10) for name in rng.sample(names, 4)}
        at_ones = sum(terms.values())
        sides = [
            (None, at_ones + 3),
            (at_ones - 2, None),
            (at_ones - 1, at_ones + 5),
            (at_ones,) * 2,
        ]
        rows.append(Constraint(f"r{i}", terms, *rng.choice(sides)))
    variables = [Variable(name, rng.choice((0, -2)), rng.randint(1, 9)) for name in names]
    return Problem("max", {name: rng.randint(-9, 30) for name in names}, rows, variables)


def with_one(items, rng, change):
    k = rng.randrange(len(items))
    return [*items[:k], change(items[k]), *items[k + 1 :]]


def changed(problem, rng):
    """One of the changes that people make between two solves."""

    def number():
        return Fraction(rng.randint(-12, 30), rng.choice((1, 1, 3)))

    def with_new_limit(item):
        return replace(item, **{rng.choice(("lower", "upper")): rng.choice((None, number()))})

    name = rng.choice(problem.variables).name
    options = [
        {"objective": {**problem.objective, name: number()}},
        {"objective": {**problem.objective, name: number()}, "constant": number()},
        {"objective": {name: 1}},
        {"sense": "min" if problem.sense == "max" else "max"},
        {"variables": with_one(problem.variables, rng, with_new_limit)},
        {"variables": with_one(problem.variables, rng, lambda v: replace(v, lower=0, upper=0))},
    ]
    if rows := problem.constraints:
        options.append({"constraints": with_one(rows, rng, with_new_limit)})
        if rng.random() < 0.3:
            other = with_one(rows, rng, lambda row: replace(row, coefficients={name: number()}))
            options += [{"constraints": other}, {"constraints": rows[1:]}]
            options.append({"variables": problem.variables[::-1]})
    return replace(problem, **rng.choice(options))


def assert_right(problem, result):
    fresh = lpsolve.solve(problem, "tableau" if len(problem.constraints) < 40 else "revised")
    assert (result.status, result.objective) == (fresh.status, fresh.objective)
    assert result.verified and lpsolve.verify(problem, result)
    if result.status == "optimal":
        assert list(result.variables) == list(fresh.variables)
        assert OptimalBasis(problem, result).gives(result.variables, result.duals)


def walk(problem, rng, steps):
    """Each solve starts from some earlier result, and mostly goes on from a feasible problem."""
    results = [lpsolve.solve(problem, "revised")]
    for _ in range(steps):
        candidate = changed(problem, rng)
        start = rng.choice([results[-1]] * 3 + [rng.choice(results)])
        results.append(lpsolve.solve(candidate, "revised", start=start))
        assert_right(candidate, results[-1])
        if results[-1].status == "optimal" or rng.random() < 0.1:
            problem = candidate


@given(problems(), st.integers(0, 10**6))
def test_any_changes_to_an_awkward_problem(problem, seed):
    if problem.variables:
        walk(problem, random.Random(seed), steps=5)


@pytest.mark.parametrize("seed", range(8))
def test_any_changes_to_a_larger_problem(seed):
    rng = random.Random(seed)
    walk(sparse_problem(rng), rng, steps=40)


@pytest.fixture
def solved_twice():
    problem = sparse_problem(random.Random(0))
    return problem, lpsolve.solve(problem, start=lpsolve.solve(problem))


def test_what_has_not_changed_is_not_converted_loaded_or_factored_again(monkeypatch):
    problem = sparse_problem(random.Random(0))
    result = lpsolve.solve(problem)
    bases = {result._basis}
    spies = {}
    for module, name in (model, "to_sparse"), (loaded_lp, "Highs"), (basic_solution, "BlockSolver"):
        spies[name] = Mock(side_effect=getattr(module, name))
        monkeypatch.setattr(module, name, spies[name])
    for name in problem.objective:
        cost = problem.objective[name] * Fraction(1001, 1000)
        problem = replace(problem, objective={**problem.objective, name: cost})
        result = lpsolve.solve(problem, start=result)
        bases.add(result._basis)
    assert (spies["to_sparse"].call_count, spies["Highs"].call_count) == (0, 1)
    assert spies["BlockSolver"].call_count <= len(bases) < 5
    assert_right(problem, result)


def test_earlier_results_do_not_change(solved_twice):
    problem, result = solved_twice
    before = copy.deepcopy(result)
    lpsolve.solve(replace(problem, objective={"x1": 1}), start=result)
    assert result == before == pickle.loads(pickle.dumps(result))


def test_a_change_too_small_for_doubles_is_not_lost():
    problem = lpsolve.parse("max x + y subject to x + y <= 1")
    result = lpsolve.solve(problem, "revised", start=lpsolve.solve(problem))
    for name in "xyxy":
        nudged = replace(problem, objective={**problem.objective, name: 1 + Fraction(1, 10**40)})
        result = lpsolve.solve(nudged, "revised", start=result)
        assert (result.variables[name], result.warnings) == (1, ())


@pytest.mark.parametrize("part", ["row", "objective", "point"])
def test_a_dictionary_that_was_changed_in_place_misleads_nothing(solved_twice, part):
    problem, result = solved_twice
    tight = next(row for row in problem.constraints if result.duals[row.name])
    vector = {"row": tight.coefficients, "objective": problem.objective, "point": result.variables}
    for name in vector[part]:
        vector[part][name] *= Fraction(11, 10)
    assert_right(problem, lpsolve.solve(problem, start=result))


def loaded_count():
    gc.collect()
    return sum(type(thing) is LoadedLP for thing in gc.get_objects())


def test_results_that_are_kept_hold_only_a_few_problems():
    kept = []
    for seed in range(2 * MAX_FILLED_SLOTS):
        problem = sparse_problem(random.Random(seed))
        kept.append(lpsolve.solve(problem, start=lpsolve.solve(problem)))
    assert loaded_count() == MAX_FILLED_SLOTS
    kept.clear()
    assert loaded_count() == 0


def test_threads_may_share_a_start(solved_twice):
    problem, result = solved_twice
    variants = [replace(problem, objective={v.name: 1}) for v in problem.variables[:24]]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda variant: lpsolve.solve(variant, start=result), variants))
    for variant, found in zip(variants, results, strict=True):
        assert_right(variant, found)


def test_a_time_limit_spoils_no_later_solve(solved_twice):
    problem, result = solved_twice
    other = replace(problem, objective={"x1": 1})
    assert lpsolve.solve(other, start=result, time_limit=0).status == "limit"
    assert_right(other, lpsolve.solve(other, start=result))


@pytest.mark.parametrize("edit", [float, lambda value: value + 1])
def test_editing_a_result_spoils_no_later_solve(solved_twice, edit):
    problem, result = solved_twice
    for vector in result.variables, result.duals:
        for name in reversed(list(vector)):
            vector[name] = edit(vector.pop(name))
    again = lpsolve.solve(replace(problem, constant=1), start=result)
    assert_right(replace(problem, constant=1), again)
    assert again.stats["float_pivots"] == 0


def test_sensitivity_trusts_no_basis_that_does_not_fit():
    problem = lpsolve.parse("max x + y subject to a: x <= 4, b: y <= 0")
    result = lpsolve.solve(problem, "revised")
    cheaper = replace(problem, objective={"x": 1, "y": "1/2"})
    wider = replace(problem, constraints=[*problem.constraints, Constraint("c", {"x": 1}, upper=9)])
    for other in cheaper, wider:  # the result's proof holds for these too
        assert lpsolve.sensitivity(other, result) == lpsolve.sensitivity(other)


def test_sensitivity_takes_the_point_by_name():
    problem = lpsolve.parse("max 2x + y subject to a: x <= 4, b: y <= 1, c: x + 2y <= 9")
    result = lpsolve.solve(problem)
    result.variables["x"] = result.variables.pop("x")
    assert lpsolve.sensitivity(problem, result) == lpsolve.sensitivity(problem)
