"""What an exported file says about one claim."""

from dataclasses import dataclass

from exactnuc.base.errors import InputError


class OutOfScopeError(InputError):
    """The Coq library cannot state the claim."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"a Coq proof cannot be written for {what}; a .tex or .md proof can, and "
            "exactnuc check confirms the certificate"
        )


@dataclass(frozen=True)
class Theorem:
    """Each part is Coq text, but for the sentence.

    Attributes:
        sentence: The claim in words. It holds no text of the user's.
        given: Definitions of the numbers, which need only Coq's own library.
        game: The game, in terms of those.
        statement: The claim, in terms of those and of `the_game`.
        evidence: Definitions that nobody need trust.
        check: A term that computes to true.
        proof: A proof of the statement from `accepted`, which says that it does.
    """

    sentence: str
    given: list[str]
    game: str
    statement: str
    evidence: list[str]
    check: str
    proof: str
