"""Where other solvers' files put the shares. The command line loads this, so it stays light."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exactnuc.base.errors import InputError
from exactnuc.base.text import counted, quoted

if TYPE_CHECKING:
    from exactnuc.formats.contents import Numbers


def _below_benedek_counts(numbers: Numbers, size: int, source: str) -> Numbers:
    """Their solvers write a seed, a time, and two or three counts above the shares."""
    lead = len(numbers) - size
    if lead not in (4, 5):
        raise InputError(
            f"{source}: the benedek layout has a seed, a time, two or three counts and "
            f"{counted(size, 'share')}, but there are {counted(len(numbers), 'number')}"
        )
    for position in (0, *range(2, lead)):
        if not str(numbers[position]).isdigit():
            raise InputError(
                f"{source}: entry {position + 1} of the benedek layout is a whole number, "
                f"not {quoted(numbers[position])}; is this the result for another game?"
            )
    return numbers[lead:]


#: Each picks the shares out of a file's numbers, given the count of players and the file's name.
LAYOUT_READERS = {"benedek": _below_benedek_counts}
PAYOFF_LAYOUTS = tuple(LAYOUT_READERS)
