"""Say what a column holds, from its name in a header, its key in JSON, or its word in a log."""

import re

from sdpoly.models.rules import is_model
from sdpoly.models.statistics import STATISTICS
from sdpoly.request import spelling

# Each role has its names in small letters, without anything but their letters and digits.
_NAMES = {
    "size": "n size degree nk",  # the last is n\k
    "area": "area cells",
    "k": "k",
    **{name: name.replace("-", "") for name in STATISTICS},
    "half-perimeter": "halfperimeter semiperimeter",
    "perimeter": "perimeter",
    "count": "count counts an tnk value coefficient residue",  # a(n) and T(n,k)
    "total": "total sum all",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
_LONGEST_NAME = 100  # characters that are looked at
_ROW_NUMBERS = ("", "index", "row", "no", "id", "unnamed0")  # the last is from pandas
_K = re.compile(r"(k ?= ?)?([0-9]{1,9})", re.IGNORECASE)  # k=2, or a bare 2

SIZES = ("area", "size", "half-perimeter", "perimeter")  # of several, the first is the size
SECONDS = ("k", *STATISTICS, "perimeter")  # the roles that can be the k of a triangle
LAST_FIRST_K = 3  # at which a row can start: the half-perimeter of a hexagon


def plain(name: str) -> str:
    """Return a name without its case, its spaces and its punctuation."""
    return "".join(filter(str.isalnum, name[:_LONGEST_NAME].lower()))


def role(name: str) -> str | None:
    """Return what a column of this name holds, or None if the name does not say."""
    return "model" if is_model(spelling(name)) else _ROLES.get(plain(name))


def is_for_row_numbers(name: str) -> bool:
    return plain(name) in _ROW_NUMBERS


def grid(names: list[str]) -> dict[int, int]:
    """Return the k of each column of a grid, by its place.

    Bare numbers count only if they go up in steps of 1, from a k at which a row can start.
    """
    found = {i: match for i, name in enumerate(names) if (match := _K.fullmatch(name))}
    ks = {i: int(match[2]) for i, match in found.items()}
    if all(match[1] for match in found.values()):
        return ks
    first = min(ks.values())
    is_run = [*ks.values()] == [*range(first, first + len(ks))]
    return ks if is_run and first <= LAST_FIRST_K else {}


def is_full_header(names: list[str]) -> bool:
    """Tell whether the names include a size, and also the counts."""
    roles = set(map(role, names))
    return bool(roles.intersection(SIZES) and (roles & {"count", "total", "model"} or grid(names)))
