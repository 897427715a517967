"""Find the constants in a(n) ~ amplitude·growthⁿ, in one of three ways.

`proof` proves them from the paper's formula. For a model without that formula, `estimates` finds
them quickly from the counts, and `renewal` proves them. Each has a page in docs/theory/.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction

from sdpoly import counting
from sdpoly.asymptotics.decimals import Interval, Places, decimal, rounded
from sdpoly.asymptotics.estimates import estimate, levels
from sdpoly.asymptotics.proof import pole
from sdpoly.asymptotics.renewal import fraction
from sdpoly.asymptotics.renewal.chain import Unproved
from sdpoly.engines.formula.engine import equation_of, is_convex
from sdpoly.errors import InputError, LimitError, Option
from sdpoly.request import Subject, require_whole
from sdpoly.results import Asymptotics, Ratio
from sdpoly.runtime.limits import OBJECT_BYTES, require

MOST_DIGITS = 10_000
MOST_WEIGHT_DIGITS = 60  # in its numerator, and in its denominator


@dataclass(frozen=True)
class Question:
    """Whose constants are wanted, and to how many decimal places. Making one checks it."""

    model: str
    lattice: str
    weight: Fraction = Fraction(1)
    digits: int = 12
    prove: bool = False  # then no estimate will do

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", self.subject.model)
        require_whole("digits", self.digits, 0)
        if self.digits > MOST_DIGITS:
            raise LimitError(Option("digits"), f" is limited to {MOST_DIGITS}; ask for fewer")
        if self.weight < 0:
            raise InputError(
                Option("weight"), " must be at least 0: below that, the counts have no growth rate"
            )
        if max(self.weight.as_integer_ratio()) > 10**MOST_WEIGHT_DIGITS:
            limit = f" is limited to a fraction of numbers up to 10^{MOST_WEIGHT_DIGITS}"
            raise LimitError(Option("weight"), limit)
        require(pole.memory(self.digits), "the proof")

    @property
    def subject(self) -> Subject:
        top, bottom = self.weight.as_integer_ratio()
        return Subject(model=self.model, lattice=self.lattice, weight=top, denominator=bottom)

    @property
    def has_formula(self) -> bool:
        """Whether the model is one that the paper's formula counts."""
        return equation_of(self.subject) is not None

    def require_room(self) -> None:
        """Raise LimitError now if the proof would be refused for its size."""
        if self.prove and not equation_of(self._proved_subject):
            with self._advising():
                fraction.require_room(self.subject, self.digits)

    def require_constant(self, name: str) -> None:
        """Raise InputError unless the model has the constant of this name."""
        if name.startswith("duplex") and not self.has_formula:
            raise InputError(f"{name} is known only for simplex-duplex and column-convex")

    def constants(self, cut_off: str | None = None) -> Asymptotics:
        """Return the constants, rounded. The one named by `cut_off`, if proved, is cut off
        instead.
        """
        subject, places = self._proved_subject, Places(self.digits, cut_off)

        def written(rho: Interval, amplitude: Interval) -> Asymptotics:
            values = places.write(growth=1 / rho, amplitude=amplitude, pole=rho)
            return Asymptotics(True, **values)

        with self._advising():
            if equation := equation_of(subject):
                found = pole.constants(equation, self._formula_weight, places)
                self._require_proof(found.certified)
                if self.has_formula:
                    return found
                return replace(found, duplex_mean=None, duplex_variance=None)
            if self.prove:
                return fraction.prove(subject, self.digits, written)
            return estimate.constants(levels.estimate_for(subject, self.digits), self.digits)

    def digits_of(self, name: str) -> tuple[list[int], int]:
        """Return a constant's proved digits from the first that is not zero, and the OEIS's offset.

        The offset is 1 for 3.52, 0 for 0.119 and -1 for 0.068.
        """
        self.require_constant(name)
        if not self.prove and not self.has_formula:
            raise InputError(
                f"the digits for {self.model} would be only an estimate; give ",
                Option("prove", True),
            )
        text = getattr(replace(self, prove=True).constants(cut_off=name), name)
        digits = [int(digit) for digit in text.replace(".", "").lstrip("0")]
        if not digits:
            raise InputError(f"{name} is 0 to {self.digits} places, so it has no first digit there")
        return digits, len(digits) - self.digits

    def ratios(self, degree: int) -> tuple[list[Ratio], bool]:
        """Return a(n)/a(n-1) and a(n)/growthⁿ for areas 2 to `degree`, and whether growth
        is proved.
        """
        require_whole("degree", degree, 2)
        subject, digits, certified = self._proved_subject, self.digits, self.prove
        row_bytes = 2 * (digits + 2 * OBJECT_BYTES)
        a = counting.sequence(subject.up_to(degree), lambda n: n * row_bytes)
        places = digits + len(
            str(degree)
        )  # of the growth, since its nth power has n times the error
        with self._advising():
            if equation := equation_of(subject):
                amplitudes, certified = pole.amplitudes(equation, self._formula_weight, a, digits)
                self._require_proof(certified)
            elif self.prove:
                amplitudes = fraction.prove(
                    subject, places + 1, lambda rho, _: pole.scaled(a, rho, digits)
                )
            else:
                amplitudes = estimate.amplitudes(levels.estimate_for(subject, places), a, digits)
        areas = range(2, degree + 1)
        quotients = (decimal(rounded(a[n], a[n - 1], digits), digits) for n in areas)
        return [
            Ratio(*row) for row in zip(areas, quotients, amplitudes[2:], strict=True)
        ], certified

    @property
    def _proved_subject(self) -> Subject:
        """The subject, or if a proof is asked for, the simplest one with the same counts."""
        return self.subject.simplest() if self.prove else self.subject

    @property
    def _formula_weight(self) -> Fraction:
        return Fraction(0) if is_convex(self.subject) else self.weight

    def _require_proof(self, is_proved: bool) -> None:
        if self.prove and not is_proved:
            raise Unproved("no disc was found in which the pole is the only singularity")

    @contextmanager
    def _advising(self) -> Iterator[None]:
        """Turn a proof or an estimate that fails into a LimitError, with what could mend it."""
        nearer = () if self.weight == 1 else ("try a ", Option("weight"), " nearer to 1")
        prove = Option("prove", True)
        try:
            yield
        except Unproved as error:
            advice = nearer or ("ask for fewer ", Option("digits"))
            raise LimitError(
                "no proof: ", error.words, "; ", advice, ", or leave out ", prove
            ) from None
        except estimate.Unsettled as error:
            raise LimitError(error.words, "; ", nearer or ("give ", prove)) from None
