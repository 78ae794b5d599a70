"""Numbers as people print them, rewritten as plain ones with the same digits.

Whether `1,234` is a thousand or so, or a little over 1, is settled once for all the numbers of a
file, by those that can be read in only one way.
"""

import re
from collections.abc import Sequence
from decimal import Decimal

from exactnuc.base.errors import InputError
from exactnuc.base.exact.rationals import MAX_DIGITS, float_text, parse_rational
from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.games.labels.labels import Places

SHEET = "sheet"

_EXPONENT = r"(?:[eE][+-]?[0-9]++)?"
UNSIGNED = rf"(?:[0-9]++/[0-9]++|(?:[0-9]++\.?+[0-9]*+|\.[0-9]++){_EXPONENT})"
_PLAIN = re.compile(rf"[+-]?{UNSIGNED}")
_EVERYDAY = re.compile(r"-?[0-9]{1,99}(?:\.[0-9]{0,99})?(?:[eE][+-]?[0-9]{1,2})?")
_CURRENCY = (
    r"(?:US|AU?|CA?|NZ|HK|R)?\$|[£¥¢¤\u20a0-\u20bf]|kr\.?|zł|Kč|円|元"
    r"|EUR|USD|GBP|CHF|SEK|NOK|DKK|JPY|CNY|CAD|AUD|INR|PLN|CZK|HUF|BRL"
)
_AMOUNT = re.compile(
    rf"(?P<sign>[+-]?) ?(?:(?P<before>{_CURRENCY}) ?(?P<inner>[+-]?))?"
    rf"(?P<digits>[.,]?[0-9](?:[0-9.,'_/]| (?=[0-9/])|(?<=/) )*+)(?P<exponent>{_EXPONENT})"
    rf"(?: ?(?P<after>{_CURRENCY}|%))?"
)
MIXED = re.compile(r"(?<![\w./])([0-9]{1,99}) ([0-9]{1,9})/([0-9]{1,9})(?![\w./])")
_SAME_MEANING = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{FIGURE DASH}", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"’": "'", "\N{FRACTION SLASH}": "/", "￥": "¥"}
    | {chr(0xFEE0 + ord(character)): character for character in "0123456789+-.,/"}
)


def _notation(point: str, groupers: str) -> re.Pattern[str]:
    """Digits with this decimal mark, grouped in threes or in the Indian way."""
    grouped = (
        rf"[1-9][0-9]{{0,2}}(?P<mark>[{groupers}])(?:[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*+"
        r"|(?<![0-9]{3},)(?<=,)(?:[0-9]{2},)++[0-9]{3})"
    )
    return re.compile(
        rf"(?:{grouped}|[0-9]*+)(?:[{point}][0-9]++|\.(?<=[{point}]))?|[0-9]++ ?/ ?[0-9]++"
    )


_NOTATIONS = {".": _notation(".", ", '_"), ",": _notation(",", ". '_")}
_NO_VALUE = re.compile(r"[-+]?(?:nan|na|n/a|inf|infinity|null|none|missing|#.*|=.*)", re.I)


class Stored(str):
    """A workbook's own number, which unlike its text is in no country's notation."""


class Uncalculated(str):
    """A formula with no saved result. It holds a number's place, and is refused when read."""


class Percent(str):
    """A number that had a per cent sign, as shares and seats may."""


def improper(mixed: re.Match[str]) -> str:
    """33 1/3 as 100/3."""
    whole, top, bottom = map(int, mixed.groups())
    return f"{whole * bottom + top}/{bottom}" if 0 < top < bottom else mixed[0]


def printed(number: object) -> str:
    """A float as Python prints its shortest decimal, and a Decimal as it was typed."""
    if text := float_text(number, "a number"):
        short = repr(float(text))
        return short if Decimal(short) == Decimal(text) else text
    return str(Decimal(number) if isinstance(number, int) else number)


def ascii_signs(text: str) -> str:
    """Typographic minus signs, spaces and digits as their plain forms."""
    return text if text.isascii() else text.translate(_SAME_MEANING)


def _amount(cell: str) -> tuple[str, str, str, str] | None:
    """The sign, digits, exponent and currency."""
    text = ascii_signs(cell).strip()
    text = MIXED.sub(improper, text) if "/" in text else text
    # Accountants put a loss in brackets. A bare (1) or (1,2) is more likely a coalition.
    loss = re.fullmatch(rf"((?:{_CURRENCY})?) *\( *([^()+-]*+)\)", text)
    match = _AMOUNT.fullmatch(re.sub("  +", " ", loss[1] + loss[2].strip() if loss else text))
    if not match or (match["sign"] and match["inner"]) or (match["before"] and match["after"]):
        return None
    currency = match["before"] or match["after"] or ""
    if loss and not currency and not re.search(r"\.|,[0-9]{3}", match["digits"]):
        return None
    sign = "-" if loss or "-" in (match["sign"], match["inner"]) else ""
    return sign, match["digits"], match["exponent"], currency


def _marks(digits: str) -> list[str]:
    """The decimal marks with which these digits make sense."""
    return [mark for mark, notation in _NOTATIONS.items() if notation.fullmatch(digits)]


def has_words(cell: str) -> bool:
    """Whether there is more to a cell than numbers, separators and currency."""
    return not isinstance(cell, Uncalculated) and bool(
        re.sub(rf"{_CURRENCY}|{UNSIGNED}|[-+\s,;%]", "", ascii_signs(cell))
    )


def is_numeral(cell: str) -> bool:
    if _PLAIN.fullmatch(cell) or isinstance(cell, Uncalculated):
        return True
    amount = _amount(cell)
    return amount is not None and bool(_marks(amount[1]))


def is_title(line: str) -> bool:
    """Whether a line above the numbers is words, rather than a number gone wrong."""
    first = re.split(r"[\s,;]", line.strip().strip('"'), maxsplit=1)[0]
    if _NO_VALUE.fullmatch(first) or is_numeral(line.strip().strip('"')):
        return False
    if is_numeral(first):  # "4 towns", but not "2 3 x 5"
        return len(re.findall(r"(?<![\w.])\d", line)) == 1 and bool(re.search(r" [^\W\d]{3}", line))
    return bool(re.match(r"\W*[^\W\d]|\d+[-×x]\w+ ?\w|[-=*_]{3}", line.strip()))


def plain_numerals(
    cells: Sequence[str], place: Places, context: ReadContext, separator: str = ""
) -> list[str]:
    """Each cell as a number that `parse_rational` reads. `separator` is the file's, or SHEET."""
    numerals = list(cells)
    if separator == SHEET:
        typed = [index for index, cell in enumerate(cells) if not isinstance(cell, Stored)]
        found = _rewritten([cells[k] for k in typed], lambda k: place(typed[k]), context, SHEET)
        if len(typed) < len(cells) and any(isinstance(x, Percent) for x in found):
            raise not_a_number(cells[typed[0]], place(typed[0]), context)
        for index, numeral in zip(typed, found, strict=True):
            numerals[index] = numeral
        return [str(x) if isinstance(x, Stored) else x for x in numerals]
    if separator == ";" or not all(map(_EVERYDAY.fullmatch, cells)):
        return _rewritten(cells, place, context, separator)
    first = next((cell for cell in cells if "." in cell), None)
    if first and all(len(_marks(cell.lstrip("-"))) == 2 for cell in cells if "." in cell):
        context.notes.append(f"the point in {first} is a decimal point")
    return numerals


def _rewritten(
    cells: Sequence[str], place: Places, context: ReadContext, separator: str
) -> list[str]:
    is_game = context.players is None and not context.seats
    amounts = []
    only: dict[str, int] = {}  # for each decimal mark, a cell that can have no other
    currencies: dict[str, int] = {}
    for index, cell in enumerate(cells):
        if len(cell) > MAX_DIGITS:
            parse_rational(cell, f"{context.source}, {place(index)}")
        amount = _amount(cell)
        if amount is None or not (marks := _marks(amount[1])) or (amount[3] == "%" and is_game):
            raise not_a_number(cell, place(index), context)
        if len(marks) == 1 or (amount[2] and re.search("[.,]", amount[1])):
            only.setdefault(marks[0] if len(marks) == 1 else re.sub("[^.,]", "", cell)[:1], index)
        if amount[3]:
            currencies.setdefault(amount[3], index)
        amounts.append(amount)
    for clash, cause in ((only, "decimal marks"), (currencies, "currencies")):
        if len(clash) > 1:
            first, second, *_ = clash.values()
            raise context.error(
                place(second),
                f"{quoted(cells[second])}, and {quoted(cells[first])} on {place(first)}, have "
                f"different {cause}",
            )
    digits = [amount[1] for amount in amounts]
    mark = next(iter(only), "") or _usual_mark(digits, {*currencies, separator}, place, context)
    if mark == ",":
        context.notes.append("decimal commas")
    plain = str.maketrans(dict.fromkeys(".,'_ ", "") | {mark: "."})
    numerals = [sign + digits.translate(plain) + exponent for sign, digits, exponent, _ in amounts]
    for index, numeral in enumerate(numerals):
        if not _EVERYDAY.fullmatch(numeral):
            parse_rational(numeral, f"{context.source}, {place(index)}")
        if "%" in currencies and not amounts[index][3] and numeral.strip("0."):
            raise context.error(place(index), f"{quoted(numeral)} has no % sign, as others have")
    return list(map(Percent, numerals)) if "%" in currencies else numerals


def _usual_mark(digits: Sequence[str], signs: set[str], place: Places, context: ReadContext) -> str:
    """The decimal mark where no number settles it. `signs` are the separator and currency."""
    dollars = bool(signs & {"$", "US$", "£"})
    continental = bool(signs & {";", "€", SHEET}) and not dollars
    english = dollars or ("," in signs and context.players is None)
    for index, number in enumerate(digits):
        if "," in number and english and not continental:
            context.notes.append("commas as thousands separators")
            break
        if "," in number or ("." in number and continental):
            whole, part = re.split("[.,]", number)
            raise context.error(
                place(index),
                f"{quoted(number)} may be {whole}{part} or {whole}.{part}; write {whole}{part} "
                f"or {whole}.{part}0, without separators of thousands",
            )
    return "."


def not_a_number(cell: str, place: str, context: ReadContext) -> InputError:
    if isinstance(cell, Uncalculated):
        return context.error(
            place,
            f"the formula {quoted(cell)} was never calculated; recalculate the whole workbook "
            "(Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it",
        )
    if not cell:
        return context.error(place, "the value is empty")
    if cell in ("...", "…", "⋮", "⋯", ".."):
        return context.error(
            place, f"the print-out is cut short at {quoted(cell)}; save all the values instead"
        )
    return context.error(place, f"{quoted(cell)} is not a number such as 12, 0.25 or 1/3")
