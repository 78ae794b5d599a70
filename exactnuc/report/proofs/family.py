"""The proposition and proof for a family of games."""

from collections.abc import Sequence

from exactnuc.document import Block, Column, Heading, Inline, Name, Paragraph, Tabular
from exactnuc.exact.rationals import Vector, dot, rational_text
from exactnuc.games.parametric.region import Region
from exactnuc.report.cases import Allocation, Json, Rules, numbers, steps_of
from exactnuc.report.pieces import (
    Interval,
    case_at,
    formula_of,
    layers,
    open_ends,
    region_of,
    shortfall,
    sorted_pieces,
    stretches,
    terms_of,
)
from exactnuc.report.proofs.cover import cuts
from exactnuc.report.proofs.criterion import criterion
from exactnuc.report.proofs.notation import affine, formulas, in_words, vector
from exactnuc.report.proofs.payoffs import refutation
from exactnuc.report.proofs.setting import (
    definition,
    introduction,
    is_small,
    player_table,
    value_table,
)
from exactnuc.report.proofs.steps import Derivation, steps_and_rank, value_of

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


def _between(interval: Interval, symbol: str, strict: tuple[bool, bool] = (False, False)) -> str:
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


def _game_section(game: Json, rules: Rules, symbols: Sequence[str]) -> list[Block]:
    def value(coalition: int) -> str:
        choice, terms = terms_of(game["values"][coalition - 1])
        return f"\\{choice}{_formula(terms, symbols)}" if terms[1:] else affine(terms[0], symbols)

    plural = "s" if len(symbols) > 1 else ""
    text: list[Inline] = [
        f"{introduction(rules)} This depends on the parameter{plural} ${_point(symbols)}$, whose "
        f"range is {_region(region_of(game), symbols)}."
    ]
    for name, symbol in zip(game["parameters"], symbols, strict=True):
        if _SYMBOLS.get(name) != symbol:
            text += [f" The certificate calls ${symbol}$ by the name ", Name(name), "."]
    return [
        Heading("The games"),
        Paragraph(tuple(text)),
        *player_table(rules.players, []),
        *value_table(rules, lambda coalitions: map(value, coalitions)),
        *definition(rules),
    ]


def _proposition(certificate: Json, rules: Rules, symbols: Sequence[str]) -> list[Block]:
    opening = f"For every ${_point(symbols)}$ in the range, the {rules.solution} is"
    pieces = sorted_pieces(certificate)
    distinct = set(map(formula_of, pieces))
    if len(distinct) == 1 and (only := distinct.pop()):
        return [Paragraph(f"{opening} $x = {_formula(only, symbols)}$.", lead="Proposition.")]
    if len(symbols) == 1:
        rows = [
            (_between(ends, symbols[0], (False, False) if x else open_ends(certificate, ends)), x)
            for ends, x in stretches(certificate)
        ]
    else:
        rows = [(_region(region_of(piece), symbols), formula_of(piece)) for piece in pieces]
    lacking = "none: no payoff is feasible"
    payoffs = [f"${_formula(x, symbols)}$" if x else lacking for _, x in rows]
    columns = [
        Column("where", [where for where, _ in rows], flush_left=True),
        Column(f"the {rules.concept} $x$", payoffs, flush_left=True),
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


def _no_imputation(certificate: Json, region: Region, symbols: Sequence[str]) -> Paragraph:
    parts = layers(certificate, region, ())
    term = [shortfall(part) for part in parts]
    difference = r"\sum_i v(\{i\}) - v(N)" if parts[0].rules.sign > 0 else r"c(N) - \sum_i c(\{i\})"
    text = (
        rf"A feasible payoff needs ${difference} \le 0$. Here the left side is "
        f"${affine(term, symbols)}$, which is positive on the piece"
    )
    zeros = [corner for corner in region.corners if not dot(term, (1, *corner))]
    for zero in zeros:
        text += f", except at ${_point(symbols)} = {_at(zero)}$. That point lies in another piece"
    return Paragraph(text + ".", lead="No payoff is feasible.")


def _piece(certificate: Json, piece: Json, symbols: Sequence[str]) -> list[Block]:
    region, formula = region_of(piece), formula_of(piece)
    text = f"This piece is {_region(region, symbols)}."
    if formula is None:
        return [Paragraph(text), _no_imputation(certificate, region, symbols)]
    if len(symbols) == 1 and (region.rays or len(region.corners) > 2):
        for noun, points in (("corner", region.corners), ("ray", region.rays)):
            if points:
                text += f" Its {noun}{'s are' if points[1:] else ' is'} "
                text += in_words(formulas(map(_at, points))) + "."
    claim = Derivation(
        layers(certificate, region, formula), steps_of(piece), symbols, region.generators
    )
    rules = claim.rules
    feasible = f"We have $x(N) = {claim.shown(value_of, rules.everyone)} = {rules.letter}(N)$."
    if rules.bounded:
        slacks = [claim.term(Allocation.slack, alone) for alone in rules.singletons()]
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
    return blocks + steps_and_rank(claim, ends_proof=False)


def _cover(certificate: Json, symbols: Sequence[str]) -> list[Block]:
    lead = "The pieces cover the range."
    if len(symbols) == 1 or not certificate["cuts"]:
        text = "They are closed intervals that leave no gap."
        if len(certificate["pieces"]) == 1:
            lead, text = "", "This one piece is the whole range."
        return [Paragraph(text, lead=lead, ends_proof=True)]
    return cuts(certificate, lead)


def _refuted(certificate: Json, rules: Rules, symbols: Sequence[str]) -> list[Block]:
    formula, point = formula_of(certificate) or (), numbers(certificate["at"])
    case = case_at(certificate, point, formula)
    where = f"${_point(symbols)} = {_at(point)}$"
    inside = "This lies in the range."
    if len(symbols) > 1:
        game = certificate["game"]
        parts = [
            rf"{rational_text(weight)} \cdot {vector(numbers(generator))}"
            for weight, generator in zip(
                numbers(certificate["mixture"]), game["corners"] + game["rays"], strict=True
            )
            if weight
        ]
        inside = f"This lies in the range, as the mixture ${' + '.join(parts)}$."
    return [
        Paragraph(
            f"The formula $x = {_formula(formula, symbols)}$ does not give the {rules.solution} on "
            f"the whole range: it fails at {where}.",
            lead="Proposition.",
        ),
        Paragraph(f"Fix {where}. {inside} There, $x = {vector(case.payoff)}$.", lead="Proof."),
        *refutation(case, certificate["violation"], lead=""),
    ]


def family(certificate: Json) -> list[Block]:
    rules, symbols = Rules.of(certificate), _symbols(certificate["game"]["parameters"])
    blocks = [*_game_section(certificate["game"], rules, symbols), Heading("The result")]
    if certificate["verdict"] == "refuted":
        return blocks + _refuted(certificate, rules, symbols)
    blocks += _proposition(certificate, rules, symbols)
    blocks += [*(criterion(rules) if rules.size > 1 else []), _convexity(rules)]
    for position, piece in enumerate(sorted_pieces(certificate), 1):
        blocks += [Heading(f"Piece {position}"), *_piece(certificate, piece, symbols)]
    return [*blocks, Heading("Conclusion"), *_cover(certificate, symbols)]
