"""JSON: its text, and the lists and labelled values in it."""
