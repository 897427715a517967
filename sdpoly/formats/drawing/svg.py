"""Draw polyominoes in a grid on an SVG sheet, with their duplex columns shaded."""

from collections.abc import Iterable, Sequence
from math import ceil, sqrt
from typing import TextIO

from sdpoly.formats.drawing.geometry import CORNERS, centred
from sdpoly.models.rules import Cell

UNIT = 16  # pixels between the centres of two cells that touch
MARGIN = 1.2  # around each drawing, in those units
FILLS = ("#e3ebf4", "#e0861a")  # light and dark, so that they still differ in grey


def write(polyominoes: Iterable[Sequence[Cell]], lattice: str, title: str, out: TextIO) -> None:
    drawings = [centred(cells, lattice) for cells in polyominoes]
    centres = [centre for drawing in drawings for centre, _ in drawing]
    # Each drawing gets the same box, and the sheet comes out about twice as wide as it is high.
    wide, high = (2 * max((c[i] for c in centres), default=0) + 1 + MARGIN for i in (0, 1))
    down = max(1, min(len(drawings), round(sqrt(len(drawings) * wide / high / 2))))
    across = max(1, ceil(len(drawings) / down))
    down = max(1, ceil(len(drawings) / across))
    width, height = ceil(across * wide * UNIT), ceil(down * high * UNIT)

    out.write(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}">\n<title>{title}</title>\n'
        f'<rect width="{width}" height="{height}" fill="white"/>\n'
    )
    for i, drawing in enumerate(drawings):
        left, top = (i % across + 0.5) * wide, (i // across + 0.5) * high
        out.write('<g stroke="#1c2733" stroke-width="1" stroke-linejoin="round">\n')
        for (x, y), split in drawing:
            corners = ((left + x + dx, top - y + dy) for dx, dy in CORNERS[lattice])
            points = " ".join(f"{a * UNIT:.2f},{b * UNIT:.2f}" for a, b in corners)
            out.write(f'<polygon points="{points}" fill="{FILLS[split]}"/>\n')
        out.write("</g>\n")
    out.write("</svg>\n")
