"""Whether a printed payoff is the nucleolus up to rounding, and if not, what went wrong."""
