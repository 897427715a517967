"""What the user says about a file that is to be checked."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from sdpoly import counting
from sdpoly.errors import InputError, Option, Words
from sdpoly.models.statistics import STATISTICS
from sdpoly.request import Subject, require_choice, require_whole

INPUT_FORMATS = ("csv", "tsv", "json", "jsonl", "bfile", "terms", "list")


@dataclass(frozen=True)
class FileOptions:
    """The options of `sdpoly verify FILE`. Making one checks them, before any file is opened."""

    counted: dict[str, Any] = field(default_factory=dict)  # the fields of a Subject that are given
    start: int | None = None  # the first size
    degree: int | None = None  # every size from the first to this one is demanded
    offset: int | None = None  # the index that the file has for its first term
    column: str | None = None  # of the counts: its name, or its number from 1
    strict: bool = False
    input_format: str | None = None

    def __post_init__(self) -> None:
        subject = self.subject
        counting.cost(subject.up_to(subject.first))  # which raises if no engine answers
        for name, least in (("start", 0), ("offset", 0), ("degree", 1)):
            if (value := getattr(self, name)) is not None:
                require_whole(name, value, least)
        if self.degree is not None and self.degree < max(self.start or 0, subject.first):
            raise InputError(
                Option("degree"), " is before the first size, so it would demand nothing; raise it"
            )
        object.__setattr__(self, "counted", {name: getattr(subject, name) for name in self.counted})
        if self.input_format is not None:
            name = require_choice("input format", self.input_format, INPUT_FORMATS)
            object.__setattr__(self, "input_format", name)
            if self.column is not None:
                raise InputError(
                    Option("input-format"),
                    " has one column of counts; leave out ",
                    Option("column"),
                )

    @property
    def by(self) -> str | None:
        """The kind of triangle that the user says the file is, if any."""
        return self.counted.get("by")

    @property
    def subject(self) -> Subject:
        """What the options alone say is counted."""
        return Subject(**self.counted)

    def as_triangles(self) -> Iterator["FileOptions"]:
        """Yield these options with each statistic for --by, where the others allow that."""
        for by in STATISTICS:
            with suppress(InputError):
                yield replace(self, counted=self.counted | {"by": by, "method": "auto"})

    @property
    def header(self) -> str:
        """The line of names that `coeffs` writes under these options."""
        size = self.counted.get("size", "area").replace("-", "_")
        return ",".join(filter(None, [size, self.by and STATISTICS[self.by].column, "count"]))

    @property
    def advice(self) -> Words:
        """What to do with a file whose layout is in doubt."""
        rows = f"write it as rows under the header {self.header}"
        return rows, ", or pick the counts with ", Option("column", "NAME")

    @property
    def is_sequence(self) -> bool:
        """Whether a weight or a number of duplex columns is given, so that it is no triangle."""
        return "duplex" in self.counted or self.counted.get("weight", 1) != 1
