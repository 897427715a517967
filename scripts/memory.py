"""Set the memory estimate of each kind of run beside its real peak.

    python scripts/memory.py [--full] [--one-thread] [WORD ...]

With words, only the commands that contain them all are run.
Exits 1 if an estimate is below its peak, or over twice a peak of more than 200 MiB.
"""

import sys
from collections.abc import Iterator
from functools import partial

from processes import MIB, sdpoly

from sdpoly.limits import Estimate, estimates
from sdpoly.request import Request
from sdpoly.runtime import threads

PRIME = 10**9 + 7
FLAGS = {"modulus": "mod", "by_duplex": "by"}


def cases(full: bool) -> Iterator[tuple[str, Request, Estimate]]:
    def case(
        command: str, estimate: Estimate, degree: int, **options: int | str
    ) -> tuple[str, Request, Estimate]:
        flags = (f"--{FLAGS.get(k, k)} {'duplex' if v is True else v}" for k, v in options.items())
        return " ".join([command, str(degree), *flags]), Request(degree, **options), estimate

    coeffs = partial(case, "coeffs -n", estimates.counts)
    term = partial(case, "term", estimates.term)
    show = partial(case, "show --random 1 --area", estimates.drawings)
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
    yield coeffs(1000, by_duplex=True)
    yield coeffs(900, by_duplex=True, lattice="hex")
    yield coeffs(1000, by_duplex=True, modulus=PRIME)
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
    yield coeffs(300, model="simplex-multiplex")
    yield coeffs(170, model="simplex-duplex2", lattice="hex")
    yield coeffs(200, model="simplex-duplex2", modulus=PRIME)
    yield coeffs(220, size="half-perimeter")
    yield coeffs(100, model="simplex-multiplex", by_duplex=True)
    yield coeffs(100, model="simplex-duplex2", duplex=5)
    yield show(100, model="simplex-duplex2")
    yield show(250)
    yield show(200, model="simplex-multiplex", lattice="hex")
    for name, degree in (("DEN", 2000), ("mu", 2000), ("C1", 800), ("A-kappa", 250)):
        yield case(f"series {name} -n", partial(estimates.series, name), degree)
    if full:
        yield coeffs(30_000)
        yield term(100_000)
        yield coeffs(1_000_000, modulus=PRIME)


def main() -> int:
    print("| Command | Seconds | Peak, MiB | Estimate, MiB | Ratio |\n|---|--:|--:|--:|--:|")
    failed, workers = False, 1 if "--one-thread" in sys.argv else threads.count()
    for arguments, request, estimate in cases("--full" in sys.argv):
        if not all(word in arguments for word in sys.argv[1:] if not word.startswith("--")):
            continue
        seconds, peak, _ = sdpoly(f"{arguments} --threads {workers}")
        expected = estimate(request, workers).memory
        bad = expected < peak or (peak > 200 * MIB and expected > 2 * peak)
        failed |= bad
        print(
            f"| `{arguments[:70]}` | {seconds:.1f} | {peak / MIB:.0f} | {expected / MIB:.0f} |"
            f" {expected / peak:.2f}{' (out of range)' * bad} |",
            flush=True,
        )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
