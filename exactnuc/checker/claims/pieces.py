"""What the two forms of a family's proof share: a formula and its steps on one region."""

from collections.abc import Sequence
from typing import NamedTuple

from ..coalitions import Coalitions
from ..games.family import Family, Formula, Term
from ..problem import Concept, Problem
from ..reading import Field
from ..regions import Generator, Region
from ..search import Search
from ..vectors import Vector, dot
from .nucleolus import PayoffClaim
from .steps import Step, read_steps


class AffineSteps(NamedTuple):
    """Steps, and the excess of each as a term."""

    steps: list[Step]
    excesses: list[Term]


def read_affine_steps(piece: Field, family: Family) -> AffineSteps:
    """Each step's `excess` is a term."""
    steps = piece["steps"].each(may_be_empty=True)
    return AffineSteps(
        read_steps(steps, Coalitions((1,) * len(family.players)), constraint_count=0),
        [step["excess"].vector(len(family.parameters) + 1) for step in steps],
    )


def read_formula(given: Field, family: Family) -> Formula:
    """A formula is a list of n terms, and a term is a list of p + 1 rationals."""
    return [term.vector(len(family.parameters) + 1) for term in given.each(len(family.players))]


def terms_at(terms: Sequence[Term], generator: Generator) -> Vector:
    """Each term's value at a generator."""
    return tuple(dot(term, generator) for term in terms)


def check_at_generators(
    family: Family,
    concept: Concept,
    region: Region,
    formula: Formula,
    proof: AffineSteps,
    search: Search,
) -> set[str]:
    """At every generator, the payoff and steps make a "proved" certificate for the game there."""
    methods = set()
    for generator in region:
        problem = Problem(family.game_at(generator), concept)
        payoff = terms_at(formula, generator)
        excesses = terms_at(proof.excesses, generator)
        methods |= PayoffClaim(problem, payoff, proof.steps, excesses, None).check(search)
    return methods
