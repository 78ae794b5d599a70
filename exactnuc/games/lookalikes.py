"""Names that a reader could take for one another: finding them, and printing them apart.

Twin letters come from the confusables of Unicode's Technical Standard 39.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache

from exactnuc.base.errors import LookalikeWarning, warn
from exactnuc.base.text import in_words

Appearance = Callable[[str], str]  # what a font, or a cut, makes of a text

# Fillers, joiners and variation selectors, which Python counts as printable but leave no mark.
_BLANK = re.compile(
    "[\u034f\u115f\u1160\u17b4\u17b5\u180b-\u180f\u2800\u3164\ufe00-\ufe0f\uffa0"
    "\U000e0100-\U000e01ef]"
)
_STRAY_SPACE = re.compile(r"\A | \Z| (?= )")
_EMPTY_LIST = "none"  # as a written proof prints it
_MOST_WARNED = 5


def _is_hidden(character: str) -> bool:
    return not character.isprintable() or bool(_BLANK.match(character))


def visible(name: str) -> str:
    """The name in Unicode's compatibility form, without what leaves no mark."""
    kept = "".join(c for c in name if c.isspace() or not _is_hidden(c))
    return " ".join(unicodedata.normalize("NFKD", kept).split())


def _twins(character: str) -> list[str]:
    from confusable_homoglyphs.confusables import confusables_data

    # The table wraps the letters of right-to-left scripts in left-to-right marks.
    found = confusables_data.get(character) or confusables_data.get(f"\u200e{character}\u200e", [])
    return [twin["c"].strip("\u200e") for twin in found]


@cache
def _prototype(character: str) -> str:
    """The table lists a prototype under each of its twins, and all of them under it."""
    twins = _twins(character)
    if len(twins) != 1:
        return character
    (twin,) = twins
    is_pair = len(twin) == 1 and len(_twins(twin)) == 1
    return min(character, twin) if is_pair else twin


def _skeleton(text: str) -> str:
    return "".join(map(_prototype, visible(text)))


def _alike(looks: dict[str, str]) -> list[list[str]]:
    """The groups of names that look the same. I, l and 1 are left to the font."""
    # The table of twins takes a tenth of a second to load.
    key = visible if all(map(str.isascii, looks.values())) else _skeleton
    groups = defaultdict(list)
    for name, look in looks.items():
        groups[key(look)].append(name)

    def is_typeface_only(group: list[str]) -> bool:
        seen = {visible(looks[name]) for name in group}
        return len(seen) == len(group) and all(looks[name].isascii() for name in group)

    return [group for group in groups.values() if group[1:] and not is_typeface_only(group)]


def have_lookalikes(texts: Sequence[str]) -> bool:
    return len(set(texts)) < len(texts) or bool(_alike({text: text for text in texts}))


def _escape(character: str) -> str:
    code = ord(character)
    if code < 2**8:
        return f"\\x{code:02x}"
    return f"\\u{code:04x}" if code < 2**16 else f"\\U{code:08x}"


def _in_quotes(name: str, needs_escape: Callable[[str], bool]) -> str:
    text = "".join(_escape(c) if c in "'\\" or needs_escape(c) else c for c in name)
    return "'" + _STRAY_SPACE.sub(r"\\x20", text) + "'"


def spelt_out(name: str) -> str:
    """In quotes and in ASCII. No two names give the same."""
    return _in_quotes(name, lambda character: not " " <= character <= "~")


def _could_mislead(name: str) -> bool:
    """Whether it could pass for nothing, a list, a quoted name, or a name without its blanks."""
    if name in ("", _EMPTY_LIST) or _STRAY_SPACE.search(name) or any(map(_is_hidden, name)):
        return True
    signs = "".join(c if c.isascii() or c.isalpha() else _skeleton(c) for c in name)
    return "," in signs or signs.startswith("'")


def told_apart(
    names: Iterable[str], appearance: Appearance = str, *, quoted: Collection[str] = ()
) -> dict[str, str]:
    """How to print each name so that, in that appearance, none passes for another.

    A name stays as it is unless it could mislead, or is one of those to be `quoted`.
    """
    shown = {
        name: _in_quotes(name, _is_hidden) if name in quoted or _could_mislead(name) else name
        for name in names
    }
    while True:
        groups = _alike({name: appearance(text) for name, text in shown.items()})
        unclear = [name for group in groups for name in group if not shown[name].isascii()]
        if not unclear:
            return shown
        shown |= {name: spelt_out(name) for name in unclear}


def name_texts(names: Sequence[str]) -> list[str]:
    """The players of one game, for a terminal."""
    shown = told_apart(names)
    return [shown[name] for name in names]


def passes_for_formula(parameter: str) -> bool:
    """Such as 0 or a+b."""
    return not parameter.isidentifier()


def parameter_texts(names: Sequence[str]) -> list[str]:
    """The parameters of one family, for a formula."""
    shown = told_apart(names, quoted=list(filter(passes_for_formula, names)))
    return [shown[name] for name in names]


def warn_of_lookalikes(names: Collection[str], plural: str) -> None:
    """Warn of names that look the same, and of one that looks like a list of others."""
    if all(name.isascii() and name.isalnum() for name in names):
        return
    messages = [
        f"the {plural} {in_words(map(spelt_out, group))} look alike, but count as different"
        for group in _alike({name: name for name in names})
    ]
    known = set(map(visible, names))
    messages += [
        f"{spelt_out(name)} looks like a list of {plural}, but counts as one"
        for name in names
        if "," in name and all(visible(part) in known for part in name.split(","))
    ]
    for message in messages[:_MOST_WARNED]:
        warn(message, LookalikeWarning)
