"""The part of a proof that states the game and defines its nucleolus."""

from collections.abc import Callable, Iterable, Sequence

from exactnuc.document import (
    Block,
    Column,
    Heading,
    Name,
    Paragraph,
    Tabular,
    Text,
    name_list,
)
from exactnuc.exact.rationals import rational_text
from exactnuc.games.constraints import Constraint
from exactnuc.report.cases import Allocation, Json, Rules, number, numbers
from exactnuc.report.proofs.notation import as_typed, braces, formulas, vector, weighted_vectors

# Up to here a proof lists every coalition: at most 63 rows.
MAX_LISTED_PLAYERS = 6
RELATION_SIGNS = {">=": r"\ge", "<=": r"\le", "=": "="}

_Described = tuple[Text, list[Column], list[Block]]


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


def _shown(text: str) -> str:
    return f"${rational_text(number(text))}$"


def _voting(game: Json) -> _Described:
    rules = game.get("rules", [game])
    if len(rules) == 1:
        text = (
            "This is a weighted voting game: $v(S)$ is 1 if the weights in $S$ add up to at least "
            f"{_shown(rules[0]['quota'])}, and otherwise 0."
        )
        return text, [Column("weight", formulas(numbers(rules[0]["weights"])))], []
    text = (
        f"This is a voting game with {len(rules)} rules, whose quotas are "
        f"${vector(number(rule['quota']) for rule in rules)}$. Each player has a weight under each "
        "rule, and $v(S)$ is 1 if the weights in $S$ reach every quota, and otherwise 0."
    )
    by_player = zip(*(numbers(rule["weights"]) for rule in rules), strict=True)
    return text, [Column("weights", formulas(map(vector, by_player)))], []


def _bankruptcy(game: Json) -> _Described:
    text = (
        f"This is a bankruptcy game with an estate of {_shown(game['estate'])}: $v(S)$ is the "
        "estate less the claims of the players outside $S$, or 0 if that is negative."
    )
    return text, [Column("claim", formulas(numbers(game["claims"])))], []


def _airport(game: Json) -> _Described:
    text = "This is an airport game: $c(S)$ is the largest cost of a member of $S$."
    return text, [Column("cost", formulas(numbers(game["costs"])))], []


def _skill(game: Json) -> _Described:
    text = (
        "This is a skill game: $v(S)$ is the total value of the tasks for which the members of $S$ "
        "together have every skill needed."
    )
    tasks = game["tasks"]
    columns = [
        Column("task", [str(task) for task in range(1, len(tasks) + 1)]),
        Column("needs", [name_list(task["needs"]) for task in tasks], flush_left=True),
        Column("value", [_shown(task["value"]) for task in tasks]),
    ]
    skills = Column("skills", list(map(name_list, game["skills"])), flush_left=True)
    return text, [skills], [Tabular(columns) if tasks else Paragraph("There are no tasks.")]


def _flow(game: Json) -> _Described:
    text = (
        "This is a flow game: each player is a directed arc, and $v(S)$ is the maximum flow "
        "through the arcs of $S$ from the source ",
        Name(game["source"]),
        " to the sink ",
        Name(game["sink"]),
        ".",
    )
    ends = [
        Column(end, [Name(arc[end]) for arc in game["arcs"]], flush_left=True)
        for end in ("from", "to")
    ]
    return text, [*ends, Column("capacity", [_shown(arc["capacity"]) for arc in game["arcs"]])], []


_STRUCTURED = {
    "voting": _voting,
    "bankruptcy": _bankruptcy,
    "airport": _airport,
    "skill": _skill,
    "flow": _flow,
}


def introduction(rules: Rules) -> str:
    meaning = "is worth $v(S)$" if rules.sign > 0 else "has the cost $c(S)$"
    return (
        f"The players are {player_set(rules.size)}. A coalition $S$ is a non-empty set of players, "
        f"and {meaning}."
    )


def value_table(rules: Rules, shown: Callable[[list[int]], Iterable[str]]) -> list[Block]:
    """Every coalition's value and weight, or where to find them."""
    listed_weights = rules.weights is not None and rules.weights.listed is not None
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
        columns.append(Column("$w(S)$", formulas(map(rules.weight, coalitions))))
    return [Tabular(columns)]


def definition(rules: Rules) -> list[Block]:
    """The excess, the feasible payoffs and the solution."""
    letter = rules.letter
    excess, divisor = "v(S) - x(S)" if rules.sign > 0 else "x(S) - c(S)", ""
    if rules.weights:
        excess = f"({excess})/w(S)"
        divisor = "" if rules.weights.listed else ", where $w(S)$ is the number of players in $S$"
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
            "lexicographically least."
        )
    ]
    if rules.constraints:
        positions = [str(position) for position in range(1, len(rules.constraints) + 1)]
        stated = Column("constraint", formulas(map(inequality, rules.constraints)), flush_left=True)
        blocks.append(Tabular([Column("$j$", positions), stated]))
    return blocks


def game_section(game: Json, case: Allocation) -> list[Block]:
    rules = case.rules
    blocks: list[Block] = [Heading("The game"), Paragraph(introduction(rules))]
    if game["type"] == "table":
        blocks += player_table(rules.players, [])
        blocks += value_table(rules, lambda listed: as_typed(list(map(case.value, listed))))
    else:
        text, columns, more = _STRUCTURED[game["type"]](game)
        blocks += [Paragraph(text), *player_table(rules.players, columns), *more]
    return blocks + definition(rules)
