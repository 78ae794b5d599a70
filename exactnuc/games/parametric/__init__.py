"""Families of games: tables whose values depend on parameters."""
