"""Lists as R, MATLAB, Mathematica, Julia and Python write them. They are matched, never run."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, cast

from exactnuc.base.errors import InputError, LimitError
from exactnuc.base.exact.rationals import parse_rational, rational_text
from exactnuc.base.text import quoted
from exactnuc.formats.contents import Listed, ReadContext, on_lines
from exactnuc.formats.numerals import (
    MIXED,
    UNSIGNED,
    ascii_signs,
    improper,
    is_title,
    not_a_number,
    plain_numerals,
)
from exactnuc.formats.text import MAX_NESTING, too_deep

MAX_LISTED_VALUES = 1 << 24

_NAME = r"[^\W\d][\w.$]{0,200}+"
_START = re.compile(
    rf"^[ \t]*+(?P<name>{_NAME}(?:\((?:N, ?)?[vc]\))?\s*+(?:<-|:?=)\s*+"
    r"|[A-Za-z][\w ]{0,60}+: *+)?"
    r"(?P<minus>[-−](?(name) ?))?"
    r"(?=[(\[{]|(?:c|rep|list|tensor|(?:np\.|numpy\.)?(?:as)?array|[A-Z][\w{}]{0,30})[(\[])",
    re.M,
)
_TOKEN = re.compile(
    rf"(?P<number>[+-]?{UNSIGNED}%?)L?(?![\w.])|(?P<opener>[(\[{{])|(?P<closer>[)\]}}])"
    rf"|(?P<comma>[,;])|(?P<call>{_NAME}(?:\{{\w{{1,20}}\}})?)(?=[(\[])"
    rf"|(?P<keyword>{_NAME})[ \t]*+=(?!=)|(?P<newline>\n)|(?P<other>[^\s,;()\[\]{{}}]+)"
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\b(?:Fraction|Rational|mpq|fmpq)[(\[](-?\d+), ?(\d+)[)\]]", r"\1/\2"),
        (r"\b(?:np\.(?:float|int)\d\d|Decimal|Fraction|mpf)\(([^()\n,]{1,999})\)", r"\1"),
        (rf"(['\"])([+-]?{UNSIGNED})\1", r"\2"),
        (r",\s*+dtype=[\w.'\"]+", ""),
        (r"(?<=\d) ?//? ?(?=\d)", "/"),
        (r"(?<=[\d.])`[\d.]*", ""),
        (r"(?<=[\d.])\*\^", "e"),
    )
]
_DIVISOR = re.compile(r"(?<=[)\]}]) *+\.?/ *+([1-9][0-9]{0,99}+)(?:\.0*)?[ ;]*+\s*+\Z")
_UNFINISHED = re.compile(r"^.{0,200}(?:=|<-).{0,200}(?:[-+*/^](?<!<-)|[-+*/^] *\.\.\.|\\) *$", re.M)
_OPERATOR = re.compile(r"[-+*/^:]|\.[*/^]")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_LISTS = re.compile(
    r"|c|list|List|tensor|(?:np\.|numpy\.)?(?:as)?array|Any|Real|(?:Float|Int|BigInt)\d*"
    r"|Rational(?:\{\w+\})?"
)
_FILLERS = {"zeros": "0", "numeric": "0", "ones": "1"}

_TokenKind = Literal[
    "number", "opener", "closer", "comma", "call", "keyword", "other", "repeat", "end"
]


class _Token(NamedTuple):
    kind: _TokenKind
    text: str
    line: int
    start: int


def plain_spellings(text: str) -> str:
    """Fraction(7, 2), 7//2, np.float64(3.5) and 35*^-1 as 7/2, 3.5 and 35e-1."""
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def read_code(text: str, context: ReadContext) -> Listed | None:
    """The numbers of the one list in brackets that the text holds, after any title."""
    start = _START.search(text, 0, 4000)
    if not start or not _is_code(text, start):
        return None
    if unfinished := _UNFINISHED.search(text, 0, start.start()):
        line = text.count("\n", 0, unfinished.start()) + 1
        raise context.error(f"line {line}", _not_worked_out(unfinished[0].strip()))
    context.headings.append(text[: start.end()])
    body = ascii_signs(text[start.end() :])
    if start["name"] and body.startswith("["):  # MATLAB carries a line on with "..."
        body = re.sub(r"\.\.\.[ \t]*+(?=\n\s*+[^\s\]])", "", body)
    divisor = _DIVISOR.search(body, max(0, len(body.rstrip()) - 200))
    body = plain_spellings(body[: divisor.start()] if divisor else body)
    if context.players is not None and body.count(",") == len(context.players) - 1 > 0:
        body = MIXED.sub(improper, body)
    entries = _ListParser(body, text.count("\n", 0, start.end()) + 1, context).whole()
    place = on_lines([entry.line for entry in entries])
    numerals = plain_numerals([entry.text for entry in entries], place, context)
    if (start["minus"] or divisor) and "%" in body:
        raise InputError(f"{context.source}: {_not_worked_out(text.strip())}")
    if start["minus"]:
        context.notes.append("every sign reversed")
        numerals = [x[1:] if x[0] == "-" else "-" + x.removeprefix("+") for x in numerals]
    return Listed(_divided(numerals, divisor[1], context) if divisor else numerals)


def _divided(numerals: list[str], divisor: str, context: ReadContext) -> list[str]:
    """(48, 63)/8. A quotient is exact, so it cannot stand for a payoff's rounded decimal."""
    context.notes.append(f"each divided by {divisor}")
    if context.players is not None and any(re.search(r"\.[0-9]*[1-9]|[eE]", x) for x in numerals):
        raise InputError(
            f"{context.source}: only whole numbers may share the denominator {divisor}; give the "
            "shares themselves"
        )
    return [rational_text(parse_rational(x, context.source) / int(divisor)) for x in numerals]


def _not_worked_out(arithmetic: str) -> str:
    return (
        f"{quoted(arithmetic)} is arithmetic, which is not worked out; give the values themselves"
    )


def _is_code(text: str, start: re.Match[str]) -> bool:
    """Whether the brackets hold a whole list, rather than the coalition of a first row."""
    if not all(is_title(line) for line in text[: start.start()].split("\n") if line.strip()):
        return False
    if start["name"]:
        return text.count(start["name"] + "{", 0, 4000) < 3  # as S={1} is, before S={2}
    line = text[start.end() : start.end() + 20_000].partition("\n")[0]
    depth = 0
    for bracket in re.finditer(r"[(\[{]|[)\]}]", line):
        depth += 1 if bracket[0] in "([{" else -1
        if depth == 0 and not line[bracket.end() :].startswith("["):
            return not re.match(r"[\s,;]*+[^\s,;'.*/]", line[bracket.end() :])
    return True


class _ListParser:
    def __init__(self, text: str, line: int, context: ReadContext) -> None:
        self._context = context
        self._text = text
        self._tokens = self._scanned(text, line)
        self._next = next(self._tokens)
        self._made = 0

    @staticmethod
    def _scanned(text: str, line: int) -> Iterator[_Token]:
        for match in _TOKEN.finditer(text):
            kind = match.lastgroup or "other"
            if kind == "newline":
                line += 1
            else:
                yield _Token(cast(_TokenKind, kind), match[kind], line, match.start())
        while True:
            yield _Token("end", "", line, len(text))

    def _take(self) -> _Token:
        token, self._next = self._next, next(self._tokens)
        return token

    def _error(self, token: _Token, cause: str) -> InputError:
        return self._context.error(f"line {token.line}", cause)

    def whole(self) -> list[_Token]:
        entries = self._item(0)
        while self._next.text in (";", "'", ".'"):
            self._take()
        if self._next.kind != "end":
            raise self._error(self._next, f"{quoted(self._next.text)} follows the end of the list")
        return entries

    def _item(self, depth: int) -> list[_Token]:
        token = self._take()
        if token.kind == "number":
            self._count(1)
            return [token]
        if token.kind == "opener":
            return self._joined(token, self._arguments(token, depth), flat=False)
        if token.kind == "end":
            raise self._error(token, "the list is not closed")
        if token.kind == "comma":
            raise self._error(token, "an entry is empty")
        if token.kind != "call":
            raise not_a_number(token.text, f"line {token.line}", self._context)
        if token.text != "rep" and token.text not in _FILLERS and not _LISTS.fullmatch(token.text):
            raise self._error(token, f"{quoted(token.text)} is not run; give the values themselves")
        arguments = self._arguments(self._take(), depth)
        if _LISTS.fullmatch(token.text):
            return self._joined(token, arguments, flat=token.text == "c")
        return self._repeated(token, arguments)

    def _arguments(self, opener: _Token, depth: int) -> list[tuple[str, list[_Token]]]:
        """Each entry up to the closing bracket, with its keyword if it has one."""
        if depth >= MAX_NESTING:
            raise too_deep(self._context.source)
        arguments = []
        separators: set[str] = set()
        needs_commas = self._text[opener.start - 1 : opener.start + 1] in ("c(", "t(")
        signed = None  # 10 -1 is two values only in a list that has no commas
        while self._next.text != _CLOSERS[opener.text]:
            keyword = self._take().text if self._next.kind == "keyword" else ""
            first, line = self._next, self._next.line
            arguments.append((keyword, self._item(depth + 1)))
            self._refuse_arithmetic(first, needs_commas or "," in separators)
            if self._next.text[:1] in ("+", "-"):
                signed = signed or (first, self._next)
            if signed and self._next.text == ",":
                raise self._arithmetic(*signed)
            if self._next.kind == "comma":
                separator = self._take().text
                if self._next.text not in _CLOSERS.values():
                    separators.add(separator)
            elif self._next.kind in ("number", "call", "opener") and self._next.line == line:
                separators.add(" ")
            if len(separators) > 1:
                raise self._error(
                    self._next,
                    "the list mixes its separators, as a matrix or a decimal comma would; "
                    "give one row or one column",
                )
        self._take()
        return arguments

    def _refuse_arithmetic(self, first: _Token, has_commas: bool) -> None:
        """After an entry must come a separator, or a space and another entry."""
        following = self._next
        if following.kind in ("comma", "closer", "end"):
            return
        touches = not self._text[following.start - 1].isspace()
        is_operator = _OPERATOR.match(following.text) and (has_commas or following.kind != "number")
        if is_operator or (touches and following.kind != "other"):
            raise self._arithmetic(first, following)

    def _arithmetic(self, first: _Token, operator: _Token) -> InputError:
        operand = re.match(r"\S\s*+[^\s,;)\]}]*+", self._text[operator.start : operator.start + 99])
        arithmetic = self._text[first.start : operator.start] + (operand[0] if operand else "")
        return self._error(first, _not_worked_out(re.sub(r"\s*\n\s*", " ", arithmetic)))

    def _joined(
        self, opener: _Token, arguments: list[tuple[str, list[_Token]]], *, flat: bool
    ) -> list[_Token]:
        if keyword := next((keyword for keyword, _ in arguments if keyword), None):
            raise self._error(opener, f"only some entries have names, such as {quoted(keyword)}")
        runs = [part for _, part in arguments if len(part) > 1 and part[0].kind == "number"]
        if not flat and runs and len(arguments) > 1:
            raise self._error(opener, "this is a matrix; give one row or one column")
        return [entry for _, part in arguments for entry in part]

    def _repeated(self, call: _Token, arguments: list[tuple[str, list[_Token]]]) -> list[_Token]:
        """R's rep(0, 5) and numeric(5), and MATLAB's zeros(1, 5) and ones(1, 5)."""
        keywords = [keyword for keyword, _ in arguments]
        if call.text == "rep":
            known = keywords in (["", ""], ["", "times"], ["", "each"])
            entries, counts = arguments[0][1] if known else [], arguments[1:]
        else:
            known = keywords == ([""] if call.text == "numeric" else ["", ""])
            entries, counts = [call._replace(text=_FILLERS[call.text])], arguments
        texts = [part[0].text if len(part) == 1 else "" for _, part in counts]
        if not known or not all(map(str.isdigit, texts)) or (len(texts) > 1 and "1" not in texts):
            raise self._error(call, f"write {call.text} as in rep(0, 5), numeric(5) or zeros(1, 5)")
        sizes = [int(text) if len(text) < 20 else MAX_LISTED_VALUES + 1 for text in texts]
        times = max(sizes) * (min(sizes) > 0)
        self._count(len(entries) * times)
        entries = [entry._replace(kind="repeat") for entry in entries]
        if keywords[-1] == "each":
            return [entry for entry in entries for _ in range(times)]
        return entries * times

    def _count(self, more: int) -> None:
        self._made += more
        refuse_long_list(self._made - 100, self._context)  # the counts in rep() are no entries


def refuse_long_list(count: int, context: ReadContext) -> None:
    if count > MAX_LISTED_VALUES:
        raise LimitError(
            f"{context.source}: such a list may have at most {MAX_LISTED_VALUES:,} values; "
            "save a larger table as .npy"
        )
