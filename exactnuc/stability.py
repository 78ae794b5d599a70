"""A released import path: core, compare and their results."""

from exactnuc.jobs.compare import Comparison, Solution, compare
from exactnuc.jobs.core import CoreResult, core

__all__ = ["Comparison", "CoreResult", "Solution", "compare", "core"]
