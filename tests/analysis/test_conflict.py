import json
from dataclasses import replace
from fractions import Fraction

from hypothesis import assume, given
from hypothesis import strategies as st

from lpsolve import Constraint, Problem, Variable
from lpsolve.formats import writers
from tests.oracles import scipy_answer
from tests.strategies import problems, small
from tests.support import ENGINES, PROBLEMS, answer, run


def only(problem, members):
    rows = {row.name: row.coefficients for row in problem.constraints}
    kept = [
        Constraint(
            str(k),
            rows[m["name"]] if m["kind"] == "constraint" else {m["name"]: 1},
            **{m["side"]: Fraction(m["limit"])},
        )
        for k, m in enumerate(members)
    ]
    return Problem("min", {}, kept, [Variable(v.name, None) for v in problem.variables])


@given(problems(), st.sampled_from(ENGINES), st.data())
def test_a_conflict_is_irreducible(problem, engine, data):
    extra = [
        Constraint(f"e{k}", {v.name: data.draw(small) for v in problem.variables}, lower=9)
        for k in range(3)
    ]
    problem = replace(problem, constraints=[*problem.constraints, *extra])
    found = answer("--conflict", "--engine", engine, text=writers.write(problem, "textbook")[0])
    assume(found["status"] == "infeasible")
    members = found["conflict"]["members"]
    assert scipy_answer(only(problem, members))[0] == "infeasible"
    for k in range(len(members)):
        assert scipy_answer(only(problem, members[:k] + members[k + 1 :]))[0] == "optimal"


def test_members_have_their_lines_and_a_certificate(tmp_path):
    model = tmp_path / "model.lp"
    model.write_text(
        "min x\nst\n spare: x + y <= 99\n need: x + y >= 5\nbounds\n x <= 1\n y <= 2\n"
    )
    found = answer(model, "--conflict")
    assert [(m["name"], m["line"]) for m in found["conflict"]["members"]] == [
        ("need", 4),
        ("x", 6),
        ("y", 7),
    ]
    assert "line 6" in run(model, "--conflict").stdout
    run(
        "verify",
        model,
        "-",
        text=json.dumps(found | {"certificate": found["conflict"]["certificate"]}),
    )


def test_a_feasible_problem_has_none():
    assert answer(PROBLEMS / "pentagon.lp", "--conflict")["conflict"] is None
