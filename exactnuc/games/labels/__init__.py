"""Values given by coalition: labels, and rows of label and value."""
