"""A restricted game: sort its coalitions by excess, and walk down to the first that counts."""

from fractions import Fraction

from ..coalitions import Additive, Coalition, total
from ..problem import Answers, Progress, Request, all_found


def order_of(excess: Fraction) -> tuple[int, Fraction]:
    """A key in the same order as the excess. Its integer settles most comparisons, and quickly."""
    return (excess.numerator << 64) // excess.denominator, excess


def answer(request: Request, progress: Progress) -> Answers:
    """A question that `follows` another goes on from there: all that was passed had z(S) = 0."""
    problem = request.problem
    with problem.game.listing() as listing:
        values = dict(zip(problem.game.coalitions, listing, strict=True))
    ranked: dict[Additive, list[tuple[Fraction, Coalition]]] = {}
    worst = []
    place = 0
    for question in request.questions:
        if question.x not in ranked:
            excesses = [(problem.excess(s, value, question.x), s) for s, value in values.items()]
            ranked[question.x] = sorted(excesses, key=lambda pair: order_of(pair[0]), reverse=True)
        falling = ranked[question.x]
        place = place if question.follows else 0
        found = question.floor
        while place < len(falling) and (found is None or falling[place][0] > found):
            if total(question.z, falling[place][1]) != 0:
                found = falling[place][0]
                break
            place += 1
        worst.append(found)
        progress(len(worst), len(request.questions))
    wanted = {coalition: values[coalition] for coalition in request.wanted if coalition in values}
    return Answers(wanted, all_found(worst), "a sort of the listed coalitions")
