"""The rule for estimates, tried where the answer is proved or known."""

from fractions import Fraction
from functools import cache

import pytest
from gmpy2 import isqrt, mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly import counting
from sdpoly.asymptotics.decimals import agreed
from sdpoly.asymptotics.estimates import estimate, levels, pade
from sdpoly.models.statistics import DUPLEX
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject

slow = pytest.mark.slow
EPS = mpq(1, 10**55)


def places(text):
    return len(text.partition(".")[2]) if text else -1


def is_rounded_from(text, exact):
    return text is None or text == agreed(mpq(exact), mpq(exact), places(text))


@cache
def proved(weight, lattice):
    found = sdpoly.growth_constants(150, weight=weight, lattice=lattice)
    return found.growth, found.amplitude, found.pole


def right_places(weight, lattice, degree):
    top, bottom = Fraction(weight).as_integer_ratio()
    series = counting.sequence(
        Request(degree, lattice=lattice, weights=Weights().having(DUPLEX, mpq(top, bottom)))
    )
    found = estimate.from_series(series, 130)
    values = [found.places(x, 130) for x in found.values]
    assert all(map(is_rounded_from, values, proved(weight, lattice)))
    return min(map(places, values))


@pytest.mark.parametrize(
    ("weight", "lattice"),
    [(1, "square"), ("1/100", "hex"), (10**8, "square")],
)
@pytest.mark.sampled(2)
def test_no_printed_digit_is_wrong(weight, lattice):
    assert max(right_places(weight, lattice, degree) for degree in (48, 61, 100)) > 3


@slow
@pytest.mark.parametrize("lattice", ["square", "hex"])
@pytest.mark.parametrize(
    "weight", ["1e-12", "1e-4", "1/10", "1/2", 1, 2, 3, 7, 30, 300, 10**4, 10**6, 10**8, 10**12]
)
def test_no_printed_digit_is_wrong_at_any_length(weight, lattice):
    assert max(right_places(weight, lattice, degree) for degree in range(48, 140, 2)) > 3


def test_thirty_places_take_120_terms():
    assert right_places(1, "square", 120) >= 30


@pytest.mark.parametrize("nearness", [mpq(99, 100), mpq(1)], ids=str)
def test_the_margin_covers_approximants_that_creep(nearness):
    """A branch point just past the pole, or on it: they converge slowly, and all from one side."""
    series, term = [mpq(0)], mpq(1)
    for n in range(1, 61):
        series.append(1 + term * nearness**n)
        term *= mpq(2 * n - 1, 2 * n)
    scale = (mpz(400) ** 60) * 10**9
    found = estimate.from_series([mpz(x * 3**n * scale) for n, x in enumerate(series)], 12)
    assert found is not estimate.UNSETTLED
    assert abs(found.values[1] * series[1] * 3 - 1) <= found.doubt


def test_a_rational_series_gives_every_digit():
    series = [mpz(c) for c in sdpoly.coefficients(60, weight=0)]
    found = estimate.from_series(series, 140).written(140)
    assert all(map(is_rounded_from, found, proved(0, "square")))
    assert places(sdpoly.growth_constants(300, model="cheesy1").growth) == 300


def test_a_spurious_pole_is_passed_over():
    """Noise in the 30th digit makes a pole at 1/4, with a zero beside it."""
    series = [mpz(0), *(mpz(10) ** 60 * 3**n + mpz(4) ** n + isqrt(n) for n in range(1, 61))]
    assert estimate.from_series(series, 9).written(9)[0] == "3.000000000"


def test_a_pole_that_does_not_account_for_the_counts_is_not_taken(monkeypatch):
    monkeypatch.setattr(pade.Approximant, "first_pole", lambda self, *_: self._mp.mpf(1) / 2)
    series = [mpz(0), *(mpz(3) ** n + mpz(2) ** n + isqrt(n) for n in range(1, 61))]
    assert estimate.from_series(series, 9) is estimate.UNSETTLED


@given(st.lists(st.integers(-3, 3), min_size=1, max_size=14))
def test_each_denominator_fits_its_terms(terms):
    for count, (Q, length) in enumerate(pade.denominators([*map(mpz, terms)]), 1):
        assert Q[0]
        assert not any(
            sum(c * terms[n - i] for i, c in enumerate(Q[: n + 1])) for n in range(length, count)
        )


def test_a_far_amplitude_is_right_or_refused(cli):
    line = "asymptotics --model simplex-multiplex --weight 1e8 --ratios 8 --digits 6"
    assert cli(line).out.splitlines()[6].endswith(",24.959449,estimate")
    with pytest.raises(sdpoly.LimitError, match="no digit"):
        estimate.amplitudes(estimate.UNSETTLED, [mpz(0), mpz(1), mpz(2)], 4)


def test_the_doubt_of_an_amplitude_grows_with_the_area():
    found = estimate.Estimate((mpq(2), mpq(1), mpq(1, 2)), mpq(1, 10**8))
    texts = estimate.amplitudes(found, [mpz(2) ** n for n in range(1001)], 12)
    assert (places(texts[1]), places(texts[1000])) == (7, 4)


@pytest.mark.parametrize(
    ("model", "lattice", "growth"),
    [
        ("simplex-multiplex", "square", "3.560362114"),
        pytest.param("simplex-multiplex", "hex", "4.354074930", marks=slow),
        ("simplex-duplex2", "square", "3.625272715"),
        pytest.param("simplex-duplex2", "hex", "4.493914465", marks=slow),
        ("column-duplex", "square", "3.725695691"),
        pytest.param("column-duplex", "hex", "4.670457667", marks=slow),
        # From S. Feretić, arXiv:0910.4573 and arXiv:0910.4791.
        ("cheesy1", "hex", "4.114908"),
        ("column-subconvex1", "hex", "4.319139"),
        ("column-subconvex2", "hex", "4.509480"),
    ],
)
@pytest.mark.sampled(3)
def test_known_constants(model, lattice, growth):
    found = sdpoly.growth_constants(places(growth), model=model, lattice=lattice)
    assert (found.growth, found.certified, found.duplex_mean) == (growth, False, None)


@pytest.mark.slow
def test_an_absurd_level_is_the_unbounded_model():
    assert sdpoly.growth_constants(3, model="cheesy1000000") == sdpoly.growth_constants(
        3, model="cheesy51"
    )


@slow
def test_an_absurd_level_has_all_the_digits_of_the_unbounded_model():
    assert sdpoly.growth_constants(20, model="simplex-duplex1000000") == sdpoly.growth_constants(
        20, model="column-duplex"
    )


@pytest.mark.parametrize("digits", [12, 1000])
@pytest.mark.parametrize(
    "model", ["simplex-duplex9", "simplex-duplex60", "simplex-duplex300", "column-subconvex40"]
)
def test_a_high_level_keeps_to_its_budget(monkeypatch, model, digits):
    """Nothing is counted, and no digit past the second ever settles."""
    spent = []

    def sequence(request):
        spent.append(counting.cost(request).seconds)
        return [mpz(0), *(mpz(3) ** n + 1 for n in range(request.degree))]

    rough = estimate.Estimate((mpq(4), mpq(1), mpq(1, 4)), mpq(1, 1000))
    monkeypatch.setattr(counting, "sequence", sequence)
    monkeypatch.setattr(estimate, "from_series", lambda *_: rough)
    levels.estimate_for(Subject(model=model), digits)
    assert 1 < sum(spent) <= levels.ALLOWED_SECONDS < 25


def test_the_effect_of_a_level_is_added_to_the_doubt_of_its_stand_in(monkeypatch):
    poles = {2: "0.29", 4: "0.26", levels.UNBOUNDED: "0.25"}

    def found(_, level, *__, **___):
        pole = poles.get(level)
        return estimate.Estimate((mpq(1), mpq(pole)), EPS) if pole else estimate.UNSETTLED

    monkeypatch.setattr(levels.Budget, "estimate", found)
    doubt = levels.estimate_for(Subject(model="cheesy12"), 12).doubt
    assert float(doubt) == pytest.approx(0.04 / 4**2)


@pytest.mark.parametrize(("more", "advice"), [("", "--prove"), ("--weight 2", "nearer to 1")])
def test_an_estimate_that_does_not_settle_gets_advice_that_applies(cli, monkeypatch, more, advice):
    monkeypatch.setattr(levels, "estimate_for", lambda *_: estimate.UNSETTLED)
    assert cli(f"asymptotics --model cheesy1 {more}").refused("no digit", advice)


@slow
def test_no_digit_of_a_high_level_is_wrong():
    found = sdpoly.growth_constants(model="simplex-duplex17")
    right = sdpoly.growth_constants(
        max(places(found.growth), places(found.amplitude), places(found.pole)) + 2,
        model="simplex-duplex17",
        prove=True,
    )
    for name in ("growth", "amplitude", "pole"):
        assert is_rounded_from(getattr(found, name), getattr(right, name))


@pytest.mark.parametrize("stem", ["cheesy", "cheesy-blocks", "column-subconvex", "simplex-duplex"])
@pytest.mark.sampled(2)
def test_a_stand_in_is_of_the_same_family(monkeypatch, stem):
    asked, sequence = set(), counting.sequence
    monkeypatch.setattr(levels, "LADDER", (1, 2))
    monkeypatch.setattr(counting, "sequence", lambda r: asked.add(r.model) or sequence(r))
    levels.estimate_for(Subject(model=f"{stem}51"), 0)
    assert {model.rstrip("0123456789") for model in asked} == {stem}


def test_a_high_level():
    assert sdpoly.growth_constants(3, model="cheesy51").growth == "3.508"


@pytest.mark.parametrize(
    ("distances", "effect"),
    [(["1/4", "1/16"], "1/256"), (["1/4", "1/6"], 1), ([4, "3/5"], 1), (["1/99"], 1)],
)
def test_only_distances_that_are_small_and_falling_are_extrapolated(distances, effect):
    assert levels._effect(24, 8, [*map(mpq, distances)]) == mpq(effect)


@slow
def test_no_stand_in_is_believed_where_the_levels_do_not_approach_it():
    with pytest.raises(sdpoly.LimitError, match="no digit"):
        sdpoly.growth_constants(model="cheesy51", weight=100)


@slow
@pytest.mark.parametrize("stem", ["column-subconvex", "cheesy", "cheesy-blocks"])
@pytest.mark.parametrize("weight", [1, 4])
def test_the_doubt_about_a_level_covers_its_effect(stem, weight):
    request = Subject(model=f"{stem}20", weights=Weights(weight))
    felt = levels.Budget(request, 100).estimate(20, 7)
    unfelt = levels.stand_in(levels.Budget(request, 100), 20, 7)
    assert felt.doubt < unfelt.doubt < 1
    for rough, fine in zip(unfelt.values, felt.values, strict=True):
        assert abs(rough / fine - 1) < unfelt.doubt


@pytest.mark.parametrize(
    ("model", "weight", "lengths", "amplitude"),
    [
        ("simplex-duplex4", 42 * 10**13, [56, 68], "9472.99144516467549"),
        pytest.param("simplex-duplex6", 6 * 10**7, range(70, 110, 6), "20.56070694", marks=slow),
    ],
)
def test_orders_that_stand_still_together_are_not_believed(model, weight, lengths, amplitude):
    series = counting.sequence(Request(max(lengths), model=model, weights=Weights(weight)))
    for n in lengths:
        found = estimate.from_series(series[: n + 1], 12)
        text = found is not estimate.UNSETTLED and found.places(found.values[1], 6)
        assert not text or is_rounded_from(text, amplitude)


def test_the_doubt_reaches_the_lowest_of_the_three_orders(monkeypatch):
    poles = iter(["0.25", "0.25", "0.250001", "0.25"])

    def median(order, *_):
        mp = order[0]._mp
        return [mp.mpf(next(poles)), mp.mpf(1)]

    monkeypatch.setattr(estimate, "_median", median)
    series = [mpz(0), *(mpz(4) ** n + isqrt(n**3) for n in range(1, 61))]
    assert 3e-4 < estimate.from_series(series, 9).doubt < 5e-4


@pytest.mark.parametrize("weight", [10**4, 10**40])
def test_a_rational_series_is_never_refused(weight):
    """With one cell in each gap, the pole is a root of a polynomial of degree 10."""
    found = sdpoly.growth_constants(60, model="cheesy1", weight=weight)
    series = counting.sequence(Request(40, model="cheesy1", weights=Weights(weight)))
    *_, (Q, _) = pade.denominators(series)
    x = 1 / mpq(found.growth)
    below, above = (sum(c * (x * y) ** i for i, c in enumerate(Q)) for y in (1 - EPS, 1 + EPS))
    assert (places(found.amplitude), below * Q[0] > 0 > above * Q[0]) == (60, True)


def test_a_series_is_long_enough_to_feel_its_level(monkeypatch):
    degrees, sequence = [], counting.sequence
    monkeypatch.setattr(counting, "sequence", lambda r: degrees.append(r.degree) or sequence(r))
    levels.estimate_for(Subject(model="cheesy11"), 0)
    assert max(degrees) >= 88
