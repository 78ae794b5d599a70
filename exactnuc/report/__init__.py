"""Written proofs, supplements and pictures, each from a checked certificate; and tables."""

from exactnuc.report.bundles import write_bundle
from exactnuc.report.pictures import write_plot
from exactnuc.report.proofs.whole import proof_text, write_proof
from exactnuc.report.tables import write_table

__all__ = ["proof_text", "write_bundle", "write_plot", "write_proof", "write_table"]
