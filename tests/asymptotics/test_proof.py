from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq, mpz, unpack
from mpmath import mp

import sdpoly
from sdpoly.asymptotics.decimals import agreed
from sdpoly.asymptotics.estimates import means
from sdpoly.asymptotics.intervals import Precision
from sdpoly.asymptotics.proof import discs
from sdpoly.asymptotics.proof.enclosure import Line, along
from sdpoly.asymptotics.proof.isolation import has_no_more, taylor
from sdpoly.asymptotics.proof.majorants import den_bound
from sdpoly.asymptotics.proof.points import Guess
from sdpoly.engines.columns.sweep import sweep
from sdpoly.engines.formula.equation import EQUATIONS
from sdpoly.models.weights import Weights
from sdpoly.request import Subject
from tests.depth import depths
from tests.shell import shell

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
    monkeypatch.setattr(discs, "MARGINS", [mpq(3, 2)])
    monkeypatch.setattr(discs, "ORDERS", [160])
    monkeypatch.setattr(discs, "in_gaps", lambda *_: [])
    assert cli("asymptotics --by width").out.endswith("certified,false\nstatus,estimate\n")
    assert cli("asymptotics --ratios 2").out.endswith(",estimate\n")
    code, out, err = cli("asymptotics")
    assert code == 0
    assert out.endswith("certified,false\nstatus,estimate\n")
    assert "the proof did not go through" in err


@pytest.mark.parametrize("lattice", EQUATIONS)
def test_the_bounds_hold(lattice):
    equation, iv, q = EQUATIONS[lattice], Precision(60), mpq(3, 10)
    DEN = taylor(equation, ONE, 160)
    jet = along(equation, iv.enclose(q), iv.enclose(1), Line(a=1))[1]
    for k, factor in enumerate([lambda n: 1, lambda n: n, lambda n: n * (n - 1) // 2]):
        low, high = jet[k].low, jet[k].high
        assert low < sum(factor(n) * d * q**n for n, d in enumerate(DEN)) < high < low + 1e-6
    bound = den_bound(equation, mpq(1, 2), mpq(1))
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
    monkeypatch.setattr(mp, "prec", 17)
    assert sdpoly.growth_constants(6, model="cheesy1").growth == "3.360204"
    assert mp.prec == 17


def test_the_proof_from_the_formula_does_not_import_mpmath(tmp_path):
    script = "PYTHONPROFILEIMPORTTIME=1 sdpoly asymptotics --by width --weight 0 --prove"
    code, _, imported = shell(script, tmp_path)
    assert (code, "intervals" in imported, "mpmath" in imported) == (0, True, False)


@pytest.mark.parametrize(
    ("lattice", "weight"),
    [("square", "1e8")]
    + [
        pytest.param(lattice, weight, marks=pytest.mark.slow)
        for lattice in ("square", "hex")
        for weight in ("1e6", "1e12", "123456789/2", "1e30", "1e60")
    ],
)
def test_the_first_pole_is_proved_in_a_crowd(monkeypatch, lattice, weight):
    asked = {"lattice": lattice, "weight": weight}
    with monkeypatch.context() as patch:
        patch.setattr(discs, "in_gaps", lambda *_: [])  # so that only the quick discs are tried
        estimated = sdpoly.growth_constants(30, **asked)
    found = sdpoly.growth_constants(30, **asked)
    first, second, *_ = sdpoly.poles(2, 30, **asked)
    assert replace(found, certified=estimated.certified, radius=estimated.radius) == estimated
    assert found.certified and (weight != "1e8" or not estimated.certified)
    assert (found.pole, found.amplitude) == (first.pole_re, first.amplitude_re)
    assert mpq(found.pole) < mpq(found.radius) < mpq(second.modulus)


def test_prove_refuses_if_no_disc_is_found(cli, monkeypatch):
    monkeypatch.setattr(discs, "has_no_more", lambda *_: False)
    monkeypatch.setattr(discs, "ORDERS", [40, 80, 80])
    for more in ("", "--by width", "--ratios 3"):
        assert cli(f"asymptotics --prove --weight 0 {more}").refused("no proof: no disc")


# The width.


@pytest.mark.parametrize(("lattice", "weight"), [("square", 1), ("hex", 3), ("hex", 0)])
def test_the_width_agrees_with_the_counts(lattice, weight):
    """The columns engine weighs a duplex column by w·x, and knows nothing of the equation."""
    family, x = Subject(lattice=lattice).family, 1 << 250
    areas = sweep(family, 64, Weights(weight, x))
    before, after = (means.of_row(unpack(mpz(area.total), 250)) for area in [*areas][-2:])
    found = sdpoly.mean_and_variance("width", 9, lattice=lattice, weight=weight, prove=True)
    assert found.certified
    for text, last, earlier in zip(found, after, before, strict=False):
        assert abs(mpq(text) - (last - earlier)) < 1e-4


@pytest.mark.parametrize("lattice", EQUATIONS)
@depths("digits", 20, 100)
def test_many_places_of_the_width_agree_with_far_rows(lattice, digits):
    rows = sdpoly.triangle(8 * digits + 60, by="width", lattice=lattice)[-2:]
    steps = (b - a for a, b in zip(*map(means.of_row, rows), strict=True))
    right = tuple(agreed(x, x, digits) for x in steps)
    assert sdpoly.mean_and_variance("width", digits, lattice=lattice) == (*right, True)


@pytest.mark.slow
def test_a_thousand_places_of_the_width():
    found, fewer = sdpoly.mean_and_variance("width", 1000), sdpoly.mean_and_variance("width", 500)
    assert (len(found.mean), found.certified) == (1002, True)
    assert (found.mean[:490], found.variance[:490]) == (fewer.mean[:490], fewer.variance[:490])


def test_the_digits_of_the_width_are_cut_off(cli):
    line = "asymptotics --digits 5 --constant"
    assert cli(f"{line} width_mean").out == "0.38593\n"
    assert cli(f"{line} width_mean -f list").out == "3, 8, 5, 9, 2\n"
    assert cli(f"{line} width_variance -f list column-convex").out == "1, 3, 7, 4, 5\n"


def test_a_weight_that_no_float_holds_is_used_exactly():
    assert sdpoly.mean_and_variance("width", 18, weight="1/3").mean == "0.415022177565943632"


def test_the_amplitudes_at_a_fractional_weight_are_scaled_by_the_first_count():
    assert sdpoly.ratios(8, 6, weight="1/2")[-1].amplitude == "0.134428"
