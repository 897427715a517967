"""A slot that is too narrow gives wrong digits and no error. Plant one, and see it caught."""

from types import SimpleNamespace

import pytest

from sdpoly.engines.duplex2 import engine as duplex2
from sdpoly.engines.duplex2 import sums
from sdpoly.engines.formula import classes, engine, named, triangle
from sdpoly.engines.shared.quotients import expansion
from sdpoly.engines.transfer import sweep
from sdpoly.series import division, products, slots


def narrower(monkeypatch, module, bits):
    def width_for(height):
        width = slots.width_for(height)
        return width - bits if width > 150 else width  # the guard's own slots stay whole

    monkeypatch.setattr(module, "slots", SimpleNamespace(**{**vars(slots), "width_for": width_for}))


def test_a_fault_is_caught_in_the_division(cli, monkeypatch, tmp_path):
    narrower(monkeypatch, division, 200)
    assert cli("coeffs -n 1000").refused("DEN*G", "withheld", code=1)
    assert cli("coeffs -n 1000 -o counts.csv").code == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("command", ["coeffs -n 1000", "term 1000", "coeffs -n 1600 --duplex 5"])
def test_a_fault_is_caught_in_the_products(cli, monkeypatch, command):
    narrower(monkeypatch, products, 50)
    assert cli(command).refused("withheld", code=1)


def test_a_fault_is_caught_in_the_triangle(cli, monkeypatch):
    monkeypatch.setattr(triangle, "slot_width", lambda totals: max(totals).bit_length() - 10)
    assert cli("coeffs -n 100 --by duplex").refused("do not add up", code=1)
    assert cli("coeffs -n 100 --duplex 7").refused("DEN*G", code=1)


def test_a_fault_is_caught_in_the_transfer_engine(cli, monkeypatch):
    monkeypatch.setattr("sdpoly.engines.transfer.counts.likely_width", lambda *_: 20)
    right = cli("coeffs -n 30").out
    assert cli("coeffs -n 30 --method transfer").out == right  # a bad guess alone does no harm
    monkeypatch.setattr(sweep, "_fits", lambda bound, width: True)
    assert cli("coeffs -n 30 --method transfer").refused("do not add up", code=1)


def spoil(monkeypatch, module, name, change):
    """Pass the first result of a function through `change`."""
    function, changes = getattr(module, name), [change]

    def spoilt(*arguments):
        found = function(*arguments)
        return changes.pop()(found) if changes else found

    monkeypatch.setattr(module, name, spoilt)


def one_more_at_the_end(numbers):
    return [*numbers[:-1], numbers[-1] + 1]


@pytest.mark.parametrize("options", ["", "--weight -3", "--duplex 2", "--lattice hex"])
@pytest.mark.parametrize(
    ("command", "name", "change", "cause"),
    [
        ("coeffs -n", "quotient", one_more_at_the_end, "DEN*G"),
        ("term", "coefficient", lambda count: count + 1, "found again"),
        ("coeffs -n", "_fraction", lambda f: (f[0] + f[0].shifted(20), f[1]), "first terms"),
        ("term", "_fraction", lambda f: (f[0] + f[0].shifted(20), f[1]), "first terms"),
    ],
)
def test_a_fault_is_caught_in_residues(cli, monkeypatch, options, command, name, change, cause):
    spoil(monkeypatch, engine if name == "_fraction" else expansion, name, change)
    assert cli(f"{command} 200 --mod 1000 {options}").refused(cause, code=1)


def test_the_guard_of_a_residue_does_not_repeat_a_fault(cli, monkeypatch):
    """The fault strikes one fraction in the same way each time that it is halved."""
    halved = []

    def faulty(NUM, DEN, n):
        halved.append(DEN.coefficients()[:9])
        return division.coefficient(NUM, DEN, n) + (halved[-1] == halved[0])

    for module in (expansion, expansion.guard):
        monkeypatch.setattr(module, "coefficient", faulty)
    assert cli("term 200 --mod 1000").refused("found again", code=1)


@pytest.mark.parametrize("command", ["coeffs", "term"])
@pytest.mark.parametrize("options", ["", "--mod 1000"])
def test_a_fault_is_caught_in_the_formula_of_simplex_duplex2(cli, monkeypatch, command, options):
    line = f"{command} 600 --model simplex-duplex2 {options}"
    with monkeypatch.context() as patch:  # a fault in the last term
        spoil(patch, expansion, "quotient", one_more_at_the_end)
        spoil(patch, expansion, "coefficient", lambda count: count + 1)
        assert cli(line).refused("withheld", code=1)
    with monkeypatch.context() as patch:  # a fault in the formula, which strikes both fractions
        patch.setattr(sums, "lowest_power", lambda j, s: 1000 * (j > 4))
        assert cli(line).refused("first terms", code=1)
    if not options:  # a fault near the end of one fraction
        spoil(monkeypatch, duplex2, "_fraction", lambda f: (f[0] + f[0].shifted(599), f[1]))
        assert cli(line).refused("withheld", code=1)


def test_a_fault_is_caught_in_the_triangles_residues(cli, monkeypatch):
    spoil(monkeypatch, triangle, "solve", lambda G: [*G[:-1], G[-1] * 2])
    assert cli("coeffs -n 30 --by duplex --mod 1009").refused("do not add up", code=1)


@pytest.mark.parametrize("line", ["coeffs -n 30 --duplex 2", "show --area 30 --duplex 2 --limit 1"])
@pytest.mark.parametrize("model", ["simplex-multiplex", "column-duplex"])
def test_a_fault_is_caught_in_a_column_from_packed_weights(cli, monkeypatch, line, model):
    monkeypatch.setattr("sdpoly.engines.shared.weights.slot_width", lambda totals: 30)
    assert cli(f"{line} --model {model}").refused("found again", code=1)
    assert cli(f"coeffs -n 30 --by width --model {model}").refused("do not add up", code=1)


@pytest.mark.parametrize("name", ["NUM", "DEN", "alpha", "mu"])
def test_a_fault_is_caught_in_a_printed_series(cli, monkeypatch, name):
    def moved(rows):  # the row's sum stays right
        return [*rows[:-1], rows[-1][1:] + rows[-1][:1]]

    spoil(monkeypatch, named, "_dot_by_columns", moved)
    assert cli(f"series {name} -n 30").refused("found again", code=1)


def test_a_fault_is_caught_in_a_moment_of_A(cli, monkeypatch):
    spoil(monkeypatch, triangle, "exact", lambda B1: [*B1[:-1], one_more_at_the_end(B1[-1])])
    assert cli("series B1 -n 30").refused("found again", code=1)


@pytest.mark.parametrize("name", ["A", "A-theta"])
def test_a_fault_is_caught_in_the_classes(cli, monkeypatch, name):
    spoil(monkeypatch, classes, "_table", lambda A: [*A[:-1], one_more_at_the_end(A[-1])])
    assert cli(f"series {name} -n 30").refused("w = 1", code=1)
