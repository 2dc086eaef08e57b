import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lpsolve
from lpsolve import Constraint, Problem
from lpsolve.formats import writers
from tests.oracles import is_feasible, value
from tests.strategies import problems
from tests.support import ENGINES, PROBLEMS, answer, needs, process, prose, run


def report_on(problem, engine="auto"):
    return answer("--sensitivity", "--engine", engine, text=writers.write(problem, "textbook")[0])


def samples(span, current):
    low = current - 50 if span["lower"] is None else Fraction(span["lower"])
    high = current + 50 if span["upper"] is None else Fraction(span["upper"])
    assert low <= current <= high
    return {low, high, (low + high) / 2}


@given(problems(size=4, feasible=True), st.sampled_from(ENGINES))
def test_ranges_predict_new_optima(problem, engine):
    found = report_on(problem, engine)
    assume(found["status"] == "optimal")
    best, report = Fraction(found["objective"]), found["sensitivity"]
    for name, entry in report["variables"].items():
        cost = Fraction(entry["cost"])
        for new in samples(entry["range"], cost):
            changed = replace(problem, objective={**problem.objective, name: new})
            assert lpsolve.solve(changed).objective == best + (new - cost) * Fraction(
                entry["value"]
            )
    for row in problem.constraints:
        entry = report["rows"][row.name]
        for new in samples(entry["range"], Fraction(entry["rhs"])) if entry["side"] else ():
            moved = replace(
                row,
                **dict.fromkeys(
                    ["lower", "upper"] if entry["side"] == "both" else [entry["side"]], new
                ),
            )
            changed = replace(
                problem, constraints=[moved if r is row else r for r in problem.constraints]
            )
            gain = (new - Fraction(entry["rhs"])) * Fraction(entry["shadow_price"])
            assert lpsolve.solve(changed).objective == best + gain


@given(problems(size=4, feasible=True), st.sampled_from(ENGINES))
def test_uniqueness(problem, engine):
    found = report_on(problem, engine)
    assume(found["status"] == "optimal")
    level = Fraction(found["objective"]) - problem.constant
    face = [*problem.constraints, Constraint("level", problem.objective, level, level)]
    unique = all(
        lpsolve.solve(Problem(sense, {name: 1}, face, problem.variables)).objective == Fraction(x)
        for name, x in found["variables"].items()
        for sense in ("max", "min")
    )
    assert found["sensitivity"]["unique"] == unique
    if not unique:
        assert found["sensitivity"]["second_optimum"] != found["variables"]
        second = {name: Fraction(x) for name, x in found["sensitivity"]["second_optimum"].items()}
        assert is_feasible(problem, second) and value(problem.objective, second) == level


def glpsol_ranges(problem, folder):
    """By name: the status, and the activity and cost ranges, from the report's two lines."""
    (folder / "model.lp").write_text(writers.write(problem, "cplex")[0])
    process("glpsol", "--lp", folder / "model.lp", "--ranges", folder / "ranges")
    lines = (folder / "ranges").read_text().splitlines()
    found = {}
    for first, second in pairwise(lines):
        if match := re.match(r" +\d+ (\w+) +(BS|NL|NU|NS) ", first):
            spans = [
                [
                    float(line[at : at + 14].strip().replace("Inf", "inf").rstrip(".") or 0)
                    for line in (first, second)
                ]
                for at in (66, 80)
            ]
            found[match[1]] = match[2], *spans
    return found


@needs("glpsol")
@pytest.mark.parametrize("seed", range(15))
def test_ranges_agree_with_glpsol(seed, tmp_path):
    rng, names = random.Random(seed), ["u", "v", "w", "x", "y"]
    rows = [
        Constraint(f"r{i}", {n: rng.randint(1, 97) for n in names}, upper=rng.randint(500, 999))
        for i in range(4)
    ]
    rows.append(
        Constraint("floor", {n: rng.randint(1, 97) for n in names}, lower=rng.randint(100, 200))
    )
    problem = Problem(
        rng.choice(["max", "max", "min"]), {n: rng.randint(11, 97) for n in names}, rows
    )
    ours = report_on(problem)["sensitivity"]
    assert ours["unique"] and not ours["degenerate"]

    def floats(span):
        return pytest.approx(
            [
                float(Fraction(end)) if end else sign * float("inf")
                for end, sign in zip(span.values(), (-1, 1), strict=True)
            ],
            abs=1e-4,
            rel=1e-5,
        )

    theirs = glpsol_ranges(problem, tmp_path)
    for name, entry in ours["variables"].items():
        assert theirs[name][2] == floats(entry["range"])
    for name, entry in ours["rows"].items():
        assert (theirs[name][0] == "BS") == (entry["slack"] != "0")
        if entry["slack"] == "0":  # for a slack row, glpsol ranges the activity instead
            assert theirs[name][1] == floats(entry["range"])


def test_the_words():
    assert "The optimum is unique" in prose(run(PROBLEMS / "production.lp", "--sensitivity"))
    told = prose(run("--sensitivity", text="max x + y st x + y <= 1, x <= 1"))
    assert "degenerate" in told and "not unique" in told
    assert answer(PROBLEMS / "ray.lp", "--sensitivity")["sensitivity"] is None
