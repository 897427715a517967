"""Measure how far a run has come through the stages that its cost names."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from sdpoly.runtime.scope import setting

Stages = Mapping[str, float]  # the seconds that each is expected to take


class Meter:
    """The progress of a run through its plan. `expect` is told each plan's seconds as it starts."""

    def __init__(self, expect: Callable[[float], None] = lambda seconds: None) -> None:
        self.expect = expect
        self.engines: dict[str, None] = {}  # the names of those that have run, in order
        self.round = 0  # the number of plans so far. A run that needs more terms plans again
        self.start({})

    def start(self, plan: Stages) -> None:
        self.plan, self.began = plan, time.monotonic()
        self.finished: dict[str, float] = {}  # the seconds that each stage really took
        self.open: list[str] = []  # stages inside the first are only parts of it
        self.entered, self.counted = self.began, -1.0

    @property
    def done(self) -> float:
        """The fraction of the plan that is done, by each stage's steps or else by the clock."""
        past = sum(self.plan.get(name, 0) for name in list(self.finished))
        now = sum(self.plan.get(name, 0) for name in self.open[:1] if name not in self.finished)
        pace = max(0.1, (self.entered - self.began) / past) if past else 1
        by_clock = min((time.monotonic() - self.entered) / pace, 0.95 * now)
        of_this_stage = by_clock if self.counted < 0 else self.counted * now
        return (past + of_this_stage) / (sum(self.plan.values()) or 1)


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def watch(meter: Meter) -> AbstractContextManager[None]:
    """Report the enclosed work to `meter`."""
    return setting(_meter, meter)


def plan(stages: Stages) -> None:
    """Say that these stages come next, unless this is all within a stage of another plan."""
    if (meter := _meter.get()) and not meter.open:
        meter.expect(sum(stages.values()))
        meter.round += 1
        meter.start(stages)


def use(engine: str) -> None:
    """Say that the engine of this name does some of the work."""
    if meter := _meter.get():
        meter.engines[engine] = None


@contextmanager
def stage(name: str) -> Iterator[None]:
    """Mark the work inside the block as the stage of this name."""
    meter = _meter.get() or Meter()
    if not meter.open:
        meter.entered, meter.counted = time.monotonic(), -1
    meter.open.append(name)
    try:
        yield
    finally:
        meter.open.pop()
    if not meter.open:
        meter.finished[name] = meter.finished.get(name, 0) + time.monotonic() - meter.entered


def steps(count: int, power: float = 0) -> Iterator[int]:
    """Yield range(count) for the main loop of a stage, where step i costs about i^power."""
    meter = _meter.get() or Meter()
    for i in range(count):
        if len(meter.open) == 1:
            meter.counted = max(meter.counted, (i / count) ** (power + 1))
        yield i
