"""What is asked for, checked for sense, and which engine answers it."""

from collections.abc import Collection
from dataclasses import dataclass

from sdpoly.errors import InputError
from sdpoly.models import LATTICES, METHODS, MODELS, SIZES
from sdpoly.series.ring import nearest_residue

GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu".split()  # noqa: SIM905
SERIES_IN_Q_W = ("G", "NUM", "DEN", "A1", "B1", "C1", *GREEK)
SERIES_IN_Q_T_W = ("A", *(f"A-{letter}" for letter in GREEK))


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
        require_choice("method", self.method, METHODS)
        if (self.weight != 1) + (self.duplex is not None) + self.by_duplex > 1:
            raise InputError("by duplex, duplex and weight exclude one another; give one of them")
        if self.method not in ("auto", *self.engines):
            raise InputError(
                f"--method {self.method} cannot count {self.model} polyominoes by {self.size};"
                f" use --method {self.engines[0]}"
            )

    @property
    def engines(self) -> list[str]:
        """Those that apply, the fastest first."""
        _, run, components = MODELS[self.model]
        has_formula = self.size == "area" and (run == 0 or (run, components) == (1, 2))
        return ["formula"] * has_formula + ["transfer"] * (run is not None) + ["enumerate"]

    @property
    def engine(self) -> str:
        return self.engines[0] if self.method == "auto" else self.method

    @property
    def never_split(self) -> bool:
        """Then the model is the case w = 0 of the formula."""
        return MODELS[self.model].longest_run == 0

    @property
    def first(self) -> int:
        """The size of a single cell."""
        return 1 if self.size == "area" else len(LATTICES[self.lattice].steps)

    @property
    def least_weight(self) -> int:
        """The weight, or under a modulus its residue nearest to zero."""
        return int(nearest_residue(self.weight, self.modulus))


def require_whole(name: str, value: object, least: int | None = None) -> None:
    if not isinstance(value, int) or isinstance(value, bool):
        raise InputError(f"{name} must be an int, not {type(value).__name__}")
    if least is not None and value < least:
        raise InputError(f"{name} must be at least {least}")


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"there is no {name} {value!r}; choose from {', '.join(choices)}")
