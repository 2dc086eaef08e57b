"""Ways to run lpsolve as its users do."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from lpsolve.cli.main import program

ROOT = Path(__file__).parent.parent
PROBLEMS = ROOT / "problems"
CASES = ROOT / "tests" / "cases"
LPSOLVE = [sys.executable, "-m", "lpsolve"]
ENGINES = ["tableau", "revised"]


def run(*arguments, text=None, code=0, **environment):
    """Run the command line in this process, and require an exit code."""
    done = CliRunner().invoke(
        program, list(map(str, arguments)), text, {"COLUMNS": "80", **environment}, False
    )
    assert code is None or done.exit_code == code, done.output
    return done


def answer(*arguments, text=None, code=0):
    return json.loads(run(*arguments, "--json", text=text, code=code).stdout)


def prose(done):
    """The output with its line breaks and padding taken out."""
    return " ".join(done.stdout.split())


def process(*command, **options):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)


def needs(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"{name} is not installed")
