"""The core, and the comparison of solutions by their place in it."""

from exactnuc.stability.judging import CoreResult, core

__all__ = ["CoreResult", "core"]
