"""The speed that exactnuc aims at with its checker, each as a ratio from one run."""

import hashlib
import random
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import coopgame
import numpy as np

from exactnuc import Certificate, Game, check, solve
from exactnuc.games.table.scan import TableOracle
from tests.benchmarks.games import FAMILIES, FULL_FLOATS, table
from tests.benchmarks.measuring import heading, require, row, timed
from tests.benchmarks.peer import mean_times, race

COLUMNS = ("peer, ms", "unchecked, ms", "checked, ms", "faster", "target")


def raced_row(players, family, times, target=""):
    if not times:
        row(players, family, "gives up", "", "", "", target)
        return
    peer, _, checked = times
    milliseconds = (f"{1000 * seconds:,.2f}" for seconds in times)
    row(players, family, *milliseconds, f"{peer / checked:.2f}×", target)


def floats():
    heading("players", "family", *COLUMNS)
    for players, repeats, target in ((14, 10, "0.7×"), (17, 5, "3×"), (20, 2, "5×")):
        raced_row(players, FULL_FLOATS, race(FULL_FLOATS, players, repeats), target)


def five_players():
    """One game's time hangs on its number of rounds, so each family has twenty."""
    heading("players", "family", *COLUMNS)
    means = []
    for family in FAMILIES:
        means.append(mean_times([race(family, 5, 10, seed) for seed in range(20)]))
        raced_row(5, family, means[-1])
    raced_row(5, "geometric mean", mean_times(means), "0.33×")


def all_families():
    heading("players", "family", *COLUMNS)
    for players in (20, 22):
        races = []
        for family in FAMILIES:
            races.append(race(family, players, repeats=1))
            raced_row(players, family, races[-1])
        raced_row(players, "geometric mean", mean_times(races), "12×")


def saved_table():
    """Family 1 in each encoding. The int64 file has the target."""
    heading("players", "encoding", "hashlib.sha256, s", "check, s", "slower", "target")
    game = Game.from_values(table(1, 24), order="binary")
    certificate = solve(game, check=False).certificate
    for encoding, target in (("int64", "within 6×"), ("int16", "")):
        file = {"encoding": encoding, "denominator": "1"}
        document = certificate | {"game": certificate["game"] | {"values_file": file}}
        with TemporaryDirectory() as folder:
            path = Path(folder, "proof.json")
            Certificate(document, table=partial(game.characteristic.encoded, encoding)).save(path)
            floor, _ = timed(partial(hashed, *Path(folder).glob("*.values")))
            ours, answer = timed(partial(check, path), 2)
        require(answer, answer.message)
        row(24, encoding, f"{floor:.3f}", f"{ours:.3f}", f"{ours / floor:.1f}×", target)


def hashed(path):
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256")


def many_skills(players):
    """Each player has a skill that no other has, and two more of forty, so states seldom merge."""
    draw = random.Random(players)
    names = [f"s{number}" for number in range(40)]
    skills = [[names[player], *draw.sample(names[players:], 2)] for player in range(players)]
    tasks = [(draw.sample(names, draw.randint(4, 8)), draw.randint(1, 20)) for _ in range(60)]
    return Game.skill(skills, tasks)


def enumerated_skill():
    """Our times include listing the values, once to solve and once to check. The peer's do not."""
    heading("players", "peer, s", "solve, s", "checker, s", "both, s", "faster")
    game = many_skills(22)
    solved, result = timed(partial(solve, game, check=False), 1)
    checked, answer = timed(partial(check, result.certificate), 1)
    require(answer, answer.message)
    require(isinstance(game.characteristic.oracle(1, None, None), TableOracle), "not enumerated")
    values = game.characteristic.table().entries.block(1, 1 << 22).astype(np.float64)
    peer, _ = timed(partial(coopgame.nucleolus, coopgame.Game(values.tolist())), 1)
    times = (f"{seconds:.2f}" for seconds in (peer, solved, checked, solved + checked))
    row(22, *times, f"{peer / (solved + checked):.1f}×")
