"""The options that commands share. Each is defined once, so it means the same everywhere."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar

import click

from sdpoly import engines
from sdpoly.errors import InputError
from sdpoly.formats import numerals
from sdpoly.models import LATTICES, NAMES, SIZES, some_models
from sdpoly.request import FIRST_ENTRY, Subject, spelling

F = TypeVar("F", bound=Callable[..., Any])
Decorator = Callable[[F], F]

HUGE = 10**30


class Whole(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    """A whole number. A size too long to write out is passed on as just huge, to be refused with
    the largest that fits."""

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
            takes += self.advice or ", such as 320, 10_000, 1e4 or 10^4"
        raise refusal(param, takes, text)


class Name(click.Choice):  # type: ignore[type-arg, unused-ignore]
    """One of some names, in any letter case. `advice` says what to type for some others."""

    def __init__(self, choices: Sequence[str], advice: dict[str, str] | None = None) -> None:
        super().__init__(choices)
        self.advice = advice or {}

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if advice := self.advice.get(spelling(value)):
            raise InputError(f"{value!r} is not among the choices; type {advice}")
        same = (choice for choice in self.choices if choice.lower() == spelling(value))
        return super().convert(next(same, value), param, ctx)


def memory_size(context: click.Context, param: click.Parameter, text: str | None) -> int | None:
    """In bytes. K, M, G and T are powers of 1024, with or without B or iB."""
    if text is None:
        return None
    if typed := re.fullmatch(r"(.+?) ?(?:([KMGT])I?)?B?", text.strip().upper()):
        with suppress(ValueError, OverflowError):
            size = numerals.rational(typed[1]) * 1024 ** " KMGT".index(typed[2] or " ")
            if size >= 1:
                return int(min(size, HUGE))
    raise refusal(param, "a size such as 512M or 8G", text)


def refusal(param: click.Parameter | None, takes: str, text: str) -> InputError:
    name = param.opts[-1] if isinstance(param, click.Option) else "N"
    return InputError(f"{name} takes {takes}, not {text[:40]!r}")


def together(*decorators: Decorator[F]) -> Decorator[F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def choice(flag: str, choices: Sequence[str], text: str, **advice: str) -> Decorator[F]:
    kind = Name(choices, advice)
    return click.option(flag, type=kind, metavar="NAME", help=_listed(text, choices))


def _listed(text: str, choices: Sequence[str]) -> str:
    return f"{text}: {choices[0]} (default), {', '.join(choices[1:])}."


def size(flag: str, name: str, metavar: str, least: int, text: str, **more: Any) -> Decorator[F]:
    kind = Whole(least, is_size=True)
    return click.option(*flag.split(), name, type=kind, metavar=metavar, help=text, **more)


def one_size(*typed: int | None) -> int | None:
    if len(sizes := {*typed} - {None}) > 1:
        raise InputError("the size is given twice, and differently; give it once")
    return sizes.pop() if sizes else None


def degree(text: str, bare: bool = True) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """The size, typed with -n, --degree or --area, or `bare`. The command gets it as `degree`."""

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
            size("--area", "area", "N", 1, "The same, where the size is an area."),
        )
        decorated: Callable[..., Any] = flags(argument(command) if bare else command)
        return decorated

    return apply


def by_area(refusal: Callable[[str], str]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """A --size that is only there to be refused, with what `refusal` says for the model."""

    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def command(size: str | None, **rest: Any) -> Any:
            if size not in (None, "area"):
                raise InputError(refusal(Subject(model=rest["model"] or "simplex-duplex").model))
            return function(**rest)

        return click.option("--size", type=Name([*SIZES, "perimeter"]), hidden=True)(command)

    return apply


def no_growth(model: str) -> str:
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
    """For the shell's completion."""
    return [name for name in some_models([1, 2]) if name.startswith(typed)]


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that were typed, under the names that a Subject has for them."""
    typed = {name: value for name, value in options.items() if value is not None}
    if len(clash := [f"--{name}" for name in ("by", "duplex", "weight") if name in typed]) > 1:
        raise InputError(f"{' and '.join(clash)} exclude one another; give one of them")
    return typed


by = click.option(
    "--by",
    type=Name(list(FIRST_ENTRY)),
    help="The triangle by size and duplex columns, or all columns.",
)
duplex = click.option(
    "--duplex", type=Whole(0), metavar="K", help="Only polyominoes with exactly K duplex columns."
)
weight = click.option(
    "--weight",
    type=Whole(advice=" (for a fraction, use asymptotics --weight, or coeffs --by duplex)"),
    metavar="W",
    help="G(q,W): a polyomino with k duplex columns counts W^k times.",
)
modulus = click.option("--mod", "modulus", type=Whole(2), metavar="M", help="Residues modulo M.")
lattice: Decorator[Any] = choice("--lattice", list(LATTICES), "Shape of a cell")
family: Decorator[Any] = together(
    click.option(
        "--model",
        shell_complete=model_names,
        metavar="NAME",
        help=f"{_listed('Which polyominoes', NAMES)} R and M are levels, as in cheesy2.",
    ),
    lattice,
)
engine: Decorator[Any] = together(
    choice("--size", SIZES, "What the degree measures", perimeter="'--size half-perimeter'"),
    choice("--method", ["auto", *engines.FOLDERS], "Engine"),
)
counting: Decorator[Any] = together(by, duplex, weight, modulus, family, engine)
offset: Decorator[Any] = click.option(
    "--offset", type=Whole(0), metavar="K", help="A b-file's first term has index K."
)
