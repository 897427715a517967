"""Answer a question about the constants of a model, by a proof or else by an estimate."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction

from sdpoly import counting, engines
from sdpoly.asymptotics.decimals import Places, decimal, rounded
from sdpoly.asymptotics.estimates import estimate, levels
from sdpoly.asymptotics.intervals import Interval
from sdpoly.asymptotics.proof import further, pole
from sdpoly.asymptotics.renewal import fraction
from sdpoly.asymptotics.renewal.chain import Unproved
from sdpoly.counting import generating
from sdpoly.engines.formula.engine import ENGINE as FORMULA
from sdpoly.engines.formula.equation import EQUATIONS, Equation, equation_of, is_convex
from sdpoly.errors import Call, InputError, LimitError, Option, Words
from sdpoly.models.statistics import DUPLEX, MOMENTS, Statistic
from sdpoly.models.weights import Weights, ratio
from sdpoly.request import UNWEIGHTED, Subject, require_whole
from sdpoly.results import Asymptotics, MeanAndVariance, Pole, Ratio
from sdpoly.runtime import progress
from sdpoly.runtime.limits import OBJECT_BYTES, require

MOST_DIGITS = 10_000
MOST_WEIGHT_DIGITS = 60  # in its numerator, and in its denominator

_NO_DISC = "at this weight, no disc was found that holds so many poles and no others"
_ONLY_ESTIMATES = "the constants at a weight on any statistic but duplex can only be estimated"
_NEARER = ("try a ", Option("weight"), " nearer to 1")


@dataclass(frozen=True)
class Question:
    """Whose constants are wanted, and to how many decimal places. Making one checks it."""

    model: str
    lattice: str
    weights: Weights = UNWEIGHTED
    digits: int = 12
    prove: bool = False  # then no estimate will do

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", self.subject.model)
        require_whole("digits", self.digits, 0)
        if self.digits > MOST_DIGITS:
            raise LimitError(Option("digits"), f" is limited to {MOST_DIGITS}; ask for fewer")
        if min(self.weights) < 0:
            raise InputError(
                Option("weight"), " must be at least 0: below that, the counts have no growth rate"
            )
        if 0 in self.weights.having(DUPLEX, 1):
            fault = " can be 0 only on the duplex columns: on another statistic it leaves no large"
            raise InputError(Option("weight"), f"{fault} polyomino")
        if max(max(ratio(weight)) for weight in self.weights) > 10**MOST_WEIGHT_DIGITS:
            limit = f" is limited to a fraction of numbers up to 10^{MOST_WEIGHT_DIGITS}"
            raise LimitError(Option("weight"), limit)
        if self.prove and not self.weights.is_on_duplex_alone:
            raise InputError(f"no proof: {_ONLY_ESTIMATES}; leave out ", Option("prove", True))
        require(pole.memory(self.digits), "finding the constants")

    @property
    def subject(self) -> Subject:
        return Subject(model=self.model, lattice=self.lattice, weights=self.weights)

    @property
    def has_formula(self) -> bool:
        """Whether the paper's formula gives the constants."""
        return self._equation(self.subject) is not None

    def require_room(self) -> None:
        """Raise LimitError now if the constants would be refused for the size of the work."""
        levels.require_reach(self.subject)
        if self.prove and not self._equation(self._proved_subject):
            with self._advising():
                fraction.require_room(self.subject, self.digits)

    def require_means(self, by: Statistic) -> None:
        """Raise InputError if the mean and the variance cannot be had as they are asked for."""
        levels.require_reach(replace(self.subject, by=by.name))
        if self.prove and not self.proves_means(by):
            fault = f"{' and '.join(by.moments)} can only be estimated for {self.model}"
            raise InputError(f"no proof: {fault}; leave out ", Option("prove", True))

    def proves_means(self, by: Statistic) -> bool:
        """Tell whether the paper's formula gives the mean and the variance."""
        return by in FORMULA.marks and self._equation(self.subject.simplest()) is not None

    def shortfall(self, values: Iterable[tuple[str, str]]) -> str | None:
        """Say which of these named decimals has fewer places than were asked for, if one has."""
        places, name = min((len(text.partition(".")[2]), name) for name, text in values)
        settled = f"has settled to only {places} of the {self.digits} places asked for"
        return (
            f"the estimate of {name} for {self.model} {settled}" if places < self.digits else None
        )

    def constants(self, cut_off: str | None = None) -> Asymptotics:
        """Return the constants, rounded. If proved, the one named by `cut_off` is cut off."""
        subject, places = self._proved_subject, Places(self.digits, cut_off)
        levels.require_reach(subject)

        def written(rho: Interval, amplitude: Interval) -> Asymptotics:
            values = places.write(growth=rho.inverse(), amplitude=amplitude, pole=rho)
            return Asymptotics(True, **values)

        with self._advising(may_estimate=cut_off is None):
            if equation := self._equation(subject):
                found = self._dominant(equation).constants(places)
                self._require_proof(found.certified)
                if self.has_formula:
                    return found
                return replace(found, duplex_mean=None, duplex_variance=None)
            if self.prove:
                return fraction.prove(subject, self.digits, written)
            estimated = levels.estimate_for(subject, self.digits)
            return Asymptotics(False, *estimated.written(self.digits))

    def mean_and_variance(self, by: Statistic, cut_off: str | None = None) -> MeanAndVariance:
        """Return a statistic's mean and variance for each cell, written as `constants` are."""
        self.require_means(by)
        if self.proves_means(by):
            dominant = self._dominant(EQUATIONS[self.subject.lattice])
            with self._advising(may_estimate=cut_off is None):
                found = dominant.mean_and_variance(by, Places(self.digits, cut_off))
                self._require_proof(found.certified)
            return found
        with self._advising(may_prove=False):
            estimated = levels.estimate_for(self.subject, self.digits, by.name)
            mean, variance = estimated.written(self.digits)
        return MeanAndVariance(mean, variance, False)

    def poles(self, count: int) -> tuple[list[Pole], str]:
        """Return the poles nearest to 0, and an R such that they leave an error of O(R⁻ⁿ)."""
        require_whole("count", count, 1)
        if not self.weights.is_on_duplex_alone:
            raise InputError(f"no proof: {_ONLY_ESTIMATES}; leave out that ", Option("weight"))
        if (equation := equation_of(self.subject)) and not is_convex(self.subject):
            try:
                return further.poles(equation, self._w, count, self.digits)
            except further.OutOfReach as error:
                advice = f"ask for at most {error.most}" if error.most else _NEARER
                if self._w:  # or else the series is rational
                    raise LimitError(f"no proof: {_NO_DISC}; ", advice) from None
        fault = f"the further poles are proved for simplex-duplex, and not for {self.model}; "
        nearest = fault, self._plain_call(), " gives the nearest one"
        raise InputError(self._fraction_advice() or nearest)

    def digits_of(self, name: str) -> tuple[list[int], int]:
        """Return a constant's proved digits, cut off, and the index of the first for the OEIS.

        That index is 1 for 3.52, and 0 for 0.119. It is 0 for 0.068 too, whose first digit is 0.
        """
        by = MOMENTS.get(name)
        if not self.weights.is_on_duplex_alone or (by and not self.proves_means(by)):
            levels.require_reach(replace(self.subject, by=by.name if by else None))
            raise InputError(
                f"{name} of {self.model} can only be estimated, and the OEIS's digits must be"
                " proved; ",
                self._plain_call(Option("constant", name)),
                " prints the estimate",
            )
        if not (by or self.prove or self.has_formula):
            raise InputError(
                f"the digits for {self.model} would be only an estimate; give ",
                Option("prove", True),
            )
        proved = replace(self, prove=True)
        if by:
            value = proved.mean_and_variance(by, cut_off=name)[by.moments.index(name)]
        else:
            value = getattr(proved.constants(cut_off=name), name)
        if not (text := str(value).removeprefix("0").replace(".", "")):
            raise InputError(f"{name} has no digit before its point; raise ", Option("digits"))
        return [int(digit) for digit in text], len(text) - self.digits

    def ratios(self, degree: int) -> tuple[list[Ratio], bool]:
        """Return a(n)/a(n-1) and a(n)/growthⁿ for areas 2 to `degree`, and if they are proved."""
        require_whole("degree", degree, 2)
        subject, digits, certified = self._proved_subject, self.digits, self.prove
        levels.require_reach(subject)
        row_bytes = 2 * (digits + 2 * OBJECT_BYTES)
        a = counting.sequence(subject.up_to(degree), lambda n: n * row_bytes)
        places = digits + len(str(degree))  # since the nth power has n times the error
        with self._advising():
            if equation := self._equation(subject):
                amplitudes, certified = self._dominant(equation).amplitudes(a, digits)
                self._require_proof(certified)
            elif self.prove:
                amplitudes = fraction.prove(
                    subject, places + 1, lambda rho, _: pole.scaled(a, rho, digits)
                )
            else:
                found = levels.estimate_for(subject, places)
                amplitudes = estimate.amplitudes(found, a, digits, subject.first_count)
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
    def _w(self) -> Fraction:
        return Fraction(*ratio(self.weights.duplex))

    @staticmethod
    def _equation(subject: Subject) -> Equation | None:
        return equation_of(subject) if subject.weights.is_on_duplex_alone else None

    def _dominant(self, equation: Equation) -> pole.Dominant:
        progress.use(engines.FORMULA)
        weight = Fraction(0) if is_convex(self.subject) else self._w
        return pole.Dominant(equation, weight)

    def _plain_call(self, *more: Option) -> Call:
        """Return the call that gives this model's constants, with no proof asked for."""
        return Call("asymptotics", "growth_constants", *_options(self.subject), *more)

    def _fraction_advice(self) -> Words:
        """Say how to get the series as a fraction, or say nothing if `gf` would refuse that."""
        subject = self.subject.simplest()
        route = generating.rational_route(subject) if subject.weights.is_whole else None
        if not route or not generating.offer(subject, route).workers():
            return ()
        rational = "that series is rational, so its poles are the roots of the denominator that "
        return rational, Call("gf", "generating_function", *_options(subject)), " gives"

    def _require_proof(self, is_proved: bool) -> None:
        if self.prove and not is_proved:
            raise Unproved("no disc was found in which the pole is the only singularity")

    @contextmanager
    def _advising(self, may_estimate: bool = True, may_prove: bool = True) -> Iterator[None]:
        """Turn a proof or an estimate that fails into a LimitError, with what could mend it."""
        nearer, prove = _NEARER if self.weights.given else (), Option("prove", True)
        try:
            yield
        except Unproved as error:
            advice = nearer or ("ask for fewer ", Option("digits"))
            other = (", or leave out ", prove) if may_estimate else ()
            exact = ("; or else, ", by_gf) if (by_gf := self._fraction_advice()) else ()
            raise LimitError("no proof: ", error.words, "; ", advice, other, exact) from None
        except estimate.Unsettled as error:
            last = ("give ", prove) if may_prove else f"try a level up to {levels.LOW_LEVEL}"
            raise LimitError(error.words, "; ", nearer or last) from None


def _options(subject: Subject) -> list[Option]:
    """List the options that name a subject."""
    family = [Option("model", subject.model), Option("lattice", subject.lattice)]
    given = {by.name: str(weight) for by, weight in subject.weights.given.items()}
    if subject.weights.is_on_duplex_alone:
        return family + [Option("weight", weight) for weight in given.values()]
    return [*family, *(Option("weight", f"{name}={weight}") for name, weight in given.items())]
