"""Write counts, given as text, in each form that `verify` reads."""

import json


def rows(line, head="", foot=""):
    return lambda a: head + "".join(line.format(n=n, a=x) + "\n" for n, x in enumerate(a, 1)) + foot


def joined(head, item, between, foot):
    return lambda a: head + between.join(item.format(n=n, a=x) for n, x in enumerate(a, 1)) + foot


def wrapped(a):
    return ",\n".join(", ".join(a[i : i + 4]) for i in range(0, len(a), 4)) + "\n"


DOCUMENT = '{"title":"My counts","coefficients":[\n'
SEQUENCES = {
    "b-file": rows("{n} {a}", "# a comment\n"),
    "csv": rows("{n},{a}", "area,count\n"),
    "csv with no header": rows("{n},{a}"),
    "semicolons and quotes": rows('"{n}";"{a}";;', 'Results;;;\n"N";"Count";;\n'),
    "unknown names": rows("{n}\t{a}\t0.5", "i\tmine\tseconds\n"),
    "times with no header": rows("0.25 {n} {a}"),
    "header in a comment": rows("{a} {n}", "# count n\n"),
    "markdown": rows("| {n} | {a} |", "| $n$ | $a_n$ |\n|--:|--:|\n"),
    "box": rows("║ {n} ║ {a} ║", "╔═══╦═══╗\n║ n ║ a ║\n╠═══╬═══╣\n", "╚═══╩═══╝\n"),
    "latex": rows(r"${n}$ & {a} \\ % a row", "\\begin{tabular}{rr}\n\\hline\n", "\\end{tabular}"),
    "data frame": rows("{n}  {n}  {a}", "   n  count\n"),
    "equations": rows("a({n}) = {a}"),
    "log": rows("n={n} count={a} time=0.{n}1s"),
    "dashes": rows("{n} - {a}"),
    "tuples": rows("({n}, {a})"),
    "terms": rows("{a}"),
    "list": joined("", "{a}", ", ", "\n"),
    "spaces": joined("Counts\n", "{a}", " ", "\n"),
    "named list": joined("terms: ", "{a}", ",", "\n"),
    "wrapped list": wrapped,
    "array": joined("a = array([", "{a}", ",\n  ", "])\n"),
    "pairs": joined("{", "{{{n}, {a}}}", ", ", "}"),
    "series": joined("G(q) = ", "{a}*q^{n}", " + ", "\n"),
    "series on lines": joined("", "{a}*x**{n}", "\n + ", "\n"),
    "document": joined(DOCUMENT, '{{"area":{n},"count":"{a}"}}', ",\n", "\n]}\n"),
    "records": rows('{{"n": {n}, "a(n)": {a}}}'),
    "object with an array": joined('{"by": "me", "counts": [', "{a}", ", ", "]}"),
    "object by size": joined("{", '"{n}": {a}', ", ", "}"),
    "oeis": joined("%I A000000\n%S A000000 ", "{a}", ",", "\n%O A000000 1,2\n"),
}


def entries(line, head=""):
    def write(triangle, first):
        places = ((n, k, x) for n, row in enumerate(triangle, 1) for k, x in enumerate(row, first))
        return head + "".join(line.format(n=n, k=k, a=x) + "\n" for n, k, x in places)

    return write


def grid(between):
    def write(triangle, first):
        names = ["n", *(f"k={first + i}" for i in range(max(map(len, triangle))))]
        lines = [names, *([str(n), *row] for n, row in enumerate(triangle, 1))]
        return "".join(between.join(line) + "\n" for line in lines)

    return write


def flat(name):
    return lambda triangle, first: SEQUENCES[name]([x for row in triangle for x in row])


TRIANGLES = {
    "csv": entries("{n},{k},{a}", "n,k,count\n"),
    "spaces": entries("{n} {k} {a}"),
    "equations": entries("T({n},{k}) = {a}"),
    "records": entries('{{"n": {n}, "k": {k}, "count": "{a}"}}'),
    "series": entries("+ {a}*q^{n}*t^{k}"),
    "grid": grid(","),
    "spaced grid": grid("  "),
    "lines": lambda triangle, first: "".join(" ".join(row) + "\n" for row in triangle),
    "lists": lambda triangle, first: json.dumps(triangle).replace('"', ""),
    "flat list": flat("list"),
    "flat b-file": flat("b-file"),
}
