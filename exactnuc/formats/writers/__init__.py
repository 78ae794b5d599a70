"""The writers that `formats.forms` names."""
