"""Families of games: tables whose values depend on parameters, proved for all values at once."""
