"""Games with a value for each coalition: their storage, and the scan for their worst coalitions."""
