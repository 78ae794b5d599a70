"""All that the conditions ask of a game, and the form of the answers."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..problem import Problem, Values
from ..vectors import Additive, Coalition

Progress = Callable[[int, int], None]  # how much is done, and of how much


class Question(NamedTuple):
    """What is worst(x, z), the largest excess at x among the coalitions with z(S) ≠ 0?

    The answer is `floor` if that is larger, so a search may skip whatever is not above it.
    Without a floor z is not 0, and so some coalition counts.

    With `asks_all_but_n`, z is 0 just on the span of N, and yet every coalition but N counts. That
    makes a difference only with `counts`, where half of each type lies in the span of N.
    """

    x: Additive
    z: tuple[int, ...]
    floor: Fraction | None = None
    asks_all_but_n: bool = False


class Request(NamedTuple):
    """The questions about one game, and the coalitions whose values are wanted."""

    problem: Problem
    wanted: set[Coalition]
    questions: Sequence[Question]


class Answers(NamedTuple):
    """The wanted values, an answer to each question in order, and the method that found them."""

    values: Values
    worst: list[Fraction]
    method: str


def all_found(worst: Sequence[Fraction | None]) -> list[Fraction]:
    """The answers after a full search, which finds one to every question."""
    found = [answer for answer in worst if answer is not None]
    if len(found) != len(worst):
        raise ValueError("a question with no floor has z = 0")
    return found
