"""What the solver must settle first about a game that lists only some coalitions.

A restricted game that lacks some singletons may have no prenucleolus, or many. A partition game
may be solved as the restricted game of its listed coalitions.
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from exactnuc.base.errors import InputError
from exactnuc.base.exact.linear import Span
from exactnuc.base.exact.rationals import Vector
from exactnuc.games.coalitions import Capability
from exactnuc.games.concept import Concept
from exactnuc.games.listed.partition import Partition
from exactnuc.games.listed.splits import PricedSplit
from exactnuc.solver.kohlberg import circuits
from exactnuc.solver.problem import Problem


class Narrowed(NamedTuple):
    """A partition game's problem with only its listed coalitions, and the proof of its v(N)."""

    problem: Problem
    split: PricedSplit


def narrowed(problem: Problem) -> Narrowed | None:
    """None unless this is a partition game with a payoff in its core, and no excess weights."""
    function = problem.game.characteristic
    if not isinstance(function, Partition) or problem.concept.weights or not function.essentials:
        return None
    restricted, split = function.essentials
    return Narrowed(replace(problem, game=replace(problem.game, characteristic=restricted)), split)


def _lacks_box(problem: Problem) -> bool:
    return not (problem.coalitions.offers(Capability.OWN_VALUES) or problem.anchors)


def _all_tied(problem: Problem) -> tuple[Problem, Vector]:
    """The same coalitions and constraints with every number 0, and the payoff 0.

    There all the coalitions are one level, and every constraint is tight. So Kohlberg's criterion
    either balances some of them, or finds a direction in which a payoff improves without end.
    """
    game, zero = problem.game, Fraction(0)
    function = game.characteristic.with_values([zero] * game.coalitions.number)
    constraints = tuple(replace(each, value=zero) for each in game.constraints)
    flat = replace(game, characteristic=function, constraints=constraints)
    return Problem(flat, Concept(pre=True)), (zero,) * problem.size


def determined(problem: Problem) -> Problem:
    """The problem, with anchors if it needs them.

    Raises:
        InputError: The listed coalitions do not single out a payoff.
    """
    if not _lacks_box(problem):
        return problem
    flat, zeros = _all_tied(problem)
    span = _span_of_all(flat, zeros)
    if span.null_basis:
        free = _players(problem, [any(entries) for entries in zip(*span.null_basis, strict=True)])
        result = "so no answer would be unique"
        if problem.game.constraints:
            result = "and exactnuc proves no answer that only the constraints would make unique"
        raise InputError(
            f"the listed coalitions do not single out a {problem.concept.name}: a transfer among "
            f"{free} leaves every listed coalition's total as it is, {result}. List more "
            "coalitions, such as these players alone"
        )
    outcome = circuits.run(flat, zeros)
    if outcome.direction is not None:
        raise InputError(
            f"the game has no {problem.name}: {_endless_move(problem, outcome.direction)} helps "
            "some listed coalitions and harms none, however far it goes. List more coalitions, "
            "such as each player alone"
        )
    return replace(problem, anchors=tuple(outcome.kept))


def with_first_anchors(problem: Problem) -> Problem:
    """The problem, with anchors enough for its least core.

    Raises:
        InputError: It has no least core.
    """
    if not _lacks_box(problem):
        return problem
    found = circuits.first_circuit(*_all_tied(problem))
    if not isinstance(found, list):
        raise InputError(
            f"the game has no least-core value: {_endless_move(problem, found)} helps every listed "
            "coalition but N, however far it goes. Give core a payoff, to prove that it is inside; "
            "or list more coalitions, such as each player alone"
        )
    return replace(problem, anchors=tuple(found))


def _span_of_all(flat: Problem, zeros: Vector) -> Span:
    span = flat.coalitions.grand_span()
    while span.null_basis and (outside := flat.oracle.worst(zeros, span.null_basis, flat.size)):
        span = span.extended(flat.coalitions.vectors(outside))
    return span


def _players(problem: Problem, flags: list[bool]) -> str:
    return problem.game.coalition_text(problem.coalitions.from_vector(flags))


def _endless_move(problem: Problem, direction: Vector) -> str:
    givers = _players(problem, [entry < 0 for entry in direction])
    takers = _players(problem, [entry > 0 for entry in direction])
    return f"a transfer from {givers} to {takers}"
