"""Define what is to be counted, as a `Subject`, and with its largest size, as a `Request`."""

from collections.abc import Collection
from dataclasses import dataclass, field, fields, replace
from typing import Literal, TypeVar

from gmpy2 import mpz

from sdpoly.errors import InputError, Option
from sdpoly.models.rules import LATTICES, SIZES, Family, model_named
from sdpoly.models.statistics import DUPLEX, STATISTICS, Statistic
from sdpoly.models.weights import Weight, Weights
from sdpoly.series.ring import nearest_residue

ALIASES = {"hexagonal": "hex", "b-file": "bfile"}

LARGEST_SIZE = 10**18  # so that every predicted cost stays within the range of a float

UNWEIGHTED = Weights()

S = TypeVar("S", bound="Subject")
Task = Literal["counts", "term", "shapes"]  # every size, the last size, or its polyominoes


@dataclass(frozen=True, kw_only=True)
class Subject:
    """A sequence or a triangle of counts, with no last size.

    Its fields are the options of `sdpoly coeffs`. Making one checks those, apart from the weights
    and the method, and puts each name into its usual spelling.
    """

    model: str = "simplex-duplex"
    lattice: str = "square"
    size: str = "area"
    method: str = "auto"
    weights: Weights = UNWEIGHTED
    duplex: int | None = None
    by: str | None = None  # the name of the statistic that splits a triangle
    modulus: int | None = None

    def __post_init__(self) -> None:
        if self.duplex is not None:
            require_whole("duplex", self.duplex, 0)
        if self.modulus is not None:
            require_whole("modulus", self.modulus, 2)
        choices: dict[str, Collection[str]] = {"lattice": LATTICES, "size": SIZES}
        if self.by is not None:
            choices["by"] = STATISTICS
        for name, among in choices.items():
            object.__setattr__(self, name, require_choice(name, getattr(self, name), among))
        object.__setattr__(self, "model", model_named(spelling(self.model)).name)
        object.__setattr__(self, "method", spelling(self.method))
        if self.duplex is not None and self.by is not None:
            both = Option("by"), " and ", Option("duplex")
            raise InputError(both, " exclude one another; give one of them")
        if self.by == self.size:
            fault = "the triangle by half-perimeter has a row for each area"
            advice = "keep ", Option("by", self.by), ", and leave out ", Option("size")
            raise InputError(f"{fault}; ", advice)

    def up_to(self, degree: int, task: Task = "counts") -> "Request":
        """Return the request for these counts as far as the size `degree`."""
        options = {option.name: getattr(self, option.name) for option in fields(Subject)}
        return Request(degree, task=task, **options)

    def simplest(self: S) -> S:
        """Return the subject with the simplest model that has the same counts."""
        model = self.family.model
        if self.duplex == 0 or (self.duplex is None and self.least_weights.duplex == 0):
            weights = self.weights.having(DUPLEX, 1)  # since no split column is left
            return replace(self, model="column-convex", weights=weights, duplex=None)
        if self.duplex == 1 and model.most_components == 2 and model.widest_gap is None:
            return replace(self, model="simplex-duplex")  # one column makes no longer run
        return self

    @property
    def family(self) -> Family:
        return Family(model_named(self.model), LATTICES[self.lattice], self.size)

    @property
    def first(self) -> int:
        """The size of a single cell."""
        return 1 if self.size == "area" else len(LATTICES[self.lattice].steps)

    @property
    def statistic(self) -> Statistic:
        """What splits the triangle, or in a sequence, the duplex columns."""
        return STATISTICS[self.by] if self.by else DUPLEX

    @property
    def first_entry(self) -> int:
        """The statistic of a single cell, at which each row of the triangle starts."""
        return self.statistic.first(LATTICES[self.lattice])

    @property
    def first_count(self) -> Weight:
        """The count for a single cell, which needs no engine."""
        count = 0 if self.duplex else self.weights.of_one_cell(LATTICES[self.lattice])
        return count % self.modulus if self.modulus else count

    @property
    def statistics(self) -> set[Statistic]:
        """Those that an engine must know, to split or to weigh these counts."""
        return {self.statistic, *self.weights.given}

    @property
    def least_weights(self) -> Weights:
        """The weights, or under a modulus their residues nearest to zero.

        A triangle's are kept positive, so that its rows keep their full length.
        """
        if (modulus := self.modulus) and self.by:
            return self.weights.map(lambda weight: weight and (weight - 1) % modulus + 1)
        return self.weights.map(lambda weight: nearest_residue(weight, modulus))

    @property
    def w(self) -> Weight:
        """The paper's w, which is the least weight of a duplex column."""
        return self.least_weights.duplex

    @property
    def own_weight(self) -> Weight:
        """The weight on the statistic that splits the counts, or 1 if none does."""
        is_split = self.by is not None or self.duplex is not None
        return self.least_weights.on(self.statistic) if is_split else 1

    def reduced(self, numbers: list[mpz]) -> list[mpz]:
        """Return the numbers modulo the modulus, or as they are if there is none."""
        return [x % self.modulus for x in numbers] if self.modulus else numbers


@dataclass(frozen=True)
class Request(Subject):
    """A subject's counts for the sizes up to `degree`."""

    degree: int
    task: Task = field(default="counts", kw_only=True)

    def __post_init__(self) -> None:
        require_whole("degree", self.degree, 1)
        super().__post_init__()


def require_whole(name: str, value: object, least: int | None = None) -> None:
    """Raise InputError unless the value is an int, and is at least `least`."""
    if not isinstance(value, int) or isinstance(value, bool):
        raise InputError(f"{name} must be an int, not {type(value).__name__}")
    if least is not None and value < least:
        raise InputError(f"{name} must be at least {least}")


def spelling(name: str) -> str:
    """Return a name as the program spells it, from any letter case or an alias."""
    name = name.lower().replace("_", "-") if isinstance(name, str) else repr(name)
    return ALIASES.get(name, name)


def require_choice(name: str, value: str, choices: Collection[str]) -> str:
    """Return the one of the choices that the value spells, or raise InputError."""
    for choice in choices:
        if choice.lower() == spelling(value):
            return choice
    raise InputError(f"there is no {name} {value!r:.60}; choose from {', '.join(choices)}")
