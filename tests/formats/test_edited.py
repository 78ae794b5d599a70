"""Take a good file, and add, rename or move one row.

The result is what a person would read, a warning, or a refusal. Each edit states what a person
would read, or None where they would have to ask.
"""

import json
from fractions import Fraction
from itertools import combinations

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactnuc import Game, read_game
from exactnuc.base.errors import InputError
from exactnuc.formats.payoffs import load_payoff
from tests.formats.samples import heard

NAMES = ["Ann", "Bob", "Cork", "Mill End"]
# Each could be a player, and each looks like something else.
STRANGERS = [
    "Max",
    "Count",
    "Min",
    "City of New York",
    "#Red",
    "Total Energies",
    "All Stars",
    "Dam",
]
HEADER = ("name", "value")
LAYOUTS = ("csv", "semicolons", "markdown", "json")
EXAMPLES = settings(max_examples=150)


def written(rows, layout):
    if layout == "json":
        return json.dumps(dict(row for row in rows if row != HEADER))
    template = {"csv": "{},{}\n", "semicolons": "{};{}\n", "markdown": "| {} | {} |\n"}[layout]
    return "".join(template.format(*row) for row in rows)


def numbers(count):
    """Far enough apart that no number is another, or a figure of the others, by chance."""
    powers = st.permutations([11 * 3**k + 5 for k in range(count)])
    return powers.map(lambda drawn: drawn[:count])


@st.composite
def edited(draw, rows, summaries):
    """The file's rows after one edit, and those of them that a person would take for data."""
    edit = draw(st.sampled_from(["summary", "wrong summary", "stranger", "rename", "move"]))
    lines, meant = [HEADER, *rows], dict(rows)
    position = draw(st.integers(1, len(lines) - 1))
    if edit == "summary":
        label, number = draw(st.sampled_from(summaries))
        lines.insert(draw(st.sampled_from([1, position, len(lines)])), (label, number))
    elif edit == "wrong summary":
        lines.insert(draw(st.integers(1, len(lines))), (draw(st.sampled_from(summaries))[0], 10**9))
        meant = None
    elif edit == "stranger":
        row = (draw(st.sampled_from(STRANGERS)), draw(st.sampled_from([0, 9, 10**9])))
        lines.insert(draw(st.integers(1, len(lines))), row)
        meant = dict(lines[1:])
    elif edit == "rename":
        lines[position] = (draw(st.sampled_from(STRANGERS)), lines[position][1])
        meant = dict(lines[1:])
    else:
        lines.insert(draw(st.integers(0, len(lines) - 1)), lines.pop(position))
    return lines, meant


def silent_reading(read, *arguments, **options):
    """None after a warning or a refusal."""
    try:
        result, warned = heard(read, *arguments, **options)
    except InputError:
        return None
    return None if warned else result


@EXAMPLES
@given(
    st.data(), st.integers(2, 4), st.sampled_from([*LAYOUTS, "frame"]), st.sampled_from([None, 0])
)
def test_a_table_of_coalitions(data, size, layout, missing):
    labels = ["+".join(s) for k in range(size) for s in combinations(NAMES[:size], k + 1)]
    values = data.draw(numbers(len(labels)))
    summaries = [("Total", sum(values)), ("Going alone", sum(values[:size])), ("nobody", 0)]
    lines, meant = data.draw(edited(list(zip(labels, values, strict=True)), summaries))
    if layout == "frame":
        frame = pd.DataFrame([line for line in lines if line != HEADER], columns=HEADER)
        game = silent_reading(Game.from_mapping, frame, missing=missing)
    else:
        game = silent_reading(read_game, written(lines, layout), missing=missing)
    if game is not None:
        assert meant is not None
        players = {name for label in meant for name in label.split("+")}
        assert set(game.players) == players
        assert missing is not None or len(meant) == 2 ** len(players) - 1
        assert all(game.value(label.split("+")) == value for label, value in meant.items())


@EXAMPLES
@given(st.data(), st.integers(2, 4), st.sampled_from(LAYOUTS))
def test_a_file_of_seats(data, size, layout):
    seats = data.draw(numbers(size))
    total = sum(seats)
    summaries = [("Total seats", total), ("All parties", total), ("Majority", total // 2 + 1)]
    lines, meant = data.draw(edited(list(zip(NAMES, seats, strict=False)), summaries))
    game = silent_reading(read_game, written(lines, layout), quota="majority")
    if game is not None:
        weights = game.characteristic.keys()["weights"]
        assert dict(zip(game.players, weights, strict=True)) == meant


@EXAMPLES
@given(st.data(), st.integers(2, 4), st.sampled_from(LAYOUTS))
def test_a_payoff(data, size, layout):
    shares = data.draw(numbers(size))
    total = sum(shares)
    summaries = [("Total", total), ("grand_coalition", total), ("Sum of shares", total)]
    lines, meant = data.draw(edited(list(zip(NAMES, shares, strict=False)), summaries))
    payoff = silent_reading(load_payoff, written(lines, layout), NAMES[:size], total=total)
    if payoff is not None:
        # Beside a share for each player, a wrong total is still no share.
        meant = meant or {name: number for name, number in lines if name in NAMES}
        assert dict(zip(NAMES, map(Fraction, payoff.shares), strict=False)) == meant


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_files_are_good_before_the_edit(layout):
    text = written([HEADER, ("Ann", 16), ("Bob", 38)], layout)
    assert silent_reading(read_game, text, quota="majority").players == ("Ann", "Bob")
    assert silent_reading(load_payoff, text, NAMES[:2], total=54).shares == ("16", "38")
    text = written([HEADER, ("Ann", 16), ("Bob", 38), ("Ann+Bob", 104)], layout)
    assert silent_reading(read_game, text).value(["Ann", "Bob"]) == 104
