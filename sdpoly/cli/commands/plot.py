"""Define `sdpoly plot`, which draws a figure into a file."""

import os
from dataclasses import replace
from typing import Any

import click

from sdpoly.cli import options, output, sections, weights
from sdpoly.cli.running import Run, long_command
from sdpoly.counting import forecast
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.models.statistics import CONTACTS, DUPLEX, STATISTICS
from sdpoly.request import Request, Subject
from sdpoly.runtime import extras
from sdpoly.runtime.limits import require

FORMATS = ("png", "svg", "pdf")
MATPLOTLIB = 180 * 2**20  # bytes; mostly address space, which `ulimit -v` counts
LEAST_DEGREES = {"ratios": 2, "heat": 4}
# The last area, unless one is given: with the paper's formula, without it, and at most with edges.
WITH_FORMULA, WITHOUT_FORMULA, WITH_EDGES = 320, 80, 100
CELLS = {"square": "square", "hex": "hexagonal"}


@click.command(cls=sections.Command)
@click.argument("kind", type=options.Name(["ratios", "heat", *STATISTICS]), metavar="KIND")
@options.by_area(lambda model: f"plot goes by area alone; {options.no_growth(model)}")
@options.degree("The last area. Default: up to 320, as far as is quick.")
@click.option("--prove", is_flag=True, help="Draw a proved growth constant, or nothing.")
@options.together(options.family, weights.fractions)
@output.file("Write FILE, a .png, .svg or .pdf, whole or not at all.", required=True)
@long_command
def plot(run: Run, kind: str, degree: int | None, prove: bool, path: str, **asked: Any) -> None:
    """Draw a figure, of the KIND that is named.

    "ratios" shows how fast a(n)/a(n-1) approaches the growth constant. "duplex", "width",
    "half-perimeter" and "contacts" each show how that statistic is spread at one area, beside a
    normal curve. "heat" shows the variance of the contacts for each cell against their weight, at
    the areas N/4, N/2 and N.

    \b
    Examples:
      sdpoly plot ratios -o ratios.png
      sdpoly plot duplex --degree 600 -o duplex.pdf
      sdpoly plot width 60 --weight contacts=3 -o width.svg
      sdpoly plot heat 100 -o heat.png
    """
    from sdpoly.asymptotics import trends  # which are slow to import
    from sdpoly.asymptotics.question import Question

    subject = Subject(**options.given(asked))
    if kind == "heat" and CONTACTS in subject.weights.given:
        raise InputError("heat varies the weight of a contact itself; leave out that --weight")
    subject = replace(subject, by={"ratios": None, "heat": CONTACTS.name}.get(kind, kind))
    question = Question(subject.model, subject.lattice, subject.weights)
    request = subject.up_to(degree) if degree else _usual(subject, question.has_formula)
    if (form := output.extension(path)) not in FORMATS:
        raise InputError("the extension of -o picks the format; end it in .png, .svg or .pdf")
    if request.degree < (least := LEAST_DEGREES.get(kind, 1)):
        raise InputError(f"that plot needs more counts; give a --degree from {least}")
    destination = Destination(path)
    require(MATPLOTLIB, "plotting")
    os.environ.pop("MPLBACKEND", None)  # a notebook names one that only its own Python has
    try:
        extras.require("plot")
        from sdpoly.formats.drawing import plots
    except (ImportError, UnicodeError, OSError) as error:  # importing it reads a matplotlibrc
        raise InputError(f"matplotlib does not start; mend its settings: {error}") from None

    title = f"{request.model.capitalize()} polyominoes, {CELLS[request.lattice]} cells"
    title += f", area {request.degree}" if kind in STATISTICS else ""
    if weighed := [f"{by.name} weight {w}" for by, w in request.weights.given.items()]:
        title += "\n" + ", ".join(weighed)
    with run.working():
        if kind == "ratios":
            errors, growth, certified = trends.ratio_errors(request, prove)
            places = min(12, len(growth.partition(".")[2]))
            label = rf"$\mu$ ≈ {float(growth):.{places}f}" + ("" if certified else " (estimate)")
            figure = plots.ratios(errors, label, title)
        elif kind == "heat":
            figure = plots.heat(trends.HEAT_WEIGHTS, trends.heat(request), title)
        else:
            figure = plots.distribution(*trends.distribution(request), _name(request), title)
    picture = plots.rendered(figure, form)
    with destination.open() as out:
        out.buffer.write(picture)
    if prove and kind != "ratios":
        run.hint("note: this plot is of exact counts, so --prove had nothing to prove")


def _usual(subject: Subject, has_formula: bool) -> Request:
    """Return the request for a plot whose last area is not given."""
    if any(by.is_on_edges for by in subject.statistics):
        return subject.up_to(forecast.usable_degree(subject.up_to(WITH_EDGES), may_be_slow=False))
    is_quick = has_formula and (subject.statistic is DUPLEX or not subject.weights.given)
    return subject.up_to(WITH_FORMULA if is_quick else WITHOUT_FORMULA)


def _name(subject: Subject) -> str:
    if subject.statistic is not DUPLEX:
        return subject.statistic.name
    return "duplex columns" if subject.family.model.most_components else "split columns"
