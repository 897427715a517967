from collections import Counter

import pytest

import sdpoly
from sdpoly.models.rules import LATTICES, MODELS, Model, some_models
from tests.depth import depths
from tests.oracles import definitions


def enumerated(area, model, lattice, duplex):
    return sorted(
        sorted(cells)
        for cells in definitions.polyominoes(area, lattice)
        if definitions.belongs(cells, model, lattice)
        and duplex in (None, definitions.duplex_columns(cells))
    )


@pytest.mark.parametrize(
    ("lattice", "area", "duplex"),
    [
        ("square", 7, None),
        ("square", 6, 0),
        ("square", 8, 2),
        *(("hex", 6, k) for k in (None, 0, 2)),
    ]
    + [pytest.param("square", 8, k, marks=pytest.mark.slow) for k in (None, 0)],
)
@pytest.mark.parametrize("model", [*some_models([1, 2]), "simplex-duplex3"])
@pytest.mark.sampled(5)
def test_each_polyomino_has_exactly_one_number(model, lattice, area, duplex):
    """So a uniform number gives an exactly uniform polyomino."""
    listed = sdpoly.polyominoes(area, 10**6, model=model, lattice=lattice, duplex=duplex)
    assert sorted(listed) == enumerated(area, model, lattice, duplex)


@pytest.mark.parametrize(("model", "duplex"), [("simplex-duplex", None), ("column-duplex", 1)])
def test_draws_are_uniform(model, duplex):
    every = enumerated(6, model, "square", duplex)
    draws = sdpoly.random_polyominoes(6, 30 * len(every), seed=1, model=model, duplex=duplex)
    seen = Counter(map(tuple, draws))
    assert sorted(map(list, seen)) == every
    chi_squared, freedom = sum((n - 30) ** 2 / 30 for n in seen.values()), len(every) - 1
    assert abs(chi_squared - freedom) < 4 * (2 * freedom) ** 0.5


@depths("area", 22, 100)
@pytest.mark.parametrize("duplex", [None, 5])
@pytest.mark.parametrize("lattice", LATTICES)
@pytest.mark.parametrize(
    "model",
    [
        "simplex-duplex",
        "simplex-multiplex",
        "simplex-duplex2",
        "simplex-duplex3",
        "column-duplex",
        "cheesy2",
        "cheesy-blocks2",
        "column-subconvex1",
    ],
)
@pytest.mark.sampled(3)
def test_every_sample_fits_its_definition(model, lattice, duplex, area):
    for cells in sdpoly.random_polyominoes(
        area, 10, seed=2, model=model, lattice=lattice, duplex=duplex
    ):
        assert len(set(cells)) == len(cells) == area
        assert definitions.is_connected(cells, lattice)
        assert definitions.belongs(cells, model, lattice)
        assert duplex in (None, definitions.duplex_columns(cells))


def test_a_seed_repeats_a_draw():
    first, again, other = (sdpoly.random_polyominoes(20, 5, seed=seed) for seed in (0, 0, 1))
    assert first == again != other


def test_a_seed_gives_the_draw_that_it_always_has():
    assert sdpoly.random_polyominoes(6, seed=1) == [
        [(0, 0), (1, 0), (1, 1), (1, 2), (2, 2), (3, 2)]
    ]


def test_every_column_may_be_split():
    assert len(sdpoly.polyominoes(8, duplex=3, model="column-duplex", lattice="hex")) > 0


def test_the_enumeration_draws_what_nothing_else_does(monkeypatch):
    monkeypatch.setitem(MODELS, "any", Model("any", None, None))
    assert sorted(sdpoly.polyominoes(6, 999, model="any")) == sorted(
        map(sorted, definitions.polyominoes(6))
    )
