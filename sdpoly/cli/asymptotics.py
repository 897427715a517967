"""The command `sdpoly asymptotics`, which prints growth constants in four forms."""

from dataclasses import asdict
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import click
from gmpy2 import mpz

from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats import numerals
from sdpoly.formats.report import Record, Report, Value
from sdpoly.request import Subject

if TYPE_CHECKING:
    from sdpoly.asymptotics import Question
    from sdpoly.results import Asymptotics

CONSTANTS = ("growth", "amplitude", "pole", "duplex_mean", "duplex_variance")
DIGIT_FORMATS = ("list", "bfile")  # in which the OEIS takes a constant
FORMATS = (*output.ANY_TABLE, *DIGIT_FORMATS)


def _weight(context: click.Context, param: click.Parameter, text: str) -> Fraction:
    try:
        if (weight := numerals.rational(text)) >= 0:
            return Fraction(int(weight.numerator), int(weight.denominator))
    except (ValueError, OverflowError):
        pass
    raise options.refusal(param, "a number from 0, such as 2, 0.5 or 1/2", text)


@click.command()
@click.argument("names", nargs=-1, metavar="[NAME]...", shell_complete=options.model_names)
@options.size(
    "--digits", "digits", "D", 0, "Print D decimal places, at most 10,000. Default: 12.", default=12
)
@click.option(
    "--weight",
    default="1",
    callback=_weight,
    metavar="W",
    help="Count a polyomino with k duplex columns W^k times. W may be a fraction, such as 1/2.",
)
@click.option("--prove", is_flag=True, help="Print only proved digits, or else fail and say why.")
@click.option(
    "--constant",
    type=options.Name(CONSTANTS),
    metavar="NAME",
    help=f"Print one constant alone: {', '.join(CONSTANTS)}. With --format list or bfile, print"
    " its digits as the OEIS wants them, cut off and not rounded.",
)
@options.size(
    "--ratios", "last", "N", 2, "Print a(n)/a(n-1) and a(n)/growth^n instead, for n up to N."
)
@options.family
@options.by_area(options.no_growth)
@output.options(FORMATS)
@long_command
def asymptotics(
    run: Run,
    names: tuple[str, ...],
    digits: int,
    weight: Fraction,
    prove: bool,
    constant: str | None,
    last: int | None,
    form: str | None,
    path: str | None,
    no_header: bool,
    **asked: Any,
) -> None:
    """Find the constants in a(n) ~ amplitude * growth^n.

    Here a(n) is the count for area n. The pole is 1/growth, which is the singularity of the
    generating function that is nearest to 0. With the NAMEs of models, each gets a row of a table.

    For simplex-duplex and column-convex, the run proves every digit that it prints. The other
    models take longer to prove, so they need --prove. Where "certified" is false, the values are
    estimates.

    \b
    Examples:
      sdpoly asymptotics --digits 50
      sdpoly asymptotics --weight 1/2 --lattice hex
      sdpoly asymptotics column-convex cheesy1 cheesy2 --prove
      sdpoly asymptotics --constant growth --digits 100 --format bfile
      sdpoly asymptotics --ratios 320
    """
    from sdpoly.asymptotics import Question  # mpmath is slow to import

    subjects = _subjects(names, options.given(asked))
    questions = [Question(x.model, x.lattice, weight, digits, prove) for x in subjects]
    if constant and last:
        raise InputError("--constant and --ratios exclude one another; give one of them")
    if (constant or last) and len(questions) > 1:
        flag = "--constant" if constant else "--ratios"
        raise InputError(f"{flag} is for one model; name one, or leave out {flag}")
    named_format = form or output.EXTENSIONS.get(output.extension(path))
    if named_format in DIGIT_FORMATS and not constant:
        raise InputError(f"{named_format} is for the digits of one constant; give --constant NAME")
    if constant and not named_format:  # a bare number is a sequence of one term
        form = output.by_default("terms", path, run)
    out = output.Output(run, form, path, no_header, (*FORMATS, "terms"))

    if last:
        _ratios(run, out, questions[0], last)
    elif names and not constant:
        _several_models(run, out, questions)
    elif constant and out.format in DIGIT_FORMATS:
        _digits(run, out, questions[0], constant)
    else:
        _one_model(run, out, questions[0], constant)


def _subjects(names: tuple[str, ...], given: dict[str, Any]) -> list[Subject]:
    for name in names:
        if name[:1].isdigit():
            n = name if name.isdigit() and len(name) < 9 else "30"
            raise InputError(
                f"asymptotics takes no size; type '--digits {n}' for decimal places, or"
                f" '--ratios {n}' for the ratios up to that area"
            )
    if names and "model" in given:
        raise InputError("models are named both bare and by --model; name them all bare")
    return [*dict.fromkeys(Subject(**given, model=x) for x in names)] or [Subject(**given)]


def _one_model(run: Run, out: output.Output, question: "Question", constant: str | None) -> None:
    """Print a row for each constant, or for the one that is named."""
    if constant:
        question.require_constant(constant)
    with run.working():
        found = question.constants()
    values = {x: text for x, text in asdict(found).items() if text and x in CONSTANTS}
    values = {constant: values[constant]} if constant else values
    rows: list[Record] = [*values.items()]
    if out.format != "terms":
        rows.append(("certified", found.certified))
        rows += [] if found.certified else [("status", "estimate")]
    about = {**_about(question), "certified": found.certified, **values}
    out.write(Report(about, ("quantity", "value"), lambda: rows, key=None, is_flush_left=True))
    if not found.certified:
        _say_estimated(run, question)
    elif out.format == "table":
        run.hint(_what_was_proved(found))


def _several_models(run: Run, out: output.Output, questions: "list[Question]") -> None:
    rows: list[Record] = []
    with run.working():
        for question in questions:
            with options.naming(question.model):
                question.require_room()
        for question in questions:
            with options.naming(question.model):
                found = question.constants()
            rows.append(
                (question.model, found.growth, found.amplitude, found.pole, found.certified)
            )
    about = {name: value for name, value in _about(questions[0]).items() if name != "model"}
    columns = ("model", "growth", "amplitude", "pole", "certified")
    out.write(Report(about, columns, lambda: rows, key="models", is_grid=True, is_flush_left=True))
    estimated = [question for question, row in zip(questions, rows, strict=True) if not row[-1]]
    if estimated:
        _say_estimated(run, estimated[0], "The rows that are not certified")


def _digits(run: Run, out: output.Output, question: "Question", constant: str) -> None:
    with run.working():
        digits, offset = question.digits_of(constant)
    rows = [(index, mpz(digit)) for index, digit in enumerate(digits, offset)]
    out.write(Report({}, ("index", "digit"), lambda: rows))
    if out.format == "list":
        run.hint(f"note: the offset for the OEIS is {offset}")


def _ratios(run: Run, out: output.Output, question: "Question", last: int) -> None:
    out.expect(last - 1)
    with run.working():
        table, certified = question.ratios(last)
    status = () if certified else ("estimate",)
    columns = ("area", "ratio", "amplitude") + (() if certified else ("status",))
    about = {**_about(question), "certified": certified}
    out.write(Report(about, columns, lambda: (row + status for row in table), key="ratios"))
    if not certified:
        _say_estimated(run, question, "The ratios are exact, but the amplitudes")


def _about(question: "Question") -> dict[str, Value]:
    return {"model": question.model, "lattice": question.lattice, "weight": str(question.weight)}


def _say_estimated(run: Run, question: "Question", which: str = "These") -> None:
    why = "the proof did not go through" if question.has_formula else "--prove asks for a proof"
    run.hint(f"{which} are estimates, with only the digits that have settled: {why}.")


def _what_was_proved(found: "Asymptotics") -> str:
    if found.radius:
        return f"Proved: a(n) = amplitude * growth^n + O(1/{found.radius}^n)."
    return "Proved: a(n) = amplitude * growth^n + O(c^n), for some c less than growth."
