"""Malformed documents, values files, and the checker's limits."""

import hashlib
import json
import os
import struct
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

from exactnuc.checker import Invalid, Unreadable, load, reading, require_valid, validate
from exactnuc.checker.accelerators import programme
from tests.checker.forging import DROP, NAMES, SAMPLES, forged, parts, step

SCHEMA = json.loads(files("exactnuc").joinpath("certificate.schema.json").read_text())
fits_schema = Draft202012Validator(SCHEMA).is_valid
PROVED = (SAMPLES / "proved.json").read_bytes()
INT64, TEXT = ((SAMPLES / f"{name}.values").read_bytes() for name in ("int64", "text"))
SMALL = [name for name in NAMES if name != "family-talmud"]


@pytest.mark.parametrize(
    ("content", "error"),
    [
        (b"", Unreadable),
        (PROVED.rstrip()[:-1], Unreadable),
        (PROVED + b"{}", Unreadable),
        (PROVED.decode().encode("utf-16"), Unreadable),
        (b'"\xff"', Unreadable),
        (b"[" * 100_000, Unreadable),
        (b"1" * 5000, Unreadable),
        (PROVED.replace(b"{", b'{"verdict": "refuted",', 1), Invalid),
        (b"[1.0]", Invalid),
        (b"[1e3]", Invalid),
        (b"[NaN]", Invalid),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_files_that_are_not_strict_json(content, error, tmp_path):
    (tmp_path / "c.json").write_bytes(content)
    with pytest.raises(error):
        load(tmp_path / "c.json")


@pytest.mark.parametrize("name", ["missing.json", ".", "nul\0"])
def test_paths_that_cannot_be_read(name, tmp_path):
    with pytest.raises(Unreadable):
        load(tmp_path / name)


@pytest.mark.parametrize("document", [None, [], "format", 1, {}])
def test_documents_that_are_not_certificates(document):
    with pytest.raises(Invalid):
        validate(document)


NOT_RATIONALS = [
    "",
    "1.0",
    "1e0",
    "+1",
    " 1",
    "1\n",
    "0_1",
    "١",
    "1/0",
    "1/00",
    "-1/-1",
    "1/",
    "/1",
]


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("text", [*NOT_RATIONALS, "1/1/1", "1/1/1/1", "--1", "1\n1"])
@pytest.mark.parametrize("path", ["game/values/0", "game/values/6", "steps/0/weights/0"])
def test_strings_that_are_not_rationals(path, text):
    document = forged("proved", {path: text})
    with pytest.raises(Invalid, match="not a rational"):
        validate(document)
    assert not fits_schema(document)


@pytest.mark.usefixtures("each_method")
def test_a_line_cannot_lend_a_slash_to_another():
    values = ["1/1/1", *(f"{value}/1" for value in (1, 7, 1, 4, 5, 12))]
    with pytest.raises(Invalid, match="not a rational"):
        validate(forged("proved", {"game/values": values}))


def test_the_longest_line_is_read(tmp_path):
    one = b"0" * (reading.MAX_DIGITS - 1) + b"1"
    longest = b"-" + one + b"/" + one
    assert validate(with_file(tmp_path, "text", longest + TEXT[1:]), folder=tmp_path)


def test_the_schema_fits_every_sample():
    Draft202012Validator.check_schema(SCHEMA)
    assert [name for name in NAMES if not fits_schema(forged(name))] == []


def misshapen(name):
    """The sample with one value of the wrong type, or with a key too many or too few."""
    optional = ("reading_order", "excess_weights", "constraints")
    yield {"extra": "1"}
    for path, value in parts(forged(name)):
        yield {path: True}
        yield {path: "1" if isinstance(value, int | list | dict) else 1}
        if isinstance(value, dict):
            yield {f"{path}/extra": "1"}
        if not path[-1].isdigit() and not path.endswith(optional):
            yield {path: DROP}


@pytest.mark.parametrize("name", SMALL)
def test_the_checker_and_the_schema_reject_every_wrong_shape(name):
    for number, changes in enumerate(misshapen(name)):
        document = forged(name, changes)
        with pytest.raises(Invalid):
            validate(document, folder=SAMPLES)
        if number % 7 == 0:  # The schema library is slow.
            assert not fits_schema(document), changes


@pytest.mark.parametrize("name", SMALL)
def test_no_list_of_numbers_may_be_longer_or_shorter(name):
    for path, value in parts(forged(name)):
        numbers = isinstance(value, list) and value and all(isinstance(v, str) for v in value)
        sized = path.endswith(("payoff", "game/values", "game/arcs", "game/skills", "between"))
        if (numbers and "skills/" not in path and "needs" not in path) or (sized and value):
            for other in value[:-1], [*value, value[-1]], [*value, "0"]:
                with pytest.raises(Invalid):
                    validate(forged(name, {path: other}), folder=SAMPLES)


@pytest.mark.parametrize(
    ("name", "path"),
    [
        *(("refuted", key) for key in ("format", "verdict", "concept", "violation/reason")),
        *(("proved", key) for key in ("game/type", "game/kind", "excess_weights")),
        ("constraints", "game/constraints/1/relation"),
        ("file-int64", "game/values_file/encoding"),
        ("family", "claim"),
        ("family", "game/order"),
    ],
)
def test_unknown_words(name, path):
    document = forged(name, {path: "other"})
    with pytest.raises(Invalid, match=path.split("/")[-1] + " must be"):
        validate(document, folder=SAMPLES)
    assert not fits_schema(document)


def with_file(folder, encoding, content):
    (folder / f"{encoding}.values").write_bytes(content)
    changes = {"game/values_file/sha256": hashlib.sha256(content).hexdigest()}
    return forged(f"file-{encoding}", changes)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize(
    ("encoding", "content", "message"),
    [
        ("int64", b"", "too few entries"),
        ("int64", INT64[:-8], "too few entries"),
        ("int64", INT64 + bytes(8), "too many entries"),
        ("int64", INT64[:-1], "ends within an entry"),
        ("int64", INT64 + b"\0", "too many entries"),
        ("int64", struct.pack("<q", 5) + INT64[8:], "step 1, Largest"),
        ("text", TEXT[2:], "too few entries"),
        ("text", TEXT + b"\n", "too many entries"),
        ("text", TEXT[:-1], "ends within an entry"),
        ("text", TEXT.replace(b"\n", b"\r\n"), "not a rational"),
        ("text", b"\xb2" + TEXT[1:], "not a rational"),
    ],
)
def test_a_wrong_values_file_with_the_right_hash(encoding, content, message, tmp_path):
    with pytest.raises(Invalid, match=message):
        validate(with_file(tmp_path, encoding, content), folder=tmp_path)


@pytest.mark.usefixtures("each_method")
def test_a_harmless_change_to_the_values_file_breaks_its_hash(tmp_path):
    document = with_file(tmp_path, "text", b"0" + TEXT)
    assert validate(document, folder=tmp_path)
    with pytest.raises(Invalid, match="another SHA-256"):
        validate(forged("file-text"), folder=tmp_path)


@pytest.mark.parametrize("name", ["", ".", "..", "../v1/text.values", "/text.values", "a\\b", "\0"])
def test_a_values_file_is_never_a_path(name):
    document = forged("file-text", {"game/values_file/name": name})
    with pytest.raises(Invalid, match="not a plain file name"):
        validate(document, folder=SAMPLES)
    assert not fits_schema(document)


@pytest.mark.parametrize("denominator", ["0", "-3", "6/2"])
def test_the_denominator_is_a_positive_whole_number(denominator):
    document = forged("file-text", {"game/values_file/denominator": denominator})
    with pytest.raises(Invalid, match="not a positive integer"):
        validate(document, folder=SAMPLES)
    assert not fits_schema(document)


@pytest.mark.parametrize("name", ["missing", "folder", "pipe", "x" * 5000, "\ud800"], ids=ascii)
def test_a_values_file_that_is_not_a_regular_file(name, tmp_path):
    (tmp_path / "folder").mkdir()
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe")
    with pytest.raises(Unreadable, match="values_file"):
        validate(forged("file-text", {"game/values_file/name": name}), folder=tmp_path)


def test_a_values_file_needs_a_folder_or_a_table():
    with pytest.raises(Unreadable, match="missing"):
        validate(forged("file-text"))
    unnamed = {"game/values_file/name": DROP, "game/values_file/sha256": DROP}
    assert validate(forged("file-text", unnamed), table=lambda: [TEXT[:5], b"", TEXT[5:]])


def test_a_symmetric_table_of_many_blocks(tmp_path):
    n = 15
    values = [2 * (mask.bit_count() > 7) for mask in range(1, 2**n)]
    arcs = [[(i + j) % n + 1 for j in range(8)] for i in range(n)]
    changes = {"payoff": ["1/15"] * n, "steps": [step("7/15", arcs, "1/8 " * n)]}

    def document():
        game = with_file(tmp_path, "int64", struct.pack(f"<{len(values)}q", *values))["game"]
        return forged("proved", changes | {"game": game | {"players": list(map(str, range(n)))}})

    assert "is the nucleolus" in validate(document(), folder=tmp_path)
    values[0b111_1111_0000_0000 - 1] = 2
    with pytest.raises(Invalid, match="step 1, Largest"):
        validate(document(), folder=tmp_path)


def players(n):
    return {"game/players": list(map(str, range(n)))}


def moving(n, **game):
    """A refutation that makes the checker ask about a structured game."""
    changes = {"payoff": ["0"] * n, "violation/direction": ["1", "-1", *["0"] * (n - 2)]}
    game |= {"kind": "profit", "players": list(map(str, range(n)))}
    return forged("voting-refuted", changes | {"game": game})


def test_the_limits_on_sizes(tmp_path, monkeypatch):
    for document, message in [
        (forged("file-text", players(31)), "30 players in a table"),
        (forged("airport", players(501)), "500 players"),
        (forged("proved", {"payoff/0": "1/" + "1" * 200_001}), "200,000 digits"),
        (with_file(tmp_path, "text", b"1" * 10**6), "bytes in a line"),
    ]:
        with pytest.raises(Unreadable, match=message):
            validate(document, folder=tmp_path)
    with pytest.raises(Invalid, match="too few entries"):
        validate(
            forged("file-text", players(30) | {"payoff": ["0"] * 30, "steps": []}), folder=SAMPLES
        )
    monkeypatch.setattr(reading, "MAX_BYTES", len(PROVED))
    assert load(SAMPLES / "proved.json")
    monkeypatch.setattr(reading, "MAX_BYTES", len(PROVED) - 1)
    with pytest.raises(Unreadable, match="bytes of JSON"):
        load(SAMPLES / "proved.json")


def test_too_many_states_and_too_many_players(monkeypatch):
    monkeypatch.setattr(programme, "MAX_STATES", 1000)
    weights = [10**7 + 2**i for i in range(23)]
    vote = {"type": "voting", "weights": list(map(str, weights)), "quota": str(sum(weights) // 2)}
    with pytest.raises(Unreadable, match="22 players in a game with over 1,000 states"):
        validate(moving(23, **vote))


def test_a_wide_frontier_is_refused_before_it_is_built():
    ends = [("s", str(k)) for k in range(40)] + [(str(k), "t") for k in range(40)]
    arcs = [{"from": tail, "to": head, "capacity": "0"} for tail, head in ends]
    with pytest.raises(Unreadable, match="states"):
        validate(moving(80, type="flow", source="s", sink="t", arcs=arcs))


def test_long_numbers_in_a_wide_layer_are_refused():
    weights = [10**7 + 3**i % 10**6 for i in range(18)] + [0] * 14
    vote = {"type": "voting", "weights": list(map(str, weights)), "quota": str(sum(weights) // 2)}
    document = moving(32, **vote)
    document["payoff"][0] = "1/1" + "0" * 100_000
    with pytest.raises(Unreadable, match="bits in a layer"):
        validate(document)


def test_the_plain_loop_refuses_what_it_could_never_finish():
    with pytest.raises(Unreadable, match="30 players in the plain loop"):
        validate(moving(31, type="voting", weights=["1"] * 31, quota="16"), plain=True)


@pytest.mark.usefixtures("each_method")
@pytest.mark.parametrize("judge", [validate, require_valid])
@pytest.mark.parametrize("digit", "0f")
def test_any_other_hash_is_refused(judge, digit):
    with pytest.raises(Invalid, match="another SHA-256"):
        judge(forged("file-int64", {"game/values_file/sha256": digit * 64}), folder=SAMPLES)
