"""Proofs for Coq: a library in the .v files here, and the exporter that applies it to a claim."""
