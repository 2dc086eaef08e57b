"""lpsolve beside the exact solvers that are installed, on a folder of MPS files.

python -m tests.benchmarks.peers FOLDER... [--soplex BINARY] [--without PEER,...] [--below BYTES]
"""

import argparse
import json
import re
import shutil
import statistics
import sys
from fractions import Fraction

from tests.benchmarks.measure import CUT_OFF, LPSOLVE, header, measure, models, row

sys.set_int_max_str_digits(0)
SYMPY_BELOW = 16_000  # bytes, uncompressed
IMPORTS_ALONE = """
import os
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import click, gmpy2, highspy, numpy
os._exit(0)
"""


def lpsolve(path, cut_off=CUT_OFF):
    run = measure(*LPSOLVE, "--json", path, cut_off=cut_off)
    found = json.loads(run.output or "{}")
    return run, found.get("status"), found.get("objective")


def esolver(path, cut_off=CUT_OFF):
    solution = path.with_name("solution")
    solution.write_text("")
    run = measure("esolver", "-O", solution, path, cut_off=cut_off)
    return run, *answer_in(solution.read_text(), r"status\W+(\w+)", r"Value = (\S+)")


def glpsol(path):
    run = measure("glpsol", "--exact", "--mps", path, "-o", "/dev/stdout")
    return run, *answer_in(run.output, r"Status: +(\w+)", r"Objective: .*= (\S+)")


def soplex(binary):
    exact = "--readmode=1", "--solvemode=2", "--int:syncmode=1", "--int:checkmode=2", "-f0", "-o0"

    def solve(path):
        run = measure(binary, *exact, "-X", "-Y", path)
        return run, *answer_in(
            run.output, r"problem is solved \[(\w+)", r"Objective value +: (\S+)"
        )

    return solve


def sympy(path):
    if path.stat().st_size >= SYMPY_BELOW:
        return None
    run = measure(sys.executable, "-m", "tests.benchmarks.sympy_peer", path)
    return run, *answer_in(run.output, r"(\w+)", r"optimal (\S+)")


def answer_in(text, status, objective):
    found = [re.search(pattern, text) for pattern in (status, objective)]
    return found[0] and found[0][1].lower(), found[1] and found[1][1]


def remark(ours, theirs):
    """Where a peer prints only decimals, those are compared."""
    (_, status, objective), (run, peer_status, peer_objective) = ours, theirs
    if run.cut_off:
        return "cut off"
    if peer_status not in ("optimal", "infeasible", "unbounded"):
        return "no answer"
    if peer_status != status:
        return "differs"
    if status != "optimal":
        return ""
    if len(peer_objective) > 4000:  # esolver cuts its lines short
        return "differs" * (objective[:4000] != peer_objective[:4000])
    room = 0 if "/" in peer_objective else abs(Fraction(objective)) / 10**7
    return "differs" * (abs(Fraction(peer_objective) - Fraction(objective)) > room)


def _with_ratio(ours, theirs):
    return f"{ours:.3g}", f"{theirs:.3g}", ours / theirs


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+")
    parser.add_argument("--soplex", metavar="BINARY")
    parser.add_argument("--without", default="", help="peers to leave out")
    parser.add_argument("--below", type=int, metavar="BYTES", help="only smaller files")
    given = parser.parse_args()
    peers = {
        "esolver": shutil.which("esolver") and esolver,
        "soplex": given.soplex and soplex(given.soplex),
        "glpsol": shutil.which("glpsol") and glpsol,
        "sympy": sympy,
    }
    peers = {name: solve for name, solve in peers.items() if solve and name not in given.without}
    pairs, imports = {name: [] for name in peers}, []
    header(
        "file",
        "lpsolve s",
        "MB",
        *(title for name in peers for title in (f"{name} s", "ratio", "MB")),
    )
    for path in models(*given.folders, below=given.below):
        imports.append(measure(sys.executable, "-c", IMPORTS_ALONE).seconds)
        ours = lpsolve(path)
        cells = [
            f"{ours[0].seconds:.2f}" + " FAILED" * (ours[0].code != 0),
            round(ours[0].megabytes),
        ]
        for name, solve in peers.items():
            if not (theirs := solve(path)):
                cells += ["", "", ""]
                continue
            run, note = theirs[0], remark(ours, theirs)
            pairs[name].append((ours[0], run, note))
            cells += [
                f"{run.seconds:.2f} {note}".strip(),
                ours[0].seconds / run.seconds,
                round(run.megabytes),
            ]
        row(path.stem, *cells)
    print(f"\nPython and the libraries' imports alone: median {statistics.median(imports):.3g} s")
    header(
        "peer",
        "files",
        "lpsolve total s",
        "its total s",
        "ratio",
        "lpsolve median s",
        "its median s",
        "ratio",
        "lpsolve wins",
        "wins where it takes over 2 s",
        "cut off",
        "no answer",
        "differs",
    )
    for name, runs in pairs.items():
        if runs:
            ours, theirs = ([pair[k].seconds for pair in runs] for k in (0, 1))
            wins = [(a < b, b > 2) for a, b in zip(ours, theirs, strict=True)]
            slow = [won for won, is_slow in wins if is_slow]
            notes = [
                sum(pair[2] == note for pair in runs)
                for note in ("cut off", "no answer", "differs")
            ]
            row(
                name,
                len(runs),
                *_with_ratio(sum(ours), sum(theirs)),
                *_with_ratio(statistics.median(ours), statistics.median(theirs)),
                sum(won for won, _ in wins),
                f"{sum(slow)} of {len(slow)}",
                *notes,
            )


if __name__ == "__main__":
    main()
