"""Right counts, as each program and each habit lays them out.

In a text, «…» encloses a number that is the layout's own: an index, a setting or a prompt's number.
Every other number must be checked, or be named as not checked.
"""

import re
from typing import NamedTuple

import sdpoly

A = sdpoly.coefficients(9)
PAIRS = list(enumerate(A))[1:]
DUPLEX = sdpoly.triangle(8)
WIDTH = sdpoly.triangle(5, by="width")
PADDED = [[*row, 0, 0][:3] for row in DUPLEX]
BY_DUPLEX, BY_WIDTH = {"by": "duplex"}, {"by": "width"}


class Layout(NamedTuple):
    marked: str
    options: dict = {}  # noqa: RUF012
    unchecked: tuple = ()

    @property
    def text(self):
        return re.sub("[«»]", "", self.marked)

    def changed(self):
        """The text with each of its other numbers changed in turn, and that number's line."""
        for found in re.finditer(r"«[^»]*»|(?<![A-Za-z0-9])[0-9]+", self.marked):
            if found[0].isdigit():
                before, after = self.marked[: found.start()], self.marked[found.end() :]
                other = found[0][:-1] + str((int(found[0][-1]) + 3) % 10)
                yield re.sub("[«»]", "", before + other + after), before.count("\n") + 1


def terms(separator=", ", counts=A[1:]):
    return separator.join(map(str, counts))


def each(form, separator="\n", pairs=PAIRS):
    return separator.join(form.format(n=f"«{n}»", c=c, i=f"«{n - 1}»") for n, c in pairs)


def entries(form, separator="\n", rows=DUPLEX):
    places = ((n, k, c) for n, row in enumerate(rows) for k, c in enumerate(row) if c)
    return separator.join(form.format(n=f"«{n}»", k=f"«{k}»", c=c) for n, k, c in places)


def grid(form, between, rows=DUPLEX, separator="\n", first=1):
    return separator.join(
        form.format(n=f"«{n}»", row=terms(between, row), total=sum(row))
        for n, row in enumerate(rows)
        if n >= first
    )


SERIES = each("{c}*q^{n}", " + ")
KS = "k=«0»", "k=«1»", "k=«2»"
ACROSS = terms(" ", [f"«{n}»" for n, _ in PAIRS])

LISTS = {
    "bare": terms(),
    "labelled": f"a(n) = {terms()}",
    "labelled and wrapped": f"a(n) = {terms(', ', A[1:5])},\n{terms(', ', A[5:])}",
    "wrapped with no comma": f"Terms: {terms(', ', A[1:5])}\n{terms(', ', A[5:])}",
    "wrapped after one term": f"a(n) = 1,\n{terms(', ', A[2:])}",
    "wrapped before a comma": f"Counts: 1\n, {terms(', ', A[2:])}",
    "label of words": f"The counts are {terms(', ', A[1:5])},\n{terms(', ', A[5:])}.",
    "labelled with spaces": f"a(n): {terms(' ', A[1:5])}\n{terms(' ', A[5:])}",
    "label alone": f"a(n) =\n{terms()}, ...",
    "one a line after a label": "a(n) = " + terms("\n"),
    "spaces, wrapped": f"{terms(' ', A[1:6])}\n{terms(' ', A[6:])}",
    "bars": terms("|"),
    "entry's name": f"A001170: {terms()}",
    "gp": f"? Vec(G)\n%«1» = [{terms()}]\n? ",
    "gp column": f"%«2» = [{terms('; ')}]",
    "input form": f"In[«1»]:= counts\n\nOut[«1»]//InputForm= {{{terms()}}}",
    "input form below": f"Out[«1»]//InputForm=\n{{{terms()}}}",
    "continued": f"Out[«1»]= {{{terms(', ', A[1:5])},\n \n>    {terms(', ', A[5:])}}}",
    "ipython": f"In [«3»]: a\nOut[«3»]: [«0», {terms()}]",
    "command alone": f"sage: [{terms()}]",
    "maxima": f"(%i«1») a;\n(%o«1») [{terms()}]",
    "numpy": f"array([{terms(', ', A[1:5])},\n       {terms(', ', A[5:])}], dtype=object)",
    "numpy printed": f"[ {terms('  ', A[1:6])}\n {terms(' ', A[6:])}]",
    "numpy's integers": f"[{each('np.int64({c})', ', ')}]",
    "gmpy2": f"[{each('mpz({c})', ', ')}]",
    "r": f"a <- c({terms()})",
    "r printed": f" [«1»] {terms(' ', A[1:6])}\n [«6»] {terms(' ', A[6:])}",
    "sympy matrix": f"Matrix([{each('[{c}]', ', ')}])",
    "latex": "$1, 2, 6, 19, 63, 216, 758, 2\\,693, \\ldots$",
    "json list": f'{{"model":"simplex-duplex","coefficients":[{terms()}]}}',
    "entry": f"%I A000000\n%S A000000 {terms(',')}\n%C A001169 is another\n%O A000000 «1,2»",
    "entry with no names": f"%S {terms(',')}\n%C A001169 is one\n%Y A001168 another",
}
ROWS = {
    "b-file": each("{n} {c}"),
    "csv": "area,count\n" + each("{n},{c}"),
    "colons": each("{n}: {c}"),
    "equations": each("a({n}) = {c}"),
    "equations in a line": each("a({n})={c}", ", "),
    "assignments": each("a[{n}] := {c};"),
    "subscripts": each("a_{n} = {c}"),
    "n and a colon": each("n={n}: {c}"),
    "both named": each("n = {n}, count = {c}"),
    "areas": each("area {n}: {c}"),
    "numbered": each("{n}) {c}"),
    "r matrix": "     [,«1»] [,«2»]\n" + each("[{n},] {n} {c}"),
    "arrows": each("{n} -> {c}"),
    "dictionary": f"{{{each('{n}: {c}', ', ')}}}",
    "json dictionary": "{" + each('"{n}": "{c}"', ",\n") + "}",
    "rules": f"<|{each('{n} -> {c}', ', ')}|>",
    "maple table": f"table([{each('{n} = {c}', ', ')}])",
    "gp matrix": f"[{each('{n}, {c}', '; ')}]",
    "gp matrix printed": "%«1» = \n" + each("[{n} {c}]", "\n\n"),
    "pairs": f"[{each('({n}, {c})', ', ')}]",
    "pairs under names": f"[['n', 'count'], {each('[{n}, {c}]', ', ')}]",
    "records": f"[{each('''{{'area': {n}, 'count': {c}}}''', ', ')}]",
    "json columns": f'{{"area": [{each("{n}", ",")}], "count": [{terms()}]}}',
    "pandas": "   area  count\n" + each("{i}  {n}  {c}"),
    "pandas series": each("{n}    {c}") + "\nName: count, dtype: int64",
    "boxes": "┃ n ┃ a(n) ┃\n┡━━━╇━━━━━━┩\n" + each("│ {n} │ {c} │"),
    "tabular": "\\begin{tabular}{|r|r|}\\hline\n$n$ & \\textbf{count} \\\\ \\hline\n"
    + each("{n} & ${c}$", " \\\\ ")
    + "\n\\end{tabular}",
    "sideways": f"n {ACROSS}\na(n) {terms(' ')}",
    "sideways csv": f"area,{each('{n}', ',')}\nshapes,{terms(',')}",
    "sideways markdown": f"| n | {each('{n}', ' | ')} |\n|--|--|\n| count | {terms(' | ')} |",
    "sideways labels": f"n: {each('{n}', ', ')}\na(n): {terms()}",
    "sideways with no names": f"{ACROSS}\n{terms(' ')}",
    "sideways nested": f"[[{each('{n}', ', ')}], [{terms()}]]",
    "sideways in two parts": "n «1 2 3»\ncount 1 2 6\n\nn «4 5 6»\ncount 19 63 216",
    "sideways tabular": f"\\begin{{tabular}}{{c|*{{«9»}}r}}\n$n$ & {each('{n}', ' & ')} \\\\\n"
    f"$a_n$ & {terms(' & ')}\n\\end{{tabular}}",
}
SUMS = {
    "plain": SERIES,
    "g.f.": f"G.f. = {each('{c}*x^{n}', ' + ')} + ...",
    "g.f. twice labelled": f"G.f.: A(x) = {each('{c}x^{n}', ' + ')} + ....",
    "gp series": f"? G\n%«1» = {SERIES} + O(q^«10»)\n? \\q",
    "maple": f"> series(G, q);\nseries({SERIES}+O(q^«10»),\nq,«10»)",
    "mathematica": f"Out[«4»]//InputForm= {each('{c} q^{n}', ' + ')} + O[q]^«10»",
    "series data": f"SeriesData[q, «0», {{{terms()}}}, «1, 10, 1»]",
    "latex series": each("{c} q^{{{n}}}", " + ") + " + O(q^{«10»})",
    "sympy's latex": "$"
    + each("{c} \\cdot q^{{{n}}}", " + ")
    + " + \\mathcal{O}\\left(q^{«10»}\\right)$",
    "align": "\\begin{align}\nG(q) &= q + 2q^«2» + 6q^«3» \\\\\n&+ 19q^«4» + \\cdots\n\\end{align}",
    "total degree": "q + 2*q^«2» + 6*q^«3» + 19*q^«4» + 61*q^«5» + 196*q^«6»"
    " + 2*q^«5»*w + O(q, w)^«7»",
    "two variables": entries("{c}*q^{n}*w^{k}", " + "),
}
NAMED_TRIANGLES = {
    "long": "area,duplex,count\n" + entries("{n},{k},{c}"),
    "long with no header": entries("{n} {k} {c}"),
    "triples": f"{{{entries('{{{n}, {k}, {c}}}', ', ')}}}",
    "keyed": entries("T({n},{k}) = {c}"),
    "paper series": f"{{{entries('({n}, {k}): {c}', ', ')}}}",
    "grid": f"area,{terms(',', KS)}\n" + grid("{n},{row}", ",", DUPLEX),
    "grid of totals": f"| n | {terms(' | ', KS)} | Total |\n"
    + grid("| {n} | {row} | {total} |", " | ", PADDED),
    "totals first": f"n;count;{terms(';', KS)}\n" + grid("{n};{total};{row}", ";"),
    "printed grid": f"n  {terms('  ', KS)}  sum\n" + grid("{n}  {row}  {total}", "  "),
    "grid of bare k": "n\\k «0 1 2»\n" + grid("{n} {row}", " "),
    "grid in words": "n,«0» duplex,«1» duplex,Total\n«5»,61,2,63",
    "pivot": ",«0,1,2»\n" + grid("{n},{row}", ",", PADDED),
    "sideways grid": f"n,«5,6,7»\n{KS[0]},61,196,629\n{KS[1]},2,20,128\n{KS[2]},,,1"
    "\nTotal,63,216,758",
    "sideways printed": f"n    «4   5    6»\n{KS[0]} 19  61  196\n{KS[1]}      2   20",
    "sideways bare k": "k\\n,«5,6,7»\n«0»,61,196,629\n«1»,2,20,128",
}
TRIANGLES = {
    "nested": str(DUPLEX[1:]),
    "nested from zero": "[[«0»]" + str(DUPLEX)[4:],
    "nested from nothing": str([[], *DUPLEX[1:]]),
    "two padded rows": "[[1, 0], [2, 0]]",
    "nested and padded": str(PADDED[1:]),
    "sage matrix": grid("[{row}]", "  ", PADDED),
    "numpy matrix": f"array([{grid('[{row}]', ', ', PADDED, separator=',' + chr(10))}])",
    "gp triangle": f"[{grid('{row}', ', ', PADDED, separator='; ')}]",
    "ragged lines": grid("{row};", ", "),
    "padded lines": grid("{row}", ",", PADDED),
    "sizes and rows": grid("{n} {row}", " "),
    "keyed rows": grid("{n}: {row}", ", "),
    "dictionary of rows": f"{{{grid('{n}: [{row}]', ', ', separator=', ')}}}",
    "pmatrix": "\\begin{pmatrix}\n" + grid("{row} \\\\", " & ", PADDED) + "\n\\end{pmatrix}",
    "flattened": grid("{row}", ", ", separator=", "),
    "flattened from zero": "«0», " + grid("{row}", ", ", separator=", "),
    "flattened and wrapped": "1 2 6 19 61 2\n196 20 629",
    "flattened and padded": "1, 2, 0, 6, 0, 0, 19, 0, 0, 0, 61, 2, 0, 0, 0",
}
BY_WIDTHS = {
    "from width 0": "[[«0»]" + str(WIDTH)[4:],
    "from width 1": str([row[1:] for row in WIDTH[1:]]),
    "lines": grid("{row}", " ", [row[1:] for row in WIDTH]),
    "in one line": grid("{row}", ", ", [row[1:] for row in WIDTH], separator="; "),
    "the entry": f"%S «0»,{grid('{row}', ',', WIDTH, separator=',')}\n%O «0,9»",
    "the entry's list": f"«0», {grid('{row}', ', ', WIDTH, separator=', ')}",
    "the entry with an empty one": f"«1», {grid('{row}', ', ', WIDTH, separator=', ')}",
    "with no row 0": grid("{row}", ", ", WIDTH, separator=", "),
}
WITH_LEFTOVERS = {
    "timings": ("n count seconds\n" + each("{n} {c} 0.5"), "column 'seconds'"),
    "two counts": ("n,a(n),computed\n" + each("{n},{c},{c}"), "column 'computed'"),
    "an odd index": (",n,count\n7,«5»,63\n70,«6»,216", "column 1"),
    "json remark": (each('{{"area":{n},"count":"{c}","ms":5}}'), "column 'ms'"),
    "json note": ('{"run":17,\n"coefficients":[{"area":«5»,"count":"63"}]}', "line 1"),
    "title": ("Run of 2026-12-21\n" + terms(), "line 1"),
    "banner": ("compiled: Dec 17 2022, gcc version 12\n" + terms(), "line 1"),
    "settings above": ("N = 9\nweight: 1\n" + terms("\n"), "line 1", "line 2"),
    "terms above a table": ("a(n) = 1, 2, 6\n" + each("{n} {c}"), "line 1"),
    "label with a number": (f"First 9 terms: {terms()}", "line 1"),
    "command": (f">>> sdpoly.coefficients(9)\n{A}".replace("[0", "[«0»"), "line 1"),
    "series command": (f"? G = f(10) + O(q^10)\n%«1» = {SERIES}\ntime = 5 ms.", "line 1", "line 3"),
    "footer": ("n,count\n" + each("{n},{c}") + "\nDone in 12 s", "line 11"),
    "a row of sums": ("n,count\n«5»,63\n«6»,216\nTotal,279", "line 4"),
    "after the list": (f"[{terms()}] took 3 s", "line 1"),
    "sideways timings": (f"n {ACROSS}\ncount {terms(' ')}\nms {terms(' ', [4] * 9)}", "line 3"),
    "maple matrix": ("Matrix(3, 2, [[«5», 63], [«6», 216], [«7», 758]])", "line 1"),
    "signed entry": ("%S A000000 1,2,6\n%V A000000 1,2,6", "line 1"),
}

LAYOUTS = {
    **{name: Layout(text) for name, text in (LISTS | ROWS | SUMS | NAMED_TRIANGLES).items()},
    **{
        f"{name}, by duplex": Layout(x, BY_DUPLEX)
        for name, x in (TRIANGLES | NAMED_TRIANGLES).items()
    },
    **{f"{name}, by width": Layout(text, BY_WIDTH) for name, text in BY_WIDTHS.items()},
    **{name: Layout(text, {}, tuple(left)) for name, (text, *left) in WITH_LEFTOVERS.items()},
    "residues": Layout(
        each("Mod({c}, «7»)*q^{n}", " + ", [(n, c % 7) for n, c in PAIRS]), {"modulus": 7}
    ),
    "list of residues": Layout(f"[{each('Mod({c}, «1000»)', ', ', PAIRS[:7])}]"),
    "a column by number": Layout(each("{n} 0.5 {c}"), {"column": 3}, ("column 2",)),
    "a column by name": Layout(
        "Fläche;Zeit;Anzahl\n" + each("{n};5;{c}"), {"column": "anzahl"}, ("column 'Zeit'",)
    ),
    "a column of a grid": Layout(
        f"n,{KS[0]},{KS[1]}\n«5»,61,2\n«6»,196,20",
        {"column": "k=1", "duplex": 1},
        ("column 'k=0'",),
    ),
}
