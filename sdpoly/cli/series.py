"""sdpoly series"""

import click

from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.engines.formula import named
from sdpoly.formats.writing.report import Report


@click.command()
@click.argument("name", type=click.Choice(named.IN_Q_W + named.IN_Q_T_W), metavar="NAME")
@options.degree(20, "Terms up to q^N.")
@output.options(output.WITHOUT_BFILE)
@long_command
def series(
    run: Run, name: str, degree: int, form: str | None, path: str | None, no_header: bool
) -> None:
    """Print a series that the paper names.

    In q and w, NAME is G, NUM, DEN, A1, B1, C1, or a tilde series: alpha, beta, gamma, delta,
    epsilon, zeta, eta, theta, iota, kappa, lambda, mu. In q, t and w it is A, or one of Theorem 1's
    classes, A-alpha to A-mu. Only non-zero terms are printed.

    \b
    Examples:
      sdpoly series DEN --degree 10
      sdpoly series A-theta --degree 12 --format json
    """
    out = output.Output(form, path, no_header, output.WITHOUT_BFILE)
    with run.working():
        terms = named.terms(name, degree)
    columns = (
        ("q", "t", "w", "coefficient") if name in named.IN_Q_T_W else ("q", "w", "coefficient")
    )
    about = {"model": "simplex-duplex", "lattice": "square", "series": name}
    out.write(Report({**about, "degree": degree}, columns, terms))
