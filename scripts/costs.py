"""Set the expected memory and time of each kind of run beside the real ones.

    python scripts/costs.py [--full] [--one-thread] [WORD ...]

With words, only the commands that contain them all are run. Exits 1 if a memory estimate is below
its peak, or over twice a peak of more than 200 MiB, or if a time over 3 s is out by a factor of 3.

To refit a cost, run the commands that take its route. Multiply the constants that `costs.py` names
for that route, of seconds or of memory, by the measured figure over the expected one. For memory,
aim at a ratio of 1.1 to 1.5. Then run this again, with and without --one-thread.
"""

import sys
from collections.abc import Iterator
from functools import partial

from processes import MIB, sdpoly

from sdpoly import counting
from sdpoly.asymptotics.renewal import planning
from sdpoly.engines.formula import named
from sdpoly.engines.shared.protocol import Cost
from sdpoly.models.statistics import STATISTICS
from sdpoly.models.weights import Weights
from sdpoly.request import Request, Subject
from sdpoly.runtime import machine, threads
from sdpoly.runtime.limits import INTERPRETER

PRIME = 10**9 + 7
FLAGS = {"modulus": "mod"}


def case(command: str, task: str, degree: int, **options: int | str) -> tuple[str, Cost]:
    flags = [f"--{FLAGS.get(k, k)} {v}" for k, v in options.items() if k != "weight"]
    weights = Weights()
    for given in str(options.pop("weight", "")).split():
        name, _, weight = given.rpartition("=")
        weights = weights.having(STATISTICS[name or "duplex"], int(weight))
    flags += [f"--weight {by.name}={weight}" for by, weight in weights.given.items()]
    cost = counting.cost(Request(degree, task=task, weights=weights, **options))
    return " ".join([command, str(degree), *flags]), cost


def proof(model: str, places: int) -> tuple[str, Cost]:
    cost = planning.cost(planning.make_plan(Subject(model=model), places))
    return f"asymptotics --prove --model {model} --digits {places}", cost


def cases(full: bool) -> Iterator[tuple[str, Cost]]:
    coeffs = partial(case, "coeffs -n", "counts")
    term = partial(case, "term", "term")
    show = partial(case, "show --random 1 --area", "shapes")
    yield coeffs(320)
    yield coeffs(10_000)
    yield coeffs(20_000, lattice="hex")
    yield coeffs(30_000, weight=0)
    yield coeffs(3000, weight=10**30)
    yield coeffs(15_000, weight=-20)
    yield coeffs(20_000, duplex=3)
    yield coeffs(1500, duplex=100)
    yield coeffs(100_000, modulus=PRIME)
    yield coeffs(20_000, modulus=10**100)
    yield coeffs(100_000, modulus=PRIME, duplex=3)
    yield coeffs(1000, by="duplex")
    yield coeffs(900, by="duplex", lattice="hex")
    yield coeffs(1000, by="duplex", modulus=PRIME)
    yield coeffs(3000, duplex=20)
    yield coeffs(10_000, duplex=16)
    yield coeffs(6000, modulus=PRIME, duplex=40)
    yield coeffs(2_000_000, modulus=PRIME, weight=0)
    yield term(30_000)
    yield term(100_000, modulus=PRIME)
    yield term(10**7, duplex=3)
    yield term(4 * 10**7, weight=0)
    yield coeffs(500, model="column-convex", method="transfer")
    yield coeffs(450, model="simplex-multiplex", size="half-perimeter", lattice="hex")
    yield coeffs(300, model="simplex-multiplex", method="transfer")
    yield coeffs(900, model="simplex-multiplex")
    yield coeffs(700, model="simplex-multiplex", lattice="hex", weight=-1000)
    yield coeffs(1000, model="simplex-multiplex", modulus=PRIME)
    yield coeffs(300, model="simplex-multiplex", duplex=5)
    yield coeffs(170, model="simplex-duplex2", lattice="hex", method="transfer")
    yield coeffs(200, model="simplex-duplex2", modulus=PRIME, method="transfer")
    yield coeffs(220, size="half-perimeter")
    yield coeffs(200, model="simplex-multiplex", by="duplex")
    yield coeffs(100, model="simplex-duplex2", duplex=5, method="transfer")
    yield show(100, model="simplex-duplex2")
    yield show(250)
    yield show(200, model="simplex-multiplex", lattice="hex")
    yield coeffs(300, model="column-duplex")
    yield coeffs(200, model="column-duplex", modulus=PRIME, lattice="hex")
    yield coeffs(120, model="column-duplex", by="duplex")
    yield coeffs(100, model="column-duplex", by="width")
    yield coeffs(150, model="column-duplex", duplex=5)
    yield coeffs(150, by="width", method="columns")
    yield coeffs(800, by="width")
    yield coeffs(1000, by="width", lattice="hex")
    yield coeffs(1200, by="width", modulus=PRIME)
    yield coeffs(1500, by="width", model="column-convex")
    yield coeffs(2000, by="width", model="column-convex", modulus=PRIME)
    perimeter = partial(coeffs, by="half-perimeter")
    yield perimeter(120)
    yield perimeter(90, lattice="hex")
    yield perimeter(180, model="column-convex")
    yield perimeter(140, model="column-convex", lattice="hex")
    yield perimeter(90, model="simplex-multiplex", lattice="hex")
    yield perimeter(70, model="simplex-duplex2")
    yield perimeter(50, model="simplex-duplex3")
    yield perimeter(42, model="simplex-duplex3", lattice="hex")
    yield perimeter(30, model="simplex-duplex4")
    yield coeffs(100, by="contacts")
    yield coeffs(40, by="contacts", size="half-perimeter")
    yield coeffs(300, weight="contacts=2")
    yield coeffs(240, weight="contacts=-3", lattice="hex")
    yield coeffs(90, weight=f"contacts={10**30}")
    yield coeffs(200, weight="half-perimeter=20 contacts=3 width=5 duplex=7")
    yield coeffs(220, weight="contacts=1000", modulus=PRIME)
    yield coeffs(130, weight="contacts=3", model="simplex-duplex2")
    yield coeffs(50, weight="contacts=3", model="simplex-duplex4")
    yield coeffs(500, weight="contacts=5", model="column-convex")
    yield coeffs(90, weight="contacts=2", by="width")
    yield coeffs(130, weight="contacts=-2", duplex=4)
    yield coeffs(70, weight="contacts=2", size="half-perimeter")
    yield coeffs(700, weight=f"width={10**20}")
    yield coeffs(500, weight=f"{10**30}", by="duplex")
    yield coeffs(200, weight="width=-1000 duplex=5", model="column-duplex")
    yield coeffs(600, weight="width=1000", model="simplex-multiplex")
    yield coeffs(800, weight="width=1000", model="simplex-duplex2")
    yield coeffs(140, by="width", model="simplex-multiplex")
    yield coeffs(250, model="simplex-duplex2", method="columns")
    yield coeffs(10_000, model="simplex-duplex2")
    yield coeffs(4000, model="simplex-duplex2", lattice="hex", weight=-1000)
    yield coeffs(600, model="simplex-duplex2", weight=10**100)
    yield coeffs(60_000, model="simplex-duplex2", modulus=PRIME)
    yield coeffs(3000, model="simplex-duplex2", modulus=10**300, weight=10**299)
    yield term(15_000, model="simplex-duplex2")
    yield coeffs(600, model="simplex-duplex2", by="duplex")
    yield coeffs(400, model="simplex-duplex2", by="width")
    yield coeffs(900, model="simplex-duplex2", duplex=5)
    yield coeffs(120, model="simplex-duplex20", lattice="hex")
    yield coeffs(1500, model="column-subconvex2")
    yield coeffs(30_000, model="cheesy1")
    yield coeffs(20_000, model="cheesy-blocks3", lattice="hex")
    yield coeffs(1_000_000, model="cheesy2", modulus=PRIME)
    yield term(10**7, model="cheesy2")
    yield coeffs(700, model="cheesy-blocks8", lattice="hex")
    yield coeffs(300, model="cheesy1000")
    yield coeffs(200, model="cheesy-blocks1000")
    yield show(250, model="column-duplex")
    yield show(700, model="cheesy-blocks2")
    yield coeffs(12, method="enumerate")
    yield coeffs(10, method="enumerate", lattice="hex")
    yield coeffs(9, method="enumerate", size="half-perimeter")
    yield coeffs(14, method="enumerate", size="half-perimeter", lattice="hex")
    for name, degree in (("DEN", 2000), ("mu", 2000), ("C1", 800), ("A-kappa", 250)):
        yield f"series {name} -n {degree}", named.cost(name, degree, threads.count())
    for model, places in (
        ("simplex-multiplex", 60),
        ("column-subconvex3", 60),
        ("simplex-duplex3", 12),
    ):
        yield proof(model, places)
    if full:
        yield proof("column-duplex", 20)
        yield coeffs(500, model="column-duplex")
        yield coeffs(30_000)
        yield coeffs(100_000)
        yield coeffs(2000, by="duplex")
        yield term(100_000)
        yield coeffs(1_000_000, modulus=PRIME)


def main() -> int:
    print(
        "| Command | Seconds | Expected | Peak, MiB | Expected | Ratio |\n|---|--:|--:|--:|--:|--:|"
    )
    failed = False
    with threads.limit(1 if "--one-thread" in sys.argv else None):
        for arguments, cost in cases("--full" in sys.argv):
            if not all(word in arguments for word in sys.argv[1:] if not word.startswith("--")):
                continue
            seconds, peak, _ = sdpoly(f"{arguments} --threads {threads.count()}")
            memory, time = INTERPRETER + cost.memory, cost.seconds * machine.slowness()
            bad = memory < peak or (peak > 200 * MIB and memory > 2 * peak)
            bad |= max(seconds, time) > 3 and not 1 / 3 < time / seconds < 3
            failed |= bad
            print(
                f"| `{arguments[:80]}` | {seconds:.1f} | {time:.1f} | {peak / MIB:.0f} |"
                f" {memory / MIB:.0f} | {memory / peak:.2f}{' (out of range)' * bad} |",
                flush=True,
            )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
