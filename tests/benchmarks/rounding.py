"""Building a game with `round_values`, beside numpy's rounding of the same floats."""

from functools import partial

import numpy as np

from exactnuc import Game
from tests.benchmarks.games import FULL_FLOATS, table
from tests.benchmarks.measuring import heading, row, timed


def against_numpy():
    floats = table(FULL_FLOATS, 20)
    heading("values", "numpy.round, ms", "from_values, ms", "ratio")
    for name, values in (
        ("17-digit floats", floats),
        ("7 decimals, so a tenth are ties", floats.round(7)),
        ("17-digit floats up to 2e9", floats * 1e6),
    ):
        floor, _ = timed(partial(np.round, values, 6), 15)
        ours, _ = timed(partial(Game.from_values, values, order="binary", round_values=6), 15)
        row(name, f"{floor * 1e3:.1f}", f"{ours * 1e3:.1f}", f"{ours / floor:.1f}×")
