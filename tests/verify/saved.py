"""The same 40 counts, as people and programs save them."""

import json

import sdpoly

A = sdpoly.coefficients(50)
ROWS = list(enumerate(A))[1:41]
TERMS = [count for _, count in ROWS]


def table(row="{},{}", head="area,count\n", rows=ROWS):
    return head + "".join(row.format(*pair) + "\n" for pair in rows)


def grouped(separator, row, head):
    return table(row, head, [(n, f"{count:,}".replace(",", separator)) for n, count in ROWS])


def joined(separator, terms=TERMS):
    return separator.join(map(str, terms))


SAVED = {
    "bom": table().encode("utf-8-sig"),
    "powershell": table().replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": table().encode("utf-16-be"),
    "utf-32": table().encode("utf-32"),
    "code page": ("Feretić\n" + grouped("\u00a0", "{};{}", "area;count\n")).encode("cp1250"),
    "old mac": table().replace("\n", "\r"),
    "no last newline": table().rstrip(),
    "excel hint": table("{};{}", "sep=;\narea;count\n"),
    "quoted": table('"{}","{}"', '"area","count"\n'),
    "excel text": table('{},="{}"'),
    "padded": table(" {} , {} ", " area , count \n"),
    "commas": grouped(",", '{},"{}"', "area,count\n"),
    "commas unquoted": grouped(",", "{},{}", "area,count\n"),
    "commas with no header": grouped(",", "{},{}", ""),
    "commas in a b-file": grouped(",", "{} {}", ""),
    "commas one a line": grouped(",", "{1}", ""),
    "points": grouped(".", "{};{}", "area;count\n"),
    "spaces": grouped(" ", "{}\t{}", "area\tcount\n"),
    "apostrophes": grouped("'", "{};{}", ""),
    "zero decimals": table("{}.0,{}.00"),
    "header in another order": table("{1},{0}", "COUNT,Area\n"),
    "header in another language": table("{};{}", "Fläche;Anzahl\n"),
    "oeis header": table("{} {}", "n a(n)\n"),
    "pandas": table("{},{},{}", ",area,count\n", [(n - 1, n, c) for n, c in ROWS]),
    "pandas twice": table("{},{},{}", "Unnamed: 0,area,count\n", [(n - 1, n, c) for n, c in ROWS]),
    "pandas with no header": table("{},{},{}", "", [(n - 1, n, c) for n, c in ROWS]),
    "pandas printed": table("{}  {}  {}", "   area  count\n", [(n - 1, n, c) for n, c in ROWS]),
    "pandas series": table("{},{}", ",count\n", [(n - 1, c) for n, c in ROWS]),
    "a column of notes": table("{},{},checked", "area,count,note\n"),
    "markdown": "```\n" + table("| {} | {} |", "| area | count |\n|---|--:|\n") + "```",
    "title": "Counts to area 40, 2nd run\n\n" + table(),
    "title with a year": "2026 results,\n" + table(),
    "title above a b-file": table("{} {}", "Table of n, a(n) for n = 1..40\n"),
    "title of column names": table("{} {}", "Simplex duplex counts\n"),
    "one word above a b-file": table("{} {}", "Counts\n"),
    "one word above a list": "Terms:\n" + joined(", "),
    "comments": table("{} {} # seen", "# A999999\n#\n"),
    "empty rows": table("{},{}\n,\n"),
    "area 0": table(head="area,count\n0,0\n"),
    "the empty polyomino": table("{} {}", "0 1\n"),
    "out of order": table(rows=ROWS[::-1]),
    "joined files": table(rows=ROWS[:9]) + "\ufeff" + table(rows=ROWS[9:]),
    "oeis": joined(", ") + ", ...",
    "wrapped": joined(", ", TERMS[:3]) + ",\n" + joined(", ", TERMS[3:]),
    "tight": joined(","),
    "spaced": joined(" "),
    "pari": f"%1 = [{joined(', ')}]~",
    "mathematica": "Out[3]= {0, " + joined(", ").replace("432701", "432\\\n701") + "}",
    "one a line": joined("\n"),
    "one a line under a name": "count\n" + joined("\n"),
    "json strings": json.dumps([str(c) for c in TERMS], indent=1),
    "json rows": json.dumps([{"Count": c, "area": n} for n, c in ROWS], indent=2),
}
