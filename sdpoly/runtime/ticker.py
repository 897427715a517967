"""Call a function at intervals, on a thread that steps aside while the process forks."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sdpoly.runtime import threads

INTERVAL = 0.2  # seconds
STACK = 2**20  # bytes, for a tick is shallow, and `ulimit -v` counts a whole stack


class Ticker:
    def __init__(self, tick: Callable[[], None]) -> None:
        self._tick, self._stopped = tick, threading.Event()
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        self._stopped.clear()
        usual = threading.stack_size(STACK)
        self._thread = threads.start(self._run)
        threading.stack_size(usual)

    def stop(self) -> None:
        self._stopped.set()
        if self._thread:
            self._thread.join()

    def _run(self) -> None:
        while not self._stopped.wait(INTERVAL):
            self._tick()


_tickers: list[Ticker] = []


@contextmanager
def ticking(tick: Callable[[], None]) -> Iterator[None]:
    """Call `tick` every INTERVAL seconds during the block."""
    _tickers.append(ticker := Ticker(tick))
    ticker.start()
    try:
        yield
    finally:
        _tickers.pop().stop()


@contextmanager
def paused() -> Iterator[None]:
    """Stop every ticker's thread during the block."""
    for ticker in _tickers:
        ticker.stop()
    try:
        yield
    finally:
        for ticker in _tickers:
            ticker.start()
