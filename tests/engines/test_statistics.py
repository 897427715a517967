"""The triangles by width from the formula, and by half-perimeter from the transfer engine."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdpoly
from sdpoly.engines.formula import triangle
from sdpoly.engines.transfer import counts, sweep
from sdpoly.models.rules import LATTICES
from sdpoly.models.statistics import STATISTICS
from tests.depth import depths

# From The On-Line Encyclopedia of Integer Sequences, https://oeis.org.
A273895 = [[1], [1, 1], [1, 4, 1], [1, 9, 8, 1], [1, 16, 31, 12, 1]]
A066158 = [1, 2, 6, 18, 55, 174]  # polyominoes that are trees

lattices = pytest.mark.parametrize("lattice", LATTICES)
with_formula = pytest.mark.parametrize("model", ["simplex-duplex", "column-convex"])
of_transfer = pytest.mark.parametrize(
    ("model", "area"),
    [
        *[("column-convex", 30), ("simplex-duplex", 30), ("simplex-multiplex", 24)],
        ("simplex-duplex2", 16),
        pytest.param("simplex-duplex3", 20, marks=pytest.mark.slow),
        pytest.param("simplex-duplex4", 16, marks=pytest.mark.slow),
    ],
)


def by_perimeter(area, **asked):
    return sdpoly.triangle(area, by="half-perimeter", **asked)


@lattices
@pytest.mark.parametrize("by", STATISTICS)
def test_a_row_starts_at_the_statistic_of_one_cell(lattice, by):
    statistic, cells = STATISTICS[by], LATTICES[lattice]
    rows = sdpoly.triangle(7, by=by, lattice=lattice, model="column-duplex")
    assert rows[1] == [0] * statistic.first(cells) + [1]
    assert not any(count for row in rows for count in row[: statistic.first(cells)])


def test_the_width_against_the_oeis():
    rows = sdpoly.triangle(5, by="width", model="column-convex", method="formula")
    assert [row[1:] for row in rows[1:]] == A273895


@with_formula
@lattices
@depths("area", 44, 150)
def test_the_width_from_the_formula_is_that_of_the_columns(model, lattice, area):
    asked = {"by": "width", "model": model, "lattice": lattice}
    found = sdpoly.triangle(area, method="formula", **asked)
    assert found == sdpoly.triangle(area, method="columns", **asked)


@given(
    area=st.integers(1, 26),
    modulus=st.one_of(st.none(), st.integers(2, 30), st.integers(2, 10**60)),
    model=st.sampled_from(["simplex-duplex", "column-convex"]),
    lattice=st.sampled_from(list(LATTICES)),
    band=st.integers(1, 30),
)
def test_the_width_in_bands_or_residues(monkeypatch, area, modulus, model, lattice, band):
    monkeypatch.setattr(triangle, "BAND", band)
    asked = {"by": "width", "model": model, "lattice": lattice, "modulus": modulus}
    found = sdpoly.triangle(area, method="formula", **asked)
    assert found == sdpoly.triangle(area, method="transfer", **asked)


def test_the_width_to_area_320_comes_from_the_formula(cli):
    """No other engine fits this memory. A bar of n cells has width 1 or n."""
    lines = cli("coeffs 320 --from 320 --by width --memory 150M --no-header").out.splitlines()
    assert (len(lines), lines[0], lines[-1]) == (320, "320,1,1", "320,320,1")
    assert sum(int(line.split(",")[2]) for line in lines) == sdpoly.term(320)


@with_formula
def test_the_width_is_guarded(cli, monkeypatch, model):
    monkeypatch.setattr(triangle, "slot_width", lambda totals: max(totals).bit_length() - 10)
    line = f"coeffs 60 --by width --method formula --model {model}"
    assert cli(line).refused("do not add up", code=1)


def test_the_forms_of_the_triangle_by_half_perimeter(cli):
    line = "coeffs --by half-perimeter"
    rows = "3,2,0\n3,3,0\n3,4,6\n4,2,0\n4,3,0\n4,4,1\n4,5,18\n"
    assert cli(f"{line} 4 --from 3").out == "area,half_perimeter,count\n" + rows
    assert cli(f"{line} 5 -f list").out == "1, 0, 2, 0, 0, 6, 0, 0, 1, 18, 0, 0, 0, 8, 55\n"
    assert cli(f"{line} 4 --from 4 -f list --mod 2").out == "0, 0, 1, 0\n"
    assert cli(f"{line} 2 -f polynomial").out == "q*y^2 + 2*q^2*y^3\n"
    assert cli(f"{line} 2 --lattice hex --grid").out == "area,k=3,k=4,k=5\n1,1,,\n2,0,0,3\n"
    assert cli(f"{line} 1 -f jsonl").out == '{"area":1,"half_perimeter":2,"count":"1"}\n'
    assert cli(f"{line} 1 -f table --lattice hex").out.split()[:2] == ["area", "k=3"]


def test_the_longest_perimeters_are_those_of_trees():
    assert [row[-1] for row in by_perimeter(6)[1:]] == A066158


@of_transfer
@lattices
def test_the_rows_and_the_columns_add_up(model, lattice, area):
    asked = {"model": model, "lattice": lattice}
    rows = by_perimeter(area, method="transfer", **asked)
    assert [sum(row) for row in rows] == sdpoly.coefficients(area, **asked)
    # A column is whole if the last row does not reach it, and so no later row does.
    whole = next(k for k, count in enumerate(rows[-1]) if count) - 1
    columns = [sum(sum(row[k : k + 1]) for row in rows) for k in range(whole + 1)]
    assert columns == sdpoly.coefficients(whole, size="half-perimeter", **asked)


@of_transfer
@lattices
@depths("small", 8, 11)
def test_transfer_agrees_with_enumeration(model, lattice, area, small):
    asked = {"area": small - (lattice == "hex"), "model": model, "lattice": lattice}
    assert by_perimeter(method="transfer", **asked) == by_perimeter(method="enumerate", **asked)


def test_the_slots_of_the_perimeter_are_proved_and_guarded(cli, monkeypatch):
    line = "coeffs 20 --by half-perimeter --method transfer"
    right = cli(line).out
    with monkeypatch.context() as patch:
        patch.setattr(counts, "likely_width", lambda *_: 50)
        assert cli(line).out == right  # a bad guess alone does no harm
        patch.setattr(sweep, "_fits", lambda bound, width: True)
        assert cli(line).refused("do not add up", code=1)
    monkeypatch.setattr("sdpoly.engines.shared.weights.slot_width", lambda totals: 25)
    assert cli(line).refused("do not add up", code=1)


def test_a_perimeter_past_the_memory_is_refused_with_an_area_that_fits(cli):
    result = cli("coeffs 320 --by half-perimeter --memory 60M")
    assert result.refused("GiB of memory")
    largest = int(re.search(r"fits is (\d+)", result.err)[1])
    assert cli(f"coeffs {largest} --by half-perimeter --memory 60M").code == 0
    assert cli(f"coeffs {largest + 2} --by half-perimeter --memory 60M").code == 2


@pytest.mark.parametrize(
    "options", ["--by perimeter", "--by area", "--by half-perimeter --size half-perimeter"]
)
def test_near_misses_lead_to_the_triangle(cli, options):
    assert cli(f"coeffs 5 {options}").refused("--by half-perimeter")


def test_an_engine_that_cannot_mark_it_names_those_that_can(cli):
    result = cli("coeffs 5 --by half-perimeter --method columns")
    assert result.refused("by area and half-perimeter", "--method transfer or enumerate")
