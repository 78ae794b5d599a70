"""A game and its concept, in words and tables."""

from collections.abc import Sequence
from typing import NamedTuple

from ..coalitions import Coalitions, Vector, all_coalitions
from ..fingerprints import game_fingerprint, number_text, number_texts, text_digest
from ..games.game import Game, Table
from ..games.listed import Partition, Restricted, Worths
from ..games.rules import Airport, Bankruptcy, Flow, Skill, Voting
from ..problem import Concept, Problem
from .text import (
    Column,
    Lines,
    coalition_text,
    name_text,
    paragraph,
    player_table,
    sections,
    set_text,
    sum_text,
    table,
)

MAX_PRINTED_PLAYERS = 6  # A larger table is named by its fingerprint alone.
TYPES_NOTE = (
    "Each listed player is a type. The game has as many interchangeable players of that type as "
    "its count, and each of them has the type's data."
)


class Definition(NamedTuple):
    """A game's v(S) for a person: the data beside each player's name, and the lines below."""

    player_columns: list[Column]
    lines: Lines


def concept_name(concept: Concept) -> str:
    """Such as 'per-capita prenucleolus'."""
    name = "nucleolus" if concept.has_bounds else "prenucleolus"
    if concept.is_per_capita:
        return f"per-capita {name}"
    return name if concept.listed_weights is None else f"weighted {name}"


def weight_columns(concept: Concept) -> list[Column]:
    """The listed excess weights, to print beside a small table."""
    if concept.listed_weights is None or len(concept.listed_weights) >= 2**MAX_PRINTED_PLAYERS:
        return []
    return [("excess weight", number_texts(concept.listed_weights))]


def weight_lines(concept: Concept) -> Lines:
    """The digest of listed excess weights that are too many to print."""
    if concept.listed_weights is None or weight_columns(concept):
        return []
    return paragraph(f"Digest of the excess weights: {text_digest(concept.listed_weights)}")


def coalition_table(players: Sequence[str], columns: Sequence[Column]) -> Lines:
    """A row for each coalition, smallest first. The columns come in binary order."""
    coalitions = list(all_coalitions(len(players)))
    order = sorted(range(len(coalitions)), key=lambda k: (len(coalitions[k]), coalitions[k]))
    names: Column = ("coalition", [coalition_text(each, players) for each in coalitions])
    return table([(heading, [cells[k] for k in order]) for heading, cells in [names, *columns]])


def table_lines(game: Game, beside: Sequence[Column]) -> Lines:
    """A small table in full, with the columns `beside` its values; or a larger one's size."""
    coalitions = game.coalitions
    if coalitions.number >= 2**MAX_PRINTED_PLAYERS:
        each = ", one for each profile" if coalitions.are_profiles else ""
        return [f"The game is a table of {coalitions.number:,} values{each}."]
    with game.listing() as listing:
        values: Column = ("value", number_texts(listing))
    if coalitions.are_profiles:
        profiles = [coalition_text(profile, game.players) for profile in coalitions]
        return table([("coalition", profiles), values])
    return coalition_table(game.players, [values, *beside])


def vote_definition(vote: Voting) -> Definition:
    """A column of weights for each rule, and the quotas."""
    columns: list[Column] = []
    tests = []
    for number, rule in enumerate(vote.rules, 1):
        heading = "weight" if len(vote.rules) == 1 else f"weight {number}"
        columns.append((heading, number_texts(rule.weights.entries())))
        tests.append(f"its {heading} is at least {number_text(rule.quota)}")
    wins = ", or if ".join(" and ".join(tests[part]) for part in vote.parts())
    text = f"A vote: a coalition is worth 1 if {wins}, and otherwise 0."
    return Definition(columns, paragraph(text))


def bankruptcy_definition(rule: Bankruptcy) -> Definition:
    """The claims and the estate."""
    text = (
        f"A bankruptcy: a coalition is worth the estate of {number_text(rule.estate)} less "
        "the claims outside it, or 0 if that is negative."
    )
    return Definition([("claim", number_texts(rule.claims.entries()))], paragraph(text))


def airport_definition(rule: Airport) -> Definition:
    """The costs."""
    text = "An airport: a coalition costs the largest of its members' costs."
    return Definition([("cost", number_texts(rule.costs.entries()))], paragraph(text))


def skill_definition(rule: Skill) -> Definition:
    """The skills and the tasks."""
    text = "A skill game: a coalition is worth the tasks whose needs its members cover."
    skills = [set_text(sorted(skills)) for skills in rule.skills]
    needs = [set_text(sorted(needs)) for needs in rule.needs]
    tasks = table([("task needs", needs), ("value", number_texts(rule.task_values.entries()))])
    return Definition([("skills", skills)], sections(paragraph(text), tasks))


def flow_definition(flow: Flow) -> Definition:
    """The arcs, the source and the sink."""
    text = "A network: a coalition is worth the maximum flow through its arcs."
    arcs: list[Column] = [
        ("from", [name_text(arc.tail) for arc in flow.arcs]),
        ("to", [name_text(arc.head) for arc in flow.arcs]),
        ("capacity", number_texts(flow.capacities.entries())),
    ]
    ends = table([("source", [name_text(flow.source)]), ("sink", [name_text(flow.sink)])])
    return Definition(arcs, sections(paragraph(text), ends))


def worth_lines(worths: Worths, players: Sequence[str], heading: str) -> Lines:
    """A short list of coalitions in full, or a longer one's length."""
    if len(worths) >= 2**MAX_PRINTED_PLAYERS:
        return [f"The game lists {len(worths):,} {heading}s."]
    names = [coalition_text(coalition, players) for coalition in worths]
    return table([(heading, names), ("value", number_texts(worths.values()))])


def restricted_definition(game: Restricted, players: Sequence[str]) -> Definition:
    """The listed coalitions."""
    text = "A restricted game: only the listed coalitions count."
    return Definition([], sections(paragraph(text), worth_lines(game.values, players, "coalition")))


def partition_definition(game: Partition, players: Sequence[str]) -> Definition:
    """The listed coalitions, the edges, or the pairs of a row and a column."""
    if game.name == "partition":
        best = "largest" if game.sign == 1 else "least"
        text = (
            f"A partition game: a coalition's value is the {best} total of a split of it into "
            "listed coalitions."
        )
        return Definition(
            [], sections(paragraph(text), worth_lines(game.worths, players, "coalition"))
        )
    pairs: Worths = {each: worth for each, worth in game.worths.items() if len(each) == 2}
    text = "A matching game: a coalition is worth its best set of disjoint pairs."
    columns: list[Column] = []
    if game.name == "assignment":
        text = "An assignment game: a coalition is worth its best matching of rows to columns."
        columns = [("side", ["row"] * game.rows + ["column"] * (len(players) - game.rows))]
    return Definition(columns, sections(paragraph(text), worth_lines(pairs, players, "pair")))


def definition_of(game: Game, beside: Sequence[Column]) -> Definition:
    """The definition of any type of game. A table prints `beside` next to its values."""
    match game.function:
        case Restricted(stands_for=Partition() as whole) | (Partition() as whole):
            return partition_definition(whole, game.players)
        case Restricted():
            return restricted_definition(game.function, game.players)
        case Table():
            return Definition([], table_lines(game, beside))
        case Voting():
            return vote_definition(game.function)
        case Bankruptcy():
            return bankruptcy_definition(game.function)
        case Airport():
            return airport_definition(game.function)
        case Skill():
            return skill_definition(game.function)
        case Flow():
            return flow_definition(game.function)
    raise TypeError(f"{type(game.function).__name__} has no definition in words")


def share_columns(coalitions: Coalitions, payoff: Vector) -> list[Column]:
    """Each player's share; or each type's count, a member's share and the type's total."""
    if not coalitions.are_profiles:
        return [("share", number_texts(payoff))]
    totals = [count * share for count, share in zip(coalitions.counts, payoff, strict=True)]
    return [
        ("count", [str(count) for count in coalitions.counts]),
        ("share each", number_texts(payoff)),
        ("total", number_texts(totals)),
    ]


def constraint_lines(game: Game) -> Lines:
    """Each constraint, such as x(a) - 2*x(b) >= 0, under a heading if there are any."""
    lines = ["A payoff x is subject to:"] if game.constraints else []
    for coefficients, relation, value in game.constraints:
        left = sum_text(coefficients, [f"x({name_text(name)})" for name in game.players])
        lines += paragraph(f"{left} {relation} {number_text(value)}", "  ")
    return lines


def payoff_and_game(problem: Problem, payoff: Vector) -> Lines:
    """A share beside each name, and then the game's definition, constraints and fingerprint."""
    game = problem.game
    definition = definition_of(game, weight_columns(problem.concept))
    columns = [*share_columns(game.coalitions, payoff), *definition.player_columns]
    return sections(
        player_table(game.players, columns),
        paragraph(TYPES_NOTE) if game.coalitions.are_profiles else [],
        definition.lines,
        constraint_lines(game),
        [f"Fingerprint: {game_fingerprint(game)}"],
        weight_lines(problem.concept),
    )
