"""Refuse a file that is too large, before it is taken apart."""

from sdpoly.errors import LimitError
from sdpoly.runtime import limits, machine

MOST_BYTES = 2**30  # in a file, and in what it unpacks to
MOST_ROWS = 5_000_000  # lines, or terms
NUMBERS_PER_ROW = 3  # in a triangle: n, k and the count
# The peak memory that the costliest forms were measured to need, with some to spare.
BYTES_PER_BYTE, BYTES_PER_PIECE = 12, 400

ADVICE = "check it in parts"

# Turns each digit into 0, each other byte of a word into a, white space into a space, and
# punctuation into a comma, so that `bytes.count` can measure a text at great speed.
_KINDS = bytes(
    ord("0" if c.isdigit() else "a" if c.isalpha() or c > b"~" else " " if c.isspace() else ",")
    for c in (bytes([code]) for code in range(256))
)


def most_bytes() -> float:
    """Return the size of the largest file that can be read on this machine."""
    return min(MOST_BYTES, (machine.room(1).size - limits.baseline()) / BYTES_PER_BYTE)


def require_bytes(size: int) -> None:
    """Raise LimitError if a file of so many bytes is too large."""
    if size > MOST_BYTES:
        raise LimitError(f"it is larger than the limit of {limits.in_units(MOST_BYTES)}; {ADVICE}")
    limits.require(size * BYTES_PER_BYTE, "reading it", ADVICE)


def require_rows(rows: float) -> None:
    """Raise LimitError if so many lines or terms are too many."""
    if rows > MOST_ROWS:
        raise LimitError(f"it has more than the limit of {MOST_ROWS:,} rows or terms; {ADVICE}")


def require_room(text: str) -> None:
    """Raise LimitError if the text has too many lines or numbers, or will not fit in memory."""
    lines = text.count("\n")
    require_rows(lines)
    kinds = text.encode().translate(_KINDS)
    numbers = sum(kinds.count(before + b"0") for before in (b" ", b",", b"a"))
    require_rows(numbers / NUMBERS_PER_ROW)
    pieces = lines + numbers + kinds.count(b" a") + (kinds.count(b",") + text.count("\t")) / 4
    limits.require(len(kinds) * BYTES_PER_BYTE + pieces * BYTES_PER_PIECE, "reading it", ADVICE)
