"""Find the memory and the cores that this process may really use, and how fast they are."""

import os
import struct
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from contextvars import ContextVar
from functools import cache
from math import ceil, inf
from typing import NamedTuple

from gmpy2 import mpz

from sdpoly.runtime.scope import setting

# GMP counts an integer's limbs in a C int, and its bits in a C long. Keep a factor 2 clear.
LARGEST_INTEGER = 2**36 if struct.calcsize("l") == 8 else 2**30

PROC = "/proc"
CGROUPS = "/sys/fs/cgroup"
MIB = 2**20
LITTLE = 80 * MIB  # with the interpreter; a machine that has started Python has so much to spare
REFERENCE_SECONDS = 0.0017  # for the product in `slowness`, on the AMD EPYC of docs/performance.md

_granted: ContextVar[int | None] = ContextVar("memory", default=None)


class Room(NamedTuple):
    """An amount of memory, with the name of what sets it."""

    size: float  # the bytes that the process may grow to, counting what it starts with
    reason: str


def room(threads: int, needed: float = inf) -> Room:
    """Return the tightest limit on memory that can be seen, for a run on so many threads.

    If the run has `needed` only a little, the machine's own free memory is not asked for.
    """
    prepare_for_threads()
    granted = _granted.get()
    free = inf if granted or needed < LITTLE else _free()
    status = _numbers(f"{PROC}/self/status")
    size, reason = min([Room(free, "the machine"), *_container(), *_ulimits(status, threads)])
    # An estimate includes the interpreter, so that much of what is in use counts as room.
    seen = Room(size + min(status.get("VmRSS", 0), 32 * MIB), reason)
    return min(seen, Room(granted, "--memory")) if granted else seen


def grant(memory: int | None) -> AbstractContextManager[None]:
    """Let the enclosed work take the bytes that --memory gives for the machine's free memory."""
    return setting(_granted, memory)


def cores() -> int:
    """Count the cores that this process may use, within any quota of its container."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *_quotas()])


def slowness() -> float:
    """Measure how many times as long work takes here as where the costs were fitted."""
    from timeit import repeat

    x = mpz(3) ** 500_000
    return min(repeat(lambda: x * x, number=1, repeat=5)) / REFERENCE_SECONDS


@cache
def _quotas() -> list[int]:
    """List the cores' worth of time that each control group above this process allows."""
    found = []
    for folder in _control_groups("cpu"):
        names = ("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")  # version 2, or version 1
        words = " ".join(_text(f"{folder}/{name}") for name in names).split()
        if len(words) == 2 and all(word.isdigit() and int(word) for word in words):
            found.append(ceil(int(words[0]) / int(words[1])))
    return found


def _free() -> int:
    import psutil  # which takes 11 ms, or a tenth of a small run

    return int(psutil.virtual_memory().available)


def _container() -> Iterator[Room]:
    for folder in _control_groups("memory"):
        # Past memory.high a process is not killed, but it is slowed until it might as well be.
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            limit = _text(f"{folder}/{name}").strip()
            if limit.isdigit() and int(limit) < 2**62:  # version 1 spells "no limit" near 2⁶³
                yield Room(int(limit) - _held(folder), "the container's limit")


def _held(folder: str) -> int:
    """Return the bytes that a control group uses, less the page cache that it can give up."""
    used = _text(f"{folder}/memory.current") or _text(f"{folder}/memory.usage_in_bytes")
    stat = _numbers(f"{folder}/memory.stat")
    lists = ("active_file", "inactive_file")
    cached = sum(stat.get(f"total_{name}", stat.get(name, 0)) for name in lists)
    return max(0, int(used or 0) - cached)


def _control_groups(controller: str) -> Iterator[str]:
    """Yield the folder of each control group above this process, in either version's layout."""
    for line in _text(f"{PROC}/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            root = f"{CGROUPS}/{controller}" if controllers else CGROUPS
            steps = [step for step in path.split("/") if step]
            yield from ("/".join([root, *steps[:depth]]) for depth in range(len(steps) + 1))


def _ulimits(status: dict[str, int], threads: int) -> Iterator[Room]:
    if sys.platform == "win32":
        return
    import resource

    # These limits count a thread's whole stack, used or not. One more is for a child to watch with.
    stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
    if stack == resource.RLIM_INFINITY:  # then a thread gets the default size
        stack = 0
    stacks = max(stack, 8 * MIB) * (1 + (threads if threads > 1 else 0))
    for flag, which, used in (
        ("v", resource.RLIMIT_AS, "VmSize"),
        ("d", resource.RLIMIT_DATA, "VmData"),
    ):
        limit = resource.getrlimit(which)[0]
        if limit != resource.RLIM_INFINITY:
            yield Room(limit - status.get(used, 0) - stacks, f"ulimit -{flag}")


def prepare_for_threads() -> None:
    """Under a ulimit, keep a new thread from reserving a heap of its own."""
    if any(_ulimits({}, 1)):
        share_one_arena()


def share_one_arena() -> None:
    """Make glibc keep one heap for all threads, and not 64 MiB of addresses for each."""
    arena_max = -8
    _glibc("mallopt", arena_max, 1)


def trim() -> None:
    """Give the heap's free pages back to the system, since GMP's large blocks cannot use them."""
    _glibc("malloc_trim", 0)


def _glibc(function: str, *arguments: int) -> None:
    # The C library may be another, and a Python may be built without ctypes.
    with suppress(AttributeError, OSError, TypeError, ImportError):
        import ctypes

        getattr(ctypes.CDLL(None), function)(*arguments)


def _numbers(path: str) -> dict[str, int]:
    """Return the bytes by name, from a file of lines such as "MemAvailable: 123 kB"."""
    lines = (line.split() for line in _text(path).splitlines())
    return {
        words[0].rstrip(":"): int(words[1]) * (1024 if words[-1] == "kB" else 1)
        for words in lines
        if len(words) > 1 and words[1].isdigit()
    }


def _text(path: str) -> str:
    """Read one of the Linux kernel's files, or return "" if there is none."""
    if sys.platform != "linux":  # where a folder of that name would be someone's own
        return ""
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""
