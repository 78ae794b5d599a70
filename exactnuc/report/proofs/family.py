"""The proposition and proof for a family of games."""

from collections.abc import Sequence
from functools import partial

from exactnuc.base.document import Block, Column, Heading, Inline, Name, Paragraph, Tabular, vector
from exactnuc.base.exact.rationals import rational_text
from exactnuc.claims.family import Counterexample, FamilyClaim
from exactnuc.games.lookalikes import passes_for_formula
from exactnuc.games.parametric.family import Family
from exactnuc.report.allocations import Allocation, family_problem, plainest_violation
from exactnuc.report.proofs.criterion import criterion
from exactnuc.report.proofs.notation import (
    affine,
    formula_math,
    interval_math,
    point_math,
    region_words,
    tupled,
    where_words,
)
from exactnuc.report.proofs.payoffs import refutation
from exactnuc.report.proofs.pieces import Section, cover, sections_of, worked
from exactnuc.report.proofs.reliance import (
    WriteUp,
    of_proof,
    of_refutation,
    proof_of,
    refutation_of,
)
from exactnuc.report.proofs.setting import (
    definition,
    introduction,
    is_small,
    player_table,
    value_table,
)
from exactnuc.report.proofs.symbols import own_symbol, symbols_for
from exactnuc.solver.problem import Problem

# With more pieces than this, one is worked unless all are asked for.
MAX_WORKED_PIECES = 12


def family(claim: FamilyClaim, *, full: bool = False) -> WriteUp:
    problem, symbols = family_problem(claim), symbols_for(claim.family.parameters)
    blocks = [*_game_section(claim.family, problem, symbols), Heading("The result")]
    if (found := claim.counterexample) and (violation := plainest_violation(found.refutation)):
        blocks += _refuted(claim, found, symbols)
        blocks += refutation(Allocation.of(found.refutation), violation, lead="")
        return refutation_of(problem, "formula", blocks, of_refutation(problem, True, violation))
    blocks += _proposition(claim, problem, symbols)
    blocks += [*(criterion(problem) if problem.size > 1 else []), _convexity(claim, problem)]
    sections = sections_of(claim, symbols)
    is_short = len(sections) > MAX_WORKED_PIECES and not full
    shown = [max(sections, key=lambda each: len(each.piece.steps))] if is_short else sections
    if is_short:
        blocks.append(Paragraph(f"There are {len(sections):,} pieces, of which we work one."))
    for section in shown:
        blocks += worked(claim, section, symbols)
    blocks += [Heading("Conclusion"), *cover(claim, len(sections) - len(shown))]
    reliance = _reliance(claim, problem, shown, len(sections) - len(shown))
    write_up = proof_of(problem, "a family of games", blocks, reliance)
    return write_up._replace(in_full=partial(family, claim, full=True)) if is_short else write_up


def _reliance(claim: FamilyClaim, problem: Problem, shown: Sequence[Section], left_out: int) -> str:
    parts = []
    if left_out:
        parts.append(
            f"that on each of the {left_out:,} pieces that are not printed, the conditions hold as "
            "they do on the worked one"
        )
    if claim.cases:
        parts.append(
            "that the corners and rays of a piece generate all that its inequalities allow"
        )
        parts.append("that the cases cover the range, and each case's pieces cover it")
        if not is_small(problem):
            parts.append("that one term wins each maximum or minimum, but for the stated exception")
    elif left_out:
        parts.append("that the pieces cover the range")
    steps = (section.piece.steps for section in shown)
    rest = of_proof(problem, True, steps, has_pieces=not claim.cases)
    if not parts:
        return rest
    if is_small(problem):
        rest = "Every other line can be checked by hand."
    else:
        rest = f"Beyond that, {rest[0].lower()}{rest[1:]}"
    return f"This much rests on the checker: {'; '.join(parts)}. {rest}"


def _game_section(games: Family, problem: Problem, symbols: Sequence[str]) -> list[Block]:
    def value(coalition: int) -> str:
        choice, terms = games.values[coalition - 1].pick, games.values[coalition - 1].terms
        several = f"\\{choice}{formula_math(terms, symbols)}"
        return several if terms[1:] else affine(terms[0], symbols)

    plural = "s" if len(symbols) > 1 else ""
    text: list[Inline] = [
        f"{introduction(problem)} This depends on the parameter{plural} ${tupled(symbols)}$, whose "
        f"range is {region_words(games.range.tidied(), symbols)}."
    ]
    # If one name is spelt out then all are, so that it is told apart from its look-alikes.
    if list(map(own_symbol, games.parameters)) != list(symbols):
        for name, symbol in zip(games.parameters, symbols, strict=True):
            shown = Name(name, in_quotes=passes_for_formula(name))
            text += [f" The certificate calls ${symbol}$ by the name ", shown, "."]
    return [
        Heading("The games"),
        Paragraph(tuple(text)),
        *player_table(problem.game.players, []),
        *value_table(problem, lambda coalitions: map(value, coalitions)),
        *definition(problem),
    ]


def _proposition(claim: FamilyClaim, problem: Problem, symbols: Sequence[str]) -> list[Block]:
    opening = f"For every ${tupled(symbols)}$ in the range, the {problem.name} is"
    distinct = {part.formula for part in claim.cases or claim.pieces}
    if len(distinct) == 1 and (only := distinct.pop()) and not claim.cases[1:]:
        return [Paragraph(f"{opening} $x = {formula_math(only, symbols)}$.", lead="Proposition.")]
    columns, payoffs = [], [part.formula for part in claim.cases or claim.pieces]
    if claim.cases:
        columns.append(Column("case", [str(k) for k in range(1, len(claim.cases) + 1)]))
        places = [where_words(case.where, symbols) or "all of it" for case in claim.cases]
    elif len(symbols) == 1:
        stretches = claim.stretches()
        payoffs = [each.formula for each in stretches]
        places = [
            interval_math((start, end), symbols[0], (not closed[0], not closed[1]))
            for start, end, closed, _ in stretches
        ]
    else:
        places = [region_words(piece.region.tidied(), symbols) for piece in claim.pieces]
    lacking = "none: no payoff is feasible"
    shares = [f"${formula_math(x, symbols)}$" if x else lacking for x in payoffs]
    columns += [
        Column("part of the range" if claim.cases else "where", places, flush_left=True),
        Column(f"the {problem.concept.base} $x$", shares, flush_left=True),
    ]
    return [Paragraph(f"{opening} as in this table.", lead="Proposition."), Tabular(columns)]


def _convexity(claim: FamilyClaim, problem: Problem) -> Paragraph:
    opening = (
        "We cut the range into pieces. On each, the same term wins every maximum or minimum "
        "throughout, so the values, the payoff and the excesses are affine in the parameters."
    )
    if claim.cases:
        convex = "maximum" if problem.sign > 0 else "minimum"
        opening = (
            "Each case is one piece, or is covered by several. On a piece, the same term wins a "
            "maximum or minimum throughout, so that the value is affine in the parameters, as the "
            f"payoff is. The one exception is a {convex} that enters only (b) and feasibility. "
            "These need its excess to be small, and so it is if that of each of its terms is."
        )
    text = (
        f"{opening} The coalitions and weights stay fixed, so every other condition says that an "
        "affine function is zero, or is not negative. That holds on a whole piece if it holds at "
        "each corner and, on an unbounded piece, for the slope along each ray."
    )
    if is_small(problem) and problem.size > 1:
        text += " The column of tests gives each excess at the corners, then its slopes."
    if problem.size == 1:
        return Paragraph(text, lead="Proof.")
    return Paragraph(text, lead="From corners to pieces.", role="general")


def _refuted(claim: FamilyClaim, found: Counterexample, symbols: Sequence[str]) -> list[Block]:
    formula, point, payoff = claim.formula or (), found.point, found.refutation.payoff
    where = f"${tupled(symbols)} = {point_math(point)}$"
    inside = "This lies in the range."
    if len(symbols) > 1 and claim.family.range.where is None:
        generators = claim.family.range.corners + claim.family.range.rays
        parts = [
            rf"{rational_text(weight)} \cdot {vector(generator)}"
            for weight, generator in zip(found.mixture, generators, strict=True)
            if weight
        ]
        inside = f"This lies in the range, as the mixture ${' + '.join(parts)}$."
    scope = "the range"
    if case := where_words(found.where, symbols):
        scope = f"the part of the range where {case}"
        inside += f" It also meets {case}."
    return [
        Paragraph(
            f"The formula $x = {formula_math(formula, symbols)}$ does not give the "
            f"{claim.concept.name} throughout {scope}: it fails at {where}.",
            lead="Proposition.",
        ),
        Paragraph(f"Fix {where}. {inside} There, $x = {vector(payoff)}$.", lead="Proof."),
    ]
