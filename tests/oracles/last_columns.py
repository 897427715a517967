"""The renewal proof's vectors as dictionaries of last columns, with each step found by trial."""

from gmpy2 import mpq

from sdpoly.asymptotics.renewal.chain import plus
from sdpoly.engines.columns.offsets import Column, columns, offsets
from sdpoly.engines.columns.steps import Step
from sdpoly.series.vectors import entry

ONE_CELL = Column(1)


def boxed(family, length, gap):
    every = (c for H in range(1, 2 * length + gap + 1) for c in columns(family, H, 2 * length))
    return [c for c in every if max(c.a, c.b) <= length and c.g <= gap]


def weight(column, q, w):
    return q ** (column.a + column.b) * (w if column.b else 1)


def spelled(v, where, bits):
    """A chain's vector, with a number for each of these columns."""
    S, J, U = plus(v, [Step()] * 3)

    def number(c):
        if not c.b:
            return entry(S.part, c.a)
        return U.at(*c[:3]) - 2 * J.at(*c[:3]) if c.is_apart else J.at(*c[:3])

    return {c: mpq(number(c), 2**bits) for c in where}


def sent(family, v, new, q, w):
    """v·T at the column `new`."""
    return sum(
        x * weight(old, q, w) * len(offsets(family, old, new))
        for old, x in v.items()
        if old != ONE_CELL
    )


def phi(column, z, t=None):
    a, g, b = column[:3]
    t = t or z
    return (a * t**a + b * t**b) / (1 if column.is_apart else z**g)
