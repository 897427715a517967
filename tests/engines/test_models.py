"""Every model and lattice, on every engine that applies."""

import csv
from collections import Counter
from itertools import pairwise
from pathlib import Path

import pytest

import sdpoly
from sdpoly import engines
from sdpoly.engines.transfer import counts
from sdpoly.models.rules import LATTICES, MODELS, Family, Model, model_named, some_models
from sdpoly.request import Subject
from tests.depth import depths
from tests.oracles import definitions

BOUNDED = ["simplex-duplex", "column-convex", "simplex-multiplex", "simplex-duplex2"]
CENSUS = list(
    csv.DictReader((Path(__file__).parents[1] / "data/census.csv").read_text().splitlines())
)

# From The On-Line Encyclopedia of Integer Sequences, https://oeis.org.
A001169 = [1, 2, 6, 19, 61, 196, 629, 2017, 6466, 20727]
A049219 = [1, 1, 3, 10, 33, 107, 344, 1103, 3535, 11330]
A059716 = [1, 3, 11, 42, 162, 626, 2419, 9346, 36106, 139483]
A005435 = [1, 2, 7, 28, 122, 558, 2641, 12822]
A001168 = [1, 2, 6, 19, 63, 216, 760, 2725, 9910, 36446]
A001207 = [1, 3, 11, 44, 186, 814, 3652, 16689, 77359]

lattices = pytest.mark.parametrize("lattice", LATTICES)


def entries(rows):
    return {(n, k): c for n, row in enumerate(rows) for k, c in enumerate(row) if c}


@depths("degree", 7, 8)
@lattices
@pytest.mark.parametrize("model", [*some_models([1, 2]), "simplex-duplex1", "simplex-duplex3"])
@pytest.mark.sampled(3)
def test_against_the_definitions(model, lattice, degree):
    degree -= lattice == "hex"
    shapes = (cells for n in range(1, degree + 1) for cells in definitions.polyominoes(n, lattice))
    members = [cells for cells in shapes if definitions.belongs(cells, model, lattice)]
    seconds = {
        "duplex": definitions.duplex_columns,
        "width": lambda cells: max(cells)[0] + 1,
        "half-perimeter": lambda cells: definitions.perimeter(cells, lattice) // 2,
        "contacts": lambda cells: definitions.contacts(cells, lattice),
    }
    for by, second in seconds.items():
        plain = Counter((len(cells), second(cells)) for cells in members)
        for method, _ in engines.able(Subject(model=model, by=by)):
            rows = sdpoly.triangle(degree, by=by, model=model, lattice=lattice, method=method)
            assert entries(rows) == plain, method


@depths("depth", 9, 12)
@pytest.mark.parametrize(("model", "lattice"), sorted({(r["model"], r["lattice"]) for r in CENSUS}))
def test_against_the_census(model, lattice, depth):
    rows = [row for row in CENSUS if (row["model"], row["lattice"]) == (model, lattice)]
    census = {(int(row["area"]), int(row["duplex"])): int(row["count"]) for row in rows}
    for method in dict(engines.able(Subject(model=model))):
        degree = max(census)[0]
        if method == "enumerate":
            degree = min(degree, depth - (lattice == "hex"))
        found = entries(sdpoly.triangle(degree, model=model, lattice=lattice, method=method))
        assert found == {key: c for key, c in census.items() if key[0] <= degree}


@pytest.mark.parametrize("method", ["formula", "transfer"])
def test_against_the_oeis(method):
    convex = {"model": "column-convex", "method": method}
    assert sdpoly.coefficients(10, **convex)[1:] == A001169
    assert sdpoly.coefficients(10, lattice="hex", **convex)[1:] == A059716


def test_a_last_column_of_one_cell():
    A = sdpoly.paper_series("A", 10)
    assert [A[n, 1, 0] for n in range(1, 11)] == A049219


def test_known_perimeter_counts():
    assert sdpoly.coefficients(9, model="column-convex", size="half-perimeter")[2:] == A005435
    assert sdpoly.coefficients(9, size="half-perimeter")[2:] == [1, 2, 7, 28, 124, 588, 2941, 15310]


@pytest.mark.parametrize(
    ("lattice", "degree"),
    [("square", 7), ("hex", 12)]
    + [pytest.param(*case, marks=pytest.mark.slow) for case in (("square", 9), ("hex", 14))],
)
@pytest.mark.parametrize("model", BOUNDED)
@pytest.mark.sampled(3)
def test_perimeter_against_enumeration(model, lattice, degree):
    asked = {"model": model, "lattice": lattice, "size": "half-perimeter"}
    for by in ("duplex", "width"):
        found = (
            sdpoly.triangle(degree, by=by, method=x, **asked) for x in ("transfer", "enumerate")
        )
        assert next(found) == next(found)


@pytest.mark.parametrize(("lattice", "degree", "area"), [("square", 6, 9), ("hex", 9, 7)])
def test_enumerated_perimeter_against_the_definitions(lattice, degree, area):
    shapes = (p for n in range(1, area + 1) for p in definitions.polyominoes(n, lattice))
    small = [p for p in shapes if definitions.perimeter(p, lattice) <= 2 * degree]
    plain = Counter(definitions.perimeter(p, lattice) // 2 for p in small)
    found = sdpoly.coefficients(
        degree, model="column-duplex", lattice=lattice, size="half-perimeter"
    )
    assert found == [plain[n] for n in range(degree + 1)]


@pytest.mark.parametrize(("lattice", "everything"), [("square", A001168), ("hex", A001207[:8])])
def test_inclusions(lattice, everything):
    def counted(model):
        degree = len(everything) if model == "column-duplex" else 40
        return sdpoly.coefficients(degree, model=model, lattice=lattice)[1:]

    convex, duplex, multiplex, duplex2 = map(
        counted, ["column-convex", "simplex-duplex", *BOUNDED[2:]]
    )
    for chain in (
        [convex, duplex, multiplex, everything],
        [duplex, duplex2, counted("column-duplex"), everything],
    ):
        for fewer, more in pairwise(chain):
            assert all(a <= b for a, b in zip(fewer, more, strict=False))
    assert convex[-1] < duplex[-1] < multiplex[-1] < duplex2[-1]


@lattices
@pytest.mark.parametrize(
    ("totals", "triangle"), [(90, 60), pytest.param(160, 90, marks=pytest.mark.slow)]
)
def test_transfer_equals_formula(lattice, totals, triangle):
    for count, degree in ((sdpoly.coefficients, totals), (sdpoly.triangle, triangle)):
        assert count(degree, lattice=lattice, method="transfer") == count(degree, lattice=lattice)


@pytest.mark.parametrize("modulus", [None, 2, 1000])
@pytest.mark.parametrize(
    ("degree", "asked"),
    [
        (14, {"model": "simplex-duplex2", "lattice": "hex", "method": "transfer"}),
        (16, {"model": "simplex-multiplex", "size": "half-perimeter"}),
        (7, {"model": "column-duplex", "method": "enumerate"}),
        (14, {"model": "column-duplex", "method": "columns"}),
        (14, {"model": "simplex-duplex3", "lattice": "hex", "method": "columns"}),
        (14, {"model": "cheesy-blocks2", "lattice": "hex"}),
        (14, {"model": "cheesy3"}),
        (20, {"model": "column-convex"}),
    ],
)
@depths("stretch", 1, 1.6)
@pytest.mark.sampled(2)
def test_weights_columns_and_residues(degree, asked, modulus, stretch):
    degree = degree if asked.get("method") == "enumerate" else round(stretch * degree)
    rows = sdpoly.triangle(degree, **asked)
    forms = [({"weight": w}, [w**k for k in range(degree)]) for w in (0, -3, 10**20)]
    forms += [({"duplex": k}, [0] * k + [1]) for k in (0, 2, 50)]
    for option, form in forms:
        plain = [sum(c * x for c, x in zip(row, form, strict=False)) for row in rows]
        found = sdpoly.coefficients(degree, modulus=modulus, **option, **asked)
        assert found == [x % modulus if modulus else x for x in plain]
    residues = [[c % modulus if modulus else c for c in row] for row in rows]
    assert sdpoly.triangle(degree, modulus=modulus, **asked) == residues


@depths("degree", 10, 14)
@lattices
@pytest.mark.parametrize("size", ["area", "half-perimeter"])
def test_the_last_column_of_each_row(lattice, size, degree):
    """Where a shortcut for empty columns would go too far."""
    asked = {"model": "simplex-duplex2", "lattice": lattice, "size": size, "method": "transfer"}
    for n, row in list(enumerate(sdpoly.triangle(degree, **asked)))[4:]:
        assert sdpoly.coefficients(n, duplex=len(row) - 1, **asked)[n] == row[-1]


def test_a_new_model_is_a_line_of_data(monkeypatch):
    monkeypatch.setitem(MODELS, "new", Model("new", longest_run=2, most_components=3))
    assert sdpoly.triangle(9, model="new") == sdpoly.triangle(9, model="new", method="enumerate")
    assert sdpoly.term(9, model="new") > sdpoly.term(9, model="simplex-duplex2")


def test_the_automata_are_minimised():
    family = Family(model_named("simplex-duplex2"), LATTICES["square"])
    assert len(counts.counting_automaton(family).kinds) <= 160


@pytest.mark.parametrize("weight", [-1, -5, -(10**6)])
def test_signed_slots_are_bounded_by_their_sizes(monkeypatch, weight):
    """A sum of slots may cancel, and must not pass for their bound."""
    for width in range(8, 40, 3):
        monkeypatch.setattr(counts, "likely_width", lambda *_, width=width: width)
        found = sdpoly.coefficients(22, weight=weight, method="transfer")
        assert found == sdpoly.coefficients(22, weight=weight, method="formula")
