"""worst(x, z) for a game that has a machine: a dynamic programme over its states."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

from ..games.game import Game, Rule
from ..problem import Answers, Progress, Question, Request
from ..reading import limit
from . import enumeration
from .machines import Machine, State, machine_for

MAX_STATES = 2_000_000
MAX_STATE_COST = 2**12
MAX_LAYER_BITS = 2**30

# The most excess still to gain from a state, z of a way to gain it, and the most with another z.
BestWays = tuple[int, int, int]


class Moves(NamedTuple):
    """For each state of a layer: the state that it goes to, by number, and what it gains."""

    targets: list[int]
    gains: list[int]


class Layer(NamedTuple):
    """The moves as one player is read, and the number of states after them."""

    player: int
    staying: Moves
    joining: Moves
    width: int


def state_graph(machine: Machine, budget: int) -> list[Layer] | None:
    """The states that some coalition reaches, or None if they count for more than the budget."""
    graph = []
    states = machine.starts
    for player in machine.order:
        cost = machine.state_costs[player]
        if cost > MAX_STATE_COST:
            return None
        numbers: dict[State, int] = {}
        staying = Moves([], [])
        joining = Moves([], [])
        for state in states:
            for joins, moves in (False, staying), (True, joining):
                if len(numbers) * cost > budget:
                    return None
                target, gain = machine.move(state, player, joins)
                moves.targets.append(numbers.setdefault(target, len(numbers)))
                moves.gains.append(gain)
        graph.append(Layer(player, staying, joining, len(numbers)))
        states = list(numbers)
        budget -= len(states) * cost
    return graph


def best_before(
    layer: Layer, best_after: list[BestWays], rate: int, share: int, z: int
) -> list[BestWays]:
    """The two best ways from each state. A gain counts `rate` times, and joining costs `share`."""
    best = []
    for out_target, out_gain, in_target, in_gain in zip(
        *layer.staying, *layer.joining, strict=True
    ):
        out_most, out_z, out_other = best_after[out_target]
        in_most, in_z, in_other = best_after[in_target]
        out_gain = rate * out_gain
        in_gain = rate * in_gain - share
        out_most += out_gain
        out_other += out_gain
        in_most += in_gain
        in_other += in_gain
        in_z += z
        if out_most >= in_most:
            rival = in_most if in_z != out_z else in_other
            best.append((out_most, out_z, out_other if out_other > rival else rival))
        else:
            rival = out_most if out_z != in_z else out_other
            best.append((in_most, in_z, in_other if in_other > rival else rival))
    return best


def worst(game: Game, machine: Machine, graph: list[Layer], question: Question) -> Fraction:
    """Work backwards. Whatever came before a state, at most one z from it ends at z(S) = 0."""
    if question.floor is not None and not any(question.z):
        return question.floor
    denominator = lcm(question.x.denominator, machine.scale)
    factor = game.sign * (denominator // question.x.denominator)
    shares = [factor * share for share in question.x.numerators]
    rate = game.sign * (denominator // machine.scale)
    # This stands for "no such way": with all of a coalition's gains added, it is below every way.
    sentinel = -1 - 2 * (sum(map(abs, shares)) + abs(rate) * machine.bound)
    entry_bits = (sentinel * max(map(abs, question.z))).bit_length()
    widest = max(layer.width for layer in graph)
    limit(widest * entry_bits, MAX_LAYER_BITS, "bits in a layer of states")

    best = [(0, 0, sentinel)] * graph[-1].width
    for layer in reversed(graph):
        best = best_before(layer, best, rate, shares[layer.player], question.z[layer.player])
    largest = max(most if z_sum != 0 else other for most, z_sum, other in best)
    excess = Fraction(largest, denominator)
    return excess if question.floor is None else max(excess, question.floor)


def budget_for(game: Game, machine: Machine) -> int:
    """How many states to try: fewer where enumeration is allowed, and would be quicker."""
    if game.size > enumeration.MAX_PLAYERS:
        return MAX_STATES
    break_even = 2**game.size // enumeration.coalitions_for_a_state(game)
    return min(MAX_STATES, 5000 + break_even * max(machine.state_costs))


def answer(request: Request, progress: Progress) -> Answers | None:
    """The answers for a game whose machine has few enough states."""
    game = request.problem.game
    machine = machine_for(request.problem)
    if machine is None or not isinstance(game.function, Rule):
        return None
    is_needed = any(any(question.z) for question in request.questions)
    graph = state_graph(machine, budget_for(game, machine)) if is_needed else []
    if graph is None:
        return None
    answers = []
    for question in request.questions:
        answers.append(worst(game, machine, graph, question))
        progress(len(answers), len(request.questions))
    values = {coalition: game.function.value(coalition) for coalition in request.wanted}
    return Answers(values, answers, "the dynamic programme")
