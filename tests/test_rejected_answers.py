"""When an engine is wrong, the user gets the other's answer and a warning, or else an error."""

from dataclasses import replace
from importlib import import_module

import pytest

import lpsolve
from lpsolve import CertificateError, Constraint, Problem, optimize, solver
from tests.support import PROBLEMS, answer, prose, run

PLAN, INTEGER = PROBLEMS / "three-resources.lp", PROBLEMS / "branching.lp"
as_users_see_it = pytest.mark.filterwarnings("default:internal fault")


@pytest.fixture
def spoil(monkeypatch):
    """Makes an engine overstate every optimum."""

    def spoiling(*engines):
        for name in engines:
            engine = import_module(f"lpsolve.engines.{name}.engine")

            def wrong(*given, honest=engine.solve):
                result = honest(*given)
                return replace(result, objective=(result.objective or 0) + 1)

            monkeypatch.setattr(engine, "solve", wrong)

    return spoiling


def long_problem(rows):
    return Problem(
        "max", {"x": 1}, [Constraint(f"r{i}", {"x": 1}, upper=i) for i in range(1, rows)]
    )


@pytest.mark.parametrize(
    ("wrong", "other", "problem", "optimum"),
    [("tableau", "revised", lpsolve.read(PLAN), 28), ("revised", "tableau", long_problem(50), 1)],
)
def test_the_other_engine_takes_over(spoil, wrong, other, problem, optimum):
    spoil(wrong)
    with pytest.warns(RuntimeWarning, match="^internal fault"):
        result = lpsolve.solve(problem)
    assert (result.objective, result.verified, result.stats["engine"]) == (optimum, True, other)
    [warning] = result.warnings
    assert warning.startswith("internal fault") and wrong in warning and "report" in warning


def test_a_wrong_answer_is_never_returned(spoil):
    spoil("tableau", "revised")
    for problem, engine in (lpsolve.read(PLAN), "tableau"), (long_problem(500), "auto"):
        with pytest.raises(CertificateError):
            lpsolve.solve(problem, engine)
    with pytest.warns(RuntimeWarning), pytest.raises(CertificateError):
        lpsolve.solve(lpsolve.read(PLAN))
    assert "please report" in answer(PLAN, "--engine", "revised", code=1)["error"]["message"]


def test_in_other_tests_the_warning_is_a_failure(spoil):
    spoil("tableau")
    with pytest.raises(RuntimeWarning):
        optimize.linprog([1])
    run(PLAN, code=1)


@as_users_see_it
@pytest.mark.parametrize(
    "words",
    [
        [PLAN],
        [PLAN, "--rule", "dantzig"],
        ["vertices", PLAN],
        ["check", PLAN, "x1=8", "x2=4", "x3=0"],
        ["parametric", PROBLEMS / "parametric-wood.lp"],
        ["game", PROBLEMS / "morra.txt"],
        ["network", "transport", PROBLEMS / "mills.csv"],
        ["kkt", PROBLEMS / "fence.nlp", "x=3", "y=4"],
    ],
    ids=["solve", "rule", "vertices", "check", "parametric", "game", "network", "kkt"],
)
def test_commands_answer_and_warn(spoil, words):
    spoil("tableau")
    warnings = answer(*words)["warnings"]
    assert warnings and all(warning.startswith("internal fault") for warning in warnings)
    assert run(*words).stderr.count(": warning: internal fault") == len(set(warnings))


@as_users_see_it
def test_a_fault_in_a_later_solve_is_reported_too(spoil):
    spoil("tableau")
    found = answer("--conflict", "--engine", "revised", text="max x + y\nx + y <= 1\nx + y >= 2")
    assert found["conflict"] and found["warnings"][0].startswith("internal fault")


@as_users_see_it
def test_steps_that_led_to_a_wrong_answer_are_called_doubtful(spoil):
    spoil("tableau")
    done = run(PLAN, "--trace")
    assert "the maximum is 28" in prose(done) and "steps shown may be wrong" in done.stderr
    assert "steps shown may be wrong" in prose(run("report", PLAN, "-o", "-"))


@as_users_see_it
@pytest.mark.parametrize("limit", [[], ["--node-limit", 3]])
def test_an_integer_search_is_replaced_at_a_limit_too(monkeypatch, limit):
    honest = solver._run_engine

    def wrong_on_the_tableau(problem, attempt):
        result = honest(problem, attempt)
        return replace(result, objective=99) if attempt.engine == "tableau" else result

    monkeypatch.setattr(solver, "_run_engine", wrong_on_the_tableau)
    found = answer(INTEGER, *limit, code=None)
    assert (found["objective"], found["stats"]["engine"]) == ("40", "revised")
    assert found["warnings"][0].startswith("internal fault")
