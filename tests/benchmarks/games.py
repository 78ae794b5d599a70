"""The benchmark's eight families. The first five are those of Benedek, Fliege and Nguyen."""

import numpy as np

FAMILIES = {
    1: "random up to 100·size",
    2: "random up to 50n",
    3: "0 or 1, large coalitions",
    4: "random up to n",
    5: "weighted vote",
    6: "simple majority",
    7: "15-digit decimals",
    8: "17-digit floats",
}
FULL_FLOATS = 8


def block(family, players, start, stop, generator):
    """The values of the coalitions from `start` up to `stop`, as bit masks."""
    coalitions = np.arange(start, stop)
    sizes = np.bitwise_count(coalitions).astype(np.int64)
    grand = sizes == players
    if family == 1:
        values = generator.integers(1, 100 * sizes + 1)
        values[grand] = generator.integers(100 * (players - 2), 100 * players + 1)
    elif family == 2:
        values = generator.integers(1, 50 * players + 1, len(sizes))
    elif family == 3:
        values = ((sizes >= players - 2) & (generator.random(len(sizes)) < 0.9) | grand) * 1
    elif family == 4:
        values = generator.integers(1, players + 1, len(sizes))
    elif family == 5:
        heavy = (players - 3) // 2
        weights = sizes + (heavy - 1) * np.bitwise_count(coalitions & 31).astype(np.int64)
        values = (weights >= 4 * heavy + players - 4) * 1
    elif family == 6:
        values = (2 * sizes > players) * 1
    else:
        values = 100 * sizes * np.where(grand, 1, generator.random(len(sizes)))
        if family == 7:
            values = np.array([f"{value:.15g}" for value in values.tolist()], dtype=float)
    values[sizes == 1] = 0
    return values


def table(family, players, seed=0, out=None):
    """The 2^n − 1 values in binary order, made in blocks so that `out` may be a mapped file."""
    generator = np.random.default_rng([family, players, seed])
    if out is None:
        out = np.empty((1 << players) - 1, dtype=float if family >= 7 else np.int64)
    for start in range(1, 1 << players, 1 << 22):
        stop = min(start + (1 << 22), 1 << players)
        out[start - 1 : stop - 1] = block(family, players, start, stop, generator)
    return out
