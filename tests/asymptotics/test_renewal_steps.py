"""Each inequality of docs/theory/renewal.md, against plain sums over last columns."""

import random
from functools import cache, partial
from itertools import product
from math import sqrt

import pytest
from gmpy2 import mpq

from sdpoly import counting
from sdpoly.asymptotics.intervals import Precision, Undecided
from sdpoly.asymptotics.renewal import constants, planning, profile
from sdpoly.asymptotics.renewal.chain import Box, Solution, Unproved
from sdpoly.asymptotics.renewal.constants import Values
from sdpoly.asymptotics.renewal.families import chain_of
from sdpoly.asymptotics.renewal.majorant import Majorant, long_runs, majorant
from sdpoly.asymptotics.renewal.multiplex import most_ways
from sdpoly.asymptotics.renewal.profile import LAMBDA, Profile
from sdpoly.asymptotics.renewal.solving import Path, Proposal, propose_solution
from sdpoly.engines.columns.offsets import Column, offsets
from sdpoly.engines.columns.steps import Step
from sdpoly.errors import CheckError, LimitError
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from tests.asymptotics.helpers import ends, holds
from tests.oracles.last_columns import ONE_CELL, boxed, phi, sent, spelled, weight

BITS, Q, W, Z = 80, mpq(1, 5), mpq(3, 2), mpq(7, 5)
ROUNDING = mpq(48, 2**BITS)
TINY = Box(3, 3)
lattices = pytest.mark.parametrize("lattice", ["square", "hexagonal"])
gapped = pytest.mark.parametrize("model", ["column-duplex", "cheesy3", "cheesy-blocks3"])


def family_of(model, lattice="square"):
    return Subject(model=model, lattice=lattice).family


def stretch(lattice):
    return int(lattice == "hexagonal")


def random_vector(seed, box, least=0):
    draw = random.Random(seed)

    def line(n):
        return [draw.randint(least, 9) << BITS for _ in range(n + 1)]

    def step():
        L, G = box
        return Step(line(L), line(L + G), line(2 * L + G), line(G), [line(L) for _ in range(G + 1)])

    J = step()
    return [Step(part=line(box.length)), J, step() + J * 2]


def sums(chain, source):
    return chain.measured(
        propose_solution(chain, source, [], mpq(1, 2 ** (chain.bits - 20))).v, source
    )


# The chains.


@lattices
@gapped
def test_a_sweep_is_the_step_found_by_trial(model, lattice):
    family, s = family_of(model, lattice), stretch(lattice)
    where, v = boxed(family, *TINY), random_vector(model, TINY)
    swept, old = chain_of(family, W, TINY, BITS, Q).sweep(v, []), spelled(v, where, BITS)
    for column, x in spelled(swept.image, where, BITS).items():
        assert abs(x - sent(family, old, column, Q, W)) < 100 * ROUNDING

    full = {c: x * weight(c, Q, W) for c, x in old.items()}
    assert abs(swept.back - full.pop(ONE_CELL)) < ROUNDING
    assert abs(swept.ends - sum(x for c, x in full.items() if not c.is_apart)) < ROUNDING

    def spans(c):  # U = A + 2·J counts a joined column twice by its components
        by_parts = (c.a + s) * Z**c.a + (c.b + s) * Z**c.b
        if not c.b:
            return (c.a + s) * Z**c.a
        H = c.a + c.g + c.b
        return by_parts if c.is_apart else (H + 2 * s) * Z**H + 2 * by_parts * has_A

    has_A = any(c.is_apart for c in where)
    N = sum(x * Z**n for n, x in enumerate(swept.spans))
    assert abs(N - sum(x * spans(c) for c, x in full.items())) < 1000 * ROUNDING


@lattices
@pytest.mark.parametrize(
    "model",
    [
        *("simplex-duplex", "simplex-duplex2", "simplex-multiplex", "column-duplex"),
        *("column-subconvex2", "cheesy2", "cheesy-blocks2"),
    ],
)
def test_the_four_series_make_up_the_counts(model, lattice):
    family, q, degree = family_of(model, lattice), mpq(1, 1000), 13
    gap = family.model.widest_gap or degree if family.model.most_components else 0
    chain = chain_of(family, mpq(3), Box(degree, gap), 200, q)
    (L, H, _), (P, R, _) = sums(chain, chain.first_column()), sums(chain, chain.after_one_cell())
    counts = counting.sequence(Request(degree, model=model, lattice=lattice, weights=Weights(3)))
    G = sum(c * q**n for n, c in enumerate(counts))
    assert 0 < H + L * (1 + R) / (1 - P) - G < 10 * counts[-1] * q ** (degree + 1)


@gapped
def test_positive_means_in_every_column(model):
    family, box, seen = family_of(model), Box(2, 2), set()
    chain = chain_of(family, W, box, BITS, Q)
    for seed in range(300):
        v = random_vector(seed, box, least=-4 if seed % 2 else -1)
        right = min(spelled(v, boxed(family, *box), BITS).values()) >= 0
        assert chain.is_positive(v) == right
        seen.add(right)
    assert seen == {False, True}


def test_positive_means_at_every_height():
    chain = chain_of(family_of("simplex-multiplex"), W, Box(2, 0), BITS, Q)
    parts = ([-1, 0, 0], [0, -1, 5], [0, 5, -1])
    assert [chain.is_positive([Step(part=x)]) for x in parts] == [True, False, False]


@pytest.mark.parametrize(("model", "rise"), [("column-duplex", 8), ("simplex-multiplex", 2)])
def test_phi_is_rounded_up_and_then_raised_past_any_rounding(model, rise):
    box = Box(4, 4 if model == "column-duplex" else 0)
    chain = chain_of(family_of(model), W, box, BITS, Q)
    where = boxed(family_of("column-duplex"), *box)
    plain, raised = (spelled(v, where, BITS) for v in (chain.phi(Z), chain.raised(chain.phi(Z))))
    for c in where:
        assert 0 < plain[c] - phi(c, Z) <= mpq(4, 2**BITS)
        assert raised[c] - plain[c] == mpq(rise, 2**BITS)


@lattices
@gapped
def test_sources_and_steps_from_the_box_are_below_phi(model, lattice):
    family, box = family_of(model, lattice), Box(2, 2)
    v = random_vector(1, box)
    spans = chain_of(family, W, box, BITS, Q).sweep(v, []).spans
    N, old = sum(x * Z**n for n, x in enumerate(spans)), spelled(v, boxed(family, *box), BITS)
    source = profile.of_narrow_gaps(3, W, Q, 0).source
    for new in boxed(family, 4, 7):
        assert sent(family, old, new, Q, W) <= N * phi(new, Z, 1)
        assert len(offsets(family, ONE_CELL, new)) <= source * phi(new, Z, 1)


@lattices
@pytest.mark.parametrize(("q", "w"), [(mpq(3, 10), mpq(1)), (mpq(1, 50), mpq(10**4))])
def test_a_multiplex_step_is_below_its_bound(lattice, q, w):
    family, s, x, L = family_of("simplex-multiplex", lattice), stretch(lattice), 1 + q, 12
    chain, C = chain_of(family, w, Box(L, 0), BITS, q), most_ways(q, w, s)
    [m] = profile.profiles(family, w, q)
    assert (1 + w / (1 - q) ** 2) * (4 * x * x if s else 2) == C
    assert (m.z, m.t, m.source) == (x, x, 2 * C)
    assert C * q * m.theta * x / (1 - q * m.theta * x) ** 2 == m.N
    bound = [k * x**k * 2**BITS for k in range(L + 1)]
    for [step] in (chain.first_column(), chain.after_one_cell()):
        assert all(0 < step.part[k] <= m.source * bound[k] for k in range(1, L + 1))
    for h in range(2, L + 1):
        swept = chain.sweep([Step(part=[0] * h + [1 << BITS])], [])
        N = sum(c * x**n for n, c in enumerate(swept.spans))
        assert 0 <= N - C * h * (q * x) ** h < ROUNDING
        assert all(0 < swept.image[0].part[k] <= N * bound[k] for k in range(1, L + 1))
        assert q**h <= swept.ends <= N + ROUNDING


def test_a_wide_interval_is_not_rounded():
    chain = chain_of(family_of("simplex-multiplex"), W, Box(2, 0), BITS, Q)
    assert chain._floor(Precision(53).between(mpq(11, 4), mpq(7, 2))) == 2
    with pytest.raises(CheckError):
        chain._floor(Precision(53).between(mpq(11, 4), 4))


def test_a_proposed_solution_comes_with_its_true_residual():
    family = family_of("column-duplex")
    chain, where = chain_of(family, W, TINY, BITS, Q), boxed(family, *TINY)
    source = chain.first_column()
    v = propose_solution(chain, source, [], mpq(1, 1000)).v
    found = chain.measured(v, source)
    v, source = (spelled(x, where, BITS) for x in (v, source))
    worst = max(abs(source[c] + sent(family, v, c, Q, W) - v[c]) for c in where)
    assert found.residual / 10 < worst <= 24 * found.residual <= mpq(24, 1000)


def test_a_residual_allows_for_rounding():
    chain = chain_of(family_of("cheesy1"), W, Box(3, 1), BITS, Q)
    assert chain.measured([], []).residual == mpq(2, 2**BITS)


# The profile.


@lattices
@gapped
def test_each_offset_is_side_by_side_or_has_a_long_contact(model, lattice):
    family, s = family_of(model, lattice), stretch(lattice)
    for old, new in product(boxed(family, *TINY), repeat=2):
        contacts = product(filter(None, (old.a, old.b)), filter(None, (new.a, new.b)))
        long = sum(
            (x + s) * y
            for x, y in contacts
            if (y > old.g or not old.is_apart) and (x > new.g or new.is_apart)
        )
        reaches = product(range(1 - s - old.a, new.a), range(1 - s - old.b, new.b))
        along = sum(new.g == old.g - s - d - e for d, e in reaches) * bool(old.b and new.b)
        assert len(offsets(family, old, new)) <= long + along * (old.is_apart == new.is_apart)


def psi_of(m, r, w, base, gamma, s):
    """As a function on floats, with its κ."""
    kappa = sqrt(0.9 * gamma / (w * base**s))
    terms = [(float(c), float(x)) for c, x in profile.psi(r, m.theta, base, mpq(kappa), s)]
    return cache(lambda a: sum(c * x**a for c, x in terms)), kappa


@pytest.mark.parametrize("s", [0, 1])
@pytest.mark.parametrize("base", [Z, mpq(39, 40)])
def test_psi_is_a_supersolution(base, s):
    m = Profile(mpq(2), Z, 1, 1, None)
    psi, kappa = psi_of(m, Q, W, base, 1, s)
    for new in (1, 2, 9):
        reaches = [(a, d) for a in range(1, 60) for d in range(1 - s - a, new)]
        K_psi = sum(0.2**a * psi(a) * float(base) ** d for a, d in reaches)
        assert K_psi == pytest.approx(kappa * (psi(new) - 2**new))


@pytest.mark.parametrize(("r", "base"), [(Q, Z), (Q, mpq(39, 40)), (2 * Q, mpq(39, 40))])
def test_no_psi_is_given_that_dips_below_theta(r, base):
    refused = 0
    for kappa in (mpq(i, 20) for i in range(1, 200)):
        try:
            _, *rest = profile.psi(r, mpq(2), base, kappa, 0)
        except Unproved:
            refused += 1
        else:
            assert all(sum(c * x**a for c, x in rest) > 0 for a in (1, 2, 5, 30, 400))
    assert 0 < refused < 199


@pytest.mark.parametrize(("r", "z"), [(mpq(2, 5), mpq(3, 2)), (mpq(51, 100), mpq(1))])
def test_no_profile_where_long_columns_do_not_die_out(r, z):
    with pytest.raises(Unproved, match="long columns"):
        profile._theta(r, z)


@lattices
@pytest.mark.parametrize(
    ("model", "gamma", "places"), [("column-duplex", 1, 1), ("simplex-duplex3", 2, 7)]
)
def test_n_is_the_sum_over_all_contacts(model, gamma, places, lattice):
    s, z, r, lengths = stretch(lattice), float(Z), float(Q), range(1, 400)
    m = profile.of_any_gaps(family_of(model, lattice), W, Q, Z, gamma)
    assert m.y < 1 < m.y * Z < m.theta < 1 / (Q * Z)
    N = sum((h + s) * float(Q * m.theta * Z) ** h for h in lengths)
    spanned = sum(z**-j for j in lengths)  # by a new component of x cells: g = x - j
    for base, gaps in ((m.y, sum(float(m.y) ** g for g in range(1, 2000))), (Z, spanned)):
        psi, _ = psi_of(m, Q, W, base, gamma, s)
        touching = sum((a + s) * (r * z) ** a * psi(a) for a in lengths)
        N += places * gaps * W * 2 * touching * sum(r**b * psi(b) for b in lengths)
    assert float(m.N) == pytest.approx(float(N), rel=1e-9)


@lattices
def test_narrow_gaps_need_no_lambda(lattice):
    family, s, r = family_of("column-subconvex2", lattice), stretch(lattice), float(Q)
    m = profile.of_narrow_gaps(2, W, Q, s)
    x = r * float(m.theta)
    touching, other = (sum((a + s) ** i * x**a for a in range(1, 600)) for i in (1, 0))
    assert (m.z, m.y, m.t, m.widest) == (1, 1, 1, 2)
    assert float(m.N) == pytest.approx(touching + 2 * 2 * 1.5 * 2 * touching * other)
    old = {c: float(m.theta) ** (c.a + c.b) for c in boxed(family, 8, 2)}
    assert all(sent(family, old, c, r, 1.5) <= m.N * phi(c, 1) for c in boxed(family, 2, 2))


@lattices
@pytest.mark.parametrize("is_apart", [False, True])
def test_far_out_the_profile_falls_by_lambda(lattice, is_apart):
    family, r, w = family_of("column-duplex", lattice), Q, 3 - 2 * stretch(lattice)
    m = profile.of_any_gaps(family, mpq(w), r, Z, 1)
    base = Z if is_apart else m.y
    psi, _ = psi_of(m, r, w, base, 1, stretch(lattice))
    new, old = Column(1, 20, 1, is_apart), product(range(1, 8), range(16, 36), range(1, 8))
    old = {Column(a, g, b, is_apart): psi(a) * psi(b) * float(base) ** g for a, g, b in old}
    share = (1 - float(m.theta) / psi(1)) ** 2  # what K·ψ = κ·(ψ - θᵃ) leaves, twice
    fall = sent(family, old, new, float(r), w) / old[new]
    assert 0.8 * LAMBDA * share < fall < LAMBDA * share


@pytest.mark.parametrize("t", [Z, mpq(1)])
@pytest.mark.parametrize("box", [Box(3, 40), Box(30, 2), Box(1, 1)])
def test_beyond_bounds_phi_over_m_outside_the_box(box, t):
    m = Profile(mpq(2), Z, mpq(9, 10), 1, None)
    lengths = [1, 2, 3, 4, 5, 31]
    far = [Column(h) for h in lengths]
    far += [Column(*c) for c in product(lengths, [1, 2, 3, 41], lengths, [False, True])]
    far = [c for c in far if max(c.a, c.b) > box.length or c.g > box.gap]
    worst = max(phi(c, Z, t) / 2 ** (c.a + c.b) / (Z if c.is_apart else m.y) ** c.g for c in far)
    assert worst <= m.beyond(box, t) < 20 * worst


def test_beyond_by_hand():
    m = Profile(mpq(4), mpq(3), mpq(2, 3), 1, 7)
    assert m.beyond(Box(4, 7), mpq(2)) == mpq(5, 32) * 4  # no gap is outside
    assert m.beyond(Box(40, 6), mpq(2)) == mpq(1, 2) / 64 * 4


# The majorant.


@lattices
@gapped
def test_u_is_a_supersolution_in_the_box(model, lattice):
    family, m = family_of(model, lattice), Profile(mpq(2), Z, 1, mpq(7), None)
    chain, where = chain_of(family, W, TINY, BITS, Q), boxed(family, *TINY)
    M = majorant(chain, m)
    u, swept = spelled(M.u, where, BITS), chain.sweep(M.u, [])
    assert all(u[c] >= phi(c, Z) + sent(family, u, c, Q, W) for c in where)
    assert M.sent == sum(x * Z**n for n, x in enumerate(swept.spans))
    assert M.gain == 20 * 7 * (1 + swept.back + swept.ends)


def test_every_place_in_a_run_has_its_phi():
    family, m = family_of("simplex-duplex2"), Profile(mpq(2), Z, 1, mpq(7), None)
    M, where = majorant(chain_of(family, W, TINY, BITS, Q), m), boxed(family, *TINY)
    u = spelled(M.u, [c for c in where if not c.b], BITS)
    for place in (0, 1):
        run = [c for c in where if c.b and c.place == place]
        u |= {c: 2 * phi(c, Z) + sent(family, u, c, Q, W) for c in run}
    assert all(u[c] >= phi(c, Z) + sent(family, u, c, Q, W) for c in where)
    total = sum(x * weight(c, Q, W) for c, x in u.items() if not c.is_apart)
    assert abs(M.gain - 20 * 7 * (1 + total)) < 10**6 * ROUNDING


def test_no_majorant_beyond_the_radius():
    chain = chain_of(family_of("cheesy1"), W, Box(3, 1), BITS, mpq(1, 2))
    with pytest.raises(Unproved, match="die out"):
        majorant(chain, Profile(mpq(2), mpq(1), 1, 1, 1))


def test_the_bounds_by_hand():
    m, box = Profile(mpq(4), mpq(2), mpq(3, 4), mpq(1, 125), 2, source=mpq(6)), Box(3, 2)
    assert (m.beyond(box, m.z), m.beyond(box, m.t)) == (1, mpq(1, 36))
    M = Majorant(m, box, [], sent=mpq(189), gain=mpq(3))  # (1 + 189/36)/125 = 1/20
    assert (M.holds_outside(), M._replace(sent=mpq(190)).holds_outside()) == (True, False)
    assert M.left_out() == 3 * 6 * 190 * mpq(1, 36)
    assert M.error(mpq(1, 10)) == (3 * 24 * mpq(16, 9) + 1) / 10


def test_long_runs_bounds_what_a_level_takes_away():
    box, m = Box(5, 5), Profile(mpq(2), Z, 1, 1, None)
    chain = partial(chain_of, w=W, box=box, bits=BITS, q=Q)
    free, last = chain(family_of("column-duplex")), 1
    M = majorant(free, m)
    for level in (2, 5, 8):
        bound = chain(family_of(f"simplex-duplex{level}"))
        whole, part = (sums(x, x.first_column()) for x in (free, bound))
        allowed = long_runs(free, M, level, mpq(1, 10**12))
        assert 0 < max(whole.back - part.back, whole.ends - part.ends) < allowed < 10 * last
        last = allowed / 20


def test_long_runs_by_plain_sums(monkeypatch):
    family, box = family_of("cheesy2"), Box(2, 2)
    chain, where = chain_of(family, W, box, BITS, Q), boxed(family, *box)
    M = majorant(chain, Profile(mpq(2), Z, 1, 1, None))
    run = {c: x for c, x in spelled(M.u, where, BITS).items() if c.b}
    for _ in range(2):
        run = {c: sent(family, run, c, 0.2, 1.5) for c in run}
    v = {}
    for _ in range(60):
        v = {c: run.get(c, 0) + sent(family, v, c, 0.2, 1.5) for c in where}
    right = float(2 * sum(x * weight(c, Q, W) for c, x in v.items()))
    assert float(long_runs(chain, M, 2, mpq(1, 10**12))) == pytest.approx(right, rel=1e-8)

    monkeypatch.setattr(chain, "raised", lambda v: [step * 3 for step in v])
    assert float(long_runs(chain, M, 2, mpq(1, 10**12))) == pytest.approx(9 * right, rel=1e-8)
    assert majorant(chain, M.profile).sent > 2 * M.sent


def test_long_runs_allows_for_its_own_error(monkeypatch):
    chain = chain_of(family_of("cheesy1"), W, Box(2, 1), BITS, Q)
    M = majorant(chain, Profile(mpq(2), Z, 1, 1, None))
    monkeypatch.setattr(chain, "measured", lambda *_: Solution(mpq(1), mpq(10), mpq(1, 7)))
    assert long_runs(chain, M, 2, mpq(1)) == 2 * (11 + 2 * M.error(mpq(1, 7)))


# From values to constants.


def made_up(t, left_out=0, r="1/2"):
    """P = q + 12·q², which is 1 at 1/4, with L = q and R = 1 + q."""
    iv, t = Precision(100), [mpq(x, 1000) for x in t]
    lines = (t, [q + 12 * q * q for q in t], t[::3], [1 + q for q in t[::3]])
    rest = iv.enclose(mpq(r)), iv.between(-mpq(left_out), mpq(left_out))
    return constants.constants(Values(*([iv.enclose(x) for x in xs] for xs in lines), *rest))


def test_wide_values_still_hold_the_amplitude():
    """P = 4q has the slope 4 everywhere. Its values are known only to lie on one side."""
    iv, t, e = Precision(100), [mpq(x, 1000) for x in (230, 240, 260, 270)], mpq(1, 100)
    ones = [iv.enclose(1)] * 2
    for lows in product((0, e), repeat=4):
        P = [iv.between(4 * q - low, 4 * q - low + e) for q, low in zip(t, lows, strict=True)]
        found = Values([*map(iv.enclose, t)], P, ones, ones, iv.enclose(mpq(1, 2)), iv.enclose(0))
        assert holds(constants.constants(found)[1], 1)


def test_the_constants_by_hand():
    e, pole, amplitude = mpq(1, 1000), *made_up([230, 240, 260, 270], "1/1000")
    slopes = (mpq(664, 100) - e / mpq(24, 100), mpq(736, 100) + e / mpq(24, 100))
    low = (mpq(23, 100) - e) * (mpq(123, 100) - e) / (mpq(26, 100) * slopes[1])
    high = (mpq(27, 100) + e) * (mpq(127, 100) + e) / (mpq(24, 100) * slopes[0])
    assert [*map(float, ends(pole))] == pytest.approx([0.24, 0.26], rel=1e-12)
    assert [*map(float, ends(amplitude))] == pytest.approx([float(low), float(high)], rel=1e-12)
    assert holds(amplitude, mpq(5, 4) / 7)


@pytest.mark.parametrize(
    "given",
    [
        ([240, 251, 260, 270],),
        ([230, 240, 249, 270],),
        ([240, 249, 260, 270], "1/100"),
        ([230, 240, 251, 270], "1/100"),
        ([230, 240, 260, 270], 0, "269/1000"),
        ([-10, 240, 260, 270],),
        ([245, 240, 260, 270],),
        ([230, 240, 260, 255],),
    ],
)
def test_a_pole_that_is_not_bracketed_is_undecided(given):
    with pytest.raises(Undecided):
        made_up(*given)


@pytest.mark.parametrize(
    "model", ["cheesy-blocks1", pytest.param("simplex-multiplex", marks=pytest.mark.slow)]
)
def test_each_interval_holds_its_value(model):
    plan = planning.make_plan(Subject(model=model), 1)
    found = constants.values(Precision(plan.bits + 60), Subject(model=model), plan)

    def exact(box, t):
        chain = chain_of(plan.family, plan.w, box, plan.bits + 40, t)
        return sums(chain, chain.after_one_cell()), sums(chain, chain.first_column())

    low, high = ends(found.t[0])
    assert high - low > high / 2 ** (plan.bits + 1)
    (P, R, _), (L, _, _) = exact(plan.box, high)
    assert holds(found.P[0], P) and holds(found.R[0], 1 + R) and holds(found.L[0], L)
    large = plan.box._replace(length=plan.box.length + 5)
    for whole, part in zip(exact(large, plan.r), exact(plan.box, plan.r), strict=True):
        assert whole.back > part.back
        assert holds(found.left_out, whole.back - part.back)
        assert holds(found.left_out, whole.ends - part.ends)


def test_the_majorant_is_found_at_r(monkeypatch):
    plan, at = planning.make_plan(Subject(model="cheesy1"), 1), []
    monkeypatch.setattr(constants, "majorant", lambda x, m: at.append(x.q) or majorant(x, m))
    assert holds(constants.values(Precision(99), Subject(model="cheesy1"), plan).r, plan.r)
    assert at == [plan.r]


@pytest.mark.parametrize(("level", "stands_in"), [(30, False), (150, True), (1000, True)])
def test_a_run_is_followed_or_its_level_is_kept(monkeypatch, level, stands_in):
    monkeypatch.setattr(planning, "_plan", lambda family, level, *_: (family.model, level))
    model, kept = planning.make_plan(Subject(model=f"simplex-duplex{level}"), 1)
    assert (model.longest_run, kept) == ((None, level) if stands_in else (level, None))


def test_a_level_that_shows_in_the_digits_is_followed(monkeypatch):
    monkeypatch.setattr(planning, "SHORT_RUN", 1)
    plan = planning.make_plan(Subject(model="simplex-duplex2"), 1)
    assert (plan.family.model.longest_run, plan.level) == (2, None)


def test_a_bounded_run_has_a_plan_at_a_huge_weight():
    plan = planning.make_plan(Subject(model="simplex-duplex2", weights=Weights(10**12)), 1)
    assert 1 / plan.guess == pytest.approx(11227.6477)


def test_a_box_that_is_too_small_proves_nothing():
    plan = planning.make_plan(Subject(model="cheesy1"), 1)
    with pytest.raises(Undecided):
        constants.values(Precision(100), Subject(model="cheesy1"), plan._replace(box=Box(4, 1)))


def test_a_level_that_is_not_followed_is_allowed_for(monkeypatch):
    monkeypatch.setattr(constants, "require_sound", lambda *_: None)  # narrow gaps are quick
    plan = planning.make_plan(request := Subject(model="column-subconvex1"), 1)
    plans = (plan._replace(level=level) for level in (None, 2))
    free, bound = (constants.values(Precision(99), request, x) for x in plans)
    assert ends(free.left_out)[1] < mpq(1, 100) < ends(bound.left_out)[1]
    assert ends(bound.left_out)[0] < -mpq(1, 100)


# Bad proposals.


@cache
def plan_of(model):
    return planning.make_plan(Subject(model=model), 1)


BAD_PLANS = {
    "a gap too wide": ("cheesy1", lambda p: {"box": p.box._replace(gap=2)}),
    "a gap in a kernel": ("simplex-multiplex", lambda p: {"box": p.box._replace(gap=1)}),
    "another model": ("cheesy1", lambda p: {"family": family_of("cheesy-blocks1")}),
    "another lattice": ("cheesy1", lambda p: {"family": family_of("cheesy1", "hex")}),
    "a level of its own": ("cheesy1", lambda p: {"level": 5}),
    "another weight": ("cheesy1", lambda p: {"w": mpq(2)}),
    "a smaller N": ("cheesy1", lambda p: {"profile": p.profile._replace(N=p.profile.N / 2)}),
    "another r": ("cheesy1", lambda p: {"r": p.r + mpq(1, 1000)}),
    "a forgotten level": ("simplex-duplex300", lambda p: {"level": None}),
    "a higher level": ("simplex-duplex300", lambda p: {"level": 301}),
}


@pytest.mark.parametrize(("model", "change"), BAD_PLANS.values(), ids=BAD_PLANS)
def test_a_bad_plan_is_refused(model, change):
    request, plan = Subject(model=model), plan_of(model)
    constants.require_sound(request, plan)
    with pytest.raises(CheckError, match="the plan"):
        constants.values(Precision(99), request, plan._replace(**change(plan)))


def test_the_proof_measures_what_the_solver_proposes(monkeypatch):
    def spoilt(self, q, tolerance, at=Path.at):
        v, back, sweeps = at(self, q, tolerance)
        return Proposal([step * 2 for step in v], back, sweeps)

    plan = plan_of("cheesy1")
    monkeypatch.setattr(Path, "at", spoilt)
    found = constants.values(Precision(99), Subject(model="cheesy1"), plan)
    assert all(holds(P, 1) and P.high - P.low > 1 for P in found.P)


def test_the_forecast_knows_how_slowly_runs_die_out():
    usual, heavy = (
        planning.make_plan(Subject(model="cheesy2", weights=Weights(w)), 2) for w in (1, 20)
    )
    assert planning.cost(heavy).seconds > 2 * planning.cost(usual).seconds


def test_a_proof_that_cannot_fit_is_refused_before_its_level_is_tried(monkeypatch):
    monkeypatch.delattr(planning, "long_runs")
    with pytest.raises(LimitError, match="memory"):
        planning.make_plan(Subject(model="simplex-duplex300"), 1000)


def test_a_kappa_that_is_rounded_to_zero_gives_no_profile():
    with pytest.raises(profile.Unproved):
        profile.psi(mpq(1, 4), mpq(5, 2), mpq(99, 100), mpq(0), 0)
    with pytest.raises(profile.Unproved):
        profile.psi(mpq(1, 4), mpq(5, 2), mpq(6, 5), mpq(0), 0)


@pytest.mark.parametrize("kappa", [mpq(0), mpq(-3, 5)])
def test_a_kappa_that_is_not_positive_gives_no_profile(kappa):
    # At κ = -3/5 the solved ψ rises, so nothing but the sign of κ is against it.
    with pytest.raises(profile.Unproved):
        profile.psi(mpq(139, 500), mpq(1409, 500), mpq(591, 500), kappa, 0)


@pytest.mark.parametrize("model", ["column-duplex", "simplex-duplex2"])
def test_the_profile_falls_with_the_gap_where_gaps_are_not_bounded(model):
    found = [*profile.profiles(family_of(model), mpq(1), mpq(27, 100))]
    assert {m.z * m.y > 1 for m in found} == {True}
