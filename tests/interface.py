"""The public interface as plain data: names, arguments, attributes, flags and JSON keys."""

import inspect
import json
import re
import sys
from importlib import import_module
from pathlib import Path

import click

MODULES = ("exactnuc", "exactnuc.report", "exactnuc.testing", "exactnuc.testing.strategies")
ELSEWHERE = (
    "exactnuc.results.Step",
    "exactnuc.results.Violation",
    "exactnuc.auditing.Diagnosis",
    "exactnuc.families.Piece",
    "exactnuc.stability.Solution",
)
GAME = ["1,1,1,7,4,5,12", "--order", "size"]
FAMILY = '{"values": ["max(0, 2*t - 1)", 0, 2], "order": "binary", "parameters": {"t": [0, 1]}}'
CAPPED = (
    '{"type": "voting", "weights": [2, 1, 1], "quota": 3,'
    ' "constraints": [{"coefficients": [1, 0, 0], "relation": "<=", "value": "1/2"}]}'
)
TYPES = '{"type": "airport", "costs": [3, 9], "counts": [4, 2]}'
CASES = '{"type": "airport", "costs": ["a", "b"], "parameters": ["a", "b"], "where": ["0<=a<=b"]}'
ROWS = (
    '{"game": [1,1,1,7,4,5,12], "order": "size", "payoff": [4.5, 4.5, 3], "id": "a"}\n'
    '{"game": [1,2], "payoff": [1]}\n'
)
# In order, as the first writes the certificate that later ones read.
RUNS = {
    "solve": ["solve", *GAME, "-o", "proof.json"],
    "solve, one player": ["solve", "[5]"],
    "solve, no imputation": ["solve", "2,2,1", "--order", "binary"],
    "solve, family": ["solve", FAMILY],
    "verify, proved": ["verify", *GAME, "4,5,3"],
    "verify, unbalanced": ["verify", *GAME, "4.5,4.5,3"],
    "verify, not efficient": ["verify", *GAME, "4,5,4"],
    "verify, out of bounds": ["verify", *GAME, "0,9,3"],
    "verify, constraint": ["verify", CAPPED, "1,0,0"],
    "verify, family": ["verify", FAMILY, "1, 1"],
    "audit, exact": ["audit", *GAME, "4,5,3"],
    "audit, wrong": ["audit", *GAME, "4.5,4.5,3.0", "-o", "audit.json"],
    "audit, rows": ["audit", "rows.jsonl"],
    "check": ["check", "proof.json", "--game", *GAME],
    "check, invalid": ["check", "rows.json"],
    "check, unreadable": ["check", "absent.json"],
    "solve, rounded": ["solve", *GAME, "--round", "2"],
    "solve, counts": ["solve", TYPES],
    "solve, cases": ["solve", CASES],
    "core, non-empty": ["core", *GAME],
    "core, empty": ["core", "[2; 1,1,1]"],
    "core, inside": ["core", *GAME, "4,5,3"],
    "core, outside": ["core", *GAME, "10,1,1"],
    "core, undecided": ["core", *GAME, "--error", "2"],
    "core, within the error": ["core", *GAME, "4,5,3.5", "--error", "5%"],
    "compare": ["compare", *GAME, "equal=4,4,4", "--round", "2"],
    "balanced": ["balanced", "{1,2},{1,3},{2,3}"],
    "balanced, refuted": ["balanced", "{1,2},{1,3}"],
    "corpus": ["corpus", "corpus"],
    "stress": ["stress", "--games", "1", "--max-players", "2", "--", sys.executable, "-c", "1"],
}


def public_objects():
    found = {}
    for name in MODULES:
        module = import_module(name)
        found |= {f"{name}.{public}": getattr(module, public) for public in module.__all__}
    for name in ELSEWHERE:
        module, _, public = name.rpartition(".")
        found[name] = getattr(import_module(module), public)
    return found


def arguments(function):
    """Each as Python prints it, with a star before one that must be given by keyword."""
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + str(each.replace(annotation=each.empty))
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


def is_built_by_users(kind):
    """Nobody outside can call a constructor that needs a private argument."""
    return "__init__" in vars(kind) and not any(
        each.name.startswith("_") and each.default is each.empty
        for each in inspect.signature(kind).parameters.values()
    )


def described(thing):
    if not inspect.isclass(thing):
        return {"arguments": arguments(thing)}
    own = {*vars(thing), *getattr(thing, "__dataclass_fields__", ())}
    names = sorted(name for name in own if not name.startswith("_"))
    methods = [name for name in names if inspect.isroutine(getattr(thing, name, None))]
    methods = [name for name in methods if callable(getattr(thing, name))]  # no cached property
    return {
        "bases": [base.__name__ for base in thing.__mro__[1:-1]],
        "arguments": arguments(thing) if is_built_by_users(thing) else None,
        "attributes": [name for name in names if name not in methods],
        "methods": {name: arguments(getattr(thing, name)) for name in methods},
    }


def flags(name):
    """Each spelling of each option with its choices, and the arguments in order."""
    command = import_module(f"exactnuc.cli.{name}").command
    options = {
        spelling: "flag" if each.is_flag else list(getattr(each.type, "choices", ()))
        for each in command.params
        if isinstance(each, click.Option)
        for spelling in each.opts
    }
    positional = [
        [each.nargs, each.required] for each in command.params if isinstance(each, click.Argument)
    ]
    return {"options": options, "arguments": positional}


def key_paths(document, path=""):
    """Such as 'levels[].excess: str', for every leaf."""
    if isinstance(document, dict) and document:
        return {each for key, part in document.items() for each in key_paths(part, f"{path}.{key}")}
    if isinstance(document, list) and document:
        return {each for part in document for each in key_paths(part, f"{path}[]")}
    return {f"{path.lstrip('.')}: {type(document).__name__}"}


def outputs(run, folder):
    """The exit code and the JSON keys of each run. `folder` is the working directory."""
    (folder / "rows.jsonl").write_text(ROWS)
    (folder / "rows.json").write_text("{}")
    found = {}
    for name, (command, *rest) in RUNS.items():
        done = run(command, "--json", *rest)
        keys = sorted(key_paths(json.loads(done.out))) if done.out else []
        found[name] = {"exit": done.code, "keys": keys}
    return found


def on_the_page():
    """The words in the Python page's code spans, by line."""
    page = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    spans = [" ".join(re.findall(r"`([^`]+)`", line)) for line in page.splitlines()]
    return [set(re.findall(r"\w+", each)) for each in spans]
