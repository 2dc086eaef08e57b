"""The core can be trusted alone: it runs no other code of lpsolve."""

import sys
from pathlib import Path

import pytest

import lpsolve
from lpsolve.data import model
from lpsolve.proof import verdicts
from tests.support import PROBLEMS

PACKAGE = Path(lpsolve.__file__).parent


def folders_called(work):
    """The folders of the package in which some function runs during `work`."""
    files = set()
    sys.setprofile(lambda frame, *_: files.add(frame.f_code.co_filename))
    try:
        work()
    finally:
        sys.setprofile(None)
    return {path.parent for path in map(Path, files) if path.is_relative_to(PACKAGE)}


@pytest.mark.parametrize("form", [lambda problem: problem, model.in_sparse_form])
@pytest.mark.parametrize("name", ["three-resources", "farkas", "ray", "one-cut", "branching"])
def test_the_core_calls_only_its_own_code(name, form):
    problem = lpsolve.read(PROBLEMS / f"{name}.lp")
    result, problem = lpsolve.solve(problem), form(problem)
    called = folders_called(lambda: verdicts.check(problem, result, lambda: None))
    assert called == {PACKAGE / "proof"}


def test_a_fault_in_the_engines_conversion_is_caught(monkeypatch):
    problem = lpsolve.parse("max x subject to x <= 4")
    assert lpsolve.solve(problem, "revised").verified  # so the engine is imported unpatched
    other = model.to_sparse(lpsolve.parse("max x subject to x <= 5"))
    monkeypatch.setattr(model, "to_sparse", lambda _: other)
    with pytest.raises(lpsolve.CertificateError, match="breaks the upper side"):
        lpsolve.solve(problem, "revised")
