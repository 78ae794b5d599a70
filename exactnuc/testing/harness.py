"""Running someone else's solver on the corpus and on generated games."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count

from exactnuc.base import progress
from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import Number, Vector, decimal_text
from exactnuc.base.files import StrPath
from exactnuc.base.text import quoted
from exactnuc.games.game import Game
from exactnuc.games.orders import require_order
from exactnuc.jobs.nucleolus import solve
from exactnuc.testing import recipes
from exactnuc.testing.catalogue import corpus
from exactnuc.testing.comparing import (
    DEFAULT_TOLERANCE,
    allowed_error,
    diagnosed,
    largest_error,
    to_relative_tolerance,
)
from exactnuc.testing.failures import StressFailure
from exactnuc.testing.reports import MOST_TIMEOUTS, StressInterrupt, StressReport, Trial
from exactnuc.testing.shrinking import FEWEST_PLAYERS, shrink
from exactnuc.testing.solvers import (
    DEFAULT_SECONDS,
    Function,
    Reply,
    Solver,
    SolverFault,
    to_solver,
)
from exactnuc.testing.values import has_imputation, listed_values, profit_table

MOST_PLAYERS = 14
_SHRINKING_ATTEMPTS = 300


@dataclass(frozen=True)
class _Case:
    name: str
    game: Game
    exact: Vector


def stress(
    solver: Function | Sequence[StrPath],
    *,
    games: int = 100,
    max_players: int = 6,
    seed: int = 0,
    pre: bool = False,
    order: str = "binary",
    relative_tolerance: Number = DEFAULT_TOLERANCE,
    timeout: float = DEFAULT_SECONDS,
) -> StressReport:
    """Run a solver on the corpus and then on generated games, and shrink a failure.

    Args:
        solver: A function from a list of the 2^n − 1 values of a profit game, as Fractions, to
            the n shares. Or a command, as a list of words, that reads one plain decimal a line
            and prints the shares.
        games: How many games to run in all. The run stops early after three time-outs.
        max_players: From 2 to 14.
        seed: The same seed gives the same games.
        pre: Expect the prenucleolus, and include games with no imputation.
        order: The order in which the solver takes the coalitions.
        relative_tolerance: The error allowed in a share, as a part of the largest true share.
        timeout: The seconds allowed for each game.

    Raises:
        KeyboardInterrupt: On Ctrl-C. Its attribute `report` has the games run so far.

    >>> def equal_split(values):
    ...     size = len(values).bit_length()
    ...     return [values[-1] / size] * size
    >>> stress(equal_split, games=5).failure.game
    Game.from_values([0, 1, 1], order='binary')
    """
    _require_whole(games, "the number of games", 1)
    _require_whole(max_players, "the largest number of players", FEWEST_PLAYERS, MOST_PLAYERS)
    _require_whole(seed, "the seed", 0)
    judge = _Judge(
        to_solver(solver, require_order(order), timeout),
        to_relative_tolerance(relative_tolerance),
        pre,
    )
    run = _Run(judge)
    try:
        run.try_games(games, _cases(max_players, seed, pre))
        run.shrink_failure()
        return run.report()
    except KeyboardInterrupt:
        raise StressInterrupt(replace(run.report(), interrupted=True)) from None


def _require_whole(number: int, what: str, least: int, most: int | None = None) -> None:
    if type(number) is not int or number < least or (most is not None and number > most):
        limits = f"from {least} to {most}" if most else f"of at least {least}"
        raise InputError(f"{what} must be a whole number {limits}, not {quoted(number)}")


def _cases(max_players: int, seed: int, pre: bool) -> Iterator[_Case]:
    for entry in corpus(pre=pre):
        exact = entry.prenucleolus if pre else entry.nucleolus
        if exact and len(exact) <= max_players:
            yield _Case(entry.name, entry.game, exact)
    chance = random.Random(seed)
    choices = [kind for kind in recipes.TABLES + recipes.STRUCTURED if kind.fewest <= max_players]
    for number in count(1):
        recipe = choices[(number - 1) % len(choices)]
        case = None
        while case is None:
            # The larger of two draws, since few mistakes show in the smallest games.
            size = max(chance.randint(min(3, max_players), max_players) for _ in range(2))
            values = listed_values(profit_table(recipe.make(chance.randint, size)))
            if pre and chance.randint(0, 3) == 0:
                values = (*values[:-1], values[-1] - max(map(abs, values)))
            case = _fair_case(f"generated-{number}-{recipe.name}", values, pre)
        yield case


def _fair_case(name: str, values: Vector, pre: bool) -> _Case | None:
    """None if there is no answer, or if a right solver that works in floats might miss it."""
    if not pre and not has_imputation(values):
        return None
    game = Game.from_values(values, order="binary")
    with progress.listening(None):  # the bar keeps the count of failures
        exact = solve(game, pre=pre).payoff
    # The tolerance follows the shares, but rounding errors follow the values.
    if 0 < 1000 * max(map(abs, exact)) < max(map(abs, values)):
        return None
    return _Case(name, game, exact)


@dataclass(frozen=True)
class _Judge:
    solver: Solver
    relative_tolerance: Fraction
    pre: bool

    def reply(self, case: _Case) -> Reply:
        """The solver's reply, with the fault "wrong" if its shares are."""
        reply = self.solver.ask(case.game)
        if reply.shares is None:
            return reply
        error = largest_error(reply.shares, case.exact)
        if error <= allowed_error(case.game, case.exact, self.relative_tolerance):
            return reply
        return replace(reply, fault="wrong", cause=f"a share is off by {decimal_text(error, 3)}")

    def failure(self, fault: SolverFault, case: _Case, reply: Reply) -> StressFailure:
        findings = None
        if reply.shares is not None:
            findings = diagnosed(
                case.game,
                {"pre": self.pre},
                reply.shares,
                case.exact,
                self.relative_tolerance,
                self.solver.order,
            )
        return StressFailure(
            outcome=fault,
            detail=reply.cause,
            origin=case.name,
            game=case.game,
            payoff=reply.shares,
            proof=solve(case.game, pre=self.pre),
            audit=findings,
            _solver=self.solver,
            _reply=reply,
        )


@dataclass
class _Run:
    """What has been found so far. It can give a report at any moment."""

    judge: _Judge
    tried: list[tuple[_Case, Reply]] = field(default_factory=list)
    smallest: tuple[_Case, Reply] | None = None

    def try_games(self, games: int, cases: Iterator[_Case]) -> None:
        faults: Counter[SolverFault] = Counter()
        for done, case in zip(range(games), cases, strict=False):
            progress.report(f"Running games, {faults.total()} failed", done, games)
            reply = self.judge.reply(case)
            self.tried.append((case, reply))
            if reply.fault:
                faults[reply.fault] += 1
            if faults["timeout"] == MOST_TIMEOUTS:
                break
        progress.report(f"Running games, {faults.total()} failed", games, games)

    def _failures(self) -> list[tuple[_Case, Reply]]:
        """The most telling first: wrong answers, then small games, then early ones."""
        failed = [(case, reply) for case, reply in self.tried if reply.fault]
        return sorted(failed, key=lambda found: (found[1].fault != "wrong", len(found[0].exact)))

    def shrink_failure(self) -> None:
        """Look for a plainer game with the same outcome."""
        if not (failures := self._failures()):
            return
        case, reply = failures[0]
        start = listed_values(case.game)
        found = {start: (case, reply)}
        attempts = MOST_TIMEOUTS if reply.fault == "timeout" else _SHRINKING_ATTEMPTS
        task, made = f"Shrinking a failure, of {len(failures)} found", count()

        def fails(values: Vector) -> bool:
            progress.report(task, next(made), attempts)
            # A game of zeros allows no error at all, and shows nothing.
            smaller = _fair_case(case.name, values, self.judge.pre) if any(values) else None
            if smaller and (answer := self.judge.reply(smaller)).fault == reply.fault:
                self.smallest = found[values] = smaller, answer
            return values in found

        self.smallest = found[shrink(start, fails, attempts)]
        progress.report(task, attempts, attempts)

    def report(self) -> StressReport:
        trials = tuple(
            Trial(case.name, len(case.exact), reply.fault or "passed", reply.cause)
            for case, reply in self.tried
        )
        if not (failures := self._failures()):
            return StressReport(trials, None)
        case, reply = self.smallest or failures[0]
        return StressReport(trials, self.judge.failure(reply.fault or "wrong", case, reply))
