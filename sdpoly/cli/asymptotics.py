"""sdpoly asymptotics"""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

import click

from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats import numerals
from sdpoly.formats.report import Report, Row, Value
from sdpoly.request import Subject


def _weight(context: click.Context, param: click.Parameter, text: str) -> Fraction:
    try:
        if (weight := numerals.rational(text)) >= 0:
            return Fraction(int(weight.numerator), int(weight.denominator))
    except (ValueError, OverflowError):
        pass
    raise options.refusal(param, "a number from 0, such as 2, 0.5 or 1/2", text)


@click.command()
@click.argument("bare", required=False, metavar="")
@options.size("--digits", "digits", "D", 0, "Decimal places: 12, or up to 10,000.", default=12)
@click.option(
    "--weight", default="1", callback=_weight, metavar="W", help="G(q,W), as for 2 or 1/2."
)
@options.size("--ratios", "last", "N", 2, "Print a(n)/a(n-1) and a(n)/growth^n instead, to N.")
@click.option("--prove", is_flag=True, help="Print proved digits, or nothing and the reason.")
@options.family
@options.by_area(options.no_growth)
@output.options(output.ANY_TABLE)
@long_command
def asymptotics(
    run: Run,
    bare: str | None,
    digits: int,
    weight: Fraction,
    last: int | None,
    prove: bool,
    form: str | None,
    path: str | None,
    no_header: bool,
    **asked: Any,
) -> None:
    """Find the constants in a(n) ~ amplitude * growth^n.

    For a model with a formula, the run proves every digit that it prints. The others take longer to
    prove, so they need --prove. Where "certified" is false, the values are estimates.

    \b
    Examples:
      sdpoly asymptotics --digits 50
      sdpoly asymptotics --weight 1/2 --lattice hex
      sdpoly asymptotics --model cheesy2 --prove
      sdpoly asymptotics --ratios 320
    """
    from sdpoly.asymptotics import constants, has_formula, ratios  # mpmath is slow to import

    if bare is not None:
        n = bare if bare.isdigit() and len(bare) < 9 else "30"
        raise InputError(
            f"asymptotics takes no size; type '--digits {n}' for decimal places, or '--ratios {n}'"
            " for the ratios up to that area"
        )
    subject = Subject(**options.given(asked))
    out = output.Output(run, form, path, no_header, output.ANY_TABLE)
    about: dict[str, Value] = {"model": subject.model, "lattice": subject.lattice}
    if last:
        out.expect(last - 1)
        with run.working():
            table, certified = ratios(last, subject.model, subject.lattice, weight, digits, prove)
        about |= {"weight": str(weight), "certified": certified}
        flag = () if certified else ("estimate",)
        columns = ("area", "ratio", "amplitude") + (() if certified else ("status",))
        out.write(Report(about, columns, lambda: (row + flag for row in table), "ratios"))
    else:
        with run.working():
            found = constants(subject.model, subject.lattice, weight, digits, prove)
        certified = found.certified
        values = {name: x for name, x in asdict(found).items() if isinstance(x, str)}
        radius = values.pop("radius", None)
        rows: list[Row] = [*values.items(), ("certified", "true" if certified else "false")]
        if not certified:
            rows.append(("status", "estimate"))
        about |= {"weight": str(weight), "certified": certified, **values}
        out.write(Report(about, ("quantity", "value"), lambda: rows, None))
        if certified and out.format == "table":
            disc = f"|q| <= {radius or 'pole'}"
            run.hint(f"Proved: the pole is simple, and the only singularity in {disc}.")
    if not certified:
        why = "the proof did not go through" if has_formula(subject) else "--prove asks for a proof"
        run.hint(f"These are estimates, with only the digits that have settled: {why}.")
