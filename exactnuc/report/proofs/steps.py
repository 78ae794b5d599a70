"""The steps and the rank argument, for a payoff or for an affine formula on a piece."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm

from exactnuc.base.document import Block, Column, Paragraph, Tabular, formulas, vector
from exactnuc.base.exact.linear import Span, combination, rank
from exactnuc.base.exact.rationals import Vector, dot, rational_text
from exactnuc.base.text import in_words
from exactnuc.claims.steps import AnyStep
from exactnuc.report.allocations import Allocation
from exactnuc.report.proofs.notation import (
    SHORT_FRACTION,
    affine,
    scaled,
    table_factor,
    weighted_vectors,
)
from exactnuc.report.proofs.setting import is_small, letter_of, members, symbols, vector_symbol
from exactnuc.solver.problem import Problem

# The default method keeps at most 2(n - 1) coalitions. Kohlberg's own may keep them all.
MAX_SHOWN_COALITIONS = 400
MAX_SHOWN_DIGITS = 20_000  # in all the weights, which fill some six pages

Quantity = Callable[[Allocation, int], Fraction]


@dataclass(frozen=True)
class Derivation:
    """A payoff and its steps. A plain game has one layer, no symbols and one generator.

    `is_bounded` says that the text has shown already that no excess is above any step's.
    """

    layers: Sequence[Allocation]
    steps: Sequence[AnyStep]
    symbols: Sequence[str] = ()
    generators: Sequence[Vector] = ((Fraction(1),),)
    is_bounded: bool = False

    @property
    def problem(self) -> Problem:
        return self.layers[0].problem

    def term(self, quantity: Quantity, coalition: int) -> Vector:
        return tuple(quantity(layer, coalition) for layer in self.layers)

    def shown(self, quantity: Quantity, coalition: int) -> str:
        return affine(self.term(quantity, coalition), self.symbols)

    def at_generators(self, coalition: int) -> Vector:
        """The excess at each corner, and its slope along each ray."""
        term = self.term(Allocation.excess, coalition)
        return tuple(dot(term, generator) for generator in self.generators)

    @cached_property
    def factor(self) -> int:
        """By which a small game's table of excesses is multiplied."""
        if self.symbols or not is_small(self.problem):
            return 1
        (case,) = self.layers
        return table_factor(
            [*case.payoff, *map(case.value, self.problem.coalitions.proper_by_size())]
        )

    def column(self, title: str, quantity: Quantity, coalitions: Sequence[int]) -> Column:
        if not self.symbols:
            return scaled(title, (quantity(self.layers[0], s) for s in coalitions), self.factor)
        return Column(f"${title}$", formulas(self.shown(quantity, each) for each in coalitions))

    def totals(self, coalitions: Sequence[int]) -> list[Column]:
        """The columns from which an excess is worked out."""
        columns = [
            self.column(f"{letter_of(self.problem)}(S)", Allocation.value, coalitions),
            self.column("x(S)", Allocation.paid, coalitions),
        ]
        if self.problem.concept.weights:
            columns.append(Column("$w(S)$", formulas(map(self.problem.weight, coalitions))))
        return columns


def is_abridged(problem: Problem, steps: Sequence[AnyStep]) -> bool:
    return are_too_long(problem, [step.weights for step in steps])


def are_too_long(problem: Problem, identities: Sequence[Vector]) -> bool:
    """Whether the balancing weights, and so their coalitions, are left to the certificate."""
    if is_small(problem):
        return False
    if any(len(weights) > MAX_SHOWN_COALITIONS for weights in identities):
        return True
    digits = sum(len(rational_text(weight)) for weights in identities for weight in weights)
    return digits > MAX_SHOWN_DIGITS


def _spans(derivation: Derivation) -> list[Span]:
    among = derivation.problem.coalitions
    spans = [among.grand_span()]
    for step in derivation.steps:
        spans.append(spans[-1].extended(among.vectors(step.coalitions)))
    return spans


def _excess_table(derivation: Derivation, spans: Sequence[Span]) -> list[Block]:
    coalitions = sorted(
        derivation.problem.coalitions.proper_by_size(),
        key=lambda coalition: -sum(derivation.at_generators(coalition)),
    )
    among = derivation.problem.coalitions
    first_spans = [
        next(k for k, span in enumerate(spans) if not among.outside(span, [coalition]))
        for coalition in coalitions
    ]
    columns = [
        Column("$S$", symbols(derivation.problem, coalitions), flush_left=True),
        *derivation.totals(coalitions),
        derivation.column(r"\mathrm{ex}(S,x)", Allocation.excess, coalitions),
    ]
    if derivation.symbols:
        columns.append(
            Column("tests", formulas(vector(derivation.at_generators(s)) for s in coalitions))
        )
    columns.append(Column("span", formulas(f"L_{{{k}}}" for k in first_spans)))
    text = (
        "The last column gives the first span in which the coalition lies. For (b) at step $k$, "
        "read the rows marked $L_k$ or later."
    )
    return [Paragraph(text, lead="Excesses."), Tabular(columns)]


def _balance(
    problem: Problem, step: AnyStep, kept: Sequence[int], parts: list[tuple[Fraction, str]]
) -> str:
    """The identity (c), given the coalitions' part of it."""
    on_constraints = step.constraint_weights or {}
    parts += [(weight, rf"e(\{{{player}\}})") for player, weight in step.bound_weights.items()]
    parts += [(weight, f"u_{{{j}}}") for j, weight in on_constraints.items()]
    # The sum is a multiple of e(N), so its first entry tells which.
    multiple = dot(step.weights, [problem.coalitions.vector(coalition)[0] for coalition in kept])
    multiple += step.bound_weights.get(1, 0)
    for position, weight in on_constraints.items():
        multiple += weight * problem.normal(problem.game.constraints[position - 1])[0]
    multiple /= problem.coalitions.counts[0]
    common, text = 1, "The weights are those in"
    if any(
        weight.denominator > 1 and len(rational_text(weight)) > SHORT_FRACTION
        for weight, _ in parts
    ):
        common = lcm(*(weight.denominator for weight, _ in parts))
        text = f"The weights, multiplied by ${rational_text(common)}$, are those in"
    left = weighted_vectors((common * weight, name) for weight, name in parts)
    text += f" ${left} = {weighted_vectors([(common * multiple, 'e(N)')])}$"
    sources = []
    if players := [str(player) for player, weight in step.bound_weights.items() if weight]:
        noun = problem.coalitions.wording.player
        sources.append(f"the tight bound{f's of {noun}s' if players[1:] else f' of {noun}'} ")
        sources[-1] += in_words(players)
    sources += [
        f"the normal $u_{{{j}}} = {vector(problem.normal(problem.game.constraints[j - 1]))}$"
        for j, weight in on_constraints.items()
        if weight
    ]
    return text + (f", which uses {in_words(sources)}" if sources else "")


def _level(derivation: Derivation, k: int) -> str:
    coalition = derivation.steps[k - 1].coalitions[0]
    text = rf"$\varepsilon_{{{k}}} = {derivation.shown(Allocation.excess, coalition)}$"
    if derivation.factor > 1:
        in_table = derivation.factor * derivation.layers[0].excess(coalition)
        text += f" (${rational_text(in_table)}$ in the table)"
    return text


def _small_steps(derivation: Derivation) -> list[Block]:
    spans = _spans(derivation)
    blocks, noun = _excess_table(derivation, spans), derivation.problem.coalitions.wording.coalition
    kept: list[int] = []
    for k, step in enumerate(derivation.steps, 1):
        kept += step.coalitions
        parts = [
            (weight, vector_symbol(derivation.problem, s))
            for weight, s in zip(step.weights, kept, strict=True)
        ]
        span = f"The span $L_{{{k}}}$ has dimension {spans[k].rank}"
        if basis := spans[k].null_basis:
            normals = in_words(formulas(map(vector, basis)))
            span += f": it consists of the vectors orthogonal to {normals}"
        text = (
            f"The excess of {in_words(symbols(derivation.problem, step.coalitions))} is "
            f"{_level(derivation, k)}, and no {noun} outside $L_{{{k - 1}}}$ has more. "
            f"{_balance(derivation.problem, step, kept, parts)}. {span}."
        )
        blocks.append(Paragraph(text, lead=f"Step {k}."))
    return blocks


def _unit_vectors(derivation: Derivation) -> str:
    """Each player's vector from those of N and the steps, which shows the rank at a glance."""
    problem = derivation.problem
    size, among = problem.size, problem.coalitions
    kept = [
        derivation.problem.coalitions.grand,
        *(each for step in derivation.steps for each in step.coalitions),
    ]
    names = ["e(N)", *(vector_symbol(problem, coalition) for coalition in kept[1:])]
    identities = []
    for alone in derivation.problem.coalitions.singletons():
        if alone not in kept:
            factors = combination(among.vectors(kept), among.vector(alone)) or ()
            parts = sorted(zip(factors, names, strict=True), key=lambda part: part[0] < 0)
            identities.append(f"${vector_symbol(problem, alone)} = {weighted_vectors(parts)}$")
    if not identities:
        return "each is a coalition of some step"
    others = "; the others are coalitions of the steps" if len(identities) < size else ""
    return in_words(identities) + others


def _confirms(derivation: Derivation) -> str:
    """The checker tests a piece only at its generators."""
    return "confirms" + (", at the piece's corners and rays," if derivation.symbols else "")


def _large_steps(derivation: Derivation) -> list[Block]:
    problem = derivation.problem
    blocks: list[Block] = []
    kept: list[int] = []
    ground = "The bound shows" if derivation.is_bounded else f"The checker {_confirms(derivation)}"
    for k, step in enumerate(derivation.steps, 1):
        first = len(kept) + 1
        kept += step.coalitions
        parts = [(weight, f"e(S_{{{j}}})") for j, weight in enumerate(step.weights, 1)]
        dimension = rank(problem.coalitions.vectors([problem.coalitions.grand, *kept]))
        labels = [
            Column("$S$", formulas(f"S_{{{j}}}" for j in range(first, len(kept) + 1))),
            members(problem, step.coalitions),
        ]
        blocks += [
            Paragraph(
                f"These coalitions have the excess {_level(derivation, k)}. {ground} "
                f"that no {problem.coalitions.wording.coalition} outside $L_{{{k - 1}}}$ has more.",
                lead=f"Step {k}.",
            ),
            Tabular([*labels, *derivation.totals(step.coalitions)]),
            Paragraph(
                f"{_balance(problem, step, kept, parts)}. "
                f"The span $L_{{{k}}}$ has dimension {dimension}."
            ),
        ]
    return blocks


def _abridged_steps(derivation: Derivation) -> list[Block]:
    steps = derivation.steps
    text = (
        f"The steps name {len(steps[-1].weights):,} coalitions, too many to print with their "
        "weights. The certificate lists them, and the checker "
        f" {_confirms(derivation)} (a), (b) and (c)."
    )
    columns = [
        Column("$k$", [str(k) for k in range(1, len(steps) + 1)]),
        derivation.column(
            r"\varepsilon_k", Allocation.excess, [step.coalitions[0] for step in steps]
        ),
        Column("coalitions", [str(len(step.coalitions)) for step in steps]),
    ]
    return [Paragraph(text, lead="Steps."), Tabular(columns)]


def steps_and_rank(derivation: Derivation, *, ends_proof: bool) -> list[Block]:
    size, last = derivation.problem.size, f"$L_{{{len(derivation.steps)}}}$"
    if is_small(derivation.problem):
        blocks = _small_steps(derivation)
        text = rf"The span {last} holds every $e(\{{i\}})$: {_unit_vectors(derivation)}. "
    else:
        abridged = is_abridged(derivation.problem, derivation.steps)
        blocks = _abridged_steps(derivation) if abridged else _large_steps(derivation)
        text = f"By Gaussian elimination, $e(N)$ and the steps' vectors have rank {size}. "
    text += f"So {last} has dimension {size}, as the criterion requires."
    return [*blocks, Paragraph(text, lead="Rank.", ends_proof=ends_proof)]
