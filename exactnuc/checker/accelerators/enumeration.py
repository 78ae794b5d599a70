"""A game with too many states but few players: list its values, and scan them as a table's."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, islice, repeat

from ..coalitions import Members, members_of
from ..games.game import Game, Rule
from ..games.rules import Flow, Skill, Voting
from ..problem import Answers, Progress, Request
from .blocks import Block, Blocks, IntegerBlock, block_bits, integer_block
from .filters import packed
from .scan import scan

MAX_PLAYERS = 22
LETTERS = {1: "b", 2: "h", 4: "i", 8: "q"}  # by bytes in a signed integer


def monotone_values(value: Callable[[Members], int], fixed: Members, free: int) -> Iterator[int]:
    """The values of `fixed` with each set of the first `free` players, in binary order.

    If none and all of those players give the same value, so does every set between.
    """
    least = value(fixed)
    if least == value((*range(free), *fixed)):
        return repeat(least, 2**free)
    halves = (monotone_values(value, last + fixed, free - 1) for last in ((), (free - 1,)))
    return chain.from_iterable(halves)


def monotone_blocks(rule: Rule, n: int, scale: int) -> Blocks:
    """The blocks of a monotone game, whose values are whole multiples of 1 / scale."""

    @lru_cache(maxsize=100)
    def scaled_value(coalition: Members) -> int:
        """scale · v(S)."""
        value = rule.value(coalition)
        return value.numerator * (scale // value.denominator)

    bits = block_bits(n)
    values = monotone_values(scaled_value, (), n)
    blocks = (integer_block(list(islice(values, 2**bits))) for _ in range(2 ** (n - bits)))
    return Blocks(blocks, bits, scale)


def skill_width(game: Skill) -> int | None:
    """The bytes of a signed lane that holds all the tasks' values together, if eight will do."""
    most = sum(game.task_values.numerators)
    return next((width for width in LETTERS if most < 256**width // 2), None)


def skill_blocks(game: Skill, n: int, width: int) -> Blocks:
    """The blocks of a skill game, each added up task by task in the lanes of one integer."""
    bits = block_bits(n)
    ones = packed([1] * 2**bits, width)
    joins = [packed([j >> player & 1 for j in range(2**bits)], width) for player in range(bits)]

    @lru_cache(maxsize=1024)
    def covers(skills: frozenset[str]) -> int:
        """Lane j is 1 if the players that are j's bits cover these skills, and else 0."""
        lanes = ones
        for skill in skills:
            has_skill = 0
            for player in range(bits):
                if skill in game.skills[player]:
                    has_skill |= joins[player]
            lanes &= has_skill
        return lanes

    def block(start: int) -> Block:
        """A task is done where the block's own players cover what the later ones lack."""
        covered = {skill for player in members_of(start) for skill in game.skills[player]}
        by_lack: Counter[frozenset[str]] = Counter()
        for needs, value in zip(game.needs, game.task_values.numerators, strict=True):
            by_lack[needs - covered] += value
        lanes = sum(value * covers(lack) for lack, value in by_lack.items())
        return IntegerBlock(lanes.to_bytes(width * 2**bits, "little"), LETTERS[width])

    return Blocks(map(block, range(0, 2**n, 2**bits)), bits, game.task_values.denominator)


def coalitions_for_a_state(game: Game) -> int:
    """About how many coalitions are listed in the time that the programme spends on a state."""
    has_lanes = isinstance(game.function, Skill) and skill_width(game.function) is not None
    return 128 if has_lanes else 8


def rule_blocks(game: Game) -> Blocks | None:
    """The blocks of the types named here, all of which are monotone."""
    match game.function:
        case Skill() as rule if width := skill_width(rule):
            return skill_blocks(rule, game.size, width)
        case Skill() as rule:
            return monotone_blocks(rule, game.size, rule.task_values.denominator)
        case Voting() as rule:
            return monotone_blocks(rule, game.size, 1)
        case Flow() as rule:
            return monotone_blocks(rule, game.size, rule.capacities.denominator)
    return None


def answer(request: Request, progress: Progress) -> Answers | None:
    """The answers for a rule of up to MAX_PLAYERS players."""
    game = request.problem.game
    source = rule_blocks(game) if game.size <= MAX_PLAYERS else None
    if source is None:
        return None
    return scan(request, source, progress, "enumeration and the block scan")
