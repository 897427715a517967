"""Give a setting a value for the length of a block, in this thread alone."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    """Set the variable inside the block, and put its old value back afterwards."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)
