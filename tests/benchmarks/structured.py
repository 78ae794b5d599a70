"""How the time to solve and check a structured game grows with its players and its states.

Each game is solved once, in a fresh process with one thread. Times are CPU seconds.
"""

import os
import random
import time
from itertools import permutations
from pathlib import Path
from unittest.mock import patch

from tests.benchmarks.institutions import aiib, gloves, owner_and_workers, vigo, vigo_by_type
from tests.benchmarks.measuring import heading, in_a_fresh_process, mebibytes, require, row

GALLERY = Path(__file__).parents[2] / "certificates" / "games"


def gallery(name):
    from exactnuc import read_game

    return read_game(GALLERY / f"{name}.json")


def vote(players, below=30):
    """A simple majority, with random weights."""
    from exactnuc import Game

    draw = random.Random(players)
    weights = [draw.randrange(1, below) for _ in range(players)]
    return Game.voting(weights, sum(weights) // 2 + 1)


def imf(quota):
    from exactnuc import Game

    return Game.voting(gallery("imf").characteristic.keys()["weights"], quota)


def convex_airport(players):
    from exactnuc import Game

    return Game.airport([7 * k * k + k + 10 for k in range(players)])


def birmingham_times(factor):
    from exactnuc import Game

    game = gallery("birmingham")
    costs = game.characteristic.listed.keys()["costs"]
    return Game.airport(costs, counts=[factor * count for count in game.counts])


def shareholders(players, seed):
    """Pareto weights of shape 1.2, from 100,000 up. Even seeds need a majority, odd ones 2/3."""
    from exactnuc import Game

    draw = random.Random(1000 * seed + players)
    weights = [int(100_000 * draw.paretovariate(1.2)) for _ in range(players)]
    return Game.voting(weights, "200/3%" if seed % 2 else "majority")


def bankruptcy(players):
    """Claims of up to a million, to the cent, on an estate of two fifths of their sum."""
    from exactnuc import Game

    cents = random.Random(players).sample(range(1, 10**8), players)
    return Game.bankruptcy(f"{sum(cents) * 2 // 5}/100", [f"{claim}/100" for claim in cents])


def airport(players):
    from exactnuc import Game

    return Game.airport(random.Random(players).sample(range(1, 10**6), players))


def skill(players):
    """One to three of eight skills each, and twelve tasks."""
    from exactnuc import Game

    draw = random.Random(players)
    skills = [draw.sample("abcdefgh", draw.randint(1, 3)) for _ in range(players)]
    tasks = [(draw.sample("abcdefgh", draw.randint(4, 5)), draw.randint(1, 20)) for _ in range(12)]
    return Game.skill(skills, tasks)


def ladder(players):
    """Two rails from the source to the sink, with rungs between them, listed in a random order."""
    from exactnuc import Game

    draw = random.Random(players)
    rungs, spare = divmod(players - 2, 3)
    rails = [["s", *(f"{side}{rung}" for rung in range(rungs)), "t"] for side in "ab"]
    ends = [(rail[k], rail[k + 1]) for rail in rails for k in range(rungs + 1)]
    ends += [draw.sample([f"a{rung}", f"b{rung}"], 2) for rung in range(rungs)]
    ends += [("s", "a0")] * spare
    return Game.flow("s", "t", [(*pair, draw.randint(1, 5)) for pair in draw.sample(ends, players)])


def dense_network(players):
    """Random arcs between four inner vertices, with capacities in the millions."""
    from exactnuc import Game

    draw = random.Random(players)
    ends = [("s", vertex) for vertex in "abcd"] + [(vertex, "t") for vertex in "abcd"]
    ends += draw.sample(list(permutations("abcd", 2)), players - len(ends))
    return Game.flow("s", "t", [(*pair, draw.randrange(10**6, 10**7)) for pair in ends])


def measure(build, *arguments):
    """The cells of one row."""
    from exactnuc import check, solve
    from exactnuc.games.rules.automaton import Automaton, TooManyStates, state_graph
    from exactnuc.games.rules.rule import MAX_LISTED_PLAYERS, GameType

    game = build(*arguments)
    start = time.process_time()
    result = solve(game, check=False)
    solved = time.process_time()
    require(check(result.certificate), f"the checker rejects {build.__name__}{arguments}")
    checked = time.process_time()
    peak = mebibytes("VmHWM")  # getrusage would count the parent's peak too
    worth = getattr(game.characteristic, "bundled", game.characteristic)
    states = f"{2 * worth.size:,}" if isinstance(worth, GameType) else "listed"
    if isinstance(worth, Automaton):
        try:
            states = f"{state_graph(worth, worth.state_limit)[1]:,}"
        except TooManyStates:
            states = "enumerated" if worth.size <= MAX_LISTED_PLAYERS else "too many"
    seconds = (solved - start, checked - solved, checked - start)
    return [
        f"{sum(game.counts):,}",
        states,
        len(result.steps),
        *(f"{s:.2f}" for s in seconds),
        f"{peak:.0f}",
    ]


TABLES = {
    "Real games": [
        ("UN Security Council", gallery, "un-security-council"),
        ("EU Council", gallery, "eu-council"),
        ("US Electoral College", gallery, "electoral-college"),
    ],
    "Growth with players": [
        (build.__name__, build, players)
        for build in (vote, bankruptcy, airport, skill, ladder)
        for players in (25, 50, 100)
    ],
    "Growth with counts": [
        (f"Birmingham, each count times {factor:,}", birmingham_times, factor)
        for factor in (1, 100, 10_000)
    ],
    "Growth with states": [
        *((f"vote, weights below {top:,}", vote, 40, top) for top in (10, 100, 1000, 10_000)),
        ("vote, weights below 10,000,000", vote, 20, 10**7),
        *(("dense network", dense_network, arcs) for arcs in (14, 20)),
    ],
}


INSTITUTIONS = [
    ("US Electoral College", gallery, "electoral-college"),
    ("EU Council, Lisbon rule", gallery, "eu-lisbon"),
    *((f"AIIB, {quota}", aiib, quota) for quota in ("majority", "75%")),
    *((f"IMF, {quota}", imf, quota) for quota in ("majority", "70%", "85%")),
    ("Vigo airport, written out", vigo),
    ("airport, convex costs", convex_airport, 100),
    ("US federal system, 3 types", gallery, "us-federal"),
    ("Birmingham airport, 11 types", gallery, "birmingham"),
    ("Vigo airport, 27 types", vigo_by_type),
    ("gloves, 2 types", gloves),
    ("an owner and 12 workers, 2 types", owner_and_workers),
]


def with_one_thread(job, *arguments):
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    with patch.dict(os.environ, one_thread):
        return in_a_fresh_process(job, *arguments)


COLUMNS = ("game", "players", "states", "steps", "solve, s", "check, s", "both, s", "peak, MiB")


def rules():
    for title, rows in TABLES.items():
        print(f"\n### {title}\n")
        heading(*COLUMNS)
        for name, *job in rows:
            row(name, *with_one_thread(measure, *job))


def institutions():
    """The target is at most 20 times the first game's time, in 1 GiB."""
    heading(*COLUMNS, "times the first")
    first = None
    for name, *job in INSTITUTIONS:
        cells = with_one_thread(measure, *job)
        first = first or float(cells[-2])
        row(name, *cells, f"{float(cells[-2]) / first:.1f}")


def attempt(players, seed):
    """How it ended, and the seconds to solve or to refuse."""
    from exactnuc import solve
    from exactnuc.base.errors import LimitError

    game = shareholders(players, seed)
    start = time.process_time()
    try:
        solve(game, check=False)
        ending = "veto" if game.characteristic.veto_players() else "proportional"
    except LimitError:
        ending = "refused"
    return ending, time.process_time() - start


def tails(seeds=10):
    endings = ("proportional", "veto", "refused")
    heading("players", *endings, "slowest, s")
    for players in (30, 40, 60, 100, 250, 500):
        found, seconds = zip(*(attempt(players, seed) for seed in range(seeds)), strict=True)
        row(players, *map(found.count, endings), f"{max(seconds):.1f}")
