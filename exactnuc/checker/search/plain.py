"""worst(x, z) from its definition: a loop over all coalitions."""

from ..errors import limit
from ..vectors import total
from .questions import Answers, Progress, Request, all_found

MAX_PLAYERS = 30


def answer(request: Request, progress: Progress) -> Answers:
    """Read each coalition's value once, and put its excess to every question."""
    problem = request.problem
    game = problem.game
    end = game.coalitions.number + 1
    limit(game.size, MAX_PLAYERS, "players in the plain loop")
    limit(end, 2**MAX_PLAYERS, "coalitions in the plain loop")
    payoffs = {question.x for question in request.questions}
    values = {}
    worst = [question.floor for question in request.questions]
    with game.listing() as listing:
        for done, (coalition, value) in enumerate(zip(game.coalitions, listing, strict=True), 2):
            if coalition in request.wanted:
                values[coalition] = value
            excesses = {x: problem.excess(coalition, value, x) for x in payoffs}
            for k, question in enumerate(request.questions):
                if total(question.z, coalition) != 0 or (question.asks_all_but_n and done < end):
                    excess = excesses[question.x]
                    so_far = worst[k]
                    if so_far is None or excess > so_far:
                        worst[k] = excess
            if done % 2**12 == 0 or done == end:
                progress(done, end)
    return Answers(values, all_found(worst), "a plain loop over all coalitions")
