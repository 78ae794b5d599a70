"""Shares for people: how their numbers are written, their table, and their rounding to a bill."""
