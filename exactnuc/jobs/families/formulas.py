"""A formula to verify, affine or in cases, from any of the forms that users and `solve` write."""

import re
import sys
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

from exactnuc.base.errors import InputError
from exactnuc.base.text import counted, quoted
from exactnuc.games.parametric.conditions import (
    Alternatives,
    TermComparison,
    read_condition,
    solved_for,
)
from exactnuc.games.parametric.expressions import Reader, entries, is_sympy, split_shares
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.polyhedra import Polyhedron
from exactnuc.games.parametric.region import read_range
from exactnuc.jobs.families.branches import Branch, side_by_side
from exactnuc.jobs.families.result import FamilyResult, Piece


class FormulaReader:
    """Reads a formula for a family as branches. `reader` notes the sympy symbols in it."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.reader = Reader(family.parameters)
        self._everything = Polyhedron.everything(len(family.parameters))

    def branches(self, given: object) -> list[Branch]:
        if isinstance(given, FamilyResult):
            if given.certificate is None:
                raise InputError("payoff: an undecided result holds no formula to verify")
            given = given.certificate
        if isinstance(given, str) and ":" in given:
            return self._cases(_written_cases(given))
        if isinstance(given, Mapping) and set(map(str, given)) != set(self.family.players):
            if any(key in given for key in ("payoff", "cases", "pieces")):
                return self._document(given)
        elif not isinstance(given, str | Mapping):
            given = entries(given, "payoff")
            if given and all(isinstance(each, Piece) for each in given):
                return self._cases([self._piece_as_case(each) for each in given])
            if any(isinstance(each, Mapping) and "payoff" in each for each in given):
                return self._cases(given)
        return self._shares(given, "payoff")

    def _document(self, document: Mapping[str, Any]) -> list[Branch]:
        """A certificate, or the output of --json: its terms list coefficients by position."""
        game = document.get("game")
        self._require_parameters((game if isinstance(game, dict) else document).get("parameters"))
        if document.get("payoff") is not None and "where" not in document:
            return self._shares(document["payoff"], "payoff")
        listed = document.get("cases", document.get("pieces"))
        if listed is None and "where" in document:
            listed = [document]  # a refutation, which holds only the case that fails
        if listed is None:
            raise InputError("payoff: it holds no single affine formula to verify, and no cases")
        branches = self._cases(entries(listed, "payoff"))
        # A certificate's piece with no imputation may share its ends with pieces that have one.
        return [each for each in branches if each.formula is not None or "cases" in document]

    def _require_parameters(self, parameters: object) -> None:
        if parameters not in (None, list(self.family.parameters)):
            raise InputError("payoff: its parameters are not the family's, in the same order")

    def _piece_as_case(self, piece: Any) -> dict[str, object]:
        self._require_parameters(list(piece.family.parameters))
        return {"where": piece.condition, "payoff": piece.formula}

    def _cases(self, cases: Sequence[object]) -> list[Branch]:
        branches = []
        for number, case in enumerate(cases, 1):
            place = f"payoff, case {number}"
            if not isinstance(case, Mapping) or "payoff" not in case:
                raise InputError(f"{place}: expected an object with 'where' and 'payoff'")
            inner = [] if case["payoff"] is None else self._shares(case["payoff"], place)
            branches += _under(self._condition(case, place), inner)
        return branches

    def _condition(self, case: Mapping[str, Any], place: str) -> Alternatives:
        names = self.family.parameters
        if "corners" in case:
            _, region = read_range(names, case["corners"], case.get("rays"), None)
        elif len(names) == 1 and "start" in case and "end" in case:
            _, region = read_range({names[0]: [case["start"], case["end"]]}, None, None, None)
        elif "inequalities" in case or "where" in case:
            return read_condition(case.get("inequalities", case.get("where")), self.reader, place)
        else:
            raise InputError(f"{place}: expected an object with 'where' and 'payoff'")
        return [solved_for(region.polyhedron().halfspaces[1:], range(len(names)))]

    def _shares(self, shares: object, place: str) -> list[Branch]:
        """One share for each player: a list, a mapping by name, or text such as 't/2, t/2'."""
        players = self.family.players
        if isinstance(shares, Mapping):
            by_name = {str(name): share for name, share in shares.items()}
            if len(shares) != len(players) or set(by_name) != set(players):
                known = quoted(", ".join(players), 200)
                raise InputError(f"{place}: expected one share for each of the players {known}")
            shares = [by_name[name] for name in players]
        listed = split_shares(shares) if isinstance(shares, str) else entries(shares, place)
        if len(listed) != len(players):
            raise InputError(
                f"{place}: the game has {counted(len(players), 'player')}, but the formula has "
                f"{counted(len(listed), 'share')}; put commas between them"
            )
        each = [self._share(share, f"{place}, entry {k}") for k, share in enumerate(listed, 1)]
        return reduce(lambda first, second: side_by_side(first, second, self._everything), each)

    def _share(self, share: Any, place: str) -> list[Branch]:
        if is_sympy(share) and share.is_Piecewise:
            branches = []
            for value, condition in share.args:
                inner = [] if value is sys.modules["sympy"].nan else self._share(value, place)
                branches += _under(read_condition(condition, self.reader, place), inner)
            return branches
        value = self.reader.value(share, place)
        branches = []
        for term in value.terms:
            beaten = [other for other in value.terms if other != term]
            sides = [(other, term) if value.pick == "max" else (term, other) for other in beaten]
            branches.append(Branch(tuple(TermComparison(*pair) for pair in sides), (term,)))
        return branches


def _under(condition: Alternatives, inner: Sequence[Branch]) -> list[Branch]:
    """Branches that apply only under a condition, and leave nothing there to later ones."""
    if not inner or inner[-1].where:
        inner = [*inner, Branch((), None)]
    return [Branch(where + each.where, each.formula) for where in condition for each in inner]


def _written_cases(text: str) -> list[dict[str, object]]:
    """Lines such as 't <= 150: t/3, t/3, t/3'. A semicolon ends a line too."""
    cases: list[dict[str, object]] = []
    for line in filter(str.strip, re.split(r"[;\n]", text)):
        where, colon, shares = line.partition(":")
        if not colon:
            raise InputError(f"payoff: {quoted(line.strip())} is not a case such as 't <= 1: t, 0'")
        cases.append(
            {"where": where, "payoff": None if shares.strip() == "no imputation" else shares}
        )
    return cases
