"""Define the options that commands share, so that each means the same everywhere."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from typing import Any, TypeVar

import click

from sdpoly import engines
from sdpoly.errors import InputError, LimitError
from sdpoly.formats import numerals
from sdpoly.models.rules import LATTICES, NAMES, SIZES, some_models
from sdpoly.models.statistics import STATISTICS
from sdpoly.request import Subject, spelling

F = TypeVar("F", bound=Callable[..., Any])
Decorator = Callable[[F], F]

HUGE = 10**30


class Whole(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """The type of an option that takes a whole number.

    A size that is too long to write out is passed on as HUGE. It is then refused with the largest
    size that fits.
    """

    name = "integer"

    def __init__(self, least: int | None = None, is_size: bool = False, advice: str = "") -> None:
        self.least, self.is_size, self.advice = least, is_size, advice

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        text = str(value)
        takes = "a whole number" + ("" if self.least is None else f" from {self.least}")
        try:
            number = numerals.whole(text)
            if self.least is None or number >= self.least:
                return min(number, HUGE) if self.is_size else number
        except OverflowError:
            if self.is_size and not text.startswith("-"):
                return HUGE
            takes += f" with at most {numerals.MOST_DIGITS:,} digits"
        except ValueError:
            takes += self.advice or ", such as 320, 10_000 or 1e4"
        raise refusal(param, takes, text)


class Name(click.Choice):  # type: ignore[type-arg, unused-ignore]
    """The type of an option that takes one of some names. `advice` says what to type for others."""

    def __init__(self, choices: Sequence[str], advice: dict[str, str] | None = None) -> None:
        super().__init__(choices)
        self.advice = advice or {}

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if advice := self.advice.get(spelling(value)):
            raise InputError(f"{value!r} is not among the choices; type {advice}")
        same = (choice for choice in self.choices if spelling(choice) == spelling(value))
        return super().convert(next(same, value), param, ctx)


def memory_size(context: click.Context, param: click.Parameter, text: str | None) -> int | None:
    """Return the bytes in a size such as 8G or 8GiB, where K, M, G and T are powers of 1024."""
    if text is None:
        return None
    if typed := re.fullmatch(r"(.+?) ?(?:([KMGT])I?)?B?", text.strip().upper()):
        with suppress(ValueError, OverflowError):
            size = numerals.rational(typed[1]) * 1024 ** " KMGT".index(typed[2] or " ")
            if size >= 1:
                return int(min(size, HUGE))
    raise refusal(param, "a size such as 512M or 8G", text)


def refusal(param: click.Parameter | None, takes: str, text: str) -> InputError:
    """Return the error that says what a parameter takes, and that this text is not such."""
    name = param.opts[-1] if isinstance(param, click.Option) else "N"
    return InputError(f"{name} takes {takes}, not {text[:40]!r}")


def together(*decorators: Decorator[F]) -> Decorator[F]:
    """Combine several decorators into one."""

    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def choice(flag: str, choices: Sequence[str], text: str, **advice: str) -> Decorator[F]:
    """Make an option that takes one of some names, of which the first is the default."""
    kind = Name(choices, advice)
    return click.option(flag, type=kind, metavar="NAME", help=_listed(text, choices))


def _listed(text: str, choices: Sequence[str]) -> str:
    return f"{text}: {choices[0]} (default), {', '.join(choices[1:])}."


def size(flag: str, name: str, metavar: str, least: int, text: str, **more: Any) -> Decorator[F]:
    """Make an option that takes a size. `flag` may be several, as in "-n --degree"."""
    kind = Whole(least, is_size=True)
    return click.option(*flag.split(), name, type=kind, metavar=metavar, help=text, **more)


def require_start(start: int | None, degree: int) -> None:
    """Raise InputError if --from is past the degree."""
    if start and start > degree:
        raise InputError(f"--from is past the degree, {degree}; give --degree {start} or more")


@contextmanager
def naming(label: str) -> Iterator[None]:
    """Put a label, such as the name of a model, before the message of a LimitError inside."""
    try:
        yield
    except LimitError as error:
        raise LimitError(f"{label}: ", error.words) from None


def one_size(*typed: int | None) -> int | None:
    """Return the one size among those typed, or None. Raise InputError if two differ."""
    if len(sizes := {*typed} - {None}) > 1:
        raise InputError("the size is given twice, and differently; give it once")
    return sizes.pop() if sizes else None


def degree(text: str, bare: bool = True) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make the options -n, --degree and --area, and perhaps a bare N, which all set `degree`."""

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def command(degree: int | None, area: int | None, n: int | None = None, **rest: Any) -> Any:
            degree = one_size(degree, area, n)
            if area and rest.get("size") not in (None, "area"):
                raise InputError(f"with --size {rest['size']} the size is no area; give --degree")
            return function(degree=degree, **rest)

        argument = click.argument("n", type=Whole(1, is_size=True), required=False, metavar="[N]")
        flags: Decorator[Any] = together(
            size("-n --degree", "degree", "N", 1, text),
            size("--area", "area", "N", 1, "The same as --degree, where the size is an area."),
        )
        decorated: Callable[..., Any] = flags(argument(command) if bare else command)
        return decorated

    return apply


def by_area(refusal: Callable[[str], str]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a hidden --size that refuses all but area, in the words that `refusal` gives."""

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def command(size: str | None, **rest: Any) -> Any:
            if size not in (None, "area"):
                raise InputError(refusal(Subject(model=rest["model"] or "simplex-duplex").model))
            return function(**rest)

        return click.option("--size", type=Name([*SIZES, "perimeter"]), hidden=True)(command)

    return apply


def no_growth(model: str) -> str:
    """Say why the model has no growth constant by half-perimeter."""
    if model == "column-convex":
        return (
            "by half-perimeter, column-convex counts are not amplitude*growth^n: their series has a"
            " branch point, which adds a power of n; leave out --size"
        )
    return (
        "by half-perimeter there is no growth constant: holes make the counts grow faster than any"
        " exponential, so the series diverges; leave out --size"
    )


def model_names(context: click.Context, param: click.Parameter, typed: str) -> list[str]:
    """List the models that start with what was typed, for the shell's completion."""
    return [name for name in some_models([1, 2]) if name.startswith(typed)]


def given(options: dict[str, Any]) -> dict[str, Any]:
    """Return the options that were typed, under the names that a Subject has for them."""
    return {name: value for name, value in options.items() if value is not None}


start: Decorator[Any] = size("--from", "start", "M", 1, "Start at size M.")
statistic = Name(
    list(STATISTICS),
    {
        "perimeter": "'--by half-perimeter'",
        "area": "'--by half-perimeter', with no --size, to count by area and half-perimeter",
    },
)
by = click.option(
    "--by",
    type=statistic,
    metavar="NAME",
    help="Split each count by a statistic: duplex (the number of duplex columns), width (that of"
    " all columns), half-perimeter, or contacts (the edges that two cells share).",
)
duplex = click.option(
    "--duplex", type=Whole(0), metavar="K", help="Count only those with exactly K duplex columns."
)
modulus = click.option(
    "--mod", "modulus", type=Whole(2), metavar="M", help="Give the counts modulo M."
)
lattice: Decorator[Any] = choice("--lattice", list(LATTICES), "Shape of a cell")
family: Decorator[Any] = together(
    click.option(
        "--model",
        shell_complete=model_names,
        metavar="NAME",
        help=f"{_listed('Which polyominoes', NAMES)} R and M stand for whole numbers, as in"
        " cheesy2. 'sdpoly models' defines them all.",
    ),
    lattice,
)
engine: Decorator[Any] = together(
    choice("--size", SIZES, "What the size of a polyomino is", perimeter="'--size half-perimeter'"),
    choice(
        "--method", ["auto", *engines.FOLDERS], "Which way of counting, to check one by another"
    ),
)
offset: Decorator[Any] = click.option(
    "--offset", type=Whole(0), metavar="K", help="A b-file's first term has index K."
)
