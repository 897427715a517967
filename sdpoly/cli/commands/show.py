"""The command `sdpoly show`, which draws the polyominoes themselves."""

import os
from typing import Any

import click
from gmpy2 import mpz

from sdpoly.cli import options, output
from sdpoly.cli.running import Run, long_command
from sdpoly.errors import InputError
from sdpoly.formats.destination import Destination
from sdpoly.formats.report import Value, json_document
from sdpoly.request import Request
from sdpoly.runtime.limits import require

FORMATS = ("text", "svg", "json", "tikz")
EXTENSIONS = {"svg": "svg", "json": "json", "tex": "tikz"}
LIMIT = 100
SHEET_CELL = 300  # bytes; a sheet holds all its drawings at once


@click.command()
@options.by_area(lambda _: "show draws by area alone, not by half-perimeter; leave out --size")
@options.degree("Draw those with N cells.")
@options.together(options.duplex, options.family)
@options.size("--limit", "limit", "L", 0, f"List at most L. Default: {LIMIT}.")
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
    from sdpoly.counting.gallery import Gallery

    if seed is not None and count is None:
        raise InputError("--seed repeats a random draw; give --random COUNT too")
    if (area := degree) is None:
        raise InputError("give the area N, as in 'sdpoly show 8'")
    request, extension = Request(area, **options.given(asked)), output.extension(path)
    if extension in ("png", "pdf") and form in (None, "text"):
        raise InputError("show draws text, svg, tikz or json; name the file .svg, or give --format")
    form = form or EXTENSIONS.get(extension) or output.by_default("text", path, run)
    repeat = ""
    if count and seed is None:
        seed = int.from_bytes(os.urandom(6), "big")
        repeat = f" --seed {seed} repeats this draw."
    destination = Destination(path)
    if limit is None:
        limit = count or LIMIT
    with run.working():
        gallery = Gallery(area, request.model, request.lattice, request.duplex)
        shown = min(limit, count or gallery.total)
        if form == "svg":
            require(shown * area * SHEET_CELL, "drawing that many", "lower --limit or --random")
        polyominoes = gallery.random(shown, seed) if count else gallery.first(shown)

    about: dict[str, Value] = {"model": request.model, "lattice": request.lattice, "area": area}
    if request.duplex is not None:
        about["duplex"] = request.duplex
    with destination.open() as out:
        if form == "json":
            items = ("[" + ",".join(f"[{x},{y}]" for x, y in cells) + "]" for cells in polyominoes)
            out.writelines(
                json_document({**about, "total": mpz(gallery.total)}, "polyominoes", items)
            )
        elif form == "svg":
            from sdpoly.formats.drawing import svg

            title = f"{request.model} polyominoes of area {area}"
            svg.write(polyominoes, request.lattice, title, out)
        elif form == "tikz":
            from sdpoly.formats.drawing import tikz

            tikz.write(polyominoes, request.lattice, out)
        else:
            from sdpoly.formats.drawing import text_art

            text_art.write(polyominoes, request.lattice, out)

    total = mpz(gallery.total)
    if count:
        run.hint(f"{shown} drawn at random from {total!s} in all.{repeat}")
    elif shown < total:
        run.hint(f"{shown} shown of {total!s} in all; --limit shows more, and --random a sample.")
    else:
        run.hint(f"{total!s} in all.")
