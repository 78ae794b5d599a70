"""How numbers and shares are written, and the renderers of a document."""
