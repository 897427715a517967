"""Refuse what will not fit, before it starts. GMP aborts the process when memory runs out."""

from contextlib import AbstractContextManager
from contextvars import ContextVar

from sdpoly.errors import LimitError, Words
from sdpoly.runtime import machine
from sdpoly.runtime.scope import setting

INTERPRETER = 44 * 2**20  # bytes, with click, gmpy2 and rich
LONG = 60  # seconds, past which a user is told how long a run takes
OBJECT_BYTES = 88  # bytes for a list entry and an mpz, apart from its digits

_beside = ContextVar("memory", default=0)


def baseline() -> int:
    """Return the bytes that the process needs apart from the work itself."""
    return INTERPRETER + _beside.get()


def beside(memory: int) -> AbstractContextManager[None]:
    """Add so many bytes, as for a format's library, to every estimate inside the block."""
    return setting(_beside, memory)


def require(memory: float, work: str, advice: Words = "allow it more memory") -> None:
    """Raise LimitError unless the work, which needs so many bytes beyond the baseline, will fit."""
    room = machine.room(1, baseline() + memory)
    if baseline() + memory > room.size:
        amount = f"about {in_units(baseline() + memory)}"
        raise LimitError(f"{work} {shortage(amount, room)}; ", advice)


def shortage(amount: str, room: machine.Room) -> str:
    """Say that something needs this amount of memory, and what leaves less."""
    return f"needs {amount} of memory, and {room.reason} leaves {in_units(room.size)}"


def duration(seconds: float) -> str:
    """Write a time of a minute or more as a person would, such as 3 hours."""
    for unit, length in (("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 1.5 * length:
            return f"{seconds / length:.0f} {unit}"
    return "a minute"


def in_units(size: float) -> str:
    """Write a number of bytes as a person would, such as 1.5 GiB."""
    size = min(size, 1e300)  # an int may be past the range of a float
    for unit in ("bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"):
        if size < 1000 or unit == "EiB":
            break
        size /= 1024
    return f"{max(size, 0):.3g} {unit}"
