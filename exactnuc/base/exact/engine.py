"""The exact LP engine: cddlib where pycddlib 2 is installed, and otherwise the simplex method.

Both are exact, so they find the same optimal value. Of several optimal points they may pick
different ones.
"""

__all__ = ["ENGINE", "maximal_weights", "minimal_point"]

try:
    from exactnuc.base.exact.cddlib import ENGINE, maximal_weights, minimal_point
except ImportError:
    from exactnuc.base.exact.simplex import ENGINE, maximal_weights, minimal_point
