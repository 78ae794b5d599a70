"""A document as LaTeX or Markdown."""
