"""Polyominoes as text, side by side. Duplex columns differ in shape; colour is only an extra."""

from collections.abc import Iterable, Sequence
from typing import TextIO

from rich.style import Style

from sdpoly.formats.writing.terminal import can_print, console_for
from sdpoly.models import Cell
from sdpoly.models.cells import marked

GAP = 4  # characters between drawings
BLOCKS, ASCII = ("██", "▒▒"), ("[]", "##")  # a simplex cell and a duplex one, each about square
# Neighbours overlap, and share their edges. A space leaves what is already there.
HEXAGONS = ((" __ ", "/..\\", "\\__/"), (" __ ", "/##\\", "\\##/"))


def write(polyominoes: Iterable[Sequence[Cell]], lattice: str, out: TextIO) -> None:
    console = console_for(out)
    glyphs = BLOCKS if can_print(out, "".join(BLOCKS)) else ASCII
    duplex = glyphs[1] if lattice == "square" else "##"
    coloured = Style(color="yellow").render(duplex) if console.color_system else duplex
    shelf: list[list[str]] = []
    used = shelves = 0

    def flush() -> None:
        """Stand the drawings on one line."""
        out.write("\n" * bool(shelves))
        for up in range(max(map(len, shelf)), 0, -1):
            parts = (lines[-up] if up <= len(lines) else " " * len(lines[0]) for lines in shelf)
            out.write((" " * GAP).join(parts).rstrip().replace(duplex, coloured) + "\n")

    for cells in polyominoes:
        lines = _squares(cells, glyphs) if lattice == "square" else _hexagons(cells)
        if shelf and used + len(lines[0]) > console.width:
            flush()
            shelf, used, shelves = [], 0, shelves + 1
        shelf.append(lines)
        used += len(lines[0]) + GAP
    if shelf:
        flush()


def _squares(cells: Sequence[Cell], glyphs: tuple[str, str]) -> list[str]:
    return _painted((2 * x, y, (glyphs[split],)) for x, y, split in marked(cells))


def _hexagons(cells: Sequence[Cell]) -> list[str]:
    """Each column stands half a cell higher than the one before."""
    return _painted((3 * x, 2 * y + x, HEXAGONS[split]) for x, y, split in marked(cells))


def _painted(stamps: Iterable[tuple[int, int, Sequence[str]]]) -> list[str]:
    """Lines of one length, from pictures and the places of their top left corners."""
    canvas: dict[tuple[int, int], str] = {}
    for left, top, picture in sorted(stamps, key=lambda stamp: stamp[1]):
        for down, line in enumerate(picture):
            canvas.update({(left + i, top - down): c for i, c in enumerate(line) if c != " "})
    xs, ys = zip(*canvas, strict=True)
    return [
        "".join(canvas.get((x, y), " ") for x in range(max(xs) + 1))
        for y in range(max(ys), min(ys) - 1, -1)
    ]
