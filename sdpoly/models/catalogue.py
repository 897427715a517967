"""Define each model in words."""

from sdpoly.models.rules import stem_and_level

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


def definition(model: str) -> str:
    stem, level = stem_and_level(model)
    if stem == "simplex-duplex":
        too_many = (level + 1, "all") if level and level > 1 else ("two", "both")
        return _DEFINITIONS[stem].format(*too_many)
    return _DEFINITIONS[stem].format(level)
