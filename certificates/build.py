"""Make the gallery from exactnuc/testing/games.json: python certificates/build.py"""

from pathlib import Path
from typing import Any

from exactnuc.base.errors import InternalError
from exactnuc.base.exact.rationals import rational_texts
from exactnuc.base.files import write_text
from exactnuc.claims.certificate import json_text
from exactnuc.formats import read_game
from exactnuc.jobs.nucleolus import solve, verify
from exactnuc.testing.catalogue import source_entries

_INTRODUCTION = """\
# The gallery

Real games, each with a certificate of its nucleolus. `NAME.json` is the certificate, and
`games/NAME.json` is the game. `exactnuc check certificates/*.json` checks them all.

Where a source cites a paper, the numbers came through that source, not from the paper itself.
"""
_ENDING = """\
## Changing the gallery

This folder, with this page, is made from `exactnuc/testing/games.json`, which also holds the
regression corpus. Edit that file, and run `python certificates/build.py`.
"""


def gallery_entries() -> list[dict[str, Any]]:
    return [entry for entry in source_entries() if "title" in entry]


def readme() -> str:
    parts = [_INTRODUCTION]
    for entry in gallery_entries():
        name, shares = entry["name"], entry.get("nucleolus", ())
        lines = [f"## {name}\n", f"{entry['title']}.\n", f"- Source: {entry['source']}."]
        if 0 < len(shares) <= 15:
            each = ", for one player of each type" if "counts" in entry["game"] else ""
            lines.append(f"- Nucleolus{each}: {', '.join(shares)}.")
        if "printed" in entry:
            lines.append(
                f"- The paper's answer, as that source gives it, is {', '.join(entry['printed'])}. "
                f"`{name}-printed.json` refutes it."
            )
        parts.append("\n".join(lines) + "\n")
    return "\n".join([*parts, _ENDING])


def build(folder: Path) -> None:
    (folder / "games").mkdir(parents=True, exist_ok=True)
    for entry in gallery_entries():
        name = entry["name"]
        write_text(folder / "games" / f"{name}.json", json_text(entry["game"]))
        game: Any = read_game(folder / "games" / f"{name}.json")
        result = solve(game)
        # A family's answer is a formula, which the source does not hold.
        if "nucleolus" in entry and rational_texts(result.payoff) != entry["nucleolus"]:
            raise InternalError(f"games.json has a wrong nucleolus for {name}")
        result.certificate.save(folder / f"{name}.json")
        if "printed" in entry:
            verify(game, entry["printed"]).certificate.save(folder / f"{name}-printed.json")
    write_text(folder / "README.md", readme())


if __name__ == "__main__":
    build(Path(__file__).parent)
