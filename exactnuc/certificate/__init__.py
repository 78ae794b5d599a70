"""A certificate as JSON: saving it, loading it, and having the checker validate it."""

from exactnuc.certificate.checking import CheckResult, advice_for, check, confirm
from exactnuc.certificate.file import Certificate
from exactnuc.certificate.layout import json_text

__all__ = ["Certificate", "CheckResult", "advice_for", "check", "confirm", "json_text"]
