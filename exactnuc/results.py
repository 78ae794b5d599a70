"""A released import path: the results of verify, solve and is_balanced."""

from exactnuc.jobs.balancedness import Balancedness
from exactnuc.jobs.result import Result, Step, Violation

__all__ = ["Balancedness", "Result", "Step", "Violation"]
