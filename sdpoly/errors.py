"""What can go wrong. Each message is one line that names the cause."""

import re

# A user's text, as in 'a --b.txt'; or else --strict, --mod 7, --duplex K or --by width.
_FLAG = (
    r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    r"|--(?P<flag>[a-z]+)(?: (?P<number>-?\d+|K)\b)?"
    r"(?:(?:(?<=-by)|(?<=-method)|(?<=-model)|(?<=-lattice)|(?<=-size)) (?P<name>[a-z][\w-]*))?"
)
_KEYWORDS = {"mod": "modulus", "from": "start"}


def with_keywords(message: str) -> str:
    """As a caller in Python would have it: modulus=7, for --mod 7."""

    def spelt(found: re.Match[str]) -> str:
        if not (flag := found["flag"]):
            return found[0]
        value = repr(found["name"]) if found["name"] else found["number"]
        value = "True" if flag == "prove" else value
        return _KEYWORDS.get(flag, flag) + (f"={value}" if value else "")

    return re.sub(_FLAG, spelt, message)


class SdpolyError(Exception):
    """Base of the errors below."""


class InputError(SdpolyError, ValueError):
    """An argument makes no sense, or a file cannot be read."""


class LimitError(InputError):
    """The request is past the memory at hand, or past a stated limit."""


class OutputError(SdpolyError):
    """The output could not be written."""


class CheckError(SdpolyError):
    """A result failed its independent check, and was withheld."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"{what}, so the result is withheld; run 'sdpoly verify', and report this as a bug"
        )
        self._what = what

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._what,), self.__dict__
