"""Quicker ways to the plain loop's answers. The page docs/checker.md proves most lemmas."""

from collections.abc import Callable

from ..games.game import Rule
from ..problem import Answers, Progress, Request
from ..reading import Unreadable
from . import counts, enumeration, knapsack, listed, programme, scan

# In the order tried. A method returns None for a game that is not its own, or is past its budget.
METHODS: list[Callable[[Request, Progress], Answers | None]] = [
    scan.answer,
    knapsack.answer,
    programme.answer,
    enumeration.answer,
]


def answer(request: Request, progress: Progress) -> Answers:
    """The answers of the first method that takes the game."""
    game = request.problem.game
    if game.coalitions.listed is not None:
        return listed.answer(request, progress)
    if game.coalitions.are_profiles:
        if isinstance(game.function, Rule):
            return counts.rule_answers(request, game.function, progress, answer)
        return counts.table_answers(request, progress)
    for method in METHODS:
        answers = method(request, progress)
        if answers is not None:
            return answers
    raise Unreadable(
        f"past the checker's limit of {enumeration.MAX_PLAYERS} players in a game with over "
        f"{programme.MAX_STATES:,} states"
    )
