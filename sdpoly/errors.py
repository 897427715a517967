"""What can go wrong. Each message is one line that names the cause."""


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
