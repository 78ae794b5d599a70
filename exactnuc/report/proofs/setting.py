"""The part of a proof that states the game and defines its nucleolus."""

from collections.abc import Callable, Iterable, Sequence

from exactnuc.base.document import Block, Column, Heading, Name, Paragraph, Tabular, formulas
from exactnuc.base.exact.rationals import rational_text
from exactnuc.games.coalitions import Capability
from exactnuc.games.constraints import Constraint
from exactnuc.games.game import Game
from exactnuc.games.listed.splits import PricedSplit
from exactnuc.report.proofs.notation import as_typed, weighted_vectors
from exactnuc.solver.problem import Problem

# Up to here a proof lists every coalition: at most 63 rows.
MAX_LISTED_PLAYERS = 6
RELATION_SIGNS = {">=": r"\ge", "<=": r"\le", "=": "="}


def is_small(problem: Problem) -> bool:
    return (
        problem.size <= MAX_LISTED_PLAYERS and problem.coalitions.number < 1 << MAX_LISTED_PLAYERS
    )


def is_standard(problem: Problem) -> bool:
    """Whether the definition and the lemma that an appendix shares are about its coalitions."""
    return problem.coalitions.offers(Capability.EVERY_SUBSET)


def letter_of(problem: Problem) -> str:
    """That of the characteristic function."""
    return "v" if problem.sign > 0 else "c"


def symbol(problem: Problem, coalition: int) -> str:
    """A coalition as mathematics: its members in braces, or its profile."""
    among = problem.coalitions
    return among.wording.symbol % ",".join(map(str, among.listed(coalition)))


def vector_symbol(problem: Problem, coalition: int) -> str:
    """e(S), which a profile is already."""
    return problem.coalitions.wording.vector_symbol % symbol(problem, coalition)


def symbols(problem: Problem, coalitions: Iterable[int]) -> list[str]:
    return formulas(symbol(problem, coalition) for coalition in coalitions)


def members(problem: Problem, coalitions: Iterable[int], of: str = "") -> Column:
    """A column of coalitions that may be too long for one line."""
    among = problem.coalitions
    return Column(
        among.wording.members + of, list(map(among.in_numbers, coalitions)), flush_left=True
    )


def player_table(players: Sequence[str], columns: Sequence[Column]) -> list[Block]:
    """Nothing, if there are no names and no columns to show."""
    positions = [str(player) for player in range(1, len(players) + 1)]
    if list(players) != positions:
        columns = [Column("name", list(map(Name, players)), flush_left=True), *columns]
    return [Tabular([Column("$i$", positions), *columns])] if columns else []


def bound(problem: Problem, player: object = "i") -> str:
    sign = r"\ge" if problem.sign > 0 else r"\le"
    return rf"x_{{{player}}} {sign} {letter_of(problem)}(\{{{player}\}})"


def left_side(constraint: Constraint) -> str:
    return weighted_vectors((a, f"x_{{{i}}}") for i, a in enumerate(constraint.coefficients, 1))


def inequality(constraint: Constraint) -> str:
    relation = RELATION_SIGNS[constraint.relation]
    return f"{left_side(constraint)} {relation} {rational_text(constraint.value)}"


def introduction(problem: Problem) -> str:
    meaning = "is worth $v(S)$" if problem.sign > 0 else "has the cost $c(S)$"
    return problem.coalitions.wording.introduction % meaning


def value_table(problem: Problem, shown: Callable[[list[int]], Iterable[str]]) -> list[Block]:
    """Every coalition's value and weight, or where to find them."""
    listed_weights = (
        problem.concept.weights is not None and problem.concept.weights.listed is not None
    )
    if not is_small(problem):
        what = "values and the weights $w(S)$" if listed_weights else "values"
        every = problem.coalitions.wording.every
        return [Paragraph(f"The certificate gives the {what} of all {every}.")]
    coalitions = [*problem.coalitions.proper_by_size(), problem.coalitions.grand]
    columns = [
        Column("$S$", symbols(problem, coalitions), flush_left=True),
        Column(f"${letter_of(problem)}(S)$", formulas(shown(coalitions))),
    ]
    if listed_weights:
        columns.append(Column("$w(S)$", formulas(map(problem.weight, coalitions))))
    return [Tabular(columns)]


def payoff_sentence(problem: Problem) -> str:
    return problem.coalitions.wording.payoff % ("gives" if problem.sign > 0 else "charges")


def definition(problem: Problem) -> list[Block]:
    """The excess, the feasible payoffs and the solution."""
    letter, wording = letter_of(problem), problem.coalitions.wording
    excess, divisor = "v(S) - x(S)" if problem.sign > 0 else "x(S) - c(S)", ""
    if problem.concept.weights:
        excess = f"({excess})/w(S)"
        divisor = (
            ""
            if problem.concept.weights.listed
            else ", where $w(S)$ is the number of players in $S$"
        )
    conditions = f"$x(N) = {letter}(N)$"
    if problem.has_bounds:
        conditions += f" and each player's bound ${bound(problem)}$ holds"
    if problem.game.constraints:
        conditions += ", and it meets the constraints below"
    credit = "(Schmeidler, 1969)" if problem.name == "nucleolus" else "(after Schmeidler, 1969)"
    blocks: list[Block] = [
        Paragraph(
            f"{payoff_sentence(problem)} The excess of $S$ at $x$ is "
            rf"$\mathrm{{ex}}(S,x) = {excess}${divisor}. A payoff is feasible if {conditions}. "
            f"Its list is the excesses of all {wording.coalition}s but $N$, in decreasing order. "
            f"The {problem.name} {credit} is the feasible payoff whose list is "
            "lexicographically least.",
            role="definition" if is_standard(problem) else None,
        )
    ]
    if wording.symmetry:
        blocks.append(Paragraph(wording.symmetry % problem.name))
    if problem.game.constraints:
        positions = [str(position) for position in range(1, len(problem.game.constraints) + 1)]
        stated = Column(
            "constraint", formulas(map(inequality, problem.game.constraints)), flush_left=True
        )
        blocks.append(Tabular([Column("$j$", positions), stated]))
    return blocks


def lists_values(game: Game) -> bool:
    """Whether a reader must look the values up in the certificate."""
    return game.characteristic.in_words() is None


def game_statement(problem: Problem) -> list[Block]:
    game, function = problem.game, problem.game.characteristic
    blocks: list[Block] = [Heading("The game"), Paragraph(introduction(problem))]
    has_types = not game.coalitions.offers(Capability.SINGLE_PLAYERS)
    counts = [Column("count", formulas(game.counts))] if has_types else []
    if rule := function.in_words():
        sentence, columns, more = rule
        blocks += [
            Paragraph(sentence),
            *player_table(problem.game.players, [*counts, *columns]),
            *more,
        ]
    else:
        blocks += player_table(problem.game.players, counts)
        blocks += value_table(problem, lambda listed: as_typed(list(map(function.value, listed))))
    return blocks


def split_lemma(problem: Problem, split: PricedSplit | None) -> list[Block]:
    """Why the listed coalitions of a partition game stand for all. A small game shows them all."""
    if split is None or is_small(problem):
        return []
    text = (
        "The certificate splits $N$ into listed coalitions of total worth "
        f"${rational_text(sum(split.prices))}$. It also gives prices with that sum, at which no "
        "listed coalition has a positive excess. So no split is better, and that total is "
        f"${letter_of(problem)}(N)$. The excess of any coalition $S$ is the sum of its best parts' "
        "excesses. Take a payoff at which none of those is positive. If $S$ lies outside some "
        "linear span, so does one of its parts, and that part has at least the excess of $S$. So "
        "at such a payoff, the checker need read only the listed coalitions to bound the excesses "
        "of all."
    )
    return [Paragraph(text, lead="The listed coalitions are enough.")]
