"""Time sdpoly beside its peers, and measure how its time grows.

    python scripts/bench.py [--full] [--against COMMIT] [WORD ...]

Rivals take turns with sdpoly, and their outputs are compared before any time is shown. One that is
not installed is skipped. --against adds an earlier sdpoly as a rival. With words, only the rows
that have one of them are run. The plain run takes ten minutes, and --full about half an hour.
"""

import argparse
import compileall
import importlib.util
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from processes import MIB, Measured, measure, sdpoly

HERE = Path(__file__).parent
PRIME = 1_000_000_007

Run = Callable[[], Measured]


class Row(NamedTuple):
    work: str
    arguments: str
    rivals: tuple[tuple[str, Run | None], ...] = ()  # which do the same work
    yardstick: tuple[str, Run | None] | None = None  # which does other work
    grows_from: tuple[str, float] | None = None  # an earlier row, and the ratio of their sizes
    is_long: bool = False


def on_flint(name: str, *arguments: int) -> Run | None:
    command = [sys.executable, str(HERE / "peers" / f"{name}_flint.py"), *map(str, arguments)]
    return partial(measure, command) if importlib.util.find_spec("flint") else None


def splitting(*arguments: int) -> tuple[str, Run | None]:
    return "the same method in FLINT", on_flint("splitting", *arguments)


def direct(degree: int) -> tuple[str, Run | None]:
    return "the formula in FLINT", on_flint("theorem2", degree)


def gp(call: str) -> tuple[str, Run | None]:
    command = ["gp", "-q", "-f", "-s", "8G", str(HERE / "peers" / "theorem2.gp")]
    run = partial(measure, command, call + "\n")
    return "the formula in PARI/GP", run if shutil.which("gp") else None


def coeffs(arguments: int | str) -> str:
    return f"coeffs --no-header --degree {arguments}"


def model(name: str, area: int, options: str = "", **more: object) -> Row:
    work = f"{name} to {area:,}" + (f", `{options}`" if options else "")
    return Row(work, coeffs(f"{area} --model {name} {options}"), **more)


IMPORT = "`import click, gmpy2`", partial(measure, [sys.executable, "-c", "import click, gmpy2"])
TRANSFER_400 = (
    "`--method transfer`",
    partial(sdpoly, coeffs("400 --model simplex-multiplex --method transfer")),
)
COLUMNS_400 = (
    "`--method columns`",
    partial(sdpoly, coeffs("400 --model simplex-duplex2 --method columns")),
)
RESIDUES = Path(tempfile.gettempdir()) / f"sdpoly-bench-{os.getpid()}.csv"  # which `main` writes
VERIFY = f"verify {RESIDUES} --mod {PRIME}"
GROWTH = "asymptotics --model column-duplex"
ROWS = [
    Row("all counts to 320", coeffs(320), yardstick=IMPORT),
    Row("all counts to 3,000", coeffs(3000), (splitting(3000), direct(3000), gp("totals(3000)"))),
    Row("all counts to 3,000, hexagonal", coeffs("3000 --lattice hex")),
    Row("all counts to 10,000", coeffs(10_000), (splitting(10_000), direct(10_000))),
    Row(
        "all counts to 100,000",
        coeffs(100_000),
        grows_from=("all counts to 10,000", 10),
        is_long=True,
    ),
    Row("residues to 100,000", coeffs(f"100000 --mod {PRIME}"), (splitting(100_000, PRIME),)),
    Row(
        "residues to 1,000,000",
        coeffs(f"1000000 --mod {PRIME}"),
        grows_from=("residues to 100,000", 10),
        is_long=True,
    ),
    Row("`verify` of 100,000 residues in CSV", f"{VERIFY} --input-format csv"),
    Row("`term 10000`", "term 10000"),
    Row("`term 100000`", "term 100000", grows_from=("`term 10000`", 10), is_long=True),
    Row("`--duplex 3` to 10,000", coeffs("10000 --duplex 3")),
    Row(
        "`--duplex 3` to 30,000",
        coeffs("30000 --duplex 3"),
        grows_from=("`--duplex 3` to 10,000", 3),
    ),
    Row("triangle to 320", coeffs("320 --by duplex"), (gp("triangle(320)"),)),
    Row("triangle to 1,000", coeffs("1000 --by duplex")),
    Row(
        "triangle to 2,000",
        coeffs("2000 --by duplex"),
        grows_from=("triangle to 1,000", 2),
        is_long=True,
    ),
    Row(
        "triangle by width to 320",
        coeffs("320 --by width"),
        yardstick=("the triangle to 320", partial(sdpoly, coeffs("320 --by duplex"))),
    ),
    Row(
        "triangle by width to 1,000",
        coeffs("1000 --by width"),
        grows_from=("triangle by width to 320", 1000 / 320),
    ),
    Row("triangle by half-perimeter to 60", coeffs("60 --by half-perimeter")),
    Row(
        "triangle by half-perimeter to 100",
        coeffs("100 --by half-perimeter"),
        grows_from=("triangle by half-perimeter to 60", 100 / 60),
    ),
    Row(
        "contacts at weight 2 to 200",
        coeffs("200 --weight contacts=2"),
        yardstick=(
            "the same engine with no weight",
            partial(sdpoly, coeffs("200 --method transfer")),
        ),
    ),
    Row(
        "contacts at weight 2 to 400",
        coeffs("400 --weight contacts=2"),
        grows_from=("contacts at weight 2 to 200", 2),
        is_long=True,
    ),
    Row("growth at contact weight 2, estimated to 12 places", "asymptotics --weight contacts=2"),
    Row("the same at contact weight 4", "asymptotics --weight contacts=4"),
    Row("asymptotics, 12 places", "asymptotics"),
    Row("asymptotics, 1,000 places", "asymptotics --digits 1000"),
    *(
        Row(
            f"nine poles to 12 places, {lattice}",
            f"asymptotics --lattice {lattice} --poles 9",
            yardstick=("plain `asymptotics`", partial(sdpoly, f"asymptotics --lattice {lattice}")),
        )
        for lattice in ("square", "hex")
    ),
    Row("three poles to 100 places", "asymptotics --poles 3 --digits 100"),
    Row(
        "the width's constants, proved to 12 places",
        "asymptotics --by width",
        yardstick=("plain `asymptotics`", partial(sdpoly, "asymptotics")),
    ),
    Row("the same to 1,000 places", "asymptotics --by width --digits 1000"),
    Row("column-duplex's width, estimated to 12 places", f"{GROWTH} --by width"),
    Row("the half-perimeter, estimated to 12 places", "asymptotics --by half-perimeter"),
    Row("column-duplex's growth, estimated to 30 places", f"{GROWTH} --digits 30"),
    Row(
        "column-duplex's growth, proved to 12 places",
        f"{GROWTH} --prove",
        is_long=True,
    ),
    *(
        Row(
            f"{name}'s growth, proved to 12 places",
            f"asymptotics --prove --model {name}",
        )
        for name in ("simplex-multiplex", "simplex-duplex2", "column-subconvex2")
    ),
    *(
        Row(
            f"{name}'s growth, proved to 1,000 places",
            f"asymptotics --prove --digits 1000 --model {name}",
        )
        for name in ("cheesy1", "cheesy-blocks3")
    ),
    Row("`gf` of cheesy4", "gf --model cheesy4"),
    Row("`gf` of cheesy-blocks4", "gf --model cheesy-blocks4"),
    Row("`gf --duplex 20`", "gf --duplex 20"),
    model("column-duplex", 200),
    model("column-duplex", 250),
    model("column-duplex", 500, grows_from=("column-duplex to 250", 2), is_long=True),
    model("column-duplex", 100, "--by duplex"),
    model("simplex-duplex2", 400, rivals=(COLUMNS_400,)),
    model("simplex-duplex2", 1000),
    model("simplex-duplex2", 4000, is_long=True),
    model("simplex-duplex2", 10_000, grows_from=("simplex-duplex2 to 4,000", 2.5)),
    model("simplex-duplex2", 100_000, f"--mod {PRIME}", is_long=True),
    Row(
        "simplex-duplex2, `term 30000`",
        "term 30000 --model simplex-duplex2",
        is_long=True,
    ),
    model("column-subconvex2", 500),
    model("column-subconvex2", 1000, grows_from=("column-subconvex2 to 500", 2)),
    model("cheesy-blocks2", 20_000),
    model("simplex-multiplex", 400, rivals=(TRANSFER_400,)),
    model("simplex-multiplex", 1000),
    model(
        "simplex-multiplex",
        2000,
        grows_from=("simplex-multiplex to 1,000", 2),
        is_long=True,
    ),
    Row("a draw at area 100", "show --random 1 --seed 1 --area 100"),
    Row(
        "a draw at area 200",
        "show --random 1 --seed 1 --area 200",
        grows_from=("a draw at area 100", 2),
    ),
]


def in_turns(runs: list[Run]) -> list[Measured]:
    """Return the median time of each run.

    The runs alternate, since the machine's speed drifts, and the slow ones run less often.
    """
    found = [[run()] for run in runs]
    for turn in range(1, 21):
        for run, times in zip(runs, found, strict=True):
            seconds = times[0].seconds
            if turn < (21 if seconds < 0.5 else 7 if seconds < 4 else 3 if seconds < 15 else 1):
                times.append(run())
    return [sorted(times)[len(times) // 2] for times in found]


def is_able(run: Run) -> bool:
    """Tell whether a run succeeds, as that of an earlier sdpoly may not."""
    try:
        run()
    except SystemExit:
        return False
    return True


def report(row: Row, earlier: tuple[str, str] | None, seconds: dict[str, float]) -> str:
    rivals = dict(row.rivals)
    if earlier:
        run = partial(sdpoly, row.arguments, earlier[1])
        rivals[earlier[0]] = run if is_able(run) else None
    others = {**rivals, **dict([row.yardstick] if row.yardstick else [])}
    notes = [f"{name} skipped" for name, run in others.items() if run is None]
    present = {name: run for name, run in others.items() if run}
    own, *results = in_turns([partial(sdpoly, row.arguments), *present.values()])
    for name, other in zip(present, results, strict=True):
        if name not in rivals:
            notes.append(
                f"{own.seconds / other.seconds:.2f}× the time of {name} ({other.seconds:.3g} s)"
            )
        elif other.digest != own.digest:
            sys.exit(f"{row.work}: the output differs from that of {name}")
        else:
            ratio = other.seconds / own.seconds
            memory = f", {other.peak / MIB:.0f} MiB" if earlier and name == earlier[0] else ""
            notes.append(f"{ratio:.2f}× as fast as {name} ({other.seconds:.3g} s{memory})")
    seconds[row.work] = own.seconds
    if row.grows_from and (smaller := seconds.get(row.grows_from[0])):
        notes.append(f"exponent {math.log(own.seconds / smaller, row.grows_from[1]):.2f}")
    return f"| {row.work} | {own.seconds:.3g} | {own.peak / MIB:.0f} | {'; '.join(notes)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true")
    parser.add_argument("--against", metavar="COMMIT")
    parser.add_argument("words", nargs="*")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if asked.against:
            source = subprocess.check_output(
                ["git", "archive", asked.against, "sdpoly"], cwd=HERE.parent
            )
            subprocess.run(["tar", "-xC", folder], input=source, check=True)
        for package in (HERE.parent / "sdpoly", folder):
            compileall.compile_dir(package, quiet=1)  # as an installer does
        earlier = asked.against and (asked.against, folder)
        rows = [row for row in ROWS if asked.full or not row.is_long]
        rows = [row for row in rows if any(word in row.work for word in asked.words or [""])]
        print("| Work | Seconds | MiB | Comparison |\n|---|--:|--:|---|")
        seconds: dict[str, float] = {}
        try:
            if any(row.arguments.startswith(VERIFY) for row in rows):
                sdpoly(f"coeffs 100000 --mod {PRIME} -o {RESIDUES}")
            for row in rows:
                print(report(row, earlier, seconds), flush=True)
        finally:
            RESIDUES.unlink(missing_ok=True)


if __name__ == "__main__":
    main()
