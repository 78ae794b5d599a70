"""An independent checker of certificates: the standard library only, and no linear programme.

For a small table, read reading.py, coalitions.py, games/game.py, problem.py, search.py,
claims/nucleolus.py and validation.py, in that order. The page checker.md lists the functions that
run. The folder accelerators/ is imported only for a game that is not small.
"""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 (a copy of this folder may meet any Python)
    sys.stderr.write("The checker needs Python 3.11 or later.\n")
    sys.exit(3)

from .reading import Invalid, Unreadable, load
from .validation import fingerprint, require_all_valid, require_valid, validate

__all__ = [
    "Invalid",
    "Unreadable",
    "fingerprint",
    "load",
    "require_all_valid",
    "require_valid",
    "validate",
]
