"""Why the pieces of a family with several parameters cover its range."""

from fractions import Fraction

from exactnuc.document import Block, Paragraph
from exactnuc.exact.rationals import Vector
from exactnuc.games.parametric.region import Region
from exactnuc.report.cases import Json, numbers
from exactnuc.report.proofs.notation import formulas, in_words, vector, weighted_vectors

Cell = list[Vector]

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


def _between(cell: Cell, cut: Json) -> tuple[str, list[Cell]]:
    (i, j), (a, b) = cut["between"], numbers(cut["weights"])
    first, second = cell[i - 1], cell[j - 1]
    divisor = a * first[0] + b * second[0] or Fraction(1)
    a, b = a / divisor, b / divisor
    new = tuple(a * p + b * q for p, q in zip(first, second, strict=True))
    mixed = weighted_vectors([(a, vector(first)), (b, vector(second))])
    text = f"Put ${vector(new)} = {mixed}$ in place of each of those two in turn"
    return text, [[*cell[: k - 1], new, *cell[k:]] for k in (i, j)]


def _relation(cell: Cell, cut: Json) -> tuple[str, list[Cell]]:
    factors = numbers(cut["relation"])
    dropped = [k for k, factor in enumerate(factors) if factor > 0]
    text = (
        f"As ${weighted_vectors(zip(factors, map(vector, cell), strict=True))} = 0$, leave out "
        f"{in_words(formulas(vector(cell[k]) for k in dropped))}{' in turn' if dropped[1:] else ''}"
    )
    return text, [cell[:k] + cell[k + 1 :] for k in dropped]


def cuts(certificate: Json, lead: str) -> list[Block]:
    game, listed = certificate["game"], certificate["cuts"]
    text = _GENERATORS
    text += _BETWEEN if any("between" in cut for cut in listed) else ""
    text += _RELATION if any("relation" in cut for cut in listed) else ""
    blocks: list[Block] = [Paragraph(text, lead=lead)]
    # A cut counts the generators as the certificate lists them, repeats and all.
    whole = Region(tuple(map(numbers, game["corners"])), tuple(map(numbers, game["rays"])))
    cells = [whole.generators]
    for cut in listed:
        place = cut["cell"]
        text, parts = (_between if "between" in cut else _relation)(cells[place - 1], cut)
        labels = [str(k) for k in (place, *range(len(cells) + 1, len(cells) + len(parts)))]
        cells[place - 1] = parts[0]
        cells += parts[1:]
        text += f", which gives cell{'s' if labels[1:] else ''} {in_words(labels)}."
        blocks.append(Paragraph(text, lead=f"Cut cell {place}."))
    return [*blocks, Paragraph("The cells are now the pieces, in order.", ends_proof=True)]
