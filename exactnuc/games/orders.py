"""The orders in which people list a game's coalitions.

The command line takes its choices from here, so numpy is imported only on use.
"""

from typing import TYPE_CHECKING, Any

from exactnuc.base.errors import InputError
from exactnuc.base.text import quoted
from exactnuc.games.masks import player_numbers

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FROM_PLAYER_ONE = ("binary", "size", "size-binary", "dictionary")
ORDERS = (*_FROM_PLAYER_ONE, "binary-msb")

_LEXICOGRAPHIC = (
    "'lexicographic' is not a coalition order here, as it has several meanings. TUGLab means size "
    "by it, and others mean dictionary or binary-msb. Name the order that your list is in"
)


def listed_coalitions(order: str, size: int) -> "NDArray[Any]":
    """The 2^n − 1 non-empty coalitions, in that order."""
    import numpy as np

    if order in ("binary", "size-binary"):
        coalitions = np.arange(1, 1 << size, dtype=np.int64)
    elif order == "binary-msb":
        coalitions = np.zeros(0, dtype=np.int64)
        for player in reversed(range(size)):
            bit = 1 << player
            coalitions = np.concatenate((coalitions, [bit], coalitions | bit))
    else:
        coalitions = np.zeros(0, dtype=np.int64)
        for player in reversed(range(size)):
            bit = 1 << player
            coalitions = np.concatenate(([bit], coalitions | bit, coalitions))
    if order in ("size", "size-binary"):
        coalitions = coalitions[np.argsort(np.bitwise_count(coalitions), kind="stable")]
    return coalitions


def require_order(order: object, size: int = 4) -> str:
    if isinstance(order, str) and order.casefold().startswith("lex"):
        raise InputError(f"{_LEXICOGRAPHIC}:\n{order_choices(size)}")
    if not isinstance(order, str) or order not in ORDERS:
        raise InputError(f"{quoted(order)} is not a coalition order:\n{order_choices(size)}")
    return order


def in_binary_order(values: "NDArray[Any]", order: str | None, size: int) -> "NDArray[Any]":
    """Rearrange a list of 2^n − 1 values. With no order, all but binary-msb must agree."""
    import numpy as np

    if order is None:
        for other in _FROM_PLAYER_ONE[1:]:
            if not np.array_equal(in_binary_order(values, other, size), values):
                raise InputError(
                    "a bare list of values does not say which coalition each belongs to; give "
                    f"its order with --order (order= in Python):\n{order_choices(size)}"
                )
        return values
    if require_order(order, size) == "binary":
        return values
    arranged = np.empty_like(values)
    arranged[listed_coalitions(order, size) - 1] = values
    return arranged


def order_choices(size: int) -> str:
    """Each order's name beside its first coalitions."""
    lines = []
    for order in ORDERS:
        first = listed_coalitions(order, min(max(size, 3), 4))[:8].tolist()
        labels = ("".join(map(str, player_numbers(coalition))) for coalition in first)
        example = "  (for 4 players)" if size > 4 else ""
        lines.append(f"  {order:<12} {', '.join(labels)}{', …' if size > 3 else ''}{example}")
    return "\n".join(lines)
