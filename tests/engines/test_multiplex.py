"""The multiplex engine against the transfer engine. test_streamed.py has the rest."""

import pytest

import sdpoly
from sdpoly import counting
from sdpoly.engines.multiplex import sweep
from sdpoly.models.rules import LATTICES
from sdpoly.request import Request
from tests.depth import depths

MODEL = "simplex-multiplex"
lattices = pytest.mark.parametrize("lattice", LATTICES)


def both(function, degree, **asked):
    return [function(degree, model=MODEL, method=x, **asked) for x in ("multiplex", "transfer")]


@depths("degree", 70, 250)
@lattices
def test_totals(lattice, degree):
    found, right = both(sdpoly.coefficients, degree, lattice=lattice)
    assert found == right


def test_the_engine_is_chosen_for_counts_and_never_for_drawings():
    assert counting.choosing._cheapest(Request(400, model=MODEL))[0].method == "multiplex"
    assert (
        counting.choosing._cheapest(Request(40, model=MODEL, task="shapes"))[0].method == "transfer"
    )


def test_the_guard_sees_a_slot_that_is_too_narrow(cli, monkeypatch):
    for name in ("pack", "unpack"):

        def narrow(x, width, real=getattr(sweep, name)):  # noqa: B008
            width = width - 12 if width > 70 else width
            return real([c % 2**width for c in x] if isinstance(x, list) else x, width)

        monkeypatch.setattr(sweep, name, narrow)
    assert cli(f"coeffs -n 90 --model {MODEL} --method multiplex").refused("withheld", code=1)
