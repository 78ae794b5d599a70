"""verify, solve and is_balanced, as users call them."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from numbers import Integral
from typing import TYPE_CHECKING, Any, overload

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number
from exactnuc.games.concept import Concept
from exactnuc.games.constraints import by_player
from exactnuc.games.game import Game, not_a_game
from exactnuc.games.players import (
    Players,
    as_collection,
    player_names,
    players_or_count,
    to_coalition,
)
from exactnuc.jobs.result import Balancedness, Result, balancedness_of, result_of
from exactnuc.solver.nucleolus import find_nucleolus
from exactnuc.solver.problem import NO_EXECUTOR, Problem
from exactnuc.solver.verification import balancedness, prove_or_refute

if TYPE_CHECKING:
    from exactnuc.games.parametric.family import Family
    from exactnuc.jobs.families.result import FamilyResult

Payoff = Iterable[Number] | Mapping[str, Number]


@overload
def verify(
    game: Game,
    payoff: Payoff,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
) -> Result: ...


@overload
def verify(
    game: "Family",
    payoff: "Iterable[Any] | FamilyResult",
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
) -> "FamilyResult": ...


def verify(
    game: "Game | Family",
    payoff: Any,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
) -> "Result | FamilyResult":
    """Prove or refute that a payoff, exactly as given, is the nucleolus.

    Args:
        game: A game, or a family of games.
        payoff: A share for each player, in order or by name. A float means its shortest decimal,
            so use `audit` for a floating-point answer. For a family, a formula: affine, or in
            cases.
        pre: Ask about the prenucleolus, which has no bounds.
        per_capita: Divide each excess by the coalition's size.
        excess_weights: Divide each excess by the coalition's positive value in this game.
        algorithm: Use the paper's Algorithm 1, 2 or 4 instead of the default method.
        check: Have the independent checker validate the certificate first.
        executor: Run the scans of a table or vectorised function on this executor.

    Raises:
        InputError: The input is wrong, ambiguous or past a limit.

    >>> game = Game.from_values([1, 1, 1, 7, 4, 5, 12], order="size")
    >>> verify(game, [4, 5, 3]).verdict
    'proved'
    >>> verify(game, [4.5, 4.5, 3]).violation.better_payoff
    (Fraction(4, 1), Fraction(5, 1), Fraction(3, 1))
    """
    concept = Concept.of(_require_subject(game, executor).players, pre, per_capita, excess_weights)
    if not isinstance(game, Game):
        from exactnuc.jobs.families.jobs import verify_family

        return verify_family(game, concept, payoff, algorithm, check)
    problem = Problem(game, concept, executor)
    shares = by_player(payoff, game.players, "the payoff")
    return result_of(prove_or_refute(problem, shares, algorithm), check)


@overload
def solve(
    game: Game,
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
) -> Result: ...


@overload
def solve(
    game: "Family",
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
) -> "FamilyResult": ...


def solve(
    game: "Game | Family",
    *,
    pre: bool = False,
    per_capita: bool = False,
    excess_weights: Game | None = None,
    algorithm: int | None = None,
    check: bool = True,
    executor: Executor | None = None,
) -> "Result | FamilyResult":
    """Find the exact nucleolus, with its proof. The options are those of `verify`.

    Raises:
        NoImputationError: The game has no imputation. Its prenucleolus still exists.
        InputError: The input is wrong, ambiguous or past a limit.

    >>> solve(Game.bankruptcy(200, [100, 200, 300])).payoff
    (Fraction(50, 1), Fraction(75, 1), Fraction(75, 1))
    """
    concept = Concept.of(_require_subject(game, executor).players, pre, per_capita, excess_weights)
    if not isinstance(game, Game):
        from exactnuc.jobs.families.jobs import solve_family

        return solve_family(game, concept, algorithm, check)
    return result_of(find_nucleolus(Problem(game, concept, executor), algorithm), check)


def is_balanced(
    collection: Iterable[Iterable[str | int]],
    *,
    players: int | Players | None = None,
    t0: Iterable[Iterable[str | int]] = (),
    check: bool = True,
) -> Balancedness:
    """Decide by Algorithm 3 whether a collection of coalitions is balanced, or T0-balanced.

    Args:
        collection: Coalitions of players, given by name or counted from 1.
        players: Their number or names. By default, 1 up to the largest number that appears, or
            the names in order of appearance.
        t0: Coalitions whose weights may be 0.
        check: Have the independent checker validate the certificate first.

    >>> is_balanced([{1, 2}, {1, 3}, {2, 3}]).weights
    (Fraction(1, 2), Fraction(1, 2), Fraction(1, 2))
    >>> bool(is_balanced([{1, 2}, {1, 3}]))
    False
    """
    listed = {"the collection": _members(collection, "the collection"), "t0": _members(t0, "t0")}
    if not listed["the collection"]:
        raise InputError("the collection is empty")
    if players is None:
        seen: list[Any] = [x for part in listed.values() for members in part for x in members]
        are_named = any(isinstance(member, str) for member in seen)
        if are_named and not all(isinstance(member, str) for member in seen):
            raise InputError("the coalitions mix names and numbers; say who the players are")
        players = list(dict.fromkeys(seen)) if are_named else _largest_number(seen)
    given = players_or_count(players)
    names = player_names(given, len(given))
    coalitions, optional = (
        [to_coalition(members, names, f"{place}, entry {at}") for at, members in enumerate(part, 1)]
        for place, part in listed.items()
    )
    return balancedness_of(balancedness(names, tuple(coalitions), tuple(optional)), check)


def _members(coalitions: object, place: str) -> list[list[object]]:
    listed = [as_collection(members, place) for members in as_collection(coalitions, place)]
    if [] in listed:
        raise InputError(f"{place}, entry {listed.index([]) + 1}: a coalition cannot be empty")
    return listed


def _largest_number(members: Iterable[object]) -> int:
    return max([1, *(int(member) for member in members if isinstance(member, Integral))])


def _require_subject(game: object, executor: Executor | None) -> "Game | Family":
    if isinstance(game, Game):
        return game
    from exactnuc.games.parametric.family import Family

    if not isinstance(game, Family):
        raise not_a_game(game)
    if executor is not None:
        raise InputError(NO_EXECUTOR)
    return game
