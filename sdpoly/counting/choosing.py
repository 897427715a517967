"""Answer a request: ask each engine whether it applies, admit the cheapest, and call it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import inf

from gmpy2 import mpz

from sdpoly import engines
from sdpoly.engines.shared.admission import Offer
from sdpoly.engines.shared.protocol import Cost, Engine, Numbering, weighed
from sdpoly.engines.shared.weights import likely_most
from sdpoly.errors import InputError, LimitError, Option
from sdpoly.models.rules import some_models
from sdpoly.models.statistics import DUPLEX, STATISTICS
from sdpoly.models.weights import weight_bits
from sdpoly.request import Request, S, Subject, require_choice
from sdpoly.runtime import progress
from sdpoly.runtime.limits import OBJECT_BYTES
from sdpoly.series.ring import Rows

INSTANT_SECONDS = 0.05  # no other engine is worth importing to save less
LISTED_LEVELS = 4  # in advice, which is as far as the transfer engine goes
MOST_BITS_PER_CELL = 2.5  # in a count at weight 1: all polyhexes grow by less than 2^2.5 a cell

ExtraMemory = Callable[[int], float]  # the bytes that the caller needs too, from the degree


def _no_extra(degree: int) -> float:
    return 0


def sequence(request: Request, extra: ExtraMemory = _no_extra) -> list[mpz]:
    """Return the count for each size from 0 to the request's degree."""
    with _admitted(request, extra) as (engine, counted):
        return with_own_weight(engine.sequence(counted), request)


def triangle(request: Request) -> Rows:
    """Return a row for each size from 0, split by the request's statistic."""
    request = replace(request, by=request.statistic.name)
    with _admitted(request) as (engine, counted):
        rows = engine.triangle(counted)
    if (weight := request.own_weight) == 1:
        return rows
    if weight == 0:
        return [row[:1] for row in rows]
    return [request.reduced(row) for row in weighed(rows, weight)]


def term(request: Request) -> mpz:
    """Return the count for the request's last size alone."""
    with _admitted(replace(request, task="term")) as (engine, counted):
        return with_own_weight([engine.term(counted)], request)[0]


def with_own_weight(column: list[mpz], subject: Subject) -> list[mpz]:
    """Multiply the counts with K duplex columns by the Kth power of the weight on those."""
    if subject.own_weight == 1 or not any(column):
        return column
    factor = pow(mpz(subject.own_weight), subject.duplex, subject.modulus)
    return subject.reduced([count * factor for count in column])


def without_own_weight(subject: S) -> S:
    """Return the subject with no weight on the statistic that splits it, which needs no engine."""
    is_split = subject.by is not None or subject.duplex is not None
    if not is_split or subject.statistic not in subject.weights.given:
        return subject
    return replace(subject, weights=subject.weights.having(subject.statistic, 1))


def numbering(request: Request) -> Numbering:
    """Give a number to each of the polyominoes that `term` counts."""
    request = replace(request, task="shapes")
    with _admitted(request) as (engine, counted):
        return engine.numbering(counted)


def cost(request: Request, extra: ExtraMemory = _no_extra) -> Cost:
    """Predict the time and memory of a request, or raise the error that running it would."""
    offer, _, workers = _cheapest(_as_counted(request), _with_weighing(request, extra))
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
    request = without_own_weight(request)
    simplest = request.simplest()
    if simplest is request or request.task == "shapes":
        return request
    is_named = request.method != "auto" and request.method in dict(engines.able(request))
    return request if is_named else simplest


@contextmanager
def _admitted(request: Request, extra: ExtraMemory = _no_extra) -> Iterator[tuple[Engine, Request]]:
    """Run the enclosed work with the cheapest engine, and the request that it is to answer."""
    counted = _as_counted(request)
    offer, engine, workers = _cheapest(counted, _with_weighing(request, extra))
    progress.use(offer.method)
    with offer.admitted(workers):
        yield engine, counted


def _with_weighing(request: Request, extra: ExtraMemory) -> ExtraMemory:
    """Add the bytes that the weight on the splitting statistic takes, once it is put in."""

    def both(degree: int) -> float:
        most = likely_most(request.up_to(degree), request.statistic)
        if request.duplex is None:
            # Entry k gains k times the weight's bits, and the rows lengthen in step with the size.
            bits = degree * most * most * weight_bits(request.own_weight) / 6
        else:
            counts = 1 if request.task == "term" else degree
            bits = counts * min(request.duplex, most) * weight_bits(request.own_weight)
        return extra(degree) + 1.3 * bits / 8  # as measured, with the row that is being written

    return extra if request.own_weight == 1 else both


def _cheapest(request: Request, extra: ExtraMemory = _no_extra) -> tuple[Offer, Engine, int]:
    """Return the quickest engine that fits, with its offer and its threads, or raise the refusal.

    A drawing takes the first engine instead, so that a seed always gives the same draw.
    """
    require_choice("method", request.method, ["auto", *engines.FOLDERS])
    offers, best, least = [], None, inf
    for offer, engine in _offers(request, extra):
        offers.append(offer)
        if best and not offer.could_beat(least):
            continue  # without asking for the free memory, which is slow to find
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
        if not is_drawing and request.weights.is_whole and engine.degree_bound(request):
            from sdpoly.engines.shared.rational import Rational

            if (route := Rational(engine)).answers(request):
                yield name, route


def _going_further(request: Request) -> list[str]:
    """List the models, up to a low level, in which this request is within some engine's limit."""
    others = (replace(request, model=name) for name in some_models(range(1, LISTED_LEVELS + 1)))
    return [
        other.model
        for other in others
        if any(other.degree <= (x.limit(other) or other.degree) for _, x in engines.able(other))
    ]


def _refusal(request: Request, offers: list[Offer]) -> InputError:
    """Return the error that says why none of these offers can be taken."""
    furthest = max(offers, key=Offer.largest)
    if request.method == "auto":
        in_reach = (offer for offer in [furthest, *offers] if offer.reaches(request.degree))
        refusal = next(in_reach, furthest).refusal(furthest.largest())
        has_edges = any(by.is_on_edges for by in request.statistics)
        if len(offers) == 1 and has_edges and (models := _going_further(request)):
            return LimitError(refusal.words, f"; these models go further: {', '.join(models)}")
        return refusal
    named = [offer for offer in offers if offer.method == request.method]
    if not named:
        known = [x.name for x in STATISTICS.values() if x in request.statistics - {DUPLEX}]
        by = " and ".join([request.size, *known])
        weighted = " at these weights" if request.weights.given else ""
        first, *others = dict.fromkeys(offer.method for offer in offers)
        return InputError(
            Option("method", request.method),
            f" cannot count {request.model} polyominoes by {by}{weighted}; use ",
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
