"""The further poles, set against the counts, which know nothing of the zeros of DEN."""

import json
import re
from fractions import Fraction

import pytest
from gmpy2 import mpq
from mpmath import MPContext

import sdpoly
from sdpoly.asymptotics.proof.guesses import nearest
from sdpoly.asymptotics.question import Question
from sdpoly.models.weights import Weights

mp, slow = MPContext(), pytest.mark.slow
mp.dps = 300
TIE = "90.5933753258537611357032564599559526839145466356325499149834"  # of two moduli, on hexagons


def numbers(rows):
    return [(mp.mpc(x.pole_re, x.pole_im), mp.mpc(x.amplitude_re, x.amplitude_im)) for x in rows]


def test_the_nearest_poles_are_printed_in_order_and_in_pairs(cli):
    assert cli("asymptotics --poles 2 --digits 6") == (
        0,
        "pole_re,pole_im,modulus,amplitude_re,amplitude_im\n"
        "0.283928,0.000000,0.283928,0.119443,0.000000\n"
        "0.372007,0.139413,0.397272,0.043446,0.001814\n"
        "0.372007,-0.139413,0.397272,0.043446,-0.001814\n",
        "",
    )


@pytest.mark.parametrize(
    ("lattice", "weight", "count"),
    [
        ("square", "1", 5),
        # A real pole and a pair have the same modulus, to 11 places.
        pytest.param("hex", "90.59337532", 8, marks=slow),
        # Two poles are about to meet on the negative axis, and have just parted there.
        pytest.param("square", "8711.071740", 13, marks=slow),
        pytest.param("square", "8711.071742", 13, marks=slow),
        pytest.param("square", "8711.07174077564", 13, marks=slow),
        pytest.param("hex", TIE, 8, marks=slow),
        # A pole lies just beside the imaginary axis.
        pytest.param("square", "4065.287279875691966498610518", 12, marks=slow),
        *(
            pytest.param(lattice, weight, count, marks=slow)
            for lattice in ("square", "hex")
            for weight, count in [
                *(("1/10", 3), ("1/2", 7), ("1", 11), ("3", 13), ("22/7", 9), ("30", 11)),
                *(("1000", 20), ("100000000", 2), ("100000000", 16), (str(10**30), 3)),
            ]
        ),
    ],
)
def test_the_poles_leave_no_more_than_the_error_term(lattice, weight, count):
    """A wrong digit, or a missing pole, would leave something that grows faster than R⁻ⁿ."""
    weight = Fraction(weight)
    places = 250 if weight > 10**6 else 150  # there R is over ten times the first pole
    rows, R = Question("simplex-duplex", lattice, Weights(mpq(weight)), places).poles(count)
    a = sdpoly.triangle(150, lattice=lattice)
    w = mp.mpf(weight.numerator) / weight.denominator

    def left(n):
        exact = sum(c * w**k for k, c in enumerate(a[n]))
        return abs(exact - sum(c / q**n for q, c in numbers(rows))) * mp.mpf(R) ** n

    assert count <= len(rows) <= count + 1
    assert max(map(left, range(120, 150))) < max(map(left, range(10, 40)))
    for row in rows:
        assert abs(abs(mp.mpc(row.pole_re, row.pole_im)) - mp.mpf(row.modulus)) < 2e-150


@pytest.mark.parametrize("lattice", ["square", pytest.param("hex", marks=slow)])
def test_the_values_are_those_of_a_pade_approximant(lattice):
    a = [mp.mpf(c) for c in sdpoly.coefficients(100, lattice=lattice, method="columns")]
    P, Q = mp.pade(a, 50, 50)

    def at(f, q):
        return sum(c * q**n for n, c in enumerate(f))

    for q, amplitude in numbers(sdpoly.poles(3, lattice=lattice)):
        root = mp.findroot(lambda x: at(Q, x), (q, q * (1 + 1e-9)), tol=1e-80)
        slope = at([n * c for n, c in enumerate(Q)], root)
        assert abs(root - q) < 1e-12
        assert abs(-at(P, root) / slope - amplitude) < 1e-12


def test_the_first_pole_is_that_of_the_growth_constant():
    [first], found = sdpoly.poles(1, 30, weight="1/3"), sdpoly.growth_constants(30, weight="1/3")
    assert (first.pole_re, first.amplitude_re) == (found.pole, found.amplitude)
    assert first.pole_im == first.amplitude_im == "0." + "0" * 30


def test_a_table_has_its_error_term_and_json_has_strings(cli):
    radius = re.fullmatch(
        r"Proved: .*O\(1/(.*)\^n\), and so O\((.*)\^n\)\.\n",
        cli("asymptotics --poles 1 -f table").err,
    )
    assert 0.38 < float(radius[1]) < 0.397272
    assert 1 < float(radius[1]) * float(radius[2]) < 1.01
    [row] = json.loads(cli("asymptotics --poles 1 --digits 3 -f json").out)["poles"]
    assert row["modulus"] == "0.284"


@pytest.mark.parametrize(
    "more", ["--weight 1/1000", *(pytest.param(x, marks=slow) for x in ["", "--weight 10^60"])]
)
def test_too_many_poles_are_refused_with_a_number_that_works(cli, more):
    refusal = cli(f"asymptotics --poles 1000 {more}")
    assert refusal.refused("no proof", "at most")
    most = int(refusal.err.split()[-1])
    assert len(cli(f"asymptotics --poles {most} --no-header {more}").out.split()) >= most


@pytest.mark.parametrize(
    "more", ["--model cheesy1 --weight 2", "column-convex --lattice hex", "--weight 0"]
)
def test_a_rational_series_is_sent_to_gf(cli, more):
    refusal = cli(f"asymptotics --poles 3 {more}")
    assert refusal.refused("rational")
    assert cli(refusal.err.split("'")[1].removeprefix("sdpoly ")).code == 0


def test_another_model_is_sent_to_its_nearest_pole(cli):
    asked = "--model simplex-multiplex --lattice hex --weight 1/2"
    refusal = cli(f"asymptotics --poles 3 {asked}")
    assert refusal.refused("proved for simplex-duplex")
    advised = cli(refusal.err.split("'")[1].removeprefix("sdpoly "))
    assert cli(f"asymptotics --constant pole {asked}").out.strip() in re.split("[,\n]", advised.out)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("--ratios 5", "exclude one another"),
        ("--by width", "exclude one another"),
        ("simplex-duplex cheesy1", "for one model"),
    ],
)
def test_poles_are_refused_where_they_do_not_apply(cli, more, words):
    assert cli(f"asymptotics --poles 3 {more}").refused(words)


@pytest.mark.parametrize("count", [0, 1.5, True])
def test_the_count_is_checked(count):
    with pytest.raises(sdpoly.InputError, match="count"):
        sdpoly.poles(count)


def test_the_search_parts_a_nearly_double_zero():
    a, gap = mpq(1, 5), mpq(1, 10**10)
    for square in (gap**2, -(gap**2)):  # (q - a)² - square
        found = nearest([a * a - square, -2 * a, mpq(1)], Fraction(1), 2, 0.3)
        expected = [(a - gap, 0), (a + gap, 0)] if square > 0 else [(a, gap)]
        for guess, (re_part, im_part) in zip(found, expected, strict=True):
            assert abs(guess.re - re_part) + abs(guess.im - im_part) < gap**2
