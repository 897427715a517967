"""What surrounds the work of a long command: threads, the progress bar, timings and hints."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from typing import Any

import click

from sdpoly.cli.options import Whole, memory_size, together
from sdpoly.runtime import machine, progress, ticker
from sdpoly.runtime import threads as thread_pool

LONG = 60  # seconds


class Run:
    def __init__(self, quiet: bool, closing: ExitStack) -> None:
        self._quiet, self._closing = quiet, closing
        self.seconds, self._announced = 0.0, False
        self._began: float | None = None  # the first work, which waits for no input
        self._is_working, self._used = False, 0.0  # and the processor's time at the last tick

    @contextmanager
    def working(self, bar: bool = True) -> Iterator[None]:
        """Enclose the computation, and not the writing: the bar is gone before any output."""
        began, meter = time.perf_counter(), progress.Meter(self._expect)
        if self._began is None and not self._quiet:
            self._began = began
            machine.room(1)  # under a ulimit, this stops a new thread from reserving its own heap
            self._closing.enter_context(ticker.ticking(self._tick))
        with ExitStack() as stack:
            stack.enter_context(progress.watch(meter))
            if bar and not self._quiet and _has_terminal():
                from sdpoly.cli.bar import progress_bar

                stack.enter_context(progress_bar(meter))
            self._is_working = True
            yield
            self._is_working = False
        self.seconds += time.perf_counter() - began

    def hint(self, message: str) -> None:
        if not self._quiet:
            say(message)

    def _expect(self, seconds: float) -> None:
        if seconds > 1:  # a shorter run is too small for this to pay
            machine.share_one_arena()
        if seconds < LONG / 5 or self._announced or self._quiet:
            return
        if (seconds := seconds * machine.slowness()) > LONG:
            self._announce(f"this will take about {_duration(seconds)}")

    def _tick(self) -> None:
        """No forecast is always right, so watch the clock too. Waiting for a pager is no work."""
        before, self._used = self._used, time.process_time()
        is_busy = self._is_working or self._used - before > ticker.INTERVAL / 10
        is_late = self._began is not None and time.perf_counter() - self._began > LONG
        if is_busy and is_late and not self._announced:
            self._announce("this has taken a minute, and is still running")

    def _announce(self, message: str) -> None:
        self._announced = True
        over_bar = "\r\x1b[K" if self._is_working and _has_terminal() else ""
        say(f"{over_bar}note: {message}")


def _has_terminal() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:.0f} {unit}"
    return "a minute"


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
            say(f"time: {run.seconds:.3f} s computing, {rest:.3f} s writing")
        return code

    return together(
        click.option("--threads", type=Whole(1), metavar="N", help="Default: every usable core."),
        click.option(
            "--memory",
            callback=memory_size,
            metavar="SIZE",
            help="Such as 8G. Default: what is free.",
        ),
        click.option("--time", "timed", is_flag=True, help="Report the time on standard error."),
        click.option("-q", "--quiet", is_flag=True, help="No progress bar and no hints."),
    )(command)


def say(message: str) -> None:
    with suppress(OSError):
        click.echo(message, err=True)
