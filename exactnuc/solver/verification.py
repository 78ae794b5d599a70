"""From a method's outcome to a claim with its evidence."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import mul

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import Vector, over_common_denominator, primitive
from exactnuc.base.text import quoted
from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.nucleolus import NucleolusClaim
from exactnuc.claims.steps import Fault, ProofStep
from exactnuc.games.coalitions import Coalitions, not_with_counts
from exactnuc.games.masks import indicators
from exactnuc.games.table.table import refuse_past_limit
from exactnuc.solver.kohlberg import algorithm1, algorithm2, algorithm4, circuits
from exactnuc.solver.kohlberg.algorithm3 import balance
from exactnuc.solver.kohlberg.outcome import BalancingWeights, Outcome
from exactnuc.solver.kohlberg.refutation import improvement, require_feasible_constraints
from exactnuc.solver.problem import Inequality, Problem
from exactnuc.solver.votes.bounds import bounded_proofs, improvement_by_bound

ALGORITHMS = {1: algorithm1, 2: algorithm2, 4: algorithm4}


def require_algorithm(algorithm: object, among: Coalitions) -> None:
    if algorithm is None:
        return
    if type(algorithm) is not int or algorithm not in ALGORITHMS:
        raise InputError(f"the algorithm is 1, 2 or 4, or left out; not {quoted(algorithm)}")
    if among.has_counts:
        raise not_with_counts(f"Algorithm {algorithm}")
    what = f"Algorithm {algorithm} lists every coalition, so unlike the default method it"
    refuse_past_limit(among.size, ALGORITHMS[algorithm].MAX_PLAYERS, what)


def prove_or_refute(
    problem: Problem,
    payoff: Vector,
    algorithm: int | None = None,
    hints: Sequence[Sequence[int]] = (),
) -> NucleolusClaim:
    """Judge a payoff, given in the user's signs. The checker has not seen the claim yet."""
    require_algorithm(algorithm, problem.coalitions)
    point = problem.signed(payoff)
    fault: Fault | None = problem.breach(point)
    if fault:
        require_feasible_constraints(problem)
        outcome = Outcome()
    elif algorithm is None:
        outcome, fault = _by_default_method(problem, point, hints)
    else:
        outcome = ALGORITHMS[algorithm].run(problem, point)
    if outcome.direction is not None:
        fault = improvement(problem, point, outcome.direction)
    steps = _steps(problem, problem.tight_inequalities(point), outcome)
    return NucleolusClaim(problem.game, problem.concept, payoff, tuple(steps), fault)


def _by_default_method(
    problem: Problem, point: Vector, hints: Sequence[Sequence[int]]
) -> tuple[Outcome, Fault | None]:
    for _, outcome in bounded_proofs(problem, point):
        return outcome, None
    try:
        return circuits.run(problem, point, hints), None
    except LimitError:
        # This comes last, since its witness needs version 2 of the format.
        if (fault := improvement_by_bound(problem, point)) is None:
            raise
        return Outcome(), fault


def _steps(
    problem: Problem, tight: Sequence[Inequality], outcome: Outcome
) -> Iterator[ProofStep[Fraction]]:
    firsts: list[int] = []
    inequality_firsts = [each.normal[0] for each in tight]
    count = problem.coalitions.counts[0]
    for found in outcome.steps:
        firsts += [coalition % (count + 1) for coalition in found.coalitions]
        weights, on_tight = _normalised(found.identity, firsts, inequality_firsts, count)
        on_bounds: dict[int, Fraction] = {}
        on_constraints: dict[int, Fraction] = {}
        for each, weight in zip(tight, on_tight, strict=True):
            if each.is_bound:
                on_bounds[each.number] = weight
            else:  # An equation is two inequalities.
                earlier = on_constraints.get(each.number, 0)
                on_constraints[each.number] = earlier + weight * each.multiple
        yield ProofStep(
            found.excess,
            tuple(found.coalitions),
            weights,
            _without_zeros(on_bounds),
            _without_zeros(on_constraints) if problem.game.constraints else None,
        )


def _without_zeros(weights: dict[int, Fraction]) -> dict[int, Fraction]:
    return {number: weight for number, weight in weights.items() if weight}


def _normalised(
    identity: BalancingWeights,
    firsts: Sequence[int],
    inequality_firsts: Sequence[int],
    count: int = 1,
) -> tuple[Vector, Vector]:
    """Scale α · e(N) to e(N) where α > 0. The vectors' first entries are enough to find α.

    `count` is the first entry of e(N). The coalitions' weights come first, then the inequalities'.
    """
    numerators, common = over_common_denominator(identity.weights + identity.inequality_weights)
    alpha = sum(map(mul, [*firsts, *inequality_firsts], numerators))
    factor, divisor = (count, alpha) if alpha > 0 else (1, common)
    weights = tuple([Fraction(numerator * factor, divisor) for numerator in numerators])
    return weights[: len(firsts)], weights[len(firsts) :]


def balancedness(
    players: tuple[str, ...], collection: tuple[int, ...], t0: tuple[int, ...]
) -> BalancedClaim:
    """Decide by Algorithm 3. The checker has not seen the claim yet."""
    answer, _ = balance(indicators(collection, len(players)), indicators(t0, len(players)))
    if not isinstance(answer, BalancingWeights):
        direction = tuple(map(Fraction, primitive(answer)))
        return BalancedClaim(players, collection, t0, direction=direction)
    weights, t0_weights = _normalised(answer, [s & 1 for s in collection], [s & 1 for s in t0])
    return BalancedClaim(players, collection, t0, weights, t0_weights)
