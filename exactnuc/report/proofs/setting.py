"""The part of a proof that states the game and defines its nucleolus."""

from collections.abc import Callable, Iterable, Sequence

from exactnuc.document import (
    Block,
    Column,
    Heading,
    Name,
    Paragraph,
    Tabular,
    formulas,
)
from exactnuc.exact.rationals import rational_text
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.game_type import CertifiedType
from exactnuc.report.allocations import Rules
from exactnuc.report.proofs.notation import as_typed, braces, weighted_vectors

# Up to here a proof lists every coalition: at most 63 rows.
MAX_LISTED_PLAYERS = 6
RELATION_SIGNS = {">=": r"\ge", "<=": r"\le", "=": "="}


def is_small(rules: Rules) -> bool:
    return rules.size <= MAX_LISTED_PLAYERS


def player_set(size: int) -> str:
    members = ",".join(map(str, range(1, size + 1))) if size <= 4 else rf"1,\dots,{size}"
    return rf"$N = \{{{members}\}}$"


def player_table(players: Sequence[str], columns: Sequence[Column]) -> list[Block]:
    """Nothing, if there are no names and no columns to show."""
    positions = [str(player) for player in range(1, len(players) + 1)]
    if list(players) != positions:
        columns = [Column("name", list(map(Name, players)), flush_left=True), *columns]
    return [Tabular([Column("$i$", positions), *columns])] if columns else []


def bound(rules: Rules, player: object = "i") -> str:
    sign = r"\ge" if rules.sign > 0 else r"\le"
    return rf"x_{{{player}}} {sign} {rules.letter}(\{{{player}\}})"


def left_side(constraint: Constraint) -> str:
    return weighted_vectors((a, f"x_{{{i}}}") for i, a in enumerate(constraint.coefficients, 1))


def inequality(constraint: Constraint) -> str:
    relation = RELATION_SIGNS[constraint.relation]
    return f"{left_side(constraint)} {relation} {rational_text(constraint.value)}"


def introduction(rules: Rules) -> str:
    meaning = "is worth $v(S)$" if rules.sign > 0 else "has the cost $c(S)$"
    return (
        f"The players are {player_set(rules.size)}. A coalition $S$ is a non-empty set of players, "
        f"and {meaning}."
    )


def value_table(rules: Rules, shown: Callable[[list[int]], Iterable[str]]) -> list[Block]:
    """Every coalition's value and weight, or where to find them."""
    listed_weights = rules.concept.weights is not None and rules.concept.weights.listed is not None
    if not is_small(rules):
        what = "values and the weights $w(S)$" if listed_weights else "values"
        return [
            Paragraph(
                f"The certificate gives the {what} of all $2^{{{rules.size}}} - 1$ coalitions."
            )
        ]
    coalitions = [*rules.proper_coalitions(), rules.everyone]
    columns = [
        Column("$S$", formulas(map(braces, coalitions)), flush_left=True),
        Column(f"${rules.letter}(S)$", formulas(shown(coalitions))),
    ]
    if listed_weights:
        columns.append(Column("$w(S)$", formulas(map(rules.concept.weight, coalitions))))
    return [Tabular(columns)]


def definition(rules: Rules) -> list[Block]:
    """The excess, the feasible payoffs and the solution."""
    letter = rules.letter
    excess, divisor = "v(S) - x(S)" if rules.sign > 0 else "x(S) - c(S)", ""
    if rules.concept.weights:
        excess = f"({excess})/w(S)"
        divisor = (
            "" if rules.concept.weights.listed else ", where $w(S)$ is the number of players in $S$"
        )
    conditions = f"$x(N) = {letter}(N)$"
    if rules.bounded:
        conditions += f" and each player's bound ${bound(rules)}$ holds"
    if rules.constraints:
        conditions += ", and it meets the constraints below"
    credit = "(Schmeidler, 1969)" if rules.solution == "nucleolus" else "(after Schmeidler, 1969)"
    blocks: list[Block] = [
        Paragraph(
            f"A payoff $x$ {'gives' if rules.sign > 0 else 'charges'} $x_i$ to player $i$, and "
            "$x(S)$ is its sum over $S$. The excess of $S$ at $x$ is "
            rf"$\mathrm{{ex}}(S,x) = {excess}${divisor}. A payoff is feasible if {conditions}. "
            "Its list is the excesses of all coalitions but $N$, in decreasing order. "
            f"The {rules.solution} {credit} is the feasible payoff whose list is "
            "lexicographically least.",
            role="definition",
        )
    ]
    if rules.constraints:
        positions = [str(position) for position in range(1, len(rules.constraints) + 1)]
        stated = Column("constraint", formulas(map(inequality, rules.constraints)), flush_left=True)
        blocks.append(Tabular([Column("$j$", positions), stated]))
    return blocks


def game_statement(game: Game, rules: Rules) -> list[Block]:
    function = game.characteristic
    blocks: list[Block] = [Heading("The game"), Paragraph(introduction(rules))]
    if isinstance(function, CertifiedType):
        sentence, columns, more = function.in_words()
        blocks += [Paragraph(sentence), *player_table(rules.players, columns), *more]
    else:
        blocks += player_table(rules.players, [])
        blocks += value_table(rules, lambda listed: as_typed(list(map(function.value, listed))))
    return blocks


def game_section(game: Game, rules: Rules) -> list[Block]:
    return game_statement(game, rules) + definition(rules)
