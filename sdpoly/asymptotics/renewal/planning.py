"""Choose r, the profile and the box, from a rough run in a small box.

Floating point and rules of thumb are welcome here. `constants` checks all that it relies on, so a
bad choice costs time, or the proof, and never a digit.

Sections 2 and 3 of docs/theory/renewal.md define the three.
"""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

from gmpy2 import ceil, log, log2, mpfr, mpq, mpz

from sdpoly import counting
from sdpoly.asymptotics.renewal.chain import Box, Unproved, returning
from sdpoly.asymptotics.renewal.families import chain_of, unbounded
from sdpoly.asymptotics.renewal.majorant import long_runs, majorant
from sdpoly.asymptotics.renewal.profile import SIDE_BY_SIDE, Profile, profiles
from sdpoly.asymptotics.renewal.solving import Path, root
from sdpoly.engines.shared.protocol import Cost
from sdpoly.errors import Option
from sdpoly.models.rules import Family
from sdpoly.request import Subject
from sdpoly.runtime.limits import OBJECT_BYTES, require

# The rough run. Its first guess is from two counts, a multiple of each short period apart.
EARLY, LATE = 24, 36
SMALL = Box(14, 20)  # it sweeps in milliseconds, and has about the pole and the pace of a large one
ROUGH_BITS, ROUGH_PLACES = 200, 7  # room for the most extreme weight; and enough to choose r

# P's own pole is about 1/P′ past ρ. Nearer to it the majorant is slow, and nearer to ρ the bound on
# the slope of what is left out is weak. So r is this share of the way, in so many bits.
REACH, R_BITS = mpq(1, 6), 32
GUARD_PLACES = 2  # so that about one run in a hundred is too near a rounding boundary
MARGIN = 10  # each error is aimed this far below the width of the bracket
USUAL_GAIN = 10**10  # of the majorant over N, when profiles are compared before it is known
OUTSIDE = 100  # N·δ is aimed at 1 over this. Inequality (3) allows 1/20 for it and N·N(u)·δ₁
WIDEST, WIDER = 20_000, 100  # the most that a box's side may be, and how much more for each place
SOLUTIONS = 4  # the proof's, to few places, take about so many times the sweeps of the rough run
SPARE_BITS = 32  # for the sums of many roundings

# A run up to the first is followed, as its bound always shows. Past the second that takes hours.
SHORT_RUN, LONG_RUN = 30, 200

# Fitted by `make costs`: the seconds that a sweep takes for each length of a component, and in that
# for each gap and each other length; and the precision at which it takes twice as long.
LENGTH_SECONDS, GAP_SECONDS, PAIR_SECONDS, DOUBLING_BITS = 3e-5, 3.8e-6, 2e-7, 400
MULTIPLEX_SECONDS, MULTIPLEX_DOUBLING_BITS = 6e-5, 1200


class Plan(NamedTuple):
    """The choices for one proof, under the names that docs/theory/renewal.md has for them."""

    family: Family
    level: int | None  # a bound on the run that `family` leaves out, to be allowed for as an error
    w: mpq
    guess: mpq
    r: mpq
    width: mpq  # of the pole's bracket
    profile: Profile
    box: Box
    bits: int
    sweeps: tuple[float, float]  # that the majorant, and then the solutions, are expected to take


def make_plan(subject: Subject, places: int) -> Plan:
    """Return a plan for proving so many places, or raise LimitError if memory is too short."""
    a = counting.sequence(subject.up_to(LATE))
    guess = mpq(mpfr(mpq(a[EARLY], a[LATE])) ** (1 / (LATE - EARLY)))
    family, w = subject.family, mpq(subject.w)
    level = family.model.longest_run or 0
    if level > LONG_RUN:
        return _plan(unbounded(family), level, w, guess, places)
    if level > SHORT_RUN:
        with suppress(Unproved):
            return _plan(unbounded(family), level, w, guess, places)
    return _plan(family, None, w, guess, places)


def cost(plan: Plan) -> Cost:
    """Predict the time and memory of a plan, which two processes carry out."""
    (L, G), run, bits = plan.box, plan.family.model.longest_run, plan.bits
    memory = 2 * L * (5 * G + 12 * min(L, G) + 100) * (OBJECT_BYTES + (3 * bits + 4 * L) / 8)
    if G:
        each_length = GAP_SECONDS * G + LENGTH_SECONDS + PAIR_SECONDS * L
        sweep = L * each_length * (1 + (bits / DOUBLING_BITS) ** 1.5)
        sweep *= max(1, 0.75 * (run or 0) - 0.6)  # the first place in a run is the cheapest
    else:
        sweep = MULTIPLEX_SECONDS * L * (1 + (bits / MULTIPLEX_DOUBLING_BITS) ** 1.5)
    first, rest = (sweep * count for count in plan.sweeps)
    stages = {"error bounds": first, "the pole": rest / 2, "constants": rest / 2}
    return Cost(memory + 8 * 2**20, 3 * bits, stages)


def _plan(family: Family, level: int | None, w: mpq, guess: mpq, places: int) -> Plan:
    small = SMALL._replace(gap=min(SMALL.gap, family.model.widest_gap or SMALL.gap))
    small = small if family.model.most_components else Box(2 * SMALL.length, 0)
    chain = partial(chain_of, family, w, small)
    path = Path(partial(chain, ROUGH_BITS), returning)
    guess, slope = root(path, guess, guess / 10**ROUGH_PLACES)
    r = mpq(mpfr(guess + REACH / slope, R_BITS))
    # The growth moves by 1/ρ² times the width, and the amplitude by about P′ times it.
    steepest = max(guess**-2, slope)
    width = mpq(1, 2 ** mpz(10 ** (places + GUARD_PLACES) * steepest).bit_length())
    allowed = width * slope / MARGIN  # in the value of P

    m, likely = _cheapest(family, w, r, width, places)
    M = majorant(chain(ROUGH_BITS, r), m)
    sent = (1 + M.sent) * max(1, likely.gap // SMALL.gap) ** 2  # N(u) grows with the gaps
    box = _box(m, allowed / (M.gain * m.source * sent))
    # Room for the least residual, for φ at the widest gap, and for how a rounding is sent on.
    bits = max(log2(M._replace(box=box).error(width**-2)), box.gap * log2(m.z))
    bits += SPARE_BITS if box.gap else SPARE_BITS + box.length / 2
    solving = path.sweeps * (SOLUTIONS + places / ROUGH_PLACES)
    sweeps = M.sweeps + float(min(level or 0, bits)), solving
    plan = Plan(family, level, w, guess, r, width, m, box, int(bits), sweeps)
    require(cost(plan).memory, "the proof", ("ask for fewer ", Option("digits")))
    if level:
        fine = chain(ROUGH_BITS + int(log2(1 / width)), r)
        if long_runs(fine, majorant(fine, m), level, width) > allowed:
            raise Unproved("the bound on the run is too high to follow, and too low to ignore")
    return plan


def _cheapest(family: Family, w: mpq, r: mpq, width: mpq, places: int) -> tuple[Profile, Box]:
    """Return the profile whose box has the fewest entries, with an estimate of that box."""
    boxes = {m: _box(m, width / m.N / USUAL_GAIN) for m in profiles(family, w, r)}
    fitting = [(m, box) for m, box in boxes.items() if max(box) < WIDEST + WIDER * places]
    if not fitting:
        raise Unproved(SIDE_BY_SIDE)
    return min(fitting, key=lambda pair: pair[1].length * (pair[1].gap + min(pair[1]) + 1))


def _box(m: Profile, share: mpq) -> Box:
    """Estimate the least box that leaves out only this share, and has a majorant outside."""

    def length(k: mpq, share: mpq) -> int:
        """Estimate the n at which n·kⁿ/(1-k)² falls to the share."""
        rough = log(share * (1 - k) ** 2) / log(k)
        return int(ceil(rough + log(2 * rough) / -log(k)))

    outside = 1 / (OUTSIDE * m.N)
    L = max(SMALL.length, length(m.t / m.theta, share), length(m.z / m.theta, outside))
    wanted = min(share, outside) * (1 - m.z / m.theta) ** 2
    G = int(ceil(-log(wanted) / log(m.z * m.y))) if m.z > 1 else m.widest or 0
    return Box(L, G if m.widest is None else min(G, m.widest))
