"""Wildcards in file names, which the shells of Windows leave to the program.

Quotes are gone by then, so click's own expansion would also take a formula such as a*b, or a
heading such as x*, for a pattern.
"""

import glob
import os
import re
from collections.abc import Collection, Sequence

# No typed game, payoff or formula ends in a star or in a file's extension.
_FILE_ENDING = re.compile(r"(\*|\.[A-Za-z][A-Za-z0-9?]*)$")


def expand_wildcards(words: Sequence[str], takes_value: Collection[str]) -> list[str]:
    """Put the files that a pattern matches in its place, but in no option and not after --."""
    end = words.index("--") if "--" in words else len(words)
    expanded: list[str] = []
    for before, word in zip(["", *words], words[:end], strict=False):
        is_argument = before not in takes_value and not word.startswith("-")
        expanded += (is_argument and _matches(word)) or [word]
    return [*expanded, *words[end:]]


def _matches(word: str) -> list[str]:
    if not {"*", "?"}.intersection(word) or not _FILE_ENDING.search(word):
        return []
    # On Windows, brackets are ordinary characters of a name.
    paths = sorted(filter(os.path.isfile, glob.glob(word.replace("[", "[[]"))))
    # A file's name must not pass for an option.
    return [os.path.join(os.curdir, path) if path.startswith("-") else path for path in paths]
