"""`lpsolve verify`."""

import json
import sys

import click

from lpsolve import solver
from lpsolve.cli import options
from lpsolve.cli.streams import REJECTED
from lpsolve.errors import CertificateError
from lpsolve.formats.reading import Format, opened
from lpsolve.model import has_integers
from lpsolve.rational import brief
from lpsolve.render.document import printable


@options.command()
@options.model_argument
@click.argument("saved", type=options.MODEL, metavar="RESULT.json")
@options.format_option
@options.relax_option
@options.json_option
def verify(file: str, saved: str, format: Format, relax: bool, as_json: bool) -> None:
    """Check a saved result against its model, without solving."""
    from lpsolve.formats.results import document, parse_result

    if file == saved == "-":
        raise click.UsageError("Standard input can be read only once.")
    with options.handling_faults(file, as_json) as streams:
        reason = None
        with options.working(streams):
            problem = options.load(file, format, relax)
            with opened(saved, limited=False) as (text, _):  # a proof may dwarf its model
                result = parse_result(text)
            try:
                solver.verify(problem, result)
            except CertificateError as fault:
                reason = str(fault)
                if has_integers(problem) and json.loads(text).get("relaxed"):
                    reason += "; the result is of the relaxation, which --relax checks"
        streams.warn(file, problem.warnings)
        if as_json:
            fields = {"sense": problem.sense, "warnings": problem.warnings, "reason": reason}
            streams.json(document(file, result.status, verified=reason is None, **fields))
        elif reason:
            streams.out.write(printable(f"Rejected: {reason}.") + "\n")
        else:
            claim = (
                f"is {result.status}"
                if result.objective is None
                else f"has the optimum {brief(result.objective)}"
            )
            streams.out.write(f"Verified: the {'relaxation' if relax else 'model'} {claim}.\n")
    sys.exit(REJECTED if reason else 0)
