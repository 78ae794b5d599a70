"""A released import path: the results of verify, solve and is_balanced."""

from exactnuc.jobs.result import Balancedness, Result, Step, Violation

__all__ = ["Balancedness", "Result", "Step", "Violation"]
