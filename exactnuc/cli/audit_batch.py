"""exactnuc audit on a JSON Lines file: a row each, and a summary."""

import os
import re
from collections import Counter
from contextlib import nullcontext
from dataclasses import asdict, dataclass, field, replace
from difflib import get_close_matches
from fractions import Fraction
from pathlib import Path
from typing import Any, get_args

from exactnuc.base.errors import InputError, warn
from exactnuc.base.exact.rationals import decimal_text
from exactnuc.base.files import atomic_folder
from exactnuc.base.progress import listening, report
from exactnuc.base.text import counted, in_words, quoted
from exactnuc.cli.json_output import audit_json
from exactnuc.cli.loading import load_weights, refuse_shared_stdin
from exactnuc.cli.options import ProofOptions, ReadingOptions
from exactnuc.cli.output import (
    BAD_INPUT,
    FAILURE,
    NO,
    YES,
    caught_warnings,
    print_json,
    print_table,
    repeat_warnings,
    say,
    warnings_json,
)
from exactnuc.formats.games import game_from_json, load_game
from exactnuc.formats.json.parsing import parse_json
from exactnuc.formats.payoffs import payoff_from_text
from exactnuc.formats.text import place_of, read_text
from exactnuc.games.concept import PER_CAPITA, Concept
from exactnuc.games.game import Game
from exactnuc.jobs.arguments import require_one_game
from exactnuc.jobs.audit.findings import AuditVerdict, Diagnosis, save_evidence
from exactnuc.jobs.audit.judging import audit, is_wrong_as_floats

_KEYS = ("game", "payoff", "id", "concept", "order", "tolerance")
# Other keys are the user's own notes, but ignoring one of these would change the question.
_MISPLACED_KEYS = (
    *("kind", "cost", "profit", "players", "counts", "constraints", "missing", "round_values"),
    *("pre", "per_capita", "excess_weights", "algorithm", "tol", "floats"),
)
_NAMED = [Concept(pre, weights) for weights in (None, PER_CAPITA) for pre in (False, True)]
_CONCEPTS = {concept.name: concept for concept in _NAMED}
_VERDICTS = get_args(AuditVerdict)
_MOST_NAMED = 5


@dataclass(frozen=True)
class _Outcome:
    """What became of a row. It holds no game, as a file may have many large ones."""

    line: int
    identifier: str | int | None
    verdict: AuditVerdict | None  # None for a bad row
    details: dict[str, object] = field(default_factory=dict)  # the rest of its JSON
    error: str | None = None
    largest_error: Fraction | None = None
    tolerance: Fraction | None = None
    diagnoses: tuple[Diagnosis, ...] = ()
    is_wrong_as_floats: bool = False
    warnings: tuple[str, ...] = ()

    def document(self) -> dict[str, object]:
        start: dict[str, object] = {
            "line": self.line,
            "id": self.identifier,
            "verdict": self.verdict,
        }
        rest = self.details if self.error is None else {"error": self.error}
        return start | rest | {"warnings": list(self.warnings)}

    def cells(self) -> list[str]:
        amounts = (self.largest_error, self.tolerance)
        return [
            str(self.line),
            "-" if self.identifier is None else str(self.identifier),
            self.verdict or "bad",
            *("-" if amount is None else decimal_text(amount, 3) for amount in amounts),
            ", ".join(f"{found.code} {found.level or ''}".strip() for found in self.diagnoses),
        ]


def audit_rows(
    source: str,
    reading: ReadingOptions,
    options: ProofOptions,
    tolerance: Fraction | None,
    output: str | None,
    as_json: bool,
    floats: bool = False,
) -> int:
    refuse_shared_stdin(source, options.excess_weights)
    lines = _lines(source)
    weights, _ = load_weights(options.excess_weights)
    with nullcontext() if output is None else atomic_folder(output) as draft:
        folder = Path(source).parent
        batch = _Batch(folder, reading, options, weights, tolerance, floats, output, draft)
        rows: list[_Outcome] = []
        for number, line in lines:
            report("Auditing", len(rows), len(lines))
            heard: list[str] = []
            with listening(None), caught_warnings(heard.append):  # one bar for the whole file
                rows.append(replace(batch.row(number, line), warnings=tuple(heard)))
            for message in heard:
                warn(f"{place_of(source)}, line {number}: {message}")
    report("Auditing", len(rows), len(lines))
    counts: Counter[str] = Counter(row.verdict or "bad" for row in rows)
    summary = {"rows": len(rows)} | {name: counts[name] for name in (*_VERDICTS, "bad")}
    doubtful = [row.line for row in rows if row.is_wrong_as_floats]
    if doubtful:
        warn(_floats_warning(doubtful))
    if as_json:
        facts = {"ignored_keys": sorted(batch.ignored_keys), "checked": options.check}
        facts |= warnings_json()
        documents = [row.document() for row in rows]
        print_json({"rows": documents, "summary": summary, "wrong_as_floats": doubtful} | facts)
    else:
        _show(rows, summary, batch)
    for row in rows:
        if row.error is not None:
            say(f"exactnuc: {place_of(source)}, line {row.line}: {row.error}", error=True)
    if batch.has_failed:
        return FAILURE
    return BAD_INPUT if counts["bad"] else NO if counts["wrong"] else YES


def _lines(source: str) -> list[tuple[int, str]]:
    """The lines that are not blank, with their numbers."""
    is_named_so = source.lower().endswith((".jsonl", ".ndjson"))
    is_plausible = source == "-" or (
        os.path.exists(source) and not source.lower().endswith((".xlsx", ".npy"))
    )
    text = read_text(source) if is_named_so or is_plausible else ""
    # A game file given alone would otherwise be reported as one bad row for each of its lines.
    if not is_named_so and not re.search(r'^[ \t]*\{.*"payoff"', text, re.MULTILINE):
        raise InputError(
            f"PAYOFF is missing; without one, {quoted(source)} must be a JSON Lines file whose "
            'rows have "game" and "payoff"'
        )
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise InputError(f"{place_of(source)} has no rows")
    return lines


@dataclass
class _Batch:
    """What the command line says for every row, and what the rows have shown so far."""

    folder: Path
    reading: ReadingOptions
    options: ProofOptions
    weights: object
    tolerance: Fraction | None
    floats: bool
    output: str | None
    draft: Path | None  # holds the certificates until all the rows are done
    ignored_keys: set[str] = field(default_factory=set)
    has_failed: bool = False

    def row(self, number: int, line: str) -> _Outcome:
        """Whatever goes wrong stays in the row."""
        identifier = None
        try:
            row = _parsed(line)
            identifier = _identifier(row.get("id"))
            self._check_keys(row)
            given = {key: part for key, part in row.items() if part is not None}
            return self._audit(number, identifier, given)
        except InputError as error:
            message = " ".join(str(error).split())
        except Exception as error:
            self.has_failed = True
            message = f"internal failure, please report it: {type(error).__name__}: {error}"
        return _Outcome(number, identifier, None, error=message)

    def _check_keys(self, row: dict[str, Any]) -> None:
        for key in row:
            if key in _KEYS:
                continue
            if key.lower().replace("-", "_") in _MISPLACED_KEYS:
                raise InputError(f"a row cannot have {quoted(key)}; it reads {', '.join(_KEYS)}")
            close = get_close_matches(key.lower(), _KEYS, cutoff=0.8)
            if close and close[0] not in row:
                raise InputError(f"unknown key {quoted(key)}; did you mean '{close[0]}'?")
            self.ignored_keys.add(key)
        for key in ("game", "payoff"):
            if row.get(key) is None:
                raise InputError(f"the row has no '{key}'")

    def _audit(self, number: int, identifier: str | int | None, row: dict[str, Any]) -> _Outcome:
        game, order = self._game(row)
        keywords = self._keywords(row)
        payoff = row["payoff"]
        if isinstance(payoff, str):
            payoff = payoff_from_text(payoff, game.players, game.grand_value)
        found = audit(game, payoff, order=order, **keywords)
        saved = {}
        if self.output is not None and self.draft is not None:
            drafts = save_evidence(found, str(self.draft / f"line-{number}.json"))
            for role, path in drafts.items():
                saved[role] = os.path.join(self.output, os.path.basename(path))
        return _Outcome(
            number,
            identifier,
            found.verdict,
            details=audit_json(found) | {"saved": saved},
            largest_error=found.largest_error,
            tolerance=found.tolerance,
            diagnoses=found.diagnoses,
            is_wrong_as_floats=keywords["tolerance"] is None and is_wrong_as_floats(found),
        )

    def _keywords(self, row: dict[str, Any]) -> dict[str, Any]:
        """Those of `audit`: the command's options, unless the row has its own."""
        keywords: dict[str, Any] = asdict(self.options)
        keywords |= {"excess_weights": self.weights}
        if "concept" in row:
            if not isinstance(name := row["concept"], str) or name not in _CONCEPTS:
                raise InputError(f"the concept {quoted(name)} is none of {', '.join(_CONCEPTS)}")
            keywords["pre"] = _CONCEPTS[name].pre
            keywords["per_capita"] |= bool(_CONCEPTS[name].weights)
        tolerance = row.get("tolerance", self.tolerance)
        return keywords | {"tolerance": tolerance, "floats": self.floats and tolerance is None}

    def _game(self, row: dict[str, Any]) -> tuple[Game, str | None]:
        """The game, and the order in which its values were listed."""
        given, order = row["game"], row.get("order")
        if not isinstance(order, str | None):
            raise InputError(f"the order is {quoted(order)}, not the name of one")
        if isinstance(given, str):
            if "\0" in given or not os.path.isfile(self.folder / given):
                raise InputError(f"there is no game file {quoted(self.folder / given, 200)}")
            reading = replace(self.reading, order=order or self.reading.order)
            loaded = load_game((self.folder / given).absolute(), **asdict(reading))
            return require_one_game(loaded.game, "audit"), loaded.order
        if not isinstance(given, list | dict):
            raise InputError("the game must be an object, a list of values or the name of a file")
        if self.reading.sheet is not None or self.reading.range is not None:
            raise InputError("--sheet or --range needs a game in a workbook")
        own: dict[str, Any] = given if isinstance(given, dict) else {"values": given}
        if order is None and "order" not in own and isinstance(own.get("values"), list):
            order = self.reading.order
        game = game_from_json(
            given,
            self.folder,
            order=order,
            kind=self.reading.kind,
            missing=self.reading.missing,
            round_values=self.reading.round_values,
            column=self.reading.column,
            key=self.reading.key,
            quota=self.reading.quota,
        )
        return require_one_game(game, "audit"), own.get("order", order)


def _parsed(line: str) -> dict[str, Any]:
    try:
        row = parse_json(line, "the row")
    except InputError as error:
        raise InputError(str(error).replace("the row, line 1, ", "", 1)) from error
    if not isinstance(row, dict):
        raise InputError('a row is a JSON object with "game" and "payoff"')
    return row


def _identifier(given: object) -> str | int | None:
    if isinstance(given, str | None) or (type(given) is int and abs(given) < 1 << 64):
        return given
    raise InputError(
        f"the id is {quoted(given)}; use a string or a whole number of up to 19 digits"
    )


def _floats_warning(lines: list[int]) -> str:
    named = [str(line) for line in lines[:_MOST_NAMED]]
    if len(lines) > _MOST_NAMED:
        named.append(f"{len(lines) - _MOST_NAMED:,} more")
    return (
        f"{'line' if len(lines) == 1 else 'lines'} {in_words(named)} passed only because "
        "few digits were printed. A solver's 4.0 is not rounded: if the payoffs are floats as "
        "computed, pass --floats."
    )


def _show(rows: list[_Outcome], summary: dict[str, int], batch: _Batch) -> None:
    repeat_warnings()
    print_table(
        ["line", "id", "verdict", "largest error", "tolerance", "diagnosis"],
        [row.cells() for row in rows],
    )
    tally = ", ".join(f"{summary[name]:,} {name}" for name in (*_VERDICTS, "bad"))
    say()
    say(f"{counted(len(rows), 'row')}: {tally}.", "bold")
    if batch.ignored_keys:
        say(f"Keys not read: {', '.join(map(quoted, sorted(batch.ignored_keys)))}.", "dim")
    if batch.output is not None:
        say(f"Saved the certificates in {batch.output}, named by line.", "dim")
