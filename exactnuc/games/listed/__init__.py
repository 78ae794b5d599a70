"""Games that list only some coalitions: restricted, partition, assignment and matching games."""
