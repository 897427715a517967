"""Write a tikzpicture for each polyomino, with its duplex columns shaded. They flow like words."""

from collections.abc import Iterable, Sequence
from typing import TextIO

from sdpoly.formats.drawing.geometry import CORNERS, centred
from sdpoly.models.rules import Cell

UNIT, WIDEST = 3.5, 110  # millimetres: a cell, and a picture that still fits a line
FILLS = ("black!8", "orange!85!black")


def write(polyominoes: Iterable[Sequence[Cell]], lattice: str, out: TextIO) -> None:
    for cells in polyominoes:
        drawing = centred(cells, lattice)
        span = 2 * max(abs(value) for centre, _ in drawing for value in centre) + 2
        unit = f"{min(UNIT, WIDEST / span):.2f}mm"
        out.write(f"\\begin{{tikzpicture}}[x={unit}, y={unit}, line join=round]\n")
        for (x, y), split in drawing:
            corners = (f"({x + dx:.3f},{y + dy:.3f})" for dx, dy in CORNERS[lattice])
            out.write(f"  \\draw[fill={FILLS[split]}] {' -- '.join(corners)} -- cycle;\n")
        out.write("  \\path (current bounding box.north east) ++(1,1);\n")  # a margin
        out.write("\\end{tikzpicture}\\hfil\\penalty0\\hfilneg\n")  # a line may end here
