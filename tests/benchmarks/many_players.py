"""Games of hundreds of players: closed forms to prove, and lists of coalitions to solve.

Each game is solved once, in a fresh process with one thread. Times are CPU seconds, from the
game's constructor on.
"""

import random
import time
from operator import mul

import numpy as np

from tests.benchmarks.measuring import heading, mebibytes, require, row
from tests.benchmarks.structured import with_one_thread

COLUMNS = ("game", "steps", "solve, s", "check, s", "both, s", "peak, MiB")
ENTRIES = {
    "integers to 1,000": lambda draw: draw.randint(0, 1000),
    "integers to 5": lambda draw: draw.randint(0, 5),
    "floats": lambda draw: 100 * draw.random(),
}


def bankruptcy(size, most_of_a_type=1):
    draw = random.Random(1)
    claims = [draw.randint(1000, 10**6) for _ in range(size)]
    counts = [draw.randint(1, most_of_a_type) for _ in range(size)]
    estate = sum(map(mul, claims, counts)) * 2 // 5
    return "bankruptcy", {"estate": estate, "claims": claims, "counts": counts}


def airport(types):
    draw = random.Random(1)
    costs = sorted(draw.sample(range(1000, 10**6), types))
    return "airport", {"costs": costs, "counts": [draw.randint(1, 200) for _ in costs]}


def assignment(size, entries):
    draw = random.Random(1)
    matrix = [[ENTRIES[entries](draw) for _ in range(size)] for _ in range(size)]
    return "assignment", {"matrix": matrix}


def sampled(size, number):
    """Every singleton, N, and random coalitions of any size, which earn more for each member."""
    draw, players = random.Random(1), range(1, size + 1)
    found = {tuple(players), *((player,) for player in players)}
    while len(found) < number:
        found.add(tuple(sorted(draw.sample(players, draw.randint(2, size - 1)))))
    weights, coalitions = {player: draw.randint(1, 1000) for player in players}, sorted(found)
    values = [
        sum(map(weights.get, members)) * len(members) // size
        + (draw.randint(0, 200) if 1 < len(members) < size else 0)
        for members in coalitions
    ]
    return "restricted", {"coalitions": coalitions, "values": values}


def measure(build, *arguments):
    """The cells of one row, the seconds in all, and the payoff."""
    from exactnuc import Game, check, solve

    solve(Game.assignment(np.eye(8).tolist()))  # Loading the libraries counts for neither side.
    constructor, keys = build(*arguments)
    start = time.process_time()
    result = solve(getattr(Game, constructor)(**keys), check=False)
    solved = time.process_time()
    require(check(result.certificate), f"the checker rejects {build.__name__}{arguments}")
    checked = time.process_time()
    seconds = (f"{each:.2f}" for each in (solved - start, checked - solved, checked - start))
    return (
        [len(result.steps), *seconds, f"{mebibytes('VmHWM'):.0f}"],
        checked - start,
        result.payoff,
    )


def sequential_lps(size, entries):
    """The seconds and the payoff of scipy's sparse LPs over the pairs, in floats and unproved.

    Each round fixes the rows of positive dual weight. It then drops every row in the span of those
    fixed, as exactnuc does, which spares it most of the rounds of the textbook's method.
    """
    from scipy import sparse
    from scipy.linalg import null_space
    from scipy.optimize import linear_sum_assignment, linprog

    given = assignment(size, entries)[1]["matrix"]
    start = time.process_time()
    matrix, players = np.array(given, float), 2 * size
    one_each, everyone = sparse.eye(size), np.ones((size, 1))
    pairs = sparse.hstack([sparse.kron(one_each, everyone), sparse.kron(everyone, one_each)])
    rows = sparse.vstack([pairs, sparse.eye(players)], format="csr")
    worths = np.concatenate((matrix.ravel(), np.zeros(players)))
    fixed = sparse.csr_matrix(np.ones((1, players)))
    totals = [matrix[linear_sum_assignment(matrix, maximize=True)].sum()]
    free = null_space(fixed.toarray())
    while free.shape[1]:
        outside = np.abs(rows @ free).max(axis=1) > 1e-7
        rows, worths = rows[outside], worths[outside]
        optimum = linprog(
            [0] * players + [1],
            A_ub=-sparse.hstack([rows, np.ones((len(worths), 1))]),
            b_ub=-worths,
            A_eq=sparse.hstack([fixed, np.zeros((len(totals), 1))]),
            b_eq=totals,
            bounds=[(0, None)] * players + [(None, None)],
        )
        require(optimum.success, f"scipy fails: {optimum.message}")
        payoff, tight = optimum.x[:-1], rows[optimum.ineqlin.marginals < -1e-7]
        fixed, totals = sparse.vstack([fixed, tight]), [*totals, *(tight @ payoff)]
        free = free @ null_space(tight @ free, rcond=1e-7)
    return time.process_time() - start, payoff


def hundreds():
    heading(*COLUMNS)
    for name, *job in (
        ("bankruptcy, 500 creditors", bankruptcy, 500),
        ("bankruptcy, 500 types of up to 50", bankruptcy, 500, 50),
        ("airport, 500 types of up to 200", airport, 500),
    ):
        row(name, *with_one_thread(measure, *job)[0])


def listed():
    heading(*COLUMNS, "scipy, s", "faster", "target")
    for entries in ENTRIES:
        cells, ours, payoff = with_one_thread(measure, assignment, 100, entries)
        theirs, rough = with_one_thread(sequential_lps, 100, entries)
        require(np.allclose(rough, np.array(payoff, float), atol=1e-5), f"{entries}: they differ")
        race = f"{theirs:.2f}", f"{theirs / ours:.1f}×", "1×, 500 MiB"
        row(f"assignment, 100 by 100, {entries}", *cells, *race)
    for name, *job in (
        *((f"assignment, 250 by 250, {each}", assignment, 250, each) for each in ENTRIES),
        *((f"100 players, {k:,} sampled coalitions", sampled, 100, k) for k in (5000, 50_000)),
    ):
        row(name, *with_one_thread(measure, *job)[0], "", "", "")
