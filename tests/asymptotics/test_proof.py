from fractions import Fraction

import pytest
from gmpy2 import mpq
from mpmath import iv as callers_iv
from mpmath import mp

import sdpoly
from sdpoly.asymptotics.decimals import agreed, enclose, ends, intervals
from sdpoly.asymptotics.proof import pole
from sdpoly.asymptotics.proof.enclosure import along
from sdpoly.asymptotics.proof.guesses import Guess
from sdpoly.asymptotics.proof.isolation import has_no_more, taylor
from sdpoly.asymptotics.proof.majorants import den_bound
from sdpoly.engines.formula.equation import EQUATIONS

SQUARE, ONE = EQUATIONS["square"], Fraction(1)


def test_the_published_constants():
    assert sdpoly.growth_constants() == sdpoly.Asymptotics(
        True,
        "3.522019812882",
        "0.119442870405",
        "0.283927988236",
        "0.064997335634",
        "0.030326096434",
        "0.3549",
    )
    convex = sdpoly.growth_constants(model="column-convex")
    assert (convex.growth, convex.amplitude) == ("3.205569430401", "0.180915501882")
    assert convex.duplex_mean == convex.duplex_variance == "0.000000000000"


@pytest.mark.parametrize(
    ("lattice", "weight"), [("square", "1/2"), ("square", 2), ("hex", 1), ("hex", 0)]
)
@pytest.mark.sampled(3)
def test_certified_constants_agree_with_the_counts(lattice, weight):
    """The mean and variance at area n are linear in n, up to an exponentially small error."""
    found, w = sdpoly.growth_constants(15, weight=weight, lattice=lattice), mpq(weight)
    moments = []
    for row in sdpoly.triangle(200, lattice=lattice)[-2:]:
        m0, m1, m2 = (sum(c * w**k * k**power for k, c in enumerate(row)) for power in range(3))
        moments.append((m0, m1 / m0, m2 / m0 - (m1 / m0) ** 2))
    (a, mean, variance), (next_a, next_mean, next_variance) = moments
    growth = next_a / a
    plain = growth, next_a / growth**200, 1 / growth, next_mean - mean, next_variance - variance
    printed = found.growth, found.amplitude, found.pole, found.duplex_mean, found.duplex_variance
    assert found.certified
    assert printed == tuple(agreed(x, x, 15) for x in plain)


@pytest.mark.parametrize("digits", [150, pytest.param(1000, marks=pytest.mark.slow)])
def test_many_digits_agree_with_a_far_ratio(digits):
    *_, a, b = sdpoly.coefficients(8 * digits)
    assert sdpoly.growth_constants(digits).growth == agreed(mpq(b, a), mpq(b, a), digits)


def test_the_proof_fails_on_a_disc_that_holds_the_next_zeros():
    """They have modulus 0.397272."""
    rho = mpq(*(1 / Fraction(sdpoly.ratios(500, 70)[-1].ratio)).as_integer_ratio())
    assert has_no_more(SQUARE, ONE, [Guess(rho)], mpq(38, 100), 400)
    for radius in (mpq(398, 1000), mpq(41, 100), mpq(1, 4)):
        assert not has_no_more(SQUARE, ONE, [Guess(rho)], radius, 400)
    assert not has_no_more(SQUARE, ONE, [Guess(rho)], mpq(35, 100), 30)  # the tail is not yet small


def test_without_the_proof_the_values_are_estimates(cli, monkeypatch):
    monkeypatch.setattr(pole, "MARGINS", [mpq(3, 2)])
    monkeypatch.setattr(pole, "ORDERS", [160])
    assert cli("asymptotics --ratios 2").out.endswith(",estimate\n")
    code, out, err = cli("asymptotics")
    assert code == 0
    assert out.endswith("certified,false\nstatus,estimate\n")
    assert "the proof did not go through" in err


@pytest.mark.parametrize("lattice", EQUATIONS)
def test_the_bounds_hold(lattice):
    equation, iv, q = EQUATIONS[lattice], intervals(60), mpq(3, 10)
    DEN = taylor(equation, ONE, 160)
    jet = along(iv, equation, enclose(iv, q), iv.mpf(1), 1, 0)[1]
    for k, factor in enumerate([lambda n: 1, lambda n: n, lambda n: n * (n - 1) // 2]):
        low, high = ends(jet[k])
        assert low < sum(factor(n) * d * q**n for n, d in enumerate(DEN)) < high < low + 1e-6
    bound = ends(den_bound(iv, equation, iv.mpf(0.5), iv.mpf(1)))[1]
    assert all(abs(d) / 2**n <= bound for n, d in enumerate(DEN))


def test_section_5s_evidence():
    table = sdpoly.ratios(320)
    assert [row.area for row in table] == list(range(2, 321))
    assert max(row.area for row in table if row.ratio != "3.522019812882") == 90
    assert max(row.area for row in table if row.amplitude != "0.119442870405") == 77


def test_rounding():
    assert agreed(mpq(-1, 10**9), mpq(1, 10**9), 3) == "0.000"
    assert agreed(mpq(9996, 1000), mpq(9997, 1000), 2) == "10.00"
    assert agreed(mpq(1249, 10**4), mpq(1251, 10**4), 2) is None


def test_a_callers_mpmath_is_left_alone(monkeypatch):
    for context in (mp, callers_iv):
        monkeypatch.setattr(context, "prec", 17)
    assert sdpoly.growth_constants(20, weight=0).growth == "3.20556943040059031170"
    assert (mp.prec, callers_iv.prec) == (17, 17)
