"""What is asked for, checked for sense."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from gmpy2 import mpz

from sdpoly.errors import InputError
from sdpoly.models import LATTICES, MODELS, SIZES, Family
from sdpoly.series.ring import nearest_residue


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
    by_duplex: bool = False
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
        require_choice("model", self.model, MODELS)
        require_choice("lattice", self.lattice, LATTICES)
        require_choice("size", self.size, SIZES)
        if (self.weight != 1) + (self.duplex is not None) + self.by_duplex > 1:
            raise InputError("by duplex, duplex and weight exclude one another; give one of them")

    @property
    def family(self) -> Family:
        return Family(MODELS[self.model], LATTICES[self.lattice], self.size)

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


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"there is no {name} {value!r}; choose from {', '.join(choices)}")
