"""Write a rational series in q, for an algebra system, a paper or a program."""

import re
from collections.abc import Mapping

from gmpy2 import mpz

from sdpoly.counting.generating import RationalSeries
from sdpoly.formats import FORMAT_VERSION
from sdpoly.formats.report import Value, json_members, json_value, summands

# In points, in the standard article class: a line, a digit or q, a raised digit, and a spaced sign.
LINE, DIGIT, RAISED, SIGN = 345, 5, 4.2, 12.2


def _is_wider_than_a_page(found: RationalSeries) -> bool:
    def width(c: mpz, power: int) -> float:
        digits = len(str(abs(c))) if abs(c) > 1 or not power else 0
        return SIGN + DIGIT * (digits + bool(power)) + RAISED * len(str(power)) * (power > 1)

    return any(sum(width(c, n) for n, c in enumerate(f) if c) - SIGN > LINE for f in found)


def text(found: RationalSeries, form: str, about: Mapping[str, Value]) -> str:
    """Return the series in the format polynomial, latex, json or recurrence."""
    if form == "recurrence":
        earlier = "".join(summands(enumerate(found.signature, 1), ["q"]))
        earlier = re.sub(r"q\^?([0-9]*)", lambda x: f"a(n-{x[1] or 1})", earlier)  # q or q^12
        # An entry of the OEIS starts at a(1), so no term before that is used.
        return f"a(n) = {earlier} for n >= {max(found.valid_from, len(found.signature) + 1)}\n"
    top, bottom = ("".join(summands(enumerate(f), ["q"])) for f in found)
    if form == "polynomial":
        return f"({top})/({bottom})\n"
    if form == "latex":
        # 2*q^10 becomes 2q^{10}
        top, bottom = (re.sub(r"\^([0-9]+)", r"^{\1}", f.replace("*", "")) for f in (top, bottom))
        if _is_wider_than_a_page(found):  # a fraction cannot break, but a paragraph in it can
            top, bottom = (rf"\parbox{{.9\linewidth}}{{\centering${f}$}}" for f in (top, bottom))
        return f"\\frac{{{top}}}{{{bottom}}}\n"
    lists: dict[str, list[mpz]] = {**found._asdict(), "signature": found.signature}
    members = [
        json_members({"format_version": FORMAT_VERSION, **about}.items()),
        *(f'"{name}":[{",".join(map(json_value, f))}]' for name, f in lists.items()),
        json_members([("valid_from", found.valid_from)]),
    ]
    return "{" + ",".join(members) + "}\n"
