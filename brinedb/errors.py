"""The errors whose message is meant for the user."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any


class InputError(ValueError):
    """A call or a file is malformed."""

    @classmethod
    @contextmanager
    def located(cls, where: str) -> Iterator[None]:
        """Put the place in front of any such error raised inside."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{where}: {error}") from None


class DatabaseError(RuntimeError):
    """A database can't be opened, read or written."""


class OutOfRange(ValueError):
    """No trustworthy value exists at the state asked for. `refusal` holds the cause as data."""

    def __init__(self, message: str = "", refusal: Any = None) -> None:
        super().__init__(message)
        self.refusal = refusal


class ExtrapolationWarning(UserWarning):
    """A value was extrapolated on request, so its uncertainty is unknown."""


class Ambiguous(ValueError):
    """An inverse problem has several solutions, listed in `solutions`."""

    def __init__(self, message: str, solutions: Sequence[float] = ()) -> None:
        super().__init__(message)
        self.solutions = list(solutions)
