"""Choose r, the profile and the box, from a rough run in a small box.

Floating point and rules of thumb are welcome here. A bad choice makes a check fail later.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from gmpy2 import ceil, log, log2, mpfr, mpq, mpz

from sdpoly import counting
from sdpoly.asymptotics.renewal.chain import Box, Chain, Unproved
from sdpoly.asymptotics.renewal.columns import Columns
from sdpoly.asymptotics.renewal.majorant import long_runs, majorant
from sdpoly.asymptotics.renewal.multiplex import Multiplex
from sdpoly.asymptotics.renewal.profile import SIDE_BY_SIDE, Profile, profiles
from sdpoly.asymptotics.renewal.solving import Path, root
from sdpoly.engines.protocol import Cost
from sdpoly.models import Family
from sdpoly.request import Request
from sdpoly.runtime.limits import OBJECT

SMALL = Box(14, 20)
SHORT_RUN, LONG_RUN = 30, 200  # between these, a run is followed only if its bound still matters
WIDEST = 20_000


class Plan(NamedTuple):
    family: Family
    level: int | None  # a bound on the run that `family` leaves out, to be allowed for as an error
    w: mpq
    guess: mpq
    r: mpq
    width: mpq  # of the pole's bracket
    profile: Profile
    box: Box
    bits: int


def chain_of(family: Family, w: mpq, box: Box, bits: int, q: mpq) -> Chain:
    return (Columns if family.model.most_components else Multiplex)(family, w, box, q, bits)


def planned(request: Request, places: int) -> Plan:
    a = counting.sequence(replace(request, degree=36))
    guess, w = mpq(mpfr(mpq(a[24], a[36])) ** (1 / 12)), mpq(request.weight, request.denominator)
    family, level = request.family, request.family.model.longest_run or 0
    unbounded = family._replace(model=family.model._replace(longest_run=None))
    if level > LONG_RUN:
        return _plan(unbounded, level, w, guess, places)
    if level > SHORT_RUN:
        with suppress(Unproved):
            return _plan(unbounded, level, w, guess, places)
    return _plan(family, None, w, guess, places)


def cost(plan: Plan) -> Cost:
    """The sweeps grow in number with the bits, and two processes each hold some vectors."""
    (L, G), run, bits = plan.box, plan.family.model.longest_run, plan.bits
    memory = 2 * L * (5 * G + 12 * min(L, G) + 100) * (OBJECT + (3 * bits + 4 * L) / 8)
    sweep = L * (1.1e-5 * (G or 3) * (1 + (bits / 400) ** 1.5) + 2.5e-7 * L)
    seconds = bits * sweep * (run / 5 if run and G else 1)
    shares = {"majorant": 0.1, "pole": 0.45, "values": 0.45}
    return Cost(memory + 8 * 2**20, 3 * bits, {name: x * seconds for name, x in shares.items()})


def _plan(family: Family, level: int | None, w: mpq, guess: mpq, places: int) -> Plan:
    small = SMALL._replace(gap=min(SMALL.gap, family.model.widest_gap or SMALL.gap))
    small = small if family.model.most_components else Box(2 * SMALL.length, 0)
    chain = partial(chain_of, family, w, small, 200 + 4 * places * bool(level))
    guess, slope = root(Path(chain, lambda chain: chain.after_one_cell()), guess, guess / 10**7)
    r = mpq(mpfr(guess + 1 / (6 * slope), 32))  # P's own pole is about 1/slope further out
    width = mpq(1, 2 ** mpz(10 ** (places + 2) * max(guess**-2, slope)).bit_length())

    boxes = {m: _box(m, width / m.N / 10**10) for m in profiles(family, w, r)}
    fitting = [m for m, box in boxes.items() if max(box) < WIDEST + 100 * places]
    if not fitting:
        raise Unproved(SIDE_BY_SIDE)
    m = min(fitting, key=lambda m: boxes[m].length * (boxes[m].gap + min(boxes[m]) + 1))
    M = majorant(chain(r), m)
    if level and long_runs(chain(r), M, level, width) > width * slope / 10:
        raise Unproved("the bound on the run is too high to follow, and too low to ignore")
    sent = (1 + M.sent) * max(1, boxes[m].gap // SMALL.gap) ** 2  # N(u) grows with the gaps
    box = _box(m, width * slope / (10 * M.gain * m.source * sent))
    # Room for the least residual, for φ at the widest gap, and for how a rounding is sent on.
    bits = max(log2(M._replace(box=box).error(width**-2)), box.gap * log2(m.z))
    bits += 32 if box.gap else 32 + box.length / 2
    return Plan(family, level, w, guess, r, width, m, box, int(bits))


def _box(m: Profile, share: mpq) -> Box:
    """About the least that makes `beyond` so small, and outside which a majorant holds."""

    def length(k: mpq, share: mpq) -> int:
        rough = log(share * (1 - k) ** 2) / log(k)
        return int(ceil(rough + log(2 * rough) / -log(k)))

    L = max(SMALL.length, length(m.t / m.theta, share), length(m.z / m.theta, 1 / (100 * m.N)))
    wanted = min(share, 1 / (100 * m.N)) * (1 - m.z / m.theta) ** 2
    G = int(ceil(-log(wanted) / log(m.z * m.y))) if m.z > 1 else m.widest or 0
    return Box(L, G if m.widest is None else min(G, m.widest))
