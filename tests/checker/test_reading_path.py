"""The reading path in docs/checker.md lists just the functions that a small table's check runs."""

import re
import sys
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pytest

from exactnuc.checker import coalitions, load, validate, validation
from tests.checker.forging import SAMPLES

FOLDER = Path(validation.__file__).parent
PAGE = Path(__file__).parents[2] / "docs" / "checker.md"
ROW = re.compile(r"^\| `([\w/]+\.py)` \| `([\w.]+)` \| \S.* \|$", re.M)

PROOFS = [
    "proved",
    "proved-cost-game",
    "proved-with-tight-bound",
    "prenucleolus",
    "per-capita",
    "weighted",
    "constraints",
]
REFUTATIONS = [
    "refuted",
    "refuted-cost-game",
    "not-efficient",
    "out-of-bounds",
    "constraint-broken",
]


class Trace(NamedTuple):
    lines: dict  # where each function that ran starts, by file and name
    calls: set  # pairs of a caller and the function that it called


def listed(heading):
    """The file and the name of each function under a heading of the page."""
    section = PAGE.read_text(encoding="utf-8").split(f"\n### {heading}\n")[1]
    return ROW.findall(section.split("\n#")[0])


def function_of(code):
    """The file and the name of the checker's function that this code is, or lies within."""
    path = Path(code.co_filename)
    if not path.is_relative_to(FOLDER):
        return None
    return path.relative_to(FOLDER).as_posix(), code.co_qualname.partition(".<locals>")[0]


def traced(names):
    """What runs from the opening of each sample until its verdict."""
    trace = Trace({}, set())

    def record(frame, event, _):
        code = frame.f_code
        if event == "return" and code is validation.check_certificate.__code__:
            sys.setprofile(None)
        if event != "call" or not (function := function_of(code)):
            return
        if "<locals>" in code.co_qualname:
            return
        trace.lines[function] = code.co_firstlineno
        caller = frame.f_back
        while caller and not function_of(caller.f_code):
            caller = caller.f_back
        if caller:
            trace.calls.add((function_of(caller.f_code), function))

    coalitions.members_of.cache_clear()  # A remembered answer would hide the call.
    profiler = sys.getprofile()
    for name in names:
        sys.setprofile(record)
        try:
            validate(load(SAMPLES / f"{name}.json"))
        finally:
            sys.setprofile(profiler)
    return trace


def test_the_path_of_a_proof_is_what_runs():
    assert sorted(listed("A proof")) == sorted(traced(PROOFS).lines)


def test_a_refutation_adds_what_the_page_says():
    added = traced(REFUTATIONS).lines.keys() - traced(PROOFS).lines.keys()
    assert sorted(listed("What a refutation adds")) == sorted(added)


@pytest.mark.parametrize(
    ("heading", "names"), [("A proof", PROOFS), ("What a refutation adds", REFUTATIONS)]
)
def test_each_file_is_read_once_from_the_top_and_no_call_looks_ahead(heading, names):
    path, trace = listed(heading), traced(names)
    files = [file for file, _ in groupby(path, key=lambda function: function[0])]
    assert len(files) == len(set(files))
    assert path == sorted(path, key=lambda each: (files.index(each[0]), trace.lines[each]))
    place = {function: number for number, function in enumerate(path)}
    within = [call for call in trace.calls if set(call) <= place.keys()]
    assert [(caller, callee) for caller, callee in within if place[callee] > place[caller]] == []


def test_a_small_table_is_decided_in_seven_files():
    assert len({file for file, _ in traced(PROOFS + REFUTATIONS).lines}) <= 7
