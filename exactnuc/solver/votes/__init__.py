"""Votes with too many states to search, proved by a bound on every excess."""
