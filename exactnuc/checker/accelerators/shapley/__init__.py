"""Quicker ways to the Shapley value. Each adds up the plain loop's terms in another order.

Let w(s) = s! (n − s − 1)! / n!, and w(n) = 0. In the plain loop v(S) counts w(|S| − 1) times for
each member, and −w(|S|) times for each other player. So a player's share needs only sums of v by
size.

Split the players in two. For the shares of one part it is enough to have, for each of its sets S
and each k, the sum of v(S ∪ T) over the sets T of k players from the other part. One pass over the
blocks gives both parts' sums. Integers are added as lanes, once half their range is added to each:
a constant on every set, the empty one too, changes no difference. Two spare bytes hold 2^16 terms.
In a bankruptcy the T that count are those whose claims pass a threshold, which one bisection finds.
"""

from ...games.game import FileTable, Game, Table
from ...games.rules import Bankruptcy, Skill
from ...games.values_file import BINARY_ENCODINGS
from ...problem import Problem, Progress, ShapleyValue
from ...reading import Unreadable
from .. import enumeration
from ..blocks import table_blocks
from ..machines import machine_for
from ..programme import budget_for, state_graph
from .rules import bankruptcy_shares, machine_shares
from .tables import table_shares


def letter_of(game: Game) -> str | None:
    """The letter, in the module struct, that all the entries of a game's blocks share, if any."""
    match game.function:
        case FileTable() as table:
            return BINARY_ENCODINGS.get(table.file.encoding)
        case Skill() as rule if width := enumeration.skill_width(rule):
            return enumeration.LETTERS[width]
    return None


def shapley_value(problem: Problem, progress: Progress) -> ShapleyValue:
    """By the first method that takes the game."""
    game = problem.game
    n = game.size
    if isinstance(game.function, Table):
        with table_blocks(game) as source:
            return ShapleyValue(table_shares(source, letter_of(game), n, progress), "sums by size")
    if isinstance(game.function, Bankruptcy):
        return ShapleyValue(bankruptcy_shares(game.function), "sums by size")
    machine = machine_for(problem)
    if machine is not None and len(machine.starts) == 1:
        graph = state_graph(machine, budget_for(game, machine))
        if graph is not None:
            return ShapleyValue(machine_shares(machine, graph), "the dynamic programme")
    listed = enumeration.rule_blocks(game) if n <= enumeration.MAX_PLAYERS else None
    if listed is None:
        raise Unreadable("past the checker's limits on players and states for a Shapley value")
    shares = table_shares(listed, letter_of(game), n, progress)
    return ShapleyValue(shares, "enumeration and sums by size")
