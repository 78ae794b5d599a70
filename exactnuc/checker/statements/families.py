"""What a certificate about a family of games proves, in words and tables."""

from collections.abc import Sequence
from fractions import Fraction

from ..claims.family import AffineSteps, CasesProof, FamilyProof, FamilyRefutation, Piece
from ..fingerprints import family_fingerprint, number_text
from ..games.family import Family, Formula, Term, Value
from ..polyhedra import Comparison
from ..problem import Concept
from ..regions import Region, interval_of, is_corner
from .games import MAX_PRINTED_PLAYERS, coalition_table, concept_name, weight_columns, weight_lines
from .text import Lines, paragraph, parameter_text, player_table, sections, sum_text, vector_text


def term_text(family: Family, term: Term) -> str:
    """Such as 3/2 - t."""
    return sum_text(term, ["", *map(parameter_text, family.parameters)])


def value_text(family: Family, value: Value) -> str:
    """Such as max(0, -1 + 2*t)."""
    terms = ", ".join(term_text(family, term) for term in value.terms)
    return terms if len(value.terms) == 1 else f"{value.operation}({terms})"


def formula_table(family: Family, formula: Formula) -> Lines:
    """A share beside each name."""
    shares = [term_text(family, term) for term in formula]
    return player_table(family.players, [("share", shares)])


def where_text(family: Family, where: Sequence[Comparison]) -> str:
    """Such as 0 <= s <= t and t <= 1."""
    chains: list[list[Term]] = []
    for left, right in where:
        if chains and chains[-1][-1] == left:
            chains[-1].append(right)
        else:
            chains.append([left, right])
    texts = [[term_text(family, term) for term in chain] for chain in chains]
    return " and ".join(" <= ".join(chain) for chain in texts)


def parameters_text(family: Family) -> str:
    """Such as t, or (s, t)."""
    names = ", ".join(map(parameter_text, family.parameters))
    return names if len(family.parameters) == 1 else f"({names})"


def region_text(family: Family, region: Region, open_ends: Sequence[Fraction] = ()) -> str:
    """Such as 0 <= t < 2, or a hull of corners and rays."""
    names = parameters_text(family)
    if len(family.parameters) > 1:
        corners = ", ".join(vector_text(g[1:]) for g in region if is_corner(g))
        rays = ", ".join(vector_text(g[1:]) for g in region if not is_corner(g))
        hull = f"{names} in the convex hull of {corners}"
        return f"{hull}, plus non-negative multiples of {rays}" if rays else hull
    low, high = interval_of(region)
    text = names
    if isinstance(low, Fraction):
        if low == high:
            return f"{names} = {number_text(low)}"
        text = f"{number_text(low)} {'<' if low in open_ends else '<='} {text}"
    if isinstance(high, Fraction):
        text = f"{text} {'<' if high in open_ends else '<='} {number_text(high)}"
    return f"all {names}" if text == names else text


def range_text(family: Family) -> str:
    """The range as it is given."""
    if family.where is None:
        return region_text(family, family.range)
    conditions = where_text(family, family.where) or "no condition"
    return f"all {parameters_text(family)} with {conditions}"


def range_lines(family: Family) -> Lines:
    """The range, which comes before any formula since none is proved outside it."""
    return paragraph(f"The range is {range_text(family)}.")


def family_lines(family: Family, concept: Concept) -> Lines:
    """A small table in full, and the fingerprint."""
    if len(family.players) > MAX_PRINTED_PLAYERS:
        values = [f"The game is a table of {len(family.values):,} values."]
    else:
        texts = [value_text(family, value) for value in family.values]
        values = coalition_table(family.players, [("value", texts), *weight_columns(concept)])
    return sections(
        values,
        [f"Fingerprint: {family_fingerprint(family)}"],
        weight_lines(concept),
    )


def formula_statement(family: Family, concept: Concept, parts: Sequence[Lines]) -> Lines:
    """The range, the formula on each part of it, and the family."""
    text = f"The {concept_name(concept)} of this family of {family.kind} games is as follows."
    return sections(paragraph(text), range_lines(family), *parts, family_lines(family, concept))


def piece_lines(proof: FamilyProof, piece: Piece) -> Lines:
    """Where the piece is, and its shares."""
    family = proof.family
    if piece.payoff is None:
        where = region_text(family, piece.region, proof.corners_with_imputation(piece))
        return paragraph(f"For {where}: no imputation.")
    where = region_text(family, piece.region)
    return paragraph(f"For {where}:") + formula_table(family, piece.payoff)


def joined_pieces(proof: FamilyProof) -> list[Piece]:
    """With one parameter: the pieces from left to right, with like neighbours joined."""
    joined: list[Piece] = []
    for piece in sorted(proof.pieces, key=lambda each: interval_of(each.region)):
        if joined and joined[-1].payoff == piece.payoff:
            low, high = interval_of(piece.region).low, interval_of(joined[-1].region).high
            # One point with an imputation may part two stretches that have none.
            is_parted = piece.payoff is None and low in proof.corners_with_imputation(piece)
            if low <= high and not is_parted:
                joined[-1] = piece._replace(region=joined[-1].region + piece.region)
                continue
        joined.append(piece)
    return joined


def pieces_statement(proof: FamilyProof) -> Lines:
    """The formula on the range, or on each part of it, and the family."""
    pieces = joined_pieces(proof) if len(proof.family.parameters) == 1 else proof.pieces
    if proof.payoff is not None:
        pieces = [Piece(proof.family.range, proof.payoff, AffineSteps([], []))]
    parts = [piece_lines(proof, piece) for piece in pieces]
    return formula_statement(proof.family, proof.concept, parts)


def case_text(family: Family, where: Sequence[Comparison]) -> str:
    """The points of a case. Its inequalities alone may allow points outside the range."""
    if not where:
        return "the whole range"
    return f"the part of the range where {where_text(family, where)}"


def cases_statement(proof: CasesProof) -> Lines:
    """Each case with its shares, and the family."""
    parts = [
        paragraph(f"For {case_text(proof.family, case.where)}:")
        + formula_table(proof.family, case.payoff)
        for case in proof.cases
    ]
    return formula_statement(proof.family, proof.concept, parts)


def refuted_formula_statement(claim: FamilyRefutation) -> Lines:
    """The point, the range, the formula with its case if it has one, and the family."""
    family = claim.family
    concept = claim.refutation.problem.concept
    at = claim.point[1:]
    point = number_text(at[0]) if len(at) == 1 else vector_text(at)
    heading = []
    if claim.where:
        case = case_text(family, claim.where)
        heading = paragraph(f"The formula is for {case}, which has that point:")
    return sections(
        paragraph(
            f"The formula below is not the {concept_name(concept)} of this family of "
            f"{family.kind} games at {parameters_text(family)} = {point}."
        ),
        range_lines(family),
        heading + formula_table(family, claim.payoff),
        family_lines(family, concept),
    )
