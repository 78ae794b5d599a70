"""Whether a valid certificate is about the game and the concept that the user means.

Its imports wait, so that a plain `check` loads no numeric library.
"""

from typing import TYPE_CHECKING, NamedTuple

from exactnuc.claims.certificate import Certificate

if TYPE_CHECKING:
    from exactnuc.games.game import Game
    from exactnuc.games.parametric.family import Family


class MeantConcept(NamedTuple):
    """The options that name a concept."""

    pre: bool
    per_capita: bool
    excess_weights: "Game | Family | None"


class Agreement(NamedTuple):
    """The first difference, or else a line for each thing that was not compared."""

    difference: str | None
    omitted: str = ""


def agreement(path: str, game: "Game | Family | None", meant: MeantConcept | None) -> Agreement:
    """Hold the valid certificate at a path against a game and a concept, where each is given."""
    from exactnuc.claims.registry import read_claim
    from exactnuc.games.coalitions import Capability
    from exactnuc.games.concept import Concept
    from exactnuc.games.game import Game

    certificate = Certificate.load(path)
    subject = read_claim(certificate).subject
    if subject is None:
        return _about_another("game", "it is about a collection of coalitions")
    omitted = []
    if game is None:
        omitted.append("Not compared: the game. --game confirms it.")
    elif difference := _game_difference(subject, game):
        return _about_another("game", difference)
    elif game.players != subject.players:
        omitted.append("Not compared: the players' names. They were matched by position.")

    stated = Concept.read(certificate) if "concept" in certificate else None
    if stated and meant:
        players = (game or subject).players
        if isinstance(subject, Game) and meant.excess_weights is not None:
            subject.coalitions.require(Capability.EVERY_SUBSET, "listed excess weights")
        if difference := stated.difference(Concept.of(players, *meant), len(players)):
            return _about_another("concept", difference)
    elif meant:
        return _about_another("concept", "it is about no nucleolus")
    elif stated:
        options = ["--pre"] if stated.pre else []
        if stated.weights:
            options.append("--excess-weights FILE" if stated.weights.listed else "--per-capita")
        omitted.append(
            f"Not compared: the concept, which is the {stated.name}. "
            f"{' '.join(options) or '--nucleolus'} confirms it."
        )
    return Agreement(None, "\n".join(omitted))


def _about_another(noun: str, difference: str) -> Agreement:
    return Agreement(f"the certificate is about another {noun}: {difference}")


def _game_difference(subject: "Game | Family", game: "Game | Family") -> str | None:
    from exactnuc.games.game import Game, game_difference
    from exactnuc.games.parametric.description import family_difference

    if isinstance(subject, Game) and isinstance(game, Game):
        return game_difference(subject, game)
    if isinstance(subject, Game) or isinstance(game, Game):
        return "only one of the two is a family"
    return family_difference(subject, game)
