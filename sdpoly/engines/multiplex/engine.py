"""Say what the multiplex engine answers, and at what cost.

Its method is in docs/theory/multiplex.md.
"""

from sdpoly.engines.multiplex.sweep import sweep
from sdpoly.engines.shared import weights
from sdpoly.engines.shared.protocol import Cost
from sdpoly.engines.shared.streamed import Streamed
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT_BYTES

# For each area and each height, and for each bit of the last count. Fitted by `make costs`.
STEP_SECONDS, STEP_SECONDS_PER_BIT = 3e-6, 2.5e-9


class Multiplex(Streamed):
    longest_run, most_components, sweep = 1, None, staticmethod(sweep)

    def cost(self, request: Request, threads: int) -> Cost:
        n = request.degree
        plain = (1.85 if request.lattice == "square" else 2.15) * n  # the bits in the last total
        if not (bits := weights.stage_bits(request, plain, share=0.3, residue=60)):
            return Cost(n * OBJECT_BYTES, 0, {})
        longest, runs = max(bits.values()), 1 if threads > 1 else 2  # the guard is a second run
        memory = n * n * (longest / 36 + 0.45 * OBJECT_BYTES * min(threads, 2)) + 6 * n * longest
        seconds = {
            stage: 0.01 + n * n * (STEP_SECONDS * runs + STEP_SECONDS_PER_BIT * length)
            for stage, length in bits.items()
        }
        return Cost(memory, 2 * n * longest, seconds)


ENGINE = Multiplex()
