"""Exact arithmetic: rationals, spans and linear programmes."""
