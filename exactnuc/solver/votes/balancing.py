"""From many coalitions, n independent ones that seem balanced. These floats decide nothing.

On a dense matrix of hundreds of players this is far quicker than the simplex method.
"""

import numpy as np

from exactnuc.base.exact.highs import Floats

_FEW_PLAYERS = 10
_MAX_NEWTON_STEPS = 40
_RESIDUAL = 1e-9
_PIVOT = 1e-6


def balanced_basis(vectors: Floats) -> list[int] | None:
    """The places of n of the rows, or None."""
    weights = _positive_weights(vectors)
    return None if weights is None else _caratheodory(vectors, weights)


def balances_the_heaviest(vectors: Floats, shares: Floats) -> bool:
    """A quick test on a few players, who are the usual obstacle. Every row has one total share."""
    heaviest = np.argsort(-shares, kind="stable")[:_FEW_PLAYERS]
    return _positive_weights(np.column_stack((vectors[:, heaviest], vectors @ shares))) is not None


def _positive_weights(vectors: Floats) -> Floats | None:
    """The balancing weights of most entropy, by a damped Newton's method on the dual."""
    weights = np.full(len(vectors), 1 / vectors.sum(axis=0).mean())
    for _ in range(_MAX_NEWTON_STEPS):
        lacking = 1 - weights @ vectors
        if np.abs(lacking).max() < _RESIDUAL:
            return weights
        try:
            change = vectors @ np.linalg.solve((vectors.T * weights) @ vectors, lacking)
        except np.linalg.LinAlgError:
            return None
        if not np.isfinite(change).all():
            return None
        weights = weights * np.exp(change / max(1, change.max(), -change.min() / 10))
    return None


def _caratheodory(vectors: Floats, weights: Floats) -> list[int] | None:
    """Pass each row's weight to a basis. A member whose weight runs out gives the row its place."""
    size = vectors.shape[1]
    basis, held, inverse = np.full(size, -1), np.zeros(size), np.eye(size)
    for row in np.argsort(-weights, kind="stable"):
        weight, parts = weights[row], inverse @ vectors[row]
        vacant = np.abs(parts) * (basis < 0)
        if vacant.max() > _PIVOT:
            place = vacant.argmax()
        else:
            room = np.divide(held, -parts, out=np.full(size, np.inf), where=parts < -_PIVOT)
            place = room.argmin()
            passed = min(weight, room[place])
            held += passed * parts
            if passed == weight:
                continue
            weight -= passed
        pivot = inverse[place] / parts[place]
        inverse -= np.outer(parts, pivot)
        basis[place], held[place], inverse[place] = row, weight, pivot
    return None if basis.min() < 0 else [int(row) for row in basis]
