"""A slot that is too narrow gives wrong digits and no error. Plant one, and see it caught."""

from types import SimpleNamespace

import pytest

from sdpoly.formula import counts
from sdpoly.series import division, products, slots
from sdpoly.transfer import sweep


def narrower(monkeypatch, module, bits):
    def width_for(height):
        width = slots.width_for(height)
        return width - bits if width > 150 else width  # the guard's own slots stay whole

    monkeypatch.setattr(module, "slots", SimpleNamespace(**{**vars(slots), "width_for": width_for}))


def test_in_the_division(cli, monkeypatch, tmp_path):
    narrower(monkeypatch, division, 200)
    assert cli("coeffs -n 1000").refused("DEN*G", "withheld", code=1)
    assert cli("coeffs -n 1000 -o counts.csv").code == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("command", ["coeffs -n 1000", "term 1000", "coeffs -n 1600 --duplex 5"])
def test_in_the_products(cli, monkeypatch, command):
    narrower(monkeypatch, products, 50)
    assert cli(command).refused("withheld", code=1)


def test_in_the_triangle(cli, monkeypatch):
    monkeypatch.setattr(counts, "_width", lambda totals: max(totals).bit_length() - 10)
    assert cli("coeffs -n 100 --by duplex").refused("do not add up", code=1)
    assert cli("coeffs -n 100 --duplex 7").refused("DEN*G", code=1)


def test_in_the_transfer_engine(cli, monkeypatch):
    monkeypatch.setattr("sdpoly.transfer.counts.likely_width", lambda *_: 20)
    right = cli("coeffs -n 30").out
    assert cli("coeffs -n 30 --method transfer").out == right  # a bad guess alone does no harm
    monkeypatch.setattr(sweep, "_fits", lambda bound, width: True)
    assert cli("coeffs -n 30 --method transfer").refused("do not add up", code=1)
