"""The proposition and proof for a family of games."""

from collections.abc import Sequence

from exactnuc.claims.family import Counterexample, FamilyClaim, ProvedPiece
from exactnuc.document import (
    Block,
    Column,
    Heading,
    Inline,
    Name,
    Paragraph,
    Tabular,
    formulas,
    vector,
)
from exactnuc.exact.rationals import Vector, dot, rational_text
from exactnuc.games.lookalikes import passes_for_formula
from exactnuc.games.parametric.family import Family
from exactnuc.games.parametric.region import End, Region
from exactnuc.report.allocations import Allocation, Rules, fault_of, layers
from exactnuc.report.proofs.cover import cuts
from exactnuc.report.proofs.criterion import criterion
from exactnuc.report.proofs.notation import affine
from exactnuc.report.proofs.payoffs import refutation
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
from exactnuc.report.proofs.steps import Derivation, steps_and_rank, value_of
from exactnuc.text import in_words

# The names that the proof does not need for anything else.
_SYMBOLS = {letter: letter for letter in "abdfghmpqrstABCEFGHKMPRTUVW"} | {
    name: "\\" + name + " "
    for name in ("alpha", "beta", "gamma", "theta", "lambda", "mu", "rho", "sigma", "tau")
}


def _symbols(parameters: Sequence[str]) -> list[str]:
    if all(name in _SYMBOLS for name in parameters):
        return [_SYMBOLS[name] for name in parameters]
    return ["t"] if len(parameters) == 1 else [f"t_{{{j + 1}}}" for j in range(len(parameters))]


def _point(entries: Sequence[str]) -> str:
    return entries[0].strip() if len(entries) == 1 else "(" + ", ".join(entries) + ")"


def _at(point: Vector) -> str:
    return _point([rational_text(entry) for entry in point])


def _formula(terms: Sequence[Vector], symbols: Sequence[str]) -> str:
    return "(" + ", ".join(affine(term, symbols) for term in terms) + ")"


def _between(
    interval: tuple[End, End], symbol: str, strict: tuple[bool, bool] = (False, False)
) -> str:
    (low, high), symbol = interval, symbol.strip()
    if low is not None and low == high:
        return f"${symbol} = {rational_text(low)}$"
    left, right = ("<" if end else r"\le" for end in strict)
    start = r"-\infty <" if low is None else f"{rational_text(low)} {left}"
    end = r"< \infty" if high is None else f"{right} {rational_text(high)}"
    return f"${start} {symbol} {end}$"


def _region(region: Region, symbols: Sequence[str]) -> str:
    if len(symbols) == 1:
        return _between(region.ends(), symbols[0])
    text = f"the convex hull of {in_words(formulas(map(vector, region.corners)))}"
    if region.rays:
        text += (
            f", plus any non-negative multiples of {in_words(formulas(map(vector, region.rays)))}"
        )
    return text


def _game_section(games: Family, rules: Rules, symbols: Sequence[str]) -> list[Block]:
    def value(coalition: int) -> str:
        choice, terms = games.values[coalition - 1].pick, games.values[coalition - 1].terms
        return f"\\{choice}{_formula(terms, symbols)}" if terms[1:] else affine(terms[0], symbols)

    plural = "s" if len(symbols) > 1 else ""
    text: list[Inline] = [
        f"{introduction(rules)} This depends on the parameter{plural} ${_point(symbols)}$, whose "
        f"range is {_region(games.range.tidied(), symbols)}."
    ]
    for name, symbol in zip(games.parameters, symbols, strict=True):
        if _SYMBOLS.get(name) != symbol:
            shown = Name(name, in_quotes=passes_for_formula(name))
            text += [f" The certificate calls ${symbol}$ by the name ", shown, "."]
    return [
        Heading("The games"),
        Paragraph(tuple(text)),
        *player_table(rules.players, []),
        *value_table(rules, lambda coalitions: map(value, coalitions)),
        *definition(rules),
    ]


def _proposition(claim: FamilyClaim, rules: Rules, symbols: Sequence[str]) -> list[Block]:
    opening = f"For every ${_point(symbols)}$ in the range, the {rules.solution} is"
    pieces = claim.sorted_pieces()
    distinct = {piece.formula for piece in pieces}
    if len(distinct) == 1 and (only := distinct.pop()):
        return [Paragraph(f"{opening} $x = {_formula(only, symbols)}$.", lead="Proposition.")]
    if len(symbols) == 1:
        rows = [
            (_between((start, end), symbols[0], (not closed[0], not closed[1])), x)
            for start, end, closed, x in claim.stretches()
        ]
    else:
        rows = [(_region(piece.region.tidied(), symbols), piece.formula) for piece in pieces]
    lacking = "none: no payoff is feasible"
    payoffs = [f"${_formula(x, symbols)}$" if x else lacking for _, x in rows]
    columns = [
        Column("where", [where for where, _ in rows], flush_left=True),
        Column(f"the {rules.concept.base} $x$", payoffs, flush_left=True),
    ]
    return [Paragraph(f"{opening} as in this table.", lead="Proposition."), Tabular(columns)]


def _convexity(rules: Rules) -> Paragraph:
    text = (
        "We cut the range into pieces. On each, the same term wins every maximum or minimum "
        "throughout, so the values, the payoff and the excesses are affine in the parameters. The "
        "coalitions and weights stay fixed, so every other condition says that an affine function "
        "is zero, or is not negative. That holds on a whole piece if it holds at each corner and, "
        "on an unbounded piece, for the slope along each ray."
    )
    if is_small(rules) and rules.size > 1:
        text += " The column of tests gives each excess at the corners, then its slopes."
    return Paragraph(text, lead="From corners to pieces." if rules.size > 1 else "Proof.")


def _no_imputation(claim: FamilyClaim, piece: ProvedPiece, symbols: Sequence[str]) -> Paragraph:
    parts = layers(claim, piece)
    term = [part.deficit() for part in parts]
    difference = r"\sum_i v(\{i\}) - v(N)" if parts[0].rules.sign > 0 else r"c(N) - \sum_i c(\{i\})"
    text = (
        rf"A feasible payoff needs ${difference} \le 0$. Here the left side is "
        f"${affine(term, symbols)}$, which is positive on the piece"
    )
    zeros = [corner for corner in piece.region.tidied().corners if not dot(term, (1, *corner))]
    for zero in zeros:
        text += f", except at ${_point(symbols)} = {_at(zero)}$. That point lies in another piece"
    return Paragraph(text + ".", lead="No payoff is feasible.")


def _piece(claim: FamilyClaim, piece: ProvedPiece, symbols: Sequence[str]) -> list[Block]:
    region, formula = piece.region.tidied(), piece.formula
    text = f"This piece is {_region(region, symbols)}."
    if formula is None:
        return [Paragraph(text), _no_imputation(claim, piece, symbols)]
    if len(symbols) == 1 and (region.rays or len(region.corners) > 2):
        for noun, points in (("corner", region.corners), ("ray", region.rays)):
            if points:
                text += f" Its {noun}{'s are' if points[1:] else ' is'} "
                text += in_words(formulas(map(_at, points))) + "."
    derivation = Derivation(layers(claim, piece), piece.steps, symbols, region.generators)
    rules = derivation.rules
    feasible = f"We have $x(N) = {derivation.shown(value_of, rules.everyone)} = {rules.letter}(N)$."
    if rules.bounded:
        slacks = [derivation.term(Allocation.slack, alone) for alone in rules.singletons()]
        slack = r"x_i - v(\{i\})" if rules.sign > 0 else r"c(\{i\}) - x_i"
        feasible += (
            f" The differences ${slack}$ are ${_formula(slacks, symbols)}$, and none is negative "
            "on the piece. A bound is tight where its difference is 0."
        )
    blocks: list[Block] = [
        Paragraph(f"{text} On it, $x = {_formula(formula, symbols)}$."),
        Paragraph(feasible, lead="Feasibility."),
    ]
    if rules.size == 1:
        return [*blocks, Paragraph("With one player, no other payoff is feasible.")]
    return blocks + steps_and_rank(derivation, ends_proof=False)


def _cover(claim: FamilyClaim, symbols: Sequence[str]) -> list[Block]:
    lead = "The pieces cover the range."
    if len(symbols) == 1 or not claim.cuts:
        text = "They are closed intervals that leave no gap."
        if len(claim.pieces) == 1:
            lead, text = "", "This one piece is the whole range."
        return [Paragraph(text, lead=lead, ends_proof=True)]
    return cuts(claim, lead)


def _refuted(claim: FamilyClaim, found: Counterexample, symbols: Sequence[str]) -> list[Block]:
    formula, point, payoff = claim.formula or (), found.point, found.refutation.payoff
    where = f"${_point(symbols)} = {_at(point)}$"
    inside = "This lies in the range."
    if len(symbols) > 1:
        generators = claim.family.range.corners + claim.family.range.rays
        parts = [
            rf"{rational_text(weight)} \cdot {vector(generator)}"
            for weight, generator in zip(found.mixture, generators, strict=True)
            if weight
        ]
        inside = f"This lies in the range, as the mixture ${' + '.join(parts)}$."
    return [
        Paragraph(
            f"The formula $x = {_formula(formula, symbols)}$ does not give the "
            f"{claim.concept.name} on the whole range: it fails at {where}.",
            lead="Proposition.",
        ),
        Paragraph(f"Fix {where}. {inside} There, $x = {vector(payoff)}$.", lead="Proof."),
    ]


def family(claim: FamilyClaim) -> WriteUp:
    rules, symbols = Rules.of(claim), _symbols(claim.family.parameters)
    blocks = [*_game_section(claim.family, rules, symbols), Heading("The result")]
    if (found := claim.counterexample) and (fault := fault_of(found.refutation)):
        blocks += _refuted(claim, found, symbols)
        blocks += refutation(Allocation.of(found.refutation), fault, lead="")
        return refutation_of(rules, "formula", blocks, of_refutation(rules, True, fault))
    blocks += _proposition(claim, rules, symbols)
    blocks += [*(criterion(rules) if rules.size > 1 else []), _convexity(rules)]
    for position, piece in enumerate(claim.sorted_pieces(), 1):
        blocks += [Heading(f"Piece {position}"), *_piece(claim, piece, symbols)]
    blocks += [Heading("Conclusion"), *_cover(claim, symbols)]
    reliance = of_proof(rules, True, (piece.steps for piece in claim.pieces), has_pieces=True)
    return proof_of(rules, "a family of games", blocks, reliance)
