"""A released import path: audit and its result."""

from exactnuc.jobs.audit.findings import Audit, Diagnosis
from exactnuc.jobs.audit.judging import audit

__all__ = ["Audit", "Diagnosis", "audit"]
