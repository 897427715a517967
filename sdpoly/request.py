"""What is asked for, checked for sense."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from gmpy2 import mpz

from sdpoly.errors import InputError
from sdpoly.models import LATTICES, SIZES, Family, model_named
from sdpoly.series.ring import nearest_residue

ALIASES = {"hexagonal": "hex", "b-file": "bfile"}
FIRST_ENTRY = {"duplex": 0, "width": 1}  # of a row, in each kind of triangle


@dataclass(frozen=True)
class Request:
    """Counts for the sizes up to `degree`."""

    degree: int
    model: str = "simplex-duplex"
    lattice: str = "square"
    size: str = "area"
    method: str = "auto"
    weight: int = 1
    duplex: int | None = None
    by: str | None = None  # the second index of a triangle
    modulus: int | None = None
    denominator: int = 1  # of the weight. The counts then come times one integer, the entry at 1
    task: Literal["counts", "term", "shapes"] = "counts"  # every size, the last, or its polyominoes

    def __post_init__(self) -> None:
        require_whole("degree", self.degree, 1)
        require_whole("weight", self.weight)
        if self.duplex is not None:
            require_whole("duplex", self.duplex, 0)
        if self.modulus is not None:
            require_whole("modulus", self.modulus, 2)
        choices: dict[str, Collection[str]] = {"lattice": LATTICES, "size": SIZES}
        if self.by is not None:
            choices["by"] = FIRST_ENTRY
        for name, among in choices.items():
            object.__setattr__(self, name, chosen(name, getattr(self, name), among))
        object.__setattr__(self, "model", model_named(spelling(self.model)).name)
        object.__setattr__(self, "method", spelling(self.method))
        if [self.weight != 1, self.duplex is not None, self.by is not None].count(True) > 1:
            raise InputError(
                f"by {self.by or 'duplex'}, duplex and weight exclude one another; give one of them"
            )

    @property
    def family(self) -> Family:
        return Family(model_named(self.model), LATTICES[self.lattice], self.size)

    @property
    def first(self) -> int:
        """The size of a single cell."""
        return 1 if self.size == "area" else len(LATTICES[self.lattice].steps)

    @property
    def least_weight(self) -> int:
        """The weight, or under a modulus its residue nearest to zero."""
        return int(nearest_residue(self.weight, self.modulus))

    def reduced(self, numbers: list[mpz]) -> list[mpz]:
        return [x % self.modulus for x in numbers] if self.modulus else numbers


def require_whole(name: str, value: object, least: int | None = None) -> None:
    if not isinstance(value, int) or isinstance(value, bool):
        raise InputError(f"{name} must be an int, not {type(value).__name__}")
    if least is not None and value < least:
        raise InputError(f"{name} must be at least {least}")


def spelling(name: str) -> str:
    """A name as the program spells it, from any letter case or its other spellings."""
    name = name.lower().replace("_", "-") if isinstance(name, str) else repr(name)
    return ALIASES.get(name, name)


def chosen(name: str, value: str, choices: Collection[str]) -> str:
    for choice in choices:
        if choice.lower() == spelling(value):
            return choice
    raise InputError(f"there is no {name} {value!r:.60}; choose from {', '.join(choices)}")
