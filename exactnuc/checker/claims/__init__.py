"""The claims. Each module reads and checks one, and has a line in validation.CLAIMS."""

from typing import Protocol

from ..search import Search


class Claim(Protocol):
    """What a certificate says, with its witness, once all of its keys have been read."""

    def check(self, search: Search) -> set[str]:
        """Raise Invalid unless every condition holds. Return the methods of search used."""
