"""Choosing among several columns or members, where the user has not pointed at one."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import parse_rational
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.formats.numerals import SHEET, Stored, plain_numerals, printed
from exactnuc.games.labels.headings import VALUE_HEADING, column_choices, game_column

_NUCLEOLUS = re.compile(r"nu[ck]l[eé]ol|核仁|^nuc$", re.I)
# A figure that follows from the nucleolus, or another concept that is named after it.
_ASIDE = re.compile(r"err|excess|diff|gap|dist|saving|rank|time|capita|weighted|anti", re.I)
_RIVAL = re.compile(r"shapley|banzhaf|tau|equal|proportional", re.I)
_PAYOFF = re.compile(r"payoffs?|shares?|allocations?|^x$", re.I)


class PointerError(InputError):
    """The input is read, but the user must say, or has misspelt, which part of it is meant."""


def chosen_column(
    headings: Sequence[str],
    numbers: Sequence[int],
    cells: Iterable[Sequence[object]],
    context: ReadContext,
) -> int:
    found = evident_choice(headings, cells, context)
    if found is None:
        raise PointerError(
            f"{context.source}: {len(headings)} columns could hold the values; "
            + context.choose("column", column_choices(headings, numbers))
        )
    return found


def evident_choice(
    names: Sequence[str], cells: Iterable[Sequence[object]], context: ReadContext
) -> int | None:
    if context.players is None or len(names) == 1:
        return game_column(names, context.kind)
    return _payoff_choice(names, [readable(each, context) for each in cells], context)


def says_nucleolus(heading: str) -> bool:
    return bool(_NUCLEOLUS.search(heading)) and not _ASIDE.search(heading)


def _payoff_choice(
    names: Sequence[str], columns: Sequence[Sequence[str]], context: ReadContext
) -> int | None:
    """A heading that says nucleolus, or is just 'value' or 'payoff'; else the one that adds up."""
    total = context.total
    adding = [k for k, shares in enumerate(columns) if total is not None and adds_up(shares, total)]
    proportions = [
        k
        for k, shares in enumerate(columns)
        if total is not None and k not in adding and (adds_up(shares, 1) or adds_up(shares, 100))
    ]
    nucleoli = [k for k, name in enumerate(names) if says_nucleolus(name)]
    says_value = [k for k, name in enumerate(names) if name.casefold() == "value"]
    has_rival = any(_PAYOFF.search(names[k]) for k in adding)
    if not nucleoli and says_value and says_value[0] not in adding and has_rival:
        return None  # a player's value may be what it gets alone
    if nucleoli or says_value:
        found = [k for k in nucleoli or says_value if not adding or k not in proportions]
        return found[0] if len(found) == 1 else None
    usual = [
        k
        for k, name in enumerate(names)
        if _PAYOFF.fullmatch(name.rpartition(".")[2]) and k not in proportions
    ]
    # A wrong payoff is still of about the right size, as a count of a company's shares is not.
    likely = [k for k in usual if not adding or _is_near(columns[k], total or Fraction(0))]
    headed = [
        k for k in adding if VALUE_HEADING.fullmatch(names[k]) and not _RIVAL.search(names[k])
    ]
    choice = next((ks[0] for ks in (likely, adding, headed) if len(ks) == 1), None)
    if choice is not None and adding and len(usual) == 1 and usual[0] not in adding:
        context.doubts.append(
            f"{quoted(names[choice])}: this is taken for the payoff. {quoted(names[usual[0]])} is "
            f"named like one, but does not add up to v(N), as {quoted(names[adding[0]])} does"
        )
    return choice


def _is_near(shares: Sequence[str], total: Fraction) -> bool:
    paid = sum((parse_rational(share, "the payoff") for share in shares), Fraction(0))
    return abs(paid - total) <= abs(total)


def readable(cells: Sequence[object], context: ReadContext) -> list[str]:
    """The cells as plain numbers, or none if one of them is spoilt."""
    texts = [cell if isinstance(cell, str) else Stored(printed(cell)) for cell in cells]
    separator = SHEET if any(isinstance(text, Stored) for text in texts) else ""
    try:
        numerals = plain_numerals(texts, str, context.attempt(), separator)
        for numeral in numerals:
            parse_rational(numeral, context.source)
    except InputError:
        return []
    return numerals


def adds_up(shares: Sequence[object], total: Fraction | int) -> bool:
    """Whether they may, given their digits. This picks a column or a row, and never a verdict."""
    numerals = list(map(printed, shares))
    exact = [parse_rational(numeral, "the payoff") for numeral in numerals]
    scale = sum((abs(share) for share in exact), Fraction(0))
    last_digits = sum(
        Fraction(10) ** int(Decimal(numeral).as_tuple().exponent)
        for numeral in numerals
        if "/" not in numeral
    )
    slack = min(last_digits, Fraction(scale, 50)) + Fraction(scale, 10**6)
    return bool(exact) and abs(sum(exact, Fraction(0)) - total) <= slack
