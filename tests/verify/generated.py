"""Right files in many layouts, with their counts and their other numbers marked."""

import re

from hypothesis import strategies as st

import sdpoly

A, TRIANGLE = sdpoly.coefficients(60), sdpoly.triangle(30)
# In a text, ⟦…⟧ encloses a count, and ‹…› a number that is no count and is not the layout's own.
ROWS = [
    *("{n} {c}", "{n},{c}", "{n} | {c}", "{n}: {c}", "{n} - {c}", "({n}, {c})", "a({n}) = {c}"),
    *("N={n}: {c}", "Order {n}: {c}", "n={n} count={c}", "x={n} y={c}", "* size {n} -> {c}"),
    *("{n} cell{s}: {c} shape{s}", "There {are} {c} of area {n}", "[{n}/‹99›] found {c}"),
    *("‹2026›-01-02 10:11:12 INFO n={n} {c}", "[‹0›.5s] {n} {c}", "{i} {n} {c}", "f[{n}]={c};"),
]
EXTRAS = [
    *("", "", "", " ‹0›.25", " threads=‹1›", " ‹{ms}›", " (‹{ms}› ms)", " ok", " ‹3›% ‹{ms}›"),
    *(" # took 3 s", " (* a *) ‹7› (* b *)"),
]
LISTS = ["{}", "[{}]", "a(n) = {}", "Counts to area ‹9›: {}", "${}$", "BigInt[{}]", "%1 = [{}]"]
GRIDS = ["{n} | {row}", "{n}: {row}", "[{row}]", "Row {n}: {row}", "{n}: {row} (total {c})"]
TITLES = [
    *("", "", "My results\n", "Run ‹1›\n", "threads = ‹1›\n", "$a(n)$ to ‹3›%\n", "# 1 1\n"),
    *("max n = ‹60›\n", "‹2026› results\n", "Table ‹2›: counts up to ‹60› cells\n"),
]
FOOTERS = [
    *("", "", "\nDone.", "\nDone in ‹2›.5 s", "\n\nreal\t‹0›m1.234s\nuser\t‹0›m1.2s", "\nexit ‹1›"),
    *("\nTotal: ‹593695›", "\n‹12›.3 seconds", "\n% 7 7"),
]


def marked(count):
    return f"⟦{count}⟧"


def plain(text):
    return re.sub("[⟦⟧‹›]", "", text)


@st.composite
def files(draw):
    """A right file with its marks, and its options."""
    first, kind = draw(st.sampled_from([1, 1, 1, 4, 20])), draw(st.sampled_from("rrrlg"))
    sizes, options = range(first, first + draw(st.integers(1, 9))), {}
    if kind == "r":
        form = draw(st.sampled_from(ROWS)) + draw(st.sampled_from(EXTRAS))
        words = [("", "is") if n == 1 else ("s", "are") for n in sizes]
        body = "\n".join(
            form.format(n=n, c=marked(A[n]), i=n - first, ms=700 + 3 * n, s=s, are=are)
            for n, (s, are) in zip(sizes, words, strict=True)
        )
    elif kind == "l":
        between, width = draw(st.sampled_from([", ", " ", "; "])), draw(st.integers(1, 9))
        counts = [marked(A[n]) for n in sizes]
        lines = [between.join(counts[i : i + width]) for i in range(0, len(counts), width)]
        body = draw(st.sampled_from(LISTS)).format((between.strip() + "\n").join(lines))
        options = {"start": first}
    else:
        form, between = draw(st.sampled_from(GRIDS)), draw(st.sampled_from([", ", " "]))
        rows = [between.join(map(marked, TRIANGLE[n])) for n in sizes]
        lines = [form.format(n=n, row=x, c=marked(A[n])) for n, x in zip(sizes, rows, strict=True)]
        body, options = "\n".join(lines), {"by": "duplex", "start": first}
    return draw(st.sampled_from(TITLES)) + body + draw(st.sampled_from(FOOTERS)), options


def outcome(check, text, **options):
    try:
        return check(plain(text), **options).outcome
    except sdpoly.InputError:
        return "unreadable"


OPENINGS = ["", "Counts—", "terms--", "Counts-", "Is it ", "We get ", "Done.", "> "]
OPENINGS += ["a(n)—", "¿", "“Counts”--"]
ENDINGS = ["", "—all checked", ".Done", "?", "!", "?!", "--right", "! Good", "?)"]
ENDINGS += ["—a match", ".I think", "—(checked)", "—", "?.", "？"]
