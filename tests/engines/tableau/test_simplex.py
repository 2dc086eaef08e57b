import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpsolve
from lpsolve import solver
from tests.benchmarks.generate import klee_minty
from tests.oracles import is_feasible
from tests.strategies import problems
from tests.support import PROBLEMS, answer, prose, run

RESOURCES = PROBLEMS / "three-resources.lp"


def objectives(*arguments):
    return [step["objective"] for step in answer(*arguments, "--trace")["trace"]]


def test_the_rules_take_the_books_paths():
    assert objectives(RESOURCES) == ["0", "27", "28"]
    assert objectives(RESOURCES, "--rule", "dantzig") == ["0", "27", "111/4", "28"]
    assert (
        "z = 28 - 1/6 x3 - 1/6 s2 - 2/3 s3"
        in run(RESOURCES, "--rule", "dantzig", "--style", "dictionary").stdout
    )


def test_the_json_trace():
    first, _, last = answer(RESOURCES, "--trace")["trace"]
    assert first["columns"] == ["x1", "x2", "x3", "s1", "s2", "s3"]
    assert first["rows"][2] == ["4", "1", "2", "0", "0", "1", "36"]
    assert (first["phase"], first["basis"], first["entering"], first["leaving"]) == (
        2,
        ["s1", "s2", "s3"],
        "x1",
        "s3",
    )
    assert last["reduced_costs"] == ["0", "0", "-1/6", "0", "-1/6", "-2/3"]
    assert (last["entering"], last["leaving"], last["point"]["x1"]) == (None, None, "8")
    assert answer(PROBLEMS / "ray.lp", "--trace")["trace"][-1]["entering"] is None


def test_beale_cycles_under_dantzig_and_is_solved():
    beale = PROBLEMS / "beale-cycling.lp"
    found = answer(beale, "--trace", "--rule", "dantzig")
    assert set(found["trace"][6]["basis"]) == set(found["trace"][0]["basis"])
    assert found["objective"] == "-1/20"
    told = prose(run(beale, "--trace", "--rule", "dantzig"))
    assert "basis of tableau 0 again" in told and "cycle" in told and "degenerate" in told
    assert "cycle" not in prose(run(beale, "--trace"))


@pytest.mark.parametrize("n", range(1, 9))
def test_klee_minty_takes_every_vertex(n):
    steps = lpsolve.trace(klee_minty(n), rule="dantzig")
    assert (len(steps) - 1, steps[-1].objective) == (2**n - 1, 5**n)


def test_auto_leaves_the_tableau_when_it_takes_too_long():
    result = solver.run(klee_minty(25), solver.Options())
    assert (result.objective, result.stats["engine"]) == (5**25, "revised")


def test_phase_one_runs_only_where_the_slack_basis_is_infeasible():
    assert {
        step.phase for step in lpsolve.trace(lpsolve.parse("max x st -x >= -4, x - y >= 0"))
    } == {2}
    assert lpsolve.trace(lpsolve.read(PROBLEMS / "phase-one.lp"))[0].phase == 1
    assert {
        s.phase for s in lpsolve.trace(lpsolve.read(PROBLEMS / "phase-one.lp"), method="dual")
    } == {2}


def test_redundant_rows_and_artificials_at_zero():
    assert prose(run(PROBLEMS / "redundant-rows.lp", "--trace")).count("dropped as redundant") == 2
    assert "must leave the basis" in prose(run("--trace", text="max x st x - y = 0, x <= 1"))


def test_slacks_avoid_the_users_names():
    first = lpsolve.trace(lpsolve.parse("max s1 + z st s1 + z <= 1"))[0]
    assert first.columns == ("s1", "z", "s1_2")


@given(problems(), st.sampled_from(["bland", "dantzig"]), st.sampled_from(["primal", "dual"]))
def test_every_rule_and_method_reaches_the_optimum(problem, rule, method):
    steps, result = (
        lpsolve.trace(problem, rule=rule, method=method),
        lpsolve.solve(problem, "revised"),
    )
    for step in steps:  # the basic columns are the identity
        for row, name in zip(step.rows, step.basis, strict=True):
            assert [row[step.columns.index(b)] for b in step.basis] == [
                b == name for b in step.basis
            ]
        assert method == "dual" or step.phase == 1 or is_feasible(problem, step.point)
    if result.status == "optimal":
        assert steps[-1].objective == result.objective
        restarted = lpsolve.trace(problem, method=method, basis=list(steps[-1].basis))
        assert [step.objective for step in restarted] == [result.objective]


def test_a_given_basis():
    first = answer(RESOURCES, "--trace", "--basis", "x1,x3,s1")["trace"][0]
    assert (first["basis"], first["objective"]) == (["x1", "x3", "s1"], "111/4")
    assert Fraction(first["rows"][0][-1]) == Fraction(33, 4)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("x1,x2", "2 variables for 3 rows"),
        ("x1,x2,x3,s1", "4 variables for 3 rows"),
        ("x1,x1,s1", "twice"),
        ("x1,x2,q", "'q' is not a column"),
        ("x1,s2,s3", "not feasible, since s2 = -36; it suits the dual method"),
        ("s1,s2,s3 --method dual", "not dual feasible"),
    ],
)
def test_a_basis_that_will_not_do(arguments, complaint):
    done = run(RESOURCES, "--trace", "--basis", *arguments.split(), code=2)
    assert complaint in done.stderr and not done.stdout


def test_dependent_columns_are_no_basis():
    assert (
        "depends on"
        in run("--basis", "x,y", text="max x st x + y <= 1, 2x + 2y <= 3", code=2).stderr
    )


@pytest.mark.parametrize(("digits", "engine"), [(1, "tableau"), (400, "revised")])
def test_auto_leaves_the_tableau_sooner_if_its_numbers_are_long(digits, engine):
    rng = random.Random(0)
    names = [f"x{j}" for j in range(40)]
    rows = []
    for i in range(20):
        terms = {name: rng.randint(1, 10**digits) for name in names}
        rows.append(lpsolve.Constraint(f"r{i}", terms, *[sum(terms.values())] * 2))
    result = lpsolve.solve(lpsolve.Problem("max", {}, rows))  # every feasible point is optimal
    assert (result.status, result.stats["engine"]) == ("optimal", engine)


def test_steps_with_long_numbers_are_plain_fractions():
    problem = lpsolve.parse(f"max x + y st {3**900}x + y <= {5**700}, x + {7**600}y <= {5**700}")
    *_, last = lpsolve.trace(problem)
    assert last.objective == lpsolve.solve(problem, "revised").objective
    numbers = [last.objective, *last.prices, *last.reduced_costs, *last.rows[0], *last.rows[1]]
    assert {type(part) for number in numbers for part in number.as_integer_ratio()} == {int}
