"""The parts of generated tables, and what must hold of any layout."""

from pathlib import Path

from hypothesis import strategies as st

import sdpoly

CASES = Path(__file__).parents[1] / "data/cases"
A, TRIANGLE = sdpoly.coefficients(40), sdpoly.triangle(40)
EXTRAS = {
    "seconds": lambda i: "0.00",
    "errors": lambda i: "0",
    "ms": lambda i: str(3 * i + 3),
    "bytes": lambda i: str(100 + i),
    "time (s)": lambda i: f"{i / 7:.3f}",
    "status": lambda i: "ok",
    "remark": lambda i: ['a "b", c', "two\nlines", "[1;", "x\n\n# y\n3,7"][i % 4],
}
TITLES = ["", "My results\n", "2026 run\n\n", "Counts by area, first try\n", "# made by hand\n"]


def holds(counts, lay_out, data, path, **options):
    path.write_bytes(lay_out(counts))
    verdict = sdpoly.verify_file(path, **options)
    assert (verdict.ok, verdict.terms) == (True, len(counts))

    i = data.draw(st.integers(0, len(counts) - 1))
    j = data.draw(st.integers(0, len(counts[i]) - 1))
    digit = data.draw(st.sampled_from("0123456789".replace(counts[i][j], "")))
    path.write_bytes(
        lay_out([*counts[:i], counts[i][:j] + digit + counts[i][j + 1 :], *counts[i + 1 :]])
    )
    try:
        assert not sdpoly.verify_file(path, **options).ok
    except sdpoly.InputError as error:
        assert "no terms" in str(error) or "in doubt" in str(error)
