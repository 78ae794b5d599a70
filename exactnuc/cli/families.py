"""What verify and solve do differently for a family of games."""

import os
import re
from typing import Any

from exactnuc.base.exact.rationals import rational_text, rational_texts
from exactnuc.claims.claim import Json
from exactnuc.cli.json_output import violation_json
from exactnuc.cli.loading import Job
from exactnuc.cli.output import exit_code, print_json, say, show
from exactnuc.games.lookalikes import parameter_texts
from exactnuc.games.parametric.conditions import describe_where, where_text
from exactnuc.games.parametric.description import describe_formula
from exactnuc.jobs.families.result import (
    FamilyResult,
    Piece,
    family_headline,
    piece_condition,
    piece_shares,
)

_FILE_NAME = re.compile(r"[^,;\n]*\.[A-Za-z]{2,}")


def formula_from_argument(source: str) -> Any:
    """A formula typed inline or kept in a file: as text, a JSON list, or a JSON object."""
    from exactnuc.formats.json.parsing import NotJSONError, parse_json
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
    return parsed


def finish_family(job: Job, result: FamilyResult, output: str | None, as_json: bool) -> int:
    """Save and show a result."""
    saved = None if result.certificate is None else output
    if result.certificate is not None and output is not None:
        result.certificate.save(output)
    view = result.view()
    if as_json:
        print_json(_document(result) | job.facts())
    else:
        show(view)
        job.say_how_read(saved)
    if output and not saved:
        say(f"An undecided claim has no certificate, so {output} was not written.", error=True)
    return exit_code(view.answer)


def _document(result: FamilyResult) -> Json:
    document: Json = {
        "verdict": result.verdict,
        "concept": result.concept,
        "payoff": describe_formula(result.claim.formula),
        "players": list(result.game.players),
        "parameters": list(result.game.parameters),
    }
    if result.undecided is not None:
        return document | {"reason": family_headline(result)}
    if (found := result.claim.counterexample) is not None:
        if found.where:
            document["where"] = where_text(found.where, parameter_texts(result.game.parameters))
            document["inequalities"] = describe_where(found.where)
        return document | {"at": rational_texts(found.point)} | violation_json(found.refutation)
    return document | {"pieces": list(map(_piece_json, result.pieces))}


def _piece_json(piece: Piece) -> Json:
    document: Json = {}
    if len(piece.family.parameters) == 1:
        for key, stop in (("start", piece.start), ("end", piece.end)):
            document[key] = None if stop is None else rational_text(stop)
        document["closed"] = list(piece.closed)
    else:
        document["inequalities"] = describe_where(piece.where)
    return document | {
        "where": piece_condition(piece),
        "shares": piece_shares(piece),
        "payoff": describe_formula(piece.formula),
    }
