"""A witness of full rank whose numbers are small, for coalitions too many to eliminate in Coq."""

from collections.abc import Sequence

import numpy as np

# Below this, Coq eliminates more quickly than it reads an inverse.
MIN_PLAYERS = 40
# With at most 500 players and 1,000 coalitions, no sum of such entries overflows int64.
MAX_ENTRY = 2**40


def rounded_inverse(rows: Sequence[Sequence[int]]) -> list[list[int]] | None:
    """Whole numbers R such that R times the rows is strictly diagonally dominant, if any is found.

    Floats propose it, and Coq checks it.
    """
    matrix = np.array(rows, np.int64)
    if matrix.shape[1] < MIN_PLAYERS:
        return None
    inverse = np.linalg.pinv(matrix)
    while np.abs(inverse).max() < MAX_ENTRY:
        rounded = np.rint(inverse).astype(np.int64)
        product = rounded @ matrix
        if np.all(2 * np.diagonal(product) > np.abs(product).sum(axis=1)):
            entries: list[list[int]] = rounded.tolist()
            return entries
        inverse *= 2
    return None
