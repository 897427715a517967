"""How much memory this process may really use."""

import os
import struct
import sys
from collections.abc import Iterator
from contextlib import suppress
from math import inf
from typing import NamedTuple

# GMP counts an integer's limbs in a C int, and its bits in a C long. Keep a factor 2 clear.
LARGEST_INTEGER = 2**36 if struct.calcsize("l") == 8 else 2**30

PROC = "/proc"
CGROUPS = "/sys/fs/cgroup"
MIB = 2**20


class Room(NamedTuple):
    size: float  # the bytes that the process may grow to, counting what it starts with
    reason: str


def room(threads: int) -> Room:
    """The tightest of the limits that can be seen."""
    status = _numbers(f"{PROC}/self/status")
    # An estimate includes the interpreter, so that much of what is in use counts as room.
    own = min(status.get("VmRSS", 0), 32 * MIB)
    spare = [*_free(), *_container(), *_ulimits(status, threads), Room(inf, "the machine")]
    size, reason = min(spare)
    return Room(size + own, reason)


def _free() -> Iterator[Room]:
    if available := _numbers(f"{PROC}/meminfo").get("MemAvailable"):
        yield Room(available, "the machine")
    else:
        with suppress(AttributeError, ValueError, OSError):
            yield Room(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), "the machine")


def _container() -> Iterator[Room]:
    """Each control group above this process, in version 2 or version 1 of the layout."""
    for line in _text(f"{PROC}/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:
            root, names = CGROUPS, ("memory.max", "memory.current", "inactive_file")
        elif "memory" in controllers.split(","):
            root = f"{CGROUPS}/memory"
            names = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")
        else:
            continue
        steps = [step for step in path.split("/") if step]
        for depth in range(len(steps) + 1):
            folder = "/".join([root, *steps[:depth]])
            limit, used = (_text(f"{folder}/{name}").strip() for name in names[:2])
            if limit.isdigit():
                cache = _numbers(f"{folder}/memory.stat").get(names[2], 0)  # given up on demand
                yield Room(int(limit) - int(used or 0) + cache, "the container's limit")


def _ulimits(status: dict[str, int], threads: int) -> Iterator[Room]:
    if sys.platform == "win32":
        return
    import resource

    # These limits count a thread's whole stack, used or not. One more draws the progress bar.
    stack = resource.getrlimit(resource.RLIMIT_STACK)[0]
    stacks = max(stack, 8 * MIB) * (1 + (threads if threads > 1 else 0))
    for flag, which, used in (
        ("v", resource.RLIMIT_AS, "VmSize"),
        ("d", resource.RLIMIT_DATA, "VmData"),
    ):
        limit = resource.getrlimit(which)[0]
        if limit != resource.RLIM_INFINITY:
            _share_one_arena()
            yield Room(limit - status.get(used, 0) - stacks, f"ulimit -{flag}")


def _share_one_arena() -> None:
    """Else glibc reserves 64 MiB of address space for each thread, which no one else can use."""
    import ctypes

    arena_max = -8
    with suppress(AttributeError, OSError):
        ctypes.CDLL(None).mallopt(arena_max, 1)


def _numbers(path: str) -> dict[str, int]:
    """Lines like "MemAvailable: 123 kB", in bytes."""
    lines = (line.split() for line in _text(path).splitlines())
    return {
        words[0].rstrip(":"): int(words[1]) * (1024 if words[-1] == "kB" else 1)
        for words in lines
        if len(words) > 1 and words[1].isdigit()
    }


def _text(path: str) -> str:
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""
