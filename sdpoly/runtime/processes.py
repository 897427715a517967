"""Share work that holds Python's lock with forked copies of this process.

Only the command line allows it: a library must not fork behind its caller's back. And only
on Linux: macOS's libraries do not survive a fork. A child is only ever a help. If it cannot be
started, or dies, its work is done here.
"""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, suppress
from contextvars import ContextVar
from itertools import islice
from typing import Any, TypeVar

from sdpoly.runtime import threads, ticker
from sdpoly.runtime.scope import setting

T = TypeVar("T")
U = TypeVar("U")

_allowed = ContextVar("processes", default=False)


def allow() -> AbstractContextManager[None]:
    """Let the work inside the block be shared with child processes, on Linux."""
    return setting(_allowed, sys.platform == "linux")


def count(most: int) -> int:
    """Return how many processes may share some work: `most`, unless cores or forks are lacking."""
    return min(most, threads.count()) if _allowed.get() else 1


def share(work: Callable[[T], U], jobs: Iterable[T], most: int) -> Iterator[U]:
    """Yield work(job) for each job in order, using at most so many processes, which take turns.

    Each runs through its own copy of `jobs`, so that must come out the same every time.
    """
    hands = count(most)
    if hands < 2:
        yield from map(work, jobs)
        return
    children: dict[int, Child] = {}
    try:
        with ticker.paused(), suppress(OSError):
            for turn in range(1, hands if is_alone() else 0):
                children[turn] = Child(map(work, islice(jobs, turn, None, hands)))
        for i, job in enumerate(jobs):
            received = children[i % hands].receive() if i % hands in children else []
            yield received.pop() if received else work(job)
    finally:
        for child in reversed(children.values()):  # a later one holds the earlier lifelines open
            child.end()


def is_alone() -> bool:
    """Tell whether this is the only thread, so that a child would inherit no held lock."""
    for _ in range(50 if threading.active_count() == 1 else 0):
        if len(os.listdir("/proc/self/task")) == 1:  # which has a C library's threads too
            return True
        time.sleep(0.001)  # one that was just joined takes a moment to leave
    return False


class Child:
    """A forked process that sends these results down a pipe."""

    def __init__(self, results: Iterator[object]) -> None:
        import pickle

        (from_child, to_parent), (watched, self._lifeline) = os.pipe(), os.pipe()
        with open(to_parent, "wb") as out, open(watched, "rb") as lifeline:
            self._results = open(from_child, "rb")  # noqa: SIM115
            try:
                self._pid = os.fork()
            except OSError:
                self._close()
                raise
            if self._pid:
                return
            try:
                self._detach(lifeline.read)
                with threads.limit(1):
                    for result in results:
                        pickle.dump([result], out)
                        out.flush()
            finally:
                os._exit(0)  # an error will come again in the parent, which can report it

    def receive(self) -> list[Any]:
        """Return the child's next result in a list, or an empty list if it has died."""
        import pickle

        with suppress(EOFError, pickle.UnpicklingError):
            return list(pickle.load(self._results))
        return []

    def end(self) -> None:
        self._close()
        with suppress(ChildProcessError):  # where SIGCHLD is ignored, it is reaped already
            os.waitpid(self._pid, 0)

    def _close(self) -> None:
        self._results.close()
        os.close(self._lifeline)

    def _detach(self, wait: Callable[[], object]) -> None:
        """Make the child drop its parent's files and handlers, and exit with its lifeline.

        That happens at the parent's death too, however it comes.
        """
        self._close()
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        for number in signal.valid_signals():
            if callable(signal.getsignal(number)):
                signal.signal(number, signal.SIG_DFL)

        def watch() -> None:
            wait()
            os._exit(0)

        threads.release_lock()  # or a long product would hold up `watch`
        if not threads.start(watch):
            os._exit(0)
