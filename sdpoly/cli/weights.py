"""Define the option --weight, which is W for the duplex columns, or NAME=W for any statistic."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

import click

from sdpoly.cli.messages import say
from sdpoly.cli.options import Decorator, Whole, refusal
from sdpoly.errors import InputError
from sdpoly.formats import numerals
from sdpoly.models.statistics import DUPLEX, STATISTICS, Statistic
from sdpoly.models.weights import Weight, Weights
from sdpoly.request import require_choice

T = TypeVar("T")

HELP = (
    "Count a polyomino W^k times, where k is its number of duplex columns, or its statistic NAME:"
    " width, half-perimeter or contacts. Repeat it for several."
)


class Curve(NamedTuple):
    """Several sets of weights, which differ only in the weight on one statistic."""

    points: list[Weights]
    along: Statistic | None = None  # which is None if there is just one point


def _by_statistic(texts: tuple[str, ...], read: Callable[[str], T]) -> dict[Statistic, T]:
    found: dict[Statistic, T] = {}
    for text in texts:
        name, equals, number = text.rpartition("=")
        by = STATISTICS[require_choice("statistic", name.strip(), STATISTICS)] if equals else DUPLEX
        value = read(number)
        if found.get(by, value) != value:
            say(f"warning: --weight is given more than once; only the last, {text!r:.60}, counts")
        found[by] = value
    return found


def _together(given: dict[Statistic, Weight]) -> Weights:
    weights = Weights()
    for by, weight in given.items():
        weights = weights.having(by, weight)
    return weights


def _fraction(text: str, param: click.Parameter) -> Weight:
    with suppress(ValueError, OverflowError):
        if (weight := numerals.rational(text)) >= 0:
            return weight
    raise refusal(param, "a number from 0, such as 2, 0.5 or 1/2", text)


def _whole(_: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> Weights | None:
    kind = Whole(advice=" (for a fraction or a list, use asymptotics --weight, or coeffs --by)")
    given = _by_statistic(texts, lambda text: kind.convert(text, param, None))
    return _together(given) if given else None


def _fractions(_: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> Weights:
    return _together(_by_statistic(texts, lambda text: _fraction(text, param)))


def _curve(_: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> Curve:
    given = _by_statistic(texts, lambda text: [_fraction(x, param) for x in text.split(",")])
    first = _together({by: values[0] for by, values in given.items()})
    listed = [by for by, values in given.items() if len(values) > 1]
    if not listed:
        return Curve([first])
    along, *others = listed
    if others:
        raise InputError("--weight takes a list for only one statistic; give the others one value")
    return Curve([first.having(along, weight) for weight in dict.fromkeys(given[along])], along)


def _option(name: str, callback: Callable[..., object], more: str = "") -> Decorator[Any]:
    text, metavar = HELP + more, "[NAME=]W"
    return click.option(
        "--weight", name, multiple=True, callback=callback, metavar=metavar, help=text
    )


whole: Decorator[Any] = _option("weights", _whole)
fractions: Decorator[Any] = _option("weights", _fractions, " W may be a fraction.")
curve: Decorator[Any] = _option("curve", _curve, " W may be a fraction, or a list such as 1,3/2,2.")
