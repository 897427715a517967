"""Define the errors that sdpoly raises. Each message is one line that names the cause.

A message that advises an option holds it as an `Option`, and is worded last: the command line
shows `--mod 7`, and a Python program sees `modulus=7`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

# The keywords of the public functions, where they differ from the flags.
_KEYWORDS = {"mod": "modulus", "from": "start"}


class Option:
    """An option that a message names, by its flag without the dashes.

    A value in capital letters, such as K, stands for any value.
    """

    def __init__(self, name: str, value: str | bool | None = None) -> None:
        self.name, self.value = name, value

    def as_flag(self) -> str:
        has_value = isinstance(self.value, str)
        return f"--{self.name} {self.value}" if has_value else f"--{self.name}"

    def as_keyword(self) -> str:
        keyword = _KEYWORDS.get(self.name, self.name.replace("-", "_"))
        if self.value is None:
            return keyword
        is_name = isinstance(self.value, str) and (self.value.islower() or "/" in self.value)
        return f"{keyword}={self.value!r}" if is_name else f"{keyword}={self.value}"


class Call(Option):
    """A piece of advice that names a whole command, such as `sdpoly gf --duplex 1`.

    A Python program is shown the call of `function` instead: `generating_function(duplex=1)`.
    """

    def __init__(self, command: str, function: str, *options: Option) -> None:
        super().__init__(command)
        self.function, self.options = function, options

    def as_flag(self) -> str:
        return f"'sdpoly {self.name} {' '.join(x.as_flag() for x in self.options)}'"

    def as_keyword(self) -> str:
        return f"{self.function}({', '.join(x.as_keyword() for x in self.options)})"


Words: TypeAlias = "str | Option | tuple[Words, ...]"  # a message, or a part of one


def _flattened(words: Words) -> Iterator[str | Option]:
    if isinstance(words, tuple):
        for part in words:
            yield from _flattened(part)
    else:
        yield words


class SdpolyError(Exception):
    """The base of every error that sdpoly raises on purpose."""


class InputError(SdpolyError, ValueError):
    """An argument makes no sense, or a file cannot be read.

    `line` is the number of the line at fault in that file, if there is one.
    """

    def __init__(self, *words: Words, line: int | None = None) -> None:
        self.words, self.line = tuple(_flattened(words)), line
        parts = (x.as_keyword() if isinstance(x, Option) else str(x) for x in self.words)
        super().__init__("".join(parts))

    @classmethod
    def at_line(cls, line: int, *words: Words) -> InputError:
        """Make an error whose message opens with the number of a line."""
        return cls(f"line {line}: ", *words, line=line)

    def with_flags(self) -> str:
        """Return the message as the command line shows it."""
        return "".join(x.as_flag() if isinstance(x, Option) else x for x in self.words)


class LimitError(InputError):
    """The request needs more memory than there is, or is past a stated limit."""


class EstimateWarning(UserWarning):
    """A result is an estimate that has no room to say so, or that has fewer places than asked."""


class OutputError(SdpolyError):
    """The output could not be written."""


class CheckError(SdpolyError):
    """A result failed its independent check, and was withheld."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"{what}, so the result is withheld; run 'sdpoly selftest', and report this as a bug"
        )
        self._what = what

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._what,), self.__dict__
