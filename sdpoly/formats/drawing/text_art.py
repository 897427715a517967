"""Draw polyominoes side by side as text, in which duplex columns show without colour."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TextIO

from sdpoly.formats.terminal import can_print, console_for, has_edge, styled
from sdpoly.models.cells import marked
from sdpoly.models.rules import Cell

Marked = list[tuple[int, int, bool]]  # each cell, and whether its column is split

GAP = 4  # characters between drawings
BLOCKS, ASCII = ("██", "▒▒"), ("[]", "##")  # a simplex cell and a duplex one, each about square
# Neighbours overlap, and share their edges. A space leaves what is already there.
HEXAGONS = ((" __ ", "/..\\", "\\__/"), (" __ ", "/##\\", "\\##/"))


def write(polyominoes: Iterable[Sequence[Cell]], lattice: str, out: TextIO) -> None:
    console = console_for(out)
    glyphs = BLOCKS if can_print(out, "".join(BLOCKS)) else ASCII
    duplex = glyphs[1] if lattice == "square" else "##"
    coloured = styled(console, duplex, "yellow")
    drawn = partial(_squares, glyphs) if lattice == "square" else _hexagons
    shelf: list[list[str]] = []
    used = shelves = 0

    def flush() -> None:
        """Write the drawings that are waiting, side by side on one base line."""
        nonlocal shelf, used, shelves
        out.write("\n" if shelves and shelf else "")
        for up in range(max(map(len, shelf), default=0), 0, -1):
            parts = (lines[-up] if up <= len(lines) else " " * len(lines[0]) for lines in shelf)
            out.write((" " * GAP).join(parts).rstrip().replace(duplex, coloured) + "\n")
        shelf, used, shelves = [], 0, shelves + bool(shelf)

    for cells in polyominoes:
        lines = drawn(list(marked(cells)))
        if used + len(lines[0]) > console.width:
            flush()
        if len(lines[0]) > console.width and has_edge(out):
            lines = _in_parts(list(marked(cells)), drawn, console.width)
        shelf.append(lines)
        used += len(lines[0]) + GAP
    flush()


def _in_parts(cells: Marked, drawn: Callable[[Marked], list[str]], width: int) -> list[str]:
    """Draw a shape that is wider than the terminal in parts, one below another.

    Each part starts with the last column of the one before, which shows how they join.
    """
    one, two = (len(drawn([(0, 0, False), (x, 0, False)])[0]) for x in (0, 1))
    step, last = max(1, (width - one) // (two - one)), max(cells)[0]
    lines = []
    for left in range(0, last, step):
        right = min(left + step, last)
        lines.append(f"columns {left + 1}-{right + 1} of {last + 1}:"[:width])
        lines += drawn([(x - left, y, split) for x, y, split in cells if left <= x <= right])
    return [line.ljust(width) for line in lines] or drawn(cells)


def _squares(glyphs: tuple[str, str], cells: Marked) -> list[str]:
    return _painted((2 * x, y, (glyphs[split],)) for x, y, split in cells)


def _hexagons(cells: Marked) -> list[str]:
    """Draw hexagonal cells, with each column half a cell higher than the one before."""
    return _painted((3 * x, 2 * y + x, HEXAGONS[split]) for x, y, split in cells)


def _painted(stamps: Iterable[tuple[int, int, Sequence[str]]]) -> list[str]:
    """Return lines of one length, with each picture's top left corner at the place given for it."""
    canvas: dict[tuple[int, int], str] = {}
    for left, top, picture in sorted(stamps, key=lambda stamp: stamp[1]):
        for down, line in enumerate(picture):
            canvas.update({(left + i, top - down): c for i, c in enumerate(line) if c != " "})
    xs, ys = zip(*canvas, strict=True)
    return [
        "".join(canvas.get((x, y), " ") for x in range(max(xs) + 1))
        for y in range(max(ys), min(ys) - 1, -1)
    ]
