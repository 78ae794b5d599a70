"""Hypothesis strategies for the games on which nucleolus solvers go wrong.

Every game has an imputation, and shrinks towards few players and small values. `min_players` is
raised to the fewest players with which a game can have the named property.
"""

from collections.abc import Sequence
from fractions import Fraction

from exactnuc.base.errors import InputError
from exactnuc.games.game import Game
from exactnuc.testing import recipes
from exactnuc.testing.values import scaled

try:
    from hypothesis import strategies as st
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "exactnuc.testing.strategies needs Hypothesis: pip install hypothesis", name=error.name
    ) from error

__all__ = [
    "airport_games",
    "assignment_games",
    "bankruptcy_games",
    "extreme_scale_games",
    "flow_games",
    "games_with_distinct_prenucleolus",
    "games_with_dummies",
    "games_with_empty_core",
    "games_with_tight_bounds",
    "matching_games",
    "near_tie_games",
    "partition_games",
    "restricted_games",
    "skill_games",
    "structured_games",
    "symmetric_games",
    "table_games",
    "tied_games",
    "voting_games",
]


@st.composite
def _made(draw: st.DrawFn, choices: Sequence[recipes.Recipe], fewest: int, most: int) -> Game:
    def pick(low: int, high: int) -> int:
        return draw(st.integers(low, high))

    recipe = draw(st.sampled_from([recipe for recipe in choices if recipe.fewest <= most]))
    # Few mistakes show with one or two players, so those sizes come up less often.
    sizes = range(max(fewest, recipe.fewest), most + 1)
    size = draw(st.sampled_from([size for size in sizes for _ in range(min(size, 3))]))
    return recipe.make(pick, size)


def _games(min_players: int, max_players: int, *choices: recipes.Recipe) -> st.SearchStrategy[Game]:
    fewest = max(min_players, min(recipe.fewest for recipe in choices))
    if max_players < fewest:
        raise InputError(f"max_players is {max_players}, but these games have at least {fewest}")
    return _made(choices, fewest, max_players)


def tied_games(*, min_players: int = 2, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables of a few small whole numbers, so that coalitions tie."""
    return _games(min_players, max_players, recipes.TIED)


def symmetric_games(*, min_players: int = 2, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables in which at least two players are interchangeable."""
    return _games(min_players, max_players, recipes.SYMMETRIC)


def games_with_dummies(*, min_players: int = 2, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables in which some player adds just its own value to every coalition."""
    return _games(min_players, max_players, recipes.DUMMIES)


def games_with_tight_bounds(
    *, min_players: int = 1, max_players: int = 5
) -> st.SearchStrategy[Game]:
    """Tables whose nucleolus gives some player just its own value."""
    return _games(min_players, max_players, recipes.TIGHT_BOUNDS)


def games_with_empty_core(*, min_players: int = 3, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables with an imputation and an empty core."""
    return _games(min_players, max_players, recipes.EMPTY_CORE)


def games_with_distinct_prenucleolus(
    *, min_players: int = 3, max_players: int = 5
) -> st.SearchStrategy[Game]:
    """Tables whose prenucleolus is not their nucleolus."""
    return _games(min_players, max_players, recipes.DISTINCT_PRENUCLEOLUS)


def near_tie_games(*, min_players: int = 2, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables in which unequal values are as close as 1e-7 to 1e-30."""
    return _games(min_players, max_players, recipes.NEAR_TIE)


def extreme_scale_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables of small whole numbers times 1e±9, 1e±12 or 1e±30."""
    return _games(min_players, max_players, recipes.EXTREME_SCALE)


def voting_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Votes, with zero and rational weights, vetoes, double majorities and unreachable quotas."""
    return _games(min_players, max_players, recipes.VOTING)


def bankruptcy_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Bankruptcies, with claims of any size and estates from nothing to all the claims."""
    return _games(min_players, max_players, recipes.BANKRUPTCY)


def airport_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Airport cost games, with equal, zero, decimal and large costs."""
    return _games(min_players, max_players, recipes.AIRPORT)


def skill_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Skill games, with unskilled players, worthless tasks and tasks that nobody can do."""
    return _games(min_players, max_players, recipes.SKILL)


def flow_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Networks, with parallel arcs, cycles, zero capacities and sinks that no path reaches."""
    return _games(min_players, max_players, recipes.FLOW)


def restricted_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Restricted games of profits or costs, which list every singleton and a few other sets."""
    return _games(min_players, max_players, recipes.RESTRICTED)


def partition_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Partition games of profits or costs. Some have an empty core."""
    return _games(min_players, max_players, recipes.PARTITION)


def assignment_games(*, min_players: int = 2, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Assignment games, with unequal sides, zeros and several best matchings."""
    return _games(min_players, max_players, recipes.ASSIGNMENT)


def matching_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Matching games, with isolated players, and odd cycles that may empty the core."""
    return _games(min_players, max_players, recipes.MATCHING)


def table_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Tables of all those kinds and plain ones, as profits or costs, some in thirds or sevenths."""

    def restated(game: Game, divisor: int, kind: str) -> Game:
        return scaled(game, Fraction(1 if kind == "profit" else -1, divisor), kind)

    return st.builds(
        restated,
        _games(min_players, max_players, *recipes.TABLES),
        st.sampled_from((1, 1, 1, 3, 7)),
        st.sampled_from(("profit", "cost")),
    )


def structured_games(*, min_players: int = 1, max_players: int = 5) -> st.SearchStrategy[Game]:
    """Voting, bankruptcy, airport, skill and flow games."""
    return _games(min_players, max_players, *recipes.STRUCTURED)
