"""Offer the public functions, each of which imports its engine only when it is called.

`weight` is that of a duplex column, or a mapping from statistics to their weights, such as
{"contacts": 2}.
`model`, `lattice`, `size` and `method` take the names that the command line does. `threads` caps
the threads used, and never changes a result. An integer may be of any type with `__index__`,
such as numpy's, Sage's or gmpy2's. A bad argument raises `InputError`, a request that cannot
finish `LimitError`, and a result that fails its own check `CheckError`.
"""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from sdpoly.errors import EstimateWarning, InputError
from sdpoly.results import Asymptotics, Check, MeanAndVariance, Pole, Ratio, Verdict

if TYPE_CHECKING:
    from fractions import Fraction

    from sdpoly.models.weights import Weight, Weights

    WholeWeights = int | Mapping[str, int]
    AnyWeights = int | Fraction | str | Mapping[str, int | Fraction | str]

MODEL, LATTICE = "simplex-duplex", "square"

P = ParamSpec("P")
T = TypeVar("T")


def _as_int(value: Any) -> Any:
    try:
        return value if isinstance(value, bool) else operator.index(value)
    except TypeError:
        return value


def _public(function: Callable[P, T]) -> Callable[P, T]:
    """Wrap a public function so that the caller's own settings cannot change its result.

    Other libraries' integers become `int`, because numpy's would overflow inside. The caller's
    gmpy2 context, with its precision and its traps, stays outside.
    """

    @wraps(function)
    def call(*args: Any, **named: Any) -> T:
        import gmpy2

        with gmpy2.context():
            return function(*map(_as_int, args), **{name: _as_int(x) for name, x in named.items()})

    return call


@_public
def coefficients(
    degree: int,
    *,
    weight: WholeWeights = 1,
    duplex: int | None = None,
    modulus: int | None = None,
    model: str = MODEL,
    lattice: str = LATTICE,
    size: str = "area",
    method: str = "auto",
    threads: int | None = None,
) -> list[int]:
    """Return the coefficients of q⁰ to q^degree in G(q, weight), so that entry n is for size n.

    With `duplex`, only the polyominoes with exactly that many duplex columns are counted.

    >>> coefficients(8)
    [0, 1, 2, 6, 19, 63, 216, 758, 2693]
    >>> coefficients(8, duplex=2)
    [0, 0, 0, 0, 0, 0, 0, 1, 17]
    >>> coefficients(5, weight={"contacts": 2})
    [0, 1, 4, 24, 160, 1136]
    """
    from sdpoly import counting
    from sdpoly.request import Request

    request = Request(
        degree,
        model=model,
        lattice=lattice,
        size=size,
        method=method,
        weights=_weights(weight),
        duplex=duplex,
        modulus=modulus,
    )
    with _using(threads):
        return _plain(counting.sequence(request))


@_public
def triangle(
    degree: int,
    *,
    by: str = "duplex",
    weight: WholeWeights = 1,
    modulus: int | None = None,
    model: str = MODEL,
    lattice: str = LATTICE,
    size: str = "area",
    method: str = "auto",
    threads: int | None = None,
) -> list[list[int]]:
    """Return the counts by size and duplex columns: entry [n][k] is for size n and k such columns.

    A row ends at its last count that is not zero, though that count's residue may be zero.

    With by="width", k is the number of all columns. With by="half-perimeter" it is half the number
    of boundary edges, and with by="contacts" the number of edges that two cells share. Every row
    starts at k = 0.

    >>> triangle(7)[5:]
    [[61, 2], [196, 20], [629, 128, 1]]
    >>> triangle(4, by="width")[4]
    [0, 1, 9, 8, 1]
    >>> triangle(4, by="half-perimeter")[4]
    [0, 0, 0, 0, 1, 18]
    """
    from sdpoly import counting
    from sdpoly.request import Request

    request = Request(
        degree,
        model=model,
        lattice=lattice,
        size=size,
        method=method,
        by=by,
        weights=_weights(weight),
        modulus=modulus,
    )
    with _using(threads):
        return [_plain(row) for row in counting.triangle(request)]


@_public
def term(
    area: int,
    *,
    weight: WholeWeights = 1,
    duplex: int | None = None,
    modulus: int | None = None,
    model: str = MODEL,
    lattice: str = LATTICE,
    size: str = "area",
    method: str = "auto",
    threads: int | None = None,
) -> int:
    """Return the count for one size, for some models far more quickly than `coefficients`.

    >>> term(12)
    432701
    """
    from sdpoly import counting
    from sdpoly.request import Request, require_whole

    require_whole("area", area, 1)
    request = Request(
        area,
        model=model,
        lattice=lattice,
        size=size,
        method=method,
        weights=_weights(weight),
        duplex=duplex,
        modulus=modulus,
    )
    with _using(threads):
        return int(counting.term(request))


@_public
def generating_function(
    *,
    weight: WholeWeights = 1,
    duplex: int | None = None,
    model: str = MODEL,
    lattice: str = LATTICE,
    threads: int | None = None,
) -> tuple[list[int], list[int]]:
    """Return the numerator and denominator of a rational series by area, in lowest terms, from q⁰.

    That is column-convex, cheesyM and cheesy-blocksM; any `duplex` column of simplex-duplex; and
    column 1 of every model but simplex-multiplex.

    >>> generating_function(model="column-convex")
    ([0, 1, -3, 3, -1], [1, -5, 7, -4])
    """
    from sdpoly.counting import generating
    from sdpoly.request import Subject

    subject = Subject(model=model, lattice=lattice, weights=_weights(weight), duplex=duplex)
    with _using(threads):
        top, bottom = generating.function(subject)
    return _plain(top), _plain(bottom)


@_public
def paper_series(
    name: str, degree: int, *, threads: int | None = None
) -> dict[tuple[int, ...], int]:
    """Return the terms of a series that the paper names, leaving out those that are zero.

    The keys are the exponents of (q, w), or of (q, t, w).

    >>> paper_series("DEN", 4)
    {(0, 0): 1, (1, 0): -5, (2, 0): 7, (3, 0): -4}
    """
    from sdpoly.engines.formula import named

    with _using(threads):
        return named.by_exponents(name, degree)


@_public
def growth_constants(
    digits: int = 12,
    *,
    weight: AnyWeights = 1,
    model: str = MODEL,
    lattice: str = LATTICE,
    threads: int | None = None,
    prove: bool = False,
) -> Asymptotics:
    """Return the constants in a(n) ~ amplitude·growthⁿ, correctly rounded if they are `certified`.

    With `prove`, they are certified for any model, or else `LimitError` gives the reason.

    >>> found = growth_constants(6)
    >>> found.growth, found.amplitude, found.certified
    ('3.522020', '0.119443', True)
    """
    from sdpoly.asymptotics.question import Question

    with _using(threads):
        question = Question(model, lattice, _weights(weight, _fraction), digits, prove)
        found = question.constants()
    _warn(question.shortfall((x, getattr(found, x)) for x in ("growth", "amplitude", "pole")))
    return found


@_public
def ratios(
    degree: int,
    digits: int = 12,
    *,
    weight: AnyWeights = 1,
    model: str = MODEL,
    lattice: str = LATTICE,
    threads: int | None = None,
    prove: bool = False,
) -> list[Ratio]:
    """Return a(n)/a(n-1) and a(n)/growthⁿ for areas 2 to `degree`, as in section 5 of the paper.

    The amplitudes are estimates where `growth_constants` are, and an `EstimateWarning` says so.

    >>> ratios(12, 4)[-1]
    Ratio(area=12, ratio='3.5483', amplitude='0.1188')
    """
    from sdpoly.asymptotics.question import Question

    with _using(threads):
        question = Question(model, lattice, _weights(weight, _fraction), digits, prove)
        found, certified = question.ratios(degree)
    if not certified:
        shortfall = question.shortfall(("amplitude", row.amplitude) for row in found)
        _warn(shortfall or f"the amplitudes for {question.model} are estimates")
    return found


@_public
def poles(
    count: int,
    digits: int = 12,
    *,
    weight: AnyWeights = 1,
    model: str = MODEL,
    lattice: str = LATTICE,
    threads: int | None = None,
) -> list[Pole]:
    """Return the poles of G(q, weight) that are nearest to 0, with their amplitudes.

    Every digit is proved, and so is that no pole is missing, or else `LimitError` gives the reason.
    A conjugate pair is never split, so there may be one more than `count`.

    >>> [(pole.pole_re, pole.pole_im) for pole in poles(2, 3)]
    [('0.284', '0.000'), ('0.372', '0.139'), ('0.372', '-0.139')]
    """
    from sdpoly.asymptotics.question import Question

    with _using(threads):
        return Question(model, lattice, _weights(weight, _fraction), digits).poles(count)[0]


@_public
def mean_and_variance(
    by: str,
    digits: int = 12,
    *,
    weight: AnyWeights = 1,
    model: str = MODEL,
    lattice: str = LATTICE,
    threads: int | None = None,
    prove: bool = False,
) -> MeanAndVariance:
    """Return the mean and the variance, per cell, of a statistic of a large polyomino.

    That is its number of "duplex" columns, its "width", its "half-perimeter", or its "contacts".

    >>> mean_and_variance("width", 4)
    MeanAndVariance(mean='0.3859', variance='0.1364', certified=True)
    """
    from sdpoly.asymptotics.question import Question
    from sdpoly.models.statistics import STATISTICS
    from sdpoly.request import require_choice

    with _using(threads):
        question = Question(model, lattice, _weights(weight, _fraction), digits, prove)
        found = question.mean_and_variance(STATISTICS[require_choice("by", by, STATISTICS)])
    _warn(question.shortfall([("the mean", found.mean), ("the variance", found.variance)]))
    return found


@_public
def self_test() -> list[Check]:
    """Run the checks of `sdpoly selftest` for a few seconds, and return the result of each."""
    from sdpoly.selftest import checks

    return list(checks.run())


@_public
def verify_file(
    path: str | os.PathLike[str],
    *,
    start: int | None = None,
    degree: int | None = None,
    offset: int | None = None,
    by: str | None = None,
    column: str | int | None = None,
    strict: bool = False,
    weight: WholeWeights | None = None,
    duplex: int | None = None,
    modulus: int | None = None,
    model: str | None = None,
    lattice: str | None = None,
    size: str | None = None,
    method: str | None = None,
    threads: int | None = None,
    input_format: str | None = None,
    allow_gaps: bool = False,
    grid: bool = False,
) -> Verdict:
    """Recompute every term in a file, and return the verdict.

    Where the file does not say what it counts, the arguments of `coefficients` and `triangle` do.
    `start` is the size of the first term of a bare list or a flattened triangle. With `degree`,
    every term up to that size must be there. `offset` is the index of a b-file's first term.
    `column` is the name of the column of counts, or its number from 1. With `strict`, a number
    that was not checked makes the outcome "unchecked". With `allow_gaps`, only the counts that are
    there are checked. `grid` says that a table with no header has a size and then its row.

    `input_format` names the file's form, such as "csv" or "list", and implies `strict`. A file
    that cannot be read raises `InputError`.
    """
    from sdpoly.verify.files import check_file
    from sdpoly.verify.options import FileOptions

    names = ("by", "weights", "duplex", "modulus", "model", "lattice", "size", "method")
    weights = None if weight is None else _weights(weight)
    values = (by, weights, duplex, modulus, model, lattice, size, method)
    counted = {name: value for name, value in zip(names, values, strict=True) if value is not None}
    column = None if column is None else str(column)
    options = FileOptions(
        counted, start, degree, offset, column, input_format, strict, allow_gaps, grid
    )
    with _using(threads):
        return check_file(path, options)


@_public
def polyominoes(
    area: int,
    limit: int | None = None,
    *,
    duplex: int | None = None,
    model: str = MODEL,
    lattice: str = LATTICE,
) -> list[list[tuple[int, int]]]:
    """List the polyominoes that `term` counts, each as its sorted cells (x, y).

    With `limit`, only so many are listed. Without it, too long a list raises `LimitError`.

    >>> len(polyominoes(6)), len(polyominoes(6, limit=5))
    (216, 5)
    >>> polyominoes(7, duplex=2)
    [[(0, 0), (0, 2), (1, 0), (1, 1), (1, 2), (2, 0), (2, 2)]]
    """
    from sdpoly.counting.gallery import Gallery, require_few
    from sdpoly.request import require_whole
    from sdpoly.runtime.limits import OBJECT_BYTES, require

    if limit is None:
        require_few(area, model, lattice, duplex)
    else:
        require_whole("limit", limit, 0)
    gallery = Gallery(area, model, lattice, duplex)
    listed = min(gallery.total, 10**99, gallery.total if limit is None else limit)
    require(listed * (area + 1) * OBJECT_BYTES, "that list", "give a lower limit")
    return list(gallery.first(limit))


@_public
def random_polyominoes(
    area: int,
    count: int = 1,
    *,
    seed: int | None = None,
    duplex: int | None = None,
    model: str = MODEL,
    lattice: str = LATTICE,
) -> list[list[tuple[int, int]]]:
    """Draw from the polyominoes that `term` counts, independently and exactly uniformly.

    >>> [len(cells) for cells in random_polyominoes(20, 3, seed=1)]
    [20, 20, 20]
    """
    from sdpoly.counting.gallery import Gallery

    return list(Gallery(area, model, lattice, duplex).random(count, seed))


def _warn(message: str | None) -> None:
    if message:  # it names the line that called the public function, past `_public`'s wrapper
        warnings.warn(message, EstimateWarning, stacklevel=4)


def _using(threads: int | None) -> AbstractContextManager[None]:
    from sdpoly.request import require_whole
    from sdpoly.runtime.threads import limit

    if threads is not None:
        require_whole("threads", threads, 1)
    return limit(threads)


def _plain(numbers: list[int]) -> list[int]:
    """Turn a list's numbers into ints in place, so that none is held twice, and return it."""
    for i, number in enumerate(numbers):
        numbers[i] = int(number)
    return numbers


def _whole(weight: Any) -> int:
    from sdpoly.request import require_whole

    require_whole("weight", weight := _as_int(weight))
    return int(weight)


def _fraction(weight: Any) -> Weight:
    from sdpoly.formats import numerals

    try:
        return numerals.rational(str(_as_int(weight)))  # a float is read as it prints
    except (ValueError, OverflowError):
        raise InputError("weight must be a number such as 2, '0.5' or Fraction(1, 2)") from None


def _weights(given: AnyWeights, read: Callable[[Any], Weight] = _whole) -> Weights:
    """Return the weights that a mapping gives, or that one number gives to the duplex columns."""
    from sdpoly.models.statistics import DUPLEX, STATISTICS
    from sdpoly.models.weights import Weights
    from sdpoly.request import require_choice

    weights = Weights()
    for name, weight in given.items() if isinstance(given, Mapping) else [(DUPLEX.name, given)]:
        by = STATISTICS[require_choice("statistic", name, STATISTICS)]
        weights = weights.having(by, read(weight))
    return weights
