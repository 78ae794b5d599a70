"""The two ways in which a certificate proves nothing."""

from collections.abc import Iterator
from contextlib import contextmanager


class Invalid(Exception):
    """The certificate breaks a condition of the format."""


class Unreadable(Exception):
    """No verdict: a file cannot be read, or is past a limit."""


def require(holds: bool, otherwise: str) -> None:
    """A condition of the format."""
    if not holds:
        raise Invalid(otherwise)


def limit(amount: int, most: int, what: str) -> None:
    """A limit of this checker, which is no part of the format."""
    if amount > most:
        raise Unreadable(f"past the checker's limit of {most:,} {what}")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put the place before the message of any condition that fails inside."""
    try:
        yield
    except Invalid as error:
        raise Invalid(f"{place} {error}") from None
