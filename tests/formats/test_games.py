"""Game objects, inline games, the options, encodings and limits."""

import io
import json
import subprocess
import sys
from fractions import Fraction

import pytest

from exactnuc import Game, read_game, solve
from exactnuc.base.errors import InputError, LimitError
from exactnuc.formats import text as text_module
from exactnuc.formats.games import game_from_json, load_game
from exactnuc.formats.json.parsing import parse_json
from exactnuc.formats.text import read_text
from tests.formats.samples import BINARY, TOWNS, loaded, rows, saved, values_of

TABLE = '{"kind": "cost", "order": "size", "values": [1, 2.5, 0.25, 7, 4, 5.75, 12]}'
VOTE = "[3; 2,1,1]"
ROWS = rows("S,V", TOWNS, "+")


def test_a_json_decimal_is_exactly_what_is_typed(tmp_path):
    game = loaded(tmp_path, '{"order": "binary", "values": [0.1, 0.10000000000000001, 1e400]}').game
    assert values_of(game) == [Fraction(1, 10), Fraction(10**16 + 1, 10**17), 10**400]


def test_options_may_repeat_or_complete_the_file(tmp_path):
    result = loaded(tmp_path, TABLE, order="size", kind="cost")
    assert (values_of(result.game), result.order) == (BINARY, "size")
    assert result.summary == "Read as a cost game of 3 players (1, 2, 3), in size order."
    bare = parse_json('{"values": [1, 2.5, 0.25, 7, 4, 5.75, 12]}', "test")
    game = game_from_json(bare, None, order="size", kind="cost")
    assert (values_of(game), game.kind) == (BINARY, "cost")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TABLE, {"order": "binary"}, "--order binary contradicts"),
        (TABLE, {"kind": "profit"}, "--profit contradicts"),
        (TABLE, {"missing": 0}, "--missing has no meaning"),
        (TABLE, {"sheet": "1"}, "--sheet has no meaning"),
        (TABLE, {"kind": "gain"}, "'profit' or 'cost'"),
        ('{"kind": null, "values": [1]}', {}, "'profit' or 'cost'"),
        ('{"values":\n[NaN]}', {}, "line 2: NaN"),
        (ROWS.replace("Cork", "Kork", 1), {}, "line 3: 'Kork'"),
        (VOTE, {"kind": "cost"}, "--cost contradicts"),
        (VOTE, {"order": "size"}, "--order has no meaning"),
        (VOTE, {"missing": 0}, "--missing has no meaning"),
        ('{"type": "airport", "costs": [1, 2]}', {"kind": "profit"}, "--profit contradicts"),
        (ROWS, {"order": "size"}, "--order has no meaning"),
        (ROWS, {"missing": "none"}, "--missing: 'none' is not a number"),
        ("1 2 3", {"order": "size", "missing": 0}, "--missing has no meaning"),
        ("# cost game, size order\nc(1, 2, 3)", {"order": "binary"}, "contradicts"),
        ('{"values": [1, 2, 3,]}', {}, "line 1, column 2"),
        ('{"format": "exactnuc-certificate", "claim": "balanced"}', {}, "no game object"),
        ('{"values": [1, 1, 1], "plyers": ["a", "b"]}', {}, "no key 'plyers'"),
    ],
)
def test_what_does_not_apply_is_refused_by_name(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, text, **options)


@pytest.mark.parametrize("text", [VOTE, "[3: 2 1 1]", "[1.5; 1, 1/2, 0.5]"])
def test_a_vote_inline_or_in_a_file(tmp_path, text):
    for result in (load_game(text), loaded(tmp_path, f"# council\n{text}\n")):
        assert values_of(result.game) == [0, 0, 1, 0, 1, 0, 1]
    assert load_game(text).inputs == ()


def test_a_file_wins_over_inline_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert values_of(read_game("5")) == [5]
    saved(tmp_path, "7", "5")
    assert values_of(read_game("5")) == [7]
    for name in ("1,2,3.csv", "towns", tmp_path / "1,2,3", "."):
        with pytest.raises(InputError, match="cannot read"):
            read_game(name)


@pytest.mark.parametrize("name", ["a\0b", "\ud800", 3])
def test_what_cannot_be_a_path_is_refused(name):
    with pytest.raises(InputError):
        read_game(name)


def test_a_certificate_gives_its_game_and_lists_its_values_file(tmp_path):
    values = [mask.bit_count() ** 2 for mask in range(1, 1 << 17)]
    solve(Game.from_values(values, order="binary"), check=False).certificate.save(tmp_path / "c")
    result = load_game(tmp_path / "c")
    assert set(result.inputs) == set(tmp_path.iterdir()) and len(result.inputs) == 2
    assert result.game.value([1, 5, 17]) == 9


def test_a_family(tmp_path):
    family = {"parameters": ["t"], "corners": [[0], [1]], "values": [0, 0, "t"]}
    result = loaded(tmp_path, json.dumps(family), order="binary", kind="cost")
    assert "cost family of 2 players" in result.summary


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_on_standard_input(monkeypatch, encoding, end):
    content = ROWS.replace("\n", end).encode(encoding)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    result = load_game("-")
    assert (result.game.players, values_of(result.game)) == (TOWNS, BINARY)
    assert ("cp1252" in result.summary) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ("Москва", "Казань", "Самара")),
        ("cp932", ("とうきょう", "おおさか", "なごや")),
        ("cp949", ("서울특별시", "부산광역시", "대구광역시")),
    ],
)
def test_other_code_pages(tmp_path, encoding, names):
    result = loaded(tmp_path, rows("S;V", names, "+").encode(encoding))
    assert (result.game.players, values_of(result.game)) == (names, BINARY)
    assert encoding in result.summary


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ROWS.encode().replace("Å".encode(), b"\xc5", 1), "line 1: this is not UTF-8"),
        (ROWS.encode("utf-16")[:-1], "not UTF-16"),
        (b"1\n2\x00\n3", "line 2: there is a NUL"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), "old or encrypted Excel"),
        (b"PK\x03\x04" + bytes(50), "not a readable .xlsx"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        loaded(tmp_path, content)


def test_control_characters_never_reach_a_message(tmp_path):
    text = rows("S,V", ("A\x1b]0;x\x07", "B\x9b", "C\u202e"), "+")
    assert loaded(tmp_path, text).summary.isprintable()
    with pytest.raises(InputError) as refusal:
        loaded(tmp_path, text.partition("\n")[2])
    assert str(refusal.value).isprintable()


@pytest.mark.parametrize(
    "text",
    [
        "1e10000000",
        "[1e10000000]",
        "[1e" + "9" * 30 + "]",
        "A,1e10000000\nB,1\nAB,1",
        "1" * 20_000,
        "[" + "1" * 20_000 + "]",
        "1.0e+99999 *\n1 2 3",
        "[" * 100_000,
        "c(" * 100_000,
        '{"a":' * 100_000,
        "c(rep(0, 99999999999))",
        "c(rep(rep(rep(0, 4000), 4000), 4000))",
        "v(" + ",".join(map(str, range(40))) + ") = 1",
        "v(" + ",".join(map(str, range(4000))) + ") = 1",
    ],
    ids=lambda text: text[:20],
)
def test_limits(tmp_path, text):
    with pytest.raises(LimitError):
        loaded(tmp_path, text, missing=0 if text.startswith("v(") else None)


def test_a_very_wide_row_is_refused_without_a_search_of_its_columns(tmp_path):
    with pytest.raises(InputError):
        loaded(tmp_path, '"","x"\n"1",1\n' + "N " * 5_000 + '"2",2\n"3",3', order="size")


def test_a_large_file_is_refused_unread(tmp_path):
    with open(tmp_path / "large", "wb") as stream:
        stream.truncate(text_module.MAX_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="512 MiB"):
        read_text(tmp_path / "large")


def test_json_loads_no_heavy_reader(tmp_path):
    script = (
        "import sys, exactnuc; exactnuc.read_game(sys.argv[1]);"
        "print({'openpyxl', 'charset_normalizer', 'sympy', 'pandas'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, saved(tmp_path, TABLE)]
    assert subprocess.check_output(command, text=True) == "set()\n"
