"""What a newcomer types is understood, or is answered with what to type instead."""

import re

import pytest

from sdpoly.counting import forecast


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("coeffs 7", "coeffs --degree 7"),
        ("COEFFS --area 5 --format TSV", "coeffs -n 5 -f tsv"),
        (
            "coeffs --lattice Hexagonal --model Cheesy2 --by WIDTH",
            "coeffs --lattice hex --model cheesy2 --by width",
        ),
        ("term -n 8", "term 8"),
        ("term --area 8", "term 8"),
        ("show -n 4", "show --area 4"),
        ("show 4", "show --area 4"),
        ("series g --lattice square --area 5", "series G -n 5"),
        ("help", "--help"),
        ("version", "--version"),
        ("help show", "show --help"),
    ],
)
def test_a_habit_from_other_tools_is_understood(cli, typed, meant):
    assert (found := cli(typed)) == cli(meant)
    assert found.code == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("coefs", "'sdpoly coeffs'"),
        ("help coefs", "'sdpoly coeffs'"),
        ("320", "'sdpoly coeffs 320'"),
        ("--lattice hex term 5", "'sdpoly term --lattice hex 5'"),
        ("coeffs --weight 1/2", "asymptotics --weight"),
        ("series G --lattice hex", "coeffs --by duplex"),
        ("coeffs --from 30", "--degree 30"),
        ("coeffs 5 -n 6", "twice"),
        ("coeffs --area 5 --size half-perimeter", "--degree"),
        ("coeffs --offset 0", "bfile"),
        ("asymptotics 30", "'--digits 30'"),
        ("coeffs -f oeis", "--format bfile"),
        ("coeffs --perimeter", "--size half-perimeter"),
        ("term 5 --perimeter", "--size half-perimeter"),
        ("coeffs --size perimeter", "type '--size half-perimeter'"),
        ("coeffs --grid", "--by duplex"),
        ("coeffs --grid --by width -f json", "csv|tsv"),
        ("term", "term 100"),
        ("show", "show 8"),
    ],
)
def test_a_refusal_says_what_to_type(cli, line, words):
    assert cli(line).refused(words)


def test_a_default_degree_is_never_refused(cli, monkeypatch):
    monkeypatch.setattr(forecast, "QUICK_SECONDS", 0.05)
    for options in ("--method enumerate", "--model cheesy1 --size half-perimeter"):
        code, _, err = cli(f"coeffs -q {options}")
        assert (code, "warning: stopped at" in err) == (0, True)


def test_a_draw_says_its_seed(cli):
    _, out, err = cli("show 20 --random 3")
    assert cli("show 20 --random 3 --seed", re.search(r"--seed (\d+)", err)[1]).out == out
