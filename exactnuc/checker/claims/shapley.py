"""A payoff is the Shapley value."""

from dataclasses import dataclass

from ..coalitions import Vector
from ..games.values_file import Sources
from ..problem import Concept, Problem, read_game, read_reading_order
from ..reading import Field, require
from ..search import Search


@dataclass(frozen=True)
class ShapleyClaim:
    """There is no witness."""

    problem: Problem
    payoff: Vector

    def check(self, search: Search) -> set[str]:
        """Each share is that player's Shapley value."""
        found = search.shapley_value(self.problem)
        for number, (stated, share) in enumerate(zip(self.payoff, found.shares, strict=True), 1):
            require(stated == share, f"player {number} has another Shapley value")
        return {found.method}


def read_shapley(certificate: Field, sources: Sources) -> ShapleyClaim:
    """The game has no constraints, `payoff` has n rationals, and `verdict` is "proved"."""
    game = read_game(certificate["game"], sources)
    require(not game.constraints, "the game of a Shapley claim has no constraints")
    require(not game.coalitions.are_profiles, "the game of a Shapley claim has no counts")
    require(game.coalitions.listed is None, "a restricted game has no Shapley value")
    certificate["verdict"].one_of(["proved"])
    problem = Problem(game, Concept(has_bounds=False), read_reading_order(certificate, game))
    return ShapleyClaim(problem, certificate["payoff"].vector(game.size))
