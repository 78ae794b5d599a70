"""A table of profiles: the plain loop in integers, with each sum built up one type at a time."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod

from ..coalitions import Counts, total
from ..problem import Answers, Problem, Progress, Question, Request, all_found


def profile_sums(z: Sequence[int], counts: Counts) -> list[int]:
    """z(S) for each profile, in the order of a table, with the empty one at place 0."""
    sums = [0]
    for entry, count in zip(z, counts, strict=True):
        sums = [number * entry + earlier for number in range(count + 1) for earlier in sums]
    return sums


def worst(problem: Problem, values: Sequence[Fraction], question: Question) -> Fraction | None:
    """Each excess is compared with the largest so far by multiplying out the denominators."""
    counts = problem.game.coalitions.counts
    sign = problem.game.sign
    scale = question.x.denominator
    paid = profile_sums(question.x.numerators, counts)
    z = profile_sums(question.z, counts)
    sizes = profile_sums([1] * len(counts), counts) if problem.concept.is_per_capita else None
    largest = question.floor
    for place in range(1, len(values)):
        if z[place] != 0 or (question.asks_all_but_n and place < len(values) - 1):
            top, bottom = values[place].as_integer_ratio()
            gain = sign * (top * scale - paid[place] * bottom)
            divisor = bottom * scale * (sizes[place] if sizes else 1)
            if largest is None or gain * largest.denominator > largest.numerator * divisor:
                largest = Fraction(gain, divisor)
    return largest


def answer(request: Request, progress: Progress) -> Answers:
    """The answers for a table with counts."""
    game = request.problem.game
    with game.listing() as listing:
        values = [Fraction(0), *listing]
    answers = []
    for question in request.questions:
        answers.append(worst(request.problem, values, question))
        progress(len(answers), len(request.questions))
    # One more member of a type moves a profile past every choice among the earlier types.
    counts = game.coalitions.counts
    places = [prod(count + 1 for count in counts[:i]) for i in range(len(counts))]
    wanted = {each: values[total(places, each)] for each in request.wanted}
    return Answers(wanted, all_found(answers), "a scan of all profiles")
