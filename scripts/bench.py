"""Time sdpoly beside Theorem 2 written directly in PARI/GP and on FLINT.

    python scripts/bench.py [--full]

Outputs are compared before any time is shown. A peer that is not installed is skipped. The plain
run takes a few minutes; --full adds the long runs, and takes about a quarter of an hour.
"""

import compileall
import importlib.util
import math
import os
import shutil
import sys
import time
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from statistics import median

from processes import MIB, Measured, measure, sdpoly

from sdpoly.engines.formula.counts import at_weight
from sdpoly.engines.formula.equation import EQUATIONS
from sdpoly.series.division import quotient

HERE = Path(__file__).parent
HAS_FLINT = importlib.util.find_spec("flint") is not None
MOD = "--mod 1000000007"

Peer = Callable[[], Measured | None]


def typical(run: Callable[[], Measured]) -> Measured:
    """The median of five runs, or of three that take over two seconds, or one over ten."""
    runs = [run()]
    runs += [run() for _ in range(4 if runs[0].seconds < 2 else 2 if runs[0].seconds < 10 else 0)]
    return sorted(runs)[len(runs) // 2]


@cache
def ours(arguments: str) -> Measured:
    return typical(lambda: sdpoly(arguments))


def coeffs(arguments: int | str) -> Measured:
    return ours(f"coeffs --no-header --degree {arguments}")


@cache
def flint(degree: int) -> Measured | None:
    command = [sys.executable, str(HERE / "peers" / "theorem2_flint.py"), str(degree)]
    return typical(lambda: measure(command)) if HAS_FLINT else None


@cache
def gp(call: str) -> Measured | None:
    command = ["gp", "-q", "-f", "-s", "8G", str(HERE / "peers" / "theorem2.gp")]
    return typical(lambda: measure(command, call + "\n")) if shutil.which("gp") else None


def row(work: str, own: Measured, comparison: str, target: str) -> None:
    figures = f"{own.seconds:.2f} | {own.peak / MIB:.0f}"
    print(f"| {work} | {figures} | {comparison} | {target} |", flush=True)


def race(work: str, arguments: int | str, peers: dict[str, Peer], target: str) -> None:
    """A peer takes long, and the machine's speed drifts. So sdpoly runs before and after each."""
    own = partial(sdpoly, f"coeffs --no-header --degree {arguments}")
    runs, times = [own() for _ in range(3)], {}
    for name, peer in peers.items():
        if found := peer():
            if found.digest != runs[0].digest:
                sys.exit(f"{work}: the output differs from that of {name}")
            times[name] = found.seconds
            runs += [own() for _ in range(3)]
    middle = sorted(runs)[len(runs) // 2]
    results = [
        f"{times[name] / middle.seconds:.1f}× faster than {name} ({times[name]:.1f} s)"
        if name in times
        else f"{name} skipped: not installed"
        for name in peers
    ]
    row(work, middle, "; ".join(results), target)


def beside(work: str, own: Measured, name: str, other: Measured | None, target: str) -> None:
    ratio = f"{own.seconds / other.seconds:.2f}× {name}" if other else f"{name} skipped"
    row(work, own, ratio, target)


def start_up() -> None:
    """These two are close, so they take turns, and a busy moment hurts both."""
    bare = [sys.executable, "-c", "import click, gmpy2"]
    pairs = [(sdpoly("coeffs --degree 320"), measure(bare)) for _ in range(21)]
    own, imports = (sorted(runs)[10] for runs in zip(*pairs, strict=True))
    beside(
        "totals to 320", own, f"`import click, gmpy2` ({imports.seconds:.2f} s)", imports, "≤ 1.3×"
    )
    for digits, target in ((12, "≤ 10×"), (1000, "≤ 50×")):
        found = ours(f"asymptotics --digits {digits}")
        beside(f"asymptotics, {digits:,} places", found, "that import", imports, target)


def stages(degree: int) -> None:
    """In this process: the last division, and the floor that any method must pay."""

    def timed(work: Callable[[], object]) -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    NUM, DEN = at_weight(EQUATIONS["square"], degree, 1)
    G = quotient(NUM, DEN)
    divisions: list[Callable[[], object]] = [lambda: quotient(NUM, DEN)]
    if HAS_FLINT:
        from flint import ctx, fmpz_series

        ctx.threads, ctx.cap = 2, degree + 1
        top, bottom = (fmpz_series([int(c) for c in f.coefficients()]) for f in (NUM, DEN))
        if [int(c) for c in (top / bottom).coeffs()] != G:
            sys.exit("the quotient differs from FLINT's")
        divisions.append(lambda: top / bottom)
    turns = [[timed(division) for division in divisions] for _ in range(3)]
    own, *peer = map(median, zip(*turns, strict=True))
    ratio = (
        f"{peer[0] / own:.1f}× faster than FLINT's ({peer[0]:.2f} s)" if peer else "FLINT skipped"
    )
    print(f"| the last division at {degree:,} | {own:.2f} | | {ratio} | ≥ 1× |")
    with open(os.devnull, "w") as out:
        floor = timed(lambda: out.writelines(f"{n},{c!s}\n" for n, c in enumerate(G)))
    print(f"| floor: convert and write {degree:,} terms | {floor:.2f} | | | |")


def main() -> None:
    full = "--full" in sys.argv
    compileall.compile_dir(HERE.parent / "sdpoly", quiet=1)  # as an installer does
    print("| Work | Seconds | MiB | Comparison | Target |\n|---|--:|--:|---|---|")
    start_up()
    race(
        "totals to 3,000",
        3000,
        {"FLINT": partial(flint, 3000), "PARI/GP": partial(gp, "totals(3000)")},
        "≥ 15×",
    )
    beside("the same, hexagonal", coeffs("3000 --lattice hex"), "square", coeffs(3000), "≤ 1.5×")
    race("totals to 10,000", 10_000, {"FLINT": partial(flint, 10_000)}, "≥ 25×, < 250 MiB")
    beside(
        "`--duplex 3` to 10,000", coeffs("10000 --duplex 3"), "the totals", coeffs(10_000), "≤ 1×"
    )
    beside(
        "residues to 100,000", coeffs(f"100000 {MOD}"), "totals to 10,000", coeffs(10_000), "≤ 3×"
    )
    race("triangle to 320", "320 --by duplex", {"PARI/GP": partial(gp, "triangle(320)")}, "≥ 12×")
    row("triangle to 1,000", coeffs("1000 --by duplex"), "", "< 1 GiB")
    for model, area in (("simplex-multiplex", 200), ("simplex-duplex2", 130)):
        own = coeffs(f"{area} --model {model}")
        beside(f"{model} to {area}", own, "FLINT's totals to 3,000", flint(3000), "< 1×, < 500 MiB")
    row("`term 10000`", near := ours("term 10000"), "", "")
    if full:
        far = ours("term 100000")
        exponent = math.log10(far.seconds / near.seconds)
        row("`term 100000`", far, f"exponent {exponent:.2f}", "≤ 1.7, < 4 GiB")
        beside(
            "totals to 30,000", coeffs(30_000), "totals to 3,000", coeffs(3000), "≤ 150×, < 2.5 GiB"
        )
        row("residues to 1,000,000", coeffs(f"1000000 {MOD}"), "", "< 8 GiB")
    stages(10_000)  # last, because a child's peak starts from the size of this process


if __name__ == "__main__":
    main()
