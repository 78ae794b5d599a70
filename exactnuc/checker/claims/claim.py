"""What every claim does."""

from typing import Protocol

from ..reading import Field
from ..search import Search


class Claim(Protocol):
    """What a certificate says, with its witness, once all of its keys have been read."""

    def check(self, search: Search) -> set[str]:
        """Raise Invalid unless every condition holds. Return the methods of search used."""


def is_proved(certificate: Field) -> bool:
    """`verdict` is "proved" or "refuted"."""
    return certificate["verdict"].one_of(["proved", "refuted"]) == "proved"
