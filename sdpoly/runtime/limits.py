"""Refuse what will not fit, before it starts. GMP aborts the process when memory runs out."""

from sdpoly.errors import LimitError
from sdpoly.runtime import machine

INTERPRETER = 44 * 2**20  # bytes, with click, gmpy2 and rich
OBJECT = 88  # bytes for a list entry and an mpz, apart from its digits


def require(memory: float, work: str, advice: str = "allow it more memory") -> None:
    """For work whose need, beyond the interpreter's, does not follow from a degree."""
    room = machine.room(1)
    if INTERPRETER + memory > room.size:
        raise LimitError(
            f"{work} {shortage(f'about {in_units(INTERPRETER + memory)}', room)}; {advice}"
        )


def shortage(amount: str, room: machine.Room) -> str:
    return f"needs {amount} of memory, and {room.reason} leaves {in_units(room.size)}"


def in_units(size: float) -> str:
    size = min(size, 1e300)  # an int may be past the range of a float
    for unit in ("bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"):
        if size < 1000 or unit == "EiB":
            break
        size /= 1024
    return f"{max(size, 0):.3g} {unit}"
