"""Names that look alike are warned of, and never printed alike."""

import html
import json
import re
import warnings
from itertools import combinations

import pytest

from exactnuc import Family, Game, audit, is_balanced, solve, verify
from exactnuc.base.errors import LookalikeWarning
from exactnuc.games.lookalikes import name_texts
from exactnuc.report import proof_text
from exactnuc.report.pictures.style import player_labels

pytestmark = pytest.mark.filterwarnings("ignore::exactnuc.errors.LookalikeWarning")

# Two names, and how each is printed beside the other.
TWINS = [
    ("a", "a ", "a", r"'a\x20'"),
    ("a b", "a  b", "a b", r"'a\x20 b'"),
    ("a b", "a\u00a0b", "a b", r"'a\xa0b'"),
    ("\u00e9", "e\u0301", r"'\xe9'", r"'e\u0301'"),
    ("cop", "\u0441\u043e\u0440", "cop", r"'\u0441\u043e\u0440'"),
    ("I", "\u0406", "I", r"'\u0406'"),
    ("\u0391", "\u0410", r"'\u0391'", r"'\u0410'"),
    ("ab", "a\u200bb", "ab", r"'a\u200bb'"),
    ("a", "a\ufe0f", "a", r"'a\ufe0f'"),
    ("fi", "\ufb01", "fi", r"'\ufb01'"),
    ("\u0643", "\u06a9", r"'\u0643'", r"'\u06a9'"),
    ("l", "\u05d5", "l", r"'\u05d5'"),
]


def shown(result):
    return html.unescape(result._repr_html_())


def pair(*players):
    return Game.from_values([1, 2, 5], order="binary", players=players)


def path(first, second):
    return Game.flow("s", "t", [("s", first, 1), (second, "t", 1)])


def family(*parameters):
    values = [0, 0, [0] + [1] * len(parameters)]
    return Family.from_values(values, order="binary", parameters=dict.fromkeys(parameters, (0, 1)))


@pytest.mark.parametrize(("first", "second", "one", "other"), TWINS)
def test_twins_are_printed_apart(first, second, one, other):
    game = pair(first, second)
    assert name_texts(game.players) == player_labels(game.players) == [one, other]
    for result in (solve(game), audit(game, [0, 5]), is_balanced([[first], [second]])):
        assert one in shown(result) and other in shown(result)
    for subject in (game, path(first, second), family(first, second)):
        assert other in proof_text(solve(subject), markup="md")
    assert f"Player {other} gets" in shown(verify(game, [5, 0]))


@pytest.mark.parametrize("twins", [twins[:2] for twins in TWINS])
@pytest.mark.parametrize("build", [pair, path, family, lambda *both: Game.skill([both], [])])
def test_twins_are_warned_of_at_the_callers_line(build, twins):
    with pytest.warns(LookalikeWarning, match="look alike") as caught:
        build(*twins)
    assert caught[0].filename == __file__


def test_honest_names_are_left_alone():
    names = [
        "I",
        "l",
        "1",
        "O",
        "0",
        "rn",
        "m",
        "Malmö",
        "Malmo",
        "Москва",
        "北京",
        "R&D 2",
        "d'Or",
    ]
    with warnings.catch_warnings(action="error"):
        Game.airport(range(len(names)), players=names)
    assert name_texts(names) == names


def test_a_name_never_passes_for_a_list_or_for_another_in_quotes():
    with pytest.warns(LookalikeWarning, match="looks like a list of skills"):
        game = Game.skill([["a, b"], ["a", "b"], ["none"], [], [""]], [(["a", "b"], 1)])
    rows = re.findall(r"^\| \d \| (.*) \|$", proof_text(solve(game), markup="md"), flags=re.M)
    assert rows[:5] == ["`'a, b'`", "a, b", "`'none'`", "none", "`''`"]
    assert len(set(name_texts(["a ", r"'a\x20'", "a\n", r"a\n", r"a\x0a"]))) == 5


MERGED_BY_FONTS = ["北京", "背景", "[BeiJing]", "Москва", "[Moskva]", "\u0219", "\u015f", "x"]


def test_transliteration_merges_no_names():
    game = Game.airport(range(1, 9), players=MERGED_BY_FONTS)
    source = proof_text(solve(game), fragment=True)
    cells = re.findall(r"^\d\s&\s([^&]*)&", source[: source.index("The result")], flags=re.M)
    assert len(set(cells)) == len(cells) == 8


@pytest.mark.parametrize(
    "names", [*combinations(MERGED_BY_FONTS[:3], 2), ["W" * 30 + "1", "W" * 30], ["1", "player 1"]]
)
def test_a_picture_merges_no_names(names):
    assert len(set(player_labels(names))) == 2


def test_a_parameter_never_passes_for_a_number():
    certificate = solve(family("t")).certificate
    certificate["game"]["parameters"] = ["0"]
    assert "by the name `'0'`" in proof_text(certificate, markup="md")
    assert "by the name {'0'}" in " ".join(proof_text(certificate).split())
    assert "'a+b'/2" in shown(solve(family("a+b")))


def test_the_command_warns_once_on_standard_error(run):
    game = {"players": ["a", "\u0430"], "order": "binary", "values": [1, 2, 5]}
    done = run("solve", "-", "--json", stdin=json.dumps(game))
    assert (done.code, json.loads(done.out)["players"]) == (0, game["players"])
    (line,) = done.err.splitlines()
    assert line.startswith("exactnuc: warning:") and r"'\u0430'" in line
