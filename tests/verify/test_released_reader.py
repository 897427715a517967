"""A right file that any release passed still passes, with as many terms."""

import json
import random
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import sdpoly
from tests.verify.generated import ENDINGS, OPENINGS
from tests.verify.layouts import LAYOUTS
from tests.verify.saved import SAVED
from tests.verify.tables import EXTRAS, TITLES

ROOT = Path(__file__).parents[2]
RELEASES = {"1.0.0": "4e6f19d", "1.1.0": "15d9608", "1.2.0": "f77e20b", "1.3.0": "b91ed4b"}
RELEASES |= {"1.4.0": "5ba17b6", "1.5.0": "64be67b"}
JUDGE = """
import functools, json, sys, sdpoly, sdpoly.counting as counting

def small(function):  # a misread file may ask for a huge area
    return functools.cache(lambda x: function(x) if x.degree < 99 or is_quick(x) else sys.exit())

def is_quick(request):
    return hasattr(counting, "cost") and counting.cost(request).seconds < 0.1

if sdpoly.__version__ != "1.0.0":
    import sdpoly.verify.hints
    sdpoly.verify.hints.option_that_fits = lambda *_: None
    counting.cost = functools.cache(counting.cost)
counting.sequence, counting.triangle = small(counting.sequence), small(counting.triangle)
for line in sys.stdin:
    path, options = json.loads(line)
    if sdpoly.__version__ == "1.0.0":  # which has no --by width
        options["by_duplex"] = bool(options.pop("by", None))
    try:
        verdict = sdpoly.verify_file(path, **options)
        print(verdict.terms * verdict.ok, verdict.message)
    except (sdpoly.InputError, SystemExit, TypeError) as error:
        print(0, error)
"""
ABOVE = [
    *TITLES,
    *("N = 40\n", "degree: 12\nmodel: simplex-duplex\n", "Table of n, a(n) for n = 1..40\n"),
    *("Terms:\n", "Counts\n", "Polyomino counts\n", "Coefficients of q^1 and on\n", "? Vec(G)\n"),
    *("Date: 2026-12-21\n", "Results (run 3)\n", "sep=,\n", "# n count\n", "Range: [1, 40]\n"),
    *("G(q) = q(1-q)^3/(1-5q+7q^2-4q^3)\n", "Feretić 2009, Theorem 2\n", "sizes: 1, 40\n"),
    *("Time: 12:30:45\n", "Version 1.1.0\n", "Counts, squares\n", "A001170\n", "In[1]:= f[9]\n"),
]


def table(source, rows, by):
    separator = source.choice([",", ";", "\t", "|", " ", "   ", ", ", " | "])
    names = [source.choice(["n", "area", "Size", "Fläche", "number of cells"])]
    names += [source.choice(["k", by])] if by else []
    names += [source.choice(["count", "a(n)", "Total", "shapes", "number of shapes", "Anzahl"])]
    spelling = source.choice(["{}", "{}", "{}", '"{}"', "{}.0", "{:,}", '"{:,}"', "{:_}"])
    rows = [[*map(str, row[:-1]), spelling.format(row[-1])] for row in rows]
    for extra in source.sample(sorted(set(EXTRAS) - {"remark"}), source.choice([0, 0, 1, 2])):
        place = source.choice([0, 9, 9])
        names.insert(place, extra)
        for i, row in enumerate(rows):
            row.insert(place, EXTRAS[extra](i))
    if (base := source.choice([None, None, 0, 1])) is not None:
        names = source.choice([[], [""], ["index"]]) + names
        rows = [[str(i), *row] for i, row in enumerate(rows, base)]
    if source.random() < 0.15:
        source.shuffle(rows)
    start, end = source.choice([("", "")] * 4 + [(separator, ""), ("", separator), ("", " # x")])
    lines = source.choice([[], [names], [names]]) + rows
    return "".join(f"{start}{separator.join(line)}{end}\n" for line in lines)


def listed(source, rows, by):
    counts = [str(row[-1]) for row in rows]
    separator, width = source.choice([",", ", ", " ", "; ", "\t"]), source.choice([1, 2, 3, 5, 99])
    lines = [separator.join(counts[i : i + width]) for i in range(0, len(counts), width)]
    form = source.choice(["{}", "{}", "{}, ...", "[{}]", "%1 = [{}]~", "a := ({});", "{{{}}}"])
    return form.format(source.choice(["\n", separator + "\n"]).join(lines))


def sentence(source, rows, by):
    counts = source.choice([", ", ",", " ", ",\n"]).join(str(row[-1]) for row in rows)
    return source.choice(OPENINGS) + counts + source.choice(ENDINGS)


def marked(source, rows, by):
    mark, header = source.choice(["-ok", "*", " ok", "!"]), source.choice(["", "n a(n)\n"])
    return header * (not by) + "".join(" ".join(map(str, row)) + mark + "\n" for row in rows)


def bracketed(source, rows, by):
    keys = ["area", by, "count"] if by else ["n", "a(n)"]
    objects = [dict(zip(keys, row, strict=True)) for row in rows]
    nested = [[row[-1] for row in rows if row[0] == n] for n in sorted({row[0] for row in rows})]
    value = source.choice([objects, {"coefficients": objects, "run": 2}, nested if by else rows])
    return json.dumps(value, indent=source.choice([None, 1]))


def summed(source, rows, by):
    form = source.choice(["{c}*{x}^{n}", "{c} {x}^{n}", "{c}*{x}**{n}", "({c})*{x}^({n})"])
    form, x = form + "*w^{k}" * bool(by), source.choice(["q", "z", "qq", "x1", "n"])
    terms = [form.format(c=row[-1], x=x, n=row[0], k=row[1]) for row in rows]
    terms += source.choice([[], ["..."], [f"O({x}^{rows[-1][0] + 1})"]])
    label = source.choice(["", "G = ", "%3 = ", "G(q) := ", "Out[1]= "])
    return label + source.choice([" + ", "+", " +\n", "\n + "]).join(terms)


def generated(count, forms, lengths):
    source = random.Random(1)
    triangle, coefficients = cache(sdpoly.triangle), cache(sdpoly.coefficients)
    for _ in range(count):
        by, start = source.choice([None, None, "duplex", "width"]), source.choice([1, 1, 1, 5, 9])
        options = {"by": by, "start": start if start > 1 else None}
        options["modulus"] = source.choice([None, None, None, 7, 1000])
        last = start + source.choice(lengths)
        if by:
            found = triangle(last, by=by, modulus=options["modulus"])
            every = [[n, k, c] for n, row in enumerate(found) for k, c in enumerate(row)]
            rows = [row for row in every if row[0] >= start and row[1] >= (by == "width")]
        else:
            found = coefficients(last, modulus=options["modulus"])
            rows = [[n, c] for n, c in enumerate(found) if n >= start]
        text = source.choice(forms)(source, rows, by)
        yield source.choice(["", source.choice(ABOVE)]) + text, options


def verdicts(jobs, folder):
    command = [sys.executable, "-c", JUDGE]
    lines = subprocess.check_output(command, input="".join(jobs), text=True, cwd=folder)
    return [(int(line.split()[0]), line) for line in lines.splitlines()]


def is_lost(before, now):
    """Releases took the two rows of 1 0 1 and 2 0 2 for four counts, of a grid with totals."""
    is_miscounted = before[0] == 4 and "area 1 to 2); read as the rows of a triangle" in before[1]
    return now[0] < (2 if is_miscounted else before[0])


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES)
def test_what_passed_still_passes(tmp_path, release):
    command = ["git", "archive", RELEASES[release], "sdpoly"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("this copy has no history")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=tmp_path, check=True)
    files = [(x.text, x.options) for x in LAYOUTS.values() if "column" not in x.options]
    files += [(text, {}) for text in SAVED.values()]
    forms = [table, table, table, listed, listed, bracketed, summed]
    files += generated(10_000, forms, [0, 1, 2, 3, 7, 11])
    # A mark on a file's only count, as in 63!, may change its value, and is rightly refused.
    files += generated(1500, [sentence, sentence, marked], [1, 2, 3, 7, 11])
    jobs = []
    for i, (text, options) in enumerate(files):
        (tmp_path / str(i)).write_bytes(text if isinstance(text, bytes) else text.encode())
        jobs.append(json.dumps([str(tmp_path / str(i)), options]) + "\n")
    before = verdicts(jobs, tmp_path)
    passed = [i for i, (terms, _) in enumerate(before) if terms]
    now = dict(zip(passed, verdicts([jobs[i] for i in passed], ROOT), strict=True))
    lost = [(files[i], before[i], now[i]) for i in passed if is_lost(before[i], now[i])]
    print(len(files), "files,", len(passed), "passed before, and", len(lost), "are lost")
    for entry in sorted(lost, key=lambda x: len(x[0][0]))[:: len(lost) // 40 + 1]:
        print(entry)
    assert (len(passed) > len(files) / 4, len(lost)) == (True, 0)
