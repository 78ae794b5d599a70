"""The part of a proof that states the game and defines its nucleolus."""

from collections.abc import Callable, Iterable, Sequence

from exactnuc.base.document import Block, Column, Heading, Name, Paragraph, Tabular, formulas
from exactnuc.base.exact.rationals import rational_text
from exactnuc.base.text import counted
from exactnuc.games.constraints import Constraint
from exactnuc.games.counts.rule import rule_of
from exactnuc.games.game import Game
from exactnuc.games.rules.rule import CertifiedType
from exactnuc.report.allocations import Rules
from exactnuc.report.proofs.notation import as_typed, braces, ranges, weighted_vectors

# Up to here a proof lists every coalition: at most 63 rows.
MAX_LISTED_PLAYERS = 6
RELATION_SIGNS = {">=": r"\ge", "<=": r"\le", "=": "="}


def is_small(rules: Rules) -> bool:
    return rules.everyone < 1 << MAX_LISTED_PLAYERS


def symbol(rules: Rules, coalition: int) -> str:
    """A coalition as mathematics: its members in braces, or its profile."""
    if rules.coalitions.has_counts:
        return f"({','.join(map(str, rules.coalitions.vector(coalition)))})"
    return braces(coalition)


def vector_symbol(rules: Rules, coalition: int) -> str:
    """e(S), which a profile is already."""
    return symbol(rules, coalition) if rules.coalitions.has_counts else f"e({braces(coalition)})"


def symbols(rules: Rules, coalitions: Iterable[int]) -> list[str]:
    return formulas(symbol(rules, coalition) for coalition in coalitions)


def members(rules: Rules, coalitions: Iterable[int], of: str = "") -> Column:
    """A column of coalitions that may be too long for one line."""
    if rules.coalitions.has_counts:
        profiles = [", ".join(map(str, each)) for each in rules.coalitions.vectors(coalitions)]
        return Column(f"profile{of}", profiles, flush_left=True)
    return Column(f"members{of}", list(map(ranges, coalitions)), flush_left=True)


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
    if rules.coalitions.has_counts:
        return (
            f"$N$ is a set of {sum(rules.coalitions.counts):,} players, of "
            f"{counted(rules.size, 'type')}. The table gives the count of each type $i$. A "
            f"coalition $S$ is a non-empty set of players, and {meaning}. That depends only on its "
            "profile $e(S)$, the vector of how many members it has of each type. So we write a "
            r"coalition as its profile, and one player of type $i$ as $\{i\}$."
        )
    return (
        f"The players are {player_set(rules.size)}. A coalition $S$ is a non-empty set of players, "
        f"and {meaning}."
    )


def value_table(rules: Rules, shown: Callable[[list[int]], Iterable[str]]) -> list[Block]:
    """Every coalition's value and weight, or where to find them."""
    listed_weights = rules.concept.weights is not None and rules.concept.weights.listed is not None
    if not is_small(rules):
        what = "values and the weights $w(S)$" if listed_weights else "values"
        every = f"$2^{{{rules.size}}} - 1$ coalitions"
        if rules.coalitions.has_counts:
            every = f"{rules.everyone:,} profiles"
        return [Paragraph(f"The certificate gives the {what} of all {every}.")]
    coalitions = [*rules.proper_coalitions(), rules.everyone]
    columns = [
        Column("$S$", symbols(rules, coalitions), flush_left=True),
        Column(f"${rules.letter}(S)$", formulas(shown(coalitions))),
    ]
    if listed_weights:
        columns.append(Column("$w(S)$", formulas(map(rules.weight, coalitions))))
    return [Tabular(columns)]


def payoff_sentence(rules: Rules) -> str:
    verb = "gives" if rules.sign > 0 else "charges"
    if rules.coalitions.has_counts:
        return (
            f"A payoff {verb} an amount to each player, and $x(S)$ is the sum of a payoff $x$ over "
            "$S$. If it treats the players of each type alike, $x_i$ is the amount for each player "
            r"of type $i$, and $x(S) = e(S) \cdot x$."
        )
    return f"A payoff $x$ {verb} $x_i$ to player $i$, and $x(S)$ is its sum over $S$."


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
            f"{payoff_sentence(rules)} The excess of $S$ at $x$ is "
            rf"$\mathrm{{ex}}(S,x) = {excess}${divisor}. A payoff is feasible if {conditions}. "
            "Its list is the excesses of all coalitions but $N$, in decreasing order. "
            f"The {rules.solution} {credit} is the feasible payoff whose list is "
            "lexicographically least.",
            role=None if rules.coalitions.has_counts else "definition",
        )
    ]
    if rules.coalitions.has_counts:
        text = (
            f"A swap of two players of one type changes no list, and the {rules.solution} is "
            "unique. So it treats the players of each type alike, as does every payoff below."
        )
        blocks.append(Paragraph(text))
    if rules.constraints:
        positions = [str(position) for position in range(1, len(rules.constraints) + 1)]
        stated = Column("constraint", formulas(map(inequality, rules.constraints)), flush_left=True)
        blocks.append(Tabular([Column("$j$", positions), stated]))
    return blocks


def lists_values(game: Game) -> bool:
    """Whether a reader must look the values up in the certificate."""
    return not isinstance(rule_of(game.characteristic), CertifiedType)


def game_statement(game: Game, rules: Rules) -> list[Block]:
    function = game.characteristic
    blocks: list[Block] = [Heading("The game"), Paragraph(introduction(rules))]
    counts = [Column("count", formulas(game.counts))] if game.has_counts else []
    if isinstance(rule := rule_of(function), CertifiedType):
        sentence, columns, more = rule.in_words()
        blocks += [Paragraph(sentence), *player_table(rules.players, [*counts, *columns]), *more]
    else:
        blocks += player_table(rules.players, counts)
        blocks += value_table(rules, lambda listed: as_typed(list(map(function.value, listed))))
    return blocks


def game_section(game: Game, rules: Rules) -> list[Block]:
    return game_statement(game, rules) + definition(rules)
