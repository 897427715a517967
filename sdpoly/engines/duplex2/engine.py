"""What the duplex2 engine answers, and its cost."""

from sdpoly.engines import weights
from sdpoly.engines.duplex2.sweep import sweep
from sdpoly.engines.protocol import Cost
from sdpoly.engines.streamed import Streamed
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT_BYTES


class Duplex2(Streamed):
    run, components, sweep = 2, 2, staticmethod(sweep)

    def cost(self, request: Request, threads: int) -> Cost:
        n = request.degree
        plain = (1.86 if request.lattice == "square" else 2.17) * n  # the bits in the last total
        if not (bits := weights.stage_bits(request, plain, share=0.35, residue=60)):
            return Cost(n * OBJECT_BYTES, 0, {})
        if request.by:  # whose rows grow as the square of the area, so that most are far shorter
            bits["counting"] *= 0.65
        longest, guard = max(bits.values()), 1 if threads > 1 else 2
        memory = n * n * (longest / 220 + 0.09 * OBJECT_BYTES * min(threads, 2)) + 3 * n * longest
        seconds = {x: 0.01 + n * n * (8e-7 * guard + 1.8e-10 * b) for x, b in bits.items()}
        return Cost(memory, 2 * longest, seconds)


ENGINE = Duplex2()
