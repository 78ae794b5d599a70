"""A statement names its game, and its fingerprint depends on the game alone."""

import hashlib
import struct
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactnuc import Game, check, checker, solve
from exactnuc.checker import Invalid, fingerprint, fingerprints, validate
from exactnuc.checker.fingerprints import widened
from exactnuc.checker.statements.text import name_text
from tests.checker.forging import DROP, NAMES, SAMPLES, forged, parts


def said(name, changes=None):
    return " ".join(validate(forged(name, changes), folder=SAMPLES).split())


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("proved", ["(4, 5, 3) is the nucleolus", "1 4 2 5 3 3", "{1, 2} 7", "plain loop"]),
        ("file-text", ["{3} 1 {1, 2} 7 {1, 3} 4"]),
        ("prenucleolus", ["is the prenucleolus"]),
        ("per-capita", ["is the per-capita nucleolus"]),
        ("weighted", ["is the weighted nucleolus", "excess weight"]),
        ("airport", ["cost game", "share cost"]),
        ("bankruptcy", ["estate of 200", "1 50 100"]),
        ("voting-rules", ["weight 1 is at least", "weight 2 is at least"]),
        ("flow", ["source sink s t", "1 19/12 s a 3"]),
        ("constraints", ["x(2) <= 4", "x(1) >= 0"]),
        ("balanced", ["on 3 players", "{1, 2}, {1, 3}", "T0: {2}, {3}, {2, 3}"]),
        ("family", ["range is 0 <= t <= 1", "max(0, -1 + 2*t)", "1/2 <= t <= 1:", "2 3/2 - t"]),
        ("family-no-imputation", ["For t < 2: no imputation", "For 2 <= t:"]),
        ("family-cuts", ["(0, 0), (1, 0), (0, 2), plus non-negative multiples of (1, 1)"]),
        ("family-refuted", ["is not the nucleolus", "at t = 1/2", "1 1 + 1/2*t"]),
    ],
)
def test_the_statement_has_the_facts(name, facts):
    assert [fact for fact in facts if fact not in said(name)] == []


@pytest.mark.parametrize("name", NAMES)
def test_a_statement_fits_the_terminal_and_has_the_fingerprint(name):
    document = forged(name)
    statement = validate(document, folder=SAMPLES)
    assert max(map(len, statement.split("\n"))) <= 78
    if "game" in document:
        assert fingerprint(document["game"], folder=SAMPLES) in statement


def test_an_end_with_no_imputation_is_closed():
    changes = {"game/rays": [["-1"]], "pieces/1": DROP, "pieces/0/corners": [["0"]]}
    assert "For t <= 0: no imputation" in said("family-no-imputation", changes)


def test_a_parameter_cannot_pass_for_a_number():
    assert "3/2 - '0'" in said("family", {"game/parameters": ["0"]})


@pytest.mark.parametrize(
    "name", ["a ", " a", "a  b", "e\u0301", "a, b", "\u0430", "a\u200b", "a\xa0b", "\x1b[2J", "'a'"]
)
def test_a_name_that_could_mislead_is_quoted_in_ascii(name):
    shown = name_text(name)
    assert shown.isascii() and shown.isprintable() and "  " not in shown
    assert shown[0] == shown[-1] == "'"
    assert shown in said("proved", {"game/players": [name, "Malmö", "New York"]})


@given(st.sets(st.text(" a'\\x20,é\u0301", max_size=4)))
def test_different_names_print_differently(names):
    assert len(set(map(name_text, names))) == len(names)


def test_the_fingerprint_is_as_the_format_page_defines_it():
    values = hashlib.sha256(struct.pack("<7q", 1, 1, 7, 1, 4, 5, 12)).hexdigest()
    text = (
        '{"constraints":[],"denominator":"1","encoding":"int64","kind":"profit",'
        f'"players":["1","2","3"],"sha256":"{values}","type":"table"}}'
    )
    assert fingerprint(forged("proved")["game"]) == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize("in_bulk", [False, True])
@pytest.mark.parametrize("denominator", [1, 6, 35, 2**64 + 1])
@pytest.mark.parametrize(("encoding", "letter"), [("int8", "b"), ("int32", "i"), ("int64", "q")])
def test_a_fingerprint_ignores_the_encoding(encoding, letter, denominator, in_bulk, monkeypatch):
    if in_bulk:
        monkeypatch.setattr(fingerprints, "MAX_DECODED_PLAYERS", 0)
    entries = [0, -4, 2, 126, 8, 6, 12]
    game = forged("proved", {"game/values": DROP})["game"]
    written = game | {"values": [f"{3 * entry}/{3 * denominator}" for entry in entries]}
    stored = game | {"values_file": {"encoding": encoding, "denominator": str(denominator)}}
    content = struct.pack(f"<7{letter}", *entries)
    assert fingerprint(stored, table=lambda: [content]) == fingerprint(written)


@pytest.mark.parametrize("letter", "bhi")
@pytest.mark.parametrize("has_negatives", [False, True])
def test_narrow_entries_are_widened_with_their_signs(letter, has_negatives):
    width = struct.calcsize(f"<{letter}")
    top = 2 ** (8 * width - 1)
    entries = [0, 1, top - 1, top // 256 + 127] + [-1, -top, 1 - top] * has_negatives
    narrow, wide = (struct.pack(f"<{len(entries)}{each}", *entries) for each in (letter, "q"))
    assert widened(narrow, width) == wide


def test_a_fingerprint_compares_the_hash(monkeypatch):
    monkeypatch.setattr(fingerprints, "MAX_DECODED_PLAYERS", 0)
    changes = {"game/values_file/sha256": "0" * 64, "game/values_file/denominator": "1"}
    with pytest.raises(Invalid, match="another SHA-256"):
        fingerprint(forged("file-int64", changes)["game"], folder=SAMPLES)


@pytest.mark.parametrize(
    "name", ["constraints", "voting-rules", "bankruptcy", "airport", "skill", "flow", "family-cuts"]
)
def test_every_number_and_name_counts_in_a_fingerprint(name):
    original = fingerprint(forged(name)["game"])
    for path, value in parts(forged(name)["game"], "game/"):
        if isinstance(value, str) and not path.endswith(("type", "kind", "order", "relation")):
            assert fingerprint(forged(name, {path: "77"})["game"]) != original, path
            if value[-1].isdigit() and "players" not in path:
                number = Fraction(value)
                unreduced = f"{2 * number.numerator}/{2 * number.denominator}"
                assert fingerprint(forged(name, {path: unreduced})["game"]) == original, path


def test_the_statement_names_the_method(run, tmp_path):
    certificate = solve(Game.voting([3, 2, 2, *[1] * 8], 8)).certificate
    assert "dynamic programme" in check(certificate).message
    assert "plain loop" in check(certificate, plain=True).message
    certificate.save(tmp_path / "c.json")
    assert "plain loop" in run("check", "--plain", str(tmp_path / "c.json")).out


def test_a_solve_builds_no_statement(monkeypatch):
    monkeypatch.delattr(f"{checker.__name__}.statements.statement")
    assert solve(Game.voting([2, 1, 1], 3)).payoff == (1, 0, 0)


@pytest.mark.parametrize("name", ["constraints", "constraint-broken"])
def test_constraints_are_named_before_the_verdict(name):
    assert "constraints" in said(name).partition("nucleolus")[0]
