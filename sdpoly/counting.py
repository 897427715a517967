"""Answer a request: ask each engine whether it applies, admit the cheapest, and call it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf

from gmpy2 import mpz

from sdpoly import engines
from sdpoly.engines.admission import Offer
from sdpoly.engines.protocol import Cost, Engine, Numbering
from sdpoly.errors import InputError, LimitError
from sdpoly.request import Request, chosen
from sdpoly.runtime import progress
from sdpoly.runtime.limits import OBJECT
from sdpoly.series.ring import Rows

INSTANT = 0.05  # seconds; no other engine is worth importing to save less

Held = Callable[[int], float]  # the memory that the caller needs beside the counts, by the degree


def _nothing(degree: int) -> float:
    return 0


def sequence(request: Request, held: Held = _nothing) -> list[mpz]:
    with _admitted(request, held) as engine:
        return engine.sequence(request)


def triangle(request: Request) -> Rows:
    request = replace(request, by=request.by or "duplex")
    with _admitted(request) as engine:
        return engine.triangle(request)


def term(request: Request) -> mpz:
    request = replace(request, task="term")
    with _admitted(request) as engine:
        return engine.term(request)


def numbering(request: Request) -> Numbering:
    request = replace(request, task="shapes")
    with _admitted(request) as engine:
        return engine.numbering(request)


def cost(request: Request, held: Held = _nothing) -> Cost:
    """That of the engine that would answer. It raises what the answer would."""
    offer, _ = _choice(request, held)
    return offer.cost(request, offer.workers() or 1)


def side_by_side(requests: list[Request]) -> list[list[mpz]]:
    """The sequences of several models, at weight 1. If one will not fit, none is counted."""

    def held(degree: int) -> float:
        """The other models' counts. Each has under 2.5 bits for a cell."""
        return (len(requests) - 1) * degree * (OBJECT + degree * 2.5 / 16)

    def reach(request: Request) -> int:
        return max(offer.largest() for offer, _ in _offers(request, held))

    try:
        stages = {request.model: cost(request, held).seconds for request in requests}
    except LimitError:
        weakest = min(requests, key=reach)
        refusal = _refusal(weakest, [offer for offer, _ in _offers(weakest, held)])
        raise LimitError(f"{weakest.model}: {refusal}") from None
    progress.plan(stages)
    found = []
    for request in requests:
        with progress.stage(request.model):
            found.append(sequence(request))
    return found


@contextmanager
def _admitted(request: Request, held: Held = _nothing) -> Iterator[Engine]:
    offer, engine = _choice(request, held)
    with offer.admitted():
        yield engine


def _choice(request: Request, held: Held = _nothing) -> tuple[Offer, Engine]:
    chosen("method", request.method, ["auto", *engines.FOLDERS])
    offers, best, least = [], None, inf
    for offer, engine in _offers(request, held):
        offers.append(offer)
        workers = offer.workers() if request.method in ("auto", offer.method) else 0
        if workers and (seconds := offer.cost(request, workers).seconds) < least:
            best, least = (offer, engine), seconds
        if least < INSTANT or request.task == "shapes":
            break
    if best is None:
        raise _refusal(request, offers)
    return best


def _offers(request: Request, held: Held) -> Iterator[tuple[Offer, Engine]]:
    for name, engine in _routes(request):

        def cost(request: Request, threads: int, engine: Engine = engine) -> Cost:
            own = engine.cost(request, threads)
            return own._replace(memory=own.memory + held(request.degree))

        yield Offer(request, cost, engine.limit(request), name), engine


def _routes(request: Request) -> Iterator[tuple[str, Engine]]:
    """Each engine, and then the fraction that its first counts give, if they give one."""
    for name, engine in engines.able(request):
        yield name, engine
        if engine.degree_bound(request):
            from sdpoly.engines.rational import Rational

            if (route := Rational(engine)).answers(request):
                yield name, route


def _refusal(request: Request, offers: list[Offer]) -> InputError:
    furthest = max(offers, key=Offer.largest)
    if request.method == "auto":
        in_reach = (offer for offer in [furthest, *offers] if offer.reaches(request.degree))
        return LimitError(next(in_reach, furthest).refusal(furthest.largest()))
    named = max((x for x in offers if x.method == request.method), key=Offer.largest, default=None)
    if named is None:
        by = f"{request.size} and width" if request.by == "width" else request.size
        return InputError(
            f"--method {request.method} cannot count {request.model} polyominoes by {by};"
            f" use --method {' or '.join(dict.fromkeys(x.method for x in offers))}"
        )
    largest, further = named.largest(), f", and --method {furthest.method} goes further"
    return LimitError(named.refusal(largest) + (further if furthest.largest() > largest else ""))
