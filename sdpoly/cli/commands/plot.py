"""The command `sdpoly plot`, which draws a figure into a file."""

import os
from typing import Any

import click

from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.request import Subject
from sdpoly.runtime import extras
from sdpoly.runtime.limits import require

FORMATS = ("png", "svg", "pdf")
MATPLOTLIB = 180 * 2**20  # bytes; mostly address space, which `ulimit -v` counts
CELLS = {"square": "square", "hex": "hexagonal"}


@click.command()
@click.argument("kind", type=options.Name(["ratios", "duplex"]))
@options.by_area(lambda model: f"plot goes by area alone; {options.no_growth(model)}")
@options.degree("The last area. Default: 320 for simplex-duplex and column-convex, else 80.")
@click.option("--prove", is_flag=True, help="Draw a proved growth constant, or nothing.")
@options.family
@output.file("Write FILE, a .png, .svg or .pdf, whole or not at all.", required=True)
@long_command
def plot(run: Run, kind: str, degree: int | None, prove: bool, path: str, **asked: Any) -> None:
    """Plot the ratios, or the duplex columns.

    "ratios" shows how fast a(n)/a(n-1) approaches the growth constant. "duplex" shows how many
    duplex columns the polyominoes of one area have, beside a normal curve.

    \b
    Examples:
      sdpoly plot ratios -o ratios.png
      sdpoly plot duplex --degree 600 -o duplex.pdf
    """
    from sdpoly.asymptotics import trends  # which are slow to import
    from sdpoly.asymptotics.question import Question

    subject = Subject(**options.given(asked))
    has_formula = Question(subject.model, subject.lattice).has_formula
    request = subject.up_to(degree or (320 if has_formula else 80))
    if (form := output.extension(path)) not in FORMATS:
        raise InputError("the extension of -o picks the format; end it in .png, .svg or .pdf")
    if kind == "ratios" and request.degree < 2:
        raise InputError("a ratio needs two counts; give a --degree from 2")
    destination = Destination(path)
    require(MATPLOTLIB, "plotting")
    os.environ.pop("MPLBACKEND", None)  # a notebook names one that only its own Python has
    try:
        extras.require("plot")
        from sdpoly.formats.drawing import plots
    except (ImportError, UnicodeError, OSError) as error:  # importing it reads a matplotlibrc
        raise InputError(f"matplotlib does not start; mend its settings: {error}") from None

    title = f"{request.model.capitalize()} polyominoes, {CELLS[request.lattice]} cells"
    with run.working():
        if kind == "ratios":
            errors, growth, certified = trends.ratio_errors(request, prove)
            places = min(12, len(growth.partition(".")[2]))
            label = rf"$\mu$ ≈ {float(growth):.{places}f}" + ("" if certified else " (estimate)")
            figure = plots.ratios(errors, label, title)
        else:
            columns = "duplex" if request.family.model.most_components else "split"
            title += f", area {request.degree}"
            figure = plots.duplex(*trends.distribution(request), columns, title)
    picture = plots.rendered(figure, form)
    with destination.open() as out:
        out.buffer.write(picture)
    if prove and kind == "duplex":
        run.hint("note: this plot is of exact counts, so --prove had nothing to prove")
