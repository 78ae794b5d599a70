"""A solver's failure on a small game, as a bug report."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from exactnuc.base.exact.rationals import Vector, decimal_text, rational_texts
from exactnuc.base.files import FolderInUseError, StrPath, atomic_folder, write_files
from exactnuc.base.text import counted, printable
from exactnuc.claims.certificate import json_text
from exactnuc.games.description import describe
from exactnuc.games.game import Game
from exactnuc.jobs.audit.findings import Audit
from exactnuc.jobs.result import Result
from exactnuc.testing.solvers import Reply, Solver, SolverFault
from exactnuc.testing.values import decimal_lines, listed_values, plain_decimal

OUTCOME_WORDS: dict[SolverFault, str] = {
    "wrong": "A wrong answer",
    "crash": "A crash",
    "timeout": "A time-out",
    "unreadable": "Unreadable output",
}
_FOLDER = "stress-failure"
_SHOWN_VALUES = 127
_SHOWN_CHARACTERS = 2000


@dataclass(frozen=True, repr=False)
class StressFailure:
    """A failure, shrunk to a small game. `str` describes it.

    Attributes:
        outcome: "wrong", "crash", "timeout" or "unreadable".
        detail: One line on what happened.
        origin: The name of the game from which it was shrunk.
        game: The small game.
        payoff: The solver's shares, if it gave any.
        proof: The right answer, with its certificate.
        audit: The diagnosis and the refutation of a wrong answer, else None.
    """

    outcome: SolverFault
    detail: str
    origin: str
    game: Game
    payoff: Vector | None
    proof: Result
    audit: Audit | None
    _solver: Solver = field(compare=False)
    _reply: Reply = field(compare=False)

    def __repr__(self) -> str:
        return f"<StressFailure: {self.outcome}, {counted(len(self.game.players), 'player')}>"

    def __str__(self) -> str:
        diagnoses = self.audit.diagnoses if self.audit is not None else ()
        return "\n".join([self._facts(), *(diagnosis.message for diagnosis in diagnoses)])

    def _headline(self) -> str:
        return f"{OUTCOME_WORDS[self.outcome]} on a game of {len(self.game.players)} players"

    def _facts(self) -> str:
        values = listed_values(self.game, self._solver.order)
        shown = ", ".join(map(plain_decimal, values[:_SHOWN_VALUES]))
        rows = {
            f"values, in {self._solver.order} order": shown + ", …" * (len(values) > _SHOWN_VALUES),
            self.proof.concept: ", ".join(rational_texts(self.proof.payoff)),
        }
        if self.payoff is not None:
            rows["the solver's shares"] = ", ".join(decimal_text(x, 10) for x in self.payoff)
        width = max(map(len, rows)) + 1
        lines = [
            f"{self._headline()}, shrunk from {self.origin}: {self.detail}.",
            *(f"  {label + ':':<{width}} {text}" for label, text in rows.items()),
        ]
        return "\n".join(lines)

    def save(self, parent: StrPath = ".") -> Path:
        """Write the bug report into a new folder inside `parent`, and return that folder.

        It is named stress-failure, or stress-failure-2 and so on if that is taken.
        """
        files = {
            "input.txt": decimal_lines(listed_values(self.game, self._solver.order)),
            "game.json": json_text(describe(self.game)),
            "expected.txt": "".join(f"{share}\n" for share in rational_texts(self.proof.payoff)),
        }
        certificates = {"proof.json": self.proof.certificate.text()}
        if self.audit is not None and self.audit.refutation is not None:
            certificates["refutation.json"] = self.audit.refutation.certificate.text()
        files |= {**certificates, "report.md": self._report(list(certificates))}
        contents = {name: text.encode() for name, text in files.items()}
        return _save_in_new_folder(Path(parent), contents)

    def _report(self, certificates: list[str]) -> str:
        sections = {
            "Solver": self._solver.name,
            "What happened": self._facts(),
            "Audit": str(self.audit) if self.audit is not None else "",
            "Standard output": _abridged(self._reply.output),
            "Error output": _abridged(self._reply.log),
        }
        parts = [f"# {self._headline()}"]
        parts += [f"## {title}\n\n{_verbatim(text)}" for title, text in sections.items() if text]
        parts += [
            "## To confirm it",
            "`input.txt` has the values as the solver got them, and `expected.txt` has the "
            f"{self.proof.concept}. This checks the certificates in rational arithmetic:",
            _verbatim(f"exactnuc check {' '.join(certificates)} --game game.json"),
        ]
        return "\n\n".join(parts) + "\n"


def _abridged(text: str) -> str:
    text = text.strip()
    return text if len(text) <= _SHOWN_CHARACTERS else "…" + text[-_SHOWN_CHARACTERS:]


def _verbatim(text: str) -> str:
    """An indented block of Markdown, which no text can break out of."""
    return "\n".join(f"    {printable(line.expandtabs())}".rstrip() for line in text.splitlines())


def _save_in_new_folder(parent: Path, contents: dict[str, bytes]) -> Path:
    numbers = count(2)
    folder = parent / _FOLDER
    while True:
        if not os.path.lexists(folder):
            # Another run may take the name first.
            with suppress(FolderInUseError), atomic_folder(folder) as draft:
                write_files(draft, contents)
                return folder
        folder = parent / f"{_FOLDER}-{next(numbers)}"
