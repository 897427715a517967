"""How far a computation has come. Engines say so here; whoever is watching draws it."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")


class Meter:
    """The fraction of the work that is done, and the name of the current stage."""

    def __init__(self) -> None:
        self.label = "working"
        self.done = 0.0
        self.span = 1.0  # the fraction that the innermost running part stands for


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def watch(meter: Meter) -> Iterator[None]:
    """Report the enclosed work to `meter`."""
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


@contextmanager
def part(share: float, label: str | None = None) -> Iterator[None]:
    """The enclosed work is this share of the part around it."""
    meter = _meter.get() or Meter()
    done, span, outer = meter.done, meter.span, meter.label
    meter.span, meter.label = span * share, label or outer
    yield
    meter.done, meter.span, meter.label = done + span * share, span, outer


def track(items: Iterable[T], costs: Sequence[float]) -> Iterator[T]:
    """Yield the items, each as a part in proportion to its cost."""
    total = sum(costs) or 1
    for item, cost in zip(items, costs, strict=True):
        with part(cost / total):
            yield item
