"""Place the cells of a polyomino in the plane, with the centres of neighbours 1 apart."""

from collections.abc import Sequence
from math import sqrt

from sdpoly.models.cells import marked
from sdpoly.models.rules import Cell

Point = tuple[float, float]

_R = 1 / sqrt(3)  # a hexagon's side
CORNERS = {
    "square": [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "hex": [(_R, 0), (_R / 2, 0.5), (-_R / 2, 0.5), (-_R, 0), (-_R / 2, -0.5), (_R / 2, -0.5)],
}


def centred(cells: Sequence[Cell], lattice: str) -> list[tuple[Point, bool]]:
    """Return each cell's centre about the middle of all, and whether its column is split."""
    step, lift = (1, 0) if lattice == "square" else (1.5 * _R, 0.5)
    placed = [(x * step, y + x * lift, split) for x, y, split in marked(cells)]
    xs, ys, _ = zip(*placed, strict=True)
    middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    return [((x - middle[0], y - middle[1]), split) for x, y, split in placed]
