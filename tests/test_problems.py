"""The examples in problems/."""

import json
import shlex
from fractions import Fraction
from itertools import product

import pytest

import lpsolve
from tests.oracles import is_feasible, value
from tests.support import CASES, ENGINES, PROBLEMS, answer, run

ANSWERS = {
    name.removesuffix(".lp"): expected.get("objective", expected["status"])
    for folder in ("textbook", "whole-numbers")
    for name, expected in json.loads((CASES / folder / "expected.json").read_bytes()).items()
} | {
    "assignment": "9",  # a2, b1, c3
    "boolean-circuit": "1",
    "branching": "40",
    "klee-minty": "125",
    "max-flow": "6",  # the arcs sb, ab and at are full
    "min-cost-flow": "28",  # two units by s-a-b-t at 6, one each by s-a-t and s-b-t at 8
    "min-cut": "6",
    "minimax-purchasing": "460",  # 80 now and 20 later
    "multicommodity-flow": "3/2",
    "parametric-wood": "100",
    "perfect-matching": "6",  # ap, bc, qr
    "shortest-path": "6",  # s-a-b-t
    "shortest-path-cuts": "6",
}
FILES = sorted(PROBLEMS.glob("*.lp"))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_answer(path, engine):
    found = answer(path, "--engine", engine)
    assert (found["objective"] or found["status"]) == ANSWERS[path.stem]
    assert not found["warnings"]
    assert path.read_text().startswith("# ")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_suggested_commands_work(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in path.read_text().splitlines():
        if ": lpsolve " in line:
            words = shlex.split(line.split(": lpsolve ")[1].split("|")[0])
            assert run(*(path if word == path.name else word for word in words)).output


def test_branching_example_against_enumeration():
    problem = lpsolve.read(PROBLEMS / "branching.lp")
    points = [{"x": x, "y": y} for x, y in product(range(20), repeat=2)]
    best = max(value(problem.objective, p) for p in points if is_feasible(problem, p))
    assert best == Fraction(ANSWERS["branching"])


@pytest.mark.parametrize(("p", "q", "r"), list(product((0, 1), repeat=3)))
def test_the_circuit_computes_its_truth_table(p, q, r):
    text = (PROBLEMS / "boolean-circuit.lp").read_text()
    text = text.replace("  p = 1, q = 0, r = 0", f"  p = {p}, q = {q}, r = {r}")
    for sense in "maximize", "minimize":
        assert answer(text=text.replace("maximize", sense))["objective"] == str(
            int((p and q) or not r)
        )
