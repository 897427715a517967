"""Define `sdpoly models`, which lists the models or compares their counts."""

import click

from sdpoly import counting
from sdpoly.cli import options, output, sections
from sdpoly.cli.running import Run, long_command
from sdpoly.counting import forecast
from sdpoly.errors import InputError
from sdpoly.formats.report import Report, Value
from sdpoly.models import catalogue
from sdpoly.models.rules import OEIS, some_models
from sdpoly.request import Request

TERMS = 10  # the models have all parted ways by then


@click.command(cls=sections.Command)
@click.argument("words", nargs=-1, metavar="[NAME]...", shell_complete=options.model_names)
@options.degree("Print the counts side by side, for the areas up to N.", bare=False)
@options.start
@click.option("--model", hidden=True)
@options.together(options.lattice, output.options(output.ANY_TABLE))
@long_command
def models(
    run: Run,
    words: tuple[str, ...],
    degree: int | None,
    start: int | None,
    model: str | None,
    lattice: str | None,
    form: str | None,
    path: str | None,
    no_header: bool,
) -> None:
    """List the models, or compare their counts by area.

    A component is an unbroken stack of cells in one column. A number at the end of a name is the
    model's level: the longest run or the widest gap that it allows. It may be any whole number from
    1. With no NAME, every model is listed, at levels 1 and 2.

    \b
    Examples:
      sdpoly models
      sdpoly models --lattice hex --format json
      sdpoly models column-convex cheesy1 simplex-duplex --degree 20 -o table.tex
    """
    if model is not None:
        raise InputError("models takes the names bare, as in 'sdpoly models cheesy1 cheesy2'")
    names = [word for word in words if not word[:1].isdigit()]
    sizes = (options.Whole(1, is_size=True)(word) for word in words if word not in names)
    degree, lattice = options.one_size(degree, *sizes), lattice or "square"
    if start and not degree:
        raise InputError("--from starts a table of counts; give --degree N too")
    options.require_start(start, degree or TERMS)
    first = start or 1
    asked = (
        Request(degree or TERMS, model=name, lattice=lattice)
        for name in names or some_models([1, 2])
    )
    requests = [*dict.fromkeys(asked)]
    out = output.Output(form, path, no_header, output.ANY_TABLE)
    if out.format == "xlsx" and degree:
        out.expect(degree - first + 1, max(map(forecast.digits, requests)))
    with run.working():
        found = counting.side_by_side(requests)

    names = [request.model for request in requests]
    if degree:
        rows = [*zip(range(degree + 1), *found, strict=True)][first:]
        about: dict[str, Value] = {"lattice": lattice, "degree": degree}
        out.write(Report(about, ("area", *names), lambda: rows, is_grid=True))
        return
    listed = [
        (
            name,
            catalogue.definition(name),
            ", ".join(map(str, a[1:])),
            OEIS.get((name, lattice), ""),
        )
        for name, a in zip(names, found, strict=True)
    ]
    columns = ("model", "definition", "terms", "oeis")
    out.write(Report({"lattice": lattice}, columns, lambda: listed, key="models", is_prose=True))
    if out.format == "table":
        run.hint("The number in a name is a level, which may be any whole number from 1.")
