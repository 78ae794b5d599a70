"""A regression kit for nucleolus solvers. Only `exactnuc.testing.strategies` needs Hypothesis."""

from exactnuc.testing.catalogue import CorpusGame, corpus
from exactnuc.testing.comparing import assert_nucleolus
from exactnuc.testing.failures import StressFailure
from exactnuc.testing.harness import stress
from exactnuc.testing.reports import StressReport
from exactnuc.testing.values import listed_values

__all__ = [
    "CorpusGame",
    "StressFailure",
    "StressReport",
    "assert_nucleolus",
    "corpus",
    "listed_values",
    "stress",
]
