import json
from fractions import Fraction

import pytest

from exactnuc.base.errors import InputError
from tests.formats.samples import BINARY, BY_SIZE, MEMBERS, TOWNS, flags, loaded, rows, values_of

COMMAS = [value.replace(".", ",") for value in BY_SIZE]
FIXED = [f"{float(value):.2f}".replace(".", ",") for value in BY_SIZE]
LABELS = ["1", "2", "3", "12", "13", "23", "123"]
PLUS = rows("S,V", TOWNS, "+")


def indexed(text):
    return "".join(f"{k},{line}\n" for k, line in enumerate(text.splitlines()))


NUMBERED = {
    "quoted": "coalition,value\n" + rows('"S",V'),
    "no header": rows('"S",V'),
    "unquoted braces": rows("{S},V"),
    "members in cells": rows("S,V"),
    "members in cells, header": "coalition,value\n" + rows("S,V"),
    "members between spaces": rows("S V", joiner=" "),
    "spaces in a cell": rows("S,V", joiner=" "),
    "digits": rows("S,V", joiner=""),
    "digits, spaces": rows("S V", joiner=""),
    "digits and 0": "0 0\n" + rows("S V", joiner=""),
    "digits, other header": "Gruppe;Ersparnis\n" + rows("S;V", joiner="", values=COMMAS),
    "commas, then a space": rows("S V"),
    "braces, then a space": "{} 0\n" + rows("{S} V", joiner=", "),
    "brackets, then a space": rows("[S] V", joiner=", "),
    "tuples": rows('"(S,)",V', joiner=", "),
    "dashes": rows("S\tV", joiner="-"),
    "semicolons in labels": rows("S,V", joiner=";"),
    "decimal commas": "Title\r\n\r\nS;v(S)\r\n" + rows("S;V", values=COMMAS),
    "decimal commas, no header": rows("S;V", values=COMMAS),
    "quoted decimal commas": rows('"S","V"', values=COMMAS),
    "a space, then decimal commas": rows("S V", joiner="+", values=FIXED),
    "declared separator": "sep=;\n" + rows("S;V"),
    "value first": "value,coalition\n" + rows('V,"S"'),
    "Markdown": "| S | v(S) |\n|---|---:|\n" + rows("| {S} | V |"),
    "backwards": "".join(reversed(rows('"S",V').splitlines(keepends=True))),
    "repeated": rows('"S",V') + '"2,1",7.0\n',
    "equations": "v(∅) = 0\n" + rows("v({S}) = V"),
    "equations, digits": "The game:\nn = 3\n" + rows("v(S)=V;", joiner=""),
    "equations, decimal commas": rows("v(S) = V", values=COMMAS),
    "equations in a line": ", ".join(rows("v(S) = V").split("\n")).replace("1,2,3", "N"),
    "colons": rows("S: V"),
    "across": "\t".join(LABELS) + "\n" + "\t".join(BY_SIZE),
    "across, corner": "S," + ",".join(LABELS) + "\nv(S)," + ",".join(BY_SIZE),
    "dict": "v = {\n(): 0,\n" + rows("  (S,): V,  # note") + "}",
    "dict in a line": "{" + rows("frozenset({S}): V,").replace("\n", " ") + "}",
    "Julia": "Dict(" + rows("[S] => V,") + ")",
    "Mathematica": "<|" + rows("{S} -> V,") + "|>",
    "JSON": "{" + rows('"S": V,')[:-2] + "}",
    "JSON, trailing comma": "// game\n{" + rows('"[S]": "V",') + "}",
    "JSON pairs": "[" + rows("[[S], V],")[:-2] + "]",
    "JSON records": "[" + rows('{"coalition": [S], "value": V},')[:-2] + "]",
    "JSON game": '{"kind": "profit", "values": {' + rows('"S": V,')[:-2] + "}}",
    "flags, no header": flags("F,V"),
    "flags, empty set": "0 0 0 0\n" + flags("F V", " "),
    "flags, numbered": "1,2,3,gain\n" + flags("F,V"),
    "flags, numbered and value": "1,2,3,value\n" + flags("F,V"),
}
NAMED = {
    "plus": "Coalition,Value\n" + PLUS,
    "spaced plus": rows("S\tV", TOWNS, " + "),
    "one space": rows("S V", TOWNS, "+"),
    "aligned": "coalition    value\n" + rows("S    V", TOWNS, ", "),
    "ampersand": rows("S;V", TOWNS, " & "),
    "and": rows("S;V", TOWNS, " and "),
    "slash": rows("S;V", TOWNS, "/"),
    "reprs": rows("\"('S',)\",V", TOWNS, "', '"),
    "dict": "{" + rows("('S',): V,", TOWNS, "', '") + "}",
    "metadata": "Exported,2024-05-01\nRows,7\n\ncoalition,value\n,EUR\n" + PLUS + ",,\n",
    "total": "coalition,value\n" + PLUS + "Total,32.5\n",
    "index": ",coalition,value\n" + indexed(PLUS),
    "more columns": "coalition,size,value,note\n" + rows("S,2,V,ok", TOWNS, "+"),
    "value first, no header": rows("V,S", TOWNS, "+"),
    "decomposed accent": PLUS.replace("Å", "A\u030a", 2),
    "flags": "Åby,Mill End,Cork,value\n" + flags("F,V"),
    "flags, index": ",Åby,Mill End,Cork,v\n" + indexed(flags("F,V", yes="True", no="False")),
    "crosses": "worth;Åby;Mill End;Cork\n" + flags("V;F", ";", "x", ""),
}


@pytest.mark.parametrize("form", NUMBERED)
def test_numbered_players(tmp_path, form):
    game = loaded(tmp_path, NUMBERED[form]).game
    assert (game.players, values_of(game), game.kind) == (("1", "2", "3"), BINARY, "profit")


@pytest.mark.parametrize("form", NAMED)
def test_named_players(tmp_path, form):
    game = loaded(tmp_path, NAMED[form]).game
    assert (game.players, values_of(game), game.kind) == (TOWNS, BINARY, "profit")


@pytest.mark.parametrize(
    ("names", "joiner"),
    [
        ("012", "|"),
        ("012", ""),
        ("TVA", ""),
        ("CSN", ""),
        (("P1", "P2", "P3"), ""),
        (("2", "10", "11"), ","),
        (("R&D", "Sales, North", "Costa"), "+"),
        (("Rhône-Alpes", "Côte d'Or", "N"), "+"),
        (("value", "Total", "type"), "+"),
    ],
)
@pytest.mark.parametrize("header", ["", "coalition\tvalue\n"])
def test_awkward_names(tmp_path, names, joiner, header):
    game = loaded(tmp_path, header + rows("S\tV", names, joiner)).game
    assert (game.players, values_of(game)) == (tuple(names), BINARY)


def test_a_simple_game_has_flags_for_values(tmp_path):
    wins = ["0", "0", "0", "1", "1", "0", "1"]
    for header in ("", "A,B,C,wins\n", "a,b,c,v\n"):
        game = loaded(tmp_path, header + flags("F,V", values=wins)).game
        assert values_of(game) == [0, 0, 1, 0, 1, 0, 1]


def test_a_name_that_ends_in_a_number_is_no_decimal_comma(tmp_path):
    names = ("Plant 1", "Plant 2", "Plant 3")
    game = loaded(tmp_path, rows("S,V", names, "+", list("1234567"))).game
    assert (game.players, values_of(game)) == (names, [1, 2, 4, 3, 5, 6, 7])
    with pytest.raises(InputError, match="may be a decimal one"):
        loaded(tmp_path, "A 12,0\nAB 9,75", missing=0)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0 1 10.0\n1 1 11", [0, 10, 11]),
        ("0|1\t12\n1\t1", [0, 1, 12]),
        ("1,0,2\n0,1,1\n1,1,0", [2, 1, 0]),
    ],
)
def test_few_rows_are_not_read_across(tmp_path, text, values):
    assert values_of(loaded(tmp_path, text, missing=0).game) == values


def test_equations_in_a_chain(tmp_path):
    text = "v(1) = v(2) = v(3) = 0, v(12) = v(13) = 1/2; v(23) = 1 v(123) = 2"
    half = Fraction(1, 2)
    assert values_of(loaded(tmp_path, text).game) == [0, 0, half, 0, half, 1, 2]


@pytest.mark.parametrize(
    "text",
    [
        "A+B,7\nA+C,4\nA+B+C,12\n",
        "coalition,value\nAB,7\nAC,4\nABC,12\n",
        "12 7\n13 4\n123 12\n",
        "1,2;7\n1,3;4\n1,2,3;12\n",
        "A,B,C,value\n1,1,0,7\n1,0,1,4\n1,1,1,12\n",
        '{"1,2": 7, "1,3": 4, "1,2,3": 12}',
        "v(12) = 7, v(13) = 4, v(N) = 12",
    ],
)
def test_a_missing_coalition_is_named_unless_it_is_given_a_value(tmp_path, text):
    with pytest.raises(InputError, match=r"no value for \{[A1]\}.*--missing 0"):
        loaded(tmp_path, text)
    result = loaded(tmp_path, text, missing="0")
    assert values_of(result.game) == [0, 0, 7, 0, 4, 0, 12]
    assert "4 missing taken as 0" in result.summary


@pytest.mark.parametrize("missing", [None, 0])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A,1\nB,2\nA+B,5\nB+A,6\n", "{A, B} is '5' on line 3, but '6' on line 4"),
        ('{"1": 1,\n"1": 2}', "on lines 1 and 2"),
        ("{(1,): 1,\n(2,): 1,\n(1,): 2}", "on line 1, but '2' on line 3"),
        ("coalition,value\nA,n/a\nB,2\nA+B,5\n", "line 2: 'n/a' is not a number"),
        ("A,n/a\nB,2\nA+B,5\n", "line 1: 'n/a' is not a number"),
        ("A,\nB,2\nA+B,5\n", "line 1: the value is empty"),
        ("A\nB,2\nA+B,5\n", "line 1: the value is empty"),
        ("v(A) = ?\nv(B) = 2\nv(A,B) = 5\n", "line 1: '?' is not a number"),
        ("North: not known\nMill: 2\nNorth+Mill: 5\n", "line 1: 'not known' is not a number"),
        ("A,1\nB,2\nA+B,5\n,3\n", "empty coalition is worth 0"),
        ("∅,3\nA,1\nB,2\nA+B,5\n", "empty coalition is worth 0"),
        ("v(AB) = 7, v(AC) = 4, v(N) = 12", "'N' is not a coalition"),
        ("A,1\nB,2\nA+A,5\n", "'A' appears twice"),
        ("A,1\nB,2\nA++B,5\n", "empty name"),
        ("Cork,1\nMill,2\ncork+Mill,5\n", "is 'cork' the player 'Cork'?"),
        ("coalition,value\nA,1\nB,2,5\nA+B,5\n", "line 3: '5' follows the value"),
        ("coalition,2023,2024\nA,1,2\nB,2,2\nA+B,5,6\n", "2 columns could hold the values"),
        ("S,cost,saving\nA,1,2\nB,2,2\nA+B,5,6\n", "'cost', 'saving'"),
        ("A;1.250\nB;2\nA+B;5.000\n", "may be 1250 or 1.250"),
        ("S,value\n01,1\n10,2\n11,5\n", "at which end player 1 is"),
        ("S,value\n1,1\n2,2\n3,5\n", "only count the rows"),
        ("S,value\nNorth,1\nMill,2\nDam,5\n", "no label names two players"),
        ("A,B,value\n1,0,1\n0,2,2\n1,1,5\n", "game.txt"),
        ("A,A,value\n1,0,1\n0,1,2\n1,1,5\n", "'A' appears 2 times"),
        ("S;v\n1;1\n2;2\n3;1\n1.2;5\n1,3;4\n2,3;4\n1,2,3;9", "'1.2' is not a coalition"),
        ('{"1": 1, "2": null, "1,2": 3}', "key '2': null is not a number"),
        ('{"1": 1, "2": NaN, "1,2": 3}', "NaN"),
    ],
)
def test_doubtful_rows_are_refused_with_their_cause(tmp_path, text, message, missing):
    with pytest.raises(InputError) as refusal:
        loaded(tmp_path, text, missing=missing)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("coalition,cost\n" + PLUS, None),
        ("coalition,Total Cost (EUR)\n" + PLUS, None),
        ("Koalition;Gesamtkosten\n" + rows("S;V"), None),
        ("Costs by group\ncoalition,value\n" + PLUS, None),
        ("coalition,value\n,cost in EUR\n" + PLUS, None),
        ("S,c(S)\n" + PLUS, None),
        ("Åby,Mill End,Cork,cost_eur\n" + flags("F,V"), None),
        (rows("c({S}) = V"), None),
        ("cost = {" + rows("(S,): V,") + "}", None),
        (json.dumps([{"S": s, "cost": v} for s, v in zip(MEMBERS, BY_SIZE, strict=True)]), None),
        ("cost\n" + "\n".join(BY_SIZE), "size"),
        ("# a cost game\n" + " ".join(BY_SIZE), "size"),
        (f"jointCosts <- c({', '.join(BY_SIZE)})", "size"),
        ("costs =\n\n" + " ".join(BY_SIZE), "size"),
    ],
)
def test_costs_are_never_read_as_profits_in_silence(tmp_path, text, order):
    with pytest.raises(InputError, match=r"--cost.*--profit"):
        loaded(tmp_path, text, order=order)
    for kind in ("cost", "profit"):
        game = loaded(tmp_path, text, order=order, kind=kind).game
        assert (game.kind, values_of(game)) == (kind, BINARY)


def test_a_player_is_no_heading(tmp_path):
    assert loaded(tmp_path, "Cost,Costa Rica,C,value\n" + flags("F,V")).game.kind == "profit"


def test_thousands_in_a_comma_separated_file_are_reported(tmp_path):
    result = loaded(tmp_path, 'A,950\nB,"1,200"\nA+B,"2,400"\n')
    assert values_of(result.game) == [950, 1200, 2400]
    assert "thousands" in result.summary
