"""Which way the formula reaches one column. The memory estimate has to know this too."""

from sdpoly.formula.equation import EQUATIONS
from sdpoly.request import Request


def is_empty(request: Request) -> bool:
    """No polyomino in range has that many duplex columns."""
    most = 0 if request.never_split else EQUATIONS[request.lattice].most_duplex(request.degree)
    return (request.duplex or 0) > most


def by_rows(request: Request) -> bool:
    """For each area, the rows cost about k²·area, and halving in w a few hundred times k³."""
    short = request.degree <= 300 * (request.duplex or 0)
    return short and not request.modulus and not is_empty(request)
