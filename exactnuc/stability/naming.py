"""The names of a comparison's columns."""

import re
from collections.abc import Sequence

from exactnuc.errors import InputError
from exactnuc.games.lookalikes import have_lookalikes, visible
from exactnuc.text import printable, quoted

NUCLEOLUS, SHAPLEY = "nucleolus", "shapley"
SHAPLEY_HEADING = "Shapley value"

_MAX_NAME_BYTES = 60  # so that it fits in a file's name, whatever has to be escaped
_OWN_HEADINGS = re.compile(
    r"player|(cost )?alone|share of seats|(shapley( value)?"
    r"|(per-capita |weighted )?(pre)?nucleolus( within the constraints)?)(, rounded)?"
)


def require_free_names(names: Sequence[object]) -> None:
    """A payoff that is only given must not pass for a proved solution, nor for another."""
    seen: list[str] = []
    for name in names:
        if not isinstance(name, str) or printable(name) != name or not visible(name).strip():
            raise InputError(f"a payoff's name must be printable text, not {quoted(name)}")
        if len(name.encode()) > _MAX_NAME_BYTES:
            raise InputError(f"the payoff's name {quoted(name)} is over {_MAX_NAME_BYTES} bytes")
        folded = visible(name).strip().casefold()
        if _OWN_HEADINGS.fullmatch(folded):
            raise InputError(
                f"{quoted(name)} is the name of one of the table's own columns; call the payoff "
                "something else, such as 'printed'"
            )
        seen.append(folded)
        if folded in seen[:-1] or have_lookalikes(seen):
            raise InputError(f"two payoffs are called {quoted(name)}, or something too like it")
