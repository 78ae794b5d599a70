"""is_balanced: whether a collection of coalitions is balanced. The job, its result and its view."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from exactnuc.base.document import Document, Tabular
from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Vector, rational_texts
from exactnuc.claims.balanced import BalancedClaim
from exactnuc.claims.certificate import Certificate
from exactnuc.claims.claim import Verdict
from exactnuc.display.screen import Viewable
from exactnuc.games.lookalikes import name_texts
from exactnuc.games.masks import coalition_text, picked
from exactnuc.games.players import (
    Players,
    as_collection,
    player_names,
    players_or_count,
    to_coalition,
)
from exactnuc.solver.verification import balancedness


@dataclass(frozen=True, eq=False)
class Balancedness(Viewable):
    """Whether a collection is T0-balanced, with the evidence. It is true exactly if it is.

    Attributes:
        verdict: "proved" if it is balanced, and else "refuted".
        weights: Positive weights on the collection, or None.
        t0_weights: Weights ≥ 0 on T0, with which those add up to e(N), or None.
        direction: A y with y(N) = 0, y ≥ 0 on the collection and T0, and y > 0 somewhere on the
            collection; or None.
        certificate: The proof or the refutation.
    """

    verdict: Verdict
    weights: Vector | None
    t0_weights: Vector | None
    direction: Vector | None
    certificate: Certificate = field(repr=False)
    _claim: BalancedClaim | None = field(repr=False, default=None)

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    @property
    def claim(self) -> BalancedClaim:
        return self._claim or BalancedClaim.read(self.certificate)

    def view(self) -> Document:
        return _view(self.claim)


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
    claim = balancedness(names, tuple(coalitions), tuple(optional))
    is_proved = claim.verdict == "proved"
    return Balancedness(
        verdict=claim.verdict,
        weights=claim.weights if is_proved else None,
        t0_weights=claim.t0_weights if is_proved else None,
        direction=claim.direction,
        certificate=claim.released(check),
        _claim=claim,
    )


def _members(coalitions: object, place: str) -> list[list[object]]:
    listed = [as_collection(members, place) for members in as_collection(coalitions, place)]
    if [] in listed:
        raise InputError(f"{place}, entry {listed.index([]) + 1}: a coalition cannot be empty")
    return listed


def _largest_number(members: Iterable[object]) -> int:
    return max([1, *(int(member) for member in members if isinstance(member, Integral))])


def _view(claim: BalancedClaim) -> Document:
    name = "T0-balanced" if claim.t0 else "balanced"
    players = name_texts(claim.players)
    labels = [coalition_text(picked(each, players)) for each in claim.collection]
    labels += [f"{coalition_text(picked(each, players))} in T0" for each in claim.t0]
    if (y := claim.direction) is None:
        weights = rational_texts(claim.weights + claim.t0_weights)
        table = Tabular.of({"coalition": labels, "weight": weights})
        return Document.of_verdict(True, f"Proved: the collection is {name}.", "", [table])
    sums = rational_texts(sum(picked(each, y)) for each in claim.collection + claim.t0)
    reason = (
        f"y = ({', '.join(rational_texts(y))}) adds up to 0, is negative on no coalition, and is "
        "positive on one."
    )
    table = Tabular.of({"coalition": labels, "y(S)": sums})
    return Document.of_verdict(False, f"Refuted: it is not {name}.", reason, [table])
