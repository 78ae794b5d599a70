"""Families of games: tables whose values depend on parameters, proved for all values at once."""

from exactnuc.families.pieces import Piece
from exactnuc.families.result import FamilyResult
from exactnuc.games.parametric.family import Family

__all__ = ["Family", "FamilyResult", "Piece"]
