"""Why the pieces of a family cover its range."""

from exactnuc.claims.cuts import Cell, CutBetween, CutByRelation, apply_cut
from exactnuc.claims.family import FamilyClaim
from exactnuc.document import Block, Paragraph, formulas, vector
from exactnuc.report.proofs.notation import weighted_vectors
from exactnuc.text import in_words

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
