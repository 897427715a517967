"""Find the marginal in the height H. The table needs it only up to the widest gap.

Write a step as f(g,a) + f(g,b) + k(H) + e(g), and s = a + b. The columns of height H at area n come
from the steps of the areas n - s, for s = 2 to H - 1, and s splits into a and b in s - 1 ways.

The columns (a, g, b), their steps and their marginals are defined in docs/theory/columns.md.
"""

from collections import deque
from dataclasses import replace

from sdpoly.engines.columns.steps import Step
from sdpoly.series.vectors import Vector, entry


class Heights:
    """The running sums, from area to area, for the marginal in H. Each list is indexed by H."""

    def __init__(self, most: int) -> None:
        self._recent = deque([Step()] * most, maxlen=most)  # entry s - 2 is the step of area n - s
        self._f, self._k, self._e = ([0] * (most + 1) for _ in range(3))
        # The same sums over b = 1 alone, and for f only its terms in a + g, and in z.
        self._p1, self._k1, self._e1, self._z = ([0] * (most + 1) for _ in range(4))

    def send(self, step: Step) -> None:
        self._recent.appendleft(replace(step, z=[]))

    def arrive(self, z: Vector) -> Vector:
        """Go on to the next area, and return its marginal in H.

        z[j] is Σ z(g,a) over a + g = j and every b. Less its value at the area before, that is b =
        1.
        """
        # One more cell in b takes (n-1, H-1) to (n, H), with the same f(g,a) and e(g).
        f, e, e1 = ([0, *sums[:-1]] for sums in (self._f, self._e, self._e1))
        k, k1, p1, steps = self._k, self._k1, self._p1, list(self._recent)
        part = 0
        for H in range(3, len(f)):
            new, gone = steps[0], steps[H - 2]  # s = 2 comes into range, and s = H has left it
            part += entry(steps[H - 3].part, H - 2)
            p1[H] += entry(new.part_and_gap, H - 1) - entry(gone.part_and_gap, H - 1)
            f[H] += part + p1[H] + z[H - 1] - self._z[H - 1]
            k1[H] += entry(new.height, H) - entry(gone.height, H)
            k[H] += k1[H] - (H - 2) * entry(gone.height, H)
            e1[H] += entry(new.gap, H - 2)
            e[H] += e1[H]
        self._f, self._e, self._e1, self._z = f, e, e1, z
        return [2 * a + b + c for a, b, c in zip(f, k, e, strict=True)]
