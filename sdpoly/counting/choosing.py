"""Answer a request: ask each engine whether it applies, admit the cheapest, and call it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import inf

from gmpy2 import mpz

from sdpoly import engines
from sdpoly.engines.shared.admission import Offer
from sdpoly.engines.shared.protocol import Cost, Engine, Numbering
from sdpoly.errors import InputError, LimitError, Option
from sdpoly.models.statistics import DUPLEX
from sdpoly.request import Request, require_choice
from sdpoly.runtime import progress
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.series.ring import Rows

INSTANT_SECONDS = 0.05  # no other engine is worth importing to save less
MOST_BITS_PER_CELL = 2.5  # in a count at weight 1: all polyhexes grow by less than 2^2.5 a cell

ExtraMemory = Callable[[int], float]  # the bytes that the caller needs too, from the degree


def _no_extra(degree: int) -> float:
    return 0


def sequence(request: Request, extra: ExtraMemory = _no_extra) -> list[mpz]:
    """Return the count for each size from 0 to the request's degree."""
    request = _as_counted(request)
    with _admitted(request, extra) as engine:
        return engine.sequence(request)


def triangle(request: Request) -> Rows:
    """Return a row for each size from 0, split by the request's statistic."""
    request = replace(request, by=request.statistic.name)
    with _admitted(request) as engine:
        return engine.triangle(request)


def term(request: Request) -> mpz:
    """Return the count for the request's last size alone."""
    request = _as_counted(replace(request, task="term"))
    with _admitted(request) as engine:
        return engine.term(request)


def numbering(request: Request) -> Numbering:
    """Give a number to each of the polyominoes that `term` counts."""
    request = replace(request, task="shapes")
    with _admitted(request) as engine:
        return engine.numbering(request)


def cost(request: Request, extra: ExtraMemory = _no_extra) -> Cost:
    """Predict the time and memory of a request, or raise the error that running it would."""
    offer, _, workers = _cheapest(_as_counted(request), extra)
    return offer.cost(offer.size, workers)


def side_by_side(requests: list[Request]) -> list[list[mpz]]:
    """Return the sequences of several models at weight 1. If one will not fit, count none."""

    def others(degree: int) -> float:
        mean_bytes = degree * MOST_BITS_PER_CELL / 16
        return (len(requests) - 1) * degree * (OBJECT_BYTES + mean_bytes)

    def reach(request: Request) -> int:
        return max(offer.largest() for offer, _ in _offers(request, others))

    try:
        stages = {request.model: cost(request, others).seconds for request in requests}
    except LimitError:
        weakest = min(requests, key=reach)
        refusal = _refusal(weakest, [offer for offer, _ in _offers(weakest, others)])
        raise LimitError(f"{weakest.model}: ", refusal.words) from None
    progress.plan(stages)
    found = []
    for request in requests:
        with progress.stage(request.model):
            found.append(sequence(request))
    return found


def _as_counted(request: Request) -> Request:
    """Return the simplest request with the same answer, unless it must stay as it is.

    A drawing must, so that a seed gives the same one. So must a request that names its engine, if
    that engine can answer it, because the name is given for an independent count.
    """
    simplest = request.simplest()
    if simplest is request or request.task == "shapes":
        return request
    is_named = request.method != "auto" and request.method in dict(engines.able(request))
    return request if is_named else simplest


@contextmanager
def _admitted(request: Request, extra: ExtraMemory = _no_extra) -> Iterator[Engine]:
    offer, engine, workers = _cheapest(request, extra)
    progress.use(offer.method)
    with offer.admitted(workers):
        yield engine


def _cheapest(request: Request, extra: ExtraMemory = _no_extra) -> tuple[Offer, Engine, int]:
    """Return the quickest engine that fits, with its offer and its threads, or raise the refusal.

    A drawing takes the first engine instead, so that a seed always gives the same draw.
    """
    require_choice("method", request.method, ["auto", *engines.FOLDERS])
    offers, best, least = [], None, inf
    for offer, engine in _offers(request, extra):
        offers.append(offer)
        workers = offer.workers() if request.method in ("auto", offer.method) else 0
        if workers and (seconds := offer.cost(offer.size, workers).seconds) < least:
            best, least = (offer, engine, workers), seconds
        if least < INSTANT_SECONDS or request.task == "shapes":
            break
    if best is None:
        raise _refusal(request, offers)
    return best


def _offers(request: Request, extra: ExtraMemory) -> Iterator[tuple[Offer, Engine]]:
    def cost_at(engine: Engine, degree: int, threads: int) -> Cost:
        own = engine.cost(replace(request, degree=degree), threads)
        return own._replace(memory=own.memory + extra(degree))

    noun = "area" if request.task == "shapes" else "degree"
    for name, engine in _routes(request):
        offer = Offer(request.degree, partial(cost_at, engine), noun, engine.limit(request), name)
        yield offer, engine


def _routes(request: Request) -> Iterator[tuple[str, Engine]]:
    """Yield each engine that applies, and after it the rational series that it proves, if any."""
    is_drawing = request.task == "shapes"
    for name, engine in engines.able(request):
        if not is_drawing or engine.draws(request):
            yield name, engine
        if not is_drawing and request.denominator == 1 and engine.degree_bound(request):
            from sdpoly.engines.shared.rational import Rational

            if (route := Rational(engine)).answers(request):
                yield name, route


def _refusal(request: Request, offers: list[Offer]) -> InputError:
    """Return the error that says why none of these offers can be taken."""
    furthest = max(offers, key=Offer.largest)
    if request.method == "auto":
        in_reach = (offer for offer in [furthest, *offers] if offer.reaches(request.degree))
        return next(in_reach, furthest).refusal(furthest.largest())
    named = [offer for offer in offers if offer.method == request.method]
    if not named:
        by = request.size + f" and {request.by}" * (request.statistic is not DUPLEX)
        first, *others = dict.fromkeys(offer.method for offer in offers)
        return InputError(
            Option("method", request.method),
            f" cannot count {request.model} polyominoes by {by}; use ",
            Option("method", first),
            *(f" or {name}" for name in others),
        )
    own = max(named, key=Offer.largest)
    refusal = own.refusal(own.largest())
    if furthest.largest() > own.largest():
        return LimitError(
            refusal.words, ", and ", Option("method", furthest.method), " goes further"
        )
    return refusal
