"""A released import path: the exceptions and the warning."""

from exactnuc.base.errors import (
    ExactnucError,
    InputError,
    InternalError,
    LimitError,
    LookalikeWarning,
    NoImputationError,
)

__all__ = [
    "ExactnucError",
    "InputError",
    "InternalError",
    "LimitError",
    "LookalikeWarning",
    "NoImputationError",
]
