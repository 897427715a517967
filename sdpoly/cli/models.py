"""sdpoly models"""

import click

from sdpoly import counting
from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.formats.writing.report import Report
from sdpoly.models import catalogue, some_models
from sdpoly.request import Request

TERMS = 10  # the models have all parted ways by then


@click.command()
@options.together(options.lattice, output.options(output.ANY_TABLE))
@long_command
def models(
    run: Run, lattice: str | None, form: str | None, path: str | None, no_header: bool
) -> None:
    """List the models, with their first counts by area.

    A component is an unbroken stack of cells in one column. The number in a name is a level, which
    may be any from 1.

    \b
    Examples:
      sdpoly models
      sdpoly models --lattice hex --format json
    """
    out, lattice = output.Output(run, form, path, no_header, output.ANY_TABLE), lattice or "square"
    rows = []
    with run.working():
        for name in some_models(levels=[1, 2]):
            terms = ", ".join(map(str, counting.sequence(Request(TERMS, name, lattice))[1:]))
            entry = catalogue.OEIS.get((name, lattice), "")
            rows.append((name, catalogue.definition(name), terms, entry))
    columns = ("model", "definition", "terms", "oeis")
    out.write(Report({"lattice": lattice}, columns, lambda: rows, "models"))
    if out.format == "table":
        run.hint("The number in a name is a level, which may be any from 1.")
