"""Define `sdpoly show`, which draws the polyominoes themselves."""

import os
from typing import Any

import click
from gmpy2 import mpz

from sdpoly.cli import options, output, sections
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.formats.report import Value, json_document
from sdpoly.request import Request
from sdpoly.runtime.limits import require

FORMATS = ("text", "svg", "json", "tikz")
EXTENSIONS = {"svg": "svg", "json": "json", "tex": "tikz"}
ON_A_TERMINAL = 100  # polyominoes that are listed there, unless --limit asks for more
SHEET_CELL = 300  # bytes; a sheet holds all its drawings at once


@click.command(cls=sections.Command)
@options.by_area(lambda _: "show draws by area alone, not by half-perimeter; leave out --size")
@options.degree("Draw those with N cells.")
@options.together(options.duplex, options.family)
@options.size(
    "--limit", "limit", "L", 0, f"List at most L. Default: all, or on a terminal {ON_A_TERMINAL}."
)
@options.size("--random", "count", "COUNT", 1, "Draw COUNT uniformly at random instead.")
@click.option("--seed", type=options.Whole(0), metavar="S", help="Repeat a random draw.")
@options.together(output.format_option(FORMATS, "text"), output.file())
@long_command
def show(
    run: Run,
    degree: int | None,
    limit: int | None,
    count: int | None,
    seed: int | None,
    form: str | None,
    path: str | None,
    **asked: Any,
) -> None:
    """Draw the polyominoes that a coefficient counts.

    Duplex columns are shaded.

    \b
    Examples:
      sdpoly show --area 8 --duplex 2
      sdpoly show 100 --random 3 --seed 1
      sdpoly show --area 5 --duplex 1 --lattice hex -o sheet.svg
    """
    from sdpoly.counting.gallery import Gallery, require_few

    if seed is not None and count is None:
        raise InputError("--seed repeats a random draw; give --random COUNT too")
    if (area := degree) is None:
        raise InputError("give the area N, as in 'sdpoly show 8'")
    request = Request(area, **options.given(asked))
    form = output.chosen(form, path, FORMATS, "text", EXTENSIONS)
    repeat = ""
    if count and seed is None:
        seed = int.from_bytes(os.urandom(6), "big")
        repeat = f" --seed {seed} repeats this draw."
    destination = Destination(path)
    if limit is None:
        limit = count or (ON_A_TERMINAL if destination.is_terminal else None)
    with run.working():
        if limit is None:
            require_few(area, request.model, request.lattice, request.duplex)
        gallery = Gallery(area, request.model, request.lattice, request.duplex)
        shown = count or gallery.total
        shown = shown if limit is None else min(shown, limit)
        if form == "svg":
            require(shown * area * SHEET_CELL, "drawing that many", "lower --limit or --random")
        polyominoes = gallery.random(shown, seed) if count else gallery.first(shown)

    total = mpz(gallery.total)
    about: dict[str, Value] = {"model": request.model, "lattice": request.lattice, "area": area}
    if request.duplex is not None:
        about["duplex"] = request.duplex
    about["total"] = total
    title = f"{request.model} polyominoes of area {area}"
    if count:
        about |= {"sample": True, "seed": mpz(seed)}
        title = f"A random sample of {title}, with seed {about['seed']!s}"
    with destination.open() as out:
        if form == "json":
            items = ("[" + ",".join(f"[{x},{y}]" for x, y in cells) + "]" for cells in polyominoes)
            out.writelines(json_document(about, "polyominoes", items))
        elif form == "svg":
            from sdpoly.formats.drawing import svg

            svg.write(polyominoes, request.lattice, title, out)
        elif form == "tikz":
            from sdpoly.formats.drawing import tikz

            out.write(f"% {title}\n" if count else "")
            tikz.write(polyominoes, request.lattice, out)
        else:
            from sdpoly.formats.drawing import text_art

            text_art.write(polyominoes, request.lattice, out)

    if count:
        run.hint(f"{shown} drawn at random from {total!s} in all.{repeat}")
    elif shown < total:
        run.hint(f"{shown} shown of {total!s} in all; --limit shows more, and --random a sample.")
    else:
        run.hint(f"{total!s} in all.")
