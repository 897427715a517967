"""The models in words, and their entries in the OEIS."""

from sdpoly.models import stem_and_level

_DEFINITIONS = {
    "column-convex": "Every column has one component.",
    "simplex-duplex": "No column has over two components, and no {} neighbouring columns {} have"
    " two.",
    "simplex-multiplex": "No two neighbouring columns both have more than one component.",
    "column-duplex": "No column has over two components.",
    "column-subconvex": "No column has over two components, and no gap is longer than {}.",
    "cheesy": "As column-subconvex{}, but the first column has one component, and every later"
    " component touches the column on its left.",
    "cheesy-blocks": "As column-subconvex{}, but in each run of two-component columns, every"
    " component touches the column on its left up to some point, and on its right from there on.",
}

OEIS = {
    ("column-convex", "square"): "A001169",
    ("column-convex", "hex"): "A059716",
    ("column-duplex", "square"): "A001170",
    ("column-duplex", "hex"): "A068091",
    ("cheesy-blocks1", "hex"): "A167011",
    ("cheesy-blocks2", "hex"): "A167012",
}


def definition(model: str) -> str:
    stem, level = stem_and_level(model)
    if stem == "simplex-duplex":
        return _DEFINITIONS[stem].format(
            *((level + 1, "all") if level and level > 1 else ("two", "both"))
        )
    return _DEFINITIONS[stem].format(level)
