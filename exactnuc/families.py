"""A released import path: families of games and their results."""

from exactnuc.games.parametric.family import Family
from exactnuc.jobs.families.result import FamilyResult, Piece

__all__ = ["Family", "FamilyResult", "Piece"]
