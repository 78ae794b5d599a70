"""A weighted vote as papers write it: [3; 2, 1, 1]."""

import re

from exactnuc.formats.contents import ParsedJSON, ReadContext
from exactnuc.formats.numerals import ascii_signs, plain_numerals

_VOTE = re.compile(r"\s*+\[([^\[\];:,]++)[;:]([^\[\];:]++)\]\s*+")


def read_vote(text: str, context: ReadContext) -> ParsedJSON | None:
    vote = _VOTE.fullmatch(text) if context.players is None else None
    if vote is None:
        return None
    weights = re.split(r"\s*,\s*|\s+", ascii_signs(vote[2]).strip())
    quota, *weights = plain_numerals([vote[1].strip(), *weights], lambda _: "the vote", context)
    return ParsedJSON({"type": "voting", "quota": quota, "weights": weights})
