"""From a method's outcome to a result with its certificate."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exactnuc.certificate import HEADER, Certificate
from exactnuc.errors import InputError
from exactnuc.exact.rationals import Vector, primitive, rational_text, rational_texts
from exactnuc.games.coalitions import indicators, player_numbers
from exactnuc.games.description import describe
from exactnuc.games.table.storage import Table, refuse_past_limit
from exactnuc.kohlberg import algorithm1, algorithm2, algorithm4, circuits
from exactnuc.kohlberg.algorithm3 import balance
from exactnuc.kohlberg.outcome import BalancingWeights, Outcome
from exactnuc.kohlberg.refutation import improvement, infeasibility, require_feasible_constraints
from exactnuc.problem import Inequality, Problem
from exactnuc.results import Balancedness, Result, balancedness_of, result_of
from exactnuc.text import quoted

ALGORITHMS = {1: algorithm1, 2: algorithm2, 4: algorithm4}


def require_algorithm(algorithm: object, size: int) -> None:
    if algorithm is None:
        return
    if type(algorithm) is not int or algorithm not in ALGORITHMS:
        raise InputError(f"the algorithm is 1, 2 or 4, or left out; not {quoted(algorithm)}")
    what = f"Algorithm {algorithm} lists every coalition, so unlike the default method it"
    refuse_past_limit(size, ALGORITHMS[algorithm].MAX_PLAYERS, what)


def prove_or_refute(
    problem: Problem,
    payoff: Vector,
    algorithm: int | None = None,
    hints: Sequence[Sequence[int]] = (),
) -> Result:
    """Judge a payoff, given in the user's signs. The checker has not seen the result yet."""
    require_algorithm(algorithm, problem.size)
    point = problem.signed(payoff)
    if violation := infeasibility(problem, point):
        require_feasible_constraints(problem)
        outcome = Outcome()
    elif algorithm is None:
        outcome = circuits.run(problem, point, hints)
    else:
        outcome = ALGORITHMS[algorithm].run(problem, point)
    if outcome.direction is not None:
        violation = improvement(problem, point, outcome.direction)

    worth = problem.game.characteristic
    document = HEADER | {"game": describe(problem.game), **worth.hints()}
    document["concept"] = problem.concept
    if problem.weights:
        document["excess_weights"] = problem.weights.description()
    document["payoff"] = rational_texts(payoff)
    document["verdict"] = "refuted" if violation else "proved"
    document["steps"] = _steps(problem, problem.tight_inequalities(point), outcome)
    if violation:
        document["violation"] = violation
    is_filed = "values_file" in document["game"]
    table = worth.encoded if isinstance(worth, Table) and is_filed else None
    return result_of(problem.game, Certificate(document, table=table))


def _steps(problem: Problem, tight: Sequence[Inequality], outcome: Outcome) -> list[dict[str, Any]]:
    steps = []
    firsts: list[int] = []
    for found in outcome.steps:
        firsts += [coalition & 1 for coalition in found.coalitions]
        identity = _normalised(
            found.identity, firsts, [inequality.normal[0] for inequality in tight]
        )
        on_bounds: dict[int, Fraction] = {}
        on_constraints: dict[int, Fraction] = {}
        for inequality, weight in zip(tight, identity.inequality_weights, strict=True):
            weights = on_bounds if inequality.is_bound else on_constraints
            weights[inequality.number] = (
                weights.get(inequality.number, 0) + weight * inequality.multiple
            )
        step = {
            "excess": rational_text(found.excess),
            "coalitions": [player_numbers(coalition) for coalition in found.coalitions],
            "weights": rational_texts(identity.weights),
            "bound_weights": _by_number(on_bounds),
        }
        if problem.game.constraints:
            step["constraint_weights"] = _by_number(on_constraints)
        steps.append(step)
    return steps


def _by_number(weights: dict[int, Fraction]) -> dict[str, str]:
    return {str(number): rational_text(weight) for number, weight in weights.items() if weight}


def _normalised(
    identity: BalancingWeights, firsts: Sequence[int], inequality_firsts: Sequence[int]
) -> BalancingWeights:
    """Scale α · e(N) to e(N) where α > 0. The vectors' first entries are enough to find α."""
    weights = identity.weights + identity.inequality_weights
    terms = zip([*firsts, *inequality_firsts], weights, strict=True)
    alpha = sum(entry * weight for entry, weight in terms if entry)
    if alpha > 0:
        weights = tuple(weight / alpha for weight in weights)
    return BalancingWeights(weights[: len(firsts)], weights[len(firsts) :])


def balancedness(
    players: Sequence[str], collection: Sequence[int], t0: Sequence[int]
) -> Balancedness:
    """Decide by Algorithm 3. The checker has not seen the result yet."""
    answer, _ = balance(indicators(collection, len(players)), indicators(t0, len(players)))
    document = HEADER | {
        "claim": "balanced",
        "players": list(players),
        "collection": [player_numbers(coalition) for coalition in collection],
        "t0": [player_numbers(coalition) for coalition in t0],
    }
    if isinstance(answer, BalancingWeights):
        identity = _normalised(answer, [s & 1 for s in collection], [s & 1 for s in t0])
        document["verdict"] = "proved"
        document["weights"] = rational_texts(identity.weights)
        document["t0_weights"] = rational_texts(identity.inequality_weights)
    else:
        document["verdict"] = "refuted"
        document["direction"] = rational_texts(primitive(answer))
    return balancedness_of(Certificate(document))
