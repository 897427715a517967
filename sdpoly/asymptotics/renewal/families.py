"""Give the chain of a family, and the family that may stand in for it in a proof.

A *chain* is the step T from one column to the next, within the box of docs/theory/renewal.md.
"""

from gmpy2 import mpq

from sdpoly.asymptotics.renewal.chain import Box, Chain
from sdpoly.asymptotics.renewal.columns import ColumnsChain
from sdpoly.asymptotics.renewal.multiplex import MultiplexChain
from sdpoly.models.rules import Family


def chain_of(family: Family, w: mpq, box: Box, bits: int, q: mpq) -> Chain:
    """Return the family's steps from column to column at q and w, within the box."""
    kind = ColumnsChain if family.model.most_components else MultiplexChain
    return kind(family, w, box, q, bits)


def unbounded(family: Family) -> Family:
    """Return the same family with no bound on a run of split columns."""
    return family._replace(model=family.model._replace(longest_run=None))
