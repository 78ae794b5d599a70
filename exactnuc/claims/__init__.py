"""What a certificate can claim, as typed data. Only these modules know its JSON keys."""
