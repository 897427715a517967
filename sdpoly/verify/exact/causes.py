"""Name the cause of a refusal, by finding a small change with which the grammar reads further.

A changed text is only ever used to word the refusal, so nothing here can make a file pass.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf

from sdpoly.errors import InputError, Option, Words
from sdpoly.models import is_model
from sdpoly.verify.exact.rows import SEPARATORS
from sdpoly.verify.options import INPUT_FORMATS, FileOptions
from sdpoly.verify.terms import Contents

MARKS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
HEADER = re.compile(r'(?im)^[ "]*(?:area|half_perimeter)[ "]*[,\t]')  # the start of area,count
COLUMN = re.compile(r'(?<=[,\t"])[a-z][\w-]*(?=":|[,\t\n])')  # cheesy1 in a header, or as a key
LAST_COMMA = re.compile(r",(?=\s*[\]}])")  # that of [1, 2,]

Grammar = Callable[[str, FileOptions], Contents]


def explained(error: InputError, text: str, options: FileOptions, read: Grammar) -> InputError:
    """Return the refusal with its cause, or as it is if no change helps."""
    if not (failed := error.line):
        return error
    cause: Words = error.words
    if any(map(is_model, COLUMN.findall(text, 0, 500))):
        advice = "leave out ", Option("input-format"), ", and pick a column with ", Option("model")
        return InputError.at_line(failed, "it is a table of models, and not from coeffs; ", advice)
    furthest: float = failed
    for changed, other_options, words in _changes(text, failed, options):
        try:
            reach = inf if read(changed, other_options).terms else 0
        except InputError as later:
            # Other options must mend it all. A change of the text may leave a fault further on.
            if changed == text or changed.count("\n") != text.count("\n"):
                continue
            reach = later.line or 0
        if reach > furthest:
            furthest, cause = reach, words
    return error if furthest == failed else InputError.at_line(failed, cause)


def _changes(text: str, at: int, options: FileOptions) -> Iterator[tuple[str, FileOptions, Words]]:
    """Yield each text and options to try in place of those that failed at a line, with a cause."""
    name, line = options.input_format or "", [*text.split("\n", at), ""][at - 1].strip(" ")
    wanted = SEPARATORS.get(name, "")
    for mark in MARKS if wanted else ():
        if line.endswith(mark):
            trimmed = "\n".join(row.rstrip(mark + " ") for row in text.split("\n"))
            yield trimmed, options, f"it has a trailing {MARKS[mark]}; delete every such one"
        if mark in line and mark != wanted:
            changed = re.sub(" +" if mark == " " else f"[{mark}]", wanted, text)
            fault = f"it is separated by {MARKS[mark]}s, and {name} needs {MARKS[wanted]}s"
            yield changed, options, f"{fault}; replace them"
    if name in ("json", "jsonl"):
        yield LAST_COMMA.sub("", text), options, "it has a trailing comma; delete every such one"
    if name in ("csv", "tsv"):
        if header := HEADER.search(text, 0, 2000):
            blank = "\n" * text.count("\n", 0, header.start())
            fault = "the header must be the first line; delete what is above it"
            yield blank + text[header.start() :], options, fault
        for other in options.as_triangles():
            yield text, other, ("its rows are those of a triangle; give ", Option("by", other.by))
        lowest, across = options.subject.first_entry, line.count(wanted)
        names = [options.header.partition(",")[0], *(f"k={lowest + i}" for i in range(across))]
        start = ",".join(names[:3]) + ",..." * (across > 2)
        fault = f"a grid needs its header, which is {start}"
        if options.by or text.count("\n") > 1:  # or else it is likelier a list
            yield f"{wanted.join(names)}\n{text}", options, f"its rows look like a grid's; {fault}"
    for other_name in INPUT_FORMATS:
        advice = "it is in another format; give ", Option("input-format", other_name)
        yield text, replace(options, input_format=other_name), advice
