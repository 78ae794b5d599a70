"""Errors that a larger tolerance would excuse, and that look like rounding or noise."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from exactnuc.auditing.findings import Diagnosis
from exactnuc.auditing.question import Question
from exactnuc.auditing.tolerances import CAP, FLOAT_NOISE, Digits, half_unit, scale_of
from exactnuc.exact.figures import figure, leading_place
from exactnuc.exact.rationals import Vector
from exactnuc.text import counted

# Both are multiples of the scale. Past the first, too many payoffs are a unit from the truth.
_LARGEST_CUT = Fraction(1, 10)
_SMALL_ERROR = Fraction(1, 10**4)


def coarser_rounding(question: Question, exact: Vector) -> Iterator[Diagnosis]:
    shares = question.claimed.shares
    errors = [abs(share - true) for share, true in zip(shares, exact, strict=True)]
    scale = scale_of(question.game, exact)
    if digits := _needed_digits(shares):
        place = digits.place
        # Zeros are rounded to any place, and 50, 100 are more likely whole numbers than tens.
        if not any(shares):
            place = leading_place(2 * max(errors)) + 1
        elif place > 0 and max(errors) <= half_unit(0):
            place = 0
        unit = 2 * half_unit(place)
        by_digit = [digits.rounding(share) for share in shares]
        if max(errors) <= unit / 2:
            yield _rounded(question, f"rounded to a multiple of {figure(unit)}", unit / 2, scale)
            return
        if all(error <= allowed for error, allowed in zip(errors, by_digit, strict=True)):
            precision = counted(digits.significant, "significant digit")
            yield _rounded(question, f"rounded to {precision}", max(by_digit), scale)
            return
        if max(errors) < unit <= _LARGEST_CUT * scale:
            yield _rounded(
                question, f"rounded up or down to a multiple of {figure(unit)}", unit, scale
            )
            return
    if max(errors) <= _SMALL_ERROR * scale:
        enough = Fraction(10) ** (leading_place(max(errors)) + 1)
        advice = _advice(question, enough, scale)
        if max(errors) <= FLOAT_NOISE * scale and question.claimed.given_tolerance is None:
            advice += " For a solver's floats, pass --floats (floats=True in Python) instead."
        yield Diagnosis(
            "small-error",
            f"The largest error is only {figure(max(errors) / scale, 2)} of the scale. If the "
            f"solver is no more accurate than that, {advice}",
        )


def _rounded(question: Question, how: str, tolerance: Fraction, scale: Fraction) -> Diagnosis:
    return Diagnosis(
        "coarser-rounding",
        f"Coarser rounding would explain it: each share is the true one {how}. "
        f"If that is all it claims, {_advice(question, tolerance, scale)}",
    )


def _advice(question: Question, tolerance: Fraction, scale: Fraction) -> str:
    advice = f"pass --tolerance {figure(tolerance)} (tolerance= in Python)"
    if question.claimed.declared_floats:
        advice += " in place of --floats"
    if tolerance > CAP * scale > 0:
        advice += f", though that is {figure(100 * tolerance / scale, 3)}% of the scale"
    return advice + "."


def _needed_digits(shares: Vector) -> Digits | None:
    """The digits of the shares without trailing zeros; None unless all are decimals."""
    decimals = []
    for share in filter(None, shares):
        places = share.denominator.bit_length()
        shifted = share * 10**places
        if shifted.denominator > 1:
            return None
        digits = str(Decimal(shifted.numerator))
        kept = digits.rstrip("0")
        decimals.append(Decimal(f"{kept}e{len(digits) - len(kept) - places}"))
    return Digits.of(decimals or [Decimal(0)])
