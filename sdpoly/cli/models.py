"""sdpoly models"""

import click

from sdpoly import counting, forecast
from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.formats.report import Report, Value
from sdpoly.models import catalogue, some_models
from sdpoly.request import Request

TERMS = 10  # the models have all parted ways by then


@click.command()
@click.argument("words", nargs=-1, metavar="[NAME]...", shell_complete=options.model_names)
@options.degree("Print the counts side by side, for the areas up to N.", bare=False)
@options.together(options.lattice, output.options(output.ANY_TABLE))
@long_command
def models(
    run: Run,
    words: tuple[str, ...],
    degree: int | None,
    lattice: str | None,
    form: str | None,
    path: str | None,
    no_header: bool,
) -> None:
    """List the models, or compare their counts by area.

    A component is an unbroken stack of cells in one column. The number in a name is a level, which
    may be any from 1. With no NAME, the models are those at levels 1 and 2.

    \b
    Examples:
      sdpoly models
      sdpoly models --lattice hex --format json
      sdpoly models column-convex cheesy1 simplex-duplex --degree 20 -o table.tex
    """
    names = [word for word in words if not word[:1].isdigit()]
    sizes = (options.Whole(1, is_size=True)(word) for word in words if word not in names)
    degree, lattice = options.one_size(degree, *sizes), lattice or "square"
    asked = (
        Request(degree or TERMS, model=name, lattice=lattice)
        for name in names or some_models([1, 2])
    )
    requests = [*dict.fromkeys(asked)]
    out = output.Output(run, form, path, no_header, output.ANY_TABLE)
    if out.format == "xlsx" and degree:
        out.expect(degree, max(map(forecast.digits, requests)))
    with run.working():
        found = counting.side_by_side(requests)

    names = [request.model for request in requests]
    if degree:
        rows = [*zip(range(degree + 1), *found, strict=True)][1:]
        about: dict[str, Value] = {"lattice": lattice, "degree": degree}
        out.write(Report(about, ("area", *names), lambda: rows, is_grid=True))
        return
    listed = [
        (
            name,
            catalogue.definition(name),
            ", ".join(map(str, a[1:])),
            catalogue.OEIS.get((name, lattice), ""),
        )
        for name, a in zip(names, found, strict=True)
    ]
    columns = ("model", "definition", "terms", "oeis")
    out.write(Report({"lattice": lattice}, columns, lambda: listed, "models"))
    if out.format == "table":
        run.hint("The number in a name is a level, which may be any from 1.")
