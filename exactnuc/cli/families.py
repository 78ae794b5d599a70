"""What verify and solve do differently for a family of games."""

import os
import re
from typing import TYPE_CHECKING, Any

from exactnuc.cli.output import NO, UNDECIDED, YES, print_json, print_table, say, say_verdict
from exactnuc.errors import InputError
from exactnuc.exact.rationals import rational_text, rational_texts

if TYPE_CHECKING:
    from exactnuc.families import Family, FamilyResult, Piece

_CODES = {"proved": YES, "refuted": NO, "undecided": UNDECIDED}
_FILE_NAME = re.compile(r"[^,;\n]*\.[A-Za-z]{2,}")


def formula_from_argument(source: str, family: "Family") -> Any:
    """A formula typed inline or kept in a file: as text, a JSON list, or a JSON object."""
    from exactnuc.formats.jsontext import NotJSONError, parse_json
    from exactnuc.formats.text import place_of, read_text

    is_file = source == "-" or os.path.exists(source) or _FILE_NAME.fullmatch(source)
    text, place = (read_text(source), place_of(source)) if is_file else (source, "the formula")
    if not text.lstrip().startswith(("[", "{")):
        return text
    try:
        parsed = parse_json(text, place)
    except NotJSONError:
        if text.lstrip().startswith("{"):
            raise
        return text
    if isinstance(parsed, list) or "payoff" not in parsed or set(parsed) == set(family.players):
        return parsed
    # A certificate, or the output of --json: its terms list coefficients by position.
    game = parsed.get("game")
    parameters = (game if isinstance(game, dict) else parsed).get("parameters")
    if parameters not in (None, list(family.parameters)):
        raise InputError(f"{place}: its parameters are not the family's, in the same order")
    if parsed["payoff"] is None:
        raise InputError(f"{place}: it holds no single affine formula to verify")
    return parsed["payoff"]


def show(result: "FamilyResult", *, as_json: bool, facts: dict[str, Any]) -> int:
    """Print a result, and give the exit code. `facts` join the JSON."""
    if as_json:
        print_json(_document(result) | facts)
        return _CODES[result.verdict]
    if result.verdict == "undecided":
        say(result._headline(), "bold yellow")
    else:
        say_verdict(result._headline(), bool(result))
    if (plain := result.refutation) is not None:
        say(plain._reason())
        print_table(*result._failure_table(plain))
    elif result:
        print_table(*result._table())
        if any(piece._formula is None for piece in result.pieces):
            say()
            say("The prenucleolus needs no imputation: ask for it with --pre.")
    return _CODES[result.verdict]


def _document(result: "FamilyResult") -> dict[str, Any]:
    from exactnuc.games.parametric.description import describe_formula

    certificate = result.certificate
    document: dict[str, Any] = {
        "verdict": result.verdict,
        "concept": result.concept,
        "payoff": certificate["payoff"] if certificate else describe_formula(result._claim),
        "players": list(result.game.players),
        "parameters": list(result.game.parameters),
    }
    if certificate is None:
        document["reason"] = result._headline()
    elif (plain := result.refutation) is not None:
        document |= {"at": certificate["at"], "violation": certificate["violation"]}
        if plain.violation and plain.violation.better_payoff:
            document["better_payoff"] = rational_texts(plain.violation.better_payoff)
    else:
        document["pieces"] = [
            {**_ends(piece), "where": piece._where(), "shares": piece._shares()}
            | {"payoff": describe_formula(piece._formula)}
            for piece in result.pieces
        ]
    return document


def _ends(piece: "Piece") -> dict[str, Any]:
    if len(piece._family.parameters) > 1:
        return {}
    start, end = (
        None if stop is None else rational_text(stop) for stop in (piece.start, piece.end)
    )
    return {"start": start, "end": end, "closed": list(piece.closed)}
