"""Surround the work of a long command with its threads, progress bar, timings and hints."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import wraps
from typing import Any

import click

from sdpoly.cli.messages import erase_line, has_terminal, say
from sdpoly.cli.options import Whole, memory_size, together
from sdpoly.runtime import machine, progress, ticker
from sdpoly.runtime import threads as thread_pool
from sdpoly.runtime.limits import LONG, duration


class Run:
    """One run of a command, which tells the user how it is going unless it is quiet."""

    def __init__(self, quiet: bool, closing: ExitStack) -> None:
        self._quiet, self._closing = quiet, closing
        self.seconds = 0.0  # spent computing
        self.engines: dict[str, None] = {}  # the names of those that have run
        self._is_working = self._announced = False
        self._busy_seconds = 0.0  # spent computing or writing, by the ticks
        self._last_tick: tuple[float, float] | None = None  # by the clock, and by the processor

    @contextmanager
    def working(self, bar: bool = True) -> Iterator[None]:
        """Time the work inside the block, and show a progress bar until it ends."""
        began, meter = time.perf_counter(), progress.Meter(self._expect)
        if self._last_tick is None and not self._quiet:
            self._last_tick = began, time.process_time()
            machine.prepare_for_threads()
            self._closing.enter_context(ticker.ticking(self._tick))
        with ExitStack() as stack:
            stack.enter_context(progress.watch(meter))
            if bar and not self._quiet and has_terminal():
                from sdpoly.cli.bar import progress_bar

                stack.enter_context(progress_bar(meter))
            self._is_working = True
            stack.callback(setattr, self, "_is_working", False)
            yield
        self.seconds += time.perf_counter() - began
        self.engines |= meter.engines

    def hint(self, message: str) -> None:
        if not self._quiet:
            say(message)

    def _expect(self, seconds: float) -> None:
        if seconds > 1:  # a shorter run is too small for this to pay
            machine.share_one_arena()
        if seconds < LONG / 5 or self._announced or self._quiet:
            return
        if (seconds := seconds * machine.slowness()) > LONG:
            self._announce(f"this will take about {duration(seconds)}")

    def _tick(self) -> None:
        """Announce a long run by the clock, since no forecast is always right.

        Waiting for a pager, or for the next file to come down a pipe, is not counted.
        """
        before, now = self._last_tick or (0, 0), (time.perf_counter(), time.process_time())
        self._last_tick = now
        if self._is_working or now[1] - before[1] > ticker.INTERVAL / 10:
            self._busy_seconds += now[0] - before[0]
        if self._busy_seconds > LONG and not self._announced:
            self._announce("this has taken a minute, and is still running")

    def _announce(self, message: str) -> None:
        self._announced = True
        if self._is_working and has_terminal():
            erase_line()
        say(f"note: {message}")


def long_command(function: Callable[..., int | None]) -> Callable[..., int | None]:
    """Add --threads, --memory, --time and --quiet. The command gets a Run as its first argument."""

    @wraps(function)
    def command(
        threads: int | None, memory: int | None, timed: bool, quiet: bool, **options: Any
    ) -> int | None:
        began = time.perf_counter()
        with ExitStack() as closing, machine.grant(memory), thread_pool.limit(threads):
            run = Run(quiet, closing)
            code = function(run, **options)
        if timed:
            rest = time.perf_counter() - began - run.seconds
            engines = f"; engine: {', '.join(run.engines)}" if run.engines else ""
            say(f"time: {run.seconds:.3f} s computing, {rest:.3f} s writing{engines}")
        return code

    return together(
        click.option(
            "--threads", type=Whole(1), metavar="N", help="Use at most N cores. Default: all."
        ),
        click.option(
            "--memory",
            callback=memory_size,
            metavar="SIZE",
            help="Use at most this much memory, such as 8G. Default: what is free.",
        ),
        click.option(
            "--time", "timed", is_flag=True, help="Report the time, and the engine that ran."
        ),
        click.option("-q", "--quiet", is_flag=True, help="Show no progress bar and no hints."),
    )(command)
