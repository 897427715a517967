import pytest

from sdpoly.engines.formula import equation, sums
from sdpoly.selftest import checks
from sdpoly.series.symbols import q, t, w


def test_the_self_test_passes_and_says_how_far_it_reached(cli):
    code, out, _ = cli("selftest")
    assert code == 0
    assert len(out.splitlines()) > 15
    assert all(line.startswith("ok ") and any(map(str.isdigit, line)) for line in out.splitlines())


def misprinted(one, A1, B1, C1):
    """Too far out for the paper's twelve terms to notice."""
    return equation.square(one, A1, B1, C1) + q**25 * t * w * one / (1 - q * t)


@pytest.mark.parametrize("planted", ["equation", "sums"])
def test_a_planted_error_makes_it_fail(cli, monkeypatch, planted):
    if planted == "equation":
        square = equation.EQUATIONS["square"]._replace(known=misprinted)
        monkeypatch.setitem(equation.EQUATIONS, "square", square)
    else:
        monkeypatch.setattr(
            "sdpoly.engines.formula.counts.summands", lambda n: min(sums.summands(n), 4)
        )
    kept = ("printed terms", "formula = transfer: simplex-duplex, square, totals")
    tests = [test for test in checks._tests() if any(words in test[0] for words in kept)]
    monkeypatch.setattr(checks, "_tests", lambda: tests)
    code, out, _ = cli("selftest")
    assert code == 1
    assert out.startswith("ok   the paper's printed terms")
    assert "FAIL formula = transfer: simplex-duplex, square, totals" in out
