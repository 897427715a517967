"""Hold what the user says about a file that is to be checked."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from sdpoly.errors import InputError, Option
from sdpoly.request import Subject, require_choice, require_whole

# The form that each value of --input-format names.
INPUT_FORMATS = {
    **dict.fromkeys(["csv", "tsv", "bfile", "table", "latex", "xlsx"], "table"),
    **dict.fromkeys(["json", "jsonl"], "json"),
    "list": "list",
    "terms": "terms",
    "polynomial": "series",
    "oeis": "oeis",
}


@dataclass(frozen=True)
class FileOptions:
    """The options of `sdpoly verify`. Making one checks them, before any file is opened."""

    counted: dict[str, Any] = field(default_factory=dict)  # the fields of a Subject that are given
    start: int | None = None  # the first size
    degree: int | None = None  # every size from the first to this one is demanded
    offset: int | None = None  # the index that the file has for the first size
    column: str | None = None  # of the counts: its name, or its number from 1
    input_format: str | None = None
    strict: bool = False
    allow_gaps: bool = False
    grid: bool = False

    def __post_init__(self) -> None:
        for name, least in (("start", 0), ("offset", 0), ("degree", 1)):
            if (value := getattr(self, name)) is not None:
                require_whole(name, value, least)
        if self.degree is not None and self.degree < self.first:
            raise InputError(
                Option("degree"), " is before the first size, so it would demand nothing; raise it"
            )
        spelt = {name: getattr(self.subject, name) for name in self.counted}
        object.__setattr__(self, "counted", spelt)
        if self.input_format is not None:
            name = require_choice("input format", self.input_format, INPUT_FORMATS)
            object.__setattr__(self, "input_format", name)
            object.__setattr__(self, "strict", True)

    @cached_property
    def subject(self) -> Subject:
        """What the options say is counted."""
        return Subject(**self.counted)

    @property
    def form(self) -> str | None:
        """The form that --input-format names, if it is given."""
        return INPUT_FORMATS.get(self.input_format or "")

    @property
    def first(self) -> int:
        """The size that --from gives, read as `coeffs` reads it, or else that of one cell."""
        return 0 if self.start == 0 else max(self.start or 0, self.subject.first)

    def stating(self, line: int, **settings: Any) -> "FileOptions":
        """Add what a line of the file says is counted, or raise InputError if an option differs."""
        for name, value in settings.items():
            if self.counted.get(name, value) != value:
                flag = Option({"modulus": "mod", "weights": "weight"}.get(name, name))
                raise InputError.at_line(line, "the file contradicts ", flag, "; leave that out")
        try:
            return replace(self, counted=self.counted | settings)
        except InputError as error:
            raise InputError.at_line(line, error.words) from None
