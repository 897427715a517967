"""List the engines, which are independent ways to the same numbers.

Their agreement is the reason to trust any of them. An engine is a folder, whose `engine.py` has an
ENGINE that follows `protocol`, and a line below.
"""

from collections.abc import Iterator
from importlib import import_module

from sdpoly.engines.shared.protocol import Engine
from sdpoly.request import Subject

FORMULA = "formula"  # the engine that the paper's series and proofs come from

# By the name that --method has for it. The quickest come first, so a loser is cheap to rule out.
# The first that can draw a model does: a seed depends on it.
FOLDERS = {
    FORMULA: "formula",
    "multiplex": "multiplex",
    "duplex2": "duplex2",
    "transfer": "transfer",
    "columns": "columns",
    "enumerate": "enumeration",
}


def able(subject: Subject) -> Iterator[tuple[str, Engine]]:
    """Yield the name and the engine of each one that can count the subject.

    Each is imported only when its turn comes, because start-up is most of a small run.
    """
    for name, folder in FOLDERS.items():
        engine: Engine = import_module(f"{__name__}.{folder}.engine").ENGINE
        if subject.statistics.issubset(engine.marks) and engine.answers(subject):
            yield name, engine
