"""Written proofs, supplements and pictures, each from a certificate that is checked first."""

from exactnuc.report.bundles import write_bundle
from exactnuc.report.pictures import write_plot
from exactnuc.report.proofs.whole import proof_text, write_proof

__all__ = ["proof_text", "write_bundle", "write_plot", "write_proof"]
