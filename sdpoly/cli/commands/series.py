"""Define `sdpoly series`, which prints a series that the paper names."""

from typing import Any

import click

from sdpoly import engines
from sdpoly.cli import options, output, sections
from sdpoly.cli.running import Run, long_command
from sdpoly.engines.formula import named
from sdpoly.errors import InputError
from sdpoly.formats.report import Report
from sdpoly.request import Subject
from sdpoly.runtime import progress

FORMATS = (*output.ANY_TABLE, "polynomial")


@click.command(cls=sections.Command)
@click.argument("name", type=options.Name(named.IN_Q_W + named.IN_Q_T_W), metavar="NAME")
@options.degree("Terms up to q^N. Default: 20.")
@options.together(click.option("--lattice", hidden=True), click.option("--model", hidden=True))
@output.options(FORMATS)
@long_command
def series(
    run: Run,
    name: str,
    degree: int | None,
    form: str | None,
    path: str | None,
    no_header: bool,
    **asked: Any,
) -> None:
    """Print a series that the paper names.

    The series in q and w are G, NUM, DEN, A1, B1, C1, and those that the paper writes with a tilde:
    alpha, beta, gamma, delta, epsilon, zeta, eta, theta, iota, kappa, lambda and mu. The series in
    q, t and w are A, and its parts in Theorem 1, A-alpha to A-mu. Only non-zero terms are printed.

    \b
    Examples:
      sdpoly series DEN --degree 10
      sdpoly series A-theta --degree 12 --format json
    """
    degree, subject = degree or 20, Subject(**options.given(asked))
    if subject != Subject():
        raise InputError(
            "the paper's series are for simplex-duplex polyominoes on squares; for G, type"
            f" 'sdpoly coeffs --by duplex --model {subject.model} --lattice {subject.lattice}'"
        )
    out = output.Output(form, path, no_header, FORMATS)
    out.expect(named.least_terms(name, degree))
    with run.working():
        progress.use(engines.FORMULA)
        terms = named.terms(name, degree)
    columns = (
        ("q", "t", "w", "coefficient") if name in named.IN_Q_T_W else ("q", "w", "coefficient")
    )
    about = {"model": "simplex-duplex", "lattice": "square", "series": name}
    out.write(Report({**about, "degree": degree}, columns, terms))
