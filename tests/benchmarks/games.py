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


def sums(weights):
    """Each coalition's total in float64, from the empty one, in binary order."""
    totals = np.zeros(1)
    for weight in weights:
        totals = np.concatenate((totals, totals + weight))
    return totals


def market(players, generator):
    """Two goods that are worth something only in pairs."""
    left, right = generator.integers(1, 1000, (2, players)) / 100
    return np.minimum(sums(left), sums(right))


def production(players, generator):
    """A linear production game: a coalition's four resources, at the worst of five price lists."""
    prices = generator.integers(1, 90, (5, 4)) / 7
    resources = generator.integers(0, 400, (4, players)) / 10
    return np.min([sums(worths) for worths in prices @ resources], axis=0)


def energy(players, generator):
    """What households save in twelve hours, by netting their demand against their supply."""
    hours = generator.integers(-150, 250, (12, players)) / 100
    return sum(0.22 * (sums(np.abs(net)) - np.abs(sums(net))) / 2 for net in hours)


def community(players, generator):
    """One day's bills, negated, of households that share a meter. About half have solar panels."""
    sun = np.maximum(np.sin((np.arange(24) - 6) * np.pi / 12), 0) * generator.uniform(0.2, 1)
    panels = generator.uniform(2, 6, players) * (generator.random(players) < 0.5)
    nets = np.round(generator.gamma(2, 0.3, (24, players)) - np.outer(sun, panels), 3)
    return -sum(np.maximum(0.31 * sums(net), 0.08 * sums(net)) for net in nets)


def additive(players, generator):
    """No coalition gains anything, so all of them tie but for rounding."""
    return sums(generator.integers(1, 10_000, players) / 100)


def near_tie_table(family, players, seed=0):
    """The 2^n − 1 values of a game whose many ties are each broken by the rounding of floats."""
    return family(players, np.random.default_rng([players, seed]))[1:]
