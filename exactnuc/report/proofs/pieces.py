"""The proof on each piece of a family's range, and why the pieces cover the range."""

from collections.abc import Sequence
from typing import NamedTuple

from exactnuc.base.document import Block, Column, Heading, Paragraph, Tabular, formulas, vector
from exactnuc.base.exact.rationals import dot
from exactnuc.base.text import in_words
from exactnuc.claims.family import (
    Cell,
    CutBetween,
    CutByRelation,
    FamilyClaim,
    ProvedPiece,
    apply_cut,
)
from exactnuc.games.parametric.terms import Term
from exactnuc.report.allocations import Allocation, layers
from exactnuc.report.proofs.notation import (
    affine,
    braces,
    formula_math,
    generator_words,
    point_math,
    region_words,
    tupled,
    weighted_vectors,
    where_words,
)
from exactnuc.report.proofs.setting import is_small, letter_of
from exactnuc.report.proofs.steps import Derivation, steps_and_rank

_GENERATORS = (
    "Put a 1 before each corner and a 0 before each ray, and call these vectors generators. A cell "
    "holds the points that, with a 1 before them, are non-negative combinations of its generators. "
    "Start from the range as cell 1, and cut cells as follows. No cut loses a point."
)
_BETWEEN = (
    " If a new generator is a positive combination of two old ones, any non-negative combination "
    "of those two can be rewritten with the new one and just one of them."
)
_RELATION = (
    " If a combination of the generators is 0, subtract a multiple of it from a point's weights "
    "until one of them is 0: the point does without a generator whose coefficient is positive."
)


class Section(NamedTuple):
    """A piece, with its heading and the sentences that say where it is."""

    heading: str
    opening: str
    piece: ProvedPiece


def sections_of(claim: FamilyClaim, symbols: Sequence[str]) -> list[Section]:
    sections = []
    for number, piece in enumerate(() if claim.cases else claim.sorted_pieces(), 1):
        region = piece.region.tidied()
        text = f"This piece is {region_words(region, symbols)}."
        if len(symbols) == 1 and piece.formula and (region.rays or len(region.corners) > 2):
            text += generator_words(region)
        sections.append(Section(f"Piece {number}", text, piece))
    for number, case in enumerate(claim.cases, 1):
        for position, piece in enumerate(case.pieces, 1):
            heading = f"Case {number}" + (f", piece {position}" if case.pieces[1:] else "")
            where = where_words(case.where + piece.where, symbols)
            text = f"the part of the range where {where}" if where else "the whole range"
            text = f"This piece is {text}.{generator_words(piece.region.tidied())}"
            sections.append(Section(heading, text, piece))
    return sections


def worked(claim: FamilyClaim, section: Section, symbols: Sequence[str]) -> list[Block]:
    heading, text, piece = section
    if piece.formula is None:
        return [Heading(heading), Paragraph(text), _no_imputation(claim, piece, symbols)]
    generators = piece.region.tidied().generators
    derivation = Derivation(layers(claim, piece), piece.steps, symbols, generators)
    blocks: list[Block] = [
        Heading(heading),
        Paragraph(f"{text} On it, $x = {formula_math(piece.formula, symbols)}$."),
        Paragraph(_feasibility(claim, derivation), lead="Feasibility."),
    ]
    if derivation.problem.size == 1:
        return [*blocks, Paragraph(derivation.problem.coalitions.wording.uniqueness)]
    return blocks + _rival_table(claim, derivation) + steps_and_rank(derivation, ends_proof=False)


def _rivals(claim: FamilyClaim, derivation: Derivation, coalition: int) -> list[Term]:
    """The terms of a value that somewhere on the piece beat the one that the derivation shows."""
    shown, sign = derivation.term(Allocation.value, coalition), derivation.problem.sign
    value = claim.family.values[coalition - 1]
    if all(value.at(g) == dot(shown, g) for g in derivation.generators):
        return []
    return [
        term
        for term in value.terms
        if any(sign * (dot(term, g) - dot(shown, g)) > 0 for g in derivation.generators)
    ]


def _slack(derivation: Derivation, coalition: int, value: Term) -> Term:
    paid = derivation.term(Allocation.paid, coalition)
    return tuple(derivation.problem.sign * (x - v) for x, v in zip(paid, value, strict=True))


def _feasibility(claim: FamilyClaim, derivation: Derivation) -> str:
    problem, symbols = derivation.problem, derivation.symbols
    total = derivation.shown(Allocation.value, problem.coalitions.grand)
    text = f"We have $x(N) = {total} = {letter_of(problem)}(N)$."
    if not problem.has_bounds:
        return text
    slacks = []
    for alone in problem.coalitions.singletons():
        values = [derivation.term(Allocation.value, alone), *_rivals(claim, derivation, alone)]
        terms = [_slack(derivation, alone, value) for value in values]
        several = r"\min" + formula_math(terms, symbols)
        slacks.append(several if terms[1:] else affine(terms[0], symbols))
    slack = r"x_i - v(\{i\})" if problem.sign > 0 else r"c(\{i\}) - x_i"
    return (
        f"{text} The differences ${slack}$ are $({', '.join(slacks)})$, and none is negative on "
        "the piece. A bound is tight where its difference is 0."
    )


def _rival_table(claim: FamilyClaim, derivation: Derivation) -> list[Block]:
    problem, symbols = derivation.problem, derivation.symbols
    coalitions = problem.coalitions.proper_by_size() if is_small(problem) else []
    rows = [(each, term) for each in coalitions for term in _rivals(claim, derivation, each)]
    if not rows:
        return []
    excesses = [
        tuple(-entry / problem.weight(each) for entry in _slack(derivation, each, term))
        for each, term in rows
    ]
    tests = [vector(dot(excess, g) for g in derivation.generators) for excess in excesses]
    columns = [
        Column("$S$", formulas(braces(each) for each, _ in rows), flush_left=True),
        Column("term", formulas(affine(term, symbols) for _, term in rows)),
        Column("its excess", formulas(affine(excess, symbols) for excess in excesses)),
        Column("tests", formulas(tests)),
    ]
    text = (
        f"For these coalitions, no one term is ${letter_of(problem)}(S)$ on the whole piece. "
        "The table of excesses has one term, and here are the others that win somewhere. Read (b) "
        "for each."
    )
    return [Paragraph(text, lead="Further terms."), Tabular(columns)]


def _no_imputation(claim: FamilyClaim, piece: ProvedPiece, symbols: Sequence[str]) -> Paragraph:
    term = [part.problem.deficit for part in layers(claim, piece)]
    is_profit = claim.family.kind == "profit"
    difference = r"\sum_i v(\{i\}) - v(N)" if is_profit else r"c(N) - \sum_i c(\{i\})"
    text = (
        rf"A feasible payoff needs ${difference} \le 0$. Here the left side is "
        f"${affine(term, symbols)}$, which is positive on the piece"
    )
    zeros = [corner for corner in piece.region.tidied().corners if not dot(term, (1, *corner))]
    for zero in zeros:
        point = f"${tupled(symbols)} = {point_math(zero)}$"
        text += f", except at {point}. That point lies in another piece"
    return Paragraph(text + ".", lead="No payoff is feasible.")


def _between(cell: Cell, cut: CutBetween) -> str:
    weights, new = cut.combination(cell)
    mixed = weighted_vectors(zip(weights, (vector(cell[k - 1]) for k in cut.between), strict=True))
    return f"Put ${vector(new)} = {mixed}$ in place of each of those two in turn"


def _relation(cell: Cell, cut: CutByRelation) -> str:
    terms = list(zip(cut.relation, map(vector, cell), strict=True))
    dropped = formulas(generator for factor, generator in terms if factor > 0)
    return (
        f"As ${weighted_vectors(terms)} = 0$, leave out "
        f"{in_words(dropped)}{' in turn' if dropped[1:] else ''}"
    )


def cover(claim: FamilyClaim, left_out: int) -> list[Block]:
    """The end of the proof. `left_out` is the number of pieces that it does not print."""
    lead = "The pieces cover the range."
    if claim.cases:
        text = (
            "The checker confirms that the cases cover the range, and each one's pieces cover it."
        )
    elif left_out:
        text = "The checker confirms that."
    elif claim.cuts:
        return _cuts(claim, lead)
    elif len(claim.pieces) == 1:
        lead, text = "", "This one piece is the whole range."
    else:
        text = "They are closed intervals that leave no gap."
    if left_out:
        text += f" It also confirms the other {left_out:,} pieces, which the certificate lists."
    return [Paragraph(text, lead=lead, ends_proof=True)]


def _cuts(claim: FamilyClaim, lead: str) -> list[Block]:
    text = _GENERATORS
    text += _BETWEEN if any(isinstance(cut, CutBetween) for cut in claim.cuts) else ""
    text += _RELATION if any(isinstance(cut, CutByRelation) for cut in claim.cuts) else ""
    blocks: list[Block] = [Paragraph(text, lead=lead)]
    cells = [claim.family.range.generators]
    for cut in claim.cuts:
        cell = cells[cut.cell - 1]
        text = _between(cell, cut) if isinstance(cut, CutBetween) else _relation(cell, cut)
        labels = list(map(str, apply_cut(cut, cells)))
        text += f", which gives cell{'s' if labels[1:] else ''} {in_words(labels)}."
        blocks.append(Paragraph(text, lead=f"Cut cell {cut.cell}."))
    return [*blocks, Paragraph("The cells are now the pieces, in order.", ends_proof=True)]
