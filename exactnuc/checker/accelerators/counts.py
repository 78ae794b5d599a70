"""Games with `counts`.

A table is searched by the plain loop in integers, with each sum built up one type at a time. A
rule is searched as the same rule with a player for each bundle of members.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, lcm, prod
from typing import NamedTuple

from ..coalitions import Additive, Coalitions, Counts, Span, total
from ..games.game import Game, Rule
from ..games.rules import Airport, Bankruptcy, Majority, Skill, Voting
from ..problem import Answers, Concept, Problem, Progress, Question, Request, all_found

Method = Callable[[Request, Progress], Answers]
Ask = Callable[[Sequence[Question]], list[Fraction]]


def profile_sums(z: Sequence[int], counts: Counts) -> list[int]:
    """z(S) for each profile, in the order of a table, with the empty one at place 0."""
    sums = [0]
    for entry, count in zip(z, counts, strict=True):
        sums = [number * entry + earlier for number in range(count + 1) for earlier in sums]
    return sums


def worst_profile(
    problem: Problem, values: Sequence[Fraction], question: Question
) -> Fraction | None:
    """worst(x, z) in a table. Excesses are compared by multiplying out their denominators."""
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


def table_answers(request: Request, progress: Progress) -> Answers:
    """The answers for a table with counts."""
    game = request.problem.game
    with game.listing() as listing:
        values = [Fraction(0), *listing]
    answers = []
    for question in request.questions:
        answers.append(worst_profile(request.problem, values, question))
        progress(len(answers), len(request.questions))
    # One more member of a type moves a profile past every choice among the earlier types.
    counts = game.coalitions.counts
    places = [prod(count + 1 for count in counts[:i]) for i in range(len(counts))]
    wanted = {each: values[total(places, each)] for each in request.wanted}
    return Answers(wanted, all_found(answers), "a scan of all profiles")


class Bundle(NamedTuple):
    """So many members of one type, who join or stay out together."""

    owner: int
    size: int


def bundles_of(counts: Counts) -> list[Bundle]:
    """1, 2, 4, … members of each type, and the rest. Their sums are just 0 to the type's count."""
    bundles = []
    for owner, left in enumerate(counts):
        power = 1
        while left > 0:
            size = min(power, left)
            bundles.append(Bundle(owner, size))
            left -= size
            power *= 2
    return bundles


def spread(z: Sequence[int], bundles: Sequence[Bundle]) -> tuple[int, ...]:
    """The sum of z over each bundle."""
    return tuple(size * z[owner] for owner, size in bundles)


def added(x: Additive, bundles: Sequence[Bundle]) -> Additive:
    """The sum of x over each bundle."""
    return Additive(spread(x.numerators, bundles), x.denominator)


def bundled_rule(rule: Rule, bundles: Sequence[Bundle]) -> tuple[Rule, int]:
    """The rule that values some bundles as it does their members, and its values' denominator."""
    owners = [bundle.owner for bundle in bundles]
    match rule:
        case Voting():
            alternatives = tuple(
                tuple(Majority(added(each.weights, bundles), each.quota) for each in rules)
                for rules in rule.alternatives
            )
            return Voting(alternatives), 1
        case Bankruptcy():
            scale = lcm(rule.estate.denominator, rule.claims.denominator)
            return Bankruptcy(rule.estate, added(rule.claims, bundles), rule.all_claims), scale
        case Airport():
            costs = tuple(rule.costs.numerators[owner] for owner in owners)
            return Airport(Additive(costs, rule.costs.denominator)), rule.costs.denominator
        case Skill():
            skills = tuple(rule.skills[owner] for owner in owners)
            return Skill(skills, rule.needs, rule.task_values), rule.task_values.denominator
    raise ValueError(f"a game of type {type(rule).__name__} has no counts")


def per_capita(problem: Problem, rule: Rule, scale: int, question: Question, ask: Ask) -> Fraction:
    """worst(x, z) per capita, from a search that knows only the plain excess.

    Raise a level until no coalition has a positive plain excess at σx + level.
    A further tilt on each share, too small to reorder two different excesses, tells the size of
    the worst coalition. Its excess per capita is the next level.
    """
    game = problem.game
    level = question.floor
    if level is None:
        alone = game.coalitions.alone(next(i for i, entry in enumerate(question.z) if entry != 0))
        level = problem.excess(alone, rule.value(alone), question.x)
    while True:
        grain = Fraction(1, lcm(scale, question.x.denominator, level.denominator))
        tilt = grain / (sum(game.coalitions.counts) + 1)
        raised = [share + game.sign * (level + tilt) for share in question.x.entries()]
        (tilted,) = ask([question._replace(x=Additive.of(raised), floor=Fraction(0))])
        if tilted <= 0:
            return level
        excess = ceil(tilted / grain) * grain
        members = (excess - tilted) / tilt
        level += excess / members


def rule_answers(request: Request, rule: Rule, progress: Progress, search: Method) -> Answers:
    """The answers for a rule with counts. `search` takes games that have none."""
    problem = request.problem
    game = problem.game
    bundles = bundles_of(game.coalitions.counts)
    function, scale = bundled_rule(rule, bundles)
    ones = (1,) * len(bundles)
    names = tuple(str(number) for number in range(len(bundles)))
    bundled = Problem(Game(game.kind, names, Coalitions(ones), function), Concept(has_bounds=False))
    methods = set()

    def translated(question: Question) -> Question:
        """Among sets of bundles, only N lies in the span of N."""
        z = spread(question.z, bundles)
        if question.asks_all_but_n:
            z = Span.of_grand_coalition(ones).packed()
        return Question(added(question.x, bundles), z, question.floor)

    def ask(questions: Sequence[Question]) -> list[Fraction]:
        """The answers for the plain excess."""
        answers = search(Request(bundled, set(), list(map(translated, questions))), progress)
        methods.add(answers.method)
        return answers.worst

    if problem.concept.is_per_capita and request.questions:
        worst = [per_capita(problem, rule, scale, each, ask) for each in request.questions]
    else:
        worst = ask(request.questions)
    values = {coalition: rule.value(coalition) for coalition in request.wanted}
    return Answers(values, worst, " and ".join(sorted(methods)) + ", on bundles of like players")
