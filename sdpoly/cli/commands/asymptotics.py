"""Define `sdpoly asymptotics`, which prints the constants of the counts at large areas."""

from collections.abc import Iterable
from contextlib import nullcontext
from math import ceil
from typing import TYPE_CHECKING, Any, NamedTuple

import click
from gmpy2 import mpq, mpz

from sdpoly.cli import options, output, sections, weights
from sdpoly.cli.messages import say
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.report import Record, Report, Value
from sdpoly.models.statistics import DUPLEX, MOMENTS, STATISTICS, Statistic
from sdpoly.request import Subject
from sdpoly.runtime import progress

if TYPE_CHECKING:
    from sdpoly.asymptotics.question import Question

GROWTH = ("growth", "amplitude", "pole")
CONSTANTS = (*GROWTH, *MOMENTS)
DIGIT_FORMATS = ("list", "bfile")  # in which the OEIS takes a constant
FORMATS = (*output.ANY_TABLE, *DIGIT_FORMATS)
FAILED = "the proof did not go through"
NO_PROOF = "no proof of them is built in"
POINT_SECONDS = 1  # for each point of a curve, until the bar has timed the first


@click.command(cls=sections.Command)
@click.argument("names", nargs=-1, metavar="[NAME]...", shell_complete=options.model_names)
@options.size(
    "--digits", "digits", "D", 0, "Print D decimal places, at most 10,000. Default: 12.", default=12
)
@weights.curve
@click.option("--prove", is_flag=True, help="Print only proved digits, or else fail and say why.")
@click.option(
    "--constant",
    type=options.Name(CONSTANTS),
    metavar="NAME",
    help=f"Print one constant alone: {', '.join(CONSTANTS)}. With --format list or bfile, print"
    " its digits as the OEIS wants them, cut off and not rounded.",
)
@options.size("--poles", "count", "K", 1, "Print the K poles nearest to 0, with their amplitudes.")
@click.option(
    "--by",
    type=options.statistic,
    metavar="NAME",
    help="Print the mean and the variance, per cell, of a statistic: duplex (the number of duplex"
    " columns), width (that of all columns), half-perimeter or contacts.",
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
    curve: weights.Curve,
    prove: bool,
    constant: str | None,
    count: int | None,
    by: str | None,
    last: int | None,
    form: str | None,
    path: str | None,
    no_header: bool,
    **asked: Any,
) -> None:
    """Find the constants in a(n) ~ amplitude * growth^n.

    Here a(n) is the count for area n. The pole is 1/growth, which is the singularity of the
    generating function that is nearest to 0. With the NAMEs of models, each gets a row of a table.

    Where "certified" is true, the run proved every digit, and otherwise the values are estimates.
    Simplex-duplex and column-convex are always proved. The other models take longer to prove, so
    they need --prove.

    \b
    Examples:
      sdpoly asymptotics --digits 50
      sdpoly asymptotics --weight 1/2 --lattice hex
      sdpoly asymptotics column-convex cheesy1 cheesy2 --prove
      sdpoly asymptotics --constant growth --digits 100 --format bfile
      sdpoly asymptotics --poles 9
      sdpoly asymptotics --by width
      sdpoly asymptotics --weight contacts=1,2,3 --digits 6
      sdpoly asymptotics --ratios 320
    """
    from sdpoly.asymptotics.question import Question  # which is slow to import

    subjects = _subjects(names, options.given(asked))
    questions = [
        Question(x.model, x.lattice, at, digits, prove) for x in subjects for at in curve.points
    ]
    forms = {"--constant": constant, "--poles": count, "--ratios": last, "--by": by}
    _require_one_form([flag for flag, value in forms.items() if value], len(questions))
    named_format = form or output.EXTENSIONS.get(output.extension(path))
    if named_format in DIGIT_FORMATS and not constant:
        raise InputError(f"{named_format} is for the digits of one constant; give --constant NAME")
    # A bare number is a sequence of one term.
    out = output.Output(form, path, no_header, FORMATS, default="terms" if constant else None)

    if last:
        _ratios(run, out, questions[0], last)
    elif count:
        _poles(run, out, questions[0], count)
    elif constant and out.format in DIGIT_FORMATS:
        _digits(run, out, questions[0], constant)
    elif constant:
        _one_model(run, out, questions[0], MOMENTS.get(constant), constant)
    elif names or curve.along:
        _several(run, out, questions, STATISTICS.get(by or ""), curve.along)
    else:
        _one_model(run, out, questions[0], STATISTICS.get(by or ""))


def _require_one_form(flags: list[str], rows: int) -> None:
    if len(flags) > 1:
        raise InputError(f"{flags[0]} and {flags[1]} exclude one another; give one of them")
    if flags and flags != ["--by"] and rows > 1:
        raise InputError(
            f"{flags[0]} is for one model and weight; give one, or leave out {flags[0]}"
        )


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


class Found(NamedTuple):
    """Some constants of one model by their names, and what is to be said of them."""

    values: dict[str, str]
    certified: bool
    remark: str  # what was proved, or why they are estimates


def _found(question: "Question", by: Statistic | None) -> Found:
    """Return the growth constants, or with `by` the mean and the variance."""
    if by:
        mean, variance, certified = question.mean_and_variance(by)
        values = dict(zip(by.moments, (mean, variance), strict=True))
        why = FAILED if question.proves_means(by) else NO_PROOF
        return Found(values, certified, "Every digit is proved." if certified else why)
    found = question.constants()
    values = {name: text for name in CONSTANTS if (text := getattr(found, name, None))}
    error = "O(c^n), for some c less than growth"
    if found.radius:
        error = _error_term(found.radius, mpq(found.growth))
    proved = f"Proved: a(n) = amplitude * growth^n + {error}."
    return Found(values, found.certified, proved if found.certified else _why_estimated(question))


def _one_model(
    run: Run, out: output.Output, question: "Question", by: Statistic | None, constant: str = ""
) -> None:
    """Print a row for each constant, or for the one that is named."""
    with run.working():
        values, certified, remark = _found(question, by)
    values = {constant: values[constant]} if constant else values
    rows: list[Record] = [*values.items()]
    if out.format != "terms":
        rows.append(("certified", certified))
        rows += [] if certified else [("status", "estimate")]
    about = {**_about(question), "certified": certified, **values}
    out.write(Report(about, ("quantity", "value"), lambda: rows, key=None, is_flush_left=True))
    if not certified and out.format == "terms":  # which has no room to say so
        say(f"warning: {constant} is an estimate, with only the digits that have settled: {remark}")
    elif not certified:
        _say_estimated(run, remark)
    elif out.format == "table":
        run.hint(remark)
    _say_if_short(run, question, values.items())


def _several(
    run: Run,
    out: output.Output,
    questions: "list[Question]",
    by: Statistic | None,
    along: Statistic | None,
) -> None:
    """Print a row for each model, or if the weight `along` varies, for each model and weight."""
    keys = [(x.model, str(x.weights.on(along))) if along else (x.model,) for x in questions]
    labels = [f" at {along.name}=".join(key) if along else key[0] for key in keys]
    found = []
    with run.working():
        for question, label in zip(questions, labels, strict=True):
            with options.naming(label):
                if by:
                    question.require_means(by)
                else:
                    question.require_room()
        if along:  # the bar then shows the whole curve, and not each of its points afresh
            progress.plan(dict.fromkeys(labels, POINT_SECONDS))
        for question, label in zip(questions, labels, strict=True):
            with options.naming(label), progress.stage(label) if along else nullcontext():
                found.append(_found(question, by))
    names = by.moments if by else GROWTH
    rows = [
        (*key, *(x.values[name] for name in names), x.certified)
        for key, x in zip(keys, found, strict=True)
    ]
    varied = ("model", along.weight_column) if along else ("model",)
    about = {name: value for name, value in _about(questions[0]).items() if name not in varied}
    columns = (*varied, *names, "certified")
    report = Report(about, columns, lambda: rows, key="models", is_flush_left=True)
    out.write(report._replace(is_grid=True, labels=len(varied)))
    if estimated := [x for x in found if not x.certified]:
        _say_estimated(run, estimated[0].remark, "The rows that are not certified")
    for question, (values, _, _) in zip(questions, found, strict=True):
        _say_if_short(run, question, ((name, values[name]) for name in names))


def _digits(run: Run, out: output.Output, question: "Question", constant: str) -> None:
    with run.working():
        digits, offset = question.digits_of(constant)
    rows = [(index, mpz(digit)) for index, digit in enumerate(digits, offset)]
    out.write(Report({}, ("index", "digit"), lambda: rows))
    if out.format == "list":
        run.hint(f"note: the offset for the OEIS is {offset}")


def _poles(run: Run, out: output.Output, question: "Question", count: int) -> None:
    with run.working():
        rows, radius = question.poles(count)
    about = {**_about(question), "certified": True}
    out.write(Report(about, rows[0]._fields, lambda: rows, key="poles"))
    if out.format == "table":
        error = _error_term(radius, 1 / (mpq(rows[-1].modulus) or mpq(radius)))
        run.hint(f"Proved: a(n) = the sum of amplitude / pole^n + {error}.")
    parts = (max(row.amplitude_re, row.amplitude_im, key=lambda x: abs(mpq(x))) for row in rows)
    _say_if_short(run, question, [("pole", rows[0].modulus), *(("amplitude", x) for x in parts)])


def _ratios(run: Run, out: output.Output, question: "Question", last: int) -> None:
    out.expect(last - 1)
    with run.working():
        table, certified = question.ratios(last)
    status = () if certified else ("estimate",)
    columns = ("area", "ratio", "amplitude") + (() if certified else ("status",))
    about = {**_about(question), "certified": certified}
    out.write(Report(about, columns, lambda: (row + status for row in table), key="ratios"))
    if not certified:
        _say_estimated(run, _why_estimated(question), "The ratios are exact, but the amplitudes")
    _say_if_short(run, question, (("amplitude", row.amplitude) for row in table))


def _about(question: "Question") -> dict[str, Value]:
    given = {DUPLEX: question.weights.duplex, **question.weights.given}
    said = {by.weight_column: str(weight) for by, weight in given.items()}
    return {"model": question.model, "lattice": question.lattice, **said}


def _why_estimated(question: "Question") -> str:
    if not question.weights.is_on_duplex_alone:
        return NO_PROOF
    return FAILED if question.has_formula else "--prove asks for a proof"


def _say_estimated(run: Run, why: str, which: str = "These") -> None:
    run.hint(f"{which} are estimates, with only the digits that have settled: {why}.")


def _say_if_short(run: Run, question: "Question", values: Iterable[tuple[str, str]]) -> None:
    """Warn if these named decimals have fewer places than were asked for, or hint if one shows 0.

    The warning is given even in a quiet run, since a script may not count the places.
    """
    named = [*values]
    truly_zero = DUPLEX.moments if question.subject.simplest().model == "column-convex" else ()
    zeros = [x for x, text in named if not text.strip("-0.") and x not in truly_zero]
    if shortfall := question.shortfall(named):
        say(f"warning: {shortfall}")
    elif zeros:
        run.hint(f"note: {zeros[0]} is not 0, but rounds to it; raise --digits to see it")


def _error_term(radius: str, last_growth: mpq) -> str:
    """Write O(1/Rⁿ) also with 1/R rounded up, and to enough places to be below the last growth."""
    from sdpoly.asymptotics.decimals import decimal

    for places in range(2, len(radius) + 2):
        scaled = mpz(ceil(10**places / mpq(radius)))
        if scaled < last_growth * 10**places:
            break
    return f"O(1/{radius}^n), and so O({decimal(scaled, places)}^n)"
