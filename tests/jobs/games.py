"""Small games of every type and kind, each with its values from the definition."""

from fractions import Fraction

from hypothesis import strategies as st

from exactnuc import Game
from exactnuc.games.description import game_from_description
from tests.games.rules.descriptions import DESCRIPTIONS, defined_value

_NUMBERS = [
    st.integers(-3, 6),
    st.integers(-(2**63) + 1, 2**63 - 1),
    st.fractions(-5, 5, max_denominator=10**30),
    st.floats(-1e6, 1e6),
]


@st.composite
def tables(draw, most=5):
    count = 2 ** draw(st.integers(1, most)) - 1
    values = draw(st.lists(draw(st.sampled_from(_NUMBERS)), min_size=count, max_size=count))
    game = Game.from_values(values, order="binary", kind=draw(st.sampled_from(["profit", "cost"])))
    return game, [Fraction(str(value)) for value in values]


@st.composite
def rules(draw):
    description = draw(st.one_of(*DESCRIPTIONS.values()))
    game = game_from_description(description)
    return game, [defined_value(description, mask) for mask in range(1, 2 ** len(game.players))]


games = st.one_of(tables(), rules())


def as_profits(game, numbers):
    return [-number if game.kind == "cost" else number for number in numbers]
