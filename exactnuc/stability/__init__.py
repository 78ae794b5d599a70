"""The core, and the comparison of solutions by their place in it."""

from exactnuc.stability.comparison import Comparison, Solution, compare
from exactnuc.stability.judging import CoreResult, core

__all__ = ["Comparison", "CoreResult", "Solution", "compare", "core"]
