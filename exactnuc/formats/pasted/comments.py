"""Comments, and the lines that only look like them."""

import re
from itertools import islice

from exactnuc.base.text import quoted
from exactnuc.formats.contents import ReadContext
from exactnuc.games.labels.labels import Unread
from exactnuc.games.labels.summaries import suggested

# "#N/A" is a spreadsheet's error, "# of players" may be a column, and "50 %" is a share.
_COMMENT = re.compile(
    r"^[ \t]*+(?:#(?![A-Z/0]{3,7}[!?]|N/A|#+$|[,;\t])|%|//).*"
    r"|(?<=[0-9.,;()\[\]{}])[ \t]++(?:#(?= |[a-z])|% ?(?=[A-Za-z])|// (?=[A-Za-z]))[^\"\n]*+$"
    r"|(?:(?<=[0-9],)|(?<=[(\[{]))#[ a-z][^\"\n,]*+$"
    r"|\(\*[^*\n]*+\*\)|/\*[^*\n]*+\*/",
    re.M,
)
# A comment that is written as a row is: a name, a separator and a number.
_HASHED_ROW = re.compile(
    r"^[ \t]*+(?P<name># ?\w++)[^\n:=]{0,200}?(?P<mark>[,;\t:= ]) ?(?P<number>-?\d[\d.,]*) ?%?"
    r"(?:(?! )(?P=mark).*+)?[ \t]*+$",
    re.M,
)
_YEAR = re.compile(r"(?:19|20)\d\d")
_MAX_HASHED_ROWS = 1_000
_SAMPLE_CHARACTERS = 1 << 16


def without_comments(text: str, context: ReadContext) -> str:
    """Blank them out. They count as headings."""
    if not any(mark in text for mark in ("#", "%", "//", "(*", "/*")):
        return text
    sample = text[:_SAMPLE_CHARACTERS]
    if context.players and re.search(r"\d", sample) and not re.search(r"\d", _bare(text)):
        # An answer is often noted behind a #, below the code that gave it.
        text = re.sub(r"(?m)^[^#%\n]*+(?:[#%]++(?: ?(?:>|=>|->))?|$)", "", text)
    names = _hashed_names(text[:_SAMPLE_CHARACTERS], context)

    def comment(match: re.Match[str]) -> str:
        if (row := names and _HASHED_ROW.match(text, match.start())) and row["name"] in names:
            return match[0]
        context.headings.append(match[0].strip())
        return ""

    lines = enumerate(text.split("\n"), 1)
    context.comment_lines = {number for number, line in lines if _COMMENT.match(line)}
    return _COMMENT.sub(comment, text)


def _bare(text: str) -> str:
    return _COMMENT.sub("", text).strip()


def _hashed_names(text: str, context: ReadContext) -> set[str]:
    """The players among lines such as "#Red,40". One that may be a player gets a warning."""
    rows = list(islice(_HASHED_ROW.finditer(text), _MAX_HASHED_ROWS))
    if not rows:
        return set()
    if context.players is None:
        known = set(re.findall(r"(?<=[+|&,]) ?(#\w+)(?=.*\d)", text))  # they join a coalition
    else:
        known = {name for player in context.players for name in re.findall(r"^#\w+", player)}
    bare = _bare(text)
    top, last, words = bare.partition("\n")[0], bare.rpartition("\n")[2], re.findall(r"\w+", bare)
    names, asked = set(known), set(words)
    for row in rows:
        name, mark, line = row["name"], row["mark"], text.count("\n", 0, row.start()) + 1
        is_tight, is_on_top = " " not in name, not bare or row.start() < text.find(top + "\n")
        is_title = is_on_top and bool(
            not is_tight or _YEAR.fullmatch(row["number"]) or (top and not re.search(r"\d", top))
        )
        is_shaped = not bare or row[0].strip().count(mark) == last.count(mark)
        is_voter = context.seats and is_tight
        if name in known or is_title or not is_shaped or not (is_voter or mark in ",;\t"):
            continue
        context.unread.append(Unread(f"line {line}", row[0].partition(mark)[0]))
        if is_voter:
            names.add(name)
        if is_voter or not (name.lstrip("# ") in asked or suggested(name)):
            meaning = (
                "a player; if it is none, delete it" if is_voter else "a comment, not a player"
            )
            context.doubts.append(f"line {line}: {quoted(row[0].strip())} is taken for {meaning}")
            asked.add(name.lstrip("# "))
    return names
