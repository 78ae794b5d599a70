"""A game file that lists every value."""

from collections.abc import Iterator

from exactnuc.certificate import json_text
from exactnuc.exact.rationals import rational_text
from exactnuc.formats.writing import batches
from exactnuc.games.game import Game


def json_table(game: Game, order: str) -> Iterator[str]:
    """The values stay in the one file, at any size."""
    head: dict[str, object] = {"type": "table", "kind": game.kind, "players": list(game.players)}
    head["order"] = order
    if game.constraints:
        head["constraints"] = [constraint.description() for constraint in game.constraints]
    lines = [f'  "{key}": {json_text(part).strip()},\n' for key, part in head.items()]
    yield "{\n" + "".join(line.replace("\n", "\n  ").rstrip(" ") for line in lines)
    lead = '  "values": [\n    '
    for batch in batches(game, order, 8):
        yield lead + ", ".join(f'"{rational_text(value)}"' for value in batch)
        lead = ",\n    "
    yield "\n  ]\n}\n"
